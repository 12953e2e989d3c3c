import math
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook
from scipy.stats import binom

import coilwatch as api
from coilwatch.services.planning import stored_units as stored_plan_units
from tests.cli import coilwatch, coilwatch_json
from tests.shared import SHARED_DATA, needs_shared_data

AS_OF = "2026-03-01"
HOSTILE = '=HYPERLINK("x")<img src=x>'
FLEET = """asset,date,year,kv,mva,in_service,c2h2,h2,replacement_cost,failure_cost,currency,site
OLD,2026-01-10,1935,69,30,yes,0,5,"900,000",4000000,EUR,"=HYPERLINK(""x"")<img src=x>"
OLDER,2026-01-10,1930,69,30,yes,0,5,800000,4000000,eur,<r><t>x</t></r>
YOUNG,2026-01-10,2020,138,60,yes,0,5,1000000,500000,,
ARCING,2026-01-10,2000,69,30,yes,400,900,700000,0,,
IDLE,2026-01-10,1930,69,30,no,0,5,700000,0,,
UNDATED,2026-01-10,,138,60,yes,0,5,700000,0,,
"""


@pytest.fixture
def fleet_file():
    Path("fleet.csv").write_text(FLEET, encoding="utf-8")
    return "fleet.csv"


def plan_of(rows, local="", **terms):
    Path("local.yaml").write_text(local or "{}", encoding="utf-8")
    knowledge = api.load_knowledge("local.yaml")
    return api.plan_replacements(api.read_table(rows, knowledge).fleet, knowledge, AS_OF, **terms)


def unit(name, **more):
    return {"asset": name, "date": "2026-01-10", "h2": 5, "year": 1930, **more}


def test_every_asset_is_in_the_plan_and_the_budget_is_for_each_year(fleet_file):
    plan = coilwatch_json("plan", fleet_file, "--as-of", AS_OF, "--years", 3, "--budget", 1_000_000, own_process=True)
    assert [(year["year"], year["replace"], year["cost"]) for year in plan["years"]] == [
        (2026, ["OLDER"], 800_000),
        (2027, ["OLD"], 900_000),
        (2028, [], 0),
    ]
    assets = {entry["id"]: entry for entry in plan["assets"]}
    assert {name: entry["standing"] for name, entry in assets.items() if not entry["year"]} == {
        "YOUNG": "planned",
        "ARCING": "urgent",
        "IDLE": "out_of_service",
        "UNDATED": "no_year_built",
    }
    assert "delays it by 1 year" in assets["OLD"]["reason"]
    assert (plan["currency"], plan["placeholder_prices"], plan["placeholder_risk"]) == ("EUR", False, False)
    assert plan["totals"]["risk_with_plan"] < plan["totals"]["risk_without_plan"] / 2
    assert not Path("coilwatch-reports").exists()


def test_removals_and_spares_follow_the_survival_formula():
    rows = [{"asset": f"T{n}", "year": 1986, "kv": 69, "typical_load_pu": ""} for n in range(60)]
    rows += [{"asset": f"U{n}", "year": "", "kv": 69, "typical_load_pu": ""} for n in range(40)]
    plan = plan_of(rows)

    def chance(years):
        return -math.expm1(-0.003 * years - ((40 + years) / 81.44) ** 3.466 + (40 / 81.44) ** 3.466)

    assert plan.years[0].expected_removals == pytest.approx(60 * chance(1), rel=0.01)
    assert plan.totals.expected_removals == pytest.approx(60 * 0.1213, rel=0.01)
    assert list(plan.totals.removals_range) == binom.ppf([0.05, 0.95], 60, 0.1213).tolist()
    assert plan.totals.removals_without_year_built == pytest.approx(40 * 0.1213, rel=0.01)
    (spares,) = plan.spares
    assert (spares.voltage_class, spares.spares) == ("38 to 72.5 kV", binom.ppf(0.95, 100, chance(2)))


def test_the_screen_the_report_and_the_workbook(fleet_file):
    shown = coilwatch("plan", fleet_file, "--as-of", AS_OF, "--budget", 850_000, "--out", "out").stdout
    page = Path("out/index.html").read_text(encoding="utf-8")
    for text in ("in each year", "ARCING", "Due, but not funded", "placeholders"):
        assert text in shown and text in page
    assert "IDLE" in page and "UNDATED" in page and "<img" not in page
    book = CalamineWorkbook.from_path("out/plan.xlsx")
    rows = {row[0]: row for row in book.get_sheet_by_name("All assets").to_python()[1:]}
    assert len(rows) == 6 and HOSTILE in rows["OLD"] and 900_000 in rows["OLD"]
    assert rows["OLDER"][4] == "<r><t>x</t></r>"
    with zipfile.ZipFile("out/plan.xlsx") as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_a_plan_leaves_a_fleet_page_alone(fleet_file):
    fleet = api.assess_fleet(api.read_files(fleet_file).fleet, as_of=AS_OF)
    before = api.write_reports(fleet, "out").read_bytes()
    assert "OLDER" in api.write_plan(api.plan_replacements(fleet), "out").read_text(encoding="utf-8")
    assert Path("out/index.html").read_bytes() == before
    with pytest.raises(api.InputError, match="must start on that day"):
        api.plan_replacements(fleet, as_of="2030-01-01")


def test_costs_come_from_the_nameplate_then_local_knowledge_then_placeholders():
    rows = [unit("A", mva=10, replacement_cost=5), unit("B", mva=10, replacement_cost="")]
    shipped = plan_of(rows)
    assert {each.id: each.replacement_cost_source for each in shipped.assets} == {"A": "nameplate", "B": "placeholder"}
    assert shipped.placeholder_prices and any("not converted" in note for note in shipped.notes)
    assert '<span class="tag">placeholder' in api.write_plan(shipped, "out").read_text(encoding="utf-8")
    local = """planning:
      {currency: THB, replacement_cost: [{amount: 100, per_mva: 7, assumed_mva: 1}], discount_rate: 0.06,
       failure_cost: [{amount: 1, times_replacement: 2}], tolerable_chance: [{per_year: 0.04}],
       lead_time_years: 1, spares_confidence: 0.9}"""
    own = plan_of(rows, local)
    assert {each.id: (each.replacement_cost, each.failure_cost) for each in own.assets} == {
        "A": (5, 11),
        "B": (170, 341),
    }
    assert "placeholder" not in api.write_plan(own, "out").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("rows", "local", "terms", "problem"),
    [
        ([unit("A", currency="USD"), unit("B", currency="EUR")], "", {}, "'EUR' in the nameplate of B"),
        ([unit("A", currency="USD")], "planning: {currency: EUR}", {}, "one currency"),
        ([unit("A")], "", {"years": 51}, "at most 50"),
        ([unit("A")], "", {"years": 0}, "years"),
        ([unit("A")], "", {"budget": -1}, "budget"),
        ([unit("A")], "", {"budget": math.nan}, "budget"),
        ([unit("A")], "planning: {failure_cost: [{when: {kv: {above: 1}}}]}", {}, "every unit is covered"),
        ([unit("A")], "planning: {failure_cost: [{when: {kvv: {above: 1}}}, {}]}", {}, "kvv"),
    ],
)
def test_what_cannot_be_right_is_refused(rows, local, terms, problem):
    with pytest.raises((api.InputError, api.KnowledgeError), match=problem):
        plan_of(rows, local, **terms)


def test_no_money_buys_nothing_and_no_survival_is_not_no_risk():
    assert [entry.id for entry in plan_of([unit("A")], budget=0).unfunded] == ["A"]
    undated = plan_of([unit("A", year="")], budget=10)
    assert undated.spares[0].spares is None
    assert "does not mean no risk" in api.write_plan(undated, "out").read_text(encoding="utf-8")
    assert api.plan_replacements(api.Fleet(), as_of="2028-02-29").years[1].start.isoformat() == "2029-03-01"


def test_the_store_gives_the_same_plan_and_reassesses_only_what_changed(fleet_file, monkeypatch):
    fleet, assessed = api.read_files(fleet_file).fleet, []
    assess = stored_plan_units.assess_packed_many
    monkeypatch.setattr(
        stored_plan_units,
        "assess_packed_many",
        lambda batch, *rest: assessed.extend(stored.row.id for stored in batch) or assess(batch, *rest),
    )
    with api.Store("coilwatch.db", create=True) as store:
        store.import_fleet(fleet)
        api.sweep(store, as_of=AS_OF)
        assert api.plan_replacements(store, as_of=AS_OF).assets == api.plan_replacements(fleet, as_of=AS_OF).assets
        assert assessed == []
        store.edit_asset("UNDATED", {"year": 1920.0}, api.Stamp("me", "found"))
        assert "UNDATED" in api.plan_replacements(store, as_of=AS_OF).years[0].replace
        assert assessed == ["UNDATED"]
        api.plan_replacements(store, as_of="2027-03-01")
        assert len(assessed) == 7
    assert "UNDATED" in coilwatch_json("plan", "--as-of", AS_OF)["years"][0]["replace"]


def test_what_a_solver_prints_does_not_reach_the_output():
    script = "import os, coilwatch.cli.terminal as t; t.silence_native_output(); os.write(1, b'stray'); print('{}')"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "{}\n"


@needs_shared_data
def test_a_real_fleet_is_all_accounted_for():
    fleet = api.read_files(sorted((SHARED_DATA / "utility-fleet").glob("*.csv"))).fleet
    assessed = api.assess_fleet(fleet, as_of="2016-12-31")
    plan = api.plan_replacements(assessed, budget=2_000_000)
    assert api.plan_replacements(fleet, as_of="2016-12-31", budget=2_000_000).assets == plan.assets
    assert sorted(entry.id for entry in plan.assets) == sorted(fleet.assets)
    chances = [each.survival.chance_10_years or 0 for each in assessed if each.survival and each.in_service]
    assert plan.totals.expected_removals == pytest.approx(sum(chances), abs=0.01)
    assert plan.years[0].year == 2017 and plan.replacements
    # The unit that is likeliest to leave has an order to stop, which no plan may put off.
    assert "20070059" not in [entry.id for entry in plan.with_standing("planned")]
    assert min(entry.year for entry in plan.with_standing("planned") if entry.year) == 2017
