"""`linear`: a straight trend in any exam, carried to its limit."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from rul_models.arrays import Array, Numbers
from rul_models.batches import Batched, Runs, column
from rul_models.interface import Estimate, LifeModel, ModelError, ModelInputs, RulYears
from rul_models.intervals import PLANNING_HORIZON_YEARS, from_bands, in_words, significant, student_t95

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

    @property
    def date_count(self) -> int:
        return len(set(self.time_years.tolist()))

    def with_warnings(self, rul: RulYears) -> tuple[RulYears, list[str]]:
        """The trend's answer with its warnings. A result past the limit stands, whatever the trend says."""
        times, sign = self.time_years.tolist(), self.sign
        last_years = max(times)
        latest = self.values[self.time_years == last_years].tolist()
        if any(sign * (value - self.limit) >= 0 for value in latest):
            return RulYears(0.0, 0.0, 0.0, rul.p95), ["The latest result is already past the limit."]
        span_years = last_years - min(times)
        if (self.horizon_years if rul.nominal is None else rul.nominal) > _TRUSTED_SPANS * span_years:
            return rul, [f"The results span {span_years:.1f} years, and the forecast goes far beyond them."]
        return rul, []


def years_ahead(trends: Sequence[TrendInputs]) -> Array:
    """Return a row for each trend: the years from its present at which its path is worked out."""
    return column([trend.horizon_years for trend in trends]) * _SHARES_OF_HORIZON


def linear_lives(trends: Sequence[TrendInputs]) -> list[Estimate]:
    """Return when each trend reaches its limit."""
    if any(trend.date_count < 3 for trend in trends):
        raise ModelError("a trend needs results from three or more dates")
    runs = Runs([trend.values.size for trend in trends])
    times = np.concatenate([trend.time_years for trend in trends])
    values = np.concatenate([trend.values for trend in trends])
    count = runs.lengths
    mean_years, mean_value = runs.sums(times) / count, runs.sums(values) / count
    offsets, departures = times - runs.repeat(mean_years), values - runs.repeat(mean_value)
    spread = runs.sums(offsets**2)
    slope = runs.sums(offsets * departures) / spread
    residuals = departures - runs.repeat(slope) * offsets
    scatter = np.sqrt(runs.sums(residuals**2) / (count - 2))

    years = years_ahead(trends)
    ahead = years + (column([trend.present_years for trend in trends]) - column(mean_years))
    path = column(mean_value) + column(slope) * ahead
    margin = column([trend.sign for trend in trends]) * (column([trend.limit for trend in trends]) - path)
    quantile = column([student_t95(results - 2) for results in count.tolist()])
    half_width = quantile * column(scatter) * np.sqrt(1 + 1 / column(count) + ahead**2 / column(spread))
    lives, slope_sd = from_bands(years, margin, half_width), scatter / np.sqrt(spread)
    return list(map(_estimate, trends, lives, slope.tolist(), slope_sd.tolist(), path[:, 0].tolist()))


def _estimate(inputs: TrendInputs, rul: RulYears, slope: float, slope_sd: float, value_now: float) -> Estimate:
    count = inputs.values.size
    rul, warnings = inputs.with_warnings(rul)
    details = {
        "slope_per_year": significant(slope),
        "slope_sd": significant(slope_sd),
        "value_now": significant(value_now),
        "limit": inputs.limit,
        "results": count,
    }
    summary = f"The trend of {count} results reaches {inputs.limit:g} in {in_words(rul, inputs.horizon_years)}."
    return Estimate("linear", "calendar", rul, details, warnings, summary, inputs.horizon_years, measured=True)


MODEL = LifeModel("linear", "Straight trend to a limit", TrendInputs, Batched(linear_lives))
