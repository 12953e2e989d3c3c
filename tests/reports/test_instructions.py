"""How instructions, their history and the service of a unit are shown."""

import shlex
from datetime import date, timedelta
from pathlib import Path

import pytest

from coilwatch import Asset, Event, Fleet, History, Sample, assess, assess_fleet, example_fleet, write_reports
from engine.dates import day
from engine.orders import Release
from tests.cli import coilwatch
from tests.reports.test_pages import HOSTILE, Reader

CLEAN = {"h2": 9, "ch4": 4, "c2h6": 3, "c2h4": 2, "c2h2": 0}
ARC = {"h2": 900, "ch4": 210, "c2h6": 30, "c2h4": 340, "c2h2": 480}


def ago(days):
    return date.today() - timedelta(days)


def arced(*events):
    return History([Sample(CLEAN, ago(200)), Sample(ARC, ago(20)), Sample(ARC | {"c2h2": 560}, ago(18))], list(events))


def pages_of(history, folder):
    write_reports(assess_fleet(Fleet({"T1": Asset("T1")}, {"T1": history})), folder)
    html = {name: (folder / f"{name}.html").read_text(encoding="utf-8") for name in ("T1", "index", "maintenance")}
    assert not any("img" in Reader(each).tags for each in html.values())
    return {name: " ".join(Reader(each[each.index("<body>") :]).text.split()) for name, each in html.items()}


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [",".join(map(str, ["T1", each.taken, *each.values.values()])) for each in arced().samples]
    Path("rows.csv").write_text("\n".join(["asset,date," + ",".join(ARC), *rows]), encoding="utf-8")
    coilwatch("import", "rows.csv")
    return lambda *commands: [coilwatch(*shlex.split(command)).stdout for command in commands][-1]


def test_show_gives_an_instruction_its_day_and_checks_and_its_reason_once(run):
    [instruction, *_] = assess(Asset("T1"), arced()).instructions
    shown = run("show T1")
    assert f"In force since {day(ago(20))}, until an engineer releases it." in shown
    assert "Missing: " in shown
    assert "\n  Do: " in shown
    assert shown[: shown.index("Dissolved gas\n")].count(instruction.because) == 1


def test_energising_against_an_instruction_is_said_everywhere(run):
    run(f"event T1 switched_off --date {ago(15)}", f"event T1 energised --date {ago(5)}", "sweep")
    said = f"The unit was energised against an instruction on {day(ago(5))}."
    assert said in run("list")
    assert f"{day(ago(15))}: Switched off.\n  {day(ago(5))}: Energised. That was against" in run("show T1")
    assert "Energised against an instruction\n  T1" in run("maintenance")


def test_a_release_despite_checks_is_on_the_timeline_and_the_first_page(tmp_path):
    history = arced()
    orders = tuple(each.as_released() for each in assess(Asset("T1"), history).orders)
    history.releases.append(Release(ago(3), "Example engineer", HOSTILE, orders, ("A good turns ratio",)))
    text = pages_of(history, tmp_path)
    for page in ("T1", "maintenance"):
        assert "released by example engineer" in text[page].lower()
        assert f"{HOSTILE} Released despite missing checks: a good turns ratio." in text[page]
    assert "Released despite missing checks: T1" in text["maintenance"]


def test_a_store_reports_the_releases_of_the_last_month(run):
    run("sweep", "release T1 --why 'Needed for the peak' --despite-checks --by Example")
    assert f"By Example on {day(ago(0))}: “Needed for the peak” Released despite missing" in run("maintenance")
    assert f"{day(ago(0))}: Released by Example: " in run("show T1")


def test_an_instruction_that_is_ready_is_named_on_every_page(tmp_path):
    later = [Sample(CLEAN, ago(days), source="field") for days in (15, 10)]
    text = pages_of(History([Sample(CLEAN, ago(200)), Sample(ARC, ago(20)), *later]), tmp_path)
    assert "it stands until an engineer releases it" in text["T1"]
    assert "ready for release" in text["index"]
    assert "Ready for release: T1" in text["maintenance"]


def test_an_outage_is_shaded_and_only_its_work_is_labelled(tmp_path):
    pages_of(arced(Event("switched_off", ago(15)), Event("oil_treated", ago(12)), Event("energised", ago(9))), tmp_path)
    chart = (tmp_path / "T1.html").read_text(encoding="utf-8").split("<figure")[1].split("</figure>")[0]
    assert "Out of service" in chart
    assert "Oil treated" in chart
    assert "Energised" not in chart
    assert chart.count('class="sample hue0"') == 3


def test_a_retired_unit_says_so_and_has_nothing_due(run):
    shown = run(f"event T1 retired --date {ago(5)}", "show T1")
    assert f"This unit was retired on {day(ago(5))}." in shown
    assert not any(words in shown for words in ("Act by", "Retest by", "overdue", "Test next"))


def test_the_example_fleet_has_a_lapsed_instruction():
    assert {each.state for each in assess_fleet(example_fleet())["SQ-T4"].past_instructions} == {"lapsed"}
