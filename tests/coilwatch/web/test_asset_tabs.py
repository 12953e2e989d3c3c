"""An asset's overview, its grid of samples, its timeline, and comparing it with others."""

# ruff: noqa: F811

import html
import re
from datetime import date, datetime, timedelta
from itertools import pairwise
from pathlib import Path

import pytest

import coilwatch
from tests.cli import coilwatch as run
from tests.coilwatch.web.support import client_of
from tests.coilwatch.web.test_fleet_table import ARC, QUIET, TODAY, empty_store, text_of  # noqa: F401
from tests.stores import db, store  # noqa: F401

US_FLEET = Path(__file__).parents[4] / "shared" / "data" / "utility-fleet"


def ago(days):
    return TODAY - timedelta(days)


def grid_of(page):
    """Each row's title, with the class and the text of its cells."""
    table = page.partition("results-grid")[2].partition("</table>")[0]
    rows = re.findall(r'<tr><th scope="row">(.*?)</th>(.*?)</tr>', table, re.DOTALL)
    cells = re.compile(r'<td(?: class="(\w*)")?[^>]*>(.*?)</td>', re.DOTALL)
    return {
        text_of(title): [(look, html.unescape(text_of(text))) for look, text in cells.findall(row)]
        for title, row in rows
    }


def test_the_grid_has_each_sample_with_its_grade_and_limit(empty_store):
    # IEEE C57.106 allows 35 ppm of water up to 69 kV.
    empty_store.add_asset("T1", {"kv": 69})
    for days, water in ((900, 36), (600, 35), (300, "<5")):
        empty_store.record("T1", {"water": water}, taken=ago(days))
    row = grid_of(client_of(empty_store).get("/asset?id=T1&tab=oil_sample").text)["Water in oil ppm"]
    assert row == [("", "<5"), ("", "35"), ("abnormal", "36"), ("beside", "≤ 35")]


def test_two_results_of_one_day_are_both_shown_and_parts_have_their_own_rows(empty_store):
    empty_store.add_asset("T1", {})
    for position, value in (("H1", 0.3), ("H2", 0.31), ("h1", 0.32)):
        empty_store.record("T1", {"bushing_power_factor": value}, taken=ago(5), position=position)
    grid = grid_of(client_of(empty_store).get("/asset?id=T1&tab=electrical").text)
    assert [[text for _, text in row[:2]] for row in grid.values()] == [["0.32", "0.3"], ["", "0.31"]]


def test_a_bushings_oil_is_not_shown_as_the_tanks(empty_store):
    empty_store.add_asset("T1", {})
    empty_store.record("T1", QUIET, taken=ago(50))
    empty_store.record("T1", {"h2": 5000}, taken=ago(5), position="H1")
    client = client_of(empty_store)
    assert grid_of(client.get("/asset?id=T1&tab=gas").text)["Hydrogen ppm"][0] == ("", "9")
    assert [row[0][1] for row in grid_of(client.get("/asset?id=T1&tab=electrical").text).values()] == ["5,000"]


@pytest.fixture
def long_record(empty_store):
    rows = [{"asset": "T1", "date": ago(30 * number), "h2": 100 + number} for number in range(1, 71)]
    empty_store.import_fleet(coilwatch.read_table(rows).fleet)
    return client_of(empty_store)


def test_the_pages_of_the_grid_hold_every_sample_once(long_record):
    pages = (grid_of(long_record.get(f"/asset?id=T1&tab=gas&page={page}").text) for page in range(1, 8))
    shown = [text for grid in pages for look, text in grid.get("Hydrogen ppm", []) if look != "beside"]
    assert [int(text.strip(" *")) for text in shown] == list(range(101, 171))


def test_the_pages_of_the_timeline_hold_every_line_once_and_in_order(long_record, empty_store):
    for days in (1, 900, 915, 930, 5000):
        coilwatch.record_note(
            empty_store, "T1", f"note of {days}", taken=datetime.combine(ago(days), datetime.min.time())
        )
    pages = "".join(long_record.get(f"/asset/history?id=T1&page={page}").text for page in (1, 2, 3))
    assert re.findall(r"note of (\d+)", pages) == ["1", "900", "915", "930", "5000"]
    assert re.findall(r"<dd>(\d+) ppm", pages) == [str(ppm) for ppm in range(101, 171)]
    assert long_record.get("/asset/history?id=T1&show=notes").text.count("note of") == 5


def test_the_range_the_gases_and_the_scale_of_the_chart_are_chosen_in_the_address(empty_store):
    empty_store.add_asset("T1", {})
    for days, hydrogen in ((2000, 1), (300, 10), (200, 100), (100, 1000)):
        empty_store.record("T1", QUIET | {"h2": hydrogen}, taken=ago(days))
    client = client_of(empty_store)

    def steps(query):
        line = re.search(r'class="series" d="M([^"]+)"', client.get(f"/asset?id=T1&gas=h2&{query}").text)[1]
        heights = [float(point.split()[1]) for point in line.split("L")]
        return [before - after for before, after in pairwise(heights)]

    assert steps("scale=log") == pytest.approx([steps("scale=log")[0]] * 3, abs=0.2)
    small, large = steps("scale=linear&years=1")
    assert large / small == pytest.approx(900 / 90, rel=0.03)


def test_the_overview_draws_what_the_leading_problem_rests_on(empty_store):
    empty_store.add_asset("T1", {})
    for days, power_factor in ((400, 0.3), (5, 2.5)):
        empty_store.record("T1", QUIET, taken=ago(days))
        empty_store.record("T1", {"bushing_power_factor": power_factor}, taken=ago(days), position="H2")
    page = client_of(empty_store).get("/asset?id=T1").text
    assert re.search(r"<figcaption><strong>(.*?)<", page)[1].startswith("Bushing power factor")
    assert next(iter(grid_of(page))).startswith("Bushing power factor")


def test_frequent_gas_samples_do_not_push_a_bushings_test_out_of_sight(empty_store):
    rows = [{"asset": "T1", "date": ago(days), **QUIET} for days in range(1, 30)]
    empty_store.import_fleet(coilwatch.read_table(rows).fleet)
    empty_store.record("T1", {"bushing_power_factor": 2.5}, taken=ago(100), position="H2")
    coilwatch.write_store_reports(empty_store, "pages")
    pages = [client_of(empty_store).get(f"/asset?id=T1&tab={tab}").text for tab in ("", "electrical")]
    for page in (*pages, Path("pages/T1.html").read_text(encoding="utf-8").partition("<body")[2]):
        assert "2.5" in [text for _, text in next(iter(grid_of(page).values()))]


def test_a_field_that_the_site_added_is_shown_on_the_page_and_in_the_report():
    Path("site").mkdir()
    Path("site/plate.yaml").write_text("format: 3\nnameplate:\n  bay: {title: Switch bay, kind: text}\n")
    Path("lab.csv").write_text(f"asset,date,h2,bay\nT1,{ago(5)},9,B-17\n")
    run("import", "lab.csv", "--knowledge", "site")
    run("report", "T1", "--out", "pages", "--knowledge", "site")
    with coilwatch.Store("coilwatch.db") as store:
        page = client_of(store, local=Path("site")).get("/asset?id=T1").text
    assert "Switch bay: B-17" in page
    assert "Switch bay: B-17" in Path("pages/T1.html").read_text(encoding="utf-8")


def test_a_view_of_the_past_has_no_later_sample_and_nothing_to_edit(empty_store):
    empty_store.add_asset("T1", {})
    empty_store.record("T1", QUIET, taken=ago(100))
    empty_store.record("T1", ARC, taken=ago(5))
    page = client_of(empty_store).get(f"/asset?id=T1&as_of={ago(50)}").text
    assert grid_of(page)["Hydrogen ppm"][0] == ("", "9")
    assert "/asset/correct" not in page
    assert "Take the unit out of service" in page


def fleet_of(store, units, **more):
    rows = [{"asset": f"T{n}", "date": ago(5), "h2": n, "breakdown_d877": 30 + n, **more} for n in units]
    store.import_fleet(coilwatch.read_table(rows).fleet)
    coilwatch.sweep(store)


def test_the_fleets_percentile_needs_30_like_units_and_changes_no_verdict(empty_store):
    client = client_of(empty_store)
    fleet_of(empty_store, range(1, 30))
    fleet_of(empty_store, range(1000, 1010), fluid="natural_ester")
    alone = coilwatch.assess_stored(empty_store, "T29").to_json()
    assert "Fleet, 90" not in client.get("/asset?id=T29").text
    fleet_of(empty_store, [30, 31])
    # Of 1 to 31, the 90th percentile is the 28th value and the 10th percentile the 4th.
    assert grid_of(client.get("/asset?id=T29").text)["Hydrogen ppm"][-1] == ("beside", "28")
    assert next(iter(grid_of(client.get("/asset?id=T29&tab=oil_sample").text).values()))[-1] == ("beside", "≥ 34")
    assert coilwatch.assess_stored(empty_store, "T29").to_json() == alone


@pytest.mark.skipif(not US_FLEET.exists(), reason="needs the public data")
def test_the_percentiles_of_the_us_fleet(empty_store):
    empty_store.import_fleet(coilwatch.read_files(sorted(US_FLEET.glob("*.csv"))).fleet)
    coilwatch.sweep(empty_store, as_of=date(2016, 6, 1))
    grid = grid_of(client_of(empty_store).get("/asset?id=20070059").text)
    assert float(grid["Hydrogen ppm"][-1][1]) == pytest.approx(131, rel=0.05)
    assert float(grid["Ethylene ppm"][-1][1]) == pytest.approx(42, rel=0.05)


def compared(client, query):
    return re.findall(r'aria-label="Remove ([^"]+)"', client.get(f"/compare?{query}").text)


def test_sisters_share_a_design_or_a_bank(empty_store):
    design = {"manufacturer": "Acme", "year": 1980, "mva": 40, "kv": 132}
    bank = {"site": "North", "unit": "G1"}
    assets = {
        "T1": design | bank,
        "twin": design | {"manufacturer": "ACME"},
        "phase B": design | bank | {"manufacturer": "Other"},
        "younger": design | {"year": 1981},
        "auxiliary": bank | {"mva": 5, "kv": 11},
        "tap changer": design | {"type": "tap_changer"},
        "unknown 1": {},
        "unknown 2": {},
    }
    for asset_id, nameplate in assets.items():
        empty_store.add_asset(asset_id, nameplate)
    client = client_of(empty_store)
    assert compared(client, "sisters=T1") == ["T1", "phase B", "twin"]
    assert compared(client, "sisters=unknown+1") == ["unknown 1"]


def test_a_comparison_says_which_units_it_leaves_out(empty_store):
    fleet_of(empty_store, range(1, 11))
    client, query = client_of(empty_store), "&".join(f"asset=T{n}" for n in range(11))
    assert compared(client, query) == [f"T{n}" for n in range(1, 8)]
    page = text_of(client.get(f"/compare?{query}").text)
    assert "T0 is left out" in page
    assert "3 more are left out" in page


def test_an_old_routine_test_does_not_hide_when_a_new_fault_must_be_retested(empty_store):
    coilwatch.record_results(empty_store, None, "T1", {"acid_number": 0.01}, taken="2015-01-01", create={})
    coilwatch.record_results(empty_store, None, "T1", {"bushing_power_factor": 3}, position="H1")
    page = client_of(empty_store).get("/asset?id=T1").text
    own, others = re.search(r"Retest: (.*?)Other tests: (.*?)</p>", page).groups()
    assert "Overdue" not in own and "Overdue" in others


def test_the_retest_that_would_end_an_instruction_is_the_first_test_advised(empty_store):
    results = {"insulation_resistance_measured": 1.5}
    coilwatch.record_results(empty_store, None, "T1", results, position="X", create={})
    page = client_of(empty_store).get("/asset?id=T1").text
    assert "until a retest is good" in page
    assert re.search(r"Test: <a[^>]*>([^<]*)", page)[1] == "insulation resistance, as measured"
