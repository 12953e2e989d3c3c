"""Format 2: positions, sources, the scope of repairs, and instructions."""

import sqlalchemy as sa
from alembic import op

revision = "coilwatch_2"
down_revision = "coilwatch_1"


def upgrade() -> None:
    _add_parts()
    _add_instructions()
    # The summaries were made by older rules. This shows each as awaiting a sweep.
    op.execute("UPDATE asset SET revision = revision + 1")


def _add_parts() -> None:
    op.add_column("sample", sa.Column("position", sa.String()))
    op.add_column("sample", sa.Column("source", sa.String()))
    op.add_column("event", sa.Column("component", sa.String()))
    op.add_column("event", sa.Column("position", sa.String()))


def _add_instructions() -> None:
    op.add_column("assessment", sa.Column("instructions", sa.String(), nullable=False, server_default=""))
    op.add_column("summary", sa.Column("instructions", sa.String(), nullable=False, server_default=""))
    op.add_column("summary", sa.Column("swept_instructions", sa.String(), nullable=False, server_default=""))
