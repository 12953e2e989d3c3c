"""The alarms that a replay found, sample by sample, and their tallies by year and by cause."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.wording import counted
from engine.asset import Asset
from engine.replay import ReplayedDay
from signatures.schema.base import CONDITION_RANK, CONDITIONS
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class ReplayedSample:
    """The answer for one asset on a day when it was sampled."""

    asset: str
    type: str
    date: date
    condition: str
    previous_condition: str | None
    verdict: str
    cause: str
    """The title of the leading fault or, without one, of the leading rule. Empty for a sound asset."""
    fault: str | None
    rules: list[str]
    instructions: list[str]
    gassing: str | None
    outage_test_advised: bool

    @property
    def raised(self) -> bool:
        """True at alert or urgent."""
        return _is_raised(self.condition)

    @property
    def new_alarm(self) -> bool:
        """True if the asset is raised, and was not at its previous sample."""
        return self.raised and not _is_raised(self.previous_condition)


def replayed_samples(asset: Asset, days: Iterable[ReplayedDay], knowledge: Knowledge) -> list[ReplayedSample]:
    """Return what a replay keeps of one asset's days, which come oldest first."""
    samples: list[ReplayedSample] = []
    for answer in days:
        fault, cause = None, ""
        if answer.rules:
            fault = answer.rules[0].fault
            cause = knowledge.faults[fault].title if fault else answer.rules[0].title
        sample = ReplayedSample(
            asset=asset.id,
            type=asset.type,
            date=answer.day,
            condition=answer.condition,
            previous_condition=samples[-1].condition if samples else None,
            verdict=answer.verdict,
            cause=cause,
            fault=fault,
            rules=[rule.id for rule in answer.rules],
            instructions=[instruction.id for instruction in answer.instructions],
            gassing=answer.gassing,
            outage_test_advised=any(advice.outage for advice in answer.next_exams),
        )
        samples.append(sample)
    return samples


@dataclass(frozen=True, repr=False)
class Replay:
    """The alarms that today's knowledge would have raised over a fleet's history.

    A sample is "raised" at alert or urgent. A new alarm is a raised sample that follows one that was not.

    Attributes
    ----------
    as_of : date
        Later samples were left out.
    samples : list of ReplayedSample
        One for each asset and each day on which it was sampled, by asset and then by date.
    not_assessed : list of NotAssessed
        The assets that could not be replayed.
    warnings : list of str
        What was set aside or doubted when the data was read.

    Examples
    --------
    >>> result = coilwatch.replay(coilwatch.example_fleet())
    >>> sum(year["samples"] for year in result.by_year()) == len(result.samples)
    True
    """

    as_of: date
    samples: list[ReplayedSample]
    not_assessed: list[NotAssessed]
    warnings: list[str]

    def __repr__(self) -> str:
        raised = sum(sample.raised for sample in self.samples)
        return f"<Replay: {counted(len(self.samples), 'sample')} up to {self.as_of}, {raised:,} raised>"

    def by_year(self) -> list[dict[str, Any]]:
        """Return the samples in each condition, the new alarms and their causes for each year, oldest first."""
        years: dict[int, list[ReplayedSample]] = defaultdict(list)
        for sample in self.samples:
            years[sample.date.year].append(sample)
        return [{"year": year, **_tally(samples)} for year, samples in sorted(years.items())]

    def by_cause(self) -> list[dict[str, Any]]:
        """Return the raised samples, the new alarms and the assets of each cause, the most frequent first."""
        causes: dict[str, list[ReplayedSample]] = defaultdict(list)
        for sample in self.samples:
            if sample.raised:
                causes[sample.cause].append(sample)
        return [
            {
                "cause": cause,
                "raised": len(samples),
                "new_alarms": sum(sample.new_alarm for sample in samples),
                "assets": sorted({sample.asset for sample in samples}),
            }
            for cause, samples in sorted(causes.items(), key=lambda pair: (-len(pair[1]), pair[0]))
        ]

    def to_records(self) -> list[dict[str, Any]]:
        """Return one dict for each sample, as `pandas.DataFrame` takes them."""
        return [asdict(sample) | {"raised": sample.raised, "new_alarm": sample.new_alarm} for sample in self.samples]

    def to_json(self) -> str:
        """Return what `coilwatch replay --json` prints."""
        return json.dumps(replay_document(self), default=date.isoformat)


def replay_document(replay: Replay) -> dict[str, Any]:
    """Return the fields of a replay's JSON, with dates as dates."""
    return {
        "schema": 1,
        "as_of": replay.as_of,
        "warnings": replay.warnings,
        "total": _tally(replay.samples),
        "years": replay.by_year(),
        "causes": replay.by_cause(),
        "samples": replay.to_records(),
        "not_assessed": [asdict(entry) for entry in replay.not_assessed],
    }


def _is_raised(condition: str | None) -> bool:
    return condition is not None and CONDITION_RANK[condition] >= CONDITION_RANK["alert"]


def _tally(samples: list[ReplayedSample]) -> dict[str, Any]:
    conditions = Counter(sample.condition for sample in samples)
    new_alarms = [sample for sample in samples if sample.new_alarm]
    return {
        "samples": len(samples),
        "conditions": {condition: conditions[condition] for condition in CONDITIONS},
        "raised": sum(sample.raised for sample in samples),
        "new_alarms": len(new_alarms),
        "changes": sum(sample.previous_condition not in (None, sample.condition) for sample in samples),
        "causes": dict(Counter(sample.cause for sample in new_alarms).most_common()),
    }
