"""The hot spot of a logged unit, from whichever of load, top oil and hot spot were measured."""

import math
from dataclasses import replace

import numpy as np

from rul_models.arrays import Array
from rul_models.thermal.duty import GIVEN_SD_K, ThermalDuty, calculate_duty, given_duty
from rul_models.thermal.iec import IecRatings, iec_temperatures
from rul_models.thermal.iec_unit import IecUnit, iec_unit
from rul_models.thermal.profile import bridged
from rul_models.thermal.series import ThermalRecord

# All model-labelled.
_ASSUMED_LOAD_PU, _HIGHEST_INFERRED_LOAD_PU = 0.6, 1.5
_INFERRED_LOAD_SD_K, _ASSUMED_LOAD_SD_K = 7.0, 10.0
_MOSTLY_MEASURED_SHARE = 0.9
_RARELY_SHARE = 0.05  # The winding cools before the oil does, so it may read lower just after a drop in load.


def logged_duty(record: ThermalRecord, ratings: IecRatings) -> ThermalDuty:
    """Take a measured hot spot as given. Where it is missing, work it out from the load or the top oil."""
    known = record.known_columns()
    if "load_pu" in known:
        own = {name: getattr(ratings, name) for name in IecRatings.model_fields}
        duty = calculate_duty(record, iec_temperatures, own)
    elif "top_oil_c" in known:
        duty = _from_top_oil(record, iec_unit(ratings))
    else:
        return given_duty(record, "hot_spot_c")
    if "hot_spot_c" not in known:
        return duty
    measured_c = known["hot_spot_c"]
    measured_share = record.mean((~np.isnan(measured_c)).astype(float))
    hot_spot_c = _measured_where_known(record, measured_c, duty.hot_spot_c, measured_share)
    sd_k = math.hypot(GIVEN_SD_K, (1 - measured_share) * duty.hot_spot_sd_k)
    warnings = record.warnings if measured_share >= _MOSTLY_MEASURED_SHARE else duty.warnings
    return _no_cooler_than_the_oil(replace(duty, hot_spot_c=hot_spot_c, hot_spot_sd_k=sd_k, warnings=warnings))


def _no_cooler_than_the_oil(duty: ThermalDuty) -> ThermalDuty:
    """The winding heats the oil, so a hot spot that often reads below it is wrong, or else the top oil is."""
    known = duty.record.known_columns()
    if "top_oil_c" not in known or duty.top_oil_c is None:
        return duty
    below_k = known["top_oil_c"] - known["hot_spot_c"]
    below_k = below_k[~np.isnan(below_k)]
    beyond_error_k = below_k[below_k > GIVEN_SD_K]
    if beyond_error_k.size <= _RARELY_SHARE * below_k.size:
        return duty
    usual_k = float(np.median(beyond_error_k))
    warning = (
        f"The hot spot reads below the top oil in {100 * beyond_error_k.size / below_k.size:.0f} % of the readings, "
        f"typically by {usual_k:.0f} K. Check both sensors and their columns. The higher of the two was used."
    )
    return replace(
        duty,
        hot_spot_c=np.maximum(duty.hot_spot_c, duty.top_oil_c),
        hot_spot_sd_k=math.hypot(duty.hot_spot_sd_k, usual_k),
        warnings=[*duty.warnings, warning],
        doubts=(warning,),
    )


def _measured_where_known(record: ThermalRecord, measured_c: Array, modelled_c: Array, measured_share: float) -> Array:
    """In the holes the model is shifted to meet the readings, unless those are too few to speak for the rest."""
    shift_k = bridged(record.time_h, measured_c - modelled_c)
    if measured_share < _MOSTLY_MEASURED_SHARE:
        shift_k = np.where(np.isnan(measured_c), measured_share * np.nanmedian(measured_c - modelled_c), shift_k)
    return modelled_c + shift_k


def _from_top_oil(record: ThermalRecord, unit: IecUnit) -> ThermalDuty:
    known = record.known_columns()
    top_oil_c = bridged(record.time_h, known["top_oil_c"])
    if "ambient_c" in known:
        load_pu = _load_behind(top_oil_c - bridged(record.time_h, known["ambient_c"]), unit)
        sd_k, basis = _INFERRED_LOAD_SD_K, "the load that would give the oil's rise over ambient"
    else:
        load_pu = np.full(top_oil_c.size, _ASSUMED_LOAD_PU)
        sd_k, basis = _ASSUMED_LOAD_SD_K, f"a load of {_ASSUMED_LOAD_PU:g} per unit"
    warning = f"The load is not known, so the hot spot is estimated from the top oil and {basis}."
    return ThermalDuty(
        record, top_oil_c, top_oil_c + unit.steady_gradient_k(load_pu), sd_k, [*record.warnings, warning]
    )


def _load_behind(rise_k: Array, unit: IecUnit) -> Array:
    """Return the steady load that gives each top-oil rise."""
    losses_pu = (np.maximum(rise_k, 0) / unit.top_oil_rise_k) ** (1 / unit.oil_exponent)
    squared_pu = (losses_pu * (1 + unit.loss_ratio) - 1) / unit.loss_ratio
    return np.sqrt(np.clip(squared_pu, 0, _HIGHEST_INFERRED_LOAD_PU**2))
