"""Writes a layout for a user to edit: what was read as it was read, and a line to fill in for all the rest."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count
from pathlib import PurePath

from coilwatch.errors import InputError
from coilwatch.intake.cells.text import key_of, words_of
from coilwatch.intake.files.sources import listed_sources, load
from coilwatch.intake.layouts.families import Family
from coilwatch.intake.reading import ColumnReport, ReadOptions, Source, options_or_default
from coilwatch.intake.survey import ColumnView, TableView, survey_files
from coilwatch.knowledge.local import knowledge_or_default
from signatures.schema.knowledge import FORMAT_VERSION, Knowledge
from signatures.schema.layouts import UNREAD

_MOST_WANTED = 6
_SETTLED_BY_ROW = ("position", "bushing", "winding", "phase", "tap", "value_unit", "method")
_OPENING = f"""\
# Save this in your knowledge folder. Replace each `{UNREAD}` with `ignore`, or with what the column holds:
#   furfural ppb
#   {{exam: winding_resistance_measured, unit: mΩ, position: "H phase {{part3}} tap max"}}
# `coilwatch kb list` shows the exams, and `coilwatch import --dry-run FILE` how the file is then read.
format: {FORMAT_VERSION}
layouts:"""


def draft_layouts(
    sources: Source | Iterable[Source], knowledge: Knowledge | None = None, options: ReadOptions | None = None
) -> str:
    """Write a layout for each table in some files, for a person to edit.

    Unedited, it reads what was read without it. Each family of unread columns has one line to fill in.

    Parameters
    ----------
    sources : path, table, or list of them
        As for `read_files`. Files that it refuses are described too, if they hold a table.
    knowledge : Knowledge, optional
        Default: `load_knowledge()`.
    options : ReadOptions, optional
        Answers to what a table leaves open. Its mappings become part of the layout.

    Returns
    -------
    str
        The text of a knowledge file.

    Raises
    ------
    InputError
        If a file holds no table.

    Examples
    --------
    >>> table = [{"asset": "T1", "date": "2026-05-04", "h2": 20, "Kwas": 0.3}]
    >>> '"Kwas": unread' in coilwatch.draft_layouts([table])
    True
    """
    knowledge, tables = knowledge_or_default(knowledge), list[TableView]()
    for upload in map(load, listed_sources(sources)):
        survey = survey_files([upload], knowledge, options_or_default(options))
        if not survey.tables:
            raise survey.refusal or InputError(f"{upload.name}: is one of Coilwatch's exports, and needs no layout")
        tables += survey.tables
    lines, names = [_OPENING], set(knowledge.layouts)
    for table in {tuple(table.headers): table for table in tables}.values():
        name = free_name(table.label, names)
        names.add(name)
        lines += [f"  {name}:", *(f"    {line}" for line in _layout_lines(table))]
    return "\n".join(lines) + "\n"


def _layout_lines(table: TableView) -> Iterator[str]:
    headers = table.headers or [column.read.header for column in table.columns]
    family_of = {index: family for family in table.families for index in family.parts}
    is_open = any(column.read.taken_as in _SETTLED_BY_ROW for column in table.columns)
    lines, telling = [], []
    for column in table.columns:
        if column.index is None:
            continue
        key = column_line(headers, column.index)
        if family := family_of.get(column.index):
            if column.index == min(family.parts):
                lines += _family_lines(family, column)
                telling.append(key)
        elif column.read.taken_as:
            lines.append(_read_line(key, column.read, is_open or not table.kind))
        elif column.is_unread:
            lines.append(f"{_quoted(key)}: {UNREAD}  # {_samples(column)}")
            telling.append(key)
    names = [column for column in table.columns if column.index is None and column.is_unread and is_plain(column.key)]
    lines += [f"{_quoted(column.key)}: {UNREAD}  # {_samples(column)}" for column in names]
    yield f"title: {_quoted(f'Tables like {table.label}')}"
    if not table.headers:
        yield "# The table has no headers, so give --layout to use this."
    elif any(line.startswith('"#') for line in lines):
        yield f"only_headers: {_quoted(headers)}"
    else:
        wanted = dict.fromkeys(filter(is_plain, [*headers[:2], headers[-1], *telling, *headers]))
        yield f"when_headers: {_quoted(list(wanted)[:_MOST_WANTED])}"
    yield "columns: {}" if all(line.startswith("#") for line in lines) else "columns:"
    yield from (f"  {line}" for line in lines)
    if table.families:
        yield "values:  # To read a text as another, write a table such as {MAX: max, CENTER: mid}."
        yield from (f"  {family.placeholder}: {_quoted(family.values)}" for family in table.families)
    yield "not_tested: []  # Such as [0], if zero stands for a test that was not made."


def _family_lines(family: Family, first: ColumnView) -> list[str]:
    lines = [f"{_quoted(family.pattern)}: {UNREAD}  # {len(family.parts)} columns: {_samples(first)}"]
    if family.names_exams:
        tank = f"{{{family.placeholder}}}"
        lines.append(
            f'# For tanks, write {{exam: "{{exam}}", tank: "{tank}"}}; for a tap changer\'s, tank: "LTC {tank}".'
        )
    return lines


def _read_line(key: str, read: ColumnReport, is_open: bool) -> str:
    """Return the line for a column that was read. It is a comment where one meaning may not hold for every row."""
    rule = {"exam": read.taken_as, "unit": read.unit, "position": read.position, "tank": read.tank}
    meaning = _quoted(f"{read.taken_as} {read.unit}".strip())
    if read.position or read.tank:
        meaning = "{" + ", ".join(f"{name}: {_quoted(text)}" for name, text in rule.items() if text) + "}"
    is_comment = (is_open and read.taken_as not in ("asset", "date")) or read.note or read.reason.startswith("layout")
    return f"{'# ' if is_comment else ''}{_quoted(key)}: {meaning}"


def _samples(column: ColumnView) -> str:
    return ", ".join(sample for sample in column.samples if sample.isprintable())


def _quoted(value: str | list[str]) -> str:
    """JSON is YAML too, and quotes whatever a header may hold."""
    text = json.dumps(value, ensure_ascii=False)
    return text if text.isprintable() else json.dumps(value)


def is_plain(header: str) -> bool:
    """Return True if a header can stand in a layout as it is, without being taken for a pattern or a position."""
    return bool(key_of(header)) and len(header) <= 160 and not header.startswith("#") and not set("*{}") & set(header)


def column_line(headers: Sequence[str], index: int) -> str:
    """Return how a layout names a column: by its header if that is enough, else by position."""
    is_unique = sum(key_of(other) == key_of(headers[index]) for other in headers) == 1
    return headers[index] if is_unique and is_plain(headers[index]) else f"#{index + 1}"


def free_name(label: str, taken: Collection[str]) -> str:
    """Return an id for a new layout, from the name of its file or sheet."""
    file, _, sheet = label.partition(" [")
    words = [word for word in words_of(f"{PurePath(file).stem} {sheet}") if word.isascii() and word.isalnum()]
    stem = "_".join(words).lstrip("0123456789_")[:60] or "table"
    names = (f"{stem}_{number}" if number > 1 else stem for number in count(1))
    return next(name for name in names if name not in taken)
