"""A saved laboratory fit changes the paper's life, and a measured resistivity the oil's."""

import math
from pathlib import Path

import pytest
from pytest import approx

import coilwatch
from tests.assessing import assessed, knowledge_with
from tests.cli import coilwatch as run
from tests.engine.life.files import assess_row, life_of, results_file, unit_in

HOT_UNIT = {"year": 2026, "typical_load_pu": 1.0, "paper": "kraft", "water_in_paper": 1.5}


def paper_years(**fields):
    return life_of(assess_row(**HOT_UNIT | fields), "paper_life").rul_years.p50


def save_ester(life_constant):
    rows = [f"{c},{65_000 * life_constant * math.exp(15_000 / (c + 273)):.1f},half_tensile" for c in (150, 160, 170)]
    Path("ester.csv").write_text("\n".join(["temperature_c,hours,basis", *rows]))
    run("fit", "life-factor", "ester.csv", "--save")


def test_a_ten_times_worse_ester_shortens_its_own_units_alone():
    before = {fluid: assess_row(**HOT_UNIT, fluid=fluid) for fluid in ("natural_ester", "mineral")}
    save_ester(7.82e-18)
    after = {fluid: assess_row(**HOT_UNIT, fluid=fluid) for fluid in before}
    # From a third of the rate in mineral oil to 9.8/7.82 of it.
    old, new = (life_of(each["natural_ester"], "paper_life").rul_years.p50 for each in (before, after))
    assert old / new == approx(3 * 9.8 / 7.82, rel=0.08)
    assert after["natural_ester"].survival.median_years < 0.5 * before["natural_ester"].survival.median_years
    assert after["mineral"].survival == before["mineral"].survival
    assert coilwatch.what_if(*unit_in(results_file(**HOT_UNIT)), fluid="natural_ester").life_ratio < 1


def test_a_fit_that_repeats_the_published_ester_changes_nothing():
    before = paper_years(fluid="natural_ester")
    save_ester(7.82e-17)
    assert paper_years(fluid="natural_ester") == approx(before, rel=0.001)


@pytest.mark.parametrize(("speed", "ratio"), [(1, 1), (3, 3)])
def test_ageing_curves_of_a_paper_are_set_against_kraft_in_mineral_oil(speed, ratio):
    def rate(factor, kj_mol, c):
        return speed * factor * math.exp(-1000 * kj_mol / (8.3143 * (c + 273.15)))

    rows = [f"{c},{rate(1.228e11, 122.51, c)},{rate(1.575e13, 120.64, c)}" for c in (110, 130, 150)]
    Path("paper.csv").write_text("\n".join(["temperature_c,k10,k2", *rows]))
    unit = {"year": 2026, "typical_load_pu": 0.95}
    before = paper_years(**unit)
    run("fit", "emsley", "paper.csv", "--save", "--when", "paper=kraft")
    assert before / paper_years(**unit) == approx(ratio, rel=0.06)


@pytest.mark.parametrize("method", ["ding-wang", "endurance"])
def test_the_other_fits_of_materials_reach_the_paper_too(method):
    before = paper_years()
    tables = {
        "endurance": "temperature_c,hours\n155,35\n135,160\n115,670\n",
        "ding-wang": "temperature_c,hours,dp\n130,0,1000\n"
        + "".join(
            f"{c},{hours},{1000 * (1 - 0.85 * (1 - math.exp(-per_h * hours))):.0f}\n"
            for c, per_h in ((120, 0.012), (140, 0.06))
            for hours in (10, 20, 40, 80, 160)
        ),
    }
    Path("table.csv").write_text(tables[method])
    run("fit", method, "table.csv", "--save")
    assert paper_years() < 0.85 * before


def oil_life(**fields):
    return life_of(assess_row(year=2011, typical_load_pu=1, **fields), "oil_life")


def test_a_measured_resistivity_updates_the_oils_life():
    unmeasured, good, fair, spent = oil_life(), *(oil_life(resistivity=gohm_m) for gohm_m in (600, 20, 5))
    assert (unmeasured.measured, good.measured) == (None, True)
    assert (good.rul_years.p50 or math.inf) > unmeasured.rul_years.p50 > fair.rul_years.p50 > spent.rul_years.p50 == 0


@pytest.mark.parametrize(
    ("header", "scale"), [("Resistivity (GΩ·m)", 1), ("resistivity", 1e9), ("Resistivity (ohm cm)", 1e11)]
)
def test_a_fit_of_resistivity_curves_brings_its_own_end_point(header, scale):
    lives_h = {155: 350, 135: 1600, 115: 6700}
    rows = [
        f"{c},{share * hours},{scale * 400 * 100**-share:g}" for c, hours in lives_h.items() for share in (0, 0.6, 1.2)
    ]
    Path("curves.csv").write_text("\n".join([f"temperature_c,hours,{header}", *rows]), encoding="utf-8")
    run("fit", "endurance", "curves.csv", "--set", f"end_point={4 * scale}", "--save")
    assert oil_life(resistivity=40).details["used_share"] == approx(0.5)


def test_a_fit_with_another_end_point_leaves_the_resistivity_out():
    run("fit", "endurance", "table.csv", "--example", "--save")
    estimate = oil_life(resistivity=5)
    assert estimate.rul_years == oil_life().rul_years
    assert any("resistivity was not used" in warning for warning in estimate.warnings)


@pytest.mark.parametrize(
    "local",
    [
        "exams: {oil_resistivity_90c: null}",
        "rul_signatures: {survival_by_age: null, emsley: null}",
        "faults: {fan_motor.stalled: null}\nrul_signatures: {paper_life: {fault_effects: {fan_motor.stalled: null}}}",
    ],
)
def test_a_local_file_may_still_remove_what_these_models_refer_to(local):
    assert assessed({"furfural": 0.5}, year=1990, knowledge=knowledge_with(local)).life[0].model == "paper_life"
