import numpy as np
import pytest
from pytest import approx

from coilwatch import ModelError, estimate_life, fit_data


@pytest.mark.parametrize(("age", "chance_pct", "median"), [(10, 3.63, 57.5), (40, 12.13, 32.9), (70, 31.5, 16.6)])
def test_the_worked_values(age, chance_pct, median):
    estimate = estimate_life("survival", age_years=age)
    assert 100 * estimate.chances[10] == approx(chance_pct, abs=0.01)
    assert estimate.rul_years.p50 == approx(median, abs=0.05)


def test_curve_and_causes_agree_with_a_race_between_the_causes():
    random, count, age, factor = np.random.default_rng(0), 1_000_000, 45, 2.5

    def weibull_years(multiplier):
        return 81.44 * ((age / 81.44) ** 3.466 + random.exponential(size=count) / multiplier) ** (1 / 3.466) - age

    times = {
        "random": random.exponential(1 / 0.003, count),
        "age": weibull_years(1),
        "condition": weibull_years(factor - 1),
        "paper": np.maximum(random.uniform(-4, 36, count), 1e-9),
    }
    first, cause = np.min(list(times.values()), axis=0), np.argmin(list(times.values()), axis=0)
    paper = {"paper_years": [0, 36], "paper_chances": [0.1, 1]}
    estimate = estimate_life("survival", age_years=age, condition_factor=factor, **paper)
    assert estimate.details["curve"] == approx([(first > years).mean() for years in range(51)], abs=0.002)
    assert list(estimate.details["causes"].values()) == approx(
        np.bincount(cause[first < 10]) / (first < 10).sum(), abs=0.003
    )
    assert estimate.rul_years.p50 == approx(np.median(first), abs=0.05)


def test_a_paper_curve_that_falls_is_refused():
    with pytest.raises(ModelError, match="must not fall"):
        estimate_life("survival", age_years=30, paper_years=[1, 2], paper_chances=[0.5, 0.4])


FEW = {"time": [31, 44, 52, 58, 60, 60, 60, 60], "event": [1, 1, 1, 1, 0, 0, 0, 0]}


def test_the_weibull_interval_includes_the_uncertainty_of_its_parameters():
    own = fit_data("weibull", **FEW).calibration
    spread = np.array([own["shape_ln_sd"], own["scale_ln_sd"]])
    covariance = np.outer(spread, spread) * [[1, own["correlation"]], [own["correlation"], 1]]
    random, count = np.random.default_rng(0), 400_000
    shape, scale = np.exp(random.multivariate_normal(np.log([own["shape"], own["scale_years"]]), covariance, count)).T
    years = scale * ((30 / scale) ** shape + random.exponential(size=count)) ** (1 / shape) - 30

    rul = estimate_life("weibull", age_years=30, **own).rul_years
    assert [rul.p05, rul.p50, rul.p95] == approx(np.quantile(years, [0.05, 0.5, 0.95]), rel=0.015)
    assert (
        rul.p95
        > 1.2 * estimate_life("weibull", age_years=30, shape=own["shape"], scale_years=own["scale_years"]).rul_years.p95
    )


def test_the_parameters_errors_agree_with_lifelines():
    peer = pytest.importorskip("lifelines").WeibullFitter().fit(FEW["time"], FEW["event"])
    (scale_variance, covariance), (_, shape_variance) = np.asarray(peer.variance_matrix_)
    own = fit_data("weibull", **FEW).calibration
    expected = [
        shape_variance**0.5 / peer.rho_,
        scale_variance**0.5 / peer.lambda_,
        covariance / (shape_variance * scale_variance) ** 0.5,
    ]
    assert [own["shape_ln_sd"], own["scale_ln_sd"], own["correlation"]] == approx(expected, rel=1e-3)
