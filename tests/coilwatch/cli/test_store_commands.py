import json
import time
from pathlib import Path

import pytest
from typer.testing import CliRunner

from coilwatch.cli import app
from coilwatch.errors import InputError
from tests.cli import coilwatch
from tests.stores import ARCING, DAY, HEALTHY

ARCING_PAIRS = [f"{exam}={value}" for exam, value in ARCING.items()]


def run(*arguments, expect=0):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == expect, result.output
    return result.stdout


@pytest.fixture
def imported():
    Path("lab.csv").write_text(HEALTHY, encoding="utf-8")
    assert "Imported 2 new assets, 2 samples." in run("import", "lab.csv")


def test_nothing_but_a_good_import_or_entry_starts_a_store():
    Path("lab.csv").write_text("asset,h2\nT1,5\n", encoding="utf-8")
    assert "Would import 1 new asset" in run("import", "lab.csv", "--dry-run", "--date", DAY)
    for refused in ("import lab.csv", "record T1 h2=-1", "record T1 h2", "sweep", "report", "export a.csv", "backup"):
        with pytest.raises(InputError):
            run(*refused.split())
    assert [path.name for path in Path().iterdir()] == ["lab.csv"]
    assert "there is no store here" in coilwatch("history", "T1", expect=2).stderr


def test_record_shows_the_change_and_guards_against_a_slip(imported):
    assert "from normal to urgent" in run("record", "T1", *ARCING_PAIRS, "--date", "2025-05-20T10:30")
    assert "nothing was added" in run("record", "T1", *ARCING_PAIRS, "--date", "2025-05-20T10:30")
    assert "was added as a new power transformer" in run("record", "T3", "2FAL=80 ppb")
    with pytest.raises(InputError, match=r"did you mean 'T1'\? .* --new"):
        run("record", "t-1", "h2=5")
    assert "was added as a new generator step-up transformer" in run("record", "t-1", "h2=5", "--new", "--type", "gsu")


def test_history_shows_every_change_with_who_and_why(imported):
    run("correct", "T1", 1, "h2=11", "--why", "misread", "--by", "lab")
    run("exclude", "T1", 1, "CH4", "--why", "leak")
    run("edit", "T1", "kv=138")
    run("event", "T1", "repaired", "--note", "gasket")
    run("event", "T1", "--undo", 1, "--why", "wrong unit")
    run("confirm", "T1", "Arcing in the oil")
    shown = run("history", "T1")
    for words in (
        "lab.csv, row 2",
        "Hydrogen from 10 ppm to 11 ppm [lab,",
        "misread",
        "Methane: 5 ppm (excluded)",
        "Highest voltage: 138 kV",
        "wrong unit",
    ):
        assert words in shown
    assert json.loads(run("accuracy", "--json"))["signatures"][0]["missed"] == 1


def test_fail_on_sets_its_own_exit_code(imported):
    assert "New: T1 (normal), T2 (normal)." in run("sweep", "--as-of", DAY, "--fail-on", "watch")
    run("record", "T1", *ARCING_PAIRS, "--date", DAY)
    document = json.loads(run("sweep", "--as-of", DAY, "--fail-on", "alert", "--json", expect=3))
    assert document["changes"]["worse"] == [{"id": "T1", "condition": "urgent", "previous_condition": "normal"}]


def test_every_repeats_and_outlasts_a_store_that_is_away(imported, monkeypatch):
    def stop():
        raise KeyboardInterrupt

    pauses = iter([lambda: Path("coilwatch.db").rename("away"), lambda: Path("away").rename("coilwatch.db"), stop])
    monkeypatch.setattr(time, "sleep", lambda _: next(pauses)())
    assert run("sweep", "--every", "1h", expect=130).count("Reassessed") == 2


def test_reports_exports_and_backups_come_from_the_store(imported):
    for asset in ("T1", "T2"):
        run("confirm", asset, "oil.arcing")
    run("sweep", "--out", "all")
    run("report", "T2", "--out", "one")
    assert len(list(Path("all").iterdir())) == len(list(Path("one").iterdir())) + 1
    assert "T2" in Path("one/index.html").read_text(encoding="utf-8")
    said = run("export", "t1.json", "T1")
    assert all(words in said for words in ("leaves out who made each change", "1 past assessment"))
    assert "inspection" not in said
    assert "1 new asset, 1 sample" in run("import", "t1.json", "--db", "other.db")
    run("backup")
    (copy,) = Path().glob("coilwatch-backup-*.db")
    assert "Reassessed: 0." in run("sweep", "--db", copy)
