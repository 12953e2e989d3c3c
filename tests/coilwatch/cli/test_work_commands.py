import csv
from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.cli import coilwatch, coilwatch_json
from tests.stories import rec, run

TODAY = date.today()


def test_from_an_import_to_a_closed_item():
    Path("lab.csv").write_text(f"asset,site,date,water,breakdown_d1816_2mm\nT1,North,{TODAY - timedelta(9)},48,27\n")
    coilwatch("import", "lab.csv")
    assert "run `coilwatch sweep`" in coilwatch("work", "list").stderr
    coilwatch("sweep")
    coilwatch("work", "assign", 1, "=crew", "--due", TODAY + timedelta(7))
    coilwatch("work", "ack", 1, "--until", TODAY + timedelta(30), "--why", "Dryer booked", "--by", "ann")
    (item,) = coilwatch_json("work", "list", "--export", "work.csv")["items"]
    promised = {"id": 1, "asset": "T1", "fault": "oil.low_dielectric_strength", "position": None, "condition": "watch"}
    promised |= {"due": str(TODAY + timedelta(7)), "assignee": "=crew", "state": "acknowledged"}
    assert item.items() >= promised.items()
    (row,) = csv.DictReader(Path("work.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (row["Assignee"], row["Last note"], row["Note by"]) == ("'=crew", "Dryer booked", "ann")

    closed = coilwatch("work", "close", 1, "--found", "--done", "oil_treated", "--why", "Dried on site").stdout
    assert "Verify the work" in closed
    assert coilwatch_json("work", "list")["items"] == []
    assert "closed, awaits a retest" in coilwatch("work", "list", "--all").stdout
    assert "Dried on site" in coilwatch("work", "show", 1).stdout
    assert "reopen it first" in coilwatch("work", "due", 1, TODAY, expect=2).stderr
    assert "Retest to verify finished work: 1 unit (T1)" in coilwatch("maintenance", "--site", "North").stdout
    coilwatch("report", "--out", "pages")
    page = Path("pages/T1.html").read_text(encoding="utf-8")
    assert "was confirmed by" in page
    assert "awaits a retest" in page


def test_an_instruction_outlives_the_rejection_of_its_fault_and_the_closing_of_its_item():
    coilwatch("record", "T1", "bushing_power_factor=3")
    closed = coilwatch("work", "close", 1, "--not-found", "--why", "Looks clean").stdout
    assert "Still in force: Do not energise" in closed
    assert coilwatch("work", "list").stdout.startswith("T1: Do not energise")
    shown = coilwatch_json("show", "T1")
    assert (shown["condition"], shown["inspections"][0]["note"]) == ("urgent", "Looks clean")
    assert shown["verdict"].startswith("Unexplained results")
    assert [job["state"] for job in coilwatch_json("maintenance")["now"]] == ["closed"]


def test_many_items_are_found_assigned_and_closed_by_their_numbers():
    rows = [f"T{number},{site},{TODAY - timedelta(400)},48" for number, site in enumerate(["North"] * 3 + ["South"], 1)]
    Path("lab.csv").write_text("\n".join(["asset,site,date,water", *rows]))
    coilwatch("import", "lab.csv")
    coilwatch("sweep")
    north = coilwatch("work", "list", "--search", "north", "--ids").stdout.strip()
    assert "Assigned 3 items" in coilwatch("work", "assign", north, "Oil crew").stdout
    assert "Item 5, T4: Paint it" in coilwatch("work", "add", "T4", "Paint it", "--reference", "WO-1").stdout
    coilwatch("work", "reference", "1,4", "WO-2")
    items = coilwatch_json("work", "list", "--search", "wo-", "--sort", "reference")["items"]
    assert [(item["id"], item["assignee"]) for item in items] == [(5, None), (1, "Oil crew"), (4, None)]
    assert "one item" in coilwatch("work", "close", "1-3", "--found", "--why", "Dried", expect=2).stderr
    assert "range such as" in coilwatch("work", "close", "3-1", "--why", "Dried", expect=2).stderr
    coilwatch("work", "close", "1-3", "--done", "oil_treated", "--why", "Dried")
    assert coilwatch("work", "list", "--ids", "--sort", "id").stdout == "4,5\n"
    assert [each["asset"] for each in coilwatch_json("work", "sampling", "--site", "South")["samples"]] == ["T4"]


@pytest.mark.parametrize(
    ("mending", "state"),
    [("correct T1 1 water=4.8", "closed"), ("withdraw 1", "closed"), ("correct T1 1 water=49", "open")],
)
def test_a_cleared_item_closes_itself_once_its_result_proves_a_typo(mending, state):
    run(rec(30, "water=48"), rec(20, "water=5"), rec(10, "water=6"))
    assert [(each["state"], each["cleared"]) for each in coilwatch_json("work", "list")["items"]] == [("open", True)]
    run(f"{mending} --why 'a slip'")
    assert [each["state"] for each in coilwatch_json("work", "list", "--closed")["items"]] == [state]
