import math

import numpy as np
import pytest
from pytest import approx

from rul_models.interface import ModelError
from rul_models.paper.life_inputs import PaperLifeInputs
from rul_models.paper.life_prior import rate_prior
from rul_models.paper.what_if import compare_paper_life
from rul_models.registry import estimate_life


def paper(**inputs):
    return estimate_life("paper_life", **{"horizon_years": 5000, **inputs})


def yearly(*ppm, **inputs):
    return paper(**{"age_years": 30, "furfural_ppm": ppm, "furfural_years_ago": np.arange(len(ppm))[::-1], **inputs})


def width(estimate):
    return estimate.details["dp_p95"] - estimate.details["dp_p05"]


def test_the_grid_agrees_with_plain_importance_sampling():
    inputs = {"age_years": 35, "furfural_ppm": 1.2, "dp": 420, "paper": "kraft", "hot_spot_c": 66, "moisture_pct": 0.5}
    prior, random, count = rate_prior(PaperLifeInputs(**inputs)), np.random.default_rng(0), 400_000
    to_scale = math.sqrt(3) / math.pi
    ln_rate = random.logistic(prior.ln_rate, prior.ln_sd * to_scale, count)
    dp = 1 / (1 / 1000 + np.exp(ln_rate) * 35)
    shown_dp = (1.51 - math.log10(1.2)) / 0.0035
    sd_dp = math.hypot(52, 40 + 45 * shown_dp / 500)
    z = (shown_dp - dp) / sd_dp
    weights = np.where(z > 0, (1 + z**2 / 5) ** -2.5, np.exp(-(z**2) / 2))
    weights += np.exp(-((((2.6 - math.log10(1.2)) / 0.0049 - dp) / sd_dp) ** 2) / 2) / 5
    weights *= np.exp(-(np.log(420 / dp) ** 2) / (2 * (0.07**2 + 0.1**2)))
    future = (
        ln_rate + 0.6 * np.maximum(prior.ln_rate - prior.ln_sd - ln_rate, 0) + random.logistic(0, 0.4 * to_scale, count)
    )
    years = np.maximum(1 / 200 - 1 / dp, 0) / np.exp(future)

    estimate = paper(**inputs)
    rul, details = estimate.rul_years, estimate.details
    levels = {"q": [0.05, 0.5, 0.95], "weights": weights, "method": "inverted_cdf"}
    assert [rul.p05, rul.p50, rul.p95] == approx(np.quantile(years, **levels), rel=0.025)
    assert [details["dp_p05"], details["dp"], details["dp_p95"]] == approx(np.quantile(dp, **levels), rel=0.01)
    assert details["chance_within_10_years"] == approx(np.average(years < 10, weights=weights), abs=0.002)


def test_nothing_known_is_refused():
    with pytest.raises(ModelError, match="nothing says how far"):
        paper(moisture_pct=2)


def test_each_kind_of_evidence_narrows_the_answer():
    age_only, one, many = paper(age_years=30), yearly(0.5), yearly(*[0.5] * 12)
    assert width(age_only) > width(one) > width(many) > width(yearly(*[0.5] * 12, dp=500))
    assert (age_only.details["evidence"], one.details["evidence"]) == ("assumed", "measured")
    assert "2FAL" in age_only.details["best_measurement"]
    assert "DP test" in many.details["best_measurement"]


def test_the_correlations_error_does_not_average_out():
    assert width(paper(age_years=30, furfural_ppm=[0.5] * 2000)) > 2 * 1.645 * 75


@pytest.mark.parametrize("ppm", [0, 0.02, 0.1])
def test_an_old_unit_with_low_furans_is_not_declared_dead(ppm):
    estimate = paper(age_years=70, furfural_ppm=ppm)
    assert estimate.rul_years.p05 > 30
    assert estimate.details["chance_within_10_years"] < 0.01


@pytest.mark.parametrize("inputs", [{}, {"age_years": 3}, {"age_years": 40}, {"age_years": 10, "load_pu": 0.1}])
def test_five_ppm_never_looks_young(inputs):
    estimate = paper(furfural_ppm=5, **inputs)
    assert estimate.details["dp"] < 300
    assert estimate.rul_years.p50 < 10


def test_oil_treatment_does_not_rejuvenate_paper():
    before = paper(age_years=30, furfural_ppm=[3, 3], furfural_years_ago=[4, 3])
    for record in ({"oil_treated_years_ago": 2.5}, {}):
        after = yearly(3, 3, 0.05, 0.1, 0.3, **record)
        assert after.rul_years == before.rul_years
        assert [point.used for point in after.dp_path.measurements] == [True, True, False, False, False]


def test_freshly_treated_oil_shows_nothing_good_but_can_show_something_bad():
    assert yearly(0.01, oil_treated_years_ago=1).details["dp"] == approx(paper(age_years=30).details["dp"], rel=0.01)
    assert yearly(4, oil_treated_years_ago=1).details["dp"] < 300


def test_an_outlier_amid_the_record_is_set_aside():
    clean = yearly(*[0.2] * 7).details["dp"]
    assert [yearly(0.2, 0.2, 0.2, odd, 0.2, 0.2, 0.2).details["dp"] for odd in (0, 20)] == approx([clean] * 2, rel=0.01)


def test_a_bad_latest_result_stands_with_doubt_until_confirmed():
    unconfirmed, confirmed = yearly(0.05, 0.05, 0.05, 0.05, 5), yearly(0.05, 0.05, 0.05, 5, 5)
    assert unconfirmed.rul_years.p50 < 10 < 50 < unconfirmed.rul_years.p95
    assert "repeat" in unconfirmed.details["best_measurement"]
    assert confirmed.rul_years.p95 < yearly(5, 5, 5, 5, 5).rul_years.p95


def test_two_samples_are_not_extrapolated():
    assert yearly(0.2, 0.4).rul_years.p50 == approx(yearly(0.4, 0.2).rul_years.p50, rel=0.05)


def test_a_measured_dp_overrules_clean_oil():
    estimate = paper(age_years=30, furfural_ppm=0.01, dp=250)
    assert estimate.details["dp"] == approx(250, rel=0.1)
    assert "disagree" in estimate.warnings[0]


def test_furans_say_less_of_upgraded_paper_and_of_esters():
    kraft, upgraded = yearly(0.5, paper="kraft"), yearly(0.5, paper="upgraded")
    assert upgraded.details["dp"] < kraft.details["dp"]
    assert width(kraft) < min(width(upgraded), width(yearly(0.5, paper="kraft", fluid="natural_ester")))


def test_a_hot_duty_counts_even_when_the_paper_still_looks_young():
    assert yearly(0.05, hot_spot_c=120).rul_years.p50 < 15


def test_a_fault_changes_the_future_and_not_the_past():
    sound, faulty = yearly(1), yearly(1, faults=[{"name": "A dead fan", "hot_spot_rise_k": 12}])
    assert faulty.details["dp"] == sound.details["dp"]
    assert faulty.rul_years.p50 == approx(sound.rul_years.p50 / 4, rel=0.05)
    assert faulty.details["years_without_faults"] == sound.rul_years.p50
    assert faulty.details["drivers"][0] == "A dead fan: the paper ages 4.0 times as fast while this lasts."


def test_the_path_meets_the_estimate():
    estimate = yearly(1.5, 2, horizon_years=50)
    path = estimate.dp_path
    assert (path.years[0], path.p50[0]) == (-30, 1000)
    assert np.interp([0, estimate.rul_years.p50], path.years, path.p50) == approx(
        [estimate.details["dp"], 200], rel=0.005
    )


def test_a_sample_older_than_the_unit_is_kept_and_queried():
    estimate = paper(age_years=5, furfural_ppm=5, furfural_years_ago=12)
    assert estimate.details["dp"] < 300
    assert any("older than the unit" in warning for warning in estimate.warnings)


AGED = {"age_years": 35, "furfural_ppm": 2.5, "load_pu": 0.7, "moisture_pct": 3, "paper": "kraft", "oxygen_ppm": 300}


def test_what_if_another_load_follows_arrhenius():
    hot_k, cool_k = (293 + 52 * ((1 + 6 * k**2) / 7) ** 0.8 + 26 * k**1.3 for k in (0.9, 0.7))
    answer = compare_paper_life(AGED, {"future_load_pu": 0.9})
    assert answer.life_ratio == approx(math.exp(111_000 / 8.314 * (1 / hot_k - 1 / cool_k)), rel=0.05)
    assert answer.years_gained < 0
    assert compare_paper_life(AGED, {"future_load_pu": 0.7}).years_gained == 0


@pytest.mark.parametrize(
    "change", [{"future_moisture_pct": 1}, {"future_fluid": "natural_ester"}, {"future_load_pu": 0.5}]
)
def test_what_if_gains_life_without_restoring_dp(change):
    answer = compare_paper_life(AGED, change)
    assert answer.life_ratio > 2
    assert answer.after.details["dp"] == answer.before.details["dp"]


def test_what_if_cannot_revive_spent_paper():
    assert compare_paper_life({"age_years": 50, "dp": 150}, {"future_load_pu": 0.1}).years_gained == 0
