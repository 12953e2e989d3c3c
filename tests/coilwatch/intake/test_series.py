import numpy as np
import pytest

from coilwatch.errors import InputError
from coilwatch.intake import ReadOptions, read_series
from tests.coilwatch.intake.support import KNOWLEDGE, read, upload
from tests.shared import SHARED_DATA, needs_shared_data


def series_of(text, **options):
    return read_series(upload(text), KNOWLEDGE, ReadOptions(**options))


def hourly(header, cells):
    return series_of(
        f"time,{header}\n" + "".join(f"2024-01-01T{hour:02}:00,{cell}\n" for hour, cell in enumerate(cells))
    )


@pytest.mark.parametrize(
    ("header", "cell", "load", "unit"),
    [
        ("load", 0.8, 0.8, "pu"),
        ("Load (%)", 80, 0.8, "pu"),
        ("load", "80%", 0.8, "pu"),
        ("load_a", 410, 410, "A"),
        ("Load [kVA]", 1500, 1.5, "MVA"),
        ("IL1,IL2,IL3", "10,30,20", 30, "A"),
    ],
)
def test_the_unit_of_load(header, cell, load, unit):
    series = hourly(header, [cell]).series
    assert (series.load.tolist(), series.load_unit) == ([load], unit)


def test_a_load_that_cannot_be_per_unit_is_not_half_read():
    result = hourly("load,ambient", ["80,20", "2,20", "95,20"])
    assert result.series.load is None
    assert "load (%)" in result.notes[-1].message


def test_ambient_in_kelvin_is_set_aside_unless_the_header_says_so():
    result = hourly("load,ambient", ["1,293.15", "1,294.15"])
    assert result.series.ambient_c is None
    assert (result.notes[0].row, result.notes[0].column) == (2, "ambient")
    assert hourly("load,ambient (K)", ["1,293.15"]).series.ambient_c.tolist() == [20]


def test_rows_are_sorted_repeats_averaged_and_gaps_named():
    times = ["01T02:00", "01T00:00", "01T01:00", "01T01:00", "01T03:00", "05T03:00"]
    result = series_of("time,load\n" + "".join(f"2024-01-{time},{index / 4}\n" for index, time in enumerate(times)))
    assert result.series.load.tolist() == [0.25, 0.625, 0, 1, 1.25]
    assert [(note.row, note.message.split()[0]) for note in result.notes] == [(5, "repeated"), (7, "gaps")]
    assert "96 h" in result.notes[1].message


def test_spikes_and_dead_sensors_are_set_aside_but_frost_and_steps_are_not():
    np.testing.assert_array_equal(
        hourly("top_oil", [50, 51, 120, 52, 0, 0, 53]).series.top_oil_c, [50, 51, np.nan, 52, np.nan, np.nan, 53]
    )
    assert hourly("ambient", [2, 1, 0, 0, -1]).notes == []
    assert hourly("top_oil", [50, 75, 95, 110, 112]).notes == []
    assert hourly("load", [0.5, 1.8, 0.5, 0, 0.5]).notes == []


def test_offsets_put_a_change_to_summer_time_right():
    series = series_of("time,load\n2024-03-31T01:00+01:00,1\n2024-03-31T03:00+02:00,1\n").series
    assert np.diff(series.time) == np.timedelta64(1, "h")


@pytest.mark.parametrize(
    "text",
    [
        "time_h,load\n0,1\n1.5,1\n",
        "time (min),load\n0,1\n90,1\n",
        "time,load\n23:00,1\n00:30,1\n",
        "date;time;load\n13.01.2024;23:00;1\n14.01.2024;00:30;1\n",
    ],
)
def test_other_ways_to_give_the_time(text):
    assert np.diff(series_of(text).series.time) == np.timedelta64(90, "m")


def test_one_asset_among_several_must_be_named():
    text = "asset,time,load\nA,2024-01-01,0.5\nB,2024-01-01,0.7\n"
    assert series_of(text, default_asset="B").series.load.tolist() == [0.7]
    with pytest.raises(InputError, match="'A', 'B'"):
        series_of(text)
    with pytest.raises(InputError, match="needs a time column"):
        series_of("asset,h2\nT1,5\n")


def test_a_nameless_series_joins_the_only_asset_and_files_add_up():
    fleet = read("asset,h2\nT1,5\n", "time,load\n2024-01-01,0.5\n", "time,Oil temperature,ambient\n2024-01-01,40,9\n")
    series = fleet.histories["T1"].series
    assert (series.load.tolist(), series.top_oil_c.tolist(), series.ambient_c.tolist()) == ([0.5], [40], [9])
    assert read("asset,h2\nT1,5\nT2,5\n", "time,load\n2024-01-01,0.5\n").named_by_file == {"second"}


@needs_shared_data
def test_a_real_logger():
    path = SHARED_DATA / "logger-series.csv"
    result = read_series(path, KNOWLEDGE)
    times = {line.split(",")[0] for line in path.read_text("utf-8").splitlines()[1:]}
    assert (len(result.series.time), result.series.load_unit) == (len(times), "A")
    assert 10 < np.nanmin(result.series.top_oil_c) < np.nanmax(result.series.top_oil_c) < 60
    assert np.nanmin(result.series.ambient_c) > 15
    for word in ("repeated", "gaps", "dead sensor", "spikes", "246"):
        assert any(word in note.message for note in result.notes)
    assert not any("impossible" in note.message for note in result.notes)


def test_a_few_readings_out_of_range_are_spikes_and_words_are_named_apart():
    notes = hourly("top_oil", [50, 246, 51, "ERR", 52, 244, 53]).notes
    assert [(note.row, note.message) for note in notes] == [
        (3, "spikes outside -60 to 180 °C are set aside: 2, the first here ('246')"),
        (5, "'ERR' is not a number; set aside"),
    ]


def test_a_hot_spot_keeps_its_peaks_and_its_frost_but_not_its_spikes():
    result = hourly("Hot spot (°C)", [-5, 70, 120, 70, 250, 71])
    np.testing.assert_array_equal(result.series.hot_spot_c, [-5, 70, 120, 70, np.nan, 71])
    assert result.series.load is None
