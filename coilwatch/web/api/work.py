"""The JSON API for work items, releases and the maintenance report."""

import datetime as dt
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, ConfigDict, Field, StrictBool, StrictInt

from coilwatch.fleet.orders import release_title
from coilwatch.fleet.work import WorkItem
from coilwatch.services.reporting.maintenance import maintenance_report
from coilwatch.services.work import items, releasing
from coilwatch.services.work.closing import ClosedWork, close_work
from coilwatch.store import Stamp
from coilwatch.store.records.changes import Change
from coilwatch.store.records.logbook import LoggedRelease
from coilwatch.web.api import fleet as api
from coilwatch.web.api.fleet import Day, RequestKey, Saved, Text, saved_of
from coilwatch.web.guards.access import CurrentUser, needs
from coilwatch.web.state import AppState
from reports.maintenance import MaintenanceReport
from signatures.schema.base import ProblemKind

router = APIRouter(dependencies=api.router.dependencies, responses=api.router.responses)

Note = Annotated[str, Field(max_length=items.LONGEST_NOTE)]


class _OfItem(BaseModel):
    model_config = ConfigDict(extra="forbid")
    id: StrictInt = Field(ge=1)


class Assignment(_OfItem):
    assignee: Text | None
    why: Note = ""


class DueDay(_OfItem):
    due: Day | None = Field(description="null goes back to the assessment's own deadline")
    why: Note = ""


class Comment(_OfItem):
    text: Note


class Acknowledgement(_OfItem):
    until: Day
    why: Note


class Closing(_OfItem):
    why: Note = Field(description="What was done and found, in words")
    found: StrictBool | None = Field(None, description="Whether an inspection found the item's fault")
    done: Text | None = Field(None, description='An event, such as "repaired", "replaced" or "oil_treated"')
    component: Text | None = Field(None, description="The one that has the problem, if left out")
    date: Day | None = None


class Reopening(_OfItem):
    why: Note


class NewRelease(BaseModel):
    model_config = ConfigDict(extra="forbid")
    assets: list[Text] = Field(min_length=1, max_length=1000)
    why: Note = Field("", description="Required, except in a dry run")
    instruction: Text | None = Field(None, description='Such as "do_not_energise"; all of them if left out')
    position: Text | None = Field(None, description='Such as "H1"; every part if left out')
    date: Day | None = None
    despite_checks: StrictBool = False
    dry_run: StrictBool = Field(False, description="Only tell what would be released, and which checks are missing")
    seen: dict[Text, Text] = Field(
        {}, description="Asset -> its `seen` from a dry run; refused if it has changed since"
    )


class ReleaseWithdrawal(_OfItem):
    asset: Text
    why: Note


@dataclass(frozen=True)
class ListedRelease:
    id: int
    title: str
    date: dt.date
    by: str
    why: str
    missing: list[str]
    withdrawn: Change | None

    @classmethod
    def of(cls, logged: LoggedRelease) -> "ListedRelease":
        made = logged.release
        return cls(logged.id, release_title(made), made.date, made.who, made.why, list(made.missing), logged.withdrawn)


@dataclass(frozen=True)
class WorkList:
    total: int
    items: list[WorkItem]


@router.get("/api/work")
@needs("viewer")
def list_work(
    state: AppState,
    asset: Text | None = None,
    site: Text | None = None,
    assignee: Text | None = None,
    closed: Annotated[bool, Query(description="Whether to list the closed items too")] = False,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
    kind: ProblemKind | None = None,
) -> WorkList:
    """The work items: the open ones first, and of those the worst."""
    found = items.list_work(state.store, asset_id=asset, site=site, assignee=assignee, closed=closed, kind=kind)
    return WorkList(len(found), found[offset : offset + limit])


@router.get("/api/work/item")
@needs("viewer")
def read_work(state: AppState, id: Annotated[int, Query(ge=1)]) -> WorkItem:
    """One work item, with its history and discussion."""
    return items.read_work(state.store, id)


@router.post("/api/work/assign")
@needs("engineer")
def assign_work(state: AppState, user: CurrentUser, body: Assignment, idempotency_key: RequestKey = None) -> WorkItem:
    """Give a work item to somebody, or with null to nobody."""
    return items.assign_work(state.store, body.id, body.assignee, Stamp(user.name, body.why, idempotency_key))


@router.post("/api/work/due")
@needs("engineer")
def schedule_work(state: AppState, user: CurrentUser, body: DueDay, idempotency_key: RequestKey = None) -> WorkItem:
    """Set the day on which a work item is due."""
    return items.schedule_work(state.store, body.id, body.due, Stamp(user.name, body.why, idempotency_key))


@router.post("/api/work/comment")
@needs("technician")
def comment_on_work(state: AppState, user: CurrentUser, body: Comment, idempotency_key: RequestKey = None) -> WorkItem:
    """Add to a work item's discussion."""
    return items.comment_on_work(state.store, body.id, body.text, Stamp(user.name, "", idempotency_key))


@router.post("/api/work/acknowledge")
@needs("engineer")
def acknowledge_work(
    state: AppState, user: CurrentUser, body: Acknowledgement, idempotency_key: RequestKey = None
) -> WorkItem:
    """Accept a problem until a day. The item reopens then, or sooner if the evidence worsens."""
    stamp = Stamp(user.name, body.why, idempotency_key)
    return items.acknowledge_work(state.store, state.knowledge, body.id, body.until, stamp)


@router.post("/api/work/close")
@needs("engineer")
def close(state: AppState, user: CurrentUser, body: Closing, idempotency_key: RequestKey = None) -> ClosedWork:
    """Close a work item. What was done becomes an event, and what was found confirms or rejects the fault."""
    stamp = Stamp(user.name, body.why, idempotency_key)
    return close_work(
        state.store,
        state.knowledge,
        body.id,
        stamp,
        found=body.found,
        done=body.done,
        component=body.component,
        day=body.date,
    )


@router.post("/api/work/reopen")
@needs("engineer")
def reopen_work(state: AppState, user: CurrentUser, body: Reopening, idempotency_key: RequestKey = None) -> WorkItem:
    """Open a closed or acknowledged work item again."""
    return items.reopen_work(state.store, body.id, Stamp(user.name, body.why, idempotency_key))


@router.post("/api/releases")
@needs("engineer")
def release_instructions(
    state: AppState, user: CurrentUser, body: NewRelease, idempotency_key: RequestKey = None
) -> releasing.Released:
    """Release instructions of one asset or many, all or nothing."""
    stamp = Stamp(user.name, body.why, idempotency_key)
    options = body.model_dump(include={"instruction", "position", "despite_checks", "dry_run", "seen"})
    return releasing.release_instructions(state.store, state.knowledge, body.assets, stamp, day=body.date, **options)


@router.get("/api/releases")
@needs("viewer")
def list_releases(state: AppState, asset: Text) -> list[ListedRelease]:
    """An asset's releases, oldest first."""
    return [ListedRelease.of(each) for each in state.store.logbook(asset).releases]


@router.post("/api/releases/withdraw")
@needs("engineer")
def withdraw_release(
    state: AppState, user: CurrentUser, body: ReleaseWithdrawal, idempotency_key: RequestKey = None
) -> Saved:
    """Take back one release, which brings its instruction back."""
    stamp = Stamp(user.name, body.why, idempotency_key)
    return saved_of(releasing.withdraw_release(state.store, state.knowledge, body.asset, body.id, stamp))


@router.get("/api/maintenance")
@needs("viewer")
def read_maintenance(state: AppState, site: Text | None = None) -> MaintenanceReport:
    """The coming month's maintenance, for one site or all."""
    return maintenance_report(state.store, state.knowledge, site=site, workers=None)
