from pathlib import Path

import pytest

from tests.cli import coilwatch, coilwatch_json

HISTORY = """asset,date,type,in_service,h2,ch4,c2h6,c2h4,c2h2
T1,2021-05-01,transformer,no,10,5,4,3,0
T1,2022-05-01,transformer,no,400,90,12,150,200
T1,2022-05-20,transformer,no,410,95,12,155,210
T2,2021-06-01,transformer,yes,10,5,4,3,0
T2,2022-06-01,transformer,yes,11,5,4,3,0
B1,2022-06-01,OCB,yes,11,5,4,3,0
"""


@pytest.fixture(autouse=True)
def _history():
    Path("lab.csv").write_text(HISTORY, encoding="utf-8")


def test_each_sample_is_assessed_as_of_its_own_date():
    result = coilwatch_json("replay", "lab.csv")
    assert [(each["asset"], each["date"], each["condition"], each["new_alarm"]) for each in result["samples"]] == [
        ("T1", "2021-05-01", "normal", False),
        ("T1", "2022-05-01", "urgent", True),
        ("T1", "2022-05-20", "urgent", False),
        ("T2", "2021-06-01", "normal", False),
        ("T2", "2022-06-01", "normal", False),
    ]
    assert "take_out_of_service" in result["samples"][1]["instructions"]  # It was in service then.
    assert [(year["year"], year["samples"], year["raised"], year["new_alarms"]) for year in result["years"]] == [
        (2021, 2, 0, 0),
        (2022, 3, 2, 1),
    ]
    arcing = {"cause": "Arcing in the oil", "raised": 2, "new_alarms": 1, "assets": ["T1"]}
    assert (result["causes"], [each["id"] for each in result["not_assessed"]]) == ([arcing], ["B1"])


def test_without_a_file_the_store_is_replayed_and_left_unchanged():
    coilwatch("import", "lab.csv")
    before = coilwatch_json("list")
    assert coilwatch_json("replay", "--workers", "2")["samples"] == coilwatch_json("replay", "lab.csv")["samples"]
    assert coilwatch_json("list") == before


def test_the_summary_counts_by_year_and_cause():
    printed = coilwatch("replay", "lab.csv").stdout
    assert "Arcing in the oil (1)" in printed
    assert "2 of 5 samples (40 %) would have been alert or urgent, in 1 separate alarm" in printed
    assert "no samples" in coilwatch("replay", "lab.csv", "--as-of", "2020-01-01").stdout


def test_an_idle_unit_is_listed_apart_and_its_instruction_comes_first():
    printed = coilwatch("assess", "lab.csv", "--as-of", "2022-06-02", "--out", "pages").stdout
    assert printed.startswith("INSTRUCTIONS\n  T1 (out of service)\n    Do not energise")
    assert printed.index("T2") < printed.index("Out of service:") < printed.rindex("T1")
    for name in ("index.html", "maintenance.html"):
        page = Path("pages", name).read_text(encoding="utf-8")
        assert page.index("Do not energise") < page.index("<h2>Out of service")
        assert "Take the unit out" not in page


def test_an_order_that_was_shown_for_an_idle_unit_is_not_replayed_as_ready():
    Path("idle.csv").write_text("asset,date,in_service,h2,ch4,c2h6,c2h4,c2h2\nT3,2022-05-01,no,90,20,4,30,45\n")
    coilwatch("import", "idle.csv")
    (order,) = coilwatch_json("sweep")["assets"][0]["instructions"]
    assert order["state"] == "standing"
    assert coilwatch_json("replay")["samples"] == coilwatch_json("replay", "idle.csv")["samples"]
