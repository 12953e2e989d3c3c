"""Settles the headers of a table of electrical tests, from its title, its columns of positions and its name."""

import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from coilwatch.hints import Hint
from coilwatch.intake.cells.numbers import rough_numbers
from coilwatch.intake.cells.text import Cell, key_of, shown, text_of
from coilwatch.intake.part_tests import NO_TOPICS, Topics
from coilwatch.intake.positions import NO_PART, WrittenPosition
from coilwatch.intake.tables.finder import Table
from coilwatch.intake.tables.naming import EVERY_POSITION, Naming
from coilwatch.intake.vocabulary import HeaderMatch, Target

POSITION_FIELDS = ("position", "bushing", "winding", "phase", "tap")
_MAY_BE_RESULTS = {"value", "measured_db", "load_a"}
"""Beside positions, "Value", "Measured" and "Current" head the results of the test that the sheet is named after."""
_PF = re.compile(r"(?<![A-Za-z])(?:PF|pf)(?![A-Za-z])")
_HIGHEST_POWER_FACTOR_PCT = 100
_LAST_LETTER = re.compile(r"(.+[ _])([AW])", re.IGNORECASE)
_OTHER_PHASES = {"A": {"B", "C"}, "W": {"U", "V"}}
_TESTS_IN_UNIT = {"A": {"excitation", "current"}, "W": {"collar", "loss"}}
_ROWS_TRIED = 50
_MOST_OFFERED = 4
Candidates = list[tuple[HeaderMatch, ...]]


def parts_by_row(columns: dict[str, Sequence[Cell]], naming: Naming) -> list[WrittenPosition]:
    """Return each row's part, from the cells of its columns of positions. `columns` holds them by field."""
    rows = list(zip(*columns.values(), strict=True))
    parts = {}
    for cells in dict.fromkeys(rows):
        part = NO_PART
        for field, text in zip(columns, map(text_of, cells), strict=True):
            if text.strip("-–—?") and text.casefold() not in ("n/a", "na", "nan", "null", "all"):
                part = part.completed_by(naming.vocabulary.part_tests.finder.in_cell(field, text))
        parts[cells] = part
    return [parts[cells] for cells in rows]


def context_of(table: Table, candidates: Candidates, naming: Naming) -> tuple[Topics, ...]:
    """Return the topics of what stands around the headers, the nearest first: the titles, the sheet and the file."""
    file, _, sheet = table.name.partition("[")
    titles = " ".join(text_of(cell) for row in table.above[-3:] for cell in row[:5])
    within = naming.vocabulary.part_tests.topics_within
    fields = {match.target.id for matches in candidates for match in matches if match.target.group == "field"}
    of_columns = frozenset(fields & {"bushing"})
    found = [within(text[:200]) for text in (titles, sheet, file.replace("\\", "/").rsplit("/", 1)[-1])]
    if fields & {"date", "time"}:
        found = [topics - {"nameplate"} for topics in found]
    return tuple(filter(None, [*(topics | of_columns for topics in found if topics), of_columns]))


def with_part_tests(table: Table, candidates: Candidates, context: tuple[Topics, ...], naming: Naming) -> Candidates:
    """Return the headers' meanings, with those that the table's positions and its context settle."""
    row_parts = _first_row_parts(table, candidates, naming)
    headers = [
        _with_picofarads(header, cells, naming) for header, cells in zip(table.headers, table.columns, strict=True)
    ]
    candidates = list(candidates)
    headers = with_last_letters_settled(headers, context, naming)
    for index, header in enumerate(headers):
        if header != table.headers[index]:
            candidates[index] = naming.matches(header)
    clues = [naming.vocabulary.clues(header) for header in headers]
    has_terminals = any(each and each.part.terminals in ("H1", "H3") and not each.topics for each in clues)
    timeless = naming.knowledge.intake.timeless_exams
    has_oil_tests = any(
        match.target.group == "exam" and not naming.vocabulary.is_made_on_parts(match.target)
        for matches, own in zip(candidates, clues, strict=True)
        for match in matches
        if own is None and match.target.id != "oil_temperature"
    )
    is_long = any(match.target == ("field", "exam") for matches in candidates for match in matches)
    settled = []
    for header, matches, own in zip(headers, candidates, clues, strict=True):
        is_hydrogen = bool(matches) and own is not None and own.part.terminals == "H2"
        if own is None or not key_of(header) or naming.is_mapped(header) or (is_hydrogen and not has_terminals):
            settled.append(matches)
            continue
        fields = {match.target.id for match in matches if match.target.group == "field"}
        if fields and (is_long or row_parts == [NO_PART] or not fields <= _MAY_BE_RESULTS):
            settled.append(matches)
            continue
        # A title or a file's name alone does not turn the oil's power factor into a bushing's beside other oil tests.
        own_context = () if matches and has_oil_tests else context
        found = (naming.part_test(_as_on_a_nameplate(header, context), part, own_context) for part in row_parts)
        match = next(filter(None, found), None)
        if match and (is_hydrogen or naming.gives_way(matches) or match.target.id in timeless):
            settled.append((match,))
        else:
            settled.append(() if is_hydrogen else matches)
    return _with_nominal_ratios(headers, settled, naming)


def _with_nominal_ratios(headers: list[str], candidates: Candidates, naming: Naming) -> Candidates:
    """Beside "Measured TTR", a plain "TTR" is the ratio that was expected."""
    ratios = [
        index
        for index, matches in enumerate(candidates)
        if matches and matches[0].target.id in ("turns_ratio", "turns_ratio_measured")
        if not matches[0].unit and not naming.is_mapped(headers[index])
    ]
    topics = {index: naming.vocabulary.part_tests.topics_within(headers[index]) for index in ratios}
    measured = {candidates[index][0].part for index in ratios if "measured" in topics[index]}
    for index in ratios:
        if candidates[index][0].part in measured and not topics[index] & {"measured", "deviation"}:
            candidates[index] = (replace(candidates[index][0], target=Target("exam", "turns_ratio_nameplate")),)
    return candidates


def _with_picofarads(header: str, cells: Sequence[Cell], naming: Naming) -> str:
    """Return the header with "pF" for a "PF" over numbers that no power factor can be, as in a header in capitals."""
    if not _PF.search(header) or naming.is_mapped(header):
        return header
    clues, numbers = naming.vocabulary.clues(header), rough_numbers(cells)
    if clues and clues.part and not clues.unit and numbers and median(numbers) > _HIGHEST_POWER_FACTOR_PCT:
        return _PF.sub("pF", header)
    return header


def with_last_letters_settled(headers: list[str], context: tuple[Topics, ...], naming: Naming) -> list[str]:
    """Return the headers with each bare last "A" or "W" written as a phase or as a unit.

    It is a phase beside the other phases of the same test. Else it is amperes or watts, where the test has that unit.
    """
    vocabulary = naming.vocabulary
    in_table = [clues for clues in map(vocabulary.clues, headers) if clues]
    settled = list(headers)
    for index, header in enumerate(headers):
        found = None if naming.is_mapped(header) else _LAST_LETTER.fullmatch(header)
        if not found or not (own := vocabulary.clues(found[1])) or own.unit:
            continue
        stem, letter = found[1], found[2].upper()
        if not _TESTS_IN_UNIT[letter] & (own.topics or NO_TOPICS.union(*context[:1])):
            continue
        phases = {other.part.phase for other in in_table if other.topics == own.topics}
        is_phase = not own.part.phase and phases & _OTHER_PHASES[letter]
        settled[index] = f"{stem}phase {letter}" if is_phase else f"{stem}({letter})"
    return settled


def _as_on_a_nameplate(header: str, context: tuple[Topics, ...]) -> str:
    """In an undated table that is called a nameplate, every value is one of the nameplate."""
    return f"nameplate {header}" if context and "nameplate" in context[0] else header


def _first_row_parts(table: Table, candidates: Candidates, naming: Naming) -> list[WrittenPosition]:
    columns: dict[str, Sequence[Cell]] = {
        match.target.id: table.columns[index][:_ROWS_TRIED]
        for index, matches in enumerate(candidates)
        for match in matches
        if match.target.group == "field" and match.target.id in POSITION_FIELDS
    }
    return list(dict.fromkeys(parts_by_row(columns, naming))) or [NO_PART]


def unsettled_columns(table: Table, used: set[int], naming: Naming) -> list[int]:
    """Return the filled columns whose header names a part, but not the test that was made on it."""
    named = [naming.vocabulary.exams_within(header)[0] for header in table.headers]
    has_gases = any(exams & {"ch4", "c2h2", "c2h4", "co2"} for exams in named)  # Then "A_H2" is no bushing's.
    return [
        index
        for index, header in enumerate(table.headers)
        if index not in used
        and not (has_gases and "h2" in named[index])
        and not naming.is_mapped(header)
        and (clues := naming.vocabulary.clues(header))
        and clues.part
        and len(header) > 1
        and not (clues.part.topics == {"at_winding"} and clues.topics <= {"nameplate"})  # "LV" is mostly a voltage.
        and naming.vocabulary.part_tests.possible(clues)
        and any(table.columns[index])
    ]


def question_about(table: Table, columns: list[int], naming: Naming) -> tuple[str, Hint]:
    """Return a message that asks what was measured in these columns, and the option that answers it."""
    header = table.headers[columns[0]]
    clues = naming.vocabulary.clues(header)
    assert clues is not None
    intake = naming.knowledge.intake
    rare = {*intake.timeless_exams, *intake.measured_twins}
    exams = sorted(naming.vocabulary.part_tests.possible(clues), key=rare.__contains__)[:_MOST_OFFERED]
    hint = Hint("columns", f"{EVERY_POSITION}={exams[0]}")
    others = f" (or {', '.join(exams[1:])})" if exams[1:] else ""
    return (
        f"headers such as {shown(header)} name a part but not the test, and the name of the sheet or file does not "
        f"tell it; say what was measured with {hint}{others}"
    ), hint
