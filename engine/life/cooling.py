"""Judges a unit's cooling by how far its measured top oil lies above a model of the same unit when sound."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from engine.assessment import CoolingCheck
from engine.dates import day
from engine.grading.findings import grade_number
from engine.life.ratings import declares_stages, lower_stages
from engine.record.case import Case
from rul_models.arrays import Array
from rul_models.interface import HOURS_PER_YEAR, ModelError
from rul_models.thermal.iec import IecRatings, iec_temperatures
from rul_models.thermal.iec_unit import IecUnit, iec_unit
from rul_models.thermal.oil_fit import LEAST_DAYS, OilFit, OilRecord, error_k, fit_oil
from rul_models.thermal.profile import Ratings, bridged
from rul_models.thermal.residuals import DailyResiduals, daily_residuals, first_day_of_spell
from rul_models.thermal.series import CHANNELS, ThermalRecord
from rul_models.thermal.stages import logged_stages, stages_by_measured_oil

_BASELINE_SHARE = 1 / 3  # of the record, but at least `LEAST_DAYS` and at most a year
_RECENT_WINDOWS = 3  # An all-clear needs its days within so many windows of the end. Lost cooling stands until one.


@dataclass(frozen=True)
class _Subject:
    """One unit's record, and what is needed to judge it."""

    case: Case
    record: OilRecord
    start: datetime
    window_days: int


def check_cooling(case: Case, record: ThermalRecord, ratings: IecRatings, start: datetime) -> CoolingCheck | None:
    """Compare the last days with the unit's own earlier record, and with its heat run. The worse answer stands.

    `record` holds measured columns only. The guide's example unit is never used: a sound unit may run far hotter.
    """
    exam = case.profile.signatures.exams.get(case.knowledge.thermal.cooling.exam)
    if exam is None or exam.from_series is None or "top_oil_c" not in record.columns:
        return None
    check = _judge(case, record, ratings, start, exam.from_series.window_days)
    stuck = next((spell for spell in record.stuck if spell.is_ongoing and spell.column != "hot_spot_c"), None)
    if stuck is None or check.lost:
        return check
    # The days before it may have been sound, but they say nothing of today.
    since = day(start + timedelta(hours=stuck.from_h))
    summary = f"The cooling was not judged: the {CHANNELS[stuck.column].label} reading has been stuck since {since}."
    return replace(check, summary=summary, days_too_warm=None, excess_k=None, modelled_rise_k=None)


def _judge(case: Case, record: ThermalRecord, ratings: IecRatings, start: datetime, window_days: int) -> CoolingCheck:
    try:
        oil_record, unit = _oil_record(case, record, ratings)
    except ModelError as error:
        return CoolingCheck(f"The cooling was not judged: {error}.")
    if oil_record.has_nominal_ambient:
        return CoolingCheck(
            "The cooling was not judged: the ambient never changes, so it is stuck or was not measured."
        )
    subject = _Subject(case, oil_record, start, window_days)
    own = _against_own_record(subject, unit)
    if own.lost or ratings.top_oil_rise_k is None:
        return own
    heat_run = _against_heat_run(subject, unit, ratings, record.known_columns().get("fan_stage"))
    return heat_run if heat_run.lost or own.days_too_warm is None else own


def _oil_record(case: Case, record: ThermalRecord, ratings: IecRatings) -> tuple[OilRecord, IecUnit]:
    known, unit = record.known_columns(), iec_unit(ratings)
    if ratings.windings and "load_pu" in known:
        loads_pu = [known.get(name, known["load_pu"]) for name in ("load_pu", "mv_load_pu", "lv_load_pu")]
        record = replace(record, columns={**known, "load_pu": ratings.windings.equivalent_load_pu(loads_pu)})
        unit = ratings.windings.oil_unit(unit)
    oil_record = OilRecord.of(record)
    if "fan_stage" not in known and declares_stages(case):
        stages = stages_by_measured_oil(lower_stages(case), bridged(record.time_h, known["top_oil_c"]))
        oil_record = replace(oil_record, stages=stages)
    return oil_record, unit


def _against_own_record(subject: _Subject, unit: IecUnit) -> CoolingCheck:
    try:
        fit, baseline_h = _fit_baseline(subject, unit)
    except ModelError as error:
        return CoolingCheck(f"The cooling was not judged, because {error}.")
    modelled_c = fit.top_oil_c(subject.record)
    least_load_pu = subject.case.knowledge.thermal.cooling.least_load_pu
    check = _compare(subject, modelled_c, baseline_h, "its own earlier record", least_load_pu)
    sound_until_h = np.inf if check.lost_from_h is None else check.lost_from_h
    later_error_k = error_k(subject.record, modelled_c, baseline_h, sound_until_h)
    return replace(
        check,
        top_oil_rise_k=round(float(fit.rises_k[-1]), 1),
        oil_time_constant_h=round(float(fit.lags_h[-1]) / unit.k11, 2),
        sensor_offset_k=round(fit.offset_k, 1) or 0.0,
        later_error_k=None if later_error_k is None else round(later_error_k, 1),
    )


def _fit_baseline(subject: _Subject, unit: IecUnit) -> tuple[OilFit, float]:
    """Fit the start of the record or, if that cannot tell, all but its last two windows. Return where the fit ends."""
    record, window_h = subject.record, 24.0 * subject.window_days
    duration_h = float(record.time_h[-1])
    first_h = min(max(_BASELINE_SHARE * duration_h, 24.0 * LEAST_DAYS), HOURS_PER_YEAR)
    if round((duration_h - first_h) / 24) < subject.window_days:
        raise ModelError(f"the record is shorter than the {LEAST_DAYS + subject.window_days} days that it needs")
    longest_h = duration_h - 2 * window_h
    try:
        return fit_oil(record.until(first_h), unit), first_h
    except ModelError:
        if longest_h <= first_h:
            raise
    return fit_oil(record.until(longest_h), unit), longest_h


def _against_heat_run(subject: _Subject, unit: IecUnit, ratings: IecRatings, fan_stage: Array | None) -> CoolingCheck:
    case, record = subject.case, subject.record
    own = ratings.model_dump(include=set(Ratings.model_fields)) | {"top_oil_rise_k": unit.top_oil_rise_k}
    own["loss_ratio"] = unit.loss_ratio
    if ratings.loss_ratio is None and ratings.windings is None:
        own["loss_ratio"] = case.knowledge.thermal.cooling.heat_run_loss_ratio
    if ratings.cooling != "ONAN" and not np.isnan(record.top_oil_c).all():
        # The heat run had every fan on. In service they rest while the oil is cool, and that is no fault.
        stages = own["lower_stages"] = lower_stages(case)
        if fan_stage is None:
            own["fan_stage"] = stages_by_measured_oil(stages, bridged(record.time_h, record.top_oil_c))
        else:
            own["fan_stage"] = logged_stages(fan_stage, len(stages))
    modelled_c = iec_temperatures(record.time_h, record.load_pu, record.ambient_c, **own).top_oil_c
    return _compare(subject, modelled_c, -np.inf, "its heat run", case.knowledge.thermal.cooling.heat_run_least_load_pu)


def _compare(subject: _Subject, modelled_c: Array, baseline_h: float, basis: str, least_pu: float) -> CoolingCheck:
    rule, window_days = subject.case.knowledge.thermal.cooling, subject.window_days
    all_days = daily_residuals(subject.record, modelled_c)
    days = all_days.from_load(least_pu)
    in_baseline = days.start_h + 12 < baseline_h
    if (~in_baseline).sum() < window_days:
        return _too_few_days(subject, all_days, basis, least_pu)
    scatter_k = float(days.excess_k[in_baseline].std()) if in_baseline.any() else 0.0
    allowed_k = days.allowed_k(max(rule.least_excess_k, rule.times_the_scatter * scatter_k), rule.share_of_rise)
    too_warm = days.excess_k > allowed_k
    count, excess_k = int(too_warm[-window_days:].sum()), float(np.median(days.excess_k[-window_days:]))
    check = CoolingCheck(
        summary=f"The top oil is within {allowed_k[-1]:.0f} K of what {basis} predicts, or below it.",
        days_too_warm=count,
        excess_k=round(excess_k, 1) or 0.0,
        modelled_rise_k=round(float(days.modelled_rise_k[-window_days:].mean()), 1),
        daily=[
            (subject.start + timedelta(hours=start_h + 12), excess, allowed)
            for start_h, excess, allowed in np.column_stack((days.start_h, days.excess_k, allowed_k)).tolist()
        ],
    )
    if grade_number(subject.case, rule.exam, float(count), None, rule.exam).grade in (None, "normal"):
        if days.start_h[-window_days] < subject.record.time_h[-1] - 24 * _RECENT_WINDOWS * window_days:
            return replace(_too_few_days(subject, all_days, basis, least_pu), daily=check.daily)
        if count:
            check.summary = f"On {count} of the last {window_days} days the top oil was warmer than {basis} predicts."
        return check
    check.lost_from_h = max(float(days.start_h[first_day_of_spell(too_warm)]), 0.0)
    check.lost_since = (subject.start + timedelta(hours=check.lost_from_h)).date()
    check.summary = (
        f"Since {day(check.lost_since)} the top oil has been warmer than {basis} predicts, now by {excess_k:.0f} K."
    )
    return check


def _too_few_days(subject: _Subject, all_days: DailyResiduals, basis: str, least_pu: float) -> CoolingCheck:
    """Return why there is no answer: the last days' load was too light, or they lack readings."""
    last_loads_pu = all_days.load_pu[-subject.window_days :]
    reason = f"fewer than {subject.window_days} recent days can be compared with {basis}"
    if (last_loads_pu < least_pu).any():
        usual_pu = np.median(last_loads_pu[last_loads_pu < least_pu])
        reason = f"a load of {usual_pu:.2f} per unit is too light to compare with {basis}, which takes {least_pu:g}"
    return CoolingCheck(f"The cooling was not judged: {reason}.")
