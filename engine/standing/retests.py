"""Decides whether later results of a test have answered the result that gave an instruction."""

from collections.abc import Iterator
from dataclasses import replace

from engine.grading.findings import Findings, grade_rank, graded_results
from engine.orders import CitedResult
from engine.parts.views import Views
from engine.record.visits import has_no_place
from engine.standing.citations import Citation, cite_finding, findings_by_part, part_of
from engine.standing.open_orders import OpenOrder


def note_retests(entry: OpenOrder, views: Views) -> None:
    """Mark each result of an order that a later good one of the same test and part has answered."""
    for citation in entry.citations.values():
        exam_id, part = citation.test
        findings = findings_by_part(views, exam_id).get(part)
        for later, key in [(findings, exam_id)] if findings else _tests_of_a_new_part(views, citation):
            if citation.retested_at is None and _answers(later, key, citation) and _is_decisive(later, key, citation):
                citation.retested_at = later.when[key]


def is_retested(entry: OpenOrder, views: Views) -> bool:
    """Return True if one of an order's tests has been repeated with a good result, on every part that was bad."""
    for exam_id in {exam_id for exam_id, _ in entry.citations}:
        citations = [citation for citation in entry.citations.values() if citation.test[0] == exam_id]
        is_answered = all(citation.retested_at or _is_regraded(citation, views) for citation in citations)
        if is_answered and any(citation.retested_at for citation in citations):
            return True
    return False


def awaiting_a_retest(entry: OpenOrder, views: Views) -> list[Citation]:
    """Return the results that nothing speaks against yet. With none left, an engineer may judge the rest."""
    return [
        citation
        for citation in entry.citations.values()
        if not citation.retested_at
        and (_is_still_given(entry, citation) or not _is_regraded(citation, views))
        and not (entry.giving is None and _is_repeated(citation, views))
        and not is_answered_by_its_parts(citation, views)
        and not _may_be_mended_that_day(citation, views)
    ]


def _is_still_given(entry: OpenOrder, citation: Citation) -> bool:
    """Return True if a test gives the order today. A rule on a number or a rate can do so while its grade is normal."""
    return entry.giving is not None and any(each.test == citation.test for each in entry.giving.citations)


def is_good(findings: Findings, exam_id: str) -> bool:
    knowledge, finding = findings.case.knowledge, findings.by_exam[exam_id]
    if finding.grade is None:
        return knowledge.exams[exam_id].momentary  # A normal reading of the moment is given no grade.
    return finding.grade in knowledge.decision.standing.good_grades


def _follows(findings: Findings, exam_id: str, citation: Citation) -> bool:
    """Return True if a finding is later than a result, and of its kind. Only a number answers a number."""
    if findings.when[exam_id] <= citation.moment:
        return False
    later = cite_finding(findings, exam_id).result
    if _was_dated_ahead_of(later, citation.result):
        return False
    return isinstance(citation.result.value, str) or not isinstance(later.value, str)


def _was_dated_ahead_of(retest: CitedResult, bad: CitedResult) -> bool:
    """Return True for a result that was entered before its own day, and before the one that it seems to follow."""
    if retest.entered is None or bad.entered is None:
        return False
    return retest.entered < bad.entered and retest.entered.date() < retest.taken.date()


def _answers(findings: Findings, exam_id: str, citation: Citation) -> bool:
    case = findings.case
    if case.knowledge.exams[exam_id].needs_load and case.service.is_off_at(findings.when[exam_id]):
        return False
    return is_good(findings, exam_id) and _follows(findings, exam_id, citation)


def _is_decisive(findings: Findings, exam_id: str, citation: Citation) -> bool:
    """Return True if a good result overrules a bad one. On one day, with no work between, either may be wrong."""
    retested_at, day = findings.when[exam_id], citation.moment.date()
    if retested_at.date() > day:
        return True
    for work in findings.case.record.work:
        is_a_cure = citation.test[0] in work.remedies and work.event.date == day
        # Work has only a date, so only hand entries can show that it came before the bad result.
        is_order_known = work.event.entered is not None and citation.result.entered is not None
        if is_a_cure and not work.follows(retested_at) and (work.follows(citation.moment) or not is_order_known):
            return True
    return False


def _is_repeated(citation: Citation, views: Views) -> bool:
    exam_id, part = citation.test
    findings = findings_by_part(views, exam_id).get(part)
    return findings is not None and _follows(findings, exam_id, citation)


def _is_regraded(citation: Citation, views: Views) -> bool:
    """Return True if the same result now counts as normal, as when a third phase shows which of two was off."""
    exam_id, part = citation.test
    findings = findings_by_part(views, exam_id).get(part)
    return (
        findings is not None and findings.when[exam_id] == citation.moment and not grade_rank(findings.by_exam[exam_id])
    )


def _tests_of_a_new_part(views: Views, citation: Citation) -> Iterator[tuple[Findings, str]]:
    """Yield the findings of the same family on a part that has been replaced. The old part's have been dropped."""
    exams = views.unit.case.knowledge.exams
    exam_id, part = citation.test
    for findings in (each for each in views.of_parts if part_of(each.case) == part and exam_id in exams):
        work = findings.case.record.work
        if any(each.new_part and exam_id in each.outdates and each.follows(citation.moment) for each in work):
            yield from ((findings, key) for key in findings.by_exam if exams[key].family == exams[exam_id].family)


def is_answered_by_its_parts(citation: Citation, views: Views) -> bool:
    """Return True if all that lies within a bad result's position has since been tested by name, and is good.

    A tap is only a setting of its winding, so the taps of older tests need not all be repeated.
    """
    exam_id, part = citation.test
    by_part = findings_by_part(views, exam_id)
    within = {position: by_part[position] for position in by_part if position != part and part.covers(position)}
    retested = {position: findings for position, findings in within.items() if _follows(findings, exam_id, citation)}
    left_out = [each for each in within if not any(map(replace(each, tap="").covers, retested))]
    fewest = 1 if part.phase else views.unit.case.knowledge.decision.standing.fewest_parts
    are_good = all(_answers(findings, exam_id, citation) for findings in retested.values())
    return len(retested) >= fewest and are_good and not left_out


def _may_be_mended_that_day(citation: Citation, views: Views) -> bool:
    """Return True if a file gives two results for the day on which the part was worked on, in no known order."""
    exam_id, part = citation.test
    findings = findings_by_part(views, exam_id).get(part)
    if findings is None or findings.when[exam_id] != citation.moment:
        return False
    record, day = findings.case.record, citation.moment.date()
    is_worked_on = any(exam_id in work.remedies and work.event.date == day for work in record.work)
    results = graded_results(findings.case, citation.result.exam) if is_worked_on else []
    good = [visit for finding, visit in results if visit.when == citation.moment and finding.grade == "normal"]
    # A file that comes after a good hand entry may hold a later test.
    return any(has_no_place(visit.last_with(citation.result.exam)[0]) for visit in good)
