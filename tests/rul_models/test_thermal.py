import csv
import math

import numpy as np
import pytest
from pytest import approx

from rul_models.interface import ModelError
from rul_models.registry import estimate_life
from rul_models.thermal.iec import iec_temperatures
from rul_models.thermal.ieee import ieee_temperatures
from rul_models.thermal.loadability import highest_load
from tests.shared import SHARED_DATA, needs_shared_data

# fmt: off
ANNEX_LOAD = [
    .81, .87, .88, .86, .90, .92, .95, .96, .97, 1.00, 1.70, 1.70, 1.73, 1.72, 1.69, 1.68, 1.71, 1.69, 1.67, 1.68, 1.63,
    1.59, 1.53, 1.49, 1.41, 1.38, 1.32, 1.28, 1.21, 1.19, .87, .88, .87, .86, .85, .87, .83, .86, .85, .82, .86]
ANNEX_AMBIENT = [
    30.3, 29.9, 29.8, 29.5, 29.6, 29.5, 29.5, 28.9, 29.0, 28.6, 28.0, 28.7, 27.8, 28.1, 27.9, 27.1, 26.9, 26.7, 27.2,
    26.7, 26.9, 26.5, 26.2, 26.3, 25.4, 25.6, 25.3, 24.8, 24.5, 24.3, 24.1, 24.3, 24.1, 23.4, 23.6, 23.8, 23.1, 23.3,
    23.1, 22.3, 22.2]
ANNEX_HOT_SPOT = [
    90.5, 91.6, 92.7, 93.2, 94.3, 95.6, 97.2, 98.6, 100.0, 101.6, 118.6, 132.1, 143.5, 152.4, 158.8, 163.6, 168.2,
    171.5, 173.6, 175.7, 176.1, 175.6, 173.8, 171.5, 167.8, 164.3, 160.1, 156.0, 151.1, 146.8, 136.9, 129.1, 122.8,
    117.5, 113.1, 110.0, 106.6, 104.5, 102.6, 100.4, 99.3]
# fmt: on


def uneven_duty(count=400):
    random = np.random.default_rng(1)
    return np.cumsum(random.uniform(0.01, 1.5, count)), random.uniform(0, 1.7, count), random.uniform(-5, 35, count)


def year_of_duty():
    time_h = np.arange(35040) / 4
    return time_h, 0.8 + 0.3 * np.sin(time_h * 2 * np.pi / 24), 15 + 10 * np.sin(time_h * 2 * np.pi / 8760)


def test_iec_difference_equation_example():
    inputs = {"time_h": np.arange(41) / 20, "load_pu": ANNEX_LOAD, "ambient_c": ANNEX_AMBIENT, "form": "difference"}
    inputs |= {"top_oil_rise_k": 45, "hot_spot_gradient_k": 35, "loss_ratio": 8}
    assert iec_temperatures(**inputs).hot_spot_c == approx(ANNEX_HOT_SPOT, abs=0.1)
    assert estimate_life("iec_thermal", paper="upgraded", **inputs).details["aged_hours"] * 60 == approx(8851, rel=2e-3)


def test_iec_load_step_example():
    result = iec_temperatures(
        np.array([0, 190, 365, 500, 705, 730, 745]) / 60,
        [0, 1.0, 0.6, 1.5, 0.3, 2.1, 0.0],
        25.6,
        top_oil_rise_k=38.3,
        hot_spot_gradient_k=1.4 * 14.5,
        loss_ratio=1000,
        initial_top_oil_c=25.6 + 12.7,
        initial_gradient_k=0,
    )
    allowed_k = [0.15, 0.15, 1.5, 0.15, 0.15, 0.15]  # the standard's third row does not follow from its equations
    assert (abs(result.top_oil_c[1:] - [61.9, 44.4, 89.2, 35.0, 67.9, 60.3]) < allowed_k).all()
    assert (abs(result.hot_spot_c[1:] - [83.8, 54.0, 127.0, 37.54, 138.6, 75.3]) < allowed_k).all()


def test_iec_half_hour_overload_example():
    minutes = np.arange(1441)
    inputs = {"time_h": minutes / 60, "load_pu": np.where((minutes > 0) & (minutes <= 30), 1.4, 0.8), "ambient_c": 20}
    result = iec_temperatures(cooling="OFAF", **inputs)
    assert result.top_oil_c[[30, 1440]] == approx([76.7, 58.7], abs=0.1)
    assert result.hot_spot_c[[30, 31, 1440]] == approx([114.2, 111.0, 75.2], abs=0.1)
    assert estimate_life("iec_thermal", cooling="OFAF", **inputs).details["aged_hours"] / 24 == approx(0.15, abs=0.005)


@pytest.mark.parametrize("cooling", ["distribution", "ONAN", "ONAF", "OFWF", "ODAF", "ONAN_restricted"])
def test_iec_example_ratings_give_98_at_rated_load(cooling):
    assert iec_temperatures([0, 1], 1, 20, cooling).hot_spot_c == approx([98, 98])


def test_iec_matches_transformer_thermal_model():
    pytest.importorskip("transformer_thermal_model")
    from benchmarks.thermal import RATINGS, peer_run

    time_h, load, ambient = uneven_duty()
    time_h = np.round(time_h * 60) / 60
    top_oil, hot_spot = peer_run(time_h, load, ambient)()
    ours = iec_temperatures(time_h, load, ambient, **RATINGS)
    assert ours.top_oil_c == approx(top_oil, abs=1e-8)
    assert ours.hot_spot_c == approx(hot_spot, abs=1e-8)


def test_iec_equals_stepping_by_hand():
    time_h, load, ambient = uneven_duty(9000)
    expected, state = [], None
    for step_min, k, air in zip(np.diff(time_h, prepend=0) * 60, load, ambient, strict=True):
        targets = (air + 52 * ((1 + 6 * k**2) / 7) ** 0.8, 2 * 26 * k**1.3, 26 * k**1.3)
        state = [
            now + (1 - math.exp(-step_min / constant_min)) * (target - now)
            for now, target, constant_min in zip(state or targets, targets, (105, 20, 105), strict=True)
        ]
        expected.append(state[0] + state[1] - state[2])
    assert iec_temperatures(time_h, load, ambient, "ONAN").hot_spot_c == approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("cooling", "m", "n"), [("ONAN", 0.8, 0.8), ("ONAF", 0.8, 0.9), ("OFWF", 0.8, 0.9), ("ODAF", 1, 1)]
)
def test_ieee_equals_stepping_by_hand(cooling, m, n):
    time_h, load, ambient = uneven_duty(9000)
    expected, rise, gradient = [], None, None
    for step_h, k, air in zip(np.diff(time_h, prepend=0), load, ambient, strict=True):
        ultimate, target = ((k**2 * 4.87 + 1) / 5.87) ** n, 28.6 * k ** (2 * m)
        if rise is None:
            rise, gradient = ultimate, target
        else:
            constant_h = 3.5 * (ultimate - rise) / (ultimate ** (1 / n) - rise ** (1 / n))
            rise += (ultimate - rise) * (1 - math.exp(-step_h / constant_h))
            gradient += (target - gradient) * (1 - math.exp(-step_h / 0.1))
        expected.append(air + 36 * rise + gradient)
    result = ieee_temperatures(time_h, load, ambient, cooling, winding_time_constant_h=0.1)
    assert result.hot_spot_c == approx(expected, abs=1e-4)


def test_ieee_annex_c_unit():
    result = ieee_temperatures([0, 1], [0.634, 0.52], 30, "ODAF")
    assert result.top_oil_c - 30 == approx([18.14, 17.16], abs=0.01)
    assert result.hot_spot_c[1] - result.top_oil_c[1] == approx(7.73, abs=0.01)
    assert ieee_temperatures([0, 1, 2], 1, 30, "ONAN").hot_spot_c == approx(94.6)
    night = estimate_life("ieee_thermal", load_pu=[0.81, 0.68, 0.61, 0.58, 0.55, 0.53], ambient_c=30)
    assert night.details["equivalent_load_pu"] == approx(0.634, abs=0.001)


def test_ieee_time_constant_from_heat_capacity():
    given = ieee_temperatures([0, 1], [0.5, 1.2], 30, oil_time_constant_h=2)
    derived = ieee_temperatures([0, 1], [0.5, 1.2], 30, heat_capacity_wh_per_k=10_000, total_loss_w=180_000)
    assert derived.top_oil_c == approx(given.top_oil_c)


@pytest.mark.parametrize("temperatures", [iec_temperatures, ieee_temperatures])
class TestBothModels:
    def test_reverse_flow_heats_alike(self, temperatures):
        time_h, load, ambient = uneven_duty()
        assert temperatures(time_h, -load, ambient).hot_spot_c == approx(temperatures(time_h, load, ambient).hot_spot_c)

    def test_measured_top_oil_replaces_the_model_and_its_holes_are_bridged(self, temperatures):
        result = temperatures([0, 1, 2], 1, 20, top_oil_c=[90, np.nan, 80], hot_spot_gradient_k=20)
        assert result.hot_spot_c == approx([110, 105, 100])

    def test_missing_time_is_reported(self, temperatures):
        result = temperatures([0, 1, 2, 3, 4, 20], [1, 1, np.nan, 1, 1, 1], 20)
        assert result.missing_share == approx(16 / 20)
        assert np.ptp(result.hot_spot_c) < 1e-9

    @pytest.mark.parametrize(
        ("arguments", "message"),
        [
            (([0, 2, 1], 1, 20), "backwards"),
            (([0, 1], [1, 1, 1], 20), "3 readings for 2 times"),
            (([0, 1], 1, 293), "ambient_c"),
            (([0, 1], 80, 20), "load_pu"),
            (([0, 1], np.nan, 20), "load_pu"),
            (([0, 1], 1, 20, "fans"), "cooling"),
            (([0], np.array(["2020-01-01"], dtype="datetime64[s]"), 20), "not dates"),
        ],
    )
    def test_refusals(self, temperatures, arguments, message):
        with pytest.raises(ModelError, match=message):
            temperatures(*arguments)


def test_difference_form_refuses_steps_that_would_make_it_unstable():
    with pytest.raises(ModelError, match="at most 7 minutes"):
        iec_temperatures([0, 1], 1, 20, form="difference")


@pytest.mark.parametrize("model", ["iec_thermal", "ieee_thermal"])
class TestAgeing:
    def aged_hours(self, model, time_h, load, ambient):
        return estimate_life(model, time_h=time_h, load_pu=load, ambient_c=ambient).details["aged_hours"]

    def test_one_missing_reading_changes_almost_nothing(self, model):
        time_h, load, ambient = year_of_duty()
        whole = self.aged_hours(model, time_h, load, ambient)
        load[9000] = ambient[20000] = np.nan
        assert self.aged_hours(model, time_h, load, ambient) == approx(whole, rel=1e-4)

    def test_order_repeats_and_reverse_flow_change_nothing(self, model):
        time_h, load, ambient = (column[:500] for column in year_of_duty())
        rows = np.random.default_rng(0).permutation(np.r_[0:500, 0:50])
        shuffled = self.aged_hours(model, time_h[rows], -load[rows], ambient[rows])
        assert shuffled == approx(self.aged_hours(model, time_h, load, ambient))

    @pytest.mark.parametrize("missing", [slice(100, 600), slice(0, 500), slice(500, 1000)])
    def test_a_gap_still_ages_the_paper(self, model, missing):
        load = np.ones(1000)
        whole = self.aged_hours(model, np.arange(1000), load, 20)
        load[missing] = np.nan
        estimate = estimate_life(model, time_h=np.arange(1000), load_pu=load, ambient_c=20)
        assert estimate.details["aged_hours"] == approx(whole)
        assert estimate.details["missing_share"] == approx(0.5, abs=0.002)

    def test_a_sensor_spike_is_set_aside_and_a_load_peak_is_drawn(self, model):
        time_h, load, ambient = year_of_duty()
        top_oil = np.full(time_h.size, 60.0)
        top_oil[700:702], load[12345] = 150, 1.9
        estimate = estimate_life(model, time_h=time_h, load_pu=load, ambient_c=ambient, top_oil_c=top_oil)
        assert estimate.details["max_top_oil_c"] == approx(60, abs=0.2)
        assert estimate.warnings[0].startswith("2 top-oil readings are spikes")
        history = estimate.thermal_history
        assert len(history.time_h) < 500
        assert (max(history.load_pu), max(history.hot_spot_c)) == approx(
            (1.9, estimate.details["max_hot_spot_c"]), rel=1e-5
        )

    def test_five_kelvin_margin(self, model):
        cautious = estimate_life(model, load_pu=1, ambient_c=20, ambient_margin_k=5)
        assert cautious.details == estimate_life(model, load_pu=1, ambient_c=25).details


@needs_shared_data
def test_a_real_logger_has_its_faults_named():
    with (SHARED_DATA / "logger-series.csv").open(encoding="utf-8") as file:
        stamps, *columns = zip(*list(csv.reader(file))[1:], strict=True)
    time_h = np.array(stamps, dtype="datetime64[m]").astype(float) / 60
    amperes, ambient, top_oil = np.array(columns, dtype=float)
    estimate = estimate_life("iec_thermal", time_h=time_h, load_pu=amperes / 250, ambient_c=ambient, top_oil_c=top_oil)
    assert estimate.warnings[0].startswith(f"{len(stamps) - len(set(stamps)):,} readings repeat")
    assert estimate.details["max_top_oil_c"] < 70 < top_oil.max()
    assert all(word in " ".join(estimate.warnings) for word in ("repeat", "gap", "spike"))


def test_highest_continuous_load_solves_the_steady_equation():
    answer = highest_load(20)
    k = answer.load_pu
    assert 20 + 52 * ((1 + 6 * k**2) / 7) ** 0.8 + 26 * k**1.3 == approx(120, abs=0.15)
    assert answer.limited_by == "hot_spot"
    assert highest_load(20, hot_spot_limit_c=98.01).load_pu == 1


def test_highest_load_inverts_the_iec_overload_example():
    answer = highest_load(20, 0.5, prior_load_pu=0.8, cooling="OFAF", hot_spot_limit_c=114.2, mva=40)
    assert answer.load_pu == approx(1.4, abs=0.003)


def test_highest_load_names_its_limit():
    assert highest_load(20, top_oil_limit_c=70).limited_by == "top_oil"
    assert (highest_load(-40).load_pu, highest_load(-40, mva=50).load_pu) == (1.3, 1.5)
    with pytest.raises(ModelError, match="past its limits"):
        highest_load(40, 2, prior_load_pu=1.5)
