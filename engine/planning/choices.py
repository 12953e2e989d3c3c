"""Prices what could be done for a unit today: nothing, a repair, oil treatment, refurbishment or replacement."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.assessment import Assessment, Repair, Survival
from engine.life.survival import NewUnit
from engine.planning.plan import Choice, ChoiceId
from engine.planning.prices import REFURBISHMENT, Costs, PriceList, WorkPrice
from engine.planning.steering import Policy
from engine.planning.units import PlanUnit, plan_unit
from engine.wording import listed, mid_sentence
from rul_models.arrays import Array
from rul_models.planning.economics import LAST_YEAR, cost_of_new_unit, tolerable_for
from rul_models.planning.options import Ways, cost_of_keeping, median_years
from rul_models.survival import CAUSE_YEARS, CURVE_YEARS, YEARS, hazard_by_age
from signatures.schema.knowledge import Knowledge

_WHOLE_YEARS = np.searchsorted(YEARS, np.arange(CURVE_YEARS + 1))
_PRESSING = ("alert", "urgent")
_LEAVES_FAULT = "It leaves a suspected fault as it is."
_LEAVES_RISK = "The risk stays above the tolerable."


class _Work(NamedTuple):
    """One way of keeping a unit."""

    id: ChoiceId
    title: str
    repairs: list[Repair]
    price: WorkPrice


@dataclass(frozen=True, slots=True)
class Weighed:
    """The choices for one unit."""

    choices: list[Choice]
    if_kept: Choice | None = None
    """The best of those that keep the unit without refurbishing it."""
    cost_of_keeping: float = 0.0
    """What that costs beyond a unit whose repairs were free, in today's money."""


@dataclass(frozen=True, slots=True)
class Renewal:
    """The new units that would replace some units. Each array has a row for each."""

    in_service: Array
    replacement_cost: Array
    failure_cost: Array
    after_purchase: Array
    tolerable_chance: Array


def price_choices(assessment: Assessment, knowledge: Knowledge, policy: Policy) -> list[Choice]:
    """Return one asset's choices, or none for a type of asset that has no survival model."""
    unit, prices = plan_unit(knowledge, assessment), PriceList(knowledge, policy)
    if not unit.has_price:
        return []
    costs = prices.costs_of(unit)
    if unit.survival is None:
        return without_a_curve(unit, costs, prices).choices
    return weigh_choices([unit], [costs], renewal_of([unit], [costs], prices), prices)[0].choices


def renewal_of(units: Sequence[PlanUnit], costs: Sequence[Costs], prices: PriceList) -> Renewal:
    """Return the survival and the cost of a new unit in the place of each of these, which all have a survival."""
    kinds = [unit.new_unit for unit in units if unit.new_unit]
    when_new = {kind: kind.in_service(np.arange(LAST_YEAR + 1.0)) for kind in set(kinds)}
    in_service = np.reshape([when_new[kind] for kind in kinds], (-1, LAST_YEAR + 1))
    replacement, failure = np.array([each.replacement for each in costs]), np.array([each.failure for each in costs])
    after_purchase, _ = cost_of_new_unit(in_service, replacement, failure, prices.planning.discount_rate)
    tolerable = tolerable_for(np.array([each.tolerable_chance for each in costs]), in_service)
    return Renewal(in_service, replacement, failure, after_purchase, tolerable)


def without_a_curve(unit: PlanUnit, costs: Costs, prices: PriceList) -> Weighed:
    """Return the prices alone. Repairs are named as best only where a pressing fault is sure to be repairable."""
    pressing = [repair for repair in unit.repairs if repair.condition in _PRESSING]
    is_clear = bool(pressing) and chance_beyond_repair(unit, prices) == 0
    choices, best = [], None
    for work in _ways_to_mend(unit, costs, prices):
        choice = Choice(work.id, work.title, round(work.price.amount, 3), work.price.is_placeholder)
        if is_clear and best is None and not _leaves_a_fault(unit, work):
            choice.best, best = True, choice
        choices.append(choice)
    return Weighed([*choices, _replacement(costs)], best)


def of_compartment(unit: PlanUnit, owners_costs: Costs | None, prices: PriceList) -> Weighed:
    """Return the repair that a compartment's alarm calls for, as a share of its transformer's price."""
    key = prices.planning.repair_of_compartment.get(str(unit.context.get("kind")))
    if key is None or unit.condition not in _PRESSING or unit.standing == "out_of_service":
        return Weighed([])
    price = prices.of_work(key, owners_costs or prices.costs_of(unit))
    choice = Choice("repair", prices.repair_titles.get(key, "Repair it"), price.amount, price.is_placeholder, best=True)
    return Weighed([choice], choice)


def chance_beyond_repair(unit: PlanUnit, prices: PriceList) -> float:
    """Return the chance that an inspection finds the unit's worst problem not worth repairing."""
    worst = [repair for repair in unit.repairs if repair.condition == unit.condition]
    return max((prices.terms_of(repair.id).chance_beyond_repair for repair in worst), default=1.0)


def weigh_choices(units: Sequence[PlanUnit], costs: Sequence[Costs], new: Renewal, prices: PriceList) -> list[Weighed]:
    """Return the choices for units that have a survival. Those of all are worked out together."""
    if not units:
        return []
    works = [_ways_to_keep(unit, own, prices) for unit, own in zip(units, costs, strict=True)]
    owner = np.repeat(np.arange(len(units)), [len(own) for own in works])
    in_service, lasting = _curves(units, works, owner, prices.planning.refurbishment_removes)
    ways = Ways(
        in_service,
        lasting,
        new.replacement_cost[owner],
        new.failure_cost[owner],
        new.after_purchase[owner],
        new.tolerable_chance[owner],
    )
    future_costs, is_tolerable = cost_of_keeping(ways, prices.planning.discount_rate)
    figures = map(_Figures, *_life_figures(in_service), future_costs.tolist(), is_tolerable.tolist())
    of_new_units = map(
        _Figures,
        *_life_figures(new.in_service[:, : CURVE_YEARS + 1]),
        new.after_purchase.tolist(),
        [True] * len(units),
    )
    return [
        _weighed(unit, own_costs, own_works, [next(figures) for _ in own_works], of_new_unit)
        for unit, own_costs, own_works, of_new_unit in zip(units, costs, works, of_new_units, strict=True)
    ]


class _Figures(NamedTuple):
    median_years: float
    chance_10_years: float
    future_cost: float
    is_tolerable: bool


def _life_figures(in_service: Array) -> tuple[list[float], list[float]]:
    return median_years(in_service).round(1).tolist(), (1 - in_service[:, CAUSE_YEARS]).round(4).tolist()


def _ways_to_keep(unit: PlanUnit, costs: Costs, prices: PriceList) -> list[_Work]:
    """Return doing nothing first, and refurbishing last. The one before that makes every repair."""
    of_parts = [prices.of_repair(repair, costs) for repair in unit.repairs if repair.kind != "oil"]
    refurbishing = _total([prices.of_work(REFURBISHMENT, costs), *of_parts])  # Its price includes the oil's treatment.
    return [
        _Work("nothing", "Do nothing", [], WorkPrice(0.0, False)),
        *_ways_to_mend(unit, costs, prices),
        _Work("refurbish", "Refurbish", unit.repairs, refurbishing),
    ]


def _ways_to_mend(unit: PlanUnit, costs: Costs, prices: PriceList) -> list[_Work]:
    of_oil = [repair for repair in unit.repairs if repair.kind == "oil"]
    of_parts = [repair for repair in unit.repairs if repair.kind != "oil"]
    groups: dict[ChoiceId, list[Repair]] = {"repair": of_parts, "oil": of_oil}
    if of_parts and of_oil:
        groups["repair_and_oil"] = of_parts + of_oil
    return [
        _Work(key, _title(repairs), repairs, _total([prices.of_repair(repair, costs) for repair in repairs]))
        for key, repairs in groups.items()
        if repairs
    ]


def _title(repairs: list[Repair]) -> str:
    first, *others = (f"{each.title} ({listed(each.positions)})" if each.positions else each.title for each in repairs)
    return "; ".join([first, *map(mid_sentence, others)])


def _total(prices: list[WorkPrice]) -> WorkPrice:
    return WorkPrice(sum(each.amount for each in prices), any(each.is_placeholder for each in prices))


def _curves(
    units: Sequence[PlanUnit], works: list[list[_Work]], owner: NDArray[np.intp], removed: float
) -> tuple[Array, Array]:
    """Return the survival after each way of keeping, and the same without the faults that it is about to mend.

    Each repair takes away its share of the hazard that lies between the life if all is mended and that if none is.
    """
    survivals = [unit.survival for unit in units if unit.survival]
    headline = np.array([each.curve for each in survivals])
    mended = np.array([each.curve_if_repaired or each.curve for each in survivals])
    if_left = np.array([each.if_left.curve if each.if_left else each.curve for each in survivals])
    shares = np.array(
        [
            _shares_mended(unit, survival, work)
            for unit, survival, own in zip(units, survivals, works, strict=True)
            for work in own
        ]
    )
    lasting = mended[owner] ** shares[:, :1] * if_left[owner] ** (1 - shares[:, :1])
    refurbished = np.cumsum([len(own) for own in works]) - 1
    by_age = np.array([_hazard_of_age(unit.new_unit, unit.age_years) for unit in units])
    factors = np.array([[each.condition_factor or 1.0] for each in survivals])
    kept_longer = lasting[refurbished] * np.exp(np.minimum(removed * factors * by_age, 700))
    lasting[refurbished] = np.minimum.accumulate(kept_longer, axis=1)
    until_mended = np.divide(headline, mended, out=np.ones_like(mended), where=mended > 0)
    return np.minimum.accumulate(lasting * until_mended[owner] ** shares[:, 1:], axis=1), lasting


def _shares_mended(unit: PlanUnit, survival: Survival, work: _Work) -> tuple[float, float]:
    """Return the share of the added hazard that the work takes away, and that of the active faults' hazard."""
    if len(work.repairs) == len(unit.repairs) or not (survival.if_left and survival.if_left.shares):
        return 1.0, 1.0
    of_added = sum(survival.if_left.shares.get(repair.id, 0.0) for repair in work.repairs)
    fault_rate = sum(repair.hazard_per_year for repair in unit.repairs)
    of_faults = sum(repair.hazard_per_year for repair in work.repairs) / fault_rate if fault_rate else 0.0
    return min(of_added, 1.0), of_faults


def _hazard_of_age(new_unit: NewUnit | None, age_years: float | None) -> Array:
    assert new_unit is not None and age_years is not None  # A unit that has a survival has both.
    of_whole_years: Array = hazard_by_age(new_unit.lifetimes, age_years)[_WHOLE_YEARS]
    return of_whole_years


def _weighed(unit: PlanUnit, costs: Costs, works: list[_Work], figures: list[_Figures], new: _Figures) -> Weighed:
    figures = [_as_its_survival_has_it(figures[0], unit), *figures[1:]]
    years_as_it_is = figures[0].median_years
    choices = []
    for work, own in zip(works, figures, strict=True):
        choice = Choice(work.id, work.title, round(work.price.amount, 3), work.price.is_placeholder)
        if _leaves_a_fault(unit, work):
            choice.objection = _LEAVES_FAULT
        elif not own.is_tolerable:
            choice.objection = _LEAVES_RISK
        choices.append(_with_figures(choice, own, years_as_it_is))
    keeping = choices[:-1]
    choices.append(_with_figures(_replacement(costs), new, years_as_it_is))
    _cheapest([each for each in choices if not each.objection]).best = True
    # A unit whose risk no work makes tolerable may still have to wait for money.
    tolerable = [each for each in keeping if not each.objection]
    if_kept = _cheapest(tolerable or [each for each in keeping if each.objection != _LEAVES_FAULT])
    return Weighed(choices, if_kept, max((if_kept.present_cost or 0.0) - figures[-2].future_cost, 0.0))


def _cheapest(choices: list[Choice]) -> Choice:
    return min(choices, key=lambda choice: choice.present_cost or 0.0)


def _as_its_survival_has_it(doing_nothing: _Figures, unit: PlanUnit) -> _Figures:
    """A report shows this life twice. Worked out twice, it could be rounded to different years."""
    survival = unit.survival and (unit.survival.if_left or unit.survival)
    if survival is None or survival.median_years is None:
        return doing_nothing
    return doing_nothing._replace(median_years=survival.median_years)


def _with_figures(choice: Choice, figures: _Figures, years_as_it_is: float) -> Choice:
    choice.median_years, choice.chance_10_years = figures.median_years, figures.chance_10_years
    choice.years_gained = round(figures.median_years - years_as_it_is, 1)
    choice.present_cost = round(choice.cost + figures.future_cost, 3)
    return choice


def _leaves_a_fault(unit: PlanUnit, work: _Work) -> bool:
    return any(repair.condition in _PRESSING and repair not in work.repairs for repair in unit.repairs)


def _replacement(costs: Costs) -> Choice:
    return Choice("replace", "Replace the unit", costs.replacement, costs.replacement_source == "placeholder")
