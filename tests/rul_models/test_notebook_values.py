"""Values from numpy and pandas give the same answer as plain ones, or a clear refusal."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import coilwatch

HOURS, LOADS = [0, 24, 72], [0.5, 1.2, 0.8]
DAYS = [date(2026, 3, 1), date(2026, 3, 2), date(2026, 3, 4)]


@pytest.mark.parametrize(
    "times",
    [
        DAYS,
        np.array(DAYS, dtype="datetime64[D]"),
        pd.to_datetime(DAYS),
        pd.Series(pd.to_datetime(DAYS, utc=True)),
        pd.to_timedelta(HOURS, unit="h"),
        [timedelta(hours=hours) for hours in HOURS],
        pd.Series(HOURS, dtype="Int64"),
    ],
)
def test_times_may_be_dates_or_durations(times):
    for temperatures in (coilwatch.iec_temperatures, coilwatch.ieee_temperatures):
        given = temperatures(times, pd.Series(LOADS), np.int64(20))
        assert given.hot_spot_c == approx(temperatures(HOURS, LOADS, 20).hot_spot_c)
    assert coilwatch.estimate_life("iec_thermal", time_h=times, load_pu=LOADS).details["hours"] == 72


def test_a_trend_takes_dates():
    days = pd.to_datetime(["2020-01-01", "2021-01-01", "2022-01-01", "2023-01-01"])
    estimate = coilwatch.estimate_life("linear", time_years=days, values=[1, 2, 3, 4], limit=10)
    assert estimate.rul_years.nominal == approx(6, rel=0.002)


@pytest.mark.parametrize(
    "loads", [[1, None, 1], [1, pd.NA, 1], pd.Series([1, None, 1], dtype="Float64"), np.ma.masked_equal([1, 3, 1], 3)]
)
def test_each_mark_for_a_missing_reading_is_bridged(loads):
    result = coilwatch.iec_temperatures([0, 1, 2], loads, 20)
    assert (result.hot_spot_c.max(), result.missing_share) == approx((98, 0.5))


def test_numpy_scalars_and_text_columns_are_taken():
    assert (
        coilwatch.estimate_life("chendong", furfural_ppm=np.float32(0.6), age_years=np.int64(9)).details["dp"] == 494.8
    )
    assert coilwatch.highest_load(np.int64(30), np.int64(2)) == coilwatch.highest_load(30, 2)
    columns = {"temperature_c": [160, 170], "hours": [4000, 1900], "basis": ["50 %", "50 %"]}
    from_frame = coilwatch.fit_data("life-factor", **pd.DataFrame(columns))
    assert from_frame.calibration == coilwatch.fit_data("life-factor", **columns).calibration


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: coilwatch.estimate_life("paper_life", age_years=np.nan, dp=400), "age_years .* leave it out"),
        (lambda: coilwatch.estimate_life("paper_life", furfural_ppm=[1, np.nan]), "no value in entry 2"),
        (lambda: coilwatch.estimate_life("paper_life", dp=[400], dp_years_ago=DAYS[:1]), "not dates"),
        (lambda: coilwatch.estimate_life(coilwatch.life_models()), "Name the model"),
        (lambda: coilwatch.iec_temperatures(HOURS, LOADS, 20, initial_top_oil_c=np.nan), "initial_top_oil_c"),
        (lambda: coilwatch.viscosity_cp([40, 50]), "temperature_c"),
        (lambda: coilwatch.fit_data(None), "no laboratory method"),
        (lambda: coilwatch.fit_plot("oil.csv"), "not a str"),
    ],
)
def test_what_cannot_be_used_is_refused_by_name(call, message):
    with pytest.raises(coilwatch.ModelError, match=message):
        call()
