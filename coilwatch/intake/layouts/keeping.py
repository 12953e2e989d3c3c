"""Keeps a site's mappings and layouts in its knowledge folder."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from threading import Lock
from typing import Any

import yaml

from coilwatch.errors import InputError
from coilwatch.intake.cells.text import key_of
from coilwatch.intake.layouts.drafts import column_line, free_name, is_plain
from coilwatch.intake.layouts.patterns import LayoutMatcher
from coilwatch.intake.reading import TableReport
from coilwatch.intake.tables.naming import EVERY_POSITION, resolve_mapping
from coilwatch.intake.vocabulary import vocabulary_of
from signatures.bundle import QuotingDumper
from signatures.schema.knowledge import FORMAT_VERSION, Knowledge
from signatures.schema.layouts import SavedLayout
from signatures.yaml_reader import read_file

FILE_NAME = "columns.yaml"
_WRITING = Lock()


def keep_columns(columns: Mapping[str, str], folder: Path, knowledge: Knowledge) -> Path:
    """Adds the mappings to the folder's `columns.yaml`, replacing any for the same headers, and returns its path."""
    _check(columns, knowledge)
    with _section(folder, "intake") as intake:
        replaced = set(map(key_of, columns))
        kept = {key: meaning for key, meaning in (intake.get("columns") or {}).items() if key_of(key) not in replaced}
        intake["columns"] = kept | dict(columns)
    return folder / FILE_NAME


def keep_layout(
    label: str,
    headers: Sequence[str],
    meanings: Mapping[str, str],
    families: SavedLayout,
    folder: Path,
    knowledge: Knowledge,
) -> None:
    """Save a layout for tables with these headers, or add to the one that was saved for them before.

    `meanings` are by position, or by a long table's name for an exam. `label` gives a new layout its name.
    """
    _check(meanings, knowledge)
    layout = families.model_dump(exclude_defaults=True, include={"columns", "values"})
    lines = {_line_for(key, headers): meaning for key, meaning in meanings.items()}
    # A layout for exact headers comes before all others, so the new choices count even where one fits already.
    has_rivals = any(LayoutMatcher(name, other).fits(headers) for name, other in knowledge.layouts.items())
    if has_rivals or any(line.startswith("#") for line in lines) or not any(map(is_plain, headers)):
        known_by = {"only_headers": list(headers)}
    else:
        known_by = {"when_headers": list(dict.fromkeys(filter(is_plain, headers)))}
    with _section(folder, "layouts") as kept:
        same = (
            name
            for name, each in kept.items()
            if each and list(headers) in (each.get("only_headers"), each.get("when_headers"))
        )
        name = next(same, None) or free_name(label, {*kept, *knowledge.layouts})
        earlier = kept.get(name) or {"title": f"Tables like {label}"}
        columns = (earlier.get("columns") or {}) | layout.get("columns", {}) | lines
        if name in kept and not any(line.startswith("#") for line in lines):
            known_by = {}
        kept[name] = earlier | known_by | {"columns": columns}
        if values := (earlier.get("values") or {}) | layout.get("values", {}):
            kept[name]["values"] = values


def _line_for(key: str, headers: Sequence[str]) -> str:
    if key.startswith("#") and key[1:].isdecimal() and 0 < int(key[1:]) <= len(headers):
        return column_line(headers, int(key[1:]) - 1)
    return re.sub(r"[*{}]", " ", key)  # These signs count for nothing in a name, and would make a pattern of it.


def keep_mappings(
    columns: Mapping[str, str], tables: Sequence[TableReport], folder: Path, knowledge: Knowledge
) -> Path:
    """Keep mappings by header for every table, and those by position for tables with the same headers as these."""
    if EVERY_POSITION in columns:
        raise InputError(f"a mapping for {EVERY_POSITION} is not kept; put the test in the file's name instead")
    if not all(table.headers for table in tables):
        raise InputError("a mapping is not kept for a table without headers, since any other would look the same")
    by_header = dict(columns)
    for table in tables:
        if keys := [key for key in columns if key.removeprefix(table.name).startswith("#")]:
            meanings = {key.removeprefix(table.name): columns[key] for key in keys}
            keep_layout(table.name, table.headers, meanings, SavedLayout(), folder, knowledge)
            by_header = {key: meaning for key, meaning in by_header.items() if key not in keys}
    return keep_columns(by_header, folder, knowledge)


def _check(columns: Mapping[str, str], knowledge: Knowledge) -> None:
    for header, meaning in columns.items():
        resolve_mapping(vocabulary_of(knowledge), header, meaning)


@contextmanager
def _section(folder: Path, name: str) -> Iterator[dict[str, Any]]:
    """Yield one section of the file, and then write the file with whatever was changed."""
    if folder.is_file():
        raise InputError(f"{folder}: is a file; name a knowledge folder, or add the mapping under intake.columns in it")
    path = folder / FILE_NAME
    with _WRITING:
        content = {"format": FORMAT_VERSION} | (read_file(path).content if path.exists() else {})
        content[name] = content.get(name) or {}
        yield content[name]
        folder.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{FILE_NAME}.new")
        text = yaml.dump(content, Dumper=QuotingDumper, allow_unicode=True, sort_keys=False)
        draft.write_text(text, "utf-8")
        draft.replace(path)
