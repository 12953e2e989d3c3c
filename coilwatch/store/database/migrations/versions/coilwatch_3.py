"""Format 3: the order in which entries were made."""

from collections import defaultdict
from datetime import datetime, timedelta

import sqlalchemy as sa
from alembic import op

revision = "coilwatch_3"
down_revision = "coilwatch_2"

_TICK = timedelta(microseconds=1)


def upgrade() -> None:
    op.add_column("asset", sa.Column("known_since", sa.Date()))
    op.add_column("sample", sa.Column("entered", sa.DateTime()))
    op.add_column("event", sa.Column("entered", sa.DateTime()))
    _order_old_entries()
    # The summaries were made by older rules. This shows each as awaiting a sweep.
    op.execute("UPDATE asset SET revision = revision + 1")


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
