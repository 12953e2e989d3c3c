"""`coilwatch plan`: which units to replace in which year, and how many spares to hold."""

import json
from collections import Counter
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import coilwatch
from coilwatch.cli.options import DEFAULT_DATABASE, AsOf, Database, Json, LocalKnowledge, Workers
from coilwatch.cli.reading import ReadingFlags, print_mapping, with_reading_flags
from coilwatch.cli.store_options import By, bare_store, stamp_of
from coilwatch.cli.terminal import print_table, say, silence_native_output, warn, warn_of
from coilwatch.errors import InputError
from engine import dates
from reports.money import money, money_heading, rough_money

if TYPE_CHECKING:
    from engine.planning.plan import PlanEntry, PlanTotals, PlanYear, ReplacementPlan

app = typer.Typer()

_MOST_ROWS_SHOWN, _MOST_REPAIRS_SHOWN = 30, 10


@app.command()
@with_reading_flags("mappings", "layout", "asset")
def plan(
    flags: ReadingFlags,
    files: Annotated[list[Path] | None, typer.Argument(metavar="[FILE]...", help="[default: the store]")] = None,
    years: Annotated[int, typer.Option("--years", metavar="N", help="How many years to plan, up to 50.")] = 10,
    budget: Annotated[
        float | None,
        typer.Option("--budget", metavar="AMOUNT", help="The most to spend on replacements in each year."),
    ] = None,
    carry_over: Annotated[bool, typer.Option("--carry-over", help="Keep what a year does not spend.")] = False,
    fund_urgent: Annotated[
        bool, typer.Option("--fund-urgent", help="Set money aside from the budget for urgent units.")
    ] = False,
    after_delivery: Annotated[
        bool, typer.Option("--after-delivery", help="Replace nothing before a new unit could arrive.")
    ] = False,
    pins: Annotated[
        list[str] | None, typer.Option("--pin", metavar="ASSET=YEAR", help="Replace this unit in that year.")
    ] = None,
    excluded: Annotated[
        list[str] | None, typer.Option("--exclude", metavar="ASSET", help="Do not replace this unit.")
    ] = None,
    save: Annotated[str | None, typer.Option("--save", metavar="NAME", help="Keep the plan in the store.")] = None,
    saved: Annotated[
        str | None, typer.Option("--saved", metavar="NAME", help="Show a saved plan instead of making one.")
    ] = None,
    adopt: Annotated[
        bool, typer.Option("--adopt", help="With --save or --saved: use that plan in the maintenance report.")
    ] = False,
    by: By = None,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="Write the printable report and the xlsx workbook here.")
    ] = None,
    as_of: AsOf = None,
    as_json: Json = False,
    workers: Workers = None,
    db: Database = DEFAULT_DATABASE,
    local: LocalKnowledge = None,
) -> None:
    """Plan replacements, repairs and spares by year, within a budget if you give one."""
    from coilwatch.services.planning.plan import plan_checked_fleet, plan_of_units, stored_fleet
    from coilwatch.services.planning.terms import PlanTerms, checked_steering, pins_in

    steering = {"carry_over": carry_over, "fund_urgent": fund_urgent, "after_delivery": after_delivery}
    asked = {**steering, "pinned": pins_in(pins or []), "excluded": excluded or []}
    terms, knowledge = PlanTerms(years, budget, steering=checked_steering(asked)), coilwatch.load_knowledge(local)
    has_terms = any(asked.values()) or budget is not None or years != PlanTerms().years or as_of is not None
    _check_saving(save, saved, adopt=adopt, has_files=bool(files), has_terms=has_terms)
    as_of = as_of or date.today()
    silence_native_output()
    if files:
        from coilwatch.services.assessing.in_memory import early_workers

        options = flags.options()
        with early_workers(files, workers) as started:
            read = coilwatch.read_files(files, knowledge, options)
            print_mapping(read.tables)
            result = plan_checked_fleet(read.fleet, knowledge, as_of, terms, workers, started)
    elif saved is not None:
        with bare_store(db) as store:
            result = coilwatch.load_plan(store, saved)
            if adopt:
                coilwatch.adopt_plan(store, saved, stamp_of(by))
                warn(f"Adopted: {saved}")
    else:
        with bare_store(db) as store:
            result = plan_of_units(*stored_fleet(store, knowledge, as_of, workers), knowledge, as_of, terms)
            if save is not None:
                kept = coilwatch.save_plan(store, result, save, stamp_of(by), adopt=adopt)
                warn(f"Saved{' and adopted' if adopt else ''}: {kept.name}")
    warn_of(result.warnings)
    if as_json:
        print(json.dumps(result.to_dict()))
    else:
        _show(result)
    if out:
        page = coilwatch.write_plan(result, out)
        (warn if as_json else say)(f"Report: {page}\nWorkbook: {page.with_suffix('.xlsx')}")


def _check_saving(save: str | None, saved: str | None, *, adopt: bool, has_files: bool, has_terms: bool) -> None:
    if has_files and (save is not None or saved is not None):
        raise InputError("--save and --saved are for the store's fleet; import the files first, and name none here")
    if saved is not None and (save is not None or has_terms):
        raise InputError("--saved shows a plan as it was saved, so it takes no terms and no --save")
    if adopt and save is None and saved is None:
        raise InputError("--adopt needs --save NAME or --saved NAME")


def _show(result: "ReplacementPlan") -> None:
    from reports.plan import STANDINGS, saving_text, sensitivity_text

    _show_years(result)
    _show_units(result)
    _show_spares(result)
    standings = Counter(entry.standing for entry in result.assets)
    say("\n" + " ".join(f"{STANDINGS[name].partition(':')[0]}: {count:,}." for name, count in standings.items()))
    if result.replacements:
        say(saving_text(result))
        say(sensitivity_text(result))
    for note in result.notes:
        say(note)


def _show_years(result: "ReplacementPlan") -> None:
    budget = "no budget" if result.budget_per_year is None else f"{money(result.budget_per_year)} to spend in each year"
    if result.budget_per_year is not None and result.steering.carry_over:
        budget += " and carry-over"
    say(
        f"Replacement plan as of {dates.day(result.as_of)}, with {budget}. "
        "Removals are unplanned, with their 90 % range.\n"
    )
    headers = ["Year", "Replace", money_heading("Cost", result.currency, result.placeholder_prices)]
    headers += ["Removals", "With the plan", money_heading("Risk", result.currency, result.placeholder_risk)]
    rows = [(year.year, len(year.replace), *_figures(year)) for year in result.years]
    print_table([*headers, "With the plan"], [*rows, ("Total", result.totals.replacements, *_figures(result.totals))])


def _show_units(result: "ReplacementPlan") -> None:
    from reports.plan import repairs_in_order

    reserve, repair_cost = rough_money(result.totals.urgent_reserve), rough_money(result.totals.repair_cost)
    _show_entries(
        f"Urgent: decide now. Set aside {reserve}",
        result.with_standing("urgent"),
        {
            "Set aside": lambda entry: "no price" if entry.reserve is None else money(entry.reserve),
            "New unit": _price,
            "Reason": _reason,
        },
    )
    _show_entries(
        "Replacements",
        result.replacements,
        {
            "Year": lambda entry: entry.year,
            "Order by": lambda entry: entry.order_by,
            "Price": _price,
            "Reason": _reason,
        },
    )
    _show_entries(
        "Due, but not funded",
        result.unfunded,
        {"Due": lambda entry: entry.due_year, "Price": _price, "Reason": _reason},
    )
    _show_entries(
        f"Repairs and oil treatment, outside the budget: {repair_cost}",
        repairs_in_order(result),
        {"Work": _work},
        _MOST_REPAIRS_SHOWN,
    )


def _show_spares(result: "ReplacementPlan") -> None:
    rows = []
    for row in result.spares:
        counts = row.spares, row.spares_with_plan, row.in_stock, row.to_buy
        rows.append((row.voltage_class, row.units, *("unknown" if count is None else count for count in counts)))
    if rows:
        say()
        print_table(["Voltage class", "Units", "Spares needed", "With the plan", "In stock", "To buy"], rows)


def _figures(row: "PlanYear | PlanTotals") -> tuple[str, ...]:
    removals = [
        (row.expected_removals, row.removals_range),
        (row.expected_removals_with_plan, row.removals_range_with_plan),
    ]
    return (
        money(row.cost),
        *(f"{expected:,.2f} ({least:,} to {most:,})" for expected, (least, most) in removals),
        rough_money(row.risk_without_plan),
        rough_money(row.risk_with_plan),
    )


def _show_entries(
    title: str,
    entries: list["PlanEntry"],
    columns: dict[str, Callable[["PlanEntry"], object]],
    most: int = _MOST_ROWS_SHOWN,
) -> None:
    if not entries:
        return
    say(f"\n{title}")
    rows = [
        (entry.id, entry.last_tested or "never", *(cell(entry) for cell in columns.values()))
        for entry in entries[:most]
    ]
    print_table(["Asset", "Last tested", *columns], rows, whole=2)
    if len(entries) > most:
        say(f"{len(entries) - most:,} more are listed by --out and --json.")


def _reason(entry: "PlanEntry") -> str:
    return entry.reason


def _price(entry: "PlanEntry") -> str:
    if entry.replacement_cost is None:
        return ""
    return _amount(entry.replacement_cost, entry.replacement_cost_source == "placeholder")


def _work(entry: "PlanEntry") -> str:
    work = entry.repair_choice
    if work is None:
        return ""
    gain = "" if work.years_gained is None else f"; it gains {work.years_gained:g} years"
    return f"{work.title}, for {_amount(work.cost, work.placeholder)}{gain}"


def _amount(amount: float, is_placeholder: bool) -> str:
    return f"{money(amount)} (placeholder)" if is_placeholder else money(amount)
