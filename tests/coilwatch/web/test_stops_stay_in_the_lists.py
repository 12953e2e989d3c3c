"""A stop reaches every list, whatever else is done meanwhile. A list that may lack one says so."""

import html
from datetime import timedelta

import pytest

from coilwatch import Store
from coilwatch.fleet.values import utc_now
from tests.cli import coilwatch, coilwatch_json
from tests.coilwatch.web.support import client_of, listed
from tests.stories import ARC, ARC_ROW, CLEAN, CLEAN_ROW, ago, event, is_stopped, rec, run, shown, upload

STRICTER = "limit set bushing_power_factor 3.marginal_above=0.4 3.abnormal_above=0.5 3.unacceptable_above=0.6 --why x"
REVERT = "limit revert bushing_power_factor --why x"
HOT_CONTACTS = "record T1-LTC tap_changer_temperature_rise=30"
LISTS = ["/", "/?condition=urgent", "/?site=South", "/fleet/breakdown", "/work", "/work/sampling", "/maintenance"]


@pytest.fixture
def client():
    plates = ["T1,North,1985,transformer,", "T2,South,1990,transformer,", "T1-LTC,North,,tap_changer,T1"]
    upload(plates, header="asset,site,year,type,parent")
    upload([f"{name},{ago(100)},{CLEAN_ROW}" for name in ("T1", "T2")])
    run(rec(90, "bushing_power_factor=0.8 --position H1"))
    with Store("coilwatch.db") as store:
        yield client_of(store)


def in_the_list(name="T1"):
    return next(each for each in coilwatch_json("list")["assets"] if each["id"] == name)


def pages_that_ask_for_a_sweep(client):
    return [page for page in LISTS if "Run a sweep" in client.get(page).text]


def test_every_list_says_that_imported_data_is_not_in_it(client):
    run("sweep")
    assert pages_that_ask_for_a_sweep(client) == []
    upload([f"T1,{ago(1)},{ARC_ROW}"])
    assert pages_that_ask_for_a_sweep(client) == LISTS


def test_every_list_says_that_new_limits_are_not_in_it(client):
    run("sweep", STRICTER)
    assert pages_that_ask_for_a_sweep(client) == LISTS
    assert "Run a sweep" in coilwatch("maintenance").stderr


def test_every_list_says_that_it_was_swept_as_of_the_past(client):
    upload([f"T2,{ago(1)},{ARC_ROW}"])
    run(f"sweep --as-of {ago(10)}")
    assert pages_that_ask_for_a_sweep(client) == LISTS
    for command in (["list"], ["work", "list"], ["maintenance"]):
        assert "last sweep was as of" in coilwatch(*command).stderr


def test_a_sweep_as_of_the_past_takes_no_stop_out_of_the_list(client):
    run(rec(1, ARC))
    upload([f"T1,{ago(300)},{CLEAN_ROW}"])
    run(f"sweep --as-of {ago(10)}")
    assert is_stopped(in_the_list())


def test_an_entry_as_of_the_past_takes_no_stop_out_of_the_list(client):
    run(rec(1, ARC), rec(20, f"water=7 --as-of {ago(20)}"))
    assert is_stopped(in_the_list())
    assert not in_the_list()["pending"]


def test_an_entry_as_of_the_past_brings_its_stop_into_the_list(client):
    run(rec(1, f"{ARC} --as-of {ago(20)}"))
    assert is_stopped(in_the_list())


@pytest.mark.parametrize("showing", ["sweep", "show T1", "work close 1 --why x"])
def test_a_stop_that_other_limits_gave_stays_in_the_list_and_the_plan(client, showing):
    run("sweep", STRICTER)
    coilwatch(*showing.split(), expect=(0, 2))
    run(REVERT)
    assert is_stopped(shown())
    assert is_stopped(in_the_list()) or in_the_list()["pending"]
    assert coilwatch_json("plan")["assets"][0]["standing"] == "urgent"
    run("sweep")
    assert is_stopped(in_the_list())


def test_the_plan_page_follows_a_stop_that_other_limits_gave(client):
    run("sweep")
    assert "Urgent: decide now" not in client.get("/plan").text
    run(STRICTER, "show T1", REVERT)
    assert "Urgent: decide now" in client.get("/plan").text


def test_a_sweep_undoes_what_other_limits_made_of_a_summary(client):
    milder = "limit set water 4.abnormal_above=50 --why x"
    run(rec(5, "water=45"), "sweep")
    before = in_the_list()["verdict"], coilwatch_json("work", "list")["items"]
    run(milder, "work close 2 --why x", "work reopen 2 --why x", "limit revert water --why x", "sweep")
    assert in_the_list()["verdict"] == before[0]
    after = coilwatch_json("work", "list")["items"]
    assert [each["condition"] for each in after] == [each["condition"] for each in before[1]]


def test_no_view_outlives_a_restore(client, monkeypatch):
    page = f"condition=urgent&as_of={ago(1)}"
    run("backup copy.db", rec(2, CLEAN))
    assert listed(client, page) == []
    assert "Urgent: decide now" not in client.get("/plan").text
    monkeypatch.setattr("coilwatch.store.records.changes.utc_now", lambda: utc_now() + timedelta(minutes=1))
    run("restore copy.db", rec(2, ARC))
    assert listed(client, page) == ["T1"]
    assert "Urgent: decide now" in client.get("/plan").text


def test_a_restore_names_the_stops_that_it_takes_away(client):
    run("backup copy.db", rec(2, ARC))
    assert "T1 (Take out of service" in coilwatch("restore", "copy.db").stderr
    assert coilwatch("restore", "copy.db").stderr == ""


@pytest.mark.parametrize("moving", ["edit T1 site=South", "edit T1-LTC site="])
def test_a_site_has_the_stop_of_its_transformers_tap_changer(client, moving):
    run(HOT_CONTACTS, moving, "sweep")
    site = in_the_list()["site"]
    report = coilwatch_json("maintenance", "--site", site)
    assert {each["asset"] for each in report["instructions"]} == {"T1-LTC"}
    assert [job["asset"] for job in report["now"]] == ["T1-LTC"]
    assert "T1-LTC" in [each["asset"] for each in coilwatch_json("work", "list", "--site", site)["items"]]


def test_the_plan_does_not_let_a_transformer_wait_whose_tap_changer_stops_it(client):
    run(HOT_CONTACTS)
    entry = next(each for each in coilwatch_json("plan")["assets"] if each["id"] == "T1")
    assert "T1-LTC is urgent" in entry["reason"]
    assert "stays tolerable" not in entry["reason"]


def test_the_plan_names_a_unit_that_was_switched_off_as_it_was_told(client):
    run(rec(3, ARC), event(2, "switched_off"))
    note = "Urgent, but switched off: T1."
    assert note in coilwatch_json("plan")["notes"][0]
    assert note in html.unescape(client.get("/plan").text)


def test_a_spare_with_a_failed_tap_changer_is_not_in_stock(client):
    def in_stock():
        return sum(each["in_stock"] for each in coilwatch_json("plan")["spares"])

    run("edit T1 spare=yes", event(20, "switched_off"))
    assert in_stock() == 1
    run(HOT_CONTACTS)
    assert in_stock() == 0


def test_a_sweep_says_what_made_a_unit_better(client):
    run("sweep", "limit set bushing_power_factor 3.marginal_above=0.9 --why x")
    assert "Better: T1 (watch to normal, by a change of limits or rules)." in run("sweep")


def test_a_look_back_does_not_leave_a_running_tap_changer_off(client):
    run(event(200, "switched_off"), event(0, "energised"), "sweep", f"sweep --as-of {ago(1)}", "sweep")
    assert in_the_list("T1-LTC")["in_service"]
