"""Gives the demo's store a round that is under way, with a known problem, a note and a photo."""

from datetime import date, timedelta

from coilwatch.example.sketch import radiator_sketch
from coilwatch.services.visits import record_visit
from coilwatch.store import Stamp, Store
from signatures.schema.knowledge import Knowledge


def begin_demo_round(store: Store, knowledge: Knowledge) -> None:
    """Enter yesterday's visit to MF-T2 and today's to MF-T1, so that Millford's round goes on at the failed fan."""
    stamp, sections = Stamp("demo", "simulated data"), ["tank", "protection", "bushings"]
    results: dict[str | None, dict[str, object]] = {None: {"top_oil_gauge": 92}}
    results |= {f"fan {number}": {"fan_running": "stopped" if number == 2 else "running"} for number in (1, 2, 3)}
    record_visit(
        store,
        knowledge,
        "MF-T2",
        results,
        stamp,
        all_normal=sections,
        note="Simulated: fan 2 does not start, and its breaker will not stay in.",
        photos=[radiator_sketch()],
        taken=date.today() - timedelta(1),
    )
    record_visit(store, knowledge, "MF-T1", {None: {"top_oil_gauge": 54}}, stamp, all_normal=[*sections, "fans"])
