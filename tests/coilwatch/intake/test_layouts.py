"""Layouts as data: written by hand, drafted, kept by earlier releases, and carried in bundles. Simulated tables."""

from pathlib import Path

import pytest

import coilwatch
from coilwatch import InputError, KnowledgeError, ReadOptions
from signatures.bundle import pack
from signatures.yaml_reader import read_text
from tests.coilwatch.intake.support import content_of, upload, values
from tests.coilwatch.intake.test_whole_tables import CASES

EXAMPLE = Path(__file__).parents[3] / "examples" / "layouts" / "generator-fleet.yaml"
RESISTANCES = CASES / "10-resistance-with-temperatures.csv"
SHEET = """
layouts:
  winding_resistance_sheet:
    title: Our winding resistance sheet
    when_headers: [SERIAL_NUMBER, H1RCENTER]
    columns:
      SERIAL_NUMBER: asset
      "H{phase}R{tap}": {exam: winding_resistance_measured, unit: mΩ, position: "H phase {phase} tap {tap}"}
      "ERR*": ignore
    values:
      phase: {"1": A, "2": B, "3": C}
      tap: {MAX: max, CENTER: mid, MIN: min}
    not_tested: ["-", 0]
"""


def site(text):
    Path("site.yaml").write_text(text, "utf-8")
    return coilwatch.load_knowledge("site.yaml")


def by_position(fleet, asset):
    return {sample.position: sample.values for sample in fleet.histories[asset].samples}


def test_one_pattern_reads_a_family_with_its_positions():
    found = coilwatch.read_files(RESISTANCES, site(SHEET))
    assert by_position(found.fleet, "SN-501")["H phase B tap mid"] == {"winding_resistance_measured": 0.498}
    assert coilwatch.assess_fleet(found.fleet, as_of="2026-06-01")["SN-501"].condition in ("alert", "urgent")
    assert (found.tables[0].saved_layout, found.tables[0].unread) == ("winding_resistance_sheet", [])


def test_titles_case_ignored_families_and_untested_cells():
    text = "Our tests,,\nserial number,date,h1rcenter,h2rcenter,ERRH1,H4RMAX\nT1,2026-04-06,412,0.0,3,5\n"
    found = coilwatch.read_files(upload(text), site(SHEET))
    assert by_position(found.fleet, "T1") == {"H phase A tap mid": {"winding_resistance_measured": 0.412}}
    assert (found.tables[0].dropped, found.tables[0].unread) == (["ERRH1"], ["H4RMAX"])


def test_a_layout_wins_over_a_guess_and_a_mapping_over_a_layout():
    knowledge = site("layouts: {ours: {when_headers: [Rig], columns: {H2: polarization_index, Rig: asset}}}")
    table = upload("Rig,date,H2\nT1,2026-04-06,2\n")
    assert values(coilwatch.read_files(table, knowledge).fleet) == [{"polarization_index": 2}]
    assert values(coilwatch.read_files(table, knowledge, ReadOptions(columns={"H2": "co"})).fleet) == [{"co": 2}]


def test_a_layout_that_is_asked_for_needs_no_matching_headers():
    table, knowledge = upload("asset,date,H2RMAX,H3RMAX\nT1,2026-04-06,412,413\n"), site(SHEET)
    assert values(coilwatch.read_files(table, knowledge).fleet) == []
    assert (
        len(values(coilwatch.read_files(table, knowledge, ReadOptions(layout="winding_resistance_sheet")).fleet)) == 2
    )
    with pytest.raises(InputError, match=r"no layout 'ours'.*winding_resistance_sheet"):
        coilwatch.read_files(table, knowledge, ReadOptions(layout="ours"))


def test_a_layout_names_the_exams_of_a_long_table():
    knowledge = site('layouts: {ours: {when_headers: [Code], columns: {Code: exam, "G1*": h2, "Q*": ignore}}}')
    fleet = coilwatch.read_files(upload("asset,Code,value\nT1,G1-a,9\nT1,Q7,3\n"), knowledge).fleet
    assert (values(fleet), fleet.warnings) == ([{"h2": 9}], [])


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("X: hydrogenn", "did you mean `hydrogen`"),
        ('"X{a": h2', "brace"),
        ('"X{a}": {exam: h2, tank: "{b}"}', "no placeholder {b}"),
        ('"*a*a*a*": h2', "too open"),
        ("X: {unit: ppm}", "either `exam` or `field`"),
    ],
)
def test_a_mistake_is_refused_with_its_file_and_line(line, problem):
    with pytest.raises(KnowledgeError, match=r"site\.yaml:\d") as refusal:
        site(f"layouts:\n  ours:\n    when_headers: [X]\n    columns:\n      {line}\n")
    assert problem in str(refusal.value)


def test_a_unit_that_does_not_fit_names_the_layout():
    with pytest.raises(InputError, match="layout winding_resistance_sheet: cannot map 'H1RCENTER'"):
        coilwatch.read_files(RESISTANCES, site(SHEET.replace("mΩ", "kV")))


@pytest.mark.parametrize("path", sorted(CASES.glob("*.csv")), ids=lambda path: path.name[:3])
def test_an_unedited_draft_fits_its_file_and_changes_nothing(path):
    found = coilwatch.read_files(path, site(coilwatch.draft_layouts(path)))
    assert found.tables[0].saved_layout
    assert content_of(found.fleet) == content_of(coilwatch.read_files(path).fleet)


def test_a_draft_has_one_line_for_all_compartments():
    path = CASES / "02-three-compartments.csv"
    edited = coilwatch.draft_layouts(path).replace('}": unread', '}": {exam: "{exam}", tank: "LTC {part3}"}')
    fleet = coilwatch.read_files(path, site(edited)).fleet
    assert fleet.assets["SN-801-LTC-B"].type == "tap_changer"
    assert values(fleet, "SN-801-LTC-B")[1] == {"o2": 19900, "co2": 700, "h2": 900, "c2h2": 640}


def test_a_draft_survives_headers_that_yaml_or_a_pattern_would_misread():
    table = upload('asset,date,h2,a*,{b},"c: #d",08,true,Odd,Odd\nT1,2026-01-05,9,1,2,3,4,5,6,7\n')
    assert values(coilwatch.read_files(table, site(coilwatch.draft_layouts(table))).fleet) == [{"h2": 9}]


def test_layouts_travel_in_a_bundle():
    assert "winding_resistance_sheet" in site(pack([read_text(SHEET, "site.yaml")])).layouts


def test_the_mappings_and_formats_that_earlier_releases_kept_still_hold():
    knowledge = site("""
format: 2
intake:
  columns: {fq_water: co2}
  layouts:
    layout_0123456789ab: {headers: [equipnum, apprtype, furfural, Odd, Odd, fq_water], columns: {"#5": h2}}
  formats:
    toa4: {units: {h2: ppm}}
    ours: {title: Ours, known_by: [[kode]], columns: {kode: asset}, units: {furfural: ppb}}
""")
    kept = upload("equipnum,apprtype,furfural,Odd,Odd,fq_water\n007,XFMR,80,1,2,300\n")
    assert values(coilwatch.read_files(kept, knowledge).fleet, "7") == [{"furfural": 0.08, "h2": 2, "co2": 300}]
    assert values(coilwatch.read_files(upload("Kode,2FAL\nT1,80\n"), knowledge).fleet) == [{"furfural": 0.08}]


def test_the_example_joins_tables_to_their_register():
    compartment = "14009,43263,194,7,3,1,2"
    tables = {
        "register.csv": "SERIAL_NUMBER,POWER_RATING,HV_RATED,DATA,HI\nG1,500,6.9,OIL TYPE,83\nG2,500,6.9,DRY TYPE,90\n",
        "oil.csv": "Serial_No,Date,H2,C2H2,Acidity_No,Furan_Analysis\nG1,2026-01-05,7,0,0,149\n",
        "ltc.csv": "Serial_No,Date,A_BD,"
        + ",".join(f"{tank}_{gas}" for tank in "AB" for gas in ("O2", "N2", "CO2", "CO", "H2", "CH4", "C2H2"))
        + f"\nG1,2026-01-05,,{compartment},{compartment}\n",
        "ir.csv": "serial,date,H_1,H_2,H_10,H_PI,T_PI\nG1,2026-01-06,8400,9000,17200,2.05,2.9\n",
        "bushings.csv": "serial,date,bushing_h1_c1,bushing_h1_pf_tan,xbushing_h2_pf_20c\nG1,2026-01-07,162,0.3,0.4\n",
    }
    fleet = coilwatch.read_files(
        [upload(text, name) for name, text in tables.items()], coilwatch.load_knowledge(EXAMPLE)
    ).fleet
    assert {key: asset.type for key, asset in fleet.assets.items()} == {
        "G1": "transformer",
        "G2": "dry-type transformer",
        "G1-LTC-A": "tap_changer",
    }
    assert fleet.assets["G1"].nameplate["mva"] == 0.5
    assert by_position(fleet, "G1") == {
        None: {"h2": 7, "c2h2": 0, "furfural": 0.149},
        "H": {"insulation_resistance_measured": 8400, "polarization_index": 2.05},
        "Y": {"polarization_index": 2.9},
        "H1": {"bushing_c1_measured": 162},
        "X2": {"bushing_power_factor": 0.4},
    }


def read_through(layout, table):
    return coilwatch.read_files(upload(table), site(f"layouts:\n  ours: {{when_headers: [asset], {layout}}}")).fleet


@pytest.mark.parametrize("cells", ["9999;99.9", "9999.0;99.90", "9999,00;99,9", "9.999E+03;099.9"])
def test_a_number_that_marks_no_test_is_known_however_it_is_written(cells):
    fleet = read_through("not_tested: [9999, 99.9]", f"asset;h2;ch4;co\nT1;{cells};5\n")
    assert values(fleet) == [{"co": 5}]


def test_a_name_is_replaced_only_as_it_is_written():
    fleet = read_through("columns: {asset: {field: asset, cells: {007: T7}}}", "asset,h2\n007,5\n7,6\n")
    assert list(fleet.assets) == ["T7", "7"]


def test_a_tap_keeps_its_leading_zero():
    rule = '{exam: winding_resistance_measured, position: "H tap {tap}"}'
    fleet = read_through(f'columns: {{"R{{tap}}": {rule}}}, values: {{tap: [01, 02]}}', "asset,R01,R02\nT1,1.5,2.5\n")
    assert values(fleet) == [{"winding_resistance_measured": 1.5}, {"winding_resistance_measured": 2.5}]


def test_lines_that_differ_only_in_a_sign_are_told_apart():
    fleet = read_through("columns: {G+1: h2, G-1: ch4}", "asset,G+1,g -1\nT1,5,6\n")
    assert values(fleet) == [{"h2": 5, "ch4": 6}]


@pytest.mark.parametrize(("unit", "is_warned"), [("mΩ", True), ("ohm", False)])
def test_a_header_that_states_another_unit_than_the_layout_is_warned_of(unit, is_warned):
    layout = 'columns: {"R*": {exam: winding_resistance_measured, unit: Ω, position: H1}}'
    warnings = read_through(layout, f"asset,R1 ({unit})\nT1,100\n").warnings
    assert any("although the header says" in warning for warning in warnings) == is_warned


@pytest.mark.parametrize(
    "layout", ['ignore: ["＊＊＊＊＊x"]', 'ignore: ["{a}{b}{c}{d}x"], values: {a: [], b: [], c: [], d: []}']
)
def test_a_pattern_that_would_take_minutes_to_match_is_refused(layout):
    with pytest.raises(KnowledgeError, match="too open"):
        read_through(layout, "asset,h2\nT1,5\n")
