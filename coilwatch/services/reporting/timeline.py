"""Puts all that happened to an asset in one list: samples, events, instructions, work, notes and changes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from itertools import pairwise
from typing import Literal

from coilwatch.fleet.work import SYSTEM, WorkItem
from coilwatch.store import BaseStore
from coilwatch.store.records.logbook import Logbook
from coilwatch.store.records.sample_pages import SamplePage, logbook_with, sample_page
from engine.assessment import Assessment

Subject = Literal["samples", "events", "instructions", "work", "notes", "record"]

TIMES_A_PAGE = 30


@dataclass(frozen=True, slots=True)
class Happening:
    """One line of the timeline. `kind` tells what `item` is, and so how it is shown."""

    day: date
    subject: Subject
    kind: str
    item: object
    at: datetime = datetime.min
    """When it went on record, in UTC. It orders one day's lines."""


@dataclass(frozen=True, slots=True)
class Timeline:
    """One page of what happened, the latest first."""

    log: Logbook
    happenings: list[Happening]
    has_older: bool


def timeline_of(
    store: BaseStore,
    asset_id: str,
    assessment: Assessment | None,
    work: Sequence[WorkItem],
    subject: Subject | None = None,
    page: int = 1,
) -> Timeline:
    """Return a page of an asset's timeline. The samples set the pages, so any other subject alone has just one."""
    has_samples = subject in (None, "samples")
    samples = sample_page(store.database, asset_id, page, TIMES_A_PAGE) if has_samples else SamplePage([], False, None)
    log = logbook_with(store.database, asset_id, samples.samples)
    first_day = _day_of(samples.samples[0].current.taken) if samples.has_older else date.min
    end_day = samples.next_newer.date() if samples.next_newer else date.max
    others = (*_instructions(log, assessment), *_on_site(log), *_work(work, all_steps=subject == "work"), *_record(log))
    happenings = [*_samples(log), *(each for each in others if first_day <= each.day < end_day)]
    wanted = [each for each in happenings if subject in (None, each.subject)]
    # Of lines that tie, the one that was listed last is the latest.
    return Timeline(log, sorted(wanted, key=lambda each: (each.day, each.at))[::-1], samples.has_older)


def _day_of(taken: datetime | None) -> date:
    return (taken or datetime.now()).date()


def _local_day(utc: datetime) -> date:
    return utc.replace(tzinfo=UTC).astimezone().date()


def _samples(log: Logbook) -> Iterator[Happening]:
    """Yield one line for the samples that one change gave for one time, such as a winding's hundred taps."""
    together = defaultdict(list)
    for sample in log.samples:
        together[sample.current.taken, sample.change.number].append(sample)
    for (taken, _), samples in together.items():
        yield Happening(_day_of(taken), "samples", "samples", samples, samples[0].change.at)


def _on_site(log: Logbook) -> Iterator[Happening]:
    for event in log.events:
        yield Happening(event.event.date, "events", "event", event, event.change.at)
    for note in log.notes:
        yield Happening(note.taken.date(), "notes", "note", note, note.change.at)
    for found in log.inspections:
        yield Happening(found.inspection.date, "work", "inspection", found, found.change.at)
    for trace in log.traces:
        yield Happening(trace.taken.date(), "samples", "trace", trace, trace.change.at)
    if blocks := [each for each in log.series if not each.withdrawn]:
        yield Happening(max(each.last for each in blocks).date(), "samples", "series", blocks)


def _instructions(log: Logbook, assessment: Assessment | None) -> Iterator[Happening]:
    # An instruction follows the results of its day, and comes before what was then done.
    sampled = {_day_of(each.current.taken): each.change.at for each in log.samples}
    known = [*assessment.past_instructions[::-1], *assessment.instructions] if assessment else []
    for each in known:
        if each.since:
            yield Happening(each.since, "instructions", "given", each, sampled.get(each.since, datetime.min))
        if each.ended and each.state != "released":
            yield Happening(each.ended, "instructions", "ended", each, datetime.max)
    for order in log.orders:  # One that was shown stays on record, even if its result has been withdrawn.
        if not any(each.since == order.since for each in known):
            yield Happening(order.since, "instructions", "shown", order, sampled.get(order.since, datetime.min))
    for release in log.releases:
        yield Happening(release.release.date, "instructions", "release", release, release.change.at)


def _work(items: Sequence[WorkItem], *, all_steps: bool) -> Iterator[Happening]:
    """Yield what people did, or `all_steps`: those of Coilwatch only follow from results that have their own lines."""
    for item in items:
        yield Happening(item.opened_on, "work", "opened", item)
        for step in item.steps:
            if all_steps or step.who != SYSTEM:
                yield Happening(_local_day(step.at), "work", "step", (item, step), step.at)


def _record(log: Logbook) -> Iterator[Happening]:
    for name in log.old_names:
        yield Happening(_local_day(name.change.at), "record", "name", name, name.change.at)
    edits = defaultdict(list)
    for field in log.nameplate:
        edits[field.change].append(field)
    for change, fields in edits.items():
        yield Happening(_local_day(change.at), "record", "nameplate", fields, change.at)
    for before, swept in pairwise([None, *log.assessments]):
        if swept and (before is None or (before.condition, before.verdict) != (swept.condition, swept.verdict)):
            yield Happening(swept.as_of, "record", "sweep", swept)
