from pathlib import Path

import pytest

from benchmarks.serving import serving
from tests.browser import browser, page  # noqa: F401
from tests.cli import coilwatch
from tests.coilwatch.web.support import PASSWORD


@pytest.fixture
def watched(page):  # noqa: F811
    """A page that must end with no console error, and no request to anywhere but the server."""
    complaints, requests = [], []
    page.on("console", lambda message: complaints.append(message.text) if message.type == "error" else None)
    page.on("request", lambda request: requests.append(request.url))
    yield page
    assert complaints == []
    assert [url for url in requests if not url.startswith("http://127.0.0.1:")] == []


def test_upload_then_enter_a_result_on_a_phone_and_see_the_diagnosis_change(watched):
    Path("lab.csv").write_text("asset,date,h2,ch4,c2h6,c2h4,c2h2\nT/1 <b>,2026-01-10,9,4,3,2,0\n")
    watched.set_viewport_size({"width": 375, "height": 700})
    with serving() as address:
        watched.goto(address)
        watched.click("text=Upload a laboratory's file")
        watched.set_input_files("input[type=file]", "lab.csv")
        watched.click("button:text('Preview')")
        watched.click("button:text('Store and assess')")
        watched.click("a:text('T/1 <b>')")
        watched.click("summary:text-is('Add')")
        watched.click(".menu a:text-is('Walk-down')")
        watched.wait_for_load_state()
        assert watched.evaluate("document.documentElement.scrollWidth") <= 375
        watched.get_by_label("Pump noise", exact=True).select_option("noisy")
        watched.dblclick("button:text('Save')")
        assert "from normal to watch" in watched.inner_text("[role=status]")
        assert watched.inner_text(".finding strong") == "Oil pump cavitation"

        watched.click(".advice a:text('pump flow gauge')")
        watched.locator("tr:target select").first.select_option("fluctuating")
        watched.click("button:text('Save')")
        assert watched.inner_text(".finding strong") == "Oil pump runs backwards"
        watched.click("text=Timeline")
        assert watched.locator("li.of-samples").count() == 3


def test_each_role_signs_in_and_is_offered_its_own_work(watched):
    coilwatch("record", "T1", "c2h2=480")
    offered = {"viewer": (False, False), "technician": (True, False), "engineer": (True, True)}
    for role in offered:
        coilwatch("user", "add", f"a.{role}", "--role", role, stdin=f"{PASSWORD}\n")
    with serving() as address:
        for role, expected in offered.items():
            watched.goto(f"{address}/asset?id=T1")
            watched.get_by_label("Name").fill(f"a.{role}")
            watched.get_by_label("Password").fill(PASSWORD)
            watched.click("button:text('Sign in')")
            assert "Urgent" in watched.inner_text(".finding")
            shown = (watched.locator(f"text={words}").count() > 0 for words in ("Note or photo", "Review and release"))
            assert tuple(shown) == expected
            watched.click("button:text('Sign out')")


def test_the_demo_is_served_and_leaves_nothing_behind(watched):
    with serving("--demo") as address:
        watched.goto(address)
        assert watched.inner_text("tbody th a >> nth=0") == "NB-T2"
    assert list(Path().iterdir()) == []


def test_the_demo_offers_a_trip_a_release_and_an_upload(watched):
    def follow(words):
        watched.goto(address)
        watched.click(f".tour a:text-is('{words}')")

    with serving("--demo") as address:
        follow("follow a trip and its repair")
        story = watched.inner_text(".happenings")
        assert story.index("demo released") < story.index("chafed lead") < story.index("Given:")
        assert "Normal" in watched.inner_text(".finding")
        follow("release a unit")
        assert "Missing" not in watched.inner_text("main")
        with watched.expect_download() as download:
            follow("this file")
        download.value.save_as("laboratory.csv")
        follow("upload it")
        watched.set_input_files("input[type=file]", "laboratory.csv")
        watched.click("button:text('Preview')")
        watched.click("button:text('Store and assess')")
        watched.click("a:text-is('EF-T1C')")
        assert "Overheated" in watched.inner_text(".finding")
