"""The JSON API for work items, releases and the maintenance report."""

import datetime as dt
from dataclasses import dataclass
from typing import Annotated, Literal

from fastapi import APIRouter, Query
from pydantic import BaseModel, ConfigDict, Field, StrictBool, StrictInt

from coilwatch.fleet.orders import release_title
from coilwatch.fleet.work import SampleToTake, WorkItem
from coilwatch.services.reporting.maintenance import maintenance_report
from coilwatch.services.work import items, releasing
from coilwatch.services.work.adding import add_work
from coilwatch.services.work.checks import EDITABLE, LONGEST_NOTE
from coilwatch.services.work.closing import ClosedWork, close_work, close_work_items
from coilwatch.services.work.sampling import sampling_list
from coilwatch.store import Stamp
from coilwatch.store.records.changes import Change
from coilwatch.store.records.logbook import LoggedRelease
from coilwatch.store.records.sample_pages import logbook_with
from coilwatch.store.work_desk.lists import WorkSort
from coilwatch.web.api import fleet as api
from coilwatch.web.api.fleet import Day, RequestKey, Saved, Text, saved_of
from coilwatch.web.guards.access import CurrentUser, needs
from coilwatch.web.state import AppState
from reports.maintenance import MaintenanceReport
from signatures.schema.base import ProblemKind

router = APIRouter(dependencies=api.router.dependencies, responses=api.router.responses)

Note = Annotated[str, Field(max_length=LONGEST_NOTE)]
ItemIds = Annotated[list[Annotated[StrictInt, Field(ge=1)]], Field(min_length=1)]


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


class _Editable(BaseModel):
    model_config = ConfigDict(extra="forbid")
    assignee: Text | None = None
    due: Day | None = None
    reference: Text | None = Field(None, description="Its number in another system")
    why: Note = ""

    def edits(self) -> dict[str, object]:
        return self.model_dump(include=set(EDITABLE), exclude_unset=True)


class NewWork(_Editable):
    asset: Text
    title: Text
    condition: Literal["watch", "alert", "urgent"] = "watch"
    kind: ProblemKind = "upkeep"
    position: Text | None = None
    outage: StrictBool = False


class WorkEdit(_Editable):
    ids: ItemIds


class _OfMany(BaseModel):
    model_config = ConfigDict(extra="forbid")
    ids: ItemIds
    why: Note
    urgent_too: StrictBool = Field(False, description="Also those that are urgent or have an instruction")


class AcknowledgementOfMany(_OfMany):
    until: Day


class ClosingOfMany(_OfMany):
    done: Text | None = Field(None, description='An event, such as "oil_treated", that holds for every item')
    date: Day | None = None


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
    search: Annotated[str, Query(max_length=200, description="In the asset, problem, assignee or reference")] = "",
    sort: WorkSort = "priority",
    reverse: bool = False,
) -> WorkList:
    """The work items: the open ones first, and of those the worst."""
    wanted, today = items.work_filter(asset, site, assignee, closed, kind, search), dt.date.today()
    found = state.store.work.items(wanted, today, sort=sort, reverse=reverse, limit=limit, offset=offset)
    return WorkList(state.store.work.counts(wanted, today)[wanted.show], found)


@router.get("/api/work/sampling")
@needs("viewer")
def list_samples_to_take(
    state: AppState,
    asset: Annotated[list[Text] | None, Query(description="These assets, whether or not they are due")] = None,
    site: Text | None = None,
    due_by: Annotated[Day | None, Query(description="In 31 days, if left out")] = None,
) -> list[SampleToTake]:
    """The oil samples to take, by site."""
    return sampling_list(state.store, asset_ids=asset, site=site, due_by=due_by)


@router.get("/api/work/item")
@needs("viewer")
def read_work(state: AppState, id: Annotated[int, Query(ge=1)]) -> WorkItem:
    """One work item, with its history and discussion."""
    return items.read_work(state.store, id)


@router.post("/api/work/add")
@needs("engineer")
def add(state: AppState, user: CurrentUser, body: NewWork, idempotency_key: RequestKey = None) -> WorkItem:
    """Add a work item that no result calls for."""
    stamp = Stamp(user.name, body.why, idempotency_key)
    options = body.model_dump(include={"condition", "kind", "position", "outage"})
    return add_work(state.store, body.asset, body.title, stamp, fields=body.edits(), **options)


@router.post("/api/work/edit")
@needs("engineer")
def edit_work(state: AppState, user: CurrentUser, body: WorkEdit, idempotency_key: RequestKey = None) -> list[WorkItem]:
    """Set the assignee, day or reference of many items, all or nothing. null clears one; one left out stays."""
    return items.edit_work(state.store, body.ids, body.edits(), Stamp(user.name, body.why, idempotency_key))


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


@router.post("/api/work/acknowledge_many")
@needs("engineer")
def acknowledge_many(
    state: AppState, user: CurrentUser, body: AcknowledgementOfMany, idempotency_key: RequestKey = None
) -> list[WorkItem]:
    """Acknowledge many items, all or nothing."""
    stamp, knowledge = Stamp(user.name, body.why, idempotency_key), state.knowledge
    return items.acknowledge_work_items(state.store, knowledge, body.ids, body.until, stamp, urgent_too=body.urgent_too)


@router.post("/api/work/close_many")
@needs("engineer")
def close_many(
    state: AppState, user: CurrentUser, body: ClosingOfMany, idempotency_key: RequestKey = None
) -> list[ClosedWork]:
    """Close up to 1,000 items, all or nothing."""
    stamp = Stamp(user.name, body.why, idempotency_key)
    return close_work_items(
        state.store, state.knowledge, body.ids, stamp, done=body.done, day=body.date, urgent_too=body.urgent_too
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
    return [ListedRelease.of(each) for each in logbook_with(state.store.database, asset, samples=[]).releases]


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
