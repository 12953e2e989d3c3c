"""Adds the order in which entries were made, standing instructions, dated service, and traces."""

import json
from collections import defaultdict
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa
from alembic import op

_TICK = timedelta(microseconds=1)


def upgrade() -> None:
    op.add_column("asset", sa.Column("known_since", sa.Date()))
    op.add_column("sample", sa.Column("entered", sa.DateTime()))
    op.add_column("event", sa.Column("entered", sa.DateTime()))
    op.add_column("event", sa.Column("current_ka", sa.Float()))
    op.add_column("event", sa.Column("duration_s", sa.Float()))
    op.add_column("asset", sa.Column("retired_on", sa.Date()))
    op.create_index("ix_asset_retired_on", "asset", ["retired_on"])
    for table, name in (("summary", "evidence"), ("assessment", "evidence"), ("assessment", "new_orders")):
        op.add_column(table, sa.Column(name, sa.String(), nullable=False, server_default=""))
    _add_kinds_of_problem()
    _add_parents()
    _add_tables_of_orders()
    _add_table_of_traces()
    _note_what_was_shown()
    _date_old_changes_of_service()
    _order_old_entries()
    # The summaries were made by older rules. This shows each as awaiting a sweep.
    op.execute("UPDATE asset SET revision = revision + 1")


def _add_kinds_of_problem() -> None:
    for table in ("summary", "assessment"):
        op.add_column(table, sa.Column("kind", sa.String()))
        op.add_column(table, sa.Column("other_fault", sa.String(), nullable=False, server_default=""))
    op.add_column("summary", sa.Column("told_fault", sa.Boolean()))


def _add_parents() -> None:
    """Copy each nameplate's `parent` into a column, by which lists find an asset's compartments."""
    op.add_column("asset", sa.Column("parent", sa.String(), nullable=False, server_default=""))
    op.create_index("ix_asset_parent", "asset", ["parent"])
    connection = op.get_bind()
    asset = sa.table("asset", sa.column("id"), sa.column("nameplate", sa.String()), sa.column("parent"))
    for row in connection.execute(sa.select(asset).where(asset.c.nameplate.contains('"parent"'))).all():
        parent = str(json.loads(row.nameplate).get("parent", ""))
        if parent != row.id:
            connection.execute(asset.update().where(asset.c.id == row.id).values(parent=parent))


def _add_table_of_traces() -> None:
    _add_table(
        "trace",
        ["asset_key"],
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("withdrawn_by", sa.Integer()),
        sa.Column("content", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_trace_change_id"),
        sa.ForeignKeyConstraint(["withdrawn_by"], ["change.id"], name="fk_trace_withdrawn_by"),
    )


def _add_tables_of_orders() -> None:
    _add_table("shown_order", ["asset_key"], sa.Column("content", sa.String(), nullable=False))
    _add_table(
        "order_release",
        ["asset_key", "is_news"],
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("withdrawn_by", sa.Integer()),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("entered", sa.DateTime()),
        sa.Column("content", sa.String(), nullable=False),
        sa.Column("is_news", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_order_release_change_id"),
        sa.ForeignKeyConstraint(["withdrawn_by"], ["change.id"], name="fk_order_release_withdrawn_by"),
    )
    _add_table(
        "upgraded_asset",
        ["awaits_orders"],
        sa.Column("as_of", sa.Date(), nullable=False),
        sa.Column("instructions", sa.String(), nullable=False),
        sa.Column("awaits_orders", sa.Boolean(), nullable=False),
    )


def _add_table(name: str, indexed: list[str], *parts: sa.schema.SchemaItem) -> None:
    op.create_table(
        name,
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        *parts,
        sa.PrimaryKeyConstraint("id", name=f"pk_{name}"),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name=f"fk_{name}_asset_key"),
    )
    for column in indexed:
        op.create_index(f"ix_{name}_{column}", name, [column])


def _note_what_was_shown() -> None:
    """Making orders of these takes the knowledge base, so the store does that once it is open."""
    op.execute("""
        INSERT INTO upgraded_asset (asset_key, as_of, instructions, awaits_orders)
        SELECT asset_key, as_of, instructions, instructions != '' FROM summary
        WHERE "condition" IS NOT NULL AND as_of IS NOT NULL ORDER BY asset_key
    """)


def _date_old_changes_of_service() -> None:
    """Make an event of each edit that switched a unit off or on. A file's first word on it tells of no day."""
    connection = op.get_bind()
    log = sa.text("""
        SELECT asset_key, change_id, "change"."at", fields, change_id IN (SELECT change_id FROM upload) AS is_import
        FROM nameplate_change JOIN "change" ON "change".id = change_id
        WHERE withdrawn_by IS NULL ORDER BY nameplate_change.id
    """).columns(at=sa.DateTime())
    is_off: dict[int, bool] = {}
    stated: set[int] = set()
    events = []
    for row in connection.execute(log):
        fields, was_off = json.loads(row.fields), is_off.get(row.asset_key)
        is_off[row.asset_key] = fields["in_service"] is False if "in_service" in fields else bool(was_off)
        has_a_day = row.asset_key in stated or (was_off is not None and not row.is_import)
        if "in_service" in fields:
            stated.add(row.asset_key)
        if has_a_day and was_off != is_off[row.asset_key]:
            when = {"date": row.at.replace(tzinfo=UTC).astimezone().date(), "entered": row.at}
            kind = "energised" if was_off else "switched_off"
            events.append({"asset_key": row.asset_key, "change_id": row.change_id, "kind": kind, "note": "", **when})
    if events:
        plain = [sa.column(name, sa.Integer()) for name in ("asset_key", "change_id")]
        texts = [sa.column(name, sa.String()) for name in ("kind", "note")]
        table = sa.table("event", *plain, *texts, sa.column("date", sa.Date()), sa.column("entered", sa.DateTime()))
        connection.execute(table.insert(), events)


def _order_old_entries() -> None:
    """Give each hand entry the time of its change. Those of one second follow the numbers of their changes."""
    connection = op.get_bind()
    rows = sa.text("""
        SELECT change_id, "change"."at", kept_in, made.id, asset_key, held_on
        FROM (
            SELECT 'sample' AS kept_in, id, asset_key, change_id, DATE(taken) AS held_on FROM sample WHERE file = ''
            UNION ALL SELECT 'event', id, asset_key, change_id, "date" FROM event
            UNION ALL SELECT 'inspection', id, asset_key, change_id, "date" FROM inspection
        ) AS made JOIN "change" ON "change".id = made.change_id
        WHERE change_id NOT IN (SELECT change_id FROM upload)
        ORDER BY change_id
    """).columns(at=sa.DateTime())
    by_change = defaultdict(list)
    for row in connection.execute(rows):
        by_change[row.change_id].append(row)

    latest: dict[int, datetime] = defaultdict(lambda: datetime.min)
    times = defaultdict(list)
    for entry in by_change.values():
        if len({(row.asset_key, row.held_on) for row in entry}) > 1:
            continue  # An entry is of one asset and one day, so this is an import that format 1 did not mark.
        asset_key = entry[0].asset_key
        entered = max(entry[0].at, latest[asset_key] + _TICK)
        latest[asset_key] = entered + _TICK
        for row in entry:
            # In a closing, the inspection comes before the work.
            moment = entered + _TICK if row.kept_in == "event" else entered
            times[row.kept_in].append({"row_id": row.id, "entered": moment})

    for name, values in times.items():
        table = sa.table(name, sa.column("id"), sa.column("entered", sa.DateTime()))
        connection.execute(table.update().where(table.c.id == sa.bindparam("row_id")), values)
