"""How often the gas diagnosis is right, and how its alarms compare with a utility's own software.

python -m benchmarks.accuracy [DATA_FOLDER]
"""

import csv
import sys
from collections import Counter
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np

from benchmarks.fit_gas_classifier import DEFAULT_CASES, Case, read_faulty_cases, refit
from coilwatch.intake import read_files
from coilwatch.services.assess import assess_fleet
from engine.assessment import Assessment
from engine.gas.combined import fault_probabilities
from engine.gas.methods import zone_of
from signatures.loader import load_knowledge
from signatures.schema.gas import Gas

FOLDS = 10
FLEET_AS_OF = date(2016, 4, 30)


@dataclass(frozen=True)
class Accuracy:
    overall: float
    inspected_right: float
    confidence: float | None = None


def method_accuracy(gas: Gas, name: str, cases: list[Case]) -> Accuracy:
    """No answer counts as wrong, and an empty cell as zero. IEC's "D1/D2" counts as right for either."""
    zones = [zone_of(gas.methods[name], case.filled(gas.combined.gases)) or "" for case in cases]
    right = np.array([bool(set(zone.split("/")) & set(case.labels)) for zone, case in zip(zones, cases, strict=True)])
    return Accuracy(right.mean(), right[[case.inspected for case in cases]].sum())


def cross_validate(gas: Gas, cases: list[Case], seed: int) -> Accuracy:
    """Each case is answered by the product's own code, with coefficients fitted without it."""
    folds = np.random.default_rng(seed).permutation(len(cases)) % FOLDS
    right, confidence = np.zeros(len(cases)), np.zeros(len(cases))
    for fold in range(FOLDS):
        fitted = refit(gas, [case for case, own in zip(cases, folds, strict=True) if own != fold])
        for index in np.flatnonzero(folds == fold):
            if chances := fault_probabilities(fitted, cases[index].ppm):
                answer = max(chances, key=chances.__getitem__)
                right[index], confidence[index] = answer in cases[index].labels, chances[answer]
    return Accuracy(right.mean(), right[[case.inspected for case in cases]].sum(), confidence.mean())


def fleet_against_toa4(folder: Path) -> list[tuple[int, Assessment]]:
    """Each transformer's assessment, with the latest code (1 to 4) that TOA4 gave its gases."""
    with (folder / "test_data.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["apprtype"] == "XFMR" and row["dga_result"]]
    codes = {row["equipnum"].lstrip("0"): int(row["dga_result"]) for row in sorted(rows, key=lambda r: r["sampledate"])}
    knowledge = load_knowledge()
    fleet = read_files(sorted(folder.glob("*.csv")), knowledge).fleet
    return [(codes[each.id], each) for each in assess_fleet(fleet, knowledge, FLEET_AS_OF).assets if each.id in codes]


def main() -> None:
    data = Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_CASES.parent
    if not data.is_dir():
        print(f"Skipped: the public data sets are not in {data}")
        return
    gas = load_knowledge().gas
    cases = read_faulty_cases(data / "dga-cases.csv", gas.combined.gases)
    print(f"{len(cases)} faulty cases, {sum(case.inspected for case in cases)} of them inspected")
    for name in ("duval_triangle_1", "duval_pentagon_1", "iec_60599", "rogers"):
        result = method_accuracy(gas, name, cases)
        print(f"  {gas.methods[name].title:<20} {result.overall:6.1%} of all, {result.inspected_right:4.0f} inspected")
    runs = [cross_validate(gas, cases, seed) for seed in range(10)]
    inspected = [run.inspected_right for run in runs]
    print(
        f"  {'Combined':<20} {np.mean([run.overall for run in runs]):6.1%} of all, {np.mean(inspected):4.1f} inspected "
        f"({min(inspected):.0f} to {max(inspected):.0f}); mean confidence "
        f"{np.mean([run.confidence or 0 for run in runs]):.1%}; {FOLDS}-fold, {len(runs)} shuffles"
    )
    compared = fleet_against_toa4(data / "utility-fleet")
    print(f"Utility fleet as of {FLEET_AS_OF}, by TOA4's latest gas code")
    for code in sorted({code for code, _ in compared}):
        counts = Counter(each.condition for own, each in compared if own == code)
        shares = ", ".join(f"{counts[name]} {name}" for name in ("normal", "watch", "alert", "urgent"))
        print(f"  {code}: {counts.total():3} units: {shares}")


if __name__ == "__main__":
    main()
