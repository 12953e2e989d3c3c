"""Priced choices, and a plan that can be funded, from the command and the Python API."""

import math
from datetime import date
from pathlib import Path

import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import coilwatch as api
from tests.cli import coilwatch, coilwatch_json

AS_OF = "2026-03-01"
ARCING = {"h2": 900, "c2h2": 400}


def unit(name, **more):
    return {"asset": name, "date": "2026-01-10", "year": 1930, "kv": 69, "replacement_cost": 900_000, "h2": 5, **more}


def fleet_file(*rows):
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = [",".join(str(row.get(name, "")) for name in names) for row in rows]
    Path("fleet.csv").write_text("\n".join([",".join(names), *lines]), encoding="utf-8")
    return "fleet.csv"


def plan_of(rows, *options):
    plan = coilwatch_json("plan", fleet_file(*rows), "--as-of", AS_OF, *options)
    return plan, {entry["id"]: entry for entry in plan["assets"]}


def python_plan(rows, **terms):
    return api.plan_replacements(api.read_files(fleet_file(*rows)).fleet, as_of=AS_OF, **terms)


def best_of(entry):
    [best] = [choice for choice in entry["choices"] if choice["best"]]
    return best


def test_the_example_fleet_replaces_only_its_worn_unit_and_repairs_the_others():
    plan = api.plan_replacements(api.example_fleet())
    assert [entry.id for entry in plan.replacements] == ["NB-T3"]
    work = {entry.id: entry.repair_choice for entry in plan.repairs}
    assert {name: choice.title for name, choice in work.items()} == {
        "MF-T2": "Repair the cooling",
        "NB-T4": "Find and repair the fault inside the tank",
        "SQ-T1": "Replace the bushing",
        "MF-T1": "Dry or reclaim the oil",
        "MF-T1-LTC": "Overhaul the tap changer",
    }
    assert work["MF-T2"].cost < 10_000 and work["MF-T2"].years_gained > 10
    assert plan.totals.repair_cost == approx(sum(choice.cost for choice in work.values()))


def test_a_bad_bushing_is_priced_as_a_bushing_at_the_users_price():
    Path("own.yaml").write_text("planning: {repair_cost: {bushing: {amount: 12000}}}", encoding="utf-8")
    rows = [unit("B", year=2000, position=place, bushing_power_factor=1.2) for place in ("H1", "H2")]
    _, entries = plan_of(rows, "--knowledge", "own.yaml")
    best = best_of(entries["B"])
    assert (best["title"], best["cost"], best["placeholder"]) == ("Replace the bushing (H1 and H2)", 24_000, False)
    assert [choice["id"] for choice in entries["B"]["choices"]] == ["nothing", "repair", "refurbish", "replace"]
    survival = coilwatch_json("assess", "fleet.csv", "--as-of", AS_OF)["assets"][0]["survival"]
    assert best["years_gained"] == approx(survival["median_years"] - survival["if_left"]["median_years"], abs=0.2)
    assert entries["B"]["year"] is None


def test_a_repair_that_costs_more_than_the_unit_is_worth_names_the_unit():
    rows = [unit("B", year=1965, bushing_power_factor=1.2)]
    cheap, dear = (python_plan(rows, policy={"repair_cost": {"bushing": price}}).assets[0] for price in (9e3, 6e5))
    assert (cheap.best_choice.id, cheap.repair, cheap.year) == ("repair", "repair", None)
    assert (dear.best_choice.id, dear.repair, dear.year) == ("replace", None, 2026)


def test_each_choice_has_the_life_that_the_survival_formula_gives():
    [entry] = python_plan([unit("A", year=2016)]).assets
    medians = {choice.id: choice.median_years for choice in entry.choices}
    for choice, age, factor in (("nothing", 10, 1), ("refurbish", 10, 0.75), ("replace", 0, 1)):
        expected = api.estimate_life("survival", age_years=age, condition_factor=factor).rul_years.p50
        assert medians[choice] == approx(expected, abs=0.3)
    assert entry.best_choice.id == "nothing"


def test_a_cheap_refurbishment_is_named_as_best():
    [entry] = python_plan([unit("A", year=1945)], policy={"repair_cost": {"refurbishment": 1000}}).assets
    assert entry.best_choice.id == "refurbish" and "Consider refurbishing" in entry.reason


def test_the_best_choice_is_a_new_unit_exactly_where_the_plan_has_it_due_at_once():
    rows = [
        unit(f"T{year}-{ppm}-{factor}", year=year, furfural=ppm, bushing_power_factor=factor, criticality="high")
        for year in range(1940, 2000, 4)
        for ppm in (0.05, 1, 3)
        for factor in (0.3, 1.2)
    ]
    entries = python_plan(rows).with_standing("planned")
    due_now = {entry.id for entry in entries if entry.due_year == 2026}
    assert due_now == {entry.id for entry in entries if entry.best_choice.id == "replace"}
    assert 10 < len(due_now) < len(entries) - 10


def test_a_passing_fault_does_not_make_an_old_unit_due():
    gassing = [unit("G", year=1960, date=day, c2h4=ppm) for day, ppm in (("2025-01-10", 200), ("2026-01-10", 420))]
    [entry] = python_plan(gassing).assets
    assert entry.chance_1_year > 0.05 and (entry.due_year, entry.repair) == (None, "repair")


def test_carry_over_saves_up_for_a_unit_that_no_year_can_pay_for():
    _, entries = plan_of([unit("A")], "--budget", 400_000)
    assert entries["A"]["year"] is None and "Carry-over" in entries["A"]["reason"]
    plan, entries = plan_of([unit("A")], "--budget", 400_000, "--carry-over")
    assert entries["A"]["year"] == 2028
    assert [year["carried_over"] for year in plan["years"][:4]] == [400_000, 800_000, 300_000, 700_000]


def test_orders_go_out_a_lead_time_ahead_and_never_in_the_past():
    rows = [unit("NOW"), unit("LATER", year=1946)]
    plan, entries = plan_of(rows)
    assert (entries["NOW"]["order_by"], entries["NOW"]["delivery"]) == (AS_OF, "2028-03-01")
    year = entries["LATER"]["year"]
    assert (entries["LATER"]["order_by"], entries["LATER"]["delivery"]) == (f"{year - 2}-03-01", f"{year}-03-01")
    assert [each["year"] for each in plan["years"] if "LATER" in each["order"]] == [year - 2]
    assert any("cannot arrive before 1 Mar 2028" in note for note in plan["notes"])
    _, entries = plan_of(rows, "--after-delivery")
    assert (entries["NOW"]["due_year"], entries["NOW"]["year"], entries["LATER"]["year"]) == (2026, 2028, year)
    [entry] = python_plan([unit("A", year=1946)], policy={"lead_time_years": 1.5}).assets
    assert entry.order_by == date(year - 2, 9, 1)


def test_sound_spares_and_those_in_the_policy_count_as_stock():
    rows = [unit(f"T{number}", year=1960) for number in range(60)]
    rows += [unit("S1", in_service="no", spare="yes"), unit("S2", in_service="no", spare="yes", **ARCING)]
    rows += [unit("IDLE", in_service="no")]
    [row] = python_plan(rows, policy={"spares_in_stock": {"38 to 72.5 kV": 2}}).spares
    assert (row.in_stock, row.to_buy) == (3, row.spares_with_plan - 3)
    assert row.cost == 900_000 * row.to_buy > 0


def test_money_for_urgent_units_is_shown_and_on_request_comes_out_of_the_budget():
    rows = [unit("OLD"), unit("ARC", year=2000, **ARCING)]
    reserve = 0.5 * 900_000 + 0.5 * 0.08 * 900_000
    plan, entries = plan_of(rows, "--budget", 1_000_000)
    assert (plan["totals"]["urgent_reserve"], entries["OLD"]["year"]) == (reserve, 2026)
    plan, entries = plan_of(rows, "--budget", 1_000_000, "--fund-urgent")
    assert (plan["years"][0]["set_aside"], entries["OLD"]["year"]) == (reserve, 2027)
    plan, _ = plan_of(rows, "--budget", 100_000, "--years", 2, "--fund-urgent", "--carry-over")
    assert [year["set_aside"] for year in plan["years"]] == [100_000, 100_000]
    assert any("gives only 41 %" in note for note in plan["notes"])


def test_an_urgent_bushing_has_only_a_bushings_price_set_aside():
    _, entries = plan_of([unit("B", year=2000, bushing_power_factor=4)])
    assert (entries["B"]["standing"], entries["B"]["reserve"]) == ("urgent", 0.025 * 900_000)


def test_old_evidence_a_negative_saving_and_the_sensitivity_are_shown_everywhere():
    rows = [unit("STALE", date="1999-05-01", year=1970, **ARCING), unit("EDGE", year=1942), unit("SURE", year=1900)]
    rows[1]["failure_cost"] = rows[2]["failure_cost"] = 0
    plan, entries = plan_of(rows)
    assert (entries["STALE"]["last_tested"], entries["STALE"]["evidence_age_years"]) == ("1999-05-01", 26.8)
    assert [entries[name]["due_year_at_half_hazard"] is not None for name in ("EDGE", "SURE")] == [False, True]
    assert entries["EDGE"]["due_year_at_double_hazard"] == 2026 < entries["EDGE"]["due_year"]
    # At half the hazard, the Weibull's 5 % a year is passed at this age.
    assert 2026 - 1900 > 81.44 * ((-2 * math.log(0.95) - 0.003) * 81.44 / 3.466) ** (1 / 2.466) > 2036 - 1942
    assert plan["totals"]["present_saving"] < 0
    shown = coilwatch("plan", "fleet.csv", "--as-of", AS_OF, "--out", "out").stdout
    page = Path("out/plan.html").read_text(encoding="utf-8")
    notes = str(CalamineWorkbook.from_path("out/plan.xlsx").get_sheet_by_name("Notes").to_python())
    for text in ("The evidence is old for STALE", "more than they save", "Still due at half the hazard: 1 of 2"):
        assert text in shown and text in page and text in notes


def test_a_pin_is_paid_first_and_an_excluded_unit_is_left():
    rows = [unit("A"), unit("B"), unit("YOUNG=1", year=2020), unit("ARC", year=2000, **ARCING)]
    plan, entries = plan_of(rows, "--budget", 900_000, "--pin", "YOUNG=1=2026", "--pin", "ARC=2027", "--exclude", "B")
    assert [year["replace"] for year in plan["years"][:4]] == [["YOUNG=1"], ["ARC"], ["A"], []]
    assert (entries["B"]["due_year"], entries["B"]["year"], entries["B"]["steered"]) == (2026, None, "excluded")
    assert (plan["totals"]["cost"], plan["totals"]["urgent_reserve"]) == (2_700_000, 0)
    assert entries["YOUNG=1"]["present_saving"] < 0


@pytest.mark.parametrize(
    ("terms", "problem"),
    [
        ({"pinned": {"AA": 2026}}, "no asset 'AA'; did you mean 'A'"),
        ({"excluded": "Z"}, "no asset 'Z'"),
        ({"pinned": {"A": 2050}}, "runs from 2026 to 2035"),
        ({"pinned": {"A": "soon"}}, "pinned.A"),
        ({"pinned": {"A": 2026}, "excluded": ["A"]}, "both pinned and excluded"),
        ({"pinned": {"A": 2027}, "budget": 400_000, "carry_over": True}, "100,000 more than the budget gives by 2027"),
        ({"policy": {"discount_rate": 2}}, "policy.discount_rate"),
        ({"policy": {"discount": 0.1}}, "policy.discount"),
        ({"policy": {"repair_cost": {"bushings": 1}}}, "did you mean 'bushing'"),
        ({"policy": {"repair_cost": {"bushing": math.nan}}}, "policy.repair_cost.bushing"),
        ({"policy": {"spares_in_stock": {"69 kV": 1}}}, "no voltage class"),
        ({"policy": {"tolerable_chance": {"vital": 0.01}}}, "no criticality"),
    ],
)
def test_steering_that_cannot_be_followed_is_refused(terms, problem):
    with pytest.raises(api.InputError, match=problem):
        python_plan([unit("A")], **terms)


def test_a_saved_plan_stays_as_it_was_and_follows_a_rename_a_merge_and_a_restore():
    coilwatch("import", fleet_file(unit("A"), unit("B"), unit("C", date="2025-01-10")))
    made = coilwatch_json("plan", "--as-of", AS_OF, "--pin", "B=2030", "--save", "Base", "--adopt", "--by", "me")
    assert coilwatch_json("plan", "--saved", "Base") == made
    coilwatch("rename", "A", "A2", "--why", "new number")
    coilwatch("merge", "B", "C", "--why", "one unit")
    coilwatch("backup", "copy.db")
    coilwatch("restore", "copy.db", "--db", "restored.db")
    with api.Store("restored.db") as store:
        plan, [heading] = api.load_plan(store, "Base"), api.saved_plans(store)
        assert (plan.years[0].replace, plan.steering.pinned) == (["A2", "C"], {"C": 2030})
        assert (heading.adopted_by, heading.cost) == ("me", made["totals"]["cost"])
        for refused, problem in (
            (lambda: api.save_plan(store, plan, " Base "), "already"),
            (lambda: api.remove_plan(store, "Base"), "adopted"),
        ):
            with pytest.raises(api.InputError, match=problem):
                refused()
        api.save_plan(store, plan, "Other", adopt=True)
        api.remove_plan(store, "Base")
        assert [(each.name, each.is_adopted) for each in api.saved_plans(store)] == [("Other", True)]


@pytest.mark.parametrize(
    "options",
    [("--adopt",), ("fleet.csv", "--save", "X"), ("--saved", "X", "--budget", 1), ("--saved", "X"), ("--pin", "A")],
)
def test_options_that_do_not_go_together_are_refused(options):
    coilwatch("import", fleet_file(unit("A")))
    assert coilwatch("plan", *options, expect=2).stdout == ""
