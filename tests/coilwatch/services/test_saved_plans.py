"""Saved plans in each kind of database, and the adopted one in the maintenance report."""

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
