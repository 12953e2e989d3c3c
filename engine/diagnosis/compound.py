"""Files the compound findings that the rules derive, with their dates and reasons."""

from engine.assessment import Finding
from engine.diagnosis.rules import Inference, infer
from engine.grading.findings import Findings, grade_rank
from engine.wording import listed, mid_sentence
from signatures.schema.base import GRADES


def derive_compounds(findings: Findings) -> Inference:
    signatures = findings.case.profile.signatures
    standing, when = findings.by_exam, findings.when
    compounds = signatures.compounds
    stated = set()
    for key, parts in compounds.items():
        if key in standing and (times := [when[part] for part in parts if part in standing]):
            if when[key] > max(times):
                stated.add(key)
            elif len(times) == len(parts):
                findings.withdraw_before(key, max(times))

    off_normal = {key: rank for key, finding in standing.items() if (rank := grade_rank(finding)) > 0}
    inference = infer(
        signatures, {key: off_normal[key] for key in off_normal if key in signatures.exams}, frozenset(stated)
    )

    for key, parts in compounds.items():
        if key not in stated:
            _add_compound_finding(findings, key, parts, inference)
    return inference


def _add_compound_finding(findings: Findings, key: str, parts: list[str], inference: Inference) -> None:
    exams = findings.case.knowledge.exams
    graded = [finding for part in parts if (finding := findings.by_exam.get(part)) and finding.grade]
    rank = inference.ranks.get(key, 0)
    if key in inference.derivations:
        behind = [finding for finding in graded if grade_rank(finding) >= rank]
    elif not rank and len(graded) == len(parts):
        behind = graded
    else:
        return
    reason = listed([f"{finding.grade} for {mid_sentence(exams[finding.exam].title)}" for finding in behind])
    newest = max(behind, key=lambda finding: findings.when[finding.exam])
    repaired_on = newest.repaired_on if all(finding.repaired_on for finding in behind) else None
    findings.by_exam[key] = Finding(
        key, GRADES[rank], None, "", newest.date, reason, stale=newest.stale, repaired_on=repaired_on, work=newest.work
    )
    if all(finding.release for finding in behind):
        findings.by_exam[key].release = newest.release
    findings.when[key] = findings.when[newest.exam]
