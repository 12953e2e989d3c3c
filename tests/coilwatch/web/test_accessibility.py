"""Runs axe-core on every kind of page and report. Pages are found by their links, so a new one is checked too."""

from importlib.resources import files
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest

from benchmarks.serving import serving
from tests.browser import browser, page  # noqa: F401
from tests.cli import coilwatch
from tests.coilwatch.web.support import PASSWORD

AXE = files("axe_playwright_python").joinpath("axe.min.js").read_text(encoding="utf-8")
SCREENS = [{"width": 1200, "height": 800}, {"width": 390, "height": 700}]
VIOLATIONS = """async () => {
  document.querySelectorAll('details').forEach(each => each.open = true);
  // Every rule that is on by default, and the size of targets from WCAG 2.2.
  const {violations} = await axe.run({resultTypes: ['violations'], rules: {'target-size': {enabled: true}}});
  return violations.map(each => `${each.id} (${each.nodes.length}): ${each.nodes[0].html.slice(0, 160)}`);
}"""
UNDER_THE_SAVE_BAR = """() => {
  const bar = document.querySelector('.submit');
  const fields = bar ? [...document.querySelectorAll('main :is(input, select, textarea)')] : [];
  scrollTo(0, 0);
  return fields.filter(field => {
    field.focus();
    if (document.activeElement !== field || bar.contains(field) || field.tabIndex < 0) return false;
    const own = field.getBoundingClientRect(), cover = bar.getBoundingClientRect();
    return own.bottom > cover.top + 1 && own.top < Math.min(cover.bottom, innerHeight);
  }).slice(0, 1).map(field => `the Save bar hides ${field.name}`);
}"""
_KIND_OF_PAGE = ("form", "section")


def flaws_of(page):  # noqa: F811
    page.wait_for_load_state()
    page.evaluate(AXE)
    found = set()
    for screen in SCREENS:
        page.set_viewport_size(screen)
        found.update(page.evaluate(VIOLATIONS), page.evaluate(UNDER_THE_SAVE_BAR))
        if page.evaluate("document.documentElement.scrollWidth") > screen["width"]:
            found.add(f"it is wider than {screen['width']} px")
    return [f"{page.url.rpartition('/')[2] or '/'}: {flaw}" for flaw in sorted(found)]


def kind_of(address):
    parts = urlsplit(address)
    query = parse_qs(parts.query)
    return parts.path, *(str(query.get(name)) for name in _KIND_OF_PAGE)


def test_no_page_of_the_demo_has_a_violation(page):  # noqa: F811
    flaws, seen = [], set()
    with serving("--demo") as address:
        waiting = [f"{address}/"]
        while waiting:
            link = waiting.pop(0)
            if kind_of(link) in seen or "export=" in link:
                continue
            seen.add(kind_of(link))
            if "text/html" in page.request.get(link).headers["content-type"]:
                page.goto(link)
                waiting += page.evaluate("[...document.links].filter(a => a.host === location.host).map(a => a.href)")
                flaws += flaws_of(page)
        for other in ("/asset?id=MF-T1", "/asset?id=MF-T2", "/?as_of=2024-01-01", "/asset?id=absent"):
            page.goto(address + other)
            flaws += flaws_of(page)
    assert {"/asset/enter", "/asset/correct", "/limits/table", "/uploads/undo", "/plan"} <= {path for path, *_ in seen}
    assert not flaws, "\n".join(flaws)


def test_no_page_that_answers_a_form_has_a_violation(page):  # noqa: F811
    Path("lab.csv").write_text("asset,date,h2,water,Odd\nNB T1,2026-01-10,9,-4,1\nT9,2026-01-10,9,4,1\n")
    flaws = []

    def send(button):
        page.get_by_role("button", name=button).first.click()
        flaws.extend(flaws_of(page))

    with serving("--demo") as address:
        page.goto(f"{address}/upload")
        page.set_input_files("input[type=file]", "lab.csv")
        send("Preview")
        page.goto(f"{address}/asset/rename?id=NB-T2")
        page.get_by_label("Id of the asset that stays").fill("NB-T1")
        send("Preview the merge")
        page.goto(f"{address}/limits/table?id=water")
        for typed in ("wet", "90"):
            page.fill("[name='cell.2.abnormal_above']", typed)
            send("See which assets would change")
    assert not flaws, "\n".join(flaws)


def test_an_empty_store_and_the_sign_in_have_no_violation(page):  # noqa: F811
    with serving() as address:
        page.goto(address)
        flaws = flaws_of(page)
        coilwatch("user", "add", "asha", "--role", "viewer", stdin=f"{PASSWORD}\n", own_process=True)
        page.goto(address)
        flaws += flaws_of(page)
        page.get_by_label("Name").fill("asha")
        page.get_by_label("Password").fill(PASSWORD)
        page.click("button:text('Sign in')")
        flaws += flaws_of(page)
    assert not flaws, "\n".join(flaws)


@pytest.mark.parametrize("command", ["demo", "plan"])
def test_no_written_report_has_a_violation(page, command):  # noqa: F811
    if command == "plan":
        Path("fleet.csv").write_text("asset,year,mva\nT1,1965,40\nT2,1990,60\n")
    coilwatch(command, *Path().glob("fleet.csv"), "--out", "reports")
    flaws, reports = [], sorted(Path("reports").glob("*.html"))
    for report in reports:
        page.goto(report.resolve().as_uri())
        flaws += flaws_of(page)
    assert reports
    assert not flaws, "\n".join(flaws)


def test_the_checks_find_a_planted_flaw(page):  # noqa: F811
    bar = "<p class='submit' style='position: fixed; bottom: 0; height: 100vh; margin: 0'>Save</p>"
    page.set_content(f"<main><input name='h2'>{bar}</main>")
    found = " ".join(flaws_of(page))
    assert "label (1)" in found
    assert "the Save bar hides h2" in found
