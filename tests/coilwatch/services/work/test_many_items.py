"""Finding, adding and changing work items, one or many at once."""

import csv
from datetime import date, timedelta
from pathlib import Path

import pytest

import coilwatch
from coilwatch import InputError, Stamp, Store
from coilwatch.services.work.checks import mark_of
from tests.stores import ARCING, STAMP, every_row, put

TODAY = date.today()
SOON = TODAY + timedelta(30)


def ago(days):
    return TODAY - timedelta(days)


@pytest.fixture
def wet(store):
    """Three units with wet oil, whose items are 1 to 3."""
    for name, site in (("T1", "Station 6"), ("T2", "Station 14"), ("T3", "Älvsjö")):
        store.import_files([{"asset": name, "site": site, "date": ago(20), "water": 48}])
        store.sweep()
    return store


def numbers(store, **options):
    return [item.id for item in store.list_work(**options)]


def test_many_items_get_one_assignee_day_and_reference(wet):
    coilwatch.edit_work(wet, [1, 3], {"assignee": "Oil crew", "due": SOON, "reference": " WO  7 "}, STAMP)
    items = wet.list_work(sort="id")
    assert [(item.assignee, item.due == SOON, item.reference) for item in items] == [
        ("Oil crew", True, "WO 7"),
        (None, False, None),
        ("Oil crew", True, "WO 7"),
    ]
    assert [(step.kind, step.who) for step in items[2].steps] == [
        (kind, "tester") for kind in ("assigned", "dated", "referenced")
    ]


@pytest.mark.parametrize(
    ("act", "words"),
    [
        (lambda s: coilwatch.edit_work(s, [1, 2, 3], {"assignee": "Ann"}), "item 3 was closed"),
        (lambda s: coilwatch.edit_work(s, [1, 99], {"assignee": "Ann"}), "no work item 99"),
        (lambda s: coilwatch.edit_work(s, [1], {"state": "closed"}), "not one of assignee"),
        (lambda s: coilwatch.edit_work(s, [1], {"reference": "a\x1b[2J"}), "printable"),
        (lambda s: coilwatch.edit_work(s, [], {"assignee": "Ann"}), "at least one"),
        (lambda s: coilwatch.edit_work(s, "12", {"assignee": "Ann"}), "not a whole number"),
        (lambda s: coilwatch.acknowledge_work_items(s, None, [1, 2, 3], SOON, STAMP), "item 3 was closed"),
        (lambda s: coilwatch.acknowledge_work_items(s, None, [1, 2], SOON, Stamp("a")), "say why"),
        (lambda s: coilwatch.close_work_items(s, None, [1, 2, 3], STAMP, done="oil_treated"), "item 3 was closed"),
        (lambda s: coilwatch.close_work_items(s, None, range(1, 1002), STAMP), "up to 1,000"),
        (lambda s: coilwatch.add_work(s, "T1", " "), "say in a few words"),
        (lambda s: coilwatch.add_work(s, "T9", "Paint it"), "no asset 'T9'"),
        (lambda s: coilwatch.add_work(s, "T1", "Paint it", condition="normal"), "not one of watch"),
        (lambda s: s.list_work(sort="colour"), "not one of priority"),
    ],
)
def test_one_refusal_leaves_every_item_as_it_was(wet, act, words):
    coilwatch.close_work(wet, None, 3, STAMP)
    before = every_row(wet)
    with pytest.raises(InputError, match=words):
        act(wet)
    assert every_row(wet) == before


def test_closing_many_records_the_work_on_each_and_only_once(wet):
    stamp = Stamp("ann", "Dried", "key 1")
    for saved in (True, False):
        closed = coilwatch.close_work_items(wet, None, [1, 2], stamp, done="oil_treated", day=ago(2))
        assert [(each.saved, each.item.status) for each in closed] == [(saved, "closed, awaits a retest")] * 2
    assert [len(wet.load(name)[1].events) for name in ("T1", "T2", "T3")] == [1, 1, 0]


def test_worse_data_on_one_unit_stops_the_closing_of_all(wet):
    put(wet, f"asset,date,water\nT2,{ago(1)},90\n")
    with pytest.raises(InputError, match="item 2 was not closed, because new data has come"):
        coilwatch.close_work_items(wet, None, [1, 2, 3], STAMP, done="oil_treated", urgent_too=True)
    assert sorted(numbers(wet)) == [1, 2, 3]
    assert wet.load("T1")[1].events == []


PUT_AWAY = {
    "acknowledged": lambda store, ids, **more: coilwatch.acknowledge_work_items(store, None, ids, SOON, STAMP, **more),
    "closed": lambda store, ids, **more: coilwatch.close_work_items(store, None, ids, STAMP, **more),
}


@pytest.mark.parametrize("state", PUT_AWAY)
def test_an_urgent_item_cannot_slip_through_among_many(wet, state):
    wet.record("T2", ARCING)
    with pytest.raises(InputError, match=r"urgent or have an instruction: 4 \(T2\)\. Leave them out"):
        PUT_AWAY[state](wet, [1, 2, 3, 4])
    assert {item.state for item in wet.list_work(closed=True)} == {"open"}
    PUT_AWAY[state](wet, [1, 2, 3, 4], urgent_too=True)
    assert {item.state for item in wet.list_work(closed=True)} == {state}
    assert wet.show("T2").instructions


@pytest.mark.parametrize("state", PUT_AWAY)
def test_what_has_changed_since_it_was_shown_is_not_put_away(wet, state):
    shown = mark_of(wet.list_work())
    wet.record("T2", {"water": 90})
    with pytest.raises(InputError, match="since you looked"):
        PUT_AWAY[state](wet, [1, 2, 3], seen=shown)
    PUT_AWAY[state](wet, [1, 2, 3], seen=mark_of(wet.list_work()))
    assert {item.state for item in wet.list_work(closed=True)} == {state}


@pytest.mark.parametrize(
    ("search", "found"),
    [
        ("ÄLVSJÖ", [3]),
        ("wo-1041", [2]),
        ("åsa oil", [1]),
        ("#3", [3]),
        ("#" + "9" * 30, []),
        ("%", []),
        ("a\0", []),
    ],
)
def test_items_are_found_by_asset_problem_assignee_or_reference(wet, search, found):
    coilwatch.assign_work(wet, 1, "Åsa")
    coilwatch.edit_work(wet, 2, {"reference": "WO-1041"})
    assert numbers(wet, search=search) == found


def test_items_are_sorted_and_paged_with_empty_values_last(wet):
    coilwatch.edit_work(wet, 3, {"assignee": "ann", "due": ago(1)})
    coilwatch.edit_work(wet, 1, {"assignee": "Bob", "due": TODAY + timedelta(900)})
    assert numbers(wet, sort="assignee") == [3, 1, 2]
    assert numbers(wet, sort="assignee", reverse=True) == [1, 3, 2]
    assert numbers(wet, sort="due") == [3, 2, 1]
    assert numbers(wet, sort="site", search="station") == [1, 2]
    assert numbers(wet, sort="id", limit=1, offset=1) == [2]


def test_an_added_item_outlives_assessments_and_changes_no_condition(wet):
    stamp = Stamp("ann", "Seen from the gate", "key 1")
    for _ in range(2):
        item = coilwatch.add_work(wet, "T1", "Mend the fence", stamp, condition="urgent", fields={"due": ago(1)})
    wet.record("T1", {"water": 70})
    assert wet.sweep()["T1"].condition != "urgent"
    assert wet.list_work()[0] == item
    assert (item.id, item.added_by, item.status) == (4, "ann", "open, overdue")
    assert item.steps[0].note == "Seen from the gate"
    assert coilwatch.close_work(wet, None, 4, STAMP).item.status == "closed, added by hand"
    wet.record("T1", {"water": 95})
    assert coilwatch.read_work(wet, 4).state == "closed"


@pytest.mark.parametrize("name", ["all.csv", "all.xlsx", "all.json"])
def test_references_and_added_items_come_back_from_an_export(wet, name):
    coilwatch.edit_work(wet, 1, {"reference": "000417"})
    for _ in range(2):
        coilwatch.add_work(wet, "T2", "=Paint it", fields={"reference": "=1+1"})
    coilwatch.export_store(wet, name)
    with Store("copy.db", create=True) as copy:
        copy.import_files(name)
        copy.sweep()
        assert copy.list_work(sort="id") == wet.list_work(sort="id")
        assert numbers(copy, search="000417") == [1]
    assert not wet.import_files(name).adds_anything


def test_a_reference_that_is_typed_into_an_export_is_imported_but_undoes_no_decision(wet):
    coilwatch.edit_work(wet, 2, {"reference": "old"})
    coilwatch.export_store(wet, "all.csv")
    coilwatch.edit_work(wet, 2, {"reference": None})
    with Path("all.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    next(row for row in rows if (row["record"], row["item"]) == ("work_item", "1"))["work_reference"] = "WO-9"
    with Path("all.csv").open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    wet.import_files("all.csv")
    assert [item.reference for item in wet.list_work(sort="id")] == ["WO-9", None, None]


def test_the_sampling_list_has_what_is_due_by_site_or_else_the_chosen_units(store):
    units = {"T10": ("Station 14", 400), "T2": ("Station 14", 350), "B": ("Station 6", 800), "New": ("Station 6", 5)}
    units |= {"Off": ("Station 6", 800), "Fan": ("Station 6", 5)}
    store.import_files(
        [{"asset": name, "site": site, "date": ago(days), "h2": 9} for name, (site, days) in units.items()]
    )
    store.record_event("Off", "switched_off")
    store.record("Fan", {"fan_running": "stopped"}, position="fan 2", taken=ago(170))
    store.sweep()
    due = coilwatch.sampling_list(store)
    # A sound unit is sampled once a year.
    assert [(each.asset, each.due) for each in due] == [("B", ago(435)), ("T2", ago(-15)), ("T10", ago(35))]
    assert due[0].tests[0] == "Dissolved gas"
    assert [each.asset for each in coilwatch.sampling_list(store, site="Station 14", due_by=TODAY)] == ["T10"]
    assert [each.asset for each in coilwatch.sampling_list(store, asset_ids=["Off", "New"])] == ["New", "Off"]
    with pytest.raises(InputError, match="did you mean 'Station 14'"):
        coilwatch.sampling_list(store, site="Staton 14")
