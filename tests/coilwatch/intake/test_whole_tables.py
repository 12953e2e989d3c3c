"""A column is judged with its table. The files in `cases` are simulated, each with a habit seen in a real file."""

import io
import random
from pathlib import Path

import pytest
import xlsxwriter

import coilwatch
from coilwatch.errors import InputError
from tests.coilwatch.intake.support import KNOWLEDGE, read, reading, upload, values
from tests.coilwatch.intake.test_unread import ROUTINE, SOUND, advised

CASES = Path(__file__).with_name("cases")
GASES = {key for key, exam in KNOWLEDGE.exams.items() if exam.family == "dissolved_gas"}


def case(number, **options):
    (path,) = CASES.glob(f"{number}-*")
    return coilwatch.read_files(path, KNOWLEDGE, coilwatch.ReadOptions(**options))


def conditions(fleet):
    result = coilwatch.assess_fleet(fleet, KNOWLEDGE, as_of="2026-11-20")
    return {name: result[name].condition for name in fleet.assets}


def exams_in(fleet):
    return {exam for history in fleet.histories.values() for sample in history.samples for exam in sample.values}


@pytest.mark.parametrize(("number", "header"), [("01", "H_2"), ("02", "C_O2"), ("10", "H2RCENTER")])
def test_a_family_of_unknown_headers_gives_no_gas_no_hint_and_no_all_clear(number, header):
    found = case(number)
    assert not exams_in(found.fleet) & GASES
    assert set(conditions(found.fleet).values()) == {"unknown"}
    assert header in found.tables[0].unread
    assert "if it is" not in str(found.fleet.warnings)
    assert "bushing" not in str(found.fleet.warnings)


FAMILIES = [
    [f"{letter}{gap}{number}" for letter in letters for number in (1, 2, 3, 4)]
    for letters in (["H", "L"], ["N"], ["O"], ["CO"], ["CH"], ["C_H"], ["C2_H"], ["kV"], ["MVA"])
    for gap in ("_", " ", "", "-")
] + [
    [f"{letter}_{name}" for letter in "ABC" for name in ("O2", "H4", "O")],
    [f"{letter}{number}_kV" for letter in "NH" for number in (1, 2, 3)],
    [f"{name}_tap" for name in ("CO", "H2", "N2", "CO2")],
]


def test_renaming_results_to_other_families_never_gives_a_gas_or_a_rating():
    chance = random.Random(25)
    for _ in range(150):
        headers = list(
            dict.fromkeys(name for family in chance.sample(FAMILIES, chance.randint(1, 3)) for name in family)
        )
        chance.shuffle(headers)
        cells = [",".join(str(round(chance.uniform(1, 900), 1)) for _ in headers) for _ in range(3)]
        rows = [f"T{number % 2},202{number}-03-11,{own}" for number, own in enumerate(cells)]
        try:
            fleet = read("\n".join([f"asset,date,{','.join(headers)}", *rows]))
        except InputError:
            continue
        assert not exams_in(fleet) & GASES, headers
        assert not any(asset.nameplate for asset in fleet.assets.values()), headers
        assert not GASES & {meaning.split()[0] for meaning in advised(fleet.warnings).values()}, headers


@pytest.mark.parametrize(
    "text",
    [
        "asset,date,H2,Winding resistance A,Winding resistance B\nT1,2026-01-05,412,0.4,0.4\n",
        "asset,date,C_H4,C2_H2,H_2,oil_temperature\nT1,2026-01-05,412,3,10,30\n",
        "asset,date,H_2,CO_tap,N2_kV\nT1,2026-01-05,412,3,10\n",
        "asset,date,exam,value\nT1,2026-01-05,H_1,8400\nT1,2026-01-05,H_2,9100\nT1,2026-01-05,PI,2\n",
    ],
)
def test_a_lone_gas_among_other_tests_is_no_gas(text):
    assert not exams_in(read(text)) & GASES


def test_formulas_with_gaps_are_gases_among_gases():
    fleet = read("asset,date,H_2,CH_4,C_2H_2,CO_2,C_3H_8,Kwas\nT1,2026-01-05,9,4,1,900,2,3\n")
    assert values(fleet) == [{"h2": 9, "ch4": 4, "c2h2": 1, "co2": 900}]


def test_a_part_whose_columns_fit_no_fleet_is_left_unread():
    rows = [f"T{n},2026-01-05,0.{300 + n},{8 + n / 10},1.{n}" for n in range(25)]
    found = reading("\n".join(["asset,date,bushing H1 PF,bushing H0 cap,bushing H0 PF", *rows]))
    assert found.tables[0].unread == ["bushing H0 cap", "bushing H0 PF"]


def test_a_load_log_is_a_series_and_its_power_no_rating():
    fleet = case("03").fleet
    assert fleet.histories["03-load-log"].series.load.tolist() == [0.668, 0.635, 0.626, 0.642]
    assert (fleet.assets["03-load-log"].nameplate, exams_in(fleet)) == ({}, set())


@pytest.mark.parametrize("later", [CASES / "04-work-log.csv", upload("asset,commissioned\nTX-NORTH,1999\n")])
def test_neither_a_logs_year_nor_a_guess_overwrites_the_year_built(tmp_path, later):
    with coilwatch.Store(tmp_path / "fleet.db", create=True) as store:
        coilwatch.import_reading(store, case("04b"))
        coilwatch.import_reading(store, coilwatch.read_files(later))
        assert store.load("TX-NORTH")[0].nameplate["year"] == 1968


def test_one_guessed_column_of_a_sure_register_overwrites_nothing(tmp_path):
    with coilwatch.Store(tmp_path / "fleet.db", create=True) as store:
        store.import_files([{"asset": "T1", "year": 1968, "kv": 20, "mva": 1}])
        store.import_files([{"asset": "T1", "year built": 1970, "kv": 20, "rating": 2500}])  # Probably in kVA.
        assert store.load("T1")[0].nameplate == {"year": 1970, "kv": 20, "mva": 1}


def test_a_logs_year_and_a_tests_voltage_are_not_on_the_nameplate():
    assert case("04").fleet.assets["TX-NORTH"].nameplate == {"site": "Millbrook"}
    assert read("asset,date,Voltage,PI\nT1,2026-01-05,5,2.1\n").assets["T1"].nameplate == {}
    assert read("asset,date,Voltage,year,h2\nT1,2026-01-05,66,1990,9\n").assets["T1"].nameplate == {
        "kv": 66,
        "year": 1990,
    }


@pytest.mark.parametrize(
    ("number", "asset", "expected"),
    [
        (
            "05",
            "SN-901",
            {"year": 1998, "mva": 25, "kv": 115, "cooling": "ONAF", "fluid": "mineral", "site": "Millbrook"},
        ),
        ("11", "TX41", {"kv": 161, "year": 1971}),
        ("14", "100200301", {"mva": 15, "kv": 33}),
    ],
)
def test_registers(number, asset, expected):
    found = case(number).fleet.assets[asset]
    assert (found.type, expected.items() <= found.nameplate.items()) == ("transformer", True)


def test_unread_numbers_are_named_in_a_register_and_in_a_series():
    assert "'GI'" in case("05").fleet.warnings[-1]
    assert "'power'" in case("03").fleet.warnings[-1]


def test_each_column_has_one_state():
    table = reading(
        "asset,date,h2,TDCG,Extra,Kwas,Van\nT1,2026-01-05,9,9,,0.3,red\n", columns={"Van": "ignore"}
    ).tables[0]
    assert [(column.header, column.reason) for column in table.columns][2] == ("h2", "header")
    assert (table.ignored, table.unread, table.dropped) == (["TDCG", "Extra", "Kwas", "Van"], ["Kwas"], ["Van"])


def test_a_row_whose_numbers_are_mostly_unread_is_unknown():
    fleet = read(f"asset,date,{ROUTINE},Aa,Bb,Cc\nT1,2026-10-01,8,4,,,,,,,1,2,3\nT2,2026-10-01,{SOUND},1,2,3\n")
    assert conditions(fleet) == {"T1": "unknown", "T2": "normal"}


def test_a_dry_unit_is_not_assessed_as_one_with_oil():
    fleet = read("asset,cooling,type of insulation\nT1,AN/AF,Cast resin\nT2,ONAN,Mineral oil\n")
    assert ([asset.type for asset in fleet.assets.values()], fleet.warnings) == (
        ["dry-type transformer", "transformer"],
        [],
    )


def test_a_monitor_has_an_asset_for_each_tank():
    found = conditions(case("06", default_asset="T1").fleet)
    assert (list(found), found["T1-Red"], found["T1-Blue"]) == (["T1-Red", "T1-Yellow", "T1-Blue"], "urgent", "normal")
    assert list(case("06b").fleet.assets) == ["06b-one-tank-monitor-MAIN"]
    assert list(case("06b", default_asset="T1").fleet.assets) == ["T1"]


def test_a_prefix_may_name_a_tap_changer_and_a_limit_is_no_tank():
    fleet = read("asset,date,Main: H2 (ppm),LTC: H2 (ppm),Limit: H2 (ppm)\nT1,2026-01-05,9,900,100\n")
    assert {key: asset.type for key, asset in fleet.assets.items()} == {"T1": "transformer", "T1-LTC": "tap_changer"}
    assert values(fleet) == [{"h2": 9}]


def test_a_prefix_that_only_groups_exams_is_no_tank():
    fleet = read("asset,date,Hydrogen: H2 (ppm),Oil quality: water (ppm)\nT1,2026-01-05,9,12\n")
    assert (list(fleet.assets), values(fleet)) == (["T1"], [{"h2": 9, "water": 12}])
    assert list(read("Date,No 1 - H2 (ppm),No 2 - H2 (ppm)\n2026-01-05,9,12\n").assets) == ["lab-No 1", "lab-No 2"]


@pytest.mark.parametrize(
    "text",
    [
        "asset,date,kV,mA,Watts,PF,PI\nT1,2026-01-05,10,8,0.4,0.3,2\n",
        "asset,date,site,Year,Type\nT1,2026-01-05,,2025,PM\n",
        "asset,site,Year,Work\nT1,,2025,Service\nT1,,2022,Gasket\n",
    ],
)
def test_neither_a_test_sheet_nor_a_work_log_describes_the_asset(text):
    fleet = read(text)
    assert (fleet.assets["T1"].type, fleet.assets["T1"].nameplate) == ("transformer", {})
    assert "oil_power_factor_unstated" not in exams_in(fleet)


def test_a_loads_power_factor_is_not_the_oils():
    with pytest.raises(InputError, match="no table was recognised"):
        read("asset,date,power,power_factor\nT1,2026-01-05,300,0.9\nT1,2026-01-06,310,0.92\n")


def test_timed_rows_without_a_name_are_one_monitor():
    rows = [f"2026-10-{day:02} {hour:02}:00,{20 + day}" for day in range(1, 9) for hour in (0, 8, 16)]
    assert list(read("\n".join(["Timestamp,Hydrogen (ppm)", *rows])).assets) == ["lab"]


@pytest.mark.parametrize(("number", "asset", "furfural"), [("07", "SN-603", 0.042), ("11", "TX41", 0.088)])
def test_furans_are_offered_in_the_unit_that_their_values_show(number, asset, furfural):
    fleet = case(number).fleet
    assert "furfural" not in exams_in(fleet)
    assert values(case(number, columns=advised(fleet.warnings)).fleet, asset)[-1]["furfural"] == furfural


def test_furans_without_a_unit_in_a_long_table_are_offered_too():
    text = "asset,date,exam,value\nT1,2026-01-05,h2,9\nT1,2026-01-05,2FAL,88\n"
    assert values(read(text)) == [{"h2": 9}]
    assert values(read(text, columns=advised(read(text).warnings))) == [{"h2": 9, "furfural": 0.088}]


def test_short_headers_are_read_among_oil_tests():
    sample = values(case("07").fleet, "SN-602")[0]
    assert (sample["breakdown_voltage"], sample["water"], sample["acid_number"]) == (71, 7.8, 0.01)


def test_zeros_for_blanks_read_as_empty_cells():
    emptied = (CASES / "08-zero-means-not-tested.csv").read_text("utf-8").replace(",0.0,", ",,").replace(",0.0,", ",,")
    expected = read(emptied.replace(",0.0\n", ",\n"))
    assert [values(case("08").fleet, name) for name in expected.assets] == [
        values(expected, name) for name in expected.assets
    ]


def test_a_unit_may_be_spelt_twice():
    assert conditions(case("09").fleet) == {"TR#7": "urgent"}


def test_a_certificate_in_two_languages():
    (sample,) = case("12").fleet.histories["AT2"].samples
    assert sample.values == {"h2": 18.204, "ch4": 7.315, "c2h6": 4.102, "c2h4": 2.66, "c2h2": 0}
    assert (str(sample.taken.date()), sample.bounds) == ("2026-10-16", {"c2h2": "ND"})


def test_an_instruments_ratio_table():
    (history,) = case("13").fleet.histories.values()
    second = history.samples[1]
    assert (second.values["turns_ratio_nameplate"], second.values["turns_ratio_measured"]) == (9.584, 9.801)
    assert (second.values["turns_ratio"], "°" in second.position) == (2.26, False)


def test_cells_are_read_as_they_are_shown():
    fleet = case("17").fleet
    assert fleet.histories["0007"].samples[0].bounds == {"c2h2": "<2"}
    assert "row 3, column c2h2: the cell is a formula with no saved result" in fleet.warnings[0]


@pytest.mark.parametrize(
    ("number", "shown_as", "expected"),
    [
        (0.4, '[<1]"<1";0', (0, "<1")),
        (4.4, '[<1]"<1";0', (4.4, None)),
        (0, '0;-0;"ND"', (0, "ND")),
        (0, '0;-0;"-"', (0, None)),
        (2, "\\<0.0", (0, "<2")),
        (80, '0" ppb"', (0.08, None)),
        ("=200+280", "0", (None, None)),
    ],
)
def test_number_formats(number, shown_as, expected):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["asset", "h2", "c2h2"])
        sheet.write_row(1, 0, ["T1", 9])
        sheet.write(1, 2, number, book.add_format({"num_format": shown_as}))
    (sample,) = read(content.getvalue()).histories["T1"].samples
    assert (sample.values.get("c2h2"), sample.bounds.get("c2h2")) == expected


def test_a_refusal_says_when_the_encoding_may_be_the_cause():
    with pytest.raises(InputError, match="--encoding"):
        read("Zařízení;Vodík\nT1;x\n".encode("cp1250"))
    with pytest.raises(InputError) as refusal:
        read("Zařízení;Vodík\nT1;x\n")
    assert "--encoding" not in str(refusal.value)


def test_a_monitors_row_of_zeros_is_no_reading():
    fleet = read("asset,date,h2,c2h6,o2\nT1,2026-01-05,22,272,900\nT1,2026-01-06,0.0,0.0,0.0\n")
    assert values(fleet) == [{"h2": 22, "c2h6": 272, "o2": 900}]
