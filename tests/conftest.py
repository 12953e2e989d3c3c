import gc
import os
from contextlib import closing

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")

# As in the command line: numpy's own threads only get in each other's way, and the collector need not rescan the
# many objects that stay. numpy reads its settings when it is first imported.
for _name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(_name, "1")
gc.set_threshold(100_000)


def pytest_collection_finish():
    gc.freeze()  # The imported modules and the tests stay to the end.


@pytest.fixture(autouse=True)
def _own_folder_and_settings(monkeypatch, tmp_path):
    """No test may touch the developer's store or local knowledge."""
    monkeypatch.chdir(tmp_path)
    for name in list(os.environ):
        if name.startswith("COILWATCH_") and not name.startswith("COILWATCH_TEST_"):
            monkeypatch.delenv(name)


@pytest.fixture(autouse=True, scope="session")
def _cheap_password_hashes():
    """A real hash is slow on purpose. A process that a test starts still makes real ones."""
    from argon2 import PasswordHasher, profiles

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("coilwatch.store.accounts._HASHER", PasswordHasher.from_parameters(profiles.CHEAPEST))
        yield


@pytest.fixture(scope="session")
def _postgres_store():
    from tests.ready_stores import ReusedPostgresStore
    from tests.stores import postgres_schema

    with closing(ReusedPostgresStore(postgres_schema)) as store:
        yield store
