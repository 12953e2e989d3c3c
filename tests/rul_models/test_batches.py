import numpy as np
import pytest

import coilwatch
from rul_models.batches import Runs
from rul_models.registry import batch_estimator
from rul_models.survival import YEARS, Risks, survival_curves
from rul_models.weibull import Lifetimes


def paper_case(random):
    count = random.integers(1, 25)
    sometimes = [
        {"furfural_ppm": random.lognormal(-1, random.uniform(0, 2), count), "furfural_years_ago": range(count)},
        {"dp": random.uniform(150, 1000, 2), "dp_years_ago": [4, 0]},
        {"oil_treated_years_ago": random.uniform(0, 3)},
        {"faults": [{"name": "Fan", "hot_spot_rise_k": 8}]},
        {"hot_spot_c": random.uniform(50, 100), "hot_spot_years": 1},
        {"future_load_pu": 0.8, "paper": "upgraded", "dp_new": 1200, "horizon_years": 200},
    ]
    case = {"age_years": random.uniform(0, 70)}
    for inputs in sometimes:
        if random.random() < 0.6:
            case |= inputs
    return case


def trend_case(random):
    years = np.sort(random.uniform(0, 30, random.integers(4, 40)))
    values = np.exp(random.uniform(-0.05, 0.1) * years + random.normal(0, 0.1, years.size))
    return {"time_years": years, "values": values, "limit": random.uniform(0.2, 9), "horizon_years": years.size}


def path_case(random):
    path = random.choice(["linear", "quadratic", "exponential"]).item()
    case = trend_case(random) | {"path": path, "floor": random.choice([None, 0.9])}
    if random.random() < 0.5:
        terms = 3 if path == "quadratic" else 2
        spread = (random.uniform(0.01, 1) * np.eye(terms)).tolist()
        case["prior"] = {"mean": [0.01] * terms, "covariance": spread, "scatter": random.uniform(0.05, 1), "units": 9}
    return case


@pytest.mark.parametrize(
    ("model", "make_case"), [("paper_life", paper_case), ("linear", trend_case), ("general_path", path_case)]
)
def test_a_unit_gets_exactly_the_same_estimate_in_a_batch_as_alone(model, make_case):
    random = np.random.default_rng(0)
    cases = [make_case(random) for _ in range(60)]
    assert batch_estimator(model)(cases) == [coilwatch.estimate_life(model, **case) for case in cases]


def test_a_unit_gets_exactly_the_same_survival_in_a_batch_as_alone():
    wear = [{}, {"paper": YEARS / 100}, {"paper": YEARS / 300, "oil": YEARS / 200}]
    units = [Risks(Lifetimes(3.5, 80), age, 0.003, 0.5 + age / 20, wear[age % 3]) for age in range(30)]
    assert survival_curves(units) == [survival_curves([unit])[0] for unit in units]


def test_runs_keep_their_values_apart():
    runs, joined = Runs([2, 1, 3]), np.array([1.0, 3, 10, 20, 50, 90])
    assert runs.sums(joined).tolist() == [4, 10, 160]
    assert runs.steps(joined).tolist() == [0, 2, 0, 0, 30, 40]
    assert [run.tolist() for run in runs.split(joined)] == [[1, 3], [10], [20, 50, 90]]


def test_changing_one_units_weibull_estimate_leaves_the_next_of_that_age_alone():
    first = coilwatch.estimate_life("weibull", shape=3, scale_years=80, age_years=20)
    first.warnings.append("A note")
    first.details.clear()
    second = coilwatch.estimate_life("weibull", shape=3, scale_years=80, age_years=20)
    assert (second.warnings, second.details["shape"]) == ([], 3)
