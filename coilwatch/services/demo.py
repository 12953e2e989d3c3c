"""Gives the demo a simulated month of work, with items in every state, and a round that is under way."""

from contextlib import suppress
from datetime import date, timedelta

from coilwatch.errors import InputError
from coilwatch.example.bank import DAYS_SINCE_RELEASE, RELEASED_UNIT, example_bank
from coilwatch.example.fleet import example_fleet
from coilwatch.example.sketch import radiator_sketch
from coilwatch.services.entries.visits import record_visit
from coilwatch.services.sweeps.sweep import sweep
from coilwatch.services.work.closing import close_work
from coilwatch.services.work.items import acknowledge_work, assign_work, comment_on_work, list_work, schedule_work
from coilwatch.services.work.releasing import release_instructions
from coilwatch.store import BaseStore, Stamp
from signatures.schema.knowledge import Knowledge

_WHO = "demo"
_DAYS_SINCE_EARLIER_SWEEP = 40


def fill_demo(store: BaseStore, knowledge: Knowledge) -> None:
    """Fill an empty store with the example fleet, a bank that has tripped, a round and a month of work."""
    today, stamp = date.today(), Stamp(_WHO, "simulated data")
    for fleet in (example_fleet(today), example_bank(today)):
        store.import_fleet(fleet, stamp, knowledge=knowledge)
    # A site's own rules may give no instruction to release.
    with suppress(InputError):
        why = Stamp(_WHO, "Simulated: the lead is repaired, and all tests are good.")
        release_instructions(store, knowledge, RELEASED_UNIT, why, day=today - timedelta(DAYS_SINCE_RELEASE))
    begin_demo_round(store, knowledge)
    simulate_month(store, knowledge)


def simulate_month(store: BaseStore, knowledge: Knowledge) -> None:
    """Sweep a store of the example fleet as of last month and as of today, and then act on some of its items."""
    today = date.today()
    for day in (today - timedelta(_DAYS_SINCE_EARLIER_SWEEP), today):
        sweep(store, knowledge, day, who=_WHO)
    # A site's own limits may leave an example asset without an item.
    items = {item.asset: item.id for item in reversed(list_work(store)) if item.cause_state == "present"}
    if arcing := items.get("NB-T2"):
        assign_work(store, arcing, "Test crew", Stamp(_WHO))
        comment_on_work(store, arcing, "Simulated: the control room is moving the load to NB-T1.", Stamp(_WHO))
    if bushing := items.get("SQ-T1"):
        assign_work(store, bushing, "Bushing contractor", Stamp(_WHO))
        schedule_work(store, bushing, today + timedelta(10), Stamp(_WHO, "Simulated: an outage is booked."))
    if stray := items.get("SQ-T3"):
        stamp = Stamp(_WHO, "Simulated: steady for five years, and typical of this oil.")
        acknowledge_work(store, knowledge, stray, today + timedelta(180), stamp)
    if wet := items.get("MF-T1"):
        stamp = Stamp(_WHO, "Simulated: dried and filtered on site, and a leaking gasket renewed.")
        close_work(store, knowledge, wet, stamp, done="oil_treated", day=today - timedelta(1))
    if hot_joint := next(iter(list_work(store, asset_id="NB-T4")), None):
        assign_work(store, hot_joint.id, "Test crew", Stamp(_WHO))
        schedule_work(store, hot_joint.id, today + timedelta(14), Stamp(_WHO))


def begin_demo_round(store: BaseStore, knowledge: Knowledge) -> None:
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
