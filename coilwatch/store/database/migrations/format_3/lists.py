"""Adds what the fleet's table shows of each asset, and the results from which its percentiles come."""

import sqlalchemy as sa
from alembic import op


def upgrade() -> None:
    for table in ("summary", "assessment"):
        for name in ("kv", "mva"):
            op.add_column(table, sa.Column(name, sa.Float()))
        for name in ("upkeep", "gas_trend", "peer_group", "latest_results"):
            op.add_column(table, sa.Column(name, sa.String(), nullable=False, server_default=""))
    order = ["asset_key", "in_service", "priority", "condition", "retest_date", "last_tested", "revision"]
    op.create_index("ix_summary_order", "summary", order)
    instructed = sa.text("instructions != ''")
    op.create_index(
        "ix_summary_instructed", "summary", ["asset_key"], sqlite_where=instructed, postgresql_where=instructed
    )
