"""Dissolved-gas standards, interpretation methods and the combined classifier."""

from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from signatures.schema.base import Band, Fraction, Id, OffNormal, Origin, Section, When
from signatures.schema.gassing import Gassing

PerGas = dict[Id, NonNegativeFloat]
TOTAL = "tdcg"
"""Stands for the sum of the combustible gases in a table of levels."""
COMBINED = "combined"
"""The name under which exams read the combined answer as if it were a method."""


class GasRow(Section):
    """One column of a standard's table. Its `when` may test `o2_n2` beside the asset's own fields."""

    when: When = {}
    title: str = ""
    ppm: PerGas


class GasTable(Section):
    title: str
    origin: Origin
    rows: list[GasRow]


class RateTable(GasTable):
    """Limits in ppm a year. A row's `when` may also test `span_months`."""

    samples: tuple[PositiveInt, PositiveInt]
    span_months: tuple[PositiveFloat, PositiveFloat]
    grade: OffNormal


class Interval(Section):
    level: PositiveInt
    ppm_per_day: Band
    days: PositiveInt


class Intervals(Section):
    """Sampling interval by the level of the combustible total and its growth."""

    origin: Origin
    rows: list[Interval]


class GasStandard(Section):
    title: str
    when: When
    levels: dict[OffNormal, GasTable] = {}
    labels: list[str] = ["Status 1", "Status 2", "Status 3"]
    """The standard's own name for each grade, mildest first; the last serves for any beyond."""
    label_by_level: bool = False
    """The standard names its grades by level alone, so a rise changes the status but not the label."""
    delta: GasTable | None = None
    rate: RateTable | None = None
    extreme_rise: GasTable | None = None
    confirm_within_days: PositiveInt | None = None
    intervals: Intervals | None = None
    status_from: str | None = None
    """For compartments where gas is normal: the method whose `zone_status` sets the status."""


class Region(Section):
    zone: str
    where: dict[str, Band] = {}


class Gate(Section):
    """Holds when any of these gases is above its level."""

    any_above: PerGas
    otherwise: str


class MethodBase(Section):
    title: str
    origin: Origin
    when: When = {}
    scope: str = "It does not apply to this fluid or compartment."
    needs_raised_gas: bool = True
    after: dict[str, list[str]] = {}
    """Earlier method -> the zones that this one refines."""
    gates: list[Gate] = []
    zones: dict[str, str] = {}
    """Meanings that differ from, or add to, `gas.zones`."""
    zone_status: dict[str, Annotated[int, Field(ge=1, le=3)]] = {}
    worse_above_ppm: PerGas = {}
    """An off-normal zone is one status worse with a gas above this."""
    milder_below_ppm: PerGas = {}
    """A zone gives no more than status 2 with every one of these gases below this."""
    votes: bool = True
    """Whether it names the fault type, and so can agree or disagree with the combined answer."""


class Triangle(MethodBase):
    """Regions test each gas as a percentage of the three. The first that holds wins."""

    kind: Literal["triangle"]
    gases: tuple[Id, Id, Id]
    """Top, lower right and lower left corner."""
    regions: list[Region]
    doubtful_lines: dict[Id, list[float]] = {}
    reported_as: str | None = None
    """Variants of one figure share a name in the results."""


class Pentagon(MethodBase):
    kind: Literal["pentagon"]
    gases: tuple[Id, Id, Id, Id, Id]
    """Anticlockwise from the top."""
    polygons: dict[str, list[tuple[float, float]]]
    """A point on an edge goes to the earlier zone."""


class Ratios(MethodBase):
    """Regions test ratios written `a/b`, or single gases in ppm."""

    kind: Literal["ratios"]
    gases: list[Id]
    regions: list[Region]
    report_overlap: bool = False
    zero_when_absent: list[str] = []
    """Ratios that count as 0 when neither gas was detected. Any other is then undefined, and matches nothing."""
    ratio_needs_ppm: PerGas = {}
    """A ratio counts only when one of its gases is above this."""


class KeyGas(MethodBase):
    """The zone whose typical mixture, in percent, lies nearest."""

    kind: Literal["key_gas"]
    gases: list[Id]
    patterns: dict[str, PerGas]
    key_gases: dict[str, Id]
    least_key_share: Fraction
    """The key gas must reach this share of its typical percentage."""


Method = Annotated[Triangle | Pentagon | Ratios | KeyGas, Field(discriminator="kind")]


class Classifier(Section):
    """Multinomial logistic regression; `engine.gas.combined` builds the features."""

    title: str
    origin: Origin
    when: When
    gases: list[Id]
    least_gases: PositiveInt
    floor_ppm: PositiveFloat
    """Added to every gas, so that zeros have a logarithm."""
    floor_share: Fraction
    classes: list[str]
    agreeing_methods: list[str]
    agreement_weight: Fraction
    """The share of the answer that goes to a class on which all of `agreeing_methods` agree."""
    zone_weights: dict[str, float]
    """Method -> what a class gains when that method's zone stands for it."""
    coefficients: dict[str, list[float]]
    """Feature -> a coefficient a class. A feature is `1`, `log a` for a gas's share, or `a:b` for a/(a + b)."""
    doubt_per_missing_gas: Fraction
    families: dict[Id, list[str]] = {}
    """Family -> its types. A site may have its own `classes`, so a type that is not listed is a family by itself."""
    temperature_between_families: float = Field(default=1.0, ge=0.1)
    """Above 1, the families' probabilities move closer together. Their order stays."""
    temperature_within_family: float = Field(default=1.0, ge=0.1)
    """The same for the types of one family."""

    @cached_property
    def family_by_type(self) -> dict[str, str]:
        return {name: family for family, types in reversed(self.families.items()) for name in types}

    def family_of(self, fault_type: str) -> str:
        """Return the name of the family that a fault type belongs to."""
        return self.family_by_type.get(fault_type, fault_type)

    @model_validator(mode="after")
    def _has_each_type_in_one_family(self) -> Self:
        listed = [name for types in self.families.values() for name in set(types)]
        if repeated := sorted(name for name in listed if listed.count(name) > 1):
            raise ValueError(f"{repeated[0]} is in more than one of the families")
        return self

    @model_validator(mode="after")
    def _has_a_coefficient_for_each_class(self) -> Self:
        if wrong := [name for name, row in self.coefficients.items() if len(row) != len(self.classes)]:
            raise ValueError(f"{wrong[0]} needs one coefficient for each class")
        return self


class Gas(Section):
    gases: list[Id]
    combustible: list[Id]
    fault_gases: list[Id]
    air: tuple[Id, Id]
    """Oxygen and nitrogen."""
    air_ratio_flip: Band
    assumed_air_ratio: dict[str, NonNegativeFloat] = {}
    """Oil preservation -> the O₂/N₂ that stands in when those gases were not measured."""
    noise_origin: Origin
    noise_ppm: PerGas
    noise_fraction: Fraction
    added_gas_days: PositiveInt
    extreme_rise_days: PositiveInt
    gassing: Gassing
    zones: dict[str, str]
    zone_classes: dict[str, list[str]]
    """The fault types that each zone is compatible with."""
    standards: dict[Id, GasStandard]
    """The first whose `when` holds is used."""
    methods: dict[Id, Method]
    combined: Classifier
    fallback_methods: list[str]
    """Where the classifier does not apply, the first of these that gives a zone names the fault."""
