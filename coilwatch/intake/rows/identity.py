"""Tells which asset each row is about."""

import re
from collections import defaultdict
from typing import NamedTuple

from coilwatch.errors import InputError
from coilwatch.intake import limits
from coilwatch.intake.cells.text import Cell, key_of, text_of
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming

DEFAULT_TYPE = "transformer"
_WHOLE_UNIT = ("ltc", "oltc")
_WHOLE_NUMBER_AS_DECIMAL = re.compile(r"(\d+)[.,]0+")
_ROUNDED_BY_A_SPREADSHEET = re.compile(r"\d[.,]\d{1,5}E\+\d\d")


class Identity(NamedTuple):
    """`id` is empty for a row that names no asset. `type` is the row's own text where the knowledge base lacks it."""

    id: str
    type: str | None = None
    parent: str | None = None


def identify(layout: Layout, naming: Naming, id_by_serial: dict[str, str]) -> list[Identity]:
    asset_column = layout.column("asset")
    serial_column = layout.column("serial", "nameplate")
    only_serial = bool(asset_column and serial_column and asset_column.index == serial_column.index)
    names = layout.cells("asset")
    keys = list(
        zip(names, layout.cells("serial", "nameplate"), layout.cells("type"), layout.cells("tank"), strict=True)
    )
    parts = {}
    for key in dict.fromkeys(keys):
        name, serial, type_text, tank = (_text(cell, layout, naming) for cell in key)
        if len(name) > limits.MAX_NAME_LENGTH or (_ROUNDED_BY_A_SPREADSHEET.fullmatch(name) and not layout.is_export):
            problem = "is too long" if len(name) > limits.MAX_NAME_LENGTH else "was rounded by a spreadsheet"
            where = asset_column.index if asset_column else None
            raise InputError(str(layout.table.note(f"the asset's name {problem}", keys.index(key), where)))
        if layout.rules.strip_leading_zeros and (whole := _WHOLE_NUMBER_AS_DECIMAL.fullmatch(name)):
            name = whole[1]
        if layout.rules.strip_leading_zeros and name.isdecimal():
            name = name.lstrip("0") or "0"
        if serial and (only_serial or not name):
            name = id_by_serial.get(serial, serial)
        parts[key] = (name or naming.options.default_asset or "", type_text, tank)

    types_by_name: dict[str, set[str]] = defaultdict(set)
    if layout.column("type"):
        for name, type_text, _ in parts.values():
            if type_text:
                types_by_name[name].add(key_of(type_text))
    identities = {
        key: _identity(name, type_text, tank, layout.rules.type_in_id or len(types_by_name.get(name, ())) > 1, naming)
        if type_text or tank
        else Identity(name)
        for key, (name, type_text, tank) in parts.items()
    }
    return [identities[key] for key in keys]


def _text(cell: Cell, layout: Layout, naming: Naming) -> str:
    if cell == "" or (layout.is_export and isinstance(cell, str)):
        return str(cell)
    text = text_of(cell)
    # "NA" or "None" may well be a name; only the marks for an empty cell are none.
    return "" if text.casefold() in ("n/a", "#n/a", "null", "nan") or not text.strip("-–—?") else text


def _identity(name: str, type_text: str, tank: str, type_in_id: bool, naming: Naming) -> Identity:
    """A compartment that shares its transformer's name gets that name and its own label: T1-LTC."""
    known_types, knowledge = naming.vocabulary.asset_types, naming.knowledge
    type_id = known_types.get(key_of(type_text), type_text or None)
    known = knowledge.asset_types.get(type_id or DEFAULT_TYPE)
    is_main = known is not None and (known.kind or type_id or DEFAULT_TYPE) == DEFAULT_TYPE
    labels = [type_text] if type_in_id and not is_main else []
    tank_type = known_types.get(key_of(tank))
    is_own_tank = key_of(tank) in ("", key_of(type_text), *map(key_of, knowledge.intake.words.main_tank))
    if not is_own_tank and not (tank_type == DEFAULT_TYPE or (tank_type == type_id and key_of(tank) in _WHOLE_UNIT)):
        labels.append(tank)
        if is_main:
            type_id = tank_type or _type_within(tank, known_types) or f"compartment {tank}"
    if not labels or not name:
        return Identity(name, type_id)
    suffix = "-".join("-".join(labels).upper().split())
    return Identity(f"{name}-{suffix}", type_id, name if type_id in knowledge.asset_types else None)


def _type_within(tank: str, known_types: dict[str, str]) -> str | None:
    """Of "LTC 2" or "Diverter A"."""
    types = {known_types[word] for word in re.findall(r"[a-z]+", tank.casefold()) if word in known_types}
    return types.pop() if len(types) == 1 else None
