"""The arguments that each public call needed when it first appeared."""

import inspect
from pathlib import Path

import coilwatch

LISTED = Path(__file__).with_name("required.txt")


def _calls():
    for name in coilwatch.__all__:
        value = getattr(coilwatch, name)
        if callable(value) and not (inspect.isclass(value) and issubclass(value, Exception)):
            yield name, value
        for method_name, method in inspect.getmembers(value, inspect.isfunction) if inspect.isclass(value) else ():
            if not method_name.startswith("_") and not method.__module__.startswith("pydantic"):
                yield f"{name}.{method_name}", method


def _is_required(parameter):
    takes_any_number = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    return parameter.default is parameter.empty and not takes_any_number and parameter.name != "self"


def required_now():
    parameters = {name: inspect.signature(call).parameters.values() for name, call in _calls()}
    return {name: {each.name for each in own if _is_required(each)} for name, own in parameters.items()}


def required_at_first():
    lines = LISTED.read_text(encoding="utf-8").splitlines() if LISTED.exists() else []
    return {name: set(arguments) for name, *arguments in map(str.split, lines)}


def extend_list():
    lines = (" ".join([name, *sorted(needed)]) for name, needed in (required_now() | required_at_first()).items())
    LISTED.write_text("\n".join(sorted(lines)) + "\n", encoding="utf-8")
