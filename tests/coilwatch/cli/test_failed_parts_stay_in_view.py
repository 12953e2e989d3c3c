"""No comparison may let a failed part read normal. Simulated results, from a file to what `assess` prints."""

from datetime import date, timedelta

import pytest

from tests.cli import coilwatch_json

TODAY = date(2024, 6, 1)
OHMS, RATIO, CURRENT = "winding_resistance_measured", "turns_ratio_measured", "excitation_current"
C1, PF, TAN_DELTA = "bushing_c1_measured", "bushing_power_factor", "bushing_tan_delta"


def result(days_ago, exam, position, value, time=""):
    return [(f"{TODAY - timedelta(days_ago)} {time}".strip(), exam, position, value)]


def three(days_ago, exam, positions, values):
    pairs = zip(positions, values, strict=False)
    return [row for position, value in pairs if value for row in result(days_ago, exam, position, value)]


def phases(days_ago, exam, *values, tap=""):
    return three(days_ago, exam, [f"H phase {phase} {tap}".strip() for phase in "ABC"], values)


def bushings(days_ago, *values, exam=C1):
    return three(days_ago, exam, ("H1", "H2", "H3"), values)


def taps(exam, *values):
    return [row for tap in (1, 2, 3) for row in phases(10, exam, *values, tap=f"tap {tap}")]


NEW_BUSHINGS = bushings(2000, 200, 200, 200)
OPEN_PHASE = phases(60, OHMS, 0.51, 0.51, 1.02)
A_OR_B = phases(100, RATIO, 3.3, 3.5)

# Name: (results, the parts that are off normal).
MUST_NOT_BE_ENERGISED = {
    "two bushings fail": (NEW_BUSHINGS + bushings(10, 250, 246), "H1 H2"),
    "three bushings fail": (NEW_BUSHINGS + bushings(10, 250, 246, 248), "H1 H2 H3"),
    "one bushing fails on a day when all read high": (NEW_BUSHINGS + bushings(10, 224, 212, 212), "H1"),
    "a bushing doubles, twice": (NEW_BUSHINGS + bushings(10, 400) + bushings(9, 401), "H1"),
    "and again months later": (NEW_BUSHINGS + bushings(300, 400) + bushings(299, 401) + bushings(9, 400), "H1"),
    "an open phase, twice": (phases(10, OHMS, 0.51, 0.51, 50) + phases(9, OHMS, 0.51, 0.51, 50), "C"),
    "an open phase, repeated alone": (phases(60, OHMS, 0.51, 0.51, 50) + phases(9, OHMS, None, None, 500), "C"),
    "an open phase on every tap": (taps(OHMS, 0.51, 0.51, 50), "C"),
    "an open phase on one of two taps": (
        phases(10, OHMS, 0.5, 0.5, 0.5, tap="tap 1") + phases(10, OHMS, 0.51, 0.51, 1.02, tap="tap 2"),
        "C",
    ),
    "a retest in the wrong unit": (OPEN_PHASE + phases(9, OHMS, None, None, 0.00102), "C"),
    "a retest beside a second bad phase": (OPEN_PHASE + phases(9, OHMS, None, 1.02, 1.02), "B C"),
    "the third phase the next day": (phases(10, RATIO, 3.5, 3.5) + phases(9, RATIO, None, None, 3.1), "C"),
    "the third phase months later": (phases(100, RATIO, 3.5, 3.5) + phases(9, RATIO, None, None, 3.1), "C"),
    "one phase a day": (
        phases(10, OHMS, 1.02) + phases(9, OHMS, None, 0.51) + phases(8, OHMS, None, None, 0.51),
        "A",
    ),
    "a low and a good result in one day": (phases(10, RATIO, 3.5, 3.5, 3.3) + phases(10, RATIO, None, None, 3.5), "C"),
    "a bad result and a slip in one day": (OPEN_PHASE + phases(60, OHMS, None, None, 5.1), "C"),
    "two phases differ": (A_OR_B, "A B"),
    "the good one of the two is retested": (A_OR_B + phases(7, RATIO, None, 3.5, 3.5), "A"),
    "the nameplate tells which": (A_OR_B + result(100, "turns_ratio_nameplate", "H", 3.5), "A"),
    "an earlier test tells which": (phases(2000, RATIO, 3.5, 3.5, 3.5) + A_OR_B, "A"),
    "an earlier test does not tell which": (phases(2000, RATIO, 3.3, 3.5) + A_OR_B, "A B"),
}
# Name: (results, condition).
OTHERS = {
    "a slip": (phases(10, OHMS, 0.51, 0.51, 50), "watch"),
    "a slip, then a result with nothing to compare": (
        phases(60, OHMS, 0.51, 0.51, 50) + phases(9, OHMS, 0.51),
        "watch",
    ),
    "ten times the current": (phases(10, CURRENT, 110, 80, 1100), "watch"),
    "two bushings of two drift": (NEW_BUSHINGS + bushings(10, 212, 212), "alert"),
    "three joints go bad": (phases(2000, OHMS, 0.5, 0.5, 0.5) + phases(10, OHMS, 0.9, 0.9, 0.9), "alert"),
    "two equal currents, far too high": (phases(10, CURRENT, 600, 600, 80), "urgent"),
    "two currents, one far too high": (phases(10, CURRENT, 110, 3000), "urgent"),
    "two currents of a sound core": (phases(10, CURRENT, 110, 80), "unknown"),
    "a slip put right": (phases(10, OHMS, 0.51, 0.51, 50) + phases(9, OHMS, None, None, 0.51), "normal"),
    "a slip in the first test": (
        phases(10, RATIO, 3.5, 3.5, 35) + phases(9, RATIO, 3.5, 3.5, 3.5) + phases(8, RATIO, 3.5, 3.5, 3.5),
        "normal",
    ),
    "both phases retested": (phases(60, OHMS, 1.02, 0.51) + phases(9, OHMS, 0.51, 0.51), "normal"),
    "a good retest of two phases": (OPEN_PHASE + phases(9, OHMS, None, 0.51, 0.51), "normal"),
    "a good retest later that day awaits an engineer": (
        phases(10, OHMS, 0.51, 0.51)
        + result(10, OHMS, "H phase C", 1.02, "09:00")
        + result(10, OHMS, "H phase C", 0.51, "15:00"),
        "urgent",
    ),
    "a low-voltage joint cured": (phases(60, OHMS, 0.04, 0.04, 0.08) + phases(9, OHMS, 0.04, 0.04, 0.04), "normal"),
    "a warmer winding": (phases(2000, OHMS, 0.5, 0.5, 0.5) + phases(10, OHMS, 0.6, 0.6, 0.6), "normal"),
    "another unit": (phases(2000, OHMS, 0.5, 0.5, 0.5) + phases(10, OHMS, 500, 500, 500), "normal"),
    "another connection": (phases(2000, RATIO, 3.5, 3.5, 3.5) + phases(10, RATIO, 6.06, 6.06, 6.06), "normal"),
    "another bushing, years ago": (NEW_BUSHINGS + bushings(1000, 400) + bushings(9, 401), "normal"),
}
BUSHING_TYPES = ("oil_paper", "resin_impregnated", "resin_bonded")
LOSSES = {f"{kind} {exam}": (bushings(10, 8, exam=exam), kind) for kind in BUSHING_TYPES for exam in (PF, TAN_DELTA)}


@pytest.fixture(scope="module")
def assets(tmp_path_factory):
    folder = tmp_path_factory.mktemp("failed_parts")
    cases = MUST_NOT_BE_ENERGISED | OTHERS | LOSSES
    rows = [",".join(map(str, (f'"{name}"', *row))) for name, (results, _) in cases.items() for row in results]
    (folder / "results.csv").write_text("\n".join(["asset,date,exam,position,value", *rows]), encoding="utf-8")
    plates = [f"{name},{kind}" for name, (_, kind) in LOSSES.items()]
    (folder / "nameplates.csv").write_text("\n".join(["asset,bushing_type", *plates]), encoding="utf-8")
    found = coilwatch_json("assess", folder / "results.csv", folder / "nameplates.csv", "--as-of", TODAY)
    return {asset["id"]: asset for asset in found["assets"]}


def instructions(asset):
    return [each["id"] for each in asset["instructions"]]


def parts_off_normal(asset):
    positions = {each["position"] for each in asset["findings"] if each["grade"] not in (None, "normal")}
    return " ".join(sorted({position.removeprefix("H phase ").split()[0] for position in positions}))


@pytest.mark.parametrize("name", MUST_NOT_BE_ENERGISED)
def test_a_failed_part_is_named_and_stops_the_unit(assets, name):
    assert "do_not_energise" in instructions(assets[name])
    assert parts_off_normal(assets[name]) == MUST_NOT_BE_ENERGISED[name][1]


@pytest.mark.parametrize("name", OTHERS)
def test_a_doubt_stays_in_view_and_a_sound_unit_is_left_alone(assets, name):
    assert assets[name]["condition"] == OTHERS[name][1]


def test_the_order_names_both_of_two_phases_unless_one_is_known_to_be_right(assets):
    because = assets["two phases differ"]["instructions"][0]["because"]
    assert all(words in because for words in ("H phase A", "H phase B", "may be the faulty one"))
    assert "may be the faulty one" not in assets["the nameplate tells which"]["instructions"][0]["because"]


def test_a_slip_names_its_part_and_its_test_but_no_fault(assets):
    asset = assets["a slip"]
    assert (asset["faults"], asset["next_exams"][0]["exam"]) == ([], OHMS)
    assert "H phase C" in asset["verdict"]


@pytest.mark.parametrize("name", LOSSES)
def test_a_loss_of_8_percent_stops_every_kind_of_bushing(assets, name):
    assert instructions(assets[name]) == ["do_not_energise"]
    assert assets[name]["findings"][0]["origin"].startswith("model-labelled")
    assert "bushing insulation =" not in " ".join(assets[name]["warnings"])
