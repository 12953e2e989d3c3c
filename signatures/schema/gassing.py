"""How to judge whether a unit is making gas now, and when a result looks like a slip."""

from typing import Literal, Self, get_args

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from signatures.schema.base import Band, Id, Origin, Section, When

Pace = Literal["unknown", "none", "slow", "active", "fast"]
PACES: tuple[Pace, ...] = get_args(Pace)
PACE_RANK: dict[str, int] = {pace: rank for rank, pace in enumerate(PACES)}

Level = Literal["typical", "trace", "raised", "high", "extreme"]
LEVELS: tuple[Level, ...] = get_args(Level)
LEVEL_RANK: dict[str, int] = {level: rank for rank, level in enumerate(LEVELS)}

GasFamily = Literal["partial_discharge", "discharge", "thermal"]
GasPattern = GasFamily | Literal["stray"]
"""What the gases look like. Stray gassing is no fault, so it is no family."""


class MeasureLimits(Section):
    """The sizes that matter for one kind of asset, in the measure's unit."""

    when: When = {}
    step: PositiveFloat
    """The rise that counts as active gassing."""
    levels: dict[Level, PositiveFloat] = {}
    """The value from which each level applies."""
    leave_out: list[Id] = []
    """Gases that this fluid gives off with no fault."""

    @model_validator(mode="after")
    def _levels_are_ordered(self) -> Self:
        values = [self.levels[level] for level in LEVELS if level in self.levels]
        if values != sorted(values):
            raise ValueError("a higher level needs a higher value")
        return self


class Measure(Section):
    """One gas, or a weighted sum of gases, whose level and rise are judged."""

    title: str
    """With its unit."""
    weights: dict[Id, PositiveFloat] = Field(min_length=1)
    divisor: PositiveFloat = 1
    points_to: GasFamily | None = None
    """While this measure is raised or rising, the pattern of the other gases cannot rule this family out."""
    escapes_quickly: bool = False
    """Oil can lose it within weeks, so a fall is not doubted."""
    limits: list[MeasureLimits]
    """The first whose `when` holds is used."""


class PaceTest(Section):
    """A rise of more than `steps` steps, after allowing for `scatters` standard deviations, gives this pace."""

    pace: Literal["slow", "active", "fast"]
    look_back_days: PositiveFloat
    steps: PositiveFloat
    scatters: NonNegativeFloat
    within_look_back: bool = False
    """Use only samples inside the look-back. Otherwise the last sample before it counts too."""


class Falls(Section):
    """Oil loses gas slowly, so a sudden fall with no treatment on record is doubted."""

    held_from: Level
    held_days: PositiveInt
    """A result from that level up stands for this long, unless two later samples are lower."""
    remembered_days: PositiveInt
    """Rules see the previous sample's level for this long."""


class UnlikelyMixture(Section):
    """Gases that no fault makes together, so that the sample's columns have probably shifted."""

    ppm: dict[Id, Band] = Field(min_length=1)
    text: str
    """It can name each of those gases, as in `{c2h2}`, for its level."""


class Slips(Section):
    factor: float = Field(gt=1)
    """One gas this many times its earlier level, or the gases this many times lower, looks like a slip."""
    swap_factor: float = Field(gt=1)
    """Two gases can look swapped only if they differ by this factor."""
    unmoved_scatters: PositiveFloat
    """A gas within this many standard deviations of its earlier level has not moved."""
    unlikely_mixtures: dict[Id, UnlikelyMixture] = {}


Course = Literal["first", "alone", "rose", "peaked", "fell", "unchanged", "within"]
"""What a gas has done. Each has a sentence."""


class GasSentences(Section):
    """What is said of one gas. `{now}` is its latest level. Each named level has a date, such as `{now_date}`."""

    first: str
    alone: str
    """For a result that has no course: the first after work, say, or the last of one day's."""
    rose: str
    peaked: str
    fell: str
    unchanged: str
    within: str
    last_reading: str
    peak: str
    peak_reading: str
    peak_before_work: str
    same_day: str
    """Takes the place of a date that the sentence has just given."""


class Gassing(Section):
    origin: Origin
    when: When
    scatter: dict[Id, PositiveFloat]
    """For each gas, the standard deviation of ln(result / previous result) in a quiet unit."""
    least_days: PositiveInt
    """A shorter record cannot show that a unit makes no gas."""
    monitor_readings: PositiveInt
    """A monitor's present level is the median of this many of its latest readings, within one day."""
    first_energised_within_years: PositiveInt
    commissioning_days: PositiveInt
    """The earliest energising on record is the first, if the unit was at most so old and so long on record."""
    tests: dict[Id, PaceTest]
    measures: dict[Id, Measure]
    falls: Falls
    slips: Slips
    sentences: GasSentences
    course_titles: dict[Course, str]
    title_of_a_rise_without_pace: str
    """Takes the place of the title for `rose` where the rise passes no test."""
    """The words for `{gas_course}`. Of several gases, the course that is listed first speaks."""
    peak_factor: float = Field(ge=1)
    """An earlier result is named as a peak if it was this many times the latest, and the reverse is a rise."""
    pace_titles: dict[Pace, str] = Field(min_length=len(PACES))
    family_titles: dict[str, str]
    stray_exam: Id | None = None
    """The exam that is off normal when the gases look like stray gassing."""
