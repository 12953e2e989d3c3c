"""Lists work items, and assigns, dates, discusses, acknowledges and reopens them."""

from datetime import date, timedelta

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_day, as_name, as_whole_number, briefly, day_or_today, plain_value, require
from coilwatch.fleet.work import WorkItem
from coilwatch.store import BaseStore, Stamp, as_store, knowledge_optional
from coilwatch.store.records.changes import stamp_or_default
from engine import dates
from signatures.schema.base import ProblemKind
from signatures.schema.knowledge import Knowledge

LONGEST_NAME = 100
LONGEST_NOTE = 4000


def list_work(
    store: BaseStore,
    *,
    asset_id: str | None = None,
    site: str | None = None,
    assignee: str | None = None,
    closed: bool = False,
    as_of: date | None = None,
    kind: ProblemKind | None = None,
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
    site = None if site is None else as_name(site, "site")
    items = as_store(store).work.items(day_or_today(as_of), asset_id, site, bool(closed))
    if kind not in (None, "fault", "upkeep"):
        raise InputError(f"kind: {briefly(kind)} is not one of fault, upkeep")
    if kind:
        items = [item for item in items if (item.kind or "fault") == kind]
    if assignee is None:
        return items
    wanted = _checked_name(assignee).casefold()
    return [item for item in items if (item.assignee or "").casefold() == wanted]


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
    return as_store(store).work.item(as_whole_number(item_id, "item_id"))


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
    item_id, name = read_work(store, item_id).id, _checked_name(assignee)
    store.work.assign(item_id, name or None, checked_stamp(stamp))
    return read_work(store, item_id)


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
    item_id = read_work(store, item_id).id
    store.work.schedule(item_id, as_day(due, "due"), checked_stamp(stamp))
    return read_work(store, item_id)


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
    item_id, text = read_work(store, item_id).id, _checked_note(text, "comment")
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
    item_id, last_day = read_work(store, item_id).id, as_day(until, "until")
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
    store.work.acknowledge(item_id, last_day, stamp)
    return read_work(store, item_id)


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


def checked_stamp(stamp: Stamp | None, required_for: str = "") -> Stamp:
    """Return the stamp with a tidy reason. `required_for` names an act that must have one."""
    stamp = stamp_or_default(stamp)
    why = _checked_note(stamp.why, "why")
    if required_for and not why:
        raise InputError(f"say why: {required_for} is kept with its reason")
    return Stamp(stamp.who, why, stamp.request_key)


def _checked_name(name: object) -> str:
    text = "" if plain_value(name) is None else " ".join(as_name(name, "assignee").split())
    if len(text) > LONGEST_NAME or not text.isprintable():
        raise InputError(f"assignee: give a name of up to {LONGEST_NAME} printable characters")
    return text


def _checked_note(text: str, field: str) -> str:
    text = require(text, str, field).replace("\r\n", "\n").strip()
    if len(text) > LONGEST_NOTE or "\0" in text:
        raise InputError(f"{field}: give plain text of up to {LONGEST_NOTE:,} characters")
    return text
