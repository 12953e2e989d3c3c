"""Adds the saved replacement plans."""

import sqlalchemy as sa
from alembic import op


def upgrade() -> None:
    op.create_table(
        "saved_plan",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("saved_at", sa.DateTime(), nullable=False),
        sa.Column("saved_by", sa.String(), nullable=False),
        sa.Column("adopted_at", sa.DateTime()),
        sa.Column("adopted_by", sa.String(), nullable=False),
        sa.Column("figures", sa.String(), nullable=False),
        sa.Column("policy", sa.String(), nullable=False),
        sa.Column("document", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_saved_plan"),
        sa.UniqueConstraint("name", name="uq_saved_plan_name"),
    )
    op.create_table(
        "saved_plan_asset",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("plan_id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("name_then", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_saved_plan_asset"),
        sa.ForeignKeyConstraint(["plan_id"], ["saved_plan.id"], name="fk_saved_plan_asset_plan_id"),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_saved_plan_asset_asset_key"),
    )
    for column in ("plan_id", "asset_key"):
        op.create_index(f"ix_saved_plan_asset_{column}", "saved_plan_asset", [column])
