"""Exams: what can be measured, what it costs, and the limits that grade it."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeInt, PositiveFloat, PositiveInt, model_validator

from signatures.schema.base import GRADE_RANK, Band, Grade, Id, OffNormal, Origin, ProblemKind, Section, When
from signatures.schema.handling import Handling

Source = Literal["laboratory", "monitor", "field"]
PartKind = Literal["bushing", "winding", "fan", "pump"]


class Family(Section):
    """Exams that are made together, and so share a cost and a shelf life."""

    title: str
    form: Id
    """The visit on which a technician enters them: a key of `forms`."""
    cost: PositiveFloat
    """Relative effort; a walk-down is 1."""
    valid_days: PositiveInt
    source: Source = "field"
    """Who makes these tests, where a sample does not say."""
    kind: ProblemKind = "fault"
    """That of a bad result which no fault accounts for."""
    outage: bool = False
    together: bool = False
    """One analysis gives them all, so they are advised as one."""
    mended_on_the_spot: bool = False
    """A bad result on the day of a repair is taken to be from before the repair."""
    logged_too: bool = False
    """A load logger may have columns for them, which do not make its file one of results."""


class Limit(Section):
    """A value beyond a threshold takes that grade; a value equal to it does not."""

    when: When = {}
    above: dict[OffNormal, float] = {}
    below: dict[OffNormal, float] = {}
    origin: Origin
    on_the_line: list[OffNormal] = []
    """Grades that a value equal to the threshold takes too, where the source says so."""
    model_labelled: list[OffNormal] = []
    """Thresholds that this project added to those of the source."""

    @model_validator(mode="after")
    def _thresholds_are_ordered(self) -> Self:
        if not self.above and not self.below:
            raise ValueError("give `above` or `below`")
        for thresholds, sign in ((self.above, 1), (self.below, -1)):
            values = [sign * thresholds[grade] for grade in sorted(thresholds, key=GRADE_RANK.__getitem__)]
            if values != sorted(values):
                raise ValueError("a worse grade needs a threshold that lies further out")
        return self


CalculationKind = Literal[
    "same",
    "ratio",
    "deviation_pct",
    "spread_pct",
    "resistance_deviation_pct",
    "temperature_corrected",
    "relative_saturation_pct",
    "water_in_paper_pct",
]

CALCULATION_SHAPES: dict[CalculationKind, tuple[int, set[str]]] = {
    "same": (1, set()),
    "ratio": (2, set()),
    "deviation_pct": (2, set()),
    "spread_pct": (3, set()),
    "resistance_deviation_pct": (4, {"zero_resistance_c"}),
    "temperature_corrected": (2, {"reference_c", "halving_k"}),
    "relative_saturation_pct": (2, {"solubility_a", "solubility_b"}),
    "water_in_paper_pct": (2, {"solubility_a", "solubility_b"}),
}
"""How many inputs each calculation takes, and which constants."""


class Constants(Section):
    when: When = {}
    values: dict[str, float]
    origin: Origin


class Calculation(Section):
    """A number worked out from others. `of` come from one visit; `against` are the latest known references."""

    kind: CalculationKind
    of: list[Id] = Field(min_length=1)
    against: list[Id] = []
    only_if: dict[Id, Band] = {}
    constants: list[Constants] = []

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        inputs, names = CALCULATION_SHAPES[self.kind]
        if len(self.of) + len(self.against) != inputs:
            raise ValueError(f"{self.kind} takes {inputs} exams")
        if (names and not self.constants) or any(set(row.values) != names for row in self.constants):
            raise ValueError(f"{self.kind} takes these constants: {', '.join(sorted(names)) or 'none'}")
        if not set(self.only_if) <= set(self.of):
            raise ValueError("only_if may name only the exams under `of`")
        return self


class BuiltIn(Section):
    """A small difference between phases that the first test showed too is how the unit was built, and no fault."""

    up_to_pct: PositiveFloat
    within_pct: PositiveFloat
    """How near the first test's difference must be, in percentage points."""
    after_days: PositiveInt
    """A repeat sooner than this only confirms the first test."""


class Comparison(Section):
    """The percentage by which a part's result lies above a reference, which comes from other results of that test."""

    of: Id
    against: Literal[
        "first_test", "middle_phase", "lowest_phase", "matching_phase", "neighbouring_taps", "span_of_neighbouring_taps"
    ]
    only_if: Band | None = None
    """The results that can be judged in this way."""
    unless_known: Id | None = None
    """A nameplate value, which is a better reference where the part has one."""
    nameplate: Id | None = None
    """For `middle_phase`: the nameplate value, which tells which of only two phases is right."""
    same_test_days: NonNegativeInt = 14
    """Results of other phases and taps count as the same test if they are at most this many days away."""
    skips_sums: bool = False
    """A position such as CH+CHL only checks the connections, and its parts are judged by themselves."""
    less_common_change: bool = False
    """A change that all three phases share comes from the test's conditions, and is taken off."""
    common_change_up_to_pct: PositiveFloat | None = None
    """The most that the test's conditions can explain. Of a larger shared change, nothing is taken off."""
    odd_phase_ratio: tuple[PositiveFloat, PositiveFloat] = (1, 1)
    """For `matching_phase`: the usual size of the third phase, over that of the two that match."""
    slip_factor: float | None = Field(default=None, gt=1)
    """A result this many times larger or smaller than its reference is a slip, unless it is repeated."""
    slip_grade: OffNormal = "marginal"
    """The grade of a slip until a retest puts it right."""
    new_reference_after_days: PositiveInt = 730
    """A result that is too far from the first test replaces it, once a test this much later agrees with it."""
    lone_tap_at_most: Grade = "unacceptable"
    """The worst grade for a deviation that the neighbouring taps do not share."""
    lone_tap_slip_factor: float | None = Field(default=None, gt=1)
    built_in: BuiltIn | None = None


class Growth(Section):
    """How many times a result is the highest of the asset's own older ones. Only a growth off normal is a finding."""

    of: Id
    floor: PositiveFloat
    """Older results below this count as this, so that a trace which doubles is nothing."""
    older_than_days: PositiveInt
    """Newer results are no reference, so that a jump stays in view. In a shorter record, the first result is."""


class FromGas(Section):
    """Off normal when a gas method gives one of these zones, and then as bad as the gases behind it."""

    method: str
    zones: list[str]
    graded_by: list[Id] = []
    """The gases that must be raised, and whose worst grade is taken. The method's own if left out."""
    at_most: OffNormal = "unacceptable"
    """For a pattern that more gas does not make any surer."""
    only_if: dict[Id, Band] = {}
    """Gas -> the band of ppm outside which the zone does not mean this pattern."""


class FromSeries(Section):
    """A temperature at the end of the series: its hours above a limit, its mean, or its days too warm or stuck."""

    temperature: Literal["top_oil", "hot_spot"]
    measure: Literal["hours_above", "mean", "days_above_model", "days_stuck"] = "hours_above"
    above_c: float | None = None
    measured_only: bool = False
    """Leaves out a temperature that is calculated from the load alone."""
    window_days: PositiveInt
    origin: Origin

    @model_validator(mode="after")
    def _has_its_limit(self) -> Self:
        if (self.above_c is None) == (self.measure == "hours_above"):
            raise ValueError("above_c is needed for hours_above, and for no other measure")
        return self


class Pooling(Section):
    """For a slow quantity whose single results scatter widely: the median of the recent results is graded."""

    results: PositiveInt
    within_days: PositiveInt
    stands_alone_factor: float = Field(gt=1)
    """The latest result is graded by itself when it is this many times worse than the median of the others."""
    good_result_stands: bool = False
    """For a test that a bad sample can only make worse: the median can then excuse a result, but not accuse one."""
    unacceptable_at_least: OffNormal = "unacceptable"
    """The mildest grade that the median can give to an unacceptable result."""


class Upkeep(Section):
    """For a slow quantity near its limit: two bad results open its problem, and two good ones close it."""

    clearly_bad_factor: float = Field(ge=1)
    """A result that is this many times beyond the first limit, or is unacceptable, opens it alone."""
    jump_factor: float = Field(ge=1)
    """So does a bad result that is this many times worse than the one before."""
    within_days: PositiveInt
    """An earlier result counts if it is at most so much older than the next."""


class Exam(Section):
    title: str
    family: Id
    location: str = ""
    description: str = ""
    part: PartKind | None = None
    """The kind of part that each result belongs to. Left out for an exam of the whole unit."""
    in_a_bushing: Id | None = None
    """The exam that a result of this one is, where it was drawn from a bushing."""
    kind: ProblemKind | None = None
    """Overrides its family's."""
    aliases: list[str] = []
    unit: str | None = None
    """Left out for an exam that takes grade words only; empty for a pure number."""
    units: dict[str, float] = {}
    """Other unit -> the factor that turns it into `unit`."""
    range: tuple[float, float] | None = None
    """What is physically possible. A value outside is set aside."""
    zero_means_untested: bool = False
    either_sign: bool = False
    """A deviation: its size is graded, whatever its sign."""
    momentary: bool = False
    """A reading of the moment, such as a temperature: a normal one has no grade, and an old bad one is marginal."""
    follow_up: dict[OffNormal, Annotated[list[Id], Field(min_length=1)]] = {}
    """Grade -> the exams that it calls for. Until the first is made, a later normal result does not clear it."""
    words: dict[str, Grade] = {}
    """Words of this exam alone, beside `grade_words`."""
    cost: PositiveFloat | None = None
    valid_days: PositiveInt | None = None
    limits: list[Limit] = []
    """The first whose `when` holds is used."""
    not_graded_if: dict[Id, Band] = {}
    """Another result of the same visit and part -> the band in which this one means nothing."""
    handling: Handling | None = None
    """Its results give a notice on how to handle the asset. Without `limits`, they take no part in the diagnosis."""
    pooling: Pooling | None = None
    upkeep: Upkeep | None = None
    needs_load: bool = False
    """A good result from a unit that is off shows nothing, so it ends no instruction. Nor is the test advised then."""
    group: Id | None = None
    """Exams of one group repeat one measurement, and count about once."""
    reports_as: Id | None = None
    """This is one way to make that exam. A bad result stands until the same way is repeated, or the exam itself."""
    any_method_replaces: bool = False
    """The ways to make this exam measure one thing, so the latest by any of them stands."""
    worst_of: list[Id] = []
    all_of: list[Id] = []
    calculation: Calculation | None = None
    comparison: Comparison | None = None
    growth: Growth | None = None
    from_gas: FromGas | None = None
    from_series: FromSeries | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if sum(map(bool, self._derivations())) > 1:
            raise ValueError(
                "give only one of worst_of, all_of, calculation, comparison, growth, from_gas and from_series"
            )
        if self.limits and self.unit is None:
            raise ValueError('an exam with limits needs a unit ("" for a pure number)')
        if self.handling and (self.unit is None or self.is_derived):
            raise ValueError("an exam with `handling` needs a unit, and must be measured")
        if self.range and self.range[0] >= self.range[1]:
            raise ValueError("range is [lowest, highest]")
        return self

    @property
    def takes_numbers(self) -> bool:
        return self.unit is not None

    @property
    def is_derived(self) -> bool:
        return any(self._derivations())

    def _derivations(self) -> tuple[object, ...]:
        return (
            self.worst_of,
            self.all_of,
            self.calculation,
            self.comparison,
            self.growth,
            self.from_gas,
            self.from_series,
        )
