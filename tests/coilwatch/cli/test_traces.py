"""Frequency response from Touchstone files. The traces are simulated, but for those of the last test."""

import cmath
import math
import random
import statistics
from datetime import date, timedelta
from pathlib import Path

import pytest

from coilwatch import InputError, Store, read_files
from coilwatch.intake.reading import Upload
from tests.cli import coilwatch, coilwatch_json
from tests.shared import SHARED_DATA, needs_shared_data

HZ = [10 * 10 ** (step / 150) for step in range(800)]
SHORT = {"core_h": 2, "winding_hz": 9e3}


def response(hz, core_h=20, winding_hz=3e4, section_hz=2.5e5, lead_hz=8e5):
    """S21 of four damped parallel circuits in series, between two ports of 50 ohms."""
    omega = 2j * math.pi * hz
    impedance = 1 / (1 / (omega * core_h) + omega * 1e-9 + 1e-6)
    for peak_hz in (winding_hz, section_hz, lead_hz):
        impedance += 3e4 / (1 + 8j * (hz / peak_hz - peak_hz / hz))
    return 100 / (100 + impedance)


def level_db(hz, **circuit):
    return 20 * math.log10(abs(response(hz, **circuit)))


def write(name, days_ago=None, form="dB", unit="Hz", hz=HZ, **circuit):
    lines = [] if days_ago is None else [f"! Date: {date.today() - timedelta(days_ago)} 10:30"]
    lines.append(f"# {unit} S {form} R 50")
    for each in hz:
        s21 = response(each, **circuit)
        angle = math.degrees(cmath.phase(s21))
        pair = {"dB": (level_db(each, **circuit), angle), "MA": (abs(s21), angle), "RI": (s21.real, s21.imag)}[form]
        lines.append(" ".join(map(repr, [each / {"Hz": 1, "kHz": 1e3, "MHz": 1e6}[unit], 1, 0, *pair, 1, 0, 1, 0])))
    Path(name).write_text("\n".join(lines), encoding="utf-8")
    return name


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("sound.s2p", 100)


def assessed(*arguments):
    return coilwatch_json("assess", *arguments, "--asset", "T1")["assets"][0]


def stored(*arguments):
    coilwatch("import", *arguments, "--asset", "T1")
    return coilwatch_json("show", "T1")


def orders(view):
    return [each["id"] for each in view["instructions"]]


def values(view):
    return {each["method"] or each["exam"]: each["value"] for each in view["findings"]}


@pytest.mark.parametrize(("form", "unit"), [("dB", "Hz"), ("MA", "kHz"), ("RI", "MHz")])
def test_the_figures_are_those_of_the_circuit_on_the_standards_grid(form, unit):
    changed = {"core_h": 16, "winding_hz": 3.3e4}
    found = values(assessed(write("now.s2p", 1, form, unit, HZ[3:], **changed), "--reference", "sound.s2p"))
    grid = range(1000, 100_001, 1000)
    r = statistics.correlation([level_db(hz) for hz in grid], [level_db(hz, **changed) for hz in grid])
    low = [20 * 50 ** (step / 999) for step in range(1000)]
    rise_db = statistics.mean(max(level_db(hz, **changed) - level_db(hz), 0) for hz in low)
    assert found["sfra_low_band"] == pytest.approx(-math.log10(1 - r), abs=0.02)
    assert found["sfra_low_frequency_rise"] == pytest.approx(rise_db, abs=0.02)


@pytest.mark.parametrize(
    ("circuit", "condition", "words"),
    [
        ({"core_h": 20.1}, "normal", "No sign of a fault"),
        (SHORT, "urgent", "Shorted turns"),
        ({"core_h": 17}, "watch", "agnetised core"),
        ({"core_h": 13}, "alert", "A magnetised core, or shorted turns"),
        ({"section_hz": 3.2e5}, "alert", "isplaced"),
    ],
)
def test_the_region_that_changed_chooses_the_fault(circuit, condition, words):
    view = assessed(write("now.s2p", 1, **circuit), "--reference", "sound.s2p")
    assert view["condition"] == condition
    assert words in view["verdict"]


def test_a_change_at_high_frequency_alone_is_no_magnetised_core():
    view = assessed(write("now.s2p", 1, lead_hz=9e5), "--reference", "sound.s2p")
    assert view["condition"] == "watch"
    assert "core.magnetised" not in [fault["id"] for fault in view["faults"]]


def test_one_trace_is_not_enough_data_nor_are_two_of_other_connections():
    assert assessed("sound.s2p")["condition"] == "unknown"
    stored("sound.s2p", "--position", "H1-H0 tap 3")
    for position in ("H1-H0 tap 4", "H1-H2 tap 3"):
        assert stored(write("now.s2p", 1, **SHORT), "--position", position)["condition"] == "unknown"
    assert orders(stored("now.s2p", "--position", "h1 h0, Tap 3")) == ["do_not_energise"]


def test_a_band_that_one_trace_lacks_is_not_judged():
    short_sweep = write("now.s2p", 1, hz=[hz for hz in HZ if hz > 900], **SHORT)
    assert "sfra_low_frequency_rise" not in values(assessed(short_sweep, "--reference", "sound.s2p"))


def test_a_named_reference_holds_even_if_it_is_later_or_undated():
    for days_ago in (0, None):
        view = assessed(write("now.s2p", 5, **SHORT), "--reference", write("other.s2p", days_ago))
        assert orders(view) == ["do_not_energise"]


def test_an_instruction_outlasts_a_new_reference_and_ends_with_a_good_retest():
    stored("sound.s2p")
    assert orders(stored(write("bad.s2p", 20, **SHORT))) == ["do_not_energise"]
    coilwatch("sweep")
    assert orders(stored("bad.s2p", "--reference", "bad.s2p")) == ["do_not_energise"]
    assert orders(stored(write("new.s2p", 10, core_h=9), "--reference", "new.s2p")) == ["do_not_energise"]
    view = stored(write("again.s2p", 9, core_h=9.01))
    assert (view["condition"], view["past_instructions"][0]["state"]) == ("normal", "retested")


def test_a_trace_is_stored_once_and_can_be_withdrawn_and_merged():
    stored("sound.s2p")
    stored(write("bad.s2p", 20, **SHORT))
    assert "nothing new" in coilwatch("import", "bad.s2p", "--asset", "T1").stdout
    assert "bad.s2p" in coilwatch("history", "T1").stdout
    coilwatch("withdraw", 2, "--why", "Of another unit")
    assert coilwatch_json("show", "T1")["condition"] == "unknown"
    coilwatch("import", "bad.s2p", "--asset", "Spare")
    coilwatch("merge", "Spare", "T1", "--why", "One unit")
    assert orders(coilwatch_json("show", "T1")) == ["do_not_energise"]


@pytest.mark.parametrize("copy", ["copy.csv", "copy.xlsx", "copy.json", "copy.db"])
def test_traces_come_back_whole_from_an_export_or_a_backup(copy):
    stored(write("bad.s2p", 20, **SHORT), "sound.s2p", "--position", "H1-H0")
    stored("bad.s2p", "--reference", "bad.s2p", "--position", "H1-H0")
    coilwatch("backup" if copy.endswith("db") else "export", copy)
    if not copy.endswith("db"):
        coilwatch("import", copy, "--db", "copy.db")
    with Store("coilwatch.db") as first, Store("copy.db") as second:
        assert len(first.load("T1")[1].traces) == 3
        assert second.load("T1")[1].traces == first.load("T1")[1].traces


def test_an_export_that_lost_part_of_a_trace_is_refused():
    stored("sound.s2p")
    coilwatch("export", "copy.csv")
    Path("cut.csv").write_bytes(b"".join(Path("copy.csv").read_bytes().splitlines(keepends=True)[:-1]))
    assert "500 of its 800 points" in coilwatch("assess", "cut.csv", expect=2).stderr


def test_an_export_is_read_after_pandas_has_made_its_counts_decimal():
    stored("sound.s2p")
    coilwatch("export", "copy.csv")
    text = Path("copy.csv").read_text(encoding="utf-8-sig")
    assert ",800," in text
    Path("saved.csv").write_text(text.replace(",800,", ",800.0,"), encoding="utf-8")
    assert read_files("saved.csv").fleet.histories["T1"].traces == read_files("copy.csv").fleet.histories["T1"].traces


def test_an_undated_trace_is_not_stored():
    assert "--date" in coilwatch("import", write("now.s2p"), "--asset", "T1", expect=2).stderr


def test_the_report_draws_the_trace_over_its_reference():
    coilwatch("assess", write("now.s2p", 1, **SHORT), "--reference", "sound.s2p", "--asset", "T1", "--out", "pages")
    chart = Path("pages/T1.html").read_text(encoding="utf-8").split("<h3>Frequency response")[1].split("</figure>")[0]
    assert all(words in chart for words in ("now.s2p against sound.s2p", "Reference, ", "Measured, ", "1 MHz"))


@pytest.mark.parametrize(
    ("number", "line", "words"),
    [
        (2, "# Hz Z dB R 50", "the option 'z'"),
        (2, "# Hz S dB R 75", "50 ohms"),
        (2, "[Version] 2.0", "version 1"),
        (2, "10 1 0 1 0 1 0 1 0", "before the option line"),
        (9, "11 1 0 -3", "needs 9 numbers"),
        (9, "11 1 0 nan 0 1 0 1 0", "'nan' is not a number"),
        (9, "11 1 0 -3,5 0 1 0 1 0", "'-3,5' is not a number"),
        (9, "5 1 0 -3 0 1 0 1 0", "above the one before"),
    ],
)
def test_a_bad_line_is_named(number, line, words):
    lines = Path("sound.s2p").read_text(encoding="utf-8").split("\n")
    lines[number - 1] = line
    Path("bad.s2p").write_text("\n".join(lines), encoding="utf-8")
    refusal = coilwatch("assess", "bad.s2p", "--asset", "T1", expect=2).stderr
    assert f"bad.s2p, line {number}: " in refusal
    assert words in refusal


def test_a_damaged_file_is_read_or_refused_by_name():
    chance, refusals = random.Random(1), []
    for _ in range(300):
        content = bytearray(Path(write("small.s2p", 1, chance.choice(["dB", "MA", "RI"]), hz=HZ[::60])).read_bytes())
        start = chance.randrange(chance.choice([50, len(content)]))
        content[start : start + chance.randrange(4)] = chance.choice([b"", b"e999", b"-", b"\n", b"\0", b"\xff", b"#"])
        try:
            read_files(Upload("small.s2p", bytes(content)))
        except InputError as refusal:
            refusals.append(str(refusal))
    assert 0 < len(refusals) < 300
    assert all(refusal.startswith("small.s2p") for refusal in refusals)


@needs_shared_data
@pytest.mark.parametrize(
    ("trace", "reference", "words"),
    [
        ("winding-short-1", "winding-sound", "Shorted turns"),
        ("winding-short-2", "winding-sound", "Shorted turns"),
        ("winding-resistive-short-1", "winding-sound-again", "Shorted turns"),
        ("winding-resistive-short-2", "winding-sound-again", "Shorted turns"),
        ("winding-sound-again", "winding-sound", "No sign of a fault"),
        ("phase-1-changed-1", "phase-1-sound", "isplaced"),
    ],
)
def test_measured_traces(trace, reference, words):
    folder = SHARED_DATA / "frequency-response"
    view = assessed(folder / f"{trace}.S2P", "--reference", folder / f"{reference}.S2P", "--as-of", "2025-09-13")
    assert words in view["verdict"]
    assert not any(fault["id"] == "core.magnetised" and fault["score"] >= 0.5 for fault in view["faults"])
