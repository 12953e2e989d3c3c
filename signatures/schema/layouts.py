"""Layouts: how to know a table by its headers, and what its columns mean."""

import re
import unicodedata
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ConfigDict, StringConstraints, model_validator

from signatures.schema.base import Id, Section

IGNORE, UNREAD = "ignore", "unread"
"""Meanings of a column: it does not matter, and nobody has yet said what it holds."""
PLACEHOLDER = re.compile(r"\{(\w+)\}")
_MOST_PLACEHOLDERS, _MOST_WILDCARDS = 6, 3
"""Each further wildcard multiplies the time that a header can take to match."""

Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=1000)]


def _as_table(values: Any) -> Any:
    """Return a list of texts as a table in which each stands for itself."""
    return {str(value): value for value in values} if isinstance(values, list) else values


class _WithTexts(Section):
    model_config = ConfigDict(coerce_numbers_to_str=True)  # In YAML, a header or a tap may look like a number.


class ColumnRule(_WithTexts):
    """What a column holds. The texts may use the placeholders of its header's pattern."""

    exam: str = ""
    field: str = ""
    """In place of `exam`: a nameplate field, or a field of the table such as `asset`."""
    unit: str = ""
    position: str = ""
    tank: str = ""
    """The tank or compartment, where one row holds the results of several."""
    not_tested: list[str] | None = None
    """Takes the place of the layout's list."""
    cells: dict[str, str] = {}
    """A cell's text -> the text that is read in its place."""

    @model_validator(mode="after")
    def _has_one_meaning(self) -> Self:
        if bool(self.exam.strip()) == bool(self.field.strip()):
            raise ValueError("give either `exam` or `field`")
        return self


class NameplateHint(Section):
    """A nameplate choice that follows from words in other columns. The first hint that holds is used."""

    columns: list[str]
    contains: list[str]
    field: Id
    value: str
    types: list[Id] = []
    """The asset types it holds for. All if left out."""


class SavedLayout(_WithTexts):
    """One kind of table. A layout with neither `when_headers` nor `only_headers` is used only when it is asked for."""

    title: str = ""
    when_headers: list[Text | list[Text]] = []
    """The table has each of these headers or patterns. Of an inner list, it has at least one."""
    only_headers: list[str] = []
    """The table has exactly these headers, in this order."""
    columns: dict[Text, Text | ColumnRule] = {}
    """A header, a pattern or a position such as "#3" -> what it holds."""
    values: dict[str, Annotated[dict[Text, str], BeforeValidator(_as_table)]] = {}
    """Placeholder -> each text that it matches -> what that text stands for."""
    ignore: list[Text] = []
    """Further headers or patterns that do not matter."""
    not_tested: list[str] = []
    """Cells that hold no result, such as 0."""
    fallbacks: dict[Text, Text] = {}
    """As `columns`, for columns that count only where the main one is empty."""
    units: dict[Id, str] = {}
    """Exam -> its unit where the header gives none."""
    likely_units: dict[Id, str] = {}
    """As `units`, but taken only for a column of whole numbers, or one that is impossible in the exam's own unit."""
    from_program: bool = False
    """A program's export: its asset names are unique, and nothing is guessed from a table's title or its zeros."""
    strip_leading_zeros: bool = False
    type_in_id: bool = False
    """An asset is its number together with its type."""
    zero_is_unknown: list[Id] = []
    hints: list[NameplateHint] = []

    @property
    def header_choices(self) -> list[list[str]]:
        """`when_headers`, with each entry as a list."""
        return [[entry] if isinstance(entry, str) else entry for entry in self.when_headers]

    @model_validator(mode="after")
    def _patterns_are_sound(self) -> Self:
        wanted = [pattern for choices in self.header_choices for pattern in choices]
        for pattern in (*wanted, *self.columns, *self.ignore, *self.fallbacks):
            as_matched = unicodedata.normalize("NFKC", pattern)  # A full-width star is a star.
            names = PLACEHOLDER.findall(as_matched)
            wildcards = as_matched.count("*") + sum(not self.values.get(name) for name in names)
            if set("{}") & set(PLACEHOLDER.sub("", pattern)):
                raise ValueError(f"`{pattern}` has a brace that is no part of a placeholder such as {{phase}}")
            if len(set(names)) < len(names):
                raise ValueError(f"`{pattern}` has the same placeholder twice")
            if len(names) > _MOST_PLACEHOLDERS or wildcards > _MOST_WILDCARDS:
                limits = f"{_MOST_PLACEHOLDERS} placeholders, and {_MOST_WILDCARDS} stars or placeholders without"
                raise ValueError(f"`{pattern}` is too open: a pattern may have {limits} `values`")
        for pattern, rule in (*self.columns.items(), *self.fallbacks.items()):
            used = (
                rule
                if isinstance(rule, str)
                else " ".join((rule.exam, rule.field, rule.unit, rule.position, rule.tank))
            )
            if lacking := set(PLACEHOLDER.findall(used)) - set(PLACEHOLDER.findall(pattern)):
                raise ValueError(f"`{pattern}` has no placeholder {{{min(lacking)}}}, which its meaning uses")
        return self
