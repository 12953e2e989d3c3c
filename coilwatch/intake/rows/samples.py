"""Adds a table's results to the fleet as samples, and names by row those that belong to no single asset."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from coilwatch.fleet import RESULTS_LOST, ExcludedSample
from coilwatch.intake.cells.nameplates import read_flag
from coilwatch.intake.cells.text import Cell, UnreadableError, exact_text, text_of
from coilwatch.intake.rows.builder import FleetBuilder
from coilwatch.intake.rows.identity import Identity
from coilwatch.intake.rows.records import entered_of, value_rows_of
from coilwatch.intake.rows.results import Results, Value, split_key
from coilwatch.intake.rows.sources import sources_of
from coilwatch.intake.rows.unread import latest_days
from coilwatch.intake.tables.conventions import Moments
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming
from engine.asset import UNDATED, DataNote, Sample
from engine.record.moments import end_of
from signatures.schema.intake import Words


@dataclass(slots=True)
class Rows:
    """One table's rows, by index. `visits` holds the index of the first row of each row's sample."""

    layout: Layout
    identities: list[Identity]
    moments: Moments
    results: Results
    visits: Sequence[int]
    origins: Sequence[tuple[str, int | None, str]] = ()
    """In an export: the file, row and column that each row first came from."""


def visits_of(layout: Layout, identities: list[Identity], moments: Moments, results: Results) -> Sequence[int]:
    """Return, for each row, the index of the first row of its sample.

    In a long table, rows of one asset and time are one sample until an exam comes round again.
    """
    if layout.kind != "long results":
        return range(len(identities))
    firsts: dict[tuple[object, ...], int] = {}
    repeats: Counter[tuple[object, ...]] = Counter()
    visits = []
    times = [moments.problems.get(index, taken) for index, taken in enumerate(moments.taken)]
    columns = (identities, times, layout.cells("sample"), layout.cells("exclude"))
    for index, (*visit, exam) in enumerate(zip(*columns, layout.cells("exam"), strict=True)):
        key = (*visit, next(iter(results.values[index]), exam))
        visits.append(firsts.setdefault((*visit, repeats[key]), index))
        repeats[key] += 1
    return visits


def name_by_row(tables: list[Rows], builder: FleetBuilder) -> None:
    """Make an asset of each row that names none, and of each undated sample of an asset that has several.

    Undated samples cannot be put in order, so each is assessed on its own.
    """
    undated = _undated_rows(tables, builder.knowledge.intake.words)
    repeated = {place for places in undated.values() if _are_several_visits(places, tables) for place in places}
    for number, rows in enumerate(tables):
        table = rows.layout.table
        label = "column" if table.transposed_from else "row"
        if len(tables) > 1:
            label = f"{table.name} {label}"
        for index, identity in enumerate(rows.identities):
            is_nameless = not identity.id and (rows.results.values[index] or index in rows.results.notes)
            if is_nameless or (repeated and (number, index) in repeated):
                name = f"{identity.id} {label} {table.rows[rows.visits[index]]}".lstrip()
                rows.identities[index] = identity._replace(id=name)
                builder.name_by_row(name, identity.id)


def _undated_rows(tables: list[Rows], words: Words) -> dict[str, list[tuple[int, int]]]:
    """Return, for each asset, the table number and row index of its usable results that have no date."""
    undated: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for number, rows in enumerate(tables):
        if None not in rows.moments.taken or rows.layout.is_export:
            continue
        excluded = _exclusions(rows.layout, words)[0]
        for index, (identity, taken) in enumerate(zip(rows.identities, rows.moments.taken, strict=True)):
            is_usable = index not in rows.moments.problems and index not in excluded
            if taken is None and identity.id and rows.results.values[index] and is_usable:
                undated[identity.id].append((number, index))
    return undated


def _are_several_visits(places: list[tuple[int, int]], tables: list[Rows]) -> bool:
    """Two rows of one wide table, or one exam twice. Gas in one file and oil quality in another are one visit."""
    if len(places) == 1:
        return False
    wide = [
        number
        for number, _ in places
        if tables[number].layout.kind == "results" and not tables[number].results.has_positions
    ]
    exams = [exam for number, index in places for exam in tables[number].results.values[index]]
    exams = [exam for exam in exams if exam != "oil_temperature"]
    return len(set(wide)) < len(wide) or len(set(exams)) < len(exams)


def add_samples(rows: Rows, naming: Naming, builder: FleetBuilder) -> None:
    """Add each row's results to its asset's history, or to the excluded samples."""
    layout, table, results, histories = rows.layout, rows.layout.table, rows.results, builder.fleet.histories
    excluded, doubtful = _exclusions(layout, naming.knowledge.intake.words)
    is_dated = any(rows.moments.taken) and not layout.is_export
    value_rows = value_rows_of(layout) if layout.is_export else _join_long_rows(rows)
    _warn_of_future_dates(rows, builder)
    day_of, entered = _days_of(rows), entered_of(layout)
    sources = sources_of(layout, rows.identities, rows.moments.taken, naming)
    exact_positions = layout.cells("position") if layout.is_export and layout.column("position") else None
    timeless = set(naming.knowledge.intake.timeless_exams)
    for index, (identity, taken, values) in enumerate(
        zip(rows.identities, rows.moments.taken, results.values, strict=True)
    ):
        asset_id = identity.id
        if index in results.notes and index not in excluded:
            for note in results.notes[index]:
                builder.note(asset_id, replace(note, unread_on=day_of(index)) if note.unread_on else note)
        if not values:
            continue
        if taken is None and index in rows.moments.problems:
            problem = f"{rows.moments.problems[index]}; the row's results are set aside"
            builder.note(asset_id, replace(table.note(problem, index, rows.moments.column), unread_on=day_of(index)))
            continue
        if taken is None and is_dated and index not in excluded and not _are_all_in(timeless, values):
            builder.note(asset_id, table.note("has no date, so counts as current", index, rows.moments.column))
        if index in doubtful:
            builder.note(asset_id, table.note(f"{doubtful[index]}; the sample is kept", index))
        file, row = rows.origins[index][:2] if rows.origins else (table.name, table.rows[index])
        position = (exact_text(exact_positions[index]) or None) if exact_positions else None
        bounds = results.bounds.get(index) or {}
        whole = Sample(
            values, taken, bounds, file, row, value_rows.get(index), position, sources[index], entered.get(index)
        )
        for sample in _by_position(whole) if results.has_positions else (whole,):
            if index in excluded:
                builder.fleet.excluded.append(ExcludedSample(asset_id, sample, excluded[index]))
            else:
                histories[asset_id].samples.append(sample)
    _note_lost_results(rows, excluded, day_of, builder)


def _note_lost_results(
    rows: Rows, excluded: Collection[int], day_of: Callable[[int], date], builder: FleetBuilder
) -> None:
    """Keep an asset from passing for normal where a whole row of its results, or a fault gas, was set aside."""
    table, moments = rows.layout.table, rows.moments
    badly_dated = [index for index in moments.problems if rows.results.values[index]]
    columns = dict.fromkeys([*rows.layout.lost_rows, *badly_dated], moments.column or 0) | rows.results.lost_gases
    # Files run by date, one way or the other, so a bad date at either end of an asset's rows may be today's.
    ends = _first_and_last_rows(rows.identities) if badly_dated else set()
    lost = {}
    for index, column in columns.items():
        if (asset_id := rows.identities[index].id) and index not in excluded:
            day = UNDATED if index in moments.problems and index in ends else day_of(index)
            lost[asset_id, day] = table.headers[column][:60] or f"#{column + 1}"
    for (asset_id, day), header in lost.items():
        builder.fleet.histories[asset_id].notes.append(DataNote(RESULTS_LOST, table.name, None, header, day))


def _first_and_last_rows(identities: list[Identity]) -> set[int]:
    first: dict[str, int] = {}
    last: dict[str, int] = {}
    for index, identity in enumerate(identities):
        first.setdefault(identity.id, index)
        last[identity.id] = index
    return {*first.values(), *last.values()}


def _days_of(rows: Rows) -> Callable[[int], date]:
    """Return a function that gives a row's day. A row whose date is unreadable may be its asset's latest."""
    latest: dict[str, date] = {}
    if rows.moments.problems:
        ids = [identity.id for identity in rows.identities]
        latest = latest_days(range(len(ids)), ids, rows.moments.taken)

    def day_of(index: int) -> date:
        taken = rows.moments.taken[index]
        return taken.date() if taken else latest.get(rows.identities[index].id, UNDATED)

    return day_of


def _are_all_in(exams: set[str], values: dict[str, Value]) -> bool:
    return all(split_key(key)[0] in exams for key in values)


def _by_position(whole: Sample) -> Iterator[Sample]:
    """Yield one sample for each position in a row's results, and one for those of the whole unit."""
    keys_at: dict[str, dict[str, str]] = defaultdict(dict)
    for key in whole.values:
        exam_id, position = split_key(key)
        keys_at[position][exam_id] = key
    for position, keys in keys_at.items():
        rows = {exam_id: row for exam_id, key in keys.items() if (row := whole.row_of(key))}
        first_row = min(rows.values(), default=None)
        yield replace(
            whole,
            values={exam_id: whole.values[key] for exam_id, key in keys.items()},
            bounds={exam_id: whole.bounds[key] for exam_id, key in keys.items() if key in whole.bounds},
            row=first_row,
            rows={exam_id: row for exam_id, row in rows.items() if row != first_row} or None,
            position=position or None,
        )


def _warn_of_future_dates(rows: Rows, builder: FleetBuilder) -> None:
    """A mistyped year would otherwise keep a bad result out of every assessment."""
    table, latest = rows.layout.table, end_of(date.today())
    dated = enumerate(rows.moments.taken)
    if future := [index for index, taken in dated if taken and taken > latest and rows.results.values[index]]:
        more = f" (as are {len(future) - 1:,} more samples)" if len(future) > 1 else ""
        message = f"is dated in the future{more}, and is not assessed before that day; check the date"
        table.notes.append(table.note(message, future[0], rows.moments.column))
        # Until their day comes, these results are as good as lost, so their assets must not pass for normal.
        lost = DataNote(RESULTS_LOST, table.name, None, table.headers[rows.moments.column or 0][:60], date.today())
        # A day ahead may only be another time zone.
        far_ahead = [index for index in future if (rows.moments.taken[index] or latest) > datetime.now() + timedelta(1)]
        for asset_id in dict.fromkeys(filter(None, (rows.identities[index].id for index in far_ahead))):
            builder.fleet.histories[asset_id].notes.append(lost)


def _join_long_rows(rows: Rows) -> dict[int, dict[str, int]]:
    """Moves each sample's values to the first of its rows that has one. Gives the row that each came from."""
    if rows.layout.kind != "long results":
        return {}
    values, bounds, numbers = rows.results.values, rows.results.bounds, rows.layout.table.rows
    holders: dict[int, int] = {}
    value_rows: dict[int, dict[str, int]] = defaultdict(dict)
    for index, visit in enumerate(rows.visits):
        if not values[index]:
            continue
        holder = holders.setdefault(visit, index)
        if holder != index:
            value_rows[holder].update(dict.fromkeys(values[index], numbers[index]))
            values[holder].update(values[index])
            values[index] = {}
            if index in bounds:
                bounds[holder].update(bounds.pop(index))
    return value_rows


def _exclusions(layout: Layout, words: Words) -> tuple[dict[int, str], dict[int, str]]:
    """The reason for each row that is marked as a bad sample, and the problem with each mark that is unclear."""
    column = layout.column("exclude")
    if column is None:
        return {}, {}
    marks: dict[Cell, bool] = {}
    problems = {}
    cells = layout.cells("exclude")
    for cell in set(cells):
        try:
            marks[cell] = bool(text_of(cell).strip("-")) and read_flag(text_of(cell), words)
        except UnreadableError as error:
            problems[cell] = f"{layout.table.headers[column.index]}: {error}"
    default = "" if layout.is_export else f"marked in column {layout.table.headers[column.index]}"
    reasons = map(exact_text, layout.cells("exclude_reason"))
    excluded = {index: reason or default for index, reason in enumerate(reasons) if marks.get(cells[index])}
    return excluded, {index: problems[cell] for index, cell in enumerate(cells) if cell in problems}
