"""A simulated month of work on the example fleet, so that the demo has items in every state."""

from datetime import date, timedelta

from coilwatch.services.sweep import sweep
from coilwatch.services.work import acknowledge_work, assign_work, comment_on_work, list_work, schedule_work
from coilwatch.services.work_closing import close_work
from coilwatch.store import Stamp, Store
from signatures.schema.knowledge import Knowledge

_WHO = "demo"
_DAYS_SINCE_EARLIER_SWEEP = 40


def simulate_month(store: Store, knowledge: Knowledge) -> None:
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
