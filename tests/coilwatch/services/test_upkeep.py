"""Health, pruning, batches of readings, old pages and progress."""

import os
import subprocess
import sys
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path

import pytest

import coilwatch
from coilwatch.store.accounts import Accounts
from tests.coilwatch.web.support import PASSWORD, client_of
from tests.postgres import proxied_postgres
from tests.stores import DAY, GASES, HEALTHY, STAMP, put, start_arcing


def test_health_needs_no_sign_in_and_tells_nothing_of_the_fleet(store):
    put(store, HEALTHY)
    Accounts(store.database).add_user("asha", PASSWORD, "engineer")
    client = client_of(store)
    assert client.get("/health").json()["last_sweep"] is None
    assert client.get("/health?max_sweep_age_s=3600").status_code == 503
    finished = coilwatch.sweep(store).run.finished
    answer = client.get("/api/health?max_sweep_age_s=3600")
    health = answer.json()
    assert (answer.status_code, 0 <= health.pop("last_sweep_age_s") < 600) == (200, True)
    assert health == {
        "status": "ok",
        "store_answers": True,
        "last_sweep": f"{finished.isoformat()}Z",
        "notices_failing": False,
    }


def test_health_tells_that_the_store_is_away_and_only_the_log_tells_where(caplog):
    with proxied_postgres() as proxy, coilwatch.Store(proxy.url, create=True) as store:
        client = client_of(store)
        proxy.on_request = lambda data: "lose request"
        answer = client.get("/health")
    assert (answer.status_code, answer.json()["status"]) == (503, "store_unreachable")
    assert "127.0.0.1" not in answer.text
    assert "127.0.0.1" in caplog.text


def test_pruning_keeps_each_change_of_condition_and_the_latest(store):
    put(store, GASES + "T1,2025-05-01,10,5,4,3,0\n")
    days = [DAY + timedelta(step) for step in range(7)]
    for step, day in enumerate(days):
        if step == 3:
            start_arcing(store, "T1")
        store.edit_asset("T1", {"name": f"name {step}"}, STAMP)
        coilwatch.sweep(store, as_of=day)
    before = store.summaries()
    assert coilwatch.prune_assessments(store, days[2], dry_run=True) == 1
    assert coilwatch.prune_assessments(store, date.today()) == 4
    kept = [(each.as_of, each.condition) for each in store.logbook("T1").assessments]
    assert kept == [(days[0], "normal"), (days[3], "urgent"), (days[6], "urgent")]
    again = coilwatch.sweep(store, as_of=days[6])
    assert (again.reassessed, again.changes["worse"], store.summaries()) == (0, [], before)


def test_the_api_takes_batches_of_readings(store):
    put(store, HEALTHY)
    client = client_of(store)

    def post(readings, asset="T1"):
        return client.post("/api/series", json={"asset": asset, "readings": readings})

    readings = [{"time": f"2025-05-01T{hour:02}:00", "load_pu": 0.5 + hour / 100, "ambient_c": 9} for hour in range(4)]
    readings[1]["ambient_c"] = 900
    assert "ambient_c" in post(readings[:3]).json()["changes"][-1]
    assert [post(batch).json()["saved"] for batch in (readings[3:], readings)] == [True, False]
    assert store.load("T1")[1].series.load.tolist() == pytest.approx([0.5, 0.51, 0.52, 0.53])
    assert post(readings, "T9").status_code == 404
    for wrong in ({"colour": 3}, {"h2": 5}, {"asset": "T2"}, {"time": "soon"}):
        assert post([{"time": "2025-05-02T10:00", "load_pu": 0.5, **wrong}]).status_code == 422, wrong


def test_a_withdrawn_or_renamed_assets_page_leaves_the_folder(store):
    put(store, HEALTHY)
    wrong = put(store, GASES + "T9,2025-05-01,10,5,4,3,0\nT8,2025-05-01,10,5,4,3,0\n")
    coilwatch.write_store_reports(store, "out")
    Path("out/T8.html").write_text("my own page")
    store.withdraw(wrong.number, STAMP)
    coilwatch.rename_asset(store, None, "T2", "T3", STAMP)
    coilwatch.write_store_reports(store, "out")
    assert sorted(path.stem for path in Path("out").glob("T*.html")) == ["T1", "T3", "T8"]


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_progress_shows_at_a_terminal_and_leaves_the_results_alone():
    Path("lab.csv").write_text(HEALTHY)
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "coilwatch", "assess", "lab.csv", "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=theirs, env=os.environ | {"TERM": "xterm"}
    ) as process:
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
        os.close(ours)
        assert process.stdout.read().startswith(b'{"schema"')
    assert all(word in shown for word in (b"Reading", b"Assessing", b"2/2"))
