"""Takes what a person typed: checks it, stores it, and tells how the diagnosis changed."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from difflib import get_close_matches

from coilwatch.errors import InputError
from coilwatch.fleet.outcomes import NotAssessed, try_assess
from coilwatch.intake import parse_nameplate, parse_result
from coilwatch.store import Stamp, Store
from coilwatch.store.records.assets import Fields
from coilwatch.store.records.inspections import Inspection
from coilwatch.store.summaries.headlines import likely_faults
from engine.assessment import Assessment
from engine.asset import Asset, Event, History, Sample
from signatures.schema.knowledge import Knowledge

Typed = Mapping[str, str] | Iterable[tuple[str, str]]
"""Names and values as they were typed: `{"Acetylene": "<0.5", "2FAL": "80 ppb"}`."""

_LEAST_SCORE_MOVE = 0.05


@dataclass(frozen=True, slots=True)
class Recorded:
    saved: bool
    """False where the store already had it."""
    before: Assessment | NotAssessed | None
    """None for an asset that the entry created."""
    after: Assessment | NotAssessed
    changes: list[str]
    """How the diagnosis moved, a sentence for each thing."""


def enter(
    store: Store, knowledge: Knowledge, asset_id: str, write: Callable[[], bool], as_of: date | None = None
) -> Recorded:
    """Makes any one write to an asset, such as `lambda: store.exclude(...)`, and brings its summary up to date."""
    as_of = as_of or date.today()
    before = try_assess(*store.load(asset_id), knowledge, as_of) if store.asset(asset_id) else None
    saved = write()
    after = store.refresh(asset_id, knowledge, as_of)
    return Recorded(saved, before, after, describe_change(before, after, knowledge))


def record_results(
    store: Store,
    knowledge: Knowledge,
    asset_id: str,
    results: Typed,
    stamp: Stamp | None = None,
    *,
    taken: date | None = None,
    create: Fields | None = None,
    as_of: date | None = None,
) -> Recorded:
    """`taken` is a day or a time, and now if left out. With `create`, an absent asset is added with those fields."""
    asset = store.asset(asset_id) if create is not None else store.load(asset_id)[0]
    type_id = asset.type if asset else str((create or {}).get("type") or Asset(asset_id).type)
    sample = parse_sample(knowledge, type_id, results)
    if taken:
        moment = taken if isinstance(taken, datetime) else datetime.combine(taken, time())
        if moment.tzinfo:
            moment = moment.astimezone().replace(tzinfo=None)
        sample = replace(sample, taken=moment)
        _not_in_future(moment.date())
    recorded = enter(
        store, knowledge, asset_id, lambda: store.add_sample(asset_id, sample, stamp or Stamp(), create=create), as_of
    )
    if sample.taken and recorded.saved:
        recorded.changes.extend(_cautions(*store.load(asset_id), knowledge, sample, as_of or date.today()))
    return recorded


def _cautions(asset: Asset, history: History, knowledge: Knowledge, entered: Sample, as_of: date) -> Iterator[str]:
    """Why an entry may have done less than its author expects."""
    if entered.taken and (day := entered.taken.date()) > as_of:
        then = try_assess(asset, history, knowledge, day)
        outlook = f", when the condition will be {then.condition}" if isinstance(then, Assessment) else ""
        yield f"The results count only from {day}{outlook}."
    rivals = (sample.values for sample in history.samples if sample.taken == entered.taken)
    if any(values.get(exam, value) != value for values in rivals for exam, value in entered.values.items()):
        yield "Other results of that day differ. Both are kept and the worse counts: if one is wrong, exclude it."


def record_event(
    store: Store, knowledge: Knowledge, asset_id: str, kind: str, stamp: Stamp, day: date | None = None, note: str = ""
) -> Recorded:
    event = parse_event(knowledge, kind, day, note)
    return enter(store, knowledge, asset_id, lambda: store.add_event(asset_id, event, stamp))


def record_inspection(
    store: Store,
    knowledge: Knowledge,
    asset_id: str,
    fault: str,
    stamp: Stamp,
    *,
    confirmed: bool,
    day: date | None = None,
) -> Inspection:
    """Keeps what was found beside what the signature said on that day. It does not alter the diagnosis."""
    day = _not_in_future(day or date.today())
    assessment = try_assess(*store.load(asset_id), knowledge, day)
    if isinstance(assessment, NotAssessed):
        raise InputError(f"{asset_id} has no diagnosis to judge: {assessment.reason}")
    faults = knowledge.faults_of(assessment.type)
    fault = _choose(
        fault, {key: [each.title, key.partition(".")[2]] for key, each in faults.items()}, "one of its faults"
    )
    score = next((ranked.score for ranked in assessment.faults if ranked.id == fault), 0.0)
    diagnosed = fault in likely_faults(assessment, knowledge)
    inspection = Inspection(fault, day, confirmed, diagnosed, score, knowledge.version)
    store.add_inspection(asset_id, inspection, stamp)
    return inspection


def parse_sample(knowledge: Knowledge, type_id: str | None, results: Typed) -> Sample:
    """An undated sample, or an InputError that names everything wrong with the results."""
    sample, problems = Sample({}), []
    allowed = knowledge.exams_of(type_id) if type_id and type_id in knowledge.asset_types else knowledge.exams
    for name, text in _pairs(results):
        try:
            exam, value, bound = parse_result(knowledge, name, text)
        except InputError as error:
            problems.append(str(error))
            continue
        if exam not in allowed:
            problems.append(f"{exam} is not an exam of an asset of type {type_id}")
        elif sample.values.setdefault(exam, value) != value:
            problems.append(f"{exam} is given twice, with different values")
        elif bound:
            sample.bounds[exam] = bound
    if problems or not sample.values:
        raise InputError("\n".join(problems) or "give at least one result")
    return sample


def parse_fields(knowledge: Knowledge, fields: Typed) -> Fields:
    """Nameplate fields and `type`, for `Store.add_asset` and `Store.edit_asset`. An empty value clears a field."""
    parsed: dict[str, float | str | bool | None] = {}
    for name, text in _pairs(fields):
        if _plain(name) == "type":
            types = {key: [entry.title, *entry.aliases] for key, entry in knowledge.asset_types.items()}
            parsed["type"] = _choose(text, types, "an asset type")
        elif text.strip():
            field_id, value = parse_nameplate(knowledge, name, text)
            parsed[field_id] = value
        else:
            names = {key: [entry.title, *entry.aliases] for key, entry in knowledge.nameplate.items()}
            parsed[_choose(name, names, "a nameplate field")] = None
    return parsed


def parse_event(knowledge: Knowledge, kind: str, day: date | None = None, note: str = "") -> Event:
    names = {key: [entry.title, *entry.aliases] for key, entry in knowledge.events.items()}
    return Event(_choose(kind, names, "an event"), _not_in_future(day or date.today()), note)


def describe_change(
    before: Assessment | NotAssessed | None, after: Assessment | NotAssessed, knowledge: Knowledge
) -> list[str]:
    if not isinstance(after, Assessment) or not isinstance(before, Assessment):
        return []
    lines = []
    if before.condition != after.condition:
        lines.append(f"The condition went from {before.condition} to {after.condition}.")
    if before.dga and after.dga and before.dga.label != after.dga.label:
        lines.append(f"Dissolved gas went from {before.dga.label} to {after.dga.label}.")
    old, new = ({fault.id: fault.score for fault in assessment.faults} for assessment in (before, after))
    likely = knowledge.ranking.likely_score
    for key in {**new, **old}:
        was, now = old.get(key, 0.0), new.get(key, 0.0)
        crossed = (was >= likely) != (now >= likely)
        if crossed or abs(now - was) >= _LEAST_SCORE_MOVE:
            news = (", now likely" if now >= likely else ", no longer likely") * crossed
            lines.append(f"{knowledge.faults[key].title}: score {was:.2f} to {now:.2f}{news}.")
    if before.retest_date != after.retest_date:
        lines.append(f"The retest date went from {before.retest_date} to {after.retest_date}.")
    return lines


def _pairs(typed: Typed) -> Iterable[tuple[str, str]]:
    return typed.items() if isinstance(typed, Mapping) else typed


def _not_in_future(day: date) -> date:
    """Tomorrow is allowed, since the technician's clock may be ahead of the server's."""
    if day > date.today() + timedelta(1):
        raise InputError(f"{day} lies in the future")
    return day


def _plain(text: str) -> str:
    return " ".join(text.casefold().replace("_", " ").replace("-", " ").split())


def _choose(text: str, names: Mapping[str, list[str]], what: str) -> str:
    """The one key that `text` spells or names."""
    if text in names:
        return text
    meant = [key for key, others in names.items() if _plain(text) in map(_plain, [key, *others])]
    if len(meant) == 1:
        return meant[0]
    keys = {_plain(name): key for key, others in names.items() for name in (*others, key)}
    close = meant or list(dict.fromkeys(keys[name] for name in get_close_matches(_plain(text[:200]), keys)))
    hint = f"did you mean {' or '.join(close)}?" if close else f"choose from {', '.join(names)}"
    raise InputError(f"{text[:60]!r} is not {what}; {hint}")
