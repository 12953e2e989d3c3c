import pytest

from coilwatch import Store, example_fleet, sweep
from coilwatch.store.accounts import ROLES, Accounts
from tests.coilwatch.web.support import PASSWORD, client_of


@pytest.fixture
def empty_store(tmp_path):
    with Store(tmp_path / "fleet.db", create=True) as store:
        yield store


@pytest.fixture
def store(empty_store):
    empty_store.import_fleet(example_fleet())
    sweep(empty_store)
    return empty_store


@pytest.fixture
def client(store):
    return client_of(store)


@pytest.fixture
def accounts(store):
    """A user for each role, named after it."""
    made = Accounts(store.database)
    for role in ROLES:
        made.add_user(role, PASSWORD, role)
    return made
