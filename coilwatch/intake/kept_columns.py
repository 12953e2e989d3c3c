"""Keeps a site's column mappings in its knowledge folder."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from threading import Lock
from typing import Any

import yaml

from coilwatch.errors import InputError
from coilwatch.intake.cells.text import key_of
from coilwatch.intake.reading import TableReport
from coilwatch.intake.tables.by_position import layout_key
from coilwatch.intake.tables.naming import EVERY_POSITION, resolve_mapping
from coilwatch.intake.vocabulary import vocabulary_of
from signatures.schema.knowledge import FORMAT_VERSION, Knowledge
from signatures.yaml_reader import read_file

FILE_NAME = "columns.yaml"
_WRITING = Lock()


def keep_columns(columns: Mapping[str, str], folder: Path, knowledge: Knowledge) -> Path:
    """Adds the mappings to the folder's `columns.yaml`, replacing any for the same headers, and returns its path."""
    _check(columns, knowledge)
    with _intake_section(folder) as intake:
        replaced = set(map(key_of, columns))
        kept = {key: meaning for key, meaning in (intake.get("columns") or {}).items() if key_of(key) not in replaced}
        intake["columns"] = kept | dict(columns)
    return folder / FILE_NAME


def keep_layouts(
    layouts: Sequence[tuple[Sequence[str], Mapping[str, str]]], folder: Path, knowledge: Knowledge
) -> Path:
    """Add mappings that hold only for tables with exactly these headers, and return the file's path."""
    with _intake_section(folder) as intake:
        kept = intake["layouts"] = intake.get("layouts") or {}
        for headers, columns in layouts:
            _check(columns, knowledge)
            earlier = (kept.get(layout_key(headers)) or {}).get("columns") or {}
            kept[layout_key(headers)] = {"headers": list(headers), "columns": earlier | dict(columns)}
    return folder / FILE_NAME


def keep_mappings(
    columns: Mapping[str, str], tables: Sequence[TableReport], folder: Path, knowledge: Knowledge
) -> Path:
    """Keep mappings by header for every table, and those by position for tables with the same headers as these."""
    if EVERY_POSITION in columns:
        raise InputError(f"a mapping for {EVERY_POSITION} is not kept; put the test in the file's name instead")
    if not all(table.headers for table in tables):
        raise InputError("a mapping is not kept for a table without headers, since any other would look the same")
    by_header, layouts = dict(columns), []
    for table in tables:
        if keys := [key for key in columns if key.removeprefix(table.name).startswith("#")]:
            layouts.append((table.headers, {key.removeprefix(table.name): columns[key] for key in keys}))
            by_header = {key: meaning for key, meaning in by_header.items() if key not in keys}
    if layouts:
        keep_layouts(layouts, folder, knowledge)
    return keep_columns(by_header, folder, knowledge)


def _check(columns: Mapping[str, str], knowledge: Knowledge) -> None:
    for header, meaning in columns.items():
        resolve_mapping(vocabulary_of(knowledge), header, meaning)


@contextmanager
def _intake_section(folder: Path) -> Iterator[dict[str, Any]]:
    """Yield the file's `intake` section, and then write the file with whatever was changed."""
    if folder.is_file():
        raise InputError(f"{folder}: is a file; name a knowledge folder, or add the mapping under intake.columns in it")
    path = folder / FILE_NAME
    with _WRITING:
        content = read_file(path).content if path.exists() else {}
        content["intake"] = content.get("intake") or {}
        yield content["intake"]
        folder.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{FILE_NAME}.new")
        text = yaml.safe_dump({"format": FORMAT_VERSION, **content}, allow_unicode=True, sort_keys=False)
        draft.write_text(text, "utf-8")
        draft.replace(path)
