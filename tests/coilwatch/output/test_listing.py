import csv
import zipfile
from datetime import date, datetime
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from coilwatch import InputError
from coilwatch.output.listing import Listing, write_listing

TEXTS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "{=A1}", "http://localhost/", "007", "<r>a & b</r>", "変圧器"]


def test_in_a_workbook_text_stays_text_and_numbers_and_dates_keep_their_type():
    typed = [-1.5, date(2026, 3, 4), datetime(2026, 3, 4, 9, 30), True, None, float("nan"), ["a", "b"], 1, 2, 3]
    write_listing(Listing("T/1 [a]", TEXTS, [TEXTS, typed]), "list.xlsx")
    header, texts, values = CalamineWorkbook.from_path("list.xlsx").get_sheet_by_index(0).to_python()
    assert header[:8] == TEXTS[:8]
    assert texts == TEXTS
    assert values[:7] == [-1.5, date(2026, 3, 4), datetime(2026, 3, 4, 9, 30), "yes", "", "", "a; b"]
    sheet = zipfile.ZipFile("list.xlsx").read("xl/worksheets/sheet1.xml")
    assert b"<f" not in sheet
    assert b"hyperlink" not in sheet


def test_in_a_csv_file_text_that_a_spreadsheet_would_run_gets_an_apostrophe():
    write_listing(Listing("List", ["=head", "n"], [[text, -1.5] for text in TEXTS[:5]]), "list.csv")
    rows = list(csv.reader(Path("list.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert rows == [["'=head", "n"], *([f"'{text}", "-1.5"] for text in TEXTS[:5])]


def test_another_ending_is_refused():
    with pytest.raises(InputError, match=r"\.xlsx or \.csv"):
        write_listing(Listing("List", ["a"], []), "fleet.db")
    assert not Path("fleet.db").exists()
