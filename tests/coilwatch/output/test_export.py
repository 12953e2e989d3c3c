import csv
from dataclasses import astuple
from datetime import date, datetime

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from coilwatch.errors import InputError
from coilwatch.fleet import ExcludedSample, Fleet, limits
from coilwatch.intake import read_files
from coilwatch.output.export import write_export
from engine.asset import Asset, DataNote, Event, History, Sample, Series
from tests.coilwatch.intake.support import KNOWLEDGE, read
from tests.shared import SHARED_DATA, needs_shared_data

SUFFIXES = [".csv", ".xlsx", ".json"]
FORMULA = '=HYPERLINK("x")'


def awkward_fleet():
    noon = datetime(2024, 3, 4, 12, 30, 15)
    time = np.array(["2024-01-01T00:00", "2024-01-01T01:00", "2024-01-01T02:00"], dtype="datetime64[s]")
    plate = {"site": "+Süd; 2", "unit": "ppm", "kv": 0.1 + 0.2, "year": 1978, "in_service": False, "fluid": "other"}
    assets = [
        Asset(FORMULA, "gsu", plate),
        Asset("007", "OCB", {"name": "'=1"}),
        Asset("n/a", nameplate={"model": "-"}),
    ]
    samples = [
        Sample(
            {"h2": 1.234, "c2h2": 0, "breakdown_d877": 60}, noon, {"c2h2": "<0.5", "breakdown_d877": ">60"}, "@a", 7
        ),
        Sample({"h2": 1.234, "oil_temperature": -5, "sulfur": "corrosive", "co": 0}, noon, {"co": "ND"}),
        Sample({"furfural": 12, "n2": 0, "o2": 0}),
        Sample({"furfural": 1e-7}),
    ]
    histories = {
        FORMULA: History(
            samples,
            [Event("repaired", date(2020, 1, 2), "-two\nlines ")],
            Series(time, np.array([400, np.nan, 0]), None, np.array([40.0, 0, 41]), "A"),
            [DataNote("'651' is impossible", "a.csv", 3, "d877")],
        ),
        "007": History(series=Series(time, np.array([0.5, 0.6, 0.7]), np.array([-1.0, 0, 1]))),
        "n/a": History(),
    }
    excluded = [ExcludedSample("007", Sample({"h2": 9000}, datetime(2023, 1, 1), file="b.csv", row=2), "=wrong bottle")]
    return Fleet({asset.id: asset for asset in assets}, histories, excluded)


def assert_same(fleet, original):
    assert (fleet.assets, fleet.named_by_row) == (original.assets, set())
    assert fleet.excluded == original.excluded
    for key, before in original.histories.items():
        after = fleet.histories[key]
        assert (after.samples, after.events, after.notes) == (before.samples, before.events, before.notes)
        np.testing.assert_equal(after.series and astuple(after.series), before.series and astuple(before.series))


def round_trip(fleet, path):
    write_export(fleet, path, KNOWLEDGE)
    return read_files([path], KNOWLEDGE).fleet


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("make", [awkward_fleet, Fleet])
def test_an_export_comes_back_whole(tmp_path, suffix, make):
    fleet = round_trip(make(), tmp_path / f"fleet{suffix}")
    assert_same(fleet, make())
    assert fleet.warnings == []


@needs_shared_data
@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_utilitys_fleet_comes_back_whole(tmp_path, suffix):
    fleet = read_files(
        [*(SHARED_DATA / "utility-fleet").glob("*.csv"), SHARED_DATA / "logger-series.csv"], KNOWLEDGE
    ).fleet
    assert_same(round_trip(fleet, tmp_path / f"fleet{suffix}"), fleet)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.text("=+-@' \t\r\n\",;|#:aé0.", min_size=1, max_size=8), st.sampled_from([".csv", ".json"]))
def test_any_text_comes_back(tmp_path, text, suffix):
    history = History(events=[Event("repaired", date(2020, 1, 2), text)])
    fleet = Fleet({text: Asset(text, nameplate={"site": text})}, {text: history})
    assert_same(round_trip(fleet, tmp_path / f"fleet{suffix}"), fleet)


def test_no_text_in_a_csv_export_would_run_as_a_formula(tmp_path):
    write_export(awkward_fleet(), tmp_path / "fleet.csv", KNOWLEDGE)
    with (tmp_path / "fleet.csv").open(encoding="utf-8-sig", newline="") as file:
        cells = {cell for row in csv.reader(file) for cell in row}
    assert {cell for cell in cells if cell.startswith(("=", "+", "-", "@"))} == {"-5", "-1"}


def test_the_first_format_stays_readable_and_a_newer_one_is_refused():
    text = "record,asset,type,date,h2,coilwatch_export\nasset,'=A,gsu,,,1\nsample,'=A,,2024-01-02,<1,1\n"
    fleet = read(text)
    assert fleet.assets == {"=A": Asset("=A", "gsu")}
    assert fleet.histories["=A"].samples[0].bounds == {"h2": "<1"}
    for newer in (text.replace(",1\n", ",99\n"), '{"coilwatch_export": 99, "things": {}}'):
        with pytest.raises(InputError, match="newer Coilwatch"):
            read(newer)


def test_a_failed_export_leaves_the_old_file(tmp_path):
    path = tmp_path / "fleet.xlsx"
    path.write_bytes(b"old")
    with pytest.raises(InputError, match="does not fit"):
        write_export(Fleet({"T1": Asset("T1", nameplate={"name": "x" * 40_000})}, {"T1": History()}), path, KNOWLEDGE)
    with pytest.raises(InputError, match=r"\.csv, \.xlsx, \.json"):
        write_export(Fleet(), tmp_path / "fleet.doc", KNOWLEDGE)
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("fleet.xlsx", b"old")]


def test_an_export_that_could_not_be_read_again_is_not_written(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 10)
    write_export(awkward_fleet(), tmp_path / "fleet.json", KNOWLEDGE)
    with pytest.raises(InputError, match="too large to import again"):
        write_export(awkward_fleet(), tmp_path / "fleet.csv", KNOWLEDGE)


def test_an_export_that_was_edited_in_a_spreadsheet_is_still_one():
    fleet = read("Our fleet\n\nRecord;Asset;Date;H2;Acid number;Coilwatch export\nSample;'=A;15.03.2024;1,125;0,03;1\n")
    assert fleet.histories["=A"].samples[0].values == {"h2": 1.125, "acid_number": 0.03}


@pytest.mark.parametrize("name", ["fleet.csv", "fleet.xlsx", "fleet.json"])
def test_positions_sources_and_the_scope_of_repairs_come_back(name):
    day = datetime(2025, 5, 1)
    samples = [
        Sample({"bushing_power_factor": 0.3}, day, position=position, source="field")
        for position in ("H1", "1V", "=H3", "007", "-", None)
    ]
    samples += [
        Sample({"h2": 20.0}, day, source="monitor"),
        Sample({"h2": 20.0}, day),
        Sample({"winding_resistance_a": 0.5, "winding_resistance_b": 0.51}, day, position="H tap -3"),
        Sample({"bushing_power_factor": 0.3, "water": 9.0}, day, position="X1"),
    ]
    events = [Event("replaced", day.date(), "", "bushing", "H1"), Event("repaired", day.date(), "heater", "other")]
    excluded = [ExcludedSample("T1", samples[0], "wet porcelain")]
    write_export(Fleet({"T1": Asset("T1")}, {"T1": History(samples, events)}, excluded), name, KNOWLEDGE)
    fleet = read_files([name], KNOWLEDGE).fleet
    assert (fleet.histories["T1"].samples, fleet.histories["T1"].events) == (samples, events)
    assert (fleet.excluded, fleet.warnings) == (excluded, [])
