from datetime import date

import pytest

from coilwatch.store.accounts import ROLES, Accounts
from tests.coilwatch.web.support import PASSWORD, client_of
from tests.ready_stores import empty_store_at, swept_example_at


@pytest.fixture
def empty_store(tmp_path):
    with empty_store_at(tmp_path / "fleet.db") as store:
        yield store


@pytest.fixture
def store(tmp_path):
    with swept_example_at(tmp_path / "fleet.db", date.today()) as store:
        yield store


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
