"""Reads the public cases of known faults, on which the combined gas answer is fitted and scored."""

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from signatures.schema.gas import Classifier

DEFAULT_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
INSPECTED = "tc10"
COMPILED = "china"
UNIT_RECORDS = "units"
SOURCES = (INSPECTED, UNIT_RECORDS, COMPILED)
"""Best documented first. A sample that stands in two sources is kept in the earlier one."""
FAMILY_LABELS = {"D": "discharge", "T": "thermal"}
COPY_TOLERANCE = 0.01


@dataclass(frozen=True)
class Case:
    """One gas sample of a unit whose fault is known."""

    asset: str
    source: str
    ppm: dict[str, float]
    """Without the gases whose cells are empty."""
    labels: list[str]
    """More than one where the source does not tell them apart."""
    has_type: bool = True
    """False where the source gives only the family."""
    may_predate_fault: bool = False

    def filled(self, gases: list[str]) -> dict[str, float]:
        """Return these gases in ppm, with zero for an empty cell."""
        return {name: self.ppm.get(name, 0.0) for name in gases}


def read_faulty_cases(folder: Path, model: Classifier) -> list[Case]:
    """Read the faulty cases of every source, with each sample in one source only."""
    cases = []
    for name in ("dga-cases.csv", "unit-outcomes.csv"):
        with (folder / name).open(encoding="utf-8", newline="") as file:
            cases += [_case_of(row, model) for row in csv.DictReader(file) if row["label"] != "none"]
    return without_copies(cases, model.gases)


def without_copies(cases: list[Case], gases: list[str]) -> list[Case]:
    """Drop each case that repeats one of a better documented source.

    Copies are rounded and mistyped, so one gas may differ. Gases that are zero in both prove little, so two others
    must agree.
    """
    ppm = np.array([list(case.filled(gases).values()) for case in cases])
    ranks = np.array([SOURCES.index(case.source) for case in cases])
    kept = []
    for case, own_ppm, rank in zip(cases, ppm, ranks, strict=True):
        agrees = np.isclose(ppm[ranks < rank], own_ppm, rtol=COPY_TOLERANCE)
        nearly_all_agree = agrees.sum(axis=1) >= len(gases) - 1
        two_found_agree = agrees[:, own_ppm > 0].sum(axis=1) >= 2
        if not (nearly_all_agree & two_found_agree).any():
            kept.append(case)
    return kept


def _case_of(row: dict[str, str], model: Classifier) -> Case:
    family = FAMILY_LABELS.get(row["label"])
    return Case(
        asset=row["asset"],
        source=row.get("source", UNIT_RECORDS),
        ppm={name: float(row[name]) for name in model.gases if row[name]},
        labels=model.families[family] if family else row["label"].split("/"),
        has_type=family is None,
        may_predate_fault=row.get("over_attention") == "0",
    )
