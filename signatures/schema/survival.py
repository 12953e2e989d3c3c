"""How the survival of a whole asset is put together from its lives and its health score."""

from typing import Self

from pydantic import Field, PositiveFloat, model_validator

from signatures.schema.base import Id, Origin, Section


class SurvivalRule(Section):
    origin: Origin
    lifetimes: Id
    """The RUL signature, of the `weibull` model, that gives the hazard by age. One based on it stands in for it."""
    random_rate_per_year: float = Field(ge=0, le=1)
    own_lifetimes_cover_all_causes: bool = True
    """Whether a signature that stands in for `lifetimes` replaces the random rate as well."""
    least_condition_factor: PositiveFloat
    most_condition_factor: PositiveFloat
    wear_out: dict[Id, Id] = {}
    """The name of a cause -> the RUL signature whose end takes the asset out of service."""
    disagreement_factor: float = Field(gt=1)
    """A life that differs from the median by this factor is explained."""
    while_urgent: str
    while_alert: str
    longer_because: str
    shorter_because: str
    """For a signature that has no `shorter_because` of its own."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.least_condition_factor > self.most_condition_factor:
            raise ValueError("least_condition_factor lies above most_condition_factor")
        if taken := self.wear_out.keys() & {"random", "age", "condition"}:
            raise ValueError(f"`{min(taken)}` is a cause already: give the part another name")
        return self
