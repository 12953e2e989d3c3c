"""The lines in which `coilwatch history` shows an asset's record."""

from collections.abc import Iterator

from coilwatch.fleet.orders import release_title
from coilwatch.knowledge.titles import title_of, type_title, value_text
from coilwatch.store import Logbook
from coilwatch.store.records.changes import Change
from coilwatch.store.records.logbook import LoggedSample
from coilwatch.wording import at_position
from engine import dates
from engine.asset import Event, Inspection
from engine.orders import Release
from reports.wording import event_title
from signatures.schema.knowledge import Knowledge


def history_sections(logbook: Logbook, knowledge: Knowledge) -> dict[str, list[str]]:
    """Return the lines under each heading."""
    return {
        "Old names": [
            " ".join(
                [f"{each.name}, {each.kind}{', released' if each.released else ''}", _by(each.change), *each.remarks]
            )
            for each in logbook.old_names
        ],
        "Nameplate": [
            f"{_field_text(each.field, each.old, each.new, knowledge)} {_by(each.change, each.withdrawn)}"
            for each in logbook.nameplate
        ],
        "Samples": [line for sample in logbook.samples for line in _sample_lines(sample, knowledge)],
        "Events": [
            f"{each.id}  {_event_text(each.event, knowledge)} {_by(each.change, each.withdrawn)}"
            for each in logbook.events
        ],
        "Notes": [
            f"{dates.moment(each.taken)}  {each.text}{''.join(f' (photo {number})' for number in each.photos)} "
            + _by(each.change, each.withdrawn)
            for each in logbook.notes
        ],
        "Series": [
            f"{each.readings:,} readings, {dates.day(each.first)} to {dates.day(each.last)} "
            + _by(each.change, each.withdrawn)
            for each in logbook.series
        ],
        "Traces": [
            f"{dates.moment(each.taken)}  {at_position(each.file, each.position)}"
            f"{', marked as reference' if each.is_reference else ''} {_by(each.change, each.withdrawn)}"
            for each in logbook.traces
        ],
        "Inspections": [
            f"{_inspection_text(each.inspection, knowledge)} {_by(each.change, each.withdrawn)}"
            for each in logbook.inspections
        ],
        "Instructions shown": [
            f"{dates.day(each.since)}  {at_position(each.title or each.text, each.position)}. {each.because}"
            for each in logbook.orders
        ],
        "Releases": [f"{_release_text(each.release)} {_by(each.change, each.withdrawn)}" for each in logbook.releases],
        "Assessments": [
            f"{dates.day(each.as_of)}  {each.condition or 'not assessed'}: {each.verdict} "
            f"[knowledge {each.knowledge_version}, {each.model_versions}]"
            for each in logbook.assessments
        ],
    }


def _field_text(field: str, old: object, new: object, knowledge: Knowledge) -> str:
    title = "Type" if field == "type" else title_of(knowledge.nameplate, field)
    if old is None:
        return f"{title}: {_field_value(field, new, knowledge)}"
    return f"{title}: {_field_value(field, old, knowledge)} to {_field_value(field, new, knowledge)}"


def _field_value(field: str, value: object, knowledge: Knowledge) -> str:
    entry = knowledge.nameplate.get(field)
    if value is None:
        return "nothing"
    if field == "type":
        return type_title(knowledge, str(value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float | int):
        return f"{value:.10g} {entry.unit}" if entry and entry.unit else f"{value:.10g}"
    return str(value).replace("_", " ") if entry and entry.choices else str(value)


def _inspection_text(found: Inspection, knowledge: Knowledge) -> str:
    title = at_position(title_of(knowledge.faults, found.fault), found.position)
    outcome = "confirmed" if found.confirmed else "rejected"
    called = "had called" if found.diagnosed else "had not called"
    return f"{dates.day(found.date)}  {title}: {outcome}; Coilwatch {called} it likely"


def _release_text(release: Release) -> str:
    despite = f", despite missing checks ({'; '.join(release.missing)})" if release.missing else ""
    return f"{dates.day(release.date)}  {release_title(release)}: released by {release.who}{despite}: {release.why}"


def _event_text(event: Event, knowledge: Knowledge) -> str:
    return f"{dates.day(event.date)}  {event_title(knowledge, event)}. {event.note}".rstrip()


def _sample_lines(logged: LoggedSample, knowledge: Knowledge) -> Iterator[str]:
    sample = logged.current
    origin = f"{sample.file}, row {sample.row}" if sample.row else sample.file or "entered by hand"
    taken = dates.moment(sample.taken).removesuffix(" 00:00") if sample.taken else ""
    facts = [str(logged.id), taken, sample.position, sample.source, origin]
    yield f"{'  '.join(filter(None, facts))} {_by(logged.change, logged.withdrawn)}"
    results = []
    for exam, value in sample.values.items():
        result = f"{title_of(knowledge.exams, exam)}: {value_text(knowledge, exam, value, sample.bounds.get(exam))}"
        results.append(f"{result} (excluded)" if exam in logged.excluded else result)
    yield f"     {'; '.join(results)}"
    made: dict[tuple[str, Change], list[str]] = {}
    for each in logged.corrections:
        what = title_of(knowledge.exams, each.exam)
        if each.new is not None:
            old, new = (value_text(knowledge, each.exam, value) for value in (each.old, each.new))
            what += f" from {old} to {new}"
        made.setdefault((each.kind, each.change), []).append(what)
    yield from (f"     {kind} {'; '.join(what)} {_by(change)}" for (kind, change), what in made.items())


def _by(change: Change, withdrawn: Change | None = None) -> str:
    why = f": {change.why}" if change.why else ""
    made = f"[{change.who}, {dates.moment(change.at)} UTC, change {change.number}{why}]"
    return f"{made}, withdrawn {_by(withdrawn)}" if withdrawn else made
