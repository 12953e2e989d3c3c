"""Three windings in one tank: their shares of the loss, and the one load that heats the oil as they do."""

from dataclasses import replace
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from rul_models.arrays import Array
from rul_models.interface import ModelInputs
from rul_models.thermal.iec_unit import IecUnit


class ThreeWindings(ModelInputs):
    """The test report's figures. The unit's own gradient and winding time constant are the high-voltage winding's."""

    hv_mva: float = Field(gt=0)
    mv_mva: float = Field(gt=0)
    lv_mva: float = Field(gt=0)
    no_load_loss_kw: float = Field(gt=0)
    hv_mv_loss_kw: float = Field(gt=0, description="At the middle winding's rating")
    hv_lv_loss_kw: float = Field(gt=0, description="At the low-voltage winding's rating")
    mv_lv_loss_kw: float = Field(gt=0, description="At the low-voltage winding's rating")
    total_loss_kw: float | None = Field(None, gt=0, description="In the heat run; by default all windings at rating")
    mv_gradient_k: float | None = Field(None, gt=0, le=80)
    lv_gradient_k: float | None = Field(None, gt=0, le=80)
    mv_time_constant_h: float | None = Field(None, ge=0, le=2)
    lv_time_constant_h: float | None = Field(None, ge=0, le=2)

    @model_validator(mode="after")
    def _losses_are_possible(self) -> Self:
        if sum(self.losses_kw) <= 0:
            raise ValueError("the three pair losses contradict each other: check the rating that each was measured at")
        return self

    @property
    def losses_kw(self) -> tuple[float, float, float]:
        """Each winding's load loss at its own rating, from the losses of the three pairs."""
        mv_over_hv, lv_over_mv = (self.mv_mva / self.hv_mva) ** 2, (self.lv_mva / self.mv_mva) ** 2
        hv_less_mv_kw = (self.hv_lv_loss_kw - self.mv_lv_loss_kw) / lv_over_mv
        return (
            (self.hv_mv_loss_kw + hv_less_mv_kw) / (2 * mv_over_hv),
            (self.hv_mv_loss_kw - hv_less_mv_kw) / 2,
            (self.hv_lv_loss_kw + self.mv_lv_loss_kw - lv_over_mv * self.hv_mv_loss_kw) / 2,
        )

    def equivalent_load_pu(self, loads_pu: list[Array]) -> Array:
        """Return the load that, in all three windings, would give the same loss as these."""
        loss_kw = np.array(self.losses_kw) @ np.square(loads_pu)
        load_pu: Array = np.sqrt(np.maximum(loss_kw, 0) / sum(self.losses_kw))
        return load_pu

    def oil_unit(self, unit: IecUnit) -> IecUnit:
        """Return the two-winding unit whose oil, at the equivalent load, is as hot as this one's."""
        load_loss_kw = sum(self.losses_kw)
        all_at_rating_kw = self.no_load_loss_kw + load_loss_kw
        over_heat_run = all_at_rating_kw / (self.total_loss_kw or all_at_rating_kw)
        rise_k = unit.top_oil_rise_k * over_heat_run**unit.oil_exponent
        return replace(unit, loss_ratio=load_loss_kw / self.no_load_loss_kw, top_oil_rise_k=rise_k)

    def lower_windings(self, unit: IecUnit) -> list[IecUnit]:
        """Return `unit` with the gradient and time constant of the middle winding, and of the low-voltage one."""
        own = ((self.mv_gradient_k, self.mv_time_constant_h), (self.lv_gradient_k, self.lv_time_constant_h))
        return [
            replace(
                unit,
                hot_spot_gradient_k=gradient_k or unit.hot_spot_gradient_k,
                winding_time_constant_h=unit.winding_time_constant_h if lag_h is None else lag_h,
            )
            for gradient_k, lag_h in own
        ]
