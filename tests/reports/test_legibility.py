"""Measures the charts as a browser draws them."""

from datetime import date
from pathlib import Path

import pytest

import coilwatch
from tests.browser import browser, page  # noqa: F401

SMALLEST_TEXT_PX = 11
FLAWS = """smallest => {
  const flaws = [];
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  for (const svg of document.querySelectorAll('.chart > svg')) {
    const name = svg.getAttribute('aria-label'), frame = svg.getBoundingClientRect(), matrix = svg.getScreenCTM();
    if (!frame.width) continue;  // A large chart comes in two sizes, and one is hidden.
    const texts = [...svg.querySelectorAll(':scope > text')].map(text => [text, text.getBoundingClientRect()]);
    const data = [...svg.querySelectorAll(':scope > circle, :scope > rect')].map(each => each.getBoundingClientRect());
    const onLines = [...svg.querySelectorAll(':scope > .series, :scope > .second, :scope > .limit')].flatMap(line =>
      Array.from({length: 41}, (_, n) =>
        line.getPointAtLength(line.getTotalLength() * n / 40).matrixTransform(matrix)));
    for (const [text, box] of texts) {
      const say = flaw => flaws.push(`${name}: "${text.textContent}" ${flaw}`);
      if (parseFloat(getComputedStyle(text).fontSize) * matrix.a < smallest) say('is too small');
      if (box.left < frame.left - 4 || box.right > frame.right + 4) say('sticks out');
      if (texts.some(([other, otherBox]) => other !== text && meet(box, otherBox))) say('meets another label');
      if (data.some(each => meet(box, each))) say('covers a point');
      if (onLines.some(at => at.x > box.left && at.x < box.right && at.y > box.top && at.y < box.bottom))
        say('covers a line');
    }
  }
  return flaws;
}"""


def report_of(rows):
    result = coilwatch.assess_fleet(coilwatch.read_table(rows).fleet, as_of=date(2026, 6, 1))
    coilwatch.write_reports(result, "reports")
    return Path("reports/T1.html").resolve().as_uri()


def test_no_label_is_tiny_or_covers_anything_on_a_phone_or_a_desk(page):  # noqa: F811
    coilwatch.write_reports(coilwatch.assess_fleet(coilwatch.example_fleet()), "reports")
    charts = 0
    for report in sorted(Path("reports").glob("*.html")):
        page.goto(report.resolve().as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        charts += page.locator(".chart").count()
        for width in (390, 1200):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate(FLAWS, SMALLEST_TEXT_PX) == [], (report.name, width)
    assert charts > 100


@pytest.mark.parametrize("touch", [False, True])
def test_a_point_shows_its_value_when_pointed_at_or_tapped(browser, touch):  # noqa: F811
    hydrogen = {"2024-03-04": 12, "2025-02-11": 1375, "2026-01-20": 40}
    address = report_of([{"asset": "T1", "date": day, "h2": ppm} for day, ppm in hydrogen.items()])
    with browser.new_context(
        viewport={"width": 390, "height": 800}, has_touch=touch, java_script_enabled=False
    ) as phone:
        shown = phone.new_page()
        shown.goto(address)
        chart = shown.locator(".chart:visible", has_text="Hydrogen").first
        assert chart.locator(".readouts text:visible").count() == 0
        for dot, words in [(1, "11 Feb 2025: 1,375 ppm"), (0, "4 Mar 2024: 12 ppm")]:
            point = chart.locator("svg > circle").nth(dot)
            (point.tap if touch else point.hover)(force=True)
            told = chart.locator(".readouts text:visible").all_text_contents()
            assert [line.replace("\u00a0", " ") for line in told] == [words]


def test_no_health_score_lies_beyond_the_scale_beside_it(page):  # noqa: F811
    page.goto(report_of([{"asset": "T1", "date": "2026-01-20", "year": 1955, "kv": 132, "furfural": 12}]))
    scores = page.locator(".whole", has_text="Health score (CNAIM)").locator("dd").all_inner_texts()
    (now, now_top), (forecast, forecast_top) = (map(float, score.split(" of ")) for score in scores[:2])
    assert now == now_top == 10 < forecast <= forecast_top == 15
