"""The replacement plan and its workbook."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, BeforeValidator, Field

from coilwatch.output.plan_files import plan_workbook
from coilwatch.services.planning.plan import DEFAULT_YEARS, plan_replacements
from coilwatch.web.downloads import MEDIA_TYPES
from coilwatch.web.guards.access import needs
from coilwatch.web.rendering import WebLinks, render
from coilwatch.web.state import AppState, ServerState
from engine.planning.build import MOST_PLAN_YEARS
from engine.planning.plan import ReplacementPlan
from reports.plan import plan_body

router = APIRouter()


class PlanView(BaseModel):
    """The years and the budget that the plan was asked for. A form sends an empty budget as empty text."""

    years: int = Field(DEFAULT_YEARS, ge=1, le=MOST_PLAN_YEARS)
    budget: Annotated[float | None, BeforeValidator(lambda given: None if given == "" else given)] = None

    def plan(self, state: ServerState) -> ReplacementPlan:
        """Return the plan for the stored fleet, from today."""
        return plan_replacements(state.store, state.knowledge, years=self.years, budget=self.budget, workers=None)


@router.get("/plan")
@needs("viewer")
def plan(request: Request, state: AppState, view: Annotated[PlanView, Query()]) -> Response:
    """Show the replacement plan."""
    body = plan_body(view.plan(state), WebLinks(state.knowledge, may_enter=False))
    return render(request, "plan.html", view=view, most_years=MOST_PLAN_YEARS, body=body)


@router.get("/plan.xlsx")
@needs("viewer")
def workbook(state: AppState, view: Annotated[PlanView, Query()]) -> Response:
    """Download the replacement plan as a workbook."""
    headers = {"Content-Disposition": f'attachment; filename="plan-{date.today()}.xlsx"'}
    return Response(plan_workbook(view.plan(state)), media_type=MEDIA_TYPES["xlsx"], headers=headers)
