"""Whatever a layout says, it is refused by name, or the table is read with sound values."""

import random
import re

import coilwatch
from coilwatch import InputError, KnowledgeError
from tests.coilwatch.intake.test_fuzz import check_fleet
from tests.coilwatch.intake.test_layouts import RESISTANCES, SHEET, site

PIECES = ["", "_", "'*'", "'{tap}'", "'{x}'", "'#3'", "[]", "{}", "null", "01", "1e999", "ignore", "h2", "date", "kV"]


def test_a_damaged_layout_never_crashes():
    chance, refusals = random.Random(1), []
    words = list(re.finditer(r'"[^"]*"|\w+', SHEET))[2:]
    for _ in range(20):
        word = chance.choice(words)
        text = SHEET[: word.start()] + chance.choice(PIECES) + SHEET[word.end() :]
        try:
            check_fleet(coilwatch.read_files(RESISTANCES, site(text)).fleet)
        except (InputError, KnowledgeError) as refusal:
            refusals.append(str(refusal))
    assert 0 < len(refusals) < 20
    assert all(refusal.startswith(("site.yaml:", "layout ", RESISTANCES.name)) for refusal in refusals)
