"""Bands of a result that say how an asset must be handled, apart from its condition."""

from typing import Self

from pydantic import Field, model_validator

from signatures.schema.base import Id, Origin, Section


class HandlingBand(Section):
    """A notice for results from a line upward."""

    from_: float = Field(alias="from")
    title: str
    text: str


class Handling(Section):
    """The notices that an exam can give. The highest band that the result reaches holds."""

    bands: dict[Id, HandlingBand]
    sum_of: list[Id] = []
    """Exams that add up to this one, for a laboratory that gives no total."""
    after_work: str = ""
    """Added to a notice when work was done on the oil since the result. It can hold `{date}`."""
    origin: Origin

    @model_validator(mode="after")
    def _has_distinct_lines(self) -> Self:
        if len({band.from_ for band in self.bands.values()}) < len(self.bands):
            raise ValueError("two bands begin at the same value")
        return self
