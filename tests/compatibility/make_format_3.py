"""Makes the folder `format_3` from simulated data. It is the record of how those files came about.

Run `python -m tests.compatibility.make_format_3`. It needs the `test` extra, and never replaces the folder.
"""

import math
import os
import shutil
import tempfile
from contextlib import chdir
from datetime import date, datetime, time, timedelta
from pathlib import Path

import coilwatch
from tests.cli import coilwatch as command
from tests.compatibility.programs.running import PASSWORD, webhook, write

FILES = Path(__file__).resolve().with_name("format_3")
DAY = date(2025, 3, 20)

SITE = """format: 3
decision:
  instructions:
    fence_off: {title: Fence off, text: Fence the unit off.}
  standing:
    checks:
      dry_again: {title: A dry sample, when: {retest.water: [normal]}, exams: [water]}
  rules:
    soaked:
      title: The oil is soaked
      when: {value.water: {above: 70}}
      condition: urgent
      instructions: [fence_off]
      ends_by: release
      checks: [[dry_again]]
examples:
  soaked_unit:
    record:
      - {date: today, results: {water: 80}}
    expect: {condition: urgent, rules: [soaked]}
"""
LAYOUT = """format: 3
layouts:
  resistance_sheet:
    title: Our winding resistance sheet
    when_headers: [UNIT_NO, H1RCENTER]
    columns:
      UNIT_NO: asset
      "H{phase}R{tap}": {exam: winding_resistance_measured, unit: mΩ, position: "H phase {phase} tap {tap}"}
      "ERR*": ignore
    values:
      phase: {"1": A, "2": B, "3": C}
      tap: {MAX: max, CENTER: mid}
    not_tested: ["-", 0]
"""
SHEET = "UNIT_NO,DATE,H1RCENTER,H2RCENTER,H3RCENTER,H1RMAX,ERRH2\nT2,2025-02-06,412,413,414,0,20.7\n"
REGISTER = """asset,type,parent,site,year,kv,mva,criticality
T1,transformer,,Øresund,1994,138,60,high
T1-LTC,tap_changer,T1,Øresund,,,,
T2,transformer,,Øresund,1940,69,30,critical
T3,transformer,,Øresund,1960,69,30,low
"""
LABORATORY = """asset,date,h2,ch4,c2h6,c2h4,c2h2,acid_number
T1,2024-03-01,9,4,3,2,<0.5,
T1,2025-03-01,900,210,30,340,480,0.25
T1-LTC,2025-03-01,1000,400,60,1200,7700,
"""


def stamp(why=""):
    return coilwatch.Stamp("example", why)


def import_trace(day, shift_db, *options):
    hertz = [20 * 10 ** (step / 40) for step in range(190)]
    rows = (f"{f:.0f} 0 0 {-40 + 10 * math.sin(math.log(f)) + shift_db:.1f} 0 0 0 0 0\n" for f in hertz)
    write("trace.s2p", f"! Date: {day} 10:30\n! Position: H1-H0 open\n# Hz S dB R 50\n" + "".join(rows))
    command("import", "trace.s2p", "--asset", "T2", *options)


def import_files(store):
    start = datetime(2025, 3, 1)
    readings = "".join(f"T2,{start + timedelta(hour / 24)},{10 + hour}\n" for hour in range(12))
    command("import", write("register.csv", REGISTER), write("lab.csv", LABORATORY), write("sheet.csv", SHEET))
    command("import", write("monitor.csv", f"asset,date,h2\n{readings}"), "--source", "monitor")
    import_trace("2024-02-06", 0, "--reference", "trace.s2p")
    import_trace("2025-02-06", 0.1)
    import_trace("2025-02-07", 20)
    store.withdraw(coilwatch.list_uploads(store)[0].number, stamp("Another unit's trace"))

    # Only an asset that came from another store's export has a day since which it is known.
    with coilwatch.Store("other.db", create=True) as other:
        other.add_asset("T4", {"kv": 13.8}, stamp())
        coilwatch.export_store(other, "other.json")
    command("import", "other.json")


def enter_by_hand(store):
    store.record_event("T1", "through_fault", stamp(), day="2025-02-27", current_ka=8.5, duration_s=0.25)
    store.record_event("T1", "switched_off", stamp(), day="2025-03-02", note="=Isolated")
    store.record_event("T3", "retired", stamp(), day="2025-01-15")

    store.record("T2", {"tank_oil_level": "empty"}, stamp(), taken="2025-03-05")
    store.record("T2", {"tank_oil_level": "normal"}, stamp(), taken="2025-03-05")
    store.record("T2", {"water": 80}, stamp(), taken="2025-03-06")
    release = {"day": "2025-03-07", "instruction": "fence_off", "despite_checks": True}
    store.release("T2", stamp("The wrong unit"), **release)
    coilwatch.withdraw_release(store, None, "T2", store.logbook("T2").releases[0].id, stamp("A slip"))
    store.release("T2", stamp("The bottle was wet"), **release)

    # Upkeep leads here, beside a milder fault.
    store.record("T4", {"water": 45, "breakdown_d877": 12, "ch4": 130, "c2h6": 200}, stamp(), taken="2025-03-06")

    fields = {"assignee": "Painters", "reference": "WO-17", "due": "2027-06-01"}
    coilwatch.add_work(store, "T2", "Paint the tank", stamp("Rust"), outage=True, fields=fields)


def fill(store):
    import_files(store)
    with webhook(400) as (address, _):
        receivers = {
            "webhook": coilwatch.Webhook(address, pause_s=0, work_items=True),
            "notify": [coilwatch.Notify(address.replace("http:", "json:"), time.min)],
        }
        store.sweep(date(2024, 3, 2), workers=1, **receivers)
        store.sweep(date(2025, 3, 1), workers=1, **receivers)
        enter_by_hand(store)
        store.sweep(workers=1, **receivers)
    plan = coilwatch.plan_replacements(store, as_of=DAY, years=5, budget=5_000_000, pinned={"T2": 2027}, workers=1)
    coilwatch.save_plan(store, plan, "Budget 2026", stamp(), adopt=True)
    coilwatch.rename_asset(store, None, "T2", "North 2", stamp("Renumbered"))
    command("user", "add", "example", "--role", "engineer", stdin=PASSWORD)


def make(folder):
    write("coilwatch-knowledge/site.yaml", SITE)
    write("coilwatch-knowledge/layouts.yaml", LAYOUT)
    with coilwatch.Store("coilwatch.db", create=True) as store:
        fill(store)
        store.backup(folder / "store.db")
        for ending in ("csv", "json", "xlsx"):
            coilwatch.export_store(store, folder / f"export.{ending}")
    command("limit", "set", "water", "2.abnormal_above=30", "--why", "Our own practice")
    command("kb", "export", folder / "bundle.yaml")
    shutil.copytree("coilwatch-knowledge", folder / "knowledge")
    write(folder / "sheet.csv", SHEET)

    # A store holds what an older release showed only between its upgrade and its first sweep.
    with coilwatch.Store(shutil.copy(FILES.with_name("format_2") / "store.db", "old.db")) as upgraded:
        upgraded.backup(folder / "upgraded.db")


if __name__ == "__main__":
    if FILES.exists():
        raise SystemExit(f"{FILES} exists, and a released format's files never change")
    for name in [name for name in os.environ if name.startswith("COILWATCH_")]:
        del os.environ[name]
    os.environ["COILWATCH_USER"] = "example"
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        made = Path("made").resolve()
        made.mkdir()
        make(made)
        shutil.copytree(made, FILES, copy_function=shutil.copyfile)
