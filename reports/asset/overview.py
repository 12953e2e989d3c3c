"""Chooses what the first screen of an asset shows, and the first page of its report."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from engine.assessment import Assessment, Finding
from engine.grading.findings import grade_rank
from engine.wording import mid_sentence
from reports.asset.topics import GAS, measured_exams, topics_of_exams
from reports.instructions import sentences_of
from signatures.schema.base import CONDITION_RANK, Condition
from signatures.schema.knowledge import Knowledge

_MOST_EXAMS_BESIDE_GASES = 3
_MOST_EXAMS_WITHOUT_GASES = 8


@dataclass(frozen=True, slots=True)
class FamilyStanding:
    """How one family of tests stands. `condition` is that of the worst problem that rests on it."""

    title: str
    topic: str
    condition: Condition
    off_normal: int
    last_tested: date | None
    is_stale: bool


def reasons_of(assessment: Assessment, knowledge: Knowledge) -> list[str]:
    """Return why the asset has its verdict, one sentence at a time and none twice."""
    evidence = assessment.evidence or " ".join(each.because for each in assessment.instructions)
    return [*dict.fromkeys(sentences_of(evidence)), *_gas_pattern(assessment, knowledge)]


def _gas_pattern(assessment: Assessment, knowledge: Knowledge) -> list[str]:
    """Return what the standard methods make of the gases, if the leading fault rests on those."""
    dga, findings = assessment.dga, assessment.causes[0].findings if assessment.causes else []
    if dga is None or dga.fault is None or not any(knowledge.exams[each.exam].from_gas for each in findings):
        return []
    votes = [each.agrees for each in dga.verdicts if each.agrees is not None]
    agreement = f", by {sum(votes)} of {len(votes)} standard methods" if len(votes) > 1 else ""
    return [f"The gases point to {mid_sentence(knowledge.gas.zones.get(dga.fault, dga.fault))}{agreement}."]


def leading_exam(assessment: Assessment, knowledge: Knowledge) -> str | None:
    """Return the measured exam on which the leading problem rests. None if that rests on gases, or there is none."""
    findings = sorted(assessment.causes[0].findings if assessment.causes else [], key=grade_rank, reverse=True)
    exam_ids = [exam_id for finding in findings for exam_id in measured_exams(finding, knowledge)]
    topics = topics_of_exams(knowledge)
    return exam_ids[0] if exam_ids and all(topics[each] != GAS for each in exam_ids) else None


def overview_exams(assessment: Assessment, knowledge: Knowledge) -> list[str]:
    """Return the exams of the first grid: the gases and the worst other results, with the leading problem's first."""
    topics, lead = topics_of_exams(knowledge), leading_exam(assessment, knowledge)
    gases = [gas for gas in knowledge.gas.gases if gas in assessment.trends]
    findings = sorted(assessment.findings, key=grade_rank, reverse=True)
    findings = [each for each in findings if grade_rank(each) > 0 or not gases]
    others = [exam_id for each in findings for exam_id in measured_exams(each, knowledge) if topics[exam_id] != GAS]
    most = _MOST_EXAMS_BESIDE_GASES if gases else _MOST_EXAMS_WITHOUT_GASES
    chosen = list(dict.fromkeys([lead, *others] if lead else others))[:most]
    return [*chosen, *gases] if lead else [*gases, *chosen]


def family_standings(assessment: Assessment, knowledge: Knowledge) -> list[FamilyStanding]:
    """Return how each family of tests with a result stands, the worst first."""

    def family_of(finding: Finding) -> str:
        return knowledge.exams[measured_exams(finding, knowledge)[0]].family

    worst: dict[str, Condition] = {}
    for cause in reversed(assessment.causes):
        worst.update((family_of(each), cause.condition) for each in cause.findings if grade_rank(each) > 0)
    by_family = defaultdict(list)
    for finding in assessment.findings:
        if finding.grade and not knowledge.exams[finding.exam].handling:
            by_family[family_of(finding)].append(finding)
    standings = [
        FamilyStanding(
            knowledge.families[family].title,
            topics_of_exams(knowledge)[findings[0].method or findings[0].exam],
            worst.get(family, "normal"),
            sum(grade_rank(each) > 0 for each in findings),
            max((each.date for each in findings if each.date), default=None),
            all(each.stale for each in findings),
        )
        for family, findings in by_family.items()
    ]
    return sorted(standings, key=lambda each: -CONDITION_RANK[each.condition])
