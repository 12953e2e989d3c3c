"""`coilwatch sweep` and `coilwatch report`: assessing what is in the store."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import coilwatch
from coilwatch.cli.notice_options import (
    DEFAULT_DIGEST,
    Digest,
    NotifyUrls,
    WebhookText,
    WebhookUrl,
    WebhookWork,
    given_receivers,
)
from coilwatch.cli.options import DEFAULT_DATABASE, AsOf, Database, Json, LocalKnowledge, Out, Workers
from coilwatch.cli.process import log_as_a_service, until_terminated
from coilwatch.cli.reading import ReadingFlags, with_reading_flags
from coilwatch.cli.store_options import bare_store
from coilwatch.cli.summary import print_fleet
from coilwatch.cli.terminal import progress_bar, say, warn, warn_of
from coilwatch.errors import InputError
from coilwatch.wording import first_few
from engine import dates

if TYPE_CHECKING:
    from coilwatch.services.sweeps.sweep import SweepResult
    from coilwatch.store.sweeps.results import Shift

app = typer.Typer()

Threshold = Literal["watch", "alert", "urgent"]

FAIL_ON_EXIT = 3
_MOST_SHOWN = 10
_SECONDS = {"s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}


def _interval_s(text: str) -> float:
    match = re.fullmatch(r"(\d{1,6}(?:\.\d+)?) ?(s|m|min|h|d)", text.strip())
    seconds = float(match[1]) * _SECONDS[match[2]] if match else 0
    if not 1 <= seconds <= 366 * _SECONDS["d"]:
        raise typer.BadParameter(f"{text!r} is not an interval of a second to a year, such as 30m, 1h or 1d")
    return seconds


@app.command()
@with_reading_flags()
def sweep(
    flags: ReadingFlags,
    as_of: AsOf = None,
    as_json: Json = False,
    out: Out = None,
    every_s: Annotated[
        float | None, typer.Option("--every", parser=_interval_s, metavar="TIME", help="Repeat: 30m, 1h, 1d.")
    ] = None,
    workers: Workers = None,
    scheduler: Annotated[
        str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Send the work to this dask scheduler.")
    ] = None,
    fail_on: Annotated[
        Threshold | None, typer.Option("--fail-on", help=f"Exit {FAIL_ON_EXIT} if any asset is this bad, or failed.")
    ] = None,
    webhook: WebhookUrl = None,
    text_only: WebhookText = False,
    work_items: WebhookWork = False,
    notify: NotifyUrls = None,
    digest: Digest = DEFAULT_DIGEST,
    inbox_folder: Annotated[
        Path | None, typer.Option("--inbox", metavar="DIR", help="First import the files that are dropped here.")
    ] = None,
    db: Database = DEFAULT_DATABASE,
    local: LocalKnowledge = None,
) -> None:
    """Assess the stored fleet, and say what is new, worse, better and overdue."""
    from coilwatch.cli.fleet.sweeper import Sweeper

    if every_s and fail_on:
        raise InputError("--every never exits, so it cannot go with --fail-on; use --webhook, or a scheduled task")
    receivers, inbox = given_receivers(webhook, notify, digest, text_only=text_only, work_items=work_items), None
    _warn_of_unused_knowledge(db, local)
    if inbox_folder:
        from coilwatch.services.transfer.inbox import Inbox

        if out and out.resolve() == inbox_folder.resolve():
            raise InputError("--out and --inbox must be different folders")
        inbox = Inbox(inbox_folder, flags.options())
        with bare_store(db, create=True) as store:
            if store.database.file and store.database.file.parent == inbox_folder.resolve():
                raise InputError("the store must not lie in the --inbox folder, from which every file is moved")
    elif flags.day_first or flags.month_first or flags.decimal or flags.encoding:
        raise InputError("--day-first, --month-first, --decimal and --encoding are for the files of --inbox")
    sweeper = Sweeper(db, local, as_of, workers, scheduler, receivers, inbox, out, as_json, _show)
    if every_s:
        log_as_a_service()
        with until_terminated():
            sweeper.repeat(every_s)
        return
    if inbox:
        inbox.wait_for_present_files()
    result = sweeper.sweep_once()
    if fail_on and _fails(result, fail_on):
        raise typer.Exit(FAIL_ON_EXIT)


def _warn_of_unused_knowledge(db: str, local: Path | None) -> None:
    """A scheduler starts in another folder than the one in which the site's limits and fits were saved."""
    from coilwatch.knowledge.local import DEFAULT_KNOWLEDGE_FOLDER, knowledge_folder
    from coilwatch.store.database.location import database_url, file_of

    file = file_of(database_url(db))
    if file and not knowledge_folder(local).exists() and (beside := file.parent / DEFAULT_KNOWLEDGE_FOLDER).is_dir():
        warn(f"warning: {beside} is next to the store but is not in use; give it with --knowledge")


def _fails(result: "SweepResult", threshold: Threshold) -> bool:
    """An asset that could not be assessed may be the worst of all."""
    from signatures.schema.base import CONDITION_RANK

    is_reached = any(CONDITION_RANK[condition] >= CONDITION_RANK[threshold] for condition in result.conditions)
    return is_reached or any(entry.failed for entry in result.not_assessed)


def _show(result: "SweepResult") -> None:
    from reports.fleet import life_summary
    from reports.summaries import row_text
    from signatures.schema.base import CONDITIONS

    is_cut = print_fleet(
        result.leading(_MOST_SHOWN + 1),
        ["Asset", "Condition", "Verdict", "Certainty", "Life left"],
        lambda each: (each.id, each.condition, row_text(each), each.certainty, life_summary(each)),
        _MOST_SHOWN,
    )
    counts = [f"{result.conditions[name]:,} {name}" for name in reversed(CONDITIONS) if result.conditions[name]]
    say(
        f"\nAs of {dates.day(result.run.as_of)}: {', '.join(counts) or 'no assets'}; "
        f"{result.overdue:,} overdue for a test."
    )
    if is_cut:
        say(f"The {_MOST_SHOWN} worst are shown; --out and --json give all.")
    say(f"Reassessed: {result.reassessed:,}.")
    titles = {"worse": "Worse", "better": "Better", "new": "New", "overdue": "Newly overdue"}
    for kind, shifts in result.changes.items():
        details = [_shift_text(kind, shift) for shift in shifts]
        say(f"{titles[kind]}: {first_few(details, _MOST_SHOWN) or 'none'}.")
    if result.newly_instructed:
        say(f"New instructions: {first_few(result.newly_instructed, _MOST_SHOWN)}.")


def _shift_text(kind: str, shift: "Shift") -> str:
    from reports.changes import REASON_WORDS

    if kind == "overdue":
        return f"{shift.id} (due {dates.day(shift.retest_date)})"
    if shift.previous_condition:
        why = f", {REASON_WORDS[shift.reason]}" if shift.reason and shift.reason in REASON_WORDS else ""
        return f"{shift.id} ({shift.previous_condition} to {shift.condition}{why})"
    return f"{shift.id} ({shift.condition})"


@app.command()
def report(
    assets: Annotated[list[str] | None, typer.Argument(metavar="[ASSET]...", help="[default: all]")] = None,
    out: Out = None,
    as_of: AsOf = None,
    workers: Workers = None,
    db: Database = DEFAULT_DATABASE,
    local: LocalKnowledge = None,
) -> None:
    """Write the HTML reports of stored assets, from their latest data."""
    from coilwatch.cli.files.assess import DEFAULT_REPORTS
    from coilwatch.fleet.outcomes import describe_not_assessed

    _warn_of_unused_knowledge(db, local)
    with bare_store(db) as store, progress_bar("Writing reports") as progress:
        index, left_out = coilwatch.write_store_reports(
            store,
            out or DEFAULT_REPORTS,
            coilwatch.load_knowledge(local),
            as_of,
            asset_ids=assets or None,
            workers=workers,
            progress=progress,
        )
    warn_of(describe_not_assessed(left_out))
    say(f"Reports: {index}")
