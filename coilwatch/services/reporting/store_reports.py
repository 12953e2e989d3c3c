"""Writes reports from the store. Each asset is assessed afresh, since the curves to draw are not stored."""

import zlib
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from coilwatch.fleet.compartments import parts_of
from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.fleet.service import describe_retired
from coilwatch.fleet.values import as_path, day_or_today
from coilwatch.fleet.work import WorkItem
from coilwatch.output.html_pages import remove_asset_pages, write_asset_page
from coilwatch.parallel import Progress
from coilwatch.services.assessing.stored_batches import map_assets
from coilwatch.services.planning.saved import adopted_plan
from coilwatch.services.reporting.changes import recent_changes
from coilwatch.services.reporting.fleet_pages import write_fleet_pages
from coilwatch.services.work.items import list_work
from coilwatch.store import BaseStore, as_store
from coilwatch.store.database.connection import Database
from coilwatch.store.records.compartments import compartment_rows, load_compartments_of
from coilwatch.store.records.loading import StoredAsset, asset_sizes
from coilwatch.store.records.notes import LoggedNote
from coilwatch.store.records.orders import OrdersByAsset
from coilwatch.store.records.service import retired_assets
from coilwatch.store.renaming import ids_out_of_fleet
from coilwatch.store.summaries.refreshing import assess_packed_many
from coilwatch.store.summaries.showing import note_shown, orders_to_keep
from engine.assessment import Assessment, json_bytes
from reports.work import Remark
from signatures.schema.knowledge import Knowledge

_Ranked = tuple[float, str, bytes]


class _Reported(NamedTuple):
    """All that the page of one asset is made of."""

    stored: StoredAsset
    compartments: list[StoredAsset]
    work: list[WorkItem]
    remarks: list[Remark]


def write_store_reports(
    store: BaseStore,
    folder: str | Path,
    knowledge: Knowledge | None = None,
    as_of: date | None = None,
    *,
    asset_ids: Iterable[str] | None = None,
    workers: int | None = 1,
    progress: Progress | None = None,
) -> tuple[Path, list[NotAssessed]]:
    """Write the HTML reports of stored assets, from their latest data. Today's instructions then count as shown.

    The pages of assets that have left the fleet, or cannot be assessed now, are removed from the folder.

    Parameters
    ----------
    store : Store
        An open store.
    folder : str or Path
        Where to write the pages. It is made if it does not exist.
    knowledge : Knowledge, optional
        Limits and signatures. Default: those of the store.
    as_of : date, optional
        Results after this day are ignored. Default: today.
    asset_ids : list of str, optional
        Their compartments get pages too. Default: every asset that is not retired.
    workers : int or None, default 1
        Number of processes. None chooses by the size of the job. With several processes, call this function under
        `if __name__ == "__main__":`.
    progress : callable, optional
        Called with the number of assets done and the number to do.

    Returns
    -------
    fleet_page : Path
        The page that lists the assets.
    not_assessed : list of NotAssessed
        The assets that got no page.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> coilwatch.write_store_reports(store, "reports")[0].name
    'index.html'
    >>> store.close()
    """
    knowledge, as_of = as_store(store).knowledge_or_own(knowledge), day_or_today(as_of)
    sizes, former_ids = asset_sizes(store.database, asset_ids), ids_out_of_fleet(store.database)
    if asset_ids is not None:
        sizes = list(dict.fromkeys([*sizes, *_compartment_sizes(store.database, sizes, as_of)]))
    retired = retired_assets(store.database, as_of) if asset_ids is None else {}
    sizes = [(key, size) for key, size in sizes if key not in retired]
    remarks = {key: remarks_of(notes, as_of) for key, notes in store.visits.notes_by_key().items()}
    # Work items and changes are known only as they stand now, so a report on an earlier day goes without them.
    is_current = as_of >= date.today()
    work = list_work(store, closed=True, as_of=as_of) if is_current else []
    work_by_asset: dict[str, list[WorkItem]] = {}
    for item in work:
        work_by_asset.setdefault(item.asset, []).append(item)
    ranked: list[_Ranked] = []
    left_out: list[NotAssessed] = []
    write = partial(_write_batch, knowledge, as_of, as_path(folder, "folder"))
    for done, skipped, orders in map_assets(
        write, store.database, sizes, workers, attach=partial(_gather, store.database, work_by_asset, remarks)
    ):
        note_shown(store.database, orders, as_of)
        ranked += done
        left_out += skipped
        if progress:
            progress(len(ranked) + len(left_out), len(sizes))
    left_out.sort(key=lambda entry: entry.id)
    assessments = (Assessment.from_json(zlib.decompress(packed)) for _, _, packed in sorted(ranked))
    reported = {asset_id for _, asset_id, _ in ranked}
    work = [item for item in work if item.asset in reported]
    summaries = (summary for summary in store.summaries() if summary.id in reported)
    changes = recent_changes(summaries, work, as_of) if is_current else None
    warnings, adopted = describe_retired(list(retired.values())), adopted_plan(store) if is_current else None
    fleet_page = write_fleet_pages(assessments, knowledge, folder, as_of, warnings, left_out, work, changes, adopted)
    remove_asset_pages([*former_ids, *retired.values(), *(entry.id for entry in left_out)], folder)
    return fleet_page, left_out


def _compartment_sizes(database: Database, sizes: list[tuple[int, int]], as_of: date) -> list[tuple[int, int]]:
    """Return the key and stored bytes of these assets' compartments, to whose pages theirs will link."""
    rows = compartment_rows(database, [key for key, _ in sizes])
    return [(row.key, row.stored_bytes) for row in rows if not (row.retired_on and row.retired_on <= as_of)]


def _gather(
    database: Database, work: dict[str, list[WorkItem]], remarks: dict[int, list[Remark]], batch: list[StoredAsset]
) -> list[_Reported]:
    compartments = defaultdict(list)
    for each in load_compartments_of(database, [stored.row.key for stored in batch]):
        compartments[each.row.parent].append(each)
    return [
        _Reported(stored, compartments[stored.row.id], work.get(stored.row.id, []), remarks.get(stored.row.key, []))
        for stored in batch
    ]


def _write_batch(
    knowledge: Knowledge, as_of: date, folder: Path, batch: list[_Reported]
) -> tuple[list[_Ranked], list[NotAssessed], OrdersByAsset]:
    done, skipped = [], []
    assets = {stored.row.key: stored for each in batch for stored in (each.stored, *each.compartments)}
    outcomes = dict(zip(assets, assess_packed_many(list(assets.values()), knowledge, as_of), strict=True))
    for each in batch:
        outcome = outcomes[each.stored.row.key]
        if isinstance(outcome, NotAssessed):
            skipped.append(outcome)
        else:
            outcome.parts = parts_of(outcomes[stored.row.key] for stored in each.compartments)
            write_asset_page(outcome, knowledge, folder, each.work, each.remarks)
            done.append((-outcome.priority, outcome.id, zlib.compress(json_bytes(outcome), 3)))
    return done, skipped, orders_to_keep(list(assets.values()), list(outcomes.values()))


def remarks_of(notes: Iterable[LoggedNote], as_of: date) -> list[Remark]:
    """Return the notes that stand and were made by that day."""
    standing = (note for note in notes if not note.withdrawn and note.taken.date() <= as_of)
    return [Remark(note.taken.date(), note.change.who, note.text, len(note.photos)) for note in standing]
