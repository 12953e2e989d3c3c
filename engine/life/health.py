"""The CNAIM health score and yearly probability of failure."""

import math
from bisect import bisect_left
from collections.abc import Mapping

from engine.assessment import HealthScore
from engine.grading.findings import Findings
from engine.record.case import Case
from signatures.schema.base import applies
from signatures.schema.health import HealthClass, HealthScoring, ScoredExam, Steps

_FURTHER_FACTORS = 3
_NEUTRAL_FACTORS = (1.0, 1.0)
"""The method's observed and measured condition inputs, which are not collected here."""

Modifier = tuple[str, float, float]
"""What was tested, its factor and its collar (the least score that it allows)."""


def health_score(case: Case, findings: Findings) -> HealthScore | None:
    """None without an age, or for an asset that the method has no class for."""
    tables, age_years, found = case.knowledge.health, case.number("age_years"), class_and_normal_life(case)
    if found is None or age_years is None:
        return None
    kind, normal_life_years = found
    case.nameplate_fields_used.update(kind.when)
    duty = max(_nameplate_factors(case, kind.duty), default=1.0)
    expected_life_years = normal_life_years / (duty * _location_factor(case, tables))
    usual_rate = ageing_rate(tables, expected_life_years)
    initial = score_by_age(tables, usual_rate, age_years)

    modifiers = _modifiers(case, findings, tables, kind) if applies(tables.tests_when, case.context) else []
    factor = _combine([factor for _, factor, _ in modifiers], tables) * (case.number("reliability_factor") or 1)
    collar = min(max([tables.new_score, *(collar for _, _, collar in modifiers)]), tables.score_cap)
    score = max(min(initial * factor, tables.score_cap), collar)

    forecast_rate = _forecast_rate(tables, score, age_years, usual_rate)
    in_5, in_10 = (min(score * math.exp(forecast_rate * years), tables.forecast_cap) for years in (5, 10))
    drivers = [
        f"Age {age_years:g} of an expected {expected_life_years:.0f} years gives {initial:.2f} ({kind.title} class)."
    ]
    for name, own_factor, own_collar in modifiers:
        if own_collar >= score > initial * factor:
            drivers.append(f"The {name} results raise the score to {score:.2f}.")
        elif own_factor != 1:
            drivers.append(f"The {name} results give a factor of {own_factor:g}.")
    return HealthScore(
        score=round(score, 5),
        band=[band for band, start in tables.bands.items() if score >= start or start <= tables.new_score][-1],
        failure_probability_per_year=round(failure_rate(tables, kind, score), 6),
        score_in_5_years=round(in_5, 4),
        score_in_10_years=round(in_10, 4),
        failure_probability_in_year_10=round(failure_rate(tables, kind, in_10), 6),
        years_to_worst_band=round(max(math.log(max(tables.bands.values()) / score), 0) / forecast_rate, 1),
        drivers=drivers,
    )


def class_and_normal_life(case: Case) -> tuple[HealthClass, float] | None:
    classes = case.knowledge.health.classes.values()
    kind = next((each for each in classes if applies(each.when, case.context)), None)
    if kind is None:
        return None
    return next(((kind, row.years) for row in kind.normal_life if applies(row.when, case.context)), None)


def ageing_rate(tables: HealthScoring, expected_life_years: float) -> float:
    return math.log(tables.end_of_life_score / tables.new_score) / expected_life_years


def score_by_age(tables: HealthScoring, rate_per_year: float, age_years: float) -> float:
    return min(tables.new_score * math.exp(rate_per_year * age_years), tables.end_of_life_score)


def _step(table: Steps, value: float) -> float:
    return table.values[bisect_left(table.up_to, value)]


def _nameplate_factors(case: Case, tables: Mapping[str, Steps]) -> list[float]:
    return [1.0 if (value := case.number(name)) is None else _step(table, value) for name, table in tables.items()]


def _location_factor(case: Case, tables: HealthScoring) -> float:
    factors = _nameplate_factors(case, tables.location) or [1.0]
    harsh = sum(factor > 1 for factor in factors)
    outdoors = max(factors) + tables.location_increment * (harsh - 1) if harsh else min(factors)
    return with_shelter(case, tables, outdoors)


def with_shelter(case: Case, tables: HealthScoring, outdoors: float) -> float:
    """Return the location factor, given what it would be outdoors."""
    if case.context.get("indoor"):
        return tables.indoor_floor + tables.indoor_share * (outdoors - tables.indoor_floor)
    return outdoors


def _modifiers(case: Case, findings: Findings, tables: HealthScoring, kind: HealthClass) -> list[Modifier]:
    numbers = {
        finding.method or key: finding.value
        for key, finding in findings.by_exam.items()
        if finding.value is not None and not isinstance(finding.value, str)
    }
    modifiers: list[Modifier] = []
    if kind.oil_factor and kind.oil_collar and (tested := len(kind.oil.keys() & numbers.keys())):
        oil_score = _weighted_states(kind.oil, numbers)
        factor = _step(kind.oil_factor, oil_score)
        modifiers.append(
            ("oil", factor if tested >= tables.oil_tests else max(factor, 1), _step(kind.oil_collar, oil_score))
        )
    if kind.gas.keys() & numbers.keys():
        gas_score = _weighted_states(kind.gas, numbers)
        modifiers.append(("gas", _gas_change_factor(case, kind, gas_score), gas_score / tables.gas_collar_divider))
    if kind.furan_exam in numbers:
        ppm = numbers[kind.furan_exam]
        scale, power = tables.furan_collar
        modifiers.append(("furan", _step(tables.furan_factor, ppm), scale * math.pow(ppm, power)))
    return modifiers


def _weighted_states(tables: Mapping[str, ScoredExam], values: Mapping[str, float]) -> float:
    return sum(table.weight * _step(table, values[name]) for name, table in tables.items() if name in values)


def _gas_change_factor(case: Case, kind: HealthClass, score: float) -> float:
    trends = {name: case.record.fresh_trend(name) for name in kind.gas}
    if kind.gas_change_factor is None or any(len(trend) < 2 for trend in trends.values()):
        return 1.0
    before = _weighted_states(kind.gas, {name: trend[-2][1] for name, trend in trends.items()})
    # The method is silent on an earlier score of zero. The change is then set against one step of the heaviest gas.
    base = before or max(table.weight * table.values[1] for table in kind.gas.values())
    return _step(kind.gas_change_factor, 100 * (score - before) / base)


def _combine(factors: list[float], tables: HealthScoring) -> float:
    ordered = sorted([*factors, *_NEUTRAL_FACTORS], reverse=True)
    if ordered[0] > 1:
        excess = sum(factor - 1 for factor in ordered[1 : 1 + _FURTHER_FACTORS] if factor > 1)
        return ordered[0] + excess / tables.factor_divider
    return ordered[-1] + (ordered[-2] - 1) / tables.factor_divider


def _forecast_rate(tables: HealthScoring, score: float, age_years: float, usual_rate: float) -> float:
    rate = usual_rate
    if score > tables.new_score:
        rate = min(math.log(score / tables.new_score) / age_years if age_years else math.inf, 2 * usual_rate)
    low, high, most = tables.ageing_reduction
    return rate / (1 + (most - 1) * min(max((score - low) / (high - low), 0), 1))


def failure_rate(tables: HealthScoring, kind: HealthClass, score: float) -> float:
    x = tables.failure_c * max(score, tables.failure_floor_score)
    return kind.failure_k * (1 + x + x**2 / 2 + x**3 / 6)
