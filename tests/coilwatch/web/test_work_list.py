"""The list of work as an engineer uses it: finding, editing in place, changing many, adding, and the sampling list."""

import re
from datetime import date, timedelta

import pytest

import coilwatch
from benchmarks.serving import serving
from coilwatch.example.sketch import radiator_sketch
from tests.browser import browser, page  # noqa: F401
from tests.coilwatch.web.support import HOSTILE, client_of, hidden, sign_in
from tests.coilwatch.web.test_accessibility import flaws_of
from tests.coilwatch.web.test_in_a_browser import watched  # noqa: F401
from tests.stores import ARCING, STAMP

TODAY = date.today()
SOON = TODAY + timedelta(20)


@pytest.fixture
def backlog(empty_store):
    """Sixty units with wet oil, at Station 6 and Station 16 in turn, and one that arcs. Its item is number 1."""
    rows = [{"asset": f"T{n}", "site": f"Station {16 if n % 2 else 6}", "water": 48} for n in range(1, 61)]
    rows.append({"asset": "Arc", "site": "Station 6", **ARCING})
    empty_store.import_files([{"date": TODAY - timedelta(400), **row} for row in rows])
    empty_store.sweep()
    return empty_store


def listed(answer):
    return [int(number) for number in re.findall(r'item-number">(\d+)</td>', answer.text)]


def form_of(answer):
    return {name: hidden(answer, name) for name in ("items", "seen", "others", "others_seen", "key")}


def test_the_list_is_paged_searched_and_narrowed_to_the_assets_of_the_fleet_page(backlog):
    client = client_of(backlog)
    first, second = (listed(client.get(f"/work?sort=id&page={number}")) for number in (1, 2))
    assert first + second == list(range(1, 62))
    assert listed(client.get("/work?sort=id&page=9")) == second
    assert len(listed(client.get("/work?search=station 6"))) == 31
    assert re.findall(r'id=(\w+)">\1<', client.get("/work?asset=T2&asset=T7&sort=asset").text)[-2:] == ["T2", "T7"]
    assert client.get("/work?asset=T2&asset=T7&export=csv").text.count("\n") == 3
    assert client.get("/work?asset=Absent").status_code == 404
    found = client.get("/api/work?search=station 16&sort=id&reverse=true&limit=2").json()
    assert (found["total"], len(found["items"])) == (30, 2)


def test_only_the_cells_that_were_changed_are_saved_without_script(backlog):
    client = client_of(backlog)
    coilwatch.assign_work(backlog, 3, "Given meanwhile")
    cells = {"assignee.2": "Ann", "was.assignee.2": "", "assignee.3": "", "was.assignee.3": "", "was.due.3": ""}
    refused = client.post("/work/edit?sort=id", data=cells | {"due.3": "1066-10-14"})
    assert refused.status_code == 422
    assert 'name="assignee.2" value="Ann"' in refused.text
    assert coilwatch.read_work(backlog, 2).assignee is None
    assert "Saved: 2 items" in client.post("/work/edit", data=cells | {"due.3": str(SOON)}).text
    assert [item.assignee for item in backlog.list_work(sort="id", limit=3)] == [None, "Ann", "Given meanwhile"]


@pytest.mark.parametrize(("act", "state"), [("acknowledge", "acknowledged"), ("close", "closed")])
def test_a_step_for_all_leaves_out_the_danger_unless_it_is_asked_for(backlog, act, state):
    client = client_of(backlog)
    shown = client.get(f"/work/many?act={act}&every=true&site=Station 6")
    form = form_of(shown) | {"why": "Next year", "until": str(SOON)}
    refused = client.post(f"/work/many?act={act}", data=form)
    assert (refused.status_code, "1 (Arc)" in refused.text, "Next year" in refused.text) == (422, True, True)
    for _ in range(2):  # A second tap on the button.
        assert "30 items.</strong>" in client.post(f"/work/many?act={act}", data=form | {"dangers": "leave_out"}).text
    states = {item.asset: item.state for item in backlog.list_work(site="Station 6", closed=True)}
    assert (states.pop("Arc"), set(states.values())) == ("open", {state})
    assert len(coilwatch.read_work(backlog, int(form["others"].split()[0])).steps) == 1


@pytest.mark.parametrize("act", ["acknowledge", "close"])
def test_a_problem_that_worsened_behind_an_open_form_is_not_put_away(backlog, act):
    client = client_of(backlog)
    (item,) = backlog.list_work(asset_id="T2")
    many = form_of(client.get(f"/work/many?act={act}&every=true")) | {"dangers": "include"}
    one = {"seen": hidden(client.get(f"/work/item?id={item.id}"), "seen")}
    backlog.record("T2", {"water": 95})
    for address, form in ((f"/work/many?act={act}", many), (f"/work/{act}?id={item.id}", one)):
        answer = client.post(address, data=form | {"why": "Known", "until": str(SOON)})
        assert (answer.status_code, "since you looked" in answer.text) == (422, True)
    assert {each.state for each in backlog.list_work(closed=True)} == {"open"}


def test_the_api_adds_and_changes_many_items(backlog):
    client = client_of(backlog)

    def post(act, **body):
        return client.post(f"/api/work/{act}", json=body)

    added = post("add", asset="T1", title="Paint it", due=str(SOON), reference="WO-1").json()
    assert (added["id"], added["due"], added["reference"]) == (62, str(SOON), "WO-1")
    edited = post("edit", ids=[62, 2], assignee="Ann", due=None).json()
    assert [(each["assignee"], each["reference"]) for each in edited] == [("Ann", "WO-1"), ("Ann", None)]
    assert edited[0]["due"] is None
    assert post("acknowledge_many", ids=[1, 2], until=str(SOON), why="Known").status_code == 422
    assert post("acknowledge_many", ids=[1, 2], until=str(SOON), why="Known", urgent_too=True).status_code == 200
    assert post("close_many", ids=[2, 999], why="Dried").status_code == 404
    closed = post("close_many", ids=[2, 3], why="Dried", done="oil_treated").json()
    assert [each["item"]["cause_state"] for each in closed] == ["awaits_verification"] * 2
    assert [each["asset"] for each in client.get("/api/work/sampling?asset=T10&asset=T2").json()] == ["T2", "T10"]


def test_the_sampling_list_groups_by_site_and_warns_of_an_instruction(backlog):
    client = client_of(backlog)
    html = client.get("/work/sampling").text
    assert re.findall(r">(Station \d+): (\d+) samples<", html) == [("Station 6", "31"), ("Station 16", "30")]
    assert html.count('<tr class="job">') == 61
    chosen = client.get("/work/sampling?asset=T1&asset=Arc").text
    assert chosen.count('<tr class="job">') == 2
    assert "Take out of service" in chosen
    assert client.get("/work/sampling?due_by=soon").status_code == 422


def test_the_note_and_photo_of_a_finding_show_on_its_item(client, store):
    results = {"fan 1": {"fan_running": "stopped"}}
    coilwatch.record_visit(store, None, "NB-T1", results, STAMP, note="It hums", photos=[radiator_sketch()])
    (item,) = store.list_work(asset_id="NB-T1")
    html = client.get(f"/work/item?id={item.id}").text
    assert "It hums" in html
    assert client.get(re.search(r'<a href="(/photo[^"]+)"', html)[1]).headers["content-type"] == "image/jpeg"
    assert "It hums" in client.get("/work").text


def test_users_text_stays_text_on_every_page_of_work(client, store):
    typed = dict.fromkeys(("title", "assignee", "reference", "why"), HOSTILE)
    assert "no asset" in client.post("/work/new", data=typed | {"asset": "NB-T99"}).text
    added = client.post("/work/new", data=typed | {"asset": "NB-T1", "due": str(SOON)})
    pages = [client.get(address) for address in ("/work", "/work/many?every=true", "/maintenance")]
    for answer in (added, *pages, client.get("/work", params={"search": HOSTILE, "assignee": HOSTILE})):
        assert "&lt;img src=x" in answer.text, answer.url
        assert "<img src=x" not in answer.text, answer.url


def test_a_viewer_gets_a_list_without_fields(client, accounts):
    sign_in(client, "viewer")
    table = client.get("/work").text.partition('<table class="dense work">')[2]
    assert "NB-T2" in table
    assert "<input" not in table


def test_a_first_backlog_is_assigned_in_four_clicks_and_edited_in_place(backlog, watched):  # noqa: F811
    with serving("--db", backlog.database.file) as address:
        watched.goto(f"{address}/work")
        assert flaws_of(watched) == []
        watched.get_by_label("Select all rows").check()
        watched.get_by_label("All 61, on every page").check()
        watched.get_by_role("button", name="Assign or date").click()
        watched.get_by_label("Assign to").fill("Oil crew")
        watched.get_by_role("button", name="Save").click()
        watched.wait_for_selector("text=Saved: 61 items")
        assert len(backlog.list_work(assignee="Oil crew")) == 61

        watched.set_viewport_size({"width": 1440, "height": 900})
        watched.get_by_label("Reference, item 1", exact=True).fill("WO-7")
        watched.keyboard.press("Enter")
        watched.wait_for_selector("text=Item 1 is saved")
        day = watched.get_by_label("Due, item 2", exact=True)
        day.focus()
        watched.keyboard.type(f"{SOON:%m%d%Y}")
        watched.click("h1")
        watched.wait_for_selector("text=Item 2 is saved")
        assert watched.locator("tr:has([name='due.2']) .late").is_hidden()
        day.focus()
        watched.keyboard.press("Backspace")
        watched.click("h1")
        watched.wait_for_selector("text=the date is not complete")
    first, second = backlog.list_work(sort="id", limit=2)
    assert (first.reference, second.due) == ("WO-7", SOON)
    assert [step.kind for step in second.steps] == ["assigned", "dated"]


def test_the_list_works_without_script(backlog, browser):  # noqa: F811
    tab = browser.new_context(java_script_enabled=False).new_page()
    with serving("--db", backlog.database.file) as address:
        tab.goto(f"{address}/work")
        tab.get_by_label("Assign, item 2", exact=True).fill("Ann")
        tab.get_by_role("button", name="Save the rows").click()
        for number in (2, 3):
            tab.get_by_label(f"Select item {number}", exact=True).check()
        tab.get_by_role("button", name="Close").click()
        tab.get_by_label("What was done").fill("Not ours")
        tab.get_by_role("button", name="Close").click()
        tab.wait_for_selector("text=Closed: 2 items")
    assert [(item.state, item.assignee) for item in backlog.list_work(closed=True, sort="id", limit=4)] == [
        ("open", None),
        ("closed", "Ann"),
        ("closed", None),
        ("open", None),
    ]
