"""Fixtures and small fleets for the tests of the store. PostgreSQL is used when COILWATCH_TEST_POSTGRES has a URL."""

import os
import uuid
from contextlib import contextmanager
from datetime import date, datetime

import pytest
from sqlalchemy import create_engine, select

from coilwatch.intake import Upload, read_files
from coilwatch.knowledge.local import load_knowledge
from coilwatch.public_store import Store
from coilwatch.store import Stamp
from coilwatch.store.database.location import database_url
from coilwatch.store.database.tables.base import metadata
from engine.asset import Sample
from tests.ready_stores import empty_store_at

DAY = date(2025, 6, 1)
STAMP = Stamp("tester", "a reason")
GASES = "asset,date,h2,ch4,c2h6,c2h4,c2h2\n"
HEALTHY = GASES + "T1,2025-05-01,10,5,4,3,0\nT2,2025-05-01,12,6,4,3,0\n"
ARCING = {"h2": 400.0, "ch4": 80.0, "c2h6": 10.0, "c2h4": 120.0, "c2h2": 150.0}


@contextmanager
def postgres_schema():
    if not (address := os.environ.get("COILWATCH_TEST_POSTGRES")):
        pytest.skip("COILWATCH_TEST_POSTGRES does not hold the URL of a PostgreSQL database")
    url, name = database_url(address), f"test_{uuid.uuid4().hex}"
    engine = create_engine(url, isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.exec_driver_sql(f"CREATE SCHEMA {name}")
        yield url.update_query_dict({"options": f"-csearch_path={name}"}).render_as_string(hide_password=False)
        connection.exec_driver_sql(f"DROP SCHEMA {name} CASCADE")
    engine.dispose()


@pytest.fixture(params=["sqlite", "postgres"])
def db(request, tmp_path):
    """The place of `store`. For a test that does not use `store`, nothing is there yet."""
    needs_store = "store" in request.fixturenames
    if request.param == "sqlite":
        path = tmp_path / "fleet.db"
        if needs_store:
            empty_store_at(path).close()
        yield str(path)
    else:
        place = request.getfixturevalue("_postgres_store").lent() if needs_store else postgres_schema()
        with place as url:
            yield url


@pytest.fixture
def store(db):
    with Store(db, create=True) as opened:
        yield opened


def fleet_of(text, name="lab.csv"):
    return read_files([Upload(name, text.encode())], load_knowledge()).fleet


def put(store, text, name="lab.csv"):
    return store.import_fleet(fleet_of(text, name), STAMP)


def start_arcing(store, asset_id, day="2025-05-20"):
    store.add_sample(asset_id, Sample(ARCING, datetime.fromisoformat(day)), STAMP)


def values_of(store, asset_id):
    return [sample.values for sample in store.load(asset_id)[1].samples]


def every_row(store):
    with store.database.reading() as connection:
        return {
            table.name: connection.execute(select(table).order_by(*table.primary_key)).all()
            for table in metadata.sorted_tables
        }
