"""The survival of the whole transformer, from the user's files."""

import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import coilwatch
from tests.assessing import ARCING_GAS, QUIET_GAS
from tests.cli import coilwatch as run
from tests.cli import coilwatch_json
from tests.engine.life.files import AS_OF, assess_row, life_of, results_file
from tests.shared import SHARED_DATA, needs_shared_data


@pytest.mark.parametrize(("age", "chance", "median"), [(10, 0.0363, 57.5), (40, 0.1213, 32.9), (70, 0.315, 16.6)])
def test_a_unit_known_only_by_its_age_gets_the_worked_values(age, chance, median):
    survival = assess_row(year=2026 - age, **QUIET_GAS).survival
    assert (survival.chance_10_years, survival.median_years) == approx((chance, median), rel=0.007)
    assert (len(survival.curve), survival.curve[0], survival.curve[10]) == approx((51, 1, 1 - chance), rel=0.002)
    assert (sum(survival.causes.values()), survival.causes["paper"]) == approx((1, 0), abs=0.001)


def test_the_command_shows_one_headline_everywhere():
    arguments = ("assess", results_file(year=1986, **QUIET_GAS), "--as-of", AS_OF, "--out", "out")
    [asset] = coilwatch_json(*arguments)["assets"]
    assert asset["survival"].keys() >= {"chance_1_year", "chance_10_years", "median_years", "causes", "curve"}
    assert "33 y (12 % in 10 y)" in run(*arguments).stdout
    assert re.search(r"33 y<br>.*12 % in 10 y", Path("out/index.html").read_text(encoding="utf-8"))
    page = next(Path("out").rglob("T1*.html")).read_text(encoding="utf-8")
    assert page.index("the median is 33 years") < page.index("The paper is untested;")
    assert "Failures a year" not in page


def test_there_is_none_without_a_year_and_no_number_while_urgent():
    assert assess_row(furfural=0.3).survival is None
    survival = assess_row(year=2015, **ARCING_GAS).survival
    assert (survival.chance_1_year, survival.chance_10_years, survival.median_years) == (None, None, None)
    assert (survival.curve, survival.causes) == ([], {})


def test_worn_paper_and_a_poor_health_score_each_take_their_share():
    clean, worn = (assess_row(year=1986, furfural=ppm) for ppm in (0.02, 5))
    assert clean.survival.causes["paper"] < 0.01 < 0.5 < worn.survival.causes["paper"]
    assert worn.survival.median_years < life_of(worn, "paper_life").rul_years.p50

    # CNAIM by hand: 5 ppm holds the score at 2.33·5^0.68, and 40 of 50 years give 3.4, under the floor of 4.
    def rate(score):
        return np.polyval([1 / 6, 1 / 2, 1, 1], 1.087 * score)

    assert worn.survival.condition_factor == approx(rate(2.33 * 5**0.68) / rate(4), abs=0.001)
    assert worn.survival.causes["condition"] > 0


def test_a_model_that_disagrees_is_explained():
    assessment = assess_row(year=1976, furfural=0.02, water_in_paper=2.9, typical_load_pu=0.8)
    assert life_of(assessment, "ekenstam").rul_years.p50 == 0
    assert assessment.survival.median_years > 15
    [sentence] = [each for each in assessment.survival.disagreements if "water and oxygen gives 0 years" in each]
    assert "ignores the furans" in sentence


def test_a_users_own_lifetimes_replace_the_shipped_curve_and_the_random_rate():
    ages = 40 * np.random.default_rng(0).weibull(2, 3000)
    Path("ages.csv").write_text("age,failed\n" + "".join(f"{age:.3f},1\n" for age in ages))
    run("fit", "weibull", "ages.csv", "--save")
    survival = assess_row(year=2006, **QUIET_GAS).survival
    assert survival.chance_10_years == approx(1 - np.exp((20 / 40) ** 2 - (30 / 40) ** 2), rel=0.05)
    assert survival.causes["random"] == 0


def test_water_counts_once_and_without_a_step():
    lives = [
        life_of(assess_row(year=1986, furfural=1.2, water_in_paper=pct), "paper_life").rul_years.p50
        for pct in (2.7, 2.9, 3.1, 3.3)
    ]
    steps = np.diff(np.log(lives))
    assert ((steps > -0.05) & (steps < 0)).all()


def test_one_estimate_from_the_oil_does_not_overrule_a_young_units_clean_furans():
    young = {"year": 2020, "furfural": 0.005, "o2": 20_000}
    estimated, measured = assess_row(**young, water=45, oil_temperature=42), assess_row(**young, water_in_paper=6)
    assert next(each.value for each in estimated.findings if each.exam == "water_in_paper") > 6
    assert life_of(estimated, "paper_life").rul_years.p50 is None
    assert life_of(estimated, "paper_life").chances[10] < 0.02
    assert life_of(measured, "paper_life").chances[10] > 2 * life_of(estimated, "paper_life").chances[10]


@needs_shared_data
def test_a_real_fleets_risk_follows_age_and_condition():
    fleet = coilwatch.read_files(sorted((SHARED_DATA / "utility-fleet").glob("*.csv"))).fleet
    assets = coilwatch.assess_fleet(fleet, as_of="2016-12-31").assets
    rated = [each for each in assets if each.survival and each.survival.curve]
    assert all(each.survival.median_years < 30 for each in rated if each.nameplate["year"] <= 1966)
    riskiest = sorted(rated, key=lambda each: each.survival.chance_10_years)[-20:]
    assert all(each.nameplate["year"] < 1986 for each in riskiest)
