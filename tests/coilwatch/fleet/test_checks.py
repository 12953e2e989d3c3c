"""Whatever form a value comes in, the answer is that for the plain value, or the caller is told."""

import warnings
from datetime import UTC, date, datetime
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import coilwatch
from coilwatch import Asset, DataWarning, Event, Fleet, History, InputError, Sample, Series

pytestmark = pytest.mark.filterwarnings("error::coilwatch.DataWarning")

DAY, TAKEN = date(2026, 6, 1), datetime(2026, 5, 4)
ARCING = {"h2": 900.0, "ch4": 210.0, "c2h6": 30.0, "c2h4": 340.0, "c2h2": 480.0}
NAMEPLATE = {"year": 1994, "kv": 138.0, "fluid": "mineral", "in_service": True, "cooling": "ONAF"}
MISSING = [float("nan"), np.nan, np.float32("nan"), None, pd.NA, pd.NaT, np.ma.masked, "", Decimal("NaN")]


def answer(values=ARCING, taken=TAKEN, nameplate=NAMEPLATE, as_of=DAY, **more):
    history = History([Sample(values, taken)], **more)
    return coilwatch.assess(Asset("T1", nameplate=nameplate), history, as_of=as_of).to_dict()


def test_the_plain_case_has_a_fault_type_and_a_health_score():
    plain = answer()
    assert plain["dga"]["fault"] == "D2"
    assert plain["health"] is not None


@pytest.mark.parametrize("kind", [int, np.int64, np.uint16, np.float32, np.float64, np.array, Decimal, Fraction, str])
def test_any_kind_of_number_gives_the_same_answer(kind):
    assert answer({gas: kind(ppm) for gas, ppm in ARCING.items()}) == answer()
    assert answer(nameplate=NAMEPLATE | {"year": kind(1994), "kv": kind(138)}) == answer()


def test_other_spellings_give_the_same_answer():
    assert answer(pd.Series(ARCING).rename({"c2h2": "Acetylene", "h2": "H2"})) == answer()
    nameplate = {"Year built": pd.Timestamp("1994-03-01"), "kV": 138, "fluid": "Mineral", "in_service": np.True_}
    assert answer(nameplate=nameplate | {"cooling": "onaf"}) == answer()


@pytest.mark.parametrize("missing", MISSING, ids=repr)
def test_a_missing_value_is_not_measured(missing):
    others = {gas: ppm for gas, ppm in ARCING.items() if gas != "c2h6"}
    assert answer(ARCING | {"c2h6": missing}) == answer(others)
    assert answer(nameplate=NAMEPLATE | {"mva": missing, "paper": missing}) == answer()


@pytest.mark.parametrize("kind", [date.fromisoformat, datetime.fromisoformat, pd.Timestamp, np.datetime64, str])
def test_any_kind_of_date_gives_the_same_answer(kind):
    given = answer(taken=kind("2026-05-04"), as_of=kind("2026-06-01"), events=[Event("repaired", kind("2026-05-20"))])
    assert given == answer(events=[Event("repaired", date(2026, 5, 20))])


def test_times_with_and_without_a_zone_can_be_mixed():
    samples = [Sample({"water": 9}, datetime(2026, 1, 5)), Sample({"water": 11}, datetime(2026, 5, 4, tzinfo=UTC))]
    assert coilwatch.assess(Asset("T1"), samples, as_of=DAY).last_tested == date(2026, 5, 4)


@pytest.mark.parametrize("value", [-5, float("inf"), 2e6, "lots", True, [1, 2]], ids=repr)
def test_an_impossible_value_is_set_aside_aloud(value):
    with pytest.warns(DataWarning, match="T1: co: .*set aside") as caught:
        result = answer(ARCING | {"co": value})
    assert caught[0].filename == __file__
    assert result["dga"] == answer()["dga"]
    assert any(warning.startswith("co: ") for warning in result["warnings"])


@pytest.mark.parametrize(
    ("given", "told"),
    [
        ({"values": {"c2h22": 480}}, "'c2h22' is not a known exam"),
        ({"nameplate": {"yeer": 1994}}, "'yeer' is not a known nameplate field"),
        ({"nameplate": {"kv": 138_000}}, "kv: 138000 is impossible"),
        ({"nameplate": {"fluid": "olive"}}, "fluid: 'olive' is not one of"),
        ({"taken": pd.NaT}, "date is missing"),
        ({"events": [Event("painted", DAY)]}, "'painted' is not one of the events"),
    ],
)
def test_what_cannot_be_used_is_named(given, told):
    with pytest.warns(DataWarning, match=told):
        assert told in " ".join(answer(**given)["warnings"])


@pytest.mark.parametrize(
    ("given", "told"),
    [
        ({"taken": "04/05/2026"}, "T1: taken: .*YYYY-MM-DD"),
        ({"taken": 20260504}, "T1: taken: 20260504 is not a date"),
        ({"as_of": pd.NaT}, "as_of: NaT is not a date"),
        ({"values": [900, 210]}, "T1: values: expected a dict"),
        ({"values": {"h2": 1, "H2": 2}}, "h2 is given twice"),
        ({"series": Series([TAKEN], load=[1, 2])}, "load must have one reading for each"),
        ({"series": Series([0, 1], load=[1, 2])}, "time: 0 is not a date"),
        ({"series": Series([TAKEN], load=[1], load_unit="kW")}, "load_unit"),
    ],
)
def test_a_wrong_kind_of_argument_is_refused_by_name(given, told):
    with pytest.raises(InputError, match=told):
        answer(**given)


def test_a_series_may_be_pandas_columns_in_any_order():
    time = np.datetime64("2026-05-01T00:00:00") + np.arange(24 * 20) * np.timedelta64(1, "h")
    load = 0.9 + 0.25 * np.sin(np.arange(len(time)) / 4)
    frame = pd.DataFrame({"time": time, "load": load, "ambient": 25}).sample(frac=1, random_state=1)
    plain = answer(series=Series(time, load, np.full(len(time), 25.0)))
    assert plain != answer()
    assert answer(series=Series(frame.time, frame.load, list(frame.ambient))) == plain
    assert answer(series=Series(frame.time.dt.tz_localize("UTC"), frame.load, frame.ambient)) == plain


def test_a_fleet_is_converted_and_the_callers_own_is_left_alone():
    sample = Sample({gas: np.int64(ppm) for gas, ppm in ARCING.items()}, date(2026, 5, 4))
    fleet = Fleet({101: Asset(np.int64(101), "Transformer")}, {101: History([sample])})
    assert coilwatch.assess_fleet(fleet, as_of="2026-06-01")[101].dga.fault == "D2"
    assert type(sample.values["h2"]) is np.int64
    coilwatch.write_export(fleet, "fleet.json")
    assert coilwatch.read_files("fleet.json").fleet.histories["101"].samples[0].values == ARCING
    with coilwatch.Store("fleet.db", create=True) as store:
        store.import_fleet(fleet)
        assert store.load(101)[1].samples == [Sample(ARCING, TAKEN)]


def test_what_if_takes_the_same_values():
    def years_gained(year, furfural):
        asset = Asset("T1", nameplate={"year": year, "typical_load_pu": 0.7})
        return coilwatch.what_if(asset, [Sample({"furfural": furfural})], as_of=DAY, load_pu=0.9).years_gained

    assert years_gained(np.int64(1988), np.float32(2.2)) == years_gained(1988, 2.2)


def test_an_exam_that_only_the_sites_knowledge_has_is_not_lost_on_import():
    fleet = Fleet({"T1": Asset("T1")}, {"T1": History([Sample({"our_exam": 3.0}, TAKEN)])})
    with coilwatch.Store("fleet.db", create=True) as store, warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)
        store.import_fleet(fleet)
        assert store.load("T1")[1].samples[0].values == {"our_exam": 3.0}
