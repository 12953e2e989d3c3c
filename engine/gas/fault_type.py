"""Names the family and the type of fault that a sample's gases, and the gas that it has gained, point to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from engine.assessment import AddedGas, MethodVerdict
from engine.gas.combined import fault_probabilities, likeliest_family, likeliest_type
from engine.gas.methods import run_methods
from engine.gas.status import beyond_noise
from engine.gas.zones import Ppm
from engine.record.case import Case
from engine.record.moments import start_of
from engine.record.packed_visits import count_before
from engine.record.visits import Visit
from signatures.schema.base import applies
from signatures.schema.gas import Gas

_REAL_SHARE_OF_ADDED_GAS = 2 / 3


@dataclass(frozen=True, slots=True)
class FaultType:
    type: str | None = None
    family: str | None = None
    family_chance: float | None = None


def gases_of(gas: Gas, visit: Visit) -> dict[str, float]:
    """Return the gases that a visit gives as numbers."""
    return {name: float(value) for name in gas.gases if isinstance(value := visit.values.get(name), int | float)}


def sample_to_interpret(case: Case, gases: list[str]) -> Visit:
    """Return the fullest sample that holds a standing result, since a lone hydrogen reading has no pattern."""
    gas = case.knowledge.gas

    def fullness(visit: Visit) -> tuple[int, datetime, float]:
        ppm = [value for name, value in gases_of(gas, visit).items() if name in gas.fault_gases]
        return len(ppm), visit.when, sum(ppm)

    candidates = list({id(visit): visit for name in gases for visit in case.record.latest[name]}.values())
    return candidates[0] if len(candidates) == 1 else max(candidates, key=fullness)


def probabilities_for(case: Case, ppm: Ppm) -> dict[str, float] | None:
    gas = case.knowledge.gas
    return fault_probabilities(gas, ppm) if applies(gas.combined.when, case.context) else None


def name_fault(gas: Gas, probabilities: dict[str, float] | None, verdicts: dict[str, MethodVerdict]) -> FaultType:
    """Return the combined answer or, where that does not apply, the zone of the first method that gives one."""
    if probabilities:
        family, chance = likeliest_family(gas, probabilities)
        return FaultType(likeliest_type(gas, probabilities), family, chance)
    for name in gas.fallback_methods:
        if name in verdicts and (zone := verdicts[name].zone):
            families = {gas.combined.family_of(each) for each in gas.zone_classes.get(zone, [])}
            return FaultType(zone, families.pop() if len(families) == 1 else None)
    return FaultType()


def mark_agreement(gas: Gas, verdicts: dict[str, MethodVerdict], fault: str | None) -> None:
    """Note on each method's verdict whether its zone is compatible with the named fault."""
    for verdict in verdicts.values():
        if fault and verdict.zone in gas.zone_classes and gas.methods[verdict.method].votes:
            verdict.agrees = fault in gas.zone_classes[verdict.zone]


def added_gas(case: Case, visit: Visit, ppm: Ppm) -> AddedGas | None:
    """Judge the growth since the nearest earlier sample against which it stands out from laboratory noise."""
    gas, record = case.knowledge.gas, case.record
    if not all(name in ppm for name in gas.fault_gases):
        return None
    oldest = max(visit.when - timedelta(days=gas.added_gas_days), record.restart_of(gas.fault_gases[0], record.work))
    for earlier in _earlier_visits(record.visits, visit, oldest):
        before = gases_of(gas, earlier)
        if not all(name in before for name in gas.fault_gases):
            continue
        added = {name: round(max(ppm[name] - before[name], 0), 6) for name in gas.fault_gases}
        real = [name for name in added if beyond_noise(gas, name, before[name], ppm[name])]
        if real and sum(added[name] for name in real) >= _REAL_SHARE_OF_ADDED_GAS * sum(added.values()):
            verdicts = run_methods(case.knowledge, case.profile.gas_methods, added, real)
            named = name_fault(gas, probabilities_for(case, added), verdicts)
            zones: dict[str, str | None] = {name: verdict.zone for name, verdict in verdicts.items() if verdict.zone}
            return AddedGas(earlier.when.date(), added, named.type, zones, named.family)
    return None


def _earlier_visits(visits: Sequence[Visit], latest: Visit, oldest: datetime) -> Iterator[Visit]:
    """Yield the visits of earlier days, newest first. Of a monitor's readings, each lies twice as far back."""
    end = count_before(visits, start_of(latest.when.date()))
    while end and visits[end - 1].when >= oldest:
        visit = visits[end - 1]
        yield visit
        end -= 1
        if all(sample.source == "monitor" for sample in visit.samples):
            twice_as_far = visit.when - max(latest.when - visit.when, timedelta(1))
            end = min(end, count_before(visits, twice_as_far + timedelta.resolution))
