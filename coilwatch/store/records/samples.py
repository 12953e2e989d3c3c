"""Samples as rows, and what corrections make of them."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, Literal

from coilwatch.store.records.assets import AnyRow
from engine.asset import Sample, Source

CorrectionKind = Literal["corrected", "excluded", "restored", "lifted"]
"""`lifted` is a mark taken back with its import, so that the same mark is obeyed if it comes again."""
Facts = frozenset[tuple[str, float | str]]
PACKED_COLUMNS = ("taken", "results", "bounds", "file", "row", "value_rows", "position", "source", "entered")
"""The arguments of `unpack_sample`."""

_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False, check_circular=False).encode


def sample_columns(sample: Sample, asset_key: int, change_id: int) -> dict[str, Any]:
    """Return the columns of a sample's row."""
    return {
        "asset_key": asset_key,
        "change_id": change_id,
        "taken": sample.taken,
        "results": _encode(sample.values),
        "bounds": _encode(sample.bounds) if sample.bounds else None,
        "file": sample.file,
        "row": sample.row,
        "value_rows": _encode(sample.rows) if sample.rows else None,
        "position": sample.position,
        "source": sample.source,
        "entered": sample.entered,
    }


def sample_of(row: AnyRow) -> Sample:
    """Return the sample that a row holds, before any correction."""
    return unpack_sample(*(getattr(row, name) for name in PACKED_COLUMNS))


def unpack_sample(
    taken: datetime,
    results: str,
    bounds: str | None,
    file: str,
    row: int | None,
    value_rows: str | None,
    position: str | None,
    source: Source | None,
    entered: datetime | None,
) -> Sample:
    """Return the sample that these columns hold."""
    rows = json.loads(value_rows) if value_rows else None
    written_as = json.loads(bounds) if bounds else {}
    return Sample(json.loads(results), taken, written_as, file, row, rows, position, source, entered)


def part_of(sample: Sample, exams: Iterable[str]) -> Sample:
    """Return the sample with only these exams."""
    wanted = set(exams)
    values = {exam: value for exam, value in sample.values.items() if exam in wanted}
    return replace(sample, values=values, bounds={e: bound for e, bound in sample.bounds.items() if e in wanted})


def facts_of(values: Mapping[str, float | str]) -> Facts:
    """Return the values as a set, for comparing samples. They are rounded, since a spreadsheet drops last digits."""
    return frozenset(
        (exam, value if isinstance(value, str) or value == int(value) else float(f"{value:.12g}"))
        for exam, value in values.items()
    )


@dataclass(slots=True)
class CorrectedSample:
    """A stored sample with its corrections played over it, oldest first."""

    id: int
    versions: list[Sample]
    """As first stored, then after each corrected value. Excluded values are still in them."""
    excluded: dict[str, str] = field(default_factory=dict)
    """Exam -> why it is left out now."""
    replaced: list[tuple[Sample, str]] = field(default_factory=list)
    """Each value that a correction took the place of, and why."""
    ever_excluded: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, sample_id: int, first: Sample, corrections: Iterable[AnyRow]) -> "CorrectedSample":
        """Return a sample with its corrections applied in order."""
        sample = cls(sample_id, [first])
        for correction in corrections:
            sample._apply(correction)
        return sample

    def _apply(self, correction: AnyRow) -> None:
        exam, latest = correction.exam, self.versions[-1]
        if correction.kind == "excluded":
            self.excluded[exam] = correction.reason
            self.ever_excluded.add(exam)
            return
        self.excluded.pop(exam, None)
        if correction.kind == "lifted":
            self.ever_excluded.discard(exam)
        elif correction.kind == "corrected":
            if exam in latest.values:
                self.replaced.append((part_of(latest, [exam]), f"corrected: {correction.reason}"))
            bounds = {key: bound for key, bound in {**latest.bounds, exam: correction.bound}.items() if bound}
            self.versions.append(
                replace(latest, values={**latest.values, exam: json.loads(correction.value)}, bounds=bounds)
            )

    @property
    def is_untouched(self) -> bool:
        """Whether no value has been corrected and none is excluded."""
        return len(self.versions) == 1 and not self.excluded

    @property
    def standing(self) -> Sample:
        """What is assessed. It has no values if all are excluded."""
        latest = self.versions[-1]
        return part_of(latest, latest.values.keys() - self.excluded.keys()) if self.excluded else latest

    def set_aside(self) -> Iterator[tuple[Sample, str]]:
        """Yield the parts that are on record but not assessed, each with its reason."""
        yield from self.replaced
        for reason in dict.fromkeys(self.excluded.values()):
            yield part_of(self.versions[-1], (exam for exam, why in self.excluded.items() if why == reason)), reason


def correction_columns(
    ids: tuple[int, int, int], kind: CorrectionKind, exams: Iterable[str], reason: str, new: Sample | None = None
) -> list[dict[str, Any]]:
    """Return the columns of one correction row for each exam.

    `ids` are those of the asset, the change and the sample. `new` holds the values of a correction.
    """
    return [
        {
            **dict(zip(("asset_key", "change_id", "sample_id"), ids, strict=True)),
            "kind": kind,
            "exam": exam,
            "value": _encode(new.values[exam]) if new else None,
            "bound": new.bounds.get(exam) if new else None,
            "reason": reason,
        }
        for exam in exams
    ]
