"""The condition factor: how much lasting wear multiplies the hazard that comes with age.

It uses CNAIM's tables, but not its score, which follows each sample in steps. Here the steps are joined by straight
lines, the oil counts by what it has been for years, and gas does not count: it shows a fault, not wear.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from datetime import timedelta
from functools import cache
from operator import itemgetter

from engine.assessment import Trend
from engine.life.health import ageing_rate, class_and_normal_life, failure_rate, score_by_age, with_shelter
from engine.record.case import Case
from engine.record.points import highest, lowest
from signatures.schema.base import applies
from signatures.schema.health import HealthClass, HealthScoring, Steps
from signatures.schema.survival import SurvivalRule

_RESULTS_THAT_CONFIRM = 3
_RESULT = itemgetter(1)


def condition_factors(case: Case, rule: SurvivalRule, age_years: float, oil_is_left: bool) -> tuple[float, float]:
    """Return the factor, and what it becomes if the oil is left as its latest results show it.

    Each is CNAIM's failure rate for the unit over that of one as old with a normal duty, place and test results.
    """
    tables, found = case.knowledge.health, class_and_normal_life(case)
    if found is None:
        return 1.0, 1.0
    kind, normal_life_years = found
    typical_rate = failure_rate(tables, kind, score_by_age(tables, ageing_rate(tables, normal_life_years), age_years))
    expected_life_years = normal_life_years / _severity_of_service(case, tables, kind)
    untested = score_by_age(tables, ageing_rate(tables, expected_life_years), age_years)
    untested *= case.number("reliability_factor") or 1

    lasting = if_left = untested
    if applies(tables.tests_when, case.context):
        trends = {name: trend for name in kind.oil if (trend := case.record.trends.get(name))}
        if not _oil_can_matter(untested, tables, kind, trends):
            trends = {}
        levels, years_shown = _lasting_oil(kind, rule, trends)
        weight = min(years_shown / rule.oil_counts_fully_after_years, 1.0)
        lasting = max(_with_oil(untested, tables, kind, levels, weight), _score_by_furans(case, tables, kind))
        if_left = lasting
        if oil_is_left:
            latest = {name: trend[-1][1] for name, trend in trends.items()}
            if_left = max(lasting, _with_oil(untested, tables, kind, latest, 1.0))

    def factor(score: float) -> float:
        ratio = failure_rate(tables, kind, min(score, tables.score_cap)) / typical_rate
        return round(min(max(ratio, rule.least_condition_factor), rule.most_condition_factor), 3)

    return factor(lasting), factor(if_left)


def _sloped(table: Steps, value: float) -> float:
    """Return the table's value at each bound, and on a straight line between two bounds."""
    index, values = bisect_left(table.up_to, value), table.values
    if index == 0:
        return values[0]
    edges = [0.0, *table.up_to]
    edges.append(2 * edges[-1] - edges[-2])  # The last step is as wide as the one before it.
    start, end = edges[index], edges[index + 1]
    share = min((value - start) / (end - start), 1.0) if end > start else 1.0
    return values[index - 1] + share * (values[index] - values[index - 1])


def _severity_of_service(case: Case, tables: HealthScoring, kind: HealthClass) -> float:
    """Return by how much the duty and the place shorten the expected life."""

    def factors(by_field: Mapping[str, Steps]) -> list[float]:
        given = [(table, case.number(name)) for name, table in by_field.items()]
        return [1.0 if value is None else _sloped(table, value) for table, value in given] or [1.0]

    if case.context.keys().isdisjoint([*kind.duty, *tables.location, "indoor"]):
        return 1.0
    of_place = factors(tables.location)
    outdoors = max(1.0, *of_place) * min(1.0, *of_place)
    return max(factors(kind.duty)) * with_shelter(case, tables, outdoors)


def _oil_can_matter(score: float, tables: HealthScoring, kind: HealthClass, trends: dict[str, Trend]) -> bool:
    """Return False if even the worst results leave the score below where the failure rate starts to rise."""
    if not (kind.oil_factor and kind.oil_collar):
        return False
    if score * max(kind.oil_factor.values) > tables.failure_floor_score:
        return True
    worst = {name: (lowest if _more_is_better(kind.oil[name]) else highest)(trend)[1] for name, trend in trends.items()}
    return _sloped(kind.oil_collar, _oil_score(kind, worst)) > tables.failure_floor_score


def _more_is_better(table: Steps) -> bool:
    return table.values[0] > table.values[-1]


def _oil_score(kind: HealthClass, levels: dict[str, float]) -> float:
    return sum([kind.oil[name].weight * _sloped(kind.oil[name], level) for name, level in levels.items()])


def _lasting_oil(kind: HealthClass, rule: SurvivalRule, trends: dict[str, Trend]) -> tuple[dict[str, float], int]:
    """Return each test's middle result, and the years that the longest record covers.

    One result stands for each year, so a month of frequent samples cannot outvote the years before it.
    """
    levels, years_shown = {}, 0
    for name, trend in trends.items():
        latest, yearly = trend[-1][0], []
        for span in _years_back(rule.oil_record_years):
            if latest - trend[0][0] < span:
                break
            yearly.append(trend[bisect_right(trend, (latest - span, math.inf)) - 1][1])
        yearly.sort(reverse=_more_is_better(kind.oil[name]))
        levels[name] = yearly[(len(yearly) - 1) // 2]  # Of two middle results, the better.
        years_shown = max(years_shown, len(yearly) - 1)
    return levels, years_shown


@cache
def _years_back(count: int) -> list[timedelta]:
    return [timedelta(365 * years) for years in range(count)]


def _with_oil(score: float, tables: HealthScoring, kind: HealthClass, levels: dict[str, float], weight: float) -> float:
    if not (levels and kind.oil_factor and kind.oil_collar):
        return score
    oil_score = _oil_score(kind, levels)
    factor = _sloped(kind.oil_factor, oil_score)
    if len(levels) < tables.oil_tests:
        factor = max(factor, 1.0)
    return score + weight * (max(score * factor, _sloped(kind.oil_collar, oil_score)) - score)


def _score_by_furans(case: Case, tables: HealthScoring, kind: HealthClass) -> float:
    """Return the least score that the highest confirmed 2FAL allows. Paper does not recover when its oil is treated."""
    ppm = [value for _, value in case.record.trends.get(kind.furan_exam or "", ())]
    scale, power = tables.furan_collar
    if not ppm or scale * math.pow(max(ppm), power) <= tables.failure_floor_score:
        return 0.0  # As in most units: no such score raises the failure rate.
    runs = [sorted(ppm[start : start + _RESULTS_THAT_CONFIRM]) for start in range(max(len(ppm) - 2, 1))]
    return scale * math.pow(max(run[(len(run) - 1) // 2] for run in runs), power)
