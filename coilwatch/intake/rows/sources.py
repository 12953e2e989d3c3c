"""Tells who measured each row: a laboratory, a monitor or someone in the field.

Rows that state no source are a monitor's if 30 come daily, or 15 twice a day or more often, or 6 that often at equal
steps.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from statistics import median

from coilwatch.hints import Hint
from coilwatch.intake.cells.text import is_blank, key_of, shown, text_of
from coilwatch.intake.rows.identity import Identity
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming
from engine.asset import Source

_SHARE_OF_DISTINCT_TIMES = 0.9
_DAILY_H, _TWICE_DAILY_H = 25, 12
_FEWEST_DAILY_READINGS, _FEWEST_TWICE_DAILY_READINGS, _FEWEST_CLOCKED_READINGS = 30, 15, 6
"""People may sample a troubled unit daily for some weeks, or every few hours for some days, but never by the clock."""


def sources_of(
    layout: Layout, identities: Sequence[Identity], taken: Sequence[datetime | None], naming: Naming
) -> list[Source | None]:
    """Return each row's source: from its own cell, else from the option, else a monitor if it is read as often."""
    if not layout.column("source"):
        stated: list[Source | None] = [None] * len(taken)
    else:
        stated = _stated_sources(layout, naming)
    if layout.is_export or None not in stated:
        return stated
    if naming.options.source:
        return [source or naming.options.source for source in stated]
    if _has_oil_tests(layout, naming) and (rows := _rows_of_monitors(identities, taken, stated)):
        message = (
            f"has results every day or more often, so they are taken as a monitor's; if they are not, give "
            f"{Hint('source', 'laboratory')}"
        )
        layout.table.notes.append(layout.table.note(message))
        for index in rows:
            stated[index] = "monitor"
    return stated


def is_one_monitor(taken: Sequence[datetime | None]) -> bool:
    """Return True if nearly every row has a time of its own, and most follow each other as a monitor's do."""
    times = sorted({moment for moment in taken if moment})
    return len(times) >= _SHARE_OF_DISTINCT_TIMES * len(taken) and 2 * len(_times_of_a_monitor(times)) > len(times)


def _stated_sources(layout: Layout, naming: Naming) -> list[Source | None]:
    cells, column = layout.cells("source"), layout.column("source")
    assert column is not None
    sources = {cell: naming.vocabulary.sources.get(key_of(text_of(cell))) for cell in dict.fromkeys(cells)}
    if unknown := [cell for cell, source in sources.items() if source is None and not is_blank(cell)]:
        message = f"{shown(unknown[0])} is not laboratory, monitor or field, so such rows have the default source"
        layout.table.notes.append(layout.table.note(message, cells.index(unknown[0]), column.index))
    return [sources[cell] for cell in cells]


def _has_oil_tests(layout: Layout, naming: Naming) -> bool:
    knowledge = naming.knowledge
    exams = [*layout.by_target("exam"), *(report.taken_as for report in layout.exams_named)]
    return any(exam in knowledge.intake.monitor_exams for exam in exams)


def _rows_of_monitors(
    identities: Sequence[Identity], taken: Sequence[datetime | None], stated: Sequence[Source | None]
) -> list[int]:
    rows_by_asset: dict[str, list[int]] = defaultdict(list)
    for index, (identity, moment, source) in enumerate(zip(identities, taken, stated, strict=True)):
        if moment and identity.id and not source:
            rows_by_asset[identity.id].append(index)
    found = []
    for rows in rows_by_asset.values():
        if len(rows) >= _FEWEST_CLOCKED_READINGS:
            times = _times_of_a_monitor(sorted({moment for index in rows if (moment := taken[index])}))
            found += [index for index in rows if taken[index] in times] if times else []
    return found


def _times_of_a_monitor(times: list[datetime]) -> set[datetime]:
    """Return the times that follow each other as closely as a monitor's. Samples that stand alone are left out."""
    day = timedelta(hours=_DAILY_H)
    close = [(earlier, later) for earlier, later in pairwise(times) if later - earlier <= day]
    if not close:
        return set()
    gaps_h = [(later - earlier).total_seconds() / 3600 for earlier, later in close]
    usual_gap_h = median(gaps_h)
    fewest = _FEWEST_DAILY_READINGS
    if usual_gap_h <= _TWICE_DAILY_H:
        is_clocked = all(abs(gap_h - usual_gap_h) < usual_gap_h / 100 for gap_h in gaps_h)
        fewest = _FEWEST_CLOCKED_READINGS if is_clocked else _FEWEST_TWICE_DAILY_READINGS
    found = {moment for pair in close for moment in pair}
    return found if len(close) + 1 >= fewest else set()
