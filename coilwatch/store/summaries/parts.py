"""Finds the compartments of stored assets, as a list or a sweep last saw them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from sqlalchemy import ColumnElement, Connection, Table, select

from coilwatch.fleet.compartments import worst_parts_first
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.service import is_retired_by
from coilwatch.store.summaries.headlines import unpack_instructions
from engine.assessment import Compartment

_NOT_YET = "it awaits a sweep"


def listed_parts(connection: Connection, asset_ids: Sequence[str], day: date) -> dict[str, list[Compartment]]:
    """Return the `parts` of those of these assets that have any, from the summaries."""
    parts: dict[str, list[Compartment]] = {}
    is_shown = ~is_retired_by(day) | (SUMMARY.c.instructions != "")
    for chunk in in_chunks(asset_ids):
        parts |= parts_in(connection, SUMMARY, ASSET.c.parent.in_(chunk), is_shown)
    return parts


def parts_in(connection: Connection, headlines: Table, *chosen: ColumnElement[bool]) -> dict[str, list[Compartment]]:
    """Return the compartments among the chosen rows of a table of headlines, by the id of their parent."""
    held = headlines.c["condition", "verdict", "action", "instructions", "kind", "problem"]
    query = select(*ASSET.c["id", "type", "parent"], *held).join_from(headlines, ASSET)
    by_parent = defaultdict(list)
    for row in connection.execute(query.where(ASSET.c.parent != "", *chosen)):
        by_parent[row.parent].append(compartment_of(row))
    return {parent: worst_parts_first(parts) for parent, parts in by_parent.items()}


def compartment_of(row: AnyRow) -> Compartment:
    """Return how the asset in a row of headlines stands, as a part of its parent."""
    if row.condition is None:
        return Compartment(row.id, row.type, "unknown", problem=row.problem or _NOT_YET)
    instructions = unpack_instructions(row.instructions)
    return Compartment(row.id, row.type, row.condition, row.verdict, row.action, instructions, row.kind, row.problem)
