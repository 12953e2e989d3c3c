"""Writes the HTML reports to a folder."""

import uuid
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from coilwatch.errors import InputError
from coilwatch.site import load_knowledge
from engine.assessment import Assessment
from reports.fleet import FleetRow, LeftOut
from reports.links import FLEET_PAGE, page_name
from signatures.schema.knowledge import Knowledge

if TYPE_CHECKING:
    from coilwatch.assessing import FleetAssessment


def write_reports(fleet_assessment: "FleetAssessment", folder: str | Path, knowledge: Knowledge | None = None) -> Path:
    """Writes a page for each asset, the maintenance report and the fleet page, whose path it returns.

    Pass the `knowledge` that the fleet was assessed with, if that was not the default.
    """
    fleet, knowledge = fleet_assessment, knowledge or load_knowledge()
    if any(assessment.knowledge_version != knowledge.version for assessment in fleet.assets):
        raise InputError("The fleet was assessed with another knowledge base: pass the same one as `knowledge`.")
    for assessment in fleet.assets:
        write_asset_page(assessment, knowledge, folder)
    return write_fleet_pages(fleet.assets, knowledge, folder, fleet.as_of, fleet.warnings, fleet.not_assessed)


def write_asset_page(assessment: Assessment, knowledge: Knowledge, folder: str | Path) -> Path:
    from reports.pages import asset_page

    return _write(Path(folder) / page_name(assessment.id), asset_page(assessment, knowledge))


def write_fleet_pages(
    assessments: Iterable[Assessment],
    knowledge: Knowledge,
    folder: str | Path,
    as_of: date,
    warnings: Iterable[str] = (),
    not_assessed: Iterable[LeftOut] = (),
) -> Path:
    """`assessments` come worst first. They are read once, and only a light row of each is kept."""
    from reports.pages import fleet_pages

    rows = [FleetRow.of(assessment) for assessment in assessments]
    for name, html in fleet_pages(rows, knowledge, as_of, list(warnings), list(not_assessed)):
        _write(Path(folder) / name, html)
    return Path(folder) / FLEET_PAGE


def _write(path: Path, html: str) -> Path:
    """A reader sees the old page or the new one, never half of one."""
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(html.encode("utf-8", "replace"))
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        reason = "it is a file, not a folder" if isinstance(error, FileExistsError) else error.strerror or error
        raise InputError(f"{path.parent}: cannot write {path.name} there: {reason}.") from error
    return path
