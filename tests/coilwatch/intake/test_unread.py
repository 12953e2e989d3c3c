"""What was not read is named, lowers the certainty, and can be put right by following the advice. Simulated tables."""

import re
from datetime import date, timedelta

import pytest

import coilwatch
from coilwatch.errors import InputError
from coilwatch.intake import ReadOptions, read_files
from coilwatch.intake.layouts.keeping import keep_mappings
from signatures.loader import load_knowledge
from tests.coilwatch.intake.support import KNOWLEDGE, read, reading, upload, values

ROUTINE = "h2,ch4,c2h6,c2h4,c2h2,water,acid_number,breakdown_voltage"
SOUND = "8,4,3,2,0,6,0.01,70"


def advised(text, pick=slice(None)):
    """The mappings that a message spells out, as a user would copy them."""
    return dict(each.rsplit("=", 1) for each in re.findall(r'--map "([^"]*)"', str(text))[pick])


def assessed(fleet):
    return coilwatch.assess_fleet(fleet, as_of="2026-06-01")


def with_column(header, *cells):
    rows = [f"T{number},2026-05-01,{SOUND},{cell}" for number, cell in enumerate(cells, start=1)]
    return "\n".join([f"asset,date,{ROUTINE},{header}", *rows, ""])


def test_only_an_asset_with_unread_numbers_loses_its_high_certainty():
    text = with_column("Kwas", 0.31, "")
    result = assessed(read(text))
    assert [(result[name].condition, result[name].certainty) for name in ("T1", "T2")] == [
        ("normal", "moderate"),
        ("normal", "high"),
    ]
    assert any("columns of numbers were not read: 'Kwas'" in warning for warning in result["T1"].warnings)
    assert assessed(read(text, columns=advised(read(text).warnings[0], slice(1, 2))))["T1"].certainty == "high"


@pytest.mark.parametrize("header", ["Work order", "CO2/CO", "TDCG", "Latitude", "H2 limit", "Densidad", "Health index"])
def test_numbers_that_are_no_results_cause_no_warning(header):
    assert read(with_column(header, 41, 57)).warnings == []


@pytest.mark.parametrize(
    "text",
    [
        with_column("co", "3OO"),
        "asset,date,exam,value\n"
        + "".join(f"T1,2026-05-01,{e},{v}\n" for e, v in zip(ROUTINE.split(","), SOUND.split(","), strict=True))
        + "T1,2026-05-01,Kwas,0.3\n",
    ],
    ids=["a value", "a long table's exam"],
)
def test_results_that_are_lost_in_other_ways_count_as_unread(text):
    assert assessed(read(text))["T1"].certainty == "moderate"


@pytest.mark.parametrize("text", [with_column("co2", 0.21), with_column("Furfural by HPLC", 0.2)])
def test_an_unread_column_that_names_an_exam_makes_the_asset_unknown_until_the_next_gas_test(text):
    assert assessed(read(text))["T1"].condition == "unknown"
    assert assessed(read(text, f"asset,date,{ROUTINE}\nT1,2026-05-20,{SOUND}\n"))["T1"].condition == "normal"


def days_ago(days):
    return date.today() - timedelta(days)


def lab_file(*rows):
    return "\n".join([f"asset,date,{ROUTINE}", *rows, f"T2,{days_ago(3)},{SOUND}", ""])


LOSSES = {
    "a date": lab_file(f"T1,31.02.2026,{SOUND}"),
    "a date after an old one": lab_file(f"T1,{days_ago(300)},{SOUND}", f"T1,31.02.2026,{SOUND}"),
    "a shifted row": lab_file(f"T1,{days_ago(3)},2,450,4,3,2,0,6,0.01,70"),
    "a shifted row after an old one": lab_file(f"T1,{days_ago(300)},{SOUND}", f"T1,{days_ago(3)},2,{SOUND}"),
    "a fault gas": lab_file(f"T1,{days_ago(3)},8,4,3,2,48O,6,0.01,70"),
    "a long table's shifted row": f"asset,date,exam,value\nT1,{days_ago(3)},c2h2,1,480\nT2,{days_ago(3)},h2,5\n",
    "a long table's unit": f"asset,date,exam,value,unit\nT1,{days_ago(3)},c2h2,480,kV\nT2,{days_ago(3)},h2,5,ppm\n",
}


@pytest.mark.parametrize("way_out", ["mended file", "later test"])
@pytest.mark.parametrize("loss", LOSSES)
def test_a_lost_row_or_fault_gas_makes_a_stored_asset_unknown_until_it_is_made_good(tmp_path, loss, way_out):
    def condition_after(text, name, as_of=None):
        coilwatch.import_reading(store, read_files(upload(text, name)))
        return coilwatch.assess_fleet(store.fleet(), as_of=as_of)["T1"].condition

    with coilwatch.Store(tmp_path / "fleet.db", create=True) as store:
        assert condition_after(lab_file(f"T1,{days_ago(60)},{SOUND}"), "earlier.csv") == "normal"
        assert condition_after(LOSSES[loss], "lab.csv") == "unknown"
        if way_out == "mended file":
            assert condition_after(lab_file(f"T1,{days_ago(3)},{SOUND}"), "lab.csv") == "normal"
        else:
            assert condition_after(lab_file(f"T1,{days_ago(-1)},{SOUND}"), "next.csv", days_ago(-1)) == "normal"


def test_a_fault_gas_that_was_lost_before_the_latest_test_does_not_count():
    text = f"asset,date,{ROUTINE}\nT1,2025-05-01,8,4,3,2,48O,6,0.01,70\nT1,2026-05-01,{SOUND}\n"
    assert assessed(read(text))["T1"].condition == "normal"


def test_unread_results_stop_counting_once_the_routine_tests_are_repeated():
    text = f"asset,date,{ROUTINE},Kwas\nT1,2025-05-01,{SOUND},0.3\nT1,2026-05-01,{SOUND},\n"
    assert assessed(read(text))["T1"].certainty == "high"


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_the_doubt_survives_the_store_and_an_export_until_the_file_is_read_whole(tmp_path, ending):
    text = with_column("Kwas", 310)
    with coilwatch.Store(tmp_path / "fleet.db", create=True) as store:
        coilwatch.import_reading(store, reading(text))
        coilwatch.export_store(store, tmp_path / f"out.{ending}")
        exported = read_files([tmp_path / f"out.{ending}"]).fleet
        assert exported.histories["T1"].notes == store.fleet().histories["T1"].notes
        assert assessed(exported)["T1"].certainty == "moderate"
        again = coilwatch.import_reading(store, reading(text, columns={"Kwas": "co"}))
        assert assessed(store.fleet())["T1"].certainty == "high"
        store.withdraw(again.number, coilwatch.Stamp("tester", "wrong column"))
        assert assessed(store.fleet())["T1"].certainty == "moderate"


TWO_UNITS = (
    "Rozdzielnia,asset,date,h2,ch4,c2h6,c2h4,c2h2\n"
    "Dolina,TR-01,2025-01-15,310,95,14,120,88\nDolina,TR-01,2026-02-20,640,180,22,260,210\n"
    "Skala,TR-01,2025-03-18,8,4,3,2,0\nSkala,TR-01,2026-04-22,9,5,3,2,0\n"
)


def test_an_unknown_column_that_splits_one_name_is_named_on_the_report():
    (warning,) = read(TWO_UNITS).warnings
    assert "differs among the rows of 'TR-01' ('Dolina', 'Skala')" in warning
    assert warning in assessed(read(TWO_UNITS))["TR-01"].warnings
    result = assessed(read(TWO_UNITS, columns=advised(warning, slice(1))))
    assert (result["Dolina TR-01"].condition, result["Skala TR-01"].condition) == ("urgent", "normal")


@pytest.mark.parametrize("header", ["Laboratory", "Sampled by", "Observaciones", "Причина"])
def test_a_column_that_is_known_to_vary_does_not_split(header):
    assert read(TWO_UNITS.replace("Rozdzielnia", header)).warnings == []


def test_the_column_that_seems_to_name_the_assets_is_offered():
    text = "Kolor,Urzadzenie,date,h2\nred,QX-1,2025-05-19,12\nred,QX-1,2026-05-18,11\nred,QX-2,2026-05-18,70\n"
    (warning,) = read(text).warnings
    assert list(read(text, columns=advised(warning)).assets) == ["QX-1", "QX-2"]


REPEATED = "asset,date,Breakdown voltage,Acid number,Breakdown voltage,Acid number\nT1,2026-04-06,24,0.21,4,3\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (REPEATED, {"breakdown_voltage": 24, "acid_number": 0.21}),
        ("asset,date,H2,Hydrogen\nT1,2026-04-06,6,60\n", {"h2": 6}),
        ("asset,date,h2\nT1,spring,6\n", {"h2": 6}),
        ("asset,date,X1 mW,X2 mW\nT1,2026-04-06,15,\nT2,2026-04-06,15,16\n", {"bushing_hot_collar": 15}),
    ],
)
@pytest.mark.parametrize("others", [[], ["asset,kv\nT1,69\n"]], ids=["alone", "with another file"])
def test_following_a_refusals_mappings_reads_the_file(text, expected, others):
    with pytest.raises(InputError) as refusal:
        read(text, *others)
    assert values(read(text, *others, columns=advised(refusal.value))) == [expected]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("asset,date,h2\nT1,03/04/2024,6\n", {"date_order": "day_first"}),
        ("asset;date;water\nT1;2024-04-03;1,234\n", {"decimal": ","}),
        ("date,event\n2024-04-03,repaired\n", {"default_asset": "T1"}),
    ],
)
def test_following_a_refusals_option_reads_the_file(text, options):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert refusal.value.hints[0].option in options
    assert list(read(text, **options).assets) == ["T1"]


@pytest.mark.parametrize("keys", [("#1", "#2", "#3"), ("1", "2", "3"), ("A", "B", "C"), ("lab.csv#1", "#2", "#3")])
def test_a_table_without_headers_is_named_by_position_and_keeps_its_first_row(keys):
    text = "T1,2025-01-05,14,22\nT1,2026-01-05,17,25\n"
    with pytest.raises(InputError, match=r'has no header row .* --map "#1=EXAM"'):
        read(text)
    fleet = read(text, columns=dict(zip(keys, ("asset", "date", "h2"), strict=True)))
    assert values(fleet) == [{"h2": 14}, {"h2": 17}]
    assert "columns of numbers were not read: '#4'" in fleet.warnings[0]


def test_a_position_that_fits_two_layouts_is_refused_with_advice_that_works():
    texts = ("asset,date,Odd\nT1,2026-01-05,14\n", "asset,date,water\nT1,2026-01-06,7\n")
    with pytest.raises(InputError, match="fits several tables"):
        read(*texts, columns={"#3": "h2"})
    assert values(read(*texts, columns={"lab.csv#3": "h2"})) == [{"h2": 14}, {"water": 7}]


def test_a_kept_position_holds_only_for_the_same_headers(tmp_path):
    columns = {"#5": "ignore", "#6": "ignore"}
    keep_mappings(columns, reading(REPEATED, columns=columns).tables, tmp_path, KNOWLEDGE)
    site = load_knowledge(tmp_path)
    assert values(read_files([upload(REPEATED, "may.csv")], site).fleet)[0]["breakdown_voltage"] == 24
    other = upload("asset,date,h2,ch4,co,co2\nT1,2026-04-06,1,2,300,4000\n")
    assert values(read_files([other], site, ReadOptions()).fleet)[0]["co2"] == 4000


@pytest.mark.parametrize(
    ("headers", "rows", "expected"),
    [
        ("rated_power,high_voltage", ["630,11000", "1250,22000"], {"mva": 0.63, "kv": 11}),
        ("rating,kv", ["100,11", "250,11"], {"mva": 0.1, "kv": 11}),
        ("rating,voltage", ["40,132000/11000", "60,132000/33000"], {"mva": 40, "kv": 132}),
        ("capacity,year", ["25000,1990", "40000,1990"], {"mva": 25, "year": 1990}),
        ("capacity,year", ["630,1990", "1000,1990"], {"mva": 0.63, "year": 1990}),
    ],
)
def test_ratings_without_a_unit_are_read_in_the_one_that_their_size_shows(headers, rows, expected):
    fleet = read(f"asset,{headers}\nT1,{rows[0]}\nT2,{rows[1]}\n")
    assert fleet.assets["T1"].nameplate == expected
    assert "the values look like" in fleet.warnings[0]


def test_a_large_unit_and_a_stated_unit_are_left_alone():
    assert read("asset,rating,voltage\nT1,1100,400\nT2,800,400\n").assets["T1"].nameplate["mva"] == 1100
    assert read("asset,MVA,kV\nT1,630,22\n").assets["T1"].nameplate["mva"] == 630


def test_an_unquoted_thousand_cannot_hide_behind_an_empty_last_cell():
    fleet = read("asset,date,co2,co,c2h2\nT1,2025-01-05,900,80,\nT1,2026-01-05,2,450,90,\nT1,2026-02-05,950,85,0\n")
    assert values(fleet) == [{"co2": 900, "co": 80}, {"co2": 950, "co": 85, "c2h2": 0}]
    assert "row 3: has 6 cells under 5 headers" in fleet.warnings[0]
    assert "2,450 was split" in read("asset,date,co2,co,c2h2\nT1,2026-01-05,2,450,90,\n").warnings[0]


def test_a_comma_at_the_end_of_every_row_is_only_a_habit():
    fleet = read("asset,date,h2,co\nT1,2025-01-05,9,80,\nT1,2026-01-05,12,450,\n")
    assert (values(fleet)[1], fleet.warnings) == ({"h2": 12, "co": 450}, [])


@pytest.mark.parametrize(("header", "scale"), [("load", 1), ("load (%)", 100), ("load (A)", 500), ("load (MVA)", 40)])
def test_reverse_flow_heats_as_forward_flow_does(tmp_path, header, scale):
    def hottest_c(sign):
        loads = [0.4, 0.3, *[sign * 1.4] * 6, 0.3]
        rows = [f"T1,2026-05-01 {8 + hour:02}:00,{load * scale:g},30" for hour, load in enumerate(loads)]
        series = "\n".join([f"asset,time,{header},ambient", *rows])
        fleet = read(series, "asset,mva,rated_current_a,year\nT1,40,500,2000\n")
        return max(life.details.get("max_hot_spot_c", 0) for life in assessed(fleet)["T1"].life)

    assert hottest_c(-1) == hottest_c(1) > 140


def test_the_heaviest_phase_counts_whatever_its_sign_and_a_loggers_code_is_no_load():
    fleet = read("asset,time,IL1,IL2\nT1,2026-05-01 08:00,-300,-100\nT1,2026-05-01 09:00,-9999,120\n")
    assert fleet.histories["T1"].series.load.tolist() == [300, 120]
    assert "code for no reading" in fleet.warnings[0]


def test_a_gas_that_a_decimal_mark_makes_far_too_low_is_doubted():
    text = "asset;date;c2h2;co2\nT1;2025-05-06;<0.5;2.900\nT1;2025-11-04;<0.5;3.050"
    (warning,) = [each for each in read(text).warnings if "far too low" in each]
    assert "'2.900' means thousands" in warning
    assert read(text, decimal=",").warnings == []


@pytest.mark.parametrize(
    "text",
    ["asset;h2;c2h2\nT1;1.250;<0.5\n", "asset;phase;turns_ratio_measured;excitation_current\nT1;A;9,596;2.9 mA\n"],
)
def test_points_in_another_column_do_not_quietly_settle_a_file_with_semicolons(text):
    (warning,) = read(text).warnings
    assert "row 2" in warning
    assert 'give --decimal ","' in warning
    assert read(text, decimal=",").warnings == []


def test_a_bad_cell_in_an_exams_second_column_is_named():
    fleet = read("asset,h2,Hydrogen\nT1,5,48O\n")
    assert values(fleet) == [{"h2": 5}]
    assert "row 2, column Hydrogen: '48O'" in fleet.warnings[0]
