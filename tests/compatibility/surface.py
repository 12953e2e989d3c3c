"""Everything that a program may rely on, a line each. Run this module to add what is new to `surface.txt`."""

import dataclasses
import inspect
import tempfile
import typing
from datetime import date
from pathlib import Path

import typer.main

import coilwatch
from coilwatch.cli import app
from coilwatch.web.app import API_ROUTERS, PAGE_ROUTERS, create_app
from rul_models.fits.methods import FIT_METHODS
from tests.cli import coilwatch_json
from tests.compatibility.required import extend_list

RELEASED = Path(__file__).with_name("surface.txt")
_OURS = ("coilwatch", "engine", "reports", "rul_models", "signatures")


def _parameters(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.name.startswith("_"):
            continue
        by_position = parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD)
        yield f"python {name}({parameter.name})" + f" at {position}" * by_position
        if parameter.default is not parameter.empty:
            yield f"python {name}({parameter.name}) is optional"


def _own_and_inherited(kind):
    ours = [base for base in reversed(kind.__mro__) if base.__module__.startswith(_OURS)]
    return {name: member for base in ours for name, member in vars(base).items()}


def _members(kind):
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    for name in [*fields, *getattr(kind, "model_fields", ())]:
        if not name.startswith("_"):
            yield f"python {kind.__name__}.{name}"
    for name, member in _own_and_inherited(kind).items():
        if not name.startswith(("_", "model_")) and name not in fields:
            yield f"python {kind.__name__}.{name}"
            if inspect.isfunction(member):
                yield from _parameters(f"{kind.__name__}.{name}", member)


def _python():
    for name in coilwatch.__all__:
        value = getattr(coilwatch, name)
        yield f"python {name}"
        if inspect.isclass(value):
            yield from _members(value)
            if inspect.isfunction(_own_and_inherited(value).get("__init__")):
                yield from _parameters(name, value)
        elif callable(value):
            yield from _parameters(name, value)
            returned = inspect.signature(value).return_annotation
            if inspect.isclass(returned) and not typing.get_args(returned) and returned.__module__.startswith(_OURS):
                yield from _members(returned)


def _commands(command, words):
    yield f"command {words}"
    for parameter in command.params:
        yield from (f"command {words} {flag}" for flag in parameter.opts if flag.startswith("-"))
    for name, child in getattr(command, "commands", {}).items():
        yield from _commands(child, f"{words} {name}")


def _json_fields(value, path):
    if isinstance(value, list):
        for item in value:
            # Each life model has details of its own.
            yield from _json_fields(
                item, f"{path}[{item['model'] if isinstance(item, dict) and 'model' in item else ''}]"
            )
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"json {path}.{key}"
            yield from _json_fields(item, f"{path}.{key}")


def _documents():
    day = date(2026, 6, 30)
    yield from _json_fields(coilwatch_json("demo", "--as-of", day), "assess")
    yield from _json_fields(coilwatch_json("rul", "chendong", "--set", "furfural_ppm=0.6"), "rul")
    with tempfile.TemporaryDirectory() as folder:
        database = Path(folder, "fleet.db")
        with coilwatch.Store(database, create=True) as store:
            store.import_fleet(coilwatch.example_fleet(day))
            store.import_fleet(coilwatch.Fleet({"CB1": coilwatch.Asset("CB1", "breaker")}))  # It is not assessed.
        swept = coilwatch_json("sweep", "--db", database, "--as-of", day)
        yield from _json_fields(swept | {"assets": []}, "sweep")
        for name in FIT_METHODS:
            yield from _json_fields(
                coilwatch_json("fit", name, Path(folder, f"{name}.csv"), "--example"), f"fit {name}"
            )
    for name, model in coilwatch.life_models().items():
        yield from (f"input {name} {field}" for field in model.inputs.model_fields)


def _routes():
    for router in (*API_ROUTERS, *PAGE_ROUTERS):
        yield from (f"route {method} {route.path}" for route in router.routes for method in route.methods)
    with tempfile.TemporaryDirectory() as folder, coilwatch.Store(Path(folder, "fleet.db"), create=True) as store:
        document = create_app(store).openapi()
    for path, methods in document["paths"].items():
        for method, route in methods.items():
            yield from (f"route {method.upper()} {path} {each['name']}" for each in route.get("parameters", ()))
    for name, schema in document["components"]["schemas"].items():
        yield from (f"json {name}.{field}" for field in schema.get("properties", ()))


def _knowledge():
    knowledge = coilwatch.load_knowledge()
    for section in ("asset_types", "nameplate", "events", "exams", "faults", "rul_signatures"):
        yield from (f"id {section} {key}" for key in getattr(knowledge, section))


def current_surface():
    commands = _commands(typer.main.get_command(app), "coilwatch")
    return {*_python(), *commands, *_routes(), *_documents(), *_knowledge()}


def released_surface():
    return set(RELEASED.read_text(encoding="utf-8").splitlines()) if RELEASED.exists() else set()


if __name__ == "__main__":
    RELEASED.write_text("\n".join(sorted(released_surface() | current_surface())) + "\n", encoding="utf-8")
    extend_list()
