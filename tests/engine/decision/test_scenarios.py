"""Model-labelled scenarios, from a file to the JSON that `coilwatch assess` prints."""

import csv
from datetime import date

import pytest

from tests.cli import coilwatch_json

GASES = ("h2", "ch4", "c2h6", "c2h4", "c2h2")
TODAY = "2024-06-01"


def gas(*ppm, on=TODAY, **others):
    return {"date": on, **dict(zip(GASES, ppm, strict=True)), **others}


def yearly(*samples, **others):
    return [gas(*ppm, on=f"{2025 - len(samples) + index}-06-01", **others) for index, ppm in enumerate(samples)]


QUIET = (12, 8, 5, 4, 0)
ARC = (900, 210, 20, 290, 410)
SCENARIOS = {
    "trip alone": [{"date": TODAY, "gas_relay": "trip"}],
    "trip with an arc": [gas(*ARC, gas_relay="trip")],
    "trip, reset, then acetylene": [
        {"date": "2024-05-29", "gas_relay": "trip"},
        {"date": "2024-05-30", "gas_relay": "reset"},
        gas(60, 20, 5, 25, 30),
    ],
    "growing acetylene": [
        gas(20, 8, 3, 4, 0, on="2024-05-01"),
        gas(150, 40, 6, 50, 60, on="2024-05-20"),
        gas(320, 80, 9, 110, 150, on="2024-05-27"),
        gas(700, 170, 15, 240, 340),
    ],
    "first sample of an arc": [gas(200, 50, 8, 70, 100)],
    "first sample, out of service": [gas(200, 50, 8, 70, 100, in_service="no")],
    "repeat shows old gas": [gas(200, 50, 8, 70, 120, on="2024-05-31"), gas(195, 50, 8, 70, 118)],
    "repeat of a new arc": [gas(*QUIET, on="2024-01-01"), gas(*ARC, on="2024-05-31"), gas(*ARC)],
    "old arc": yearly(*((10, 12, 6, 14, ppm) for ppm in (12, 12, 11, 10, 10, 9))),
    "runaway hot spot": [
        gas(20, 30, 10, 30, 0, on="2024-05-25"),
        gas(90, 130, 30, 120, 1, on="2024-05-28"),
        gas(250, 330, 60, 225, 2),
    ],
    "hot metal, little CO": [gas(22, 48, 11, 93, 1.6, co=300, co2=3000)],
    "hot metal, much CO": [gas(22, 48, 11, 93, 1.6, co=1080, co2=3000)],
    "stray gas": yearly(*((ppm, 12, 25, 1, 0) for ppm in (150, 230, 250, 245, 250)), year=2019),
    "a little of everything": [gas(50, 20, 11, 40, 0)],
    "much thermal gas": [gas(220, 1660, 1880, 1140, 0)],
    "a little ethane": yearly((5, 3, 5, 1, 0), (5, 3, 16, 1, 0), (5, 3, 27, 1, 0)),
    "shared tap changer oil": yearly(*((30, 10, 5, 14, ppm) for ppm in (44, 46, 45)), tap_changer_oil="communicating"),
    "first acetylene at 500 kV": [
        gas(*QUIET, on="2024-04-01", kv=500),
        gas(12, 8, 5, 4, 0.9, on="2024-05-01", kv=500),
        gas(25, 8, 5, 4, 1.9, kv=500),
    ],
    "sealed": [gas(60, 60, 60, 10, 0, preservation="sealed")],
    "breathing": [gas(60, 60, 60, 10, 0, preservation="free_breathing")],
    "weak oil at 400 kV": [gas(*QUIET, kv=400, breakdown_iec60156=12)],
    "a zero too many": yearly((40, 30, 20, 10, 0), (42, 31, 21, 10, 0), (410, 30, 20, 10, 0)),
    "acetylene typed wrongly": yearly((40, 30, 20, 10, 4), (42, 31, 21, 10, 4), (41, 30, 20, 10, 40)),
    "swapped columns": yearly((10, 30, 90, 4, 0), (11, 31, 92, 4, 0), (10, 30, 4, 91, 0)),
    "one wet sample": [gas(*QUIET, on=f"{2022 + n}-06-01", water=ppm) for n, ppm in enumerate((20, 22, 45))],
    "one dry sample": [gas(*QUIET, on=f"{2022 + n}-06-01", water=ppm) for n, ppm in enumerate((45, 48, 20))],
    "water pours in": [gas(*QUIET, on=f"{2022 + n}-06-01", water=ppm) for n, ppm in enumerate((10, 12, 45))],
}


def assess_rows(folder, scenarios):
    """Return the JSON of each scenario, by its name."""
    rows = [{"asset": name, **row} for name, rows in scenarios.items() for row in rows]
    with (folder / "scenarios.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list({key: None for row in rows for key in row}))
        writer.writeheader()
        writer.writerows(rows)
    return {each["id"]: each for each in coilwatch_json("assess", file.name, "--as-of", TODAY)["assets"]}


@pytest.fixture(scope="module")
def assets(tmp_path_factory):
    return assess_rows(tmp_path_factory.mktemp("scenarios"), SCENARIOS)


def instructions(asset):
    return [each["id"] for each in asset["instructions"]]


def days_to_retest(asset):
    return (date.fromisoformat(asset["retest_date"]) - date.fromisoformat(TODAY)).days


@pytest.mark.parametrize(
    ("name", "condition", "told"),
    [
        ("trip alone", "urgent", ["do_not_energise"]),
        ("trip with an arc", "urgent", ["do_not_energise"]),
        ("trip, reset, then acetylene", "urgent", ["do_not_energise"]),
        ("growing acetylene", "urgent", ["take_out_of_service"]),
        ("first sample of an arc", "urgent", ["take_out_of_service"]),
        ("first sample, out of service", "urgent", ["do_not_energise"]),
        ("repeat shows old gas", "urgent", ["take_out_of_service"]),
        ("repeat of a new arc", "urgent", ["take_out_of_service"]),
        ("old arc", "watch", []),
        ("runaway hot spot", "urgent", ["reduce_load"]),
        ("hot metal, little CO", "alert", []),
        ("hot metal, much CO", "alert", []),
        ("a little of everything", "normal", []),
        ("a little ethane", "normal", []),
        ("shared tap changer oil", "watch", []),
        ("first acetylene at 500 kV", "watch", []),
        ("weak oil at 400 kV", "urgent", []),
        ("one wet sample", "normal", []),
        ("one dry sample", "watch", []),
        ("water pours in", "watch", []),
    ],
)
def test_the_condition_and_the_instructions(assets, name, condition, told):
    assert (assets[name]["condition"], instructions(assets[name])) == (condition, told)


def test_an_instruction_says_why(assets):
    assert "rose from 0 ppm on 1 May 2024 to 150 ppm" in assets["growing acetylene"]["instructions"][0]["because"]
    assert "rose from 0 ppm on 1 May 2024 to 340 ppm" in assets["growing acetylene"]["evidence"]
    assert assets["repeat shows old gas"]["instructions"][0]["state"] == "ready"
    assert "recorded as trip" in assets["trip, reset, then acetylene"]["instructions"][0]["because"]


def test_no_action_asks_what_the_record_already_says(assets):
    assert [name for name, asset in assets.items() if "if acetylene" in asset["action"].lower()] == []
    assert "steady" in assets["old arc"]["action"]
    assert (assets["old arc"]["dga"]["gassing"], assets["old arc"]["outage"]) == ("none", False)


def test_a_unit_that_is_out_of_service_has_no_deadline(assets):
    idle = assets["first sample, out of service"]
    assert (idle["in_service"], idle["act_by"]) == (False, None)


def test_growth_is_retested_early(assets):
    assert days_to_retest(assets["runaway hot spot"]) <= 3
    assert days_to_retest(assets["first acetylene at 500 kV"]) <= 30


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("stray gas", "oil.stray_gassing"),
        ("much thermal gas", "winding.overheated_metal"),
        ("growing acetylene", "oil.arcing"),
    ],
)
def test_one_problem_has_one_headline_that_fits_the_gases(assets, name, fault):
    heading = [each["id"] for each in assets[name]["faults"] if each["condition"] != "normal" and not each["same_as"]]
    assert (heading, len(assets[name]["reasons"])) == ([fault], 1)


@pytest.mark.parametrize("name", ["stray gas", "a little of everything", "much thermal gas"])
def test_hydrogen_beside_thermal_gas_is_no_discharge(assets, name):
    scores = {each["id"]: each["score"] for each in assets[name]["faults"]}
    assert scores["winding_insulation.electrical_degradation"] < 0.1


def test_the_family_leads_the_type(assets):
    families = [assets[name]["dga"]["family"] for name in ("growing acetylene", "runaway hot spot", "one wet sample")]
    assert families == ["discharge", "thermal", None]


def test_a_tap_changers_acetylene_is_named(assets):
    assert "tap changer's oil" in assets["shared tap changer oil"]["verdict"]


def test_the_preservation_chooses_the_column_without_oxygen_and_nitrogen(assets):
    # Table 1 allows 90 ppm of methane with little air. Table 2 allows 50 with much.
    assert (assets["sealed"]["dga"]["status"], assets["breathing"]["dga"]["status"]) == (1, 3)


@pytest.mark.parametrize(
    ("name", "words", "condition"),
    [
        ("a zero too many", "no other gas moved", "alert"),
        ("acetylene typed wrongly", "no other gas moved", "urgent"),
        ("swapped columns", "look swapped", "alert"),
    ],
)
def test_a_slip_asks_for_confirmation_and_silences_nothing(assets, name, words, condition):
    asset = assets[name]
    assert words in asset["dga"]["slips"][0]
    assert (asset["condition"], asset["certainty"]) == (condition, "low")
    assert days_to_retest(asset) <= 7


def test_a_real_fault_is_no_slip(assets):
    assert [name for name in ("growing acetylene", "runaway hot spot", "old arc") if assets[name]["dga"]["slips"]] == []


def test_no_outage_is_advised_for_a_unit_on_watch(assets):
    mild = [asset for asset in assets.values() if asset["condition"] in ("normal", "watch")]
    assert [asset["id"] for asset in mild if any(exam["outage"] for exam in asset["next_exams"])] == []
