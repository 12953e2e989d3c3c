"""The deadlines that only a store can keep, because they run while no data comes."""

from datetime import date, timedelta

from engine.assessment import Assessment
from engine.asset import History
from signatures.schema.knowledge import Knowledge

_MONITOR_REMEMBERED = timedelta(366)


def keep_deadlines(assessment: Assessment, history: History, known_since: date | None, knowledge: Knowledge) -> None:
    """Count the time for a first test from the day the asset was stored, and look at a monitor again each day."""
    as_of, main_test = assessment.as_of, knowledge.asset_types[assessment.type].routine[:1]
    tested = {finding.exam for finding in assessment.findings}
    if known_since and not (tested.issuperset(main_test) and tested):
        # The engine knows no day to count from but that of the assessment, so its date would move on for ever.
        due = known_since + timedelta(knowledge.ranking.responses["unknown"].retest_days)
        if due < assessment.retest_date:
            assessment.retest_date, assessment.overdue = due, due < as_of
            if due >= as_of:
                assessment.holds_until = min(assessment.holds_until, due)
    read_on = (each.taken.date() for each in history.samples if each.source == "monitor" and each.taken)
    if not assessment.overdue and any(as_of - day < _MONITOR_REMEMBERED for day in read_on):
        assessment.holds_until = as_of
