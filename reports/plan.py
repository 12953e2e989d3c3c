"""The replacement plan as a page, and the sentences that the page, the workbook and the terminal share."""

from markupsafe import Markup

from engine.dates import day
from engine.planning.plan import PlanEntry, ReplacementPlan
from engine.wording import counted
from reports.environment import render, stylesheet
from reports.links import PLAN_WORKBOOK, Links
from reports.money import money, rough_money

STANDINGS = {
    "planned": "Planned for",
    "urgent": "Urgent: decide now",
    "no_year_built": "No year built",
    "out_of_service": "Out of service",
    "no_survival_model": "No survival model",
    "not_assessed": "Not assessed",
}
MOST_ROWS = 1000
_NEXT_IN_LINE = 8
_FIRST_REPAIRS = 10
_TITLE = "Replacement plan"


def saving_text(plan: ReplacementPlan) -> str:
    """Return what the replacements save or cost in today's money, also if the hazards are half or double."""
    totals = plan.totals
    amount = f"{rough_money(abs(totals.present_saving))} {plan.currency or ''}".strip()
    at_prices = ", at placeholder prices" if plan.placeholder_risk else ""
    if totals.present_saving >= 0:
        text = f"The replacements save {amount} in today's money{at_prices}."
    else:
        text = f"The replacements cost {amount} more than they save in today's money{at_prices}."
    if totals.present_saving_at_half_hazard is None or totals.present_saving_at_double_hazard is None:
        return text
    half, double = map(rough_money, (totals.present_saving_at_half_hazard, totals.present_saving_at_double_hazard))
    return f"{text} The present saving is {half} at half the hazard, and {double} at double."


def sensitivity_text(plan: ReplacementPlan) -> str:
    """Return how many of the named units are still due if the hazards are half or double."""
    named = plan.replacements
    at_half = sum(entry.due_year_at_half_hazard is not None for entry in named)
    at_double = sum(entry.due_year_at_double_hazard is not None for entry in named)
    more = sum(entry.due_year_at_double_hazard is not None for entry in plan.assets) - at_double
    others = f", and {counted(more, 'other unit')}" if more else ""
    return f"Still due at half the hazard: {at_half:,} of {len(named):,}. At double: {at_double:,}{others}."


def plan_facts(plan: ReplacementPlan) -> dict[str, str]:
    """Return a plan's terms and totals by their titles."""
    totals, steering = plan.totals, plan.steering
    return {
        "As of": day(plan.as_of),
        "Years": f"{plan.years[0].year} to {plan.years[-1].year}",
        "Budget": "None" if plan.budget_per_year is None else f"{money(plan.budget_per_year)} in each year",
        "Currency": plan.currency or "Not set",
        "Carry-over": _yes_or_no(steering.carry_over),
        "Budget covers urgent units": _yes_or_no(steering.fund_urgent),
        "Waits for delivery": _yes_or_no(steering.after_delivery),
        "Pinned": ", ".join(f"{name} ({year})" for name, year in steering.pinned.items()) or "None",
        "Excluded": ", ".join(steering.excluded) or "None",
        "Replacements": f"{totals.replacements:,}",
        "Their cost": money(totals.cost),
        "Due, but not funded": f"{len(plan.unfunded):,}",
        "For urgent units": rough_money(totals.urgent_reserve),
        "For repairs": rough_money(totals.repair_cost),
        "For spares": rough_money(totals.spares_cost),
        "Removals with the plan": f"{totals.expected_removals_with_plan:,.1f}",
        "Risk with the plan": rough_money(totals.risk_with_plan),
        "Present saving": rough_money(totals.present_saving),
        **{each.title: f"{each.text} (placeholder)" if each.placeholder else each.text for each in plan.assumptions},
    }


def _yes_or_no(is_so: bool) -> str:
    return "Yes" if is_so else "No"


def repairs_in_order(plan: ReplacementPlan) -> list[PlanEntry]:
    """Return the units to repair: those at alert first, then by the years gained."""

    def place(entry: PlanEntry) -> tuple[bool, float]:
        work = entry.repair_choice
        return entry.condition != "alert", -(work.years_gained or 0.0) if work else 0.0

    return sorted(plan.repairs, key=place)


def plan_body(plan: ReplacementPlan, links: Links | None, *, can_steer: bool = False) -> Markup:
    """Return the plan for a server's layout, which gives the heading. Without `links`, it stands by itself."""
    kept = [each for each in plan.with_standing("planned") if not (each.year or each.due_year or each.steered)]
    repairs_are_placeholders = any(each.placeholder for each in plan.assumptions if each.id == "repair_cost")
    return render(
        "plan.html",
        plan=plan,
        links=links,
        can_steer=can_steer,
        standings=STANDINGS,
        next_in_line=kept[:_NEXT_IN_LINE],
        repairs=repairs_in_order(plan),
        first_repairs=_FIRST_REPAIRS,
        saving=saving_text(plan),
        sensitivity=sensitivity_text(plan),
        has_placeholders=plan.placeholder_risk or repairs_are_placeholders,
        repairs_are_placeholders=repairs_are_placeholders,
        most_rows=MOST_ROWS,
    )


def plan_page(plan: ReplacementPlan) -> str:
    """Return the whole, printable page."""
    body, navigation = plan_body(plan, None), {"Workbook": PLAN_WORKBOOK}
    return str(render("page.html", title=_TITLE, body=body, css=Markup(stylesheet()), navigation=navigation))


def is_plan_page(html: str) -> bool:
    """Return True if `plan_page` wrote this text."""
    return f"<title>{_TITLE} · " in html
