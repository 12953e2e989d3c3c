"""Chooses which findings a report shows, since one test of a winding can have a hundred positions."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from engine.assessment import Assessment, Finding
from engine.grading.findings import grade_rank
from signatures.schema.knowledge import Knowledge

_MOST_POSITIONS_LISTED = 4


@dataclass(frozen=True, slots=True)
class ResultRows:
    """The findings of one exam."""

    listed: list[Finding]
    folded: list[Finding]
    """The rest, which the reader can open. None of them is worse than those listed."""


def result_rows(assessment: Assessment, knowledge: Knowledge, exam_ids: Collection[str]) -> list[ResultRows]:
    """Return the standing results of each of these exams, the worst first."""
    by_exam: dict[str, list[Finding]] = defaultdict(list)
    for finding in assessment.findings:
        if (finding.method or finding.exam) not in exam_ids:
            continue
        if finding.value is not None and not knowledge.exams[finding.exam].from_gas:
            by_exam[finding.exam].append(finding)
    rows = []
    for findings in by_exam.values():
        findings.sort(key=grade_rank, reverse=True)
        count = len(findings)
        if count > _MOST_POSITIONS_LISTED:
            count = min(max(sum(grade_rank(finding) > 0 for finding in findings), 1), _MOST_POSITIONS_LISTED)
        rows.append(ResultRows(findings[:count], findings[count:]))
    return rows


def finding_behind(assessment: Assessment, exam_id: str, position: str | None) -> Finding:
    """Return the finding of an exam that a fault at this position rests on: its own part's, or else the worst."""
    findings = [finding for finding in assessment.findings if finding.exam == exam_id]
    own = [finding for finding in findings if position and finding.position == position]
    return max(own or findings, key=grade_rank)
