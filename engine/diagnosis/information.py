"""How much an exam that has not been made is expected to tell about each fault."""

import math

from engine.assessment import RankedFault
from engine.record.profile import Signatures


def expected_gains_bits(signatures: Signatures, exam_id: str, faults: dict[str, RankedFault]) -> dict[str, float]:
    """Return the mutual information between the exam and each of its faults, taking the scores as independent."""
    links = [link for link in signatures.links[exam_id] if link.fault in faults]
    gains = {}
    for link in links:
        score = faults[link.fault].score
        quiet = 1 - signatures.knowledge.ranking.leak
        for other in links:
            if other is not link:
                quiet *= 1 - faults[other.fault].score * other.strength
        quiet_with_fault = quiet * (1 - link.strength)
        either_way = _entropy_bits(score * quiet_with_fault + (1 - score) * quiet)
        gains[link.fault] = either_way - score * _entropy_bits(quiet_with_fault) - (1 - score) * _entropy_bits(quiet)
    return gains


def _entropy_bits(chance: float) -> float:
    return -sum(p * math.log2(p) for p in (chance, 1 - chance) if p > 0)
