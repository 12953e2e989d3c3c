"""Shows what importing some files would do, before anything is stored, and keeps the user's choice of meanings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import islice
from pathlib import Path

from pydantic import ValidationError

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.parts import event_identity
from coilwatch.intake import Reading, ReadOptions, Upload
from coilwatch.intake.layouts.families import FamilyChoice, layout_of
from coilwatch.intake.layouts.keeping import keep_layout
from coilwatch.intake.survey import TableView, survey_files
from coilwatch.services.transfer.importing import import_reading
from coilwatch.store import BaseStore, Imported, Stamp
from coilwatch.store.importing.matching import unseen_entries, without_order
from coilwatch.store.records.loading import load_asset
from engine.assess import assess
from engine.asset import Asset, History
from engine.record.packed import packed_readings
from signatures.schema.base import CONDITION_RANK
from signatures.schema.knowledge import Knowledge
from signatures.schema.layouts import SavedLayout

FamilyChoices = Mapping[str, Mapping[str, FamilyChoice]]
"""By a table's label, and then by a family's pattern."""
MOST_ASSESSED = 100
"""Each takes some milliseconds, and the user is waiting."""
_MOST_PART_RESULTS = 5_000
"""A unit with a result for every phase and tap takes twenty times as long, so fewer of those are assessed."""


@dataclass(frozen=True, slots=True)
class ImportEffect:
    """An asset's condition before and after an import. `before` is None for a new asset."""

    asset_id: str
    before: str | None
    after: str
    verdict: str

    @property
    def unchanged(self) -> bool:
        """Whether the asset is known, and keeps its condition."""
        return self.before == self.after


@dataclass(frozen=True, slots=True)
class UploadPreview:
    """The tables in some files, with either what importing them would do or why they are refused."""

    tables: list[TableView]
    reading: Reading | None = None
    outcome: Imported | None = None
    effects: list[ImportEffect] = field(default_factory=list)
    """Worst first. Only the first assets are assessed, `MOST_ASSESSED` at most."""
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
        outcome = import_reading(store, reading, knowledge, Stamp(who), dry_run=True, may_overrule=may_overrule)
    except InputError as refusal:
        return UploadPreview(tables, warnings=reading.fleet.warnings, refusal=refusal)
    effects = _effects(store, reading.fleet if may_overrule else without_order(reading.fleet), knowledge)
    return UploadPreview(tables, reading, outcome, effects, [*outcome.warnings, *reading.fleet.warnings])


def _effects(store: BaseStore, fleet: Fleet, knowledge: Knowledge) -> list[ImportEffect]:
    effects, part_results = [], 0
    today = date.today()
    known = (asset for asset in fleet.assets.values() if asset.type in knowledge.asset_types)
    for asset in islice(known, MOST_ASSESSED):
        if part_results > _MOST_PART_RESULTS:
            break
        history, before = fleet.histories[asset.id], None
        if store.asset(asset.id):
            stored, stored_history = load_asset(store.database, asset.id).unpack_for_assessing()
            if stored.type not in knowledge.asset_types:
                continue
            before = assess(stored, stored_history, knowledge, today).condition
            type_id = asset.type if asset.id in fleet.typed else stored.type
            asset = Asset(asset.id, type_id, stored.nameplate | asset.nameplate)
            history = _joined(stored_history, history)
        part_results += sum(sample.position is not None for sample in history.samples)
        after = assess(asset, history, knowledge, today)
        effects.append(ImportEffect(asset.id, before, after.condition, after.verdict))
    return sorted(effects, key=lambda effect: -CONDITION_RANK[effect.after])


def _joined(stored: History, new: History) -> History:
    """Return both histories as one. A result that is stored already must not seem to confirm itself."""
    held = list(stored.samples)
    if packed := packed_readings(stored):
        days = {sample.taken.date() for sample in new.samples if sample.taken}
        held += (packed.make_sample(place) for day in days for place in packed.of_day(day))
    known = {(sample.taken, sample.position, *result) for sample in held for result in sample.values.items()}
    samples = list(stored.samples)
    for sample in new.samples:
        visit = (sample.taken, sample.position)
        values = {exam: value for exam, value in sample.values.items() if (*visit, exam, value) not in known}
        if values:
            samples.append(replace(sample, values=values))
    events = stored.events + unseen_entries(new.events, stored.events, event_identity)
    return replace(
        stored, samples=samples, events=events, series=new.series or stored.series, notes=stored.notes + new.notes
    )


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
