"""Filters, sorts, pages and counts work items in the database."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from sqlalchemy import ColumnElement, Connection, case, false, func, select, true

from coilwatch.fleet.work import StoredCause, pack_causes
from coilwatch.store.database.tables.base import LARGEST_ID
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.database.tables.work import WORK_ITEM
from coilwatch.store.records.assets import require_asset
from coilwatch.store.records.service import is_retired_by
from coilwatch.store.records.sites import SITE_ORDER, is_at_site
from coilwatch.store.summaries.search import search_tests
from coilwatch.store.work_desk.items import ITEMS_OF_THE_FLEET, STANDING
from signatures.schema.base import ProblemKind

Show = Literal["open", "overdue", "unassigned", "acknowledged", "cleared", "closed", "not_closed", "all"]
WorkSort = Literal["priority", "id", "asset", "site", "problem", "assignee", "due", "reference"]

_ITEM = WORK_ITEM.c
_DUE = func.coalesce(_ITEM.planned_for, _ITEM.act_by)


@dataclass(frozen=True, slots=True, kw_only=True)
class WorkFilter:
    """Chooses work items. Everything that is given must hold. An empty site or assignee finds those that have none."""

    show: Show = "not_closed"
    asset_ids: Sequence[str] = ()
    site: str | None = None
    assignee: str | None = None
    kind: ProblemKind | None = None
    search: str = ""


def find(
    connection: Connection,
    wanted: WorkFilter,
    today: date,
    sort: WorkSort,
    reverse: bool,
    limit: int | None,
    offset: int,
) -> Sequence[int]:
    """Return the numbers of the wanted items, in order."""
    query = select(_ITEM.id).select_from(ITEMS_OF_THE_FLEET)
    query = query.where(_shown(today)[wanted.show], *_tests(connection, wanted, today))
    return connection.scalars(query.order_by(*_order(sort, reverse, today)).limit(limit).offset(offset)).all()


def count(connection: Connection, wanted: WorkFilter, today: date) -> dict[Show, int]:
    """Return how many items the filter finds with each value of `show`."""
    shown = _shown(today)
    query = select(*(func.count().filter(test) for test in shown.values())).select_from(ITEMS_OF_THE_FLEET)
    return dict(zip(shown, connection.execute(query.where(*_tests(connection, wanted, today))).one(), strict=True))


def assignees(connection: Connection) -> list[str]:
    """Return every name that an item is assigned to, in one spelling."""
    query = select(func.min(_ITEM.assignee)).where(_ITEM.assignee_key != "").group_by(_ITEM.assignee_key)
    return sorted(connection.scalars(query), key=str.casefold)


def number_of_cause(connection: Connection, asset_key: int, cause: StoredCause) -> int:
    """Return the number of the asset's item that holds just this cause."""
    query = select(func.max(_ITEM.id)).where(_ITEM.asset_key == asset_key, _ITEM.cause == pack_causes([cause]))
    return int(connection.execute(query).scalar_one())


def _shown(today: date) -> dict[Show, ColumnElement[bool]]:
    """An acknowledgement ends on its day, whether or not a sweep has run."""
    is_acknowledged = _ITEM.state == "acknowledged"
    is_open = (_ITEM.state == "open") | (is_acknowledged & (_ITEM.acknowledged_until < today))
    stands = _ITEM.cause_state.in_(STANDING)
    return {
        "open": is_open,
        "overdue": is_open & stands & (today > _DUE),
        "unassigned": is_open & (_ITEM.assignee_key == ""),
        "acknowledged": is_acknowledged & (_ITEM.acknowledged_until >= today),
        "cleared": (_ITEM.state != "closed") & ~stands,
        "closed": _ITEM.state == "closed",
        "not_closed": _ITEM.state != "closed",
        "all": true(),
    }


def _tests(connection: Connection, wanted: WorkFilter, today: date) -> Iterator[ColumnElement[bool]]:
    if any("\0" in (text or "") for text in (wanted.site, wanted.assignee, wanted.search)):
        yield false()  # PostgreSQL refuses the character, and no stored text has it.
        return
    yield ~is_retired_by(today)
    if wanted.asset_ids:
        yield _ITEM.asset_key.in_([require_asset(connection, asset_id).key for asset_id in wanted.asset_ids])
    if wanted.site is not None:
        yield is_at_site(wanted.site)
    if wanted.assignee is not None:
        yield _ITEM.assignee_key == wanted.assignee.casefold()
    if wanted.kind:
        yield _ITEM.is_upkeep == (wanted.kind == "upkeep")
    yield from _search_tests(wanted.search.strip())


def _search_tests(search: str) -> Iterator[ColumnElement[bool]]:
    """Yield a test for each word. "#12" stands for the item with that number."""
    if search.startswith("#") and search[1:].isdecimal():
        yield _ITEM.id.in_([min(int(search[1:20]), LARGEST_ID)]) | (_ITEM.reference_key == search)
    else:
        yield from search_tests(search, _ITEM.cause_key + " " + _ITEM.assignee_key + " " + _ITEM.reference_key)


def _order(sort: WorkSort, reverse: bool, today: date) -> list[ColumnElement[Any]]:
    shown = _shown(today)
    # The smallest value of each comes first.
    pressing_first: list[ColumnElement[Any]] = [
        case((shown["open"], 0), (shown["closed"], 2), else_=1),
        ~SUMMARY.c.in_service,
        case((_ITEM.cause_state == "cleared", 0), else_=-_ITEM.cause_rank),
        _ITEM.is_upkeep,
        -SUMMARY.c.priority,
        _ITEM.id,
    ]
    if sort == "priority":
        return [column.desc() if reverse else column for column in pressing_first]
    columns: dict[WorkSort, list[ColumnElement[Any]]] = {
        "id": [_ITEM.id],
        "asset": [func.lower(ASSET.c.id)],
        "site": list(SITE_ORDER),
        "problem": [_ITEM.cause_key],
        "assignee": [func.nullif(_ITEM.assignee_key, "")],
        "due": [case((_ITEM.cause_state.in_(STANDING), _DUE))],
        "reference": [func.nullif(_ITEM.reference_key, "")],
    }
    return [*((each.desc() if reverse else each.asc()).nulls_last() for each in columns[sort]), *pressing_first]
