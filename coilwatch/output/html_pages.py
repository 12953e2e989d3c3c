"""Writes the HTML reports to a folder."""

import uuid
from collections.abc import Iterable
from datetime import date
from itertools import count, takewhile
from pathlib import Path

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_path
from engine.assessment import Assessment
from reports.fleet import FleetRow, LeftOut
from reports.links import FLEET_PAGE, numbered_page, page_name
from signatures.schema.knowledge import Knowledge


def write_asset_page(assessment: Assessment, knowledge: Knowledge, folder: str | Path) -> Path:
    """Write one asset's page, and return its path."""
    from reports.pages import asset_page

    return _write(as_path(folder, "folder") / page_name(assessment.id), asset_page(assessment, knowledge))


def write_fleet_pages(
    assessments: Iterable[Assessment],
    knowledge: Knowledge,
    folder: str | Path,
    as_of: date,
    warnings: Iterable[str] = (),
    not_assessed: Iterable[LeftOut] = (),
) -> Path:
    """Write the fleet page and the maintenance report, and return the fleet page's path.

    `assessments` come worst first. They are read once, and only a light row of each is kept.
    """
    from reports.pages import fleet_pages

    rows = [FleetRow.of(assessment) for assessment in assessments]
    folder, written = as_path(folder, "folder"), set()
    for name, html in fleet_pages(rows, knowledge, as_of, list(warnings), list(not_assessed)):
        written.add(_write(folder / name, html))
    # A list that has become shorter leaves its last pages behind.
    later_pages = (folder / numbered_page(FLEET_PAGE, number) for number in count(2))
    for path in takewhile(Path.exists, later_pages):
        if path not in written:
            _remove(path)
    return folder / FLEET_PAGE


def remove_asset_pages(asset_ids: Iterable[str], folder: str | Path) -> None:
    """Remove these assets' pages, so that nobody reads a verdict that no longer stands."""
    for asset_id in asset_ids:
        _remove(as_path(folder, "folder") / page_name(asset_id))


def _remove(path: Path) -> None:
    """A file of that name which is not one of our pages stays."""
    if path.is_file() and b"Coilwatch" in path.read_bytes():
        path.unlink(missing_ok=True)


def _write(path: Path, html: str) -> Path:
    return write_whole(path, html.encode("utf-8", "replace"))


def write_whole(path: Path, content: bytes) -> Path:
    """Write a file so that a reader sees the old one or the new one, never half of one."""
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        reason = "it is a file, not a folder" if isinstance(error, FileExistsError) else error.strerror or error
        raise InputError(f"{path.parent}: cannot write {path.name} there: {reason}.") from error
    return path
