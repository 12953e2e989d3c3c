"""The fleet's table, its strip of instructions, the search box, and the view of another day."""

import csv
import re
import threading
from datetime import date, timedelta

import pytest

import coilwatch
from coilwatch.services.assessing import fleet_views
from coilwatch.web import slow_views
from tests.coilwatch.web.support import client_of, listed
from tests.stores import db, store  # noqa: F401

TODAY = date.today()
QUIET = {"h2": 9, "ch4": 4, "c2h6": 3, "c2h4": 2, "c2h2": 0}
ARC = {"h2": 900, "ch4": 200, "c2h6": 30, "c2h4": 340, "c2h2": 480}


@pytest.fixture
def empty_store(store):  # noqa: F811
    """These pages have SQL of their own, so they are tried on each database."""
    return store


def filled(fleet, assets, days_ago=10):
    """Each asset has its nameplate, and the gases of its last sample. Its first was quiet."""
    for asset_id, (nameplate, gases) in assets.items():
        fleet.add_asset(asset_id, nameplate)
        fleet.record(asset_id, QUIET, taken=TODAY - timedelta(days_ago + 90))
        fleet.record(asset_id, gases, taken=TODAY - timedelta(days_ago))
    return client_of(fleet)


def text_of(html):
    return " ".join(re.sub(r"<[^>]+>", " ", html).replace("\u00a0", " ").split())


def strip_of(client):
    return re.search(r'<section class="strip.*?</section>', client.get("/").text, re.DOTALL)[0]


@pytest.fixture
def stations(empty_store):
    sites = {"A106": "Station 14", "B1": "Station 6", "C1": "Station 61", "D1": "Station 16", "NB-T2": "Northbank"}
    for asset_id, site in sites.items():
        empty_store.add_asset(asset_id, {"site": site, "serial": f"SN/{asset_id[0]}7781"})
    return client_of(empty_store)


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("Station 6", ["B1"]),
        ("station  61", ["C1"]),
        ("Station 1", []),
        ("station", ["A106", "B1", "C1", "D1"]),
        ("106", ["A106"]),
        ("northbank 2", ["NB-T2"]),
        ("( 6", []),
    ],
)
def test_a_number_stays_with_the_name_before_it(stations, typed, found):
    assert sorted(listed(stations, f"search={typed}")) == found


@pytest.mark.parametrize(
    ("typed", "address"),
    [("B1", "/asset?id=B1"), ("nb-t2", "/asset?id=NB-T2"), ("sn/c7781", "/asset?id=C1"), ("stat", "/?search=stat")],
)
def test_the_search_box_goes_to_the_only_asset_or_else_to_a_list(stations, typed, address):
    assert stations.get("/search", params={"q": typed}, follow_redirects=False).headers["location"] == address


def test_a_search_finds_a_retired_asset_that_the_list_leaves_out(stations, empty_store):
    coilwatch.record_event(empty_store, None, "B1", "retired")
    assert "B1" not in listed(stations)
    assert listed(stations, "search=Station+6") == ["B1"]


def test_sites_are_sorted_as_people_count(stations):
    assert listed(stations, "sort=site") == ["NB-T2", "B1", "A106", "D1", "C1"]
    assert listed(stations, "sort=site&reverse=true") == ["C1", "D1", "A106", "B1", "NB-T2"]


def test_the_export_has_the_order_of_the_table(empty_store):
    client = filled(empty_store, {"A": ({"kv": 69}, QUIET), "B": ({}, QUIET), "C": ({"kv": 230}, QUIET)})
    rows = csv.DictReader(client.get("/?sort=kv&export=csv").content.decode("utf-8-sig").splitlines())
    assert [row["Asset"] for row in rows] == listed(client, "sort=kv") == ["C", "A", "B"]


@pytest.fixture
def with_selector(empty_store):
    selector = {"type": "tap_changer", "switching": "selector", "parent": "Z1"}
    wet = QUIET | {"water": 80}
    return filled(empty_store, {"A1": ({}, wet), "Z1": ({}, QUIET), "Z1-SEL": (selector, ARC), "M1": ({}, QUIET)})


def test_a_tap_changer_sits_under_its_transformer_and_lifts_it(with_selector):
    assert listed(with_selector) == ["Z1", "Z1-SEL", "A1", "M1"]
    assert listed(with_selector, "sort=id&reverse=true") == ["Z1", "Z1-SEL", "M1", "A1"]


def test_no_filter_parts_a_faulty_tap_changer_from_its_transformer(with_selector):
    assert listed(with_selector, "kind=fault") == ["Z1", "Z1-SEL"]
    assert listed(with_selector, "condition=normal&sort=id") == ["M1", "Z1", "Z1-SEL"]


def test_each_count_is_the_length_of_its_list(with_selector):
    chips = re.findall(r'class="chip" href="/\??([^"]*)".*?class="count">(\d+)<', with_selector.get("/").text)
    assert len(chips) >= 6
    for query, count in chips:
        assert (f"{count} asset" if int(count) else "No asset matches") in with_selector.get(f"/?{query}").text


def test_the_strip_names_only_the_units_in_service_and_is_red_only_for_them(empty_store):
    client = filled(empty_store, {"ON": ({}, ARC), "IDLE": ({}, ARC)})
    coilwatch.record_event(empty_store, None, "IDLE", "switched_off")
    assert "1 unit in service must be off: ON 1 already off" in text_of(strip_of(client))
    assert 'class="strip act"' in strip_of(client)
    coilwatch.record_event(empty_store, None, "ON", "switched_off")
    assert "No unit in service must be off 2 already off" in text_of(strip_of(client))
    assert "strip act" not in strip_of(client)
    assert sorted(listed(client, "show=instructed")) == ["IDLE", "ON"]
    assert client.get("/").text.count("Do not energise") == 2


def test_a_unit_is_called_ready_only_when_all_its_instructions_are(empty_store):
    client = filled(empty_store, {"T1": ({}, ARC)})
    coilwatch.record_event(empty_store, None, "T1", "switched_off", day=TODAY - timedelta(9))
    for value in ("unacceptable", "normal"):
        empty_store.record("T1", {"tap_changer_manual_operation": value}, taken=TODAY - timedelta(5))
    assert {each.state for each in coilwatch.assess_stored(empty_store, "T1").instructions} == {"standing", "ready"}
    assert "ready for release" not in text_of(strip_of(client))
    assert "<strong>Ready for release:" not in client.get("/maintenance").text


def test_a_move_that_no_result_made_says_why(empty_store):
    client = filled(empty_store, {"T1": ({}, ARC)})
    typo = empty_store.logbook("T1").samples[-1].id
    client.post(f"/asset/correct?id=T1&sample={typo}", data={"action": "exclude", "why": "another unit's"})
    assert "better: was urgent, by a corrected record" in client.get("/").text


def test_the_sweeps_page_shows_what_a_sweep_of_another_process_found(empty_store):
    client = filled(empty_store, {"T1": ({}, QUIET)})
    coilwatch.sweep(empty_store)
    empty_store.record("T1", ARC)
    coilwatch.sweep(empty_store)
    assert "Worse (1) T1 ▲▲ Urgent Arcing in the oil was normal" in text_of(client.get("/sweep").text)


def test_the_sparkline_is_the_sum_of_the_fault_gases(empty_store):
    title = re.search(r"<title>(Fault gases.*?)</title>", filled(empty_store, {"T1": ({}, ARC)}).get("/").text)[1]
    assert re.findall(r"([\d,]+) ppm", title) == ["18", "1,950"]


def test_old_data_is_said_once_with_a_way_to_its_last_day(empty_store):
    page = filled(empty_store, {"T1": ({}, QUIET), "T2": ({}, QUIET)}, days_ago=3000).get("/").text
    assert f'href="/?as_of={TODAY - timedelta(3000)}"' in page
    assert 'class="overdue"' not in page


def test_one_old_asset_in_a_living_fleet_is_marked_overdue(empty_store):
    filled(empty_store, {"OLD": ({}, QUIET)}, days_ago=3000)
    page = filled(empty_store, {"NEW": ({}, QUIET)}).get("/").text
    assert "The newest result" not in page
    assert page.count('class="overdue"') == 1


def test_a_slow_view_shows_progress_keeps_its_result_and_redoes_only_what_changed(empty_store, monkeypatch):
    client = filled(empty_store, {"T1": ({}, QUIET), "T2": ({}, QUIET)})
    may_finish, assessed, assess = threading.Event(), [], fleet_views._assess

    def held_up(knowledge, as_of, batch):
        assert may_finish.wait(60)
        assessed.extend(each.row.id for each in batch)
        return assess(knowledge, as_of, batch)

    monkeypatch.setattr(fleet_views, "_assess", held_up)
    monkeypatch.setattr(slow_views, "PATIENCE_S", 0.01)
    then = f"as_of={TODAY - timedelta(1)}"
    waiting = client.get(f"/?{then}", headers={"accept": "text/html"})
    assert (waiting.status_code, waiting.headers["refresh"], "<progress" in waiting.text) == (202, "1", True)
    may_finish.set()
    assert listed(client, then) == listed(client, f"{then}&sort=id") == ["T1", "T2"]
    assert sorted(assessed) == ["T1", "T2"]
    empty_store.record("T2", ARC, taken=TODAY - timedelta(5))
    assert listed(client, f"{then}&condition=urgent") == ["T2"]
    assert sorted(assessed) == ["T1", "T2", "T2"]
