"""`linear`: a straight trend in any exam, carried to its limit."""

import math
from dataclasses import replace
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from rul_models.arrays import Array, Numbers
from rul_models.interface import Estimate, LifeModel, ModelError, ModelInputs, RulYears
from rul_models.intervals import PLANNING_HORIZON_YEARS, from_band, in_words, significant, student_t95

_SHARES_OF_HORIZON = np.linspace(0, 1, 101) ** 2
_TRUSTED_SPANS = 3


class TrendInputs(ModelInputs):
    time_years: Annotated[Array, Numbers(-1e4, 1e4, time_unit="calendar_years")] = Field(
        description="When each result was taken"
    )
    values: Annotated[Array, Numbers()] = Field(description="The results")
    limit: float = Field(ge=-1e15, le=1e15, description="The value at which life ends")
    direction: Literal["rising", "falling"] | None = Field(
        None, description="Which way is worse; by default, from the first result towards the limit"
    )
    now_years: float | None = Field(None, ge=-1e4, le=1e4, description="The present; by default the last result")
    horizon_years: float = Field(PLANNING_HORIZON_YEARS, gt=0, le=1000, description="How far ahead to look")

    @model_validator(mode="after")
    def _paired(self) -> Self:
        if self.time_years.size != self.values.size:
            raise ValueError(f"there are {self.values.size} values for {self.time_years.size} times")
        return self

    @property
    def sign(self) -> int:
        """1 if higher is worse, otherwise -1."""
        if self.direction:
            return 1 if self.direction == "rising" else -1
        first_value = self.values[self.time_years.argmin()]
        return 1 if first_value <= self.limit else -1

    @property
    def present_years(self) -> float:
        return float(self.time_years.max()) if self.now_years is None else self.now_years

    def years_ahead(self) -> Array:
        return self.horizon_years * _SHARES_OF_HORIZON

    def with_warnings(self, rul: RulYears) -> tuple[RulYears, list[str]]:
        """The trend's answer with its warnings. A result past the limit stands, whatever the trend says."""
        times, sign = self.time_years.tolist(), self.sign
        last_years = max(times)
        latest = [value for when, value in zip(times, self.values.tolist(), strict=True) if when == last_years]
        if any(sign * (value - self.limit) >= 0 for value in latest):
            return replace(rul, nominal=0.0, p05=0.0, p50=0.0), ["The latest result is already past the limit."]
        span_years = last_years - min(times)
        if (self.horizon_years if rul.nominal is None else rul.nominal) > _TRUSTED_SPANS * span_years:
            return rul, [f"The results span {span_years:.1f} years, and the forecast goes far beyond them."]
        return rul, []


def linear(inputs: TrendInputs) -> Estimate:
    count = inputs.values.size
    if len(set(inputs.time_years.tolist())) < 3:
        raise ModelError("a trend needs results from three or more dates")
    mean_years, mean_value = inputs.time_years.sum() / count, inputs.values.sum() / count
    offsets, departures = inputs.time_years - mean_years, inputs.values - mean_value
    spread = offsets @ offsets
    slope = offsets @ departures / spread
    residuals = departures - slope * offsets
    scatter = math.sqrt(residuals @ residuals / (count - 2))

    years = inputs.years_ahead()
    ahead = years + (inputs.present_years - mean_years)
    path = mean_value + slope * ahead
    half_width = student_t95(count - 2) * scatter * np.sqrt(1 + 1 / count + ahead**2 / spread)
    rul, warnings = inputs.with_warnings(from_band(years, inputs.sign * (inputs.limit - path), half_width))
    details = {
        "slope_per_year": significant(slope),
        "slope_sd": significant(scatter / math.sqrt(spread)),
        "value_now": significant(path[0]),
        "limit": inputs.limit,
        "results": count,
    }
    summary = f"The trend of {count} results reaches {inputs.limit:g} in {in_words(rul, inputs.horizon_years)}."
    return Estimate("linear", "calendar", rul, details, warnings, summary, inputs.horizon_years, measured=True)


MODEL = LifeModel("linear", "Straight trend to a limit", TrendInputs, linear)
