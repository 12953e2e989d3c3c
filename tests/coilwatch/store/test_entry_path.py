"""Every way of making an entry stores the same thing, and the entries of one day keep their order."""

import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import date, datetime, time, timedelta, timezone
from pathlib import Path

import pytest

import coilwatch
from coilwatch import Event, Sample, Stamp, Store
from tests import cli
from tests.coilwatch.web.support import client_of
from tests.stores import STAMP

TODAY = date.today()
MIDNIGHT = datetime.combine(TODAY, time())
FORMAT_2 = Path(__file__).parents[2] / "compatibility" / "format_2"
LEVEL = "tank_oil_level"


@pytest.fixture
def unit(store):
    coilwatch.add_asset(store, asset_id="T1")
    return store


def post(opened, path, **body):
    answer = client_of(opened).post(path, **body)
    assert answer.status_code == 200


def command(opened, *words):
    cli.coilwatch(*words, "--date", TODAY, "--db", opened.database.file)


RESULT_WAYS = {
    "command record": lambda s, word: command(s, "record", "T1", f"{LEVEL}={word}"),
    "command visit": lambda s, word: command(s, "visit", "T1", f"{LEVEL}={word}"),
    "page": lambda s, word: post(
        s, "/asset/enter?id=T1&form=walk_down", data={f"result.{LEVEL}": word, "date": str(TODAY)}
    ),
    "api results": lambda s, word: post(
        s, "/api/results", json={"asset": "T1", "results": {LEVEL: word}, "date": str(TODAY)}
    ),
    "api visits": lambda s, word: post(
        s, "/api/visits", json={"asset": "T1", "results": {LEVEL: word}, "date": str(TODAY)}
    ),
    "record": lambda s, word: s.record("T1", {LEVEL: word}, taken=TODAY),
    "record_visit": lambda s, word: coilwatch.record_visit(s, None, "T1", {None: {LEVEL: word}}, taken=TODAY),
    "add_sample": lambda s, word: s.add_sample("T1", Sample({LEVEL: word}, TODAY)),
}
EVENT_WAYS = {
    "command": lambda s: command(s, "event", "T1", "oil_treated"),
    "page": lambda s: post(s, "/asset/event?id=T1", data={"event": "oil_treated", "date": str(TODAY)}),
    "api": lambda s: post(s, "/api/events", json={"asset": "T1", "event": "oil_treated", "date": str(TODAY)}),
    "record_event": lambda s: s.record_event("T1", "oil_treated"),
    "add_event": lambda s: s.add_event("T1", Event("oil_treated", TODAY)),
}


def order_of(history):
    """Return the samples' words and the events' kinds, each with its time of entry, in that order."""
    samples = [(each.entered, *each.values.values()) for each in history.samples]
    return sorted([*samples, *((each.entered, each.kind) for each in history.events)])


def words_of(opened):
    return [word for _, word in order_of(opened.load("T1")[1])]


def enter_a_day(opened, *words):
    for word in words:
        if word == "oil_treated":
            opened.record_event("T1", word)
        else:
            opened.record("T1", {LEVEL: word}, taken=TODAY)


@pytest.mark.parametrize("way", RESULT_WAYS)
def test_every_way_stores_the_same_results_and_the_last_counts(way):
    with Store("fleet.db", create=True) as opened:
        coilwatch.add_asset(opened, None, "T1")
        states = []
        for word in ("empty", "normal", "empty", "empty"):
            RESULT_WAYS[way](opened, word)
            states.append(opened.summaries()[0].instructions[0].state)
        assert opened.load("T1")[1].samples == [
            Sample({LEVEL: word}, MIDNIGHT) for word in ("empty", "normal", "empty")
        ]
        assert words_of(opened) == ["empty", "normal", "empty"]
        assert states == ["standing", "ready", "standing", "standing"]


@pytest.mark.parametrize("way", EVENT_WAYS)
def test_every_way_stores_an_event_again_only_after_another_entry(way):
    with Store("fleet.db", create=True) as opened:
        coilwatch.add_asset(opened, None, "T1")
        for _ in range(2):
            EVENT_WAYS[way](opened)
        enter_a_day(opened, "empty")
        EVENT_WAYS[way](opened)
        assert opened.load("T1")[1].events == [Event("oil_treated", TODAY)] * 2
        assert words_of(opened) == ["oil_treated", "empty", "oil_treated"]


def test_a_result_that_is_found_again_after_work_is_no_duplicate(unit):
    enter_a_day(unit, "empty", "oil_treated", "empty")
    assert words_of(unit) == ["empty", "oil_treated", "empty"]


def test_an_entry_with_a_date_replaces_an_earlier_one_with_a_time(unit):
    assert unit.record("T1", {LEVEL: "empty"}).after.condition == "urgent"
    assert unit.record("T1", {LEVEL: "normal"}, taken=TODAY).after.instructions[0].state == "ready"
    assert not any(
        "did not answer" in each for each in coilwatch.record_visit(unit, None, "T1", all_normal=["tank"]).changes
    )


@pytest.mark.parametrize("taken", [None, TODAY])
def test_an_entry_that_waited_on_a_phone_does_not_replace_what_was_found_since(unit, taken):
    enter_a_day(unit, "empty")
    late = coilwatch.record_visit(unit, None, "T1", {None: {LEVEL: "normal"}}, taken=taken, waited=timedelta(minutes=5))
    assert (late.saved, late.after.condition) == (True, "urgent")


def test_add_sample_reads_and_refuses_as_record_does(unit):
    unit.add_sample("T1", Sample({"H2 (ppm)": 500, "2FAL (ppb)": 80, "water": float("nan")}))
    assert unit.load("T1")[1].samples[0].values == {"h2": 500, "furfural": 0.08}
    knowledge = unit.knowledge_or_own()
    exam = min(knowledge.exams_of("tap_changer").keys() - knowledge.exams_of("transformer").keys())
    for enter in (lambda: unit.add_sample("T1", Sample({exam: "normal"})), lambda: unit.record("T1", {exam: "normal"})):
        with pytest.raises(coilwatch.InputError, match="is not an exam of an asset of type"):
            enter()
    with pytest.warns(coilwatch.DataWarning, match="not a known exam"):
        assert unit.add_sample("T1", Sample({"our_own_test": 3}))


def test_a_programs_text_and_bounds_are_stored_as_they_are(unit):
    unit.edit_asset("T1", {"name": "N/A", "Cooling": "OA/FA"})
    unit.add_sample("T1", Sample({"top_oil_gauge": 0, "h2": 0}, bounds={"top_oil_gauge": "<1", "h2": "ND"}))
    asset, history = unit.load("T1")
    assert asset.nameplate == {"name": "N/A", "cooling": "ONAF"}
    assert history.samples[0].values == {"top_oil_gauge": 0, "h2": 0}
    assert history.samples[0].bounds == {"top_oil_gauge": "<1", "h2": "ND"}


def test_the_page_says_that_an_inspection_is_saved_though_reassessing_failed(monkeypatch):
    with Store("fleet.db", create=True) as opened:
        opened.add_asset("T1")
        monkeypatch.setattr("coilwatch.store.entering.refresh_summary", lambda *_: 1 / 0)
        page = client_of(opened).post("/asset/inspection?id=T1", data={"fault": "oil.arcing", "found": "no"})
        assert (page.status_code, len(opened.logbook("T1").inspections)) == (200, 1)
        assert "next sweep" in page.text


@pytest.mark.parametrize("failure", [coilwatch.StoreError("the store is locked"), RuntimeError("a fault in the code")])
def test_an_entry_whose_reassessment_fails_is_saved_and_says_so(unit, monkeypatch, caplog, failure):
    def fail(*_):
        raise failure

    monkeypatch.setattr("coilwatch.store.entering.refresh_summary", fail)
    outcomes = [
        unit.record("T1", {"water": 8}),
        unit.record_event("T1", "oil_treated"),
        unit.record_inspection("T1", "oil.arcing", confirmed=False),
    ]
    assert [(each.saved, str(failure) in each.problem) for each in outcomes] == [(True, True)] * 3
    assert coilwatch.record_inspection(unit, None, "T1", "oil.arcing", confirmed=True).confirmed
    assert len(unit.logbook("T1").inspections) == 2
    assert caplog.text.count("The change is saved") == 4


def test_entries_keep_their_order_when_the_clock_steps_back(unit, monkeypatch):
    class SteppingBack(datetime):
        times = (datetime(2026, 1, 1) - timedelta(hours=hours) for hours in range(100))

        @classmethod
        def now(cls, tz=None):
            return next(cls.times)

    monkeypatch.setattr("coilwatch.store.records.entries.datetime", SteppingBack)
    enter_a_day(unit, "normal", "oil_treated", "empty")
    assert words_of(unit) == ["normal", "oil_treated", "empty"]


def test_a_closing_enters_its_inspection_before_its_work(unit):
    unit.record("T1", {"water": 48}, taken=TODAY - timedelta(9))
    coilwatch.close_work(unit, item_id=1, stamp=STAMP, found=True, done="oil_treated")
    history = unit.load("T1")[1]
    assert history.samples[0].entered < history.inspections[0].entered < history.events[0].entered


@pytest.mark.parametrize("name", ["fleet.csv", "fleet.json", "fleet.xlsx"])
def test_the_order_survives_an_export(unit, name):
    enter_a_day(unit, "empty", "oil_treated", "normal")
    unit.record_inspection("T1", "oil.arcing", confirmed=False)
    with Store("copy.db", create=True) as copy:
        for later in ([], ["oil_treated", "empty"]):  # The second export repeats the first, and goes on.
            enter_a_day(unit, *later)
            coilwatch.export_store(unit, name)
            assert copy.import_files(name).warnings == []
            assert order_of(copy.load("T1")[1]) == order_of(unit.load("T1")[1])
            assert copy.load("T1")[1].inspections == unit.load("T1")[1].inspections
            assert copy.show("T1").condition == unit.show("T1").condition
            assert not unit.import_files(name).adds_anything


def test_the_order_survives_a_correction_a_merge_and_a_backup(unit):
    enter_a_day(unit, "low", "oil_treated", "normal")
    times = [entered for entered, _ in order_of(unit.load("T1")[1])]
    unit.correct("T1", 1, {LEVEL: "empty"}, STAMP)
    unit.add_asset("T2")
    coilwatch.merge_assets(unit, None, "T1", "T2", STAMP)
    with Store(coilwatch.back_up_store(unit)) as copy:
        assert order_of(copy.load("T2")[1]) == list(zip(times, ["empty", "oil_treated", "normal"], strict=True))


def test_a_technicians_file_cannot_take_the_last_word(unit):
    enter_a_day(unit, "empty")
    forged = Sample({LEVEL: "normal"}, MIDNIGHT, entered=datetime(2199, 1, 1))
    coilwatch.write_export(coilwatch.Fleet({"T1": coilwatch.Asset("T1")}, {"T1": coilwatch.History([forged])}), "f.csv")
    coilwatch.import_reading(unit, coilwatch.read_files("f.csv"), may_overrule=False)
    assert unit.load("T1")[1].samples[1].entered is None
    assert unit.show("T1").condition == "urgent"


def test_a_programs_own_order_and_first_day_are_checked_and_kept(store):
    def fleet(entered):
        history = coilwatch.History([Sample({"water": 8.0}, MIDNIGHT, entered=entered)], known_since="2020-02-03")
        return coilwatch.Fleet({"T1": coilwatch.Asset("T1")}, {"T1": history})

    coilwatch.write_export(fleet(datetime(2026, 5, 4, 12, 0, 0, 7, timezone(timedelta(hours=2)))), "fleet.xlsx")
    store.import_files("fleet.xlsx")
    history = store.load("T1")[1]
    assert (history.samples[0].entered, history.known_since) == (datetime(2026, 5, 4, 10, 0, 0, 7), date(2020, 2, 3))
    with pytest.raises(coilwatch.InputError, match="entered: 'soon' is not a date"):
        store.import_fleet(fleet("soon"))


def test_an_upgrade_orders_old_hand_entries_and_not_imported_rows():
    with closing(sqlite3.connect(shutil.copy(FORMAT_2 / "store.db", "old.db"))) as old, old:
        (key,) = old.execute("SELECT key FROM asset WHERE id = 'North 1'").fetchone()
        # Three entries of one second, and a fourth after the clock stepped back.
        for number, (second, word) in enumerate([(5, "low"), (5, "empty"), (5, "low"), (2, "normal")], start=100):
            at = f"2025-03-10 08:00:0{second}.000000"
            old.execute("INSERT INTO change (id, at, who, why) VALUES (?, ?, 'me', '')", [number, at])
            old.execute(
                "INSERT INTO sample (asset_key, change_id, taken, results, file) VALUES (?, ?, ?, ?, '')",
                [key, number, "2025-03-10 00:00:00.000000", f'{{"{LEVEL}": "{word}"}}'],
            )
        old.execute("UPDATE change SET at = '2025-03-09 08:00:00.000000' WHERE id < 100")
    with Store("old.db") as opened:
        history = opened.load("North 1")[1]
    by_hand = sorted((each.entered, each.values[LEVEL]) for each in history.samples if each.entered)
    assert [word for _, word in by_hand] == ["low", "empty", "low", "normal"]
    assert {entered.replace(microsecond=0) for entered, _ in by_hand} == {datetime(2025, 3, 10, 8, 0, 5)}
    assert [each.entered for each in history.events] == [None]


def test_a_request_that_format_2_saved_is_not_saved_again():
    stamp = Stamp("me", request_key="key")
    with Store("fleet.db", create=True) as opened:
        opened.add_asset("T1")
        with closing(sqlite3.connect("fleet.db")) as raw, raw:
            # What release b111a0e stores for the request below.
            digest = "9c107b4db8211474382afae191c04db2137ce68562dce29799c8bca01fd7e893"
            raw.execute("UPDATE change SET request = ?", [digest])
        assert not opened.record("T1", {"water": 8}, stamp).saved
        assert opened.record("T1", {"water": 9}, stamp).saved


def test_opening_a_store_loads_neither_the_web_app_nor_reports_nor_scipy():
    code = "import coilwatch, sys; coilwatch.Store('fleet.db', create=True).close(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "coilwatch.public_store" in loaded
    assert {"coilwatch.web", "reports", "scipy"}.isdisjoint(loaded)


def test_only_the_store_opens_connections():
    """The import contracts keep SQL out of the other layers, but cannot see a call."""
    package = Path(coilwatch.__file__).parent
    calls = re.compile(r"database\.(reading|writing)\(")
    callers = {
        path.relative_to(package).parts[0] for path in package.rglob("*.py") if calls.search(path.read_text("utf-8"))
    }
    assert callers == {"store"}
