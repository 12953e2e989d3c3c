"""Tells a unit's story by the commands that a user would type, and reads the answer back."""

import json
import shlex
from datetime import date, timedelta
from pathlib import Path

from tests.cli import coilwatch

STOP_ORDERS = {"take_out_of_service", "do_not_energise"}
CLEAN = "h2=9 ch4=4 c2h6=3 c2h4=2 c2h2=0"
ARC = "h2=900 ch4=210 c2h6=30 c2h4=340 c2h2=480"
ARC_ROW, CLEAN_ROW = "900,210,30,340,480", "9,4,3,2,0"
GOOD_WINDINGS = "turns_ratio=0.1 winding_resistance=0.5"


def ago(days):
    return date.today() - timedelta(days)


def run(*commands, expect=0):
    """Run the commands, and return what the last one printed."""
    for command in commands:
        done = coilwatch(*shlex.split(command), expect=expect)
    return done.stdout + done.stderr * (expect != 0)


def rec(days, results):
    return f"record T1 {results} --date {ago(days)}"


def event(days, what):
    return f"event T1 {what} --date {ago(days)}"


def release(days=0, options=""):
    return f"release T1 --why 'cause found and mended' --date {ago(days)} {options}"


def write_rows(rows, header="asset,date,h2,ch4,c2h6,c2h4,c2h2"):
    Path("rows.csv").write_text("\n".join([header, *rows]), encoding="utf-8")


def upload(rows, options="", **header):
    write_rows(rows, **header)
    run(f"import rows.csv {options}")


def from_file(rows, options="", **header):
    """Return the first asset's assessment from these rows alone, with no store."""
    write_rows(rows, **header)
    return json.loads(run(f"assess rows.csv --json {options}"))["assets"][0]


def shown(options=""):
    return json.loads(run(f"show T1 --json {options}"))


def reading(view=None):
    view = view or shown()
    return view["condition"], [each["id"] for each in view["instructions"]]


def is_stopped(view=None):
    return not STOP_ORDERS.isdisjoint(reading(view)[1])


def stop_order(view=None):
    """Return the leading order to stop."""
    return next(each for each in (view or shown())["instructions"] if each["id"] in STOP_ORDERS)


def past_states(view=None):
    return {each["state"] for each in (view or shown())["past_instructions"]}


def close_item_of(fault_prefix, how):
    items = json.loads(run("work list --json"))["items"]
    number = next(item["id"] for item in items if (item["fault"] or "").startswith(fault_prefix))
    return f"work close {number} {how}"
