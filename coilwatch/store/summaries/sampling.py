"""When an asset's next oil sample is due, and what the laboratory should test it for."""

from datetime import date, timedelta

from engine.assessment import Assessment
from signatures.schema.exams import Family
from signatures.schema.knowledge import Knowledge


def sampling_columns(assessment: Assessment, knowledge: Knowledge) -> dict[str, object]:
    """Return a summary's `sample_due` and `sample_tests`. An asset whose oil nobody tests has neither."""
    routine = [exam for exam in knowledge.asset_types[assessment.type].routine[:1] if _is_of_oil(exam, knowledge)]
    advised = [each.exam for each in (*assessment.next_exams, *assessment.routine_exams)]
    measured = [exam for exam in advised if not knowledge.exams[exam].calculation]
    of_oil = [exam for exam in measured if _is_of_oil(exam, knowledge)]
    exams = [*routine, *sorted(of_oil, key=knowledge.test_title)]
    if not exams:
        return {"sample_due": None, "sample_tests": ""}
    titles = dict.fromkeys(knowledge.test_title(exam) for exam in exams)
    return {"sample_due": _due(assessment, routine, knowledge), "sample_tests": "\n".join(titles)}


def _due(assessment: Assessment, routine: list[str], knowledge: Knowledge) -> date:
    """Return the day of the retest. If that is for something else, such as a fan, the oil waits for its routine."""
    behind = [finding.exam for cause in assessment.causes for finding in cause.findings]
    sampled_on = [finding.date for finding in assessment.findings if finding.exam in routine and finding.date]
    if behind and sampled_on and not any(_is_of_oil(exam, knowledge) for exam in behind):
        return max(sampled_on) + timedelta(knowledge.ranking.responses["normal"].retest_days)
    return assessment.retest_date


def _family(exam: str, knowledge: Knowledge) -> Family:
    return knowledge.families[knowledge.exams[exam].family]


def _is_of_oil(exam: str, knowledge: Knowledge) -> bool:
    """Return True for a test that a laboratory makes on oil drawn from a unit in service."""
    family = _family(exam, knowledge)
    return family.source == "laboratory" and not family.outage
