"""Limits, layouts, renaming and merging are found from the top bar, and can be done there."""

# ruff: noqa: F811

import html
import re
import threading
from pathlib import Path

import pytest
from playwright.sync_api import expect

import coilwatch
from benchmarks.serving import serving
from coilwatch.services.knowledge import limits as limit_service
from coilwatch.web import slow_views
from tests.browser import browser, page  # noqa: F401
from tests.coilwatch.web.support import HOSTILE, client_of, wait_for_sweep

LAB_FILE = "asset,date,h2,Kwasowosc\nT1,2026-05-04,20,0.31\n"
LAYOUT = "layouts:\n  lab:\n    when_headers: [Kwasowosc]\n    columns: {Kwasowosc: acid_number}\n"


@pytest.fixture
def client(empty_store):
    return client_of(empty_store)


def tables_on(client, query):
    return re.findall(r'href="/limits/table\?id=([^"]+)"', client.get(f"/limits?{query}").text)


def write_local(text):
    Path("coilwatch-knowledge").mkdir()
    Path("coilwatch-knowledge/site.yaml").write_text(text)


def test_every_shipped_table_of_limits_has_a_name_of_its_own():
    tables = coilwatch.list_limits().values()
    # A repeated name is made unique by its id, which no shipped table should need.
    assert [table.title for table in tables if table.title.endswith(f"({table.id})")] == []
    assert len({table.title.casefold() for table in tables}) == len(tables)


@pytest.mark.parametrize("file_format", [1, 2, 3])
def test_a_name_that_a_sites_file_repeats_is_told_apart(file_format):
    write_local(f"format: {file_format}\nexams: {{sludge: {{title: Water in oil}}}}")
    tables = coilwatch.list_limits()
    assert (tables["water"].title, tables["sludge"].title) == ("Water in oil (water)", "Water in oil (sludge)")


def test_limits_are_searched_by_name_gas_and_standard(client):
    assert tables_on(client, "search=2FAL") == ["furfural"]
    assert tables_on(client, "search=ACETYLENE+2019+rate") == ["gas.ieee_2019.rate"]
    assert tables_on(client, "search=water&group=Dissolved+gas") == []
    assert "<img" not in client.get("/limits", params={"search": HOSTILE}).text
    coilwatch.set_limit("water", {"2.abnormal_above": 30}, coilwatch.Stamp(why="wet climate"))
    assert tables_on(client, "edited=1") == ["water"]


def test_an_exam_leads_to_every_table_that_bears_on_it(client):
    assert tables_on(client, "exam=water")[:2] == ["water", "relative_saturation"]
    of_acetylene = tables_on(client, "exam=c2h2")
    assert of_acetylene[0] == "gas.ieee_2019.marginal"
    assert {"gas.iec.rate", "compartment_acetylene_growth"} <= set(of_acetylene)
    assert "compartment_ethylene_growth" not in of_acetylene
    assert "resistance_between_phases" in tables_on(client, "exam=winding_resistance_measured")
    assert "Ethylene" not in client.get("/limits?exam=c2h2&export=csv").text
    assert "takes words, not numbers" in client.get("/limits?exam=gas_relay").text
    assert client.get("/limits?exam=absent").status_code == 404


def test_a_slow_preview_of_a_limit_shows_progress_and_keeps_the_edit(client, empty_store, monkeypatch):
    coilwatch.record_results_or_add_asset(empty_store, None, "T1", {"water": 30})
    may_end, real = threading.Event(), limit_service.map_assets

    def held_back(*given):
        yield from real(*given)
        assert may_end.wait(60)

    monkeypatch.setattr(limit_service, "map_assets", held_back)
    monkeypatch.setattr(slow_views, "PATIENCE_S", 0.05)
    edit = {"cell.2.abnormal_above": "25", "was.2.abnormal_above": "35"}
    edit |= {"cell.2.unacceptable_above": "", "was.2.unacceptable_above": "105"}
    as_a_browser = {"Accept": "text/html"}
    address = client.post("/limits/edit?id=water", data=edit, headers=as_a_browser).url
    while "1 of 1 asset done" not in (waiting := client.get(address, headers=as_a_browser)).text:
        assert waiting.status_code == 202
    may_end.set()
    preview = client.get(address).text
    assert "1 of 1 asset would change" in preview
    assert not Path("coilwatch-knowledge").exists()
    kept = dict(re.findall(r'name="((?:cell|was)\.[^"]+)" value="([^"]*)"', preview))
    client.post("/limits/edit?id=water", data=kept | {"step": "save", "why": "wet climate"})
    assert coilwatch.list_limits()["water"].rows[1].values == {"abnormal_above": 25}
    wait_for_sweep(client)


def test_a_layout_is_drafted_from_a_file_saved_and_used(page):
    Path("lab.csv").write_text(LAB_FILE)
    with serving() as address:
        page.goto(address)
        page.get_by_role("link", name="Data", exact=True).click()
        page.get_by_role("link", name="Layouts").click()
        page.set_input_files("[name=files]", "lab.csv")
        page.get_by_role("button", name="Draft a layout").click()
        text = page.get_by_label("YAML").input_value()
        assert not Path("coilwatch-knowledge").exists()
        for meaning in ("no_such_exam", "acid_number"):
            page.get_by_label("YAML").fill(text.replace('"Kwasowosc": unread', f'"Kwasowosc": {meaning}'))
            page.get_by_role("button", name="Check and save").click()
            expect(page.locator(".notice")).to_contain_text("Saved" if meaning == "acid_number" else "no_such_exam")
        expect(page.get_by_role("row", name="Kwasowosc")).to_contain_text("Acid number")
        page.get_by_role("link", name="Edit for this site").click()
        assert "# Such as [0]" in page.get_by_label("YAML").input_value()
    (sample,) = coilwatch.read_files(["lab.csv"]).fleet.histories["T1"].samples
    assert sample.values == {"h2": 20, "acid_number": 0.31}


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (LAYOUT + "exams: {water: {limits: []}}", "no other section"),
        (LAYOUT.replace("lab:", "../lab:"), "cannot name a layout"),
        (LAYOUT.replace("lab:", "toa4:"), "already a layout toa4"),
        (LAYOUT + "  other: {columns: {A: no_such_exam}}", "Line 5"),
        ("layouts: {lab: null}", "lab is empty"),
        ("layouts: [", "Line "),
        ("", "one or more layouts"),
    ],
)
def test_a_wrong_layout_is_handed_back_and_nothing_is_saved(client, text, problem):
    answer = client.post("/layouts/edit", data={"text": text})
    assert answer.status_code == 422
    assert problem in html.unescape(answer.text).partition("</pre>")[0]
    assert text in html.unescape(answer.text)
    assert not Path("coilwatch-knowledge").exists()


def test_layouts_that_are_saved_together_are_edited_and_removed_one_by_one(client):
    listed = client.post("/layouts/edit", data={"text": LAYOUT + "  other: {title: <img src=x>}"})
    assert (listed.text.count("this site<"), "<img" in listed.text) == (2, False)
    assert "Kwasowosc" not in client.get("/layouts/edit?id=other").text
    client.post("/layouts/edit?id=other", data={"text": "layouts: {other: null}"})
    assert {"lab", "other"} & coilwatch.load_knowledge().layouts.keys() == {"lab"}
    assert client.get("/layouts/show?id=other").status_code == 404


@pytest.mark.parametrize("name", ["toa4", "ptx", "insideview", "tank_monitor"])
def test_a_shipped_layout_that_is_saved_unedited_stays_the_same(client, name):
    shipped = coilwatch.load_knowledge().layouts[name]
    text = re.search(r"<textarea[^>]*>(.*)</textarea>", client.get(f"/layouts/edit?id={name}").text, re.DOTALL)[1]
    assert "Saved." in client.post(f"/layouts/edit?id={name}", data={"text": html.unescape(text)}).text
    assert coilwatch.load_knowledge().layouts[name] == shipped


def test_a_file_without_a_table_gives_no_draft(client):
    answer = client.post("/layouts/draft", files={"files": ("empty.csv", b"")})
    assert (answer.status_code, "empty.csv" in answer.text.lower()) == (422, True)
    assert client.post("/layouts/draft").status_code == 422


def test_a_unit_that_is_stored_twice_is_found_merged_renamed_and_its_old_name_released(page):
    with coilwatch.Store("fleet.db", create=True) as store:
        units = {"NB-T10": "North", "NB T1O": "North", "NB-T11": "North", "SQ-T1": "South", "SQ T1": "Quay"}
        for name, site in units.items():
            coilwatch.add_asset(store, None, name, {"site": site})
        coilwatch.record_results(store, None, "NB-T10", {"water": 8})

        def confirm(button):
            page.get_by_label("Why").fill("put right")
            page.get_by_role("button", name=button, exact=True).click()
            page.wait_for_url("**#names")
            page.goto(f"{address}/names")

        with serving("--db", Path("fleet.db").resolve()) as address:
            page.goto(f"{address}/upload")
            page.get_by_role("link", name="Rename and merge").click()
            page.get_by_role("link", name="Look for units that are stored twice").click()
            expect(page.get_by_role("button", name="Preview merging")).to_have_text(["Preview merging NB T1O"])
            page.get_by_role("button", name="Preview merging").click()
            confirm("Merge")

            page.get_by_label("New id").fill("N10")
            for present in ("NB-T100", "NB-T10"):
                page.get_by_label("Present id").fill(present)
                page.get_by_role("button", name="Preview the rename").click()
                expect(page.locator("main")).to_contain_text(
                    "did you mean" if present == "NB-T100" else "will be renamed"
                )
            confirm("Rename")

            page.get_by_label("Search the old names").fill("t1o")
            page.get_by_role("button", name="Search", exact=True).click()
            page.wait_for_url("**search=t1o")
            page.click("summary:text-is('Release')")
            page.get_by_label("Why").fill("reused")
            page.get_by_role("button", name="Release NB T1O").click()
            expect(page.locator("tbody .tag")).to_have_text("released")
        names = [(each.name, each.asset, each.released) for each in coilwatch.old_names(store)]
        assert names == [("NB T1O", "N10", True), ("NB-T10", "N10", False)]
