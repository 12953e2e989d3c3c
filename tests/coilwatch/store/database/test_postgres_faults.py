"""A PostgreSQL that freezes, drops connections or has another encoding."""

from datetime import date

import pytest

import coilwatch
from coilwatch import Store, StoreError
from coilwatch.store.database import postgres
from tests.coilwatch.web.support import client_of
from tests.postgres import postgres_database, proxied_postgres
from tests.stores import DAY, HEALTHY, STAMP, postgres_schema, put, start_arcing, values_of

postgres_link = pytest.importorskip("coilwatch.store.database.postgres_link")
ENTRY = {"asset": "T1", "results": {"water": 7}}


@pytest.fixture
def proxy(monkeypatch):
    monkeypatch.setattr(postgres_link, "SILENCE_S", 0.5)
    with proxied_postgres() as proxy:
        yield proxy


@pytest.fixture
def store(proxy):
    with Store(proxy.url, create=True) as store:
        put(store, HEALTHY)
        yield store


def at_first_commit(proxy, act):
    def watch(data):
        if b"COMMIT" in data and b"COMMITTED" not in data:
            proxy.on_request = lambda data: None
            return act()
        return None

    proxy.on_request = watch


def test_a_frozen_server_gets_503_and_is_used_again_when_it_thaws(store, proxy):
    client = client_of(store)
    proxy.is_frozen = True
    assert client.get("/api/assets").status_code == 503
    proxy.is_frozen = False
    assert client.get("/api/assets").json()["total"] == 2


def test_a_connection_that_freezes_in_a_write_gives_up_its_lock(store, proxy):
    with pytest.raises(StoreError, match="has not answered"), store.database.writing() as connection:
        proxy.freeze_open_connections()
        connection.exec_driver_sql("DELETE FROM summary")
    with store.database.writing(wait_s=5):
        assert store.count() == 2


def test_a_slow_query_is_waited_for(store):
    with store.database.reading() as connection:
        assert connection.exec_driver_sql("SELECT 7 FROM pg_sleep(2)").scalar() == 7


def test_a_sweep_that_loses_its_idle_lock_connection_still_tells_its_news(store, proxy):
    coilwatch.sweep(store, as_of=DAY)
    start_arcing(store, "T1")
    result = coilwatch.sweep(store, as_of=DAY, progress=lambda done, total: proxy.cut_open_connections())
    assert [shift.id for shift in result.changes["worse"]] == ["T1"]


@pytest.mark.parametrize(("fate", "status", "samples"), [("lose answer", 200, 2), ("lose request", 503, 1)])
def test_the_answer_tells_the_truth_when_the_commit_is_cut(store, proxy, fate, status, samples):
    at_first_commit(proxy, lambda: fate)
    assert client_of(store).post("/api/results", json=ENTRY).status_code == status
    assert len(values_of(store, "T1")) == samples


def test_a_commit_of_unknown_outcome_is_called_so(store, proxy, monkeypatch):
    def go_away():
        proxy.on_request = lambda data: "lose request"
        return "lose answer"

    monkeypatch.setattr(postgres, "OUTCOME_WAIT_S", 0.5)
    at_first_commit(proxy, go_away)
    answer = client_of(store).post("/api/results", json=ENTRY)
    assert answer.status_code == 504
    assert "may or may not have been saved" in answer.json()["detail"]


@pytest.mark.parametrize("through", ["api", "form", "python"])
def test_an_entry_is_reported_as_saved_though_the_store_fails_right_after(store, proxy, through):
    def go_away_after_it():
        proxy.on_request = lambda data: "lose request"

    client = client_of(store)
    at_first_commit(proxy, go_away_after_it)
    if through == "api":
        assert client.post("/api/results", json=ENTRY).json()["saved"]
    elif through == "form":
        assert "Saved." in client.post("/asset/enter?id=T1&form=oil_sample", data={"result.water": "7"}).text
    else:
        assert store.add_sample("T1", coilwatch.Sample({"water": 7}), STAMP)
    proxy.on_request = lambda data: None
    assert values_of(store, "T1")[1:] == [{"water": 7}]


def test_a_nul_is_replaced_on_its_way_into_postgres():
    event = coilwatch.Event("oil_treated", date(2024, 6, 1), "de\0gassed")
    with postgres_schema() as url, Store("fleet.db", create=True) as source:
        put(source, HEALTHY)
        source.add_event("T1", event, coilwatch.Stamp("me", "a\0b"))
        source.backup(url)
        with Store(url) as copy:
            assert [copy.add_event(asset, event, STAMP) for asset in ("T1", "T2")] == [False, True]
            assert [copy.load(asset)[1].events[0].note for asset in ("T1", "T2")] == ["de\ufffdgassed"] * 2


def test_a_database_in_sql_ascii_holds_any_name():
    with postgres_database("SQL_ASCII") as url, Store(url, create=True) as store:
        put(store, HEALTHY.replace("T1", "変圧器 Ø"))
        assert {each.id for each in coilwatch.sweep(store, as_of=DAY)} == {"変圧器 Ø", "T2"}
        assert store.count(coilwatch.FleetFilter(search="圧")) == 1


def test_a_database_in_latin_1_says_what_it_cannot_hold():
    with postgres_database("LATIN1") as url, Store(url, create=True) as store:
        with pytest.raises(StoreError, match="encoding UTF8"):
            put(store, HEALTHY.replace("T1", "変圧器"))
        assert store.count() == 0
