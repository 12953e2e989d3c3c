from datetime import date

import numpy as np
import pytest

from coilwatch.errors import InputError
from coilwatch.intake import ColumnReport, ReadOptions, read_numeric_table
from engine.asset import Asset, Event
from tests.coilwatch.intake.support import days, read, reading, upload, values


def test_the_report_says_what_each_column_was_taken_for():
    (table,) = reading("Transformer,Sampled,2-FAL [ppb],Operator's name\nT1,2024-01-01,5,x\n").tables
    assert (table.name, table.kind, table.rows, table.ignored) == ("lab.csv", "results", 1, ["Operator's name"])
    assert table.columns[2] == ColumnReport("2-FAL [ppb]", "furfural", "ppb")


def test_nameplates_join_results_in_either_order_and_zeros_stay():
    results, plates = "asset,date,h2\n007,2024-01-01,5\n", "asset,type,kv,unit\n007,GSU,230,U1\n8,OCB,,\n"
    for fleet in (read(results, plates), read(plates, results)):
        assert fleet.assets == {"007": Asset("007", "gsu", {"kv": 230, "unit": "U1"}), "8": Asset("8", "OCB")}
        assert values(fleet, "007") == [{"h2": 5}]


def test_a_nameplate_that_is_repeated_counts_from_its_newest_row():
    fleet = read("asset,date,kv,h2\nT1,2020-01-05,110,5\nT1,2022-01-05,220,5\nT1,2024-01-05,110,5\nT1,2021-01-05,220,5")
    assert fleet.assets["T1"].nameplate["kv"] == 110
    (warning,) = fleet.warnings
    assert "row 3" in warning
    assert "220 contradicts" in warning


def test_the_newest_row_gives_the_nameplate_and_the_older_is_named():
    fleet = read("asset,date,fluid,h2\nT1,2024-01-01,FR3,5\nT1,2010-01-01,mineral,5\n")
    assert fleet.assets["T1"].nameplate == {"fluid": "natural_ester"}
    assert "row 3, column fluid" in fleet.warnings[0]


def test_two_samples_of_one_day_are_both_kept():
    assert values(read("asset,date,h2\nT1,2024-01-01,5\nT1,2024-01-01,5\n")) == [{"h2": 5}, {"h2": 5}]


def test_rows_without_an_asset_and_undated_repeats_are_named_by_row():
    fleet = read("asset,h2\n,1\nT1,2\nT1,3\nT2,4\n", "asset,fluid\nT1,FR3\n")
    assert set(fleet.assets) == {"row 2", "T1 row 3", "T1 row 4", "T2"}
    assert fleet.named_by_row == {"row 2", "T1 row 3", "T1 row 4"}
    assert fleet.assets["T1 row 4"].nameplate == {"fluid": "natural_ester"}
    assert values(fleet, "T1 row 4") == [{"h2": 3}]
    assert set(read("h2\n1\n", "ch4\n2\n").assets) == {"lab.csv row 2", "second.csv row 2"}


def test_undated_files_of_different_exams_are_one_asset():
    assert list(read("asset,h2\nT1,5\n", "asset,water\nT1,9\n").assets) == ["T1"]


def test_a_default_asset_takes_the_nameless_rows():
    assert days(read("date,h2\n2023-01-01,1\n2024-01-01,2\n", default_asset="T1")) == ["2023-01-01", "2024-01-01"]


def test_a_long_table_with_units_methods_and_signs():
    fleet = read(
        "asset,date,Test,Parameter,Qualifier,Result,Units,Method\n"
        "T1,2024-01-01,DGA,Acetylene,<,1,µL/L,D3612\n"
        "T1,2024-01-01,Furans,2FAL,,120,ppb,\n"
        "T1,2024-01-01,Oil,Dielectric breakdown,,33,kV,ASTM D1816-12 (1 mm)\n"
        "T1,2024-01-01,Oil,Water,,3,%,\n"
        "T1,2024-01-01,Oil,Density,,0.88,g/mL,\n"
    )
    assert values(fleet) == [{"c2h2": 0, "furfural": 0.12, "breakdown_d1816_1mm": 33}]
    assert list(map(fleet.histories["T1"].samples[0].row_of, values(fleet)[0])) == [2, 3, 4]
    assert "'Density' is not a known exam" in fleet.warnings[0]
    assert "'%' is not a unit for “Water in oil”" in fleet.warnings[1]


def test_a_long_table_keeps_two_samples_of_one_day_apart():
    rows = [("h2", 500), ("c2h2", 1), ("h2", 5), ("c2h2", 90)]
    fleet = read("asset,date,exam,value\n" + "".join(f"T1,2024-01-01,{exam},{value}\n" for exam, value in rows))
    assert values(fleet) == [{"h2": 500, "c2h2": 1}, {"h2": 5, "c2h2": 90}]


def test_undated_long_rows_are_one_asset_until_an_exam_repeats():
    assert values(read("asset,exam,value\nT1,h2,5\nT1,pump_noise,noisy\n")) == [{"h2": 5, "pump_noise": "noisy"}]
    fleet = read("asset,exam,value\nT1,h2,5\nT1,co,9\nT1,h2,6\n")
    assert (values(fleet, "T1 row 2"), values(fleet, "T1 row 4")) == ([{"h2": 5, "co": 9}], [{"h2": 6}])


def test_a_method_column_files_breakdown_voltage_by_method():
    fleet = read(
        "asset,date,BDV,method\nT1,2023-01-01,30,ASTM D877\nT1,2024-01-01,60,IEC 60156:2018\nT1,2025-01-01,40,\n"
    )
    assert values(fleet) == [{"breakdown_d877": 30}, {"breakdown_iec60156": 60}, {"breakdown_voltage": 40}]


def test_headers_that_can_mean_two_things():
    assert values(read("Unit,h2\nT1,5\n")) == [{"h2": 5}]
    assert values(read("asset,unit,furfural\nT1,ppb,50\n")) == [{"furfural": 0.05}]
    assert days(read("asset,year,h2\nT1,2020,5\nT1,2021,6\n")) == ["2020-01-01", "2021-01-01"]
    assert read("asset,year,h2\nT1,1980,5\n").assets["T1"].nameplate == {"year": 1980}
    assert read("asset,type,h2\nT1,D2,5\nT2,T3,6\n").assets["T1"].type == "transformer"
    assert read("asset,type,h2\nT1,motor,5\n").assets["T1"].type == "motor"


@pytest.mark.parametrize("header", ["type", "compartment", "Sampling point"])
def test_a_tap_changers_gas_is_never_its_transformers(header):
    fleet = read(f"asset,{header},date,c2h2\nT1,main tank,2024-01-01,0\nT1,OLTC,2024-01-01,900\n")
    assert values(fleet) == [{"c2h2": 0}]
    assert fleet.assets["T1-OLTC"] == Asset("T1-OLTC", "tap_changer", {"parent": "T1"})


def test_one_name_with_two_types_in_two_registers_is_refused():
    with pytest.raises(InputError, match="give each its own name"):
        read("asset,type,kv\nT1,transformer,69\n", "asset,type,kv\nT1,LTC,69\n")


def test_results_by_serial_number_find_their_asset():
    assert values(read("Serial No.,h2\nS-9,5\n", "asset,serial\nT1,S-9\n")) == [{"h2": 5}]


def test_a_report_with_labels_above_its_table():
    fleet = read("Oil report\nEquipment:,T1,,Voltage: 138 kV\nSample date:,15 Mar 2024\n\nTest,Result,Unit\nH2,5,ppm\n")
    assert (days(fleet), values(fleet), fleet.assets["T1"].nameplate) == (["2024-03-15"], [{"h2": 5}], {"kv": 138})


def test_a_block_for_each_asset():
    fleet = read("Asset: T1\ndate,h2,co\n2024-01-01,5,9\n\nAsset: T2\ndate,h2,co\n2024-01-01,6,8\n")
    assert (values(fleet), values(fleet, "T2")) == ([{"h2": 5, "co": 9}], [{"h2": 6, "co": 8}])


def test_samples_that_run_across_the_page():
    fleet = read(
        "Transformer:,T1\nGas,Unit,2023-03-01,2024-03-01,Limit\nH2,ppm,5,-6,100\nCH4,ppm,7,8,120\n2FAL,ppb,50,60,100\n"
    )
    assert days(fleet) == ["2023-03-01", "2024-03-01"]
    assert values(fleet) == [{"h2": 5, "ch4": 7, "furfural": 0.05}, {"ch4": 8, "furfural": 0.06}]
    assert fleet.warnings[0].startswith("lab.csv, row 3, column 4: '-6' is impossible")


def test_events():
    fleet = read("asset,date,event,note\nT1,2020-05-06,Oil treated,by truck\nT1,2021-01-01,painted,\nT1,,repaired,\n")
    assert fleet.histories["T1"].events == [Event("oil_treated", date(2020, 5, 6), "by truck")]
    assert [note.row for note in fleet.histories["T1"].notes] == [3, 4]


def test_two_traces_give_their_agreement_in_each_band():
    khz = np.arange(1.0, 1001.0)
    reference = -40 + 10 * np.sin(khz / 7)
    measured = np.where(khz > 600, -80 - reference, reference)
    rows = "".join(f"T1,{f},{a:.4f},{b:.4f}\n" for f, a, b in zip(khz, reference, measured, strict=True))
    (result,) = values(read("asset,Frequency (kHz),Reference (dB),Measured (dB)\n" + rows))
    # Identical traces reach the cap of 10; mirrored ones have r = -1, and so R = -log10(2).
    assert result == pytest.approx({"sfra_low_band": 10, "sfra_mid_band": 10, "sfra_high_band": -0.301}, abs=0.01)


COLUMNS = {"time_h": ["time", "hours"], "dp": [], "oil": ["fluid"]}


def test_a_numeric_table_under_the_callers_names():
    text = "Run 4\nFluid;Time [days];DP;Who\nester;0;1.100,5;A\nester;1,5;n/a;B\nester;3;<200;C\n"
    table = read_numeric_table(upload(text.encode("utf-16")), COLUMNS, required=["dp"], text=["oil"])
    np.testing.assert_array_equal(table.numbers["time_h"], [0, 1.5, 3])
    np.testing.assert_array_equal(table.numbers["dp"], [1100.5, np.nan, np.nan])
    assert (table.rows, table.units["time_h"], table.texts, table.ignored) == (
        [3, 4, 5],
        "days",
        {"oil": ["ester"] * 3},
        ["Who"],
    )
    assert "row 5, column DP" in table.warnings[0]


def test_a_numeric_table_is_refused_by_row_and_column():
    with pytest.raises(InputError, match="row 3, column dp: 'torn' is not a number"):
        read_numeric_table(upload("time,dp\n1,900\n2,torn\n"), COLUMNS)
    with pytest.raises(InputError, match="has no column for dp"):
        read_numeric_table(upload("time,x\n1,900\n"), COLUMNS, required=["dp"])
    mapped = read_numeric_table(upload("time,x\n1,900\n"), COLUMNS, ReadOptions(columns={"x": "dp"}), required=["dp"])
    assert mapped.numbers["dp"].tolist() == [900]


def test_a_name_that_every_site_uses_is_not_one_asset():
    rows = "North,T1,2024-01-01,5\nSouth,T1,2024-01-01,900\nSouth,T9,2024-01-01,7\n"
    assert list(read("Substation,Transformer,date,h2\n" + rows).assets) == ["North T1", "South T1", "T9"]
    moved = read("site,asset,date,h2\nNorth,TX-2041,2010-01-01,5\nSouth,TX-2041,2024-01-01,6\n")
    assert moved.assets == {"TX-2041": Asset("TX-2041", nameplate={"site": "South"})}


def test_sites_are_told_apart_across_files_however_they_are_spelt():
    north, south = (f"site,asset,date,h2\n{row}\n" for row in ("North,T1,2024-01-01,900", "South,T1,2024-06-01,5"))
    assert list(read(north, south).assets) == ["North T1", "South T1"]
    assert list(read(north, "site,asset,kv\nNORTH SUBSTATION,T1,69\n").assets) == ["T1"]
    joined = read(north, "site,asset,kv\nNorth,T1,69\nSouth,T1,138\n")
    assert (values(joined, "North T1"), joined.assets["North T1"].nameplate["kv"]) == ([{"h2": 900}], 69)


def test_a_sample_dated_in_the_future_is_named():
    warnings = read(f"asset,date,h2\nT1,2024-01-01,5\nT1,{date.today().year + 9}-01-01,900\n").warnings
    assert len(warnings) == 1
    assert "row 3, column date: is dated in the future" in warnings[0]


@pytest.mark.parametrize("first", ["ID", "Equipment"])
def test_a_row_counter_or_a_type_is_not_the_assets_name(first):
    cells = {"ID": "12", "Equipment": ["Transformer"] * 2}[first]
    fleet = read(f"{first},Serial,date,h2\n{cells[0]},S1,2023-01-01,5\n{cells[1]},S1,2024-01-01,6\n")
    assert list(fleet.assets) == ["S1"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [("Oil-filled 3-phase transformer", "transformer"), ("TDN-16000/110", "transformer"), ("Current transformer",) * 2],
)
def test_types_in_a_utilitys_own_words(text, expected):
    assert read(f"asset,Type,h2\nT1,{text},5\n").assets["T1"].type == expected


def test_a_vague_header_gives_way_to_a_precise_one():
    fleet = read("asset,Furans,2FAL,Temperature,Oil temp,Test voltage,kVA\nT1,0.9,0.5,15,60,10,2500\n")
    assert (values(fleet), fleet.assets["T1"].nameplate) == ([{"furfural": 0.5, "oil_temperature": 60}], {"mva": 2.5})


def test_a_loggers_voltage_is_no_rating():
    fleet = read("asset,time,Voltage,kVA,ambient,cooling\nT1,2024-01-01,240,500,9,OA\nT1,2024-01-02,238,600,9,OA\n")
    assert fleet.assets["T1"].nameplate == {"cooling": "ONAN"}
    assert fleet.histories["T1"].series.load.tolist() == [0.5, 0.6]


def test_an_asset_stays_for_its_excluded_sample_when_its_other_rows_are_named_by_row():
    assert set(read("asset,h2,exclude\nT1,1,\nT1,2,\nT1,3,yes\n").assets) == {"T1", "T1 row 2", "T1 row 3"}
