"""Writes the HTML reports to a folder."""

import uuid
from collections.abc import Iterable, Sequence
from itertools import count, takewhile
from pathlib import Path
from typing import TYPE_CHECKING

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_path
from engine.assessment import Assessment
from reports.fleet import FleetRow, LeftOut
from reports.links import FLEET_PAGE, MAINTENANCE_PAGE, numbered_page, page_name
from reports.work import Remark, ReportedWork
from signatures.schema.knowledge import Knowledge

if TYPE_CHECKING:
    from reports.maintenance import MaintenanceReport


def write_asset_page(
    assessment: Assessment,
    knowledge: Knowledge,
    folder: str | Path,
    work: Sequence[ReportedWork] = (),
    remarks: Sequence[Remark] = (),
) -> Path:
    """Write one asset's page, and return its path."""
    from reports.pages import asset_page

    return _write(
        as_path(folder, "folder") / page_name(assessment.id), asset_page(assessment, knowledge, work, remarks)
    )


def write_overview(
    rows: Sequence[FleetRow],
    report: "MaintenanceReport",
    knowledge: Knowledge,
    folder: str | Path,
    warnings: Sequence[str],
    not_assessed: Sequence[LeftOut],
) -> Path:
    """Write the maintenance report and the fleet page, and return the fleet page's path."""
    from reports.pages import fleet_pages, maintenance_page

    folder, written = as_path(folder, "folder"), set()
    _write(folder / MAINTENANCE_PAGE, maintenance_page(report, knowledge))
    for name, html in fleet_pages(rows, knowledge, report.as_of, warnings, not_assessed):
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


def write_maintenance_page(report: "MaintenanceReport", knowledge: Knowledge, folder: str | Path) -> Path:
    """Write the maintenance report as a page that needs no other, and return its path."""
    from reports.pages import maintenance_page

    return _write(as_path(folder, "folder") / MAINTENANCE_PAGE, maintenance_page(report, knowledge, alone=True))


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
