"""Sets an asset beside its sisters, and beside the fleet. Neither has any bearing on a verdict."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from coilwatch.store import BaseStore
from coilwatch.store.summaries.peers import latest_results_of, possible_sisters
from engine.asset import Asset
from engine.record.peers import why_sisters
from reports.asset.grid import Percentile
from signatures.schema.exams import Exam
from signatures.schema.knowledge import Knowledge

FEWEST_PEERS = 30
"""In a smaller group, two or three bad units would be the 90th percentile."""


@dataclass(frozen=True, slots=True)
class Sister:
    """A sister unit. `why` is "bank" or "design"."""

    asset: Asset
    why: str


def sisters_of(store: BaseStore, asset: Asset, knowledge: Knowledge) -> list[Sister]:
    """Return the units of the same bank, and then those of the same maker, year, rating and voltage."""
    candidates = possible_sisters(store.database, asset)
    sisters = [Sister(other, why) for other in candidates if (why := why_sisters(asset, other, knowledge))]
    site = asset.nameplate.get("site")
    return sorted(sisters, key=lambda each: (each.why != "bank", each.asset.nameplate.get("site") != site))


def fleet_percentiles(store: BaseStore, peer_group: str, knowledge: Knowledge) -> dict[str, Percentile]:
    """Return for each exam the latest result that nine units of a group in ten are better than.

    That is the 90th percentile, or the 10th where a low result is the bad one. An exam with too few units has none.
    """
    by_exam = defaultdict(list)
    for results in latest_results_of(store.database, peer_group):
        for exam_id, value in results.items():
            by_exam[exam_id].append(value)
    percentiles = {}
    for exam_id, values in by_exam.items():
        if len(values) >= FEWEST_PEERS and exam_id in knowledge.exams:
            rank = 10 if _is_low_bad(knowledge.exams[exam_id]) else 90
            percentiles[exam_id] = Percentile(rank, float(np.percentile(values, rank)), len(values))
    return percentiles


def _is_low_bad(exam: Exam) -> bool:
    return any(limit.below for limit in exam.limits) and not any(limit.above for limit in exam.limits)
