"""Adds a batch of a logger's readings to one stored asset."""

from dataclasses import replace

from coilwatch.errors import InputError
from coilwatch.intake import ReadOptions, read_table
from coilwatch.intake.reading import MemoryTable
from coilwatch.services.entries.reassessing import Recorded, entry_arguments, write_and_reassess
from coilwatch.services.transfer.importing import import_reading
from coilwatch.store import Imported, Stamp, Store
from coilwatch.store.records.assets import require_asset
from coilwatch.wording import counted
from signatures.schema.knowledge import Knowledge


def record_series(
    store: Store, knowledge: Knowledge | None, asset_id: str, readings: MemoryTable, stamp: Stamp | None = None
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
    knowledge, asset_id, stamp = entry_arguments(store, knowledge, asset_id, stamp)
    with store.database.reading() as connection:
        asset_id = require_asset(connection, asset_id).id
    reading = read_table(readings, knowledge, ReadOptions(default_asset=asset_id), name="readings")
    if [table.kind for table in reading.tables] != ["series"] or list(reading.fleet.assets) != [asset_id]:
        raise InputError(f"readings: give a time with a load or a temperature, all of {asset_id}")
    if ignored := reading.tables[0].ignored:
        raise InputError(f"readings: {ignored[0][:60]!r} is not a column of a series")
    outcome = Imported()

    def write() -> bool:
        nonlocal outcome
        outcome = import_reading(store, reading, knowledge, replace(stamp, why=stamp.why or "a batch of readings"))
        return outcome.adds_anything

    recorded = write_and_reassess(store, knowledge, asset_id, write)
    stored = f"Stored {counted(outcome.readings, 'new reading')}."
    recorded.changes.extend([stored, *reading.fleet.warnings, *outcome.warnings])
    return recorded
