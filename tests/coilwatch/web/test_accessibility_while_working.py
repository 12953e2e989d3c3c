"""Runs axe-core on the states that no link leads to: a draft, an outbox, a drafted layout and a replay's result."""

# ruff: noqa: F811

from pathlib import Path

from playwright.sync_api import expect

import coilwatch
from benchmarks.serving import serving
from tests.browser import browser, page  # noqa: F401
from tests.coilwatch.web.phone import SAVE, phone, server  # noqa: F401
from tests.coilwatch.web.test_accessibility import flaws_of
from tests.photos import camera_picture


def test_a_round_with_jobs_a_draft_and_an_outbox_has_no_violation(phone):
    page = phone.page
    Path("camera.jpg").write_bytes(camera_picture())
    coilwatch.record_results(phone.store, None, phone.units[0], {"water": 48})
    coilwatch.assign_work(phone.store, coilwatch.list_work(phone.store, asset_id=phone.units[0])[0].id, "first")
    page.reload()
    flaws = flaws_of(page)
    phone.begin_round()
    phone.fill("top_oil_gauge", "6o")
    page.reload()
    page.set_input_files("[name=photos]", "camera.jpg")
    expect(page.get_by_role("img", name="camera.jpg")).to_be_visible()
    flaws += flaws_of(page)
    phone.set_connection(False)
    phone.fill("top_oil_gauge", "61")
    page.select_option("[name='result.gas_relay']", "tripped")
    page.click(SAVE)
    page.click("text=Back to the round")
    expect(phone.row(0)).to_contain_text("not sent")
    flaws += flaws_of(page)
    phone.set_connection(True)
    expect(phone.row(0).get_by_role("link", name="Correct the entry")).to_be_visible()
    flaws += flaws_of(page)
    assert not flaws, "\n".join(flaws)


def test_replay_names_and_a_drafted_layout_have_no_violation(page):
    Path("lab.csv").write_text("asset,date,h2,Odd\nT1,2026-01-10,9,1\n")
    with coilwatch.Store("fleet.db", create=True) as store:
        for name, year, acetylene in (("T1", 2020, 0), ("T1", 2021, 150), ("T10", 2021, 0)):
            results = {"c2h2": acetylene, "water": 30}
            coilwatch.record_results_or_add_asset(store, None, name, results, taken=f"{year}-05-01")
        coilwatch.add_asset(store, None, "T1O")
        coilwatch.rename_asset(store, None, "T1", "North", coilwatch.Stamp(why="new numbering"))
    coilwatch.set_limit("water", {"2.abnormal_above": 10, "2.unacceptable_above": 12}, coilwatch.Stamp(why="a trial"))
    results = {
        "/replay?year=2021": ".year-columns",
        "/replay?id=North": ".condition-strip",
        "/replay?against=master": ".replay-summary",
        "/names?alike=1": "text=Preview merging",
        "/limits?exam=water": ".panel-grid",
    }
    flaws = []
    with serving("--db", Path("fleet.db").resolve()) as address:
        for path, result in results.items():
            page.goto(address + path)
            page.wait_for_selector(result)
            flaws += flaws_of(page)
        page.goto(f"{address}/layouts")
        page.set_input_files("[name=files]", "lab.csv")
        page.get_by_role("button", name="Draft a layout").click()
        page.wait_for_selector("textarea")
        flaws += flaws_of(page)
    assert not flaws, "\n".join(flaws)
