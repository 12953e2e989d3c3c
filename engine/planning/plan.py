"""A replacement plan. Its fields are those of the JSON output."""

import datetime as dt
from dataclasses import dataclass
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from engine.html_view import html_view
from engine.planning.units import CostSource, Standing


@dataclass(frozen=True, slots=True)
class PlanYear:
    """Twelve months of the plan. `year` is the calendar year in which most of them fall."""

    year: int
    start: dt.date
    expected_removals: float
    """How many of today's units leave service unplanned, if none is replaced."""
    removals_range: tuple[int, int]
    """The 5th and the 95th percentile."""
    expected_removals_with_plan: float
    removals_range_with_plan: tuple[int, int]
    replace: list[str]
    cost: float
    """The price of the units in `replace`."""
    risk_without_plan: float
    risk_with_plan: float
    """The expected cost of the year's unplanned removals: the new units and the consequences."""


@dataclass(frozen=True, slots=True)
class PlanTotals:
    """The sums over all the plan's years."""

    expected_removals: float
    removals_range: tuple[int, int]
    expected_removals_with_plan: float
    removals_range_with_plan: tuple[int, int]
    replacements: int
    cost: float
    risk_without_plan: float
    risk_with_plan: float
    present_saving: float
    """How much less all the future is expected to cost with the plan, in today's money. It may be negative."""
    removals_without_year_built: float | None
    """What the units without a year built would add to `expected_removals`, if they are like the others."""


@dataclass(frozen=True, slots=True)
class Spares:
    """The spare units that one voltage class needs to cover its unplanned removals while new ones are on order."""

    voltage_class: str
    units: int
    """Those that are planned for, and those without a year built."""
    expected_removals: float | None
    """Within the lead time. This and the next two are None if no unit of the fleet has a survival."""
    spares: int | None
    spares_with_plan: int | None
    urgent: int
    """Each may need a spare at once, beyond `spares`."""
    out_of_service: int


@dataclass(frozen=True, slots=True)
class PlanEntry:
    """One asset in the plan. Every asset of the fleet has an entry."""

    id: str
    type: str
    standing: Standing
    reason: str
    site: str
    condition: str | None
    voltage_class: str
    age_years: float | None
    year: int | None = None
    """When the plan replaces it."""
    due_year: int | None = None
    """When it would be replaced if there were no budget."""
    chance_1_year: float | None = None
    chance_10_years: float | None = None
    replacement_cost: float | None = None
    replacement_cost_source: CostSource | None = None
    failure_cost: float | None = None
    failure_cost_source: CostSource | None = None


@dataclass(frozen=True, slots=True)
class Assumption:
    """A setting that the plan rests on. `id` is its key under `planning` in the knowledge base."""

    id: str
    title: str
    text: str
    placeholder: bool


@dataclass(frozen=True)
class ReplacementPlan:
    """Which units to replace in which year, what that costs, and the risk with and without it.

    Attributes
    ----------
    as_of : date
        The day on which the first year starts.
    years : list of PlanYear
        For each `year`: its `expected_removals`, the ids to `replace`, their `cost`, and the risk.
    totals : PlanTotals
        The sums over those years.
    spares : list of Spares
        The spare units needed, by voltage class.
    assets : list of PlanEntry
        Every asset of the fleet, with its year or the reason why it has none.
    budget_per_year : float or None
        The most that one year's replacements may cost.
    currency : str or None
        None if neither the nameplates nor the local knowledge name one.
    placeholder_prices, placeholder_risk : bool
        Whether shipped placeholders enter the prices, and whether they enter the risk in money.
    assumptions : list of Assumption
        The costs and the policy, each marked if it is a shipped placeholder.
    optimality_gap : float
        0 if the schedule is proved to be the best. Otherwise the best gains at most this share more.
    notes : list of str
        What a reader must know before relying on the plan.
    warnings : list of str
        Data that was set aside or is in doubt.
    knowledge_version : str
        That of the knowledge base.

    Examples
    --------
    >>> plan = coilwatch.plan_replacements(coilwatch.example_fleet(), years=5)
    >>> len(plan.years), len(plan.assets)
    (5, 13)
    >>> "NB-T2" in [entry.id for entry in plan.with_standing("urgent")]
    True
    """

    as_of: dt.date
    budget_per_year: float | None
    currency: str | None
    placeholder_prices: bool
    placeholder_risk: bool
    years: list[PlanYear]
    totals: PlanTotals
    spares: list[Spares]
    assumptions: list[Assumption]
    optimality_gap: float
    notes: list[str]
    warnings: list[str]
    knowledge_version: str
    assets: list[PlanEntry]

    @property
    def replacements(self) -> list[PlanEntry]:
        """The units that the plan replaces, by year."""
        return [entry for entry in self.assets if entry.year is not None]

    @property
    def unfunded(self) -> list[PlanEntry]:
        """The units that are due, but for which the budget has no room in any year."""
        return [entry for entry in self.assets if entry.year is None and entry.due_year is not None]

    def with_standing(self, standing: Standing) -> list[PlanEntry]:
        """Return the entries of one standing, such as "urgent", "no_year_built" or "out_of_service"."""
        return [entry for entry in self.assets if entry.standing == standing]

    def to_dict(self) -> dict[str, Any]:
        """Return what `coilwatch plan --json` prints, as a dict of plain values."""
        return {"schema": 1, **_adapter().dump_python(self, mode="json")}

    def _summary_line(self) -> str:
        return f"{self.years[0].year} to {self.years[-1].year}, replacements: {self.totals.replacements:,}"

    def __repr__(self) -> str:
        return f"<ReplacementPlan: {self._summary_line()}>"

    def _repr_html_(self) -> str:
        headings = ("Year", "Expected removals", "Replace", "Cost (placeholder)" if self.placeholder_prices else "Cost")
        rows = [
            (each.year, f"{each.expected_removals:.1f}", ", ".join(each.replace), f"{each.cost:,.0f}")
            for each in self.years
        ]
        return html_view(f"Replacement plan, {self._summary_line()}", headings, rows, self.notes)


@cache
def _adapter() -> TypeAdapter[ReplacementPlan]:
    return TypeAdapter(ReplacementPlan)
