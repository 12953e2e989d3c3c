import csv
import io
import json
import random
import zipfile
from datetime import datetime

import pytest

from coilwatch.errors import InputError
from coilwatch.fleet import limits
from coilwatch.intake import read_files
from coilwatch.intake.files.delimited import split_text
from tests.coilwatch.intake.support import KNOWLEDGE, content_of, days, read, reading, values, workbook

CLEAN = "asset,date,H2 µL/L,acid\nSüd 1,2024-03-15,1200,0.03\nT2,2024-01-02,5,\n"
ROWS = [
    ["asset", "date", "H2 µL/L", "acid"],
    ["Süd 1", datetime(2024, 3, 15), 1200, 0.03],
    ["T2", datetime(2024, 1, 2), 5, None],
]
HEADER, FIRST, SECOND = CLEAN.splitlines()
SAME_AS_CLEAN = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.encode("cp1252"),
    "stray byte": CLEAN.encode().replace("µ".encode(), b"\xb5"),
    "semicolons": CLEAN.replace(",", ";").replace("0.03", "0,03").replace("1200", "1.200"),
    "declared": "sep=|\r\n" + CLEAN.replace(",", "|"),
    "old mac": CLEAN.replace("\n", "\r"),
    "titles": "Oil results; second quarter\nPrinted: 1 May\n\n" + CLEAN + "\nEnd of the report\n",
    "margins": "\n".join(f",,{line},,\n,,,,,,," for line in CLEAN.splitlines()),
    "padded": CLEAN.replace(",", " , "),
    "units row": f"asset,date,H2,acid\n,,ppb,mg KOH/g\n{FIRST.replace('1200', '1200000')}\nT2,2024-01-02,5000,\n",
    "two rows": f"asset,date,Gases (ppb),Oil\n,,H2,acid\n{FIRST.replace('1200', '1200000')}\nT2,2024-01-02,5000,\n",
    "paged": f"{HEADER}\n{FIRST}\n\nPage 2\n{HEADER}\n{SECOND}\n",
    "stacked": f"{HEADER}\n{FIRST}\n\nasset,acid,h2,date\nT2,,5,2024-01-02\n",
    "summary": CLEAN + "Average,,602.5,0.03\n",
    "workbook": workbook({"Notes": [["Prepared for the north region"]], "Data": [["Title"], [], *ROWS]}),
    "json": json.dumps([dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]], default=str),
}


@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_an_ordinary_file_reads_as_a_clean_one(form):
    clean = read(CLEAN)
    assert values(clean, "Süd 1") == [{"h2": 1200, "acid_number": 0.03}]
    assert content_of(read(SAME_AS_CLEAN[form])) == content_of(clean)


@pytest.mark.parametrize(
    ("codec", "name"),
    [
        ("cp1251", "Подстанция Северная"),
        ("cp1251", "ТСН-1"),
        ("gb18030", "一号主变压器"),
        ("gb18030", "1号主变"),
        ("cp932", "1号変圧器"),
        ("cp949", "서울변전소"),
        ("cp950", "台北變電所"),
        ("cp1250", "Łódź Południe"),
        ("cp1252", "São João"),
    ],
)
def test_a_code_page_is_guessed_with_a_warning_or_can_be_given(codec, name):
    content = f"asset,h2\n{name},5\n".encode(codec)
    given, guessed = read(content, encoding=codec), read(content)
    assert (list(given.assets), given.warnings) == ([name], [])
    assert list(guessed.assets) == [name]
    assert f"was read as {codec}" in guessed.warnings[0]


@pytest.mark.parametrize(
    ("codec", "name"), [("cp1251", "Т1"), ("gb18030", "2号"), ("cp1250", "Plzeň"), ("cp1254", "Eskişehir")]
)
def test_the_warning_offers_the_right_code_page_where_too_few_letters_tell_it(codec, name):
    (warning,) = read(f"asset,h2\n{name},5\n".encode(codec)).warnings
    assert "--encoding" in warning
    assert f"{codec} for '{name}'" in warning


def test_signs_of_units_alone_need_no_warning():
    fleet = read("asset,H2 µL/L,Oil temperature °C\nT1,5,40\n".encode("cp1252"))
    assert (values(fleet), fleet.warnings) == ([{"h2": 5, "oil_temperature": 40}], [])


@pytest.mark.parametrize(("codec", "name"), [("cp1251", "Т1"), ("gbk", "1号主变"), ("cp1252", "Süd")])
def test_a_given_code_page_leaves_the_utf8_file_beside_it_alone(codec, name):
    fleet = read(f"asset,h2\n{name},5\n".encode(codec), f"asset,water\n{name},7\n".encode(), encoding=codec)
    assert list(fleet.assets) == [name]


def test_a_given_code_page_holds_for_text_that_is_valid_utf8_by_chance():
    assert list(read("asset,h2\n一站,5\n".encode("gbk"), encoding="gbk").assets) == ["一站"]


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    assert read('Title\n\nasset,note,h2\nT0,"two\nlines",1\n\nT1,,5\n').histories["T1"].samples[0].row == 6
    assert read(workbook({"a": [[], [], [None, "asset", "h2"], [None, "T1", 5]]})).histories["T1"].samples[0].row == 4


def test_a_row_whose_cells_have_shifted_is_not_read():
    fleet = read("asset,co2,h2\nT1,1,234,5\nT2,900,6\n")
    assert list(fleet.assets) == ["T2"]
    assert "row 2: has 4 cells under 3 headers" in fleet.warnings[0]
    assert values(read("asset,h2,remarks\nT1,5,leaks, badly\n")) == [{"h2": 5}]


def test_sheets_are_joined_and_hidden_ones_are_named():
    sheets = {
        "DGA": [["asset", "h2"], [101, 5]],
        "Units": [["asset", "kv"], ["101", 69]],
        "Old": [["asset", "h2"], [101, 9]],
    }
    result = reading(workbook(sheets, lambda book: book.get_worksheet_by_name("Old").hide()))
    assert [(table.name, table.kind) for table in result.tables] == [
        ("lab.csv [DGA]", "results"),
        ("lab.csv [Units]", "nameplates"),
    ]
    assert (result.fleet.assets["101"].nameplate, values(result.fleet, "101")) == ({"kv": 69}, [{"h2": 5}])
    assert "hidden" in result.fleet.warnings[0]


def test_a_merged_cell_holds_for_each_of_its_rows():
    rows = [["asset", "date", "h2"], [None, datetime(2023, 1, 2), 5], [None, datetime(2024, 1, 2, 8, 30), 6]]
    fleet = read(workbook({"a": rows}, lambda book: book.worksheets()[0].merge_range(1, 0, 2, 0, "T1")))
    assert days(fleet) == ["2023-01-02", "2024-01-02 08:30:00"]


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def ods(rows):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    content = (
        f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="a">{body}'
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def test_an_opendocument_sheet():
    assert values(read(ods([["asset", "h2"], ["T1", "1,5"]]))) == [{"h2": 1.5}]


def with_stray_cell(row, column):
    return workbook({"a": ROWS}, lambda book: book.worksheets()[0].write(row, column, "x"))


REFUSED = {
    "empty": (lambda: b"", "is empty"),
    "blank": (lambda: b" \r\n\n", "is empty"),
    "header only": (lambda: "asset,date,h2\n", "no rows"),
    "prose": (
        lambda: "Dear Ann,\nthe transformer, I fear, is hot.\nWater\nwas found, too.\n",
        "no table|no usable|no rows",
    ),
    "unquoted decimal commas": (lambda: "asset,h2,co\nT1,1,5,2,5\nT2,3,5,4\nT3,1,2\n", "more cells than the header"),
    "unknown headers": (lambda: "a,b\n1,2\n", "no table was recognised .found 'a', 'b'"),
    "binary": (lambda: bytes(range(256)) * 20, "not a text file"),
    "pdf": (lambda: b"%PDF-1.7\n", "PDF"),
    "web page": (lambda: "<html><table></table></html>", "web page"),
    "open quote": (lambda: 'asset,h2\nT1,5\n"T2,6\nT3,7\n', "row 3: a quotation mark"),
    "cut-off utf-16": (lambda: CLEAN.encode("utf-16")[:-1], "cut off"),
    "cut-off workbook": (lambda: workbook({"a": ROWS})[:3000], "cut off"),
    "other archive": (lambda: zipped({"a.txt": "x"}), "not a workbook"),
    "damaged xls": (lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + b"\xff" * 2000, "damaged"),
    "packed": (lambda: zipped({"xl/workbook.xml": " " * 60_000_000}), "unpacks to more"),
    "far corner": (lambda: with_stray_cell(1_048_575, 16_383), "far outside"),
    "far column": (lambda: with_stray_cell(2, 16_383), "far outside"),
    "wide header": (lambda: ",".join(f"c{n}" for n in range(300_000)) + "\n1\n", "2,000 columns"),
    "long cell": (lambda: "asset,h2\nT1," + "9" * 1_000_000, "row 2: a cell is far too long"),
    "fenced json": (lambda: '```json\n[{"asset": "T1",\n"h2": 5}]\n```', "line 1: is not valid JSON"),
    "deep json": (lambda: "[" * 100_000, "JSON|nested"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(case):
    content, message = REFUSED[case]
    with pytest.raises(InputError, match=f"lab.csv.*({message})"):
        read(content())


@pytest.mark.parametrize(
    ("limit", "message"), [("MAX_FILE_BYTES", "larger"), ("MAX_ROWS", "rows"), ("MAX_CELLS", "cells")]
)
def test_each_size_limit_refuses(monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match=message):
        read(CLEAN)


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv: cannot be read"):
        read_files([tmp_path / "absent.csv"], KNOWLEDGE)
    with pytest.raises(InputError, match="is a folder"):
        read_files([tmp_path], KNOWLEDGE)


def test_a_file_given_twice_is_read_once():
    assert len(values(read(CLEAN, CLEAN), "T2")) == 1


def test_a_cell_formatted_as_per_cent_is_read_as_it_is_shown():
    def finish(book):
        for row, (number, shown) in enumerate([(0.005, 10), (0.01234, "0.000 %"), (0.7, '0.0"%"')], start=1):
            book.worksheets()[1].write(row, 1, number, book.add_format({"num_format": shown}))

    fleet = read(workbook({"Empty": [], "Oil": [["asset", "PF 25 C (%)"], ["A"], ["B"], ["C"]]}, finish))
    assert [values(fleet, asset)[0]["oil_power_factor"] for asset in "ABC"] == [0.5, 1.234, 0.7]


def test_text_without_quotation_marks_is_split_as_the_csv_module_splits_it():
    pieces = ["T1", "5", ",", ",", " ", "\n", "\r\n", "\rT2", "\x0b", "\u2028"]
    chance = random.Random(1)
    for _ in range(500):
        text = "".join(chance.choices(pieces, k=12))
        expected = list(csv.reader(io.StringIO(text, newline=""), skipinitialspace=True))
        assert split_text("lab.csv", f"sep=,\n{text}", []).rows == expected, repr(text)
