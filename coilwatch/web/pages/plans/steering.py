"""Today's replacement plan: its form, its workbook, and saving it."""

from datetime import date

from fastapi import APIRouter, Request, Response

from coilwatch.errors import InputError
from coilwatch.output.plan_files import plan_workbook
from coilwatch.services.planning.plan import StoredFleet, plan_of_units, stored_fleet
from coilwatch.services.planning.saved import LONGEST_NAME, NamedPlan, adopted_plan, named_plan, save_plan
from coilwatch.store.records.changes import record_mark
from coilwatch.web.downloads import MEDIA_TYPES
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.pages.plans.form import FLAGS, PlanForm, policy_settings, policy_tables
from coilwatch.web.rendering import AssetLinks, redirect, render, url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text
from engine.planning.build import MOST_PLAN_YEARS
from engine.planning.funding import Calendar
from engine.planning.plan import ReplacementPlan
from reports.plan import plan_body

router = APIRouter()
_TITLE = "Replacement plan"


def _fleet_key(state: ServerState) -> str:
    return f"plan {date.today()} {state.knowledge.version} {record_mark(state.store.database)}"


def _fleet(request: Request | None, state: ServerState) -> StoredFleet:
    """Return the assessed fleet. It is kept, so that a change of the form costs only the planning."""
    knowledge, today = state.knowledge, date.today()
    return state.slow_views.result(
        request, _fleet_key(state), _TITLE, lambda _: stored_fleet(state.store, knowledge, today, workers=None)
    )


def _plan(request: Request | None, state: ServerState, form: PlanForm) -> ReplacementPlan:
    """Return the plan. It is kept too, so that the one which is saved is the one which was shown."""
    terms, knowledge, today = form.terms(), state.knowledge, date.today()
    fleet, key = _fleet(request, state), f"{_fleet_key(state)} {form.query}"
    return state.slow_views.result(request, key, _TITLE, lambda _: plan_of_units(*fleet, knowledge, today, terms))


def _page(
    request: Request,
    state: ServerState,
    form: PlanForm,
    started_from: NamedPlan | None = None,
    problem: str = "",
    name: str = "",
) -> Response:
    waiting_browser = request if request.method == "GET" else None
    plan = None
    try:
        plan = _plan(waiting_browser, state, form)
    except InputError as error:
        problem = problem_text(error)
    return render(
        request,
        "plans/plan.html",
        422 if problem else 200,
        problem=problem,
        form=form,
        flags=FLAGS,
        tables=policy_tables(form, _fleet(waiting_browser, state).units, state.knowledge),
        settings=policy_settings(state.knowledge),
        most_years=MOST_PLAN_YEARS,
        longest_name=LONGEST_NAME,
        name=name,
        started_from=started_from and started_from.saved,
        plan=plan,
        body=plan and plan_body(plan, AssetLinks(), can_steer=True),
    )


@router.get("/plan")
@needs("viewer")
def plan(request: Request, state: AppState, start_from: str = "") -> Response:
    """Show the plan on today's evidence. An address without terms takes those of the adopted plan."""
    query = request.query_params
    if start_from or not query:
        earlier = named_plan(state.store, start_from) if start_from else adopted_plan(state.store)
        if earlier:
            form = PlanForm.from_plan(earlier.plan)
            form.keep_to(_fleet(request, state).units, Calendar(date.today(), 1).first_year)
            return _page(request, state, form, earlier)
    form = PlanForm.from_query(query)
    form.steer(query.getlist("pick"), query.get("act", ""), query.get("pin_year", ""))
    form.steer(query.getlist("free"), "free")
    if unit := query.get("unit", "").strip():
        form.steer([unit], "pin" if query.get("unit_year") else "exclude", query.get("unit_year", ""))
    if "pin_year" in query:  # The form was sent. Its address would hold every empty field, and repeat the change.
        return redirect(f"{url('/plan')}?{form.query}")
    return _page(request, state, form)


@router.post("/plan")
@needs("engineer")
def save(request: Request, state: AppState, user: CurrentUser, sent: Form) -> Response:
    """Save the plan that the address asks for."""
    form, name = PlanForm.from_query(request.query_params), sent.get("name", "")
    try:
        saved = save_plan(state.store, _plan(None, state, form), name, stamp_of(user, sent), adopt="adopt" in sent)
    except InputError as error:
        return _page(request, state, form, problem=problem_text(error), name=name)
    return redirect(url("/plans/saved", name=saved.name))


@router.get("/plan.xlsx")
@needs("viewer")
def workbook(request: Request, state: AppState) -> Response:
    """Download the replacement plan as a workbook."""
    return as_workbook(_plan(None, state, PlanForm.from_query(request.query_params)))


def as_workbook(plan: ReplacementPlan) -> Response:
    """Return a plan as a file to download."""
    headers = {"Content-Disposition": f'attachment; filename="plan-{plan.as_of}.xlsx"'}
    return Response(plan_workbook(plan), media_type=MEDIA_TYPES["xlsx"], headers=headers)
