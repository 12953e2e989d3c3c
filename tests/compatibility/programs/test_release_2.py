"""A user's programs for what release b111a0e added. See `running.py` before changing them."""

import io
from datetime import date, timedelta
from pathlib import Path

import pandas as pd
import pytest
from PIL import Image

import coilwatch
from tests.compatibility.programs.running import PASSWORD, json_with_plugin, served, webhook, write
from tests.compatibility.programs.test_release_1 import ARCING, DAY, LAB, STAMP, json_of, run

NEXT_MONTH = date.today() + timedelta(30)
BUSHINGS = {"H1": {"bushing_power_factor": 2.5}, "H2": {"bushing_power_factor": 0.3}}
OLD_UNITS = """asset,year,kv,mva,criticality,replacement_cost,currency
T1,1940,69,30,critical,900000,EUR
T3,2020,138,60,medium,1400000,EUR
"""


def photo():
    file = io.BytesIO()
    Image.new("RGB", (64, 48)).save(file, "JPEG")
    return file.getvalue()


@pytest.fixture
def store():
    coilwatch.import_reading("coilwatch.db", coilwatch.read_files(write("lab.csv", LAB)))
    with coilwatch.Store("coilwatch.db") as opened:
        coilwatch.sweep(opened, as_of=DAY, workers=1)
        yield opened


def test_a_notebook():
    reading = coilwatch.read_table(pd.read_csv(io.StringIO(LAB)))
    result = coilwatch.assess_fleet(reading.fleet, as_of="2026-06-01")
    table = pd.DataFrame(result.to_records()).set_index("id")
    assert (table.condition.to_dict(), table.gas_fault["T1"]) == ({"T1": "urgent", "T2": "normal"}, "D2")
    worst = result["T1"]
    assert (worst.dga.family, worst.causes[0].fault) == ("discharge", "oil.arcing")
    assert "take_out_of_service" in [each.id for each in worst.instructions]
    assert 0 < result["T2"].survival.chance_1_year < result["T2"].survival.chance_10_years < 1
    assert [row["condition"] for row in coilwatch.replay(reading.fleet, as_of=DAY).to_records()] == ["urgent", "normal"]

    assert coilwatch.duval_triangle_1(ch4=210, c2h4=340, c2h2=480) == "D2"
    assert coilwatch.rogers(**ARCING) == "D2"
    with pytest.warns(coilwatch.DataWarning):
        coilwatch.assess(coilwatch.Asset("T3"), [coilwatch.Sample({"Hydrogen": -5}, taken="2026-05-20")])
    with pytest.raises(coilwatch.InputError) as refusal:
        coilwatch.read_table([{"asset": "T1", "date": "03/04/2024", "h2": 20}])
    assert coilwatch.Hint("date_order", "day_first") in refusal.value.hints


def test_knowledge_built_by_hand():
    rules = "decision: {rules: {damp: {title: Damp, when: {value.water: {above: 5}}, condition: alert}}}"
    loaded = coilwatch.load_knowledge(write("rules.yaml", rules))
    names = """settings sources grade_words nameplate events asset_types components forms families exams faults ranking
        decision work gas health priority thermal planning"""
    own = coilwatch.Knowledge(**{name: getattr(loaded, name) for name in names.split()})
    assessment = coilwatch.assess(coilwatch.Asset("T1"), [coilwatch.Sample({"water": 6})], own)
    assert (assessment.condition, "damp" in [each.id for each in assessment.rules]) == ("alert", True)


def test_a_plan():
    plan = coilwatch.plan_replacements(coilwatch.read_files(write("old.csv", OLD_UNITS)).fleet, as_of=DAY, years=5)
    assert [(each.id, each.replacement_cost) for each in plan.replacements] == [("T1", 900_000)]
    assert coilwatch.write_plan(plan, "plan").exists()
    document = json_of("plan old.csv --as-of 2026-06-01 --years 5 --budget 1000000")
    assert (len(document["years"]), document["budget_per_year"], document["totals"]["replacements"]) == (5, 1e6, 1)
    assert [asset for year in document["years"] for asset in year["replace"]] == ["T1"]


def test_entries_and_corrections(store):
    entry = coilwatch.record_results(store, None, "T2", {"water": 410}, taken="2026-05-10", source="laboratory")
    sample_id = store.logbook("T2").samples[-1].id
    corrected = coilwatch.correct_results(store, None, "T2", sample_id, {"water": 4}, STAMP)
    assert (entry.after.condition != "normal", corrected.after.condition) == (True, "normal")
    assert coilwatch.exclude_results(store, None, "T2", sample_id, STAMP).saved
    assert coilwatch.restore_results(store, None, "T2", sample_id, STAMP).saved
    with pytest.raises(coilwatch.FarValueError):
        coilwatch.record_visit(store, None, "T2", {None: {"h2": 9000}})
    assert coilwatch.record_visit(store, None, "T2", all_normal=["tank"], note="Dry", photos=[photo()]).saved
    assert coilwatch.site_round(store, None, "South").stops[0].done_by
    assert coilwatch.record_series(store, None, "T2", [{"time": "2026-05-04T09:00", "load_pu": 0.6}]).saved

    assert coilwatch.add_asset(store, None, "T2-LTC", {"type": "tap_changer", "parent": "T2"}).saved
    coilwatch.rename_asset(store, None, "T2", "Spare", STAMP)
    assert [each.id for each in coilwatch.assess_compartments(store, "Spare")] == ["Spare-LTC"]
    assert [each.name for each in coilwatch.old_names(store, "Spare")] == ["T2"]
    assert coilwatch.assess_stored(store, "T2").id == "Spare"
    assert not coilwatch.edit_asset(store, None, "T1", {"in_service": False}).after.in_service
    assert coilwatch.edit_asset(store, None, "T1", {"in_service": True}).after.in_service

    backup = coilwatch.back_up_store(store, "backup.db")
    upload = coilwatch.list_uploads(store)[-1]
    assert coilwatch.undo_upload(store, None, upload.number, STAMP).saved
    assert store.load("T1")[1].samples == []
    assert coilwatch.restore_store(backup, "coilwatch.db").assets == 3
    assert coilwatch.fleet_as_of(store, DAY, workers=1).summaries()[0].condition == "urgent"
    assert list(coilwatch.export_store(store, "T1.json", asset_ids=["T1"]).assets) == ["T1"]


def test_work_and_notices(store):
    with webhook() as (address, messages):
        coilwatch.send_notices(store, coilwatch.Webhook(address))
        coilwatch.record_results_by_position(store, None, "T2", BUSHINGS, taken="2026-05-10")
        coilwatch.send_notices(store, coilwatch.Webhook(address))
    (notice,) = messages
    assert (notice["instructions"][0]["id"], notice["instructions"][0]["position"]) == ("do_not_energise", "H1")
    assert (notice["asset"], notice["previous_condition"], notice["in_service"]) == ("T2", "normal", True)

    (item,) = coilwatch.list_work(store, asset_id="T2")
    assert (item.fault, item.position, item.state) == ("bushing.low_dielectric_strength", "H1", "open")
    assert coilwatch.assign_work(store, item.id, "Crew").assignee == "Crew"
    assert coilwatch.schedule_work(store, item.id, NEXT_MONTH).due == NEXT_MONTH
    assert coilwatch.comment_on_work(store, item.id, "Booked").steps[-1].note == "Booked"
    assert coilwatch.acknowledge_work(store, None, item.id, NEXT_MONTH, STAMP).state == "acknowledged"
    assert coilwatch.reopen_work(store, item.id, STAMP).state == "open"
    closed = coilwatch.close_work(store, None, item.id, STAMP, done="replaced", day="2026-05-12")
    assert (closed.item.state, coilwatch.list_work(store, asset_id="T2")) == ("closed", [])
    retest = coilwatch.record_results(store, None, "T2", BUSHINGS["H2"], position="H1", taken="2026-05-13")
    assert (retest.after.condition, retest.after.instructions) == ("normal", [])
    assert coilwatch.maintenance_report(store, site="North", workers=1).to_dict()["assets"] == 1


def test_limits(store):
    change = coilwatch.set_limit("water", {"2.abnormal_above": 30}, STAMP, store=store, workers=1)
    assert (change.saved, [(each.row, each.after) for each in change.edits]) == (True, [(2, 30)])
    assert coilwatch.list_limits()["water"].rows[1].values["abnormal_above"] == 30
    assert coilwatch.revert_limit("water", STAMP).saved


@pytest.mark.usefixtures("store")
def test_a_script_of_commands():
    listed = json_of("list --condition alert --condition urgent --site North --sort id --limit 5")
    assert (listed["total"], listed["assets"][0]["instructions"][0]["id"]) == (1, "take_out_of_service")
    assert json_of("show T1 --as-of 2026-06-01")["dga"]["family"] == "discharge"
    run("visit T2 fan_running=stopped --position 'fan 2' --all-normal tank --note 'Breaker out' --by tom")
    assert json_of("round South")["stops"][0]["done_by"] == "tom"
    Path("fan.jpg").write_bytes(photo())
    run("note T2 'The fan' --photo fan.jpg")
    run("photos T2 --out photos")
    assert len(list(Path("photos").iterdir())) == 1

    run(f"work assign 1 Crew --due {NEXT_MONTH}")
    run(f"work ack 1 --until {NEXT_MONTH} --why 'Outage booked'")
    (item,) = json_of("work list --assignee Crew")["items"]
    assert (item["asset"], item["state"], item["acknowledged_until"]) == ("T1", "acknowledged", str(NEXT_MONTH))
    run("work close 1 --why 'Lead repaired' --found --done repaired")
    assert json_of("work show 1")["state"] == "closed"

    run("record 20070008 water=9")
    run("record 2007008 h2=14", expect=2)
    run("record 2007008 h2=14 --new")
    run("merge 2007008 20070008 --why 'a digit was lost'")
    assert json_of("names")["names"][0]["name"] == "2007008"
    assert json_of("uploads")["uploads"][0]["samples"] == 2
    run("list --export fleet.csv")
    assert pd.read_csv("fleet.csv", dtype=str)["Asset"].tolist()[0] == "T1"
    run("backup backup.db")
    run("restore backup.db")
    run("prune --keep-days 365 --dry-run")


@pytest.mark.usefixtures("store")
def test_a_maintenance_system_over_http():
    run("user add asha --role engineer", stdin=PASSWORD)
    with served(run("user token asha --label ours").strip()) as client:

        def get(path):
            return client.get(f"/api/{path}").raise_for_status().json()

        def post(path, **body):
            return client.post(f"/api/{path}", json=body).raise_for_status().json()

        assert (get("health")["status"], get("health")["store_answers"]) == ("ok", True)
        saved = post("results", asset="T2", date="2026-05-10", source="field", positions=BUSHINGS)
        assert saved["assessment"]["instructions"][0]["position"] == "H1"
        (item,) = get("work?asset=T2")["items"]
        post("work/assign", id=item["id"], assignee="Crew")
        post("work/due", id=item["id"], due=str(NEXT_MONTH))
        post("work/comment", id=item["id"], text="Booked")
        post("work/acknowledge", id=item["id"], until=str(NEXT_MONTH), why="Outage booked")
        post("work/reopen", id=item["id"], why="It is today")
        post("work/close", id=item["id"], why="New bushing", found=True, done="replaced", date="2026-05-12")
        item = get(f"work/item?id={item['id']}")
        assert (item["state"], item["assignee"], item["steps"][-1]["who"]) == ("closed", "Crew", "asha")

        entry = post("visits", asset="T2", results={"top_oil_gauge": 46}, all_normal=["tank"], note="Dry")["entry"]
        client.post(f"/api/photos?asset=T2&entry={entry}", files={"photos": photo()}).raise_for_status()
        (note,) = get("notes?asset=T2")
        assert client.get(f"/api/photos?id={note['photos'][0]}").headers["content-type"] == "image/jpeg"
        assert post("corrections", asset="T2", entry=entry, results={"top_oil_gauge": 64}, why="Swapped")["saved"]
        assert get("round?site=South")["stops"][0]["done_by"] == "asha"
        assert post("series", asset="T2", readings=[{"time": "2026-05-04T09:00", "load_pu": 0.6}])["saved"]

        assert post("assets/rename", asset="T2", new_id="Spare", why="Moved")["saved"]
        assert [(each["name"], each["asset"]) for each in get("names")] == [("T2", "Spare")]
        assert not post("uploads/undo", number=get("uploads")[0]["number"], why="Try", dry_run=True)["saved"]
        assert post("limits/set", table="water", values={"2.abnormal_above": 30}, why="Ours")["saved"]
        assert post("limits/revert", table="water", why="Back")["saved"]
        assert get("assets?as_of=2026-06-01&site=North")["assets"][0]["condition"] == "urgent"
        assert len(get("plan?years=3")["years"]) == 3
        assert get("maintenance?site=North")["instructions"][0]["asset"] == "T1"
        for page in ("/", "/work", "/maintenance", "/uploads", "/limits", "/asset/history?id=T1"):
            answer = client.get(page + ("&" if "?" in page else "?") + "export=csv")
            assert answer.headers["content-type"].startswith("text/csv"), page


PLUGIN = """
from coilwatch import Estimate, LifeModel, ModelInputs, RulYears

class Inputs(ModelInputs):
    age_years: float

def wear(inputs):
    left = max(33 - inputs.age_years, 0.1)
    years = RulYears(nominal=left, p05=left / 1.2, p50=left, p95=left * 1.2)
    return Estimate(model="wear", basis="calendar", rul_years=years, measured=True)

MODEL = LifeModel(name="wear", title="Wear", inputs=Inputs, estimate=wear)
"""
SIGNATURE = """
format: 2
rul_signatures:
  wear:
    title: Wear
    label: Contact life
    asset_type: transformer
    component: tap_changer
    model: wear
    origin: {source: model-labelled}
    inputs: {age_years: {take: nameplate, of: age_years}}
    needs: {age_years: the year built}
    alarm: {within_years: 2, chance: {watch: 0.5}, text: The contacts are worn, action: Renew the contacts.}
"""


def test_a_plug_in_that_raises_an_alarm():
    write("coilwatch-knowledge/wear.yaml", SIGNATURE)
    write("units.csv", "asset,date,year,h2,ch4,c2h6,c2h4,c2h2\nT1,2026-05-04,1994,9,4,3,2,0\n")
    (asset,) = json_with_plugin(PLUGIN, "assess", "units.csv", "--as-of", "2026-06-01")["assets"]
    assert asset["condition"] == "watch"
    assert "The contacts are worn" in asset["verdict"]
