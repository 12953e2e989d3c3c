"""The IEC equations for a unit whose constants change with its fan stage, or that has three windings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rul_models.arrays import Array
from rul_models.thermal.iec_unit import IecUnit
from rul_models.thermal.lag import follow_changing_lag
from rul_models.thermal.profile import LoadProfile, Temperatures, bridged
from rul_models.thermal.stages import (
    CoolingStage,
    StageNumbers,
    logged_stages,
    stage_units,
    stages_by_measured_oil,
    stages_by_thermostat,
)
from rul_models.thermal.windings import ThreeWindings

WINDING_NAMES = ("hv", "mv", "lv")


@dataclass(frozen=True)
class Build:
    """What a unit is made of, beyond one winding pair with one stage of cooling."""

    unit: IecUnit
    lower_stages: Sequence[CoolingStage]
    windings: ThreeWindings | None


def staged_temperatures(
    build: Build,
    profile: LoadProfile,
    lower_loads_pu: list[Array],
    fan_stage: Array | None,
    start_oil_c: float | None,
    start_gradient_k: float | None,
) -> Temperatures:
    """Return the oil's and the hottest winding's temperatures. Temperatures carry over a change of stage."""
    loads_pu = [profile.load_pu, *lower_loads_pu]
    oil_unit, oil_load_pu, winding_units = build.unit, profile.load_pu, [build.unit]
    if build.windings:
        oil_unit, oil_load_pu = build.windings.oil_unit(build.unit), build.windings.equivalent_load_pu(loads_pu)
        winding_units = [oil_unit, *build.windings.lower_windings(oil_unit)]
    units, step_h = stage_units(build.lower_stages, oil_unit), np.diff(profile.time_h)
    targets_c = np.array([profile.ambient_c + unit.steady_rise_k(oil_load_pu) for unit in units])

    if not build.lower_stages:
        stages = np.zeros(profile.time_h.size, dtype=np.intp)
    elif fan_stage is not None:
        stages = logged_stages(fan_stage, len(build.lower_stages))
    elif (measured_c := profile.measured_top_oil_c) is not None:
        stages = stages_by_measured_oil(build.lower_stages, bridged(profile.time_h, measured_c))
        if (is_unread := np.isnan(measured_c)).any():  # The fans go on switching while the logger is out.
            modelled = stages_by_thermostat(build.lower_stages, units, targets_c, step_h, start_oil_c)
            stages = np.where(is_unread, modelled, stages)
    else:
        stages = stages_by_thermostat(build.lower_stages, units, targets_c, step_h, start_oil_c)

    target_c = np.choose(stages, targets_c)
    lag_h = _at_each_time(units, stages, lambda unit: unit.k11 * unit.oil_time_constant_h)
    oil_c = follow_changing_lag(target_c, step_h, lag_h, target_c[0] if start_oil_c is None else start_oil_c)
    gradients_k = [
        _gradient_k(_winding_stages(units, winding), stages, load_pu, step_h, start_gradient_k)
        for winding, load_pu in zip(winding_units, loads_pu, strict=True)
    ]
    result = profile.temperatures(oil_c, np.max(gradients_k, axis=0))
    if build.windings:
        hot_spots_c = [result.top_oil_c + gradient_k for gradient_k in gradients_k]
        result = replace(result, winding_hot_spots_c=dict(zip(WINDING_NAMES, hot_spots_c, strict=True)))
    return replace(result, fan_stage=stages) if build.lower_stages else result


def _winding_stages(units: list[IecUnit], winding: IecUnit) -> list[IecUnit]:
    """Return one winding's constants at each stage. They change as those of the high-voltage winding do."""
    full = units[-1]
    gradient_share = winding.hot_spot_gradient_k / full.hot_spot_gradient_k
    longer_by_h = winding.winding_time_constant_h - full.winding_time_constant_h
    return [
        replace(
            unit,
            hot_spot_gradient_k=unit.hot_spot_gradient_k * gradient_share,
            winding_time_constant_h=max(unit.winding_time_constant_h + longer_by_h, 0.0),
        )
        for unit in units
    ]


def _gradient_k(
    units: list[IecUnit], stages: StageNumbers, load_pu: Array, step_h: Array, start_k: float | None
) -> Array:
    target_k = np.choose(stages, [unit.steady_gradient_k(load_pu) for unit in units])
    start_k = float(target_k[0]) if start_k is None else start_k
    fast_lag_h = _at_each_time(units, stages, lambda unit: unit.k22 * unit.winding_time_constant_h)
    slow_lag_h = _at_each_time(units, stages, lambda unit: unit.oil_time_constant_h / unit.k22)
    fast_k, slow_k = (follow_changing_lag(target_k, step_h, lag_h, start_k) for lag_h in (fast_lag_h, slow_lag_h))
    return units[-1].k21 * fast_k - (units[-1].k21 - 1) * slow_k


def _at_each_time(units: list[IecUnit], stages: StageNumbers, constant: Callable[[IecUnit], float]) -> Array:
    return np.array([constant(unit) for unit in units])[stages]
