"""Changes a site's limits and reverts them, and tells beforehand which stored assets that would change."""

import math
import re
import threading
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path

import yaml

from coilwatch.errors import InputError, NothingToChangeError
from coilwatch.fleet.comparing import AssetChange, compare, weightiest_first
from coilwatch.fleet.values import as_mapping, as_name, briefly
from coilwatch.knowledge.bundles import try_local_file, try_without_local_file
from coilwatch.knowledge.limit_tables import Cells, LimitTable, changed_content, limit_tables
from coilwatch.knowledge.local import existing_knowledge, knowledge_folder, retire_local_file, save_local_file
from coilwatch.parallel import Progress, no_progress
from coilwatch.services.assessing.stored_batches import map_assets
from coilwatch.store import BaseStore, NotFoundError, Stamp
from coilwatch.store.records.assets import asset_of
from coilwatch.store.records.changes import stamp_or_default
from coilwatch.store.records.loading import StoredAsset, asset_sizes
from coilwatch.store.summaries.refreshing import assess_packed_many
from coilwatch.store.summaries.showing import keep_fleet_orders
from engine.asset import Asset, History
from engine.record.case import open_case
from signatures.schema.knowledge import FORMAT_VERSION, Knowledge
from signatures.yaml_reader import KnowledgeError, read_text

_one_edit_at_a_time = threading.Lock()
_AMBIGUOUS_COMMA = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


@dataclass(frozen=True, slots=True)
class LimitEdit:
    """One threshold that changes. None stands for no threshold."""

    row: int
    applies_to: str
    column: str
    before: float | None
    after: float | None


@dataclass(frozen=True, slots=True)
class LimitChange:
    """What a change of limits does, or would do."""

    table: str
    saved: bool
    edits: list[LimitEdit]
    compared: int
    """The number of stored assets that were looked at. It is 0 where no store was given."""
    assets: list[AssetChange]
    """Those whose assessment changes. The ones with a new condition come first."""


def list_limits(local: str | Path | None = None) -> dict[str, LimitTable]:
    """Return the tables of limits that are in force: one for each exam, and those of the gas standards.

    Parameters
    ----------
    local : str or Path, optional
        The site's knowledge folder. Default: `COILWATCH_KNOWLEDGE`, else `coilwatch-knowledge` in the working
        folder.

    Returns
    -------
    dict of str to LimitTable
        By id. Each has `columns`, and `rows` with their `number`, `applies_to`, `values` and `origin`.

    Examples
    --------
    >>> coilwatch.list_limits()["water"].rows[1].values["abnormal_above"]
    35.0
    """
    return limit_tables(existing_knowledge(local))


def set_limit(
    table_id: str,
    values: Mapping[str, float | str | None],
    stamp: Stamp,
    *,
    store: BaseStore | None = None,
    local: str | Path | None = None,
    dry_run: bool = False,
    workers: int | None = 1,
    progress: Progress | None = None,
) -> LimitChange:
    """Change thresholds of one table for this site. The next sweep applies them to the fleet's lists.

    Parameters
    ----------
    table_id : str
        A key of `list_limits()`.
    values : dict
        "ROW.COLUMN", such as "2.abnormal_above", with its new threshold. None or empty text removes one.
    stamp : Stamp
        Who makes the change, and why. Both become the limit's origin. The reason is required.
    store : Store, optional
        Its assets are assessed with the old and the new limits.
    local : str or Path, optional
        The site's knowledge folder.
    dry_run : bool, default False
        Only tell what would change.
    workers : int or None, default 1
        Number of processes for the comparison. None chooses by the size of the fleet.
    progress : callable, optional
        Called with the number of assets compared and the number to compare.

    Returns
    -------
    LimitChange
        The `edits`, and the `assets` whose assessment changes.

    Examples
    --------
    >>> change = coilwatch.set_limit("water", {"2.abnormal_above": 30}, coilwatch.Stamp(why="our own practice"))
    >>> change.edits[0].before, change.edits[0].after
    (35.0, 30.0)
    """
    stamp = _checked_stamp(stamp, dry_run)
    with _one_edit_at_a_time:
        old = existing_knowledge(local)
        table = find_table(old, table_id)
        cells = _changed_cells(table, as_mapping(values, "values"), old)
        content = changed_content(old, table.id, cells, f"{stamp.who} on {date.today()}", stamp.why)
        text = yaml.safe_dump(
            {"format": FORMAT_VERSION, **content}, sort_keys=False, allow_unicode=True, default_flow_style=None
        )
        new = _try(table, text, local)
        edits = _edits(table, find_table(new, table.id))
        if {(edit.row, edit.column): edit.after for edit in edits} != cells:
            raise InputError(
                f"a local file that is read after {_file_name(table.id)} sets these limits; edit that file"
            )
        if not dry_run:
            if store is not None:
                keep_fleet_orders(store.database, old)
            save_local_file(_file_name(table.id), text.encode(), local)
    return LimitChange(table.id, not dry_run, edits, *_effects(store, old, new, workers, progress or no_progress))


def revert_limit(
    table_id: str,
    stamp: Stamp,
    *,
    store: BaseStore | None = None,
    local: str | Path | None = None,
    dry_run: bool = False,
    workers: int | None = 1,
    progress: Progress | None = None,
) -> LimitChange:
    """Take back all that `set_limit` did to one table. The shipped limits, or those of your own files, hold again.

    Parameters
    ----------
    table_id : str
        A key of `list_limits()`.
    stamp : Stamp
        Who makes the change, and why. The reason is required.
    store : Store, optional
        Its assets are assessed with the old and the new limits.
    local : str or Path, optional
        The site's knowledge folder.
    dry_run : bool, default False
        Only tell what would change.
    workers : int or None, default 1
        Number of processes for the comparison. None chooses by the size of the fleet.
    progress : callable, optional
        Called with the number of assets compared and the number to compare.

    Returns
    -------
    LimitChange
        The `edits`, and the `assets` whose assessment changes.

    Examples
    --------
    >>> _ = coilwatch.set_limit("water", {"2.abnormal_above": 30}, coilwatch.Stamp(why="a trial"))
    >>> coilwatch.revert_limit("water", coilwatch.Stamp(why="too many alarms")).edits[0].after
    35.0
    """
    stamp = _checked_stamp(stamp, dry_run)
    with _one_edit_at_a_time:
        old = existing_knowledge(local)
        table = find_table(old, table_id)
        if not is_edited(table.id, local):
            raise NothingToChangeError(f"the limits of {table.id} have not been edited, so there is nothing to revert")
        new = try_without_local_file(_file_name(table.id), local)
        if not dry_run:
            if store is not None:
                keep_fleet_orders(store.database, old)
            retire_local_file(_file_name(table.id), f"Reverted by {stamp.who} on {date.today()}: {stamp.why}", local)
    edits = _edits(table, limit_tables(new).get(table.id))
    return LimitChange(table.id, not dry_run, edits, *_effects(store, old, new, workers, progress or no_progress))


def find_table(knowledge: Knowledge, table_id: str) -> LimitTable:
    """Return the table of limits with this id, or raise NotFoundError."""
    table = limit_tables(knowledge).get(as_name(table_id, "table_id"))
    if table is None:
        raise NotFoundError(f"there are no limits called {briefly(table_id)}; `coilwatch limit list` names them all")
    return table


def is_edited(table_id: str, local: str | Path | None) -> bool:
    """Return True if `set_limit` has changed this table, and that has not been reverted."""
    return (knowledge_folder(local) / _file_name(table_id)).is_file()


def _file_name(table_id: str) -> str:
    """The name sorts after most local files, so that what an engineer saves in the form is what holds."""
    return f"web-limits-{re.sub(r'[^a-zA-Z0-9_.]', '-', table_id)}.yaml"


def _checked_stamp(given: Stamp, dry_run: bool) -> Stamp:
    stamp = stamp_or_default(given)
    who, why = ("".join(filter(str.isprintable, " ".join(text.split()))) for text in (stamp.who, stamp.why))
    if not why and not dry_run:
        raise InputError("say why: a change of limits is kept with its reason")
    return Stamp(who, why)


def _changed_cells(table: LimitTable, values: Mapping[str, object], knowledge: Knowledge) -> Cells:
    """Return the cells that differ from the table. Every wrong one is named in the error's `fields`."""
    known = {f"{row.number}.{column}": (row, column) for row in table.rows for column in table.columns}
    exam = knowledge.exams.get(table.id)
    possible = (exam.range or (-math.inf, math.inf)) if exam else (0, 1e6)
    cells, problems = {}, {}
    for name, given in values.items():
        try:
            if name not in known:
                raise InputError(
                    f"give ROW.COLUMN, with a row from 1 to {len(table.rows)} and one of {', '.join(table.columns)}"
                )
            row, column = known[name]
            if (value := _threshold(given, *possible)) != row.values.get(column):
                cells[row.number, column] = value
        except InputError as error:
            problems[str(name)] = str(error)
    if problems:
        raise InputError("\n".join(f"{name[:60]}: {problem}" for name, problem in problems.items()), fields=problems)
    if not cells:
        raise NothingToChangeError("no limit differs from those in force")
    return cells


def _threshold(given: object, lowest: float, highest: float) -> float | None:
    text = "" if given is None else str(given).strip()
    if not text:
        return None
    if _AMBIGUOUS_COMMA.fullmatch(text):
        raise InputError(f"{text} can be read in two ways; write {text.replace(',', '')} or {text.replace(',', '.')}")
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{briefly(text)} is not a number")
    if not lowest <= value <= highest:
        raise InputError(f"{value:g} is outside what can be measured, {lowest:g} to {highest:g}")
    return value


def _try(table: LimitTable, text: str, local: str | Path | None) -> Knowledge:
    """Return the knowledge with the new file. A problem in it is told by the table's row, which the user can see."""
    name = _file_name(table.id)
    try:
        return try_local_file(name, read_text(text, name), local)
    except KnowledgeError as error:
        place = rf"{re.escape(name)}:\d+: \S+\.(?:limits|rows)\.(\d+)\S*:"
        told = re.sub(place, lambda found: f"row {int(found[1]) + 1}:", str(error))
        raise InputError(told.replace("give `above` or `below`", "keep at least one threshold")) from None


def _edits(old: LimitTable, new: LimitTable | None) -> list[LimitEdit]:
    before, after = (
        {(row.number, column): value for row in table.rows for column, value in row.values.items()} if table else {}
        for table in (old, new)
    )
    classes = {row.number: row.applies_to for row in (*old.rows, *(new.rows if new else ()))}
    return [
        LimitEdit(row, classes[row], column, before.get((row, column)), after.get((row, column)))
        for row, column in sorted(before.keys() | after.keys())
        if before.get((row, column)) != after.get((row, column))
    ]


def _effects(
    store: BaseStore | None, old: Knowledge, new: Knowledge, workers: int | None, progress: Progress
) -> tuple[int, list[AssetChange]]:
    if store is None:
        return 0, []
    sizes = asset_sizes(store.database)
    batches = map_assets(partial(_compare_batch, old, new, date.today()), store.database, sizes, workers)
    compared, changes = 0, []
    for count, found in batches:
        compared += count
        changes += found
        progress(compared, len(sizes))
    return len(sizes), sorted(changes, key=weightiest_first)


def _compare_batch(
    old: Knowledge, new: Knowledge, today: date, batch: list[StoredAsset]
) -> tuple[int, list[AssetChange]]:
    """Return the number of assets in the batch, and those that change."""
    touched = [stored for stored in batch if _has_other_limits(asset_of(stored.row), old, new, today)]
    pairs = zip(assess_packed_many(touched, old, today), assess_packed_many(touched, new, today), strict=True)
    changes = (compare(before, after, new) for before, after in pairs)
    return len(batch), [change for change in changes if change]


def _has_other_limits(asset: Asset, old: Knowledge, new: Knowledge, today: date) -> bool:
    """Return False for an asset that no changed row applies to. It need not be assessed twice."""
    if asset.type not in old.asset_types:
        return False
    if any(exam.handling != new.exams[key].handling for key, exam in old.exams.items() if key in new.exams):
        return True
    before, after = (open_case(asset, History(), knowledge, today).profile for knowledge in (old, new))
    return (before.limits, before.gas_standard) != (after.limits, after.gas_standard)
