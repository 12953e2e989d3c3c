"""An engineer keeps the record right, in a real browser."""

from datetime import date, timedelta
from pathlib import Path

from python_calamine import CalamineWorkbook

from benchmarks.serving import serving
from tests.browser import browser, page  # noqa: F401
from tests.cli import coilwatch, coilwatch_json

LATELY = date.today() - timedelta(5)


def press(page, name):  # noqa: F811
    page.get_by_role("button", name=name, exact=True).click()


def conditions():
    return {asset["id"]: asset["condition"] for asset in coilwatch_json("list")["assets"]}


def test_an_upload_asks_about_a_near_miss_and_can_be_undone(page):  # noqa: F811
    coilwatch("record", "20070008", "h2=9", "c2h2=0", "--date", LATELY - timedelta(30))
    before = conditions()
    Path("lab.csv").write_text(f"asset,date,h2,c2h2\n2007008,{LATELY},900,480\nT7,{LATELY},9,0\n")
    with serving() as address:
        page.goto(f"{address}/upload")
        page.set_input_files("input[type=file]", "lab.csv")
        press(page, "Preview")
        assert page.locator("details", has_text="2 new assets").locator("tbody th").all_inner_texts() == [
            "2007008",
            "T7",
        ]
        press(page, "Store and assess")
        assert page.locator("input:invalid").count() == 2
        page.get_by_label("It is 20070008").check()
        press(page, "Store and assess")
        page.wait_for_selector("text=Finished", timeout=120_000)
        stored = conditions()
        assert (set(stored), stored["20070008"]) == ({"20070008", "T7"}, "urgent")

        page.click("text=Earlier uploads")
        page.click("a:text-is('Undo')")
        assert "No longer in force" in page.inner_text("table")
        page.get_by_label("Why").fill("another utility's file")
        press(page, "Undo the upload")
        assert "Undone" in page.inner_text("table")
        assert conditions() == before


def test_a_merge_shows_the_danger_that_it_would_end_and_a_rename_keeps_the_old_names(page):  # noqa: F811
    coilwatch("record", "Typo", "bushing_power_factor=4.5", "--date", LATELY)
    coilwatch("record", "T1", "bushing_power_factor=0.3")
    with serving() as address:
        page.goto(f"{address}/asset/edit?id=Typo")
        page.click("text=Rename this asset")
        page.get_by_label("Id of the asset that stays").fill("T1")
        press(page, "Preview the merge")
        assert "Typo no longer shows" in page.inner_text("form .notice")
        page.get_by_label("Why").fill("the bushing was changed")
        press(page, "Merge")
        assert set(conditions()) == {"T1", "Typo"}
        page.get_by_label("I have checked").check()
        press(page, "Merge")
        assert "Typo no longer shows" in page.inner_text("#names")

        page.goto(f"{address}/asset/rename?id=T1")
        page.get_by_label("New id").fill("N/1 <b>")
        press(page, "Preview the rename")
        page.get_by_label("Why").fill("new numbering")
        page.get_by_role("button", name="Rename", exact=True).dblclick()
        page.wait_for_selector("#names")
        page.goto(f"{address}/asset?id=Typo")
        assert "Typo is now called N/1 <b>" in page.inner_text("main")


def test_a_limit_is_previewed_saved_and_reverted(page):  # noqa: F811
    coilwatch("record", "T1", "water=30")
    coilwatch("record", "T2", "water=8")
    with serving() as address:
        page.goto(f"{address}/knowledge")
        page.click("a:text-is('Limits')")
        page.click("a:text-is('Water in oil')")
        field = page.get_by_label("Abnormal above, row 2")
        field.fill("25")
        press(page, "See which assets would change")
        assert page.locator("tbody th").all_inner_texts() == ["T1"]
        assert not Path("coilwatch-knowledge").exists()
        press(page, "Back")
        assert field.input_value() == "25"
        press(page, "See which assets would change")
        page.get_by_label("Why").fill("wet climate")
        press(page, "Save")
        assert "wet climate" in page.locator("tbody tr").nth(1).inner_text()
        assert coilwatch_json("show", "T1")["condition"] == "watch"

        press(page, "Preview the revert")
        assert "from 25 ppm to 35 ppm" in page.inner_text("main")
        page.get_by_label("Why").fill("too many alarms")
        press(page, "Revert")
        assert field.input_value() == "35"


def test_the_fleet_is_viewed_on_a_past_day_and_exported_and_a_transformer_leads_to_its_tap_changer(page):  # noqa: F811
    then = date.today() - timedelta(3 * 365)
    with serving("--demo") as address:
        page.goto(address)
        page.select_option("[name=site]", "Northbank")
        page.wait_for_url("**site=Northbank")
        page.click("text=As of today")
        page.get_by_label("Day", exact=True).fill(str(then))
        press(page, "Show the fleet then")
        page.wait_for_selector(".fleet")
        assert "not today's fleet" in page.inner_text("[role=status]")
        with page.expect_download() as download:
            page.click("summary:text-is('Export')")
            page.click(".menu a:text('xlsx')")
        download.value.save_as("fleet.xlsx")
        header, *rows = CalamineWorkbook.from_path("fleet.xlsx").get_sheet_by_index(0).to_python()
        arcing = next(dict(zip(header, row, strict=True)) for row in rows if row[0] == "NB-T2")
        assert (len(rows), arcing["Condition"], arcing["As of"]) == (4, "normal", then)
        page.click("tbody a:text-is('NB-T2')")
        assert "Normal" in page.inner_text(".finding")
        assert page.locator(".strip.act").count() == 1  # Today's instruction is never out of sight.

        page.goto(f"{address}/asset?id=MF-T1")
        shown = page.inner_text(".standing tr:has-text('MF-T1-LTC') .state")
        page.click(".standing a:text('MF-T1-LTC')")
        assert page.inner_text(".finding .state") == shown
