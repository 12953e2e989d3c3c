"""Fan stages: the constants of each, and which one runs at each time. Stage 0 has its fans off."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from rul_models.arrays import Array
from rul_models.interface import ModelInputs
from rul_models.thermal.iec_unit import IecUnit

StageNumbers = NDArray[np.intp]


class CoolingStage(ModelInputs):
    """A stage with less than full cooling. The defaults are model-labelled."""

    rating_pu: float = Field(0.75, ge=0.1, le=1, description="Its rating over the top rating")
    top_oil_rise_k: float | None = Field(None, gt=0, le=120, description="At its own rating; by default the unit's")
    hot_spot_gradient_k: float | None = Field(None, gt=0, le=80, description="At its own rating; likewise")
    loss_ratio: float | None = Field(None, gt=0, le=10_000, description="At its own rating")
    oil_time_constant_h: float | None = Field(None, ge=0.05, le=48)
    winding_time_constant_h: float | None = Field(None, ge=0, le=2)
    next_on_c: float = Field(70, ge=-60, le=180, description="Top oil at which the next stage starts")
    next_off_c: float = Field(60, ge=-60, le=180, description="Top oil at which the next stage stops")

    @model_validator(mode="after")
    def _stops_below_its_start(self) -> Self:
        if self.next_off_c >= self.next_on_c:
            raise ValueError("the fans must stop at a lower temperature than they start at")
        return self

    def unit(self, full: IecUnit) -> IecUnit:
        """Return this stage's constants, restated for a load in per unit of the top rating."""
        own_ratio = self.loss_ratio or full.loss_ratio * self.rating_pu**2
        loss_ratio = own_ratio / self.rating_pu**2
        more_loss = (1 + loss_ratio) / (1 + own_ratio)
        rise_k = (self.top_oil_rise_k or full.top_oil_rise_k) * more_loss**full.oil_exponent
        gradient_k = (self.hot_spot_gradient_k or full.hot_spot_gradient_k) / self.rating_pu**full.winding_exponent
        winding_h = self.winding_time_constant_h
        return replace(
            full,
            loss_ratio=loss_ratio,
            top_oil_rise_k=rise_k,
            hot_spot_gradient_k=gradient_k,
            # The same mass of oil behind weaker cooling is slower in proportion.
            oil_time_constant_h=self.oil_time_constant_h or full.oil_time_constant_h * rise_k / full.top_oil_rise_k,
            winding_time_constant_h=full.winding_time_constant_h if winding_h is None else winding_h,
        )


def stage_units(lower_stages: Sequence[CoolingStage], full: IecUnit) -> list[IecUnit]:
    return [*(stage.unit(full) for stage in lower_stages), full]


def logged_stages(readings: Array, top_stage: int) -> StageNumbers:
    """Return whole stage numbers. A missing reading keeps the one before, and any above the top is the top."""
    known = np.flatnonzero(~np.isnan(readings))
    latest = np.maximum(np.searchsorted(known, np.arange(readings.size), side="right") - 1, 0)
    stages: StageNumbers = np.clip(np.rint(readings[known[latest]]), 0, top_stage).astype(np.intp)
    return stages


def stages_by_measured_oil(lower_stages: Sequence[CoolingStage], top_oil_c: Array) -> StageNumbers:
    """Return the stage that the thermostat calls for in each step, by the top oil at the step's start."""
    stage = _switched(lower_stages, 0, float(top_oil_c[0]))
    stages = [stage]
    for oil_c in top_oil_c[:-1].tolist():
        stage = _switched(lower_stages, stage, oil_c)
        stages.append(stage)
    return np.array(stages, dtype=np.intp)


def stages_by_thermostat(
    lower_stages: Sequence[CoolingStage], units: list[IecUnit], targets_c: Array, step_h: Array, start_c: float | None
) -> StageNumbers:
    """Run the oil step by step to find each step's stage. `targets_c` has a row of steady top oil for each stage."""
    if start_c is None:
        # In steady state the unit is at the lowest stage that keeps the next one's thermostat open.
        enough = (index for index, stage in enumerate(lower_stages) if targets_c[index, 0] < stage.next_on_c)
        stage = next(enough, len(lower_stages))
        oil_c = float(targets_c[stage, 0])
    else:
        stage, oil_c = _switched(lower_stages, 0, start_c), start_c
    stages = [stage]
    lags_h = [unit.k11 * unit.oil_time_constant_h for unit in units]
    for hours, target_c in zip(step_h.tolist(), targets_c.T[1:].tolist(), strict=True):
        stage = _switched(lower_stages, stage, oil_c)
        oil_c += (target_c[stage] - oil_c) * -math.expm1(-hours / lags_h[stage])
        stages.append(stage)
    return np.array(stages, dtype=np.intp)


def _switched(lower_stages: Sequence[CoolingStage], stage: int, oil_c: float) -> int:
    while stage < len(lower_stages) and oil_c >= lower_stages[stage].next_on_c:
        stage += 1
    while stage > 0 and oil_c <= lower_stages[stage - 1].next_off_c:
        stage -= 1
    return stage
