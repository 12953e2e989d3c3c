"""After any ordinary steps, every list and notice agrees with an assessment of the exported record."""

import os
import random
import shlex
from pathlib import Path

import pytest

from coilwatch import Store
from tests.cli import coilwatch, coilwatch_json
from tests.receivers import hook  # noqa: F401
from tests.stories import ARC, ARC_ROW, CLEAN, CLEAN_ROW, GOOD_WINDINGS, ago, run, upload, write_rows

SEEDS = range(*map(int, os.environ.get("COILWATCH_TEST_SEEDS", "0,2").split(",")))
STEPS = 24
RESULTS = [
    *(ARC, CLEAN, CLEAN, GOOD_WINDINGS, "h2=60 ch4=150 c2h6=60 c2h4=220 c2h2=1", "water=48", "water=6"),
    *("tank_oil_level=empty", "tank_oil_level=normal", "gas_relay=trip", "acid_number=0.35"),
    *(f"bushing_power_factor={percent} --position H1" for percent in (0.3, 0.8, 0.8, 2.5)),
]
EVENTS = ["switched_off", "energised", "oil_treated", "repaired --component winding", "through_fault"]
STRICTER = "limit set bushing_power_factor 3.marginal_above=0.4 3.abnormal_above=0.5 3.unacceptable_above=0.6 --why x"
COMPARED = ("condition", "verdict", "action", "kind", "in_service", "act_by", "retest_date")


class Walk:
    """Takes random steps in a small fleet. A command may refuse its step, as it would a user's."""

    def __init__(self, seed):
        self.random, self.typed, self.has_new_limits = random.Random(seed), [], False
        plates = ["T1,North,69,1985,transformer,", "T2,South,69,1990,transformer,", "T1-LTC,North,69,,tap_changer,T1"]
        upload(plates, header="asset,site,kv,year,type,parent")
        upload([f"{name},{ago(400)},{CLEAN_ROW}" for name in ("T1", "T2")])
        run("sweep")

    def type(self, command):
        done = coilwatch(*shlex.split(command), expect=(0, 2))
        self.typed.append(command + " (refused)" * bool(done.returncode))
        return done.returncode == 0

    def step(self):
        choose, ids = self.random.choice, [each["id"] for each in coilwatch_json("list")["assets"]] or ["T1"]
        asset, day, number = choose(ids), ago(choose([0, 0, 1, 5, 40, 200])), self.random.randint(1, 6)
        steps = [
            *[lambda: self.type(f"record {asset} {choose(RESULTS)} --date {day}")] * 5,
            *[lambda: self.type(f"event {asset} {choose(EVENTS)} --date {day}")] * 2,
            *[self.sweep] * 3,
            lambda: self.import_rows([f"{asset},{day},{choose([ARC_ROW, CLEAN_ROW])},laboratory"]),
            lambda: self.import_rows(self.readings(asset)),
            lambda: self.type(f"record {asset} water=7 --date {ago(60)} --as-of {ago(50)}"),
            lambda: self.type(f"correct {asset} {self.sample_of(asset)} c2h2={choose([0, 300])} --why x"),
            lambda: self.type(f"exclude {asset} {self.sample_of(asset)} {choose(['', '', '--undo'])} --why x"),
            lambda: self.type(f"withdraw {self.random.randint(3, len(self.typed) + 3)} --why x"),
            lambda: self.type(f"release {asset} --despite-checks --why x"),
            lambda: self.type(f"edit {asset} {choose(['kv=400', 'site=East', 'in_service=no', 'in_service=yes'])}"),
            lambda: self.type(choose([f"rename {asset} N{number} --why x", f"merge {asset} {choose(ids)} --why x"])),
            lambda: self.type(f"work close {number} --why x {choose(['', '--not-found', '--done repaired'])}"),
            lambda: self.type(f"work ack {number} --until {ago(-90)} --why x"),
            lambda: self.type(f"show {asset}"),
            lambda: self.type(f"sweep --as-of {day}"),
            lambda: self.type("restore copy.db" if Path("copy.db").exists() else "backup copy.db"),
            *[self.change_limits] * 2,
        ]
        choose(steps)()

    def sweep(self):
        self.type("sweep")
        self.has_new_limits = False

    def change_limits(self):
        self.type(STRICTER) or self.type("limit revert bushing_power_factor --why x")
        self.has_new_limits = True

    def import_rows(self, rows):
        write_rows(rows, "asset,date,h2,ch4,c2h6,c2h4,c2h2,source")
        self.type("import rows.csv")
        self.typed.append(f"# {len(rows)} rows, up to {rows[-1]}")

    def readings(self, asset):
        """Return enough of a monitor's readings to be packed."""
        last, rise = self.random.choice([0, 20]), self.random.choice([0, 0, 20])
        return [f"{asset},{ago(last + 14 - n)} 00:00,{9 + n},4,3,2,{rise * n},monitor" for n in range(15)]

    def sample_of(self, asset):
        with Store("coilwatch.db") as store:
            return self.random.choice([each.id for each in store.logbook(asset).samples] or [1])


def answer(view):
    orders = [(each["id"], each["position"], each["state"]) for each in view["instructions"]]
    return {name: view[name] for name in COMPARED} | {"instructions": orders}


def from_the_export():
    Path("record.json").unlink(missing_ok=True)
    run("export record.json")
    return {each["id"]: each for each in coilwatch_json("assess", "record.json")["assets"]}


def check_lists(right):
    for listed in coilwatch_json("list")["assets"]:
        assert listed["pending"] or answer(listed) == answer(right[listed["id"]]), listed["id"]


def check_swept_views(right, messages):
    report, work = coilwatch_json("maintenance"), coilwatch_json("work", "list", "--closed")["items"]
    on_the_day = {each["id"]: each for each in coilwatch_json("list", "--as-of", ago(0))["assets"]}
    planned = {each["id"]: each for each in coilwatch_json("plan")["assets"]}
    assert not any(each["pending"] for each in coilwatch_json("list")["assets"])
    for name, asset in right.items():
        orders = {each["id"] for each in asset["instructions"]}
        assert answer(on_the_day[name]) == answer(asset) == answer(coilwatch_json("show", name))
        assert planned[name]["condition"] == asset["condition"]
        assert {each["instruction"] for each in report["instructions"] if each["asset"] == name} == orders
        is_pressing = asset["condition"] == "urgent" and asset["in_service"]
        assert any(job["asset"] == name for job in report["now"]) == is_pressing
        if asset["condition"] in ("alert", "urgent"):
            assert asset["condition"] in [each["condition"] for each in work if each["asset"] == name]
        told = [each for each in messages if each["external_id"] == asset["nameplate"].get("external_id")]
        assert orders <= {each["id"] for message in told for each in message["instructions"]}


@pytest.mark.parametrize("seed", SEEDS)
def test_every_view_follows_the_record(seed, hook, monkeypatch):  # noqa: F811
    monkeypatch.setenv("COILWATCH_WEBHOOK", hook.url)
    walk = Walk(seed)
    for name in ("T1", "T2", "T1-LTC"):
        run(f"edit {name} external_id=of-{name}")
    try:
        for number in range(1, STEPS + 1):
            walk.step()
            if number % 12 == 0:
                walk.sweep()
                check_swept_views(from_the_export(), hook.messages)
            if number % 3 == 0 and not (walk.has_new_limits or "restore copy.db" in walk.typed):
                check_lists(from_the_export())
    finally:
        print("\n".join(walk.typed))
