import re

import pytest

import coilwatch
from tests.cli import coilwatch as run
from tests.coilwatch.web.support import client_of, listed
from tests.stores import ARCING

FORM = "/asset/enter?id=T1&form=electrical"
POSITION, FACTOR = "position.bushing_test.bushing", "result.bushing_power_factor"


@pytest.fixture
def store(empty_store):
    """T1 is arcing in service, and A1 is arcing out of service."""
    for name, in_service in (("T1", True), ("A1", False)):
        coilwatch.record_results(empty_store, None, name, ARCING, create={"in_service": in_service})
    coilwatch.record_results(empty_store, None, "T2", {"water": 8}, create={})
    return empty_store


def parts(store):
    return [(each.position, each.source, each.values) for each in store.load("T1")[1].samples[1:]]


def test_one_form_takes_several_bushings_and_offers_them_next_time(store):
    client = client_of(store)
    typed = {POSITION: "H1", FACTOR: "1.4", f"{POSITION}.2": "H2", f"{FACTOR}.2": "much"}
    refused = client.post(FORM, data=typed)
    assert re.findall(r'name="([^"]*)"[^>]*aria-invalid', refused.text) == [f"{FACTOR}.2"]
    typed[f"{FACTOR}.2"] = "0.31"
    wider = client.post(FORM, data=typed | {"more": POSITION})
    assert f'name="{FACTOR}.5"' in wider.text
    assert 'value="0.31"' in wider.text
    assert "name the part" in client.post(FORM, data=typed | {f"{POSITION}.2": "H1"}).text
    assert parts(store) == []
    client.post(FORM, data=typed | {"source": "field"})
    assert parts(store) == [
        ("H1", "field", {"bushing_power_factor": 1.4}),
        ("H2", "field", {"bushing_power_factor": 0.31}),
    ]
    again = client.get(FORM).text
    assert f'name="{POSITION}.2" value="H2"' in again
    assert "Last: 0.31 %" in again


def test_the_event_form_names_its_own_fields(store):
    client = client_of(store)
    assert "again with “Component”" in client.post("/asset/event?id=T1", data={"event": "repaired"}).text
    client.post("/asset/event?id=T1", data={"event": "replaced", "component": "bushing", "position": "H1"})
    assert "replaced: bushing (H1)" in client.get("/asset/history?id=T1").text


def test_the_api_takes_parts_and_sources(store):
    client, factor = client_of(store), {"bushing_power_factor": 0.3}
    body = {"asset": "T1", "results": factor, "position": "H1", "positions": {"H2": factor}, "source": "monitor"}
    assert client.post("/api/results", json=body | {"position": "H2"}).status_code == 422
    assert client.post("/api/results", json=body).json()["saved"]
    assert parts(store) == [("H1", "monitor", factor), ("H2", "monitor", factor)]
    client.post("/api/events", json={"asset": "T1", "event": "replaced", "component": "fan", "position": "2"})
    assert [(each.component, each.position) for each in store.load("T1")[1].events] == [("fan", "2")]


def test_instructions_stand_once_on_every_page_of_an_asset(store):
    client, text = client_of(store), coilwatch.assess_stored(store, "T1").instructions[0].text
    for page in ("?", "/history?", "/what-if?", "/event?", "/edit?", "/enter?form=oil_sample&", "/correct?sample=1&"):
        html = client.get(f"/asset{page}id=T1").text
        assert html.count('aria-label="Instructions"') == 1
        assert text in html
    assert 'aria-label="Instructions"' not in client.get("/asset/history?id=T2").text


@pytest.mark.parametrize("page", ["/", "/?search=T2", "/maintenance"])
def test_fleet_pages_begin_with_every_instruction(store, page):
    html = client_of(store).get(page).text
    top = re.search(r'<section [^>]*aria-label="Instructions".*?</section>', html, re.DOTALL)
    named = re.findall(r">(\w\d)</a>", top[0])
    assert named == ["T1", "A1"] or (named == ["T1"] and "1 already off" in top[0])
    assert "<table" not in html[: top.start()]


def test_units_out_of_service_are_listed_apart(store):
    assert listed(client_of(store)) == ["T1", "T2", "A1"]
    for command in ("sweep", "list"):
        printed = run(command, "--db", store.database.file).stdout
        assert printed.startswith("INSTRUCTIONS\n  T1\n")
        assert re.search(r"Out of service:\n.*\n.*\n ?A1 ", printed)
    assert "A1 (out of service)" in run("list", "--limit", "1", "--db", store.database.file).stdout
