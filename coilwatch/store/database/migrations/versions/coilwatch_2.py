"""Format 2: positions, sources, the scope of repairs, and instructions."""

import sqlalchemy as sa
from alembic import op

revision = "coilwatch_2"
down_revision = "coilwatch_1"


def upgrade() -> None:
    _add_parts()
    _add_notes_and_photos()
    _add_instructions()
    _add_survival_chances()
    _add_old_names()
    _add_uploads()
    # The summaries were made by older rules. This shows each as awaiting a sweep.
    op.execute("UPDATE asset SET revision = revision + 1")


def _add_parts() -> None:
    op.add_column("sample", sa.Column("position", sa.String()))
    op.add_column("sample", sa.Column("source", sa.String()))
    op.add_column("event", sa.Column("component", sa.String()))
    op.add_column("event", sa.Column("position", sa.String()))


def _add_notes_and_photos() -> None:
    op.create_table(
        "field_note",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("withdrawn_by", sa.Integer()),
        sa.Column("taken", sa.DateTime(), nullable=False),
        sa.Column("text", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_field_note_asset_key"),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_field_note_change_id"),
        sa.ForeignKeyConstraint(["withdrawn_by"], ["change.id"], name="fk_field_note_withdrawn_by"),
        sa.PrimaryKeyConstraint("id", name="pk_field_note"),
    )
    op.create_index("ix_field_note_asset_key", "field_note", ["asset_key"])
    op.create_table(
        "photo",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("note_id", sa.Integer(), nullable=False),
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.Column("thumbnail", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["note_id"], ["field_note.id"], name="fk_photo_note_id"),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_photo_change_id"),
        sa.PrimaryKeyConstraint("id", name="pk_photo"),
    )
    op.create_index("ix_photo_note_id", "photo", ["note_id"])


def _add_survival_chances() -> None:
    for table in ("assessment", "summary"):
        for years in (5, 10, 15, 20):
            op.add_column(table, sa.Column(f"chance_{years}_years", sa.Float()))


def _add_instructions() -> None:
    op.add_column("assessment", sa.Column("instructions", sa.String(), nullable=False, server_default=""))
    op.add_column("summary", sa.Column("instructions", sa.String(), nullable=False, server_default=""))
    op.add_column("summary", sa.Column("swept_instructions", sa.String(), nullable=False, server_default=""))


def _add_old_names() -> None:
    op.create_table(
        "old_name",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("remarks", sa.String(), nullable=False),
        sa.Column("released_by", sa.Integer()),
        sa.PrimaryKeyConstraint("id", name="pk_old_name"),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_old_name_asset_key"),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_old_name_change_id"),
        sa.ForeignKeyConstraint(["released_by"], ["change.id"], name="fk_old_name_released_by"),
    )
    op.create_index("ix_old_name_asset_key", "old_name", ["asset_key"])
    op.create_index("ix_old_name_name", "old_name", ["name"])


def _add_uploads() -> None:
    op.create_table(
        "upload",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("change_id", sa.Integer(), nullable=False),
        *(sa.Column(name, sa.Integer(), nullable=False) for name in ("assets", "samples", "events", "readings")),
        sa.PrimaryKeyConstraint("id", name="pk_upload"),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_upload_change_id"),
        sa.UniqueConstraint("change_id", name="uq_upload_change_id"),
    )
    # Format 1 did not mark its imports. They are known by their reason, or by rows that only a file can bring.
    op.execute("""
        INSERT INTO upload (change_id, assets, samples, events, readings)
        SELECT change_id, COUNT(DISTINCT asset_key), SUM(samples), SUM(events), SUM(readings)
        FROM (
            SELECT change_id, asset_key, 1 AS samples, 0 AS events, 0 AS readings, file FROM sample
            UNION ALL SELECT change_id, asset_key, 0, 1, 0, '' FROM event
            UNION ALL SELECT change_id, asset_key, 0, 0, readings, 'series' FROM series_block
            UNION ALL SELECT change_id, asset_key, 0, 0, 0, '' FROM nameplate_change
        ) AS added JOIN change ON change.id = added.change_id
        GROUP BY change_id, why
        HAVING MAX(file) <> '' OR SUBSTR(why, 1, 10) IN ('import of ', 'upload of ')
        ORDER BY change_id
    """)
