import os

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def _own_folder_and_settings(monkeypatch, tmp_path):
    """No test may touch the developer's store or local knowledge."""
    monkeypatch.chdir(tmp_path)
    for name in list(os.environ):
        if name.startswith("COILWATCH_") and not name.startswith("COILWATCH_TEST_"):
            monkeypatch.delenv(name)
