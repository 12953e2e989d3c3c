"""A half-filled form survives a reload, for its own unit and user, until it is saved."""

# ruff: noqa: F811

from datetime import date, datetime, timedelta
from pathlib import Path

from playwright.sync_api import expect

import coilwatch
from tests.browser import browser  # noqa: F401
from tests.coilwatch.web.phone import SAVE, phone, server  # noqa: F401
from tests.photos import camera_picture

WALK_DOWN = "/asset/enter?form=walk_down"
GAUGE = "[name='result.top_oil_gauge']"


def expect_no_draft(page):
    page.wait_for_load_state()
    expect(page.locator(GAUGE)).to_have_value("")
    expect(page.get_by_text("You typed this")).to_have_count(0)


def test_a_half_filled_form_survives_a_reload_without_a_connection_and_is_gone_once_sent(phone):
    page = phone.page
    Path("camera.jpg").write_bytes(camera_picture())
    phone.begin_round()
    phone.set_connection(False)
    page.set_input_files("[name=photos]", "camera.jpg")
    expect(page.get_by_role("img", name="camera.jpg")).to_be_visible()
    page.get_by_label("Tank and radiators: all normal").check()
    page.click("text=More fan columns")
    page.fill("[name='position.walk_down.fan.2']", "fan 2")
    page.select_option("[name='result.fan_running.2']", "stopped")
    page.fill("[name=note]", "Breaker\nis out")
    page.locator(GAUGE).press_sequentially("61")
    page.reload()
    expect(page.locator(".draft")).to_contain_text("Not saved yet")
    expect(page.get_by_role("img", name="camera.jpg")).to_be_visible()
    assert phone.fits()
    page.click("#back")
    expect(page.locator(".progress")).to_have_text(["half filled", "to do"])
    phone.next_unit(0)
    page.click(SAVE)
    expect(page.locator("#outbox")).to_contain_text("1 entry not sent yet")
    page.reload()
    expect_no_draft(page)

    phone.set_connection(True)
    phone.wait_until(phone.photos)
    saved = {each.current.position: each.current.values for each in phone.entries()}
    assert (saved[None]["top_oil_gauge"], saved[None]["breather"]) == (61, "normal")
    assert saved["fan 2"] == {"fan_running": "stopped"}
    assert [note.text for note in phone.store.visits.notes(phone.units[0])] == ["Breaker\nis out"]
    page.reload()
    expect_no_draft(page)
    expect(page.locator(".chosen-photos li")).to_have_count(0)


def test_going_back_after_saving_shows_an_empty_form(phone):
    phone.begin_round(keeps_forms=False)
    phone.fill("top_oil_gauge", "61")
    phone.page.click(SAVE)
    phone.page.wait_for_url("**saved=*")
    phone.page.go_back()
    expect_no_draft(phone.page)


def test_a_draft_shows_on_no_other_unit_and_no_other_form(phone):
    page = phone.page
    phone.open(WALK_DOWN)
    phone.fill("top_oil_gauge", "61")
    page.fill("[name=note]", "of the walk-down")
    page.goto(f"{phone.link.address}{WALK_DOWN}&id={phone.units[1]}")
    expect_no_draft(page)
    for other in ("/asset/enter?form=oil_sample", "/asset/note?", "/asset/event?"):
        phone.open(other)
        expect(page.locator("[name=note]")).to_have_value("")
    page.fill("[name=note]", "of the event")
    page.reload()
    expect(page.locator("[name=note]")).to_have_value("of the event")
    phone.open(WALK_DOWN)
    expect(page.locator("[name=note]")).to_have_value("of the walk-down")


def test_a_draft_does_not_pass_with_a_name_to_another_unit(phone):
    phone.open(WALK_DOWN)
    phone.fill("top_oil_gauge", "61")
    first, second = phone.units
    why = coilwatch.Stamp(why="the labels were swapped")
    coilwatch.rename_asset(phone.store, None, first, f"{phone.site} spare", why)
    coilwatch.release_name(phone.store, first, why)
    coilwatch.rename_asset(phone.store, None, second, first, why)
    phone.page.reload()
    expect(phone.page.locator("h1")).to_contain_text(first)
    expect_no_draft(phone.page)


def test_a_draft_waits_for_its_own_user(phone):
    page = phone.page
    phone.open(WALK_DOWN)
    phone.fill("top_oil_gauge", "61")
    for name, expected in (("second", ""), ("first", "61")):
        page.click("button:text('Sign out')")
        phone.sign_in(name)
        phone.open(WALK_DOWN)
        expect(page.locator(GAUGE)).to_have_value(expected)


def test_a_draft_in_two_tabs_is_one_draft_and_is_saved_once(phone):
    first = phone.page
    phone.open(WALK_DOWN)
    phone.fill("top_oil_gauge", "61")
    second = first.context.new_page()
    # A tab that sleeps in the background hears nothing of the other.
    second.add_init_script("addEventListener('storage', (event) => event.stopImmediatePropagation())")
    second.goto(first.url)
    second.fill(GAUGE, "62")
    expect(first.locator(GAUGE)).to_have_value("62")
    first.click(SAVE)
    first.wait_for_url("**saved=*")
    second.click(SAVE)
    expect(second.locator(".draft")).to_contain_text("saved or cleared on another page")
    second.reload()
    expect_no_draft(second)
    assert [each.current.values for each in phone.entries()] == [{"top_oil_gauge": 62}]


def test_a_draft_whose_page_died_while_saving_does_not_come_back(phone):
    page = phone.page
    phone.begin_round()
    phone.set_connection(False)
    phone.fill("top_oil_gauge", "61")
    page.evaluate("Storage.prototype.setItem = () => {}; 0")
    page.click(SAVE)
    expect(page.locator("#outbox")).to_contain_text("1 entry not sent yet")
    page.reload()
    expect_no_draft(page)
    expect(page.locator("#outbox")).to_contain_text("1 entry not sent yet")


def test_a_form_that_the_server_refused_is_a_draft_again_and_can_be_cleared(phone):
    page = phone.page
    phone.open(WALK_DOWN)
    phone.fill("top_oil_gauge", "61")
    page.fill("[name=date]", "2199-01-01")
    page.click(SAVE)
    expect(page.get_by_role("alert")).to_contain_text("lies in the future")
    page.reload()
    expect(page.locator(GAUGE)).to_have_value("61")
    page.on("dialog", lambda dialog: dialog.accept())
    page.click("button:text-is('Clear')")
    expect_no_draft(page)
    page.reload()
    expect_no_draft(page)


def test_an_old_draft_keeps_its_own_day_and_is_dropped_after_a_week(phone):
    page = phone.page

    def come_back_after(days, unit):
        page.clock.set_fixed_time(datetime.now() - timedelta(days))
        page.goto(f"{phone.link.address}{WALK_DOWN}&id={unit}")
        phone.fill("top_oil_gauge", "61")
        page.clock.set_fixed_time(datetime.now())
        page.reload()

    come_back_after(8, phone.units[1])
    expect_no_draft(page)
    come_back_after(2, phone.units[0])
    expect(page.locator(".draft")).to_contain_text("The date is set to that day")
    page.click(SAVE)
    page.wait_for_url("**saved=*")
    assert [each.current.taken.date() for each in phone.entries()] == [date.today() - timedelta(2)]


def test_a_yes_to_a_far_value_is_not_drafted(phone):
    page = phone.page
    phone.open(WALK_DOWN)
    phone.fill("top_oil_gauge", "160")
    page.fill("[name=date]", "2199-01-01")
    page.click(SAVE)
    page.click("text=Yes, it is right")
    expect(page.get_by_role("alert")).to_contain_text("lies in the future")
    page.reload()
    page.click(SAVE)
    expect(page.get_by_role("alert")).to_contain_text("Is this right?")
