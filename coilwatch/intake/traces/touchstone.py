"""Reads the response, S21, from a two-port Touchstone file of version 1."""

import math
import re
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from coilwatch.errors import InputError
from coilwatch.fleet.parts import as_position
from coilwatch.fleet.traces import FEWEST_POINTS, LEVELS_DB, MOST_POINTS
from coilwatch.fleet.values import YEARS
from coilwatch.intake.cells.text import shown
from coilwatch.intake.files.encoding import decode
from coilwatch.intake.reading import Upload
from engine.traces.trace import Trace

_MOST_BYTES = 5_000_000
_HZ_PER_UNIT = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
_FORMS = ("db", "ma", "ri")
_NUMBERS_A_ROW = 9
_IMPEDANCE_OHM = 50
# The reader adds a count to the name of a second file that has the same one.
_ENDING = re.compile(r"\.s(\d{1,2})p(?: \(\d+\))?$", re.IGNORECASE)
_OPTION_LINE_FIRST = re.compile(rb"(?:\s*+![^\r\n]*+)*+\s*+#\s*+[kmg]?hz\s++s\s", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?")
_LINE_END = re.compile(r"\r\n|\r|\n")


class _Options(NamedTuple):
    hz_per_unit: float
    form: str


def is_touchstone(upload: Upload) -> bool:
    """Return True if a file has Touchstone's ending, or begins as one does."""
    return upload.rows is None and bool(_ENDING.search(upload.name) or _OPTION_LINE_FIRST.match(upload.content[:8000]))


def read_touchstone(upload: Upload, encoding: str | None, warnings: list[str]) -> Trace:
    """Return a file's trace, with the date and the position that its comments give. Any bad line refuses the file."""
    name = upload.name
    if (ending := _ENDING.search(name)) and ending[1] != "2":
        raise InputError(f"{name}: is not a two-port file; a frequency response needs .s2p")
    if len(upload.content) > _MOST_BYTES:
        raise InputError(f"{name}: is larger than the {_MOST_BYTES // 1_000_000} MB that a trace may be")
    reader = _LineReader()
    for number, line in enumerate(_LINE_END.split(decode(name, upload.content, encoding, warnings)), start=1):
        try:
            reader.read(line)
        except InputError as error:
            raise InputError(f"{name}, line {number}: {error}") from None
    if len(reader.hz) < FEWEST_POINTS:
        raise InputError(f"{name}: a trace needs at least {FEWEST_POINTS} frequencies, and this has {len(reader.hz)}")
    if reader.unread_date and not reader.taken:
        warnings.append(f"{name}: the date {shown(reader.unread_date)} was not read; write it as 2024-03-31 14:05")
    return Trace(tuple(reader.hz), tuple(reader.db), reader.taken, reader.position, file=name)


class _LineReader:
    def __init__(self) -> None:
        self.hz: list[float] = []
        self.db: list[float] = []
        self.taken: datetime | None = None
        self.unread_date = ""
        self.position: str | None = None
        self._options: _Options | None = None

    def read(self, line: str) -> None:
        data, _, comment = (part.strip() for part in line.partition("!"))
        if not data:
            self._read_comment(comment)
        elif data.startswith("["):
            raise InputError("has a keyword of Touchstone 2; save the file as version 1")
        elif data.startswith("#"):
            if self._options:
                raise InputError("is a second option line; give each trace a file of its own")
            self._options = _options(data[1:].casefold().split())
        elif self._options:
            self._read_row(data.split(), self._options)
        else:
            raise InputError("comes before the option line, such as '# Hz S dB R 50'")

    def _read_comment(self, comment: str) -> None:
        label, _, text = (part.strip() for part in comment.partition(":"))
        if label.casefold() == "position":
            self.position = as_position(text or None)
        elif label.casefold() == "date" and not self.taken:
            self.taken, self.unread_date = _moment(text), text

    def _read_row(self, words: list[str], options: _Options) -> None:
        if len(words) != _NUMBERS_A_ROW:
            raise InputError(f"needs {_NUMBERS_A_ROW} numbers, the frequency and four pairs, but has {len(words):,}")
        frequency, _, _, first, second, *_ = map(_number, words)
        hz = frequency * options.hz_per_unit
        if hz == 0 and not self.hz:
            return  # Direct current has no place on a logarithmic axis.
        if not (self.hz[-1] if self.hz else 0) < hz < math.inf:
            raise InputError(f"the frequency {shown(words[0])} must be above 0, and above the one before")
        if len(self.hz) == MOST_POINTS:
            raise InputError(f"a trace may have at most {MOST_POINTS:,} frequencies")
        self.hz.append(hz)
        self.db.append(_level_db(first, second, options.form))


def _options(words: list[str]) -> _Options:
    """Return what an option line says. Its words come in any order, and the defaults are GHz and MA."""
    options, remaining = _Options(_HZ_PER_UNIT["ghz"], "ma"), iter(words)
    for word in remaining:
        if word in _HZ_PER_UNIT:
            options = options._replace(hz_per_unit=_HZ_PER_UNIT[word])
        elif word in _FORMS:
            options = options._replace(form=word)
        elif word == "r":
            # Another impedance shifts the level, which would pass for a change in the winding.
            if _number(next(remaining, "")) != _IMPEDANCE_OHM:
                raise InputError(f"only traces that were measured with {_IMPEDANCE_OHM} ohms are read")
        elif word != "s":
            raise InputError(f"the option {shown(word)} is not Hz, kHz, MHz, GHz, S, dB, MA, RI or R")
    return options


def _number(word: str) -> float:
    if not _NUMBER.fullmatch(word) or not math.isfinite(float(word)):
        raise InputError(f"{shown(word)} is not a number, such as -1.25 or 3e-2")
    return float(word)


def _level_db(first: float, second: float, form: str) -> float:
    level_db = first
    if form != "db":
        magnitude = first if form == "ma" else math.hypot(first, second)
        if magnitude <= 0:
            raise InputError("the magnitude of S21 must be above 0; does the option line give the right form?")
        level_db = 20 * math.log10(magnitude)
    if not LEVELS_DB[0] <= level_db <= LEVELS_DB[1]:
        raise InputError(f"S21 is {level_db:g} dB, outside {LEVELS_DB[0]} to {LEVELS_DB[1]}")
    return level_db


def _moment(text: str) -> datetime | None:
    """Return a time in ISO form, or as C's asctime writes it. Other forms leave the order of day and month open."""
    moment = None
    with suppress(ValueError):
        moment = datetime.fromisoformat(text).replace(tzinfo=None)
    with suppress(ValueError):
        moment = datetime.strptime(text, "%a %b %d %H:%M:%S %Y")
    return moment if moment and moment.year in YEARS else None
