"""The tables of assets' old names and of uploads. A change here needs a migration in `migrations/versions`."""

from sqlmodel import Field, SQLModel

from coilwatch.store.database.tables import metadata


class _Table(SQLModel):
    metadata = metadata


class OldNameRow(_Table, table=True):
    """Another name of an asset. Until it is released, files and commands that use it reach that asset."""

    __tablename__ = "old_name"
    id: int | None = Field(default=None, primary_key=True)
    asset_key: int = Field(foreign_key="asset.key", index=True)
    change_id: int = Field(foreign_key="change.id")
    name: str = Field(index=True)
    kind: str
    """renamed, merged, or misspelt for a name that an upload was told to take as this asset."""
    remarks: str
    """What the user was told of the change, one sentence a line."""
    released_by: int | None = Field(foreign_key="change.id")


class UploadRow(_Table, table=True):
    """A change that imported files, with the numbers of what it added."""

    __tablename__ = "upload"
    id: int | None = Field(default=None, primary_key=True)
    change_id: int = Field(foreign_key="change.id", unique=True)
    assets: int
    samples: int
    events: int
    readings: int


OLD_NAME = metadata.tables["old_name"]
UPLOAD = metadata.tables["upload"]
