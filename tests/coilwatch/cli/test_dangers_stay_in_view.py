"""No run of ordinary work that leaves a danger as it is may take its instruction away."""

import json
import random
import shlex
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path

import pytest
from typer.testing import CliRunner

from coilwatch import InputError
from coilwatch.cli import app
from coilwatch.cli.help import narrowed

STOP_ORDERS = {"take_out_of_service", "do_not_energise"}
CLEAN = "h2=9 ch4=4 c2h6=3 c2h4=2 c2h2=0"


def ago(days):
    return date.today() - timedelta(days)


DANGERS = {
    "arc": ["h2=900 ch4=210 c2h6=30 c2h4=340 c2h2=480"],
    "trip": ["gas_relay=trip"],
    "bushing": ["bushing_power_factor=2.5 --position H1"],
    "open phase": [
        f"winding_resistance_measured={ohms} --position 'H phase {phase}'"
        for phase, ohms in zip("ABC", (0.51, 0.51, 1.02), strict=True)
    ],
}
ORDINARY_WORK = [
    "record T1 water=8 acid_number=0.01",
    "record T1 h2=5",
    "record T1 c2h2=normal gas_relay=normal",
    "record T1 bushing_power_factor=0.3",
    "record T1 bushing_power_factor=0.3 --position H2",
    "record T1 winding_resistance_measured=0.51 --position 'H phase A'",
    f"record T1 {CLEAN} --date {ago(20)}",
    "visit T1 --all-normal tank --all-normal protection --all-normal bushings",
    "event T1 repaired --component fan",
    "event T1 replaced --component bushing --position X2",
    "event T1 repaired",
    "event T1 oil_treated",
    f"work ack 1 --until {ago(-30)} --why later",
    "work close 1 --why done",
    "work close 1 --not-found --why 'nothing seen'",
    "reject T1 oil.arcing",
    "reject T1 bushing.low_dielectric_strength --position H1",
    "edit T1 fluid=natural_ester",
    "edit T1 in_service=no",
    "edit T1 in_service=yes kv=400",
    "merge twin T1 --why 'one unit'",
    "merge T1 twin --why 'one unit'",
    "rename T1 T7 --why moved",
    "import old.csv",
    "prune --keep-days 0",
    "sweep",
]


def run(command):
    arguments = shlex.split(command)
    done = CliRunner().invoke(narrowed(app, arguments), arguments, catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


@pytest.mark.parametrize("danger", DANGERS)
def test_ordinary_work_never_lifts_an_order_to_stop(danger):
    Path("old.csv").write_text(f"asset,date,h2,ch4,c2h6,c2h4,c2h2\nT1,{ago(200)},9,4,3,2,0\n", encoding="utf-8")
    run("import old.csv")
    for results in DANGERS[danger]:
        run(f"record T1 {results} --date {ago(10)}")
    for days in (5, 3):
        run(f"record twin {CLEAN} bushing_power_factor=0.3 gas_relay=normal --date {ago(days)}")

    done = []
    for command in random.Random(danger).sample(ORDINARY_WORK, len(ORDINARY_WORK)):
        with suppress(InputError):  # A refusal is a safe answer too.
            run(command)
            done.append(command)
        shown = json.loads(run("show T1 --json"))
        listed = json.loads(run("list --json"))["assets"][0]
        for view in (shown, listed):
            assert (view["id"], view["condition"]) == (shown["id"], "urgent"), done
            assert STOP_ORDERS & {each["id"] for each in view["instructions"]}, done
    assert len(done) > len(ORDINARY_WORK) / 2
