"""What every table is built from."""

from typing import Any

from sqlalchemy import DateTime, MetaData
from sqlmodel import Field, SQLModel

LARGEST_ID = 2**31 - 1
"""PostgreSQL refuses to compare an id with a larger number."""

metadata = MetaData(
    naming_convention={
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "pk": "pk_%(table_name)s",
    }
)


def serial_id() -> Any:
    """Return a primary key that the database counts up."""
    return Field(default=None, primary_key=True)


def time_column(**options: Any) -> Any:
    """Return a column for a time without a zone."""
    return Field(sa_type=DateTime, **options)


class StoreTable(SQLModel):
    """A table of the store. Queries use its plain form: an object for each row would cost more than the assessment."""

    metadata = metadata
