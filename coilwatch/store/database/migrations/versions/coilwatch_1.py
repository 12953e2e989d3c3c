"""The first schema."""

import sqlalchemy as sa
from alembic import op

revision = "coilwatch_1"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "asset",
        sa.Column("key", sa.Integer(), nullable=False),
        sa.Column("id", sa.String(), nullable=False),
        sa.Column("type", sa.String(), nullable=False),
        sa.Column("typed", sa.Boolean(), nullable=False),
        sa.Column("nameplate", sa.String(), nullable=False),
        sa.Column("site", sa.String(), nullable=False),
        sa.Column("unit", sa.String(), nullable=False),
        sa.Column("criticality", sa.String(), nullable=False),
        sa.Column("search_text", sa.String(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("stored_bytes", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("key", name="pk_asset"),
        sa.UniqueConstraint("id", name="uq_asset_id"),
    )
    op.create_index("ix_asset_criticality", "asset", ["criticality"])
    op.create_index("ix_asset_site_unit", "asset", ["site", "unit"])
    op.create_index("ix_asset_type", "asset", ["type"])
    op.create_table(
        "change",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("who", sa.String(), nullable=False),
        sa.Column("why", sa.String(), nullable=False),
        sa.Column("request", sa.String(), nullable=True),
        sa.Column("withdraws", sa.Integer(), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_change"),
        sa.UniqueConstraint("request", name="uq_change_request"),
    )
    op.create_table(
        "login_attempt",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("address", sa.String(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("succeeded", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_login_attempt"),
    )
    op.create_index("ix_login_attempt_address", "login_attempt", ["address"])
    op.create_index("ix_login_attempt_at", "login_attempt", ["at"])
    op.create_index("ix_login_attempt_name", "login_attempt", ["name"])
    op.create_table(
        "sweep",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("as_of", sa.Date(), nullable=False),
        sa.Column("state", sa.String(), nullable=False),
        sa.Column("who", sa.String(), nullable=False),
        sa.Column("started", sa.DateTime(), nullable=False),
        sa.Column("finished", sa.DateTime(), nullable=True),
        sa.Column("knowledge_version", sa.String(), nullable=False),
        sa.Column("model_versions", sa.String(), nullable=False),
        sa.Column("has_webhook", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_sweep"),
    )
    op.create_index("ix_sweep_state", "sweep", ["state"])
    op.create_table(
        "user",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("password_hash", sa.String(), nullable=False),
        sa.Column("role", sa.String(), nullable=False),
        sa.Column("disabled", sa.Boolean(), nullable=False),
        sa.Column("created", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_user"),
        sa.UniqueConstraint("name", name="uq_user_name"),
    )
    op.create_table(
        "api_token",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("token_hash", sa.String(), nullable=False),
        sa.Column("label", sa.String(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("created", sa.DateTime(), nullable=False),
        sa.Column("revoked", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(["user_id"], ["user.id"], name="fk_api_token_user_id"),
        sa.PrimaryKeyConstraint("id", name="pk_api_token"),
        sa.UniqueConstraint("token_hash", name="uq_api_token_token_hash"),
    )
    op.create_index("ix_api_token_user_id", "api_token", ["user_id"])
    op.create_table(
        "assessment",
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("as_of", sa.Date(), nullable=True),
        sa.Column("problem", sa.String(), nullable=False),
        sa.Column("condition", sa.String(), nullable=True),
        sa.Column("priority", sa.Float(), nullable=False),
        sa.Column("verdict", sa.String(), nullable=False),
        sa.Column("certainty", sa.String(), nullable=False),
        sa.Column("action", sa.String(), nullable=False),
        sa.Column("outage", sa.Boolean(), nullable=False),
        sa.Column("faults", sa.String(), nullable=False),
        sa.Column("act_by", sa.Date(), nullable=True),
        sa.Column("retest_date", sa.Date(), nullable=True),
        sa.Column("last_tested", sa.Date(), nullable=True),
        sa.Column("life_years", sa.Float(), nullable=True),
        sa.Column("life_measured", sa.Boolean(), nullable=False),
        sa.Column("end_of_life_year", sa.Integer(), nullable=True),
        sa.Column("in_service", sa.Boolean(), nullable=False),
        sa.Column("next_exam", sa.String(), nullable=False),
        sa.Column("outage_exams", sa.String(), nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("sweep_id", sa.Integer(), nullable=False),
        sa.Column("holds_until", sa.Date(), nullable=False),
        sa.Column("failed", sa.Boolean(), nullable=False),
        sa.Column("document", sa.LargeBinary(), nullable=True),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_assessment_asset_key"),
        sa.ForeignKeyConstraint(["sweep_id"], ["sweep.id"], name="fk_assessment_sweep_id"),
        sa.PrimaryKeyConstraint("id", name="pk_assessment"),
    )
    op.create_index("ix_assessment_asset_key", "assessment", ["asset_key"])
    op.create_index("ix_assessment_holds_until", "assessment", ["holds_until"])
    op.create_index("ix_assessment_sweep_id", "assessment", ["sweep_id"])
    op.create_table(
        "event",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("note", sa.String(), nullable=False),
        sa.Column("withdrawn_by", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_event_asset_key"),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_event_change_id"),
        sa.ForeignKeyConstraint(["withdrawn_by"], ["change.id"], name="fk_event_withdrawn_by"),
        sa.PrimaryKeyConstraint("id", name="pk_event"),
    )
    op.create_index("ix_event_asset_key", "event", ["asset_key"])
    op.create_table(
        "inspection",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("fault", sa.String(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("confirmed", sa.Boolean(), nullable=False),
        sa.Column("diagnosed", sa.Boolean(), nullable=False),
        sa.Column("score", sa.Float(), nullable=False),
        sa.Column("knowledge_version", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_inspection_asset_key"),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_inspection_change_id"),
        sa.PrimaryKeyConstraint("id", name="pk_inspection"),
    )
    op.create_index("ix_inspection_asset_key", "inspection", ["asset_key"])
    op.create_table(
        "nameplate_change",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("fields", sa.String(), nullable=False),
        sa.Column("beside_results", sa.Boolean(), nullable=False),
        sa.Column("withdrawn_by", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_nameplate_change_asset_key"),
        sa.ForeignKeyConstraint(["withdrawn_by"], ["change.id"], name="fk_nameplate_change_withdrawn_by"),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_nameplate_change_change_id"),
        sa.PrimaryKeyConstraint("id", name="pk_nameplate_change"),
    )
    op.create_index("ix_nameplate_change_asset_key", "nameplate_change", ["asset_key"])
    op.create_table(
        "note",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("message", sa.String(), nullable=False),
        sa.Column("file", sa.String(), nullable=False),
        sa.Column("row", sa.Integer(), nullable=True),
        sa.Column("header", sa.String(), nullable=False),
        sa.Column("withdrawn_by", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_note_asset_key"),
        sa.ForeignKeyConstraint(["withdrawn_by"], ["change.id"], name="fk_note_withdrawn_by"),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_note_change_id"),
        sa.PrimaryKeyConstraint("id", name="pk_note"),
    )
    op.create_index("ix_note_asset_key", "note", ["asset_key"])
    op.create_table(
        "sample",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("taken", sa.DateTime(), nullable=False),
        sa.Column("results", sa.String(), nullable=False),
        sa.Column("bounds", sa.String(), nullable=True),
        sa.Column("file", sa.String(), nullable=False),
        sa.Column("row", sa.Integer(), nullable=True),
        sa.Column("value_rows", sa.String(), nullable=True),
        sa.Column("withdrawn_by", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_sample_asset_key"),
        sa.ForeignKeyConstraint(["withdrawn_by"], ["change.id"], name="fk_sample_withdrawn_by"),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_sample_change_id"),
        sa.PrimaryKeyConstraint("id", name="pk_sample"),
    )
    op.create_index("ix_sample_asset_key", "sample", ["asset_key"])
    op.create_table(
        "series_block",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("first", sa.DateTime(), nullable=False),
        sa.Column("last", sa.DateTime(), nullable=False),
        sa.Column("readings", sa.Integer(), nullable=False),
        sa.Column("load_unit", sa.String(), nullable=True),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.Column("withdrawn_by", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_series_block_asset_key"),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_series_block_change_id"),
        sa.ForeignKeyConstraint(["withdrawn_by"], ["change.id"], name="fk_series_block_withdrawn_by"),
        sa.PrimaryKeyConstraint("id", name="pk_series_block"),
    )
    op.create_index("ix_series_block_asset_key", "series_block", ["asset_key"])
    op.create_table(
        "session",
        sa.Column("token_hash", sa.String(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("csrf_secret", sa.String(), nullable=False),
        sa.Column("expires", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["user_id"], ["user.id"], name="fk_session_user_id"),
        sa.PrimaryKeyConstraint("token_hash", name="pk_session"),
    )
    op.create_index("ix_session_expires", "session", ["expires"])
    op.create_index("ix_session_user_id", "session", ["user_id"])
    op.create_table(
        "summary",
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("as_of", sa.Date(), nullable=True),
        sa.Column("problem", sa.String(), nullable=False),
        sa.Column("condition", sa.String(), nullable=True),
        sa.Column("priority", sa.Float(), nullable=False),
        sa.Column("verdict", sa.String(), nullable=False),
        sa.Column("certainty", sa.String(), nullable=False),
        sa.Column("action", sa.String(), nullable=False),
        sa.Column("outage", sa.Boolean(), nullable=False),
        sa.Column("faults", sa.String(), nullable=False),
        sa.Column("act_by", sa.Date(), nullable=True),
        sa.Column("retest_date", sa.Date(), nullable=True),
        sa.Column("last_tested", sa.Date(), nullable=True),
        sa.Column("life_years", sa.Float(), nullable=True),
        sa.Column("life_measured", sa.Boolean(), nullable=False),
        sa.Column("end_of_life_year", sa.Integer(), nullable=True),
        sa.Column("in_service", sa.Boolean(), nullable=False),
        sa.Column("next_exam", sa.String(), nullable=False),
        sa.Column("outage_exams", sa.String(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("previous_condition", sa.String(), nullable=True),
        sa.Column("changed_on", sa.Date(), nullable=True),
        sa.Column("swept_assessment_id", sa.Integer(), nullable=True),
        sa.Column("swept_condition", sa.String(), nullable=True),
        sa.Column("swept_overdue", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_summary_asset_key"),
        sa.PrimaryKeyConstraint("asset_key", name="pk_summary"),
    )
    op.create_index("ix_summary_changed_on", "summary", ["changed_on"])
    op.create_index("ix_summary_condition", "summary", ["condition"])
    op.create_index("ix_summary_priority", "summary", ["priority"])
    op.create_index("ix_summary_retest_date", "summary", ["retest_date"])
    op.create_table(
        "correction",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("asset_key", sa.Integer(), nullable=False),
        sa.Column("change_id", sa.Integer(), nullable=False),
        sa.Column("sample_id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("exam", sa.String(), nullable=False),
        sa.Column("value", sa.String(), nullable=True),
        sa.Column("bound", sa.String(), nullable=True),
        sa.Column("reason", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["asset_key"], ["asset.key"], name="fk_correction_asset_key"),
        sa.ForeignKeyConstraint(["change_id"], ["change.id"], name="fk_correction_change_id"),
        sa.ForeignKeyConstraint(["sample_id"], ["sample.id"], name="fk_correction_sample_id"),
        sa.PrimaryKeyConstraint("id", name="pk_correction"),
    )
    op.create_index("ix_correction_asset_key", "correction", ["asset_key"])
    op.create_table(
        "shift",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("sweep_id", sa.Integer(), nullable=False),
        sa.Column("assessment_id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("previous_condition", sa.String(), nullable=True),
        sa.Column("to_send", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["assessment_id"], ["assessment.id"], name="fk_shift_assessment_id"),
        sa.ForeignKeyConstraint(["sweep_id"], ["sweep.id"], name="fk_shift_sweep_id"),
        sa.PrimaryKeyConstraint("id", name="pk_shift"),
    )
    op.create_index("ix_shift_assessment_id", "shift", ["assessment_id"])
    op.create_index("ix_shift_sweep_id", "shift", ["sweep_id"])
    op.create_index("ix_shift_to_send", "shift", ["to_send"])
