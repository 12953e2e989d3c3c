"""The commands by which a person adds to one asset's record, or corrects it."""

from typing import TYPE_CHECKING, Annotated

import typer

from coilwatch.cli.notice_options import NotifyUrls, WebhookText, WebhookUrl, notifying
from coilwatch.cli.options import DEFAULT_DATABASE, AsOf, Database, LocalKnowledge
from coilwatch.cli.store_options import AssetId, By, Day, Taken, Why, open_store, split_pairs, stamp_of
from coilwatch.cli.summary import action_lines, advice_line, print_instructions
from coilwatch.cli.terminal import say, warn
from coilwatch.errors import InputError

if TYPE_CHECKING:
    from coilwatch.store.entering import Recorded
    from engine.asset import Sample
    from signatures.schema.knowledge import Knowledge

app = typer.Typer()

Results = Annotated[list[str], typer.Argument(metavar="EXAM=VALUE...", help='Such as h2=120 "c2h2=<1".')]
SampleId = Annotated[int, typer.Argument(metavar="SAMPLE", help="Its number in `coilwatch history`.")]
Exams = Annotated[list[str] | None, typer.Argument(metavar="[EXAM]...", help="[default: the whole sample]")]
Position = Annotated[
    str | None, typer.Option("--position", metavar="PART", help='Such as H1, "H phase A tap 3" or "fan 2".')
]
_MOST_EXAMS_ADVISED = 3


@app.command()
def record(
    asset: AssetId,
    results: Results,
    taken: Taken = None,
    position: Position = None,
    source: Annotated[
        str | None,
        typer.Option(
            "--source", metavar="SOURCE", help="laboratory, monitor or field. [default: laboratory for oil, else field]"
        ),
    ] = None,
    new: Annotated[bool, typer.Option("--new", help="Add the asset, though its name is close to another's.")] = False,
    type_name: Annotated[str | None, typer.Option("--type", metavar="TYPE", help="The type of a new asset.")] = None,
    as_of: AsOf = None,
    webhook: WebhookUrl = None,
    text_only: WebhookText = False,
    notify: NotifyUrls = None,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Enter results for one asset, and see how its diagnosis changes."""
    from coilwatch.intake.typed import parse_asset_type, parse_sample
    from coilwatch.knowledge.local import load_knowledge
    from coilwatch.knowledge.titles import type_title
    from coilwatch.public_store import Store
    from coilwatch.services.entries.adding import record_results_or_add_asset

    knowledge, asset, pairs = load_knowledge(local), asset.strip(), split_pairs(results, "EXAM=VALUE")
    # Read before the store is opened, so that a refused entry leaves no empty store behind.
    type_id = parse_asset_type(knowledge, type_name) if type_name else None
    sample = parse_sample(knowledge, type_id, pairs, position, source)
    with Store(db, create=True) as store, notifying(store, webhook, notify, text_only=text_only):
        recorded = record_results_or_add_asset(
            store,
            knowledge,
            asset,
            pairs,
            stamp_of(by),
            taken=taken,
            asset_type=type_id,
            new=new,
            as_of=as_of,
            position=position,
            source=source,
        )
        if recorded.before is None:
            kind = type_title(knowledge, recorded.after.type)
            say(f"{asset} was not in {store.database.name}, and was added as a new {kind}.")
        shown = (_result_text(sample, exam, knowledge) for exam in sample.values)
        part = f" for {sample.position}" if sample.position else ""
        _show(recorded, f"Recorded{part}: {'; '.join(shown)}.")


def _result_text(sample: "Sample", exam: str, knowledge: "Knowledge") -> str:
    from coilwatch.knowledge.titles import value_text

    value = value_text(knowledge, exam, sample.values[exam], sample.bounds.get(exam))
    return f"{knowledge.exams[exam].title} = {value}"


@app.command()
def correct(
    asset: AssetId,
    sample: SampleId,
    results: Results,
    why: Why,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Correct values of a stored sample. The old ones stay on record."""
    from coilwatch.services.entries.corrections import correct_results

    pairs = split_pairs(results, "EXAM=VALUE")
    with open_store(db, local) as store, notifying(store):
        _show(correct_results(store, None, asset, sample, pairs, stamp_of(by, why)), "Corrected.")


@app.command()
def exclude(
    asset: AssetId,
    sample: SampleId,
    why: Why,
    exams: Exams = None,
    undo: Annotated[bool, typer.Option("--undo", help="Use them in assessments again.")] = False,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Leave a bad sample, or some of its values, out of assessments. It stays on record."""
    from coilwatch.services.entries.corrections import exclude_results, restore_results

    with open_store(db, local) as store, notifying(store):
        if undo:
            _show(restore_results(store, None, asset, sample, stamp_of(by, why), exams or ()), "Restored.")
        else:
            _show(exclude_results(store, None, asset, sample, stamp_of(by, why), exams or ()), "Excluded.")


@app.command()
def edit(
    asset: AssetId,
    fields: Annotated[list[str], typer.Argument(metavar="FIELD=VALUE...", help="An empty value clears the field.")],
    why: Why = "",
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Change an asset's nameplate or type. The old values stay on record."""
    from coilwatch.services.entries.corrections import edit_asset

    pairs = split_pairs(fields, "FIELD=VALUE")
    with open_store(db, local) as store, notifying(store):
        _show(edit_asset(store, None, asset, pairs, stamp_of(by, why)), "Changed.")


@app.command()
def event(
    asset: AssetId,
    kind: Annotated[
        str | None,
        typer.Argument(
            metavar="[KIND]",
            help="oil_treated, oil_replaced, repaired, replaced, through_fault, first_energised, switched_off, "
            "energised or retired.",
        ),
    ] = None,
    day: Day = None,
    component: Annotated[
        str | None,
        typer.Option("--component", metavar="NAME", help="What was repaired or replaced, such as bushing or fan."),
    ] = None,
    position: Position = None,
    current_ka: Annotated[
        float | None, typer.Option("--current-ka", metavar="KA", help="The current of a through-fault.")
    ] = None,
    duration_s: Annotated[
        float | None, typer.Option("--duration-s", metavar="SECONDS", help="How long that current flowed.")
    ] = None,
    note: Annotated[str, typer.Option("--note", metavar="TEXT", help="What was done.")] = "",
    undo: Annotated[int | None, typer.Option("--undo", metavar="NUMBER", help="Withdraw this event instead.")] = None,
    why: Why = "",
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Enter work, a through-fault or a change of service. Work touches only the evidence within its scope."""
    from coilwatch.services.entries.adding import record_event
    from coilwatch.services.entries.corrections import withdraw_event

    with open_store(db, local) as store, notifying(store):
        if kind and undo is None:
            stamp = stamp_of(by, why)
            recorded = record_event(
                store,
                None,
                asset,
                kind,
                stamp,
                day,
                note,
                component=component,
                position=position,
                current_ka=current_ka,
                duration_s=duration_s,
            )
            _show(recorded, "Recorded.")
        elif undo is not None and not kind:
            _show(withdraw_event(store, None, asset, undo, stamp_of(by, why)), "Withdrawn.")
        else:
            kinds = ", ".join(store.knowledge_or_own(None).events)
            raise InputError(f"give either a kind of event ({kinds}) or --undo NUMBER")


@app.command()
def release(
    assets: Annotated[list[str], typer.Argument(metavar="ASSET...")],
    why: Why,
    instruction: Annotated[
        str | None, typer.Option("--instruction", metavar="ID", help="Such as do_not_energise. [default: all]")
    ] = None,
    position: Position = None,
    day: Day = None,
    despite_checks: Annotated[
        bool, typer.Option("--despite-checks", help="Release though checks are missing.")
    ] = False,
    webhook: WebhookUrl = None,
    text_only: WebhookText = False,
    notify: NotifyUrls = None,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Release an instruction, such as "Do not energise". That is an engineer's decision, and is kept on record."""
    from coilwatch.services.work.releasing import check_lines

    with open_store(db, local) as store, notifying(store, webhook, notify, text_only=text_only):
        released = store.release(
            assets,
            stamp_of(by, why),
            instruction=instruction,
            position=position,
            day=day,
            despite_checks=despite_checks,
        )
        for asset in released.assets:
            for each in asset.instructions:
                for line in check_lines(asset.id, each):
                    say(line)
                say("  Released despite the missing checks." if each.missing else "  Released.")
            for line in asset.changes:
                say(f"  {line}")
        say(f"`coilwatch withdraw {released.number}` takes this back.")


def _show(recorded: "Recorded", done: str) -> None:
    from coilwatch.fleet.outcomes import NotAssessed

    after = recorded.after
    if not isinstance(after, NotAssessed):
        print_instructions([after])
    say(done if recorded.saved else "The store already has this entry, so nothing was added.")
    if recorded.problem:
        warn(f"warning: {recorded.problem}")
    if isinstance(after, NotAssessed):
        warn(f"warning: {after.id} is not assessed: {after.reason}")
        return
    say(f"\n{after.id}: {after.condition}. {after.verdict} ({after.certainty} certainty).")
    for line in recorded.changes:
        say(f"  {line}")
    if recorded.before is not None and not recorded.changes:
        say("  The diagnosis has not changed.")
    for line in action_lines(after):
        say(line)
    for advice in after.next_exams[:_MOST_EXAMS_ADVISED]:
        say(f"Test next: {advice_line(advice)}")
