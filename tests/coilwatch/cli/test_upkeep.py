"""Names, uploads, limits, exports and past days, from the command line."""

import csv
import shutil
from datetime import date, timedelta
from pathlib import Path

from tests.cli import coilwatch, coilwatch_json

LATELY = date.today() - timedelta(5)


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


def test_a_slip_is_refused_by_record_doubted_by_import_and_mended_by_a_merge():
    coilwatch("record", "20070008", "water=9")
    assert "did you mean '20070008'" in coilwatch("record", "2007008", "water=9", expect=2).stderr
    Path("lab.csv").write_text(f"asset,date,c2h2\n2007008,{LATELY},480\n")
    assert "new asset beside '20070008'" in coilwatch("import", "lab.csv").stderr
    assert "urgent" in coilwatch("merge", "2007008", "20070008", "--why", "a slip").stdout
    coilwatch("rename", "20070008", "=T1", "--why", "new numbering")
    assert [each["name"] for each in coilwatch_json("names")["names"]] == ["2007008", "20070008"]
    assert "2007008, merged" in coilwatch("history", "2007008", "--export", "history.csv").stdout
    assert {row["Value"] for row in rows_of("history.csv")} == {"9.0", "480.0", "2007008", "20070008"}
    coilwatch("list", "--export", "now.csv")
    assert [(row["Asset"], row["Condition"]) for row in rows_of("now.csv")] == [("'=T1", "urgent")]
    (then,) = coilwatch_json("list", "--as-of", LATELY - timedelta(1))["assets"]
    assert (then["condition"], then["instructions"]) == ("unknown", [])


def test_an_import_names_its_new_assets_and_takes_a_correction_of_a_slip():
    coilwatch("record", "20070008", "water=9")
    Path("lab.csv").write_text(f"asset,date,h2\n2007008,{LATELY},9\nT7,{LATELY},9\n")
    assert "New: 2007008, T7." in coilwatch("import", "lab.csv", "--dry-run").stdout
    assert "New: T7." in coilwatch("import", "lab.csv", "--same-as", "2007008=20070008").stdout


def test_a_limit_is_tried_saved_and_reverted():
    coilwatch("record", "T1", "water=30")
    coilwatch("record", "T2", "water=8")
    edit = ("limit", "set", "water", "2.abnormal_above=25")
    tried = coilwatch_json(*edit, "--dry-run")
    assert [(each["id"], each["after"]) for each in tried["assets"]] == [("T1", "watch")]
    assert not Path("coilwatch-knowledge").exists()
    coilwatch(*edit, "--why", "wet climate", "--by", "asha")
    (water,) = (each for each in coilwatch_json("show", "T1")["findings"] if each["exam"] == "water")
    assert (water["grade"], "changed by asha" in water["origin"]) == ("abnormal", True)
    assert "25 to 35" in coilwatch("limit", "revert", "water", "--why", "too many alarms").stdout
    assert coilwatch_json("show", "T1")["condition"] == tried["assets"][0]["before"]
    assert "too many alarms" in Path("coilwatch-knowledge/web-limits-water.yaml.1").read_text()


def test_the_imports_of_a_released_store_are_listed():
    shutil.copy(Path(__file__).parents[2] / "compatibility" / "format_1" / "store.db", "coilwatch.db")
    uploads = coilwatch_json("uploads")["uploads"]
    assert any(each["samples"] and each["stands"] for each in uploads)
