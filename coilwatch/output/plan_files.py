"""Writes a replacement plan as a page and as a workbook."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from coilwatch.output.html_pages import write_whole
from coilwatch.output.listing import write_text_cell
from engine.planning.plan import PlanEntry, ReplacementPlan
from reports.links import FLEET_PAGE, PLAN_PAGE, PLAN_WORKBOOK
from reports.money import money_heading
from reports.plan import STANDINGS, is_plan_page, plan_facts, plan_page, saving_text, sensitivity_text

Column = tuple[str, int, str]
"""A heading, a width in characters and a number format."""
_MONEY, _COUNT, _EXPECTED, _CHANCE, _TEXT = "#,##0", "0", "0.00", "0.0%", "@"


def write_plan_files(plan: ReplacementPlan, folder: Path) -> Path:
    """Write the page and the workbook, and return the page's path."""
    write_whole(folder / PLAN_WORKBOOK, plan_workbook(plan))
    page, index = plan_page(plan).encode("utf-8", "replace"), folder / FLEET_PAGE
    if not index.exists() or is_plan_page(index.read_text("utf-8", "replace")):
        write_whole(index, page)
    return write_whole(folder / PLAN_PAGE, page)


def plan_workbook(plan: ReplacementPlan) -> bytes:
    """Return the plan as an xlsx file. Text is always written as text, so no name can run as a formula."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        _add_sheet(workbook, "Years", *_years(plan))
        named = [entry for entry in plan.assets if entry.standing == "urgent" or entry.year]
        _add_sheet(workbook, "Replacements", *_entries(plan, named))
        _add_sheet(workbook, "Choices", *_choices(plan))
        _add_sheet(workbook, "Spares", *_spares(plan))
        _add_sheet(workbook, "All assets", *_entries(plan, plan.assets))
        _add_sheet(workbook, "Notes", [("Subject", 24, _TEXT), ("Note", 130, _TEXT)], _notes(plan))
    return content.getvalue()


def _add_sheet(workbook: Any, title: str, columns: list[Column], rows: Iterable[Sequence[object]]) -> None:
    sheet = workbook.add_worksheet(title)
    sheet.freeze_panes(1, 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    heading_format = workbook.add_format({"bold": True, "text_wrap": True, "valign": "top"})
    for place, (heading, width, number_format) in enumerate(columns):
        look = {"num_format": number_format, "text_wrap": number_format == _TEXT, "valign": "top"}
        sheet.set_column(place, place, width, workbook.add_format(look))
        sheet.write_string(0, place, heading, heading_format)
    for number, row in enumerate(rows, start=1):
        for place, value in enumerate(row):
            if isinstance(value, int | float):
                sheet.write_number(number, place, value)
            elif value:
                write_text_cell(sheet, number, place, str(value).encode("utf-8", "replace").decode())


def _years(plan: ReplacementPlan) -> tuple[list[Column], list[Sequence[object]]]:
    columns = [("Year", 8, _COUNT), ("Starts", 12, _TEXT), ("Replacements", 14, _COUNT)]
    columns.append((money_heading("Cost", plan.currency, plan.placeholder_prices), 16, _MONEY))
    for case in ("without the plan", "with the plan"):
        columns += [(f"Expected removals {case}", 17, _EXPECTED)]
        columns += [(f"{percentile} percentile {case}", 16, _COUNT) for percentile in ("5th", "95th")]
        columns += [(money_heading(f"Risk {case}", plan.currency, plan.placeholder_risk), 20, _MONEY)]
    columns += [("Orders", 9, _COUNT), ("Set aside for urgent units", 16, _MONEY), ("Carried over", 16, _MONEY)]
    return columns, [
        (
            *(year.year, year.start, len(year.replace), year.cost),
            *(year.expected_removals, *year.removals_range, year.risk_without_plan),
            *(year.expected_removals_with_plan, *year.removals_range_with_plan, year.risk_with_plan),
            *(len(year.order), year.set_aside, year.carried_over),
        )
        for year in plan.years
    ]


def _entries(plan: ReplacementPlan, entries: list[PlanEntry]) -> tuple[list[Column], list[Sequence[object]]]:
    fields = {
        "id": ("Asset", 20, _TEXT),
        "year": ("Replace in", 9, _COUNT),
        "due_year": ("Due in", 8, _COUNT),
        "standing": ("Standing", 18, _TEXT),
        "site": ("Site", 16, _TEXT),
        "type": ("Type", 13, _TEXT),
        "voltage_class": ("Voltage class", 17, _TEXT),
        "age_years": ("Age", 6, _COUNT),
        "condition": ("Condition", 10, _TEXT),
        "chance_1_year": ("Chance in 1 year", 9, _CHANCE),
        "chance_10_years": ("Chance in 10 years", 9, _CHANCE),
        "replacement_cost": (money_heading("Replacement cost", plan.currency, False), 14, _MONEY),
        "replacement_cost_source": ("Replacement cost from", 13, _TEXT),
        "failure_cost": (money_heading("Failure cost", plan.currency, False), 14, _MONEY),
        "failure_cost_source": ("Failure cost from", 13, _TEXT),
        "reason": ("Reason", 100, _TEXT),
        "order_by": ("Order by", 12, _TEXT),
        "delivery": ("Delivery", 12, _TEXT),
        "last_tested": ("Last tested", 12, _TEXT),
        "due_year_at_half_hazard": ("Due at half the hazard", 10, _COUNT),
        "due_year_at_double_hazard": ("Due at double the hazard", 10, _COUNT),
        "present_saving": ("Present saving", 14, _MONEY),
        "reserve": ("Set aside", 14, _MONEY),
        "steered": ("Pinned or excluded", 10, _TEXT),
    }
    return list(fields.values()), [
        [STANDINGS[entry.standing] if name == "standing" else getattr(entry, name) for name in fields]
        for entry in entries
    ]


def _choices(plan: ReplacementPlan) -> tuple[list[Column], list[Sequence[object]]]:
    """A unit that is named, due or alarmed has all its choices. Any other has only any work that pays."""
    columns = [("Asset", 20, _TEXT), ("Choice", 50, _TEXT), ("Best", 6, _TEXT)]
    columns += [(money_heading("Cost", plan.currency, False), 14, _MONEY), ("Cost from", 13, _TEXT)]
    columns += [("Years gained", 9, "0.0"), ("Present cost of all the future", 16, _MONEY), ("Ruled out", 40, _TEXT)]
    return columns, [
        (
            *(entry.id, choice.title, "best" if choice.best else "", choice.cost),
            *("placeholder" if choice.placeholder else "", choice.years_gained, choice.present_cost, choice.objection),
        )
        for entry in plan.assets
        for choice in entry.choices
        if entry.year or entry.due_year or entry.condition in ("alert", "urgent") or choice.id == entry.repair
    ]


def _spares(plan: ReplacementPlan) -> tuple[list[Column], list[Sequence[object]]]:
    fields = {
        "voltage_class": ("Voltage class", 20, _TEXT),
        "units": ("Units", 9, _COUNT),
        "expected_removals": ("Expected removals in a lead time", 18, _EXPECTED),
        "spares": ("Spares without the plan", 16, _COUNT),
        "spares_with_plan": ("Spares with the plan", 14, _COUNT),
        "urgent": ("Urgent units", 9, _COUNT),
        "out_of_service": ("Out of service", 9, _COUNT),
        "in_stock": ("In stock", 9, _COUNT),
        "to_buy": ("To buy", 9, _COUNT),
        "cost": (money_heading("Cost", plan.currency, plan.placeholder_prices), 16, _MONEY),
    }
    return list(fields.values()), [[getattr(row, name) for name in fields] for row in plan.spares]


def _notes(plan: ReplacementPlan) -> list[Sequence[object]]:
    return [
        *plan_facts(plan).items(),
        ("Note", saving_text(plan)),
        ("Note", sensitivity_text(plan)),
        *(("Note", note) for note in plan.notes),
        *(("Data quality", warning) for warning in plan.warnings),
        ("Knowledge version", plan.knowledge_version),
    ]
