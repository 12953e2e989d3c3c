"""Orders that the store has shown, their release, and the notices of both."""

import csv
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import pytest

import coilwatch
from coilwatch.services.work import releasing
from coilwatch.store.database.connection import Database
from tests.cli import coilwatch as run
from tests.cli import coilwatch_json
from tests.receivers import hook  # noqa: F401
from tests.stores import ARCING, GASES, STAMP, every_row, put

CLEAN = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0}
OLD_ARC = GASES + "T1,2012-01-10,10,5,4,3,0\nT1,2012-03-01,900,210,30,340,480\n"
CLEAN_YEARS = GASES + "".join(f"T1,{year}-03-01,10,5,4,3,0\n" for year in range(2013, 2025))


def ago(days):
    return date.today() - timedelta(days)


def arc(store, asset_id="T1"):
    store.record(asset_id, CLEAN, STAMP, taken=ago(90), create={})
    return store.record(asset_id, ARCING, STAMP, taken=ago(40))


def pass_checks(store, asset_id="T1"):
    store.record_event(asset_id, "repaired", day=ago(20), component="tap_changer")
    store.record_event(asset_id, "oil_treated", day=ago(20))
    tests = {"turns_ratio": "normal", "winding_resistance": "normal"}
    return store.record(asset_id, {**tests, **CLEAN}, taken=ago(10))


def in_force(store, asset_id="T1"):
    return [(each.id, each.position) for each in store.show(asset_id).instructions]


@pytest.mark.parametrize(
    ("look", "is_kept"),
    [
        (lambda store: store.show("T1"), True),
        (lambda store: store.sweep(), True),
        (lambda store: store.refresh("T1"), True),
        (lambda store: coilwatch.write_store_reports(store, "pages"), True),
        (lambda store: store.show("T1", as_of="2012-04-01"), False),
        (lambda store: coilwatch.fleet_as_of(store, "2012-04-01"), False),
        (lambda store: store.release("T1", STAMP, dry_run=True), False),
        (lambda store: None, False),
    ],
)
def test_an_old_arc_lapses_only_if_it_was_never_shown(store, look, is_kept):
    put(store, OLD_ARC)
    look(store)
    put(store, CLEAN_YEARS, "later.csv")
    assert bool(in_force(store)) == is_kept


def test_showing_is_no_change_and_keeps_an_order_once(store):
    put(store, OLD_ARC)
    before = every_row(store)
    store.show("T1")
    once = every_row(store)
    store.show("T1")
    assert every_row(store) == once
    assert [name for name in once if once[name] != before[name]] == ["shown_order", "summary"]  # It awaits a sweep.
    store.sweep()
    assert every_row(store)["shown_order"] == once["shown_order"]
    store.withdraw(1, STAMP)
    assert store.asset("T1") is None


def test_a_read_only_store_still_answers(tmp_path):
    with coilwatch.Store("fleet.db", create=True) as store:
        put(store, OLD_ARC)
        store.close()
        store.database = Database("fleet.db", create=False, read_only=True)
        assert in_force(store)
        assert store.logbook("T1").orders == []


@pytest.mark.parametrize("by_file", [False, True])
def test_a_change_of_nameplate_makes_an_unswept_order_ready_and_does_not_end_it(store, by_file):
    put(store, "asset,date,c2h2\nT1,2025-01-10,0\nT1,2025-03-01,120\nT1,2025-03-05,230\n")
    if by_file:
        put(store, "asset,tap_changer_oil\nT1,communicating\n", "register.csv")
    else:
        coilwatch.edit_asset(store, None, "T1", {"tap_changer_oil": "communicating"})
    assert [each.state for each in store.show("T1").instructions] == ["ready"]


def test_the_command_lists_the_checks_and_waits_for_them(store, db):
    arc(store)
    refused = run("release", "T1", "--why", "Repaired", "--db", db, expect=2)
    assert "Missing: A good turns ratio test" in refused.stderr
    assert any(line.startswith("Ready for release") for line in pass_checks(store).changes)
    done = run("release", "T1", "--why", "Repaired", "--by", "Asha", "--db", db)
    assert "Met: A good turns ratio test" in done.stdout
    past = coilwatch_json("show", "T1", "--db", db)["past_instructions"][0]
    assert (past["state"], past["released_by"], past["missing"]) == ("released", "Asha", [])
    assert "has no instruction in force" in run("release", "T1", "--why", "Again", "--db", db, expect=2).stderr
    assert "released by Asha: Repaired" in run("history", "T1", "--db", db).stdout
    number = store.logbook("T1").releases[0].change.number
    assert "Now in force for T1" in run("withdraw", number, "--why", "Too soon", "--db", db).stdout


def test_many_units_are_released_all_or_not_at_all(store):
    arc(store, "North")
    arc(store, "South")
    pass_checks(store, "North")
    before = every_row(store)
    with pytest.raises(coilwatch.InputError, match="South: Take out of service"):
        store.release(["North", "South"], STAMP)
    assert every_row(store) == before
    released = store.release(["North", "South", "North"], STAMP, despite_checks=True)
    assert in_force(store, "North") == in_force(store, "South") == []
    assert store.withdraw(released.number, STAMP) == 2


def test_one_part_is_released_in_any_spelling(store):
    for position in ("H1", "H3"):
        store.record("T1", {"bushing_power_factor": 3.5}, position=position, create={})
    released = store.release("T1", STAMP, position="1U", despite_checks=True)
    assert in_force(store) == [("do_not_energise", "H3")]
    assert not [line for line in released.assets[0].changes if line.startswith(("New", "No longer"))]


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        ({"day": ago(-1)}, "in the future"),
        ({"day": ago(60)}, "no instruction in force on"),
        ({"instruction": "no_overload"}, "It has: take_out_of_service"),
        ({"despite_checks": "no"}, "expected True or False"),
        ({"stamp": coilwatch.Stamp(why=" ")}, "say why"),
    ],
)
def test_a_wrong_release_is_refused(store, options, problem):
    arc(store)
    with pytest.raises(coilwatch.InputError, match=problem):
        store.release("T1", **{"stamp": STAMP, "despite_checks": True, **options})


def test_nothing_is_released_that_came_after_the_engineer_looked(store, monkeypatch):
    arc(store)
    seen = {"T1": store.release("T1", STAMP, dry_run=True).assets[0].seen}
    store.record("T1", {"c2h2": 900})
    with pytest.raises(coilwatch.InputError, match="has changed since"):
        store.release("T1", STAMP, despite_checks=True, seen=seen)
    save = releasing.save_together
    monkeypatch.setattr(releasing, "save_together", lambda parts: store.record("T1", {"c2h2": 2000}) and save(parts))
    with pytest.raises(coilwatch.InputError, match="has changed since"):
        store.release("T1", STAMP, despite_checks=True)
    assert store.logbook("T1").releases == []


def test_closing_offers_the_release_and_good_tests_do_not_reopen_the_item(store, db):
    arc(store)
    done = ["--done", "repaired", "--component", "tap_changer", "--date", ago(20)]
    assert "coilwatch release T1" in run("work", "close", 1, "--why", "Mended", *done, "--db", db).stdout
    pass_checks(store)
    store.record("T1", CLEAN, taken=ago(5))
    assert in_force(store)
    assert store.list_work() == []
    store.release("T1", STAMP)
    assert store.list_work() == []
    store.record("T1", ARCING)
    (item,) = store.list_work()
    assert "Acetylene" in item.evidence


@pytest.mark.parametrize("ending", ["csv", "json", "xlsx"])
def test_an_export_carries_orders_and_releases_whole_and_once(store, ending):
    arc(store)
    store.release("T1", coilwatch.Stamp("=Asha", "Line one\nline two"), despite_checks=True)
    coilwatch.export_store(store, f"fleet.{ending}")
    reading = coilwatch.read_files(f"fleet.{ending}")
    with coilwatch.Store("copy.db", create=True) as copy:
        assert "releases were left out" in coilwatch.import_reading(copy, reading, may_overrule=False).warnings[-1]
        assert in_force(copy)
    with coilwatch.Store("whole.db", create=True) as copy:
        coilwatch.import_reading(copy, reading)
        assert not coilwatch.import_reading(copy, reading).adds_anything
        ours, theirs = store.load("T1")[1], copy.load("T1")[1]
        assert (theirs.orders, theirs.releases) == (ours.orders, ours.releases)
    store.withdraw(store.logbook("T1").releases[0].change.number, STAMP)
    coilwatch.import_reading(store, reading)
    assert in_force(store)


@pytest.mark.parametrize(
    ("column", "text", "problem"),
    [
        ("released_orders", "[{", "column released_orders: is not as Coilwatch wrote it"),
        ("released_orders", "[1]", "column released_orders: is not as Coilwatch wrote it"),
        ("released_orders", "[]", "must say who made it, why, and of which orders"),
        ("why", "", "column why: is empty"),
    ],
)
def test_a_bad_row_of_a_release_is_named(store, column, text, problem):
    arc(store)
    store.release("T1", STAMP, despite_checks=True)
    coilwatch.export_store(store, "fleet.csv")
    with Path("fleet.csv").open(encoding="utf-8-sig") as file:
        rows = [row | {column: text} if row["record"] == "release" else row for row in csv.DictReader(file)]
    with Path("fleet.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    with pytest.raises(coilwatch.InputError, match=rf"fleet.csv, row \d+.*{problem}"):
        coilwatch.read_files("fleet.csv")


def test_an_order_on_whole_numbers_is_not_imported_twice(store):
    samples = [coilwatch.Sample({"c2h2": ppm}, day) for ppm, day in ((0, "2025-01-10"), (480, "2025-03-01"))]
    store.import_fleet(coilwatch.Fleet({"T1": coilwatch.Asset("T1")}, {"T1": coilwatch.History(samples)}))
    assert in_force(store)
    assert not store.import_fleet(store.fleet()).adds_anything


def test_a_callers_orders_are_checked(store):
    arc(store)
    asset, history = store.load("T1")
    for wrong in ("stop", replace(history.orders[0], since="last week")):
        with pytest.raises(coilwatch.InputError, match="T1: order"):
            coilwatch.assess(asset, replace(history, orders=[wrong]))


def test_giving_releasing_withdrawing_and_energising_are_notified_and_progress_is_not(store, hook):  # noqa: F811
    def news():
        hook.messages.clear()
        coilwatch.send_notices(store, hook.webhook)
        return " ".join(message["text"] for message in hook.messages)

    news()
    arc(store)
    assert "Why: Acetylene rose" in news()
    store.record_event("T1", "repaired", day=ago(30), component="tap_changer")
    assert news() == ""
    released = store.release("T1", coilwatch.Stamp("Asha", "Needed for the peak"), despite_checks=True)
    said = news()
    assert "Asha released “Take out of service”" in said
    assert "despite missing checks (A good turns ratio test" in said
    assert "Needed for the peak" in said
    store.sweep()
    assert news() == ""
    store.withdraw(released.number, coilwatch.Stamp("Ben", "Not safe"))
    assert "Ben withdrew the release of “Take out of service”: Not safe" in news()
    assert not [line for line in store.record_event("T1", "switched_off").changes if line.startswith("No longer")]
    news()
    assert "against an instruction" in " ".join(store.record_event("T1", "energised").changes)
    assert "against an instruction" in news()


def test_an_unsent_notice_of_a_release_outlives_the_withdrawal_of_another_entry(store, hook):  # noqa: F811
    arc(store)
    water = store.record("T1", {"water": 8})
    store.sweep(webhook=hook.webhook)
    store.release("T1", STAMP, despite_checks=True)
    store.withdraw(water.number, STAMP)
    coilwatch.send_notices(store, hook.webhook)
    assert hook.messages[-1]["releases"][0]["by"] == "tester"
