"""The commands by which a person adds to one asset's record, or corrects it."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coilwatch.cli.options import DEFAULT_DATABASE, AsOf, Database, LocalKnowledge
from coilwatch.cli.store_options import AssetId, By, Day, Taken, Why, split_pairs, stamp_of
from coilwatch.cli.terminal import say, warn
from coilwatch.errors import InputError

if TYPE_CHECKING:
    from coilwatch.services.entries import Recorded
    from coilwatch.store import Store
    from signatures.schema.knowledge import Knowledge

app = typer.Typer()

Results = Annotated[list[str], typer.Argument(metavar="EXAM=VALUE...", help='Such as h2=120 "c2h2=<1".')]
SampleId = Annotated[int, typer.Argument(metavar="SAMPLE", help="Its number in `coilwatch history`.")]
Exams = Annotated[list[str] | None, typer.Argument(metavar="[EXAM]...", help="[default: the whole sample]")]
_MOST_EXAMS_ADVISED = 3


@app.command()
def record(
    asset: AssetId,
    results: Results,
    taken: Taken = None,
    new: Annotated[bool, typer.Option("--new", help="Add the asset, though its name is close to another's.")] = False,
    type_name: Annotated[str | None, typer.Option("--type", metavar="TYPE", help="The type of a new asset.")] = None,
    as_of: AsOf = None,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Enter results for one asset, and see how its diagnosis changes."""
    from coilwatch.knowledge.local import load_knowledge
    from coilwatch.services.entries import parse_fields, parse_sample, record_results
    from coilwatch.store import Store

    knowledge, asset, pairs = load_knowledge(local), asset.strip(), split_pairs(results, "EXAM=VALUE")
    fields = parse_fields(knowledge, {"type": type_name} if type_name else {})
    sample = parse_sample(knowledge, None, pairs)  # Before a refused entry can leave an empty store behind.
    with Store(db, create=True) as store:
        stored = store.asset(asset)
        if stored and fields.get("type", stored.type) != stored.type:
            raise InputError(f"{asset} is a {stored.type}; `coilwatch edit` changes an asset's type")
        if not (stored or new) and (close := store.near_misses(asset)):
            meant = " or ".join(map(repr, close))
            raise InputError(f"the store has no asset {asset!r}; did you mean {meant}? To add it anyway, give --new")
        stamp = stamp_of(by)
        recorded = record_results(store, knowledge, asset, pairs, stamp, taken=taken, create=fields, as_of=as_of)
        if not stored:
            say(f"{asset} was not in {store.database.name}, and was added as a {recorded.after.type}.")
    written = {exam: f"{value:g}" if isinstance(value, float) else value for exam, value in sample.values.items()}
    units = {
        exam: knowledge.exams[exam].unit or "" for exam, value in sample.values.items() if not isinstance(value, str)
    }
    shown = (f"{exam} = {text} {units.get(exam, '')}".strip() for exam, text in (written | sample.bounds).items())
    _show(recorded, f"Recorded {', '.join(shown)}.")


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
    from coilwatch.services.entries import parse_sample

    def write(store: "Store", knowledge: "Knowledge") -> bool:
        if any(text.casefold().startswith(("date=", "asset=")) for text in results):
            raise InputError("to change a sample's date or asset, `exclude` it and `record` its results again")
        new = parse_sample(knowledge, store.load(asset)[0].type, split_pairs(results, "EXAM=VALUE"))
        return store.correct(asset, sample, new.values, stamp_of(by, why), new.bounds)

    _enter(db, local, asset, write, "Corrected.")


@app.command()
def exclude(
    asset: AssetId,
    sample: SampleId,
    why: Why,
    exams: Exams = None,
    undo: Annotated[bool, typer.Option("--undo", help="Take them into assessments again.")] = False,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Leave a bad sample, or some of its values, out of assessments. It stays on record."""

    def write(store: "Store", _: "Knowledge") -> bool:
        mark = store.restore if undo else store.exclude
        return mark(asset, sample, stamp_of(by, why), [exam.casefold() for exam in exams or ()])

    _enter(db, local, asset, write, "Restored." if undo else "Excluded.")


@app.command()
def edit(
    asset: AssetId,
    fields: Annotated[list[str], typer.Argument(metavar="FIELD=VALUE...", help="No value clears the field.")],
    why: Why = "",
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Change an asset's nameplate or type. The old values stay on record."""
    from coilwatch.services.entries import parse_fields

    def write(store: "Store", knowledge: "Knowledge") -> bool:
        return store.edit_asset(asset, parse_fields(knowledge, split_pairs(fields, "FIELD=VALUE")), stamp_of(by, why))

    _enter(db, local, asset, write, "Changed.")


@app.command()
def event(
    asset: AssetId,
    kind: Annotated[str | None, typer.Argument(metavar="[KIND]", help="oil_treated, oil_replaced or repaired.")] = None,
    day: Day = None,
    note: Annotated[str, typer.Option("--note", metavar="TEXT", help="What was done.")] = "",
    undo: Annotated[int | None, typer.Option("--undo", metavar="NUMBER", help="Withdraw this event instead.")] = None,
    why: Why = "",
    db: Database = DEFAULT_DATABASE,
    by: By = None,
    local: LocalKnowledge = None,
) -> None:
    """Enter an oil treatment or a repair, after which trends start afresh."""
    from coilwatch.services.entries import parse_event

    def write(store: "Store", knowledge: "Knowledge") -> bool:
        if kind and undo is None:
            return store.add_event(asset, parse_event(knowledge, kind, day, note), stamp_of(by, why))
        if undo is not None and not kind:
            return store.withdraw_event(asset, undo, stamp_of(by, why))
        raise InputError(f"give either a kind of event ({', '.join(knowledge.events)}) or --undo NUMBER")

    _enter(db, local, asset, write, "Recorded." if kind else "Withdrawn.")


def _enter(db: str, local: Path | None, asset: str, write: Callable[["Store", "Knowledge"], bool], done: str) -> None:
    from coilwatch.knowledge.local import load_knowledge
    from coilwatch.services.entries import enter
    from coilwatch.store import Store

    knowledge = load_knowledge(local)
    with Store(db) as store:
        _show(enter(store, knowledge, asset, lambda: write(store, knowledge)), done)


def _show(recorded: "Recorded", done: str) -> None:
    from coilwatch.fleet.outcomes import NotAssessed

    after = recorded.after
    say(done if recorded.saved else "The store already says so; nothing was added.")
    if isinstance(after, NotAssessed):
        warn(f"warning: {after.id} is not assessed: {after.reason}")
        return
    say(f"\n{after.id}: {after.condition}. {after.verdict} ({after.certainty} certainty).")
    for line in recorded.changes or ["The diagnosis has not changed."] * (recorded.before is not None):
        say(f"  {line}")
    say(f"Action: {after.action}")
    for advice in after.next_exams[:_MOST_EXAMS_ADVISED]:
        say(f"Test next: {advice.title} ({advice.exam}). {advice.reason}")
