"""Makes an import and takes it back, to see the assets exactly as it would leave them."""

from collections.abc import Iterator
from dataclasses import dataclass

from sqlalchemy import Connection, select

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.hints import EDIT_ASSET
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.importing.compartments import Doubt
from coilwatch.store.importing.importer import Imported, check_storable, import_fleet
from coilwatch.store.records.changes import Stamp, open_change
from coilwatch.store.records.loading import StoredAsset, load_assets
from signatures.schema.knowledge import Knowledge

_MOST_ASSETS = 100
"""Each takes some milliseconds to assess, and the user is waiting."""
_MOST_SAMPLES = 10_000
"""A unit with a result for every phase and tap takes twenty times as long, so fewer of those are loaded."""


@dataclass(frozen=True, slots=True)
class Trial:
    """What an import would add, and the first of the assets that it would change. Stored ones come before new ones."""

    outcome: Imported
    before: dict[int, StoredAsset]
    """By the asset's key."""
    after: list[StoredAsset]


def try_import(database: Database, fleet: Fleet, stamp: Stamp, knowledge: Knowledge, *, may_overrule: bool) -> Trial:
    """Import a fleet, load what has changed, and keep nothing of it. Refuse files that leave a tank in doubt."""
    check_storable(fleet, dry_run=True)
    with open_change(database, stamp) as change:
        connection = change.connection
        old = _revisions(connection)
        outcome = import_fleet(connection, change.number, fleet, knowledge, may_overrule=may_overrule, same_as={})
        if doubts := [line for line in outcome.warnings if isinstance(line, Doubt)]:
            raise InputError("\n".join(doubts), EDIT_ASSET)
        changed = [key for key, revision in _revisions(connection).items() if old.get(key) != revision]
        after = list(_first_assets(connection, changed))
        change.discard()
    with database.reading() as connection:
        before = load_assets(connection, [each.row.key for each in after if each.row.key in old])
    return Trial(outcome, {each.row.key: each for each in before}, after)


def _revisions(connection: Connection) -> dict[int, int]:
    return {row.key: row.revision for row in connection.execute(select(*ASSET.c["key", "revision"]).order_by("key"))}


def _first_assets(connection: Connection, keys: list[int]) -> Iterator[StoredAsset]:
    samples = 0
    for key in keys[:_MOST_ASSETS]:
        (stored,) = load_assets(connection, [key])
        yield stored
        samples += len(stored.samples)
        if samples > _MOST_SAMPLES:
            return
