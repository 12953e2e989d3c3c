"""A simulated bank of three sister units, two of which have tripped and been repaired. The web app's demo adds it."""

from datetime import date

from coilwatch.example.fleet import FleetBuilder
from coilwatch.fleet import Fleet
from engine.asset import Event

RELEASED_UNIT, READY_UNIT = "EF-T1A", "EF-T1B"
DAYS_SINCE_RELEASE = 127

_QUIET_GAS = {"h2": 8, "ch4": 3, "c2h6": 2, "c2h4": 1, "c2h2": 0}
_ARC = {"h2": 520, "ch4": 120, "c2h6": 14, "c2h4": 160, "c2h2": 230}


def example_bank(as_of: date) -> Fleet:
    """Return the bank. One unit is back in service, and another has passed its checks and waits for its release."""
    builder = FleetBuilder(as_of)
    stories = {RELEASED_UNIT: "tripped and released", READY_UNIT: "tripped and repaired", "EF-T1C": "sound sister"}
    for asset_id, story in stories.items():
        samples = builder.oil_samples()[: None if asset_id == "EF-T1C" else -1]
        builder.add(asset_id, story, "Eastfield", 31, samples, kv=230, mva=100, unit="T1", manufacturer="Example")
    _trip_and_repair(builder, RELEASED_UNIT, DAYS_SINCE_RELEASE + 23)
    _trip_and_repair(builder, READY_UNIT, 23)
    back = builder.fleet.histories[RELEASED_UNIT]
    back.events.append(Event("energised", builder.days_ago(DAYS_SINCE_RELEASE - 1).date()))
    back.samples += [builder.visit(days, **_QUIET_GAS) for days in (119, 90, 2)]
    return builder.fleet


def _trip_and_repair(builder: FleetBuilder, asset_id: str, days_ago: int) -> None:
    def after(days: int) -> date:
        return builder.days_ago(days_ago - days).date()

    history = builder.fleet.histories[asset_id]
    history.samples += [
        builder.visit(days_ago, gas_relay="trip", **_ARC),
        builder.visit(days_ago - 21, gas_relay="normal", turns_ratio=0.1, winding_resistance=0.6, **_QUIET_GAS),
    ]
    history.events += [
        Event("switched_off", after(0)),
        Event("repaired", after(15), "Simulated: a chafed lead was insulated again", "winding"),
        Event("oil_treated", after(17), "Simulated: degassed"),
    ]


def example_report(as_of: date) -> str:
    """Return a laboratory's small file for the demo, as CSV. Its ethylene is new to one unit."""
    rows = [
        "Transformer,Sampled,Hydrogen,Methane,Ethane,Ethylene,Acetylene,Water (ppm)",
        f"NB-T1,{as_of},13,6,5,3,<0.5,9",
        f"EF-T1C,{as_of},64,118,41,205,<0.5,8",
    ]
    return "\n".join(rows) + "\n"
