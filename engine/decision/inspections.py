"""What an inspection says of a fault, for as long as no new result has come."""

import hashlib
from collections.abc import Iterable

from engine.assessment import Finding, RankedFault
from engine.asset import Inspection
from engine.decision.evidence import Evidence
from engine.parts.positions import parse_position


def fingerprints(findings: Iterable[Finding]) -> frozenset[str]:
    """Return a short code for each result. It changes with the result's part, date or value."""
    return frozenset(_fingerprint(finding) for finding in findings if finding.value is not None)


def _fingerprint(finding: Finding) -> str:
    value = finding.value if isinstance(finding.value, str) else f"{finding.value:.6g}"
    text = ascii((finding.exam, finding.position, str(finding.date), value))
    return f"r{hashlib.sha256(text.encode()).hexdigest()[:9]}"  # The letter keeps it text in a spreadsheet.


def mark_inspected(evidence: Evidence, fault: RankedFault, position: str | None) -> None:
    """Note on a fault what its latest inspection found."""
    part = parse_position(position)
    inspections = [
        each
        for each in evidence.case.inspections
        if each.fault == fault.id and (position is None or parse_position(each.position).covers(part))
    ]
    if not inspections:
        return
    latest = inspections[-1]
    if not _has_new_evidence(latest, [evidence.findings.by_exam[exam] for exam in fault.supporting]):
        fault.inspection, fault.inspected_on = "confirmed" if latest.confirmed else "rejected", latest.date
    elif not latest.confirmed:
        fault.inspection, fault.inspected_on = "overtaken", latest.date


def _has_new_evidence(inspection: Inspection, supporting: list[Finding]) -> bool:
    """Return True if a result is later than the inspection, or was not on record when that was entered."""
    if any(finding.date and finding.date > inspection.date for finding in supporting):
        return True
    return inspection.seen is not None and not fingerprints(supporting) <= inspection.seen


def demote_rejected(faults: list[RankedFault], score_left: float) -> None:
    """Lower the score of each rejected fault, and sort the faults again. Call it once the conditions are decided."""
    rejected = [fault for fault in faults if fault.inspection == "rejected"]
    for fault in rejected:
        fault.score, fault.condition, fault.same_as = fault.score * score_left, "normal", None
        for other in (other for other in faults if other.position in (fault.position, None)):
            # What was not found explains nothing.
            other.explained_by = [name for name in other.explained_by if name != fault.id]
            if other.same_as == fault.id:
                other.condition, other.same_as = "normal", None
    if rejected:
        faults.sort(key=lambda fault: -fault.score)
