"""Lists the values that came from PDFs, and marks a fleet as unconfirmed until a person or a saved layout vouches."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from coilwatch.fleet import Fleet
from coilwatch.intake.cells.text import key_of, text_of
from coilwatch.intake.reading import PdfValues
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming
from engine.asset import UNDATED, Asset, Sample
from signatures.schema.knowledge import Knowledge

_CODE_LENGTH = 8


def account_for_pdfs(fleet: Fleet, layouts: Sequence[Layout], naming: Naming) -> list[PdfValues]:
    """Return every value that PDFs gave to the fleet. Note on its assets what was lost, and set `unconfirmed`."""
    of_pdfs = [layout for layout in layouts if layout.pdf_losses is not None]
    if not of_pdfs:
        return []
    losses = {layout.table.name: layout.pdf_losses or [] for layout in of_pdfs}
    excluded: dict[str, list[Sample]] = {}
    for entry in fleet.excluded:
        excluded.setdefault(entry.asset_id, []).append(entry.sample)
    listed = []
    for asset in fleet.assets.values():
        history = fleet.histories[asset.id]
        samples = [sample for sample in (*history.samples, *excluded.get(asset.id, ())) if sample.file in losses]
        if not samples and len(of_pdfs) < len(layouts):
            continue
        listed.append(PdfValues(asset.id, "", "nameplate", _nameplate(asset, naming.knowledge)))
        samples.sort(key=lambda sample: sample.taken or datetime.min, reverse=True)
        for sample in samples:
            day = text_of(sample.taken) if sample.taken else "no date"
            listed.append(PdfValues(asset.id, day, sample.position or "", _results(sample, naming.knowledge)))
        last_day = samples[0].taken.date() if samples and samples[0].taken else UNDATED
        lost = dict.fromkeys(note for sample in samples for note in losses[sample.file])
        history.notes += [replace(note, unread_on=last_day) for note in lost]
    if not all(_matches_saved_layout(layout) for layout in of_pdfs):
        # The code changes with any value, so it confirms only what was seen.
        fleet.unconfirmed = hashlib.sha256(repr(listed).encode()).hexdigest()[:_CODE_LENGTH]
    return listed


def _matches_saved_layout(layout: Layout) -> bool:
    """Return True if a site's own layout fits the table and names each column that was read, and nothing was lost."""
    headers = layout.table.headers
    saved = [each for each in layout.table.layouts if each.name and not each.is_shipped and each.fits(headers)]
    named = {
        key_of(header)
        for each in saved
        for choices in (each.layout.only_headers, *each.layout.header_choices)
        for header in choices
    }
    read = [headers[column.index] for column in layout.columns]
    is_covered = all(key_of(header) in named or any(any(each.rules_for(header)) for each in saved) for header in read)
    return bool(saved) and is_covered and not layout.pdf_losses and not layout.unread_rows


def _nameplate(asset: Asset, knowledge: Knowledge) -> tuple[str, ...]:
    fields = knowledge.nameplate
    texts = [_stated(fields[name].title, value, fields[name].unit) for name, value in asset.nameplate.items()]
    return (f"Type: {asset.type}", *texts)


def _results(sample: Sample, knowledge: Knowledge) -> tuple[str, ...]:
    texts = []
    for exam_id, value in sample.values.items():
        exam, bound = knowledge.exams[exam_id], sample.bounds.get(exam_id)
        has_unit = not isinstance(value, str) and not (bound or "").isalpha()
        texts.append(_stated(exam.title, bound or value, exam.unit if has_unit else None))
    return tuple(texts)


def _stated(title: str, value: object, unit: str | None) -> str:
    text = f"{value:.10g}" if isinstance(value, float) else value
    return f"{title}: {text} {unit or ''}".rstrip()
