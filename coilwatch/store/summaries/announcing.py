"""Puts the news of summaries into the outbox, in the transaction that changes them, so that none can be lost."""

import json
import uuid
from datetime import date
from typing import Any

from pydantic_core import to_jsonable_python
from sqlalchemy import ColumnElement, Connection, Select, and_, insert, or_, select, update

from coilwatch.fleet.comparing import newly_energised_against, newly_given
from coilwatch.fleet.orders import release_title, unpack
from coilwatch.fleet.values import utc_now
from coilwatch.store.database.tables.notices import NOTICE, RECEIVER, WORK_WEBHOOK
from coilwatch.store.database.tables.records import ASSET, RELEASE
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.database.tables.work import WORK_ITEM
from coilwatch.store.records.assets import AnyRow, external_id_of
from coilwatch.store.records.changes import read_change
from coilwatch.store.records.loading import rows_of
from coilwatch.store.records.service import is_retired_by, retired_keys
from coilwatch.store.summaries.headlines import HAS_FAULT, unpack_instructions
from coilwatch.store.summaries.parts import listed_parts
from engine.assessment import Compartment
from engine.orders import Release
from signatures.schema.base import CONDITION_RANK

_HAS_MOVED = (
    SUMMARY.c.condition.is_not(None),
    or_(
        SUMMARY.c.condition.is_distinct_from(SUMMARY.c.told_condition),
        SUMMARY.c.instructions != SUMMARY.c.told_instructions,
        SUMMARY.c.told_fault.is_distinct_from(HAS_FAULT),
    ),
)
_MARK_TOLD = update(SUMMARY).values(
    told_condition=SUMMARY.c.condition, told_instructions=SUMMARY.c.instructions, told_fault=HAS_FAULT
)
_IS_CURRENT = SUMMARY.c.condition.is_not(None) & (SUMMARY.c.revision == ASSET.c.revision)
_HAS_RELEASE_TO_TELL = SUMMARY.c.asset_key.in_(select(RELEASE.c.asset_key).where(RELEASE.c.is_news))


def announce_sweep(connection: Connection) -> None:
    """Queue a notice of each asset that has become worse, or has news of its instructions."""
    if receivers := _receivers(connection):
        rows = connection.execute(_rows_with_news().order_by(SUMMARY.c.asset_key)).all()
        _queue(connection, receivers, [row for row in rows if _is_worse(row) or _has_news_of_instructions(row)])
    # A retired asset's news is kept, since the retirement may be a mistake.
    connection.execute(_MARK_TOLD.where(*_HAS_MOVED, SUMMARY.c.asset_key.not_in(retired_keys(date.today()))))
    _mark_releases_told(connection)


def announce_entry(connection: Connection, asset_key: int) -> None:
    """Queue a notice at once if an asset has become urgent or has news of its instructions. The rest awaits a sweep."""
    receivers = _receivers(connection)
    row = connection.execute(_rows_with_news().where(SUMMARY.c.asset_key == asset_key)).first() if receivers else None
    if row is not None:
        is_pressing = _has_news_of_instructions(row) or (_is_worse(row) and row.condition == "urgent")
        if is_pressing:
            _queue(connection, receivers, [row])
        # An improvement is noted too, so that a second alarm before the next sweep is news again.
        if is_pressing or not _is_worse(row):
            connection.execute(_MARK_TOLD.where(SUMMARY.c.asset_key == asset_key))
    _mark_releases_told(connection, RELEASE.c.asset_key == asset_key)


def _receivers(connection: Connection) -> list[str]:
    return list(connection.scalars(select(RECEIVER.c.name).where(RECEIVER.c.name != WORK_WEBHOOK)))


def _rows_with_news() -> Select[*tuple[Any, ...]]:
    """A release is told only with a summary that reflects it."""
    tells_of_release = _HAS_RELEASE_TO_TELL & _IS_CURRENT
    query = select(
        SUMMARY,
        *ASSET.c["id", "site", "unit", "parent", "nameplate"],
        HAS_FAULT.label("has_fault"),
        tells_of_release.label("tells_of_release"),
    )
    query = query.select_from(SUMMARY.join(ASSET))
    return query.where(and_(*_HAS_MOVED) | tells_of_release, ~is_retired_by(date.today()))


def _mark_releases_told(connection: Connection, *of_asset: ColumnElement[bool]) -> None:
    is_current = (
        select(SUMMARY.c.asset_key)
        .join_from(SUMMARY, ASSET)
        .where(SUMMARY.c.asset_key == RELEASE.c.asset_key, _IS_CURRENT)
    )
    connection.execute(update(RELEASE).where(RELEASE.c.is_news, is_current.exists(), *of_asset).values(is_news=False))


def _is_worse(row: AnyRow) -> bool:
    if row.told_condition is None:
        return row.condition in ("alert", "urgent")
    return CONDITION_RANK[row.condition] > CONDITION_RANK[row.told_condition] or _has_new_fault(row)


def _has_new_fault(row: AnyRow) -> bool:
    """A first fault is news even if upkeep already holds the asset in the same condition, or in a worse one."""
    return bool(row.has_fault) and row.told_fault is False


def _has_news_of_instructions(row: AnyRow) -> bool:
    """Return True if one was given or released, a release was withdrawn, or the unit was energised against one."""
    now, told = unpack_instructions(row.instructions), unpack_instructions(row.told_instructions)
    return bool(row.tells_of_release or newly_given(now, told) or newly_energised_against(now, told))


def _queue(connection: Connection, receivers: list[str], rows: list[AnyRow]) -> None:
    untried = {"made": utc_now(), "state": "waiting", "attempts": 0, "reason": ""}
    notices = []
    parts = listed_parts(connection, [row.id for row in rows], date.today())
    for row in rows:
        news = {"asset_key": row.asset_key, "priority": row.priority, "previous_instructions": row.told_instructions}
        releases = _releases(connection, row) if row.tells_of_release else []
        content = json.dumps(_message(row, releases, parts.get(row.id, []), _open_work(connection, row)))
        notices += [{**untried, **news, "content": content, "receiver": name} for name in receivers]
    if notices:
        connection.execute(insert(NOTICE), notices)


def _open_work(connection: Connection, row: AnyRow) -> list[dict[str, Any]]:
    """Return the number and the reference of each of an asset's items that is not closed."""
    items = rows_of(connection, WORK_ITEM, [row.asset_key], WORK_ITEM.c.state != "closed")[row.asset_key]
    return [{"id": item.id, "reference": item.reference} for item in items]


def _releases(connection: Connection, row: AnyRow) -> list[dict[str, Any]]:
    news = rows_of(connection, RELEASE, [row.asset_key], RELEASE.c.is_news, withdrawn_too=True)[row.asset_key]
    releases = []
    for each in news:
        release, withdrawal = unpack(Release, each.content), read_change(connection, each.withdrawn_by)
        releases.append(
            {
                "id": each.id,
                "title": release_title(release),
                "instructions": list(dict.fromkeys(order.instruction for order in release.orders)),
                "date": release.date.isoformat(),
                "by": release.who,
                "why": release.why,
                "missing": list(release.missing),
                "withdrawn": withdrawal and {"by": withdrawal.who, "why": withdrawal.why},
            }
        )
    return releases


def _message(
    row: AnyRow, releases: list[dict[str, Any]], parts: list[Compartment], work: list[dict[str, Any]]
) -> dict[str, Any]:
    return {
        "schema": 1,
        "id": uuid.uuid4().hex,
        "as_of": row.as_of.isoformat(),
        "asset": row.id,
        **{name: getattr(row, name) for name in ("site", "unit", "condition", "verdict", "action", "in_service")},
        "previous_condition": row.told_condition,
        "act_by": row.act_by and row.act_by.isoformat(),
        "faults": row.faults.split(),
        "instructions": json.loads(row.instructions or "[]"),
        "evidence": row.evidence,
        "releases": releases,
        "kind": row.kind,
        "other_fault": row.other_fault,
        "parent": row.parent or None,
        "parts": to_jsonable_python(parts),
        "external_id": external_id_of(row),
        "work": work,
    }
