"""An asset's load and temperatures: from its series, or failing that from its typical load."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from engine.asset import Series
from engine.case import Case
from engine.grading import Findings, grade_number
from rul_models.arrays import Array
from rul_models.interface import ModelError
from rul_models.paper.life_prior import equivalent_hot_spot_c
from rul_models.registry import validated
from rul_models.thermal.duty import DutyInputs, read_duty
from rul_models.thermal.iec import iec_temperatures
from rul_models.thermal.profile import Ratings
from rul_models.thermal.series import ThermalRecord, read_record
from signatures.schema.exams import FromSeries

_LEAST_HOURS_FOR_ALL_CLEAR = 24
_TOP_OIL_ONLY_SD_K = 5.0
_RATING_FIELDS = {"A": "rated_current_a", "MVA": "mva"}


@dataclass(frozen=True)
class AssetDuty:
    """The temperatures behind an asset's series, up to the day of the assessment; worked out once."""

    start: datetime
    end: datetime
    record: ThermalRecord
    quantities: dict[str, Any]
    """What a RUL signature can take of it, by `DutyQuantity`."""

    def hours_above(self, rule: FromSeries) -> float | None:
        """None where the series does not give that temperature, or is too short to show that all is well."""
        temperature_c = self.quantities.get(f"model_{rule.temperature}_c")
        if temperature_c is None:
            return None
        recent = self.record.time_h >= self.record.duration_h - 24 * rule.window_days
        hours = float(self.record.covered_h[recent & (temperature_c > rule.above_c)].sum())
        return hours if hours or self.record.covered_h[recent].sum() >= _LEAST_HOURS_FOR_ALL_CLEAR else None


def thermal_duty(case: Case) -> AssetDuty | None:
    """None without a usable series; the reason, and any doubts, are added to `case.warnings`."""
    series = case.record.series
    if series is None:
        return None
    past = series.time < np.datetime64(case.as_of + timedelta(1))
    if past.sum() < 2:
        case.warnings.append(f"The series has fewer than two readings up to {case.as_of}, and was not used.")
        return None
    times = series.time[past]
    given = {"load_pu": _load_pu(case, series), "ambient_c": series.ambient_c, "top_oil_c": series.top_oil_c}
    readings = {name: v[past] for name, v in given.items() if v is not None and not np.isnan(v[past]).all()}
    readings["time_h"] = (times - times.min()) / np.timedelta64(1, "h")
    try:
        record, quantities, warnings = _from_load(case, readings) if "load_pu" in readings else _from_top_oil(readings)
    except ModelError as error:
        case.warnings.append(f"The series was not used: {error}.")
        return None
    case.warnings += [f"Series: {warning}" for warning in warnings]
    start, end = (moment.astype("datetime64[s]").item() for moment in (times.min(), times.max()))
    return AssetDuty(start, end, record, quantities)


def grade_duty(findings: Findings, duty: AssetDuty) -> None:
    """File a finding for each exam that is worked out from the series."""
    case = findings.case
    for exam_id, exam in case.profile.signatures.exams.items():
        if exam.from_series and (hours := duty.hours_above(exam.from_series)) is not None:
            finding = grade_number(case, exam_id, round(hours, 2), None, exam_id)
            finding.date = duty.end.date()
            findings.offer(finding, duty.end)


def duty_quantities(case: Case, duty: AssetDuty | None) -> dict[str, Any]:
    """The series' quantities; without a load among them, those of the nameplate's typical load."""
    logged = duty.quantities if duty else {}
    typical_pu, ambient_c = case.number("typical_load_pu"), case.number("typical_ambient_c")
    if "load_pu" in logged:
        return logged
    if typical_pu is None:
        return logged if ambient_c is None else {**logged, "mean_ambient_c": ambient_c}
    readings = {"load_pu": np.full(1, typical_pu)}
    if duty:
        readings["top_oil_c"] = logged["top_oil_c"]
        readings["time_h"] = logged["time_h"]
    try:
        return _from_load(case, readings)[1]
    except ModelError as error:
        case.warnings.append(f"The typical load was not used: {error}.")
        return logged


def ratings_of(nameplate: dict[str, Any]) -> dict[str, Any]:
    return {name: nameplate[name] for name in Ratings.model_fields if name in nameplate}


def _load_pu(case: Case, series: Series) -> Array | None:
    if series.load is None or series.load_unit == "pu":
        return series.load
    field = _RATING_FIELDS[series.load_unit]
    if rating := case.number(field):
        return series.load / rating
    case.warnings.append(f"The series' load is in {series.load_unit}; to use it, the nameplate needs {field}.")
    return None


def _from_load(case: Case, readings: dict[str, Array]) -> tuple[ThermalRecord, dict[str, Any], list[str]]:
    if "ambient_c" not in readings and (typical_c := case.number("typical_ambient_c")) is not None:
        readings = {**readings, "ambient_c": np.full(1, typical_c)}
    inputs = validated(DutyInputs, {**readings, **ratings_of(case.asset.nameplate)})
    duty = read_duty(inputs, iec_temperatures, set(Ratings.model_fields))
    record, ambient_c = duty.record, duty.record.columns.get("ambient_c")
    quantities = {
        **readings,
        "model_time_h": record.time_h if record.time_h.size > 1 else None,
        "model_top_oil_c": duty.top_oil_c,
        "model_hot_spot_c": duty.hot_spot_c,
        "temperature_sd_k": duty.long_run_sd_k,
        "equivalent_hot_spot_c": equivalent_hot_spot_c(record, duty.hot_spot_c),
        "equivalent_load_pu": duty.equivalent_load_pu,
    }
    if ambient_c is not None and math.isfinite(np.fmax.reduce(ambient_c)):
        quantities["mean_ambient_c"] = float(np.nanmean(ambient_c))
    return record, quantities, duty.warnings


def _from_top_oil(readings: dict[str, Array]) -> tuple[ThermalRecord, dict[str, Any], list[str]]:
    if "top_oil_c" not in readings:
        raise ModelError("it gives neither the load nor the top-oil temperature")
    record = read_record(readings["time_h"], None, {"top_oil_c": readings["top_oil_c"]})
    modelled = {"model_time_h": record.time_h, "model_top_oil_c": record.columns["top_oil_c"]}
    return record, {**readings, **modelled, "temperature_sd_k": _TOP_OIL_ONLY_SD_K}, record.warnings
