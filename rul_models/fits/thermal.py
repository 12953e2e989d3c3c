"""A unit's top-oil rise and time constant from its own record."""

from typing import Annotated

import numpy as np
from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.fits.result import Fit, FitInputs, FitMethod, Plot, Quantity, Trace
from rul_models.interface import ModelError
from rul_models.thermal.iec_unit import iec_unit
from rul_models.thermal.oil_fit import LEAST_DAYS, OilFit, OilRecord, error_k, fit_oil
from rul_models.thermal.profile import Cooling, Ratings
from rul_models.thermal.series import describe_stuck, read_logged_record, with_remarks

_Z975 = 1.959964
_FITTED_SHARE = 0.7  # of the time, in the trial whose error on the rest is reported
_LEAST_LATER_DAYS = 3
_POOR_ERROR_K = 5.0
_DAYS_DRAWN = 14


class ThermalFitInputs(FitInputs):
    time_h: Annotated[Array, Numbers(logged=True, time_unit="hours")] = Field(description="Time of each reading")
    load_pu: Annotated[Array, Numbers(-4, 4, logged=True)] = Field(description="Load over the top rating")
    ambient_c: Annotated[Array, Numbers(-70, 70, logged=True)] = Field(description="Measured ambient")
    top_oil_c: Annotated[Array, Numbers(-60, 180, logged=True)] = Field(description="Measured top oil")
    fan_stage: Annotated[Array, Numbers(0, 100, logged=True)] | None = Field(None, description="0 with the fans off")
    cooling: Cooling = Field("ONAF", description="Cooling mode, which sets the oil exponent")
    loss_ratio: float | None = Field(None, gt=0, le=10_000, description="Load loss over no-load loss; it is held")


def fit_thermal(inputs: ThermalFitInputs) -> Fit:
    columns = {name: values for name, values in inputs if isinstance(values, np.ndarray) and name != "time_h"}
    cleaned = read_logged_record(inputs.time_h, columns, _day_of_record)
    unit = iec_unit(Ratings(cooling=inputs.cooling, loss_ratio=inputs.loss_ratio))
    try:
        record = OilRecord.of(cleaned)
        fit = fit_oil(record, unit)
    except ModelError as error:
        raise ModelError(with_remarks(str(error), describe_stuck(cleaned.stuck, _day_of_record))) from None
    modelled_c = fit.top_oil_c(record)
    later_error_k = _later_error_k(record, fit)

    rise_k, time_constant_h = float(fit.rises_k[-1]), float(fit.lags_h[-1] / unit.k11)
    summary = f"The top oil rises {rise_k:.1f} K at rated load, with a time constant of {time_constant_h:.2g} h"
    warnings = list(cleaned.warnings)
    if later_error_k is None:
        warnings.append("The record is too short to test the fit on later readings.")
    else:
        summary += f"; on the later readings, the model's error is {later_error_k:.1f} K"
        if later_error_k > _POOR_ERROR_K:
            warnings.append("The first part of the record predicts the rest poorly: the cooling may have changed.")
    details = {
        "days": round(float(record.covered_h.sum()) / 24, 1),
        "error_k": error_k(record, modelled_c, 0.0),
        "later_error_k": later_error_k,
        "loss_ratio": unit.loss_ratio,
        "oil_exponent": unit.oil_exponent,
    }
    return Fit(
        "thermal",
        f"{summary}.",
        _parameters(fit),
        details,
        warnings,
        "iec_thermal",
        {"top_oil_rise_k": rise_k, "oil_time_constant_h": time_constant_h, "loss_ratio": unit.loss_ratio},
        _plots(record, modelled_c),
    )


def _day_of_record(time_h: float) -> str:
    return f"day {time_h // 24 + 1:,.0f}"


def _later_error_k(record: OilRecord, fit: OilFit) -> float | None:
    """Fit the first part alone, and return its free-running error on the rest."""
    end_h = max(_FITTED_SHARE * float(record.time_h[-1]), 24.0 * LEAST_DAYS)
    if record.time_h[-1] - end_h < 24 * _LEAST_LATER_DAYS:
        return None
    try:
        return error_k(record, fit_oil(record.until(end_h), fit.unit).top_oil_c(record), end_h)
    except ModelError:
        return None


def _parameters(fit: OilFit) -> dict[str, Quantity]:
    """The highest fan stage goes by the plain names. The time constant is the standard's, which k11 shortens."""
    prefixes = [*(f"stage_{stage}_" for stage in fit.stages[:-1]), ""]
    scales = {f"{prefix}top_oil_rise_k": 1.0 for prefix in prefixes}
    scales |= {f"{prefix}oil_time_constant_h": 1 / fit.unit.k11 for prefix in prefixes}
    scales["sensor_offset_k"] = 1.0
    return {
        name: Quantity(value * scale, (value - _Z975 * sd) * scale, (value + _Z975 * sd) * scale)
        for (name, scale), value, sd in zip(scales.items(), fit.values.tolist(), fit.sds.tolist(), strict=True)
    }


def _plots(record: OilRecord, modelled_c: Array) -> list[Plot]:
    days, known = record.time_h / 24, ~np.isnan(record.top_oil_c - modelled_c)
    last = known & (days >= days[known][-1] - _DAYS_DRAWN)
    traces = [
        Trace("Measured", "points", days[last], record.top_oil_c[last]),
        Trace("Model", "line", days[last], modelled_c[last]),
    ]
    misses = Trace("Measured less model", "points", days[known], (record.top_oil_c - modelled_c)[known])
    return [Plot("Time (days)", "Top oil (°C)", traces), Plot("Time (days)", "Difference (K)", [misses])]


METHOD = FitMethod("A unit's thermal constants from its load, ambient and top oil", ThermalFitInputs, fit_thermal)
