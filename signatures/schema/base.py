"""Pieces that every section of the knowledge base is built from."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Literal, Self, get_args

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, model_validator

Grade = Literal["normal", "marginal", "abnormal", "unacceptable"]
GRADES: tuple[Grade, ...] = get_args(Grade)
GRADE_RANK: dict[str, int] = {grade: rank for rank, grade in enumerate(GRADES)}
OffNormal = Literal["marginal", "abnormal", "unacceptable"]

Condition = Literal["normal", "unknown", "watch", "alert", "urgent"]
CONDITIONS: tuple[Condition, ...] = get_args(Condition)
CONDITION_RANK: dict[str, int] = {condition: rank for rank, condition in enumerate(CONDITIONS)}

ProblemKind = Literal["fault", "upkeep"]
"""A fault may destroy the unit. Upkeep is routine work, such as oil to dry, a leak or silica gel."""

Confirmation = Literal["original", "two_sources", "one_source", "unconfirmed", "model-labelled"]
MODEL_LABELLED = "model-labelled"

Id = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*$", max_length=80)]
Fraction = Annotated[float, Field(gt=0, lt=1)]
Value = float | str | bool | None
Context = Mapping[str, Value]
"""What a `when` is tested against: an asset's nameplate, its age and the site's settings."""


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, populate_by_name=True)


class Band(Section):
    """An interval. `above` and `below` leave their bound out; `from` and `up_to` take it in."""

    above: float | None = None
    from_: float | None = Field(default=None, alias="from")
    below: float | None = None
    up_to: float | None = None

    @model_validator(mode="after")
    def _is_not_empty(self) -> Self:
        lows = [bound for bound in (self.above, self.from_) if bound is not None]
        highs = [bound for bound in (self.below, self.up_to) if bound is not None]
        if not lows and not highs:
            raise ValueError("give at least one of above, from, below and up_to")
        if lows and highs and max(lows) > min(highs):
            raise ValueError("the lower bound lies above the upper bound")
        return self

    @cached_property
    def closed(self) -> tuple[float, float]:
        """The least and the greatest number that it holds."""
        lows = self.from_, None if self.above is None else math.nextafter(self.above, math.inf)
        highs = self.up_to, None if self.below is None else math.nextafter(self.below, -math.inf)
        return (
            max((bound for bound in lows if bound is not None), default=-math.inf),
            min((bound for bound in highs if bound is not None), default=math.inf),
        )

    def holds(self, value: float) -> bool:
        least, greatest = self.closed
        return least <= value <= greatest


When = dict[str, list[str | bool] | Band]
"""Field -> the words it may be, or the band it must lie in. The word `unknown` matches a missing value."""


def applies(when: When, context: Context) -> bool:
    for field, wanted in when.items():
        value = context.get(field)
        if isinstance(wanted, list):
            if ("unknown" if value is None else value) not in wanted:
                return False
        elif value is None or isinstance(value, str) or not wanted.holds(value):
            return False
    return True


class Origin(Section):
    """Where a figure or signature comes from, and how well that was confirmed."""

    source: str = Field(description="A key of `sources`, or free text in a local file")
    confirmed: Confirmation | None = None
    note: str = ""
