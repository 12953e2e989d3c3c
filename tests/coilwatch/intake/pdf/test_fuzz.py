"""Whatever stands on a PDF's pages, the reader gives sound values or an InputError. The reports are simulated."""

import contextlib
import random
from dataclasses import replace

import pytest

from coilwatch import InputError, read_files
from coilwatch.intake import Upload
from coilwatch.intake.pdf import report
from coilwatch.intake.pdf.pages import read_pages
from tests.coilwatch.intake.pdf.simulated import instrument_report, laboratory_report, results_in
from tests.coilwatch.intake.support import KNOWLEDGE
from tests.coilwatch.intake.test_fuzz import check_fleet

TEXTS = ["", ":", "<", "-", "nan", "1e999", "9" * 30, "x10^400", "2026-01-01", "Hydrogen", "H1", "Limit", "Tap"]
REPORTS = pytest.mark.parametrize("printed", [laboratory_report, instrument_report])


def read_words(pages, monkeypatch):
    monkeypatch.setattr(report, "read_pages", lambda name, content: pages)
    return read_files([Upload("report.pdf", b"%PDF-")], KNOWLEDGE).fleet


def scrambled(word, chance):
    step = chance.gauss(0, 30)
    changes = [
        {"text": chance.choice(TEXTS) or word.text * 2},
        {"left": word.left + step, "right": word.right + step},
        {"bottom": word.bottom + step},
        {"size": chance.choice([1.1, 40])},
    ]
    return replace(word, **chance.choice(changes)) if chance.random() < 0.03 else word


@REPORTS
def test_scrambled_words_never_crash(printed, monkeypatch):
    pages, chance = read_pages("report.pdf", printed(1)[0]), random.Random(1)
    for _ in range(10):
        damaged = [replace(page, words=[scrambled(word, chance) for word in page.words]) for page in pages]
        with contextlib.suppress(InputError):
            check_fleet(read_words(damaged, monkeypatch))


@REPORTS
def test_an_empty_cell_moves_no_result_to_another_exam_day_or_part(printed, monkeypatch):
    content, results = printed(2)
    pages, chance = read_pages("report.pdf", content), random.Random(2)
    cells = {f"{value * factor:g}" for value in results.values() for factor in (1, 1000)}
    large = [word for page in pages for word in page.words if word.text in cells and float(word.text) > 31]
    for _ in range(10):
        gone = chance.sample(large, 2)
        thinned = [replace(page, words=[word for word in page.words if word not in gone]) for page in pages]
        found = results_in(read_words(thinned, monkeypatch))
        assert found
        assert found.items() < results.items()
