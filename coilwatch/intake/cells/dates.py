"""Dates and times of day in the forms that people, loggers and spreadsheets write."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, timezone
from typing import Literal, NamedTuple

from coilwatch.fleet.values import YEARS
from coilwatch.intake.cells.text import Cell, UnreadableError, key_of, shown, text_of
from coilwatch.intake.reading import DateOrder

_SERIAL_ORIGIN = datetime(1899, 12, 30)
_SERIALS = (10_000, 80_000)
"""1927 to 2119. A smaller number is more likely a year or a count than a date."""
_UNIX_SECONDS = (3e8, 5e9)
_LONGEST = 80

_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d.*)?|\d{8}T\d{4}.*")
_CLOCK = re.compile(
    r"(?:(?<![\d:])|(?<=\d{4}:))"
    r"(?P<hour>\d\d?)(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?|(?= ?[ap]\.? ?m\b))"
    r" ?(?:(?P<half>[ap])\.? ?m\b\.?)?"
    r" ?(?:(?:z|utc|gmt)?(?P<offset>[-+]\d\d:?(?:\d\d)?)$|z$|(?:utc|gmt|[a-z]{1,3}[sde]t|uhr|hrs|h)\b)?",
    re.IGNORECASE,
)
DATE_FORMAT = re.compile(
    r"(?<![a-z])(?:dd?|tt|jj|m{1,3}|yy(?:yy)?)(?:[-/._ ](?:dd?|m{1,3}|(?:yy|jj|aa){1,2})){2}"
    r"(?:[ _]hh?:mm(?::ss)?)?(?![a-z])",
    re.IGNORECASE,
)
"""As a header may state it: "Date (dd/mm/yyyy)"."""
_MONTH_AND_YEAR = re.compile(r"[^\W\d_]+\.?[-']\d\d")
"""Mar-24, as spreadsheets show a month. They show a day as 24-Mar."""
_DOTTED_CLOCK = re.compile(r"(?<=[-/.\d]\d\d)[- ](\d\d?\.\d\d(?:\.\d\d(?:\.\d+)?)?(?: ?[AaPp][Mm])?)$")
"""14.30.00 after a date, as Oracle and the Nordic countries write it."""
_PIECE = re.compile(r"\d+|[^\W\d_]+")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_PADDING = re.compile(r"st|nd|rd|th|er|of|de|del|at|t|[年月日г]|(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*")


class WrittenDate(NamedTuple):
    """`first` and `second` are month and day, unless `is_open`: then they stand as written, in an unknown order."""

    year: int
    first: int
    second: int
    clock: timedelta = timedelta()
    offset: timedelta | None = None
    is_open: bool = False
    has_short_year: bool = False

    @property
    def proves(self) -> DateOrder | None:
        """The only order in which this date is possible, or None if both are or neither is."""
        if not self.is_open or not 1 <= min(self.first, self.second) <= 12 < max(self.first, self.second) <= 31:
            return None
        return "day_first" if self.first > 12 else "month_first"

    @property
    def needs_order(self) -> bool:
        """Whether the two orders give two different, possible dates."""
        return self.is_open and self.first != self.second and 1 <= self.first <= 12 and 1 <= self.second <= 12

    def year_first(self) -> "WrittenDate":
        """Return the date with its year first: 24-03-15 becomes 15 March 2024."""
        return WrittenDate(full_year(self.first), self.second, self.year % 100, self.clock, self.offset)

    def moment(self, order: DateOrder | None) -> datetime:
        """Return the date and time, with day and month in this order."""
        swapped = self.is_open and order == "day_first"
        month, day = (self.second, self.first) if swapped else (self.first, self.second)
        zone = None if self.offset is None else timezone(self.offset)
        return datetime(self.year, month, day, tzinfo=zone) + self.clock


class DateReader:
    """Reads dates, with the month names of each language in the knowledge base."""

    def __init__(self, months: Sequence[Sequence[str]]) -> None:
        starts: dict[str, set[int]] = {}
        for number, names in enumerate(months, start=1):
            for name in map(key_of, names):
                for length in range(3, len(name) + 1):
                    starts.setdefault(name[:length], set()).add(number)
        self._months = {start: min(numbers) for start, numbers in starts.items() if len(numbers) == 1}

    def read(self, cell: Cell) -> datetime | WrittenDate:
        """Return a moment, or the parts of one whose order the rest of its column must settle."""
        if isinstance(cell, datetime):
            return cell
        text = text_of(cell).lstrip("'")
        try:
            if len(text) > _LONGEST:
                raise ValueError(text)
            if _ISO.fullmatch(text):
                with suppress(ValueError):  # Such as 24:00, or a time with AM or PM.
                    return datetime.fromisoformat(text)
            if _NUMBER.fullmatch(text) and (moment := _from_number(text)):
                return moment
            return self._from_words(unicodedata.normalize("NFKC", text))
        except (ValueError, OverflowError):
            raise UnreadableError(f"{shown(cell)} is not a date") from None

    def _from_words(self, text: str) -> WrittenDate:
        clock, offset = timedelta(), None
        text = _DOTTED_CLOCK.sub(lambda found: " " + found[1].replace(".", ":", 2), text)
        if found := _CLOCK.search(text):
            clock, offset = _clock(found), _offset(found["offset"])
            text = f"{text[: found.start()]} {text[found.end() :]}"
        pieces = [piece if piece.isdecimal() else key_of(piece) for piece in _PIECE.findall(text)]
        numbers = [piece for piece in pieces if piece.isdecimal()]
        words = [piece for piece in pieces if not piece.isdecimal() and not _PADDING.fullmatch(piece)]
        written = self._with_month_name(words, numbers, text) if words else _from_numbers(numbers)
        return written._replace(clock=clock, offset=offset)

    def _with_month_name(self, words: list[str], numbers: list[str], text: str) -> WrittenDate:
        """Read a date such as "3 April 2024" or "Apr-24". A month without a day means its first day."""
        if len(words) > 1 or words[0] not in self._months:
            raise ValueError(text)
        if len(numbers) == 1 and (len(numbers[0]) == 4 or _MONTH_AND_YEAR.fullmatch(text)):
            numbers = ["1", *numbers]
        day, year = numbers
        if len(day) == 4:
            day, year = year, day
        return WrittenDate(_year(year), self._months[words[0]], int(day))


def _from_numbers(numbers: list[str]) -> WrittenDate:
    """Read a date that is written in digits only. Unless the year is first, the order of day and month stays open."""
    if len(numbers) == 1 and len(numbers[0]) == 8:
        digits = numbers[0]
        ends_in_year = int(digits[4:]) in YEARS
        numbers = [digits[:2], digits[2:4], digits[4:]] if ends_in_year else [digits[:4], digits[4:6], digits[6:]]
    elif len(numbers) == 2 and max(map(len, numbers)) == 4:
        numbers = [*sorted(numbers, key=len, reverse=True), "1"]
    first, second, third = numbers
    if len(first) == 4:
        return WrittenDate(int(first), int(second), int(third))
    is_short = len(first) == len(third) == 2
    return WrittenDate(_year(third), int(first), int(second), is_open=True, has_short_year=is_short)


def stated_order(header: str) -> DateOrder | Literal["year_first"] | None:
    """Return the order that a header such as "Date (dd/mm/yyyy)" states, or None."""
    found = DATE_FORMAT.search(header)
    if found is None:
        return None
    letter = found[0][0].lower()
    if letter == "y":
        return "year_first"
    return "month_first" if letter == "m" else "day_first"


def _year(digits: str) -> int:
    if len(digits) not in (2, 4):
        raise ValueError(digits)
    return full_year(int(digits)) if len(digits) == 2 else int(digits)


def full_year(short: int) -> int:
    """Return the latest year that ends in these two digits, up to next year."""
    return 2000 + short if 2000 + short <= date.today().year + 1 else 1900 + short


def _from_number(text: str) -> datetime | None:
    number = float(text.replace(",", "."))
    if number.is_integer() and int(number) in YEARS:
        return datetime(int(number), 1, 1)
    if _SERIALS[0] <= number <= _SERIALS[1]:
        return _SERIAL_ORIGIN + timedelta(seconds=round(number * 86_400))
    if len(text) in (12, 14) and text.isdecimal() and text.startswith(("19", "20")):
        return datetime.fromisoformat(f"{text[:8]}T{text[8:]}")
    for seconds in (number, number / 1000):
        if _UNIX_SECONDS[0] <= seconds <= _UNIX_SECONDS[1]:
            return datetime.fromtimestamp(round(seconds), UTC)
    return None


def read_clock(cell: Cell) -> timedelta:
    """Return a time of day: 14:30, 2:30 PM, or a spreadsheet's fraction of a day."""
    if isinstance(cell, datetime):
        return cell - cell.replace(hour=0, minute=0, second=0, microsecond=0)
    text = text_of(cell)[:_LONGEST]
    try:
        if found := _CLOCK.fullmatch(text):
            return _clock(found)
        number = float(text.replace(",", "."))
        if 0 <= number < 1:
            return timedelta(seconds=round(number * 86_400))
        if number.is_integer() and 1 <= number <= 24:
            return timedelta(hours=number)
    except ValueError:
        pass
    raise UnreadableError(f"{shown(cell)} is not a time of day")


def _clock(found: re.Match[str]) -> timedelta:
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"] and hour <= 12:
        hour = hour % 12 + (12 if found["half"].lower() == "p" else 0)
    if minute > 59 or second > 60 or (hour, minute, second) > (24, 0, 0):
        raise ValueError(found[0])
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _offset(text: str | None) -> timedelta | None:
    if not text:
        return None
    digits = text[1:].replace(":", "")
    return (-1 if text[0] == "-" else 1) * timedelta(hours=int(digits[:2]), minutes=int(digits[2:] or 0))
