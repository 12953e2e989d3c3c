"""How often the gases name the right family and type of fault, and whether the stated confidence is true.

python -m benchmarks.gas_typing [DATA_FOLDER]
"""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from benchmarks.fit_gas_classifier import COEFFICIENT_SOURCES, fit_coefficients, refit
from benchmarks.gas_cases import DEFAULT_DATA, INSPECTED, SOURCES, UNIT_RECORDS, Case, read_faulty_cases
from engine.gas.combined import fault_probabilities, likeliest_family, likeliest_type
from engine.gas.methods import zone_of
from signatures.loader import load_knowledge
from signatures.schema.gas import Gas

FOLDS = 10
SHUFFLES = 10
BAND_EDGES = (0.0, 0.5, 0.7, 0.9, 1.0)
TARGET_GAP = 0.07


@dataclass(frozen=True)
class Answer:
    """The product's answer to one case, at the level of the family or of the type."""

    case: Case
    level: str
    right: bool
    confidence: float


@dataclass(frozen=True)
class Score:
    """The share of some answers that is right, and their mean confidence."""

    count: int
    accuracy: float
    confidence: float

    def __str__(self) -> str:
        return f"{self.accuracy:6.1%} right at {self.confidence:5.1%} confidence ({self.count:3} cases)"


def answer_cases(gas: Gas, cases: Iterable[Case]) -> list[Answer]:
    """Answer each case with the product's own code. No answer counts as wrong, with no confidence."""
    answers = []
    for case in cases:
        chances = fault_probabilities(gas, case.ppm) or {"": 0.0}
        family, confidence = likeliest_family(gas, chances)
        answers.append(Answer(case, "family", family == gas.combined.family_of(case.labels[0]), confidence))
        if case.has_type:
            fault_type = likeliest_type(gas, chances)
            answers.append(Answer(case, "type", fault_type in case.labels, chances[fault_type]))
    return answers


def score(answers: Iterable[Answer], level: str) -> Score:
    """Score the answers of one level: "family" or "type"."""
    chosen = [answer for answer in answers if answer.level == level]
    accuracy, confidence = np.mean([(answer.right, answer.confidence) for answer in chosen], axis=0)
    return Score(len(chosen), accuracy, confidence)


def scores_by_band(answers: list[Answer], level: str) -> dict[tuple[float, float], Score]:
    """Score the answers of one level in each band of confidence that has any."""
    scores = {}
    for low, high in pairwise(BAND_EDGES):
        if inside := [answer for answer in answers if answer.level == level and low < answer.confidence <= high]:
            scores[low, high] = score(inside, level)
    return scores


def leave_out_source(gas: Gas, cases: list[Case], source: str) -> list[Answer]:
    """Answer one source's cases, with both the coefficients and the temperatures fitted to the other sources."""
    fitted = refit(gas, [case for case in cases if case.source != source])
    return answer_cases(fitted, [case for case in cases if case.source == source])


def cross_validate(gas: Gas, cases: list[Case], seed: int) -> list[Answer]:
    """Answer each case with coefficients fitted without its fold, but with the rest of its source."""
    folds = np.random.default_rng(seed).permutation(len(cases)) % FOLDS
    answers = []
    for fold in range(FOLDS):
        fitted = fit_coefficients(gas, [cases[index] for index in np.flatnonzero(folds != fold)])
        answers += answer_cases(fitted, [cases[index] for index in np.flatnonzero(folds == fold)])
    return answers


def count_right_by_method(gas: Gas, name: str, cases: list[Case]) -> int:
    """Count the cases whose type a standard method names. An empty cell is zero, and "D1/D2" is right for either."""
    right = 0
    for case in cases:
        zone = zone_of(gas.methods[name], case.filled(gas.combined.gases)) or ""
        right += any(part in case.labels for part in zone.split("/"))
    return right


def _print_scores(title: str, answers: list[Answer]) -> None:
    for level in ("family", "type"):
        result = score(answers, level)
        gap = result.confidence - result.accuracy
        remark = "" if abs(gap) <= TARGET_GAP else f", outside {TARGET_GAP:.0%}"
        print(f"  {title:<24} {level:<6} {result}: gap {gap:+.1%}{remark}")


def _print_left_out(gas: Gas, cases: list[Case]) -> None:
    print("Each source left out of the coefficients and the temperatures")
    answers = [answer for source in SOURCES for answer in leave_out_source(gas, cases, source)]
    of_faults = [answer for answer in answers if not answer.case.may_predate_fault]
    by_source = {source: [answer for answer in of_faults if answer.case.source == source] for source in SOURCES}
    for source, own in by_source.items():
        _print_scores(source, own)
    print("The unit records in parts")
    units = by_source[UNIT_RECORDS]
    _print_scores("prefix NC", [answer for answer in units if answer.case.asset.startswith("NC")])
    _print_scores("other prefixes", [answer for answer in units if not answer.case.asset.startswith("NC")])
    _print_scores("may predate the fault", [answer for answer in answers if answer.case.may_predate_fault])
    print("Left out, by band of confidence")
    for title, own in {"all": of_faults, **by_source}.items():
        for level in ("family", "type"):
            for (low, high), result in scores_by_band(own, level).items():
                print(f"  {title:<6} {level:<6} {low:4.0%} to {high:4.0%} {result}")


def _print_cross_validated(gas: Gas, cases: list[Case]) -> None:
    inspected = [case for case in cases if case.source == INSPECTED]
    print(f"Standard methods: the type, in {len(cases)} cases of which {len(inspected)} were inspected")
    for name in ("duval_triangle_1", "duval_pentagon_1", "iec_60599", "rogers"):
        share = count_right_by_method(gas, name, cases) / len(cases)
        count = count_right_by_method(gas, name, inspected)
        print(f"  {gas.methods[name].title:<20} {share:6.1%} of all, {count} inspected")
    print(f"Combined answer on the same cases: {FOLDS}-fold, {SHUFFLES} shuffles taken together")
    answers = [answer for seed in range(SHUFFLES) for answer in cross_validate(gas, cases, seed)]
    _print_scores("all", answers)
    _print_scores(INSPECTED, [answer for answer in answers if answer.case.source == INSPECTED])


def main() -> None:
    data = Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_DATA
    if not data.is_dir():
        print(f"Skipped: the public data sets are not in {data}")
        return
    gas = load_knowledge().gas
    cases = read_faulty_cases(data, gas.combined)
    _print_left_out(gas, cases)
    _print_cross_validated(gas, [case for case in cases if case.source in COEFFICIENT_SOURCES])


if __name__ == "__main__":
    main()
