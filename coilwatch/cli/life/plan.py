"""`coilwatch plan`: which units to replace in which year, and how many spares to hold."""

import json
from collections import Counter
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import coilwatch
from coilwatch.cli.options import DEFAULT_DATABASE, AsOf, Database, Json, LocalKnowledge, Workers
from coilwatch.cli.reading import ReadingFlags, print_mapping, with_reading_flags
from coilwatch.cli.store_options import bare_store
from coilwatch.cli.terminal import print_table, say, silence_native_output, warn, warn_of
from engine import dates

if TYPE_CHECKING:
    from engine.planning.plan import PlanEntry, PlanTotals, PlanYear, ReplacementPlan

app = typer.Typer()

_MOST_ROWS_SHOWN = 30


@app.command()
@with_reading_flags("mappings", "layout", "asset")
def plan(
    flags: ReadingFlags,
    files: Annotated[list[Path] | None, typer.Argument(metavar="[FILE]...", help="[default: the store]")] = None,
    years: Annotated[int, typer.Option("--years", metavar="N", help="How many years to plan, up to 50.")] = 10,
    budget: Annotated[
        float | None,
        typer.Option("--budget", metavar="AMOUNT", help="The most to spend in each year. Nothing carries over."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="Write the printable report and the xlsx workbook here.")
    ] = None,
    as_of: AsOf = None,
    as_json: Json = False,
    workers: Workers = None,
    db: Database = DEFAULT_DATABASE,
    local: LocalKnowledge = None,
) -> None:
    """Plan replacements and spares by year, within a budget if you give one."""
    from coilwatch.services.planning.plan import PlanTerms, plan_checked_fleet

    terms, knowledge = PlanTerms(years, budget), coilwatch.load_knowledge(local)
    silence_native_output()
    if files:
        from coilwatch.services.assessing.in_memory import early_workers

        options = flags.options()
        with early_workers(files, workers) as started:
            read = coilwatch.read_files(files, knowledge, options)
            print_mapping(read.tables)
            result = plan_checked_fleet(read.fleet, knowledge, as_of or date.today(), terms, workers, started)
    else:
        with bare_store(db) as store:
            result = coilwatch.plan_replacements(store, knowledge, as_of, years=years, budget=budget, workers=workers)
    warn_of(result.warnings)
    if as_json:
        print(json.dumps(result.to_dict()))
    else:
        _show(result)
    if out:
        page = coilwatch.write_plan(result, out)
        (warn if as_json else say)(f"Report: {page}\nWorkbook: {page.with_suffix('.xlsx')}")


def _show(result: "ReplacementPlan") -> None:
    from reports.plan import STANDINGS, money, money_heading

    budget = "no budget" if result.budget_per_year is None else f"{money(result.budget_per_year)} to spend in each year"
    say(
        f"Replacement plan as of {dates.day(result.as_of)}, with {budget}. "
        "Removals are unplanned, with their 90 % range.\n"
    )
    headers = ["Year", "Replace", money_heading("Cost", result.currency, result.placeholder_prices)]
    headers += ["Removals", "With the plan", money_heading("Risk", result.currency, result.placeholder_risk)]
    rows = [(year.year, len(year.replace), *_figures(year)) for year in result.years]
    print_table([*headers, "With the plan"], [*rows, ("Total", result.totals.replacements, *_figures(result.totals))])
    _show_entries("Urgent: decide now", result.with_standing("urgent"))
    _show_entries("Replacements", result.replacements)
    _show_entries("Due, but not funded", result.unfunded)
    if result.spares:
        say()
        spares = [
            (row.voltage_class, row.units, *("unknown" if n is None else n for n in (row.spares, row.spares_with_plan)))
            for row in result.spares
        ]
        print_table(["Voltage class", "Units", "Spares needed", "With the plan"], spares)
    standings = Counter(entry.standing for entry in result.assets)
    say("\n" + " ".join(f"{STANDINGS[name].partition(':')[0]}: {count:,}." for name, count in standings.items()))
    for note in result.notes:
        say(note)


def _figures(row: "PlanYear | PlanTotals") -> tuple[str, ...]:
    from reports.plan import money, rough_money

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


def _show_entries(title: str, entries: list["PlanEntry"]) -> None:
    if not entries:
        return
    say(f"\n{title}")
    rows = [(entry.id, entry.year or "", _price(entry), entry.reason) for entry in entries[:_MOST_ROWS_SHOWN]]
    print_table(["Asset", "Year", "Price", "Reason"], rows, whole=2)
    if len(entries) > _MOST_ROWS_SHOWN:
        say(f"{len(entries) - _MOST_ROWS_SHOWN:,} more are listed by --out and --json.")


def _price(entry: "PlanEntry") -> str:
    from reports.plan import money

    if entry.replacement_cost is None:
        return ""
    price = money(entry.replacement_cost)
    return f"{price} (placeholder)" if entry.replacement_cost_source == "placeholder" else price
