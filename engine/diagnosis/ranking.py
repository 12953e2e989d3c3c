"""Scores the faults whose signatures matched, and lays out the evidence for each."""

import math
from collections import defaultdict
from collections.abc import Collection

from engine.assessment import RankedFault
from engine.diagnosis.network import Effect, posteriors
from engine.diagnosis.rules import Inference, Match
from engine.grading.findings import Findings
from engine.record.profile import Signatures
from signatures.schema.base import GRADE_RANK, GRADES
from signatures.schema.faults import SEVERITY_RANK, Fault

_LEAST_SCORE = 0.0001
_GREATEST_SCORE = 0.9999


def rank_faults(
    findings: Findings, inference: Inference, measured_gas: Collection[str], gas_patterns: list[str]
) -> list[RankedFault]:
    """Return every fault with some supporting finding, highest score first.

    The findings in `measured_gas` add nothing to the score of a fault that fits none of the `gas_patterns`.
    """
    signatures = findings.case.profile.signatures
    ranking = signatures.knowledge.ranking
    by_fault: dict[str, list[Match]] = defaultdict(list)
    by_exam: dict[str, list[Match]] = defaultdict(list)
    denied: set[tuple[str, str]] = set()
    for match in inference.matches:
        by_fault[match.link.fault].append(match)
        if match.exam in measured_gas and _is_denied(signatures.faults[match.link.fault], gas_patterns):
            denied.add((match.link.fault, match.exam))
        else:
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
    likely_causes = {exam: (_causes(by_exam.get(exam, [])) | made_by[exam]) & likely for exam in inference.ranks}
    ranked = []
    for key, matches in by_fault.items():
        fault = signatures.faults[key]
        matched = {match.exam: match for match in matches}
        features = signatures.features[key]
        supporting = [exam for exam in features if exam in matched]
        rivals = [likely_causes[exam] for exam in supporting]
        score = min(max(round(scores[key], 4), _LEAST_SCORE), _GREATEST_SCORE)
        ranked.append(
            RankedFault(
                id=key,
                title=fault.title,
                score=score,
                severity=fault.severity,
                condition="normal",  # The decision sets it.
                supporting=supporting,
                contradicting=[exam for exam in features if exam in normal],
                unmeasured=[exam for exam in features if _is_unmeasured(findings, exam)],
                weak=[exam for exam in supporting if (key, exam) in denied or not _is_present(matched[exam])],
                explained_by=sorted(set().union(*rivals)) if key not in likely and all(rivals) else [],
                rules=[rule for exam in supporting for rule in _rules_behind(matched[exam], fault, inference, denied)],
                origin=signatures.origins[key],
                kind=fault.kind,
            )
        )
    return sorted(ranked, key=lambda fault: (-fault.score, -SEVERITY_RANK[fault.severity], fault.id))


def own_score(findings: Findings, fault_id: str, left_out: Collection[str]) -> float:
    """Return the score that a fault's own findings give it, whatever else is wrong with the asset.

    Rival faults count at their priors only. Their other findings cannot explain this fault away, so worse results
    elsewhere never lower this score.
    """
    signatures = findings.case.profile.signatures
    by_exam: dict[str, list[Match]] = {}
    normal = set()
    for exam_id in signatures.faults[fault_id].features:
        finding = findings.by_exam.get(exam_id)
        if finding is None or exam_id in left_out or exam_id not in signatures.links:
            continue
        if finding.grade == "normal":
            normal.add(exam_id)
        elif finding.grade:
            by_exam[exam_id] = [Match(exam_id, GRADE_RANK[finding.grade], link) for link in signatures.links[exam_id]]
    own = [match for matches in by_exam.values() for match in matches if match.link.fault == fault_id]
    odds = _prior_odds(signatures, fault_id, own, normal)
    for effect in _effects(signatures, by_exam, {}):
        strengths = dict(effect.strengths)
        own_strength = strengths.pop(fault_id)
        no_rival = math.prod(1 - _prior(signatures, key) * strength for key, strength in strengths.items())
        no_other_cause = (1 - effect.leak) * no_rival
        odds *= ((1 - no_other_cause * (1 - own_strength)) / (1 - no_other_cause)) ** effect.weight
    return odds / (1 + odds)


def _causes(matches: list[Match]) -> set[str]:
    return {match.link.fault for match in matches if _is_present(match)}


def _is_denied(fault: Fault, gas_patterns: list[str]) -> bool:
    if fault.gas_patterns is None or not gas_patterns:
        return False
    return set(fault.gas_patterns).isdisjoint(gas_patterns)


def _prior(signatures: Signatures, fault_id: str) -> float:
    return signatures.faults[fault_id].prior or signatures.knowledge.ranking.prior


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
    for exam_id in signatures.features[fault_id]:
        if exam_id in normal and (group := _group(signatures, exam_id)) not in supporting_groups:
            miss = 1 - ranking.strengths[fault.features[exam_id].effectiveness]
            misses[group] = min(misses.get(group, 1), miss)
    against = 1.0
    for miss in misses.values():
        against *= miss
    if any(match.link.very_high and _is_present(match) for match in matches):
        against = max(against, ranking.very_high_floor)
    prior = _prior(signatures, fault_id)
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


def _rules_behind(match: Match, fault: Fault, inference: Inference, denied: set[tuple[str, str]]) -> list[str]:
    effectiveness = fault.features[match.exam].effectiveness.replace("_", " ")
    finding = f"{match.exam} is {GRADES[match.rank]}"
    if (match.link.fault, match.exam) in denied:
        rule = f"{finding}, but the pattern of the gases does not fit this fault"
    elif _is_present(match):
        rule = f"{finding}, which points to this fault ({effectiveness} effectiveness)"
    else:
        rule = f"{finding}, and this fault would make it {GRADES[match.link.rank]}, so it is only weak support"
    return [inference.derivations[match.exam], rule] if match.exam in inference.derivations else [rule]
