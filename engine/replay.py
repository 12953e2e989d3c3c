"""Assesses an asset again as of each day on which it was sampled."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time

from engine.assess import assess
from engine.assessment import Assessment
from engine.asset import Asset, History
from signatures.schema.knowledge import Knowledge


def replay_asset(asset: Asset, history: History, knowledge: Knowledge, until: date) -> Iterator[Assessment]:
    """Yield one assessment for each day with a sample, oldest first, from what was known on that day.

    A sample without a date counts as taken on `until`. The nameplate tells only whether the asset is in service
    today, so that is left out: it was most likely in service when it was sampled.
    """
    asset = replace(asset, nameplate={key: value for key, value in asset.nameplate.items() if key != "in_service"})
    end = datetime.combine(until, time.max)
    samples = sorted(history.samples, key=lambda sample: sample.taken or end)
    known_by_day = {(sample.taken or end).date(): count for count, sample in enumerate(samples, 1)}
    for day, count in known_by_day.items():
        if day <= until:
            events = [event for event in history.events if event.date <= day]
            yield assess(asset, replace(history, samples=samples[:count], events=events), knowledge, day)
