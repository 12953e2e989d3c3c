"""The `fit` and `fleet-prior` commands."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import coilwatch
from coilwatch.cli.life.models import Settings, parse_settings, print_catalogue, print_json, print_warnings
from coilwatch.cli.options import AsOf, Json, LocalKnowledge
from coilwatch.cli.reading import ReadingFlags, with_reading_flags
from coilwatch.cli.terminal import print_table, say, warn
from coilwatch.errors import InputError

if TYPE_CHECKING:
    from signatures.schema.knowledge import Knowledge

app = typer.Typer()


@app.command()
@with_reading_flags("mappings", "asset")
def fit(
    flags: ReadingFlags,
    method: Annotated[str | None, typer.Argument(help="Leave out to list the methods and their columns.")] = None,
    file: Annotated[Path | None, typer.Argument(help="The table of measurements.")] = None,
    settings: Settings = None,
    example: Annotated[bool, typer.Option("--example", help="Write an example table to FILE, and fit it.")] = False,
    plot: Annotated[Path | None, typer.Option("--plot", metavar="FILE.svg", help="Draw the fit.")] = None,
    save: Annotated[bool, typer.Option("--save", help="Save it as a RUL signature for the next assessment.")] = False,
    name: Annotated[str | None, typer.Option("--name", help="Of the signature. [default: fitted_METHOD]")] = None,
    when: Annotated[
        list[str] | None,
        typer.Option("--when", metavar="FIELD=WORD", help="The assets it is for, such as fluid=natural_ester."),
    ] = None,
    as_json: Json = False,
    local: LocalKnowledge = None,
) -> None:
    """Fit laboratory or lifetime data, and calibrate a life model with it."""
    from rul_models.fits.methods import FIT_METHODS, find_method

    if method is None:
        print_catalogue({key: (each.title, each.inputs) for key, each in FIT_METHODS.items()}, as_json)
        return
    from coilwatch.services.life.fits import example_table

    find_method(method)
    if file is None:
        raise InputError(f"give the table to fit; `coilwatch fit {method} example.csv --example` writes one")
    if (name or when) and not save:
        raise InputError("--name and --when go with --save")
    if plot and plot.suffix.lower() not in (".svg", ".html"):
        raise InputError(f"{plot}: the plot is SVG, so name it .svg or .html")
    if example:
        with file.open("x", encoding="utf-8") as new_file:
            new_file.write(example_table(method))
    result = coilwatch.fit_file(method, file, parse_settings(settings), flags.options())
    saved = coilwatch.save_fit(result, name, _conditions(when), local) if save else None
    if plot:
        plot.write_text(coilwatch.fit_plot(result), encoding="utf-8")
    if as_json:
        print_json(result, coilwatch.Fit)
    else:
        say(f"{result.summary}\n")
        rows = ((key, f"{q.value:.5g}", f"{q.low:.4g} to {q.high:.4g}") for key, q in result.parameters.items())
        print_table(("Parameter", "Value", "95 % interval"), rows)
    if columns := result.details.get("columns"):
        taken = (name if name == header else f"{header} as {name}" for name, header in columns.items())
        warn(f"read: {', '.join(taken)}")
    print_warnings(result.warnings)
    if saved:
        _tell_saved(saved, local)


def _conditions(when: Sequence[str] | None) -> dict[str, list[str]]:
    conditions: dict[str, list[str]] = {}
    for condition in when or ():
        field, equals, words = condition.partition("=")
        if not (equals and words):
            raise InputError(f"--when takes FIELD=WORD, not {condition!r}")
        conditions.setdefault(field.strip(), []).extend(word.strip() for word in words.split(","))
    return conditions


def _tell_saved(path: Path, local: Path | None) -> None:
    from coilwatch.knowledge.titles import type_title
    from engine.life.selection import resolved_rul_signatures

    knowledge = coilwatch.load_knowledge(local)
    for key, signature in resolved_rul_signatures(knowledge).items():
        if knowledge.local.get(f"rul_signatures.{key}") == path.name:
            every_fluid = list(knowledge.nameplate["fluid"].choices)
            limits = {field: of for field, of in signature.when.items() if isinstance(of, list) and of != every_fluid}
            words = [_limit_text(field, choices, knowledge) for field, choices in limits.items()]
            scope = f" with {' and '.join(words)}" if words else ""
            kind = type_title(knowledge, signature.asset_type)
            warn(f"Saved {key} in {path}. Assessments now use it for every {kind}{scope}.")


def _limit_text(field: str, choices: Sequence[object], knowledge: "Knowledge") -> str:
    from coilwatch.knowledge.titles import title_of
    from engine.wording import mid_sentence

    listed = " or ".join(map(str, choices))
    if field == "asset":
        return f"the id {listed}"
    return f"{mid_sentence(title_of(knowledge.nameplate, field))} {listed.replace('_', ' ')}"


@app.command("fleet-prior")
@with_reading_flags("mappings")
def fleet_prior(
    flags: ReadingFlags,
    files: Annotated[list[Path], typer.Argument(help="The fleet's results and nameplates.")],
    as_of: AsOf = None,
    local: LocalKnowledge = None,
) -> None:
    """Learn how your fleet degrades, and save it to steady each unit's own trend."""
    from coilwatch.knowledge.local import existing_knowledge

    fleet = coilwatch.read_files(files, existing_knowledge(local), flags.options()).fleet
    _tell_saved(coilwatch.save_fleet_priors(fleet, as_of, local), local)
