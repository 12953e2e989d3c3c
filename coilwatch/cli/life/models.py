"""The `rul` and `what-if` commands."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import coilwatch
from coilwatch.cli.options import DEFAULT_DATABASE, AsOf, Database, Json, LocalKnowledge
from coilwatch.cli.reading import ReadingFlags, with_reading_flags
from coilwatch.cli.store_options import bare_store
from coilwatch.cli.terminal import print_table, say, warn
from coilwatch.errors import InputError

if TYPE_CHECKING:
    from pydantic import BaseModel

    from coilwatch.intake import ReadOptions
    from engine.asset import Asset, History
    from rul_models.interface import Estimate
    from rul_models.paper.what_if import WhatIf
    from rul_models.thermal.loadability import Loadability
    from signatures.schema.knowledge import Knowledge

app = typer.Typer()

Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="An input. Write a list as 1,2,3.")
]


def parse_settings(settings: Sequence[str] | None) -> dict[str, Any]:
    """Return the inputs that `--set NAME=VALUE` gives. A value that starts with a bracket is read as JSON."""
    parsed: dict[str, Any] = {}
    for setting in settings or ():
        name, equals, text = (part.strip() for part in setting.partition("="))
        if not (equals and name and text):
            raise InputError(f"--set takes NAME=VALUE, not {setting!r}")
        if name in parsed:
            raise InputError(f"{name} is set twice")
        try:
            parsed[name] = json.loads(text) if text[0] in "[{" else text
        except (ValueError, RecursionError):
            raise InputError(f"{name}: {text[:60]!r} starts like JSON but is not") from None
    return parsed


def print_json(value: Any, kind: Any) -> None:
    """Print a value of the given type as JSON."""
    from pydantic import TypeAdapter

    print(TypeAdapter(kind).dump_json(value, indent=2).decode())


def print_warnings(warnings: Iterable[str]) -> None:
    """Print every warning to standard error."""
    for warning in warnings:
        warn(f"warning: {warning}")


def print_catalogue(entries: dict[str, tuple[str, "type[BaseModel]"]], as_json: bool) -> None:
    """Print each model or method by name, with its title and inputs."""
    from rul_models.catalogue import describe_inputs

    described = [(name, title, describe_inputs(schema)) for name, (title, schema) in entries.items()]
    if as_json:
        listing = [
            {"name": name, "title": title, "inputs": list(map(asdict, infos))} for name, title, infos in described
        ]
        print(json.dumps(listing, indent=2))
        return
    for name, title, infos in described:
        say(f"\n{name}: {title}")
        rows = (
            (
                f"{i.name}..." if i.many else i.name,
                i.unit,
                i.valid,
                "needed" if i.required else _shown(i.default),
                i.description,
            )
            for i in infos
        )
        print_table(("Input", "Unit", "Valid", "Default", "Meaning"), rows)


def _shown(value: Any) -> str:
    if value is None:
        return ""
    return f"{value:.6g}" if isinstance(value, float) else str(value)


@app.command()
@with_reading_flags("mappings", "asset")
def rul(
    flags: ReadingFlags,
    model: Annotated[str | None, typer.Argument(help="Leave out to list the models and their inputs.")] = None,
    settings: Settings = None,
    series: Annotated[
        Path | None, typer.Option("--series", metavar="FILE", help="Load, temperatures or results against time.")
    ] = None,
    rating: Annotated[float | None, typer.Option("--rating", help="Rated load, for a series in A or MVA.")] = None,
    inputs_only: Annotated[bool, typer.Option("--inputs", help="List this model's inputs.")] = False,
    as_json: Json = False,
    local: LocalKnowledge = None,
) -> None:
    """Estimate remaining life with one model."""
    from rul_models.registry import find_model, plugin_problems

    inputs = parse_settings(settings)
    if model is None and (inputs or series):
        raise InputError("name a model; `coilwatch rul` lists them")
    if model is None or inputs_only:
        models = coilwatch.life_models() if model is None else {model: find_model(model)}
        print_catalogue({name: (each.title, each.inputs) for name, each in models.items()}, as_json)
        print_warnings(plugin_problems())
        return
    if series is None:
        estimate = coilwatch.estimate_life(model, **inputs)
    else:
        options = flags.options()
        knowledge = coilwatch.load_knowledge(local)
        estimate = coilwatch.estimate_life_from_file(
            model, series, inputs, rating=rating, knowledge=knowledge, options=options
        )
    if as_json:
        print_json(estimate, coilwatch.Estimate)
    else:
        _print_estimate(estimate)
    print_warnings(estimate.warnings)


def _print_estimate(estimate: "Estimate") -> None:
    from rul_models.intervals import figure

    nominal, p05, p50, p95 = (figure(years, estimate.horizon_years) for years in asdict(estimate.rul_years).values())
    say(estimate.summary or estimate.model)
    say(f"\nRemaining life in {estimate.basis} years: nominal {nominal}; 5 % {p05}; median {p50}; 95 % {p95}\n")
    for name, value in estimate.details.items():
        for each in value if isinstance(value, list) else [value]:
            say(f"  {name}: {_shown(each) or 'none'}")


@app.command("what-if")
@with_reading_flags("mappings")
def what_if(
    flags: ReadingFlags,
    files: Annotated[list[Path] | None, typer.Argument(help="The asset's results, nameplate and series.")] = None,
    asset: Annotated[
        str | None,
        typer.Option("--asset", metavar="ID", help="An asset in the files, or in the store if no file is given."),
    ] = None,
    load: Annotated[float | None, typer.Option("--load", metavar="PU", help="Run at this load from now on.")] = None,
    dry_to: Annotated[float | None, typer.Option("--dry-to", metavar="PCT", help="Dry the paper to this.")] = None,
    restore_cooling: Annotated[bool, typer.Option("--restore-cooling", help="Repair the cooling faults.")] = False,
    refill: Annotated[str | None, typer.Option("--refill", metavar="FLUID", help="Such as natural_ester.")] = None,
    ambient: Annotated[
        float | None, typer.Option("--ambient", metavar="°C", help="Find the highest load at this ambient.")
    ] = None,
    hours: Annotated[
        float | None, typer.Option("--hours", help="How long that load lasts. [default: continuous]")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="NAME=VALUE", help="For the highest load: guide, loading, prior_load_pu, a rating."
        ),
    ] = None,
    as_of: AsOf = None,
    database: Database = DEFAULT_DATABASE,
    as_json: Json = False,
    local: LocalKnowledge = None,
) -> None:
    """Paper life gained or lost by a change, and the highest load within temperature limits."""
    changed = restore_cooling or any(change is not None for change in (load, dry_to, refill))
    if ambient is None and (not changed or hours is not None or settings):
        raise InputError(
            "ask with --load, --dry-to, --restore-cooling or --refill; or, for the highest load, --ambient"
        )
    unit = None
    if files or asset or changed:
        knowledge = coilwatch.load_knowledge(local)
        options = replace(flags, asset=asset).options()
        unit = (*_one_asset(files, asset, database, knowledge, options), knowledge, as_of or date.today())

    answers: dict[str, WhatIf | Loadability] = {}
    if unit and changed:
        answers["life"] = coilwatch.what_if(
            *unit, load_pu=load, moisture_pct=dry_to, restore_cooling=restore_cooling, fluid=refill
        )
    if ambient is not None:
        limits = parse_settings(settings)
        if taken := limits.keys() & {"ambient_c", "duration_h"}:
            raise InputError(f"{min(taken)} is given by --ambient or --hours, not by --set")
        answers["highest_load"] = (
            coilwatch.asset_highest_load(*unit, ambient, hours, **limits)
            if unit
            else coilwatch.highest_load(ambient, hours, **limits)
        )
    _print_answers(answers, as_json)


def _print_answers(answers: "dict[str, WhatIf | Loadability]", as_json: bool) -> None:
    from rul_models.paper.what_if import WhatIf
    from rul_models.thermal.loadability import Loadability

    if as_json:
        print_json(answers, dict[str, WhatIf | Loadability])
    for answer in answers.values():
        if not as_json:
            say(answer.summary)
        if isinstance(answer, WhatIf) and not as_json:
            say(f"  As it is: {answer.before.summary}\n  Changed:  {answer.after.summary}")
        print_warnings(answer.warnings)


def _one_asset(
    files: list[Path] | None, wanted: str | None, database: str, knowledge: "Knowledge", options: "ReadOptions"
) -> "tuple[Asset, History]":
    if files:
        fleet = coilwatch.read_files(files, knowledge, options).fleet
        key = wanted or (next(iter(fleet.assets)) if len(fleet.assets) == 1 else None)
        if key not in fleet.assets:
            raise InputError(
                f"name one asset with --asset; the files hold {', '.join(list(fleet.assets)[:8]) or 'none'}"
            )
        asset, history = fleet.assets[key], fleet.histories[key]
    elif wanted:
        with bare_store(database) as store:
            asset, history = store.load(wanted)
    else:
        raise InputError("give the asset's files, or name one in the store with --asset")
    print_warnings(map(str, history.notes))
    return asset, history
