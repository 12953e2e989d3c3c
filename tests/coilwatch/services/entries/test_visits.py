from datetime import date, datetime, timedelta
from pathlib import Path

import pytest

import coilwatch
from coilwatch import FarValueError, InputError, Stamp, record_results, record_visit, site_round
from tests.cli import coilwatch as run
from tests.cli import coilwatch_json
from tests.photos import opened, picture

YESTERDAY = date.today() - timedelta(1)
SECTIONS = ["tank", "protection", "bushings", "fans", "pumps"]


@pytest.fixture
def store(tmp_path):
    with coilwatch.Store(tmp_path / "coilwatch.db", create=True) as opened_store:
        coilwatch.add_asset(opened_store, None, "T1", {"site": "North"})
        yield opened_store


def earlier(store, results, position=None):
    record_results(store, None, "T1", results, taken=YESTERDAY, position=position)


def entered(store, recorded, exam):
    samples = [each.current for each in store.logbook("T1").samples if each.change.number == recorded.number]
    return {each.position: each.values[exam] for each in samples if exam in each.values}


def bad_findings(recorded):
    return {(each.exam, each.position) for each in recorded.after.findings if each.grade not in ("normal", None)}


def test_all_normal_answers_only_the_words_of_the_sections_that_are_named(store):
    record_visit(store, None, "T1", all_normal=["Bushings", "tank"])
    (sample,) = store.load("T1")[1].samples
    assert set(sample.values.values()) == {"normal"}
    assert {"bushing_oil_level", "breather", "tank_leakage"} <= sample.values.keys()
    assert sample.values.keys().isdisjoint({"top_oil_gauge", "gas_relay", "fan_running"})


@pytest.mark.parametrize(
    ("results", "position"),
    [
        ({"gas_relay": "trip"}, None),
        ({"gas_relay": "alarm"}, None),
        ({"tank_leakage": "weeping"}, None),
        ({"fan_running": "stopped"}, None),
        ({"fan_running": "stopped"}, "fan 2"),
        ({"bushing_oil_level": "low"}, "H1"),
    ],
)
def test_all_normal_leaves_a_known_problem_and_says_so(store, results, position):
    earlier(store, results, position)
    recorded = record_visit(store, None, "T1", all_normal=SECTIONS)
    ((exam, word),) = results.items()
    assert entered(store, recorded, exam) == {}
    assert (exam, position) in bad_findings(recorded)
    assert f"which was {word} on" in recorded.changes[-1]
    assert recorded.after.instructions == recorded.before.instructions


def test_all_normal_clears_no_measured_number(store):
    earlier(store, {"top_oil_gauge": 118, "fan_vibration": 9, "sfra_low_band": 0.4})
    sections = [*SECTIONS, "in_service_test", "frequency_response"]
    exams = {exam for exam, _ in bad_findings(record_visit(store, None, "T1", all_normal=sections))}
    assert exams == {"top_oil_gauge", "fan_vibration", "sweep_frequency_response"}
    with pytest.raises(InputError, match="not a section that can be all normal"):
        record_visit(store, None, "T1", all_normal=["dissolved_gas"])


def test_the_other_fans_are_answered_and_the_stopped_one_is_cleared_only_by_name(store):
    earlier(store, {"fan_running": "running"}, "fan 1")
    earlier(store, {"fan_running": "stopped"}, "fan 2")
    assert entered(store, record_visit(store, None, "T1", all_normal=["fans"]), "fan_running") == {"fan 1": "normal"}
    unnamed = record_visit(store, None, "T1", {None: {"fan_running": "running"}})
    assert "That stands until a result names fan 2." in unnamed.changes[-1]
    assert bad_findings(record_visit(store, None, "T1", {"Fan #2": {"fan_running": "running"}})) == set()


def test_an_answer_or_a_check_that_was_not_made_is_kept_out_of_all_normal(store):
    results = {None: {"breather": "not checked", "tank_leakage": "leaking"}, "fan 3": {"fan_running": "stopped"}}
    recorded = record_visit(store, None, "T1", results, all_normal=["tank", "fans"])
    assert entered(store, recorded, "breather") == {}
    assert entered(store, recorded, "tank_leakage") == {None: "leaking"}
    assert entered(store, recorded, "fan_running") == {"fan 3": "stopped"}
    assert entered(store, recorded, "fan_visual") == {None: "normal"}


def test_an_entry_that_waited_has_its_own_time_and_replaces_nothing_newer(store):
    record_results(store, None, "T1", {"tank_oil_level": "empty"})
    late = record_visit(store, None, "T1", {None: {"tank_oil_level": "normal"}}, waited=timedelta(hours=3))
    assert abs(late.sample.taken - (datetime.now() - timedelta(hours=3))) < timedelta(minutes=1)
    assert ("tank_oil_level", None) in bad_findings(late)


def test_an_entry_is_saved_once_whoever_sends_it_and_whatever_came_between(store):
    def send(who, hours):
        stamp, waited = Stamp(who, request_key="k"), timedelta(hours=hours)
        results = {None: {"c2h2": 1}}
        return record_visit(store, None, "T1", results, stamp, all_normal=["tank"], note="seen", waited=waited)

    first = send("one", 2)
    record_results(store, None, "T1", {"c2h2": 900, "breather": "pink"}, taken=datetime.now() - timedelta(hours=1))
    again = send("other", 0)
    assert (first.saved, again.saved, again.number) == (True, False, first.number)
    assert (len(store.logbook("T1").samples), len(store.logbook("T1").notes)) == (2, 1)


@pytest.mark.parametrize(
    ("exam", "last", "new", "is_asked"),
    [
        ("c2h2", 0.5, 50, True),
        ("c2h2", 0.5, 5, True),
        ("c2h2", "<0.5", 2, False),
        ("h2", 900, 90, True),
        ("h2", 2, 20, False),
        ("h2", 100, 300, False),
        ("acid_number", 0.02, 0.2, True),
        ("top_oil_gauge", 5, 45, False),
        ("top_oil_gauge", 65, 165, True),
        ("tap_changer_temperature_rise", -3, 30, True),
        ("water", "normal", 40, False),
    ],
)
def test_a_value_far_from_the_last_is_saved_only_when_confirmed(store, exam, last, new, is_asked):
    earlier(store, {exam: last})
    if is_asked:
        with pytest.raises(FarValueError, match="Is this right"):
            record_visit(store, None, "T1", {None: {exam: new}}, note="with it")
        assert (len(store.logbook("T1").samples), store.logbook("T1").notes) == (1, [])
    assert record_visit(store, None, "T1", {None: {exam: new}}, sure=is_asked).saved


def test_a_part_is_compared_with_itself(store):
    earlier(store, {"winding_resistance_measured": 1.2}, "H phase A")
    assert record_visit(store, None, "T1", {"X phase A": {"winding_resistance_measured": 0.01}}).saved
    with pytest.raises(FarValueError, match="H phase A"):
        record_visit(store, None, "T1", {"HV phase A": {"winding_resistance_measured": 12}})


def test_record_results_saves_a_far_value_and_then_asks(store):
    earlier(store, {"c2h2": 0.5})
    recorded = record_results(store, None, "T1", {"c2h2": 50})
    assert recorded.saved
    assert any(line.startswith("Is this right? Acetylene is 50 ppm, and was 0.5 ppm") for line in recorded.changes)


def test_a_round_goes_in_the_order_of_the_numbers_and_skips_what_is_done(store):
    for name, site in (("T10", "North"), ("T2", "North"), ("T3", "South")):
        coilwatch.add_asset(store, None, name, {"site": site})
    earlier(store, {"breather": "normal"})
    record_results(store, None, "T10", {"water": 8})
    record_visit(store, None, "T2", stamp=Stamp("tech"), all_normal=["tank"])
    found = site_round(store, None, "North")
    assert [(stop.id, stop.done_by) for stop in found.stops] == [("T1", None), ("T2", "tech"), ("T10", None)]
    assert [stop.id for stop in found.stops_after("T2")] == ["T10", "T1"]
    with pytest.raises(coilwatch.NotFoundError, match="'North', 'South'"):
        site_round(store, None, "Nord")


def test_a_round_on_the_command_line(store):
    Path("leak.png").write_bytes(picture(kind="PNG"))
    earlier(store, {"top_oil_gauge": 60})
    visit = "visit", "T1", "top_oil_gauge=6", "--all-normal", "tank", "--note", "cold", "--by", "tech"
    assert "confirm it with --sure" in run(*visit, expect=2).stderr
    run(*visit, "--sure")
    assert [stop["done_by"] for stop in coilwatch_json("round", "North")["stops"]] == ["tech"]
    assert "with 1 photo" in run("note", "T1", "Oil on the plinth", "--photo", "leak.png").stdout
    assert "Oil on the plinth (photo 1)" in run("history", "T1").stdout
    run("photos", "T1", "--out", "photos")
    assert [opened(file.read_bytes()).format for file in Path("photos").iterdir()] == ["JPEG"]
