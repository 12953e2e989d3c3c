"""PCB gives a handling notice, and changes nothing else."""

import csv
import random
from pathlib import Path

import pytest

import coilwatch as api
from tests.cli import coilwatch, coilwatch_json
from tests.coilwatch.web.support import client_of
from tests.shared import SHARED_DATA, needs_shared_data


def assessed(text, *more):
    Path("lab.csv").write_text(text, encoding="utf-8")
    return coilwatch_json("assess", "lab.csv", "--as-of", "2026-06-01", *more)["assets"][0]


def bands(asset):
    return [notice["band"] for notice in asset["handling"]]


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("PCB", "49.9", []),
        ("PCB (mg/kg)", "50", ["contaminated"]),
        ("Total PCBs ppm", "499", ["contaminated"]),
        ("Total Aroclors (µg/g)", "500", ["high"]),
        ("PCB result (ppm)", "640", ["high"]),
        ("Aroclor 1260", "640", ["high"]),
        ("PCB (ppb)", "640", []),
        ("PCB", "<2", []),
        ("PCB", "ND", []),
        ("PCB", "<50", []),
        ("PCB", "<500", ["contaminated"]),
        ("PCB", ">500", ["high"]),
        ("PCB", "positive", ["contaminated"]),
    ],
)
def test_pcb_alone_gives_its_notice_and_leaves_the_asset_unknown(header, cell, expected):
    asset = assessed(f"asset,date,{header}\nT1,2026-05-04,{cell}\n")
    assert (bands(asset), asset["condition"]) == (expected, "unknown")
    assert [(finding["exam"], finding["grade"]) for finding in asset["findings"]] == [("pcb", None)]


def test_aroclors_add_up():
    asset = assessed("asset,date,a1242,a1254,a1260\nT1,2026-05-04,20,ND,35\n")
    assert (asset["handling"][0]["value"], bands(asset)) == (55, ["contaminated"])


def test_the_code_column_is_never_read_as_ppm():
    asset = assessed("asset,date,h2,totalpcb,pcb_result\nT1,2020-05-04,5,640,3\nT1,2026-05-04,5,,1\n")
    assert asset["handling"][0]["value"] == 640


def test_pcb_changes_no_other_answer():
    fleet, chance = api.example_fleet("2026-06-01"), random.Random(7)
    for asset in fleet.assets.values():
        history = fleet.histories[asset.id]
        before = api.assess(asset, history, as_of="2026-06-01").to_dict()
        days = [f"{chance.randint(1990, 2025)}-03-01", "2026-05-31"]
        history.samples += [api.Sample({"pcb": chance.choice([60, 640])}, day) for day in days]
        after = api.assess(asset, history, as_of="2026-06-01").to_dict()
        assert after.pop("handling") != before.pop("handling")
        after["findings"] = [finding for finding in after["findings"] if finding["exam"] != "pcb"]
        assert after == before


def test_an_unreadable_pcb_cell_is_named_and_lowers_no_certainty():
    header, row = "asset,date,h2,ch4,c2h6,c2h4,c2h2,water,acidity,d877", "T1,2026-05-04,9,4,3,2,0,8,0.01,50"
    without, with_pcb = assessed(f"{header}\n{row}\n"), assessed(f"{header},PCB\n{row},broken vial\n")
    assert (with_pcb["condition"], with_pcb["certainty"]) == (without["condition"], without["certainty"])
    assert "broken vial" in " ".join(with_pcb["warnings"])


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        ("2026-05-04,12", []),
        ("2026-05-04,80", ["contaminated"]),
        ("2026-05-04,normal", ["high"]),
        ("2026-05-04,>10", ["high"]),
        ("1991-05-04,12", ["high"]),
        ("2026-07-04,12", ["high"]),
    ],
)
def test_only_a_later_number_replaces_a_result(later, expected):
    assert bands(assessed(f"asset,date,PCB\nT1,1991-05-04,640\nT1,{later}\n")) == expected


def test_the_notice_outlasts_an_oil_change_and_shows_wherever_oil_is_drawn():
    coilwatch("record", "T1", "PCB=640 mg/kg", "--date", "1995-05-04")
    coilwatch("event", "T1", "oil_replaced", "--date", "2020-01-10")
    shown = coilwatch("show", "T1").stdout
    assert "PCB oil. PCB: 640 ppm on 4 May 1995. The oil was worked on later (10 Jan 2020)" in shown
    coilwatch("report", "--out", "pages")
    assert any("from memory, unconfirmed" in page.read_text() for page in Path("pages").rglob("T1*.html"))
    with api.Store("coilwatch.db") as store:
        client = client_of(store)
        for address in ("/asset?id=T1", "/asset/enter?id=T1&form=oil_sample&round=1"):
            assert "Only people who are trained for PCB" in client.get(address).text
    assert "The handling notice has ended" in coilwatch("record", "T1", "PCB=<2").stdout
    assert coilwatch_json("show", "T1")["handling"] == []


def test_a_site_moves_a_line_as_it_does_any_limit():
    coilwatch("record", "T1", "PCB=12")
    with api.Store("coilwatch.db") as store:
        change = api.set_limit("pcb", {"1.contaminated": 5}, api.Stamp(why="our law"), store=store)
        assert "New handling notice" in change.assets[0].changes[0]
        assert "PCB-contaminated oil from" in client_of(store).get("/limits/table?id=pcb").text
    assert "changed by" in coilwatch_json("show", "T1")["handling"][0]["origin"]
    with pytest.raises(api.InputError, match="stricter notice"):
        api.set_limit("pcb", {"1.contaminated": 600}, api.Stamp(why="a typing error"))


def test_a_site_that_already_grades_pcb_keeps_its_alarm():
    Path("site.yaml").write_text(
        "format: 2\nexams:\n  pcb: {title: PCB, family: special_oil, unit: ppm,\n"
        "        limits: [{above: {unacceptable: 50}, origin: {source: ours}}]}"
    )
    asset = assessed("asset,date,PCB\nT1,2026-05-04,640\n", "--knowledge", "site.yaml")
    assert (asset["condition"], bands(asset)) == ("alert", ["high"])


@needs_shared_data
def test_the_notices_agree_with_the_codes_of_toa4():
    folder = SHARED_DATA / "utility-fleet"
    with (folder / "test_data.csv").open(encoding="latin-1", newline="") as file:
        codes = {number: row["pcb_result"] for number, row in enumerate(csv.DictReader(file), start=2)}
    fleet = api.read_files([folder / "equipment.csv", folder / "test_data.csv"]).fleet
    compared = []
    for asset in fleet.assets.values():
        for sample in fleet.histories[asset.id].samples:
            if "pcb" in sample.values and codes[sample.row]:
                found = [notice.band for notice in api.assess(api.Asset(asset.id), [sample]).handling]
                compared.append(found == {"1": [], "2": ["contaminated"], "3": ["high"]}[codes[sample.row]])
    assert len(compared) > 120
    assert all(compared)
