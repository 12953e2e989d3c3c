"""Adds to one stored asset's record: results, events, inspections, and the asset itself."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta

from coilwatch.errors import InputError
from coilwatch.fleet.last_results import WHOLE_UNIT, far_question, far_values, is_normal_word, last_results, place_of
from coilwatch.fleet.outcomes import NotAssessed, try_assess
from coilwatch.fleet.parts import as_position, is_same_part_and_source, whole_unit_exams, with_fault_size
from coilwatch.fleet.values import as_mapping, as_name, day_or_today, plain_value
from coilwatch.hints import EDIT_ASSET, Hint
from coilwatch.intake.typed import (
    Typed,
    choose_by_name,
    parse_asset_type,
    parse_built_fields,
    parse_event,
    parse_fields,
    parse_past_day,
    parse_sample,
    parse_samples,
    parse_taken,
    parse_wait,
)
from coilwatch.knowledge.titles import exam_titles
from coilwatch.services.entries.event_parts import event_cautions, one_for_each_part
from coilwatch.store import BaseStore, Stamp, as_store, knowledge_optional
from coilwatch.store.entering import Entry, Recorded
from coilwatch.store.records import entries
from coilwatch.store.records.assets import Fields
from coilwatch.store.records.loading import StoredAsset, load_asset
from coilwatch.store.summaries.refreshing import assess_packed
from coilwatch.wording import at_position
from engine import dates
from engine.assessment import Assessment
from engine.asset import Asset, History, Inspection, Sample
from engine.decision.inspections import fingerprints
from engine.parts.positions import parse_position
from signatures.schema.knowledge import Knowledge


@knowledge_optional
def record_results(
    store: BaseStore,
    knowledge: Knowledge | None,
    asset_id: str,
    results: Typed,
    stamp: Stamp | None = None,
    *,
    taken: date | None = None,
    create: Fields | None = None,
    as_of: date | None = None,
    position: str | None = None,
    source: str | None = None,
) -> Recorded:
    """Store one sample of an asset's results, and reassess the asset.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    results : dict
        Exam and result. A result is a number in the exam's unit, or text such as "<0.5", "80 ppb" or "abnormal".
        None and NaN mean not measured.
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.
    taken : date or datetime, optional
        When the sample was taken. Default: now.
    create : dict, optional
        Nameplate fields and `type`. With it, an asset that the store lacks is added.
    as_of : date, optional
        Results after this day are ignored. Default: today.
    position : str, optional
        The part that the results belong to, such as "H1", "H phase A tap 3" or "fan 2". Default: the whole unit.
    source : {"laboratory", "monitor", "field"}, optional
        Who measured them. Default: the laboratory for tests of the oil, and the field for all others.

    Returns
    -------
    Recorded
        The assessment before and after, and what changed.

    Raises
    ------
    InputError
        If any result is wrong. Nothing is stored then, and the error's `fields` names each problem.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> coilwatch.record_results(store, None, "T1", {"Acetylene": "<0.5", "2FAL": "80 ppb"}).sample.values
    {'c2h2': 0.0, 'furfural': 0.08}
    >>> store.close()
    """
    entry = replace(Entry.of(store, knowledge, asset_id, stamp), as_of=day_or_today(as_of))
    if create is not None:
        entry = replace(entry, create=parse_built_fields(entry.knowledge, create))
    sample = parse_sample(entry.knowledge, entry.asset_type(), results, position, source)
    return _record_samples(store, entry, [sample], taken)


@knowledge_optional
def record_results_by_position(
    store: BaseStore,
    knowledge: Knowledge | None,
    asset_id: str,
    results: Mapping[str | None, Typed],
    stamp: Stamp | None = None,
    *,
    taken: date | None = None,
    as_of: date | None = None,
    source: str | None = None,
) -> Recorded:
    """Store the results of several parts from one visit, all or nothing, and reassess the asset.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    results : dict
        Each position, or None for the whole unit, with its results as `record_results` takes them.
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.
    taken : date or datetime, optional
        When the tests were made. Default: now.
    as_of : date, optional
        Results after this day are ignored. Default: today.
    source : {"laboratory", "monitor", "field"}, optional
        Who measured them. Default: the laboratory for tests of the oil, and the field for all others.

    Returns
    -------
    Recorded
        The assessment before and after, and what changed.

    Raises
    ------
    InputError
        If any result is wrong. The error's `fields` names each problem, as "EXAM at POSITION" for a part.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> results = {"H1": {"bushing_power_factor": 1.4}, "H2": {"bushing_power_factor": 0.31}}
    >>> _ = coilwatch.record_results_by_position(store, None, "T1", results)
    >>> [sample.position for sample in store.load("T1")[1].samples]
    ['H1', 'H2']
    >>> store.close()
    """
    entry = replace(Entry.of(store, knowledge, asset_id, stamp), as_of=day_or_today(as_of))
    as_mapping(results, "results")
    return _record_samples(store, entry, parse_samples(entry.knowledge, entry.asset_type(), results, source), taken)


def _record_samples(store: BaseStore, entry: Entry, undated: Sequence[Sample], taken: date | None) -> Recorded:
    knowledge, moment = entry.knowledge, parse_taken(taken)
    samples = [replace(sample, taken=moment) for sample in undated]
    stored = load_asset(store.database, entry.asset_id) if store.asset(entry.asset_id) else None
    asset, history = stored.unpack_latest(moment) if stored else (None, History())
    recorded = entry.save(entries.add_samples, samples=samples)
    if recorded.saved:
        # Programs rely on these entries being saved, so the question comes afterwards.
        far = far_values(samples, history.samples, knowledge, moment or datetime.max)
        recorded.changes.extend(far_question(sample, last, knowledge) for sample, last in far)
        asset = asset or Asset(entry.asset_id, recorded.after.type)
        recorded.changes.extend(entry_cautions(asset, history, knowledge, samples, entry.as_of, stored))
    return replace(recorded, sample=samples[0])


def entry_cautions(
    asset: Asset,
    earlier: History,
    knowledge: Knowledge,
    samples: Sequence[Sample],
    as_of: date,
    stored: StoredAsset | None,
) -> list[str]:
    """Return the reasons why an entry's samples may have done less than their author expects.

    `earlier` holds the last results before the entry, and `stored` the whole record then.
    """
    cautions = []
    moment = samples[0].taken if samples else None
    if moment and moment.date() > as_of:
        whole = stored.unpack_for_assessing()[1] if stored else earlier
        with_entry = replace(whole, samples=[*whole.samples, *samples])
        cautions.append(_outlook(asset, with_entry, knowledge, moment.date()))
    cautions += [caution for sample in samples for caution in _cautions(earlier, knowledge, sample)]
    return list(dict.fromkeys([*cautions, *_parts_not_cleared(earlier, knowledge, samples)]))


def _parts_not_cleared(earlier: History, knowledge: Knowledge, samples: Sequence[Sample]) -> Iterator[str]:
    """Yield a caution for each bad part whose exam is now called normal without naming that part."""
    said = {place_of(key, each.position, knowledge): value for each in samples for key, value in each.values.items()}
    normal = [
        key for (key, part), value in said.items() if part == WHOLE_UNIT and is_normal_word(key, value, knowledge)
    ]
    for place, last in last_results(earlier.samples, normal, knowledge).items():
        if last.position and place not in said and not is_normal_word(last.exam, last.value, knowledge):
            title = at_position(knowledge.exams[last.exam].title, last.position)
            yield f"{title} was {last}. That stands until a result names {last.position}."


def _outlook(asset: Asset, history: History, knowledge: Knowledge, day: date) -> str:
    """Return what results that are dated ahead will do."""
    then = try_assess(asset, history, knowledge, day)
    outlook = f", when the condition will be {then.condition}" if isinstance(then, Assessment) else ""
    return f"The results count only from {dates.day(day)}{outlook}."


def _cautions(earlier: History, knowledge: Knowledge, entered: Sample) -> Iterator[str]:
    """Yield the reasons why an entry may have done less than its author expects."""
    if entered.position and (exams := whole_unit_exams(entered, knowledge)):
        yield f"Taken for the whole unit, and not for {entered.position}: {exam_titles(knowledge, exams)}."
    for sample in earlier.samples:
        if sample.taken != entered.taken or not is_same_part_and_source(sample, entered, knowledge):
            continue
        if any(sample.values.get(exam, value) != value for exam, value in entered.values.items()):
            counts = (
                "the worse counts" if sample.entered is None else "the later counts (of dissolved gases, the higher)"
            )
            yield f"Other results of that day differ. Both are kept and {counts}: if one is wrong, exclude it."


@knowledge_optional
def record_results_or_add_asset(
    store: BaseStore,
    knowledge: Knowledge | None,
    asset_id: str,
    results: Typed,
    stamp: Stamp | None = None,
    *,
    taken: date | None = None,
    asset_type: str | None = None,
    new: bool = False,
    as_of: date | None = None,
    position: str | None = None,
    source: str | None = None,
) -> Recorded:
    """Store one sample as `record_results` does, and add the asset if the store lacks it.

    An id that is close to a stored one is taken for a typing error and refused.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    results : dict
        Exam and result. A result is a number in the exam's unit, or text such as "<0.5", "80 ppb" or "abnormal".
        None and NaN mean not measured.
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.
    taken : date or datetime, optional
        When the sample was taken. Default: now.
    asset_type : str, optional
        The type of a new asset. For a stored asset it must be the type that it has. Default: transformer.
    new : bool, default False
        Add the asset even if its id is close to another's.
    as_of : date, optional
        Results after this day are ignored. Default: today.
    position : str, optional
        The part that the results belong to, such as "H1", "H phase A tap 3" or "fan 2". Default: the whole unit.
    source : {"laboratory", "monitor", "field"}, optional
        Who measured them. Default: the laboratory for tests of the oil, and the field for all others.

    Returns
    -------
    Recorded
        Its `before` is None if the asset was added.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> coilwatch.record_results_or_add_asset(store, None, "L1", {"water": 14}, asset_type="tap changer").after.type
    'tap_changer'
    >>> store.close()
    """
    knowledge, asset_id = as_store(store).knowledge_or_own(knowledge), as_name(asset_id)
    fields = {"type": parse_asset_type(knowledge, asset_type)} if asset_type else {}
    if stored := store.asset(asset_id):
        if fields.get("type", stored.type) != stored.type:
            raise InputError(f"{asset_id} is a {stored.type}; {EDIT_ASSET} changes an asset's type", EDIT_ASSET)
    elif not new and (close := store.near_misses(asset_id)):
        raise _typing_error(asset_id, close)
    return record_results(
        store,
        knowledge,
        asset_id,
        results,
        stamp,
        taken=taken,
        create=fields,
        as_of=as_of,
        position=position,
        source=source,
    )


def _typing_error(asset_id: str, close: Sequence[str]) -> InputError:
    meant, hint = " or ".join(map(repr, close)), Hint("new")
    return InputError(f"the store has no asset {asset_id!r}; did you mean {meant}? To add it anyway, give {hint}", hint)


@knowledge_optional
def add_asset(
    store: BaseStore,
    knowledge: Knowledge | None,
    asset_id: str,
    fields: Typed = (),
    stamp: Stamp | None = None,
    *,
    new: bool | None = None,
) -> Recorded:
    """Add an asset to the store.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        An id that is not yet taken.
    fields : dict, optional
        Nameplate fields and `type`, as numbers in their own units or as text such as "OA/FA".
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.
    new : bool, optional
        For an id that is close to a stored one: False refuses it as a typing error, and True adds it. By default it
        is added, with a warning in `changes`.

    Returns
    -------
    Recorded
        Its `after` is the first assessment.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> coilwatch.add_asset(store, None, "T1", {"kv": 138, "cooling": "OA/FA"}).after.nameplate["cooling"]
    'ONAF'
    >>> store.close()
    """
    asset_id = as_name(asset_id).strip()
    entry = Entry.of(store, knowledge, asset_id, stamp)
    entry, write = entry.adding_asset(parse_fields(entry.knowledge, fields))
    close = [] if new or store.asset(asset_id) else store.near_misses(asset_id)
    if close and new is not None:
        raise _typing_error(asset_id, close)
    recorded = entry.save(write)
    if close:
        recorded.changes.append(f"Its id is close to {' and '.join(close)}. If it is a typing error, merge the two.")
    return recorded


@knowledge_optional
def record_event(
    store: BaseStore,
    knowledge: Knowledge | None,
    asset_id: str,
    kind: str,
    stamp: Stamp | None = None,
    day: date | None = None,
    note: str = "",
    *,
    component: str | None = None,
    position: str | None = None,
    current_ka: float | None = None,
    duration_s: float | None = None,
    waited: timedelta = timedelta(0),
) -> Recorded:
    """Store an oil treatment, a repair, a through-fault or a change of service, and reassess the asset.

    Work touches only the evidence within its scope. A repair that names no component touches none.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    kind : str
        A key or title in `knowledge.events`, such as "oil_treated", "repaired", "switched_off" or "retired".
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.
    day : date, optional
        The day on which it happened. Default: today.
    note : str, optional
        What was done.
    component : str, optional
        What was repaired or replaced: a key or title in `knowledge.components`, such as "bushing" or "fan".
    position : str, optional
        Which one, such as "H1" or "fan 2", or a list such as "X1, X2". Default: all of them.
    current_ka, duration_s : float, optional
        The current of a through-fault in kA, and how long it flowed in seconds.
    waited : timedelta, optional
        How long ago the entry was made, if it could not be sent at once.

    Returns
    -------
    Recorded
        The assessment before and after, and what changed.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> coilwatch.record_event(store, None, "T1", "oil_treated", day="2024-06-01", note="Degassed").saved
    True
    >>> store.close()
    """
    entry = Entry.of(store, knowledge, asset_id, stamp)
    knowledge = entry.knowledge
    event = parse_event(knowledge, kind, day, note, component, position)
    event = with_fault_size(event, knowledge, current_ka, duration_s)
    if knowledge.events[event.kind].service == "retired":
        _refuse_to_retire_a_live_danger(store, entry)
    events = one_for_each_part(event, knowledge)
    entry = entry.known_by((entry.asset_id, {"event": event}))
    recorded = entry.save(entries.add_events, events=events, waited=parse_wait(waited))
    history = History()
    if event.component:  # Only a part's name is checked against the record.
        _, history = load_asset(store.database, entry.asset_id).unpack_latest()
    recorded.changes.extend(event_cautions(events, history, recorded.after, knowledge))
    return recorded


def _refuse_to_retire_a_live_danger(store: BaseStore, entry: Entry) -> None:
    """Retiring a compartment alone would take its instruction off every page, while its transformer runs on."""
    stored = load_asset(store.database, entry.asset_id)
    if not (stored.parent_in_service and stored.row.parent):
        return
    outcome = assess_packed(stored, entry.knowledge, entry.as_of)
    if isinstance(outcome, Assessment) and outcome.instructions and outcome.in_service:
        raise InputError(
            f"{outcome.id} has an instruction, and {stored.row.parent} is in service. "
            "Record that it was switched off, or release the instruction, before its compartment retires"
        )


@knowledge_optional
def record_inspection(
    store: BaseStore,
    knowledge: Knowledge | None,
    asset_id: str,
    fault: str,
    stamp: Stamp | None = None,
    *,
    confirmed: bool,
    day: date | None = None,
    position: str | None = None,
) -> Inspection:
    """Store what an inspection found, beside what the signature said on that day, and reassess the asset.

    A rejected fault stops heading the report until a new result supports it. The results themselves still count, so
    a rejection lifts no instruction, and never makes the asset normal.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    fault : str
        The fault's id or title.
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.
    confirmed : bool
        Whether the fault was found.
    day : date, optional
        The day on which it happened. Default: today.
    position : str, optional
        The part that was inspected, such as "H1". Default: all of them.

    Returns
    -------
    Inspection
        What was stored. `Store.accuracy` counts these.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> found = coilwatch.record_inspection(store, None, "T1", "oil.arcing", confirmed=True)
    >>> found.confirmed, found.diagnosed
    (True, False)
    >>> store.close()
    """
    entry = Entry.of(store, knowledge, asset_id, stamp)
    inspection, _ = enter_inspection(store, entry, fault, confirmed, day, position)
    return inspection


def enter_inspection(
    store: BaseStore, entry: Entry, fault: str, confirmed: bool, day: date | None, position: str | None
) -> tuple[Inspection, Recorded]:
    """Store what an inspection found. Return it, and what it did to the asset."""
    inspection = inspection_as_judged(store, entry, fault, confirmed, day, position)
    return inspection, entry.save(entries.add_inspection, inspection=inspection)


def inspection_as_judged(
    store: BaseStore, entry: Entry, fault: str, confirmed: bool, day: date | None, position: str | None
) -> Inspection:
    """Return an inspection with what the signature said on its day, and with the results that it rested on."""
    if plain_value(confirmed) not in (True, False):  # The text "no" would otherwise count as yes.
        raise InputError(f"confirmed: expected True or False, but got {confirmed!r}")
    day, position = parse_past_day(day), as_position(position)
    knowledge, (asset, history) = entry.knowledge, load_asset(store.database, entry.asset_id).unpack_for_assessing()
    # An earlier rejection lowers the score, and the signature must be judged on its own.
    assessment = try_assess(asset, replace(history, inspections=[]), knowledge, day)
    if isinstance(assessment, NotAssessed):
        raise InputError(f"{entry.asset_id} has no diagnosis to judge: {assessment.reason}")
    names = {key: [each.title, key.partition(".")[2]] for key, each in knowledge.faults_of(assessment.type).items()}
    fault, part = choose_by_name(fault, names, "one of its faults"), parse_position(position)
    ranked = [each for each in assessment.faults if each.id == fault]
    ranked = [each for each in ranked if each.position is None or part.covers(parse_position(each.position))]
    score = max((each.score for each in ranked), default=0.0)
    supporting = {exam for each in ranked for exam in each.supporting}
    seen = fingerprints(finding for finding in assessment.findings if finding.exam in supporting)
    diagnosed = score >= knowledge.ranking.likely_score
    return Inspection(fault, day, bool(confirmed), diagnosed, score, knowledge.version, position, seen=seen)
