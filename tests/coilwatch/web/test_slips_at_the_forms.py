"""The Back button, a late phone, two people at once and a wrong year must not lose a danger."""

import html
import re
from datetime import date, timedelta

import pytest

import coilwatch
from tests.coilwatch.web.support import hidden

WALK_DOWN, OIL = "/asset/enter?id=T1&form=walk_down", "/asset/enter?id=T1&form=oil_sample"
EVENT, SCRIPT = "/asset/event?id=T1", {"Accept": "application/json"}
CLEAN = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0}
ARC = {"h2": 900, "ch4": 210, "c2h6": 30, "c2h4": 340, "c2h2": 480}
TRIP = {"result.gas_relay": "tripped"}


def ago(days):
    return date.today() - timedelta(days)


@pytest.fixture
def store(empty_store):
    for days in (300, 60):
        coilwatch.record_results(empty_store, None, "T1", CLEAN, taken=ago(days), create={})
    return empty_store


def assessed(client):
    return client.get("/api/assessment?asset=T1").json()


def entry_address(page):
    return html.unescape(re.search(r'href="(/asset/entry\?[^"]+)"', page.text)[1])


def test_a_form_sent_again_after_its_entry_was_withdrawn_asks_and_then_saves(client):
    saved = client.post(WALK_DOWN, data={"key": "k", **TRIP})
    client.post(entry_address(saved), data={"action": "withdraw", "why": "wrong unit"})
    again = client.post(WALK_DOWN, data={"key": "k", **TRIP})
    assert again.status_code == 422
    assert "othing was saved" in again.text and "New instruction" not in again.text
    client.post(WALK_DOWN, data={"key": hidden(again, "key"), **TRIP})
    assert assessed(client)["condition"] == "urgent"


def test_off_on_and_off_from_one_form_is_not_taken_for_a_double_tap(client):
    kinds = ("switched_off", "energised", "switched_off")
    answers = [client.post(EVENT, data={"key": "k", "event": kind}) for kind in kinds]
    assert [each.status_code for each in answers] == [200, 200, 422]
    assert "The unit now counts as off." in answers[0].text


def test_a_double_tap_still_saves_once_and_shows_what_it_did(client, store):
    for _ in range(2):
        assert "New instruction" in client.post(WALK_DOWN, data={"key": "k", **TRIP}).text
    assert len(store.load("T1")[1].samples) == 3


def test_a_phone_that_resends_a_withdrawn_entry_is_told_how_the_unit_stands(client):
    number = client.post(WALK_DOWN, data={"key": "k", **TRIP}, headers=SCRIPT).json()["entry"]
    client.post(f"/asset/entry?id=T1&entry={number}", data={"action": "withdraw", "why": "wrong unit"})
    answer = client.post(WALK_DOWN, data={"key": "k", **TRIP}, headers=SCRIPT).json()
    assert (answer["saved"], answer["condition"], answer["changes"]) == (False, "normal", [])


def test_a_switching_off_that_waited_on_a_phone_does_not_undo_a_later_energising(client, store):
    coilwatch.record_results(store, None, "T1", ARC, taken=ago(1))
    client.post(EVENT, data={"event": "energised"})
    late = {"key": "k", "event": "switched_off", "date": date.today().isoformat(), "waited_s": "3600"}
    answer = client.post(EVENT, data=late, headers=SCRIPT).json()
    assert "A later event decides whether the unit is in service. Check the date of this one." in answer["changes"]
    assert assessed(client)["in_service"]
    assert client.post(EVENT, data={**late, "waited_s": "3615"}, headers=SCRIPT).json()["saved"] is False


@pytest.mark.parametrize(("days", "words"), [(365, "365 days ago"), (-1, "tomorrow")])
def test_the_form_asks_about_last_years_date_and_about_tomorrow(client, store, days, words):
    typed = {"ask": "yes", "date": ago(days).isoformat(), **TRIP}
    asked = client.post(WALK_DOWN, data=typed)
    assert (asked.status_code, len(store.load("T1")[1].samples)) == (422, 2)
    assert f"which is {words}." in asked.text
    client.post(WALK_DOWN, data={**typed, "confirm": "yes", "sure.date": hidden(asked, "sure.date")})
    assert len(store.load("T1")[1].samples) == 3


def test_the_form_does_not_ask_about_last_month(client):
    assert client.post(WALK_DOWN, data={"ask": "yes", "date": ago(30).isoformat(), **TRIP}).status_code == 200


def test_a_stale_form_does_not_overwrite_a_correction_unseen(client):
    address = entry_address(client.post(OIL, data={f"result.{gas}": value for gas, value in CLEAN.items()}))
    stale = {"why": "typing error", "was.3.c2h2": "0", "was.3.h2": "10", "value.3.h2": "10"}
    client.post(address, data={**stale, "value.3.c2h2": "480", "value.3.h2": "900"})
    refused = client.post(address, data={**stale, "value.3.c2h2": "1"})
    assert "Acetylene has since been corrected to 480" in refused.text
    assert (hidden(refused, "value.3.c2h2"), hidden(refused, "value.3.h2")) == ("1", "900")
    assert assessed(client)["condition"] == "urgent"


def test_an_inspection_that_was_confirmed_by_a_slip_is_withdrawn_from_the_timeline(client):
    client.post("/asset/inspection?id=T1", data={"fault": "oil.arcing", "found": "yes"})
    assert assessed(client)["condition"] != "normal"
    address = entry_address(client.get("/asset/history?id=T1&show=work"))
    assert "Arcing in the oil was confirmed." in client.get(address).text
    client.post(address, data={"action": "withdraw", "why": "wrong row"})
    assert (assessed(client)["condition"], assessed(client)["instructions"]) == ("normal", [])


def test_a_trip_has_a_form_of_its_own_which_the_event_form_points_to(client):
    for page in ("/asset?id=T1", EVENT):
        address = html.unescape(re.search(r'href="([^"]+)">Trip or relay alarm', client.get(page).text)[1])
    fields = set(re.findall(r'name="result\.(\w+)', client.get(address).text))
    assert fields == {"gas_relay", "pressure_relief", "sudden_pressure_relay", "differential_relay"}
    assert "Do not energise" in client.post(address, data=TRIP).text


def test_a_trip_that_is_entered_as_an_event_is_told_where_it_belongs(client):
    refused = client.post("/api/events", json={"asset": "T1", "event": "trip"})
    assert "as a result of gas_relay or" in refused.json()["detail"]


def test_the_event_form_chooses_no_event_by_itself(client):
    assert re.search(r'<select name="event" required><option value="">', client.get(EVENT).text)


def test_energising_is_offered_only_for_a_unit_that_is_off_and_free(client):
    assert "Record energising" not in client.get("/asset?id=T1").text
    assert "event=energised" in client.post(EVENT, data={"event": "switched_off"}).text
    assert "Record energising" not in client.post(WALK_DOWN, data=TRIP).text


def test_a_relay_that_has_operated_is_not_called_unlikely_once_the_gas_explains_it(client):
    client.post(WALK_DOWN, data=TRIP)
    page = client.post(OIL, data={f"result.{gas}": value for gas, value in ARC.items()}).text
    assert "The gas relay has operated: its results now point to “Arcing in the oil”." in page


def test_the_timeline_keeps_the_bookkeeping_of_work_items_under_work(client):
    client.post(WALK_DOWN, data=TRIP)
    client.post(EVENT, data={"event": "repaired", "component": "winding"})
    client.post(OIL, data={f"result.{gas}": value for gas, value in CLEAN.items()})
    whole, of_work = (client.get(f"/asset/history?id=T1&show={show}").text for show in ("", "work"))
    assert "was opened: the gas relay has operated." in whole
    assert whole.count("Work item 1<") == 1 < of_work.count("Work item 1<")


def test_a_through_fault_is_not_offered_as_work_done(client):
    client.post(WALK_DOWN, data=TRIP)
    offered = re.search(r'<select name="done">(.*?)</select>', client.get("/work/item?id=1").text)[1]
    assert re.findall(r'value="(\w+)"', offered) == ["oil_treated", "oil_replaced", "repaired", "replaced"]


def test_one_event_replaces_a_list_of_bushings_and_an_unknown_part_is_named(client, store):
    for days, capacitance_pf in ((200, 450), (20, 570)):
        results = {name: {"bushing_c1_measured": capacitance_pf} for name in ("X1", "X2", "X3")}
        coilwatch.record_results_by_position(store, None, "T1", results, taken=ago(days))
    replaced = {"event": "replaced", "component": "bushing", "date": ago(30).isoformat()}
    assert "No result is for “H1”" in client.post(EVENT, data={**replaced, "position": "H1"}).text
    assert [each["state"] for each in assessed(client)["instructions"]] == ["standing"]
    client.post(EVENT, data={**replaced, "position": "X1, X2 and X3"})
    assert [event.position for event in store.load("T1")[1].events] == ["H1", "X1", "X2", "X3"]
    assert [each["state"] for each in assessed(client)["instructions"]] == ["ready"]


def test_a_correction_is_not_offered_as_an_entry_to_correct(client):
    typed = {"exam": "h2", "value": "11", "why": "typing error", "action": "correct"}
    page = client.post("/asset/correct?id=T1&sample=1", data=typed).text
    assert "Saved." in page and "Correct this entry" not in page


@pytest.mark.parametrize(("address", "typed"), [(WALK_DOWN, TRIP), (EVENT, {"event": "switched_off"})])
def test_a_form_that_waited_goes_to_its_own_unit_though_another_now_has_its_id(client, store, address, typed):
    unit = hidden(client.get(address), "unit")
    stamp = coilwatch.Stamp("me", "swapped with the spare")
    coilwatch.rename_asset(store, None, "T1", "Spare", stamp)
    coilwatch.release_name(store, "T1", stamp)
    coilwatch.record_results(store, None, "T1", CLEAN, create={})
    assert "id=Spare" in client.post(address, data={"unit": unit, **typed}, headers=SCRIPT).json()["address"]
    assert (assessed(client)["condition"], assessed(client)["in_service"]) == ("normal", True)


def test_energising_that_is_entered_again_outranks_a_switching_off_that_waited_between(client):
    client.post(EVENT, data={"key": "first", "event": "energised", "waited_s": "7200"}, headers=SCRIPT)
    client.post(EVENT, data={"key": "second", "event": "energised"})
    client.post(EVENT, data={"key": "late", "event": "switched_off", "waited_s": "3600"}, headers=SCRIPT)
    assert assessed(client)["in_service"]
