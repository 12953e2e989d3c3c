"""Adds the packed copies of monitors' readings, which the next sweep fills, and the indexes that long records need."""

import sqlalchemy as sa
from alembic import op


def upgrade() -> None:
    op.create_table(
        "reading_block",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("last_sample_id", sa.Integer(), nullable=False),
        sa.Column("samples", sa.Integer(), nullable=False),
        *(sa.Column(name, sa.String(), nullable=False) for name in ("other_ids", "digest", "exams", "kinds")),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_reading_block_asset_key"),
        sa.PrimaryKeyConstraint("id", name="pk_reading_block"),
    )
    op.create_index("ix_reading_block_asset_key", "reading_block", ["asset_key"])
    op.create_index("ix_sample_asset_key_taken", "sample", ["asset_key", "taken"])
    for column in ("entered", "withdrawn_by"):
        is_given = sa.text(f"{column} IS NOT NULL")
        name = f"ix_sample_asset_key_{column}"
        op.create_index(name, "sample", ["asset_key", column], sqlite_where=is_given, postgresql_where=is_given)
