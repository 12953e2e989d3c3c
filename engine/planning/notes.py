"""What a plan assumes, and what its reader must know before relying on it."""

from collections import Counter
from collections.abc import Iterator, Sequence

from engine.dates import day
from engine.planning.plan import Assumption, PlanEntry, ReplacementPlan
from engine.planning.prices import Costs, CostSource, PriceList
from engine.wording import counted, listed, mid_sentence

_MOST_NAMED = 8
_SOURCES = {
    "nameplate": "the nameplate",
    "plan": "this plan's prices",
    "local": "your knowledge files",
    "placeholder": "shipped placeholders",
}


def assumptions(entries: Sequence[PlanEntry], costs: Sequence[Costs], prices: PriceList) -> list[Assumption]:
    """Return the costs and the policy that the plan rests on. `costs` are those of the units that are planned for."""
    planning = prices.planning

    def setting(name: str, title: str, text: str) -> Assumption:
        return Assumption(name, title, text, prices.is_placeholder(name))

    limits = sorted({each.tolerable_chance for each in costs}) or [planning.tolerable_chance[-1].per_year]
    tolerable = f"{listed([f'{100 * limit:g}' for limit in limits], 'or')} % a year of leaving service"
    limit_is_placeholder = [each.tolerable_is_placeholder for each in costs] or [
        prices.is_placeholder("tolerable_chance")
    ]
    return [
        _cost_assumption("replacement_cost", "Replacement costs", [each.replacement_source for each in costs]),
        _cost_assumption("failure_cost", "Failure costs", [each.failure_source for each in costs]),
        Assumption("tolerable_chance", "Tolerable chance", tolerable, any(limit_is_placeholder)),
        setting("discount_rate", "Discount rate", f"{100 * planning.discount_rate:g} % a year, at today's prices"),
        setting("lead_time_years", "Lead time", f"{12 * planning.lead_time_years:.3g} months to get a new unit"),
        setting("spares_confidence", "Cover by spares", f"{100 * planning.spares_confidence:g} % of lead times"),
        *_repair_assumption(entries),
    ]


def _cost_assumption(name: str, title: str, sources: list[CostSource]) -> Assumption:
    parts = [f"{_SOURCES[source]} for {counted(count, 'unit')}" for source, count in Counter(sources).most_common()]
    return Assumption(name, title, f"From {listed(parts)}" if parts else "None is used", "placeholder" in sources)


def _repair_assumption(entries: Sequence[PlanEntry]) -> Iterator[Assumption]:
    used = [entry.repair_choice for entry in entries if entry.repair]
    used += [choice for entry in entries if entry.reserve for choice in entry.choices if choice.id == "repair"]
    if used:
        shares = sum(bool(choice and choice.placeholder) for choice in used)
        text = f"A shipped share of the replacement cost for {shares:,} of {counted(len(used), 'unit')}"
        yield Assumption("repair_cost", "Repair costs", text if shares else "Your own", bool(shares))


def notes(plan: ReplacementPlan, costs: Sequence[Costs], removals_before_delivery: float) -> list[str]:
    """Return what a reader must know, the most pressing first. Any note on urgent units is the first."""
    found = list(_on_urgent_units(plan))
    if off := [entry for entry in plan.with_standing("out_of_service") if entry.condition == "urgent"]:
        found.append(f"Urgent, but switched off: {some_names(off)}. No money is set aside to repair or replace these.")
    if not plan.with_standing("planned"):
        found.append(
            "No unit in service has a known service life, so nothing can be planned. Zero here does not mean no risk."
        )
    if placeholders := [mid_sentence(each.title) for each in plan.assumptions if each.placeholder]:
        found.append(f"These are placeholders: {listed(placeholders)}. Set your own before you commit money.")
    found += _on_named_units(plan, removals_before_delivery)
    found += _on_other_units(plan)
    found += _on_costs(costs)
    if gap := plan.optimality_gap:
        shortfall = f"{100 * gap:.2g} %" if gap >= 1e-4 else "0.01 %"
        found.append(f"The schedule keeps to the budget. The best possible one gains at most {shortfall} more.")
    return found


def _on_urgent_units(plan: ReplacementPlan) -> Iterator[str]:
    urgent = plan.with_standing("urgent")
    if not urgent:
        return
    is_funded = plan.steering.fund_urgent and plan.budget_per_year is not None
    outside = "figures" if is_funded else "figures and budget"
    yield f"Urgent, and outside the plan's {outside}: {some_names(urgent)}. Decide on these first."
    set_aside, reserve = sum(year.set_aside for year in plan.years), plan.totals.urgent_reserve
    if is_funded and set_aside < 0.999 * reserve:
        yield f"The whole budget gives only {100 * set_aside / reserve:.0f} % of the money for urgent units."


def _on_named_units(plan: ReplacementPlan, removals_before_delivery: float) -> Iterator[str]:
    if plan.unfunded:
        yield f"Due, but the budget has no room for them: {some_names(plan.unfunded)}."
    starts = {year.year: year.start for year in plan.years}
    late = [each for each in plan.replacements if each.year and each.delivery and each.delivery > starts[each.year]]
    if late:
        arrival = day(late[0].delivery or plan.as_of)
        text = f"Order at once for {some_names(late)}: a new unit cannot arrive before {arrival}."
        if removals_before_delivery >= 0.005:
            text += f" Unless a spare stands in, the wait adds {removals_before_delivery:.2f} removals to the figures."
        yield text
    acted_on = [entry for entry in plan.assets if entry.standing == "urgent" or entry.year]
    if old := [entry for entry in acted_on if entry.evidence_is_old]:
        yield f"The evidence is old for {some_names(old)}. Check that each is still there, and test it again."
    if untested := [entry for entry in plan.replacements if entry.last_tested is None and not entry.steered]:
        yield f"Named for their age alone, with no dated test: {some_names(untested)}."


def _on_other_units(plan: ReplacementPlan) -> Iterator[str]:
    if undated := len(plan.with_standing("no_year_built")):
        units = counted(undated, "unit")
        text = f"The year built is missing for {units} in service, which the removals and the risk leave out."
        if plan.totals.removals_without_year_built is not None:
            text += f" At the fleet's mean rate that would add {plan.totals.removals_without_year_built:.1f} removals."
        yield text
    if alerts := [each for each in plan.assets if each.condition == "alert" and each.standing != "out_of_service"]:
        yield f"These have an alert, and may leave service sooner than the plan allows for: {some_names(alerts)}."


def _on_costs(costs: Sequence[Costs]) -> Iterator[str]:
    if unrated := sum(each.rating_assumed for each in costs):
        yield f"The rating is missing for {counted(unrated, 'unit')}, so the price is that of an assumed rating."
    has_own_amounts = any({each.replacement_source, each.failure_source} != {"placeholder"} for each in costs)
    if has_own_amounts and any(each.replacement_source == "placeholder" for each in costs):
        yield "Your own costs are mixed with placeholder prices, which are not converted to your currency."


def some_names(entries: list[PlanEntry]) -> str:
    """Return the first few ids, and how many more there are."""
    names = [entry.id for entry in entries[:_MOST_NAMED]]
    if len(entries) > _MOST_NAMED:
        names.append(f"{len(entries) - _MOST_NAMED:,} more")
    return listed(names)
