"""A work item's life, from the result that opens it to the retest that verifies the repair."""

import csv
import re
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import pytest

import coilwatch
from coilwatch import InputError, Stamp, Store
from tests.stores import ARCING, STAMP, every_row, put

TODAY = date.today()
WET = {"water": 48, "breakdown_d1816_2mm": 27}
DRY = {"water": 8, "breakdown_d1816_2mm": 62}


def days(number):
    return TODAY + timedelta(number)


def record(store, results, ago=10, **more):
    return coilwatch.record_results_or_add_asset(store, None, "T1", results, taken=days(-ago), **more)


def only_item(store):
    (item,) = coilwatch.list_work(store, closed=True)
    return item


def acknowledge(store, until=30):
    return coilwatch.acknowledge_work(store, None, only_item(store).id, days(until), STAMP)


def test_a_problem_opens_one_item_however_often_it_is_seen(store):
    put(store, f"asset,date,water,breakdown_d1816_2mm\nT1,{days(-40)},48,27\nT2,{days(-40)},8,62\n")
    coilwatch.sweep(store)
    first = only_item(store)
    assert (first.asset, first.fault, first.condition) == ("T1", "oil.low_dielectric_strength", "watch")
    assert first.due == days(-40 + 180)  # The response to watch, in ranking.yaml.
    record(store, {"water": 49, "breakdown_d1816_2mm": 27})
    coilwatch.sweep(store)
    again = only_item(store)
    assert (again.id, again.due, again.steps) == (first.id, first.due, [])


def test_each_position_has_its_own_item_and_a_repair_touches_only_its_own(store):
    for position, value in {"H1": 1.4, "H2": 0.3, "H3": 1.5}.items():
        record(store, {"bushing_power_factor": value}, position=position)
    items = {item.position: item for item in coilwatch.list_work(store)}
    assert items.keys() == {"H1", "H3"}
    closed = coilwatch.close_work(store, None, items["H1"].id, STAMP, found=True, done="replaced", day=days(-2))
    history = store.load("T1")[1]
    assert history.events == [coilwatch.Event("replaced", days(-2), "a reason", "bushing", "H1")]
    assert [(each.position, each.confirmed, each.who) for each in history.inspections] == [("H1", True, "tester")]
    assert closed.item.status == "closed, awaits a retest"
    assert [(item.position, item.cause_state) for item in coilwatch.list_work(store)] == [("H3", "present")]


def test_an_item_is_assigned_dated_and_discussed(store):
    record(store, WET)
    coilwatch.assign_work(store, 1, " Oil  crew ", Stamp("ann"))
    coilwatch.schedule_work(store, 1, days(-1), Stamp("ann"))
    item = coilwatch.comment_on_work(store, 1, "Dryer booked", Stamp("bob"))
    assert (item.assignee, item.due, item.overdue) == ("Oil crew", days(-1), True)
    assert [(step.who, step.kind) for step in item.steps] == [("ann", "assigned"), ("ann", "dated"), ("bob", "comment")]
    assert coilwatch.list_work(store, assignee="oil crew") == [item]
    assert coilwatch.list_work(store, assignee="") == []
    assert coilwatch.schedule_work(store, 1, None).due == days(170)


def test_an_acknowledgement_changes_neither_condition_nor_instruction(store):
    record(store, dict.fromkeys(ARCING, 5) | {"c2h2": 0}, ago=40)
    before = record(store, ARCING).after
    assert before.instructions
    item = acknowledge(store)
    assert (item.state, item.condition, item.instructions) == ("acknowledged", "urgent", before.instructions)
    assert coilwatch.sweep(store)["T1"].to_dict() == before.to_dict()
    assert store.summaries()[0].instructions == before.instructions


def test_an_acknowledgement_holds_on_its_last_day_and_ends_after_it(store):
    record(store, WET)
    acknowledge(store, until=5)
    assert [coilwatch.list_work(store, as_of=days(n))[0].state for n in (5, 6)] == ["acknowledged", "open"]
    coilwatch.sweep(store, as_of=days(6))
    item = only_item(store)
    assert (item.id, item.state, [step.kind for step in item.steps]) == (1, "open", ["acknowledged", "reopened"])


@pytest.mark.parametrize(
    ("later", "state"),
    [
        ([{"water": 50}], "acknowledged"),  # Scatter.
        ([{"water": 40}], "acknowledged"),
        ([{"water": 75}], "open"),
        ([{"water": 54}, {"water": 59}, {"water": 64}], "open"),  # Each step is small, and together they are not.
        ([{"breakdown_d1816_2mm": 19}], "open"),  # Lower is worse.
        ([{"breakdown_d1816_2mm": 36}], "acknowledged"),
    ],
)
def test_worse_evidence_ends_an_acknowledgement(store, later, state):
    record(store, WET)
    acknowledge(store)
    for index, results in enumerate(later):
        record(store, results, ago=5 - index)
    assert (only_item(store).id, only_item(store).state) == (1, state)


def test_more_gas_reopens_an_item_that_was_urgent_already(store):
    record(store, ARCING)
    assert acknowledge(store).condition == "urgent"
    put(store, f"asset,date,h2,ch4,c2h6,c2h4,c2h2\nT1,{days(-1)},900,170,20,260,340\n")
    coilwatch.sweep(store)
    assert only_item(store).state == "open"


def test_a_problem_that_changes_its_name_keeps_its_item_and_loses_a_late_day(store):
    record(store, {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0}, ago=400)
    record(store, {"h2": 60, "ch4": 130, "c2h6": 40, "c2h4": 150, "c2h2": 0}, ago=60)
    before = coilwatch.schedule_work(store, 1, days(200))
    record(store, {"h2": 900, "ch4": 200, "c2h6": 45, "c2h4": 330, "c2h2": 500}, ago=1)
    item = only_item(store)
    assert item.fault != before.fault
    assert (item.id, item.condition) == (1, "urgent")
    assert item.due <= days(2)


def test_one_good_result_leaves_upkeep_with_its_fault_and_its_item(store):
    record(store, WET, ago=60)
    before = only_item(store)
    record(store, DRY, ago=20)
    assert (only_item(store).id, only_item(store).fault) == (before.id, before.fault)
    assert only_item(store).verdict.endswith("although its last results are good")


def test_a_cleared_cause_is_said_and_its_return_reopens_the_same_item(store):
    record(store, WET, ago=300)
    assert only_item(store).overdue
    store.import_files([{"asset": "T1", "date": days(-ago), **DRY} for ago in (60, 20)])  # Upkeep needs two.
    store.sweep()
    item = only_item(store)
    assert (item.state, item.cleared, item.overdue, item.status) == ("open", True, False, "open, cause has cleared")
    coilwatch.close_work(store, None, 1, STAMP)
    assert coilwatch.list_work(store) == []
    store.import_files([{"asset": "T1", "date": days(-ago), **WET} for ago in (5, 1)])
    store.sweep()
    assert (only_item(store).id, only_item(store).status) == (1, "open")


@pytest.mark.parametrize(("retest", "status"), [(DRY, "closed, cause has cleared"), (WET, "open")])
def test_the_retest_after_the_work_settles_or_reopens_the_item(store, retest, status):
    record(store, WET)
    coilwatch.close_work(store, None, 1, STAMP, done="oil_treated", day=days(-5))
    coilwatch.sweep(store)
    assert coilwatch.list_work(store) == []
    record(store, retest, ago=1)
    assert (only_item(store).status, only_item(store).verdict) == (status, "Oil with low dielectric strength")


def test_a_repaired_arc_stays_closed_until_the_gas_is_sampled(store):
    record(store, ARCING)
    closed = coilwatch.close_work(store, None, 1, STAMP, found=True, done="repaired", day=days(-3))
    coilwatch.sweep(store)
    assert [each.id for each in closed.to_release] == ["do_not_energise"]
    assert (only_item(store).status, only_item(store).condition) == ("closed, awaits a retest", "urgent")
    assert [(each.right, each.wrong) for each in store.accuracy()] == [(1, 0)]


def test_withdrawing_the_repair_reopens_the_item(store):
    record(store, WET)
    coilwatch.close_work(store, None, 1, STAMP, found=True, done="oil_treated")
    store.withdraw(store.logbook("T1").events[0].change.number, STAMP)
    assert (only_item(store).status, store.accuracy()) == ("open", [])


def test_closing_with_words_alone_changes_no_diagnosis_and_says_so(store):
    before = record(store, {"bushing_power_factor": 3.0}).after
    closed = coilwatch.close_work(store, None, 1, STAMP)
    assert coilwatch.assess_stored(store, "T1").to_dict() == before.to_dict()
    assert closed.changes[0].startswith("Still in force: Do not energise")
    record(store, {"bushing_power_factor": 3.0}, ago=1)
    assert only_item(store).state == "open"


def test_an_item_is_not_closed_over_worse_data_that_nobody_has_seen(store):
    record(store, WET)
    put(store, f"asset,date,water\nT1,{days(-1)},90\n")
    with pytest.raises(InputError, match="new data has come"):
        coilwatch.close_work(store, None, 1, STAMP, done="oil_treated")
    assert (only_item(store).state, store.load("T1")[1].events) == ("open", [])


def test_merged_assets_keep_their_items_and_only_one_stands_for_a_problem(store):
    record(store, WET)
    coilwatch.record_results_or_add_asset(store, None, "Spare", WET, taken=days(-20))
    coilwatch.merge_assets(store, None, "Spare", "T1", STAMP)
    items = coilwatch.list_work(store)
    assert [(item.asset, item.cause_state) for item in items] == [("T1", "present"), ("T1", "merged")]


def test_a_repeated_request_is_saved_once(store):
    record(store, WET)
    stamp = Stamp("ann", "Dried", "key 1")
    for _ in range(2):
        coilwatch.comment_on_work(store, 1, "Hello", stamp)
    saved = [coilwatch.close_work(store, None, 1, stamp, found=True, done="oil_treated").saved for _ in range(2)]
    assert saved == [True, False]
    assert [step.kind for step in only_item(store).steps if step.who == "ann"] == ["comment", "closed"]


@pytest.mark.parametrize(
    ("act", "words"),
    [
        (lambda s: coilwatch.acknowledge_work(s, None, 1, days(5), Stamp("a", " ")), "say why"),
        (lambda s: coilwatch.acknowledge_work(s, None, 1, days(-1), STAMP), "already passed"),
        (lambda s: coilwatch.acknowledge_work(s, None, 1, days(4000), STAMP), "730 days at most"),
        (lambda s: coilwatch.close_work(s, None, 1, Stamp("a")), "say why"),
        (lambda s: coilwatch.close_work(s, None, 1, STAMP, found="no"), "True or False"),
        (lambda s: coilwatch.close_work(s, None, 1, STAMP, found=True, done="painted"), "not an event"),
        (lambda s: coilwatch.close_work(s, None, 1, STAMP, component="fan"), "say what was done"),
        (lambda s: coilwatch.close_work(s, None, 1, STAMP, done="repaired", day=days(9)), "future"),
        (lambda s: coilwatch.assign_work(s, 1, "a\x1b[2J"), "printable"),
        (lambda s: coilwatch.comment_on_work(s, 1, " "), "empty"),
        (lambda s: coilwatch.comment_on_work(s, 1, "a\0"), "plain text"),
        (lambda s: coilwatch.assign_work(s, 10**30, "a"), "no work item"),
    ],
)
def test_bad_input_is_refused_and_changes_nothing(store, act, words):
    record(store, WET)
    before = every_row(store)
    with pytest.raises(InputError, match=words):
        act(store)
    assert every_row(store) == before


def test_a_closed_item_must_be_reopened_before_it_is_changed(store):
    record(store, WET)
    coilwatch.close_work(store, None, 1, STAMP)
    with pytest.raises(InputError, match="reopen it first"):
        coilwatch.assign_work(store, 1, "ann")
    assert coilwatch.reopen_work(store, 1, STAMP).state == "open"


@pytest.fixture
def worked(store):
    """The example fleet, with work in every state and awkward text."""
    store.import_fleet(coilwatch.example_fleet())
    coilwatch.sweep(store)
    ids = {item.asset: item.id for item in coilwatch.list_work(store)}
    coilwatch.close_work(store, None, ids["NB-T4"], Stamp("ann", "=1+1; nothing,\n“seen”"), found=False)
    coilwatch.close_work(store, None, ids["MF-T1"], Stamp("007", "Dried"), found=True, done="oil_treated")
    coilwatch.acknowledge_work(store, None, ids["SQ-T3"], days(90), Stamp("bob", "'Known since new"))
    coilwatch.assign_work(store, ids["SQ-T1"], "@crew")
    coilwatch.schedule_work(store, ids["SQ-T1"], days(4))
    return store


def all_about_work(store):
    coilwatch.sweep(store)
    inspections = {name: history.inspections for name, history in store.fleet().histories.items()}
    verdicts = {summary.id: summary.verdict for summary in store.summaries()}
    return coilwatch.list_work(store, closed=True), inspections, verdicts, store.accuracy()


@pytest.mark.parametrize("name", ["all.csv", "all.xlsx", "all.json"])
def test_work_and_inspections_come_back_from_an_export(worked, name):
    coilwatch.export_store(worked, name)
    reading = coilwatch.read_files(name)
    assert reading.fleet.warnings == []
    with Store("copy.db", create=True) as copy:
        coilwatch.import_reading(copy, reading, stamp=Stamp("importer"))
        assert all_about_work(copy) == all_about_work(worked)
        assert not coilwatch.import_reading(copy, reading).adds_anything
    assert not coilwatch.import_reading(worked, reading).adds_anything


@pytest.mark.parametrize("form", ["%d.%m.%Y", "%d %b %Y", "%Y/%m/%d"])
def test_work_comes_back_from_an_export_that_a_spreadsheet_has_saved(worked, form):
    def respelt(cell):
        if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
            return date.fromisoformat(cell).strftime(form)
        return cell.replace(".", ",") if re.fullmatch(r"\d+\.\d+", cell) else cell

    coilwatch.export_store(worked, "all.csv")
    with Path("all.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = [list(map(respelt, row)) for row in csv.reader(file)]
    with Path("saved.csv").open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, delimiter=";").writerows(rows)
    reading = coilwatch.read_files("saved.csv", options=coilwatch.ReadOptions(date_order="day_first"))
    with Store("copy.db", create=True) as copy:
        coilwatch.import_reading(copy, reading, stamp=Stamp("importer"))
        assert all_about_work(copy) == all_about_work(worked)


def test_work_comes_back_from_a_backup(worked):
    with Store(coilwatch.back_up_store(worked)) as copy:
        assert all_about_work(copy) == all_about_work(worked)


def test_imported_items_keep_their_numbers_and_later_ones_follow(store):
    with Store("source.db", create=True) as source:
        record(source, WET)
        coilwatch.assign_work(source, 1, "ann")
        fleet = source.fleet()
    store.import_fleet(replace(fleet, work={"T1": [replace(fleet.work["T1"][0], number=7)]}))
    coilwatch.record_results_or_add_asset(store, None, "B9", WET)
    coilwatch.sweep(store)
    assert sorted((item.id, item.assignee) for item in coilwatch.list_work(store)) == [(7, "ann"), (8, None)]


def test_an_older_export_does_not_undo_later_work(worked):
    coilwatch.export_store(worked, "all.csv")
    item = coilwatch.list_work(worked, asset_id="SQ-T3")[0]
    coilwatch.reopen_work(worked, item.id, STAMP)
    coilwatch.import_reading(worked, coilwatch.read_files("all.csv"))
    assert coilwatch.read_work(worked, item.id).state == "open"


def test_a_technicians_upload_cannot_reject_a_fault_or_close_an_item(worked):
    coilwatch.export_store(worked, "all.csv")
    with Store("copy.db", create=True) as copy:
        outcome = coilwatch.import_reading(copy, coilwatch.read_files("all.csv"), may_overrule=False)
        coilwatch.sweep(copy)
        assert "An engineer can import them" in outcome.warnings[0]
        assert {item.state for item in coilwatch.list_work(copy, closed=True)} == {"open"}
        assert copy.accuracy() == []


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (",acknowledged,", ",asleep,", r"all.csv, row \d+, column state"),
        ('""condition"":""watch""', '""condition"":""fine""', r"all.csv, row \d+, column cause"),
    ],
)
def test_a_damaged_row_about_work_is_named(worked, tmp_path, old, new, words):
    coilwatch.export_store(worked, "all.csv")
    file = tmp_path / "all.csv"
    file.write_text(file.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=words):
        coilwatch.read_files(file)
