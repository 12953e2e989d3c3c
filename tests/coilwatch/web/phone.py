"""A technician's phone: a real browser, 390 px wide, on a connection that a test can break."""

import time

import pytest
from playwright.sync_api import expect

import coilwatch
from benchmarks.serving import serving
from benchmarks.slow_link import link_to
from coilwatch.store.accounts import Accounts
from tests.browser import browser  # noqa: F401
from tests.coilwatch.web.support import PASSWORD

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

    def field(self, exam):
        return self.page.locator(f"[name='result.{exam}']")

    def row(self, number):
        return self.page.locator("#stops > li").nth(number)

    def wait_until(self, has_happened):
        deadline = time.monotonic() + 30
        while not has_happened():
            assert time.monotonic() < deadline
            self.page.wait_for_timeout(100)

    def photos(self):
        return [photo for note in self.store.visits.notes(self.units[0]) for photo in note.photos]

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
        context.on("weberror", lambda failure: failures.append(failure.error))
        yield Phone(page, link, store, f"Site {store.count() // 2}")
        assert failures == []


with_and_without_script = pytest.mark.parametrize(
    "phone", [{}, {"java_script_enabled": False}], indirect=True, ids=["script", "no script"]
)
