"""Lists a ledger's orders as people read them: each instruction once, whatever number of causes it has."""

from collections import defaultdict
from datetime import date

from engine.assessment import Instruction, InstructionCheck, OrderInForce
from engine.decision.problems import reason_of_order, without_repeats
from engine.orders import ON_GAS, Order
from engine.record.case import Case
from engine.standing.citations import known_gases
from engine.standing.coverage import gas_peaks
from engine.standing.ledger import EndedOrder, Ledger
from engine.standing.open_orders import OpenOrder
from engine.standing.stops import energised_on
from engine.wording import listed


def instructions_in_force(ledger: Ledger, case: Case) -> list[Instruction]:
    """Return the instructions in force, the most pressing first."""
    by_id: dict[str, list[OpenOrder]] = defaultdict(list)
    # The order in which they were opened depends on which of them are on record.
    for key in sorted(ledger.checks, key=lambda key: (ledger.open[key].order.since, key)):
        by_id[ledger.shown_as[key]].append(ledger.open[key])
    kinds = case.knowledge.decision.instructions
    instructions = []
    for name in [*(name for name in kinds if name in by_id), *(name for name in by_id if name not in kinds)]:
        entries = sorted(by_id[name], key=lambda entry: entry.order.instruction != name)
        instruction = _instruction([entry.order for entry in entries])
        if name in kinds:
            instruction.id, instruction.text, instruction.title = name, _text(name, entries, case), kinds[name].title
        stops = [entry.order for entry in entries if case.knowledge.decision.stops_the_unit(entry.order.instruction)]
        if stops:  # A lesser order that it has taken in may be older.
            instruction.since = min(order.since for order in stops)
        is_met: dict[str, bool] = {}
        for check in (check for entry in entries for check in ledger.checks[entry.order.key]):
            is_met[check.title] = check.is_met and is_met.get(check.title, True)
        instruction.checks = [InstructionCheck(title, met) for title, met in is_met.items()]
        instruction.missing = [title for title, met in is_met.items() if not met]
        instruction.state = "standing" if instruction.missing else "ready"
        instruction.energised_on = max(filter(None, (energised_on(entry, case) for entry in entries)), default=None)
        instruction.seems_to_run = case.seems_to_run
        instructions.append(instruction)
    return instructions


def _text(name: str, entries: list[OpenOrder], case: Case) -> str:
    """Return an instruction's text. Where it stands in for an order to go off, a unit that runs must still go off."""
    kinds = case.knowledge.decision.instructions
    stands_in_for = {entry.order.instruction for entry in entries} - {name}
    additions = [kind.if_still_in_service for key, kind in kinds.items() if key in stands_in_for and not case.is_off]
    return " ".join(filter(None, [kinds[name].text, *additions]))


def past_instructions(ledger: Ledger) -> list[Instruction]:
    """Return the instructions that have ended, the latest first. Those that ended together are listed as one."""
    groups: dict[tuple[object, ...], list[EndedOrder]] = defaultdict(list)
    for each in reversed(ledger.ended):
        groups[each.order.instruction, each.state, each.ended, each.release].append(each)
    instructions = []
    for first, *others in groups.values():
        instruction = _instruction([each.order for each in (first, *others)])
        instruction.state, instruction.ended = first.state, first.ended
        if release := first.release:
            instruction.released_by, instruction.released_why = release.who, release.why
            instruction.missing = list(release.missing)
        instructions.append(instruction)
    return sorted(instructions, key=lambda instruction: instruction.ended or date.min, reverse=True)


def orders_in_force(ledger: Ledger, case: Case) -> list[OrderInForce]:
    """Return each order in force, with what it takes to keep it on record or to release it."""
    orders = []
    for key, checks in ledger.checks.items():
        entry = ledger.open[key]
        order, cited = entry.order, [citation.result for citation in entry.citations.values()]
        positions = dict.fromkeys([order.position, *(result.position for result in cited)])
        orders.append(
            OrderInForce(
                order=order,
                shown_as=ledger.shown_as[key],
                is_on_record=entry.is_on_record,
                positions=tuple(filter(None, positions)),
                known=tuple(known_gases(case) if order.subject == ON_GAS else cited),
                missing=tuple(check.title for check in checks if not check.is_met),
                peaks=tuple(gas_peaks(case, order.since)) if order.subject == ON_GAS else (),
            )
        )
    return orders


def _instruction(orders: list[Order]) -> Instruction:
    first, positions = orders[0], sorted({order.position for order in orders if order.position})
    return Instruction(
        id=first.instruction,
        text=first.text,
        because=" ".join(reason.text for reason in without_repeats(map(reason_of_order, orders))),
        title=first.title,
        position=listed(positions) if positions else None,
        since=min(order.since for order in orders),
        ends_by="release" if any(order.ends_by == "release" for order in orders) else "retest",
        subject=first.subject,
        rule=first.rule,
        rule_title=first.rule_title,
        fault=first.fault,
        condition=first.condition,
        results=first.results,
    )
