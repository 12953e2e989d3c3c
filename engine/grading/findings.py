"""Turns each exam's latest result, a number or a word, into a finding."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import cast

from engine.assessment import Finding, Trend
from engine.grading.calculations import CALCULATIONS
from engine.grading.limits import compare, grade_pooled, steady_upkeep
from engine.parts.positions import Position
from engine.parts.records import SEPARATE_KINDS
from engine.record.case import Case
from engine.record.packed_visits import mixed_visits
from engine.record.visits import Visit
from engine.wording import listed, mid_sentence, quantity
from signatures.schema.base import GRADE_RANK, OffNormal
from signatures.schema.exams import Calculation

_MOST_VISITS_POOLED = 20
"""Bounds the work for a monitor's thousands of readings."""


def grade_rank(finding: Finding) -> int:
    """-1 for a finding without a grade."""
    return GRADE_RANK[finding.grade] if finding.grade else -1


@dataclass(slots=True)
class Findings:
    """The standing finding of each exam: the latest, or the worst of those that are equally late."""

    case: Case
    by_exam: dict[str, Finding] = field(default_factory=dict)
    when: dict[str, datetime] = field(default_factory=dict)
    _by_method: dict[str, dict[str | None, tuple[Finding, datetime]]] = field(default_factory=dict)

    def add_if_newer_or_worse(self, finding: Finding, when: datetime) -> None:
        """Make this the exam's standing finding, unless a later one, or a worse one of another method, stands."""
        case, exam_id = self.case, finding.exam
        too_old = (case.as_of - when.date()).days > case.profile.signatures.valid_days[exam_id]
        finding.position = case.position
        if case.record.work:
            _note_later_work(case, finding, when)
        if case.released.findings:
            part = case.part.position if case.part else Position()
            finding.release = case.released.of_finding(exam_id, part, when)
        finding.stale = too_old or finding.work is not None
        exam = case.knowledge.exams[exam_id]
        if exam.momentary and finding.grade:
            if finding.grade == "normal":
                finding.grade = None  # One normal reading does not show that the asset is healthy.
            elif finding.stale:
                finding.grade = "marginal"  # An old bad reading only calls for a retest.
        if finding.stale and exam.follow_up and _is_followed_up(case, finding, when):
            finding.grade = None  # A trip is an event: once looked into and long past, it says nothing of today.
        methods = self._by_method.setdefault(exam_id, {})
        way = None if exam.any_method_replaces else finding.method
        if way in methods:
            finding, when = max(methods[way], (finding, when), key=_lateness)
        methods[way] = finding, when
        if len(methods) > 1:
            # A good result in one frequency band says nothing of a bad one in another. The exam itself speaks for all.
            since = methods[None][1] if None in methods and methods[None][0].grade else datetime.min
            standing = (pair for pair in methods.values() if pair[1] >= since)
            finding, when = max(standing, key=lambda pair: (grade_rank(pair[0]), pair[1]))
        self.by_exam[exam_id], self.when[exam_id] = finding, when

    def withdraw_before(self, exam_id: str, when: datetime) -> None:
        """For a derived exam that was once given directly, and of which later measurements show no sign."""
        if exam_id in self.by_exam and self.when[exam_id] < when:
            del self.by_exam[exam_id], self.when[exam_id], self._by_method[exam_id]

    def only(self, exam_ids: list[str]) -> "Findings":
        """Return a copy that holds only these exams."""
        by_method = {key: self._by_method[key] for key in exam_ids if key in self._by_method}
        by_exam = {key: self.by_exam[key] for key in exam_ids}
        return Findings(self.case, by_exam, {key: self.when[key] for key in exam_ids}, by_method)

    def take_worst_of(self, part: "Findings") -> None:
        """Take each of a part's findings that is worse than the one here. One that awaits a check ranks lower."""

        def badness(findings: Findings, key: str) -> tuple[bool, int, float, datetime]:
            finding = findings.by_exam[key]
            is_open = grade_rank(finding) > 0 and finding.repaired_on is None and finding.release is None
            size = abs(finding.value) if finding.above and isinstance(finding.value, float) else 0
            return is_open, grade_rank(finding), size, findings.when[key]

        for key in part.by_exam:
            if key not in self.by_exam or badness(part, key) > badness(self, key):
                self.by_exam[key], self.when[key] = part.by_exam[key], part.when[key]


def _note_later_work(case: Case, finding: Finding, when: datetime) -> None:
    """Note on the finding any work since, and whether that was meant to cure it.

    An unacceptable result gives way only to work that is surely later, and surely on the same part.
    """
    exam, may_assume = case.knowledge.exams[finding.exam], finding.grade != "unacceptable"
    # A fan that is found stopped is often mended on the spot. A trip on the day of a repair may well be a new one.
    on_the_spot = case.knowledge.families[exam.family].mended_on_the_spot and not exam.follow_up and may_assume
    for work in case.record.work:
        is_order_unknown = when == work.moment or (work.event.entered is None and when.date() == work.event.date)
        same_day = on_the_spot and grade_rank(finding) > 0 and is_order_unknown
        may_be_another_part = exam.part in SEPARATE_KINDS and case.part is None and work.event.position is not None
        if may_be_another_part and not may_assume:
            continue
        if finding.exam in work.outdates and (work.follows(when) or same_day):
            finding.work = work.event
            if finding.exam in work.remedies:
                finding.repaired_on = work.event.date


def _lateness(pair: tuple[Finding, datetime]) -> tuple[bool, datetime, int]:
    """A number that no limit covers must not wipe out an earlier bad result."""
    finding, when = pair
    return finding.grade is not None, when, grade_rank(finding)


def grade_results(case: Case) -> Findings:
    """Everything measured or calculated. Gases are left without a grade, which their standard gives them."""
    findings = Findings(case)
    exams = case.profile.signatures.exams
    foreign = []
    for exam_id, visits in case.record.latest.items():
        if exam_id not in exams:
            foreign.append(exam_id)
            continue
        for visit in _standing_visits(case, exam_id) if exams[exam_id].follow_up else visits:
            if finding := _grade_result(case, exam_id, visit):
                if exams[exam_id].pooling:
                    grade_pooled(case, exam_id, finding, case.record.fresh_trend(exam_id), visit.when)
                if exams[exam_id].upkeep:
                    steady_upkeep(case, exam_id, finding, case.record.fresh_trend(exam_id), visit.when)
                findings.add_if_newer_or_worse(finding, visit.when)
    for exam_id, constants in case.profile.constants.items():
        calculation = exams[exam_id].calculation
        if calculation and calculation.of[0] in case.record.trends:
            newest = case.record.latest[calculation.of[0]][0]
            # Only a ratio that the gases alone define: a resistance test that was not repeated must stand.
            together = case.knowledge.families[exams[exam_id].family].together
            if together and all(isinstance(newest.values.get(name), int | float) for name in calculation.of):
                findings.withdraw_before(exam_id, newest.when)
            for finding, when in _calculated_findings(case, exam_id, calculation, constants):
                findings.add_if_newer_or_worse(finding, when)
    if foreign:
        known = case.knowledge.exams
        titles = sorted(known[key].title if key in known else key for key in foreign)
        case.warnings.append(
            f"These results do not apply to this type of asset, and were not judged: {listed(titles)}."
        )
    return findings


def _is_followed_up(case: Case, finding: Finding, when: datetime) -> bool:
    """Return True if the whole test that a result calls for was made strictly afterwards, and not by a monitor."""
    called_for = case.knowledge.exams[finding.exam].follow_up.get(cast(OffNormal, finding.grade))
    if not called_for:
        return False
    needed = _whole_test(case, called_for[0])
    for visit in reversed(mixed_visits(case.record.visits)):
        if visit.when < when:
            break
        tested = {exam_id for sample in visit.samples if sample.source != "monitor" for exam_id in sample.values}
        if needed <= tested and all(visit.times_of(exam_id)[0] > when for exam_id in needed):
            return True
    return False


def _whole_test(case: Case, exam_id: str) -> set[str]:
    """Return an exam with the routine ones that the same analysis gives. One gas cannot show that there is no fault."""
    knowledge, family = case.knowledge, case.knowledge.exams[exam_id].family
    routine = knowledge.asset_types[case.asset.type].routine if knowledge.families[family].together else []
    return {exam_id, *(key for key in routine if knowledge.exams[key].family == family)}


def graded_results(case: Case, exam_id: str) -> list[tuple[Finding, Visit]]:
    """Return every result of one exam with its grade, oldest first."""
    visits = case.record.visits_with(exam_id, datetime.min)
    return [(finding, visit) for visit in visits if (finding := _grade_result(case, exam_id, visit))]


def _standing_visits(case: Case, exam_id: str) -> list[Visit]:
    """The latest, unless a worse result has not been looked into: resetting a relay mends nothing."""
    latest, follow_up = case.record.latest[exam_id], case.knowledge.exams[exam_id].follow_up
    graded = graded_results(case, exam_id)
    latest_rank = max((grade_rank(finding) for finding, visit in graded if visit.when == latest[0].when), default=0)
    waiting = [
        (finding, visit)
        for finding, visit in graded
        if finding.grade in follow_up
        and grade_rank(finding) > latest_rank
        and not _is_followed_up(case, finding, visit.times_of(exam_id)[1])
        and not case.record.outdating_work(exam_id, visit.when)
    ]
    return [max(waiting, key=lambda pair: (grade_rank(pair[0]), pair[1].when))[1]] if waiting else latest


def _grade_result(case: Case, exam_id: str, visit: Visit) -> Finding | None:
    value = visit.values[exam_id]
    exam = case.knowledge.exams[exam_id]
    if not isinstance(value, str):
        return grade_number(case, exam_id, float(value), visit, exam_id)
    grade = case.knowledge.grade_of_word(exam_id, value)
    if grade is None:
        case.warnings.append(f"{exam.title}: {value!r} is not a grade, and was left out.")
        return None
    finding = Finding(exam.reports_as or exam_id, grade, value, "", visit.date, f"recorded as {value}")
    finding.method = exam_id if exam.reports_as else None
    _cite_sample(case, finding, visit, exam_id)
    return finding


def _cite_sample(case: Case, finding: Finding, visit: Visit, exam_id: str) -> None:
    sample, knowledge = visit.source_of(exam_id), case.knowledge
    finding.file, finding.row = sample.file, sample.row_of(exam_id)
    finding.source = sample.source or knowledge.families[knowledge.exams[exam_id].family].source


def grade_number(case: Case, exam_id: str, value: float, visit: Visit | None, read_as: str) -> Finding:
    """`read_as` is the exam in `visit` whose file and row the finding cites."""
    exam = case.knowledge.exams[exam_id]
    finding = Finding(exam.reports_as or exam_id, None, value, exam.unit or "", visit.date if visit else None)
    finding.method = exam_id if exam.reports_as else None
    shown = quantity(value, exam.unit)
    if visit:
        _cite_sample(case, finding, visit, read_as)
        shown = visit.source_of(read_as).bounds.get(exam_id, shown)
        for name, band in exam.not_graded_if.items():
            if isinstance(other := visit.values.get(name), int | float) and band.holds(other):
                finding.reason = f"{shown}; too uncertain to grade"
                return finding
    limit = case.profile.limits.get(exam_id)
    if limit is None:
        finding.reason = f"{shown}; no limit applies" if exam.limits else shown
        return finding
    case.nameplate_fields_used |= case.profile.signatures.leans_on[exam_id]
    finding.grade, comparison = compare(abs(value) if exam.either_sign else value, limit)
    finding.reason = f"{shown}, {comparison}"
    finding.origin = case.knowledge.cite(limit.origin)
    if finding.grade in limit.model_labelled:
        finding.origin = f"model-labelled, beyond the limit of {finding.origin}"
    finding.above, finding.below = limit.above, limit.below
    return finding


def _calculated_findings(
    case: Case, exam_id: str, calculation: Calculation, constants: dict[str, float]
) -> Iterator[tuple[Finding, datetime]]:
    """Yield what the latest result of the first input gives. An older visit's answer would contradict it.

    A pooled exam is different: all its recent answers count, and their median is its value.
    """
    first_input, pooling = calculation.of[0], case.knowledge.exams[exam_id].pooling
    visits = case.record.latest[first_input]
    if pooling:
        visits = case.record.fresh_visits(first_input, pooling.within_days, _MOST_VISITS_POOLED)
    answers: list[tuple[float, Visit]] = []
    for answer in _calculate(case, calculation, constants, visits[::-1]):
        if pooling and len(answers) >= pooling.results and answer[1].when < answers[-1][1].when:
            break
        answers.insert(0, answer)
    for value, visit in answers:
        if visit.when == answers[-1][1].when:
            finding = grade_number(case, exam_id, round(value, 6), visit, first_input)
            trend = [(each.when, answer) for answer, each in answers]
            if pooled := grade_pooled(case, exam_id, finding, trend, visit.when):
                finding.value = round(pooled, 6)
            yield finding, visit.when


def _calculate(
    case: Case, calculation: Calculation, constants: dict[str, float], visits: list[Visit]
) -> Iterator[tuple[float, Visit]]:
    known = [case.reference_value(name, max(each.when for each in visits)) for name in calculation.against if visits]
    references = [value for value in known if value is not None]
    if len(references) < len(calculation.against):
        return
    for visit in visits:
        numbers = {name: value for name in calculation.of if isinstance(value := visit.values.get(name), int | float)}
        if len(numbers) < len(calculation.of):
            continue
        if all(band.holds(numbers[name]) for name, band in calculation.only_if.items()):
            try:
                yield CALCULATIONS[calculation.kind](*numbers.values(), *references, **constants), visit
            except (ArithmeticError, ValueError):
                titles = [mid_sentence(case.knowledge.exams[name].title) for name in numbers]
                case.warnings.append(f"Nothing can be calculated from {listed(titles)}. Check the values.")


def calculated_trend(case: Case, exam_id: str) -> Trend:
    """Return what a calculated exam gives for each visit since the last work. Empty for any other exam."""
    calculation, constants = case.knowledge.exams[exam_id].calculation, case.profile.constants.get(exam_id)
    if calculation is None or constants is None or not (fresh := case.record.fresh_trend(calculation.of[0])):
        return []
    visits = case.record.visits_with(calculation.of[0], fresh[0][0])
    return [(visit.when, value) for value, visit in _calculate(case, calculation, constants, visits)]
