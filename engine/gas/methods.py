"""Runs each interpretation method on one sample, or says why it does not apply."""

from collections.abc import Collection

from engine.assessment import MethodVerdict
from engine.gas.zones import (
    Ppm,
    key_gas_zone,
    pentagon_centroid,
    pentagon_zone,
    percentages,
    ratio_zones,
    triangle_zone,
)
from engine.wording import listed, mid_sentence
from signatures.schema.gas import KeyGas, Method, Pentagon, Triangle
from signatures.schema.knowledge import Knowledge

_DOUBT_PCT = 1.0


def run_methods(
    knowledge: Knowledge, methods: dict[str, tuple[str, bool]], ppm: Ppm, raised: Collection[str]
) -> dict[str, MethodVerdict]:
    """`raised` are the gases that are off normal: the figures have no zone for a healthy unit."""
    verdicts: dict[str, MethodVerdict] = {}
    gas = knowledge.gas
    has_fault_gas = any(name in gas.fault_gases for name in raised)
    for name, (key, covers) in methods.items():
        method = gas.methods[key]
        verdict = verdicts[name] = MethodVerdict(key, method.title, None, method.scope)
        if not covers:
            continue
        if method.needs_raised_gas and not has_fault_gas and set(method.gases).isdisjoint(raised):
            verdict.note = "It applies only when a fault gas is raised."
        elif obstacle := _obstacle(knowledge, method, ppm, verdicts):
            verdict.note = obstacle
        else:
            _place(method, ppm, verdict)
            verdict.note = _explain(knowledge, method, verdict)
    return verdicts


def _obstacle(knowledge: Knowledge, method: Method, ppm: Ppm, earlier: dict[str, MethodVerdict]) -> str:
    gas = knowledge.gas
    if missing := [mid_sentence(knowledge.exams[name].title) for name in method.gases if name not in ppm]:
        return f"Not measured: {listed(missing)}."
    if all(ppm[name] <= gas.noise_ppm[name] for name in method.gases):
        return "Its gases are all too near the detection limit."
    for name, zones in method.after.items():
        if name not in earlier or earlier[name].zone not in zones:
            return f"It applies only when {gas.methods[name].title} gives {listed(zones, 'or')}."
    for gate in method.gates:
        if not any(ppm.get(name, 0) > level for name, level in gate.any_above.items()):
            return gate.otherwise
    return ""


def _place(method: Method, ppm: Ppm, verdict: MethodVerdict) -> None:
    shares = percentages(method.gases, ppm)
    if shares is None:
        return
    if isinstance(method, Triangle):
        verdict.zone, verdict.point = triangle_zone(method, shares), shares
    elif isinstance(method, Pentagon):
        centroid = pentagon_centroid(shares)
        verdict.zone, verdict.point = pentagon_zone(method, centroid), centroid
    elif isinstance(method, KeyGas):
        verdict.zone = key_gas_zone(method, shares)
    elif zones := ratio_zones(method, ppm):
        verdict.zone = "/".join(zones) if method.report_overlap else zones[0]


def zone_of(method: Method, ppm: Ppm) -> str | None:
    """The zone alone, whatever the levels. Every gas of the method must be in `ppm`."""
    verdict = MethodVerdict("", "", None, "")
    _place(method, ppm, verdict)
    return verdict.zone


def _explain(knowledge: Knowledge, method: Method, verdict: MethodVerdict) -> str:
    if verdict.zone is None:
        return "The gases fit none of its patterns."
    note = f"{method.zones.get(verdict.zone) or knowledge.gas.zones.get(verdict.zone, verdict.zone)}."
    if isinstance(method, Triangle) and verdict.point:
        shares = dict(zip(method.gases, verdict.point, strict=True))
        lines = method.doubtful_lines.items()
        if any(abs(shares.get(name, 0) - line) <= _DOUBT_PCT for name, positions in lines for line in positions):
            note += " The point lies within 1 % of a line on which the sources differ."
    return note
