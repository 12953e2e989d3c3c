"""Finds the rows whose oil was drawn from a bushing, so that it is never read as the tank's."""

from collections import Counter, defaultdict

from coilwatch.intake.cells.text import Cell, key_of, text_of, words_of
from coilwatch.intake.positions import NO_PART, WrittenPosition
from coilwatch.intake.tables.layout import Layout
from coilwatch.intake.tables.naming import Naming
from engine.parts.positions import parse_position

BESIDE = ("side", "near", "under", "below")
"""With one of these words, a sampling point only says where the tank's valve is."""


def bushings_by_row(layout: Layout, naming: Naming) -> list[WrittenPosition]:
    """Return the bushing that each row is about, or `NO_PART`. The list is empty if no row is about one."""
    fields = [name for name in ("bushing", "position", "sample_point") if layout.column(name)]
    if not fields:
        return []
    found = [NO_PART] * len(layout.table.rows)
    for name in fields:
        found = [earlier or own for earlier, own in zip(found, _in_column(layout, name, naming), strict=True)]
    for index in _rows_that_repeat_the_tanks_oil(layout, found, naming):
        found[index] = NO_PART
    return found if any(found) else []


def _in_column(layout: Layout, name: str, naming: Naming) -> list[WrittenPosition]:
    texts = list(map(text_of, layout.cells(name)))
    bushings = {text: _bushing_in(name, text, naming) for text in set(texts)}
    if name != "sample_point":
        return [bushings[text] for text in texts]
    # "H1" is a bushing if the unit was also sampled elsewhere. On all its rows, it may be the name of a bay.
    rows = list(zip(layout.cells("asset"), texts, strict=True))
    points_of = Counter(asset for asset, _ in set(rows))
    bare = {text for text in bushings if parse_position(text).is_terminal}
    return [NO_PART if text in bare and points_of[asset] == 1 else bushings[text] for asset, text in rows]


def _bushing_in(column: str, text: str, naming: Naming) -> WrittenPosition:
    finder = naming.vocabulary.part_tests.finder
    names = set(map(key_of, naming.knowledge.intake.topics["bushing"].aliases))
    words = set(map(key_of, words_of(text.partition("(")[0])))
    says_so = not words.isdisjoint(names) and words.isdisjoint(BESIDE)
    if not (says_so or parse_position(text).is_terminal):
        is_a_part = column == "bushing" and (part := finder.in_cell(column, text)) and not part.name
        return WrittenPosition(name=f"bushing {text}") if is_a_part else NO_PART
    if terminals := finder.split(text)[0].terminals:
        return WrittenPosition(terminals=terminals)
    return WrittenPosition(name=text if "bushing" in text.lower() else f"bushing {text}")


def _rows_that_repeat_the_tanks_oil(layout: Layout, bushings: list[WrittenPosition], naming: Naming) -> list[int]:
    """Return the rows of a joined table, which gives a day's one oil sample again beside each bushing's own test."""
    exams = naming.knowledge.exams
    tests = [column for column in layout.columns if column.target.group == "exam"]
    oil = [layout.table.columns[column.index] for column in tests if exams[column.target.id].in_a_bushing]
    if not oil or not any(exams[column.target.id].part for column in tests):
        return []
    alike: dict[tuple[Cell, ...], list[int]] = defaultdict(list)
    for index, cells in enumerate(zip(layout.cells("asset"), layout.cells("date"), *oil, strict=True)):
        alike[cells].append(index)
    return [index for rows in alike.values() if len({bushings[index] for index in rows}) > 1 for index in rows]
