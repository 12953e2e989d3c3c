"""The tables of the notes and photos that people add to an asset. Photos lie in the database, so backups hold them."""

import datetime as dt

from sqlmodel import Field

from coilwatch.store.database.tables import _serial, _Table, _time, _Withdrawable, metadata


class FieldNoteRow(_Withdrawable, table=True):
    """What someone wrote about an asset. `taken` is the site's clock. The text may be empty beside a photo."""

    __tablename__ = "field_note"
    taken: dt.datetime = _time()
    text: str


class PhotoRow(_Table, table=True):
    """A photo of a note, as JPEG. `digest` is that of the file as it was sent, so that it is kept only once."""

    __tablename__ = "photo"
    id: int | None = _serial()
    note_id: int = Field(foreign_key="field_note.id", index=True)
    change_id: int = Field(foreign_key="change.id")
    digest: str
    data: bytes
    thumbnail: bytes


FIELD_NOTE = metadata.tables["field_note"]
PHOTO = metadata.tables["photo"]
