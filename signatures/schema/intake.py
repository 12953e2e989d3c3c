"""How tables from outside are recognised."""

import re
from typing import Literal

from pydantic import PositiveFloat, field_validator

from signatures.schema.assets import NameplateField
from signatures.schema.base import Band, Id, Origin, Section


class TemperatureScale(Section):
    """Degrees Celsius are (reading - `zero`) x `factor`."""

    zero: float
    factor: PositiveFloat = 1


class Words(Section):
    """Words with a meaning of their own in a cell or a header."""

    not_measured: list[str] = []
    below_detection: list[str] = []
    less_than: list[str] = []
    more_than: list[str] = []
    result_flags: list[str] = []
    """A laboratory's marks after a number that leave it as it is."""
    fan_stages: dict[str, int] = {}
    undetected_flags: list[str] = []
    """Marks after a number that make it a detection limit."""
    yes: list[str] = []
    no: list[str] = []
    main_tank: list[str] = []
    other_compartments: list[str] = []
    """A sampling point with one of these words does not give the main tank's oil."""
    not_asset_types: list[str] = []
    """A column headed only "type" that is full of these holds something else."""
    transformers: list[str] = []
    not_power_transformers: list[str] = []
    """Any type with a word of `transformers` in it is one, unless it has one of these words too."""
    dry_types: list[str] = []
    """A cooling or a fluid with one of these words is that of a transformer without oil."""
    electrical_units: list[str] = []
    """An unknown header with one of these shows that its table is of an electrical test."""
    loads: list[str] = []
    """Beside a header with one of these, a lone "power factor" is the load's."""
    counters: list[str] = []
    """Words of `not_results` that may also be part of an exam's name, as in "acidity number"."""
    owners: list[str] = []
    """May stand in a header beside a nameplate field's name."""
    other_occasions: list[str] = []
    """A column of dates whose unknown header contains one of these does not say when the row was taken."""
    summary_rows: list[str] = []
    limit_rows: list[str] = []
    """An undated row whose label has one of these words holds limits, not results."""
    reference_headings: list[str] = []
    reference_titles: list[str] = []
    """In a PDF, the numbers under a heading or a title with one of these words are no results."""
    result_headings: list[str] = []
    earlier_headings: list[str] = []
    """In a PDF, an undated column is the present sample if its heading has a word of the first list alone."""
    test_dates: list[str] = []
    plain_dates: list[str] = []
    """In a PDF, these labels date the results, in this order, if none gives the day of sampling."""
    unsure_labels: list[str] = []
    """In a PDF, these labels are as likely to be about the instrument or the customer, and are not read."""
    other_equipment: list[str] = []
    """In a PDF, a nameplate under a title with one of these words is not the asset's."""
    fillers: list[str] = []
    """May stand in a header beside an exam's name without changing its meaning."""
    filler_pattern: str = "(?!)"
    """The same as a regular expression, matched in lower case with spaces and punctuation removed."""
    months: list[list[str]] = []
    """The names of each month from January. Any start of three letters or more that fits one month is taken."""

    @field_validator("filler_pattern")
    @classmethod
    def _compiles(cls, pattern: str) -> str:
        try:
            re.compile(pattern)
        except re.error as error:
            raise ValueError(f"is not a regular expression: {error}") from None
        return pattern


class Topic(Section):
    """The words of every language for one thing."""

    aliases: list[str] = []


class PartTest(Section):
    """The topics by which the header of an electrical test is known."""

    needs: list[list[Id]]
    """The header has every topic of one of these lists."""
    allows: list[Id] = []
    """The other topics that it may have."""

    @property
    def topics(self) -> set[str]:
        """Every topic that the header may have."""
        return {*self.allows, *(topic for needed in self.needs for topic in needed)}


class MeasuredTwin(Section):
    """The exam that holds the measured value, for an exam that is a deviation."""

    measured: Id
    lowest_measured: float
    """A column with a lower number than this holds deviations."""
    percent_is_deviation: bool = False
    needs_phase: bool = False
    """The numbers cannot tell the two apart, but only a measured value belongs to one phase."""


class Language(Section):
    """The small words of one language. Its names for exams and fields are their aliases."""

    title: str
    origin: Origin
    joiners: list[str] = []
    """Words such as "of", which a name may have or lack between its other words."""
    fillers: list[str] = []
    """May stand in a header beside an exam's name without changing its meaning."""
    not_results: list[str] = []
    """An unread column of numbers with one of these words in its header holds no result."""
    not_names: list[str] = []
    """An unread column of text with one of these words in its header does not tell assets apart."""


class Intake(Section):
    columns: dict[str, str] = {}
    """A site's own header -> the exam or field that it holds, with a unit if need be, or `ignore`."""
    languages: dict[Id, Language] = {}
    fields: dict[Id, NameplateField] = {}
    """The columns that are neither exam nor nameplate: asset, date, load and the like."""
    units: dict[str, dict[str, PositiveFloat]] = {}
    """Unit -> other unit -> the factor that turns that into it, for everything measured in that unit."""
    temperature_scales: dict[str, TemperatureScale] = {}
    methods: dict[Id, dict[str, Id]] = {}
    """Exam -> a method or condition named beside it -> the exam that it then is."""
    cautions: dict[str, str] = {}
    """Header, or an exam for all its aliases -> what was assumed in reading it, said whenever it names no method."""
    vague_names: list[str] = []
    """Aliases that give way to a better named column, as "furans" does to "2FAL"."""
    weak_names: list[str] = []
    """Aliases that count only where no other column names the same thing, as "ID" for the asset."""
    often_misspelt: list[str] = []
    """The only words towards which a slip of one letter is corrected."""
    real_words: list[str] = []
    """Words that are one letter away from one of those, and are no slip."""
    no_reading_codes: list[float] = []
    """What loggers write for a load that they could not read."""
    lowest_usual: dict[Id, float] = {}
    """Exam -> a value that it nearly always exceeds. A column wholly below it is probably in another unit."""
    usual_medians: dict[Id, Band] = {}
    """Exam -> where the median of a whole fleet's results lies. A column outside it holds something else."""
    prefixes: dict[Id, list[str]] = {}
    """Exam -> letters that may stand before its number."""
    never_all_zero: dict[Id, Id] = {}
    """Exam -> its family, which was not tested if this exam and all the rest of it are zero."""
    logger_exams: list[Id] = []
    """Exams whose names a logger also uses, so that they do not make a table one of results."""
    highest_of_list: list[Id] = []
    """Nameplate fields that may list several ratings."""
    ignore: list[str] = []
    """Headers that resemble an exam's name but are none."""
    topics: dict[Id, Topic] = {}
    """The words in the headers of electrical tests, by what they speak of."""
    component_topics: dict[Id, Id] = {}
    """Topic -> the component that its words name in a table of events."""
    part_tests: dict[Id, PartTest] = {}
    part_units: dict[Id, list[str]] = {}
    """Topic -> the units that stand for it."""
    measured_twins: dict[Id, MeasuredTwin] = {}
    timeless_exams: list[Id] = []
    """Nameplate and factory values of parts, which need no date."""
    sources: dict[Literal["laboratory", "monitor", "field"], Topic] = {}
    monitor_exams: list[Id] = []
    """A table that gives one of these every day is taken for a monitor's."""
    words: Words = Words()
