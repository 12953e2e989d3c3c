"""Checks what a plan is asked for: by itself before any work is done, and then against the fleet."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_number, as_whole_number, briefly
from engine.planning.build import MOST_PLAN_YEARS, PlanRequest
from engine.planning.funding import Calendar
from engine.planning.prices import repair_titles
from engine.planning.steering import Policy, Steering
from engine.planning.units import PlanUnit
from signatures.schema.knowledge import Knowledge

DEFAULT_YEARS = 10
DEFAULT_TIME_LIMIT_S = 3.0
_LARGEST_CARRIED_BUDGET = 1e18


class PlanTerms:
    """The years, the budget, the steering and the time limit of a plan."""

    def __init__(
        self,
        years: int = DEFAULT_YEARS,
        budget: float | None = None,
        time_limit_s: float = DEFAULT_TIME_LIMIT_S,
        steering: Steering | None = None,
    ) -> None:
        self.years = as_whole_number(years, "years", least=1)
        if self.years > MOST_PLAN_YEARS:
            raise InputError(f"years: a plan covers at most {MOST_PLAN_YEARS} years, not {self.years}")
        self.budget = None if budget is None else _zero_or_more(budget, "budget")
        self.time_limit_s = _zero_or_more(time_limit_s, "time_limit_s")
        self.steering = steering or Steering()
        if self.steering.carry_over and (self.budget or 0) > _LARGEST_CARRIED_BUDGET:
            raise InputError(f"budget: at most {_LARGEST_CARRIED_BUDGET:g} can be carried over; give none for no limit")
        if both := self.steering.pinned.keys() & set(self.steering.excluded):
            raise InputError(f"{briefly(min(both))} cannot be both pinned and excluded")

    def request_for(self, fleet: Sequence[PlanUnit], knowledge: Knowledge, as_of: date) -> PlanRequest:
        """Return the terms for this fleet, or refuse those that do not fit it."""
        _check_units(self.steering, fleet, Calendar(as_of, self.years))
        _check_policy(self.steering.policy, knowledge)
        currency = _currency(fleet, knowledge, self.steering.policy)
        return PlanRequest(as_of, self.years, self.budget, self.steering, currency, self.time_limit_s)


def pins_in(arguments: Iterable[str]) -> dict[str, int]:
    """Return the pins in texts of the form ASSET=YEAR. The asset's name may hold an equals sign too."""
    pins = {}
    for argument in arguments:
        name, _, year = argument.rpartition("=")
        if not (name and re.fullmatch(r"[0-9]{4}", year)):
            raise InputError(f"{briefly(argument)} is not a pin of the form ASSET=YEAR, such as T1=2030")
        pins[name] = int(year)
    return pins


def checked_steering(given: Mapping[str, Any], labels: Mapping[str, str] | None = None) -> Steering:
    """Return the steering, or refuse it with the path of the field at fault, or with the label that a form gives it."""
    try:
        return Steering.model_validate(given)
    except ValidationError as error:
        problem = error.errors()[0]
        place = ".".join(map(str, problem["loc"]))
        if labels and place in labels:  # A form's units differ from the policy's, so its limits would mislead.
            raise InputError(f"{labels[place][:120]}: that value is out of range") from None
        raise InputError(f"{place[:120]}: {problem['msg'].lower()}, but got {briefly(problem['input'])}") from None


def _zero_or_more(value: object, name: str) -> float:
    number = as_number(value, name)
    if number is None or number < 0:
        raise InputError(f"{name}: expected a number that is 0 or more, but got {value}")
    return number


def _check_units(steering: Steering, fleet: Sequence[PlanUnit], calendar: Calendar) -> None:
    units = {unit.id: unit for unit in fleet}
    for name in (*steering.pinned, *steering.excluded):
        _check_name(name, units, "the plan has no asset")
    for name, year in steering.pinned.items():
        if not units[name].has_price:
            raise InputError(f"{briefly(name)} cannot be pinned: the plan has no price for such an asset")
        if year not in calendar.years:
            span = f"{calendar.years[0]} to {calendar.years[-1]}"
            raise InputError(f"{briefly(name)} is pinned to {year}, but the plan runs from {span}")


def _check_policy(policy: Policy, knowledge: Knowledge) -> None:
    planning = knowledge.planning
    for title in (*policy.replacement_cost, *policy.spares_in_stock):
        _check_name(title, [each.title for each in planning.voltage_classes], "there is no voltage class")
    for level in (*policy.failure_times_replacement, *policy.tolerable_chance):
        _check_name(level, knowledge.priority.criticality_weights, "there is no criticality")
    repairs = {*planning.repair_cost, *repair_titles(knowledge)}
    for key in policy.repair_cost:
        _check_name(key, repairs, "there is no repair")


def _check_name(name: str, known: Collection[str], problem: str) -> None:
    if name not in known:
        near = get_close_matches(name[:200], sorted(known), n=1)
        raise InputError(f"{problem} {briefly(name)}" + (f"; did you mean {near[0]!r}?" if near else ""))


def _currency(units: Sequence[PlanUnit], knowledge: Knowledge, policy: Policy) -> str | None:
    """Return the one currency that is named, or None. Several are refused, since no exchange rate is known."""
    named = [(knowledge.planning.currency or "", "planning.currency"), (policy.currency or "", "the plan's policy")]
    named += sorted((unit.currency, f"the nameplate of {unit.id}") for unit in units if unit.currency)
    first_use: dict[str, tuple[str, str]] = {}
    for currency, place in named:
        if currency:
            first_use.setdefault(currency.casefold(), (currency, place))
    if len(first_use) > 1:
        uses = "; ".join(f"{currency!r} in {place}" for currency, place in list(first_use.values())[:4])
        raise InputError(f"a plan needs all its costs in one currency, but there are several: {uses}")
    return next((currency for currency, _ in first_use.values()), None)
