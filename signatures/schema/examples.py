"""Examples: a made-up asset and its record, with the answer that the knowledge should give."""

import re
from datetime import date, timedelta
from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeInt, PlainValidator, PositiveFloat, model_validator

from signatures.schema.base import Condition, Origin, Section
from signatures.schema.exams import Source

NO_FAULT = "none"
"""A `null` cannot say this, because it removes its key when files are merged."""

_YEARS = range(1900, 2201)
_AGO = re.compile(r"(\d{1,5}) (day|week|month|year)s? ago")
_DAYS_IN = {"day": 1, "week": 7, "month": 365.25 / 12, "year": 365.25}
_LONGEST_AGO = timedelta(36525)


def _calendar_day(given: object) -> date:
    try:
        day = date.fromisoformat(given) if isinstance(given, str) else None
    except ValueError:
        day = None
    if day is None or day.year not in _YEARS:
        raise ValueError("write a date as 2024-03-01")
    return day


def _day_or_age(given: object) -> date | timedelta:
    """Return a day of the calendar, or how long before the day of the assessment something happened."""
    if given == "today":
        return timedelta()
    found = _AGO.fullmatch(str(given))
    if found and (age := timedelta(round(int(found[1]) * _DAYS_IN[found[2]]))) <= _LONGEST_AGO:
        return age
    try:
        return _calendar_day(given)
    except ValueError:
        raise ValueError("write a date as 2024-03-01, as `today`, or as `3 days ago` up to `100 years ago`") from None


def _as_typed(given: object) -> str | float | bool:
    if not isinstance(given, str | int | float):
        raise ValueError("give one number or word")
    return given


_Day = Annotated[date, PlainValidator(_calendar_day)]
_DayOrAge = Annotated[date | timedelta, PlainValidator(_day_or_age)]
_Typed = dict[str, Annotated[str | float | bool, PlainValidator(_as_typed)]]


class Step(Section):
    """One entry of the record. Those of one day are made in the order in which they are listed."""

    date: _DayOrAge = timedelta()
    results: _Typed = {}
    event: str | None = None
    confirm: str | None = None
    reject: str | None = None
    """These two name a fault that an inspection found, or did not find."""
    position: str | None = None
    component: str | None = None
    source: Source | None = None
    current_ka: PositiveFloat | None = None
    duration_s: PositiveFloat | None = None
    """These two give the size of a through-fault."""

    @model_validator(mode="after")
    def _is_one_entry(self) -> Self:
        if sum(map(bool, (self.results, self.event, self.confirm, self.reject))) != 1:
            raise ValueError("give one of results, event, confirm and reject")
        if (self.component or self.current_ka or self.duration_s) and not self.event:
            raise ValueError("only an event has a component, a current or a duration")
        if self.source and not self.results:
            raise ValueError("only results have a source")
        return self


class Expected(Section):
    """The answer. What is left out is not checked."""

    condition: Condition | None = None
    instructions: dict[str, Literal["standing", "ready", "retested", "lapsed"]] | None = None
    """All those in force, and any that have ended."""
    fault: str | None = None
    position: str | None = None
    """These two are of the leading problem."""
    rules: list[str] = []
    not_rules: list[str] = []
    next_tests: list[str] | None = None
    """The first ones, in order, each as an exam or its family. An empty list means that none is advised."""
    handling: list[str] | None = None
    """The bands of all handling notices."""

    @model_validator(mode="before")
    @classmethod
    def _takes_a_list_of_instructions(cls, given: object) -> object:
        if isinstance(given, dict) and isinstance(names := given.get("instructions"), list):
            return given | {"instructions": dict.fromkeys(map(str, names), "standing")}
        return given

    @model_validator(mode="after")
    def _checks_something(self) -> Self:
        if not self.model_dump(exclude_defaults=True):
            raise ValueError(f"give at least one of {', '.join(type(self).model_fields)}")
        return self


class Example(Section):
    title: str = ""
    origin: Origin | None = None
    asset: str = "example"
    """Its id, for a rule or limit that is meant for one asset."""
    type: str = "transformer"
    nameplate: _Typed = {}
    age_years: NonNegativeInt | None = Field(default=None, le=120)
    """In place of a year built, for an example whose dates are all relative."""
    as_of: _Day | None = None
    """By default the last date in the record. No clock is read, so the answer never changes with time."""
    record: list[Step] = []
    expect: Expected
