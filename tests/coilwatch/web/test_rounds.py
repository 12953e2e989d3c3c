import html
import re
from datetime import timedelta
from pathlib import Path

import pytest

import coilwatch
from coilwatch.services.entries import own_entries
from coilwatch.web.entry_forms.fields import choice_words
from tests.coilwatch.web.support import HOSTILE, PASSWORD, client_of, hidden, sign_in
from tests.photos import opened, picture

WALK_DOWN, OIL = "/asset/enter?id=T1&form=walk_down", "/asset/enter?id=T1&form=oil_sample"
BROWSER, SCRIPT = {"Accept": "text/html"}, {"Accept": "application/json"}
ROLE_OF_ROUTE = {
    "GET /round": "technician",
    "GET /offline": "technician",
    "GET /session": "technician",
    "GET /app.js": "technician",
    "GET /service-worker.js": "technician",
    "GET /asset/note": "technician",
    "POST /asset/note": "technician",
    "POST /asset/photos": "technician",
    "GET /asset/entry": "technician",
    "POST /asset/entry": "technician",
    "POST /api/visits": "technician",
    "POST /api/corrections": "technician",
    "POST /api/photos": "technician",
    "GET /photo": "viewer",
    "GET /api/photos": "viewer",
    "GET /api/notes": "viewer",
    "GET /api/round": "viewer",
}


@pytest.fixture
def store(empty_store):
    gases = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0.5}
    coilwatch.record_results(empty_store, None, "T1", gases, taken="2025-01-01", create={"site": "North"})
    return empty_store


def as_user(store, accounts, name):
    client = client_of(store)
    client.headers["Authorization"] = f"Bearer {accounts.create_token(name, 'test')}"
    return client


def typo(client):
    return client.post("/api/visits", json={"asset": "T1", "results": {"c2h2": 50}, "sure": True}).json()


def test_each_route_needs_its_role(client, store, accounts):
    clients = {role: as_user(store, accounts, role) for role in ("viewer", "technician")}
    for route, role in ROLE_OF_ROUTE.items():
        method, path = route.split()
        assert client.request(method, path, follow_redirects=False).status_code in (303, 401), route
        assert (clients["viewer"].request(method, path).status_code == 403) == (role == "technician"), route
        assert clients["technician"].request(method, path).status_code in (200, 422), route


def test_a_form_offers_each_meaning_once_and_ticks_nothing(client):
    page = client.get(WALK_DOWN).text
    relay = re.search(r'name="result.gas_relay".*?</select>', page)[0]
    assert re.findall("<option[^>]*>([^<]*)", relay) == ["–", "normal", "alarm", "tripped", "not checked"]
    assert page.count('type="checkbox"') >= 5
    assert not re.search(r" (checked|selected)>", page.replace(">not checked<", ""))
    numbers = re.findall(r'<input name="result\.[^>]*>', page + client.get(OIL).text)
    assert len(numbers) > 30
    assert all('inputmode="decimal"' in field for field in numbers)


def test_every_listed_choice_and_section_is_of_a_real_exam():
    knowledge = coilwatch.load_knowledge()
    for exam, words in knowledge.entry.choices.items():
        assert choice_words(exam, knowledge) == words
    in_sections = {exam for section in knowledge.entry.sections.values() for exam in section.exams}
    assert in_sections | knowledge.entry.far_by_exam.keys() <= knowledge.exams.keys()


def test_a_sites_own_word_is_offered_if_it_has_a_new_meaning():
    Path("ours.yaml").write_text("exams:\n  breather:\n    words: {orange: normal, half spent: marginal}\n")
    assert choice_words("breather", coilwatch.load_knowledge("ours.yaml")) == ["normal", "half spent", "saturated"]


def test_a_yes_holds_only_for_the_value_that_was_asked_about(client, store):
    form = {"ask": "yes", "result.c2h2": "50"}
    asked = client.post(OIL, data=form)
    assert (asked.status_code, hidden(asked, "sure.result.c2h2")) == (422, "50")
    form["sure.result.c2h2"] = "50"
    assert client.post(OIL, data=form).status_code == 422
    assert client.post(OIL, data=form | {"confirm": "yes", "result.c2h2": "500"}).status_code == 422
    assert len(store.logbook("T1").samples) == 1
    assert "Saved." in client.post(OIL, data=form | {"confirm": "yes"}).text


def test_a_program_that_posts_the_form_is_not_stopped_by_the_question(client):
    page = client.post(OIL, data={"result.c2h2": "50"}).text
    assert all(words in page for words in ("Saved.", "Is this right? Acetylene is 50 ppm"))


def test_a_technician_corrects_a_typo_and_the_original_stays(store, accounts):
    client = as_user(store, accounts, "technician")
    saved = typo(client)
    assert saved["assessment"]["condition"] in ("alert", "urgent")
    address = html.unescape(re.search(r'href="(/asset/entry[^"]*)', client.get("/asset/history?id=T1").text)[1])
    name = re.search(r'name="value\.([^"]*)" value="50"', client.get(address).text)[1]
    form = {f"was.{name}": "50", f"value.{name}": "0.5"}
    assert client.post(address, data=form).status_code == 422
    assert "to normal" in client.post(address, data=form | {"why": "typing error"}).text
    sample = store.logbook("T1").samples[-1]
    assert (sample.original.values, sample.current.values) == ({"c2h2": 50}, {"c2h2": 0.5})


@pytest.mark.parametrize("bar", ["another's", "a day old", "corrected by an engineer"])
def test_beyond_that_only_an_engineer_changes_an_entry(store, accounts, monkeypatch, bar):
    client, engineer = as_user(store, accounts, "technician"), as_user(store, accounts, "engineer")
    entry = typo(client)["entry"]
    change = {"asset": "T1", "entry": entry, "why": "slip"}
    if bar == "another's":
        accounts.add_user("second", PASSWORD, "technician")
        client = as_user(store, accounts, "second")
    elif bar == "a day old":
        later = own_entries.utc_now() + timedelta(hours=24, minutes=1)
        monkeypatch.setattr(own_entries, "utc_now", lambda: later)
    else:
        engineer.post("/api/corrections", json=change | {"results": {"c2h2": 60}})
    before, address = store.logbook("T1"), f"/asset/entry?id=T1&entry={entry}"
    assert client.post("/api/corrections", json=change | {"results": {"c2h2": 0.5}}).status_code == 403
    assert client.post("/api/corrections", json=change | {"withdraw": True}).status_code == 403
    assert client.post(address, data={"action": "withdraw", "why": "slip"}).status_code == 403
    assert "/asset/entry" not in client.get("/asset/history?id=T1").text
    assert store.logbook("T1") == before
    assert engineer.post("/api/corrections", json=change | {"withdraw": True}).json()["saved"]


def test_an_own_entry_opens_no_way_to_another_sample(store, accounts):
    client = as_user(store, accounts, "technician")
    form = {f"value.{store.logbook('T1').samples[0].id}.h2": "1", "why": "slip"}
    assert client.post(f"/asset/entry?id=T1&entry={typo(client)['entry']}", data=form).status_code == 422
    assert store.logbook("T1").samples[0].corrections == []


def test_notes_and_photos_through_the_api(client):
    entry = client.post("/api/visits", json={"asset": "T1", "note": "Leak\nat the valve"}).json()["entry"]
    address = f"/api/photos?asset=T1&entry={entry}"
    assert client.post(address, files={"photos": ("a.jpg", b"<script>")}).status_code == 422
    (note,) = client.post(address, files={"photos": ("a.png", picture(kind="PNG"))}).json()
    photo = client.get(f"/api/photos?id={note['photos'][0]}")
    assert (note["text"], photo.headers["content-type"]) == ("Leak\nat the valve", "image/jpeg")
    assert (opened(photo.content).format, photo.headers["cache-control"]) == ("JPEG", "private, no-cache")


def test_a_form_with_photos_is_handed_back_after_the_sign_in_has_ended(client, store, accounts):
    form = {"data": {"note": "Leak", "csrf": "old"}, "files": {"photos": ("a.jpg", picture())}, "headers": BROWSER}
    assert "Leak" not in client.post(WALK_DOWN, **form).text
    sign_in(client, "technician")
    accounts.change_user("technician", password=PASSWORD)
    page = client.post(WALK_DOWN, **form)
    assert (page.status_code, hidden(page, "note"), "photos were not kept" in page.text) == (401, "Leak", True)
    assert store.logbook("T1").notes == []


def test_a_store_that_is_out_of_reach_does_not_refuse_an_entry_for_good(client, store, monkeypatch):
    def fail(*_):
        raise coilwatch.StoreError("the store is locked")

    monkeypatch.setattr("coilwatch.store.entering.open_change", fail)
    assert client.post(WALK_DOWN, data={"normal.tank": "yes"}, headers=SCRIPT).status_code == 503


def test_no_two_pages_show_the_same_form_token(client, accounts):
    sign_in(client, "technician")
    tokens = [hidden(client.get(WALK_DOWN), "csrf") for _ in range(2)]
    assert tokens[0] != tokens[1]
    statuses = [client.post(WALK_DOWN, data={"note": "n", "csrf": each}).status_code for each in (*tokens, "00" * 86)]
    assert statuses == [200, 200, 403]


@pytest.mark.parametrize("site", ["", HOSTILE])
def test_a_round_of_any_site_leads_from_unit_to_unit(client, store, site):
    for name in ("A1", HOSTILE):
        coilwatch.add_asset(store, None, name, {"site": site})

    def link(page, words):
        return html.unescape(re.search(rf'href="([^"]*)">(?:<strong>)?{words}', page.text)[1])

    page = client.get(link(client.get("/round"), r"\.\./" if site else "No site"))
    for _ in range(2):
        form = link(page, "Next")
        assert "<img" not in page.text + client.get(form).text
        page = client.post(form, data={"normal.tank": "yes", "note": HOSTILE})
    assert "The round is done" in page.text
    assert "<img" not in client.get("/asset/history?id=A1").text
