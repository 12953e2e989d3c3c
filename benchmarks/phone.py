"""How long a technician waits after pressing Save, at 100 kbit/s and 800 ms a round trip, in a real browser.

python -m benchmarks.phone
"""

import shutil
import statistics
import sys
import time
from dataclasses import dataclass

from playwright.sync_api import Browser, sync_playwright

from benchmarks.serving import serving
from benchmarks.slow_link import link_to

BITS_PER_S, ROUND_TRIP_S, TARGET_S = 100_000, 0.8, 3.0
REPEATS = 3
WATCH_FOR_ANSWER = """
new MutationObserver(() => document.querySelector(".notice.saved") && console.log("answered"))
  .observe(document, { childList: true, subtree: true });
"""
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@dataclass(frozen=True)
class Case:
    title: str
    query: str
    field: str
    script: bool


CASES = [
    Case("Walk-down in a round", "form=walk_down&round=1", "top_oil_gauge", True),
    Case("Walk-down in a round, without script", "form=walk_down&round=1", "top_oil_gauge", False),
    Case("Oil sample, ending on the report", "form=oil_sample", "oil_temperature", True),
    Case("Oil sample, ending on the report, without script", "form=oil_sample", "oil_temperature", False),
]


def save_once(
    browser: Browser, server: str, case: Case, value: int, *, is_slow: bool = True
) -> tuple[float, float, int]:
    """Return the seconds until the diagnosis shows and until its whole page has come, and the bytes on the link."""
    with link_to(server) as link, browser.new_context(java_script_enabled=case.script) as context:
        page = context.new_page()
        page.set_viewport_size({"width": 390, "height": 780})
        answered: list[float] = []
        page.on("console", lambda message: message.text == "answered" and answered.append(time.monotonic()))
        if case.script:
            page.add_init_script(WATCH_FOR_ANSWER)
        page.goto(f"{link.address}/asset/enter?id=NB-T2&{case.query}")
        page.fill(f"[name='result.{case.field}']", str(value))
        link.drop_connections()  # The worst case: none is left open after the minutes that the typing took.
        link.bytes_carried = 0
        if is_slow:
            link.bits_per_s, link.round_trip_s = BITS_PER_S, ROUND_TRIP_S
        if not case.script:
            page.on("domcontentloaded", lambda _: answered.append(time.monotonic()))  # The answer is a page of its own.
        started = time.monotonic()
        page.click("button:text-is('Save')", no_wait_after=True)
        page.wait_for_url("**saved=*")
        loaded_s = time.monotonic() - started
        return answered[0] - started, loaded_s, link.bytes_carried


def main() -> None:
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if chromium is None:
        print("Skipped: Chromium is not installed.")
        return
    slowest_s = 0.0
    with serving("--demo") as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        for case in CASES:
            runs = [save_once(browser, server, case, 50 + number) for number in range(REPEATS)]
            answered_s, loaded_s, carried = map(statistics.median, zip(*runs, strict=True))
            unhindered_s = save_once(browser, server, case, 49, is_slow=False)[0]
            slowest_s = max(slowest_s, answered_s)
            print(
                f"{case.title}: answer after {answered_s:.1f} s ({answered_s / ROUND_TRIP_S:.1f} round trips), "
                f"whole page after {loaded_s:.1f} s, {carried / 1000:.0f} kB; "
                f"answer on a fast link {unhindered_s:.1f} s"
            )
        browser.close()
    if slowest_s > TARGET_S:
        sys.exit(f"The target of {TARGET_S:g} s was missed.")


if __name__ == "__main__":
    main()
