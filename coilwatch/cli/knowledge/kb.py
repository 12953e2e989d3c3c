"""`coilwatch kb`: look at the knowledge base, check local files, and exchange them."""

import json
import sys
from dataclasses import asdict, astuple
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, get_args

import typer

import coilwatch
from coilwatch.cli.help import WholeSummaries
from coilwatch.cli.listing import show_listing
from coilwatch.cli.options import Export, Json, LocalKnowledge
from coilwatch.cli.terminal import say, warn
from coilwatch.errors import InputError
from coilwatch.wording import counted

if TYPE_CHECKING:
    from coilwatch.output.listing import Listing
    from coilwatch.output.results.examples import ExampleRun
    from signatures.schema.knowledge import Knowledge

app = typer.Typer(
    help="Look at, check, test and exchange fault signatures and limits.", no_args_is_help=True, cls=WholeSummaries
)

Kind = Literal["faults", "exams", "life", "types", "nameplate", "methods", "standards"]
Listed = Literal[Kind, "facts"]


def _entries(knowledge: "Knowledge", kind: Kind) -> dict[str, Any]:
    sections: dict[Kind, dict[str, Any]] = {
        "faults": knowledge.faults,
        "exams": knowledge.exams,
        "life": knowledge.rul_signatures,
        "types": knowledge.asset_types,
        "nameplate": knowledge.nameplate,
        "methods": knowledge.gas.methods,
        "standards": knowledge.gas.standards,
    }
    return sections[kind]


def _as_data(entry: Any) -> dict[str, Any]:
    content: dict[str, Any] = entry.model_dump(mode="json", by_alias=True, exclude_defaults=True)
    return content


@app.command("list")
def list_entries(
    kind: Annotated[Listed, typer.Argument(help="What to list.")] = "faults",
    as_json: Json = False,
    export: Export = None,
    local: LocalKnowledge = None,
) -> None:
    """List the fault signatures, another part of the knowledge base, or the facts that rules can test."""
    knowledge = coilwatch.load_knowledge(local)
    if kind == "facts":
        _list_facts(knowledge, as_json, export)
        return
    entries = _entries(knowledge, kind)
    show_listing(_listing(knowledge, kind), export, quiet=as_json)
    if as_json:
        print(json.dumps([{"id": key, **_as_data(entry)} for key, entry in entries.items()], indent=1))


def _list_facts(knowledge: "Knowledge", as_json: bool, export: Path | None) -> None:
    from coilwatch.knowledge.fact_list import listed_facts
    from coilwatch.output.listing import Listing

    facts = listed_facts(knowledge)
    listing = Listing("Facts", ["Fact", "Used in", "Values", "Meaning"], [astuple(fact) for fact in facts])
    show_listing(listing, export, quiet=as_json)
    if as_json:
        print(json.dumps([asdict(fact) for fact in facts], indent=1))


def _listing(knowledge: "Knowledge", kind: Kind) -> "Listing":
    from coilwatch.output.listing import Listing

    title, entries = kind.capitalize(), _entries(knowledge, kind).items()
    if kind == "faults":
        rows = [(key, each.title, each.severity, _origin(knowledge, key)) for key, each in entries]
        return Listing(title, ["Fault", "Title", "Severity", "Origin"], rows)
    if kind == "exams":
        rows = [
            (key, each.title, "grade word" if each.unit is None else each.unit, each.family) for key, each in entries
        ]
        return Listing(title, ["Exam", "Title", "Unit", "Family"], rows)
    return Listing(title, ["Id", "Title"], [(key, each.title) for key, each in entries])


def _origin(knowledge: "Knowledge", key: str) -> str:
    source = knowledge.faults[key].origin.source
    local = knowledge.local.get(f"faults.{key}")
    return knowledge.sources.get(source, source).partition(",")[0] + (f"; local, in {local}" if local else "")


@app.command()
def show(
    name: Annotated[str, typer.Argument(metavar="ID", help="A fault, exam, or any other id or title from `kb list`.")],
    as_json: Json = False,
    local: LocalKnowledge = None,
) -> None:
    """Show one entry in full, with its limits and their sources."""
    import difflib

    import yaml

    knowledge = coilwatch.load_knowledge(local)
    known = {key: entry for kind in reversed(get_args(Kind)) for key, entry in _entries(knowledge, kind).items()}
    by_title = [key for key, entry in known.items() if entry.title.casefold() == name.casefold()]
    if name not in known and by_title:
        name = by_title[0]
    if name not in known:
        close = difflib.get_close_matches(name, known, n=3)
        hint = f"did you mean {' or '.join(close)}?" if close else "see `coilwatch kb list`"
        raise InputError(f"the knowledge base has no {name!r}; {hint}")
    content = _as_data(known[name])
    if as_json:
        print(json.dumps({"id": name, **content}, indent=1))
        return
    say(yaml.safe_dump({name: content}, sort_keys=False, allow_unicode=True, width=110, default_flow_style=None))
    if origin := getattr(known[name], "origin", None):
        say(f"# Origin: {knowledge.cite(origin)}")
    if name in knowledge.gas.gases:
        say("# Its limits are those of the gas standard: see `coilwatch kb list standards`.")
    if faults := [key for key, fault in knowledge.faults.items() if name in fault.features]:
        say(f"# A feature of: {', '.join(faults)}")


@app.command()
def check(
    paths: Annotated[list[Path] | None, typer.Argument(help="Files or folders to try on top of your own.")] = None,
    local: LocalKnowledge = None,
) -> None:
    """Validate the knowledge base. An error names the file and line."""
    checked = coilwatch.check_knowledge(local, paths or ())
    knowledge = checked.knowledge
    for warning in checked.warnings:
        warn(f"warning: {warning}")
    say(
        f"The knowledge base is valid: {len(knowledge.asset_types)} asset types, {len(knowledge.exams)} exams, "
        f"{len(knowledge.faults)} faults, {len(knowledge.rul_signatures)} RUL signatures; "
        f"{counted(checked.local_files, 'local file')}; version {knowledge.version}."
    )


@app.command("test")
def run_examples(
    paths: Annotated[list[Path] | None, typer.Argument(help="Files or folders to try on top of your own.")] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Also fail if your knowledge changes the answer to a master example.")
    ] = False,
    as_json: Json = False,
    local: LocalKnowledge = None,
) -> None:
    """Run the examples that the knowledge files hold. Exit 2 if one fails."""
    run = coilwatch.run_examples(local, paths or ())
    if as_json:
        print(run.to_json())
    else:
        _show_run(run)
    if not run.passed or (strict and run.counts["changed"]):
        raise typer.Exit(2)


def _show_run(run: "ExampleRun") -> None:
    for state, label in (("changed", "CHANGED by your knowledge:"), ("failed", "FAILED:")):
        for example in (each for each in run.examples if each.state == state):
            whose = "" if example.local else "master example "
            say(f"{label} {whose}{example.id}" + (f" ({example.title})" if example.title else ""))
            for each in example.mismatches:
                say(f"  {each.file}:{each.line}: {each.field}: expected {each.expected}; found {each.found}")
    counts, own = run.counts, sum(each.local for each in run.examples)
    changed = f", {counts['changed']} changed by your knowledge" if counts["changed"] else ""
    total = f"{counted(len(run.examples), 'example')}, {own} of them yours"
    say(f"{total}: {counts['passed']} passed, {counts['failed']} failed{changed}.")
    if changed:
        say("If you mean such a change, give that example your own `expect`, or remove it with `null`.")


@app.command()
def export(
    file: Annotated[Path | None, typer.Argument(help="The bundle to write. [default: standard output]")] = None,
    local: LocalKnowledge = None,
) -> None:
    """Bundle your local signatures into one file for another site."""
    text = coilwatch.export_bundle(local)
    if file is None:
        sys.stdout.write(text)
    else:
        file.write_text(text, encoding="utf-8")
        warn(f"Wrote {file}")


@app.command("import")
def import_(
    file: Annotated[Path, typer.Argument(help="A bundle from `kb export`, or any knowledge file.")],
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Save it without asking.")] = False,
    local: LocalKnowledge = None,
) -> None:
    """Validate a bundle and show what it would change; then save it, if you agree."""
    changes = coilwatch.import_bundle(file, local).differences
    for change in changes:
        before, after = (json.dumps(value, ensure_ascii=False) for value in (change.before, change.after))
        if change.before is None or change.after is None:
            say(f"+ {change.path}: {after}" if change.before is None else f"- {change.path}: {before}")
        else:
            say(f"~ {change.path}: {before} -> {after}")
    if not changes:
        say("It changes nothing.")
    elif yes or (sys.stdin.isatty() and typer.confirm("Save these changes?", err=True)):
        say(f"Saved as {coilwatch.import_bundle(file, local, apply=True).saved_as}")
    else:
        warn("Nothing was saved. Add --yes to save it.")
