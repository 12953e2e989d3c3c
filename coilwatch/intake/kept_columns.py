"""Keeps a site's column mappings in its knowledge folder."""

from collections.abc import Mapping
from pathlib import Path

import yaml

from coilwatch.errors import InputError
from coilwatch.intake.cells.text import key_of
from coilwatch.intake.tables.naming import resolve_mapping
from coilwatch.intake.vocabulary import vocabulary_of
from signatures.schema.knowledge import FORMAT_VERSION, Knowledge
from signatures.yaml_reader import read_file

FILE_NAME = "columns.yaml"


def keep_columns(columns: Mapping[str, str], folder: Path, knowledge: Knowledge) -> Path:
    """Adds the mappings to the folder's `columns.yaml`, replacing any for the same headers, and returns its path."""
    for header, meaning in columns.items():
        resolve_mapping(vocabulary_of(knowledge), header, meaning)
    if folder.is_file():
        raise InputError(f"{folder}: is a file; name a knowledge folder, or add the mapping under intake.columns in it")
    path = folder / FILE_NAME
    content = read_file(path).content if path.exists() else {}
    intake = content["intake"] = content.get("intake") or {}
    replaced = set(map(key_of, columns))
    kept = {
        header: meaning for header, meaning in (intake.get("columns") or {}).items() if key_of(header) not in replaced
    }
    intake["columns"] = kept | dict(columns)
    folder.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{FILE_NAME}.new")
    draft.write_text(
        yaml.safe_dump({"format": FORMAT_VERSION, **content}, allow_unicode=True, sort_keys=False), "utf-8"
    )
    draft.replace(path)
    return path
