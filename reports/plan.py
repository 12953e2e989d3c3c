"""The replacement plan as a page."""

from markupsafe import Markup

from engine.planning.plan import ReplacementPlan
from reports.environment import render, stylesheet
from reports.links import PLAN_WORKBOOK, Links

STANDINGS = {
    "planned": "Planned for",
    "urgent": "Urgent: decide now",
    "no_year_built": "No year built",
    "out_of_service": "Out of service",
    "no_survival_model": "No survival model",
    "not_assessed": "Not assessed",
}
_MOST_ROWS = 1000
_TITLE = "Replacement plan"


def money_heading(title: str, currency: str | None, placeholder: bool) -> str:
    """Return a heading such as "Cost, EUR (placeholder)"."""
    heading = f"{title}, {currency}" if currency else title
    return f"{heading} (placeholder)" if placeholder else heading


def money(amount: float) -> str:
    """Return an amount in whole units, or with decimals if it is small, as when costs are kept in millions."""
    return f"{amount:,.0f}" if abs(amount) >= 100 else f"{amount:.3g}"


def rough_money(amount: float) -> str:
    """Return an expected amount to three digits, since it is known no better."""
    return money(float(f"{amount:.3g}"))


def plan_body(plan: ReplacementPlan, links: Links | None) -> Markup:
    """Return the plan for a server's layout. Without `links`, the assets' names lead nowhere."""
    return render(
        "plan.html",
        plan=plan,
        links=links,
        standings=STANDINGS,
        money=money,
        rough_money=rough_money,
        most_rows=_MOST_ROWS,
    )


def plan_page(plan: ReplacementPlan) -> str:
    """Return the whole, printable page."""
    body, navigation = plan_body(plan, None), {"Workbook": PLAN_WORKBOOK}
    return str(render("page.html", title=_TITLE, body=body, css=Markup(stylesheet()), navigation=navigation))


def is_plan_page(html: str) -> bool:
    """Return True if `plan_page` wrote this text."""
    return f"<title>{_TITLE} · " in html
