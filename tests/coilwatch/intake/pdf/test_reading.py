"""Reports in PDF are read rightly, or not at all. All are invented or simulated."""

import io
import json
import sys
from datetime import date
from pathlib import Path

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from coilwatch import InputError, read_files
from coilwatch.fleet import limits
from coilwatch.intake import Upload
from tests.cli import coilwatch
from tests.coilwatch.intake.pdf.simulated import (
    NEW_PAGE,
    Style,
    instrument_report,
    laboratory_report,
    printed,
    results_in,
)

CASES = Path(__file__).with_name("cases")
DAY, EARLIER = date(2026, 10, 19), date(2025, 3, 14)
LABELS = {"Transformer": "T1", "Sample date": "19 Oct 2026"}
GASES = [["Gas", "Result", "Limit"], ["Hydrogen", "12", "100"], ["Acetylene", "3", "1"]]
UNRULED = Style("none")


def read(content):
    return read_files([Upload("report.pdf", content)])


def of(asset="T1", day=DAY, position="", **values):
    return {(asset, day, position, exam): value for exam, value in values.items()}


def test_a_laboratorys_report_gives_three_samples_and_no_method_grade_limit_or_chart_label():
    fleet = read_files([CASES / "15-oil-report.pdf"]).fleet
    gases = {"n2": 61200, "o2": 14100, "h2": 184, "ch4": 63, "c2h6": 11, "c2h4": 88, "c2h2": 41, "co": 290, "co2": 2310}
    oil = {"breakdown_iec60156": 58.5, "water": 14, "interfacial_tension": 31, "furfural": 0.085}
    samples = {sample.taken.date(): sample for sample in fleet.histories["MILL-T2"].samples}
    assert list(fleet.assets) == ["MILL-T2"]
    assert sorted(samples) == [date(2024, 9, 21), date(2025, 10, 14), date(2026, 10, 9)]
    assert samples[date(2026, 10, 9)].values == pytest.approx(gases | oil)
    assert samples[date(2024, 9, 21)].bounds == {"c2h2": "<1", "furfural": "<0.01"}
    assert (fleet.assets["MILL-T2"].nameplate["mva"], fleet.assets["MILL-T2"].nameplate["kv"]) == (12.5, 33)


def test_assess_shows_what_it_read_from_an_instruments_report():
    done = coilwatch("assess", CASES / "16-instrument-report.pdf", "--as-of", "2026-10-01", "--json")
    assert "EF-T1, 2026-09-17, H2: Bushing C1, measured: 398.7 pF; Bushing power factor (C1): 1.42 %" in done.stderr
    assert "H1-H3 tap N: Winding resistance, measured: 1.004 Ω" in done.stderr
    assert "H1-H3 tap 1L: Winding resistance, measured: 0.977 Ω" in done.stderr
    assert done.stderr.count("Turns ratio, measured: ") == 17 * 3
    assert "H2-H1 tap 3L): 2.07 %" in json.dumps(json.loads(done.stdout))


@pytest.mark.parametrize("seed", [*range(6), 33, 51, 119])  # The last ones break a page after a title or a header.
@pytest.mark.parametrize("report", [laboratory_report, instrument_report])
def test_a_report_in_any_style_gives_exactly_what_was_printed(report, seed):
    content, results = report(seed)
    assert results_in(read(content).fleet) == results


def dated(*headers):
    return [["Gas", *headers], ["Hydrogen", "12", "40"], ["Acetylene", "3", "7"]]


NOW, THEN = of(h2=12, c2h2=3), of(day=EARLIER, h2=40, c2h2=7)
READ = {
    "an undated earlier column": ([LABELS, dated("Current result", "Previous result")], NOW),
    "a date among words": ([LABELS, dated("Sample 19 Oct 2026", "Previous 14 Mar 2025")], NOW | THEN),
    "only the earlier column is dated": ([LABELS, dated("Result", "14 Mar 2025")], NOW | THEN),
    "a dated column of limits": ([LABELS, dated("19 Oct 2026", "Limit 14 Mar 2025")], NOW),
    "a column for each asset": (
        [{"Sample date": "19 Oct 2026"}, [["Transformer", "T1", "T2"], *dated()[1:]]],
        NOW | of("T2", h2=40, c2h2=7),
    ),
    "a page for each asset": (
        [
            LABELS,
            GASES,
            NEW_PAGE,
            LABELS | {"Transformer": "T2"},
            [GASES[0], ["Hydrogen", "9", "100"], ["CO", "80", ""]],
        ],
        NOW | of("T2", h2=9, co=80),
    ),
    "a tap changer's sample": (
        [LABELS, GASES, LABELS | {"Sampling point": "OLTC"}, GASES],
        NOW | of("T1-OLTC", h2=12, c2h2=3),
    ),
    "an empty column": (
        [LABELS, [["Gas", "2 Jan 2024", "19 Oct 2026"], ["Hydrogen", "", "12"], ["Acetylene", "", "3"]]],
        NOW,
    ),
    "an empty cell": (
        [LABELS, [*dated("19 Oct 2026", "14 Mar 2025"), ["CO", "", "90"]]],
        NOW | THEN | of(day=EARLIER, co=90),
    ),
    "tables side by side": (
        [LABELS, [["Gas", "ppm", "Gas", "ppm"], ["Hydrogen", "12", "Methane", "5"], ["Acetylene", "3", "CO", "90"]]],
        NOW | of(ch4=5, co=90),
    ),
    "numbered rows": ([LABELS, [["No.", "Gas", "Result"], ["1", "Hydrogen", "12"], ["2", "Acetylene", "3"]]], NOW),
    "a first row that is unknown": ([LABELS, [GASES[0], ["Density", "0.87", "0.9"], *GASES[1:]]], NOW),
    "a row of words": ([LABELS, [*GASES[:2], ["Odour", "None", "None"], GASES[2]]], NOW),
    "a title that names another compartment": ([LABELS, GASES, "Tap changer oil", [GASES[0], ["CH4", "900", ""]]], NOW),
    "a caption beside the names": (
        [LABELS, [["", "Gas", "Result"], ["Dissolved gases", "Hydrogen", "12"], ["", "Acetylene", "3"]]],
        NOW,
    ),
    "results as labels": ([LABELS, {"Hydrogen": "12 ppm", "Acetylene": "3 ppm"}], NOW),
    "a power of ten": ([LABELS, [["Test", "Result"], ["CO2", "3.2 x 10{3}"], ["CO", "90"]]], of(co2=3200, co=90)),
    "measured and corrected values": (
        [
            LABELS,
            "Winding resistance",
            [["Connection", "R meas", "R dev", "R corr"], ["H1-H2", "0.4 Ω", "0.01 %", "0.5 Ω"]],
        ],
        of(position="H1-H2", winding_resistance_measured=0.5),
    ),
    "subtitles": (
        [LABELS, [GASES[0], ["Fault gases", "", ""], *GASES[1:], ["Other gases", "", ""], ["Oxygen", "900", ""]]],
        NOW | of(o2=900),
    ),
    "a unit in the title": ([LABELS, "Furans (ppb)", [["Test", "Result"], ["2-FAL", "85"]]], of(furfural=0.085)),
    "units in the cells": (
        [LABELS, [["Test", "Result"], ["2-FAL", "85 ppb"], ["Water", "9 mg/kg"]]],
        of(furfural=0.085, water=9),
    ),
    "decimal commas": (
        [LABELS, [["Test", "Result"], ["Acetylene", "< 0,5"], ["Hydrogen", "12,5"]]],
        of(c2h2=0, h2=12.5),
    ),
    "a footnote's mark": ([LABELS, [*GASES, ["Methane", "18{1}", "120"]]], NOW),
    "a table of typical values": (
        [LABELS, GASES, "Typical values", [["Gas", "ppm"], ["Methane", "130"], ["CO", "600"]]],
        NOW,
    ),
    "a table of rates": (
        [LABELS, GASES, [["Gas", "Unit", "Result"], ["Methane", "ppm/day", "2"], ["CO", "ppm/day", "6"]]],
        NOW,
    ),
    "a row for each sample": (
        [
            LABELS,
            [["Date", "H2", "C2H2"], ["19 Oct 2026", "12", "3"], ["14 Mar 2025", "40", "7"], ["Limit", "100", "1"]],
        ],
        NOW | THEN,
    ),
    "a row for each sample, under a row of units": (
        [
            LABELS,
            [["Date", "H2", "2-FAL"], ["", "ppm", "ppb"], ["19 Oct 2026", "12", "85"], ["14 Mar 2025", "ND", "ND"]],
        ],
        of(h2=12, furfural=0.085) | of(day=EARLIER, h2=0, furfural=0),
    ),
    "bushings that are named like gases": (
        [LABELS, "Bushings", [["Name", "C1 PF (%)"], ["H2", "0.31"], ["H1", "0.29"]]],
        of(position="H2", bushing_power_factor=0.31) | of(position="H1", bushing_power_factor=0.29),
    ),
    "a tap that is printed once for its phases": (
        [
            LABELS,
            "Winding resistance",
            [["Tap", "Phase", "R (mOhm)"], ["1", "A", "412"], ["", "B", "413"], ["2", "A", "402"], ["", "B", "403"]],
        ],
        {
            ("T1", DAY, f"phase {phase} tap {tap}", "winding_resistance_measured"): ohms
            for tap, phase, ohms in [(1, "A", 0.412), (1, "B", 0.413), (2, "A", 0.402), (2, "B", 0.403)]
        },
    ),
}


@pytest.mark.parametrize("style", [Style(), UNRULED], ids=["ruled", "unruled"])
@pytest.mark.parametrize("habit", READ)
def test_a_habit_of_reports(habit, style):
    parts, results = READ[habit]
    assert results_in(read(printed(*parts, style=style)).fleet) == results


def drawn(picture=False, text="", invisible=False):
    file = io.BytesIO()
    canvas = Canvas(file)
    if picture:
        canvas.drawImage(ImageReader(Image.new("L", (20, 20), 200)), 0, 0, 595, 842)
    lines = canvas.beginText(50, 750)
    lines.setFont("Courier", 10)
    lines.setTextRenderMode(3 if invisible else 0)
    lines.textLines(text, trim=0)
    canvas.drawText(lines)
    canvas.showPage()
    canvas.save()
    return file.getvalue()


TYPED = """Transformer: T1        Sample date: 19 Oct 2026
Sampled by the owner, and received in good order.

Gas            Result    Limit
Hydrogen           12      100
Acetylene           3        1
"""


def test_a_typed_report_on_a_letterhead_is_read():
    assert results_in(read(drawn(picture=True, text=TYPED)).fleet) == NOW


REFUSED = {
    "a scan": (lambda: drawn(picture=True), "is a scan.*Ask for the original"),
    "a scan with recognised text": (lambda: drawn(picture=True, text=TYPED, invisible=True), "is a scan"),
    "encrypted": (lambda: printed(LABELS, GASES, encrypt="secret"), "encrypted; open it with its password"),
    "cut off": (lambda: printed(LABELS, GASES)[:-200], "cut off or damaged; save or fetch it again"),
    "damaged": (lambda: b"%PDF-1.7\n" + bytes(range(256)) + b"%%EOF", "cut off or damaged"),
    "prose": (lambda: printed("Hydrogen rose to 480 ppm in 2019, and water to 35 ppm."), "no table of results"),
    "two undated columns": (lambda: printed(LABELS, dated("Result", "Result")), "not clear which column"),
    "unknown headings": (lambda: printed(LABELS, dated("Before", "After")), "not clear which column"),
    "limits alone": (lambda: printed(LABELS, dated("Alarm", "Limit")), "not clear which column"),
    "a chart": (
        lambda: printed(LABELS, [["H2", "CH4"], ["200", "240"], ["100", "120"]], style=UNRULED),
        "no column gives",
    ),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_file_that_cannot_be_read_is_refused_with_advice(kind):
    make, advice = REFUSED[kind]
    with pytest.raises(InputError, match=f"(?s)report.pdf: .*{advice}"):
        read(make())


@pytest.mark.parametrize(
    ("limit", "size", "words"), [("PAGES", 1, "1 pages"), ("WORDS", 50, "50 words"), ("BYTES", 1000, "MB that a PDF")]
)
def test_a_file_beyond_a_limit_is_refused(monkeypatch, limit, size, words):
    monkeypatch.setattr(limits, f"MAX_PDF_{limit}", size)
    assert words in coilwatch("assess", CASES / "15-oil-report.pdf", expect=2).stderr


def test_without_the_extra_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pdfplumber", None)
    assert 'pip install "coilwatch[pdf]"' in coilwatch("assess", CASES / "15-oil-report.pdf", expect=2).stderr


def test_results_that_were_lost_keep_an_asset_from_passing_for_normal():
    gases = [["Gas", "Result"], *([name, "2"] for name in ("H2", "CH4", "C2H6", "C2H4")), ["C2H2", "0"], ["CO", "90"]]
    unclear = [["Test", "Before", "After"], ["Water", "60", "9"], ["Acidity", "0.4", "0.01"]]
    conditions = []
    for more in ([], ["Oil quality", unclear]):
        Path("report.pdf").write_bytes(printed(LABELS, gases, *more))
        done = coilwatch("assess", "report.pdf", "--as-of", "2026-11-01", "--json")
        conditions.append(json.loads(done.stdout)["assets"][0]["condition"])
    assert conditions == ["normal", "unknown"]
    assert "report.pdf, page 1: 'Water', 'Acidity' were not read" in done.stderr
