"""Tells a monitor's glitch from a fault, once later readings are in."""

from bisect import bisect_left
from datetime import datetime

from engine.gas.status import beyond_noise
from engine.record.case import Case
from engine.record.instruments import between
from engine.standing.open_orders import OpenOrder


def glitch_denied_at(entry: OpenOrder, case: Case) -> datetime | None:
    """Return the moment at which later results had shown the reading behind an order to be a glitch, if they have.

    A fault makes several gases, and oil keeps them for months. So one gas that leaps alone and falls back was misread.
    """
    record, standing = case.record, case.knowledge.decision.standing
    if not record.has_monitor or len(entry.peak_ppm) != 1 or entry.worsened.date() > entry.opened.date():
        return None
    ((name, peak_ppm),) = entry.peak_ppm.items()
    trend = record.trends.get(name, [])
    place = bisect_left(trend, (entry.opened,))
    around = list(trend[max(place - 1, 0) : place + 1 + standing.glitch_denied_by])
    with_gas = [ppm >= standing.gas_gone_below * peak_ppm for _, ppm in around]
    if with_gas != [False, True] + [False] * standing.glitch_denied_by:
        return None
    leapt_at, denied_at = around[1][0], around[-1][0]
    is_sampled = bool(record.instruments.samples(name, leapt_at, leapt_at))
    is_worked_on = any(name in work.outdates and leapt_at <= work.moment <= denied_at for work in record.work)
    if is_sampled or is_worked_on:
        return None
    others = [gas for gas in case.knowledge.gas.fault_gases if gas != name]
    steady = [_is_steady(case, gas, leapt_at, denied_at) for gas in others]
    return denied_at if True in steady and False not in steady else None


def _is_steady(case: Case, name: str, leapt_at: datetime, denied_at: datetime) -> bool | None:
    """Return whether a gas kept its level from before a reading until it was denied. None if it shows nothing."""
    trend = case.record.trends.get(name, [])
    place = bisect_left(trend, (leapt_at,))
    if place == 0 or place == len(trend) or trend[place][0] != leapt_at:
        return None
    ppm = [value for _, value in between(trend, trend[place - 1][0], denied_at)]
    if beyond_noise(case.knowledge.gas, name, min(ppm), max(ppm)):
        return False
    return True if min(ppm) > 0 else None  # A monitor that has failed reads zero.
