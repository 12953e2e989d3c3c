"""The JSON API for the replacement plan and the saved plans."""

from typing import Annotated

from fastapi import APIRouter, Query

from coilwatch.services.planning.plan import plan_replacements
from coilwatch.services.planning.saved import load_plan, saved_plans
from coilwatch.services.planning.terms import DEFAULT_YEARS, pins_in
from coilwatch.store.plans import SavedPlan
from coilwatch.web.api import fleet as api
from coilwatch.web.api.fleet import Day, Text
from coilwatch.web.guards.access import needs
from coilwatch.web.state import AppState
from engine.planning.plan import ReplacementPlan

router = APIRouter(dependencies=api.router.dependencies, responses=api.router.responses)


@router.get("/api/plan")
@needs("viewer")
def read_plan(
    state: AppState,
    years: int = DEFAULT_YEARS,
    budget: float | None = None,
    as_of: Day | None = None,
    carry_over: bool = False,
    fund_urgent: bool = False,
    after_delivery: bool = False,
    pin: Annotated[list[Text] | None, Query(description="ASSET=YEAR")] = None,
    exclude: Annotated[list[Text] | None, Query()] = None,
) -> ReplacementPlan:
    """The replacement plan, with the options and the fields of the plan command. The budget is for each year."""
    return plan_replacements(
        state.store,
        state.knowledge,
        as_of,
        years=years,
        budget=budget,
        workers=None,
        carry_over=carry_over,
        fund_urgent=fund_urgent,
        after_delivery=after_delivery,
        pinned=pins_in(pin or []),
        excluded=exclude or [],
    )


@router.get("/api/plans")
@needs("viewer")
def list_saved_plans(state: AppState) -> list[SavedPlan]:
    """The saved plans, the newest first. The adopted one has `adopted_at`."""
    return saved_plans(state.store)


@router.get("/api/plans/saved")
@needs("viewer")
def read_saved_plan(state: AppState, name: Text) -> ReplacementPlan:
    """One plan as it was saved, with each asset under its present name."""
    return load_plan(state.store, name)
