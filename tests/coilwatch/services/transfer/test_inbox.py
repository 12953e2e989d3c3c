import subprocess
import sys
import time
from pathlib import Path

import pytest

from coilwatch import Store, StoreError, load_knowledge
from coilwatch.services.transfer import inbox as inbox_module
from coilwatch.services.transfer.inbox import Inbox
from tests.receivers import wait_until
from tests.stores import GASES, HEALTHY, values_of


@pytest.fixture
def store():
    with Store("fleet.db", create=True) as store:
        yield store


@pytest.fixture
def inbox(monkeypatch):
    monkeypatch.setattr(inbox_module, "SETTLE_S", 0.2)
    Path("inbox").mkdir()
    return Inbox(Path("inbox"))


def take(inbox, store):
    """Look, wait, and look again. Return the reason for each file that was moved."""
    inbox.complete_files()
    time.sleep(0.25)
    return {each.name: each.reason for each in inbox.import_complete_files(store, load_knowledge())}


def test_each_file_goes_to_done_or_refused_with_its_reason_and_replaces_none(inbox, store):
    Path("inbox/bad.csv").write_text("asset,date,h2\nT7,03/04/2025,5\n")
    for name in ("upload.csv.part", ".hidden.csv", "~$book.xlsx"):
        Path("inbox", name).write_text(HEALTHY)
    for _ in range(2):
        Path("inbox/lab.csv").write_text(HEALTHY + "T3,2025-05-01,-4,5,4,3,0\n")
        assert take(inbox, store)["lab.csv"] == ""
    assert "--day-first" in Path("inbox/refused/bad.csv.reason.txt").read_text()
    assert "-4 is impossible" in Path("inbox/done/lab.csv.report.txt").read_text().replace("'", "")
    assert "nothing new" in Path("inbox/done/lab (2).csv.report.txt").read_text()
    assert sorted(each.id for each in store.summaries()) == ["T1", "T2", "T3"]
    assert len(list(Path("inbox").iterdir())) == 5


def test_a_file_is_left_alone_until_it_is_complete(inbox, store):
    file = Path("inbox/lab.csv")
    file.write_text(GASES + "T1,2025-05-01,400,80,10,120,1")
    assert take(inbox, store) == {}
    with file.open("a") as writer:
        writer.write("50\n")
        writer.flush()
        assert inbox.import_complete_files(store, load_knowledge()) == []
        if sys.platform == "linux":
            assert take(inbox, store) == {}
    assert take(inbox, store) == {"lab.csv": ""}
    assert values_of(store, "T1")[0]["c2h2"] == 150


@pytest.mark.parametrize("name", ["lab.csv", "lab.dat"])
def test_a_file_that_stays_cut_off_is_refused_whole(inbox, store, monkeypatch, name):
    monkeypatch.setattr(inbox_module, "UNFINISHED_SETTLE_S", 0.2)
    Path("inbox", name).write_text("asset,date,h2,c2h2\nT1,2025-05-01,900,4")
    Path("inbox/whole.json").write_text('[{"asset": "T2", "date": "2025-05-01", "h2": 9}]')
    reasons = take(inbox, store)
    assert ("cut off" in reasons[name], reasons["whole.json"]) == (True, "")
    assert [each.id for each in store.summaries()] == ["T2"]


def test_a_series_may_come_before_its_asset(inbox, store):
    Path("inbox/T1.csv").write_text("time,load_pu\n2025-05-01 10:00,0.5\n2025-05-01 11:00,0.6\n")
    time.sleep(0.02)
    Path("inbox/lab.csv").write_text(HEALTHY)
    assert take(inbox, store) == {"lab.csv": "", "T1.csv": ""}
    assert len(store.load("T1")[1].series.time) == 2


def test_a_file_stays_while_the_store_fails(inbox, store, monkeypatch):
    Path("inbox/lab.csv").write_text(HEALTHY)
    monkeypatch.setattr("coilwatch.store.database.connection.LOCK_WAIT_S", 0.1)
    with Store("fleet.db") as other, other.database.writing(), pytest.raises(StoreError):
        take(inbox, store)
    assert take(inbox, store) == {"lab.csv": ""}


def test_a_dropped_file_raises_its_alarm_long_before_the_next_sweep_is_due(hook):
    Path("inbox").mkdir()
    command = [sys.executable, "-m", "coilwatch", "sweep", "--every", "1d", "--inbox", "inbox", "--webhook", hook.url]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            next(line for line in process.stdout if line.startswith("Reassessed"))
            Path("inbox/lab.csv").write_text(GASES + f"T1,{time.strftime('%Y-%m-%d')},400,80,10,120,150\n")
            wait_until(lambda: hook.messages)
        finally:
            process.terminate()
        log = process.stderr.read()
    assert (hook.messages[0]["asset"], Path("inbox/done/lab.csv").exists()) == ("T1", True)
    assert " INFO coilwatch.services.transfer.inbox: lab.csv: Imported 1 new asset" in log
    assert "secret" not in log
