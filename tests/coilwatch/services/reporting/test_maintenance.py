"""The manager's report tells what really changed, and every count is that of its list."""

import re
from datetime import date, timedelta
from html import unescape
from pathlib import Path

import pytest

import coilwatch
from tests.cli import coilwatch as command
from tests.coilwatch.services.work.test_causes import ago, last_sample, relaxed
from tests.coilwatch.web.support import client_of
from tests.stores import STAMP

TODAY = date.today()


def text_of(html):
    return " ".join(unescape(re.sub(r"<[^>]+>", "", html)).split())


@pytest.fixture
def month(store):
    """One unit was dried, one became wet, one had a typo, one was first tested, and two lie within a relaxed limit."""
    before = {"Limit1": 48, "Limit2": 50, "Dried": 70, "Wetter": 8, "Typo": 700}
    store.import_files([{"asset": name, "date": ago(400), "water": water} for name, water in before.items()])
    coilwatch.add_asset(store, None, "First")
    store.sweep(ago(70))
    later = {"Dried": 8, "Wetter": 70, "First": 8}
    store.import_files([{"asset": name, "date": ago(days), "water": later[name]} for name in later for days in (30, 2)])
    coilwatch.correct_results(store, None, "Typo", last_sample(store, "Typo"), {"water": 7}, STAMP)
    coilwatch.sweep(store, relaxed())
    coilwatch.close_work(store, relaxed(), store.list_work(asset_id="Dried")[0].id, STAMP)
    return store


def test_a_relaxed_limit_and_a_typo_are_not_called_better(month):
    changes = coilwatch.maintenance_report(month).to_dict()["changes"]
    names = ("better", "worse", "new", "closed", "closed_by_correction")
    assert {name: [each["asset"] for each in changes[name]] for name in names} == {
        "better": ["Dried"],
        "worse": ["Wetter"],
        "new": ["First"],
        "closed": ["Dried"],
        "closed_by_correction": ["Typo"],
    }
    assert sorted((each["asset"], each["trend"], each["reason"]) for each in changes["other_moves"]) == [
        ("Limit1", "better", "knowledge"),
        ("Limit2", "better", "knowledge"),
        ("Typo", "better", "correction"),
    ]
    first_page = text_of(client_of(month).get("/maintenance").text.partition('id="month"')[0])
    assert "Better: 1 unit (Dried)" in first_page
    assert "Lowered by a change of limits or rules: 2 units. Lowered by a corrected record: 1 unit." in first_page


def test_the_backlog_follows_each_opening_and_closing(month):
    coilwatch.reopen_work(month, month.list_work(asset_id="Dried", closed=True)[0].id, STAMP)
    first, *between, last = coilwatch.maintenance_report(month).changes.backlog
    assert (first.first_day, first.opened, first.left) == (ago(70).replace(day=1), 4, 4)
    assert {(each.opened, each.closed, each.left) for each in between} == {(0, 0, 4)}
    # Wetter's item is new, and Dried's was closed and opened again.
    assert (last.opened, last.closed, last.closed_by_correction) == (2, 1, 1)
    assert last.left == len(month.list_work()) == 4


@pytest.fixture
def overdue():
    """Twelve units with wet oil, four of which also have two bad bushings. All of it is overdue."""
    rows = [{"asset": f"T{n}", "site": f"Site {n % 3}", "water": 48} for n in range(12)]
    rows += [
        {"asset": f"T{n}", "position": part, "bushing_power_factor": 1.4} for n in range(4) for part in ("H1", "H2")
    ]
    with coilwatch.Store("coilwatch.db", create=True) as store:
        store.import_files([{"date": ago(400), **row} for row in rows])
        store.sweep()
        yield store


def test_a_count_of_units_is_that_of_their_names_and_a_count_of_jobs_that_of_their_rows(overdue):
    html = client_of(overdue).get("/maintenance").text
    for text in (text_of(html), " ".join(command("maintenance").stdout.split())):
        units, named, more, jobs = re.search(
            r"Work: (\d+) units \((.*?) and (\d+) more\), with (\d+) jobs", text
        ).groups()
        assert (int(units), len(named.split(", ")) + int(more), int(jobs)) == (12, 12, 20)
    sheet = html.partition('id="month"')[2].partition("</section>")[0]
    by_site = [
        (int(re.search(r": (\d+) job", text_of(each))[1]), each.count('class="box"'))
        for each in sheet.split("<tbody>")[1:]
    ]
    assert sorted(by_site) == [(6, 6), (6, 6), (8, 8)]
    assert "20 jobs this month" in text_of(html)


def test_an_added_item_is_on_the_crews_sheet_until_it_is_closed(overdue):
    fields = {"due": TODAY + timedelta(3), "reference": "WO-7"}
    item = coilwatch.add_work(overdue, "T5", "Mend the fence", fields=fields)
    coilwatch.write_store_reports(overdue, "pages")
    for html in (client_of(overdue).get("/maintenance").text, Path("pages/maintenance.html").read_text("utf-8")):
        assert re.search(r"T5 ◆ Watch Mend the fence\. .{10,12} #21 WO-7", text_of(html))
    coilwatch.close_work(overdue, None, item.id, STAMP)
    report = coilwatch.maintenance_report(overdue)
    assert (len(report.month_jobs), report.accepted) == (20, [])
