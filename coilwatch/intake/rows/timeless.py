"""Gives a date to nameplate values of parts, such as a bushing's capacitance, that came in a table without dates."""

from dataclasses import replace
from datetime import datetime

from coilwatch.fleet import Fleet
from engine.asset import Asset, History, Sample
from engine.parts.positions import parse_position
from signatures.schema.knowledge import Knowledge

_BEFORE_ANY_TEST = datetime(1950, 1, 1)


def date_timeless_samples(fleet: Fleet, knowledge: Knowledge) -> None:
    """Date each undated sample that holds only nameplate values, so that it can be stored and holds for every test."""
    timeless = set(knowledge.intake.timeless_exams)
    for asset_id, history in fleet.histories.items():
        for index, sample in enumerate(history.samples):
            if sample.taken is None and timeless.issuperset(sample.values):
                taken = _in_place_since(sample, fleet.assets[asset_id], history, knowledge)
                history.samples[index] = replace(sample, taken=taken)


def _in_place_since(sample: Sample, asset: Asset, history: History, knowledge: Knowledge) -> datetime:
    """Return the day the part was last replaced, else the year the unit was built, else its first test."""
    kind = knowledge.exams[min(sample.values)].part
    part = parse_position(sample.position, kind)
    replaced = [
        event.date
        for event in history.events
        if event.kind == "replaced" and event.component == kind and parse_position(event.position, kind).covers(part)
    ]
    if replaced:
        return datetime.combine(max(replaced), datetime.min.time())
    days = [other.taken for other in history.samples if other.taken]
    if year := asset.nameplate.get("year"):
        days.append(datetime(int(year), 1, 1))
    return min(days, default=_BEFORE_ANY_TEST)
