"""Reads a report's labels, such as "Serial no.: 4471", and keeps track of those that hold for each table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from coilwatch.intake.pdf.rows import Row
from coilwatch.intake.pdf.wording import ASSET, DATE, OF_A_SAMPLE, POSITIONS, SERIAL, TEMPERATURE, Wording
from coilwatch.intake.vocabulary import Target

_COLON = re.compile(r"(?<!\d):|:(?!\d)")
"""But not that of a time of day."""


@dataclass(frozen=True, slots=True)
class Label:
    """Of two labels for one thing, that with the lower `rank` has the better name."""

    name: str
    value: str
    target: Target
    rank: int


Labels = dict[Target, Label]


def labels_in(row: Row, wording: Wording) -> list[Label]:
    """Return the known labels of a row. A table's header has none."""
    texts = [box.text for box in row.boxes]
    if not _COLON.search(row.text) and any(_heads_results(text, wording) for text in texts[1:]):
        return []
    if any(wording.is_date(first) and wording.is_date(second) for first, second in pairwise(texts)):
        return []  # These are the dates of several samples.
    labels = []
    for name, value in _pairs(texts, wording):
        match = wording.label(name)
        if match is None or wording.vocabulary.is_missing(value):
            continue
        if match.target == DATE:
            if wording.is_date(value) and not (row.is_furniture and wording.date_rank(name) > 1):
                labels.append(Label(name, value, DATE, wording.date_rank(name)))
        elif match.target in OF_A_SAMPLE or not any(each.group == "field" for each in wording.targets(value)):
            labels.append(Label(name, value, match.target, match.rank))
    return labels


def _heads_results(text: str, wording: Wording) -> bool:
    """Return True for the name of a position or of a test, as a header has them."""
    targets = wording.targets(text)
    if targets & POSITIONS or Target("field", "value") in targets:
        return True
    return TEMPERATURE not in targets and any(target.group == "exam" for target in targets)


def _pairs(texts: list[str], wording: Wording) -> list[tuple[str, str]]:
    """Return each name with its value, which follows a colon or stands in the next cell."""
    pieces: list[tuple[str, bool]] = []
    for text in texts:
        name, *rest = (piece.strip() for piece in _COLON.split(text, maxsplit=1))
        if name:
            pieces.append((name, bool(rest)))
        elif pieces:
            pieces[-1] = (pieces[-1][0], True)
        if rest and rest[0] and not _COLON.search(rest[0]):
            pieces.append((rest[0], False))
    pairs = []
    while len(pieces) > 1:
        (name, has_colon), (value, is_name) = pieces[:2]
        is_empty = is_name or (not has_colon and wording.label(value) and not wording.vocabulary.asset_type(value))
        if not is_empty:
            pairs.append((name, value))
        del pieces[: 1 if is_empty else 2]
    return pairs


class LabelsInForce:
    """The labels that hold at some point of a report, which may go on to another asset or another day."""

    def __init__(self, wording: Wording) -> None:
        self._wording = wording
        self._labels: Labels = {}

    def after(self, rows: Sequence[Row]) -> Labels:
        """Take in the rows between two tables, and return the labels of the second."""
        for page in sorted({row.page for row in rows}):
            self._take(self._best([row for row in rows if row.page == page]))
        return {target: label for target, label in self._labels.items() if label.value}

    def _best(self, rows: list[Row]) -> Labels:
        """Return the best label for each thing. Where two equal labels disagree, its value is empty."""
        best: Labels = {}
        is_of_other_equipment = False
        for row in rows:
            labels = labels_in(row, self._wording)
            if not labels and len(row.boxes) == 1 and ":" not in row.text.rstrip(":"):
                is_of_other_equipment = self._wording.speaks_of(row.text, self._wording.words.other_equipment)
            for label in labels:
                if is_of_other_equipment and label.target.group == "nameplate":
                    continue
                rival = best.get(label.target)
                if rival is None or label.rank < rival.rank:
                    best[label.target] = label
                elif label.rank == rival.rank and label.value != rival.value:
                    best[label.target] = Label(label.name, "", label.target, label.rank)
        return best

    def _take(self, new: Labels) -> None:
        if self._names_another_asset(new):
            self._labels = {}
        elif self._changes(DATE, new):
            self._labels.pop(TEMPERATURE, None)
        for target, label in new.items():
            known = self._labels.get(target)
            # Further down, "Voltage" is more likely that of a test than the rating again.
            if known is None or (target.group != "nameplate" and label.rank <= known.rank):
                self._labels[target] = label

    def _names_another_asset(self, new: Labels) -> bool:
        if ASSET in new and ASSET in self._labels:
            return self._changes(ASSET, new)
        return SERIAL in new and SERIAL in self._labels and new[SERIAL].value != self._labels[SERIAL].value

    def _changes(self, target: Target, new: Labels) -> bool:
        known, label = self._labels.get(target), new.get(target)
        return bool(known and label and label.rank <= known.rank and label.value != known.value)
