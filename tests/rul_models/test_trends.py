import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from rul_models.general_path import fleet_prior
from rul_models.interface import ModelError
from rul_models.intervals import normal_draws, student_t95
from rul_models.registry import estimate_life

YEARS = np.arange(10.0)
NOISY = 1 + 0.5 * YEARS + np.random.default_rng(2).normal(0, 0.4, 10)


def test_student_t_matches_scipy():
    assert [student_t95(df) for df in range(1, 60)] == approx(stats.t.ppf(0.95, range(1, 60)).tolist(), rel=2e-4)


def test_fixed_draws_are_standard_and_uncorrelated():
    assert np.cov(normal_draws()) == approx(np.eye(3), abs=0.04)


def test_linear_interval_is_where_the_textbook_prediction_band_meets_the_limit():
    line = stats.linregress(YEARS, NOISY)
    scatter = line.stderr * np.sqrt(82.5)

    def crossing(side):
        def edge(t):
            half = stats.t.ppf(0.95, 8) * scatter * np.sqrt(1.1 + (t - 4.5) ** 2 / 82.5)
            return line.intercept + line.slope * t + side * half - 12

        return optimize.brentq(edge, 9, 60) - 9

    for sign in (1, -1):
        rul = estimate_life("linear", time_years=YEARS, values=sign * NOISY, limit=sign * 12).rul_years
        assert [rul.p05, rul.p50, rul.p95] == approx([crossing(1), crossing(0), crossing(-1)], abs=0.01)


@pytest.mark.parametrize("model", ["linear", "general_path"])
class TestBothTrends:
    def test_a_trend_away_from_the_limit_never_gets_there(self, model):
        assert estimate_life(model, time_years=YEARS, values=-NOISY, limit=5).rul_years.nominal is None

    def test_a_result_past_the_limit_stands(self, model):
        assert estimate_life(model, time_years=YEARS, values=[1] * 9 + [6], limit=5).rul_years.nominal == 0

    def test_two_samples_are_no_trend(self, model):
        with pytest.raises(ModelError, match="or more dates"):
            estimate_life(model, time_years=[0, 1, 1], values=[1, 2, 2], limit=5)


@pytest.mark.parametrize(
    ("path", "values", "limit"), [("quadratic", 1 + YEARS**2, 401), ("exponential", np.exp(0.1 * YEARS), np.exp(2))]
)
def test_general_path_recovers_a_known_crossing(path, values, limit):
    estimate = estimate_life("general_path", time_years=2000 + YEARS, values=values, limit=limit, path=path)
    assert estimate.rul_years.nominal == approx(11, abs=0.01)


def simulated_fleet(count):
    random = np.random.default_rng(3)
    slopes = random.normal(0.5, 0.1, count)
    return slopes, [(YEARS, random.normal(1, 0.3) + slope * YEARS + random.normal(0, 0.6, 10)) for slope in slopes]


def test_fleet_prior_separates_variety_from_noise():
    prior = fleet_prior(simulated_fleet(600)[1])
    assert prior.mean == approx([1, 0.5], abs=0.05)
    assert np.sqrt(np.diag(prior.covariance)) == approx([0.3, 0.1], rel=0.2)
    assert prior.scatter == approx(0.6, rel=0.05)
    assert fleet_prior(simulated_fleet(4)[1]) is None


def test_the_prior_carries_a_unit_with_one_result_and_yields_to_many():
    prior = fleet_prior(simulated_fleet(200)[1])
    young = estimate_life("general_path", time_years=[1], values=[1.5], limit=11.5, prior=prior)
    assert young.rul_years.nominal == approx(20, rel=0.05)
    ages = np.linspace(0, 10, 300)
    fast = estimate_life("general_path", time_years=ages, values=1 + 0.9 * ages, limit=19, prior=prior)
    assert fast.rul_years.nominal == approx(10, rel=0.05)


def test_a_fleet_of_identical_units_gives_a_usable_prior():
    prior = fleet_prior([(YEARS, np.zeros(10))] * 6, "exponential", floor=0.01)
    inputs = {"time_years": [3], "values": [0], "limit": 5, "path": "exponential", "floor": 0.01}
    assert estimate_life("general_path", prior=prior, **inputs).rul_years.nominal is None


@pytest.mark.parametrize(("shape", "age"), [(0.7, 5), (3.5, 0), (3.5, 120), (12, 60)])
def test_weibull_matches_scipy(shape, age):
    life = stats.weibull_min(shape, scale=80)
    rul = estimate_life("weibull", shape=shape, scale_years=80, age_years=age).rul_years
    assert rul.nominal == approx(integrate.quad(life.sf, age, np.inf)[0] / life.sf(age), rel=1e-4)
    assert [rul.p05, rul.p50, rul.p95] == approx(life.isf(life.sf(age) * np.array([0.95, 0.5, 0.05])) - age, rel=1e-4)
