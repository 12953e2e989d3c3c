"""The limits of the knowledge base as plain tables of numbers, and the local knowledge that changes such a table."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from coilwatch.errors import InputError
from signatures.schema.base import GRADES, Band, When
from signatures.schema.exams import Exam, Limit
from signatures.schema.gas import GasStandard, GasTable
from signatures.schema.handling import Handling
from signatures.schema.knowledge import Knowledge

Cells = Mapping[tuple[int, str], float | None]
"""The number of a row and the name of a column -> a threshold, or None for none."""

_OFF_NORMAL = GRADES[1:]
_RISE_TABLES = {"delta": "rise between two samples", "rate": "yearly rate of rise", "extreme_rise": "extreme rise"}
"""Their own titles are made to stand within a sentence, such as "the standard allows 25", and name no table."""
_FACT_WORDS = {"o2_n2": ("O₂/N₂", ""), "age_years": ("Age", "years"), "span_months": ("Span", "months")}
"""The title and unit of what a row may ask about, beside the nameplate."""


@dataclass(frozen=True, slots=True)
class LimitRow:
    """The thresholds for one class of asset. The first row that fits an asset is used."""

    number: int
    applies_to: str
    values: dict[str, float]
    origin: str


@dataclass(frozen=True, slots=True)
class LimitTable:
    """The limits of one exam, or one table of a gas standard."""

    id: str
    title: str
    group: str
    unit: str
    columns: dict[str, str]
    """Name -> title."""
    rows: list[LimitRow]
    applies_to: str = ""
    """For a table of a gas standard: the assets that it can be chosen for."""


def limit_tables(knowledge: Knowledge) -> dict[str, LimitTable]:
    """Return every table of limits by its id, such as "water" or "gas.ieee_2019.marginal". No two share a title."""
    exams = (_exam_table(key, exam, knowledge) for key, exam in knowledge.exams.items() if exam.limits)
    tables = [*exams, *_handling_tables(knowledge), *_gas_tables(knowledge)]
    # A site's own file may repeat a title.
    uses = Counter(table.title.casefold() for table in tables)
    return {
        table.id: table if uses[table.title.casefold()] == 1 else replace(table, title=f"{table.title} ({table.id})")
        for table in tables
    }


def _exam_table(key: str, exam: Exam, knowledge: Knowledge) -> LimitTable:
    sides = [side for side in ("above", "below") if any(getattr(limit, side) for limit in exam.limits)]
    columns = {f"{grade}_{side}": f"{grade.capitalize()} {side}" for side in sides for grade in _OFF_NORMAL}
    rows = []
    for number, limit in enumerate(exam.limits, start=1):
        values = {f"{grade}_{side}": value for side in sides for grade, value in getattr(limit, side).items()}
        origin = [knowledge.cite(limit.origin), limit.origin.note.rstrip(".")]
        if limit.model_labelled:
            origin.append(f"Model-labelled: {', '.join(limit.model_labelled)}")
        rows.append(LimitRow(number, _in_words(limit.when, number, knowledge), values, ". ".join(filter(None, origin))))
    return LimitTable(key, exam.title, knowledge.families[exam.family].title, exam.unit or "", columns, rows)


def _handling_tables(knowledge: Knowledge) -> Iterator[LimitTable]:
    for key, exam in knowledge.exams.items():
        if (handling := exam.handling) and not exam.limits:
            columns = {name: f"{band.title} from" for name, band in handling.bands.items()}
            origin = ". ".join(filter(None, [knowledge.cite(handling.origin), handling.origin.note.rstrip(".")]))
            row = LimitRow(1, "All assets", {name: band.from_ for name, band in handling.bands.items()}, origin)
            yield LimitTable(key, exam.title, knowledge.families[exam.family].title, exam.unit or "", columns, [row])


def _gas_tables(knowledge: Knowledge) -> Iterator[LimitTable]:
    # The file has the exceptions first, and the standard for most transformers last.
    for key, standard in reversed(knowledge.gas.standards.items()):
        for name, table in _tables_of(standard).items():
            gases = dict.fromkeys([*knowledge.gas.gases, *(gas for row in table.rows for gas in row.ppm)])
            columns = {gas: knowledge.exams[gas].title if gas in knowledge.exams else gas.upper() for gas in gases}
            origin = ". ".join(filter(None, [knowledge.cite(table.origin), table.origin.note.rstrip(".")]))
            rows = [
                LimitRow(number, _in_words(row.when, number, knowledge), dict(row.ppm), origin)
                for number, row in enumerate(table.rows, start=1)
            ]
            title = f"{standard.title}: {_RISE_TABLES.get(name, f'{name} above {table.title}')}"
            unit, applies_to = "ppm a year" if name == "rate" else "ppm", _in_words(standard.when, 1, knowledge)
            yield LimitTable(f"gas.{key}.{name}", title, "Dissolved gas", unit, columns, rows, applies_to)


def _tables_of(standard: GasStandard) -> dict[str, GasTable]:
    rises = [(name, table) for name in _RISE_TABLES if (table := getattr(standard, name))]
    return dict([*standard.levels.items(), *rises])


def _in_words(when: When, number: int, knowledge: Knowledge) -> str:
    parts = []
    for name, wanted in when.items():
        field = knowledge.nameplate.get(name)
        title, unit = (field.title, field.unit) if field else _FACT_WORDS.get(name, (name.capitalize(), ""))
        if isinstance(wanted, Band):
            bounds = wanted.model_dump(by_alias=True, exclude_none=True).items()
            words = " and ".join(f"{side} {bound:g}" for side, bound in bounds)
            parts.append(f"{title} {words} {unit or ''}".strip())
        else:
            parts.append(f"{title}: {' or '.join(map(str, wanted))}")
    return "; ".join(parts).replace("_", " ") or ("All assets" if number == 1 else "All others")


def changed_content(knowledge: Knowledge, table_id: str, cells: Cells, source: str, why: str) -> dict[str, Any]:
    """Return the local knowledge that gives a table these cells. What changes has `source` as its origin."""
    origin = {"source": source, "note": why}
    exam = knowledge.exams.get(table_id)
    if exam and exam.handling and not exam.limits:
        return {"exams": {table_id: {"handling": _changed_handling(exam.handling, cells, origin, knowledge)}}}
    if exam:
        limits = enumerate(exam.limits, start=1)
        rows = [_changed_limit(limit, _of_row(cells, number), origin, knowledge) for number, limit in limits]
        return {"exams": {table_id: {"limits": rows}}}
    key, _, name = table_id.removeprefix("gas.").rpartition(".")
    standard = knowledge.gas.standards[key]
    table = _tables_of(standard)[name]
    rows = [
        {**_plain(row), "ppm": _without_none({**row.ppm, **_of_row(cells, number)})}
        for number, row in enumerate(table.rows, start=1)
    ]
    # Mappings are merged key by key, so the standard's confirmation must be removed by name.
    content = {name: {"rows": rows, "origin": {**_after(origin, knowledge, table), "confirmed": None}}}
    return {"gas": {"standards": {key: content if name in _RISE_TABLES else {"levels": content}}}}


def _changed_limit(
    limit: Limit, values: dict[str, float | None], origin: dict[str, str], knowledge: Knowledge
) -> dict[str, Any]:
    content = _plain(limit)
    if not values:
        return content
    for column, value in values.items():
        grade, _, side = column.partition("_")
        content[side] = _without_none({**content.get(side, {}), grade: value})
        content["model_labelled"] = [each for each in content.get("model_labelled", []) if each != grade]
    return {**content, "origin": _after(origin, knowledge, limit)}


def _changed_handling(handling: Handling, cells: Cells, origin: dict[str, str], knowledge: Knowledge) -> dict[str, Any]:
    lines = {name: band.from_ for name, band in handling.bands.items()} | _of_row(cells, 1)
    values = [value for value in lines.values() if value is not None]
    if len(values) < len(lines):
        raise InputError("a handling notice needs its limit; to remove the notice, set its band to null in a file")
    if sorted(lines, key=lambda name: lines[name] or 0) != sorted(lines, key=lambda name: handling.bands[name].from_):
        raise InputError("a stricter notice needs a limit that lies above that of a milder one")
    bands = {name: {"from": value} for name, value in lines.items()}
    return {"bands": bands, "origin": {**_after(origin, knowledge, handling), "confirmed": None}}


def _after(origin: dict[str, str], knowledge: Knowledge, old: Limit | GasTable | Handling) -> dict[str, str]:
    """Return the new origin, which still names the first source of the figures that were left alone."""
    first = old.origin.source.partition(", changed by ")[0]
    first = knowledge.cite(old.origin.model_copy(update={"source": first}))
    return {**origin, "source": f"{first}, changed by {origin['source']}"}


def _plain(section: Any) -> dict[str, Any]:
    content: dict[str, Any] = section.model_dump(mode="json", by_alias=True, exclude_defaults=True)
    return content


def _of_row(cells: Cells, number: int) -> dict[str, float | None]:
    return {column: value for (row, column), value in cells.items() if row == number}


def _without_none(values: Mapping[str, float | None]) -> dict[str, float]:
    return {name: value for name, value in values.items() if value is not None}
