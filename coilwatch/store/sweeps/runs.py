"""A sweep's rows. They are written a batch at a time, unseen, and come into view in one short transaction."""

from dataclasses import dataclass, fields
from datetime import date, datetime
from typing import Any, Literal

from sqlalchemy import (
    ColumnElement,
    Connection,
    Select,
    and_,
    case,
    delete,
    false,
    func,
    insert,
    literal,
    or_,
    select,
    update,
)

from coilwatch.fleet.comparing import newly_given
from coilwatch.fleet.orders import unpack_orders
from coilwatch.fleet.values import utc_now
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import ASSESSMENT, SHIFT, SUMMARY, SWEEP
from coilwatch.store.errors import StoreError
from coilwatch.store.records.assets import sizes_of
from coilwatch.store.records.changes import add_row
from coilwatch.store.records.orders import keep_orders
from coilwatch.store.records.service import retired_keys
from coilwatch.store.summaries import reasons
from coilwatch.store.summaries.announcing import announce_sweep
from coilwatch.store.summaries.headlines import (
    HEADLINE_COLUMNS,
    may_replace_summary,
    rank_of,
    summary_values,
    unpack_instructions,
)
from coilwatch.store.work.following import follow_causes
from coilwatch.store.work.mistakes import close_cleared_mistakes
from coilwatch.store.work.steps import end_lapsed_acknowledgements
from signatures.schema.knowledge import Knowledge

ShiftKind = Literal["new", "worse", "better", "overdue"]
INSTRUCTED = "instructed"
"""The kind of shift of an asset that has gained an instruction, whether or not its condition has moved."""


@dataclass(frozen=True, slots=True)
class SweepRun:
    """`started` and `finished` are UTC."""

    id: int
    as_of: date
    who: str
    started: datetime
    finished: datetime | None
    knowledge_version: str
    model_versions: str


def _runs() -> Select[*tuple[Any, ...]]:
    return select(*(SWEEP.c[field.name] for field in fields(SweepRun)))


def read_run(connection: Connection, sweep_id: int) -> SweepRun:
    """Return the sweep with this id."""
    return SweepRun(*connection.execute(_runs().where(SWEEP.c.id == sweep_id)).one())


def last_sweep(connection: Connection) -> SweepRun | None:
    """Return the last finished sweep, or None."""
    row = connection.execute(_runs().where(SWEEP.c.state == "finished").order_by(SWEEP.c.id.desc()).limit(1)).first()
    return SweepRun(*row) if row else None


def begin_sweep(database: Database, **columns: Any) -> SweepRun:
    """Record a new sweep as running, and discard the work of any that died.

    The caller holds the sweep lock, so any sweep still marked as running has died.
    """
    with database.writing() as connection:
        for dead in connection.scalars(select(SWEEP.c.id).where(SWEEP.c.state == "running")).all():
            connection.execute(delete(ASSESSMENT).where(ASSESSMENT.c.sweep_id == dead))
            connection.execute(update(SWEEP).where(SWEEP.c.id == dead).values(state="abandoned"))
        return read_run(connection, add_row(connection, SWEEP, state="running", started=utc_now(), **columns))


def in_sweep(run: SweepRun) -> ColumnElement[bool]:
    """Return an SQL test for a sweep's assessments.

    These are each asset's latest that holds on the day, under the same knowledge and models.
    """
    made, maker = ASSESSMENT.alias("made"), SWEEP.alias("maker")
    alike = select(maker.c.id).where(
        maker.c.id <= run.id,
        maker.c.as_of <= run.as_of,
        maker.c.knowledge_version == run.knowledge_version,
        maker.c.model_versions == run.model_versions,
    )
    latest = select(func.max(made.c.id)).where(made.c.holds_until >= run.as_of, made.c.sweep_id.in_(alike))
    latest = latest.where(made.c.asset_key.in_(select(SUMMARY.alias("in_fleet").c.asset_key)))
    return ASSESSMENT.c.id.in_(latest.group_by(made.c.asset_key))


def assets_to_redo(database: Database, run: SweepRun) -> list[tuple[int, int]]:
    """Return the key and stored bytes of each asset that has no assessment of its present data that still holds."""
    held = ASSESSMENT.c
    current = select(held.asset_key).join(ASSET).where(in_sweep(run), held.revision == ASSET.c.revision, ~held.failed)
    with database.reading() as connection:
        done = set(connection.scalars(current))
        return [(key, size) for key, size in sizes_of(connection, None) if key not in done]


def add_assessments(database: Database, run: SweepRun, rows: list[dict[str, Any]]) -> None:
    """Store one batch of a running sweep's assessments."""
    with database.writing() as connection:
        _check_running(connection, run)
        connection.execute(insert(ASSESSMENT).values(sweep_id=run.id), rows)


def finish_sweep(connection: Connection, run: SweepRun, knowledge: Knowledge, *, look_back: bool) -> SweepRun:
    """Mark a sweep as finished. Unless it looks back, record its changes and update summaries and work."""
    _check_running(connection, run)
    if not look_back:
        moved = and_(
            ASSESSMENT.c.asset_key == SUMMARY.c.asset_key,
            in_sweep(run),
            or_(
                SUMMARY.c.swept_assessment_id.is_distinct_from(ASSESSMENT.c.id),
                # An entry that added nothing may have made the summary anew, on another day or under other limits.
                SUMMARY.c.as_of != ASSESSMENT.c.as_of,
                SUMMARY.c.seen_rules != reasons.rules_version(knowledge),
            ),
        )
        explained = reasons.Explained()
        if connection.scalar(select(ASSESSMENT.c.id).where(moved).limit(1)):
            _keep_shown_orders(connection, moved)
            _add_shifts(connection, run, moved)
            explained = _update_summaries(connection, run, moved, knowledge)
        end_lapsed_acknowledgements(connection, run.as_of)
        follow_causes(connection, explained.endings)
        announce_sweep(connection)  # After the work, since a notice names the asset's items.
    state = "look_back" if look_back else "finished"
    connection.execute(update(SWEEP).where(SWEEP.c.id == run.id).values(state=state, finished=utc_now()))
    return read_run(connection, run.id)


def _check_running(connection: Connection, run: SweepRun) -> None:
    """A sweep that lost its connection, and with it its lock, may have been given up for dead."""
    if connection.scalar(select(SWEEP.c.state).where(SWEEP.c.id == run.id)) != "running":
        raise StoreError("another sweep has taken over from this one, which changed nothing")


def _keep_shown_orders(connection: Connection, moved: ColumnElement[bool]) -> None:
    rows = connection.execute(
        select(*ASSESSMENT.c["asset_key", "new_orders"]).where(moved, ASSESSMENT.c.new_orders != "")
    )
    keep_orders(connection, {row.asset_key: unpack_orders(row.new_orders) for row in rows})


def _add_shifts(connection: Connection, run: SweepRun, moved: ColumnElement[bool]) -> None:
    now, before = ASSESSMENT.c, SUMMARY.c
    moved = and_(moved, now.asset_key.not_in(retired_keys(run.as_of)))
    kinds: dict[ShiftKind, ColumnElement[bool]] = {
        "new": before.swept_condition.is_(None),
        "worse": rank_of(now.condition) > rank_of(before.swept_condition),
        "better": rank_of(now.condition) < rank_of(before.swept_condition),
        "overdue": and_(now.retest_date < run.as_of, ~before.swept_overdue),
    }
    names = ["sweep_id", "assessment_id", "kind", "previous_condition", "to_send"]
    for kind, applies in kinds.items():
        rows = select(literal(run.id), now.id, literal(kind), before.swept_condition, false())
        rows = rows.where(moved, now.condition.is_not(None), applies)
        connection.execute(insert(SHIFT).from_select(names, rows))
    changed = select(now.id, before.swept_condition, now.instructions, before.swept_instructions)
    for row in connection.execute(changed.where(moved, now.instructions != before.swept_instructions)).all():
        if newly_given(unpack_instructions(row.instructions), unpack_instructions(row.swept_instructions)):
            values = run.id, row.id, INSTRUCTED, row.swept_condition, False
            connection.execute(insert(SHIFT), dict(zip(names, values, strict=True)))


def _update_summaries(
    connection: Connection, run: SweepRun, moved: ColumnElement[bool], knowledge: Knowledge
) -> reasons.Explained:
    """Write the sweep's answers into the summaries. A failure keeps the last known condition.

    A newer summary stays: that of an entry made during the sweep, or that of a day after a sweep of the past.
    """
    now, before = ASSESSMENT.c, SUMMARY.c
    swept = {
        "swept_assessment_id": now.id,
        "swept_condition": func.coalesce(now.condition, before.swept_condition),
        "swept_overdue": func.coalesce(now.retest_date < run.as_of, before.swept_overdue),
        "swept_instructions": case((now.condition.is_(None), before.swept_instructions), else_=now.instructions),
    }
    new = {name: now[name] for name in HEADLINE_COLUMNS}
    headline = summary_values(new, knowledge)
    not_outdated = may_replace_summary(now.revision, run.as_of)
    replaced = and_(moved, not_outdated, ~now.failed)
    close_cleared_mistakes(connection, replaced, knowledge)
    explained = reasons.explain(connection, replaced, new, knowledge)
    statement = update(SUMMARY).where(moved)
    connection.execute(statement.where(not_outdated, now.failed).values(problem=now.problem))
    connection.execute(statement.where(not_outdated, ~now.failed).values({**headline, **swept}))
    connection.execute(statement.values(swept))
    reasons.keep(connection, explained)
    return explained
