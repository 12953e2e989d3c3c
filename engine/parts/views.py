"""Grades every part, and arranges the findings for diagnosis: one view of the unit, and one of each part in trouble."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from engine.assessment import Finding
from engine.dates import day
from engine.grading.findings import Findings, grade_rank, grade_results, graded_results
from engine.grading.growth import grade_growths
from engine.parts.comparisons import compare_parts
from engine.parts.positions import Position
from engine.parts.records import SEPARATE_KINDS
from engine.record.case import Case
from engine.wording import listed
from signatures.schema.exams import PartKind


@dataclass(slots=True)
class Views:
    unit: Findings
    """The whole unit's findings, with the worst of all the parts for each exam that has parts."""
    separate: list[Findings]
    """The findings of each bushing, fan or pump that has one off normal."""
    decided_apart: frozenset[str]
    """The exams of those kinds of part. The unit's view holds their worst only as background."""
    of_parts: list[Findings]
    """Every part's own findings, those without a position among them."""

    def standing(self) -> Iterator[tuple[Finding, Findings]]:
        """Yield every standing finding once, with the findings that it is one of."""
        exams = self.unit.case.knowledge.exams
        for findings in self.of_parts:
            yield from ((finding, findings) for finding in findings.by_exam.values())
        for key, finding in self.unit.by_exam.items():
            if not self.of_parts or exams[key].part is None:
                yield finding, self.unit


def grade_views(case: Case) -> Views:
    """Grade the unit and its parts. The worst part governs."""
    unit = grade_results(case)
    grade_growths(unit)
    exams = case.knowledge.exams
    if not case.parts and not any(exams[key].part for key in unit.by_exam):
        return Views(unit, [], frozenset(), [])
    compare_parts({Position(): unit})
    by_kind: dict[PartKind, dict[Position, Findings]] = defaultdict(dict)
    for part in case.parts:
        by_kind[part.kind][part.position] = grade_results(case.of_part(part))
    for parts in by_kind.values():
        compare_parts(parts)
    _warn_of_unplaced_results(unit, [findings for parts in by_kind.values() for findings in parts.values()])

    separated = [kind for kind in SEPARATE_KINDS if kind in by_kind]
    for kind in dict.fromkeys(exams[key].part for key in unit.by_exam):
        if kind:
            by_kind[kind][Position()] = unit.only([key for key in unit.by_exam if exams[key].part == kind])
    of_parts = []
    for kind, parts in by_kind.items():
        for position, findings in parts.items():
            parts[position] = findings.only(_of_the_present_part(findings, kind))
            of_parts.append(parts[position])
    unit = unit.only([key for key in unit.by_exam if exams[key].part is None])
    for findings in of_parts:
        unit.take_worst_of(findings)
    separate = [findings for kind in separated for findings in by_kind[kind].values() if _is_in_trouble(findings)]
    return Views(unit, separate, frozenset(key for key, exam in exams.items() if exam.part in separated), of_parts)


def with_background(part: Findings, unit: Findings) -> Findings:
    """Return a part's findings, with those of the whole unit that bear on the same faults."""
    signatures = unit.case.profile.signatures
    faults = {link.fault for key in part.by_exam for link in signatures.links.get(key, ())}
    features = {key for fault in faults for key in signatures.faults[fault].features}
    view = unit.only([key for key in unit.by_exam if key in features and signatures.knowledge.exams[key].part is None])
    view.take_worst_of(part)
    return replace(view, case=part.case)


def _is_in_trouble(findings: Findings) -> bool:
    return any(grade_rank(finding) > 0 for finding in findings.by_exam.values())


def _of_the_present_part(findings: Findings, kind: PartKind) -> list[str]:
    """Return the exams whose findings count. Once a new part has been tested, those of the old one are dropped.

    A bad finding waits for a test of its own family: a look at the oil level does not verify a new bushing.
    """
    exams = findings.case.knowledge.exams
    own = [key for key in findings.by_exam if exams[key].part == kind]
    for work in (work for work in findings.case.record.work if work.new_part):
        old = [key for key in own if key in work.outdates and work.follows(findings.when[key])]
        tested_since = [key for key in own if key in work.outdates and key not in old and findings.by_exam[key].grade]
        families = {exams[key].family for key in tested_since}
        waiting = [key for key in old if grade_rank(findings.by_exam[key]) > 0 and exams[key].family not in families]
        if tested_since:
            own = [key for key in own if key not in old or key in waiting]
    return own


def _warn_of_unplaced_results(unit: Findings, parts: list[Findings]) -> None:
    """Say what was made of a result without a position, where that decides whether a bad one stands."""
    case = unit.case
    for exam_id in case.record.latest:
        exam = case.profile.signatures.exams.get(exam_id)
        if exam is None or exam.part is None:
            continue
        key = exam.reports_as or exam_id
        results = [(finding, visit) for finding, visit in graded_results(case, exam_id) if finding.grade]
        if not results or key not in unit.by_exam:
            continue
        latest = results[-1][1].when
        placed = [each for each in parts if key in each.by_exam]
        if grade_rank(unit.by_exam[key]) > 0:
            if any(each.when[key] > latest for each in placed):
                case.warnings.append(
                    f"{exam.title}: the bad result of {day(latest)} names no {exam.part}, so the later results at "
                    "named positions do not replace it. Exclude it, or repeat the test without a position."
                )
            continue
        bad_parts = [each.case.position or "" for each in placed if grade_rank(each.by_exam[key]) > 0]
        good = f"{exam.title}: the good result of {day(latest)} names no {exam.part}"
        if bad_parts:
            case.warnings.append(f"{good}, so it is not taken for the same part as {listed(bad_parts[:4], 'or')}.")
        elif len(results) > 1 and grade_rank(results[-2][0]) > 0:
            bad_on = results[-2][1].when
            if not case.record.outdating_work(exam_id, bad_on):
                case.doubted.add(exam_id)
                case.warnings.append(
                    f"{good}, so it is taken for the same part as the bad one of {day(bad_on)}. "
                    "If they are of different parts, give each its position."
                )
