"""Adds why a digest failed, and removes the receivers' own words from the reasons, since they may hold secrets."""

import logging
import re

import sqlalchemy as sa
from alembic import op

_OWN_WORDS = re.compile(r"HTTP \d{3}|no answer in [\d.]+ s")
"""How the reasons began that the older release made itself."""
_REMOVED = "the reason was removed by the upgrade"

log = logging.getLogger(__name__)


def upgrade() -> None:
    op.add_column("receiver", sa.Column("digest_failure", sa.String(), nullable=False, server_default=""))
    _clean_reasons()


def _clean_reasons() -> None:
    connection = op.get_bind()
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("PRAGMA secure_delete = ON")  # Or the old text would stay in the file.
    notice = sa.table("notice", sa.column("id"), sa.column("state"), sa.column("reason"))
    # A dropped notice's reason says who dropped it.
    failed = sa.select(notice).where(notice.c.state != "dropped", notice.c.reason != "")
    cleaned = 0
    for row in connection.execute(failed).all():
        own_words = _OWN_WORDS.match(row.reason)
        reason = own_words[0] if own_words else _REMOVED
        if reason != row.reason:
            connection.execute(notice.update().where(notice.c.id == row.id).values(reason=reason))
            cleaned += 1
    if cleaned:
        log.warning(
            "The reasons of %d undelivered notice(s) were cleaned, because they may have held a receiver's token. "
            "Older logs, backups and copies of the store still hold them, so give those receivers new tokens.",
            cleaned,
        )
