"""The columns of a summary that show an asset at a glance, and that let it be compared with others."""

import json
from datetime import datetime, timedelta
from math import ceil
from typing import Any

from engine.assessment import Assessment, Trend
from engine.record.peers import peer_group
from engine.record.points import points_before, points_until
from signatures.schema.knowledge import Knowledge

GAS_TREND_YEARS = 5
_MOST_POINTS = 16


def glance_of(assessment: Assessment, knowledge: Knowledge) -> dict[str, Any]:
    """Return those columns for an assessment."""
    upkeep = dict.fromkeys(cause.verdict for cause in assessment.causes if cause.kind == "upkeep")
    latest = {exam_id: trend[-1][1] for exam_id, trend in assessment.trends.items() if trend}
    gas_trend = _fault_gas_trend(assessment, knowledge)
    return {
        "kv": assessment.nameplate.get("kv"),
        "mva": assessment.nameplate.get("mva"),
        "upkeep": "\n".join(upkeep),
        "gas_trend": json.dumps(gas_trend, separators=(",", ":")) if gas_trend else "",
        "peer_group": peer_group(assessment.type, assessment.nameplate, knowledge),
        "latest_results": json.dumps(latest, separators=(",", ":")) if latest else "",
    }


def _fault_gas_trend(assessment: Assessment, knowledge: Knowledge) -> list[tuple[int, int]]:
    """Return the sum of the fault gases in the years up to the last sample. A gas that a sample lacks is carried on."""
    trends = [trend for gas in knowledge.gas.fault_gases if (trend := assessment.trends.get(gas))]
    if not trends:
        return []
    leading = max(trends, key=lambda trend: trend[-1][0])
    start = leading[-1][0] - timedelta(GAS_TREND_YEARS * 366)
    recent = leading[points_before(leading, start) :]
    times = [when for when, _ in recent[:: -ceil(len(recent) / _MOST_POINTS)]]
    return [(when.toordinal(), round(sum(_level_at(trend, when) for trend in trends))) for when in reversed(times)]


def _level_at(trend: Trend, when: datetime) -> float:
    # Before its first result a gas counts as that result, so that starting to measure it does not look like a rise.
    return trend[max(points_until(trend, when) - 1, 0)][1]
