"""An engineer's week and a manager's month, over the API and in a real browser."""

import io
import re
from datetime import date, timedelta
from pathlib import Path

import pytest
from pypdf import PdfReader

import coilwatch
from benchmarks.serving import serving
from tests.browser import browser, page  # noqa: F401
from tests.coilwatch.web.support import HOSTILE
from tests.coilwatch.web.test_in_a_browser import watched  # noqa: F401
from tests.stores import ARCING, STAMP

SOON = str(date.today() + timedelta(20))
FIRST_PAGE = ["What must happen now", "This month, by site", "Outages to book", "What changed", "What is overdue"]
FIRST_PAGE += ["The plan's next years", "Unplanned removals expected", "has no budget"]
FIRST_PAGE += ["Worse:", "Better:", "Work closed:", "by a corrected record", "The backlog", "Left at its end"]


def item_of(client, asset):
    return client.get("/api/work", params={"asset": asset, "closed": True}).json()["items"][0]


def test_the_api_takes_an_item_from_open_to_closed_and_back(client):
    number = item_of(client, "MF-T1")["id"]

    def post(act, **fields):
        return client.post(f"/api/work/{act}", json={"id": number, **fields})

    assert post("assign", assignee="Oil crew").json()["assignee"] == "Oil crew"
    assert post("due", due=SOON).json()["due"] == SOON
    assert post("comment", text="Line one\nline two").json()["steps"][-1]["note"] == "Line one\nline two"
    assert post("acknowledge", until=SOON, why="").status_code == 422
    assert post("acknowledge", until=SOON, why="Booked").json()["state"] == "acknowledged"
    assert post("close", why="Dried", found="yes").status_code == 422
    assert post("close", why="Dried", found=True, done="oil_treated").json()["item"]["state"] == "closed"
    assert client.get("/api/work?asset=MF-T1").json() == {"total": 0, "items": []}
    assert post("reopen", why="Not finished").json()["state"] == "open"
    assert client.get("/api/work/item?id=999").status_code == 404
    assert client.get("/api/maintenance?site=Northbank").json()["now"][0]["asset"] == "NB-T2"
    assert "did you mean 'Northbank'" in client.get("/api/maintenance?site=Nortbank").json()["detail"]


def test_a_refused_form_keeps_what_was_typed(client):
    number = item_of(client, "MF-T1")["id"]
    answer = client.post(f"/work/acknowledge?id={number}", data={"until": "2001-01-01", "why": "A long reason"})
    assert answer.status_code == 422
    assert "has already passed" in answer.text
    assert answer.text.count("A long reason") == 1


def test_field_notes_show_on_the_live_and_the_written_report(client, store):
    coilwatch.record_note(store, "NB-T1", "Weep at the drain valve")
    coilwatch.write_store_reports(store, "pages", asset_ids=["NB-T1"])
    for html in (client.get("/asset?id=NB-T1&tab=work").text, Path("pages/NB-T1.html").read_text(encoding="utf-8")):
        assert "Weep at the drain valve" in html
    assert "Weep at" not in client.get("/asset/report?id=NB-T1&as_of=2025-01-01").text


def test_users_text_stays_text(client, store):
    coilwatch.edit_asset(store, None, "NB-T2", {"site": f"</style>{HOSTILE}"})
    number = item_of(client, "NB-T2")["id"]
    client.post(f"/work/plan?id={number}", data={"assignee": HOSTILE, "due": SOON})
    client.post(f"/work/close?id={number}", data={"why": HOSTILE, "found": "no"})
    for address in ("/work?show=all", f"/work/item?id={number}", "/asset?id=NB-T2&tab=work", "/maintenance"):
        html = client.get(address).text
        assert "&lt;img src=x" in html, address
        assert "<img src=x" not in html, address
    css = client.get("/maintenance/print.css", params={"site": '";}</style>'}).text
    assert re.search(r'@top-left \{ content: "[\w\\]+";', css)


def test_an_engineers_week(watched):  # noqa: F811
    with serving("--demo") as address:
        watched.goto(address)
        watched.click("nav >> text=Work")
        watched.click("a:text('Overheated metal')")
        watched.get_by_label("Assign to").fill("Gas crew")
        watched.get_by_label("Due on").fill(SOON)
        watched.click("button:text-is('Save')")
        watched.get_by_label("Comment").fill("Follows the load")
        watched.dblclick("button:text('Add the comment')")
        watched.wait_for_selector(".steps >> text=Follows the load")
        watched.click("summary:text('Acknowledge')")
        watched.get_by_label("Until").fill(SOON)
        watched.get_by_label("Why it can wait").fill("Outage next month")
        watched.click("button:text('Acknowledge')")
        assert watched.inner_text("#state").startswith("Acknowledged until")
        assert watched.inner_text(".steps").count("Follows the load") == 1
        item_page = watched.url

        watched.click("a:text-is('Overview')")
        assert "Alert" in watched.inner_text(".finding")
        watched.click(".tabs a:text('Work')")
        assert "Outage next month" in watched.inner_text("#work")
        worse = {"asset": "NB-T4", "results": {"h2": 260, "ch4": 560, "c2h6": 160, "c2h4": 900, "c2h2": 2}}
        assert watched.request.post(f"{address}/api/results", data=worse).ok
        watched.set_viewport_size({"width": 390, "height": 800})
        watched.goto(item_page)
        assert watched.inner_text("#state") == "Open"
        assert watched.evaluate("document.documentElement.scrollWidth") <= 390

        watched.click("summary:text('Close')")
        watched.get_by_label("Was the fault found?").select_option("no")
        watched.get_by_label("What was done and found").fill("Every joint is sound")
        watched.click("button:text('Close the item')")
        assert "results still stand" in watched.inner_text("#state")
        watched.click("a:text-is('Overview')")
        assert watched.inner_text(".finding strong").startswith("Unexplained results")
        watched.click(".tabs a:text('Work')")
        assert "was rejected" in watched.inner_text("#inspections")
        assert "Every joint is sound" in watched.inner_text("#inspections")

        watched.goto(f"{address}/work?show=closed")
        assert watched.evaluate("document.documentElement.scrollWidth") <= 390
        watched.click("summary:text('Export')")
        with watched.expect_download() as download:
            watched.click("a:text-is('CSV')")
        assert "Every joint is sound" in Path(download.value.path()).read_text(encoding="utf-8")


def printed_pages(tab, paper):
    pages = PdfReader(io.BytesIO(tab.pdf(format=paper))).pages
    return [" ".join(each.extract_text().replace("ﬁ", "fi").split()) for each in pages]


def test_a_managers_month(watched):  # noqa: F811
    with serving("--demo") as address:
        watched.goto(f"{address}/maintenance")
        first = watched.inner_text(".first-page")
        assert "Worse:" in first
        assert "Work closed: 1\xa0unit (MF-T1)" in first
        watched.select_option("select[name=site]", "Millford")
        watched.wait_for_url("**/maintenance?site=Millford")
        assert "NB-T2" not in watched.inner_text("article")
        pages = printed_pages(watched, "A4")
        assert len(pages) > 1
        for number, text in enumerate(pages, start=1):
            assert "Maintenance report: Millford" in text
            assert f"Page {number} of {len(pages)}" in text


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_first_page_stands_alone_for_a_large_fleet_in_trouble(page, paper):  # noqa: F811
    troubles = [ARCING, {"bushing_power_factor": 3}, {"oil_flow": "unacceptable"}, {"fan_power_supply": "abnormal"}]
    troubles += [{"tap_contact_resistance": "abnormal"}, {"acid_number": 0.4}, {"water": 48, "breakdown_d1816_2mm": 27}]
    rows = [
        {"asset": f"Substation-{n:04}", "site": f"Long Meadow Junction {n % 10}", "year": 1950 + n % 60}
        | {"date": str(date.today() - timedelta(200)), **troubles[n % len(troubles)]}
        for n in range(98)
    ]
    with coilwatch.Store("fleet.db", create=True) as store:
        coilwatch.import_reading(store, coilwatch.read_table(rows))
        coilwatch.sweep(store, as_of=date.today() - timedelta(190))
        make_every_kind_of_change(store)
        coilwatch.write_store_reports(store, "pages")
    with serving("--db", "fleet.db") as address:
        for report in (Path("pages/maintenance.html").resolve().as_uri(), f"{address}/maintenance"):
            page.goto(report)
            first, *others = printed_pages(page, paper)
            assert [words for words in FIRST_PAGE if words not in first] == []
            assert "All work on faults" not in first
            assert " ".join(others).count("Dry and filter the oil: 14 units") == 1


def make_every_kind_of_change(store):
    for name, later in {"Worse": ARCING, "Better": {"oil_flow": "normal"}, "Typo": {"water": 480}}.items():
        before = {"oil_flow": "unacceptable" if name == "Better" else "normal"}
        coilwatch.record_results_or_add_asset(store, None, name, before, taken=date.today() - timedelta(20))
        entry = store.record(name, later)
    store.withdraw(entry.number, STAMP)
    coilwatch.close_work(store, None, store.list_work(asset_id="Substation-0005")[0].id, STAMP)
    store.record_event("Substation-0000", "switched_off")
    store.release("Substation-0001", STAMP, despite_checks=True)
    store.sweep()
