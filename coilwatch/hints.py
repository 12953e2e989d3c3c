"""Hints: the option that would solve a problem, held as data so that each front end can name it in its own words."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple


class _Spelling(NamedTuple):
    """In each text, `{}` stands for the hint's value."""

    command_line: str
    python: str


_SPELLINGS = {
    "accept_milder": _Spelling("--accept-milder", "accept_milder=True"),
    "columns": _Spelling('--map "{}"', 'options=ReadOptions(columns={"HEADER": "EXAM"})'),
    "component": _Spelling("--component", "component=..."),
    "confirm": _Spelling("`coilwatch import --confirm {}`", 'import_reading(..., confirm="{}")'),
    "date_order": _Spelling("--{}", 'options=ReadOptions(date_order="{}")'),
    "decimal": _Spelling('--decimal "{}"', 'options=ReadOptions(decimal="{}")'),
    "default_asset": _Spelling("--asset", "options=ReadOptions(default_asset=...)"),
    "default_date": _Spelling("--date", "options=ReadOptions(default_date=...)"),
    "despite_checks": _Spelling("--despite-checks", "despite_checks=True"),
    "encoding": _Spelling("--encoding", "options=ReadOptions(encoding=...)"),
    "inputs": _Spelling("--set", "inputs={...}"),
    "new": _Spelling("--new", "new=True"),
    "position": _Spelling("--position", "position=..."),
    "scheduler": _Spelling("--scheduler", "scheduler=..."),
    "source": _Spelling('--source "{}"', 'options=ReadOptions(source="{}")'),
    "store": _Spelling("--db", "the location that is given to Store"),
    "sure": _Spelling("--sure", "sure=True"),
    "urgent_too": _Spelling("--urgent-too", "urgent_too=True"),
    "workers": _Spelling("--workers {}", "workers={}"),
    "edit_asset": _Spelling("`coilwatch edit`", "edit_asset(...)"),
    "exams": _Spelling("`coilwatch kb list`", "load_knowledge().exams"),
    "import": _Spelling("`coilwatch import`", "Store(..., create=True)"),
    "logbook": _Spelling("`coilwatch history`", "Store.logbook(...)"),
}
_OPTIONS_IN_WARNINGS = (
    "columns",
    "decimal",
    "default_asset",
    "encoding",
    "source",
    "edit_asset",
    "component",
    "position",
)


@dataclass(frozen=True, slots=True)
class Hint:
    """An option or action that would solve a problem. `InputError.hints` holds them.

    As text, a hint is spelled as on the command line.

    Parameters
    ----------
    option : str
        A field of `ReadOptions` such as "decimal", another argument such as "workers", or an action such as "logbook".
    value : str, optional
        The value to give, if one is suggested.

    Examples
    --------
    >>> hint = coilwatch.Hint("decimal", ",")
    >>> print(hint)
    --decimal ","
    >>> print(hint.in_python())
    options=ReadOptions(decimal=",")
    """

    option: str
    value: str = ""

    def __str__(self) -> str:
        value = self.value.replace("_", "-") if self.option == "date_order" else self.value
        return _SPELLINGS[self.option].command_line.replace("{}", value)

    def in_python(self) -> str:
        """Return what a Python caller would write."""
        header, _, meaning = self.value.rpartition("=")
        if self.option == "columns" and header:
            return f'options=ReadOptions(columns={{"{header}": "{meaning}"}})'
        return _SPELLINGS[self.option].python.replace("{}", self.value)


GIVE_ASSET = Hint("default_asset")
GIVE_DATE = Hint("default_date")
GIVE_ENCODING = Hint("encoding")
GIVE_STORE = Hint("store")
EDIT_ASSET = Hint("edit_asset")
SEE_LOGBOOK = Hint("logbook")


def reword(text: str, hints: Iterable[Hint], wording: Callable[[Hint], str]) -> str:
    """Return the text with each hint spelled as `wording` spells it."""
    for hint in hints:
        text = text.replace(str(hint), wording(hint))
    return text


def hints_in_warning(warning: str) -> list[Hint]:
    """Return the hints that a warning spells out. Warnings are stored and exported as plain text."""
    hints = []
    for option in _OPTIONS_IN_WARNINGS:
        pattern = re.escape(_SPELLINGS[option].command_line).replace(r"\{\}", '([^"]*)')
        hints += [Hint(option, *found.groups()) for found in re.finditer(pattern, warning)]
    return hints
