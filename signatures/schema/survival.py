"""How the survival of a whole asset is put together from its lives, its lasting wear and its open faults."""

from collections.abc import Collection
from functools import cached_property
from typing import Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from signatures.schema.base import Condition, Id, Origin, Section

RepairKind = Literal["part", "oil"]


class RepairRule(Section):
    """One kind of work that mends open problems. `planning.repair_cost` has its price under the same key."""

    title: str
    kind: RepairKind = "part"
    mends: list[str] = []
    """Faults, components, exams or families of exams; or `fault` or `upkeep` for whatever no other repair mends."""
    hazard_per_year: dict[Condition, NonNegativeFloat] = {}
    """What such a fault adds to the rate of leaving service, by its condition. Upkeep adds none."""
    hazard_of_neglect_per_year: NonNegativeFloat = 0
    """What the problem adds besides if it is never mended, since it will grow worse. The headline does not count it."""
    ends_effects: list[str] = []
    """The `fault_effects` of RUL signatures that it ends, each by its remedy or else by its fault."""
    restores: list[Id] = []
    """Exams that it brings back within their limits."""


class GasHazard(Section):
    """The hazard of a fault that makes gas. It follows the new gas smoothly, so that no limit makes a step in it."""

    repair: Id
    weights: dict[Id, PositiveFloat]
    """Measures of `gas.gassing` that are one gas each -> how much of the hazard each gives."""
    new_gas_steps: list[NonNegativeFloat] = Field(min_length=2)
    hazard_per_year: list[NonNegativeFloat]
    """At each of `new_gas_steps`, and on a straight line between them."""
    least_hazard_per_year: dict[Condition, NonNegativeFloat] = {}
    scatters: NonNegativeFloat
    """A rise counts beyond this many standard deviations of the earlier result."""
    fade_years: PositiveFloat
    """Gas counts 1/e as much once later samples have shown the unit quiet for so long."""
    new_share_of_first_sample: float = Field(ge=0, le=1)

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        if len(self.hazard_per_year) != len(self.new_gas_steps) or self.new_gas_steps != sorted(self.new_gas_steps):
            raise ValueError("give rising new_gas_steps, and one hazard_per_year for each")
        return self


class UnverifiedWork(Section):
    """Work is no evidence: until a test shows it, a share of the fault's hazard stays."""

    repair: Id
    hazard_share: float = Field(ge=0, le=1)


class UnconfirmedRise(Section):
    """How far the latest result of an exam counts above the three before it, until another sample confirms it."""

    factor: float = Field(ge=1)
    factor_per_year: float = Field(ge=1)
    """Allows for the usual rise since the previous sample."""
    counts_up_to: NonNegativeFloat
    """A result below this always counts in full."""
    caveat: str


class SurvivalRule(Section):
    origin: Origin
    lifetimes: Id
    """The RUL signature, of the `weibull` model, that gives the hazard by age. One based on it stands in for it."""
    random_rate_per_year: float = Field(ge=0, le=1)
    own_lifetimes_cover_all_causes: bool = True
    """Whether a signature that stands in for `lifetimes` replaces the random rate as well."""
    least_condition_factor: PositiveFloat
    most_condition_factor: PositiveFloat
    oil_record_years: PositiveInt = 10
    """The oil's lasting quality is its middle result over so many years."""
    oil_counts_fully_after_years: PositiveInt = 3
    wear_out: dict[Id, Id] = {}
    """The name of a cause -> the RUL signature whose end takes the asset out of service."""
    unconfirmed_rise: dict[Id, UnconfirmedRise] = {}
    repairs: dict[Id, RepairRule] = {}
    beyond_repair: list[str] = []
    """Problems that are wear, named as in a repair's `mends`."""
    mended_within_years: PositiveFloat = 1
    gas_hazard: GasHazard | None = None
    unverified_work: UnverifiedWork | None = None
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
        for rule in (self.gas_hazard, self.unverified_work):
            if rule and rule.repair not in self.repairs:
                raise ValueError(f"there is no repair `{rule.repair}`")
        return self

    @cached_property
    def repair_that_mends(self) -> dict[str, str | None]:
        """Each name in a `mends` -> that repair's key, or None for wear. Of two repairs the later one counts."""
        by_name: dict[str, str | None] = dict.fromkeys(self.beyond_repair)
        return by_name | {name: key for key, repair in self.repairs.items() for name in repair.mends}

    @cached_property
    def repair_that_restores(self) -> dict[str, str]:
        """Each exam in a `restores` -> that repair's key."""
        return {exam: key for key, repair in self.repairs.items() for exam in repair.restores}

    def repair_that_ends(self, effect: str, open_repairs: Collection[str]) -> str | None:
        """Return a repair that is open anyway and ends this effect, or else the last one that would."""
        able = [key for key, repair in self.repairs.items() if effect in repair.ends_effects]
        fallback = able[-1] if able else self.repair_that_mends.get("fault")
        return next((key for key in able if key in open_repairs), fallback)
