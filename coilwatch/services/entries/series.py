"""Adds a batch of a logger's readings to one stored asset."""

from dataclasses import replace

from coilwatch.errors import InputError
from coilwatch.intake import ReadOptions, read_table
from coilwatch.intake.reading import MemoryTable
from coilwatch.store import BaseStore, Imported, Stamp, knowledge_optional
from coilwatch.store.entering import Entry, Recorded
from coilwatch.store.importing.importer import check_storable, import_fleet
from coilwatch.store.records.entries import OpenEntry
from coilwatch.store.records.loading import load_nameplate
from coilwatch.wording import counted
from signatures.schema.knowledge import Knowledge


@knowledge_optional
def record_series(
    store: BaseStore, knowledge: Knowledge | None, asset_id: str, readings: MemoryTable, stamp: Stamp | None = None
) -> Recorded:
    """Store a batch of one asset's load and temperature readings, and reassess the asset.

    They are read as a file is: an impossible reading is set aside, and one that is stored already adds nothing.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    readings : DataFrame, list of dict, or dict of lists
        A column `time`, and others such as `load_pu`, `ambient_c` and `top_oil_c`.
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.

    Returns
    -------
    Recorded
        Its `changes` end with the number of new readings, and with what was set aside.

    Raises
    ------
    InputError
        If the table is not a series of this asset, or has a column that is not understood.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> readings = {"time": ["2026-05-04T09:00", "2026-05-04T10:00"], "load_pu": [0.6, 0.7], "ambient_c": [14, 15]}
    >>> coilwatch.record_series(store, None, "T1", readings).changes[-1]
    'Stored 2 new readings.'
    >>> store.close()
    """
    entry = Entry.of(store, knowledge, asset_id, stamp)
    knowledge, asset_id = entry.knowledge, load_nameplate(store.database, asset_id).id
    reading = read_table(readings, knowledge, ReadOptions(default_asset=asset_id), name="readings")
    if [table.kind for table in reading.tables] != ["series"] or list(reading.fleet.assets) != [asset_id]:
        raise InputError(f"readings: give a time with a load or a temperature, all of {asset_id}")
    if ignored := reading.tables[0].ignored:
        raise InputError(f"readings: {ignored[0][:60]!r} is not a column of a series")
    check_storable(reading.fleet)
    outcome = Imported()

    def write(opened: OpenEntry) -> bool:
        nonlocal outcome
        outcome = import_fleet(
            opened.connection, opened.number, reading.fleet, knowledge, may_overrule=True, same_as={}
        )
        return outcome.adds_anything

    # Readings are known by their times, so they need no request key.
    recorded = replace(entry, stamp=Stamp(entry.stamp.who, entry.stamp.why or "a batch of readings")).save(write)
    stored = f"Stored {counted(outcome.readings, 'new reading')}."
    recorded.changes.extend([stored, *reading.fleet.warnings, *outcome.warnings])
    return recorded
