"""Nothing from a PDF is stored until a person confirms its values, or a saved layout matches. All are simulated."""

import re
from pathlib import Path

import pytest

from coilwatch import InputError, Store, import_reading, load_knowledge, read_files
from coilwatch.services.transfer import inbox as inbox_module
from tests.cli import coilwatch
from tests.coilwatch.intake.pdf.simulated import printed
from tests.coilwatch.web.support import client_of, hidden, wait_for_sweep

LAYOUT = "format: 3\nlayouts:\n  lab:\n    when_headers: [{}]\n"


def report(asset="T1", hydrogen="12", *more):
    table = [["Gas", "Result", "Limit"], ["Hydrogen", hydrogen, "100"], ["Acetylene", "3", "1"]]
    return printed({"Transformer": asset, "Sample date": "19 Oct 2026"}, table, *more)


@pytest.fixture
def store():
    Path("report.pdf").write_bytes(report())
    with Store("fleet.db", create=True) as store:
        yield store


@pytest.fixture
def drop(store, monkeypatch):
    """Put a file into an inbox, and return why it was refused."""
    monkeypatch.setattr(inbox_module, "SETTLE_S", 0)
    Path("inbox").mkdir()

    def drop(content):
        Path("inbox/report.pdf").write_bytes(content)
        (result,) = inbox_module.Inbox(Path("inbox")).import_complete_files(store, load_knowledge())
        return result.reason

    return drop


def test_import_shows_the_values_and_stores_them_only_with_their_own_code(store):
    command = ("import", "report.pdf", "--db", "fleet.db")
    shown = coilwatch(*command, expect=2).stderr
    assert "T1, 2026-10-19: Hydrogen: 12 ppm; Acetylene: 3 ppm" in shown
    code = re.search(r"--confirm (\w+)", shown)[1]
    assert "Would import" in coilwatch(*command, "--dry-run").stdout
    coilwatch(*command, "--confirm", "yes", expect=2)
    coilwatch(*command, "--confirm", code, "--map", "Hydrogen=ch4", expect=2)
    assert store.count() == 0
    coilwatch(*command, "--confirm", code)
    assert store.load("T1")[1].samples[0].values == {"h2": 12, "c2h2": 3}


def test_no_way_in_python_goes_round_the_confirmation(store):
    Path("lab.csv").write_text("asset,date,co\nT1,2026-10-19,90\nT2,2026-10-19,80\n")
    reading = read_files(["lab.csv", "report.pdf"])
    assert "Hydrogen: 12 ppm" in reading.pdf_values[1].values
    for attempt in (
        lambda: store.import_files(["report.pdf"]),
        lambda: store.import_fleet(reading.fleet),
        lambda: import_reading(store, reading),
        lambda: import_reading("new.db", reading, confirm=""),
    ):
        with pytest.raises(InputError, match="Nothing was stored"):
            attempt()
    assert (store.count(), Path("new.db").exists()) == (0, False)
    assert import_reading(store, reading, confirm=reading.fleet.unconfirmed).new_assets == 2


def test_the_upload_page_needs_a_tick_and_its_saved_layout_then_serves_the_inbox(store, drop):
    assert "a person must check" in drop(report())
    client = client_of(store)
    preview = client.post("/upload", files={"files": ("report.pdf", report())})
    assert "Hydrogen: 12 ppm · Acetylene: 3 ppm" in preview.text
    assert ">None<" not in preview.text
    form = {"upload": hidden(preview, "upload"), "remember": "on"}
    assert "Nothing is stored yet" in client.post("/upload/accept", data=form).text
    assert (store.count(), Path("coilwatch-knowledge").exists()) == (0, False)
    client.post("/upload/accept", data=form | {"confirm": hidden(preview, "confirm")})
    wait_for_sweep(client)
    assert store.load("T1")[1].samples[0].values == {"h2": 12, "c2h2": 3}

    assert drop(report("T2", "55")) == ""
    assert store.load("T2")[1].samples[0].values == {"h2": 55, "c2h2": 3}
    further_exam = [["Test", "Result"], ["Water", "9"]]
    unclear_table = [["Test", "Before", "After"], ["Water", "60", "9"]]
    for more in (further_exam, unclear_table):
        assert "a person must check" in drop(report("T3", "12", "Oil quality", more))
    assert store.count() == 2


@pytest.mark.parametrize(
    ("headers", "flags", "exit_code"),
    [
        ("Transformer, Sample date, Hydrogen, Acetylene", (), 0),
        ("Transformer", (), 2),
        ("Transformer, Sample date, Hydrogen, Acetylene, Water", ("--layout", "lab"), 2),
    ],
)
def test_a_layout_vouches_only_if_it_fits_and_names_every_column(store, headers, flags, exit_code):
    Path("coilwatch-knowledge").mkdir()
    Path("coilwatch-knowledge/lab.yaml").write_text(LAYOUT.format(headers))
    coilwatch("import", "report.pdf", "--db", "fleet.db", *flags, expect=exit_code)
    assert store.count() == (exit_code == 0)


def test_a_drafted_layout_matches_its_report(store):
    Path("coilwatch-knowledge").mkdir()
    Path("coilwatch-knowledge/lab.yaml").write_text(coilwatch("layout", "draft", "report.pdf").stdout)
    assert "Imported 1 new asset" in coilwatch("import", "report.pdf", "--db", "fleet.db").stdout
