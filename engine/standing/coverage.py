"""Tells the results that an engineer had at a release from those that came on record later, whatever their dates."""

from collections.abc import Iterator
from datetime import date

from engine.gas.status import beyond_noise
from engine.orders import ON_GAS, CitedResult, Order, Release
from engine.record.case import Case


def gas_peaks(case: Case, since: date) -> Iterator[CitedResult]:
    """Yield each gas's latest result, and those since a day that lie clearly above all later ones.

    These few bound the whole record: no result of it lies clearly above the peaks of its own day or later.
    """
    gas = case.knowledge.gas
    for name in gas.gassing.scatter:
        highest_ppm = None
        for when, ppm in reversed(case.record.trends.get(name, [])):
            if when.date() < since:
                break
            if highest_ppm is None or beyond_noise(gas, name, highest_ppm, ppm):
                highest_ppm = ppm
                yield CitedResult(name, when, ppm)


def is_news_to(release: Release, order: Order, result: CitedResult, case: Case) -> bool:
    """Return True if a result shows something that the engineer cannot have had when releasing this order."""
    if result.taken.date() < order.since:
        return False
    if order.subject != ON_GAS:
        return bool(result.entered and release.entered and result.entered > release.entered)
    if not order.peaks or isinstance(result.value, str) or result.exam not in case.knowledge.gas.gassing.scatter:
        return False
    since_then = (peak for peak in order.peaks if peak.exam == result.exam and peak.taken.date() >= result.taken.date())
    known_ppm = max((float(peak.value) for peak in since_then), default=0)
    return beyond_noise(case.knowledge.gas, result.exam, known_ppm, result.value)
