"""`rul`, `what-if`, `fit` and `fleet-prior`, run as a user would."""

import json
import math
import sys
from datetime import date
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pytest import approx

from coilwatch.cli import main
from coilwatch.intake import read_files
from coilwatch.knowledge.local import load_knowledge
from coilwatch.public_store import Store
from coilwatch.services.assessing.in_memory import assess_fleet
from rul_models.fits.methods import FIT_METHODS
from rul_models.registry import BUILT_IN
from tests.shared import SHARED_DATA, needs_shared_data

UNIT = "asset,date,year,fluid,typical_load_pu,furfural\nT1,2026-01-10,1990,{fluid},0.7,2.5\n"


@pytest.fixture
def run(monkeypatch, capsys):
    def run(line, *more, code=0):
        monkeypatch.setattr(sys, "argv", ["coilwatch", *line.split(), *map(str, more)])
        with pytest.raises(SystemExit) as exit_info:
            main()
        out, err = capsys.readouterr()
        assert exit_info.value.code == code, err
        return err if code else json.loads(out) if "--json" in line else out

    return run


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


def lives(file):
    knowledge = load_knowledge()
    assessment = assess_fleet(read_files([file], knowledge).fleet, knowledge, date(2026, 7, 1)).assets[0]
    return {estimate.signature: estimate for estimate in assessment.life}


def test_rul_prints_one_life_entry(run):
    entry = run("rul chendong --set furfural_ppm=0.6 --json")
    assert (entry["model"], entry["basis"], entry["details"]["dp"], entry["warnings"]) == (
        "chendong",
        "rated",
        494.8,
        [],
    )
    assert entry["rul_years"] == approx({"nominal": 3.2, "p05": 0, "p50": 3.2, "p95": 8.9}, abs=0.05)
    assert "more than 50" in run("rul paper_life --set age_years=30 --set furfural_ppm=0.02,0.03")


def test_rul_lists_models_with_units_and_ranges(run):
    assert all(f"\n{name}: " in run("rul") for name in BUILT_IN)
    first = run("rul chendong --inputs --json")[0]["inputs"][0]
    assert (first["name"], first["unit"], first["valid"], first["required"]) == (
        "furfural_ppm",
        "ppm",
        "from 0 to 1000",
        True,
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("rul guesswork", "no life model"),
        ("rul chendong --set furfural_ppm=-1", "furfural_ppm"),
        ("rul chendong --set furfural_ppm", "NAME=VALUE"),
        ("rul chendong --set furfural_ppm=[1", "JSON"),
        ("rul iec_thermal --series nowhere.csv", "nowhere.csv"),
        ("rul chendong --series nowhere.csv", "takes no series"),
        ("what-if", "ask with"),
        ("what-if --ambient 300", "ambient_c"),
        ("what-if --ambient 30 --set asset=1", "not an input"),
        ("fit guesswork a.csv", "no laboratory method"),
        ("fit weibull", "--example"),
        ("fit weibull nowhere.csv", "nowhere.csv"),
    ],
)
def test_refusals(run, line, message):
    assert message in run(line, code=2)


def test_a_load_series_drives_thermal_and_kinetic_models(run):
    write("load.csv", "time,load (%),ambient\n" + "".join(f"2026-01-01 {hour:02}:00,100,28\n" for hour in range(24)))
    assert run("rul iec_thermal --series load.csv --json")["details"]["feqa"] == approx(2 ** (8 / 6), rel=1e-5)
    assert run("rul oil_life --series load.csv --json")["details"]["life_hours"] == approx(1.53e5, rel=1e-3)
    own = run("rul oil_life --series load.csv --set top_oil_rise_k=40 --json")
    assert own["details"]["equivalent_temperature_c"] == 68
    assert "106 °C" in " ".join(run("rul paper_life --series load.csv --set age_years=5 --json")["details"]["drivers"])


@pytest.mark.parametrize(("header", "value"), [("hot_spot", 120), ("Hot spot (K)", 393.15), ("temperature", 120)])
def test_a_series_of_hot_spots(run, header, value):
    write("hot.csv", f"time,{header}\n" + "".join(f"{hour},{value}\n" for hour in range(25)))
    details = run("rul ieee_thermal --series hot.csv --json")["details"]
    assert (details["feqa"], details["hours"]) == approx((2.709, 24), rel=1e-3)


@pytest.mark.parametrize("time", ["{}", "{}-06-01"])
def test_a_trend_from_a_file(run, time):
    write("acid.csv", "date,acid\n" + "".join(f"{time.format(2020 + n)},{0.05 + 0.01 * n:.2f}\n" for n in range(5)))
    assert run("rul linear --series acid.csv --set limit=0.2 --json")["rul_years"]["nominal"] == approx(11, rel=0.01)


@needs_shared_data
@pytest.mark.parametrize("model", ["iec_thermal", "ieee_thermal"])
def test_the_real_logger_gives_an_answer_that_names_its_faults(run, model):
    entry = run(f"rul {model} --json --series", SHARED_DATA / "logger-series.csv")
    assert all(word in " ".join(entry["warnings"]) for word in ("repeat", "gap", "spike", "246", "No rating"))
    assert 0.3 < entry["details"]["missing_share"] < 0.5


def test_an_ambient_can_be_set_beside_a_load_series(run):
    write("load.csv", "time,load\n" + "".join(f"{hour},1\n" for hour in range(24)))
    assert run("rul iec_thermal --series load.csv --set ambient_c=26 --json")["details"]["feqa"] == approx(2)
    assert run("rul oil_life --series load.csv --set ambient_c=28 --json")["details"]["equivalent_temperature_c"] == 80


def test_what_if_from_the_store_equals_that_from_files(run):
    with Store("fleet.db", create=True) as store:
        store.import_fleet(read_files([write("unit.csv", UNIT.format(fluid="mineral"))], load_knowledge()).fleet)
    question = "what-if --as-of 2026-07-01 --load 0.9 --json"
    assert run(f"{question} --asset T1 --db fleet.db") == run(f"{question} unit.csv")


def test_what_if(run):
    write("unit.csv", UNIT.format(fluid="mineral"))
    answer = run("what-if unit.csv --as-of 2026-07-01 --load 0.9 --ambient 30 --hours 2 --json")
    assert answer["life"]["years_gained"] < 0
    assert (answer["highest_load"]["limited_by"], answer["highest_load"]["hot_spot_c"]) == (
        "hot_spot",
        approx(120, abs=0.2),
    )
    assert "times as long" in run("what-if unit.csv --as-of 2026-07-01 --dry-to 0.8 --refill natural_ester")
    assert "T1" in run("what-if unit.csv --asset T2 --load 1", code=2)


@pytest.mark.parametrize("method", FIT_METHODS)
def test_each_example_fits_draws_saves_and_reaches_the_next_assessment(run, method):
    unit = write("unit.csv", UNIT.format(fluid="natural_ester" if method == "life-factor" else "mineral"))
    before = lives(unit)
    fit = run(f"fit {method} table.csv --example --plot fit.svg --save --json")
    assert all(each["low"] < each["value"] < each["high"] for each in fit["parameters"].values())
    assert ElementTree.parse("fit.svg").find("{*}title").text == fit["summary"]
    [used] = [estimate for estimate in lives(unit).values() if estimate.model == fit["model"]]
    assert used.signature == f"fitted_{method.replace('-', '_')}"
    assert all(used.details != estimate.details for estimate in before.values())


def test_a_fit_for_one_fluid_leaves_the_others_alone(run):
    run("fit endurance table.csv --example --save --name new_ester --when fluid=synthetic_ester")
    assert "new_ester" in lives(write("ester.csv", UNIT.format(fluid="synthetic_ester")))
    assert {"oil_life", "new_ester"} & lives(write("oil.csv", UNIT.format(fluid="mineral"))).keys() == {"oil_life"}


@pytest.mark.parametrize("options", ["--when fluid=gravy", "--when colour=red", "--name ../up", "--name paper_life"])
def test_a_signature_that_would_break_the_knowledge_is_not_saved(run, options):
    run(f"fit endurance table.csv --example --save {options}", code=2)
    assert not Path("coilwatch-knowledge").exists()


def test_a_table_in_other_units_gives_the_same_fit(run):
    write("a.csv", "Temperature (K);Time (days)\n428,15;14,583\n408,15;66,667\n;3\n388,15;279,17\n")
    fit = run("fit endurance a.csv --json")
    assert fit["parameters"]["life_hours"]["value"] == approx(1.59e5, rel=3e-3)
    assert "row 4" in fit["warnings"][0]


@pytest.mark.parametrize(
    ("method", "text", "message"),
    [
        ("endurance", "temperature_c,hours\n155,350\n135,-2\n115,6700\n", "a.csv, row 3, column hours"),
        ("endurance", "temperature_c,time (cycles)\n155,3\n135,20\n115,67\n", "'cycles' is not known"),
        ("weibull", "time,event\n3,1\n4,perhaps\n", "a.csv, row 3, column event"),
        ("weibull", "time,event\n3,0\n5,0\n9,1\n", "cannot be found"),
        ("weibull", "time,censored\n3,1\n5,1\n9,0\n", "cannot be found"),
        ("weibull", "time,retired\n3,1\n5,1\n9,0\n", "retired"),
    ],
)
def test_bad_tables(run, method, text, message):
    assert message in run(f"fit {method} {write('a.csv', text)}", code=2)


def test_a_fleet_prior_lets_a_unit_with_one_result_be_forecast(run):
    rows = (
        f"U{unit},{2018 + n}-06-01,1990,{(0.1 + 0.05 * unit) * math.exp(0.1 * n + 0.02 * (-1) ** (n + unit)):.4f}\n"
        for unit in range(8)
        for n in range(8)
    )
    unit = write("unit.csv", UNIT.format(fluid="mineral"))
    assert "furfural_path" not in lives(unit)
    run("fleet-prior --as-of 2026-07-01", write("fleet.csv", "asset,date,year,furfural\n" + "".join(rows)))
    assert lives(unit)["furfural_path"].rul_years.nominal == approx(math.log(2) / 0.1 - 0.5, rel=0.15)
