"""A logger's temperatures reach the condition, the life and the loading advice."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import coilwatch
from benchmarks.cooling import simulated_series
from tests.assessing import QUIET_GAS
from tests.cli import coilwatch as run
from tests.cli import coilwatch_json
from tests.engine.life.files import (
    AS_OF,
    assess_files,
    life_of,
    logger_file,
    results_file,
    scores,
    series_file,
    unit_in,
)
from tests.shared import SHARED_DATA, needs_shared_data

WINDINGS = {
    "mva": 100,
    "mv_mva": 80,
    "lv_mva": 30,
    "no_load_loss_kw": 51.74,
    "hv_mv_loss_kw": 278.1,
    "hv_lv_loss_kw": 63.13051,
    "mv_lv_loss_kw": 54.96049,
    "total_loss_kw": 329.8,
    "top_oil_rise_k": 51.4,
    "hot_spot_gradient_k": 22.88,
    "mv_gradient_k": 24.18,
    "lv_gradient_k": 33.02,
}


def clean_unit(**fields):
    return results_file(**{"year": 2001, "furfural": 0.03, **QUIET_GAS, **fields})


def hottest_c(assessment):
    return life_of(assessment, "iec_thermal").details["max_hot_spot_c"]


@pytest.mark.parametrize(
    ("columns", "condition", "most_years"),
    [
        ({"top_oil": 95}, "watch", 20),
        ({"top_oil": 95, "ambient": 25, "load": 0.7}, "watch", 20),
        ({"hot_spot": 135}, "alert", 4),
        ({"hot_spot": 135, "ambient": 20, "load": 0.5}, "alert", 4),
    ],
)
def test_six_hot_months_reach_the_condition_and_the_life(columns, condition, most_years):
    assessment = assess_files(clean_unit(), series_file(180, **columns))
    assert assessment.condition == condition
    assert {"watch": "no_overload", "alert": "reduce_load"}[condition] in [each.id for each in assessment.instructions]
    assert assessment.survival.median_years < life_of(assessment, "paper_life").rul_years.p50 < most_years


@pytest.mark.parametrize("columns", [{"top_oil": 55}, {"top_oil": 55, "ambient": 15}, {"hot_spot": 70}])
def test_six_cool_months_change_neither(columns):
    assessment = assess_files(clean_unit(), series_file(180, **columns))
    assert (assessment.condition, life_of(assessment, "paper_life").rul_years.p50) == ("normal", None)
    assert assessment.survival.median_years > 40


def test_with_top_oil_alone_the_load_is_inverted_from_the_rise_or_else_assumed():
    assert hottest_c(assess_files(clean_unit(), series_file(3, top_oil=72, ambient=20))) == approx(72 + 26)
    assert hottest_c(assess_files(clean_unit(), series_file(3, top_oil=72))) == approx(72 + 26 * 0.6**1.3)


def test_a_hot_spot_counts_where_the_load_was_hardly_logged():
    load = np.where(np.arange(240) < 5, "0.5", "")
    assert hottest_c(assess_files(clean_unit(), series_file(10, load=load, hot_spot=np.linspace(90, 130, 240)))) == 130


def test_the_fit_recovers_a_simulated_units_constants():
    series = simulated_series(90, rise_k=41, lag_h=1.75, offset_k=2, noise_k=1)
    fit = coilwatch_json("fit", "thermal", logger_file(series))
    truth = {"top_oil_rise_k": 41, "oil_time_constant_h": 3.5, "sensor_offset_k": 2}
    assert [
        name
        for name, value in truth.items()
        if not fit["parameters"][name]["low"] < value < fit["parameters"][name]["high"]
    ] == []
    assert fit["parameters"]["top_oil_rise_k"]["high"] < 44
    assert fit["details"]["later_error_k"] == approx(1, abs=0.4)


def test_each_fan_stage_is_fitted_apart_and_resting_fans_are_no_fault():
    series = simulated_series(90, noise_k=0)
    hours = np.arange(90 * 24)
    fans_on = (hours // 72 % 2 == 0) & (hours < 80 * 24)
    rise_k, lag_h, oil_c = np.where(fans_on, 40, 58), np.where(fans_on, 1.25, 1.75), [40.0]
    target_c = series.ambient_c + rise_k * ((1 + 6 * series.load**2) / 7) ** 0.8
    for hour in hours[1:]:
        oil_c.append(target_c[hour] + (oil_c[-1] - target_c[hour]) * np.exp(-1 / lag_h[hour]))
    file = logger_file(series, top_oil=np.round(oil_c, 1), fan_stage=np.where(fans_on, "on", "off"))
    fitted = {name: each.value for name, each in coilwatch.fit_file("thermal", file).parameters.items()}
    assert [fitted["stage_0_top_oil_rise_k"], fitted["top_oil_rise_k"]] == approx([58, 40], rel=0.01)
    assert [fitted["stage_0_oil_time_constant_h"], fitted["oil_time_constant_h"]] == approx([3.5, 2.5], rel=0.02)
    assert assess_files(clean_unit(), file).cooling.days_too_warm == 0


@pytest.mark.parametrize(
    ("simulation", "change", "reason"),
    [
        ({"days": 20}, {}, "covers 20 days"),
        ({"days": 60}, {"load": 0.7}, "load reading was stuck at 0.7"),
        ({"days": 60, "rise_k": 20}, {"load": 0.7}, "load varies by 0.00"),
        ({"days": 60}, {"ambient": 20}, "ambient never changes"),
        ({"days": 60, "rise_k": 6}, {}, "mean rise over ambient is 4 K"),
        ({"days": 60, "offset_k": 25}, {}, "sensor offset lies on its bound"),
        ({"days": 60}, {"ambient": ""}, "has no ambient"),
    ],
)
def test_a_record_that_cannot_tell_is_refused(simulation, change, reason):
    file = logger_file(simulated_series(**simulation, noise_k=0.5), **change)
    assert reason in run("fit", "thermal", file, expect=2).stderr
    cooling = assess_files(clean_unit(), file).cooling
    assert (cooling.top_oil_rise_k, cooling.days_too_warm) == (None, None)
    assert "not judged" in cooling.summary


@needs_shared_data
def test_the_real_logger_is_refused():
    assert "mean rise" in run("fit", "thermal", SHARED_DATA / "logger-series.csv", expect=2).stderr


def test_lost_cooling_is_dated_feeds_the_signatures_and_shortens_the_life():
    unit = clean_unit(furfural=1.5)
    sound = assess_files(unit, logger_file(simulated_series(180)))
    assert (sound.cooling.lost_since, scores(sound).get("radiator.lost_cooling")) == (None, None)

    file = logger_file(simulated_series(180, lost_share=0.4, lost_days=20))
    faulty = assess_files(unit, file)
    assert faulty.cooling.top_oil_rise_k == approx(45, abs=4)
    assert (AS_OF - faulty.cooling.lost_since).days == approx(19, abs=1)
    assert "Cooling has become weaker" in faulty.reasons
    assert faulty.verdict.endswith("with the diagnosed faults put right)")
    assert [each.id for each in faulty.instructions] == ["no_overload"]
    assert any("do not load the unit above" in warning for warning in highest(unit, file).warnings)
    assert scores(faulty).keys() >= {"radiator.blocked", "fan_motor.fails_to_operate", "oil_pump.cavitation"}
    assert {advice.exam for advice in faulty.next_exams} & {
        "fan_running",
        "fan_power_supply",
        "radiator_temperature_drop",
    }
    [effect] = life_of(faulty, "paper_life").details["fault_effects"]
    assert effect["rate_factor"] == approx(2 ** (faulty.cooling.excess_k / 6), rel=0.01)
    assert faulty.survival.curve_if_repaired == approx(sound.survival.curve, abs=0.02)
    assert "put right" in faulty.survival.summary
    restored = coilwatch.what_if(*unit_in(unit, file), restore_cooling=True).after
    assert restored.rul_years.p50 == approx(life_of(sound, "paper_life").rul_years.p50, rel=0.03)


def test_a_dead_fan_explains_the_lost_cooling():
    file = logger_file(simulated_series(120, lost_share=0.4, lost_days=20))
    found = scores(assess_files(clean_unit(fan_running="stopped"), file))
    assert found["fan_motor.stalled"] > 0.9 > 0.5 > found["radiator.lost_cooling"]


def test_without_a_baseline_only_the_units_own_heat_run_is_compared_with():
    file = logger_file(simulated_series(14, rise_k=62))
    assert not assess_files(clean_unit(cooling="ONAN"), file).cooling.lost
    assert not assess_files(clean_unit(cooling="ONAN", top_oil_rise_k=60), file).cooling.lost
    assert assess_files(clean_unit(cooling="ONAN", top_oil_rise_k=42), file).cooling.lost


def test_fan_stages_come_from_the_log_or_the_nameplate():
    # The worked example's unit at 0.8 per unit, in steady state.
    with_fans_off = series_file(3, load=0.8, ambient=20, fan_stage=0)
    assert hottest_c(assess_files(clean_unit(mva=40, mva_fans_off=30), with_fans_off)) == approx(104.65, abs=0.02)
    unlogged = series_file(3, load=0.8, ambient=20)
    assert hottest_c(assess_files(clean_unit(mva=40), unlogged)) == approx(78.16, abs=0.02)
    assert hottest_c(assess_files(clean_unit(mva=40, mva_fans_off=30, fans_on_c=80), unlogged)) == approx(
        104.65, abs=0.02
    )


def test_the_hottest_of_three_windings_sets_the_life():
    file = series_file(3, **{"HV load (MVA)": 80, "MV load (MVA)": 48, "LV load (%)": 110, "ambient": 25})
    assert hottest_c(assess_files(clean_unit(**WINDINGS), file)) == approx(110.94, abs=0.01)
    assert any(
        "needs no_load_loss_kw" in each
        for each in assess_files(clean_unit(mva=100, mv_mva=80, lv_mva=30), file).warnings
    )


@pytest.mark.parametrize("suffix", ["csv", "json", "xlsx"])
def test_every_column_survives_the_store_and_an_export(suffix):
    columns = {"load": 0.8, "hot_spot": 91.5, "fan_stage": 1, "mv_load": 0.6, "lv_load_mva": 12}
    run("import", series_file(2, **columns), "--db", "fleet.db")
    run("export", f"out.{suffix}", "--db", "fleet.db")
    read_back = {name: set(values) for name, values in unit_in(f"out.{suffix}")[1].series.channels().items()}
    assert read_back == {
        "load": {0.8},
        "hot_spot_c": {91.5},
        "fan_stage": {1},
        "mv_load_pu": {0.6},
        "lv_load_mva": {12},
    }


def highest(*files, **options):
    return coilwatch.asset_highest_load(*unit_in(*files), 30, 2, **options)


def test_wet_paper_is_allowed_less_than_dry():
    def advice(**water):
        file = clean_unit(typical_load_pu=0.7, **water)
        options = ("--ambient", 30, "--hours", 2, "--set", "loading=long_emergency", "--as-of", AS_OF)
        return coilwatch_json("what-if", file, *options)["highest_load"]

    dry, wet, unmeasured = advice(water_in_paper=1), advice(water_in_paper=4), advice(water_in_paper="abnormal")
    assert (wet["limited_by"], wet["hot_spot_c"]) == ("bubbling", approx(118.6 - 5, abs=0.15))
    assert unmeasured["load_pu"] == wet["load_pu"] < dry["load_pu"] - 0.1


def test_the_advice_allows_for_a_dead_fan_and_for_the_units_own_record():
    sound = highest(clean_unit(typical_load_pu=0.6))
    assert highest(clean_unit(typical_load_pu=0.6, fan_running="stopped")).load_pu < 0.85 * sound.load_pu
    assert "allow no overload" in " ".join(highest(clean_unit(fan_running="stopped")).warnings)
    cool, hot, lost = (
        highest(clean_unit(), logger_file(simulated_series(90, **unit))).load_pu
        for unit in ({"rise_k": 45}, {"rise_k": 62}, {"rise_k": 45, "lost_share": 0.4, "lost_days": 20})
    )
    assert max(hot, lost) < cool - 0.1


def test_rul_takes_a_units_stages_with_its_log():
    file = series_file(3, load=0.8, ambient=20, fan_stage=0)
    Path(file).write_text(Path(file).read_text().replace("fan_stage", "Cooling stage"))
    stages = 'lower_stages=[{"rating_pu": 0.75}]'
    estimate = coilwatch_json("rul", "iec_thermal", "--series", file, "--set", stages)
    assert estimate["details"]["max_hot_spot_c"] == approx(104.65, abs=0.02)
