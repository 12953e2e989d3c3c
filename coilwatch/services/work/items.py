"""Lists work items, and assigns, dates, discusses, acknowledges and reopens them."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import get_args

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_day, as_name, as_whole_number, briefly, day_or_today
from coilwatch.fleet.work import WorkItem
from coilwatch.services.work.checks import (
    check_may_put_away,
    checked_edits,
    checked_ids,
    checked_line,
    checked_note,
    checked_stamp,
)
from coilwatch.store import BaseStore, Stamp, as_store, knowledge_optional
from coilwatch.store.work_desk.lists import WorkFilter, WorkSort
from engine import dates
from signatures.schema.base import ProblemKind
from signatures.schema.knowledge import Knowledge

_MORE_THAN_ANY_STORE_HOLDS = 10**9


def list_work(
    store: BaseStore,
    *,
    asset_id: str | None = None,
    site: str | None = None,
    assignee: str | None = None,
    closed: bool = False,
    as_of: date | None = None,
    kind: ProblemKind | None = None,
    search: str = "",
    sort: WorkSort = "priority",
    reverse: bool = False,
    limit: int | None = None,
    offset: int = 0,
) -> list[WorkItem]:
    """Return the work items: the open ones first, and of those the worst.

    Each problem at watch or worse gets an item when a sweep or an entry assesses its asset.

    Parameters
    ----------
    store : Store
        An open store.
    asset_id, site, assignee : str, optional
        Only the items of this asset, site or person. An empty site or assignee finds those that have none.
    closed : bool, default False
        Whether to list the closed items too.
    as_of : date, optional
        The day that tells which items are overdue, and which acknowledgements have run out. Default: today.
    kind : {"fault", "upkeep"}, optional
        Only the items of this kind. One whose kind is not known counts as a fault.
    search : str, optional
        Words that must each be in the asset's names, or in the item's problem, task, assignee or reference.
        "#12" finds item 12.
    sort : {"priority", "id", "asset", "site", "problem", "assignee", "due", "reference"}, default "priority"
        The order. Items that lack the value come last.
    reverse : bool, default False
        Whether to turn the order round.
    limit, offset : int, optional
        Return at most `limit` items, after leaving out the first `offset`.

    Returns
    -------
    list of WorkItem
        Each with its history.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results_or_add_asset(store, None, "T1", {"water": 48}, taken="2026-05-04")
    >>> [(item.id, item.asset, item.state) for item in coilwatch.list_work(store)]
    [(1, 'T1', 'open')]
    >>> store.close()
    """
    wanted = work_filter(asset_id, site, assignee, closed, kind, search)
    if sort not in get_args(WorkSort):
        raise InputError(f"sort: {briefly(sort)} is not one of {', '.join(get_args(WorkSort))}")
    limit = None if limit is None else min(as_whole_number(limit, "limit"), _MORE_THAN_ANY_STORE_HOLDS)
    offset = min(as_whole_number(offset, "offset"), _MORE_THAN_ANY_STORE_HOLDS)
    desk = as_store(store).work
    return desk.items(wanted, day_or_today(as_of), sort=sort, reverse=bool(reverse), limit=limit, offset=offset)


def work_filter(
    asset_id: str | None, site: str | None, assignee: str | None, closed: bool, kind: ProblemKind | None, search: str
) -> WorkFilter:
    """Return the filter that these arguments of `list_work` stand for."""
    if kind not in (None, "fault", "upkeep"):
        raise InputError(f"kind: {briefly(kind)} is not one of fault, upkeep")
    return WorkFilter(
        show="all" if closed else "not_closed",
        asset_ids=() if asset_id is None else (as_name(asset_id),),
        site=None if site is None else as_name(site, "site"),
        assignee=None if assignee is None else checked_line(assignee, "assignee"),
        kind=kind,
        search=as_name(search, "search"),
    )


def read_work(store: BaseStore, item_id: int) -> WorkItem:
    """Return one work item, with its history and discussion.

    Parameters
    ----------
    store : Store
        An open store.
    item_id : int
        The item's number.

    Returns
    -------
    WorkItem
        The item as it now stands.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results_or_add_asset(store, None, "T1", {"water": 48}, taken="2026-05-04")
    >>> coilwatch.read_work(store, 1).asset
    'T1'
    >>> store.close()
    """
    return as_store(store).work.numbered([as_whole_number(item_id, "item_id")])[0]


def edit_work(
    store: BaseStore, item_ids: int | Iterable[int], fields: Mapping[str, object], stamp: Stamp | None = None
) -> list[WorkItem]:
    """Give one work item or many the same assignee, day or reference, all or nothing.

    Parameters
    ----------
    store : Store
        An open store.
    item_ids : int or list of int
        The items' numbers.
    fields : dict
        Any of `assignee`, `due` and `reference`, which is the item's number in another system. None clears one.
        Of a closed item, only the reference can be changed.
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.

    Returns
    -------
    list of WorkItem
        The items as they now stand.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = store.import_fleet(coilwatch.example_fleet()), store.sweep()
    >>> upkeep = [item.id for item in coilwatch.list_work(store, kind="upkeep")]
    >>> {item.assignee for item in coilwatch.edit_work(store, upkeep, {"assignee": "Oil crew"})}
    {'Oil crew'}
    >>> store.close()
    """
    numbers, edits = checked_ids(item_ids), checked_edits(fields)
    if not edits:
        raise InputError("give an assignee, a day or a reference")
    return edit_each(store, dict.fromkeys(numbers, edits), stamp)


def edit_each(store: BaseStore, fields: Mapping[int, Mapping[str, object]], stamp: Stamp | None) -> list[WorkItem]:
    """Give each of some items, by its number, its own `fields` of `edit_work`, all or nothing."""
    edits = {item_id: checked_edits(own) for item_id, own in fields.items()}
    if edits:
        as_store(store).work.edit(edits, checked_stamp(stamp))
    return store.work.numbered(list(edits))


def assign_work(store: BaseStore, item_id: int, assignee: str | None, stamp: Stamp | None = None) -> WorkItem:
    """Give a work item to a person, a crew or a contractor.

    Parameters
    ----------
    store : Store
        An open store.
    item_id : int
        The item's number.
    assignee : str or None
        Any name: it need not be a user of the web app. None or empty text means nobody.
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.

    Returns
    -------
    WorkItem
        The item as it now stands.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results_or_add_asset(store, None, "T1", {"water": 48}, taken="2026-05-04")
    >>> coilwatch.assign_work(store, 1, "Oil crew").assignee
    'Oil crew'
    >>> store.close()
    """
    return edit_work(store, as_whole_number(item_id, "item_id"), {"assignee": assignee}, stamp)[0]


def schedule_work(store: BaseStore, item_id: int, due: date | None, stamp: Stamp | None = None) -> WorkItem:
    """Set the day on which a work item is due. If the evidence worsens, an earlier deadline takes its place.

    Parameters
    ----------
    store : Store
        An open store.
    item_id : int
        The item's number.
    due : date or None
        None goes back to the assessment's own deadline.
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.

    Returns
    -------
    WorkItem
        The item as it now stands.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results_or_add_asset(store, None, "T1", {"water": 48}, taken="2026-05-04")
    >>> coilwatch.schedule_work(store, 1, "2040-03-01").due
    datetime.date(2040, 3, 1)
    >>> store.close()
    """
    return edit_work(store, as_whole_number(item_id, "item_id"), {"due": due}, stamp)[0]


def comment_on_work(store: BaseStore, item_id: int, text: str, stamp: Stamp | None = None) -> WorkItem:
    """Add a comment to a work item. The latest shows on the asset's report.

    Parameters
    ----------
    store : Store
        An open store.
    item_id : int
        The item's number.
    text : str
        Up to 4,000 characters.
    stamp : Stamp, optional
        Who makes the change, and why. Default: the current user.

    Returns
    -------
    WorkItem
        The item as it now stands.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results_or_add_asset(store, None, "T1", {"water": 48}, taken="2026-05-04")
    >>> coilwatch.comment_on_work(store, 1, "The dryer is booked.").steps[-1].note
    'The dryer is booked.'
    >>> store.close()
    """
    item_id, text = read_work(store, item_id).id, checked_note(text, "comment")
    if not text:
        raise InputError("the comment is empty")
    store.work.comment(item_id, text, checked_stamp(stamp))
    return read_work(store, item_id)


@knowledge_optional
def acknowledge_work(
    store: BaseStore, knowledge: Knowledge | None, item_id: int, until: date, stamp: Stamp
) -> WorkItem:
    """Accept a problem as it now stands, until a day. The item reopens after that day, or when the evidence worsens.

    The asset's condition and its instructions stay as they are.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    item_id : int
        The item's number.
    until : date
        The last day on which the acknowledgement holds.
    stamp : Stamp
        Who acknowledges it, and why. The reason is required.

    Returns
    -------
    WorkItem
        The item as it now stands.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results_or_add_asset(store, None, "T1", {"water": 48}, taken="2026-05-04")
    >>> from datetime import date, timedelta
    >>> until, stamp = date.today() + timedelta(30), coilwatch.Stamp("me", "The dryer is booked.")
    >>> coilwatch.acknowledge_work(store, None, 1, until, stamp).state
    'acknowledged'
    >>> store.close()
    """
    return acknowledge_work_items(store, knowledge, [as_whole_number(item_id, "item_id")], until, stamp)[0]


@knowledge_optional
def acknowledge_work_items(
    store: BaseStore,
    knowledge: Knowledge | None,
    item_ids: Iterable[int],
    until: date,
    stamp: Stamp,
    *,
    urgent_too: bool = False,
    seen: str | None = None,
) -> list[WorkItem]:
    """Acknowledge many work items as `acknowledge_work` does one, all or nothing.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    item_ids : list of int
        The items' numbers.
    until : date
        The last day on which the acknowledgements hold.
    stamp : Stamp
        Who acknowledges them, and why. The reason is required.
    urgent_too : bool, default False
        Without it, several items are refused if one of them is urgent or has an instruction.
    seen : str, optional
        The mark with which a page showed the items. They are refused if a problem has changed since.

    Returns
    -------
    list of WorkItem
        The items as they now stand.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = store.import_fleet(coilwatch.example_fleet()), store.sweep()
    >>> from datetime import date, timedelta
    >>> upkeep = [item.id for item in coilwatch.list_work(store, kind="upkeep")]
    >>> until, stamp = date.today() + timedelta(90), coilwatch.Stamp("me", "The dryer comes in spring.")
    >>> {item.state for item in coilwatch.acknowledge_work_items(store, None, upkeep, until, stamp)}
    {'acknowledged'}
    >>> store.close()
    """
    numbers = checked_ids(item_ids)
    items, last_day = as_store(store).work.numbered(numbers), as_day(until, "until")
    stamp = checked_stamp(stamp, required_for="an acknowledgement")
    longest_days = store.knowledge_or_own(knowledge).work.longest_acknowledgement_days
    if last_day is None:
        raise InputError("say until which day the acknowledgement holds")
    if last_day < date.today():
        raise InputError(f"until: {dates.day(last_day)} has already passed")
    if last_day > (latest := date.today() + timedelta(longest_days)):
        raise InputError(
            f"until: an acknowledgement holds for {longest_days} days at most, which is to {dates.day(latest)}"
        )
    if not store.work.has_acknowledged(numbers, last_day, stamp):
        check_may_put_away(items, "acknowledged", seen=seen, urgent_too=urgent_too)
        store.work.acknowledge(items, last_day, stamp)
    return store.work.numbered(numbers)


def reopen_work(store: BaseStore, item_id: int, stamp: Stamp) -> WorkItem:
    """Open a closed or acknowledged work item again. What its closing recorded stays on record.

    Parameters
    ----------
    store : Store
        An open store.
    item_id : int
        The item's number.
    stamp : Stamp
        Who reopens it, and why. The reason is required.

    Returns
    -------
    WorkItem
        The item as it now stands.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results_or_add_asset(store, None, "T1", {"water": 48}, taken="2026-05-04")
    >>> _ = coilwatch.close_work(store, None, 1, coilwatch.Stamp("me", "Not ours."))
    >>> coilwatch.reopen_work(store, 1, coilwatch.Stamp("me", "Closed by mistake.")).state
    'open'
    >>> store.close()
    """
    item_id = read_work(store, item_id).id
    store.work.reopen(item_id, checked_stamp(stamp, required_for="a reopening"))
    return read_work(store, item_id)
