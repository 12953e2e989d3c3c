"""Each use case gives one answer, from Python, the command line and the web app."""

import pickle
from datetime import date, datetime, timedelta

import numpy as np
import pytest

import coilwatch
from coilwatch import Event, FleetFilter, Hint, InputError, Sample, Stamp
from tests.cli import coilwatch as run
from tests.coilwatch.web.support import client_of
from tests.stores import ARCING, STAMP

HEALTHY = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0}
YESTERDAY = date.today() - timedelta(1)


def shown(store):
    (summary,) = store.summaries(FleetFilter(id="T1"))
    assert not summary.pending
    return summary.verdict, summary.condition, summary.retest_date


def fresh(store):
    assessment = coilwatch.assess_stored(store, "T1")
    return assessment.verdict, assessment.condition, assessment.retest_date


def test_no_write_of_the_store_leaves_its_summary_behind(store):
    coilwatch.record_results(store, None, "T1", HEALTHY, taken=YESTERDAY - timedelta(90), create={})
    healthy = shown(store)
    writes = [
        lambda: store.add_sample("T1", Sample({gas: np.int64(ppm) for gas, ppm in ARCING.items()}, YESTERDAY), STAMP),
        lambda: store.exclude("T1", np.int64(2), STAMP),
        lambda: store.restore("T1", 2, STAMP),
        lambda: store.exclude("T1", 2, STAMP, "C2H2"),
        lambda: store.correct("T1", 2, {"c2h2": np.float32(150)}, STAMP),
        lambda: store.add_event("T1", Event("oil_replaced", datetime.now()), STAMP),
        lambda: store.withdraw_event("T1", 1, STAMP),
        lambda: store.edit_asset("T1", {"year": np.int64(1990)}, STAMP),
        lambda: store.withdraw(store.logbook("T1").samples[1].change.number, STAMP),
    ]
    conditions = []
    for write in writes:
        assert write()
        assert shown(store) == fresh(store)
        conditions.append(shown(store)[1])
    assert conditions[0] in ("alert", "urgent")
    assert conditions[1] == conditions[-1] == healthy[1] != conditions[0]


def test_the_store_refuses_an_impossible_value_whole(store):
    store.add_asset("T1", {}, STAMP)
    with pytest.raises(InputError, match="Hydrogen: '-1' is impossible"):
        store.add_sample("T1", Sample({"h2": -1, "water": 9}), STAMP)
    with pytest.raises(InputError, match="at least one result"):
        store.add_sample("T1", Sample({"h2": np.nan}), STAMP)
    assert store.load("T1")[1].samples == []


def test_an_entry_takes_numbers_and_names_every_problem(store):
    coilwatch.add_asset(store, None, 101, {"year": np.int64(1990), "serial": 20260001, "indoor": np.True_})
    assert store.asset("101").nameplate == {"year": 1990, "serial": "20260001", "indoor": True}
    results = {"h2": np.int64(1234), "furfural": 1.234, "water": np.nan}
    assert coilwatch.record_results(store, None, 101, results).sample.values == {"h2": 1234, "furfural": 1.234}
    with pytest.raises(InputError) as refusal:
        coilwatch.record_results(store, None, 101, {"h2": -1, "ch4": 5, "water": np.inf})
    assert list(refusal.value.fields) == ["h2", "water"]
    with pytest.raises(InputError, match="confirmed"):
        coilwatch.record_inspection(store, None, 101, "oil.arcing", confirmed="no")


def test_a_filter_takes_one_condition_and_refuses_a_misspelt_one(store):
    coilwatch.add_asset(store, None, "T1")
    assert store.count(FleetFilter(conditions="unknown")) == 1
    assert list(store.fleet("T1").assets) == ["T1"]
    with pytest.raises(InputError, match="Urgent"):
        FleetFilter(conditions=["Urgent"])
    with pytest.raises(InputError, match="sort"):
        store.summaries(sort="worst")


def test_furfural_on_a_tap_changer_is_refused_by_every_front_end():
    problem = "is not an exam of an asset of type tap-changer compartment"
    with coilwatch.Store("coilwatch.db", create=True) as store:
        coilwatch.record_results(store, None, "L1", {"water": 14}, create={"type": "tap_changer"})
        with pytest.raises(InputError, match=problem):
            coilwatch.correct_results(store, None, "L1", 1, {"furfural": 1}, Stamp(why="test"))
        assert problem in run("correct", "L1", 1, "furfural=1", "--why", "test", expect=2).stderr
        form = {"action": "correct", "exam": "furfural", "value": "1", "why": "test"}
        page = client_of(store).post("/asset/correct?id=L1&sample=1", data=form)
        assert (page.status_code, problem in page.text.lower()) == (422, True)
        assert store.load("L1")[1].samples[0].values == {"water": 14}


@pytest.mark.parametrize(
    ("text", "hint", "flag", "field"),
    [
        (
            "asset;date;2FAL ppb\nT1;2025-05-01;1,234\n",
            Hint("decimal", ","),
            '--decimal ","',
            "“comma” under “Decimal mark”",
        ),
        (
            "asset,date,h2\nT1,03/04/2024,5\n",
            Hint("date_order", "day_first"),
            "--day-first",
            "“day first” under “Dates”",
        ),
        ("asset,h2\nT1,5\n", Hint("default_date"), "--date", "“Date of rows that have none”"),
        ("van,shape\nred,round\n", Hint("columns", "HEADER=EXAM"), '--map "HEADER=EXAM"', "under “Map columns”"),
    ],
)
def test_each_front_end_names_its_own_way_out(tmp_path, text, hint, flag, field):
    (tmp_path / "lab.csv").write_text(text)
    with pytest.raises(InputError) as refusal:
        coilwatch.import_reading("coilwatch.db", coilwatch.read_files("lab.csv"))
    assert hint in pickle.loads(pickle.dumps(refusal.value)).hints
    assert "ReadOptions(" in refusal.value.__notes__[0]
    assert not (tmp_path / "coilwatch.db").exists()
    assert flag in run("import", "lab.csv", expect=2).stderr
    with coilwatch.Store("coilwatch.db", create=True) as store:
        page = client_of(store).post("/upload", files={"files": ("lab.csv", text)}).text
    assert field in page
    assert " --" not in page


def test_a_warning_on_a_page_names_no_flag_and_the_api_gives_hints_as_data():
    text = "asset,date,h2,furfural of the old lab\nT1,2025-05-01,5,0.2\n"
    with coilwatch.Store("coilwatch.db", create=True) as store:
        client = client_of(store)
        page = client.post("/upload", files={"files": ("lab.csv", text)}).text
        store.add_asset("T1", {}, STAMP)
        answer = client.post("/api/results", json={"asset": "T1", "results": {"zzzzqq": 1}}).json()
    assert "“furfural of the old lab=furfural” under “Map columns”" in page
    assert " --" not in page
    assert answer["hints"] == [{"option": "exams", "value": ""}]
