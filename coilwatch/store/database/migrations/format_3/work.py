"""Adds what lists of work sort and search by, another system's numbers, and what tells why a condition moved."""

import json

import sqlalchemy as sa
from alembic import op

_RANKS = {"normal": 0, "unknown": 1, "watch": 2, "alert": 3, "urgent": 4}
_KEYS = ("cause_key", "assignee_key", "reference_key")


def upgrade() -> None:
    """It runs before the step that marks every summary as out of date."""
    op.add_column("work_item", sa.Column("reference", sa.String()))
    op.add_column("work_item", sa.Column("found_on", sa.Date()))
    op.add_column("work_item", sa.Column("cause_rank", sa.Integer(), nullable=False, server_default="0"))
    op.add_column("work_item", sa.Column("is_upkeep", sa.Boolean(), nullable=False, server_default=sa.false()))
    for name in _KEYS:
        op.add_column("work_item", sa.Column(name, sa.String(), nullable=False, server_default=""))
    _fill_list_columns()

    for table in ("summary", "assessment"):
        op.add_column(table, sa.Column("sample_due", sa.Date()))
        op.add_column(table, sa.Column("sample_tests", sa.String(), nullable=False, server_default=""))
    op.execute("UPDATE summary SET sample_due = retest_date")

    op.add_column("summary", sa.Column("change_reason", sa.String()))
    op.add_column("summary", sa.Column("seen_change", sa.Integer()))
    op.add_column("summary", sa.Column("seen_rules", sa.String(), nullable=False, server_default=""))
    op.execute("""
        UPDATE summary SET seen_change = (SELECT max(id) FROM "change")
        WHERE revision = (SELECT revision FROM asset WHERE asset."key" = summary.asset_key)
    """)


def _fill_list_columns() -> None:
    connection = op.get_bind()
    rows = []
    for item_id, packed, assignee in connection.execute(sa.text("SELECT id, cause, assignee FROM work_item")):
        (cause,) = json.loads(packed)
        words = f"{cause['verdict']} {cause['position'] or ''} {cause['task']}"
        keys = {"cause_key": words.casefold(), "assignee_key": (assignee or "").casefold()}
        rows.append({"item_id": item_id, "cause_rank": _RANKS[cause["condition"]], **keys})
    if rows:
        table = sa.table("work_item", *map(sa.column, ("id", "cause_rank", *_KEYS)))
        connection.execute(table.update().where(table.c.id == sa.bindparam("item_id")), rows)
