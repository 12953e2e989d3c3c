"""The lists on the upload preview from which a user chooses each column's meaning and unit."""

from collections.abc import Iterator, Mapping, Sequence

from coilwatch.intake.survey import ColumnView, TableView
from signatures.schema.knowledge import Knowledge

UNITS = (
    *("ppm", "ppb", "vol %", "%", "kV", "V", "MVA", "kVA", "°C", "°F", "K", "pu", "A", "mA"),
    *("mN/m", "mg KOH/g", "pF", "nF", "mW", "W", "Ω", "mΩ", "MΩ", "GΩ"),
)
_MOST_LISTS = 120
"""Each list has over 200 entries, and a form may have 1,000 fields."""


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


def _all_columns(tables: Sequence[TableView]) -> Iterator[tuple[TableView, ColumnView]]:
    return ((table, column) for table in tables for column in table.columns)
