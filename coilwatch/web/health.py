"""The route that a monitoring system asks. It needs no sign-in, so it tells nothing about the fleet."""

import datetime as dt
import logging
from dataclasses import dataclass
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response

from coilwatch.store import StoreError
from coilwatch.store.outbox import Outbox
from coilwatch.web.api.fleet import Refusal
from coilwatch.web.guards.access import needs
from coilwatch.web.state import AppState

router = APIRouter()
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Health:
    status: Literal["ok", "store_unreachable", "sweep_overdue"]
    store_answers: bool
    last_sweep: dt.datetime | None = None
    last_sweep_age_s: int | None = None
    notices_failing: bool | None = None


@router.head("/health", include_in_schema=False)
@router.head("/api/health", include_in_schema=False)
@router.get("/health", include_in_schema=False)
@router.get("/api/health", responses={422: {"model": Refusal}, 503: {"model": Health}})
@needs("anyone")
def read_health(
    state: AppState, response: Response, max_sweep_age_s: Annotated[int | None, Query(ge=1)] = None
) -> Health:
    """Whether the store answers, and when the last sweep succeeded. It needs no token."""
    database = state.store.database
    try:
        if database.file and not database.file.exists():  # Open connections would go on answering.
            raise StoreError(f"{database.name}: has been moved or deleted")
        last, notices_failing = state.store.last_sweep(), Outbox(database).has_failures()
    except StoreError as error:
        log.error("The store does not answer: %s", error)
        response.status_code = 503
        return Health("store_unreachable", False)
    finished = last.finished.replace(tzinfo=dt.UTC) if last and last.finished else None
    age_s = int((dt.datetime.now(dt.UTC) - finished).total_seconds()) if finished else None
    if max_sweep_age_s and (age_s is None or age_s > max_sweep_age_s):
        response.status_code = 503
        return Health("sweep_overdue", True, finished, age_s, notices_failing)
    return Health("ok", True, finished, age_s, notices_failing)
