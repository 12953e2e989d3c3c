"""A user's programs for release 284fb5b. See `running.py` before changing them."""

import dataclasses
import json
import math
import shlex
from datetime import date, datetime
from pathlib import Path

import numpy as np
import pytest

import coilwatch
from tests import cli
from tests.compatibility.programs.running import PASSWORD, json_with_plugin, served, wait_until, webhook, write

DAY = date(2026, 6, 1)
STAMP = coilwatch.Stamp("asha", "a reason")
LAB = """asset,site,date,year,kv,typical_load_pu,h2,ch4,c2h6,c2h4,c2h2,furfural
T1,North,2026-05-04,1994,138,0.7,900,210,30,340,480,0.6
T2,South,2026-05-04,2011,138,0.7,9,4,3,2,<0.5,0.02
"""
ARCING = {"h2": 400, "ch4": 80, "c2h6": 10, "c2h4": 120, "c2h2": 150}


def run(line, **options):
    return cli.coilwatch(*shlex.split(line), **options).stdout


def json_of(line):
    return json.loads(run(f"{line} --json"))


@pytest.fixture
def knowledge():
    return coilwatch.load_knowledge()


@pytest.fixture
def fleet(knowledge):
    return coilwatch.read_files([write("lab.csv", LAB)], knowledge).fleet


def test_files_to_reports(fleet, knowledge):
    result = coilwatch.assess_fleet(fleet, knowledge, DAY, 1)
    worst, sound = result.assets
    assert (worst.id, worst.condition, sound.condition) == ("T1", "urgent", "normal")
    assert (worst.dga.fault, worst.dga.status) == ("D2", 3)
    assert "oil.arcing" in [each.id for each in worst.faults]
    assert {(each.file, each.row) for each in worst.findings if each.exam == "c2h2"} == {("lab.csv", 2)}
    assert coilwatch.Assessment.from_json(worst.to_json()).to_dict() == worst.to_dict()
    assert dataclasses.replace(worst, verdict="Ours").to_dict()["verdict"] == "Ours"
    assert json.loads(result.to_json())["schema"] == 1

    own = coilwatch.FleetAssessment(DAY, [worst], [coilwatch.NotAssessed("CB1", "breaker", "No rules")], [])
    assert "T1" in coilwatch.write_reports(own, "reports", knowledge).read_text(encoding="utf-8")
    coilwatch.write_export(fleet, "fleet.xlsx", knowledge)
    again = coilwatch.read_files(["fleet.xlsx"], knowledge).fleet
    assert (again.assets, again.histories["T2"].samples[0].bounds) == (fleet.assets, {"c2h2": "<0.5"})


def test_options_and_refusals_of_the_reader(knowledge):
    write("odd.csv", "date;Fur B\n03/04/2026;7,5\n")
    options = coilwatch.ReadOptions(
        date_order="day_first", columns={"Fur B": "water ppm"}, default_asset="T9", decimal=",", encoding="utf-8"
    )
    (sample,) = coilwatch.read_files(["odd.csv"], knowledge, options).fleet.histories["T9"].samples
    assert (sample.taken, sample.values, sample.row_of("water")) == (datetime(2026, 4, 3), {"water": 7.5}, 2)
    with pytest.raises(coilwatch.InputError, match=r"absent\.csv"):
        coilwatch.read_files(["absent.csv"], knowledge)
    with pytest.raises(coilwatch.KnowledgeError, match=r"bad\.yaml"):
        coilwatch.load_knowledge(write("bad.yaml", "faults: {oil.arcing: {severity: dire}}"))


def test_a_history_built_by_hand(knowledge):
    asset = coilwatch.Asset("T3", "transformer", {"kv": 138, "year": 1988, "fluid": "mineral", "cooling": "ONAF"})
    hours = np.datetime64("2026-05-01T00:00:00") + np.arange(72) * np.timedelta64(1, "h")
    series = coilwatch.Series(hours, np.full(72, 0.8), np.full(72, 20.0), None, "pu")
    samples = [coilwatch.Sample({"pump_noise": "abnormal", "furfural": 2.2}, datetime(2026, 5, 20), {}, "ours", 1)]
    history = coilwatch.History(samples, [coilwatch.Event("oil_treated", date(2010, 1, 1), "Dried")], series)
    assessment = coilwatch.assess(asset, history, knowledge, DAY)
    assert "pump_flow_gauge" in [each.exam for each in assessment.next_exams]
    assert "paper_life" in [each.model for each in assessment.life]
    assert coilwatch.what_if(asset, history, knowledge, DAY, load_pu=1.1).life_ratio < 1
    cold, hot = (coilwatch.asset_highest_load(asset, history, knowledge, DAY, ambient, 2) for ambient in (0, 35))
    assert cold.load_pu > hot.load_pu


def test_knowledge_built_by_hand(fleet, knowledge):
    names = "settings sources grade_words nameplate events asset_types components forms families exams ranking gas"
    sections = {name: getattr(knowledge, name) for name in [*names.split(), "health", "priority"]}
    renamed = knowledge.faults["oil.arcing"].model_copy(update={"title": "Flashover"})
    own = coilwatch.Knowledge(**sections, faults=knowledge.faults | {"oil.arcing": renamed})
    worst = coilwatch.assess_fleet(fleet, own, DAY).assets[0]
    assert (worst.condition, "Flashover" in [each.title for each in worst.faults]) == ("urgent", True)
    assert own.grade_of_word("pump_noise", "abnormal") == "abnormal"
    assert "oil.arcing" in own.faults_of("transformer")
    assert own.exams_of("transformer")["h2"].unit == "ppm"
    assert coilwatch.Knowledge(**knowledge.model_dump(by_alias=True)).exams == knowledge.exams


def test_life_models_and_fits():
    chendong = coilwatch.estimate_life("chendong", furfural_ppm=0.6)
    assert chendong.details["dp"] == pytest.approx((1.51 - math.log10(0.6)) / 0.0035, abs=1)
    thermal = coilwatch.estimate_life("ieee_thermal", hot_spot_c=120, hours=24, used_years=12)
    assert thermal.details["feqa"] == pytest.approx(math.exp(15000 / 383 - 15000 / 393), rel=0.01)
    model = coilwatch.life_models()["chendong"]
    assert model.estimate(model.inputs(furfural_ppm=0.6)).rul_years == chendong.rul_years
    with pytest.raises(coilwatch.ModelError):
        coilwatch.estimate_life("chendong", furfural_ppm=-1)

    rated = coilwatch.iec_temperatures([0, 1], [1, 1], 20, "ONAF", top_oil_rise_k=52, hot_spot_gradient_k=26)
    assert rated.hot_spot_c[-1] == pytest.approx(20 + 52 + 26)
    assert coilwatch.ieee_temperatures([0, 1], [1, 1], 30, top_oil_rise_k=55).top_oil_c[-1] == pytest.approx(85)
    assert coilwatch.highest_load(0, 2).load_pu > coilwatch.highest_load(35, 2).load_pu
    assert coilwatch.viscosity_cp(20, "mineral") > coilwatch.viscosity_cp(80)

    run("fit endurance oil.csv --example --plot oil.svg")
    fit = coilwatch.fit_file("endurance", "oil.csv")
    assert coilwatch.estimate_life(fit.model, temperature_c=75, **fit.calibration).rul_years.nominal > 0
    assert "<svg" in coilwatch.fit_plot(fit)
    coilwatch.save_fit(fit, "ours", {"fluid": ["synthetic_ester"]})
    assert "ours" in coilwatch.load_knowledge().rul_signatures


def test_a_store(fleet, knowledge):
    with coilwatch.Store("fleet.db", create=True) as store, webhook() as (address, messages):
        assert store.import_fleet(fleet, STAMP, knowledge=knowledge).samples == 2
        swept = coilwatch.sweep(store, knowledge, DAY, workers=1, webhook=coilwatch.Webhook(address, 10, 1, 0))
        assert (swept.reassessed, [each.id for each in swept.changes["new"]]) == (2, ["T1", "T2"])
        assert json.loads("".join(swept.json_chunks()))["assets"][0]["id"] == "T1"
        (message,) = messages
        assert (message["schema"], message["asset"], message["condition"]) == (1, "T1", "urgent")
        assert "oil.arcing" in message["faults"]
        assert [row.id for row in store.summaries(coilwatch.FleetFilter(site="South"), sort="id")] == ["T2"]
        assert store.count_by("site") == {("North",): 1, ("South",): 1}
        assert (store.count(), store.count_faults()["oil.arcing"], store.last_sweep().as_of) == (2, 1, DAY)

        assert store.add_sample("T2", coilwatch.Sample({"water": 410.0}, datetime(2026, 5, 10)), STAMP)
        logged = store.logbook("T2").samples[-1]
        assert store.correct("T2", logged.id, {"water": 4.0}, STAMP)
        assert store.exclude("T2", logged.id, STAMP, ["water"])
        assert store.restore("T2", logged.id, STAMP)
        assert store.load("T2")[1].samples[-1].values == {"water": 4}
        assert store.refresh("T2", knowledge, DAY).condition == "normal"
        store.withdraw(logged.change.number, STAMP, "T2")
        assert len(store.fleet(["T2"]).histories["T2"].samples) == 1

        assert store.add_asset("T3", {"kv": 69}, STAMP)
        assert store.edit_asset("T3", {"in_service": False, "kv": None}, STAMP)
        assert (store.asset("T3").nameplate, store.asset("T4")) == ({"in_service": False}, None)
        coilwatch.record_event(store, knowledge, "T2", "oil_treated", STAMP, date(2026, 5, 11), "Dried")
        assert store.withdraw_event("T2", store.logbook("T2").events[0].id, STAMP)
        results = {exam: str(ppm) for exam, ppm in ARCING.items()}
        entry = coilwatch.record_results(store, knowledge, "T2", results, STAMP, taken=datetime(2026, 5, 20), as_of=DAY)
        assert (entry.saved, entry.before.condition, entry.after.condition) == (True, "normal", "urgent")
        found = coilwatch.record_inspection(store, knowledge, "T1", "oil.arcing", STAMP, confirmed=True, day=DAY)
        assert (found.diagnosed, [(each.fault, each.right) for each in store.accuracy()]) == (True, [("oil.arcing", 1)])
        with pytest.raises(coilwatch.NotFoundError):
            store.load("absent")

        index, not_assessed = coilwatch.write_store_reports(store, "pages", knowledge, DAY, asset_ids=["T1"])
        assert (index.exists(), not_assessed) == (True, [])
        store.backup("copy.db")
    with coilwatch.Store("copy.db") as copy:
        assert copy.count() == 3


def test_a_script_of_commands():
    write("lab.csv", LAB)
    document = json_of("assess lab.csv --as-of 2026-06-01 --workers 1 --day-first --decimal . --out pages")
    worst = document["assets"][0]
    assert (document["schema"], document["as_of"], document["not_assessed"]) == (1, "2026-06-01", [])
    assert (worst["id"], worst["condition"], worst["last_tested"]) == ("T1", "urgent", "2026-05-04")
    assert (worst["dga"]["fault"], worst["dga"]["methods"]["duval_triangle_1"]) == ("D2", "D2")
    assert 0.5 < worst["faults"][0]["score"] <= 1
    assert (worst["overdue"], date.fromisoformat(worst["retest_date"]) < DAY) == (True, True)
    assert Path("pages/index.html").exists()

    run("import lab.csv --by asha --why first")
    new = json_of("sweep --as-of 2026-06-01 --workers 1")["changes"]["new"]
    assert [(each["id"], each["previous_condition"]) for each in new] == [("T1", None), ("T2", None)]
    run("sweep --as-of 2026-06-01 --fail-on urgent", expect=3)
    run("record T2 '2FAL=80 ppb' water=410 --date 2026-05-10 --as-of 2026-06-01 --by asha")
    run("correct T2 3 water=4 --why typo")
    run("exclude T2 3 furfural --why leak")
    run("edit T2 criticality=high")
    run("event T2 repaired --date 2026-05-11 --note Gasket")
    run("event T2 --undo 1 --why 'another unit'")
    run("confirm T1 oil.arcing --date 2026-06-01 --why tracking")
    run("record T2 h2=-1", expect=2)
    assert "typo" in run("history T2")
    assert json_of("accuracy")["signatures"][0]["right"] == 1
    run("export fleet.json")
    sound = json_of("assess fleet.json --as-of 2026-06-01")["assets"][1]
    assert {each["exam"]: each["value"] for each in sound["findings"]}["water"] == 4
    assert sound["nameplate"]["criticality"] == "high"

    assert json_of("rul chendong --set furfural_ppm=0.6")["model"] == "chendong"
    assert json_of("what-if lab.csv --asset T1 --as-of 2026-06-01 --load 1.1")["life"]["life_ratio"] < 1
    write("ours/site.yaml", "format: 1\nfaults: {oil_pump.leakage: {severity: high}}")
    run("kb export bundle.yaml --knowledge ours")
    run("kb import bundle.yaml --knowledge theirs --yes")
    assert json_of("kb show oil_pump.leakage --knowledge theirs")["severity"] == "high"


def test_a_monitor_that_posts_over_http():
    run(f"import {write('lab.csv', LAB)}")
    run("user add asha --role technician", stdin=PASSWORD)
    with served(run("user token asha --label monitor").strip()) as client:
        assert client.get("/api/assets", headers={"Authorization": "Bearer wrong"}).status_code == 401
        assert client.post("/api/assets", json={"id": "T3", "nameplate": {"kv": 69}}).json()["saved"]
        body = {"asset": "T3", "date": "2026-05-04T09:30", "results": ARCING | {"water": "<5"}}
        first, again = (client.post("/api/results", json=body, headers={"Idempotency-Key": "7"}).json() for _ in "12")
        assert (first["saved"], again["saved"], first["assessment"]["condition"]) == (True, False, "urgent")
        event = {"asset": "T2", "event": "oil_treated", "date": "2026-01-05", "note": "Dried"}
        assert client.post("/api/events", json=event).json()["saved"]
        assert client.post("/api/results", json=body | {"asset": "absent"}).status_code == 404
        refused = client.post("/api/results", json=body | {"results": {"h2": -1}})
        assert (refused.status_code, "impossible" in refused.json()["detail"]) == (422, True)

        assert client.post("/api/sweep").status_code == 202
        wait_until(lambda: not client.get("/api/sweep").json()["running"])
        listed = client.get("/api/assets?site=North&condition=urgent&fault=oil.arcing&limit=5&offset=0").json()
        assert (listed["total"], listed["assets"][0]["id"]) == (1, "T1")
        assert client.get("/api/assessment?asset=T1&as_of=2026-06-01").json()["dga"]["fault"] == "D2"
        assert "/api/results" in client.get("/openapi.json").json()["paths"]


PLUGIN = """
from coilwatch import Estimate, LifeModel, ModelError, ModelInputs, RulYears

class Inputs(ModelInputs):
    age_years: float
    rated_years: float = 40

def wear(inputs):
    if inputs.age_years < 20:
        raise ModelError("it is too new to wear")
    left = inputs.rated_years - inputs.age_years
    return Estimate("wear", "calendar", RulYears(left, left / 2, left, left * 2), {"rated": inputs.rated_years})

MODEL = LifeModel("wear", "Wear", Inputs, wear)
"""
SIGNATURE = """
format: 1
rul_signatures:
  wear:
    title: Wear
    asset_type: transformer
    component: tap_changer
    model: wear
    origin: {source: model-labelled}
    parameters: {rated_years: 50}
    inputs: {age_years: {take: nameplate, of: age_years}}
    needs: {age_years: the year built}
"""


def test_a_plug_in():
    write("coilwatch-knowledge/wear.yaml", SIGNATURE)
    old, new = json_with_plugin(PLUGIN, "assess", write("lab.csv", LAB), "--as-of", "2026-06-01")["assets"]
    (wear,) = (each for each in old["life"] if each["model"] == "wear")
    assert (wear["rul_years"]["p50"], wear["details"]) == (pytest.approx(50 - 32, abs=0.5), {"rated": 50})
    assert any("too new to wear" in warning for warning in new["warnings"])
