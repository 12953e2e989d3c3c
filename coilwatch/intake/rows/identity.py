"""Tells which asset each row is about."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from coilwatch.errors import InputError
from coilwatch.fleet import limits
from coilwatch.fleet.names import NAMES_A_TAP_CHANGER
from coilwatch.intake.cells.text import (
    UNSAVED_FORMULA,
    UNSAVED_PROBLEM,
    Cell,
    exact_text,
    key_of,
    shown,
    text_of,
    words_of,
)
from coilwatch.intake.positions import NO_PART
from coilwatch.intake.rows.sites import SiteNames
from coilwatch.intake.tables.bushing_oil import BESIDE
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.vocabulary import DEFAULT_TYPE

DRY_TYPE = "dry-type transformer"
_WHOLE_TAP_CHANGER = ("ltc", "oltc")
_WHOLE_NUMBER = re.compile(r"0*(\d+)(?:[.,]0+)?")
_GROUPED_NUMBER = re.compile(r"\d{1,3}(?:[., ]\d{3}){2,}")
_ROUNDED_BY_A_SPREADSHEET = re.compile(r"\d[.,]\d{1,5}E\+\d\d")
# "NA" or "None" may well be a name, so only these stand for no name.
_NO_NAME = ("n/a", "#n/a", "null", "nan")


class Identity(NamedTuple):
    """`id` is empty for a row that names no asset. `type` is the row's own text where the knowledge base lacks it."""

    id: str
    type: str | None = None
    parent: str | None = None
    label: str = ""
    """Of a compartment under a bare name: what it adds to that name if the name proves to be its transformer's."""

    def beside_its_transformer(self) -> "Identity":
        """Return this compartment under a name of its own."""
        return Identity(f"{self.id}-{self.label}", self.type, self.id)


def identify(layout: Layout, naming: Naming, id_by_serial: dict[str, str], sites: SiteNames) -> list[Identity]:
    """Return the asset that each row of a table is about."""
    if layout.is_export:
        return _exact_identities(layout)
    names = _names(layout, naming, id_by_serial)
    if not layout.rules.from_program:
        names = sites.full_names(names, _texts(layout.cells("site", "nameplate")), layout)
    types = _types(layout, naming)
    if not any(types) and not any(map(layout.column, ("tank", "sample_point"))):
        plain = {name: Identity(name) for name in dict.fromkeys(names)}
        return [plain[name] for name in names]
    return _with_types(names, types, layout, naming)


def _exact_identities(layout: Layout) -> list[Identity]:
    """Return an export's names and types exactly as they are written."""
    names, types = (map(exact_text, layout.cells(field)) for field in ("asset", "type"))
    return [Identity(name, type_id or None) for name, type_id in zip(names, types, strict=True)]


def _types(layout: Layout, naming: Naming) -> list[str]:
    """Return each row's type. A unit that is cooled by air or cast in resin has no oil, whatever else it is called."""
    types, dry_words = _texts(layout.cells("type")), set(map(key_of, naming.knowledge.intake.words.dry_types))
    for field in ("cooling", "fluid"):
        cells = layout.cells(field, "nameplate") if layout.column(field, "nameplate") else []
        if dry := {cell for cell in set(cells) if dry_words.intersection(words_of(text_of(cell)))}:
            types = [DRY_TYPE if cell in dry else text for cell, text in zip(cells, types, strict=True)]
    return types


def _with_types(names: list[str], types: list[str], layout: Layout, naming: Naming) -> list[Identity]:
    """Give each row its type, and give each compartment that shares a name an id of its own."""
    keys = list(zip(names, types, _compartments(layout, naming), strict=True))
    distinct = list(dict.fromkeys(keys))
    types_by_name: dict[str, set[str]] = defaultdict(set)
    for name, type_text, _ in distinct:
        if type_text:
            types_by_name[name].add(key_of(type_text))
    labelled: dict[tuple[str, str, bool], tuple[str | None, str]] = {}
    identities = {}
    for name, type_text, tank in distinct:
        case = (type_text, tank, layout.rules.type_in_id or len(types_by_name.get(name, ())) > 1)
        if case not in labelled:
            labelled[case] = _type_and_label(*case, naming)
        type_id, label = labelled[case]
        parent = name if type_id in naming.knowledge.asset_types else None
        identity = Identity(f"{name}-{label}", type_id, parent) if name and label else Identity(name, type_id)
        if name and not label and parent and not NAMES_A_TAP_CHANGER.search(name):
            identity = identity._replace(label=_type_and_label(type_text, tank, True, naming)[1])
        identities[name, type_text, tank] = identity
    return [identities[key] for key in keys]


def _texts(cells: Sequence[Cell]) -> list[str]:
    texts = {cell: _name(text_of(cell)) for cell in dict.fromkeys(cells)}
    return [texts[cell] for cell in cells]


def _name(text: str) -> str:
    return text if text.strip("-–—?") and text.casefold() not in _NO_NAME else ""


def _names(layout: Layout, naming: Naming, id_by_serial: dict[str, str]) -> list[str]:
    """A row without a name goes by its serial number, which may lead to an asset that is already known."""
    column, serial_column = layout.column("asset"), layout.column("serial", "nameplate")
    names = _texts(layout.cells("asset"))
    for name in dict.fromkeys(names):
        if problem := _problem_with(name):
            where = (names.index(name), column.index if column else None)
            raise InputError(str(layout.table.note(f"the asset's name {shown(name)} {problem}", *where)))
    if layout.rules.strip_leading_zeros:
        names = list(map(_as_plain_number, names))
    if serial_column:
        only_serial = column is not None and column.index == serial_column.index
        pairs = zip(names, _texts(layout.cells("serial", "nameplate")), strict=True)
        names = [id_by_serial.get(serial, serial) if only_serial or not name else name for name, serial in pairs]
    return [name or naming.options.default_asset or "" for name in names]


def _problem_with(name: str) -> str:
    if len(name) > limits.MAX_NAME_LENGTH:
        return "is too long"
    if name == UNSAVED_FORMULA:
        return UNSAVED_PROBLEM
    return "was rounded by a spreadsheet" if _ROUNDED_BY_A_SPREADSHEET.fullmatch(name) else ""


def _as_plain_number(name: str) -> str:
    """Return a numeric name without leading zeros, separators or ".0". Any other name stays as it is."""
    if _GROUPED_NUMBER.fullmatch(name):
        name = key_of(name)
    number = _WHOLE_NUMBER.fullmatch(name)
    return number[1] if number else name


def site_names(layouts: Sequence[Layout], naming: Naming) -> SiteNames:
    """Find, from all tables, the names that stand for different assets at different sites."""
    sites = SiteNames()
    for layout in layouts:
        if not layout.rules.from_program and layout.column("site", "nameplate"):
            places, serials = (_texts(layout.cells(field, "nameplate")) for field in ("site", "serial"))
            sites.learn(_names(layout, naming, {}), places, layout.cells("date"), serials)
    sites.forget_moved_units()
    return sites


def _compartments(layout: Layout, naming: Naming) -> list[str]:
    """A sampling point, which is mostly a valve, counts only where it names another type of asset or compartment."""
    tanks = _texts(layout.cells("tank"))
    if not layout.column("sample_point") or layout.rules.type_in_id:
        return tanks
    points = _texts(layout.cells("sample_point"))
    elsewhere = set(map(key_of, naming.knowledge.intake.words.other_compartments))
    # "Bottom valve (cable box side)" only says where the valve is.
    named = {point: set(words_of(point.partition("(")[0])) for point in set(points)}
    telling = {
        point
        for point, words in named.items()
        if _other_type_within(point, naming) or (words & elsewhere and words.isdisjoint(BESIDE))
    }
    bushings = layout.bushings or [NO_PART] * len(points)
    return [
        tank or (point if point in telling and not bushing else "")
        for tank, point, bushing in zip(tanks, points, bushings, strict=True)
    ]


def _type_and_label(type_text: str, tank: str, type_in_id: bool, naming: Naming) -> tuple[str | None, str]:
    """A compartment that shares its transformer's name gets a label after that name: T1-LTC."""
    type_id = naming.vocabulary.asset_type(type_text) or type_text or None
    is_main = _is_transformer(type_id or DEFAULT_TYPE, naming)
    labels = [type_text] if type_in_id and not is_main else []
    tank_type = _other_type_within(tank, naming)
    own_tanks = {"", key_of(type_text), *map(key_of, naming.knowledge.intake.words.main_tank)}
    is_own_tank = (
        key_of(tank) in own_tanks
        or (is_main and own_tanks.issuperset(words_of(tank)))
        or ("main" in words_of(tank) and tank_type is None)
        or (tank_type == type_id and key_of(tank) in _WHOLE_TAP_CHANGER)
    )
    if not is_own_tank:
        labels.append(tank)
        if is_main:
            type_id = tank_type or f"compartment {tank}"
    return type_id, "-".join("-".join(labels).upper().split())


def is_a_compartment(tank: str, naming: Naming) -> bool:
    """Return True if a tank's name is that of a tap changer, a bushing or a cable box."""
    others = set(map(key_of, naming.knowledge.intake.words.other_compartments))
    return bool(_other_type_within(tank, naming) or others.intersection(words_of(tank)))


def identity_of_tank(whole: Identity, tank: str, layout: Layout, naming: Naming) -> Identity:
    """Return the asset that a tank named in a header is: the unit itself, a compartment of it, or a sister tank."""
    words = naming.knowledge.intake.words
    is_main = set(map(key_of, (*words.main_tank, *words.fillers))) - {"1"} >= set(words_of(tank))
    if not whole.id or not tank or (is_main and (layout.column("asset") or naming.options.default_asset)):
        return whole
    if is_a_compartment(tank, naming):
        type_id, label = _type_and_label("", tank, False, naming)
        return Identity(f"{whole.id}-{label}", type_id, whole.id if type_id in naming.knowledge.asset_types else None)
    return whole._replace(id=f"{whole.id}-{tank}")


def _is_transformer(type_id: str, naming: Naming) -> bool:
    known = naming.knowledge.asset_types.get(type_id)
    return known is not None and (known.kind or type_id) == DEFAULT_TYPE


def _other_type_within(text: str, naming: Naming) -> str | None:
    """Of "LTC 2", "Diverter A" or "Tap changer, bottom valve"."""
    words = re.findall(r"[a-z]+", text[: limits.MAX_NAME_LENGTH].casefold())
    phrases = {"".join(words[start : start + size]) for start in range(len(words)) for size in (1, 2)}
    types = {naming.vocabulary.asset_types.get(phrase) for phrase in phrases}
    others = {type_id for type_id in types if type_id and not _is_transformer(type_id, naming)}
    return others.pop() if len(others) == 1 else None
