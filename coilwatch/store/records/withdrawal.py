"""Takes back a whole import or entry. Its rows stay on record, but count as if they had never come."""

import json
from collections.abc import Sequence

from sqlalchemy import ColumnElement, Connection, Table, delete, insert, select, update

from coilwatch.errors import InputError
from coilwatch.hints import SEE_LOGBOOK
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables.notices import NOTICE, WORK_WEBHOOK
from coilwatch.store.database.tables.records import (
    ASSET,
    CHANGE,
    CORRECTION,
    EVENT,
    FIELD_NOTE,
    INSPECTION,
    NAMEPLATE_CHANGE,
    NOTE,
    OLD_NAME,
    RELEASE,
    SAMPLE,
    SERIES_BLOCK,
    TRACE,
)
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.database.tables.work import WORK_ITEM
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import AnyRow, columns_of, mark_changed
from coilwatch.store.records.changes import check_reason
from coilwatch.store.records.entries import OpenEntry
from coilwatch.store.records.loading import rows_of
from coilwatch.store.records.samples import correction_columns
from coilwatch.store.records.service import follow_service
from coilwatch.store.records.work_news import watch_work
from engine.asset import Asset
from signatures.schema.knowledge import Knowledge

_OF_THE_UNIT = (SAMPLE, EVENT, SERIES_BLOCK, NOTE, NAMEPLATE_CHANGE, FIELD_NOTE, INSPECTION, TRACE)
"""The tables whose rows keep an asset in the fleet."""
_TABLES = (*_OF_THE_UNIT, RELEASE)


def withdraw_change(
    connection: Connection, change_id: int, number: int, only_key: int | None, reason: str, knowledge: Knowledge
) -> list[int]:
    """Withdraw the change with this number, and return the keys of the assets that it touched."""
    check_reason(reason)
    if not 0 < number < change_id:
        raise NotFoundError(f"the store has no change {number}; {SEE_LOGBOOK} shows their numbers", SEE_LOGBOOK)

    def made_by_it(table: Table) -> list[ColumnElement[bool]]:
        return [table.c.change_id == number, *([] if only_key is None else [table.c.asset_key == only_key])]

    if connection.scalar(select(OLD_NAME.c.id).where(OLD_NAME.c.change_id == number, OLD_NAME.c.kind != "misspelt")):
        raise InputError(f"change {number} renamed or merged assets, and cannot be withdrawn")
    is_mark = *made_by_it(CORRECTION), CORRECTION.c.kind == "excluded"
    marks = connection.execute(select(CORRECTION).where(*is_mark)).all()
    if not marks and not any(connection.scalar(select(t.c.id).where(*made_by_it(t)).limit(1)) for t in _TABLES):
        raise InputError(f"change {number} added nothing there; a correction is undone by another")
    keys: set[int] = set()
    for table in _TABLES:
        standing = *made_by_it(table), table.c.withdrawn_by.is_(None)
        keys.update(connection.scalars(select(table.c.asset_key).where(*standing).distinct()))
        connection.execute(update(table).where(*standing).values(withdrawn_by=change_id))
    connection.execute(update(RELEASE).where(RELEASE.c.withdrawn_by == change_id).values(is_news=True))
    # Results that this change read at last are unread again.
    settled = NOTE.c.withdrawn_by == number, *([] if only_key is None else [NOTE.c.asset_key == only_key])
    connection.execute(update(NOTE).where(*settled).values(withdrawn_by=None))
    keys.update(mark.asset_key for mark in marks if _lift_mark(connection, change_id, mark, reason))
    in_force = OLD_NAME.c.released_by.is_(None)
    connection.execute(update(OLD_NAME).where(*made_by_it(OLD_NAME), in_force).values(released_by=change_id))
    connection.execute(update(CHANGE).where(CHANGE.c.id == change_id).values(withdraws=number))
    for chunk in in_chunks(sorted(keys)):
        mark_changed(connection, dict.fromkeys(chunk, 0))
        _cancel_unsent_notices(connection, chunk)
        for row in connection.execute(select(ASSET).where(ASSET.c.key.in_(chunk))).all():
            _rebuild_asset(connection, row)
    follow_service(connection, sorted(keys), knowledge, change_id)
    return sorted(keys)


def take_back(entry: OpenEntry, number: int) -> bool:
    """Withdraw what the change with this number added to one asset."""
    return bool(
        withdraw_change(entry.connection, entry.number, number, entry.asset.key, entry.stamp.why, entry.knowledge)
    )


def keys_still_holding(connection: Connection, number: int) -> set[int]:
    """Return the keys of the assets that hold something of a change which has not been withdrawn."""
    keys: set[int] = set()
    for table in _TABLES:
        standing = table.c.change_id == number, table.c.withdrawn_by.is_(None)
        keys.update(connection.scalars(select(table.c.asset_key).where(*standing).distinct()))
    return keys


def _lift_mark(connection: Connection, change_id: int, mark: AnyRow, reason: str) -> bool:
    """Restores an excluded value, unless its sample is withdrawn too or somebody has had a later word on it."""
    said = CORRECTION.c
    later = select(said.id).where(
        said.asset_key == mark.asset_key, said.sample_id == mark.sample_id, said.exam == mark.exam, said.id > mark.id
    )
    withdrawn = select(SAMPLE.c.withdrawn_by).where(SAMPLE.c.id == mark.sample_id)
    if connection.scalar(withdrawn) or connection.scalar(later.limit(1)):
        return False
    ids = mark.asset_key, change_id, mark.sample_id
    connection.execute(insert(CORRECTION), correction_columns(ids, "lifted", [mark.exam], reason))
    return True


def _cancel_unsent_notices(connection: Connection, keys: Sequence[int]) -> None:
    """Nobody must hear of what was withdrawn. Whatever still holds becomes news again."""
    unsent = select(NOTICE).where(NOTICE.c.state.in_(["waiting", "refused"]), NOTICE.c.asset_key.in_(keys))
    unsent = unsent.where(NOTICE.c.receiver != WORK_WEBHOOK)  # A work item's next message tells that it is closed.
    for notice in connection.execute(unsent.order_by(NOTICE.c.id.desc())).all():
        connection.execute(update(NOTICE).where(NOTICE.c.id == notice.id).values(state="dropped", reason="withdrawn"))
        message = json.loads(notice.content)
        releases = [each["id"] for each in message.get("releases", ())]
        connection.execute(update(RELEASE).where(RELEASE.c.id.in_(releases)).values(is_news=True))
        _count_as_untold(connection, notice, message["previous_condition"], message["condition"])


def _count_as_untold(connection: Connection, notice: AnyRow, previous_condition: str | None, condition: str) -> None:
    """Go back to what had been told before a notice, but never to more: a stop may have ended and come again."""
    of_asset = SUMMARY.c.asset_key == notice.asset_key
    told = json.loads(connection.scalar(select(SUMMARY.c.told_instructions).where(of_asset)) or "[]")
    still_told = [each for each in json.loads(notice.previous_instructions or "[]") if _is_among(each, told)]
    before = {"told_condition": previous_condition, "told_instructions": json.dumps(still_told) if still_told else ""}
    connection.execute(update(SUMMARY).where(of_asset).values(before))
    if previous_condition == condition:  # Its news may have been a first fault.
        connection.execute(update(SUMMARY).where(of_asset).values(told_fault=False))


def _is_among(instruction: dict[str, object], others: list[dict[str, object]]) -> bool:
    return any(instruction["id"] == each["id"] for each in others)


def _rebuild_asset(connection: Connection, row: AnyRow) -> None:
    """The nameplate becomes what the other entries make it. An asset with nothing left leaves the fleet."""
    standing = (
        select(table.c.id).where(table.c.asset_key == row.key, table.c.withdrawn_by.is_(None)).limit(1)
        for table in _OF_THE_UNIT
    )
    if not any(connection.scalar(query) for query in standing):
        watch_work(connection, [item.id for item in rows_of(connection, WORK_ITEM, [row.key])[row.key]])
        connection.execute(delete(SUMMARY).where(SUMMARY.c.asset_key == row.key))
    rebuild_nameplate(connection, row)


def rebuild_nameplate(connection: Connection, row: AnyRow) -> None:
    """Make an asset's nameplate what the entries that stand say."""
    entries = rows_of(connection, NAMEPLATE_CHANGE, [row.key])[row.key]
    fields = {name: value for entry in entries for name, value in json.loads(entry.fields).items()}
    connection.execute(update(ASSET).where(ASSET.c.key == row.key), columns_of(Asset(row.id), False, fields))
