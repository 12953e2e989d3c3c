import pytest

from coilwatch.errors import InputError
from coilwatch.intake import Upload, read_files
from coilwatch.intake.cells.text import key_of
from coilwatch.intake.layouts.keeping import keep_columns
from coilwatch.intake.templates import template_headers
from signatures.loader import load_knowledge
from tests.coilwatch.intake.support import KNOWLEDGE, read, reading, values


def one_column(header, cell):
    return read(f'asset,date,n2,"{header}"\nT1,2024-01-01,50000,{cell}\n')


@pytest.mark.parametrize(
    ("header", "cell", "exam", "value"),
    [
        ("Hydrogen (H2)", 12, "h2", 12),
        ("H2 - Hydrogen [ppm]", 12, "h2", 12),
        ("  h2_PPM ", 12, "h2", 12),
        ("H2ppm", 12, "h2", 12),
        ("Dissolved hydrogen in oil, ppm (v/v)", 12, "h2", 12),
        ("H2 / ppm", 12, "h2", 12),
        ("Wasserstoff H2 [µl/l]", 12, "h2", 12),
        ("C₂H₂ µL/L", 3, "c2h2", 3),
        ("Acetlyene", 3, "c2h2", 3),
        ("Ethene", 4, "c2h4", 4),
        ("Ethane (C2H6)", 4, "c2h6", 4),
        ("Carbon Monoxid", 300, "co", 300),
        ("CO 2", 3000, "co2", 3000),
        ("O2 (%)", 2.1, "o2", 21000),
        ("2-FAL [ppb]", 59, "furfural", 0.059),
        ("Furfural (2FAL) mg/kg", 0.4, "furfural", 0.4),
        ("2-Furaldehyde µg/L", 400, "furfural", 0.4),
        ("Moisture (Karl Fischer) ASTM D1533 mg/kg", 14, "water", 14),
        ("MeOH (ppb)", 400, "methanol", 0.4),
        ("5-HMF [ppb]", 20, "hmf_5", 0.02),
        ("Core ground current (mA)", 80, "core_earth_current", 0.08),
        ("IR delta T (°C)", 12, "infrared_temperature_rise", 12),
        ("H2O", 14, "water", 14),
        ("Oil temp (°F)", 104, "oil_temperature", 40),
        ("Oil temperature [K]", 313.15, "oil_temperature", 40),
        ("Top Oil Temp °C", 40, "oil_temperature", 40),
        ("BDV (kV)", 55, "breakdown_voltage", 55),
        ("Dielectric Breakdown ASTM D-877 (kV)", 35, "breakdown_d877", 35),
        ("Dielectric D1816 (2 mm gap), kV", 45, "breakdown_d1816_2mm", 45),
        ("D1816-1mm", 25, "breakdown_d1816_1mm", 25),
        ("Dielectric strength D1816", 45, "breakdown_voltage", 45),
        ("Breakdown voltage IEC 60156 kV/2.5mm", 60, "breakdown_iec60156", 60),
        ("Power factor @ 25°C (%)", 0.05, "oil_power_factor", 0.05),
        ("Power Factor ASTM D924 100 C", 2, "oil_power_factor_100c", 2),
        ("PF_25C", 0.05, "oil_power_factor", 0.05),
        ("Power factor", 1, "oil_power_factor_unstated", 1),
        ("Tan δ at 90 °C (%)", 2, "oil_dissipation_factor_90c", 0.02),
        ("Acidity (mgKOH/g)", 0.03, "acid_number", 0.03),
        ("IFT dynes/cm", 33, "interfacial_tension", 33),
        ("Winding resistance, phase A (mΩ)", 350, "winding_resistance_a", 0.35),
        ("Insulation resistance (GΩ)", 12, "insulation_resistance", 12000),
    ],
)
def test_a_header_gives_its_exam_and_unit(header, cell, exam, value):
    assert values(one_column(header, cell)) == [{"n2": 50000, exam: value}]


@pytest.mark.parametrize(
    "header",
    [
        *("c2h4/c2h2", "CO2:CO", "CH4+C2H4", "H2 limit", "H2 (ppm/day)", "Previous H2", "%CH4", "ΔH2", "H2 (mg)"),
        *("Ethanol", "Total furans", "Estimated DP", "Cost", "Propylene", "Ethane (C2H4)"),
        *("Ambient temperature", "Water (%)", "H2 %", "CO/CO2"),
    ],
)
def test_a_header_that_only_resembles_an_exam_is_not_read(header):
    result = reading(f'asset,date,n2,"{header}"\nT1,2024-01-01,50000,7\n')
    assert values(result.fleet) == [{"n2": 50000}]
    assert result.tables[0].ignored == [header]


def test_a_near_miss_is_named_in_the_warnings():
    assert "if it is “Hydrogen” in ppm" in one_column("H2 lab B", 7).warnings[0]


def test_every_exam_is_read_by_its_id_and_by_its_title():
    for key, exam in KNOWLEDGE.exams.items():
        for header in (key, exam.title):
            fleet = read(f'asset,date,"{header}"\nT1,2024-01-01,abnormal\n')
            assert values(fleet) == [{key: "abnormal"}], header


def test_no_alias_names_two_exams():
    owners = {}
    for key, exam in KNOWLEDGE.exams.items():
        for name in (key, *exam.aliases):
            assert owners.setdefault(key_of(name), key) == key, name


def test_every_column_of_every_template_is_understood():
    cells = {"asset": "T1", "date": "2024-01-01", "time": "2024-01-01", "exam": "h2", "event": "repaired"}
    for name, headers in template_headers(KNOWLEDGE).items():
        text = ",".join(headers) + "\n" + ",".join(cells.get(header, "") for header in headers)
        assert reading(text).tables[0].ignored == [], name


def test_two_columns_for_one_exam_must_agree():
    assert values(read("asset,H2,Hydrogen\nT1,5,5.0\nT2,,7\n"), "T2") == [{"h2": 7}]
    assert values(read("asset,2FAL ppb,furfural\nT1,120,0.12\n")) == [{"furfural": 0.12}]
    with pytest.raises(
        InputError, match=r"lab.csv, row 3: columns 'H2' and 'Hydrogen' are both “Hydrogen” but disagree"
    ):
        read("asset,H2,Hydrogen\nT1,5,5\nT2,6,60\n")


def test_a_mapping_names_a_column_gives_its_unit_or_drops_it():
    columns = {"kit": "asset", "Fur (ppb)": "furfural", "W": "water ppb", "h2": "ignore", "Absent": "co"}
    fleet = read("Kit,Fur (ppb),W,h2\nT1,250,9000,5\n", columns=columns)
    assert values(fleet) == [{"furfural": 0.25, "water": 9}]
    assert fleet.warnings == ["no file has a column 'Absent' to map"]
    with pytest.raises(InputError, match="did you mean furfural"):
        read("asset,h2\nT1,5\n", columns={"Fur": "furfral"})


def test_a_kept_mapping_holds_for_later_readings(tmp_path):
    keep_columns({"Gas A": "ch4", "Gas B": "c2h2"}, tmp_path / "site", KNOWLEDGE)
    keep_columns({"gas a": "h2"}, tmp_path / "site", KNOWLEDGE)
    fleet = read_files([Upload("a.csv", b"asset,Gas A,Gas B\nT1,5,6\n")], load_knowledge(tmp_path / "site")).fleet
    assert values(fleet) == [{"h2": 5, "c2h2": 6}]


def test_a_sites_own_exam_is_read_even_if_its_id_is_a_common_header(tmp_path):
    (tmp_path / "a.yaml").write_text("exams:\n  frequency: {title: Hum, family: walk_down, unit: Hz}\n", "utf-8")
    fleet = read_files([Upload("a.csv", b"asset,frequency (kHz)\nT1,0.1\n")], load_knowledge(tmp_path)).fleet
    assert values(fleet) == [{"frequency": 100}]


@pytest.mark.parametrize("header", ["∆H2", "H2 ±", "H2 +/-", "H2 (‰)", "√H2", "∆ C1 H1 pF"])
def test_a_sign_that_changes_the_meaning_is_not_dropped(header):
    fleet = read(f"asset,date,{header},ch4\nT1,2025-03-01,4,7")
    assert [sample.values for sample in fleet.histories["T1"].samples] == [{"ch4": 7}]
