"""Format 3. Its steps are in the folder `format_3`."""

from coilwatch.store.database.migrations.format_3 import lists, notices, plans, readings, records, work

revision = "coilwatch_3"
down_revision = "coilwatch_2"


def upgrade() -> None:
    work.upgrade()
    records.upgrade()
    lists.upgrade()
    notices.upgrade()
    plans.upgrade()
    readings.upgrade()
