"""The reason for each entry of a plan, in words."""

from typing import NamedTuple

from engine.assessment import Survival
from engine.planning.funding import Calendar
from engine.planning.plan import PlanEntry
from engine.planning.steering import Steering
from engine.planning.units import PlanUnit
from engine.wording import counted, mid_sentence
from rul_models.intervals import chance_text
from rul_models.survival import ACTIVE_FAULT

_CAUSES = {"random": "random failure", "age": "its age", "condition": "its condition", ACTIVE_FAULT: "an active fault"}
_NOT_PLANNED = {
    "urgent": "{verdict}. Act on its report now, and decide whether to repair or replace it.",
    "no_year_built": "It has no year built, so its service life is unknown. Add the year to its nameplate.",
    "out_of_service": "It is out of service. {verdict}.",
    "no_survival_model": "The knowledge base has no survival model for it.",
    "not_assessed": "It was not assessed: {verdict}.",
}
_STEERED = {"pinned": "The planner has pinned it.", "excluded": "The planner has excluded it.", None: ""}


class Due(NamedTuple):
    """Why a unit is due in its `due_year`."""

    by_risk: bool
    """True if the tolerable chance is passed, and False if it is due because of cost."""
    chance: float
    tolerable_chance: float


def reason_for(
    entry: PlanEntry, unit: PlanUnit, due: Due | None, budget: float | None, steering: Steering, calendar: Calendar
) -> str:
    """Return why the plan replaces this unit when it does, or why it does not."""
    sentences = [*map(_about_part, unit.pressing_parts), _STEERED[entry.steered]]
    if due is None or unit.survival is None:
        sentences.append(_NOT_PLANNED[unit.standing].format(verdict=unit.verdict.rstrip(".")))
    else:
        if entry.due_year is None and unit.pressing_parts:
            sentences.append("The transformer itself is not due for replacement.")
        elif entry.due_year is None:
            sentences.append("Keeping it costs less than replacing it, and its risk stays tolerable.")
        else:
            sentences += [_why_due(entry, due, calendar), _main_cause(unit.survival)]
            sentences += [_why_moved(entry, entry.due_year, budget, steering, calendar), _other_way(entry)]
        sentences.append(_doubt(unit, unit.survival))
    if entry.evidence_is_old and entry.last_tested and (entry.standing == "urgent" or entry.year or entry.repair):
        sentences.append(f"Its last test is from {entry.last_tested.year}.")
    return " ".join(filter(None, sentences))


def _about_part(part: PlanUnit) -> str:
    verdict = mid_sentence(part.verdict).rstrip(".")
    return f"Its compartment {part.id} is {part.condition}: {verdict}. See to that first."


def _why_due(entry: PlanEntry, due: Due, calendar: Calendar) -> str:
    chance = f"Its chance of leaving service in {entry.due_year} is {chance_text(due.chance)}"
    if due.by_risk:
        return f"{chance}, past the tolerable {100 * due.tolerable_chance:g} %."
    if entry.due_year == calendar.first_year and any(choice.id in ("repair", "oil") for choice in entry.choices):
        return f"{chance}, and repairing and keeping it costs more than replacing it."
    return f"{chance}, and from then on keeping it costs more than replacing it."


def _main_cause(survival: Survival) -> str:
    cause, share = max(survival.causes.items(), key=lambda pair: pair[1])
    words = _CAUSES.get(cause, f"its {cause.replace('_', ' ')}")
    return f"The main cause is {words} ({100 * share:.0f} % of the risk)."


def _why_moved(entry: PlanEntry, due_year: int, budget: float | None, steering: Steering, calendar: Calendar) -> str:
    if entry.year == due_year or entry.steered:
        return ""
    earliest_year = calendar.first_year + (calendar.years_before_delivery if steering.after_delivery else 0)
    if earliest_year > calendar.years[-1]:
        return "No new unit can arrive within the plan's years."
    if budget is None or entry.year == earliest_year > due_year:
        return "No new unit can arrive in time for that year."
    if entry.year is None:
        return _why_not_funded(entry.replacement_cost or 0.0, budget, steering, calendar)
    if entry.year > due_year:
        return f"The budget delays it by {counted(entry.year - due_year, 'year')}."
    return f"It is brought forward by {counted(due_year - entry.year, 'year')} to fit the budget."


def _why_not_funded(price: float, budget: float, steering: Steering, calendar: Calendar) -> str:
    if price > budget * calendar.year_count and steering.carry_over:
        return "It costs more than the budget of all the years."
    if price > budget and not steering.carry_over:
        could_save = price <= budget * calendar.year_count
        return "It costs more than a whole year's budget." + (" Carry-over would let the plan save up." * could_save)
    return "The budget goes to units where it removes more risk."


def _other_way(entry: PlanEntry) -> str:
    best = entry.best_choice
    if best is None or best.id != "refurbish":
        return ""
    return f"Consider refurbishing it instead: that would add {best.years_gained:.0f} years, and cost less in the end."


def _doubt(unit: PlanUnit, survival: Survival) -> str:
    if unit.condition == "alert":
        return f"Its condition is alert: {mid_sentence(unit.verdict).rstrip('.')}. Investigate that first."
    return survival.caveat
