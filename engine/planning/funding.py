"""The calendar and the money of a plan: its years, its order dates, and what is left to spend once pins are paid."""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from engine.planning.choices import chance_beyond_repair
from engine.planning.prices import Costs, PriceList
from engine.planning.units import PlanUnit
from rul_models.arrays import Array
from rul_models.planning.budget import Funds

_HALF_A_YEAR = timedelta(182)
_DAYS_PER_YEAR = 365.25
_ROUNDING = 1e-9


class OverBudgetError(ValueError):
    """The pinned units alone cost more than the budget gives."""


@dataclass(frozen=True, slots=True)
class Calendar:
    """The plan's years. Each is twelve months from `as_of`, and is named for the calendar year that holds most."""

    as_of: date
    year_count: int
    lead_time_years: float = 0.0

    @property
    def first_year(self) -> int:
        return (self.as_of + _HALF_A_YEAR).year

    @property
    def years(self) -> range:
        return range(self.first_year, self.first_year + self.year_count)

    @property
    def first_delivery(self) -> date:
        """When a unit arrives that is ordered on the plan's first day."""
        return self._months_from(self.as_of, self._lead_time_months)

    @property
    def years_before_delivery(self) -> int:
        return math.ceil(self._lead_time_months / 12)

    @property
    def _lead_time_months(self) -> int:
        return math.ceil(12 * self.lead_time_years - _ROUNDING)

    def start_of(self, year: int) -> date:
        """Return the first day of a year of the plan."""
        return self._months_from(self.as_of, 12 * (year - self.first_year))

    def order_date(self, year: int) -> date:
        """Return the last day on which to order for a year, or the plan's first day if that is past."""
        return self._months_from(self.as_of, max(12 * (year - self.first_year) - self._lead_time_months, 0))

    def order_year(self, year: int) -> int:
        """Return the year of the plan that holds `order_date`."""
        return max(year - self.years_before_delivery, self.first_year)

    def delivery(self, year: int) -> date:
        """Return the day on which a unit is there for a year."""
        return max(self.start_of(year), self.first_delivery)

    def years_since(self, day: date) -> float:
        """Return the years from an earlier day to the plan's first."""
        return round((self.as_of - day).days / _DAYS_PER_YEAR, 1)

    @staticmethod
    def _months_from(day: date, months: int) -> date:
        years, month = divmod(day.month - 1 + months, 12)
        return date(day.year + years, month + 1, 1) + timedelta(day.day - 1)


def urgent_reserve(unit: PlanUnit, costs: Costs, prices: PriceList) -> float:
    """Return the expected cost of an urgent unit: its pressing repairs, or a new unit if it is beyond them."""
    pressing = [repair for repair in unit.repairs if repair.condition in ("alert", "urgent")]
    repairing = sum(prices.of_repair(repair, costs).amount for repair in pressing)
    beyond = chance_beyond_repair(unit, prices)
    return round((1 - beyond) * min(repairing, costs.replacement) + beyond * costs.replacement, 3)


def funds_to_schedule(
    budget: float, carry_over: bool, pinned_costs: Array, reserve: float, calendar: Calendar
) -> tuple[Funds, Array]:
    """Return the money that is left after the pinned units and the reserve, and what each year gives to the reserve."""
    funds = Funds(np.full(calendar.year_count, budget), carry_over).less(pinned_costs)
    balances = funds.by_year.cumsum() if carry_over else funds.by_year
    if (is_short := balances < -_ROUNDING * budget).any():
        index = int(is_short.argmax())
        raise OverBudgetError(
            f"the pinned units cost {-balances[index]:,.0f} more than the budget gives {'by' if carry_over else 'in'} "
            f"{calendar.years[index]}; pin them later, or raise the budget"
        )
    set_aside = funds.earliest(reserve)
    return funds.less(set_aside), set_aside
