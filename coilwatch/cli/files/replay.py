"""`coilwatch replay`: the alarms that today's knowledge would have raised, by year and by cause."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import coilwatch
from coilwatch.cli.files.replay_against import show_comparison
from coilwatch.cli.options import DEFAULT_DATABASE, AsOf, Database, Json, LocalKnowledge, Workers
from coilwatch.cli.reading import ReadingFlags, print_mapping, with_reading_flags
from coilwatch.cli.store_options import bare_store
from coilwatch.cli.terminal import print_table, progress_bar, say, warn_of
from coilwatch.wording import counted, first_few
from engine import dates

if TYPE_CHECKING:
    from coilwatch.output.results.replay import Replay
    from signatures.schema.knowledge import Knowledge

app = typer.Typer()

_MOST_ASSETS_NAMED = 4
_LATEST_ALARMS_SHOWN = 15


@app.command()
@with_reading_flags("mappings", "layout", "asset", "source")
def replay(
    flags: ReadingFlags,
    files: Annotated[list[Path] | None, typer.Argument(metavar="[FILE]...", help="[default: the store]")] = None,
    against: Annotated[
        str | None,
        typer.Option(
            "--against",
            metavar="PATH|master",
            help="Show the alarms that your knowledge adds and removes, compared with this earlier file or folder, "
            "or with the shipped master alone.",
        ),
    ] = None,
    as_of: AsOf = None,
    as_json: Json = False,
    workers: Workers = None,
    db: Database = DEFAULT_DATABASE,
    local: LocalKnowledge = None,
) -> None:
    """Show the alarms that today's knowledge would have raised over your history."""
    from coilwatch.services.assessing.replay import knowledge_to_compare

    knowledge = coilwatch.load_knowledge(local)
    other = None if against is None else knowledge_to_compare(against)
    if files:
        read = coilwatch.read_files(files, knowledge, flags.options())
        print_mapping(read.tables)
        fleet = read.fleet
    else:
        with bare_store(db) as store:
            fleet = store.fleet()
    if against and other:
        reads_more = _has_other_names(other, knowledge)
        other_fleet = coilwatch.read_files(files, other, flags.options()).fleet if files and reads_more else None
        with progress_bar("Replaying") as progress:
            comparison = coilwatch.replay_against(
                fleet, other, knowledge, as_of, workers, against_fleet=other_fleet, progress=progress
            )
        show_comparison(comparison, local, against, as_json)
        return
    with progress_bar("Replaying") as progress:
        result = coilwatch.replay(fleet, knowledge, as_of, workers, progress=progress)
    warn_of(result.warnings)
    if as_json:
        print(result.to_json())
    elif result.samples:
        _show(result)
    else:
        say(f"There are no samples to replay up to {dates.day(result.as_of)}.")


def _has_other_names(other: "Knowledge", knowledge: "Knowledge") -> bool:
    """Return True if `other` can read results, fields or types that `knowledge` would have left out."""
    sections = ("exams", "nameplate", "asset_types")
    return any(getattr(other, name).keys() - getattr(knowledge, name).keys() for name in sections)


def _show(result: "Replay") -> None:
    years = map(_year_row, result.by_year())
    print_table(["Year", "Samples", "Watch", "Alert", "Urgent", "New alarms", "Their main cause"], years)
    alarms = sorted((sample for sample in result.samples if sample.new_alarm), key=lambda sample: sample.date)
    if alarms:
        causes = [
            (each["cause"], each["raised"], each["new_alarms"], first_few(each["assets"], _MOST_ASSETS_NAMED))
            for each in result.by_cause()
        ]
        say()
        print_table(["Cause", "Raised samples", "New alarms", "Assets"], causes, whole=0)
        say("\nThe latest new alarms:")
        latest = [
            (each.asset, dates.day(each.date), each.condition, each.verdict) for each in alarms[-_LATEST_ALARMS_SHOWN:]
        ]
        print_table(["Asset", "Date", "Condition", "Verdict"], latest, whole=2)
    raised = sum(sample.raised for sample in result.samples)
    share = f"{raised:,} of {counted(len(result.samples), 'sample')} ({100 * raised / len(result.samples):.0f} %)"
    say(f"\n{share} would have been alert or urgent, in {counted(len(alarms), 'separate alarm')}.")


def _year_row(year: dict[str, Any]) -> tuple[object, ...]:
    conditions = [year["conditions"][name] for name in ("watch", "alert", "urgent")]
    main_cause = next((f"{cause} ({count})" for cause, count in year["causes"].items()), "")
    return year["year"], year["samples"], *conditions, year["new_alarms"], main_cause
