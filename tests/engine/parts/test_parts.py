"""Simulated results of bushings, windings and fans, from a long table to the JSON that `coilwatch assess` prints."""

from pathlib import Path

import pytest

from tests.cli import coilwatch, coilwatch_json
from tests.shared import SHARED_DATA, needs_shared_data

OLD, LAST, LATER, TODAY = "2018-05-01", "2024-05-01", "2024-05-20", "2024-06-01"
ARC = {"h2": 900, "ch4": 210, "c2h6": 30, "c2h4": 340, "c2h2": 480}
QUIET = {"h2": 9, "ch4": 4, "c2h6": 3, "c2h4": 2, "c2h2": 0}
PF, C1, OHMS = "bushing_power_factor", "bushing_c1_measured", "winding_resistance_measured"


def at(exam, on=LAST, **by_position):
    return [(on, exam, position, value) for position, value in by_position.items()]


def whole(on=LAST, **results):
    return [(on, exam, "", value) for exam, value in results.items()]


def phases(exam, *values, on=LAST, winding="H"):
    return [(on, exam, f"{winding} phase {phase}", value) for phase, value in zip("RST", values, strict=True)]


def by_tap(exam, start, step, odd=None, phase_names="RST"):
    """Return nine taps of each phase. `odd` gives a factor for some (phase, tap)."""
    return [
        (LAST, exam, f"H phase {phase} tap {tap}", round((start + step * tap) * (odd or {}).get((phase, tap), 1), 6))
        for phase in phase_names
        for tap in range(1, 10)
    ]


RESULTS = {
    "good after bad": at(PF, H1=1.4) + at(PF, LATER, H2=0.31),
    "retested": at(PF, H1=1.4) + at(PF, LATER, **{"1U": 0.31}),
    "no positions": whole(bushing_power_factor=1.4) + whole(LATER, bushing_power_factor=0.31),
    "good without a position": at(PF, H1=1.4) + whole(LATER, bushing_power_factor=0.31),
    "bad without a position": whole(bushing_power_factor=1.4) + at(PF, LATER, H1=0.3),
    "two of three": at(PF, OLD, H1=0.25, H2=0.25, H3=0.25) + at(PF, H1=1.0, H2=0.24, H3=1.2),
    "own nameplates": at("bushing_c1_nameplate", H1=200, X1=500) + at("bushing_c1_measured", H1=216, X1=501),
    "colder day": at("bushing_c1_measured", OLD, H1=200, H2=200, H3=200)
    + at("bushing_c1_measured", H1=212, H2=212, H3=212),
    "two shorted": at("bushing_c1_measured", OLD, H1=200, H2=200, H3=200)
    + at("bushing_c1_measured", H1=216, H2=200, H3=216),
    "doubled under its limit": whole(OLD, bushing_power_factor=0.22) + whole(bushing_power_factor=0.49),
    "hot collar": at("bushing_hot_collar", X1=30, X2=450),
    "sound winding": by_tap(OHMS, 0.4, 0.005) + by_tap("turns_ratio_measured", 3, 0.04),
    "bad tap": by_tap(OHMS, 0.4, 0.005, {("S", 4): 1.15}),
    "bad last tap of one phase": by_tap(OHMS, 0.4, 0.005, {("R", 9): 1.15}, "R"),
    "bad phase": by_tap(OHMS, 0.4, 0.005, {("T", tap): 1.09 for tap in range(1, 10)}),
    "open phase": phases(OHMS, 0.51, 0.51, 1.02),
    "uneven leads": phases(OHMS, 0.0113, 0.0112, 0.0117, winding="X"),
    "moved decimal point": phases(OHMS, 0.1242, 0.1246, 1.256),
    "shorted turn": by_tap("turns_ratio_measured", 3, 0.04, {("R", tap): 1.025 for tap in range(1, 10)}),
    "mistyped ratio": by_tap("turns_ratio_measured", 3, 0.04, {("T", 5): 1.31}),
    "star core": phases("excitation_current", 110, 80, 108),
    "delta core": phases("excitation_current", 13.4, 13.4, 19),
    "high centre phase": phases("excitation_current", 110, 300, 108),
    "magnetised": phases("excitation_current", 150, 80, 108) + phases("turns_ratio_measured", 3.5, 3.5, 3.501),
    "moved winding": at("leakage_reactance_measured", OLD, **{"H-X": 11})
    + at("leakage_reactance_measured", **{"H-X": 11.8}),
    "shielded insulation": at("winding_power_factor", CLT=4.3) + at("winding_capacitance_measured", CLT=10),
    "earth fault": at("insulation_resistance", X=2, H=9000),
    "core earth": whole(h2=120, ch4=260, c2h6=90, c2h4=420, c2h2=1.5, core_earth_current=4),
    "hot joint": at("infrared_temperature_rise", X2=45),
    "no flow": whole(oil_flow="no flow"),
    "particles": whole(particle_count=500000),
    "differential": whole(differential_relay="trip"),
    "sudden pressure": whole(sudden_pressure_relay="trip"),
    "one phase retested": phases(OHMS, 0.51, 0.51, 1.02) + phases(OHMS, 0.51, 0.51, 1.02, on=LATER)[2:],
    "all phases retested": phases(OHMS, 0.51, 0.51, 1.02) + phases(OHMS, 0.51, 0.51, 0.51, on=LATER),
    "retest with a slip": at(C1, OLD, H1=200) + at(C1, H1=230) + at(C1, LATER, H1=2000),
    "repair that did not help": at(C1, OLD, H1=200) + at(C1, H1=230) + at(C1, TODAY, H1=230),
    "arc called normal": whole(**ARC) + whole(LATER, c2h2="normal", c2h4="normal", h2="normal"),
    "heater": whole(**ARC),
    "unscoped": whole(**ARC),
    "degassed": whole(**ARC),
    "arc repaired": whole(**ARC),
    "arc verified": whole(**ARC) + whole(TODAY, **QUIET),
    "fan": at("fan_power_supply", **{"fan 1": "tripped", "fan 2": "tripped"}) + whole(water=60),
    "fan verified": at("fan_power_supply", **{"2": "tripped"}) + at("fan_power_supply", TODAY, **{"fan 2": "normal"}),
    "dried": whole(breakdown_d877=10, bushing_power_factor=0.7),
    "some bushing": at(PF, H1=2.5, H3=2.5),
    "new bushing": at("bushing_c1_nameplate", H1=200)
    + at("bushing_c1_measured", H1=230)
    + at(PF, H1=0.2)
    + at("bushing_c1_measured", TODAY, H1=260)
    + at(PF, TODAY, H1=0.45),
}
EVENTS = {
    "repair that did not help": "repaired,bushing,H1",
    "heater": "repaired,other,",
    "unscoped": "repaired,,",
    "degassed": "oil_treated,,",
    "arc repaired": "repaired,winding,",
    "arc verified": "repaired,winding,",
    "fan": "repaired,fan,2",
    "fan verified": "repaired,fan,2",
    "dried": "oil_treated,,",
    "some bushing": "repaired,bushing,",
    "new bushing": "replaced,bushing,H1",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parts")
    rows = [",".join(map(str, (name, *row))) for name, rows in RESULTS.items() for row in rows]
    (folder / "results.csv").write_text("\n".join(["asset,date,exam,position,value", *rows]), encoding="utf-8")
    events = [f"{name},{LATER},{event}" for name, event in EVENTS.items()]
    (folder / "events.csv").write_text("\n".join(["asset,date,event,component,position", *events]), encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def assets(folder):
    files = folder / "results.csv", folder / "events.csv"
    return {each["id"]: each for each in coilwatch_json("assess", *files, "--as-of", TODAY, "--out", folder)["assets"]}


def heading(asset):
    faults = [each for each in asset["faults"] if each["condition"] != "normal" and not each["same_as"]]
    return sorted((each["id"], each["position"]) for each in faults)


def instructions(asset):
    return [each["id"] for each in asset["instructions"]]


WEAK, LAYERS = "bushing.low_dielectric_strength", "bushing.shorted_layers"


@pytest.mark.parametrize(
    ("name", "condition", "faults", "told"),
    [
        ("good after bad", "alert", [(WEAK, "H1")], []),
        ("retested", "normal", [], []),
        ("good without a position", "alert", [(WEAK, "H1")], []),
        ("bad without a position", "alert", [(WEAK, None)], []),
        ("two of three", "urgent", [(WEAK, "H1"), (WEAK, "H3")], ["do_not_energise"]),
        ("own nameplates", "alert", [(LAYERS, "H1")], []),
        ("colder day", "normal", [], []),
        ("two shorted", "alert", [(LAYERS, "H1"), (LAYERS, "H3")], []),
        ("doubled under its limit", "alert", [(WEAK, None)], []),
        ("hot collar", "watch", [("bushing.surface_or_tap_losses", "X2")], []),
        ("sound winding", "normal", [], []),
        ("bad tap", "alert", [("tap_changer.bad_contact", "H phase S tap 4")], ["do_not_change_taps"]),
        (
            "bad last tap of one phase",
            "alert",
            [("tap_changer.bad_contact", "H phase R tap 9")],
            ["do_not_change_taps"],
        ),
        ("open phase", "urgent", [("winding.bad_connection", "H phase T")], ["do_not_energise"]),
        ("one phase retested", "urgent", [("winding.bad_connection", "H phase T")], ["do_not_energise"]),
        ("all phases retested", "normal", [], []),
        ("retest with a slip", "urgent", [(LAYERS, "H1")], ["do_not_energise"]),
        ("repair that did not help", "urgent", [(LAYERS, "H1")], ["do_not_energise"]),
        ("uneven leads", "normal", [], []),
        ("moved decimal point", "watch", [], []),
        ("mistyped ratio", "watch", [], []),
        ("star core", "normal", [], []),
        ("delta core", "normal", [], []),
        ("magnetised", "watch", [("core.magnetised", "H phase R")], []),
        ("moved winding", "alert", [("winding.deformation", "H-X")], []),
        ("shielded insulation", "unknown", [], []),
        ("earth fault", "urgent", [("winding.earth_fault", "X")], ["do_not_energise"]),
        ("core earth", "alert", [("core.unintended_earth", None)], []),
        ("hot joint", "urgent", [("connection.hot_joint", "X2")], ["reduce_load"]),
        ("no flow", "urgent", [("oil_pump.stopped", None)], ["reduce_load"]),
        ("particles", "watch", [("oil.particle_contamination", None)], []),
        ("differential", "urgent", [("winding.internal_fault_trip", None)], ["do_not_energise"]),
        ("sudden pressure", "urgent", [("winding.internal_fault_trip", None)], ["do_not_energise"]),
    ],
)
def test_the_worst_part_governs_and_is_named(assets, name, condition, faults, told):
    asset = assets[name]
    assert (asset["condition"], heading(asset), instructions(asset)) == (condition, faults, told)


@pytest.mark.parametrize(
    ("name", "condition", "part"),
    [("bad phase", "alert", "H phase T"), ("shorted turn", "urgent", "H phase R"), ("high centre phase", "alert", "S")],
)
def test_the_odd_phase_is_named(assets, name, condition, part):
    assert (assets[name]["condition"], part in assets[name]["verdict"]) == (condition, True)
    assert len(assets[name]["reasons"]) == 1


def test_the_verdict_and_the_instruction_name_both_bushings(assets):
    asset = assets["two of three"]
    assert (asset["verdict"].endswith("(H1 and H3)"), asset["instructions"][0]["position"]) == (True, "H1 and H3")
    assert {each["position"]: each["value"] for each in asset["findings"]} == {"H1": 1.0, "H2": 0.24, "H3": 1.2}


def test_a_result_without_a_position_says_which_part_it_was_taken_for(assets):
    taken = assets["no positions"]
    assert (taken["condition"], taken["certainty"]) == ("normal", "low")
    assert "is taken for the same part" in " ".join(taken["warnings"])
    assert "not taken for the same part as H1" in " ".join(assets["good without a position"]["warnings"])


@pytest.mark.parametrize("name", ["moved decimal point", "mistyped ratio"])
def test_a_slip_is_set_aside_and_its_test_is_advised(assets, name):
    asset = assets[name]
    assert ("looks like a mistake" in " ".join(asset["warnings"]), asset["certainty"]) == (True, "low")
    assert asset["next_exams"][0]["exam"].endswith("_measured")


@pytest.mark.parametrize("name", ["heater", "unscoped", "degassed", "arc called normal"])
def test_other_work_and_mere_words_leave_an_arc_standing(assets, name):
    assert (assets[name]["condition"], instructions(assets[name])) == ("urgent", ["take_out_of_service"])
    assert any(each["stale"] for each in assets[name]["findings"]) == (name == "degassed")


def test_a_repair_turns_its_advice_into_a_check(assets):
    repaired = assets["arc repaired"]
    assert (repaired["condition"], instructions(repaired), repaired["retest_date"]) == (
        "urgent",
        ["take_out_of_service"],
        "2024-05-23",
    )
    assert "work done, not yet verified" in repaired["verdict"]
    assert "a later gas sample" in repaired["action"]
    assert assets["arc verified"]["instructions"][0]["missing"] == [
        "A good turns ratio test",
        "A good winding resistance test",
    ]
    assert assets["fan verified"]["condition"] == "normal"


def test_a_repair_touches_only_its_own_part(assets):
    fan = assets["fan"]
    assert fan["reasons"][0] == "Cooling fan has lost its supply (fan 1)"
    assert "Cooling fan has lost its supply: work done, not yet verified (fan 2)" in fan["reasons"]
    assert fan["instructions"][0]["position"] == "fan 1 and fan 2"
    assert [each["position"] for each in fan["findings"] if each["stale"]] == ["fan 2"]


def test_an_oil_treatment_asks_for_a_check_of_the_oil_alone(assets):
    dried = assets["dried"]
    assert (dried["condition"], dried["causes"][-1]["action"].startswith("Verify")) == ("watch", True)
    assert [each["exam"] for each in dried["findings"] if each["repaired_on"]] == ["breakdown_voltage"]


def test_a_repair_that_names_no_bushing_clears_none_of_several(assets):
    asset = assets["some bushing"]
    assert (instructions(asset), "does not name H1 or H3" in " ".join(asset["warnings"])) == (["do_not_energise"], True)


def test_a_replaced_bushing_starts_afresh(assets):
    assert (assets["new bushing"]["condition"], assets["new bushing"]["faults"]) == ("normal", [])


def test_the_report_draws_results_by_tap_and_over_time(assets, folder):
    pages = {name: next(folder.glob(f"{name}*.html")).read_text(encoding="utf-8") for name in ("bad?tap", "two?of")}
    assert "By tap, on 1 May 2024" in pages["bad?tap"]
    assert "Over time" in pages["two?of"]
    assert "Restore the fan" not in next(folder.glob("fan?verified*.html")).read_text(encoding="utf-8")


@pytest.mark.parametrize(("source", "state"), [("monitor", "standing"), ("laboratory", "ready")])
def test_a_monitor_cannot_outvote_the_laboratory(source, state):
    later = "".join(f"T1,2024-05-{day},{source},9,4,3,2,{1 if day == 28 else 2}\n" for day in (26, 27, 28))
    Path("gas.csv").write_text(
        f"asset,date,source,h2,ch4,c2h6,c2h4,c2h2\nT1,2024-05-25,laboratory,9,4,3,2,480\n{later}", encoding="utf-8"
    )
    found = coilwatch_json("assess", "gas.csv", "--as-of", TODAY)["assets"][0]
    assert (found["condition"], found["instructions"][0]["state"]) == ("urgent", state)


@needs_shared_data
def test_a_real_utilitys_sheets_name_the_bad_bushings_and_raise_few_units():
    sheets = sorted((SHARED_DATA / "electrical-tests").glob("*.csv"))
    assets = {each["id"]: each for each in coilwatch_json("assess", *sheets)["assets"]}
    assert heading(assets["P-108"]) == [(WEAK, "H1"), (WEAK, "H3")]
    assert sum(each["condition"] in ("alert", "urgent") for each in assets.values()) <= 13  # Of 50.
    assert assets["P-117"]["faults"] == []  # Its power factors of 87 % are slips.
    assert "(H1 and H3)" in coilwatch("assess", *sheets, "--out", "pages").stdout
