"""Stores one visit to an asset as one entry: results, sections that were all normal, a note and photos."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from datetime import date, datetime, timedelta

from coilwatch.errors import InputError
from coilwatch.fleet.last_results import PastResult, Place, far_question, far_values, place_of
from coilwatch.fleet.parts import as_position, as_source
from coilwatch.fleet.quantities import checker_for
from coilwatch.fleet.values import as_mapping, as_names
from coilwatch.hints import Hint
from coilwatch.intake.photos import PhotoSource
from coilwatch.intake.typed import choose_by_name, field_at, parse_samples, parse_taken, parse_wait
from coilwatch.services.entries.adding import entry_cautions
from coilwatch.services.entries.all_normal import EntrySection, normal_results, sections_of
from coilwatch.services.entries.notes import note_text, read_photos
from coilwatch.store import BaseStore, Stamp, knowledge_optional
from coilwatch.store.entering import Entry, Recorded
from coilwatch.store.records.entries import OpenEntry, add_samples
from coilwatch.store.records.loading import load_asset
from coilwatch.store.records.notes import NewNote, add_note
from coilwatch.wording import at_position
from engine.asset import Asset, History, Sample
from signatures.schema.knowledge import Knowledge

NOT_CHECKED = "not checked"
"""In place of a result, this keeps "all normal" from answering for an exam."""
ResultsByPosition = Mapping[str | None, Mapping[str, object]]


class FarValueError(InputError):
    """An entry has a number far from the unit's last, and was not saved. `fields` has a question for each.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results(store, None, "T1", {"c2h2": 0.5}, taken="2024-05-01", create={})
    >>> try:
    ...     coilwatch.record_visit(store, None, "T1", {None: {"c2h2": 50}})
    ... except coilwatch.FarValueError as error:
    ...     print(error.fields["c2h2"])
    Is this right? Acetylene is 50 ppm, and was 0.5 ppm on 1 May 2024.
    >>> store.close()
    """


@dataclass(frozen=True, slots=True)
class RecordedVisit(Recorded):
    """What a visit did to an asset."""


@knowledge_optional
def record_visit(
    store: BaseStore,
    knowledge: Knowledge | None,
    asset_id: str,
    results: ResultsByPosition | None = None,
    stamp: Stamp | None = None,
    *,
    all_normal: Sequence[str] = (),
    note: str = "",
    photos: Sequence[PhotoSource] = (),
    photos_follow: bool = False,
    sure: bool | Collection[str] = False,
    taken: date | None = None,
    waited: timedelta = timedelta(0),
    source: str | None = None,
) -> RecordedVisit:
    """Store what one person found at one asset, all or nothing, and reassess the asset.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    results : dict, optional
        Each position, or None for the whole unit, with its results as `record_results` takes them.
        The result "not checked" keeps an exam out of `all_normal`.
    stamp : Stamp, optional
        Who makes the entry. With a `request_key`, the same entry is saved only once, whoever sends it.
    all_normal : list of str, optional
        Sections, such as "tank" or "fans", whose other checks were all seen to be normal. This never answers for
        a number, nor for a check whose last result was not normal.
    note : str, optional
        Up to 4,000 characters.
    photos : list of path or bytes, optional
        As `record_note` takes them.
    photos_follow : bool, default False
        Photos will be added to this entry later, so it gets a note even without a text.
    sure : bool or list of str, default False
        Save numbers that are far from the last: all of them, or those with these keys of `FarValueError.fields`.
    taken : date or datetime, optional
        When the visit was made. Default: when the entry was made.
    waited : timedelta, optional
        How long ago the entry was made, if it could not be sent at once.
    source : {"laboratory", "monitor", "field"}, optional
        Who measured the results. Default: the laboratory for tests of the oil, and the field for all others.

    Returns
    -------
    Recorded
        The assessment before and after, what changed, and the entry's `number`.

    Raises
    ------
    FarValueError
        If a number is far from the unit's last, and `sure` does not cover it. Nothing is stored then.
    InputError
        If anything else is wrong. Nothing is stored then.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> _ = coilwatch.record_visit(store, None, "T1", {"fan 2": {"fan_running": "stopped"}}, taken="2024-05-01")
    >>> coilwatch.record_visit(store, None, "T1", all_normal=["fans"]).changes[-1]
    'All normal did not answer for Fans run when called for (fan 2), which was stopped on 1 May 2024.'
    >>> store.close()
    """
    entry = Entry.of(store, knowledge, asset_id, stamp)
    knowledge = entry.knowledge
    by_position = as_mapping(results or {}, "results")
    given: ResultsByPosition = {position: as_mapping(own, "results") for position, own in by_position.items()}
    names, written = as_names(all_normal, "all_normal"), NewNote(note_text(note), read_photos(photos))
    entry = entry.known_by((entry.asset_id, given, names, written, taken, source), of_any_sender=True)
    if entry.is_repeat():  # Asked first: an entry that has arrived must not be refused when it is sent again.
        return _as_visit(entry.save(_add_visit, samples=[], note=None, waited=waited))

    stored = load_asset(store.database, asset_id)
    moment = _moment(taken, parse_wait(waited))
    asset, history = stored.unpack_latest(moment)
    sections = _named_sections(asset, knowledge, names)
    entered, not_checked = _parse_results(knowledge, asset, given, source)
    _ask_about_far_values(entered, history, knowledge, moment, sure)
    samples, left = _with_normal_results(entered, sections, history, not_checked, knowledge, moment)
    samples = [replace(sample, taken=moment, source=as_source(source)) for sample in samples]
    new_note = replace(written, taken=moment) if written.text or written.photos or photos_follow else None
    unanswered = [_unanswered(problem, knowledge) for problem in left]
    if not (samples or new_note):
        raise InputError("\n".join([*unanswered, "give at least one result, a note or a photo"]))

    recorded = entry.save(_add_visit, samples=samples, note=new_note, waited=waited)
    if recorded.saved:
        recorded.changes.extend(entry_cautions(asset, history, knowledge, samples, date.today(), stored))
        recorded.changes.extend(unanswered)
    return _as_visit(replace(recorded, sample=next(iter(samples), None)))


def _as_visit(recorded: Recorded) -> RecordedVisit:
    return RecordedVisit(**{each.name: getattr(recorded, each.name) for each in fields(Recorded)})


def _add_visit(entry: OpenEntry, samples: Sequence[Sample], note: NewNote | None, waited: timedelta) -> bool:
    has_results = add_samples(entry, samples, waited)
    return add_note(entry, note) if note else has_results


def _moment(taken: date | None, waited: timedelta) -> datetime:
    """Return the time of the results: that which was stated, or else that at which the entry was made."""
    return parse_taken(taken) or (datetime.now() - waited).replace(microsecond=0)


def _named_sections(asset: Asset, knowledge: Knowledge, names: Sequence[str]) -> list[EntrySection]:
    sections = {section.id: section for section in sections_of(asset, knowledge) if section.checks}
    titles = {key: [section.title] for key, section in sections.items()}
    chosen = (choose_by_name(name, titles, "a section that can be all normal") for name in names)
    return [sections[key] for key in dict.fromkeys(chosen)]


def _parse_results(
    knowledge: Knowledge, asset: Asset, given: ResultsByPosition, source: str | None
) -> tuple[list[Sample], set[Place]]:
    """Return a sample for each position, and the places that were marked as not checked."""
    answered: dict[str | None, dict[str, object]] = {}
    not_checked = set()
    for position, results in given.items():
        for name, value in results.items():
            if isinstance(value, str) and value.strip().casefold() == NOT_CHECKED:
                not_checked.add(place_of(checker_for(knowledge).exam_id(name), as_position(position), knowledge))
            else:
                answered.setdefault(position, {})[name] = value
    return parse_samples(knowledge, asset.type, answered, source) if answered else [], not_checked


def _ask_about_far_values(
    entered: list[Sample], history: History, knowledge: Knowledge, moment: datetime, sure: bool | Collection[str]
) -> None:
    if sure is True:
        return
    confirmed = as_names(sure or (), "sure")
    questions = {
        key: far_question(sample, last, knowledge)
        for sample, last in far_values(entered, history.samples, knowledge, moment)
        if (key := field_at(last.exam, sample.position)) not in confirmed
    }
    if questions:
        hint = Hint("sure")
        lines = [*questions.values(), f"Nothing was saved. Correct it, or confirm it with {hint}"]
        raise FarValueError("\n".join(lines), hint, fields=questions)


def _with_normal_results(
    entered: list[Sample],
    sections: list[EntrySection],
    history: History,
    not_checked: set[Place],
    knowledge: Knowledge,
    moment: datetime,
) -> tuple[list[Sample], list[PastResult]]:
    """Return the entry's samples with what "all normal" adds, and the known problems that it left."""
    samples = {sample.position: replace(sample, values=dict(sample.values)) for sample in entered}
    if len(samples) < len(entered):
        raise InputError("a position is given twice; put its results together")
    left = []
    for section in sections:
        normal = normal_results(section, history.samples, entered, not_checked, knowledge, moment)
        left += normal.left
        for position, words in normal.words.items():
            samples.setdefault(position, Sample({}, position=position)).values.update(words)
    return list(samples.values()), left


def _unanswered(problem: PastResult, knowledge: Knowledge) -> str:
    title = at_position(knowledge.exams[problem.exam].title, problem.position)
    return f"All normal did not answer for {title}, which was {problem}."
