"""The JSON API of a technician's round: visits, notes, photos, and the correction of an entry."""

import datetime as dt
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, File, Query, Response, UploadFile
from pydantic import Field, StrictBool, StringConstraints

from coilwatch.errors import InputError
from coilwatch.intake.photos import MAX_FILE_BYTES
from coilwatch.services.entries.notes import LONGEST_NOTE, add_photos
from coilwatch.services.entries.own_entries import correct_entry, entries_of, withdraw_entry
from coilwatch.services.entries.rounds import Round, site_round
from coilwatch.services.entries.visits import record_visit
from coilwatch.store import NotFoundError, Stamp
from coilwatch.store.records.sample_pages import logbook_of_entry
from coilwatch.web.api import fleet as api
from coilwatch.web.api.fleet import Moment, RequestKey, Results, Saved, Text, _Body, saved_of
from coilwatch.web.guards.access import CurrentUser, needs
from coilwatch.web.state import AppState
from engine.asset import Source

router = APIRouter(dependencies=api.router.dependencies, responses=api.router.responses)

Number = Annotated[int, Field(ge=1, lt=2**31)]


class NewVisit(_Body):
    asset: Text
    results: Results = Field({}, description="Results of the whole unit, as in /api/results")
    positions: dict[Text, Results] = Field({}, max_length=500, description="Position -> its results")
    all_normal: list[Text] = Field([], max_length=50, description='Sections such as "tank" or "fans"')
    note: Annotated[str, StringConstraints(max_length=LONGEST_NOTE)] = ""
    photos_follow: StrictBool = Field(False, description="Needed to add photos to an entry that has no note")
    sure: StrictBool = Field(False, description="Save numbers that are far from the unit's last")
    source: Source | None = None
    date: Moment | None = Field(None, description="A day or a time; now if left out")


class EntryChange(_Body):
    asset: Text
    entry: Number
    why: Text
    results: Results = Field({}, description="The right values. Not needed for a withdrawal")
    position: Text | None = Field(None, description="The part that `results` belong to, as the entry spelt it")
    withdraw: StrictBool = Field(False, description="Take back the whole entry")


@dataclass(frozen=True)
class SavedVisit(Saved):
    entry: int | None


@dataclass(frozen=True)
class Note:
    entry: int
    taken: dt.datetime
    who: str
    text: str
    photos: list[int]


@router.get("/api/round")
@needs("viewer")
def read_round(state: AppState, site: Text, form: Text | None = None) -> Round:
    """A site's units in the order of a round, with who has visited each today."""
    return site_round(state.store, state.knowledge, site, form)


@router.post("/api/visits")
@needs("technician")
def add_visit(state: AppState, user: CurrentUser, body: NewVisit, idempotency_key: RequestKey = None) -> SavedVisit:
    """Enter results, sections that were all normal, or a note. A number far from the last needs `sure`."""
    results: dict[str | None, Results] = {None: body.results}
    results.update(body.positions.items())
    recorded = record_visit(
        state.store,
        state.knowledge,
        body.asset,
        results,
        Stamp(user.name, request_key=idempotency_key),
        all_normal=body.all_normal,
        note=body.note,
        photos_follow=body.photos_follow,
        sure=body.sure,
        taken=body.date,
        source=body.source,
    )
    return SavedVisit(**vars(saved_of(recorded)), entry=recorded.number)


@router.post("/api/corrections")
@needs("technician")
def change_entry(state: AppState, user: CurrentUser, body: EntryChange) -> Saved:
    """Correct or withdraw an entry. A technician may do so only to their own, and for a day."""
    store, knowledge, stamp = state.store, state.knowledge, Stamp(user.name, body.why)
    is_engineer = user.may("engineer")
    if body.withdraw:
        if body.results:
            raise InputError("give either results or withdraw, and not both")
        return saved_of(withdraw_entry(store, knowledge, body.asset, body.entry, stamp, is_engineer=is_engineer))
    entry = entries_of(logbook_of_entry(store.database, body.asset, body.entry)).get(body.entry)
    samples = [each.id for each in entry.samples if each.current.position == body.position] if entry else []
    if len(samples) != 1:
        raise NotFoundError(f"entry {body.entry} has no single sample of {body.position or 'the whole unit'}")
    new = {samples[0]: body.results}
    return saved_of(correct_entry(store, knowledge, body.asset, body.entry, new, stamp, is_engineer=is_engineer))


@router.get("/api/notes")
@needs("viewer")
def list_notes(state: AppState, asset: Text) -> list[Note]:
    """An asset's notes, oldest first, with the ids of their photos."""
    notes = (each for each in state.store.visits.notes(asset) if not each.withdrawn)
    return [Note(each.change.number, each.taken, each.change.who, each.text, each.photos) for each in notes]


@router.post("/api/photos")
@needs("technician")
def upload_photos(
    state: AppState, user: CurrentUser, asset: Text, entry: Number, photos: Annotated[list[UploadFile], File()]
) -> list[Note]:
    """Add photos to the note of an entry, and get the asset's notes. The same file is kept once."""
    files = [(each.filename or "", each.file.read(MAX_FILE_BYTES + 1)) for each in photos]
    add_photos(state.store, asset, entry, files, Stamp(user.name))
    return list_notes(state, asset)


@router.get("/api/photos", response_class=Response, responses={200: {"content": {"image/jpeg": {}}}})
@needs("viewer")
def read_photo(state: AppState, id: Annotated[int, Query(ge=1, lt=2**31)]) -> Response:
    """One photo, as JPEG."""
    return Response(state.store.visits.photo(id), media_type="image/jpeg")
