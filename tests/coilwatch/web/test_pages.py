import html
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from coilwatch import example_fleet
from coilwatch.web.pages import fleet
from tests.cli import coilwatch
from tests.coilwatch.web.support import HOSTILE, client_of, hidden, listed, wait_for_sweep

OIL_FORM = "/asset/enter?id=NB-T1&form=oil_sample"
ARCING = {"result.h2": "900", "result.c2h2": "480", "result.c2h4": "340"}


def crawl(client, most=400):
    """Every page that can be reached by links, a few of each kind."""
    waiting, pages, per_path = ["/"], {}, {}
    while waiting and len(pages) < most:
        address = waiting.pop()
        path = address.partition("?")[0]
        if address not in pages and per_path.get(path, 0) < (40 if path == "/asset" else 12):
            per_path[path] = per_path.get(path, 0) + 1
            pages[address] = client.get(address)
            waiting += map(html.unescape, re.findall(r'href="(/[^"#]*)', pages[address].text))
    return pages


def test_an_empty_store_says_how_to_begin(empty_store):
    assert "Upload a laboratory" in client_of(empty_store).get("/").text


def test_assets_imported_but_not_yet_swept_are_shown_as_such(empty_store):
    empty_store.import_fleet(example_fleet())
    page = client_of(empty_store).get("/").text
    assert 'Not assessed <span class="count">13<' in page
    assert "never swept" in page


def test_every_link_leads_to_a_page(client):
    pages = crawl(client)
    assert {address: page.status_code for address, page in pages.items() if page.status_code != 200} == {}
    assert len({address.partition("?")[0] for address in pages}) >= 17


def test_the_fleet_is_searched_filtered_sorted_and_paged(client, monkeypatch):
    assert listed(client)[0] == "NB-T2"
    assert listed(client, "search=millford+fan") == listed(client, "fault=fan_motor.fails_to_operate") == ["MF-T2"]
    assert listed(client, "site=South+Quay&condition=normal&sort=id") == ["SQ-T2", "SQ-T4"]
    assert listed(client, "show=overdue") == ["SQ-T4"]
    everything = listed(client)
    monkeypatch.setattr(fleet, "UNITS_A_PAGE", 5)
    assert [key for page in (1, 2, 3) for key in listed(client, f"page={page}")] == everything


def test_a_form_shows_unit_limit_and_last_value(client):
    water = client.get(OIL_FORM).text.partition('id="water"')[2].partition("</label>")[0]
    assert re.search(r"ppm.*at most 25.*Last: \d+ ppm on", water, re.DOTALL)


def test_saving_shows_the_change_and_a_double_tap_saves_once(client, store):
    form, before = ARCING | {"key": hidden(client.get(OIL_FORM), "key")}, len(store.logbook("NB-T1").samples)
    with ThreadPoolExecutor(2) as pool:
        pages = list(pool.map(lambda _: client.post(OIL_FORM, data=form).text, range(2)))
    assert all("from normal to urgent" in page for page in pages)
    assert len(store.logbook("NB-T1").samples) == before + 1
    assert listed(client, "show=worse") == ["NB-T1"]


@pytest.mark.parametrize("slip", [{"result.water": "-4"}, {"date": "2999-01-01"}, {"date": "soon"}])
def test_an_error_keeps_what_was_typed_and_saves_nothing(client, store, slip):
    before = store.logbook("NB-T1")
    answer = client.post(OIL_FORM, data=ARCING | slip)
    assert answer.status_code == 422
    assert all(f'name="{name}" value="{text}"' in answer.text for name, text in (ARCING | slip).items())
    assert store.logbook("NB-T1") == before


def test_a_correction_needs_a_reason_and_keeps_the_original(client, store):
    client.post(OIL_FORM, data={"result.c2h2": "480"})
    address = f"/asset/correct?id=NB-T1&sample={store.logbook('NB-T1').samples[-1].id}"
    correction = {"exam": "c2h2", "value": "0", "action": "correct"}
    assert client.post(address, data=correction).status_code == 422
    assert "from urgent to normal" in client.post(address, data=correction | {"why": "wrong unit"}).text
    assert re.search(r"corrected from 480 to 0\..*wrong unit", client.get("/asset/history?id=NB-T1").text)


def test_an_inspection_counts_towards_its_signatures_record(client):
    assert (
        "was confirmed" in client.post("/asset/inspection?id=NB-T2", data={"fault": "oil.arcing", "found": "yes"}).text
    )
    assert "1 of 1" in client.get("/knowledge").text


def test_an_event_is_entered_and_withdrawn(client, store):
    client.post("/asset/event?id=MF-T1", data={"event": "oil_treated"})
    assert [event.kind for event in store.load("MF-T1")[1].events] == ["oil_treated"]
    client.post(f"/asset/event/withdraw?id=MF-T1&event={store.logbook('MF-T1').events[0].id}", data={"why": "slip"})
    assert store.load("MF-T1")[1].events == []


def test_editing_a_nameplate_changes_only_what_was_changed(client, store):
    form = {
        "was.kv": "138",
        "field.kv": "230",
        "was.mva": "60",
        "field.mva": "",
        "was.site": "Old",
        "field.site": "Old",
    }
    client.post("/asset/edit?id=NB-T1", data=form)
    nameplate = store.asset("NB-T1").nameplate
    assert (nameplate["kv"], nameplate.get("mva"), nameplate["site"]) == (230, None, "Northbank")


def test_what_if_answers_or_says_why_not(client):
    assert "Changed" in client.get("/asset/what-if?id=MF-T2&cooling=restored").text
    assert 'role="status"' in client.get("/asset/what-if?id=MF-T2&ambient_c=30&hours=2").text
    assert client.get("/asset/what-if?id=SQ-T5&load_pu=0.9").status_code == 422


def test_users_text_stays_text_on_every_page(empty_store):
    client = client_of(empty_store)
    added = client.post(
        "/asset/new", data={"id": HOSTILE, "field.site": HOSTILE, "field.name": HOSTILE, "field.unit": HOSTILE}
    )
    assert html.unescape(added.text).count(HOSTILE) >= 3
    client.post("/asset/enter", params={"id": HOSTILE, "form": "oil_sample"}, data=ARCING | {"why": HOSTILE})
    client.post("/asset/event", params={"id": HOSTILE}, data={"event": "repaired", "note": HOSTILE})
    pages = crawl(client)
    assert any(address.startswith("/asset/correct") for address in pages)
    assert [address for address, page in pages.items() if page.status_code != 200] == []
    shown = {address: page for address, page in pages.items() if "content-disposition" not in page.headers}
    assert [address for address, page in shown.items() if "<img" in page.text] == []


def test_an_upload_is_previewed_before_anything_is_stored(empty_store):
    client = client_of(empty_store)
    files = {"files": ("lab.csv", b"asset,date,Hydrogen,Odd,water\nT1,03/04/2024,900,1,-5\n")}
    assert "“day first” under “Dates”" in client.post("/upload", files=files).text
    preview = client.post("/upload", files=files, data={"date_order": "day_first"})
    assert all(words in preview.text for words in ("Hydrogen", "Odd", "row 2"))
    assert empty_store.count() == 0
    client.post("/upload/accept", data={"upload": hidden(preview, "upload")})
    assert wait_for_sweep(client)["problem"] == ""
    assert (listed(client, "condition=alert"), empty_store.summaries()[0].last_tested.month) == (["T1"], 4)


def test_a_local_signature_is_checked_saved_and_used_at_once(client):
    address = "/knowledge/edit?section=faults&id=oil.stray_gassing"
    refused = client.post(address, data={"text": "faults:\n  oil.stray_gassing:\n    severity: dire\n"})
    assert (refused.status_code, "Line 3" in refused.text, "dire</" in refused.text.replace("\n", "")) == (
        422,
        True,
        True,
    )
    assert not Path("coilwatch-knowledge").exists()
    client.post(address, data={"text": "faults:\n  oil.stray_gassing:\n    title: Harmless gassing\n"})
    assert client.get("/api/assessment?asset=SQ-T3").json()["verdict"].startswith("Harmless gassing, with")
    assert "# Saved by" in next(Path("coilwatch-knowledge").iterdir()).read_text(encoding="utf-8")
    wait_for_sweep(client)


@pytest.mark.parametrize(
    "query", ["faults", "rul_signatures", "faults&id=core.heating", "rul_signatures&id=paper_life"]
)
def test_what_the_editor_offers_can_be_saved_as_it_is(client, query):
    address = f"/knowledge/edit?section={query}"
    text = html.unescape(re.search(r"<textarea[^>]*>(.*)</textarea>", client.get(address).text, re.DOTALL)[1])
    assert "/knowledge/signature" in str(client.post(address, data={"text": text}).url)
    wait_for_sweep(client)


def test_a_broken_local_file_is_shown_and_does_not_stop_the_app(client):
    Path("coilwatch-knowledge").mkdir()
    Path("coilwatch-knowledge/ours.yaml").write_text("faults: [")
    page = client.get("/asset?id=NB-T2")
    assert (page.status_code, "ours.yaml:" in page.text) == (200, True)


def test_the_maintenance_report_advises_the_same_tests_as_the_printed_one(client):
    coilwatch("demo", "--out", "pages")
    advice = re.compile(r"Test(?: next)?: [^<]+")
    printed = advice.findall(Path("pages/maintenance.html").read_text(encoding="utf-8"))
    assert len(printed) > 5
    assert advice.findall(client.get("/maintenance").text) == printed
