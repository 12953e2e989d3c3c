"""Cells as files hold them, and the plain forms in which their text is compared."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

Cell = str | float | datetime
"""An empty cell is "". Only workbooks and JSON hold numbers and dates as such."""

UNSAVED_FORMULA = "#FORMULA!"
"""Stands for a workbook's formula that was saved without its result."""
UNSAVED_PROBLEM = "is a formula with no saved result; open the workbook in a spreadsheet program and save it again"
SIGNS = r"[%‰±∆∑√]|\+/-"
"""A pattern for the signs that change what a name means: "∆H2" and "H2 ±" are not hydrogen."""
_WORD = re.compile(rf"[^\W_]+|/|{SIGNS}")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad\x00\x1a"))
_QUOTED_AS_FORMULA = re.compile(r'="(.*)"')
_SHOWN_LENGTH = 40


class UnreadableError(ValueError):
    """One cell cannot be used. The message says why, and the caller adds where."""


@dataclass(frozen=True, slots=True)
class Grid:
    """A file or sheet before its header is found. The user sees `rows[0]` as row 1."""

    name: str
    rows: Sequence[Sequence[Cell]]
    delimiter: str = ""
    sheet: str = ""


def text_of(cell: Cell) -> str:
    """Return the cell as one line of text, without the wrapping by which a spreadsheet keeps leading zeros."""
    if isinstance(cell, str):
        text = " ".join((cell if cell.isprintable() else cell.translate(_INVISIBLE)).split())
        if text.startswith("=") and (quoted := _QUOTED_AS_FORMULA.fullmatch(text)):
            return quoted[1].strip()
        return text if text.isascii() else unicodedata.normalize("NFC", text)
    if isinstance(cell, datetime):
        return cell.isoformat(sep=" ").removesuffix(" 00:00:00")
    return repr(cell).removesuffix(".0")


def saved_text(cell: Cell) -> str:
    """Return the cell as `text_of` does, or refuse a formula whose result is not known."""
    if cell == UNSAVED_FORMULA:
        raise UnreadableError(f"the cell {UNSAVED_PROBLEM}")
    return text_of(cell)


def exact_text(cell: Cell) -> str:
    """Return the cell as text, with every space and character of a text cell kept."""
    return cell if isinstance(cell, str) else text_of(cell)


def is_blank(cell: Cell) -> bool:
    """Return True for an empty cell, or one with only spaces."""
    return isinstance(cell, str) and not cell.strip()


def words_of(text: str) -> list[str]:
    """Return lower-case words without accents or subscripts. A slash and each of `SIGNS` count as words."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.replace("º", "°").replace("\u2215", "/"))
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _WORD.findall(text.casefold())


def key_of(text: str) -> str:
    """Return what is left of a name when case, spacing and punctuation are dropped."""
    return "".join(words_of(text))


def shown(cell: Cell) -> str:
    """Return the cell in quotes, short enough for a message."""
    text = text_of(cell)
    return repr(text if len(text) <= _SHOWN_LENGTH else text[:_SHOWN_LENGTH] + "…")
