"""Adds to one stored asset's record: results, events, inspections, and the asset itself."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from coilwatch.errors import InputError
from coilwatch.fleet.outcomes import NotAssessed, try_assess
from coilwatch.fleet.values import day_or_today, plain_value
from coilwatch.hints import EDIT_ASSET, Hint
from coilwatch.intake.typed import (
    Typed,
    choose_by_name,
    parse_asset_type,
    parse_event,
    parse_fields,
    parse_past_day,
    parse_sample,
    parse_taken,
)
from coilwatch.services.reassessing import Recorded, entry_arguments, write_and_reassess
from coilwatch.store import Stamp, Store
from coilwatch.store.entry_checks import fields_to_store
from coilwatch.store.records.assets import Fields
from coilwatch.store.records.inspections import Inspection
from coilwatch.store.summaries.headlines import likely_faults
from engine.assessment import Assessment
from engine.asset import Asset, History, Sample
from signatures.schema.knowledge import Knowledge


def record_results(
    store: Store,
    knowledge: Knowledge | None,
    asset_id: str,
    results: Typed,
    stamp: Stamp | None = None,
    *,
    taken: date | None = None,
    create: Fields | None = None,
    as_of: date | None = None,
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
    knowledge, asset_id, stamp = entry_arguments(store, knowledge, asset_id, stamp)
    as_of = day_or_today(as_of)
    fields = None if create is None else fields_to_store(create, knowledge)
    sample = parse_sample(knowledge, _type_of(store, asset_id, fields), results)
    sample = replace(sample, taken=parse_taken(taken))
    recorded = write_and_reassess(
        store, knowledge, asset_id, lambda: store.writer.add_sample(asset_id, sample, stamp, fields), as_of
    )
    if sample.taken and recorded.saved:
        recorded.changes.extend(_cautions(*store.load(asset_id), knowledge, sample, as_of))
    return replace(recorded, sample=sample)


def _type_of(store: Store, asset_id: str, fields_if_new: Fields | None) -> str:
    """Return the type that the asset has, or will have once it is added."""
    if fields_if_new is not None and store.asset(asset_id) is None:
        return str(fields_if_new.get("type") or Asset(asset_id).type)
    return store.load(asset_id)[0].type


def _cautions(asset: Asset, history: History, knowledge: Knowledge, entered: Sample, as_of: date) -> Iterator[str]:
    """Yield the reasons why an entry may have done less than its author expects."""
    if entered.taken and (day := entered.taken.date()) > as_of:
        then = try_assess(asset, history, knowledge, day)
        outlook = f", when the condition will be {then.condition}" if isinstance(then, Assessment) else ""
        yield f"The results count only from {day}{outlook}."
    same_time = (sample.values for sample in history.samples if sample.taken == entered.taken)
    if any(values.get(exam, value) != value for values in same_time for exam, value in entered.values.items()):
        yield "Other results of that day differ. Both are kept and the worse counts: if one is wrong, exclude it."


def record_results_or_add_asset(
    store: Store,
    knowledge: Knowledge | None,
    asset_id: str,
    results: Typed,
    stamp: Stamp | None = None,
    *,
    taken: date | None = None,
    asset_type: str | None = None,
    new: bool = False,
    as_of: date | None = None,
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
    knowledge, asset_id, stamp = entry_arguments(store, knowledge, asset_id, stamp)
    fields = {"type": parse_asset_type(knowledge, asset_type)} if asset_type else {}
    if stored := store.asset(asset_id):
        if fields.get("type", stored.type) != stored.type:
            raise InputError(f"{asset_id} is a {stored.type}; {EDIT_ASSET} changes an asset's type", EDIT_ASSET)
    elif not new and (close := store.near_misses(asset_id)):
        meant, hint = " or ".join(map(repr, close)), Hint("new")
        raise InputError(
            f"the store has no asset {asset_id!r}; did you mean {meant}? To add it anyway, give {hint}", hint
        )
    return record_results(store, knowledge, asset_id, results, stamp, taken=taken, create=fields, as_of=as_of)


def add_asset(
    store: Store, knowledge: Knowledge | None, asset_id: str, fields: Typed = (), stamp: Stamp | None = None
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
    knowledge, asset_id, stamp = entry_arguments(store, knowledge, asset_id, stamp)
    asset_id, parsed = asset_id.strip(), parse_fields(knowledge, fields)
    return write_and_reassess(store, knowledge, asset_id, lambda: store.writer.add_asset(asset_id, parsed, stamp))


def record_event(
    store: Store,
    knowledge: Knowledge | None,
    asset_id: str,
    kind: str,
    stamp: Stamp | None = None,
    day: date | None = None,
    note: str = "",
) -> Recorded:
    """Store an oil treatment or a repair, after which trends start again, and reassess the asset.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    kind : str
        A key or title in `knowledge.events`, such as "oil_treated", "oil_replaced" or "repaired".
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.
    day : date, optional
        The day on which it happened. Default: today.
    note : str, optional
        What was done.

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
    knowledge, asset_id, stamp = entry_arguments(store, knowledge, asset_id, stamp)
    event = parse_event(knowledge, kind, day, note)
    return write_and_reassess(store, knowledge, asset_id, lambda: store.writer.add_event(asset_id, event, stamp))


def record_inspection(
    store: Store,
    knowledge: Knowledge | None,
    asset_id: str,
    fault: str,
    stamp: Stamp | None = None,
    *,
    confirmed: bool,
    day: date | None = None,
) -> Inspection:
    """Store what an inspection found, beside what the signature said on that day. The diagnosis does not change.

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
    knowledge, asset_id, stamp = entry_arguments(store, knowledge, asset_id, stamp)
    if plain_value(confirmed) not in (True, False):  # The text "no" would otherwise count as yes.
        raise InputError(f"confirmed: expected True or False, but got {confirmed!r}")
    day = parse_past_day(day)
    assessment = try_assess(*store.load(asset_id), knowledge, day)
    if isinstance(assessment, NotAssessed):
        raise InputError(f"{asset_id} has no diagnosis to judge: {assessment.reason}")
    names = {key: [each.title, key.partition(".")[2]] for key, each in knowledge.faults_of(assessment.type).items()}
    fault = choose_by_name(fault, names, "one of its faults")
    score = next((ranked.score for ranked in assessment.faults if ranked.id == fault), 0.0)
    diagnosed = fault in likely_faults(assessment, knowledge)
    inspection = Inspection(fault, day, bool(confirmed), diagnosed, score, knowledge.version)
    store.writer.add_inspection(asset_id, inspection, stamp)
    return inspection
