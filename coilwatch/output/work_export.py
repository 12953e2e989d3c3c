"""The rows that an export has for inspections, work items and their steps."""

from collections.abc import Iterator
from datetime import date

from coilwatch.fleet import Fleet
from coilwatch.fleet.export_format import WORK_COLUMNS

Row = dict[str, float | str | None]


def work_rows(fleet: Fleet) -> dict[str, list[Row]]:
    """Return the rows of each kind of record that the fleet has."""
    rows: dict[str, list[Row]] = {}
    for asset_id, record, fields in _records(fleet):
        cells = {header: _cell(fields[name]) for header, name in WORK_COLUMNS[record].items()}
        rows.setdefault(record, []).append({"asset": asset_id, **cells})
    return rows


def _records(fleet: Fleet) -> Iterator[tuple[str, str, dict[str, object]]]:
    for asset_id, history in fleet.histories.items():
        for inspection in history.inspections:
            yield asset_id, "inspection", _fields(inspection)
        for item in fleet.work.get(asset_id, ()):
            yield asset_id, "work_item", _fields(item)
            for step in item.steps:
                yield asset_id, "work_step", {**_fields(step), "number": item.number}


def _fields(record: object) -> dict[str, object]:
    return {name: getattr(record, name) for name in record.__slots__}  # type: ignore[attr-defined]


def _cell(value: object) -> float | str | None:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, frozenset):
        return " ".join(sorted(value)) or "none"
    return value if value is None or isinstance(value, int | float) else str(value)
