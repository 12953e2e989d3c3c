"""A technician's round in a real browser, 390 px wide, through a connection that the test can break."""

# ruff: noqa: F811

import re
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

import coilwatch
from coilwatch.store.accounts import Accounts
from tests.browser import browser  # noqa: F401
from tests.coilwatch.web.phone import SAVE, WIDTH_PX, phone, server, with_and_without_script  # noqa: F401
from tests.coilwatch.web.support import PASSWORD
from tests.photos import camera_picture, opened


@with_and_without_script
def test_a_round_with_a_question_a_photo_and_a_correction(phone):
    page = phone.page
    Path("camera.jpg").write_bytes(camera_picture())
    phone.begin_round(keeps_forms=False)
    assert page.locator("[name='result.top_oil_gauge']").bounding_box()["y"] < 200
    assert phone.fits()
    page.get_by_label("Tank and radiators: all normal").check()
    phone.fill("top_oil_gauge", "160")
    page.click(SAVE)
    expect(page.get_by_role("alert")).to_contain_text("Is this right? Top-oil gauge is 160 °C, and was 60 °C")
    assert phone.entries() == []
    page.set_input_files("[name=photos]", "camera.jpg")
    page.click("text=Yes, it is right")
    expect(page.get_by_role("status")).to_contain_text("saved")
    (entry,) = phone.entries()
    assert (entry.current.values["top_oil_gauge"], entry.current.values["breather"]) == (160, "normal")
    assert "gas_relay" not in entry.current.values
    phone.wait_until(phone.photos)
    assert opened(phone.store.visits.photo(phone.photos()[0])).size == (1200, 1600)
    expect(page.locator("a.button")).to_have_text(f"Next: {phone.units[1]}")
    assert phone.fits()

    page.click("text=Correct this entry")
    page.get_by_label("Why").fill("typing error")
    page.get_by_label("Top-oil gauge").fill("61")
    assert phone.fits()
    page.click("button:text-is('Correct')")
    expect(page.get_by_role("status")).to_contain_text(f"{phone.units[0]}: saved.")
    expect(page.locator("h1")).to_have_text(phone.site)
    expect(page.locator("a.button")).to_have_text(f"Next: {phone.units[1]}")
    assert [(fix.exam, fix.new) for fix in phone.entries()[0].corrections] == [("top_oil_gauge", 61)]


def test_a_round_without_a_connection_is_sent_once_after_the_sign_in_has_lapsed(phone):
    page, outbox = phone.page, phone.page.locator("#outbox")
    Path("camera.jpg").write_bytes(camera_picture())
    phone.begin_round()
    phone.set_connection(False)
    page.select_option("[name='result.gas_relay']", "tripped")
    page.set_input_files("[name=photos]", "camera.jpg")
    page.click(SAVE)
    expect(outbox).to_contain_text("1 entry not sent yet")
    expect(outbox).to_contain_text("No diagnosis has been made")
    phone.next_unit(1)
    page.get_by_label("Fans: all normal").check()
    page.dblclick(SAVE)
    page.click("text=Back to the round")
    expect(page.locator(".stops .progress")).to_have_text(["not sent", "not sent"])
    assert phone.fits()

    page.close()
    Accounts(phone.store.database).change_user("first", password=PASSWORD)
    page = phone.page = page.context.new_page()
    page.goto(f"{phone.link.address}/")
    outbox = page.locator("#outbox")
    expect(page.locator("h1")).to_have_text("No connection")
    expect(outbox).to_contain_text("2 entries not sent yet")
    phone.set_connection(True)
    page.click("text=Sign in to send")
    assert phone.entries(0) == phone.entries(1) == []
    phone.sign_in("first")
    expect(outbox).to_contain_text("2 entries sent and diagnosed")
    expect(outbox).to_contain_text(coilwatch.assess_stored(phone.store, phone.units[0]).instructions[0].text)
    page.click("#outbox button:text-is('OK')")
    expect(outbox).to_be_empty()
    assert [[each.change.who for each in phone.entries(number)] for number in (0, 1)] == [["first"], ["first"]]
    assert [len(note.photos) for note in phone.store.visits.notes(phone.units[0])] == [1]


def test_an_entry_whose_answer_is_lost_is_not_saved_twice(phone):
    page, outbox = phone.page, phone.page.locator("#outbox")
    phone.open("/asset/enter?form=walk_down")
    page.get_by_label("Fans: all normal").check()
    page.fill("[name=note]", "once")
    phone.link.loses_answers = True
    page.click(SAVE)
    expect(outbox).to_contain_text("it may have arrived")
    phone.wait_until(phone.entries)
    page.wait_for_timeout(1100)  # A second copy would now have another time.
    phone.set_connection(True)
    page.reload()
    expect(outbox).to_contain_text("1 entry sent")
    assert (len(phone.entries()), len(phone.store.visits.notes(phone.units[0]))) == (1, 1)


def test_an_unsent_entry_is_changed_and_one_that_the_server_refuses_is_not_lost(phone):
    page, outbox = phone.page, phone.page.locator("#outbox")
    phone.begin_round()
    phone.set_connection(False)
    phone.fill("top_oil_gauge", "61")
    page.click("text=More fan columns")
    page.fill("[name='position.walk_down.fan.2']", "fan 2")
    page.select_option("[name='result.fan_running.2']", "stopped")
    page.click(SAVE)
    page.click("#outbox summary")
    page.click("#outbox button:text-is('Change')")
    expect(page.locator("[name='result.fan_running.2']")).to_have_value("stopped")
    page.fill("[name=date]", "2199-01-01")
    page.click(SAVE)
    expect(outbox).to_contain_text("1 entry not sent yet")
    phone.set_connection(True)
    expect(outbox).to_contain_text("lies in the future")
    page.click("#outbox button:text-is('Open')")
    expect(page.get_by_role("alert")).to_contain_text("lies in the future")
    page.fill("[name=date]", "")
    phone.fill("top_oil_gauge", "62")
    page.reload()
    expect(phone.field("top_oil_gauge")).to_have_value("62")
    page.click(SAVE)
    expect(page.get_by_role("status")).to_contain_text("saved")
    expect(outbox).to_be_empty()
    saved = {each.current.position: each.current.values for each in phone.entries()}
    assert saved == {None: {"top_oil_gauge": 62}, "fan 2": {"fan_running": "stopped"}}


def test_a_shared_phone_sends_nothing_in_another_name_unasked_and_keeps_no_pages_after_sign_out(phone):
    page, outbox = phone.page, phone.page.locator("#outbox")
    phone.begin_round()
    phone.set_connection(False)
    page.get_by_label("Fans: all normal").check()
    page.click(SAVE)
    expect(outbox).to_contain_text("not sent yet")
    page.context.clear_cookies()
    phone.set_connection(True)
    page.click("text=Sign in to send")
    phone.sign_in("second")
    expect(outbox).to_contain_text("It is sent when first signs in")
    assert phone.entries() == []
    page.click("text=Send in my name")
    expect(outbox).to_contain_text("1 entry sent")
    assert [each.change.who for each in phone.entries()] == ["second"]
    page.click("button:text('Sign out')")
    page.wait_for_url("**/login")
    assert page.evaluate("caches.keys()") == ["static"]


def test_a_repair_is_kept_without_a_connection_too(phone):
    page = phone.page
    phone.open("/asset/event?")
    phone.set_connection(False)
    page.select_option("[name=event]", "oil_treated")
    page.click(SAVE)
    expect(page.locator("#outbox")).to_contain_text("not sent yet")
    phone.set_connection(True)
    expect(page.locator("#outbox")).to_contain_text("1 entry sent")
    assert [event.kind for event in phone.store.load(phone.units[0])[1].events] == ["oil_treated"]


def test_all_normal_shows_what_it_answers_and_leaves_a_stopped_fan_to_the_technician(phone):
    page = phone.page
    fans = {"fan 1": {"fan_running": "running"}, "fan 2": {"fan_running": "stopped"}}
    coilwatch.record_results_by_position(phone.store, None, phone.units[0], fans, taken="2025-01-02")
    phone.open("/asset/enter?form=walk_down")
    expect(page.locator(".section .notice")).to_contain_text("(fan 2): stopped")
    page.get_by_label("Fans: all else normal").check()
    expect(page.locator("#fan_running option:checked")).to_have_text(["(running)", "–", "–"])
    page.click(SAVE)
    expect(page.get_by_role("status")).to_contain_text(re.compile(r"did not answer for .*\(fan 2\)"))


def test_a_number_field_has_the_keypad_and_a_way_to_type_less_than(phone):
    phone.open("/asset/enter?form=oil_sample")
    field = phone.page.locator("[name='result.c2h2']")
    field.tap()
    expect(field).to_have_attribute("inputmode", "decimal")
    phone.page.get_by_role("button", name="Full keyboard").tap()
    expect(field).to_have_attribute("inputmode", "text")
    expect(field).to_be_focused()


@with_and_without_script
def test_the_save_bar_never_hides_the_focused_field(phone):
    page, seen = phone.page, 0
    page.set_viewport_size({"width": WIDTH_PX, "height": 420})  # What an open keyboard leaves.
    phone.open("/asset/enter?form=walk_down")
    covered = """() => {
        const field = document.activeElement, box = field.getBoundingClientRect();
        if (field.closest(".submit")) return null;
        const isHidden = (y) => document.elementFromPoint(box.left + 8, y)?.closest(".submit, .parts th");
        return [box.top + 2, box.bottom - 2].some(isHidden) ? [field.outerHTML] : [];
    }"""
    page.focus("[name='normal.tank']")
    while (hidden := page.evaluate(covered)) is not None:
        assert hidden == []
        seen += 1
        page.keyboard.press("Tab")
    assert seen > 40


def test_over_plain_http_an_open_form_is_still_kept(phone):
    page = phone.page
    page.add_init_script("delete Navigator.prototype.serviceWorker; delete Navigator.prototype.storage")
    phone.begin_round(keeps_forms=False)
    phone.set_connection(False)
    page.get_by_label("Fans: all normal").check()
    page.click(SAVE)
    expect(page.locator("#outbox")).to_contain_text("not sent yet")
    phone.set_connection(True)
    expect(page.locator("#outbox")).to_contain_text("1 entry sent")
    page.click("text=Back to the round")
    expect(page.locator("#kept-forms")).to_contain_text("Without HTTPS")


def test_a_browser_that_can_keep_nothing_says_so_and_saves_online(phone):
    page = phone.page
    page.add_init_script("IDBFactory.prototype.open = () => { throw new Error('turned off'); }")
    phone.open("/asset/note?")
    phone.set_connection(False)
    page.fill("[name=note]", "Gate is open")
    Path("camera.jpg").write_bytes(camera_picture())
    page.set_input_files("[name=photos]", "camera.jpg")
    page.click(SAVE)
    expect(page.get_by_role("alert")).to_contain_text("cannot keep entries")
    phone.set_connection(True)
    page.click(SAVE)
    expect(page.get_by_role("status")).to_contain_text("Saved.")
    assert [note.text for note in phone.store.visits.notes(phone.units[0])] == ["Gate is open"]
    assert len(phone.photos()) == 1
    phone.open("/asset/note?")
    expect(page.locator("[name=note]")).to_be_empty()


REMEMBER_CONNECTIONS = """
const open = IDBFactory.prototype.open;
window.connections = [];
IDBFactory.prototype.open = function (...given) {
  const request = open.apply(this, given);
  request.addEventListener("success", () => connections.push(request.result));
  return request;
};
"""
LOSSES = {
    "closed, and slow to open": """connections.forEach((each) => each.close());
        indexedDB.open = () => { delete indexedDB.open; return {}; }; 0""",
    "closed": "connections.forEach((each) => each.close())",
    # Safari's "Connection to Indexed Database server lost": the connection seems open, and every transaction fails.
    "lost": """connections.forEach((each) => each.transaction = (...given) => {
        const transaction = IDBDatabase.prototype.transaction.apply(each, given);
        queueMicrotask(() => transaction.abort());
        return transaction;
    })""",
}


@pytest.mark.parametrize("loss", LOSSES)
def test_the_outbox_opens_its_database_again_without_a_reload(phone, loss):
    page, outbox = phone.page, phone.page.locator("#outbox")
    page.add_init_script(REMEMBER_CONNECTIONS)
    phone.open("/asset/enter?form=walk_down")
    phone.set_connection(False)
    phone.fill("top_oil_gauge", "61")
    phone.wait_until(lambda: page.evaluate("connections.length"))
    page.evaluate(LOSSES[loss])
    page.click(SAVE)
    expect(outbox).to_contain_text("1 entry not sent yet")
    page.evaluate(LOSSES[loss])
    phone.set_connection(True)
    expect(outbox).to_contain_text("1 entry sent")
    assert [each.current.values for each in phone.entries()] == [{"top_oil_gauge": 61}]


def test_my_jobs_are_on_the_list_of_sites_on_the_round_and_on_the_form_without_a_connection(phone):
    page, jobs = phone.page, phone.page.locator(".my-jobs")
    for unit, assignee in zip(phone.units, ("second", "First"), strict=True):
        coilwatch.record_results(phone.store, None, unit, {"water": 48})
        (item,) = coilwatch.list_work(phone.store, asset_id=unit)
        coilwatch.assign_work(phone.store, item.id, assignee)
    page.reload()
    expect(jobs.locator("li strong")).to_have_text([phone.units[1]])
    expect(page.locator(".stops li").first).to_have_text(f"{phone.site} 1 job 2 assets")
    phone.begin_round()
    expect(page.locator(".own-jobs")).to_have_count(0)
    phone.set_connection(False)
    page.click("#back")
    expect(jobs.locator("li strong")).to_have_text([phone.units[1]])
    jobs.locator("summary").click()
    expect(jobs.get_by_text(item.action)).to_be_visible()
    assert phone.fits()
    phone.row(1).get_by_text("1 job").click()
    expect(page.locator(".own-jobs")).to_contain_text(item.task)


def test_the_rows_of_an_open_round_follow_the_entries_that_are_sent(phone):
    page = phone.page
    phone.begin_round()
    phone.set_connection(False)
    page.select_option("[name='result.gas_relay']", "tripped")
    page.click(SAVE)
    page.click("text=Back to the round")
    expect(phone.row(0)).to_contain_text("not sent")
    expect(phone.row(0)).not_to_contain_text("Urgent")
    expect(page.locator("#saved-today")).to_have_text("0 of 2 saved today")
    phone.set_connection(True)

    def shows_the_entry():
        expect(page.locator("#saved-today")).to_have_text("1 of 2 saved today")
        expect(phone.row(0)).to_contain_text("✓ first")
        expect(phone.row(0)).to_contain_text("Urgent")
        expect(phone.row(0)).to_contain_text(coilwatch.assess_stored(phone.store, phone.units[0]).instructions[0].text)
        expect(page.locator("#next")).to_have_text(f"Next: {phone.units[1]}")

    shows_the_entry()
    expect(page.get_by_text("No connection.")).to_have_count(0)
    page.click("#outbox button:text-is('OK')")
    expect(page.locator("#outbox")).to_be_empty()
    shows_the_entry()
    kept = "caches.match(document.getElementById('stops').dataset.address, {ignoreVary: true}).then(it => it.text())"
    phone.wait_until(lambda: "1 of 2 saved" in page.evaluate(kept))
    phone.set_connection(False)
    page.reload()
    shows_the_entry()


def test_a_row_shows_its_diagnosis_even_if_the_round_cannot_be_fetched_again(phone):
    page = phone.page
    page.add_init_script(
        "const real = fetch; fetch = (to, how) => String(to).includes('/round?') ? Promise.reject() : real(to, how)"
    )
    phone.begin_round(keeps_forms=False)
    page.route("**/asset/enter?*", lambda route: route.abort())
    page.select_option("[name='result.gas_relay']", "tripped")
    page.click(SAVE)
    page.click("text=Back to the round")
    expect(phone.row(0)).to_contain_text("not sent")
    page.unroute("**/asset/enter?*")
    phone.set_connection(False)
    phone.set_connection(True)
    page.click("#outbox button:text-is('OK')")
    expect(page.locator("#outbox")).to_be_empty()
    expect(phone.row(0)).to_contain_text("✓ sent")
    expect(phone.row(0)).to_contain_text("Urgent")
    expect(page.locator("#saved-today")).to_have_text("0 of 2 saved today")


def test_a_deleted_entry_leaves_its_row_to_do(phone):
    page = phone.page
    phone.begin_round()
    phone.set_connection(False)
    phone.fill("top_oil_gauge", "61")
    page.click(SAVE)
    page.click("text=Back to the round")
    expect(page.locator("#next")).to_have_text(f"Next: {phone.units[1]}")
    page.on("dialog", lambda dialog: dialog.accept())
    page.click("#outbox summary")
    page.click("#outbox button:text-is('Delete')")
    expect(phone.row(0)).to_contain_text("to do")
    expect(page.locator("#next")).to_have_text(f"Next: {phone.units[0]}")


def test_an_entry_that_was_sent_later_is_withdrawn_from_its_receipt_and_the_round_has_the_unit_to_do_again(phone):
    page = phone.page
    phone.begin_round()
    phone.set_connection(False)
    phone.fill("top_oil_gauge", "61")
    page.click(SAVE)
    expect(page.locator("#outbox")).to_contain_text("not sent yet")
    phone.set_connection(True)
    page.click("#outbox >> text=Correct this entry")
    page.get_by_label("Why").fill("wrong unit")
    page.click("text=Withdraw it all")
    expect(page.locator("h1")).to_have_text(phone.site)
    expect(page.locator(".progress")).to_have_text(["to do", "to do"])
    expect(page.locator("#outbox")).to_be_empty()


def test_photos_show_before_saving_and_are_added_and_removed_one_by_one(phone):
    page, shown = phone.page, phone.page.locator(".chosen-photos").get_by_role("img")
    phone.open("/asset/note?")
    phone.set_connection(False)
    for name, colour, size in (("red", "red", (60, 40)), ("blue", "blue", (40, 60)), ("green", "lime", (50, 50))):
        Image.new("RGB", size, colour).save(f"{name}.png")
        page.set_input_files("[name=photos]", f"{name}.png")
    expect(shown).to_have_count(3)
    middle = "(canvas) => [...canvas.getContext('2d').getImageData(50, 50, 1, 1).data].map((part) => part > 128)"
    assert shown.nth(1).evaluate(middle) == [False, False, True, True]
    page.get_by_label("Remove photo 2").click()
    Path("letter.png").write_text("no picture")
    page.set_input_files("[name=photos]", "letter.png")
    expect(page.locator(".photo-remark")).to_have_text("letter.png is not a picture that this browser can read.")
    page.set_input_files("[name=photos]", ["red.png"] * 5)
    expect(page.locator(".photo-remark")).to_contain_text("an entry takes 6 photos at most")
    assert phone.fits()
    for _ in range(4):
        page.get_by_label("Remove photo 3").click()
    phone.set_connection(True)
    page.click(SAVE)
    phone.wait_until(lambda: len(phone.photos()) == 2)
    assert [opened(phone.store.visits.photo(each)).size for each in phone.photos()] == [(60, 40), (50, 50)]
