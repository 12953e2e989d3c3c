"""`coilwatch demo` and `coilwatch assess`: from files to a ranking and reports, with nothing stored."""

import gc
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import coilwatch
from coilwatch.cli.options import AsOf, Json, LocalKnowledge, Out, Workers
from coilwatch.cli.reading import (
    KeepMap,
    ReadingFlags,
    keep_mapping,
    print_mapping,
    print_pdf_values,
    with_reading_flags,
)
from coilwatch.cli.summary import print_fleet
from coilwatch.cli.terminal import busy, progress_bar, say, warn, warn_of, write_utf8
from engine import dates

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from coilwatch.fleet import Fleet
    from signatures.schema.knowledge import Knowledge

app = typer.Typer()

DEFAULT_REPORTS = Path("coilwatch-reports")
_MOST_ROWS_SHOWN = 30


@app.command()
def demo(
    out: Out = None,
    as_of: AsOf = None,
    as_json: Json = False,
    save: Annotated[
        Path | None, typer.Option("--save", metavar="FILE", help="Also write the fleet's data: .csv, .xlsx or .json.")
    ] = None,
    local: LocalKnowledge = None,
) -> None:
    """Assess a simulated fleet: a ranking on screen, and reports on disk."""
    as_of = as_of or date.today()
    fleet, knowledge = coilwatch.example_fleet(as_of), coilwatch.load_knowledge(local)
    if save:
        coilwatch.write_export(fleet, save, knowledge)
    _assess_and_show(fleet, knowledge, as_of, out, as_json, workers=1)


@app.command()
@with_reading_flags("mappings", "layout", "asset", "source", "position", "reference")
def assess(
    flags: ReadingFlags,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Tables of any kind, and traces (.s2p).")],
    out: Out = None,
    as_of: AsOf = None,
    as_json: Json = False,
    keep_map: KeepMap = False,
    workers: Workers = None,
    local: LocalKnowledge = None,
) -> None:
    """Assess the assets in your files. Nothing is stored."""
    from coilwatch.services.assessing.in_memory import early_workers

    knowledge = coilwatch.load_knowledge(local)
    options = flags.options()
    with early_workers(files, workers) as started:
        with busy("Reading"):
            read = coilwatch.read_files(flags.with_reference(files), knowledge, options)
        gc.freeze()  # The fleet stays to the end, so the collector need never scan it.
        print_mapping(read.tables)
        print_pdf_values(read)
        if keep_map:
            keep_mapping(options, local, read.tables)
        _assess_and_show(read.fleet, knowledge, as_of or date.today(), out, as_json, workers, started)


def _assess_and_show(
    fleet: "Fleet",
    knowledge: "Knowledge",
    as_of: date,
    out: Path | None,
    as_json: bool,
    workers: int | None,
    started: "Executor | None" = None,
) -> None:
    from coilwatch.fleet.outcomes import describe_not_assessed
    from coilwatch.fleet.service import without_retired
    from coilwatch.output.results.json_document import document_chunks
    from coilwatch.services.assessing.in_memory import assess_to_json

    fleet = without_retired(fleet, knowledge, as_of)
    pages = out or (None if as_json else DEFAULT_REPORTS)
    with progress_bar("Assessing") as progress:
        entries, left_out = assess_to_json(fleet, knowledge, as_of, workers, pages, started, progress)
    warnings = [*fleet.warnings, *describe_not_assessed(left_out)]
    warn_of(fleet.warnings)
    warn_of(describe_not_assessed(left_out))
    if as_json:
        write_utf8(document_chunks(as_of, warnings, entries, left_out))
    else:
        from reports.fleet import life_summary
        from reports.summaries import row_text

        is_cut = print_fleet(
            map(coilwatch.Assessment.from_json, entries),
            ["Asset", "Condition", "Verdict", "Certainty", "Life left", "Retest"],
            lambda each: (
                each.id,
                each.condition,
                row_text(each),
                each.certainty,
                life_summary(each),
                _retest(each.retest_date, as_of),
            ),
            _MOST_ROWS_SHOWN,
        )
        total = f"{len(entries):,} assessed as of {dates.day(as_of)}"
        if is_cut:
            total += f"; the {_MOST_ROWS_SHOWN} worst are shown"
        say(f"\n{total}.")
    if pages:
        from coilwatch.services.reporting.fleet_pages import write_fleet_pages

        index = write_fleet_pages(
            map(coilwatch.Assessment.from_json, entries), knowledge, pages, as_of, fleet.warnings, left_out
        )
        (warn if as_json else say)(f"Reports: {index}")


def _retest(due: date, as_of: date) -> str:
    return "overdue" if due < as_of else dates.day(due)
