"""The columns of each list that can be exported. Pages, commands and the API give the same files."""

from collections.abc import Iterable, Sequence

from coilwatch.fleet.comparing import AssetChange
from coilwatch.fleet.orders import release_title
from coilwatch.knowledge.limit_tables import LimitTable
from coilwatch.knowledge.titles import title_of
from coilwatch.output.listing import Listing
from coilwatch.store import AssetSummary, BaseStore, Logbook
from coilwatch.store.importing.uploads import StoredUpload
from coilwatch.store.records.changes import Change
from coilwatch.store.records.events import SignatureRecord
from coilwatch.store.records.old_names import OldName
from coilwatch.store.sweeps.results import last_shifts
from coilwatch.wording import at_position
from reports.summaries import part_text
from reports.wording import event_title
from signatures.schema.knowledge import Knowledge

_BY = ("By", "When (UTC)", "Why")


def fleet_listing(summaries: Iterable[AssetSummary], title: str = "Fleet") -> Listing:
    """Return the fleet, an asset a row."""
    headers = (
        *("Asset", "Type", "Site", "Unit", "Criticality", "In service", "Condition", "Instructions", "Verdict"),
        *("Certainty", "Action", "Needs an outage", "Act by", "Retest", "Last tested", "Next test", "Likely faults"),
        *("Life left (years)", "As of", "Awaits a sweep", "Problem", "Why", "Kind", "Also a fault", "Compartments"),
        "External id",
    )
    return Listing(title, headers, [_fleet_row(summary) for summary in summaries])


def _fleet_row(asset: AssetSummary) -> tuple[object, ...]:
    # As on the pages, an urgent fault makes the life of the insulation beside the point.
    life_years = None if asset.life_years is None or asset.condition == "urgent" else round(asset.life_years, 1)
    return (
        *(asset.id, asset.type, asset.site, asset.unit, asset.criticality, asset.in_service),
        *(asset.condition or "not assessed", [each.text for each in asset.instructions], asset.verdict),
        *(asset.certainty, asset.action, asset.outage, asset.act_by, asset.retest_date, asset.last_tested),
        *(asset.next_exam, asset.faults, life_years, asset.as_of, asset.pending, asset.problem, asset.evidence),
        *(asset.kind, asset.other_fault, [part_text(part) for part in asset.parts], asset.external_id),
    )


def sweep_listing(store: BaseStore) -> Listing:
    """Return the assets that the last sweep found new, worse, better or newly overdue."""
    rows = [
        (each.id, kind, each.previous_condition, each.condition, each.verdict, each.retest_date)
        for kind, moved in last_shifts(store.database).items()
        for each in moved
    ]
    return Listing("Sweep", ("Asset", "Change", "Was", "Condition", "Verdict", "Retest"), rows)


def history_listing(logbook: Logbook, knowledge: Knowledge) -> Listing:
    """Return what is on record for an asset, such as its results, events and releases, one a row."""
    rows: list[tuple[object, ...]] = []

    def add(kind: str, when: object, what: str, value: object, unit: str, state: str, change: Change) -> None:
        rows.append((logbook.asset.id, kind, when, what, value, unit, state, *_by(change)))

    for logged in logbook.samples:
        sample = logged.current
        last_changes = {each.exam: each.change for each in logged.corrections}
        for key, value in sample.values.items():
            exam = knowledge.exams.get(key)
            title, unit = (exam.title, exam.unit or "") if exam else (key, "")
            state = "excluded" if key in logged.excluded else ""
            if not state and value != logged.original.values.get(key):
                state = f"corrected from {logged.original.values.get(key, 'nothing')}"
            what, change = at_position(title, sample.position), last_changes.get(key, logged.change)
            state = _state(logged.withdrawn) or state
            add("result", sample.taken, what, sample.bounds.get(key, value), unit, state, change)
    for entry in logbook.events:
        event = entry.event
        add("event", event.date, event_title(knowledge, event), event.note, "", _state(entry.withdrawn), entry.change)
    for trace in logbook.traces:
        what = at_position("reference" if trace.is_reference else "measured", trace.position)
        add("trace", trace.taken, what, trace.file, "", _state(trace.withdrawn), trace.change)
    for each in logbook.inspections:
        found = each.inspection
        what = at_position(title_of(knowledge.faults, found.fault), found.position)
        add("inspection", found.date, what, "confirmed" if found.confirmed else "rejected", "", "", each.change)
    for made in logbook.releases:
        release = made.release
        missing = f"missing: {'; '.join(release.missing)}" if release.missing else ""
        add("release", release.date, release_title(release), missing, "", _state(made.withdrawn), made.change)
    for note in logbook.notes:
        add("note", note.taken, "", note.text, "", _state(note.withdrawn), note.change)
    for field in logbook.nameplate:
        what = title_of(knowledge.nameplate, field.field)
        add("nameplate", field.change.at.date(), what, field.new, "", _state(field.withdrawn), field.change)
    for old in logbook.old_names:
        add("old name", old.change.at.date(), old.kind, old.name, "", "released" if old.released else "", old.change)
    return Listing(
        f"History {logbook.asset.id}", ("Asset", "Record", "Date", "What", "Value", "Unit", "State", *_BY), rows
    )


def _state(withdrawn: Change | None) -> str:
    return "withdrawn" if withdrawn else ""


def _by(change: Change) -> tuple[object, ...]:
    return change.who, change.at, change.why


def upload_state(upload: StoredUpload) -> str:
    """Return whether an upload stands, in a word or two."""
    if upload.undone is None:
        return "stands"
    return "partly undone" if upload.stands else "undone"


def uploads_listing(uploads: Iterable[StoredUpload]) -> Listing:
    """Return the imports, one a row."""
    rows = [
        (
            each.number,
            each.at,
            each.who,
            each.why,
            each.assets,
            each.samples,
            each.events,
            each.readings,
            upload_state(each),
        )
        for each in uploads
    ]
    return Listing(
        "Uploads", ("Number", "When (UTC)", "By", "What", "Assets", "Samples", "Events", "Readings", "State"), rows
    )


def old_names_listing(names: Iterable[OldName]) -> Listing:
    """Return old names, one a row."""
    rows = [(each.name, each.asset, each.kind, each.released, *_by(each.change)) for each in names]
    return Listing("Old names", ("Old name", "Asset", "How", "Released", *_BY), rows)


def limits_listing(tables: Iterable[LimitTable]) -> Listing:
    """Return tables of limits, a threshold a row."""
    rows = [
        (
            table.id,
            table.title,
            f"{row.number}.{column}",
            row.applies_to,
            table.columns[column],
            value,
            table.unit,
            row.origin,
        )
        for table in tables
        for row in table.rows
        for column, value in row.values.items()
        if column in table.columns
    ]
    return Listing("Limits", ("Table", "Title", "Cell", "Applies to", "Threshold", "Value", "Unit", "Origin"), rows)


def changes_listing(changes: Iterable[AssetChange]) -> Listing:
    """Return the assets that something would change, one a row."""
    rows = [(each.id, each.before, each.after, " ".join(each.changes)) for each in changes]
    return Listing("Assets that change", ("Asset", "Before", "After", "What changes"), rows)


def signatures_listing(knowledge: Knowledge, records: Sequence[SignatureRecord]) -> Listing:
    """Return the fault signatures with their record in inspections, one a row."""
    counts = {each.fault: (each.right, each.wrong, each.missed, each.cleared) for each in records}
    rows = []
    for key in sorted({*knowledge.faults, *counts}):
        fault = knowledge.faults.get(key)
        about = (fault.title, fault.severity, fault.action, knowledge.cite(fault.origin)) if fault else ("",) * 4
        rows.append((key, *about, *counts.get(key, (0, 0, 0, 0))))
    headers = ("Signature", "Fault", "Severity", "Action", "Origin", "Right", "Wrong", "Missed", "Cleared")
    return Listing("Fault signatures", headers, rows)
