"""Settles headers that can mean two things, such as "unit", "type", "year" and "id", by what stands beneath them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from coilwatch.intake.cells.numbers import rough_number
from coilwatch.intake.cells.text import Cell, is_blank, key_of, text_of, words_of
from coilwatch.intake.guesses import unit_shown
from coilwatch.intake.tables.bushing_oil import bushings_by_row
from coilwatch.intake.tables.date_columns import rough_moment
from coilwatch.intake.tables.kinds import LOADS, SERIES_READINGS, count_exams
from coilwatch.intake.tables.layout import Column, Layout
from coilwatch.intake.tables.naming import MAPPED_RANK, Naming
from coilwatch.intake.tables.part_columns import POSITION_FIELDS
from coilwatch.intake.vocabulary import HeaderMatch, Target

_STAND_INS_FOR_ASSET = ("serial", "unit", "name", "external_id")
_MAY_REPEAT = {"date", *SERIES_READINGS}
_ALSO_TRUE_OF_ITS_BUSHINGS = ("site", "unit", "name", "bushing_type", "mva", "cooling", "fluid", "criticality")
_MOST_NEW_UNITS = 3
"""A bank of single-phase units."""
_ROWS_TRIED = 200
_SAYS_RATED = re.compile(r"rated|class|nominal|kva? ?_?rating|mva ?_?rating", re.IGNORECASE)
_MODEL_NUMBER = re.compile(r"^\d+$|\d\d")


def resolve_ambiguous_headers(layout: Layout, naming: Naming) -> None:
    """Change or drop each column whose cells show that its header means something else."""
    _find_units_column(layout, naming)
    _drop_false_asset(layout, naming)
    _keep_one_of_each_field(layout, naming)
    _find_asset(layout)
    _drop_false_source(layout, naming)
    layout.bushings = bushings_by_row(layout, naming)
    _drop_idle_positions(layout, naming)
    _drop_nameplates_of_bushings(layout, naming)
    _find_sampling_year(layout)
    _drop_false_type(layout, naming)
    _drop_logged_nameplates(layout)
    _drop_readings_taken_for_ratings(layout, naming)
    _withhold_doubtful_units(layout, naming)
    _find_lone_temperature(layout, naming)


def _drop_false_source(layout: Layout, naming: Naming) -> None:
    """A column "source" may also name a book, a file or a supplier."""
    column = layout.column("source")
    if column and column.rank != MAPPED_RANK:
        keys = {key_of(text_of(cell)) for cell in set(layout.cells("source"))}
        if keys.isdisjoint(naming.vocabulary.sources):
            layout.columns.remove(column)


def _drop_idle_positions(layout: Layout, naming: Naming) -> None:
    """A position means nothing to tests of the tank's oil. There, "phase" may tell the three units of a bank apart."""
    if layout.kind != "results" or layout.column("event") or layout.bushings:
        return
    if not any(naming.vocabulary.is_made_on_parts(column.target) for column in layout.columns):
        idle = {Target("field", name) for name in (*POSITION_FIELDS, "component")}
        layout.columns = [column for column in layout.columns if column.target not in idle]


def _drop_nameplates_of_bushings(layout: Layout, naming: Naming) -> None:
    """Where each row is a bushing, its serial number, maker, year and voltage are not the transformer's."""
    if not layout.column("asset") or not any(map(layout.column, ("position", "bushing"))):
        return
    exams = [naming.knowledge.exams[exam] for exam in layout.by_target("exam")]
    if not exams or any(exam.part != "bushing" for exam in exams if exam.family == "dissolved_gas" or exam.part):
        return
    names = {column.index for column in layout.columns if column.target == ("field", "asset")}
    layout.columns = [
        column
        for column in layout.columns
        if column.index in names
        or column.rank == MAPPED_RANK
        or not (column.target.group == "nameplate" or column.target.id == "type")
        or column.target.id in _ALSO_TRUE_OF_ITS_BUSHINGS
    ]


def _find_lone_temperature(layout: Layout, naming: Naming) -> None:
    """Beside a load, a bare "temperature" is more likely the air's, so it counts only where it stands alone."""
    if layout.kind != "series" or not naming.lone_temperature or any(map(layout.column, SERIES_READINGS)):
        return
    used = {column.index for column in layout.columns}
    others = [(index, header) for index, header in enumerate(layout.table.headers) if header and index not in used]
    if len(others) == 1:
        index, header = others[0]
        for match in naming.matches(header):
            if match.vague and match.target.id == "oil_temperature":
                layout.columns.append(Column(index, Target("field", naming.lone_temperature), match.unit))


def _drop_false_asset(layout: Layout, naming: Naming) -> None:
    """Beside a better name, "Equipment" may hold the type of each asset, and "ID" may only count the rows."""
    for column in layout.by_target("field").get("asset", []):
        others = [
            layout.table.columns[other.index]
            for other in layout.columns
            if other is not column and other.target.id in ("asset", *_STAND_INS_FOR_ASSET)
        ]
        if not others or column.rank <= 0:
            continue
        cells = layout.table.columns[column.index]
        is_plain_id = key_of(layout.table.headers[column.index]) == "id" and layout.kind != "nameplates"
        if all(key_of(text_of(cell)) in naming.vocabulary.asset_types for cell in set(cells) - {""}) and any(cells):
            column.target = Target("field", "type")
        elif is_plain_id and _only_counts_rows(cells) and any(all(other) for other in others):
            layout.columns.remove(column)


def _only_counts_rows(cells: Sequence[Cell]) -> bool:
    return len(set(cells)) == len(cells) and all(text_of(cell).isdecimal() for cell in cells)


def _drop_logged_nameplates(layout: Layout) -> None:
    """A logger's "voltage" and "power" are readings. A rating does not change from row to row."""
    if layout.kind != "series":
        return
    assets = layout.cells("asset")
    for column in [column for column in layout.columns if column.target.group == "nameplate"]:
        pairs = {pair for pair in zip(assets, layout.table.columns[column.index], strict=True) if pair[1] != ""}
        if len(pairs) > len({asset for asset, _ in pairs}):
            is_in_mva = column.unit or key_of(layout.table.headers[column.index]) == "mva"
            if column.target.id == "mva" and is_in_mva and not any(map(layout.column, LOADS)):
                column.target = Target("field", "load_mva")
            else:
                layout.columns.remove(column)
                layout.contradicted.append(column.index)


def _drop_readings_taken_for_ratings(layout: Layout, naming: Naming) -> None:
    """In a dated table, one word such as "year", "power" or "voltage" may be about the day, and not the asset."""
    dates = layout.date_cells(naming)
    has_oil_tests = any(naming.vocabulary.is_oil_test(column.target) for column in layout.columns)
    has_oil_tests |= layout.kind == "long results"
    for column in [column for column in layout.columns if column.target.group == "nameplate"]:
        header, cells = layout.table.headers[column.index], layout.table.columns[column.index]
        words = [word for word in words_of(header) if word not in ("kv", "v", "kva", "mva")]
        if len(words) > 1 or naming.is_mapped(header) or layout.kind == "series":
            continue
        if column.target.id == "year" and (column.is_guess or not column.rank):
            # A log may count in financial years. A new unit's first sample is often a year after it was built.
            is_of_the_day = bool(dates) and _follows_the_date(cells, dates, 0 if has_oil_tests else 1, naming)
            is_of_the_day &= not (has_oil_tests and _may_be_of_new_units(cells, layout))
            is_of_the_day |= layout.kind == "nameplates" and _changes_within_assets(cells, layout)
        elif column.target.id in ("kv", "mva") and dates and not _SAYS_RATED.search(header):
            if has_oil_tests:
                is_of_the_day = bool(words) and _changes_within_assets(cells, layout)
            else:
                is_of_the_day = bool(words) or _has_unknown_electrical_tests(layout, naming)
        else:
            continue
        if is_of_the_day:
            layout.columns.remove(column)
            layout.contradicted.append(column.index)


def _may_be_of_new_units(years: Sequence[Cell], layout: Layout) -> bool:
    """Return True if the year stands among other ratings, and is that of so few units that they may all be new."""
    described = {column.target.id for column in layout.columns if column.target.group == "nameplate"}
    has_ratings = bool(described - {"year", "name", "site", "unit", "serial", "external_id"})
    is_few = len(set(layout.cells("asset"))) <= _MOST_NEW_UNITS
    return has_ratings and is_few and not _changes_within_assets(years, layout)


def _has_unknown_electrical_tests(layout: Layout, naming: Naming) -> bool:
    used = {column.index for column in layout.columns}
    return any(naming.vocabulary.speaks_of_parts(h) for i, h in enumerate(layout.table.headers) if i not in used)


def _follows_the_date(years: Sequence[Cell], dates: Sequence[Cell], slack_years: int, naming: Naming) -> bool:
    rows = list(dict.fromkeys(zip(years, dates, strict=True)))[:_ROWS_TRIED]
    pairs = [(rough_number(year), rough_moment(date, naming)) for year, date in rows]
    is_near = [abs(year - moment.year) <= slack_years for year, moment in pairs if year and moment]
    return 2 * sum(is_near) > len(is_near)


def _changes_within_assets(cells: Sequence[Cell], layout: Layout) -> bool:
    pairs = {pair for pair in zip(layout.cells("asset"), cells, strict=True) if "" not in pair}
    return len(pairs) >= 2 * len({asset for asset, _ in pairs}) > 0


def _withhold_doubtful_units(layout: Layout, naming: Naming) -> None:
    """Furans in ppb that were read as ppm would condemn the paper. One column that looks so casts doubt on all."""
    vocabulary, table = naming.vocabulary, layout.table
    columns = [
        column
        for column in layout.columns
        if not (column.unit or layout.column("value_unit") or naming.is_mapped(table.headers[column.index]))
        if not layout.settles_unit(column.target.id, naming)
    ]
    shown = (unit_shown(c.target.id, table.columns[c.index], vocabulary, table.headers[c.index]) for c in columns)
    if unit := next(filter(None, shown), None):
        for column in columns:
            layout.columns.remove(column)
            layout.contradicted.append(column.index)
            layout.offers[column.index] = HeaderMatch(column.target, unit)


def _keep_one_of_each_field(layout: Layout, naming: Naming) -> None:
    for name, columns in layout.by_target("field").items():
        if len(columns) > 1 and name not in _MAY_REPEAT:
            filled = [c for c in columns if not all(map(is_blank, layout.table.columns[c.index]))] or columns
            best = filled[0]
            if name == "exam":
                best = max(columns, key=lambda column: count_exams(layout.table.columns[column.index], naming))
            elif name == "type":
                best = next((column for column in filled if _holds_types(layout, column, naming)), best)
            layout.columns = [column for column in layout.columns if column is best or column not in columns]


def _holds_types(layout: Layout, column: Column, naming: Naming) -> bool:
    return any(naming.vocabulary.asset_type(text_of(cell)) for cell in set(layout.table.columns[column.index]))


def _find_units_column(layout: Layout, naming: Naming) -> None:
    """In a wide table, "unit" may hold "ppm" rather than the name of a generating unit."""
    if layout.kind != "results":
        return
    for index, header in enumerate(layout.table.headers):
        if any(match.target == ("field", "value_unit") for match in naming.matches(header)):
            keys = {key_of(text_of(cell)) for cell in set(layout.table.columns[index])} - {""}
            if keys and all(len(key) > 2 and key in naming.vocabulary.unit_keys for key in keys):
                layout.columns = [column for column in layout.columns if column.index != index]
                layout.columns.append(Column(index, Target("field", "value_unit")))


def _find_asset(layout: Layout) -> None:
    if layout.column("asset"):
        return
    for name in _STAND_INS_FOR_ASSET:
        if column := layout.column(name, "nameplate"):
            layout.columns.append(replace(column, target=Target("field", "asset")))
            if name not in ("serial", "external_id"):
                layout.columns.remove(column)
            return


def _find_sampling_year(layout: Layout) -> None:
    """With no date column, a "year" that changes from row to row of one asset is not when it was built."""
    year = layout.column("year", "nameplate")
    if year is None or year.rank or layout.column("date") or layout.kind not in ("results", "long results"):
        return
    pairs = zip(layout.cells("asset"), layout.cells("year", "nameplate"), strict=True)
    years = {(asset, year) for asset, year in pairs if not is_blank(asset) and not is_blank(year)}
    if len(years) > len({asset for asset, _ in years}):
        year.target, year.note = Target("field", "date"), "taken as the year of sampling, on 1 January"


def _drop_false_type(layout: Layout, naming: Naming) -> None:
    """Plain "type" also heads columns of fault labels, kinds of sample, model numbers, cooling and fluid."""
    column = layout.column("type")
    if column is None or key_of(layout.table.headers[column.index]) != "type" or column.rank == MAPPED_RANK:
        return
    texts = [words for cell in set(layout.cells("type")) if (words := text_of(cell))]
    if not texts or any(map(naming.vocabulary.asset_type, texts)):
        return
    other_words = _words_that_are_no_type(naming)
    false_types = [
        text
        for text in texts
        if _MODEL_NUMBER.search(text) or other_words & set(map(key_of, (text, *text.replace("/", " ").split())))
    ]
    labels_cases = len(texts) > 1 and not layout.column("asset")
    is_a_log = layout.kind == "nameplates" and bool(layout.date_cells(naming))
    labels_work = is_a_log and not layout.column("kv", "nameplate")
    if labels_cases or labels_work or 2 * len(false_types) >= len(texts):
        layout.columns.remove(column)
        layout.table.notes.append(layout.table.note("does not hold asset types, and was ignored", column=column.index))


def _words_that_are_no_type(naming: Naming) -> set[str]:
    other_words = set(map(key_of, naming.knowledge.intake.words.not_asset_types))
    for name in ("cooling", "fluid"):
        if nameplate := naming.knowledge.nameplate.get(name):
            other_words |= {key_of(word) for choice, words in nameplate.choices.items() for word in (choice, *words)}
    return other_words
