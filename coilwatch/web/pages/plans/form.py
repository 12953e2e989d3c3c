"""The plan's form. All that it holds is in the page's address, so a plan can be bookmarked, and needs no script."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self
from urllib.parse import urlencode

from starlette.datastructures import QueryParams

from coilwatch.errors import InputError
from coilwatch.fleet.values import briefly
from coilwatch.services.planning.terms import DEFAULT_YEARS, PlanTerms, checked_steering, pins_in
from engine.planning.plan import ReplacementPlan
from engine.planning.prices import REFURBISHMENT, repair_titles
from engine.planning.units import PlanUnit
from signatures.schema.knowledge import Knowledge
from signatures.schema.planning import rule_for

FLAGS = {
    "carry_over": "Carry over what is not spent",
    "fund_urgent": "Set money aside for urgent units",
    "after_delivery": "Wait for delivery",
}
_NOT_TERMS = ("pin", "exclude", "pick", "unit", "unit_year", "act", "pin_year", "free")


class PolicyField(NamedTuple):
    """A number of the form, and where it goes in the plan's policy. `{}` in a name stands for the key of a table."""

    name: str
    title: str
    path: tuple[str, ...]
    shown_per_unit: float = 1


_PRICE = PolicyField("price.{}", "Price of a new unit", ("replacement_cost", "{}", "amount"))
_PER_MVA = PolicyField("per_mva.{}", "Plus for each MVA", ("replacement_cost", "{}", "per_mva"))
_STOCK = PolicyField("stock.{}", "Other spares in stock", ("spares_in_stock", "{}"))
_FAILURE = PolicyField("failure.{}", "Failure cost, times the price", ("failure_times_replacement", "{}"))
_TOLERABLE = PolicyField("tolerable_pct.{}", "Tolerable chance, % a year", ("tolerable_chance", "{}"), 100)
_REPAIR = PolicyField("repair.{}", "Price", ("repair_cost", "{}"))
_DISCOUNT = PolicyField("discount_pct", "Discount rate, % a year", ("discount_rate",), 100)
_LEAD_TIME = PolicyField("lead_months", "Lead time, months", ("lead_time_years",), 12)
_COVER = PolicyField("cover_pct", "Cover by spares, %", ("spares_confidence",), 100)
_FIELDS = (_PRICE, _PER_MVA, _STOCK, _FAILURE, _TOLERABLE, _REPAIR, _DISCOUNT, _LEAD_TIME, _COVER)
_BY_PREFIX = {each.name.partition(".")[0]: each for each in _FIELDS}


@dataclass
class PlanForm:
    """What was typed, as text, so that a form that is refused comes back as it was sent."""

    typed: dict[str, str] = field(default_factory=dict)
    pinned: dict[str, int] = field(default_factory=dict)
    excluded: list[str] = field(default_factory=list)

    @classmethod
    def from_query(cls, query: QueryParams) -> Self:
        """Return the form that an address holds."""
        typed = {name: text.strip() for name, text in query.items() if text.strip() and name not in _NOT_TERMS}
        typed = {name: text for name, text in typed.items() if not (name in FLAGS and text in ("0", "false", "off"))}
        typed.setdefault("years", str(DEFAULT_YEARS))
        return cls(typed, pins_in(query.getlist("pin")), list(dict.fromkeys(query.getlist("exclude"))))

    @classmethod
    def from_plan(cls, plan: ReplacementPlan) -> Self:
        """Return the form that asks for this plan."""
        steering = plan.steering
        typed = {"years": str(len(plan.years))} | {name: "on" for name in FLAGS if getattr(steering, name)}
        if plan.budget_per_year is not None:
            typed["budget"] = _text(plan.budget_per_year)
        if steering.policy.currency:
            typed["currency"] = steering.policy.currency
        policy = steering.policy.model_dump()
        for each in _FIELDS:
            for key in policy[each.path[0]] if "{}" in each.name else [""]:
                value: Any = policy
                for step in each.path:
                    value = value[key if step == "{}" else step]
                if value is not None:
                    typed[each.name.replace("{}", key)] = _text(value * each.shown_per_unit)
        return cls(typed, dict(steering.pinned), list(steering.excluded))

    def steer(self, names: Sequence[str], act: str, year: str = "") -> None:
        """Pin, exclude or free some assets. Any other `act` leaves them as they are."""
        for name in names if act in ("pin", "exclude", "free") else ():
            self.pinned.pop(name, None)
            self.excluded = [each for each in self.excluded if each != name]
            if act == "pin":
                self.pinned |= pins_in([f"{name}={year}"])
            elif act == "exclude":
                self.excluded.append(name)

    def keep_to(self, units: Sequence[PlanUnit], first_year: int) -> None:
        """Bring an earlier plan's steering up to date: forget assets that are gone, and move pins that are past."""
        names = {unit.id for unit in units if unit.has_price}
        self.pinned = {name: max(year, first_year) for name, year in self.pinned.items() if name in names}
        self.excluded = [name for name in self.excluded if name in names]

    @property
    def query(self) -> str:
        pins = [("pin", f"{name}={year}") for name, year in self.pinned.items()]
        return urlencode([*self.typed.items(), *pins, *(("exclude", name) for name in self.excluded)])

    @property
    def has_policy(self) -> bool:
        return any(name == "currency" or name.partition(".")[0] in _BY_PREFIX for name in self.typed)

    def terms(self) -> PlanTerms:
        """Return the checked terms, or refuse them by the label of the field at fault."""
        policy: dict[str, Any] = {"currency": self.typed.get("currency")}
        labels = {"policy.currency": "Currency"}
        for name, text in self.typed.items():
            prefix, _, key = name.partition(".")
            if each := _BY_PREFIX.get(prefix):
                *tables, last = path = [key if step == "{}" else step for step in each.path]
                label = labels[".".join(["policy", *path])] = f"{each.title} ({key})" if key else each.title
                table = policy
                for step in tables:
                    table = table.setdefault(step, {})
                table[last] = _number(text, label) / each.shown_per_unit
        for title, price in policy.get("replacement_cost", {}).items():
            if "amount" not in price:
                raise InputError(f"{_PRICE.title} ({title}): give it too, since you gave a price for each MVA")
        given = {name: name in self.typed for name in FLAGS}
        steering = checked_steering(
            {**given, "pinned": self.pinned, "excluded": self.excluded, "policy": policy}, labels
        )
        years, budget = _number(self.typed["years"], "Years"), self.typed.get("budget")
        if not years.is_integer():
            raise InputError(f"Years: expected a whole number, but got {years:g}")
        return PlanTerms(int(years), None if budget is None else _number(budget, "Budget"), steering=steering)


def _number(text: str, label: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{label}: {briefly(text)} is not a number") from None


def _text(number: float) -> str:
    return f"{number:.15g}" if abs(number) >= 1000 else f"{number:.10g}"


class Cell(NamedTuple):
    """One field of the form, with what counts while it is left empty."""

    name: str
    title: str
    default: str


class PolicyTable(NamedTuple):
    title: str
    rows: dict[str, list[Cell]]


def policy_tables(form: PlanForm, units: Sequence[PlanUnit], knowledge: Knowledge) -> list[PolicyTable]:
    """Return the fields for the classes, criticalities and repairs of this knowledge base."""
    return [
        PolicyTable("Voltage class", dict(_class_rows(form, units, knowledge))),
        PolicyTable("Criticality", dict(_criticality_rows(knowledge))),
        PolicyTable("Work", dict(_repair_rows(knowledge))),
    ]


def policy_settings(knowledge: Knowledge) -> list[Cell]:
    """Return the fields that hold for the whole fleet."""
    single = (_DISCOUNT, _LEAD_TIME, _COVER)
    return [_cell(each, "", getattr(knowledge.planning, each.path[0])) for each in single]


def _cell(of: PolicyField, key: str, default: float | str) -> Cell:
    shown = default if isinstance(default, str) else _text(default * of.shown_per_unit)
    return Cell(of.name.replace("{}", key), of.title, shown)


def _class_rows(form: PlanForm, units: Sequence[PlanUnit], knowledge: Knowledge) -> Iterator[tuple[str, list[Cell]]]:
    planning, examples = knowledge.planning, {unit.voltage_class: unit for unit in units if unit.has_price}
    typed_for = {name.partition(".")[2] for name in form.typed}
    for title in dict.fromkeys(each.title for each in planning.voltage_classes):
        if title in examples or title in typed_for:
            rule = rule_for(planning.replacement_cost, examples[title].context if title in examples else {})
            per_mva = 0 if _PRICE.name.replace("{}", title) in form.typed else rule.per_mva
            stock = planning.spares_in_stock.get(title, 0)
            yield (
                title,
                [_cell(_PRICE, title, rule.amount), _cell(_PER_MVA, title, per_mva), _cell(_STOCK, title, stock)],
            )


def _criticality_rows(knowledge: Knowledge) -> Iterator[tuple[str, list[Cell]]]:
    planning = knowledge.planning
    for level in knowledge.priority.criticality_weights:
        failure = rule_for(planning.failure_cost, {"criticality": level})
        limit = rule_for(planning.tolerable_chance, {"criticality": level}).per_year
        times = "as in your rules" if failure.amount else failure.times_replacement
        yield level.capitalize(), [_cell(_FAILURE, level, times), _cell(_TOLERABLE, level, limit)]


def _repair_rows(knowledge: Knowledge) -> Iterator[tuple[str, list[Cell]]]:
    for key, title in (repair_titles(knowledge) | {REFURBISHMENT: "Refurbish"}).items():
        default: float | str = ""
        if terms := knowledge.planning.repair_cost.get(key):
            share = terms.placeholder_times_replacement if terms.times_replacement is None else terms.times_replacement
            default = f"{100 * share:g} % of new" if terms.amount is None else terms.amount
        yield title, [_cell(_REPAIR, key, default)]
