"""Numbers as people write them: either decimal mark, thousands separators, a bound before and a unit behind."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from coilwatch.intake.cells.text import Cell, UnreadableError, shown, text_of
from coilwatch.intake.reading import DecimalMark

_LOOK_ALIKES = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "－": "-", "≤": "<", "≥": ">", "＜": "<", "＞": ">", "’": "'", "，": ",", "．": "."}
)
_WRITTEN = re.compile(
    r"'?(?P<bound>[<>]?)=? ?(?P<sign>[-+]?) ?"
    r"(?P<digits>\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|[.,]?\d[\d.,]*)"
    r"(?:[eE](?P<exponent>[-+]?\d+))? ?(?P<unit>.*?)[ *]*"
)
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{2,3}})*[{mark}]\d{{3}}") for mark in ".,"}
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DOTTED_DATE = re.compile(r"\d+\.\d\d?\.\d+")
_LONGEST = 80


class Written(NamedTuple):
    """The parts of "< -1,5e3 ppm", each as it stands."""

    bound: str
    sign: str
    digits: str
    exponent: str | None
    unit: str

    @property
    def is_ambiguous(self) -> bool:
        """Whether the number is like 1,234, which is a thousand times larger in one country than in another."""
        return not self.exponent and bool(_EITHER_WAY.fullmatch(self.digits))

    @property
    def decimal_mark(self) -> DecimalMark | None:
        """The convention that this number alone proves."""
        marks = [mark for mark in self.digits if mark in ".,"]
        if not marks or self.is_ambiguous:
            return None
        last_is_decimal = marks.count(marks[-1]) == 1
        return "." if (marks[-1] == ".") == last_is_decimal else ","

    def value(self, decimal: DecimalMark) -> float:
        """Return the number. `decimal` counts only where the number itself leaves its mark open."""
        mark = self.decimal_mark or decimal
        whole, _, fraction = self.digits.replace(" ", "").replace("'", "").partition(mark)
        separator = "," if mark == "." else "."
        if _GROUPED[separator].fullmatch(whole):
            whole = whole.replace(separator, "")
        if not (whole + fraction).isdecimal():
            raise UnreadableError(f"{shown(self.digits)} is not a number")
        number = float(f"{self.sign}{whole or 0}.{fraction or 0}e{self.exponent or 0}") + 0.0
        if not math.isfinite(number):
            raise UnreadableError("the number is too large")
        return number


def split_number(text: str) -> Written | None:
    """Return the parts of a written number, or None if the text is not one."""
    found = (
        _WRITTEN.fullmatch(text if text.isascii() else text.translate(_LOOK_ALIKES)) if len(text) < _LONGEST else None
    )
    return Written(*found.groups()) if found else None


def plain_number(cell: Cell, decimal: DecimalMark) -> float | None:
    """Return a stored number, or digits with at most a decimal point, quickly. Return None for any other cell."""
    if isinstance(cell, float):
        return cell + 0.0 if math.isfinite(cell) else None
    if isinstance(cell, str) and len(cell) < _LONGEST:
        digits = cell.replace(".", "", 1) if decimal == "." else cell
        if digits.isdecimal():
            return float(cell)
    return None


def marks_in(cells: Iterable[Cell]) -> tuple[set[DecimalMark], list[str]]:
    """Return the decimal marks that some cell proves, and the cells that could be read either way."""
    proven: set[DecimalMark] = set()
    ambiguous = []
    for cell in cells:
        if not isinstance(cell, str) or ("." not in cell and "," not in cell):
            continue
        if "." in proven and "," not in cell and cell[-4:-3] != "." and cell[-1].isdigit():
            continue
        if written := split_number(text_of(cell)):
            if written.is_ambiguous:
                ambiguous.append(cell)
            elif (mark := written.decimal_mark) and not _DOTTED_DATE.fullmatch(written.digits):
                proven.add(mark)
    return proven, ambiguous


def rough_numbers(cells: Iterable[Cell]) -> list[float]:
    """Return the number in each different cell, leaving out zeros. They are good enough to tell ppb from ppm."""
    return [number for cell in set(cells) if (number := rough_number(cell))]


def rough_number(cell: Cell) -> float | None:
    """Return the cell's number, with a comma taken as a decimal mark, or None if it is not just a number."""
    written = split_number(text_of(cell))
    try:
        return written.value("," if "," in written.digits else ".") if written and not written.unit else None
    except UnreadableError:
        return None
