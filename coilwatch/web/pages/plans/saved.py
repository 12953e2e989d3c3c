"""The saved plans: their list, each by itself, two side by side, and adopting or removing one."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response

from coilwatch.services.planning.saved import adopt_plan, named_plan, remove_plan, saved_plans
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.pages.plans.steering import as_workbook
from coilwatch.web.rendering import AssetLinks, redirect, render, url
from coilwatch.web.state import AppState
from engine.planning.compare import compare_plans
from reports.plan import MOST_ROWS, plan_body, plan_facts

router = APIRouter()


@router.get("/plans")
@needs("viewer")
def plans(request: Request, state: AppState) -> Response:
    """List the saved plans."""
    return render(request, "plans/list.html", plans=saved_plans(state.store))


@router.get("/plans/saved")
@needs("viewer")
def one_plan(request: Request, state: AppState, name: str, export: Literal["", "xlsx"] = "") -> Response:
    """Show a plan as it was saved, or download it."""
    saved, plan = named_plan(state.store, name)
    if export:
        return as_workbook(plan)
    return render(request, "plans/saved.html", saved=saved, plan=plan, body=plan_body(plan, AssetLinks()))


@router.get("/plans/compare")
@needs("viewer")
def compare(request: Request, state: AppState, name: Annotated[list[str] | None, Query()] = None) -> Response:
    """Show two saved plans side by side, the older first."""
    if name is None or len(name) != 2:
        problem = "Tick two plans to compare."
        return render(request, "plans/list.html", 422, problem=problem, plans=saved_plans(state.store))
    first, second = (named_plan(state.store, each) for each in name)
    order = [each.name for each in saved_plans(state.store)]
    if order.index(first.saved.name) < order.index(second.saved.name):
        first, second = second, first
    facts = [plan_facts(each.plan) for each in (first, second)]
    rows = {title: [own.get(title, "–") for own in facts] for title in facts[0] | facts[1]}
    comparison = compare_plans(first.plan, second.plan)
    values = {"both": (first.saved, second.saved), "rows": rows, "comparison": comparison, "most_rows": MOST_ROWS}
    return render(request, "plans/compare.html", 200, **values)


@router.post("/plans/adopt")
@needs("engineer")
def adopt(state: AppState, user: CurrentUser, form: Form) -> Response:
    """Adopt a plan, or none."""
    adopt_plan(state.store, form.get("name") or None, stamp_of(user, form))
    return redirect(url("/plans"))


@router.post("/plans/remove")
@needs("engineer")
def remove(state: AppState, form: Form) -> Response:
    """Remove a plan that is not adopted."""
    remove_plan(state.store, form.get("name", ""))
    return redirect(url("/plans"))
