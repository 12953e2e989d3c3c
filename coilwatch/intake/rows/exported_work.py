"""Reads the inspections, shown orders, releases, work items and steps of one of Coilwatch's own exports."""

import json
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.export_format import LIST_COLUMNS, RECORD_COLUMN, WORK_COLUMNS
from coilwatch.fleet.orders import checked_order, checked_release
from coilwatch.fleet.work import WorkRecord, WorkStep, unpack_causes
from coilwatch.intake.cells.text import exact_text, shown
from coilwatch.intake.tables.conventions import read_date_column
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming
from coilwatch.intake.traces.exported import add_exported_traces
from engine.asset import Inspection
from engine.orders import Order, Release

_Row = dict[str, Any]
_DAYS = ("date", "since", "opened_on", "act_by", "planned_for", "acknowledged_until", "closed_on")
_MOMENT = "at"


def add_work_records(tables: list[tuple[Layout, list[str]]], fleet: Fleet, naming: Naming) -> None:
    """Add each row to its asset. Each table comes with the asset of each row.

    A row that cannot be read refuses the file, since a program wrote it.
    """
    items: dict[tuple[str, str], WorkRecord] = {}
    rows = [
        (name, *row) for layout, ids in tables for name, row in zip(ids, _rows(layout, naming), strict=True) if name
    ]
    add_exported_traces([(name, place, fields) for name, record, place, fields in rows if record == "trace"], fleet)
    rows = [row for row in rows if row[1] != "trace"]
    for asset_id, record, place, fields in sorted(rows, key=lambda row: row[1] == "work_step"):
        if record == "inspection":
            if "score" in fields:
                fields["score"] = fields["score"].replace(",", ".")  # A score is at most 1, so this is a decimal mark.
            if "seen" in fields:
                fields["seen"] = fields["seen"].removeprefix("none").split()
            fleet.histories[asset_id].inspections.append(_checked(Inspection, fields, record, place))
        elif record == "shown_order":
            order = _checked(Order, {"because": "", "title": "", "rule": "", "rule_title": "", **fields}, record, place)
            fleet.histories[asset_id].orders.append(_at_place(checked_order, order, place))
        elif record == "release":
            release = _checked(Release, fields, record, place)
            fleet.histories[asset_id].releases.append(_at_place(checked_release, release, place))
        elif record == "work_item":
            item = items[asset_id, fields.get("number", "")] = _checked(WorkRecord, fields, record, place)
            _check_item(item, place)
            fleet.work.setdefault(asset_id, []).append(item)
        elif owner := items.get((asset_id, fields.pop("number", ""))):
            owner.steps.append(_checked(WorkStep, {"summary": "", "who": "", **fields}, record, place))
        else:
            raise InputError(f"{place}, column item: the file has no such work item of {asset_id}")


def _rows(layout: Layout, naming: Naming) -> Iterator[tuple[str, str, _Row]]:
    """Yield each row's kind, its place in the file, and its filled fields."""
    table = layout.table
    columns = dict(zip(table.headers, table.columns, strict=True)) | _dates_by_header(table, naming)
    for index, number in enumerate(table.rows):
        place = f"{table.name}, row {number}"
        record = exact_text(columns[RECORD_COLUMN][index]).strip().casefold().replace(" ", "_")
        fields: _Row = {}
        for header, name in WORK_COLUMNS[record].items():
            if header in columns and (text := exact_text(columns[header][index])):
                if "\0" in text:
                    raise InputError(f"{place}, column {header}: is not plain text")
                fields[name] = _json_list(text, place, header) if header in LIST_COLUMNS else text
        yield record, place, fields


def _json_list(text: str, place: str, header: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{place}, column {header}: is not as Coilwatch wrote it") from None


def _at_place(check: Callable[[Any], Any], record: Order | Release, place: str) -> Any:
    try:
        return check(record)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _dates_by_header(table: Table, naming: Naming) -> dict[str, list[str]]:
    """Return each column of dates in ISO form. A spreadsheet that saved the file has written them in its own way."""
    indices = [index for index, header in enumerate(table.headers) if header in (*_DAYS, _MOMENT)]
    columns = {}
    for column in indices:
        header, moments = table.headers[column], read_date_column(table, column, indices, naming)
        for index, problem in moments.problems.items():
            raise InputError(str(table.note(f"{problem}; write dates such as 2024-03-31", index, column)))
        columns[header] = [_iso_text(moment, with_time=header == _MOMENT) for moment in moments.taken]
    return columns


def _iso_text(moment: datetime | None, *, with_time: bool) -> str:
    if moment is None:
        return ""
    return moment.isoformat() if with_time else moment.date().isoformat()


def _checked(kind: Any, fields: _Row, record: str, place: str) -> Any:
    try:
        return _adapter(kind).validate_python(fields)
    except ValidationError as error:
        first = error.errors()[0]
        header = next(header for header, name in WORK_COLUMNS[record].items() if name == first["loc"][0])
        problem = "is empty"
        if len(first["loc"]) > 1:
            problem = "is not as Coilwatch wrote it"
        elif first["type"] != "missing":
            problem = f"{shown(first['input'])} cannot be read. {first['msg']}"
        raise InputError(f"{place}, column {header}: {problem}") from None


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def _check_item(item: WorkRecord, place: str) -> None:
    packed = {"cause": item.cause}
    if item.state == "acknowledged":
        packed["acknowledged_cause"] = item.acknowledged_cause or ""
    for header, text in packed.items():
        try:
            (_,) = unpack_causes(text)
        except ValueError:
            raise InputError(f"{place}, column {header}: is not as Coilwatch wrote it") from None
    if (item.state == "acknowledged") != (item.acknowledged_until is not None):
        raise InputError(f"{place}, column acknowledged_until: an acknowledged item needs it, and no other has it")
