"""Ways of writing a table that laboratories and spreadsheets have, and that a clean file does not show."""

import io
import zipfile
from datetime import date

import pytest
import xlsxwriter
import xlwt

from coilwatch.errors import InputError
from coilwatch.intake import parse_result
from tests.coilwatch.intake.support import KNOWLEDGE, days, read, reading, values, workbook


def dated(header, cells):
    return read(f"asset,{header},h2\n" + "".join(f"T1,{cell},5\n" for cell in cells))


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Date (dd/mm/yyyy)", ["03/04/2024"], ["2024-04-03"]),
        ("Sample date MM/DD/YY", ["03/04/24"], ["2024-03-04"]),
        ("date (yy-mm-dd)", ["24-03-15"], ["2024-03-15"]),
        ("date", ["98-02-01", "24-03-15"], ["1998-02-01", "2024-03-15"]),
        ("date", ["15-03-24"], ["2024-03-15"]),
        ("date", ["Mar-24"], ["2024-03-01"]),
        ("date", ["01022023", "15032024"], ["2023-02-01", "2024-03-15"]),
        ("date", ["20121112"], ["2012-11-12"]),
        ("date", ["15.03.2024 14.30"], ["2024-03-15 14:30:00"]),
        ("date", ["15-MAR-24 02.30.05.000000 PM"], ["2024-03-15 14:30:05"]),
        ("Year,Month,Day", ["2024,3,4", "2024,9,4"], ["2024-03-04", "2024-09-04"]),
        ("Next due,Drawn", ["2025-03-04,2024-03-04"], ["2024-03-04"]),
        ("Lab ref", ["2024-3"], ["None"]),
        ("Stages", ["24/32/40"], ["None"]),
    ],
)
def test_dates(header, cells, expected):
    assert days(dated(header, cells)) == expected


def test_guesses_about_dates_are_told():
    assert "read as “Date”" in dated("Drawn", ["2024-03-04"]).warnings[0]
    assert "yy-mm-dd" in dated("date", ["24-01-15", "24-03-02", "24-06-21"]).warnings[0]
    assert days(read("asset,Drawn,h2\nT1,2024-03-04,5\n", columns={"Drawn": "ignore"})) == ["None"]


@pytest.mark.parametrize(
    ("text", "value", "bound"),
    [
        ("120 H", 120, None),
        ("120 (high)", 120, None),
        ("120↑", 120, None),
        ("12 ± 2", 12, None),
        ("~5", 5, None),
        ("0.5 U", 0, "<0.5"),
        ("ND (<1)", 0, "<1"),
        ("less than 2", 0, "<2"),
        ("greater than 900", 900, ">900"),
    ],
)
def test_remarks_beside_a_number(text, value, bound):
    assert parse_result(KNOWLEDGE, "h2", text)[1:] == (value, bound)


@pytest.mark.parametrize("text", ["see note 3", "12 kV", "5 to 9"])
def test_other_words_beside_a_number_are_not_dropped(text):
    with pytest.raises(InputError):
        parse_result(KNOWLEDGE, "h2", text)


@pytest.mark.parametrize("header", ["Moisture (%)", "Hydrogen %", "Methane 2"])
def test_a_sign_or_digit_is_no_slip_of_spelling(header):
    assert values(read(f"asset,co,{header}\nT1,5,40\n")) == [{"co": 5}]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("asset,test,Result (ppb)\nT1,2FAL,120\n", {"furfural": 0.12}),
        ("asset,gas,ppm\nT1,H2,12\n", {"h2": 12}),
        ("asset,test,value,unit\nT1,Acidity,0.1,mgKOH/g oil\n", {"acid_number": 0.1}),
        ("asset,test,value,unit\nT1,BDV,50,kV/2.5mm\n", {"breakdown_iec60156": 50}),
        ("asset   h2   ch4\nT1       5     7\n", {"h2": 5, "ch4": 7}),
        ("asset,tank,h2\nT1,Bottom valve,5\n", {"h2": 5}),
        ("asset,2FAL,BDV\nMethod,D5837,D877\nUnit,ppb,kV\nT1,8,30\n", {"furfural": 0.008, "breakdown_d877": 30}),
        ("Furans are in ppb\nasset,2FAL\nT1,8\n", {"furfural": 0.008}),
        ("asset,2FAL,Furan unit\nT1,2.5,ppb\n", {"furfural": 0.0025}),
        ("Equip Num,Appr Type,Furfural\nT1,XFMR,50\n", {"furfural": 0.05}),
        ('"asset,h2"\n"T1,5"\n', {"h2": 5}),
        ("Transformer Serial No.,h2\nT1,5\n", {"h2": 5}),
    ],
)
def test_other_layouts(text, expected):
    assert values(read(text)) == [expected]


@pytest.mark.parametrize(
    ("text", "is_transformer"),
    [("Power Xfmr", True), ("Transformer with OLTC", True), ("Transformer OLTC", False), ("Dry trafo", False)],
)
def test_types_of_transformer(text, is_transformer):
    assert (read(f"asset,equipment type,h2\nT1,{text},5\n").assets["T1"].type == "transformer") == is_transformer


def test_a_type_that_labels_cases_or_describes_the_build_leaves_them_transformers():
    for text in ("h2,type\n5,HT\n6,LED\n", "asset,h2,type\nT1,5,Three phase\n"):
        assert {asset.type for asset in read(text).assets.values()} == {"transformer"}


def test_a_date_format_in_the_row_of_units():
    assert days(read("asset,date,h2\n,dd/mm/yyyy,ppm\nT1,03/04/2024,5\n")) == ["2024-04-03"]


def test_a_gas_to_three_decimals_is_doubted_where_nothing_proves_the_mark():
    assert "thousands" in read("asset\th2\tco2\nT1\t12\t2.450\n").warnings[0]


def test_a_row_of_limits_is_no_asset():
    assert list(read("asset,date,h2\nIEEE limit,,100\nT1,2024-01-02,5\n").assets) == ["T1"]


def test_a_sheet_for_each_transformer():
    rows = [["Date", "H2"], [date(2024, 1, 2), 5], [date(2025, 1, 2), 7]]
    fleet = read(workbook({"North T1": rows, "DGA 2024": rows}))
    assert values(fleet, "North T1") == [{"h2": 5}, {"h2": 7}]
    assert len(fleet.named_by_row) == 2
    assert any("one by one" in warning for warning in fleet.warnings)


def test_a_sampling_date_above_a_report_without_a_name():
    assert days(read("Sample date:,15/03/2014\n\nTest,Result\nHydrogen,5\n"), "row 4") == ["2014-03-15"]


def test_furfural_that_is_high_for_ppm_is_doubted():
    assert "look like ppb" in read("asset,2FAL\nT1,45.5\n").warnings[0]


def test_an_ods_sheet_with_a_date_and_a_percentage():
    def row(*cells):
        return "<table:table-row>" + "".join(f"<table:table-cell {cell}/>" for cell in cells) + "</table:table-row>"

    def text(words):
        return f'office:value-type="string" office:string-value="{words}"'

    rows = row(*map(text, ("asset", "date", "pf25"))) + row(
        text("T1"),
        'office:value-type="date" office:date-value="2024-03-04"',
        'office:value-type="percentage" office:value="0.005"',
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        sheet = f'<table:table table:name="Oil">{rows}</table:table>'
        archive.writestr("content.xml", f"<office:document-content>{sheet}</office:document-content>")
    fleet = read(content.getvalue())
    assert (days(fleet), values(fleet)) == (["2024-03-04"], [{"oil_power_factor": 0.5}])


def test_an_xls_sheet_with_dates_percentages_and_a_merged_name():
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Öl")
    for column, header in enumerate(("asset", "date", "pf25")):
        sheet.write(0, column, header)
    sheet.write_merge(1, 3, 0, 0, "T1")
    for row, (value, number_format) in enumerate([(0.005, "0.00%"), (0.0125, "0.000%"), (0.3, '0.0"%"')], start=1):
        sheet.write(row, 1, date(2024, 3, row), xlwt.easyxf(num_format_str="D/M/YY"))
        sheet.write(row, 2, value, xlwt.easyxf(num_format_str=number_format))
    book.save(content)
    fleet = read(content.getvalue())
    assert days(fleet) == ["2024-03-01", "2024-03-02", "2024-03-03"]
    assert [each["oil_power_factor"] for each in values(fleet)] == [0.5, 1.25, 0.3]


def test_assets_that_are_named_like_gases_do_not_turn_the_table():
    fleet = read("asset,h2,ch4,c2h2\nH2,10,5,0\nCO,900,210,480\nN2,10,5,0\n")
    assert list(fleet.assets) == ["H2", "CO", "N2"]


def test_a_workbook_with_1904_dates_a_chart_sheet_and_a_table_away_from_the_corner():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "date_1904": True, "default_date_format": "d/m/yy"}) as book:
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Gas!$E$5:$E$5"})
        book.add_chartsheet("Plot").set_chart(chart)
        sheet = book.add_worksheet("Gas")
        sheet.write_row(3, 2, ["asset", "date", "h2", "ch4"])
        sheet.write_row(4, 2, ["T1", date(2024, 3, 4)])
        sheet.write_formula(4, 4, "=2+3", None, 5)
        sheet.write_formula(4, 5, "=1/0", None, "#DIV/0!")
    fleet = reading(content.getvalue()).fleet
    assert (days(fleet), values(fleet), fleet.histories["T1"].samples[0].row) == (["2024-03-04"], [{"h2": 5}], 5)


def test_another_compartments_oil_is_not_the_main_tanks():
    point = "HV cable box"
    fleet = read(f"asset,Sample Point,date,c2h2\nT1,Bottom valve,2026-01-01,480\nT1,{point},2026-01-02,0\n")
    assert values(fleet) == [{"c2h2": 480}]
    assert [asset.type for asset in fleet.assets.values()] == ["transformer", f"compartment {point}"]


@pytest.mark.parametrize("point", ["Buchholz relay", "Bottom valve (cable box side)", "HV bushing side valve"])
def test_the_main_tanks_gas_stays_its_own_wherever_it_is_drawn(point):
    assert list(read(f"asset,Sample Point,date,c2h2\nT1,{point},2026-01-02,480\n").assets) == ["T1"]


def test_a_logger_with_a_column_for_fans_is_a_series_and_a_walk_down_with_a_load_is_not():
    header = "asset,date,load,ambient,Fans\n"
    hourly = read(header + "".join(f"T1,2026-01-01 {hour:02}:00,1.5,35,running\n" for hour in range(6)))
    assert hourly.histories["T1"].series.load.tolist() == [1.5] * 6
    monthly = read(header + "".join(f"T1,2026-{month:02}-01,0.5,15,stopped\n" for month in range(1, 7)))
    assert values(monthly) == [{"fan_running": "stopped"}] * 6


def test_a_column_of_unlabelled_fahrenheit_is_converted_and_a_lone_high_value_is_doubted():
    def temperatures(*cells):
        fleet = read("asset,date,h2,Temp\n" + "".join(f"T1,2026-01-1{n},5,{cell}\n" for n, cell in enumerate(cells)))
        assert "°F" in fleet.warnings[0]
        return [each["oil_temperature"] for each in values(fleet)]

    assert temperatures(122, 104, 86) == pytest.approx([50, 40, 30])
    assert temperatures(122, 40, 30) == [122, 40, 30]
