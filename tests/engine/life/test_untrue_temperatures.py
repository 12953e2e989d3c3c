"""A stuck sensor, an impossible reading or a light load gives no verdict on the cooling. Most units are simulated."""

from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import coilwatch
from benchmarks.cooling import simulated_series
from benchmarks.thermal_record import misses
from tests.cli import coilwatch as run
from tests.cli import coilwatch_json
from tests.engine.life.files import AS_OF, assess_files, life_of, logger_file, series_file, unit_in
from tests.engine.life.test_measured_temperatures import clean_unit, hottest_c
from tests.shared import SHARED_DATA, needs_shared_data

RECORD = SHARED_DATA / "thermal-record"
STAGES = '[{"rating_pu": 0.75, "next_on_c": 70, "next_off_c": 60}]'
LOST = {"lost_share": 0.4, "lost_days": 20}


def frozen(values, days, at=None, until_days=0):
    """Return the readings with one value in the last days: that of their first hour, unless another is given."""
    values, first = values.round(2), values.size - 24 * days
    values[first : values.size - 24 * until_days] = values[first] if at is None else at
    return values


def stuck_warnings(assessment):
    return [warning for warning in assessment.warnings if "stuck" in warning]


def told(assessment):
    return [each.id for each in assessment.instructions]


@pytest.mark.parametrize("days", [3, 25, 120])
def test_a_stuck_top_oil_gives_no_all_clear_and_permits_no_overload(days):
    series = simulated_series(120, lost_share=0.4, lost_days=days - 1)
    files = clean_unit(), logger_file(series, top_oil=frozen(series.top_oil_c, days))
    assessment = assess_files(*files)
    assert (assessment.verdict, told(assessment)) == ("The top-oil sensor is stuck", ["no_overload"])
    since = AS_OF - timedelta(days - 1)
    assert assessment.cooling.summary.endswith(f"the top-oil reading has been stuck since {since.day} {since:%b %Y}.")
    assert f"Those {days} days were set aside" in stuck_warnings(assessment)[0]
    assert coilwatch.asset_highest_load(*unit_in(*files), 10, 2).load_pu == 1


def test_the_model_stands_in_for_a_stuck_top_oil():
    series = simulated_series(120, noise_k=0.3, rise_k=52)
    series.load[-48:] = 1.3 + 0.001 * np.arange(48)
    assessment = assess_files(clean_unit(), logger_file(series, top_oil=frozen(series.top_oil_c, 10)))
    steady_c = series.ambient_c[-24:].mean() + 52 * ((1 + 6 * 1.33**2) / 7) ** 0.8 + 26 * 1.33**1.3
    assert hottest_c(assessment) == approx(steady_c, abs=8)


def test_cooling_that_was_lost_before_the_sensor_stuck_stays_lost():
    series = simulated_series(120, **LOST)
    assessment = assess_files(clean_unit(), logger_file(series, top_oil=frozen(series.top_oil_c, 8, at=50)))
    assert {"Cooling has become weaker", "The top-oil sensor is stuck"} <= set(assessment.reasons)


def test_the_order_ends_once_the_sensor_moves_again():
    series = simulated_series(120)
    file = logger_file(series, top_oil=frozen(series.top_oil_c, 30, until_days=10))
    lines = Path(file).read_text(encoding="utf-8").splitlines()
    Path("earlier.csv").write_text("\n".join(lines[: -24 * 10]), encoding="utf-8")
    run("import", clean_unit(), "earlier.csv")
    run("sweep", "--as-of", AS_OF)
    assert [each["id"] for each in coilwatch_json("show", "T1", "--as-of", AS_OF)["instructions"]] == ["no_overload"]
    run("import", file)
    view = coilwatch_json("show", "T1", "--as-of", AS_OF)
    assert (view["instructions"], view["cooling"]["days_too_warm"]) == ([], 0)
    assert [each["state"] for each in view["past_instructions"]] == ["retested"]


@pytest.mark.parametrize("nameplate", [{}, {"top_oil_rise_k": 45}])
@pytest.mark.parametrize(("column", "value"), [("ambient", -5), ("load", 0.4)])
@pytest.mark.parametrize("days", [20, 120])
def test_a_stuck_ambient_or_load_raises_no_alarm(column, value, days, nameplate):
    series = simulated_series(120)
    readings = frozen({"ambient": series.ambient_c, "load": series.load}[column], days, at=value)
    assessment = assess_files(clean_unit(**nameplate), logger_file(series, **{column: readings}))
    assert (assessment.condition, assessment.cooling.days_too_warm) == ("normal", None)
    assert (column in assessment.cooling.summary, "stuck" in assessment.cooling.summary) == (True, True)


def test_a_stuck_load_hides_no_hot_oil():
    series = simulated_series(60)
    series.top_oil_c[-240:] += 65
    assessment = assess_files(clean_unit(), logger_file(series, load=frozen(series.load, 20)))
    assert "reduce_load" in told(assessment)


def test_a_logger_that_hangs_leaves_a_gap():
    series = simulated_series(120)
    columns = {"load": series.load, "ambient": series.ambient_c, "top_oil": series.top_oil_c}
    assessment = assess_files(clean_unit(), logger_file(series, **{k: frozen(v, 30) for k, v in columns.items()}))
    assert (len(stuck_warnings(assessment)), told(assessment)) == (3, ["no_overload"])
    assert any(warning.startswith("Series: 25.0 % of the time is missing") for warning in assessment.warnings)


def test_a_coarse_gauge_an_outage_and_a_short_hold_are_not_stuck():
    series = simulated_series(120)
    for change in (
        {"top_oil": 5 * (series.top_oil_c / 5).round(), "ambient": series.ambient_c.round()},
        {"load": frozen(series.load, 20, at=0)},
        {"top_oil": frozen(series.top_oil_c, 2)},
    ):
        assessment = assess_files(clean_unit(), logger_file(series, **change))
        assert (stuck_warnings(assessment), assessment.condition) == ([], "normal")


def test_lost_cooling_at_a_truly_constant_load_is_found():
    series = simulated_series(30)
    top_oil_c = np.roll(series.ambient_c, 2) + 45 * np.where(np.arange(720) < 480, 1, 1.4)
    file = logger_file(series, load=1, top_oil=top_oil_c.round(1))
    assessment = assess_files(clean_unit(top_oil_rise_k=45, cooling="ONAN"), file)
    assert (assessment.cooling.lost, stuck_warnings(assessment)) == (True, [])


def test_a_planned_overload_is_doubted_but_counts():
    load = frozen(simulated_series(20).load, 3, at=1.3)
    assessment = assess_files(clean_unit(), series_file(20, load=load, ambient=20))
    assert hottest_c(assessment) == approx(20 + 52 * ((1 + 6 * 1.3**2) / 7) ** 0.8 + 26 * 1.3**1.3, abs=3)
    assert "were used" in stuck_warnings(assessment)[0]


def test_the_fit_leaves_out_a_stuck_spell_or_names_it_in_its_refusal():
    series = simulated_series(90, rise_k=41, noise_k=1)
    fit = coilwatch_json("fit", "thermal", logger_file(series, top_oil=frozen(series.top_oil_c, 40)))
    assert fit["parameters"]["top_oil_rise_k"]["value"] == approx(41, abs=3)
    assert "from day 51 to day 90" in " ".join(fit["warnings"])
    refusal = run("fit", "thermal", logger_file(series, top_oil=frozen(series.top_oil_c, 70)), expect=2).stderr
    assert "top-oil reading was stuck" in " ".join(refusal.split())


@pytest.mark.parametrize(("below_k", "is_doubted"), [(-10, False), (1.5, False), (7, True)])
def test_a_hot_spot_below_the_top_oil_is_doubted_and_not_believed(below_k, is_doubted):
    series = simulated_series(10)
    assessment = assess_files(clean_unit(), logger_file(series, hot_spot=(series.top_oil_c - below_k).round(1)))
    assert any("below the top oil in 100 %" in warning for warning in assessment.warnings) == is_doubted
    assert hottest_c(assessment) == approx(series.top_oil_c.max() - below_k * (not is_doubted), abs=0.1)


def test_a_life_model_that_is_run_on_a_file_has_the_same_doubts():
    series = simulated_series(30)
    for hot_spot_c, doubt in [
        (series.top_oil_c - 7, "below the top oil"),
        (frozen(series.top_oil_c + 15, 9, 200), "stuck"),
    ]:
        estimate = coilwatch_json("rul", "iec_thermal", "--series", logger_file(series, hot_spot=hot_spot_c.round(1)))
        assert doubt in " ".join(estimate["warnings"])
        assert series.top_oil_c.max() - 0.1 < estimate["details"]["max_hot_spot_c"] < 120


def at_light_load(series, days, load_pu):
    """Return a logger's file whose last days are light, with oil 12 K warmer than the model makes it."""
    light = slice(-24 * days, None)
    series.load[light] *= load_pu / 0.7
    series.top_oil_c[light] = series.ambient_c[light] + 45 * ((1 + 6 * series.load[light] ** 2) / 7) ** 0.8 + 12
    return logger_file(series)


@pytest.mark.parametrize(("load_pu", "is_judged"), [(0.2, False), (0.4, True)])
def test_light_days_are_not_compared_with_the_units_own_record(load_pu, is_judged):
    cooling = assess_files(clean_unit(), at_light_load(simulated_series(120), 30, load_pu)).cooling
    assert (cooling.lost, "too light" in cooling.summary) == (is_judged, not is_judged)


@pytest.mark.parametrize(("load_pu", "is_judged"), [(0.38, False), (0.62, True)])
def test_the_heat_run_needs_more_load(load_pu, is_judged):
    unit = clean_unit(top_oil_rise_k=40, cooling="ONAN")
    cooling = assess_files(unit, at_light_load(simulated_series(14), 14, load_pu)).cooling
    assert (cooling.lost, "too light" in cooling.summary) == (is_judged, not is_judged)


def test_a_light_season_does_not_clear_lost_cooling():
    series = simulated_series(150, lost_share=0.4, lost_days=50)
    assert assess_files(clean_unit(), at_light_load(series, 30, 0.2)).cooling.lost


def test_the_fit_takes_its_rating_from_the_command_line():
    series = simulated_series(60, rise_k=41, noise_k=1)
    columns = {"load (A)": (250 * series.load).round(1), "ambient": series.ambient_c, "top_oil": series.top_oil_c}
    file = series_file(60, **columns)
    fit = coilwatch_json("fit", "thermal", file, "--set", "rating=250")
    assert fit["parameters"]["top_oil_rise_k"]["value"] == approx(41, abs=3)
    assert "load is too light" in run("fit", "thermal", file, "--set", "rating=600", expect=2).stderr
    for wrong in ("big", "0", "nan", "[250]"):
        assert "rating" in run("fit", "thermal", file, "--set", f"rating={wrong}", expect=2).stderr


def real_record(*seasons):
    tables = [(RECORD / f"{season}.csv").read_text(encoding="utf-8").splitlines() for season in seasons]
    rows = [f"asset,{tables[0][0]}", *(f"T1,{row}" for table in tables for row in table[1:])]
    Path("real.csv").write_text("\n".join(rows), encoding="utf-8")
    return "real.csv"


@needs_shared_data
@pytest.mark.parametrize("seasons", [["winter"], ["summer"], ["winter", "summer"]])
def test_a_real_unit_at_light_load_is_not_judged(seasons):
    file = real_record(*seasons)
    assessment = assess_files(clean_unit(rated_current_a=175, cooling="ONAN", top_oil_rise_k=20), file)
    assert (assessment.condition, "too light" in assessment.cooling.summary) == ("normal", True)
    assert stuck_warnings(assessment) == []
    assert any("below the top oil" in warning for warning in assessment.warnings) == ("summer" in seasons)
    assert life_of(assessment, "iec_thermal").details["max_hot_spot_c"] < 40
    for settings in (["--set", "rating=175"], []):
        assert "too light" in " ".join(run("fit", "thermal", file, *settings, expect=2).stderr.split())


@needs_shared_data
@pytest.mark.parametrize(("season", "published_k"), [("winter", [2.7, 2.5]), ("summer", [3.2, 5.5])])
def test_the_iec_models_error_on_a_real_unit_is_that_of_a_separate_calculation(season, published_k):
    assert [each.rms_k for each in misses(RECORD / f"{season}.csv", "IEC")] == approx(published_k, abs=0.1)


@pytest.mark.parametrize("build", [[], ["--set", f"lower_stages={STAGES}"]])
def test_rul_sets_a_stuck_top_oil_aside_however_the_unit_is_built(build):
    series = simulated_series(60, noise_k=0.3, rise_k=52)
    series.load[-72:] = np.r_[np.linspace(0.8, 1.3, 24), 1.3 + 0.001 * np.arange(48)]  # The fans have time to start.
    file = logger_file(series, top_oil=frozen(series.top_oil_c, 10, at=40))
    estimate = coilwatch_json("rul", "iec_thermal", "--series", file, *build)
    assert any("top-oil reading was stuck at 40 °C" in each for each in estimate["warnings"])
    steady_c = series.ambient_c[-24:].mean() + 52 * ((1 + 6 * 1.33**2) / 7) ** 0.8 + 26 * 1.33**1.3
    assert estimate["details"]["max_hot_spot_c"] == approx(steady_c, abs=8)
