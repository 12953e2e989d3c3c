"""An engineer's jobs on the fleet's and the assets' pages, in a real browser."""

import io
import re
from datetime import date
from pathlib import Path

import pdfplumber
import pytest
from playwright.sync_api import expect

import coilwatch
from benchmarks.serving import serving
from tests.browser import browser  # noqa: F401
from tests.ready_stores import swept_example_at

DESK = {"width": 1440, "height": 900}
RED_TEXT = """() => [...document.querySelectorAll('main *')].filter(each => each.checkVisibility()).filter(each => {
  const style = getComputedStyle(each);
  return [style.color, style.backgroundColor, style.stroke].some(colour => {
    const [red, green, blue] = colour.match(/[\\d.]+/g) ?? [];
    return red > 120 && green < 60 && blue < 60;
  });
}).filter(each => !each.closest('.urgent, .strip.act, .to-stop, .to-limit, .instructions, .order-text'))
  .map(each => each.outerHTML.slice(0, 99))"""


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    file = tmp_path_factory.mktemp("workbench") / "fleet.db"
    with swept_example_at(file, date.today()) as store:
        rows = [{"asset": f"X{number}", "date": date.today(), "h2": 9} for number in range(20)]
        store.import_fleet(coilwatch.read_table(rows).fleet)
        coilwatch.sweep(store)
    with serving("--db", file) as served:
        yield served


@pytest.fixture
def desk(browser, address):  # noqa: F811
    with browser.new_context(viewport=DESK, base_url=address) as context:
        page, errors = context.new_page(), []
        page.on("pageerror", lambda error: errors.append(error))
        yield page
        assert errors == []


def on_first_screen(page, selector):
    return page.locator(selector).evaluate_all("all => all.filter(e => e.getBoundingClientRect().bottom <= 900).length")


def test_the_first_screens_show_the_fleet_and_all_that_matters_of_an_asset(desk):
    desk.goto("/")
    assert on_first_screen(desk, ".fleet tbody tr") >= 15
    desk.click(".strip a:text-is('NB-T2')")
    for part in (".finding", ".strip.act", "section:has(> h2:text('Do next'))", "section:has(> h2:text('Why'))"):
        assert on_first_screen(desk, part) == 1, part
    assert on_first_screen(desk, ".chart.for-wide") == 1
    assert on_first_screen(desk, ".results-grid tbody tr") >= 7


def test_nothing_is_red_but_what_must_be_done_now(desk):
    tabs = ("", "&tab=gas", "&tab=diagnosis", "&tab=life", "&tab=work")
    for path in (
        "/",
        "/work",
        "/maintenance",
        "/asset?id=SQ-T4",
        "/asset?id=absent",
        *(f"/asset?id=NB-T2{t}" for t in tabs),
    ):
        desk.goto(path)
        assert desk.evaluate(RED_TEXT) == [], path
    desk.evaluate("document.querySelector('h1').style.color = 'var(--urgent)'")
    assert len(desk.evaluate(RED_TEXT)) == 1


def test_filter_sort_tick_and_compare(desk):
    desk.goto("/")
    desk.get_by_label("Site").select_option("Northbank")
    desk.wait_for_url("/?site=Northbank")
    desk.click("thead a:text-is('Asset')")
    desk.click("thead a:text-is('Asset')")
    expect(desk.locator(".fleet tbody th")).to_have_text(["NB-T4", "NB-T3", "NB-T2", "NB-T1"])
    expect(desk.locator(".selection")).to_be_hidden()
    desk.get_by_label("Select NB-T4").click()
    desk.get_by_label("Select NB-T2").click(modifiers=["Shift"])
    expect(desk.locator("[data-picked]")).to_have_text("3 selected")
    desk.click("button:text-is('Compare')")
    assert desk.locator(".chart", has_text="Ethylene").locator("svg > .series").count() == 3


def test_the_same_without_script(browser, address):  # noqa: F811
    with browser.new_context(viewport=DESK, base_url=address, java_script_enabled=False) as context:
        page = context.new_page()
        page.goto("/")
        page.get_by_label("Site").select_option("Northbank")
        page.click("button:text-is('Apply')")
        page.get_by_label("Select NB-T4").check()
        page.click("button:text-is('Compare')")
        page.click("th a:text-is('NB-T4')")
        page.click(".results-grid tr:has-text('Ethylene') td a")
        assert page.get_by_label("Result").input_value() == "c2h4"


def test_an_asset_is_found_from_any_page_with_the_keyboard(desk):
    desk.goto("/knowledge")
    desk.keyboard.type("/millford fan")
    expect(desk.locator(".finder li")).to_have_count(1)
    desk.keyboard.press("ArrowDown")
    desk.keyboard.press("Enter")
    expect(desk.locator("h1")).to_have_text("MF-T2")


def test_the_values_of_a_chart_are_read_with_the_keyboard(desk):
    desk.goto("/asset?id=NB-T2")
    days = [" ".join(each.split()) for each in desk.locator(".results-grid thead th").all_inner_texts()[1:3]]
    desk.locator(".chart-choices a").last.focus()
    for key, day in zip(("Tab", "ArrowLeft"), days, strict=True):
        desk.keyboard.press(key)
        assert desk.locator(".readouts text:visible").first.text_content().startswith(f"{day}: Hydrogen")
    desk.keyboard.press("Tab")
    assert desk.locator(".readouts text:visible").count() == 0


def test_a_value_is_corrected_excluded_and_restored_from_its_cell(desk):
    def change(button, value=""):
        desk.click(".results-grid tr:has-text('Hydrogen') td a")
        desk.get_by_label("Right value").fill(value)
        desk.get_by_label("Why").fill("see the laboratory's sheet")
        with desk.expect_navigation():
            desk.click(f"dialog button:text-is('{button}')")
        return desk.locator(".results-grid tr:has-text('Hydrogen') td").first

    desk.goto("/asset?id=NB-T1&tab=gas")
    cell = change("Correct", "17")
    assert (cell.inner_text(), desk.inner_text(".tabs [aria-current]")) == ("17c", "Gas")
    assert re.match(r"Corrected from \d+.*laboratory's sheet", cell.get_attribute("title"))
    assert change("Exclude").locator("s").inner_text() == "17"
    assert change("Restore").locator("s").count() == 0


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_first_printed_page_of_every_report_stands_alone(desk, paper):
    coilwatch.write_reports(assessed := coilwatch.assess_fleet(coilwatch.example_fleet()), "reports")
    for each in [each for each in assessed.assets if each.instructions or each.id == "NB-T1"]:
        desk.goto(Path("reports", f"{each.id}.html").resolve().as_uri())
        with pdfplumber.open(io.BytesIO(desk.pdf(format=paper, page_ranges="1"))) as printed:
            text = " ".join(printed.pages[0].extract_text().split())
        wanted = [each.id, each.verdict, "DO NEXT", "WHY", "Result", "The evidence and the sources follow"]
        assert [words for words in wanted if words not in text] == [], each.id
