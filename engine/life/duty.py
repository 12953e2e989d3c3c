"""An asset's load and temperatures: from its series, or failing that from its typical load."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from engine.assessment import CoolingCheck
from engine.asset import Series
from engine.dates import day
from engine.life.cooling import check_cooling
from engine.life.ratings import declares_stages, lower_stages, ratings_of, three_windings
from engine.record.case import Case
from rul_models.arrays import Array
from rul_models.interface import HOURS_PER_YEAR, ModelError
from rul_models.paper.life_prior import equivalent_hot_spot_c
from rul_models.registry import validated
from rul_models.thermal.duty import ThermalDuty
from rul_models.thermal.iec import IecRatings
from rul_models.thermal.measured import logged_duty
from rul_models.thermal.series import LEADING_COLUMNS, ThermalRecord, describe_stuck, read_logged_record, read_record

_RATING_FIELDS = {"A": "rated_current_a", "MVA": "mva"}
_LOAD_LEADS_FROM_SHARE = 0.5  # of the readings of the fullest temperature


@dataclass(frozen=True)
class AssetDuty:
    """The temperatures behind an asset's series, up to the day of the assessment; worked out once."""

    start: datetime
    end: datetime
    record: ThermalRecord
    measured: frozenset[str]
    """The columns of `record` that were logged, and not taken from the nameplate."""
    quantities: dict[str, Any]
    """What a RUL signature can take of it, by `DutyQuantity`."""
    cooling: CoolingCheck | None
    doubts: list[str]
    """A sentence for each sensor that is stuck, or that another contradicts."""


def thermal_duty(case: Case) -> AssetDuty | None:
    """Return None without a usable series. The reason, and any doubts, are added to `case.warnings`."""
    series = case.record.series
    if series is None:
        return None
    past = series.time < np.datetime64(case.as_of + timedelta(1))
    if past.sum() < 2:
        case.warnings.append(f"The series has fewer than two readings up to {day(case.as_of)}, and was not used.")
        return None
    times = series.time[past]
    start, end = (moment.astype("datetime64[s]").item() for moment in (times.min(), times.max()))
    time_h = (times - times.min()) / np.timedelta64(1, "h")
    readings = {name: values[past] for name, values in _columns(case, series).items()}
    readings = {name: values for name, values in readings.items() if not np.isnan(values).all()}

    def day_at(hours: float) -> str:
        return day(start + timedelta(hours=hours))

    try:
        ratings = _ratings(case, readings)
        measured = frozenset(readings)
        readings = _fullest_first(readings) | _typical_readings(case, without=measured)
        record = read_logged_record(time_h, readings, day_at)
        duty = logged_duty(record, ratings)
        logged_columns = {name: values for name, values in duty.record.columns.items() if name in measured}
        cooling = check_cooling(case, replace(duty.record, columns=logged_columns), ratings, start)
    except ModelError as error:
        case.warnings.append(f"The series was not used: {error}.")
        return None
    case.warnings += [f"Series: {warning}" for warning in duty.warnings]
    quantities = {**readings, "time_h": time_h, **_quantities(duty), **_without_lost_cooling(duty, cooling)}
    follows_from_load = "load_pu" in readings and "hot_spot_c" not in measured and not record.stuck
    if not follows_from_load or ratings.lower_stages or ratings.windings:
        # The guides' own models cannot work this hot spot out from the load.
        hot_spot_c = np.interp(time_h, duty.record.time_h, duty.hot_spot_c)
        quantities["logged_hot_spot_c"] = np.where(np.isin(time_h, duty.record.time_h), hot_spot_c, np.nan)
        quantities["logged_hot_spot_sd_k"] = duty.hot_spot_sd_k
    doubts = [*describe_stuck(record.stuck, day_at), *duty.doubts]
    return AssetDuty(start, end, duty.record, measured, quantities, cooling, doubts)


def duty_quantities(case: Case, duty: AssetDuty | None) -> dict[str, Any]:
    """Return the series' quantities or, without a series, those of the nameplate's typical load."""
    if duty:
        return duty.quantities
    readings = _typical_readings(case, without=frozenset())
    if "load_pu" not in readings:
        return {"mean_ambient_c": float(readings["ambient_c"][0])} if readings else {}
    try:
        typical = logged_duty(read_record(None, None, readings), _ratings(case, readings))
    except ModelError as error:
        case.warnings.append(f"The typical load was not used: {error}.")
        return {}
    return {**readings, **_quantities(typical)}


def _columns(case: Case, series: Series) -> dict[str, Array]:
    columns = {
        "load_pu": _load_pu(case, series),
        "ambient_c": series.ambient_c,
        "top_oil_c": series.top_oil_c,
        "hot_spot_c": series.hot_spot_c,
        "fan_stage": series.fan_stage,
        "mv_load_pu": _winding_load_pu(case, "mv", series.mv_load_pu, series.mv_load_mva),
        "lv_load_pu": _winding_load_pu(case, "lv", series.lv_load_pu, series.lv_load_mva),
    }
    return {name: values for name, values in columns.items() if values is not None}


def _load_pu(case: Case, series: Series) -> Array | None:
    if series.load is None or series.load_unit == "pu":
        return series.load
    field = _RATING_FIELDS[series.load_unit]
    if rating := case.number(field):
        return series.load / rating
    case.warnings.append(f"The series' load is in {series.load_unit}; to use it, the nameplate needs {field}.")
    return None


def _winding_load_pu(case: Case, winding: str, load_pu: Array | None, load_mva: Array | None) -> Array | None:
    if load_mva is None:
        return load_pu
    rating_mva = case.number(f"{winding}_mva")
    if not rating_mva:
        case.warnings.append(f"To use the series' {winding.upper()} load, the nameplate needs {winding}_mva.")
        return load_pu
    if load_pu is None:
        return load_mva / rating_mva
    return np.where(np.isnan(load_pu), load_mva / rating_mva, load_pu)


def _ratings(case: Case, readings: dict[str, Array]) -> IecRatings:
    """Return the unit's ratings. Winding loads that its nameplate cannot explain are taken out of `readings`."""
    ratings = ratings_of(case.asset.nameplate)
    if "fan_stage" in readings or declares_stages(case):
        ratings["lower_stages"] = lower_stages(case)
    if winding_loads := readings.keys() & {"mv_load_pu", "lv_load_pu"}:
        try:
            if "load_pu" not in readings or len(winding_loads) < 2:
                raise ModelError("the series needs load, mv_load and lv_load together")
            ratings["windings"] = three_windings(case)
        except ModelError as error:
            case.warnings.append(f"The loads of the middle and third windings were not used: {error}.")
            for name in winding_loads:
                del readings[name]
    return validated(IecRatings, ratings)


def _fullest_first(readings: dict[str, Array]) -> dict[str, Array]:
    """Put first the column whose times make the record: the load, unless a temperature was logged far more often."""
    counts = {name: int(np.isfinite(readings[name]).sum()) for name in LEADING_COLUMNS if name in readings}
    if not counts:
        raise ModelError("it gives neither the load, the top oil nor the hot spot")
    leading = max(counts, key=counts.__getitem__)
    if counts.get("load_pu", 0) >= _LOAD_LEADS_FROM_SHARE * counts[leading]:
        leading = "load_pu"
    return {leading: readings[leading]} | readings


def _typical_readings(case: Case, without: frozenset[str]) -> dict[str, Array]:
    typical = {"load_pu": case.number("typical_load_pu"), "ambient_c": case.number("typical_ambient_c")}
    return {name: np.full(1, value) for name, value in typical.items() if value is not None and name not in without}


def _quantities(duty: ThermalDuty) -> dict[str, Any]:
    record = duty.record
    quantities = {
        "model_time_h": record.time_h if record.time_h.size > 1 else None,
        "model_top_oil_c": duty.top_oil_c,
        "model_hot_spot_c": duty.hot_spot_c,
        "temperature_sd_k": duty.long_run_sd_k,
        "equivalent_hot_spot_c": equivalent_hot_spot_c(record, duty.hot_spot_c),
        "equivalent_load_pu": duty.equivalent_load_pu,
    }
    if record.duration_h:
        quantities["logged_years"] = record.duration_h / HOURS_PER_YEAR
    if "ambient_c" in record.known_columns():
        quantities["mean_ambient_c"] = float(np.nanmean(record.columns["ambient_c"]))
    return quantities


def _without_lost_cooling(duty: ThermalDuty, cooling: CoolingCheck | None) -> dict[str, float]:
    """Split the heat into what sound cooling would leave and what the fault adds, so that neither counts twice."""
    if cooling is None or cooling.lost_from_h is None or cooling.excess_k is None:
        return {}
    sound_c = duty.hot_spot_c - cooling.excess_k * (duty.record.time_h >= cooling.lost_from_h)
    return {"sound_hot_spot_c": equivalent_hot_spot_c(duty.record, sound_c), "lost_cooling_k": cooling.excess_k}
