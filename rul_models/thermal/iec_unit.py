"""A unit's thermal constants in IEC 60076-7. The standard's own were taken second-hand."""

from dataclasses import dataclass, replace
from typing import TypeVar

from rul_models.arrays import Array
from rul_models.thermal.profile import Ratings, cooling_family

Load = TypeVar("Load", float, Array)


@dataclass(frozen=True)
class IecUnit:
    oil_exponent: float
    winding_exponent: float
    k11: float
    k21: float
    k22: float
    oil_time_constant_h: float
    winding_time_constant_h: float
    loss_ratio: float
    top_oil_rise_k: float
    hot_spot_gradient_k: float

    def steady_rise_k(self, load_pu: Load) -> Load:
        losses_pu = (1 + self.loss_ratio * load_pu**2) / (1 + self.loss_ratio)
        rise_k: Load = self.top_oil_rise_k * losses_pu**self.oil_exponent
        return rise_k

    def steady_gradient_k(self, load_pu: Load) -> Load:
        gradient_k: Load = self.hot_spot_gradient_k * load_pu**self.winding_exponent
        return gradient_k


# The recommended constants, and the example ratings that give 98 °C at rated load and 20 °C ambient.
_EXAMPLES = {
    "distribution": IecUnit(0.8, 1.6, 1.0, 1.0, 2.0, 180 / 60, 4 / 60, 5, 55, 23),
    "ONAN": IecUnit(0.8, 1.3, 0.5, 2.0, 2.0, 210 / 60, 10 / 60, 6, 52, 26),
    "ONAN_restricted": IecUnit(0.8, 1.3, 0.5, 3.0, 2.0, 210 / 60, 10 / 60, 6, 52, 26),
    "ONAF": IecUnit(0.8, 1.3, 0.5, 2.0, 2.0, 150 / 60, 7 / 60, 6, 52, 26),
    "ONAF_restricted": IecUnit(0.8, 1.3, 0.5, 3.0, 2.0, 150 / 60, 7 / 60, 6, 52, 26),
    "OF": IecUnit(1.0, 1.3, 1.0, 1.3, 1.0, 90 / 60, 7 / 60, 6, 56, 22),
    "OF_restricted": IecUnit(1.0, 1.3, 1.0, 1.45, 1.0, 90 / 60, 7 / 60, 6, 56, 22),
    "OD": IecUnit(1.0, 2.0, 1.0, 1.0, 1.0, 90 / 60, 7 / 60, 6, 49, 29),
}


def iec_unit(ratings: Ratings) -> IecUnit:
    own = ratings.model_dump(include=Ratings.model_fields.keys() - {"cooling"}, exclude_none=True)
    return replace(_EXAMPLES[cooling_family(ratings.cooling)], **own)
