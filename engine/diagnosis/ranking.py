"""Scores the faults whose signatures matched, and lays out the evidence for each."""

from collections import defaultdict
from collections.abc import Collection

from engine.assessment import RankedFault
from engine.diagnosis.network import Effect, posteriors
from engine.diagnosis.rules import Inference, Match
from engine.grading import Findings
from engine.profile import Signatures
from signatures.schema.base import GRADE_RANK, GRADES, Condition
from signatures.schema.faults import SEVERITY_RANK, Fault, Ranking

_LEAST_SCORE = 0.0001
_GREATEST_SCORE = 0.9999


def rank_faults(findings: Findings, inference: Inference) -> list[RankedFault]:
    """Every fault with some supporting finding, highest score first."""
    signatures = findings.case.profile.signatures
    ranking = signatures.knowledge.ranking
    by_fault: dict[str, list[Match]] = defaultdict(list)
    by_exam: dict[str, list[Match]] = defaultdict(list)
    for match in inference.matches:
        by_fault[match.link.fault].append(match)
        by_exam[match.exam].append(match)
    normal = {key for key, finding in findings.by_exam.items() if finding.grade == "normal"}
    odds = {key: _prior_odds(signatures, key, matches, normal) for key, matches in by_fault.items()}
    scores = posteriors(odds, _effects(signatures, by_exam, {}))
    made_by: dict[str, set[str]] = defaultdict(set)
    for key, score in scores.items():
        for exam in signatures.faults[key].by_products:
            if score >= ranking.likely_score and exam in by_exam:
                made_by[exam].add(key)
    if made_by:
        scores = posteriors(odds, _effects(signatures, by_exam, made_by))

    likely = {key for key, score in scores.items() if score >= ranking.likely_score}
    ranked = []
    for key, matches in by_fault.items():
        fault = signatures.faults[key]
        matched = {match.exam: match for match in matches}
        features = [exam for exam in fault.features if exam in signatures.exams]
        supporting = [exam for exam in features if exam in matched]
        causes = [{m.link.fault for m in by_exam[exam] if _is_present(m)} | made_by[exam] for exam in supporting]
        rivals = [each & likely for each in causes]
        score = min(max(round(scores[key], 4), _LEAST_SCORE), _GREATEST_SCORE)
        ranked.append(
            RankedFault(
                id=key,
                title=fault.title,
                score=score,
                severity=fault.severity,
                condition=_condition(ranking, fault, score, matches),
                supporting=supporting,
                contradicting=[exam for exam in features if exam in normal],
                unmeasured=[exam for exam in features if _is_unmeasured(findings, exam)],
                weak=[exam for exam in supporting if not _is_present(matched[exam])],
                explained_by=sorted(set().union(*rivals)) if key not in likely and all(rivals) else [],
                rules=[rule for exam in supporting for rule in _rules_behind(matched[exam], fault, inference)],
                origin=signatures.knowledge.cite(fault.origin),
            )
        )
    return sorted(ranked, key=lambda fault: (-fault.score, -SEVERITY_RANK[fault.severity], fault.id))


def _is_present(match: Match) -> bool:
    return match.rank >= match.link.rank


def _is_unmeasured(findings: Findings, exam_id: str) -> bool:
    """A derived exam whose inputs were all measured, yet which gave nothing, does not apply: it is not missing."""
    if exam_id in findings.by_exam:
        return False
    inputs = findings.case.profile.signatures.inputs.get(exam_id)
    return inputs is None or not all(name in findings.by_exam for name in inputs)


def _group(signatures: Signatures, exam_id: str) -> str:
    return signatures.exams[exam_id].group or exam_id


def _prior_odds(signatures: Signatures, fault_id: str, matches: list[Match], normal: set[str]) -> float:
    """The prior, less what the normal results say. A group speaks once, and not at all if part of it supports."""
    fault, ranking = signatures.faults[fault_id], signatures.knowledge.ranking
    supporting_groups = {_group(signatures, match.exam) for match in matches}
    misses: dict[str, float] = {}
    for exam_id, feature in fault.features.items():
        if exam_id in normal and exam_id in signatures.exams:
            group = _group(signatures, exam_id)
            if group not in supporting_groups:
                misses[group] = min(misses.get(group, 1), 1 - ranking.strengths[feature.effectiveness])
    against = 1.0
    for miss in misses.values():
        against *= miss
    if any(match.link.very_high and _is_present(match) for match in matches):
        against = max(against, ranking.very_high_floor)
    prior = fault.prior or ranking.prior
    return prior / (1 - prior) * against


def _effects(signatures: Signatures, by_exam: dict[str, list[Match]], by_products: Collection[str]) -> list[Effect]:
    ranking = signatures.knowledge.ranking
    beyond = {exam: max(match.rank - match.link.rank for match in matches) for exam, matches in by_exam.items()}
    groups: dict[str, list[str]] = defaultdict(list)
    for exam in by_exam:
        groups[_group(signatures, exam)].append(exam)
    effects = []
    for members in groups.values():
        # The most telling findings of a group share one vote; each further one adds a little.
        most = max(beyond[exam] for exam in members)
        leaders = [exam for exam in members if beyond[exam] == most]
        shared_vote = (1 + ranking.repeat_weight * (len(leaders) - 1)) / len(leaders)
        for exam in members:
            strengths = tuple(
                (match.link.fault, match.link.strength * (1 if _is_present(match) else ranking.weak_support))
                for match in by_exam[exam]
            )
            leak = ranking.leak * ranking.leak_per_worse_grade ** max(beyond[exam], 0)
            if exam in by_products:
                leak = ranking.by_product_leak
            effects.append(Effect(strengths, leak, shared_vote if exam in leaders else ranking.repeat_weight))
    return effects


def _condition(ranking: Ranking, fault: Fault, score: float, matches: list[Match]) -> Condition:
    for rule in ranking.conditions:
        least_strength = ranking.strengths[rule.effectiveness]
        worst_rank = max((match.rank for match in matches if match.link.strength >= least_strength), default=0)
        severe = SEVERITY_RANK[fault.severity] >= SEVERITY_RANK[rule.severity]
        if severe and score >= rule.score and worst_rank >= GRADE_RANK[rule.grade]:
            return rule.condition
    return "normal"


def _rules_behind(match: Match, fault: Fault, inference: Inference) -> list[str]:
    effectiveness = fault.features[match.exam].effectiveness.replace("_", " ")
    finding = f"{match.exam} is {GRADES[match.rank]}"
    rule = (
        f"{finding}, which points to this fault ({effectiveness} effectiveness)"
        if _is_present(match)
        else f"{finding}, short of {GRADES[match.link.rank]}: weak support"
    )
    return [inference.derivations[match.exam], rule] if match.exam in inference.derivations else [rule]
