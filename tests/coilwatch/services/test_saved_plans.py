"""Saved plans in each kind of database, and the adopted one in the maintenance report."""

from datetime import date, timedelta
from pathlib import Path

import coilwatch
from tests.stores import STAMP


def test_a_plan_comes_back_whole_and_only_one_is_adopted(store):
    store.import_fleet(coilwatch.example_fleet())
    plan = coilwatch.plan_replacements(store, budget=5e5, carry_over=True, policy={"repair_cost": {"oil": 1}})
    for name in ("One", "変圧器"):
        coilwatch.save_plan(store, plan, name, STAMP, adopt=True)
    assert coilwatch.load_plan(store, "One") == plan
    assert [(each.name, each.is_adopted) for each in coilwatch.saved_plans(store)] == [("変圧器", True), ("One", False)]
    coilwatch.adopt_plan(store, None)
    coilwatch.remove_plan(store, "変圧器")
    assert [(each.name, each.is_adopted) for each in coilwatch.saved_plans(store)] == [("One", False)]


def old_units(store):
    for name, site in (("A", "North"), ("B", "South"), ("C", "South")):
        store.add_asset(name, {"year": 2015.0 if name == "C" else 1925.0, "site": site, "replacement_cost": 5.0}, STAMP)
    coilwatch.sweep(store)


def test_the_maintenance_report_shows_the_adopted_plan_and_what_has_fallen_due_since(store):
    old_units(store)
    assert coilwatch.maintenance_report(store).plan.years[0].replace == ["A", "B"]
    later = coilwatch.plan_replacements(store).years[2].year
    coilwatch.save_plan(store, coilwatch.plan_replacements(store, pinned={"B": later}), "<Ours>", adopt=True)
    report = coilwatch.maintenance_report(store)
    assert [each.replace for each in report.plan.years] == [["A"], [], ["B"], [], []]
    assert (report.plan.adopted, report.notes) == ("<Ours>", [])
    south = coilwatch.maintenance_report(store, site="South").plan
    assert [(each.replace, each.cost) for each in south.years[:3]] == [([], 0), ([], 0), (["B"], 5)]

    store.edit_asset("C", {"year": 1915.0}, STAMP)
    coilwatch.sweep(store)
    assert coilwatch.maintenance_report(store).notes == ["Due for replacement, but not in the adopted plan: C."]
    coilwatch.write_store_reports(store, "out")
    assert "The adopted plan, &lt;Ours&gt;." in Path("out/maintenance.html").read_text(encoding="utf-8")


def test_the_report_leaves_out_an_adopted_plans_past_years(store):
    old_units(store)
    then = date.today() - timedelta(400)
    plan = coilwatch.plan_replacements(store, as_of=then, years=3)
    coilwatch.save_plan(store, plan, "Three", adopt=True)
    assert coilwatch.maintenance_report(store).plan.years == plan.years[1:]
    coilwatch.save_plan(store, coilwatch.plan_replacements(store, as_of=then, years=1), "One", adopt=True)
    report = coilwatch.maintenance_report(store)
    assert report.plan.adopted is None and "has run out" in report.notes[0]
