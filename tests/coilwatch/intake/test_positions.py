"""Electrical tests, sources and scoped events, from the file onward. All tables here are simulated."""

from datetime import datetime, timedelta

import pytest

import coilwatch
from coilwatch.errors import InputError
from coilwatch.intake import ReadOptions, read_files
from engine.parts.positions import Position, parse_position
from tests.coilwatch.intake.support import KNOWLEDGE, read, upload, workbook
from tests.shared import SHARED_DATA, needs_shared_data

SHEETS = SHARED_DATA / "electrical-tests"


def named(name, text, **options):
    return read_files([upload(text, name)], KNOWLEDGE, ReadOptions(**options)).fleet


def results(fleet):
    samples = fleet.histories["T1"].samples
    return {(exam, sample.position): value for sample in samples for exam, value in sample.values.items()}


@pytest.mark.parametrize(
    ("name", "header", "exam", "position", "value"),
    [
        ("a.csv", "C1 H1 %", "bushing_power_factor", "H1", 4),
        ("a.csv", "C1 H2 pF", "bushing_c1_measured", "H2", 4),
        ("a.csv", "C2 X0 %", "bushing_c2_power_factor", "X0", 4),
        ("a.csv", "1U C2 capacitance (nF)", "bushing_c2_measured", "1U", 4000),
        ("a.csv", "Bushing H2 PF (%)", "bushing_power_factor", "H2", 4),
        ("a.csv", "bushing_power_factor_H3", "bushing_power_factor", "H3", 4),
        ("a.csv", "H1 C1 nameplate pF", "bushing_c1_nameplate", "H1", 4),
        ("a.csv", "Bushing C1 capacitance (pF)", "bushing_c1_measured", None, 4),
        ("a.csv", "Hot collar X1 (W)", "bushing_hot_collar", "X1", 4000),
        ("collar caliente.csv", "Y2 mW", "bushing_hot_collar", "Y2", 4),
        ("a.csv", "H ICH+ICHL %", "winding_power_factor", "CH+CHL", 4),
        ("a.csv", "X ICLH Pf", "winding_capacitance_measured", "CLH", 4),
        ("a.csv", "CHL PF @ 10 kV", "winding_power_factor", "CHL", 4),
        ("a.csv", "R POS2 mA", "excitation_current", "phase R tap 2", 4),
        ("a.csv", "Exciting current H1-H2 (A)", "excitation_current", "H1-H2", 4000),
        ("a.csv", "H POS3 S 75°C [mΩ]", "winding_resistance_measured", "H phase S tap 3", 0.004),
        ("a.csv", "HV tap 20 C (ohm)", "winding_resistance_measured", "HV phase C tap 20", 4),
        ("a.csv", "Resistencia AT fase V toma 05 (mΩ)", "winding_resistance_measured", "H phase V tap 5", 0.004),
        ("a.csv", "Winding resistance (mΩ)", "winding_resistance_measured", None, 0.004),
        ("a.csv", "H-X (MΩ)", "insulation_resistance", "H-X", 4),
        ("TTR.csv", "H-X POS1 R", "turns_ratio_measured", "H-X phase R tap 1", 4),
        ("a.csv", "TTR H1-H0/X1-X0 tap 16R", "turns_ratio_measured", "H-X H1-H0 tap 16R", 4),
        ("a.csv", "Ratio error tap 3 W (%)", "turns_ratio", "phase W tap 3", 4),
        ("a.csv", "Turns ratio", "turns_ratio_measured", None, 4),
        ("a.csv", "turns_ratio", "turns_ratio", None, 4),
        ("leakage-reactance.csv", "H-X MID [%] ONAF 2", "leakage_reactance_measured", "H-X tap mid", 4),
        ("a.csv", "Leakage reactance (%)", "leakage_reactance_measured", None, 4),
        ("a.csv", "Leakage reactance change (%)", "leakage_reactance", None, 4),
        ("a.csv", "Fan 2 vibration (mm/s)", "fan_vibration", "fan 2", 4),
        ("bushings.csv", "H2", "h2", None, 4),
    ],
)
def test_a_header_gives_the_test_the_part_and_the_unit(name, header, exam, position, value):
    assert results(named(name, f"asset,date,{header}\nT1,2025-03-01,4")) == {(exam, position): value}


@pytest.mark.parametrize("case", [str.upper, str.lower])
def test_headers_in_one_case_keep_their_units(case):
    headers = case("C1 H1 %,C1 H1 pF,H POS1 R 75°C [mΩ],H-X [MΩ]")
    assert results(read(f"asset,date,{headers}\nT1,2025-03-01,0.3,280,400,9000")) == {
        ("bushing_power_factor", "H1"): 0.3,
        ("bushing_c1_measured", "H1"): 280,
        ("winding_resistance_measured", "H phase R tap 1"): 0.4,
        ("insulation_resistance", "H-X"): 9000,
    }


def test_other_naming_schemes_reach_the_engine_as_the_same_parts():
    for headers in ("H A tap 2,H B tap 2,H C tap 2", "1U POS2,1V POS2,1W POS2", "HV R POS2,HV Y POS2,HV B POS2"):
        fleet = named("winding resistance.csv", f"asset,date,{headers}\nT1,2025-03-01,1,2,3")
        parts = {value: parse_position(position, "winding") for (_, position), value in results(fleet).items()}
        assert parts == {1: Position("H", "A", "2"), 2: Position("H", "B", "2"), 3: Position("H", "C", "2")}


def test_h2_between_h1_and_h3_is_a_bushing_and_not_hydrogen():
    text = "asset,date,H1,H2,H3\nT1,2025-03-01,0.3,0.4,0.5"
    assert results(named("bushing power factor.csv", text))["bushing_power_factor", "H2"] == 0.4
    with pytest.raises(InputError, match="name a part but not the test"):
        named("a.csv", text)


def test_a_wide_row_becomes_a_sample_for_each_part_and_one_for_the_unit():
    fleet = read("asset,date,h2,C1 H1 %,C1 H1 pF,C1 H2 %\nT1,2025-03-01,12,0.3,280,87")
    assert [(sample.position, sample.values) for sample in fleet.histories["T1"].samples] == [
        (None, {"h2": 12}),
        ("H1", {"bushing_power_factor": 0.3, "bushing_c1_measured": 280}),
    ]
    assert "row 2, column C1 H2 %: '87' is impossible" in fleet.warnings[0]


def test_the_question_about_an_unnamed_test_can_be_answered():
    text = "asset,date,H-X POS1 R,H-X POS1 S\nT1,2025-03-01,3.5,3.6"
    with pytest.raises(InputError) as refusal:
        named("sheet.csv", text)
    header, meaning = refusal.value.hints[0].value.split("=")
    fleet = named("sheet.csv", text, columns={header: meaning})
    assert results(fleet)["turns_ratio_measured", "H-X phase S tap 1"] == 3.6
    assert fleet.warnings == []


def test_a_long_table_takes_the_test_from_the_name_the_unit_and_the_position():
    fleet = read(
        "asset,date,test,position,value,unit\n"
        "T1,2025-03-01,Power factor,H1,0.31,%\n"
        "T1,2025-03-01,Power factor,H2,0.32,%\n"
        "T1,2025-03-01,Power factor,ICHL,0.2,%\n"
        "T1,2025-03-01,Capacitance,H1,280,pF\n"
        "T1,2025-03-01,winding_resistance,H fase R toma 1,400,mΩ\n"
        "T1,2025-03-01,Turns ratio,H-X tap 1,3.52,\n"
        "T1,2025-03-01,h2,,12,ppm\n"
    )
    assert results(fleet) == {
        ("bushing_power_factor", "H1"): 0.31,
        ("bushing_power_factor", "H2"): 0.32,
        ("winding_power_factor", "CHL"): 0.2,
        ("bushing_c1_measured", "H1"): 280,
        ("winding_resistance_measured", "H phase R tap 1"): 0.4,
        ("turns_ratio_measured", "H-X tap 1"): 3.52,
        ("h2", None): 12,
    }
    assert fleet.histories["T1"].samples[0].row_of("bushing_c1_measured") == 5


def test_the_sheets_of_a_workbook_name_their_tests():
    sheets = {
        "Turns ratio": [["asset", "date", "tap", "A", "B", "C"], ["T1", "2025-03-01", 1, 3.51, 3.52, 3.53]],
        "Resistance": [["asset", "date", "winding", "phase", "tap", "Value"], ["T1", "2025-03-01", "HV", "U", 2, 0.4]],
        "Bushings": [["asset", "date", "bushing", "PF (%)", "Cap (pF)"], ["T1", "2025-03-01", "X1", 0.3, 410]],
    }
    assert results(named("tests.xlsx", workbook(sheets))) == {
        ("turns_ratio_measured", "phase A tap 1"): 3.51,
        ("turns_ratio_measured", "phase B tap 1"): 3.52,
        ("turns_ratio_measured", "phase C tap 1"): 3.53,
        ("winding_resistance_measured", "HV phase U tap 2"): 0.4,
        ("bushing_power_factor", "X1"): 0.3,
        ("bushing_c1_measured", "X1"): 410,
    }


def test_undated_rows_at_different_positions_are_one_asset():
    fleet = read("asset,position,bushing_power_factor\nT1,H1,1.4\nT1,H2,0.31")
    assert results(fleet) == {("bushing_power_factor", "H1"): 1.4, ("bushing_power_factor", "H2"): 0.31}


def test_the_nameplates_of_bushings_need_no_date_and_do_not_describe_the_transformer(tmp_path):
    text = "asset,bushing,serial,year,C1 PF (%),C1 (pF)\nT1,H1,B-1,2015,0.25,300\nT1,H2,B-2,2016,0.26,301"
    reading = read_files([upload(text, "bushing nameplates.csv")], KNOWLEDGE)
    assert results(reading.fleet)["bushing_c1_nameplate", "H2"] == 301
    assert results(reading.fleet)["bushing_power_factor_nameplate", "H1"] == 0.25
    assert reading.fleet.assets["T1"].nameplate == {}
    assert coilwatch.import_reading(tmp_path / "fleet.db", reading).samples == 2


def test_a_rebuilt_unit_keeps_its_first_year():
    fleet = read("SERIE,TENSION,POT. PLACA,Año Fab.\nT1,220/60/10,40/40/13.3 ,2019 (1990)")
    assert fleet.assets["T1"].nameplate == {"serial": "T1", "kv": 220, "mva": 40, "year": 1990}
    assert "gives two years" in fleet.warnings[0]


def sources(fleet):
    return [sample.source for sample in fleet.histories["T1"].samples]


def test_a_rows_own_source_comes_before_the_option():
    text = "asset,date,source,h2\nT1,2025-03-01,Lab,1\nT1,2025-04-01,online,2\nT1,2025-05-01,,3"
    assert sources(read(text)) == ["laboratory", "monitor", None]
    assert sources(read(text, source="field")) == ["laboratory", "monitor", "field"]
    assert read("asset,date,source,h2\nT1,2025-03-01,tc10,1").warnings == []


def test_readings_every_few_hours_are_a_monitors_unless_the_user_says_otherwise():
    times = [datetime(2024, 1, 5), *(datetime(2025, 3, 1) + timedelta(hours=6 * step) for step in range(8))]
    text = "asset,date,h2\n" + "\n".join(f"T1,{time},9" for time in times)
    assert sources(read(text)) == [None] + ["monitor"] * 8
    assert "taken as a monitor's" in read(text).warnings[0]
    assert sources(read(text, source="laboratory")) == ["laboratory"] * 9
    daily = "asset,date,h2\n" + "\n".join(f"T1,2025-03-{day:02},9" for day in range(1, 11))
    assert sources(read(daily)) == [None] * 10


def test_an_event_names_its_component_and_position():
    fleet = read(
        "asset,date,event,component,position\n"
        "T1,2025-03-01,replaced,Bushing,H1\nT1,2025-03-02,repair,ventilador,ventilador 2\n"
        "T1,2025-03-03,repair,cabinet heater,"
    )
    assert [(event.kind, event.component, event.position) for event in fleet.histories["T1"].events] == [
        ("replaced", "bushing", "H1"),
        ("repaired", "fan", "fan 2"),
        ("repaired", "other", None),
    ]


@needs_shared_data
def test_a_utilitys_sheets_are_read_whole():
    reading = read_files(sorted(SHEETS.iterdir()), KNOWLEDGE)
    assert len(reading.fleet.assets) == 50
    assert [table.ignored for table in reading.tables] == [[]] * 8
    samples = reading.fleet.histories["P-101"].samples
    found = {(s.position, exam): v for s in samples if s.taken.year == 2016 for exam, v in s.values.items()}
    assert found["H0", "bushing_c2_power_factor"] == 6.33
    assert found["H phase R tap 2", "winding_resistance_measured"] == 0.39323
    assert found["H-Y phase R tap 2", "turns_ratio_measured"] == 12.104


@pytest.mark.parametrize(
    ("written", "part"),
    [
        ("H1/H0", Position("H", "A")),
        ("X2−X0", Position("X", "B")),
        ("Y Ph. C", Position("Y", "C")),
        ("Y phase: S tap=3", Position("Y", "B", "3")),
        ("B phase Y tap no. 1", Position("Y", "B", "1")),
        ("LV winding A-N (tap 3)", Position("X", "A", "3")),
        ("HV U pos. 9b", Position("H", "A", "9B")),
    ],
)
def test_a_position_is_the_same_part_in_a_header_and_in_a_cell(written, part):
    in_header = f"asset,date,Winding resistance {written} (ohm)\nT1,2025-03-01,4"
    in_cell = f"asset,date,position,Winding resistance (ohm)\nT1,2025-03-01,{written},4"
    for text in (in_header, in_cell):
        ((exam, position),) = results(read(text))
        assert (exam, parse_position(position, "winding")) == ("winding_resistance_measured", part)


@pytest.mark.parametrize(
    ("name", "headers", "expected"),
    [
        (
            "a.csv",
            "Excitation current A,Excitation current B,Excitation current C",
            {"phase A": 1, "phase B": 2, "phase C": 3},
        ),
        ("excitation.csv", "POS1 A,POS1 B,POS1 C", {"phase A tap 1": 1, "phase B tap 1": 2, "phase C tap 1": 3}),
        ("excitation.csv", "H1 A,H2 A,H3 A", {"H1": 1000, "H2": 2000, "H3": 3000}),
        ("a.csv", "Hot collar H1 W,Hot collar H2 W,Hot collar H3 W", {"H1": 1000, "H2": 2000, "H3": 3000}),
        ("a.csv", "Hot collar U,Hot collar V,Hot collar W", {"phase U": 1, "phase V": 2, "phase W": 3}),
    ],
)
def test_a_last_letter_is_a_phase_beside_other_phases_and_else_a_unit(name, headers, expected):
    found = results(named(name, f"asset,date,{headers}\nT1,2025-03-01,1,2,3"))
    assert {position: value for (_, position), value in found.items()} == expected


def test_a_last_letter_is_a_phase_in_a_long_table_too():
    rows = "".join(f"T1,2025-03-01,Excitation current {phase},25\n" for phase in "ABC")
    assert results(read(f"asset,date,exam,value\n{rows}")) == {
        ("excitation_current", f"phase {phase}"): 25 for phase in "ABC"
    }
