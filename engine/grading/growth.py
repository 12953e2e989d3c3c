"""Judges a result against the asset's own older ones, where no limit suits every design."""

from bisect import bisect_left
from datetime import timedelta
from operator import itemgetter

from engine.dates import day
from engine.grading.findings import Findings, grade_number, grade_rank
from engine.wording import figure, quantity


def grade_growths(findings: Findings) -> None:
    """File a finding for each result that has grown far beyond the asset's own history."""
    case = findings.case
    for exam_id, growth in case.profile.signatures.growths.items():
        trend = case.record.trends.get(growth.of, [])
        if not trend or trend[0][0].date() == trend[-1][0].date():
            continue
        when, value = trend[-1]
        older = trend[: bisect_left(trend, (when - timedelta(growth.older_than_days),))] or trend[:1]
        highest = max(map(itemgetter(1), older))
        visit = next(visit for visit in case.record.visits_with(growth.of, when) if visit.values[growth.of] == value)
        finding = grade_number(case, exam_id, round(value / max(highest, growth.floor), 2), visit, growth.of)
        if grade_rank(finding) > 0:
            unit = case.knowledge.exams[growth.of].unit
            finding.reason = (
                f"{quantity(value, unit)} on {day(when)}, against at most {figure(highest)} up to {day(older[-1][0])}"
            )
            findings.add_if_newer_or_worse(finding, when)
