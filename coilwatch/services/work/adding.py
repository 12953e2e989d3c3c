"""Adds a work item that no assessment called for."""

import uuid
from collections.abc import Mapping

from coilwatch.errors import InputError
from coilwatch.fleet.parts import as_position
from coilwatch.fleet.values import as_name, briefly, require
from coilwatch.fleet.work import StoredCause, WorkItem
from coilwatch.services.work.checks import checked_edits, checked_line, checked_stamp
from coilwatch.services.work.items import read_work
from coilwatch.store import BaseStore, Stamp, as_store
from signatures.schema.base import Condition, ProblemKind

LONGEST_TITLE = 200
CONDITIONS_OF_WORK: tuple[Condition, ...] = ("watch", "alert", "urgent")


def add_work(
    store: BaseStore,
    asset_id: str,
    title: str,
    stamp: Stamp | None = None,
    *,
    condition: Condition = "watch",
    kind: ProblemKind = "upkeep",
    position: str | None = None,
    outage: bool = False,
    fields: Mapping[str, object] | None = None,
) -> WorkItem:
    """Add a work item by hand. It never changes the asset's condition, and stays open until somebody closes it.

    Parameters
    ----------
    store : Store
        An open store.
    asset_id : str
        The asset's id in the store.
    title : str
        The work in a few words. The maintenance report groups items that have the same title.
    stamp : Stamp, optional
        Who adds it. Its `why` is kept as the first note. Default: the current user.
    condition : {"watch", "alert", "urgent"}, default "watch"
        How pressing the work is.
    kind : {"upkeep", "fault"}, default "upkeep"
        Whether it is routine work, or about something that may destroy the unit.
    position : str, optional
        The part, such as "H1".
    outage : bool, default False
        Whether the asset must be out of service for it.
    fields : dict, optional
        Its `assignee`, `due` and `reference`, as `edit_work` takes them.

    Returns
    -------
    WorkItem
        The new item.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> item = coilwatch.add_work(store, "T1", "Paint the radiators", fields={"reference": "WO-1041"})
    >>> item.id, item.state, item.reference
    (1, 'open', 'WO-1041')
    >>> store.close()
    """
    stamp, title = checked_stamp(stamp), checked_line(title, "title", LONGEST_TITLE)
    if not title:
        raise InputError("title: say in a few words what the work is")
    if condition not in CONDITIONS_OF_WORK:
        raise InputError(f"condition: {briefly(condition)} is not one of {', '.join(CONDITIONS_OF_WORK)}")
    if kind not in ("fault", "upkeep"):
        raise InputError(f"kind: {briefly(kind)} is not one of fault, upkeep")
    # An import knows an item again by this id. A request that is sent twice gives the same one.
    token = uuid.uuid5(uuid.NAMESPACE_OID, ascii((stamp, title))) if stamp.request_key else uuid.uuid4()
    cause = StoredCause(
        id=f"added {token.hex}",
        position=as_position(position),
        condition=condition,
        verdict=title,
        action=title,
        task=title,
        outage=require(outage, bool, "outage"),
        act_by=None,
        fault=None,
        repaired_on=None,
        instructions=[],
        results=[],
        kind=kind,
        added_by=stamp.who,
    )
    edits = checked_edits({} if fields is None else fields)
    return read_work(store, as_store(store).work.add(as_name(asset_id), cause, edits, stamp))
