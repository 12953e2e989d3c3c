"""Puts a backup in a store's place. It checks the backup, keeps what it replaces, and checks the result."""

import json
import os
from contextlib import closing
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection, delete, func, select

from coilwatch.drafts import draft_of
from coilwatch.store.database import files
from coilwatch.store.database.backup import (
    back_up,
    checksum_of,
    copy_rows,
    give_name,
    holds_records,
    write_sealed_copy,
)
from coilwatch.store.database.connection import LOCK_WAIT_S, Database
from coilwatch.store.database.location import Location, database_url, file_of
from coilwatch.store.database.tables.accounts import USER
from coilwatch.store.database.tables.base import metadata
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.errors import DamagedStoreError, NoStoreError, StoreError
from signatures.schema.base import CONDITION_RANK

_ALARMS = ("alert", "urgent")


class Replaced(NamedTuple):
    """The file that keeps what a restore replaced, and each asset with the instructions that only that file shows."""

    kept: Path | None
    lost_instructions: list[str]


def open_backup(location: Location) -> Database:
    """Open a backup without changing it. One that is damaged is refused."""
    try:
        backup = Database(location, create=False, read_only=True)
        try:
            _check(backup)
        except BaseException:
            backup.close()
            raise
    except NoStoreError:
        raise StoreError(f"{file_of(database_url(location)) or 'the database'}: there is no backup here") from None
    except DamagedStoreError as error:
        cause = str(error).partition("; `coilwatch restore`")[0]
        raise DamagedStoreError(f"{cause}. This backup cannot be used, and nothing was changed") from None
    return backup


def _check(database: Database) -> None:
    if database.file is None:
        return
    with database.reading() as connection:
        verdict = connection.exec_driver_sql("PRAGMA integrity_check(1)").scalar()
        if verdict != "ok":
            raise DamagedStoreError(f"{database.name}: is damaged ({' '.join(str(verdict).split())})")
        if connection.exec_driver_sql("PRAGMA foreign_key_check").first():
            raise DamagedStoreError(f"{database.name}: is damaged (some rows refer to others that are missing)")
        seal = connection.exec_driver_sql("PRAGMA user_version").scalar()
        try:
            checksum = checksum_of(connection)
        except (ValueError, TypeError):
            raise DamagedStoreError(f"{database.name}: is damaged (some values cannot be read)") from None
        if seal and seal != checksum:
            raise DamagedStoreError(f"{database.name}: is damaged (its content has changed since it was written)")


def count_assets_and_users(database: Database) -> list[int]:
    """Return the number of assets in the fleet, and that of users."""
    with database.reading() as connection:
        return [connection.scalar(select(func.count()).select_from(table)) or 0 for table in (SUMMARY, USER)]


def restore(backup: Database, target: Location, keep_in: Path | None) -> Replaced:
    """Make the target hold what the backup holds. A damaged store's instructions cannot be told."""
    file = file_of(database_url(target))
    if file and not file.exists():
        return Replaced(_replace_files(backup, file), [])
    try:
        with closing(Database(target, create=True)) as store:
            if store.name == backup.name and file:
                raise StoreError(f"{store.name}: is the store itself; give the backup, and the store as --db")
            _check(store)
            folder = keep_in or (file.parent if file else Path.cwd())
            return _replace_rows(backup, store, _unused_name(folder / (file.name if file else "coilwatch")))
    except DamagedStoreError:
        if file is None:
            raise
    return Replaced(_replace_files(backup, file), [])


def _replace_rows(backup: Database, store: Database, kept: Path) -> Replaced:
    """Replace a sound store's rows in one transaction, so that programs which have it open can go on."""
    with store.job_lock("sweep", LOCK_WAIT_S) as is_ours:
        if not is_ours:
            raise StoreError(f"{store.name}: a sweep is running; try again when it has ended")
        with store.writing() as writer, backup.reading() as reader:
            is_used, lost = holds_records(writer), _instructions_beyond(writer, reader)
            if is_used:
                back_up(store, kept)
                _empty(writer)
            copy_rows(reader, writer)
    return Replaced(kept if is_used else None, lost)


def _instructions_beyond(store: Connection, backup: Connection) -> list[str]:
    """Return each asset with the instructions or the alarm that the backup lacks, or has only in a milder form."""
    in_backup, lines = _dangers(backup), []
    for asset_id, (condition, instructions) in _dangers(store).items():
        earlier_condition, earlier = in_backup.get(asset_id, ("normal", []))
        lost = [each.get("title") or each["id"] for each in instructions if not _is_kept(each, earlier)]
        if not lost and condition in _ALARMS and CONDITION_RANK[condition] > CONDITION_RANK[earlier_condition]:
            lost = [condition]
        if lost:
            lines.append(f"{asset_id} ({', '.join(lost)})")
    return lines


def _dangers(connection: Connection) -> dict[str, tuple[str, list[dict[str, str]]]]:
    """Return the condition and the instructions of each asset that the lists show with an alarm or an instruction."""
    query = select(ASSET.c.id, *SUMMARY.c["condition", "instructions"]).join_from(SUMMARY, ASSET)
    query = query.where((SUMMARY.c.instructions != "") | SUMMARY.c.condition.in_(_ALARMS)).order_by(ASSET.c.id)
    rows = connection.execute(query)
    return {name: (condition or "unknown", json.loads(text or "[]")) for name, condition, text in rows}


def _is_kept(instruction: dict[str, str], earlier: list[dict[str, str]]) -> bool:
    alike = [each for each in earlier if each["id"] == instruction["id"]]
    if instruction.get("state") == "ready":
        return bool(alike)
    return any(each.get("state") != "ready" and each.get("ends_by") == instruction.get("ends_by") for each in alike)


def _empty(connection: Connection) -> None:
    tables = list(reversed(metadata.sorted_tables))
    if connection.dialect.name == "postgresql":
        # Far quicker than deleting. But a reader may see such a table empty, and no users would mean no sign-in.
        connection.exec_driver_sql("TRUNCATE " + ", ".join(f'"{each.name}"' for each in tables if each.name != "user"))
    for table in tables:
        connection.execute(delete(table))


def _replace_files(backup: Database, file: Path) -> Path | None:
    """Set aside a damaged store with its log, or a log alone, and put a copy of the backup there."""
    if not file.parent.is_dir():
        raise StoreError(f"{file.parent}: there is no such folder")
    if files.is_open_elsewhere(file):
        raise StoreError(f"{file}: is damaged and still in use; stop the server and any sweep, then restore it")
    kept = _unused_name(file)
    with draft_of(file) as draft:
        write_sealed_copy(backup, draft)
        if file.exists():
            files.take_permissions(file, draft)
        # The log goes last. If this is interrupted, a log with no store stops every command but another restore.
        endings = [ending for ending in ("", *files.COMPANIONS) if os.path.lexists(f"{file}{ending}")]
        for ending in endings:
            Path(f"{file}{ending}").rename(f"{kept}{ending}")
        give_name(draft, file)
    return Path(f"{kept}{endings[0]}") if endings else None


def _unused_name(file: Path) -> Path:
    first = f"{file}.before-restore-{datetime.now():%Y%m%d-%H%M%S}"
    names = (first if number == 1 else f"{first}.{number}" for number in count(1))
    return next(Path(n) for n in names if not any(os.path.lexists(n + ending) for ending in ("", *files.COMPANIONS)))
