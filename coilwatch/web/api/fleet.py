"""The JSON API for the fleet, its results and its sweeps."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Header, Query, Request, Security
from fastapi.security import HTTPBearer
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictBool, StrictFloat, StringConstraints

from coilwatch.errors import InputError
from coilwatch.hints import Hint
from coilwatch.services.assessing.stored import assess_stored
from coilwatch.services.entries import adding
from coilwatch.services.entries.adding import record_event, record_results_by_position
from coilwatch.services.entries.series import record_series
from coilwatch.store import AssetSummary, FleetFilter, Stamp
from coilwatch.store.entering import Recorded
from coilwatch.web.guards.access import CurrentUser, check_may_enter_event, needs
from coilwatch.web.state import AppState
from engine.assessment import Assessment
from engine.asset import Source
from signatures.schema.base import Condition, ProblemKind

_NO_CONTROL_CODES = r"^[^\x00-\x1f]*$"
Text = Annotated[str, StringConstraints(max_length=500, pattern=_NO_CONTROL_CODES)]
RequestKey = Annotated[str | None, Header(max_length=200, description="The same key and content is saved only once.")]


def _iso_only(given: object) -> object:
    """pydantic would read 20261201 as seconds since 1970."""
    if not isinstance(given, str) or not re.match(r"\d{4}-\d\d-\d\d", given):
        raise ValueError("write the date as YYYY-MM-DD")
    return given


Day = Annotated[dt.date, Field(ge=dt.date(1900, 1, 1), le=dt.date(2200, 12, 31)), BeforeValidator(_iso_only)]
Moment = Annotated[dt.datetime, BeforeValidator(_iso_only)]


class Refusal(BaseModel):
    detail: str
    hints: list[Hint] = Field([], description="The options or actions that would solve it")


router = APIRouter(
    # The gate reads the token; this only puts the scheme into the OpenAPI document.
    dependencies=[Security(HTTPBearer(auto_error=False))],
    responses={status: {"model": Refusal} for status in (400, 401, 403, 404, 413, 422, 503, 504)},
)


class _Body(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class NewAsset(_Body):
    id: Text
    type: Text = "transformer"
    nameplate: dict[Text, StrictBool | StrictFloat | Text] = Field({}, max_length=200)
    new: StrictBool | None = Field(
        None,
        description="For an id close to another's: false refuses it, true adds it, null adds it with a warning",
    )


Results = Annotated[dict[Text, StrictFloat | Text], Field(max_length=200)]


class NewResults(_Body):
    asset: Text
    results: Results = Field(
        {}, description='Exam -> a number in its unit, or text such as "<0.5", "80 ppb" or "abnormal"'
    )
    position: Text | None = Field(None, description='The part that `results` belong to, such as "H1" or "fan 2"')
    positions: dict[Text, Results] = Field({}, max_length=500, description="Position -> its results, for several parts")
    source: Source | None = Field(None, description="The laboratory for tests of the oil, else the field, if left out")
    date: Moment | None = Field(None, description="A day or a time; now if left out")


class NewEvent(_Body):
    asset: Text
    event: Text
    date: Day | None = None
    note: Text = ""
    component: Text | None = Field(None, description='What was repaired or replaced, such as "bushing" or "fan"')
    position: Text | None = Field(None, description='Which one, such as "H1"; all of them if left out')
    current_ka: float | None = Field(None, description="The current of a through-fault, in kA")
    duration_s: float | None = Field(None, description="How long that current flowed, in seconds")


class NewReadings(_Body):
    asset: Text
    readings: list[Annotated[dict[Text, StrictFloat | Text | None], Field(max_length=30)]] = Field(
        min_length=1,
        description='Each has a "time", and any of "load_pu", "load_a", "ambient_c", "top_oil_c" and so on',
    )


@dataclass(frozen=True)
class AssetList:
    total: int
    assets: list[AssetSummary]


@dataclass(frozen=True)
class Saved:
    saved: bool
    changes: list[str]
    assessment: Assessment | None


@dataclass(frozen=True)
class SweepStatus:
    running: bool
    done: int
    total: int
    problem: str
    last_as_of: dt.date | None


def saved_of(recorded: Recorded) -> Saved:
    """Return the answer to an entry."""
    return Saved(recorded.saved, recorded.changes, recorded.after if isinstance(recorded.after, Assessment) else None)


@router.get("/api/assets")
@needs("viewer")
def list_assets(
    state: AppState,
    search: Text = "",
    site: Text | None = None,
    condition: Condition | None = None,
    fault: Text | None = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
    as_of: Day | None = None,
    retired: Annotated[bool, Query(description="Whether to list the retired assets instead")] = False,
    kind: Annotated[ProblemKind | None, Query(description="Assets with any fault, or with upkeep alone")] = None,
) -> AssetList:
    """The fleet as last assessed, or as of a day, worst first."""
    wanted = FleetFilter(
        search=search, site=site, conditions=[condition] if condition else (), fault=fault, retired=retired, kind=kind
    )
    fleet = state.fleet_on(as_of)
    return AssetList(fleet.count(wanted), fleet.summaries(wanted, limit=limit, offset=offset))


@router.get("/api/assessment")
@needs("viewer")
def read_assessment(state: AppState, asset: Text, as_of: Day | None = None) -> Assessment:
    """One asset's assessment from its latest data, with the fields that the assess command prints."""
    return assess_stored(state.store, asset, state.knowledge, as_of)


@router.post("/api/assets")
@needs("technician")
def add_asset(state: AppState, user: CurrentUser, body: NewAsset, idempotency_key: RequestKey = None) -> Saved:
    """Add an asset."""
    stamp = Stamp(user.name, request_key=idempotency_key)
    fields = {**body.nameplate, "type": body.type}
    return saved_of(adding.add_asset(state.store, state.knowledge, body.id, fields, stamp, new=body.new))


@router.post("/api/results")
@needs("technician")
def add_results(state: AppState, user: CurrentUser, body: NewResults, idempotency_key: RequestKey = None) -> Saved:
    """Enter the results of one visit, all or nothing, and get the new assessment."""
    stamp = Stamp(user.name, request_key=idempotency_key)
    results: dict[str | None, Results] = {body.position: body.results} if body.results else {}
    if results.keys() & body.positions.keys():
        raise InputError(f"{body.position!r} is given both as the position and among the positions")
    results.update(body.positions.items())
    recorded = record_results_by_position(
        state.store, state.knowledge, body.asset, results, stamp, taken=body.date, source=body.source
    )
    return saved_of(recorded)


@router.post("/api/events")
@needs("technician")
def add_event(state: AppState, user: CurrentUser, body: NewEvent, idempotency_key: RequestKey = None) -> Saved:
    """Enter an oil treatment, a repair, a through-fault or a change of service. Retiring needs an engineer."""
    check_may_enter_event(user, body.event, state.knowledge)
    stamp = Stamp(user.name, request_key=idempotency_key)
    scope = body.model_dump(include={"component", "position", "current_ka", "duration_s"})
    recorded = record_event(state.store, state.knowledge, body.asset, body.event, stamp, body.date, body.note, **scope)
    return saved_of(recorded)


@router.post("/api/series")
@needs("technician")
def add_readings(state: AppState, user: CurrentUser, body: NewReadings) -> Saved:
    """Add a batch of load and temperature readings. A batch that is sent again adds nothing."""
    return saved_of(record_series(state.store, state.knowledge, body.asset, body.readings, Stamp(user.name)))


@router.get("/api/sweep")
@needs("viewer")
def read_sweep(state: AppState) -> SweepStatus:
    """The progress of this server's sweep, and the day of the last one that finished."""
    sweeps = state.sweeps
    running, last = sweeps.running, state.store.last_sweep()
    return SweepStatus(running, sweeps.done, sweeps.total, sweeps.problem, last.as_of if last else None)


@router.post("/api/sweep", status_code=202)
@needs("technician")
def start_sweep(state: AppState, user: CurrentUser) -> SweepStatus:
    """Start a sweep."""
    last = state.store.last_sweep()  # Before the start, so that an error means that no sweep was started.
    state.sweeps.start(user.name)
    return SweepStatus(True, state.sweeps.done, state.sweeps.total, "", last.as_of if last else None)


@router.get("/openapi.json", include_in_schema=False)
@needs("viewer")
def openapi(request: Request) -> dict[str, Any]:
    document: dict[str, Any] = request.app.openapi()
    return document
