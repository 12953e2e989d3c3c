"""A plan in words: the reason for each entry, what the plan assumes, and what its reader must know."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from engine.assessment import Survival
from engine.planning.plan import Assumption, PlanEntry, PlanTotals
from engine.planning.units import CostSource, PlanUnit, is_placeholder
from engine.wording import counted, listed, mid_sentence
from rul_models.intervals import chance_text
from rul_models.survival import CAUSE_YEARS
from signatures.schema.knowledge import Knowledge

_MOST_NAMED = 8
_NOTABLE_REPAIR = 0.8  # a repair is worth a sentence if it leaves less than this share of the ten-year chance
_CAUSES = {"random": "random failure", "age": "its age", "condition": "its condition"}
_SOURCES = {"nameplate": "the nameplate", "local": "your knowledge files", "placeholder": "shipped placeholders"}
_NOT_PLANNED = {
    "urgent": "{verdict}. Act on its report now, and decide whether to repair or replace it.",
    "no_year_built": "It has no year built, so its service life is unknown. Add the year to its nameplate.",
    "out_of_service": "It is out of service. {verdict}.",
    "no_survival_model": "The knowledge base has no survival model for it.",
    "not_assessed": "It was not assessed: {verdict}.",
}


class Timing(NamedTuple):
    year: int | None
    due_year: int | None
    due_by_risk: bool
    """True if it is due because the tolerable chance is passed, and False if because of cost."""
    chance_when_due: float


def reason_for(unit: PlanUnit, timing: Timing | None, budget: float | None) -> str:
    """Return why the plan replaces this unit when it does, or why it does not."""
    if timing is None or unit.survival is None:
        return _NOT_PLANNED[unit.standing].format(verdict=unit.verdict.rstrip("."))
    if timing.due_year is None:
        sentences = ["Keeping it costs less than replacing it, and its risk stays tolerable."]
    else:
        sentences = [_why_due(unit, timing), _main_cause(unit.survival), _effect_of_budget(unit, timing, budget)]
        sentences.append(_effect_of_repair(unit.survival))
    if unit.survival.caveat:
        sentences.append(
            f"Its condition is {unit.condition}: {mid_sentence(unit.verdict).rstrip('.')}. Investigate that first."
        )
    return " ".join(filter(None, sentences))


def _why_due(unit: PlanUnit, timing: Timing) -> str:
    chance = f"Its chance of leaving service in {timing.due_year} is {chance_text(timing.chance_when_due)}"
    if timing.due_by_risk:
        return f"{chance}, past the tolerable {100 * unit.tolerable_chance:g} %."
    return f"{chance}, and from then on keeping it costs more than replacing it."


def _main_cause(survival: Survival) -> str:
    cause, share = max(survival.causes.items(), key=lambda pair: pair[1])
    words = _CAUSES.get(cause, f"its {cause.replace('_', ' ')}")
    return f"The main cause is {words} ({100 * share:.0f} % of the risk)."


def _effect_of_budget(unit: PlanUnit, timing: Timing, budget: float | None) -> str:
    if timing.year == timing.due_year or budget is None:
        return ""
    if unit.costs and unit.costs.replacement > budget:
        return "It costs more than a whole year's budget."
    if timing.year is None or timing.due_year is None:
        return "The budget goes to units where it removes more risk."
    if timing.year > timing.due_year:
        return f"The budget delays it by {counted(timing.year - timing.due_year, 'year')}."
    return f"It is brought forward by {counted(timing.due_year - timing.year, 'year')} to fit the budget."


def _effect_of_repair(survival: Survival) -> str:
    if not survival.curve_if_repaired:
        return ""
    now, repaired = 1 - survival.curve[CAUSE_YEARS], 1 - survival.curve_if_repaired[CAUSE_YEARS]
    if repaired > _NOTABLE_REPAIR * now:
        return ""
    change = f"from {chance_text(now)} to {chance_text(repaired)}"
    return f"Consider a repair first: putting its faults right would cut the ten-year chance {change}."


def assumptions(planned: Sequence[PlanUnit], knowledge: Knowledge) -> list[Assumption]:
    """Return the costs and the policy that the plan rests on."""
    planning, costs = knowledge.planning, [unit.costs for unit in planned if unit.costs]

    def setting(name: str, title: str, text: str) -> Assumption:
        return Assumption(name, title, text, is_placeholder(knowledge, name))

    limits = sorted({unit.tolerable_chance for unit in planned}) or [planning.tolerable_chance[-1].per_year]
    tolerable = listed([f"{100 * limit:g}" for limit in limits], "or")
    return [
        _cost_assumption("replacement_cost", "Replacement costs", [each.replacement_source for each in costs]),
        _cost_assumption("failure_cost", "Failure costs", [each.failure_source for each in costs]),
        setting("tolerable_chance", "Tolerable chance", f"{tolerable} % a year of leaving service"),
        setting("discount_rate", "Discount rate", f"{100 * planning.discount_rate:g} % a year, at today's prices"),
        setting("lead_time_years", "Lead time", f"{12 * planning.lead_time_years:.3g} months to get a new unit"),
        setting("spares_confidence", "Cover by spares", f"{100 * planning.spares_confidence:g} % of lead times"),
    ]


def _cost_assumption(name: str, title: str, sources: list[CostSource]) -> Assumption:
    parts = [f"{_SOURCES[source]} for {counted(count, 'unit')}" for source, count in Counter(sources).most_common()]
    return Assumption(name, title, f"From {listed(parts)}" if parts else "None is used", "placeholder" in sources)


def notes(
    fleet: Sequence[PlanUnit], entries: list[PlanEntry], totals: PlanTotals, settings: list[Assumption], gap: float
) -> list[str]:
    """Return what a reader must know before relying on the plan, the most pressing first."""
    found = []
    if urgent := [entry for entry in entries if entry.standing == "urgent"]:
        found.append(f"Urgent, and outside the plan's figures and budget: {_named(urgent)}. Decide on these first.")
    if not any(entry.standing == "planned" for entry in entries):
        found.append(
            "No unit in service has a known service life, so nothing can be planned. Zero here does not mean no risk."
        )
    if placeholders := [mid_sentence(each.title) for each in settings if each.placeholder]:
        found.append(f"These are placeholders: {listed(placeholders)}. Set your own before you commit money.")
    if unfunded := [entry for entry in entries if entry.due_year and not entry.year]:
        found.append(f"Due, but the budget has no room for them: {_named(unfunded)}.")
    if undated := sum(entry.standing == "no_year_built" for entry in entries):
        units = counted(undated, "unit")
        text = f"The year built is missing for {units} in service, which the removals and the risk leave out."
        if totals.removals_without_year_built is not None:
            text += f" At the fleet's mean rate that would add {totals.removals_without_year_built:.1f} removals."
        found.append(text)
    if alerts := [entry for entry in entries if entry.condition == "alert" and entry.standing != "out_of_service"]:
        found.append(f"These have an alert, and may leave service sooner than the plan allows for: {_named(alerts)}.")
    found += _notes_on_costs(fleet)
    if gap:
        shortfall = f"{100 * gap:.2g} %" if gap >= 1e-4 else "0.01 %"
        found.append(f"The schedule keeps to the budget. The best possible one gains at most {shortfall} more.")
    return found


def _notes_on_costs(fleet: Sequence[PlanUnit]) -> list[str]:
    costs = [unit.costs for unit in fleet if unit.costs and unit.standing == "planned"]
    found = []
    if unrated := sum(each.rating_assumed for each in costs):
        found.append(
            f"The rating is missing for {counted(unrated, 'unit')}, so the price is that of an assumed rating."
        )
    has_own_amounts = any({each.replacement_source, each.failure_source} != {"placeholder"} for each in costs)
    if has_own_amounts and any(each.replacement_source == "placeholder" for each in costs):
        found.append("Your own costs are mixed with placeholder prices, which are not converted to your currency.")
    return found


def _named(entries: list[PlanEntry]) -> str:
    names = [entry.id for entry in entries[:_MOST_NAMED]]
    if len(entries) > _MOST_NAMED:
        names.append(f"{len(entries) - _MOST_NAMED:,} more")
    return listed(names)
