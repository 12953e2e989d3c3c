"""What the three kinetic models of DP share."""

from typing import Self

from pydantic import Field, model_validator

from rul_models.exposure import ExposureInputs
from rul_models.interface import RulYears
from rul_models.intervals import figure, in_words
from rul_models.materials import END_OF_LIFE_DP


class KineticInputs(ExposureInputs):
    dp_new: float = Field(1000, ge=300, le=2500, description="DP of the new paper")
    dp_end: float = Field(END_OF_LIFE_DP, ge=50, le=1000, description="DP at end of life")

    @model_validator(mode="after")
    def _starts_alive(self) -> Self:
        if self.dp_end >= self.dp_new:
            raise ValueError("dp_end must be below dp_new")
        return self

    def levelling_summary(self, rul: RulYears, dp_plateau: float) -> str:
        """For the models whose DP levels off, perhaps above end of life."""
        if dp_plateau < self.dp_end:
            return f"The paper reaches DP {self.dp_end:g} in {in_words(rul, self.horizon_years)}."
        doubt = "" if rul.p05 is None else f", though within the model's scatter it could in {figure(rul.p05)} years"
        return f"By this model DP levels off at {dp_plateau:.0f} and never reaches {self.dp_end:g}{doubt}."
