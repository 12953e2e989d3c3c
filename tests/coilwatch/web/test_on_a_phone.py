"""A technician's round in a real browser, 390 px wide, through a connection that the test can break."""

import re
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

import coilwatch
from benchmarks.serving import serving
from benchmarks.slow_link import link_to
from coilwatch.store.accounts import Accounts
from tests.browser import browser  # noqa: F401
from tests.coilwatch.web.support import PASSWORD
from tests.photos import camera_picture, opened

WIDTH_PX = 390
SAVE = "button:text-is('Save')"
expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    location = tmp_path_factory.mktemp("yard") / "fleet.db"
    with coilwatch.Store(location, create=True) as store:
        for name in ("first", "second"):
            Accounts(store.database).add_user(name, PASSWORD, "technician")
        with serving("--db", location) as address:
            yield store, address


class Phone:
    """A signed-in phone at a site of its own, with two units."""

    def __init__(self, page, link, store, site):
        self.page, self.link, self.store, self.site = page, link, store, site
        self.units = [f"{site} T{number}" for number in (1, 2)]
        for unit in self.units:
            last = {"top_oil_gauge": 60, "c2h2": 0.5}
            coilwatch.record_results(store, None, unit, last, taken="2025-01-01", create={"site": site})
        page.goto(f"{link.address}/round")
        self.sign_in("first")

    def sign_in(self, name):
        self.page.get_by_label("Name").fill(name)
        self.page.get_by_label("Password").fill(PASSWORD)
        self.page.click("button:text('Sign in')")
        self.page.wait_for_load_state()

    def begin_round(self, keeps_forms=True):
        self.page.click(f".stops strong:text-is('{self.site}')")
        if keeps_forms:
            expect(self.page.locator("#kept-forms")).to_have_text("The forms work without a connection.")
        self.next_unit(0)

    def next_unit(self, number):
        self.page.click(f"text=Next: {self.units[number]}")
        self.page.wait_for_url("**/asset/enter*")

    def open(self, path):
        self.page.goto(f"{self.link.address}{path}&id={self.units[0]}")

    def set_connection(self, works):
        self.link.is_down, self.link.loses_answers = not works, False
        self.page.context.set_offline(not works)

    def fill(self, exam, text):
        self.page.fill(f"[name='result.{exam}']", text)

    def entries(self, number=0):
        return self.store.logbook(self.units[number]).samples[1:]

    def fits(self):
        return self.page.evaluate("document.documentElement.scrollWidth") <= WIDTH_PX


@pytest.fixture
def phone(request, server, browser):  # noqa: F811
    store, address = server
    options = {"viewport": {"width": WIDTH_PX, "height": 720}, "has_touch": True, "is_mobile": True}
    with link_to(address) as link, browser.new_context(**options, **getattr(request, "param", {})) as context:
        page, failures = context.new_page(), []
        page.on("pageerror", lambda error: failures.append(error))
        yield Phone(page, link, store, f"Site {store.count() // 2}")
        assert failures == []


with_and_without_script = pytest.mark.parametrize(
    "phone", [{}, {"java_script_enabled": False}], indirect=True, ids=["script", "no script"]
)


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
    deadline = time.monotonic() + 30
    while not (notes := phone.store.visits.notes(phone.units[0])) and time.monotonic() < deadline:
        page.wait_for_timeout(100)
    assert opened(phone.store.visits.photo(notes[0].photos[0])).size == (1200, 1600)
    expect(page.locator("a.button")).to_have_text(f"Next: {phone.units[1]}")
    assert phone.fits()

    page.click("text=Correct this entry")
    page.get_by_label("Why").fill("typing error")
    page.get_by_label("Top-oil gauge").fill("61")
    assert phone.fits()
    page.click("button:text-is('Correct')")
    expect(page.get_by_role("status")).to_contain_text("Saved.")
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
    deadline = time.monotonic() + 30
    while not phone.entries() and time.monotonic() < deadline:
        page.wait_for_timeout(100)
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
    phone.fill("top_oil_gauge", "6x")
    page.click(SAVE)
    expect(outbox).to_contain_text("1 entry not sent yet")
    phone.set_connection(True)
    expect(outbox).to_contain_text("'6x' is not a number")
    page.click("#outbox button:text-is('Open')")
    expect(page.locator("[aria-invalid]")).to_have_value("6x")
    phone.fill("top_oil_gauge", "62")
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
    page.focus("[name=source]")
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
    page.click(SAVE)
    expect(page.get_by_role("alert")).to_contain_text("cannot keep entries")
    phone.set_connection(True)
    page.click(SAVE)
    expect(page.get_by_role("status")).to_contain_text("Saved.")
    assert [note.text for note in phone.store.visits.notes(phone.units[0])] == ["Gate is open"]
