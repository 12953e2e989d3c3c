"""Hotter, wetter or more heavily loaded never lives longer; percentiles are ordered; nothing is NaN or negative."""

import json
import math
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rul_models.registry import estimate_life

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def years(model, inputs):
    estimate = estimate_life(model, **inputs)
    json.dumps(estimate.details, allow_nan=False)
    values = [math.inf if value is None else value for value in astuple(estimate.rul_years)]
    assert values[0] >= 0
    assert 0 <= values[1] <= values[2] <= values[3]
    if path := estimate.dp_path:
        assert (np.diff([np.zeros(len(path.years)), path.p05, path.p50, path.p95], axis=0) >= 0).all()
    return values


def never_longer(model, inputs, name, pair):
    mild, harsh = (years(model, {**inputs, name: value}) for value in sorted(pair))
    assert all(worse <= better * (1 + 1e-5) for better, worse in zip(mild, harsh, strict=True))


def two(low, high):
    return st.tuples(st.floats(low, high), st.floats(low, high))


@st.composite
def units(draw):
    age = draw(st.floats(0, 100))
    results = draw(st.lists(st.tuples(st.floats(0, 30) | st.floats(0, 0.2), st.floats(0, age)), max_size=9))
    optional = {
        "dp": st.floats(50, 1500),
        "oil_treated_years_ago": st.floats(0, 30),
        "moisture_pct": st.floats(0, 8),
        "load_pu": st.floats(0, 1.5),
        "paper": st.sampled_from(["kraft", "upgraded"]),
        "fluid": st.sampled_from(["mineral", "natural_ester", "silicone"]),
        "faults": st.just([{"name": "Fault", "rate_factor": 3}]),
    }
    inputs = draw(st.fixed_dictionaries({}, optional=optional))
    if results:
        inputs["furfural_ppm"], inputs["furfural_years_ago"] = zip(*results, strict=True)
    return inputs if results and draw(st.booleans()) else {**inputs, "age_years": age}


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        ("hot_spot_c", -60, 250),
        ("load_pu", 0, 2),
        ("future_load_pu", 0, 2),
        ("moisture_pct", 0, 15),
        ("oxygen_ppm", 0, 40_000),
        ("acid_number", 0, 2),
    ],
)
@given(inputs=units(), data=st.data())
def test_paper_life(name, low, high, inputs, data):
    never_longer("paper_life", {**inputs, "horizon_years": 500}, name, data.draw(two(low, high)))


@given(two(0, 30), st.floats(1, 80))
def test_more_furans_never_mean_more_life(pair, age):
    never_longer("chendong", {}, "furfural_ppm", pair)
    never_longer("paper_life", {"age_years": age}, "furfural_ppm", pair)


@pytest.mark.parametrize(
    ("model", "inputs"),
    [
        *(("ekenstam", {"moisture_pct": 2, "oxygen_ppm": 20000, "variant": v}) for v in ("summative", "per_mechanism")),
        *(("emsley", {"fluid": fluid}) for fluid in ("mineral", "vo1", "vo2")),
        ("oil_life", {}),
        ("ding_wang", {"max_loss": 0.82, "rate_per_h": 1e-5, "reference_c": 90, "activation_kj_mol": 110}),
    ],
)
@given(pair=two(-60, 300), age=st.floats(0, 60))
def test_hotter(model, inputs, pair, age):
    never_longer(model, {**inputs, "age_years": age}, "temperature_c", pair)


@given(two(0, 15), st.sampled_from(["summative", "per_mechanism", "oxygen_bands"]), st.floats(0, 30_000))
def test_wetter(pair, variant, oxygen_ppm):
    inputs = {"temperature_c": 80, "variant": variant, "oxygen_ppm": oxygen_ppm, "acid": "lma"}
    never_longer("ekenstam", inputs, "moisture_pct", pair)


@pytest.mark.parametrize("model", ["iec_thermal", "ieee_thermal"])
@given(pair=two(0, 2.5), cooling=st.sampled_from(["ONAN", "ONAF", "OFAF", "ODAF"]))
def test_more_heavily_loaded(model, pair, cooling):
    days = [tuple(scale * share for share in (0.6, 0.7, 1, 0.9, 0.5)) for scale in pair]
    never_longer(model, {"ambient_c": 25, "cooling": cooling, "age_years": 10}, "load_pu", days)


@given(st.floats(0.1, 50), st.floats(0.01, 1e5), st.floats(0, 1000))
def test_weibull(shape, scale_years, age_years):
    assert years("weibull", {"shape": shape, "scale_years": scale_years, "age_years": age_years})[0] < math.inf
