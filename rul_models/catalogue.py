"""Describes the inputs of a model or a fit, for people to read."""

from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from rul_models.arrays import Numbers

# The first ending that matches is the unit.
_UNITS = {
    "_wh_per_k": "Wh/K",
    "_per_h": "1/h",
    "_k_min": "K/min",
    "_kj_mol": "kJ/mol",
    "_years_ago": "years",
    "_years": "years",
    "hours": "h",
    "_ppm": "ppm",
    "_pct": "%",
    "_pu": "per unit",
    "_c": "°C",
    "_k": "K",
    "_h": "h",
    "_w": "W",
}
_BOUNDS = {"ge": "from", "gt": "above", "le": "to", "lt": "below"}
_UNBOUNDED = 1e15


@dataclass(frozen=True)
class InputInfo:
    name: str
    unit: str
    valid: str
    required: bool
    default: bool | float | str | None
    many: bool  # it takes a list as well
    description: str


def describe_inputs(schema: type[BaseModel]) -> list[InputInfo]:
    """Those that must be given first, then the model's own before those it shares with others."""

    def depth(name: str) -> int:
        return sum(name in getattr(base, "model_fields", ()) for base in schema.__mro__)

    infos = [
        InputInfo(
            name,
            next((unit for ending, unit in _UNITS.items() if name.endswith(ending)), ""),
            _valid(field),
            field.is_required(),
            field.default if isinstance(field.default, bool | int | float | str) else None,
            numbers_of(field) is not None or any(get_origin(part) in (list, tuple) for part in _parts(field)),
            field.description or "",
        )
        for name, field in schema.model_fields.items()
    ]
    return sorted(infos, key=lambda info: (not info.required, depth(info.name)))


def numbers_of(field: FieldInfo) -> Numbers | None:
    return next((part for part in _parts(field) if isinstance(part, Numbers)), None)


def _parts(field: FieldInfo) -> list[Any]:
    """The field's type and constraints, and everything nested in them."""
    parts = [field.annotation, *field.metadata]
    for part in parts:
        parts += get_args(part)
    return parts


def _valid(field: FieldInfo) -> str:
    if numbers := numbers_of(field):
        return f"from {numbers.low:g} to {numbers.high:g}" if numbers.high < _UNBOUNDED else ""
    if words := [word for part in _parts(field) if get_origin(part) is Literal for word in get_args(part)]:
        return ", ".join(map(str, words))
    bounds = ((word, getattr(part, name, None)) for part in field.metadata for name, word in _BOUNDS.items())
    return " ".join(
        f"{word} {bound:g}" for word, bound in bounds if isinstance(bound, int | float) and abs(bound) < _UNBOUNDED
    )
