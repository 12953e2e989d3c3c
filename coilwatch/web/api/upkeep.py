"""The JSON API for keeping the record right: names, uploads and limits."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import Field, StrictBool, StrictFloat

from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.knowledge.limit_tables import LimitTable, limit_tables
from coilwatch.services.assessing.fleet_views import assess_compartments
from coilwatch.services.entries import renaming
from coilwatch.services.knowledge import limits
from coilwatch.services.transfer import uploads
from coilwatch.store import Stamp
from coilwatch.store.importing.uploads import StoredUpload, Undone
from coilwatch.store.records.old_names import OldName
from coilwatch.store.renaming import Renamed
from coilwatch.web.api import fleet as api
from coilwatch.web.api.fleet import Day, Text, _Body
from coilwatch.web.guards.access import CurrentUser, needs
from coilwatch.web.state import AppState
from engine.assessment import Assessment

router = APIRouter(dependencies=api.router.dependencies, responses=api.router.responses)


class _Change(_Body):
    why: Text = Field("", description="Required, except in a dry run")
    dry_run: StrictBool = Field(False, description="Only tell what would happen")


class _NameChange(_Change):
    asset: Text
    accept_milder: StrictBool = Field(False, description="Go on even if an alarm or instruction would end")


class Rename(_NameChange):
    new_id: Text


class Merge(_NameChange):
    into: Text


class Release(_Body):
    name: Text
    why: Text


class Undo(_Change):
    number: int


class Revert(_Change):
    table: Text


class NewLimits(Revert):
    values: dict[Text, StrictFloat | None] = Field(max_length=500, description='"ROW.COLUMN" -> a threshold, or null')


@dataclass(frozen=True)
class Compartments:
    assets: list[Assessment]
    not_assessed: list[NotAssessed]


@router.get("/api/compartments")
@needs("viewer")
def read_compartments(state: AppState, asset: Text, as_of: Day | None = None) -> Compartments:
    """The assessments of the assets that belong to one, such as a transformer's tap changer."""
    outcomes = assess_compartments(state.store, asset, state.knowledge, as_of)
    return Compartments(
        [each for each in outcomes if isinstance(each, Assessment)],
        [each for each in outcomes if isinstance(each, NotAssessed)],
    )


@router.post("/api/assets/rename")
@needs("engineer")
def rename_asset(state: AppState, user: CurrentUser, body: Rename) -> Renamed:
    """Give an asset another id. The old one still reaches it."""
    options = {"dry_run": body.dry_run, "accept_milder": body.accept_milder}
    stamp = Stamp(user.name, body.why)
    return renaming.rename_asset(state.store, state.knowledge, body.asset, body.new_id, stamp, **options)


@router.post("/api/assets/merge")
@needs("engineer")
def merge_assets(state: AppState, user: CurrentUser, body: Merge) -> Renamed:
    """Move an asset's whole record into another. It cannot be undone."""
    options = {"dry_run": body.dry_run, "accept_milder": body.accept_milder}
    stamp = Stamp(user.name, body.why)
    return renaming.merge_assets(state.store, state.knowledge, body.asset, body.into, stamp, **options)


@router.get("/api/names")
@needs("viewer")
def list_old_names(state: AppState, asset: Text | None = None) -> list[OldName]:
    """The names that assets had before."""
    return renaming.old_names(state.store, asset)


@router.post("/api/names/release")
@needs("engineer")
def release_name(state: AppState, user: CurrentUser, body: Release) -> list[str]:
    """Free an old name for another unit."""
    return renaming.release_name(state.store, body.name, Stamp(user.name, body.why))


@router.get("/api/uploads")
@needs("viewer")
def list_uploads(
    state: AppState,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> list[StoredUpload]:
    """The imports and uploads, the latest first."""
    return uploads.list_uploads(state.store, limit, offset)


@router.post("/api/uploads/undo")
@needs("engineer")
def undo_upload(state: AppState, user: CurrentUser, body: Undo) -> Undone:
    """Take back all that one upload added."""
    stamp = Stamp(user.name, body.why)
    return uploads.undo_upload(state.store, state.knowledge, body.number, stamp, dry_run=body.dry_run)


@router.get("/api/limits")
@needs("viewer")
def list_limits(state: AppState, table: Text | None = None) -> list[LimitTable]:
    """The tables of limits that are in force, or one of them."""
    return [limits.find_table(state.knowledge, table)] if table else list(limit_tables(state.knowledge).values())


@router.post("/api/limits/set")
@needs("engineer")
def set_limit(state: AppState, user: CurrentUser, body: NewLimits) -> limits.LimitChange:
    """Change thresholds for this site, get the assets that this changes, and start a sweep."""
    stamp, local = Stamp(user.name, body.why), state.live.local
    change = limits.set_limit(
        body.table, body.values, stamp, store=state.store, local=local, dry_run=body.dry_run, workers=None
    )
    if change.saved:
        state.sweeps.start(user.name)
    return change


@router.post("/api/limits/revert")
@needs("engineer")
def revert_limit(state: AppState, user: CurrentUser, body: Revert) -> limits.LimitChange:
    """Take back this site's edits of one table, get the assets that this changes, and start a sweep."""
    stamp, local = Stamp(user.name, body.why), state.live.local
    change = limits.revert_limit(body.table, stamp, store=state.store, local=local, dry_run=body.dry_run, workers=None)
    if change.saved:
        state.sweeps.start(user.name)
    return change
