"""Corrects one stored asset's record. What is replaced stays on record, with who changed it and why."""

from collections.abc import Sequence
from dataclasses import replace

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_whole_number
from coilwatch.intake.typed import Typed, parse_fields, parse_sample
from coilwatch.store import BaseStore, Stamp, knowledge_optional
from coilwatch.store.entering import Entry, Recorded
from coilwatch.store.records import entries
from signatures.schema.knowledge import Knowledge


@knowledge_optional
def correct_results(
    store: BaseStore, knowledge: Knowledge | None, asset_id: str, sample_id: int, results: Typed, stamp: Stamp
) -> Recorded:
    """Replace values in a stored sample, keep the old ones on record, and reassess the asset.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    sample_id : int
        The sample's `id` in `Store.logbook`.
    results : dict
        Exam and result. A result is a number in the exam's unit, or text such as "<0.5", "80 ppb" or "abnormal".
        None and NaN mean not measured.
    stamp : Stamp
        Who makes the change, and why. The reason is required.

    Returns
    -------
    Recorded
        The assessment before and after, and what changed.

    Raises
    ------
    InputError
        If a result is wrong, or is not an exam of this type of asset.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results(store, None, "T1", {"h2": 9000, "water": 9}, create={})
    >>> sample_id = store.logbook("T1").samples[0].id
    >>> _ = coilwatch.correct_results(store, None, "T1", sample_id, {"h2": 90}, coilwatch.Stamp(why="typing error"))
    >>> store.load("T1")[1].samples[0].values
    {'h2': 90.0, 'water': 9.0}
    >>> store.close()
    """
    entry = Entry.of(store, knowledge, asset_id, stamp)
    sample_id = as_whole_number(sample_id, "sample_id")
    try:
        new = parse_sample(entry.knowledge, entry.asset_type(), results)
    except InputError as error:
        if {"date", "asset"} & {name.casefold() for name in error.fields}:
            raise InputError("to change a sample's date or asset, exclude it and record its results again") from None
        raise
    recorded = entry.save(entries.correct_values, sample_id=sample_id, new=new, reason=entry.stamp.why)
    return replace(recorded, sample=new)


@knowledge_optional
def exclude_results(
    store: BaseStore,
    knowledge: Knowledge | None,
    asset_id: str,
    sample_id: int,
    stamp: Stamp,
    exams: Sequence[str] = (),
) -> Recorded:
    """Leave a bad sample, or some of its values, out of assessments, and reassess the asset.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    sample_id : int
        The sample's `id` in `Store.logbook`.
    stamp : Stamp
        Who makes the change, and why. The reason is required.
    exams : list of str, optional
        Default: the whole sample.

    Returns
    -------
    Recorded
        The assessment before and after, and what changed.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results(store, None, "T1", {"h2": 9000, "water": 9}, create={})
    >>> sample_id = store.logbook("T1").samples[0].id
    >>> _ = coilwatch.exclude_results(store, None, "T1", sample_id, coilwatch.Stamp(why="leaking syringe"), ["h2"])
    >>> store.load("T1")[1].samples[0].values
    {'water': 9.0}
    >>> store.close()
    """
    entry = Entry.of(store, knowledge, asset_id, stamp)
    return entry.save(entries.mark_values, **entry.marking(sample_id, "excluded", exams))


@knowledge_optional
def restore_results(
    store: BaseStore,
    knowledge: Knowledge | None,
    asset_id: str,
    sample_id: int,
    stamp: Stamp,
    exams: Sequence[str] = (),
) -> Recorded:
    """Take an excluded sample, or some of its values, into assessments again, and reassess the asset.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    sample_id : int
        The sample's `id` in `Store.logbook`.
    stamp : Stamp
        Who makes the change, and why. The reason is required.
    exams : list of str, optional
        Default: the whole sample.

    Returns
    -------
    Recorded
        The assessment before and after, and what changed.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results(store, None, "T1", {"h2": 9000, "water": 9}, create={})
    >>> sample_id = store.logbook("T1").samples[0].id
    >>> _ = coilwatch.exclude_results(store, None, "T1", sample_id, coilwatch.Stamp(why="in doubt"))
    >>> coilwatch.restore_results(store, None, "T1", sample_id, coilwatch.Stamp(why="the retest agrees")).saved
    True
    >>> store.close()
    """
    entry = Entry.of(store, knowledge, asset_id, stamp)
    return entry.save(entries.mark_values, **entry.marking(sample_id, "restored", exams))


@knowledge_optional
def edit_asset(
    store: BaseStore, knowledge: Knowledge | None, asset_id: str, fields: Typed, stamp: Stamp | None = None
) -> Recorded:
    """Change an asset's nameplate or type, keep the old values on record, and reassess the asset.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    fields : dict
        Nameplate fields and `type`, as numbers in their own units or as text such as "OA/FA". None or empty text
        clears a field. Fields that are not named stay as they are.
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.

    Returns
    -------
    Recorded
        The assessment before and after, and what changed.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> coilwatch.edit_asset(store, None, "T1", {"year": 1988}).after.nameplate
    {'year': 1988.0}
    >>> store.close()
    """
    entry = Entry.of(store, knowledge, asset_id, stamp)
    return entry.save(entries.edit_nameplate, fields=parse_fields(entry.knowledge, fields))


@knowledge_optional
def withdraw_event(
    store: BaseStore, knowledge: Knowledge | None, asset_id: str, event_id: int, stamp: Stamp
) -> Recorded:
    """Take back an event that was entered by mistake, and reassess the asset. The event stays on record.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    event_id : int
        The event's `id` in `Store.logbook`.
    stamp : Stamp
        Who makes the change, and why. The reason is required.

    Returns
    -------
    Recorded
        The assessment before and after, and what changed.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> _ = coilwatch.record_event(store, None, "T1", "repaired")
    >>> event_id = store.logbook("T1").events[0].id
    >>> _ = coilwatch.withdraw_event(store, None, "T1", event_id, coilwatch.Stamp(why="another unit"))
    >>> store.load("T1")[1].events
    []
    >>> store.close()
    """
    entry = Entry.of(store, knowledge, asset_id, stamp)
    return entry.save(entries.withdraw_event, event_id=as_whole_number(event_id, "event_id"), reason=entry.stamp.why)
