"""The action agrees with the orders, the evidence says each thing once, and the advised tests can be made."""

import json
import re

import pytest

from signatures.loader import load_knowledge
from tests.receivers import hook  # noqa: F401
from tests.shared import SHARED_DATA, needs_shared_data
from tests.stories import (
    ARC,
    CLEAN,
    CLEAN_ROW,
    STOP_ORDERS,
    ago,
    event,
    from_file,
    reading,
    rec,
    run,
    shown,
    upload,
)

COMPARTMENT = "asset,type,switching,date,ch4,c2h4,c2h2"


def advised(view):
    return [each["exam"] for each in view["next_exams"]]


def hot(days, c2h4):
    return f"T1,{ago(days)},130,650,330,{c2h4},0"


def test_the_action_is_that_of_a_stop_which_stands_although_today_gives_less():
    view = from_file([hot(400, 590), hot(300, 600), hot(120, 1200), hot(110, 1300), hot(50, 1310), hot(1, 1340)])
    assert "take_out_of_service" in reading(view)[1]
    assert view["action"].startswith("Find the cause with the unit out of service")
    assert ("Only the earlier results" in view["certainty_reason"], view["evidence"].count("Ethylene")) == (False, 1)


def test_the_action_of_an_order_that_only_earlier_results_gave_names_it():
    run(rec(200, CLEAN), rec(20, ARC), event(15, "oil_treated"), rec(10, CLEAN))
    assert shown()["action"].startswith("Take out of service. ")
    run(event(5, "switched_off"))
    assert shown()["action"].startswith("Do not energise. ")


def test_a_fault_that_was_found_is_not_left_to_more_sampling():
    run(rec(40, CLEAN), rec(20, "h2=300 ch4=40 c2h6=5 c2h4=30 c2h2=30"))
    fault = shown()["causes"][0]["fault"]
    assert shown()["action"].startswith("Sample every few days")
    run(f"confirm T1 {fault}")
    assert shown()["action"].startswith("Repair the fault")


def test_an_urgent_vacuum_tap_changer_gets_an_instruction_and_no_delay():
    view = from_file([f"T1,tap_changer,vacuum,{ago(1)},900,1200,6000"], header=COMPARTMENT)
    assert (reading(view), view["action"][:20]) == (("urgent", ["do_not_change_taps"]), "Open the compartment")


def test_no_serious_faults_action_sets_a_time_of_its_own():
    serious = [fault for fault in load_knowledge().faults.values() if fault.severity in ("high", "critical")]
    assert [fault.title for fault in serious if re.search("next outage|routine visit", fault.action)] == []


@pytest.mark.parametrize(
    ("story", "stop"),
    [
        ([rec(20, f"{ARC} differential_relay=trip")], "do_not_energise"),
        ([rec(30, ARC), rec(20, "differential_relay=trip")], "do_not_energise"),
        ([rec(20, "differential_relay=trip"), rec(13, ARC)], "do_not_energise"),
        ([rec(20, "differential_relay=trip"), rec(12, ARC)], "take_out_of_service"),
        ([rec(20, f"{ARC} differential_relay=trip"), event(10, "energised")], "take_out_of_service"),
        ([rec(20, f"{ARC} gas_relay=trip"), event(10, "energised"), rec(5, "turns_ratio=6")], "do_not_energise"),
    ],
)
def test_a_unit_has_one_order_to_stop_which_fits_the_latest_news(story, stop):
    run(rec(200, CLEAN), *story)
    (instruction,) = [each for each in shown()["instructions"] if each["id"] in STOP_ORDERS]
    assert (instruction["id"], "take it out" in instruction["text"]) == (stop, stop == "do_not_energise")
    assert ("trip" in instruction["because"], instruction["because"].count("Acetylene")) == (True, 1)


@pytest.mark.parametrize(
    ("levels", "evidence"),
    [
        ((2.7, 2.9, 3.4), "Acetylene rose from 2.7 ppm on {day} to 3.4 ppm on the same day."),
        ((3, 3.1, 3.2), "Acetylene was 3.2 ppm on {day}."),
    ],
)
def test_the_samples_of_one_day_span_no_dates(levels, evidence):
    rows = [f"T1,2026-06-07 {hour}:00,{ppm}" for hour, ppm in zip((9, 14, 19), levels, strict=True)]
    view = from_file(rows, "--as-of 2026-06-07", header="asset,date,c2h2")
    assert view["evidence"] == evidence.format(day="7 Jun 2026")


@pytest.mark.parametrize(
    ("levels", "verdict", "verb"),
    [
        ((100, 104, 100), "steady gas", "stayed"),
        ((84, 94, 100), "little change of gas", "rose"),
        ((160, 120, 100), "falling gas", "fell"),
    ],
)
def test_the_verdict_tells_the_same_course_as_the_evidence(levels, verdict, verb):
    view = from_file([f"T1,{ago(days)},9,30,8,{ppm},0" for days, ppm in zip((700, 350, 1), levels, strict=True)])
    assert (view["verdict"].split(", with ")[1], view["evidence"].split()[1]) == (verdict, verb)


@pytest.mark.parametrize("days", [(1,), (700, 350, 1)])
def test_a_trace_of_acetylene_is_not_called_an_arc(days):
    view = from_file([f"T1,{ago(each)},30,4,3,2,2.5" for each in days])
    assert (view["condition"], view["faults"][0]["likelihood"]) == ("watch", "possible")
    assert view["verdict"].startswith("Possibly slight or past sparking")


def test_upkeep_is_not_called_a_fault():
    for header, values in [("breakdown_d877", "20"), ("preservation,o2", "sealed,25000")]:
        view = from_file([f"T1,{ago(days)},{values}" for days in (200, 1)], header=f"asset,date,{header}")
        assert (view["kind"], "fault" in view["certainty_reason"]) == ("upkeep", False)


@pytest.mark.parametrize(
    ("work", "state"), [([], "ready"), (["oil_treated"], "standing"), (["repaired --component compartment"], "ready")]
)
def test_a_compartments_gas_pattern_needs_a_release_as_other_gas_does(work, state):
    upload([f"T1,tap_changer,arcing,{ago(20)},500,2000,10"], header=COMPARTMENT)
    run("sweep", *(event(10, each) for each in work))
    assert "A later gas sample that shows no new gas" in shown()["instructions"][0]["missing"]
    run(rec(5, "ch4=10 c2h4=15 c2h2=90"))
    assert [(each["id"], each["state"]) for each in shown()["instructions"]] == [("do_not_change_taps", state)]


def test_a_slight_change_of_a_winding_is_followed_up_with_tests_of_its_shape():
    rows = [f"T1,{ago(500)},X,12820", f"T1,{ago(1)},X,13780"]
    view = from_file(rows, header="asset,date,position,winding_capacitance_measured")
    assert (view["condition"], advised(view)[:2]) == ("watch", ["sweep_frequency_response", "leakage_reactance"])


def test_no_test_that_needs_load_is_advised_for_a_unit_that_is_off_or_must_be():
    run(rec(200, CLEAN), rec(20, "h2=60 ch4=250 c2h6=70 c2h4=495 c2h2=0"))
    assert {"thermography", "core_earth_current"} <= set(advised(shown()))
    for change in ([event(15, "switched_off")], [event(10, "energised"), rec(5, "gas_relay=trip")]):
        run(*change)
        assert {"thermography", "core_earth_current", "partial_discharge_test"}.isdisjoint(advised(shown()))


def test_the_action_asks_for_no_load_once_the_unit_is_off():
    run(rec(200, CLEAN), rec(20, "h2=60 ch4=250 c2h6=70 c2h4=495 c2h2=0"))
    assert "with the load" in shown()["action"]
    run(event(15, "switched_off"))
    assert "load" not in shown()["action"]
    assert "winding resistance" in shown()["action"]


def test_the_action_asks_for_no_survey_in_service_after_a_trip():
    run(rec(300, CLEAN), rec(30, ARC), "release T1 --why mended --despite-checks", rec(0, "gas_relay=trip"))
    assert "survey" not in shown()["action"]
    assert "electrical tests" in shown()["action"]


def test_a_daily_monitors_one_reading_of_several_gases_stands_and_names_its_short_way_out():
    rows = [f"T1,{ago(days)},monitor," + ("900,210,30,2,480" if days == 8 else CLEAN_ROW) for days in range(40, 0, -1)]
    upload(rows, header="asset,date,source,h2,ch4,c2h6,c2h4,c2h2")
    view = shown()
    assert reading(view) == ("urgent", ["take_out_of_service"])
    assert "two later samples without the gas" in view["action"]
    run(rec(1, CLEAN), rec(0, CLEAN))
    assert shown()["instructions"][0]["state"] == "ready"


def test_oxygen_in_a_sealed_tank_is_called_air():
    header = "asset,date,preservation,h2,ch4,c2h6,c2h4,c2h2,o2,n2"
    view = from_file([f"T1,{ago(3)},sealed,{CLEAN_ROW},25000,60000"], header=header)
    assert (view["condition"], view["verdict"]) == ("watch", "Air is getting into the oil")


def unit_with_an_arc_in_its_selector():
    rows = [f"T1,transformer,,,{ago(50)},{CLEAN_ROW}"]
    rows += [f"SEL,tap_changer,selector,T1,{ago(days)},9,5,3,10,{ppm}" for days, ppm in ((200, 0), (50, 24528))]
    upload(rows, header="asset,type,switching,parent,date,h2,ch4,c2h6,c2h4,c2h2")


def stop_of_the_selector(command="show T1 --json"):
    answer = json.loads(run(command))
    unit = next(each for each in answer.get("assets", [answer]) if each["id"] == "T1")
    instruction = unit["parts"][0]["instructions"][0]
    return instruction["id"], instruction["energised_on"]


def test_energising_a_unit_against_its_compartments_order_is_said_and_notified(hook, monkeypatch):  # noqa: F811
    unit_with_an_arc_in_its_selector()
    monkeypatch.setenv("COILWATCH_WEBHOOK", hook.url)
    run("sweep", event(40, "switched_off"))
    assert stop_of_the_selector() == ("do_not_energise", None)
    hook.messages.clear()
    assert "against an instruction for SEL" in " ".join(run(event(30, "energised")).split())
    (notice,) = hook.messages
    assert (notice["asset"], "was energised on" in notice["text"]) == ("SEL", True)
    assert "against an instruction for" not in " ".join(run(rec(1, CLEAN)).split())
    run("sweep")
    assert len(hook.messages) == 1
    run("export out.json")
    for command in ("list --json", "assess out.json --json"):
        assert stop_of_the_selector(command) == ("take_out_of_service", str(ago(30)))


def test_an_imported_energising_reaches_the_compartment_and_so_does_its_withdrawal():
    unit_with_an_arc_in_its_selector()
    run("sweep")
    upload([f"T1,{ago(30)},energised"], header="asset,date,event")
    assert stop_of_the_selector("sweep --json")[1] == str(ago(30))
    run("withdraw 2 --why 'the wrong unit'")
    assert stop_of_the_selector("list --json")[1] is None


def test_a_retired_compartment_does_not_come_back_with_its_unit():
    unit_with_an_arc_in_its_selector()
    run(event(40, "switched_off"), event(40, "retired").replace("T1", "SEL"), event(30, "energised"))
    view = json.loads(run("show SEL --json"))
    assert (view["service"], view["instructions"][0]["energised_on"]) == ("retired", None)


REAL_FILES = {
    "utility-fleet/*.csv": "2016-06-01",
    "case-reports/[nr]*.csv": "2016-06-01",
    "specialist-advice.csv": "2016-06-01",
    "fault-histories.csv": "2026-01-01",
}


@needs_shared_data
@pytest.mark.parametrize("pattern", REAL_FILES)
def test_no_real_answer_repeats_itself_or_gives_both_stops(pattern):
    files = " ".join(map(str, sorted(SHARED_DATA.glob(pattern))))
    for view in json.loads(run(f"assess {files} --json --as-of {REAL_FILES[pattern]}"))["assets"]:
        assert len(STOP_ORDERS.intersection(reading(view)[1])) <= 1, view["id"]
        for text in (view["action"], view["evidence"], *(each["because"] for each in view["instructions"])):
            courses = re.findall(r"(\w+) (?:rose from|fell from|stayed between)", text)
            sentences = text.removesuffix(".").split(". ")
            assert (len(set(courses)), len(set(sentences))) == (len(courses), len(sentences)), text
            assert not re.search(r"(\d+ \w+ \d{4}) to \1", text), text
