"""Format 2: positions, sources, the scope of repairs, and instructions."""

import hashlib
import json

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
    op.add_column("note", sa.Column("unread_on", sa.Date()))
    _add_outbox()
    _move_unsent_news()
    _add_work()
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


def _add_outbox() -> None:
    op.add_column("summary", sa.Column("told_condition", sa.String()))
    op.add_column("summary", sa.Column("told_instructions", sa.String(), nullable=False, server_default=""))
    op.execute("UPDATE summary SET told_condition = swept_condition")
    op.create_table(
        "receiver",
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("paused_until", sa.DateTime()),
        sa.Column("last_digest", sa.Date()),
        sa.PrimaryKeyConstraint("name", name="pk_receiver"),
    )
    op.create_table(
        "notice",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("receiver", sa.String(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("made", sa.DateTime(), nullable=False),
        sa.Column("priority", sa.Float(), nullable=False),
        sa.Column("content", sa.String(), nullable=False),
        sa.Column("previous_instructions", sa.String(), nullable=False),
        sa.Column("state", sa.String(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("reason", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["receiver"], ["receiver.name"], name="fk_notice_receiver"),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_notice_asset_key"),
        sa.PrimaryKeyConstraint("id", name="pk_notice"),
    )
    op.create_index("ix_notice_asset_key", "notice", ["asset_key"])
    op.create_index("ix_notice_state", "notice", ["state"])


def _move_unsent_news() -> None:
    """Each message keeps the id that format 1 gave it, so that a receiver can still tell a repeat."""
    op.execute("INSERT INTO receiver (name) SELECT DISTINCT 'webhook' FROM sweep WHERE has_webhook")
    unsent = sa.text("""
        SELECT shift.id AS shift_id, shift.previous_condition, sweep.as_of, sweep.finished, asset.id AS asset,
            asset.site, asset.unit, made.asset_key, made.priority, made.condition, made.verdict, made.action,
            made.act_by, made.faults, made.in_service
        FROM shift JOIN sweep ON sweep.id = shift.sweep_id JOIN assessment made ON made.id = shift.assessment_id
            JOIN asset ON asset.key = made.asset_key
        WHERE shift.to_send ORDER BY shift.id
    """).columns(as_of=sa.Date, finished=sa.DateTime, act_by=sa.Date, in_service=sa.Boolean)
    connection = op.get_bind()
    notice = sa.Table("notice", sa.MetaData(), autoload_with=connection)
    copied = ("asset", "site", "unit", "condition", "previous_condition", "verdict", "action", "in_service")
    for row in connection.execute(unsent).all():
        content = {
            "schema": 1,
            "id": hashlib.sha256(ascii((row.shift_id, row.asset, str(row.finished))).encode()).hexdigest()[:32],
            "as_of": row.as_of.isoformat(),
            **{name: getattr(row, name) for name in copied},
            "act_by": row.act_by and row.act_by.isoformat(),
            "faults": row.faults.split(),
            "instructions": [],
        }
        news = {"asset_key": row.asset_key, "made": row.finished, "priority": row.priority}
        untried = {"receiver": "webhook", "previous_instructions": "", "state": "waiting", "attempts": 0, "reason": ""}
        connection.execute(sa.insert(notice), {**news, **untried, "content": json.dumps(content)})
    op.execute("UPDATE shift SET to_send = false WHERE to_send")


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


def _add_work() -> None:
    def text(name: str) -> sa.Column[str]:
        return sa.Column(name, sa.String(), nullable=False, server_default="")

    for table, name in (("assessment", "causes"), ("summary", "causes"), ("summary", "worked_causes")):
        op.add_column(table, text(name))
    op.add_column("inspection", sa.Column("position", sa.String()))
    op.add_column("inspection", text("note"))
    op.add_column("inspection", text("author"))
    op.add_column("inspection", sa.Column("entered", sa.DateTime()))
    op.add_column("inspection", sa.Column("seen", sa.String()))
    op.add_column("inspection", sa.Column("withdrawn_by", sa.Integer()))
    op.execute(
        "UPDATE inspection SET (note, author, entered) = "
        '(SELECT why, who, "at" FROM "change" WHERE "change".id = inspection.change_id)'
    )
    op.create_table(
        "work_item",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(), nullable=False),
        sa.Column("cause", sa.String(), nullable=False),
        sa.Column("cause_state", sa.String(), nullable=False),
        sa.Column("opened_on", sa.Date(), nullable=False),
        sa.Column("assignee", sa.String()),
        sa.Column("act_by", sa.Date()),
        sa.Column("planned_for", sa.Date()),
        sa.Column("acknowledged_until", sa.Date()),
        sa.Column("acknowledged_cause", sa.String()),
        sa.Column("closed_on", sa.Date()),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_work_item_asset_key"),
        sa.PrimaryKeyConstraint("id", name="pk_work_item"),
    )
    op.create_index("ix_work_item_asset_key", "work_item", ["asset_key"])
    op.create_index("ix_work_item_state", "work_item", ["state"])
    op.create_table(
        "work_step",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("item_id", sa.Integer(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("who", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("summary", sa.String(), nullable=False),
        sa.Column("note", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["item_id"], ["work_item.id"], name="fk_work_step_item_id"),
        sa.PrimaryKeyConstraint("id", name="pk_work_step"),
    )
    op.create_index("ix_work_step_item_id", "work_step", ["item_id"])
