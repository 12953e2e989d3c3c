"""The upload preview's questions and their answers: each column's meaning and unit, and names that may be mistyped."""

from collections.abc import Iterator, Mapping, Sequence

from coilwatch.errors import InputError
from coilwatch.intake.layouts.families import ROLES, FamilyChoice
from coilwatch.intake.survey import ColumnView, TableView
from coilwatch.services.transfer.upload_preview import FamilyChoices
from coilwatch.store.importing.newcomers import Newcomer
from signatures.schema.knowledge import Knowledge

UNITS = (
    *("ppm", "ppb", "vol %", "%", "kV", "V", "MVA", "kVA", "°C", "°F", "K", "pu", "A", "mA"),
    *("mN/m", "mg KOH/g", "pF", "nF", "mW", "W", "Ω", "mΩ", "MΩ", "GΩ"),
)
_FAMILY_FIELDS = ("meaning", "unit", "role", "position")
_MOST_LISTS, _MOST_FAMILIES = 120, 60
"""Each list has over 200 entries, and a form may have 1,000 fields."""
_NEW, _SAME_AS = "new", "same:"


def meaning_groups(knowledge: Knowledge) -> dict[str, list[tuple[str, str]]]:
    """Return every meaning that a column can have, as id and title, under the title of its group."""
    groups = {"Table": [(key, field.title) for key, field in knowledge.intake.fields.items()]}
    for key, exam in knowledge.exams.items():
        if exam.calculation or not exam.is_derived:
            groups.setdefault(knowledge.families[exam.family].title, []).append((key, exam.title))
    return groups | {"Nameplate": [(key, field.title) for key, field in knowledge.nameplate.items()]}


def field_numbers(tables: Sequence[TableView]) -> dict[tuple[str, str], int]:
    """Number the columns that get lists, by table and key. Of very many, those that were not read come first."""
    numbered = [(number, table, column) for number, (table, column) in enumerate(_all_columns(tables))]
    numbered.sort(key=lambda entry: _needs_no_choice(entry[2]))
    return {(table.label, column.key): number for number, table, column in numbered[:_MOST_LISTS]}


def _needs_no_choice(column: ColumnView) -> tuple[bool, bool, bool]:
    return not column.samples, bool(column.read.position), bool(column.read.taken_as)


def changed_meanings(tables: Sequence[TableView], form: Mapping[str, str]) -> dict[str, str]:
    """Return a mapping for each column whose lists no longer show how it was read."""
    changed = {}
    for number, (_, column) in enumerate(_all_columns(tables)):
        meaning = form.get(f"meaning-{number}", column.read.taken_as)
        unit = form.get(f"unit-{number}", column.read.unit)
        if meaning in ("", "ignore"):
            if meaning != column.read.taken_as:
                changed[column.key] = "ignore"
        elif unit != column.read.unit:
            changed[column.key] = f"{meaning} {unit}".strip()
        elif meaning != column.read.taken_as:
            changed[column.key] = meaning  # The unit that is shown belongs to the old meaning.
    return changed


def family_numbers(tables: Sequence[TableView]) -> dict[tuple[str, str], int]:
    """Number the families that get lists, by table and pattern."""
    keys = [(table.label, family.pattern) for table in tables for family in table.families]
    return {key: number for number, key in enumerate(keys[:_MOST_FAMILIES])}


def chosen_families(tables: Sequence[TableView], earlier: FamilyChoices, form: Mapping[str, str]) -> FamilyChoices:
    """Return what the user has now said of each family of columns."""
    chosen = {label: dict(choices) for label, choices in earlier.items()}
    for (label, pattern), number in family_numbers(tables).items():
        meaning, unit, role, position = (form.get(f"family-{part}-{number}", "").strip() for part in _FAMILY_FIELDS)
        if meaning:
            chosen.setdefault(label, {})[pattern] = FamilyChoice(
                meaning, unit, role if role in ROLES else "phase", position
            )
        elif f"family-meaning-{number}" in form:
            chosen.get(label, {}).pop(pattern, None)
    return {label: choices for label, choices in chosen.items() if choices}


def _all_columns(tables: Sequence[TableView]) -> Iterator[tuple[TableView, ColumnView]]:
    return ((table, column) for table in tables for column in table.columns)


def answers_of(form: Mapping[str, str], newcomers: Sequence[Newcomer]) -> dict[str, str]:
    """Return each name that the user called a typing error, with the asset that it means. None may be left open."""
    same_as = {}
    for new in newcomers:
        answer = form.get(f"asset.{new.id}", "")
        if not new.near_misses or answer == _NEW:
            continue
        if answer not in [_SAME_AS + meant for meant in new.near_misses]:
            raise InputError(f"Nothing was stored. Go back, and say whether {new.id} is a new asset or a typing error.")
        same_as[new.id] = answer.removeprefix(_SAME_AS)
    # An asset may be a typing error for one that is itself a typing error.
    return {name: same_as.get(meant, meant) for name, meant in same_as.items()}
