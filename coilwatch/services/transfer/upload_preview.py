"""Shows what importing some files would do, before anything is stored, and keeps the user's choice of meanings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from pydantic import ValidationError

from coilwatch.errors import InputError
from coilwatch.fleet.comparing import describe_standing
from coilwatch.intake import Reading, ReadOptions, Upload
from coilwatch.intake.layouts.families import FamilyChoice, layout_of
from coilwatch.intake.layouts.keeping import keep_layout
from coilwatch.intake.survey import TableView, survey_files
from coilwatch.store import BaseStore, Imported, Stamp
from coilwatch.store.importing.trial import Trial, try_import
from coilwatch.store.summaries.refreshing import assess_packed
from engine.assessment import Assessment
from signatures.schema.base import CONDITION_RANK
from signatures.schema.knowledge import Knowledge
from signatures.schema.layouts import SavedLayout

FamilyChoices = Mapping[str, Mapping[str, FamilyChoice]]
"""By a table's label, and then by a family's pattern."""


@dataclass(frozen=True, slots=True)
class ImportEffect:
    """An asset's condition before and after an import. `before` is None for a new asset."""

    asset_id: str
    before: str | None
    after: str
    verdict: str
    remarks: tuple[str, ...] = ()
    """How its state of service, its type and its instructions would change."""

    @property
    def unchanged(self) -> bool:
        """Whether the asset is known, and keeps its condition, service and instructions."""
        return self.before == self.after and not self.remarks


@dataclass(frozen=True, slots=True)
class UploadPreview:
    """The tables in some files, with either what importing them would do or why they are refused."""

    tables: list[TableView]
    reading: Reading | None = None
    outcome: Imported | None = None
    effects: list[ImportEffect] = field(default_factory=list)
    """Worst first. Of the assets that would change, only the first hundred or so are assessed."""
    warnings: list[str] = field(default_factory=list)
    refusal: InputError | None = None


def preview_upload(
    store: BaseStore,
    uploads: Sequence[Upload],
    knowledge: Knowledge,
    options: ReadOptions,
    who: str,
    *,
    may_overrule: bool,
    on_trial: Sequence[SavedLayout] = (),
) -> UploadPreview:
    """Read the files and try the import, but store nothing. A refusal is returned, so that the user can answer it."""
    try:
        survey = survey_files(uploads, knowledge, options, on_trial)
    except InputError as refusal:
        return UploadPreview([], refusal=refusal)
    tables, reading = survey.tables, survey.reading
    if reading is None:
        return UploadPreview(tables, refusal=survey.refusal)
    try:
        trial = try_import(store.database, reading.fleet, Stamp(who), knowledge, may_overrule=may_overrule)
    except InputError as refusal:
        return UploadPreview(tables, warnings=reading.fleet.warnings, refusal=refusal)
    warnings = [*trial.outcome.warnings, *reading.fleet.warnings]
    return UploadPreview(tables, reading, trial.outcome, _effects(trial, knowledge), warnings)


def _effects(trial: Trial, knowledge: Knowledge) -> list[ImportEffect]:
    effects, today = [], date.today()
    for stored in trial.after:
        after = assess_packed(stored, knowledge, today)
        earlier = trial.before.get(stored.row.key)
        before = assess_packed(earlier, knowledge, today) if earlier else None
        was = before.condition if isinstance(before, Assessment) else None
        if isinstance(after, Assessment):
            remarks = describe_standing(before, after, knowledge) if isinstance(before, Assessment) else []
            effects.append(ImportEffect(after.id, was, after.condition, after.verdict, tuple(remarks)))
        else:
            effects.append(ImportEffect(after.id, was, "unknown", f"Not assessed: {after.reason}"))
    return sorted(effects, key=_weight, reverse=True)


def _weight(effect: ImportEffect) -> int:
    """An alarm that the import would end matters as much as one that it would raise."""
    return max(CONDITION_RANK[effect.after], CONDITION_RANK[effect.before or effect.after])


def layouts_on_trial(tables: Sequence[TableView], families: FamilyChoices) -> list[SavedLayout]:
    """Return a layout for each table in which the user has said what some families of columns hold."""
    try:
        return [
            layout_of(table.headers, table.families, families[table.label])
            for table in tables
            if families.get(table.label)
        ]
    except ValidationError:
        raise InputError("a family's meaning, unit and position must be plain words, such as H tap max") from None


def remember_choices(
    tables: Sequence[TableView], choices: Mapping[str, str], families: FamilyChoices, folder: Path, knowledge: Knowledge
) -> None:
    """Save what was chosen for columns and their families, as a layout for each table. A PDF's needs no choice."""
    for table in tables:
        keys = [column.key for column in table.columns if column.key in choices]
        meanings = {key.replace(f"{table.label}#", "#", 1): choices[key] for key in keys}
        patterns = layout_of(table.headers, table.families, families.get(table.label, {}))
        if table.headers and (meanings or patterns.columns or table.is_from_pdf):
            keep_layout(table.label, table.headers, meanings, patterns, folder, knowledge)
