"""Puts a page's words together into rows of cells, by the ruled lines or else by the gaps. It knows no exam."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from coilwatch.intake.cells.numbers import split_number
from coilwatch.intake.pdf.pages import Page, Rectangle, Word

_PAGE_NUMBER = re.compile(r"(?:page|seite|p[aá]gina|pag\.|sheet):? ?\d+(?: ?(?:of|/|von|de|di|sur) ?\d+)?$", re.I)
_AFTER_A_NUMBER = re.compile(r"[^\d\s(),:-]{0,7}(?: ?KOH/g)?|\^\d+|(?:±|\+/-) ?[\d.,]+ ?%?")
_SPELT_DATE = re.compile(r"\b\d\d?\.? [^\W\d]{3,9}\.? (?:19|20)\d\d$")
_POWER_OF_TEN = re.compile(r"(?<=\d) ?[x×] ?10\^(?=\d)")
_SIGNS = ("<", ">", "≤", "≥", "<=", ">=")
_MOST_LINES_IN_A_CELL = 5
# These are in units of the type's size.
_WIDEST_SPACE, _WIDEST_FIXED_SPACE, _WIDEST_LINE_PITCH = 0.5, 0.9, 1.6


@dataclass(frozen=True, slots=True)
class Box:
    """The text of one cell, and how far it reaches across the page."""

    text: str
    left: float
    right: float

    def overlaps(self, other: "Box") -> bool:
        """Return True if some part of one is above the other."""
        return self.left < other.right and other.left < self.right


@dataclass(frozen=True, slots=True)
class Row:
    """One row of a table, however many lines it takes, or one line of other text."""

    page: int
    top: float
    bottom: float
    size: float
    boxes: list[Box]
    is_ruled: bool = False
    is_furniture: bool = False
    """It stood beside the page's number, or is a footer."""
    is_running: bool = False
    """It is a lone line that the page before has in the same place, such as the report's title."""

    @property
    def text(self) -> str:
        """All its cells."""
        return " ".join(box.text for box in self.boxes)

    @property
    def has_numbers(self) -> bool:
        """Whether some cell is a number."""
        return any(is_number(box.text) for box in self.boxes)

    def is_close_above(self, lower: "Row") -> bool:
        """Return True if the gap between two rows is one that a table may have."""
        return self.page == lower.page and lower.top - self.bottom < 3 * max(self.size, lower.size)


@dataclass(slots=True)
class Stack:
    """Cells that stand above one another, each with the index of its row."""

    span: Box
    cells: list[tuple[int, Box]] = field(default_factory=list)

    def text_in(self, row: int) -> str:
        """Return what one row has here."""
        return " ".join(box.text for index, box in self.cells if index == row)

    @property
    def texts(self) -> list[str]:
        """The cells, from the top."""
        return [box.text for _, box in sorted(self.cells, key=lambda cell: cell[0])]

    @property
    def is_crowded(self) -> bool:
        """Whether a row has two cells here, as it has where two columns have run together."""
        return len({index for index, _ in self.cells}) < len(self.cells)

    def is_flush(self, side: str) -> bool:
        """Return True if the cells line up on the "left" or the "right"."""
        edges: list[float] = [getattr(box, side) for _, box in self.cells]
        return max(edges) - min(edges) < 1


def is_number(text: str) -> bool:
    """Return True for a number, with any bound or short unit. Dates and names such as 2-FAL are none."""
    written = split_number(text)
    return written is not None and bool(_AFTER_A_NUMBER.fullmatch(written.unit))


def stacks_of(rows: Iterable[Sequence[Box]]) -> list[Stack]:
    """Return the columns that some rows of cells form, from the left."""
    stacks: list[Stack] = []
    cells = [(index, box) for index, boxes in enumerate(rows) for box in boxes]
    for index, box in sorted(cells, key=lambda cell: cell[1].left):
        if not stacks or box.left >= stacks[-1].span.right:
            stacks.append(Stack(Box("", box.left, box.right)))
        last = stacks[-1]
        last.span = replace(last.span, right=max(last.span.right, box.right))
        last.cells.append((index, box))
    return stacks


def columns_under(heading: Box, columns: Sequence[Stack]) -> list[int]:
    """Return the columns that a heading belongs to. One above a gap belongs to none, unless only one can be meant."""
    if under := [index for index, column in enumerate(columns) if column.span.overlaps(heading)]:
        return under
    following = sum(column.span.right <= heading.left for column in columns)
    # A cell's free space lies to the right of text that is flush left, and to the left of text that is flush right.
    sides = ((following - 1, "left", "right"), (following, "right", "left"))
    near = [(index, own, other) for index, own, other in sides if 0 <= index < len(columns)]
    possible = [index for index, own, _ in near if columns[index].is_flush(own)]
    certain = [index for index, _, other in near if index in possible and not columns[index].is_flush(other)]
    found = certain or possible
    return found if len(found) == 1 else []


def rows_of(pages: Sequence[Page]) -> list[Row]:
    """Return the rows of a report in order. A label at the foot of several pages, such as a date, is furniture."""
    by_page = list(map(_rows_on, pages))
    feet = Counter((round(rows[-1].top), rows[-1].text) for rows in by_page if rows)
    for rows in filter(None, by_page):
        if ":" in rows[-1].text and feet[round(rows[-1].top), rows[-1].text] > 1:
            rows[-1] = replace(rows[-1], is_furniture=True)
    lone = {(row.page, round(row.top), row.text) for rows in by_page for row in rows if len(row.boxes) == 1}
    return [
        replace(row, is_running=(row.page - 1, round(row.top), row.text) in lone) for rows in by_page for row in rows
    ]


def _rows_on(page: Page) -> list[Row]:
    loose = sorted(page.words, key=_middle)
    rows: list[Row] = []
    for grid in page.grids:
        ruled, loose = _ruled_rows(page.number, grid, loose)
        rows += ruled
    cells = [cell for grid in page.grids for cell in grid]
    rows += _unwrapped(list(map(_without_page_number, _lines(page.number, loose, cells))))
    return sorted((row for row in rows if row.boxes), key=lambda row: row.top)


def _middle(word: Word) -> float:
    return word.bottom - word.size / 2


def _lines(page: int, words: Sequence[Word], cells: Sequence[Rectangle] = ()) -> list[Row]:
    """Return the lines of words that are sorted from the top."""
    groups: list[list[Word]] = []
    for word in words:
        if groups and _middle(word) - _middle(groups[-1][0]) < 0.4 * max(word.size, groups[-1][0].size):
            groups[-1].append(word)
        else:
            groups.append([word])
    lines = []
    for group in groups:
        largest = max(group, key=lambda word: word.size)
        rules = [left for left, top, _, bottom in cells if top < _middle(largest) < bottom]
        boxes = _phrases(sorted(group, key=lambda word: word.left), rules)
        lines.append(Row(page, largest.bottom - largest.size, largest.bottom, largest.size, boxes))
    return lines


def _phrases(words: list[Word], rules: list[float]) -> list[Box]:
    """Join the words that only a space parts. A sign such as "<" joins its number across any gap."""
    boxes = [Box(words[0].text, words[0].left, words[0].right)]
    for before, word in pairwise(words):
        last = boxes[-1]
        gap = (word.left - before.right) / max(before.size, word.size)
        is_space = gap < (_WIDEST_FIXED_SPACE if word.is_fixed_width or before.is_fixed_width else _WIDEST_SPACE)
        is_parted = any(before.right - 1 < rule < word.left + 1 for rule in rules)
        if (is_space and not is_parted) or last.text in _SIGNS:
            is_one_word = gap < 0.12 and abs(word.size - before.size) < 0.5
            boxes[-1] = Box(f"{last.text}{'' if is_one_word else ' '}{word.text}", last.left, word.right)
        else:
            boxes.append(Box(word.text, word.left, word.right))
    return [replace(box, text=_POWER_OF_TEN.sub("E", box.text)) for box in boxes]


def _without_page_number(line: Row) -> Row:
    boxes = [replace(box, text=_PAGE_NUMBER.sub("", box.text).strip()) for box in line.boxes]
    if boxes == line.boxes:
        return line
    return replace(line, boxes=[box for box in boxes if box.text], is_furniture=True)


def _ruled_rows(page: int, grid: list[Rectangle], words: list[Word]) -> tuple[list[Row], list[Word]]:
    """Return the rows of a ruled table, and the words that are left. A frame around several rows is no row."""
    middles = list(map(_middle, words))
    contents = []
    for left, top, right, bottom in sorted(grid):
        level = words[bisect_left(middles, top) : bisect_left(middles, bottom)]
        inside = [word for word in level if left <= (word.left + word.right) / 2 < right]
        if inside:
            contents.append((top, bottom, inside, _cell_boxes(_lines(page, inside), left, right)))
    rows, taken = [], set()
    for top, bottom in pairwise(sorted({cell[1] for cell in grid} | {max(cell[3] for cell in grid)})):
        # A cell that is merged downwards holds for each of its rows.
        own = [(inside, boxes) for upper, lower, inside, boxes in contents if upper < (top + bottom) / 2 < lower]
        if len(own) > 1 and all(boxes for _, boxes in own):
            size = max(word.size for inside, _ in own for word in inside)
            rows.append(Row(page, top, bottom, size, [box for _, boxes in own for box in boxes], is_ruled=True))
            taken |= {word for inside, _ in own for word in inside}
    return rows, [word for word in words if word not in taken]


def _cell_boxes(lines: list[Row], left: float, right: float) -> list[Box]:
    """Return what a ruled cell holds, or nothing if it seems to hold several rows."""
    if len(lines) == 1 and len(lines[0].boxes) > 1:
        return lines[0].boxes
    has_several_values = (
        _are_several_numbers([line.text for line in lines]) or sum(":" in line.text for line in lines) > 1
    )
    is_spaced = any(lower.bottom - upper.bottom > _WIDEST_LINE_PITCH * upper.size for upper, lower in pairwise(lines))
    has_columns = any(len(line.boxes) > 1 for line in lines)
    if has_several_values or is_spaced or has_columns or len(lines) > _MOST_LINES_IN_A_CELL:
        return []
    return [Box(_one_text([line.text for line in lines]), left + 1, right - 1)]


def _one_text(lines: Sequence[str]) -> str:
    text = lines[0]
    for line in lines[1:]:
        text += line if _is_broken_off(text) else f" {line}"
    return text


def _is_broken_off(text: str) -> bool:
    return len(text) > 1 and text[-1] in "-/" and text[-2].isalnum()


def _unwrapped(lines: list[Row]) -> list[Row]:
    """Join the lines that are one row of an unruled table."""
    groups = [lines[:1]] if lines else []
    for index in range(1, len(lines)):
        if _is_wrapped(lines, index) and not _would_join_numbers([*groups[-1], lines[index]]):
            groups[-1].append(lines[index])
        else:
            groups.append([lines[index]])
    return list(map(_one_row, groups))


def _is_wrapped(lines: list[Row], index: int) -> bool:
    """Return True if a line belongs to the same row as the line above it."""
    upper, lower = lines[index - 1], lines[index]
    pitch = lower.bottom - upper.bottom
    if upper.is_furniture or lower.is_furniture or abs(upper.size - lower.size) > 0.15 * upper.size:
        return False
    if pitch < 0.9 * upper.size:
        return True  # A cell of one line stands beside the middle of a cell of two.
    stacked = [(over, under) for over in upper.boxes for under in lower.boxes if over.overlaps(under)]
    if pitch > _WIDEST_LINE_PITCH * upper.size or not stacked or ":" in upper.text + lower.text:
        return False
    if all(_is_broken_off(over.text) for over, _ in stacked):
        return True
    if len(upper.boxes) == len(lower.boxes):
        return False
    if all(under.text[0].islower() or under.text[0] in "([" for _, under in stacked):
        return True
    # Otherwise the shorter line belongs to the neighbour that is clearly nearer.
    if len(lower.boxes) < len(upper.boxes):
        other_pitch = lines[index + 1].bottom - lower.bottom if index + 1 < len(lines) else float("inf")
    else:
        other_pitch = upper.bottom - lines[index - 2].bottom if index > 1 else float("inf")
    is_row_pitch = _has_padded_rows(lines[max(0, index - 4) : index + 4], pitch)
    return other_pitch > 1.12 * pitch and is_row_pitch


def _has_padded_rows(near: list[Row], pitch: float) -> bool:
    """Return False where full rows of numbers follow one another as closely as this, so that spacing tells nothing."""
    return not any(
        upper.has_numbers and lower.has_numbers and 0.95 * pitch < lower.bottom - upper.bottom < 1.05 * pitch
        for upper, lower in pairwise(near)
        if len(upper.boxes) == len(lower.boxes) > 1
    )


def _would_join_numbers(lines: list[Row]) -> bool:
    """Return True if two numbers would come into one cell. The lines are then two rows."""
    stacks = stacks_of(line.boxes for line in lines)
    is_too_deep = len(lines) > 2 * _MOST_LINES_IN_A_CELL
    return is_too_deep or any(_are_several_numbers(stack.texts) for stack in stacks)


def _are_several_numbers(texts: Sequence[str]) -> bool:
    return sum(map(is_number, texts)) > 1 and not _SPELT_DATE.search(" ".join(texts))


def _one_row(lines: list[Row]) -> Row:
    if len(lines) == 1:
        return lines[0]
    boxes = [replace(stack.span, text=_one_text(stack.texts)) for stack in stacks_of(line.boxes for line in lines)]
    return replace(lines[0], bottom=lines[-1].bottom, boxes=boxes)
