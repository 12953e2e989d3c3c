"""Releasing over the form and the API."""

import re
from html import unescape

import pytest

from coilwatch import Stamp
from tests.coilwatch.web.support import HOSTILE, client_of, hidden, sign_in
from tests.stores import ARCING


def as_sent(page, **typed):
    """Return the fields that a browser would send."""
    inputs = re.findall(r'<input type="(hidden|checkbox)" name="([^"]*)" value="([^"]*)"( checked)?', page.text)
    return {name: unescape(value) for kind, name, value, checked in inputs if kind == "hidden" or checked} | typed


@pytest.fixture
def units(empty_store):
    """One unit with checks missing, and one that is ready."""
    empty_store.record("T1", ARCING, create={})
    for day, ppm in (("2025-01-10", 0), ("2025-03-01", 120), ("2025-03-05", 230)):
        empty_store.record(HOSTILE, {"c2h2": ppm}, taken=day, create={})
    empty_store.edit_asset(HOSTILE, {"tap_changer_oil": "communicating"})
    return empty_store


def test_the_form_releases_the_ready_ones_once_and_the_history_takes_that_back(units):
    client = client_of(units)
    page = client.get("/release")
    assert "<img src=x" not in page.text
    form = as_sent(page, why="It leaks from the tap changer")
    assert "Released." in client.post("/release", data=form).text
    assert "already on record" in client.post("/release", data=form).text
    assert (bool(units.show("T1").instructions), units.show(HOSTILE).instructions) == (True, [])
    history = client.get("/asset/history", params={"id": HOSTILE})
    address = unescape(re.search(r'action="(/release/withdraw[^"]*)"', history.text)[1])
    assert "New instruction" in client.post(address, data={"why": "Not sure"}).text


def test_the_form_refuses_missing_checks_and_a_record_that_has_changed(units):
    client = client_of(units)
    form = as_sent(client.get("/release?id=T1"), why="Needed", **{"release.0.0": "take_out_of_service"})
    refused = client.post("/release?id=T1", data=form)
    assert (refused.status_code, "release.0.0" in as_sent(refused)) == (422, True)
    units.record("T1", {"c2h2": 900})
    refused = client.post("/release?id=T1", data=form | {"despite_checks": "yes"})
    assert "has changed since you looked" in refused.text
    assert "release.0.0" not in as_sent(refused)
    assert units.logbook("T1").releases == []


def test_the_api_releases_and_withdraws(units):
    client = client_of(units)
    (looked,) = client.post("/api/releases", json={"assets": ["T1"], "dry_run": True}).json()["assets"]
    assert looked["instructions"][0]["missing"]
    body = {"assets": ["T1"], "why": "Needed", "seen": {"T1": looked["seen"]}}
    assert client.post("/api/releases", json=body).json()["hints"][0]["option"] == "despite_checks"
    assert client.post("/api/work/close", json={"id": 1, "why": "Seen"}).json()["to_release"]
    assert client.post("/api/releases", json=body | {"despite_checks": True}).json()["saved"]
    first = client.get("/api/releases?asset=T1").json()[0]
    answer = client.post("/api/releases/withdraw", json={"asset": "T1", "id": first["id"], "why": "Too soon"})
    assert answer.json()["assessment"]["instructions"]


def test_a_technician_can_switch_off_but_neither_release_nor_retire(store, accounts):
    number = store.release("NB-T2", Stamp("technician", "Needed"), despite_checks=True).number
    client = client_of(store)
    sign_in(client, "technician")
    form = {"csrf": hidden(client.get("/asset/event?id=NB-T1"), "csrf"), "why": "Mine"}
    assert client.post("/asset/event?id=NB-T1", data=form | {"event": "switched_off"}).status_code == 200
    assert client.post("/asset/event?id=NB-T1", data=form | {"event": "Scrapped"}).status_code == 403
    for address in ("/release", "/release/withdraw?id=NB-T2&release=1"):
        assert client.post(address, data=form).status_code == 403
    assert client.get(f"/asset/entry?id=NB-T2&entry={number}").status_code == 404
