"""A replacement plan. Its fields are those of the JSON output."""

import datetime as dt
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

from pydantic import TypeAdapter

from engine.html_view import html_view
from engine.planning.prices import CostSource
from engine.planning.steering import Steering
from engine.planning.units import Standing

ChoiceId = Literal["nothing", "repair", "oil", "repair_and_oil", "refurbish", "replace"]


@dataclass(slots=True)
class Choice:
    """One thing that could be done for a unit today. Without a survival curve it has only its price."""

    id: ChoiceId
    title: str
    cost: float
    placeholder: bool
    """Whether a shipped placeholder enters `cost`."""
    best: bool = False
    median_years: float | None = None
    years_gained: float | None = None
    """In the median, against doing nothing."""
    chance_10_years: float | None = None
    present_cost: float | None = None
    """Its cost, and that of all later failures and replacements at this place, in today's money."""
    objection: str = ""
    """Why it cannot be the best, however little it costs."""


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
    order: list[str] = field(default_factory=list)
    """The units whose replacements are to be ordered in this year."""
    set_aside: float = 0.0
    """What this year's budget gives to urgent units."""
    carried_over: float | None = None
    """What is left for the next year. None unless a budget carries over."""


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
    present_saving_at_half_hazard: float | None = None
    present_saving_at_double_hazard: float | None = None
    """What the same schedule saves if today's units leave service half or twice as fast."""
    urgent_reserve: float = 0.0
    """The expected cost of repairing or replacing the urgent units."""
    repair_cost: float = 0.0
    """That of the repairs that pay, for the other units in service. No budget of replacements covers it."""
    spares_cost: float = 0.0
    """That of the spares to buy. Nor does it cover this."""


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
    in_stock: int = 0
    to_buy: int | None = None
    """`spares_with_plan` less `in_stock`."""
    cost: float = 0.0
    """That of `to_buy` units at the mean price of the class."""


@dataclass(slots=True, unsafe_hash=True)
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
    steered: Literal["pinned", "excluded"] | None = None
    order_by: dt.date | None = None
    """A lead time before its year starts, or the plan's first day if that is past."""
    delivery: dt.date | None = None
    """The start of its year, or the later day on which a unit that is ordered at once arrives."""
    last_tested: dt.date | None = None
    evidence_age_years: float | None = None
    evidence_is_old: bool = False
    due_year_at_half_hazard: int | None = None
    due_year_at_double_hazard: int | None = None
    """None if it would not be due within the plan."""
    present_saving: float | None = None
    reserve: float | None = None
    """For an urgent unit, the expected cost of repairing or replacing it."""
    choices: list[Choice] = field(default_factory=list, hash=False)
    repair: ChoiceId | None = None
    """The choice that the plan counts on for a unit that it keeps for now. None if there is no work to do."""

    @property
    def best_choice(self) -> Choice | None:
        return next((choice for choice in self.choices if choice.best), None)

    @property
    def repair_choice(self) -> Choice | None:
        return next((choice for choice in self.choices if choice.id == self.repair), None)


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
    steering : Steering
        The carry-over, pins, policy and the rest that the plan was asked for.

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
    steering: Steering = field(default_factory=Steering)

    @property
    def replacements(self) -> list[PlanEntry]:
        """The units that the plan replaces, by year."""
        return [entry for entry in self.assets if entry.year is not None]

    @property
    def unfunded(self) -> list[PlanEntry]:
        """The units that are due, but for which no year of the plan has room."""
        left_out = [entry for entry in self.assets if entry.year is None and entry.due_year is not None]
        return [entry for entry in left_out if entry.steered is None]

    @property
    def repairs(self) -> list[PlanEntry]:
        """The units that are to be repaired, or to have their oil treated. Urgent units are not among them."""
        return [entry for entry in self.assets if entry.repair]

    def with_standing(self, standing: Standing) -> list[PlanEntry]:
        """Return the entries of one standing, such as "urgent", "no_year_built" or "out_of_service"."""
        return [entry for entry in self.assets if entry.standing == standing]

    def to_dict(self) -> dict[str, Any]:
        """Return what `coilwatch plan --json` prints, as a dict of plain values."""
        return {"schema": 1, **_adapter().dump_python(self, mode="json")}

    @staticmethod
    def from_json(text: str | bytes) -> "ReplacementPlan":
        """Read a plan from what `coilwatch plan --json` prints."""
        return _adapter().validate_json(text)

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
