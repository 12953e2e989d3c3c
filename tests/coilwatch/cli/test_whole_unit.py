"""Every compartment is judged, context counts, and the advice is a test plan. The cases are simulated."""

import pytest

from tests.stories import (
    ARC,
    CLEAN,
    ago,
    event,
    from_file,
    is_stopped,
    reading,
    rec,
    release,
    run,
    shown,
    stop_order,
    upload,
)

ROUTINE_OIL_TESTS = {"acid_number", "water", "breakdown_voltage"}


def compartment(switching, *ethylene_and_acetylene):
    rows = [
        f"T1,tap_changer,{switching},{ago(200 * age)},{c2h4 / 3:.0f},{c2h4},{c2h2}"
        for age, (c2h4, c2h2) in enumerate(reversed(ethylene_and_acetylene))
    ]
    return from_file(rows, header="asset,type,switching,date,ch4,c2h4,c2h2")


@pytest.mark.parametrize("switching", ["selector", "arcing", "vacuum"])
def test_a_compartment_that_begins_to_arc_is_stopped(switching):
    assert is_stopped(compartment(switching, (10, 0), (2, 0), (3000, 20000)))


def test_a_diverter_that_always_had_so_much_gas_is_normal():
    assert reading(compartment("arcing", (2500, 18000), (2800, 21000), (3000, 20000))) == ("normal", [])


def test_a_jump_stays_in_view_at_the_next_sample():
    view = compartment("selector", (10, 0), (9, 0), (2, 0), (200, 900), (200, 900))
    assert (view["condition"], "against at most 0" in view["evidence"]) == ("alert", True)


def test_ethylene_that_runs_away_in_a_compartment_is_urgent():
    assert reading(compartment("arcing", (6000, 8000), (6000, 8000), (6000, 8000)))[0] == "alert"
    assert reading(compartment("arcing", (6000, 8000), (20000, 8000), (39000, 9000))) == (
        "urgent",
        ["do_not_change_taps"],
    )


def test_a_bushings_hydrogen_raises_its_transformer_and_is_not_the_tanks():
    run(rec(20, CLEAN), rec(10, "h2=900 ch4=30 c2h2=0 --position H1"), rec(10, "h2=20 ch4=3 c2h2=0 --position H2"))
    view = shown()
    assert (view["condition"], view["verdict"]) == ("alert", "Partial discharge in a bushing (H1)")
    assert view["dga"]["ppm"]["h2"] == 9


def test_an_arcing_bushing_stops_the_unit_until_that_bushing_is_replaced_and_tested():
    run(rec(20, CLEAN), rec(10, "h2=4500 ch4=1000 c2h2=690 --position X1"), rec(10, "c2h2=0 --position X2"))
    assert (shown()["verdict"], stop_order()["position"]) == ("Arcing in a bushing (X1)", "X1")
    run(event(8, "replaced --component bushing --position X2"), rec(7, "bushing_power_factor=0.3 --position X2"))
    assert len(stop_order()["missing"]) == 2
    run(
        event(6, "replaced --component bushing --position X1"),
        rec(5, "bushing_power_factor=0.3 --position X1"),
        release(),
    )
    assert not is_stopped()


@pytest.mark.parametrize(
    ("context", "condition"),
    [
        ("edit T1 year=1990", "watch"),
        (f"edit T1 year={ago(0).year}", "alert"),
        (event(30, "first_energised"), "alert"),
        (event(30, "energised"), "alert"),
        (event(30, "through_fault"), "alert"),
        (event(400, "through_fault"), "watch"),
    ],
)
def test_context_changes_the_meaning_of_a_little_acetylene(context, condition):
    run(rec(10, "h2=9 ch4=4 c2h6=3 c2h4=2 c2h2=2.5"), context)
    assert reading()[0] == condition


@pytest.mark.parametrize(
    ("column", "of_the_tank", "of_the_bushing"),
    [
        ("position", "", "H1"),
        ("bushing", "", "H1"),
        ("sample point", "Bottom valve", "Bushing H1"),
        ("sample point", "Bottom valve", "H1"),
    ],
)
def test_a_files_oil_from_a_bushing_is_that_bushings(column, of_the_tank, of_the_bushing):
    rows = [f"T1,{ago(2)},{of_the_tank},9,0,60", f"T1,{ago(1)},{of_the_bushing},4500,690,12"]
    view = from_file(rows, header=f"asset,date,{column},h2,c2h2,breakdown_d877")
    assert (view["instructions"][0]["position"], view["dga"]["ppm"]["c2h2"]) == ("H1", 0)
    assert {each["exam"]: each["value"] for each in view["findings"]}["breakdown_voltage"] == 60


def test_the_tanks_gas_that_is_repeated_beside_each_bushings_test_stays_the_tanks():
    rows = [f"T1,{ago(1)},{bushing},0.3,480" for bushing in ("H1", "H2", "H3")]
    assert from_file(rows, header="asset,date,position,bushing_power_factor,c2h2")["dga"]["ppm"]["c2h2"] == 480


@pytest.mark.parametrize("form", ["csv", "json", "xlsx"])
def test_a_through_faults_size_is_kept_and_quoted(form):
    run(rec(100, CLEAN), event(10, "through_fault --current-ka 12.5 --duration-s 0.08"), f"export out.{form}")
    run(f"import out.{form} --db other.db")
    assert "(12.5 kA and 0.08 s)" in shown("--db other.db")["evidence"]
    assert "Through-fault (12.5 kA and 0.08 s)" in run("history T1 --db other.db")


def test_a_through_faults_size_is_read_from_a_log_in_its_units():
    run(rec(100, CLEAN))
    upload([f"T1,{ago(10)},through fault,12500,80"], header="asset,date,event,Fault current (A),Clearing time (ms)")
    assert "(12.5 kA and 0.08 s)" in shown()["evidence"]


@pytest.mark.parametrize(
    ("what", "problem"),
    [
        ("through_fault --current-ka 12500", "give it in kA"),
        ("through_fault --duration-s 80", "give it in s"),
        ("oil_treated --current-ka 12", "has no current or duration"),
    ],
)
def test_a_size_that_cannot_be_right_is_refused(what, problem):
    run(rec(100, CLEAN))
    assert problem in run(event(10, what), expect=2)


def test_a_through_fault_calls_for_a_sample_and_a_clean_one_ends_that():
    run(rec(100, CLEAN), event(10, "through_fault"))
    assert (reading()[0], shown()["next_exams"][0]["title"]) == ("watch", "Dissolved gas")
    run(rec(9, CLEAN))
    assert reading()[0] == "normal"


def test_acetylene_with_a_moved_winding_calls_for_a_stop():
    run(rec(10, "leakage_reactance=5"))
    assert not is_stopped()
    run(rec(9, "h2=9 ch4=4 c2h6=3 c2h4=2 c2h2=3"))
    assert is_stopped()


def test_a_higher_sample_is_not_displaced_by_a_lower_one_of_its_day():
    view = from_file([f"T1,{ago(1)} 11:00,50,4,3,2,7.1", f"T1,{ago(1)} 18:00,23,4,3,2,3.9"])
    assert (view["condition"], view["dga"]["ppm"]["c2h2"]) == ("alert", 7.1)


def test_two_samples_of_one_day_still_confirm_each_other():
    assert is_stopped(
        from_file([f"T1,{ago(90)},9,4,3,2,0", f"T1,{ago(1)} 11:00,90,20,3,20,80", f"T1,{ago(1)} 18:00,90,20,3,20,76"])
    )


def test_a_monitors_worse_reading_is_quoted():
    run(rec(300, "c2h2=0"), rec(150, "c2h2=6"), rec(1, "c2h2=14 --source monitor"))
    assert "to 14 ppm" in shown()["evidence"]


def test_shifted_columns_are_named_as_suspect_and_lower_no_alarm():
    view = from_file([f"T1,{ago(1)},12,0,5,9,80"])
    assert (view["condition"], view["certainty"]) == ("urgent", "low")
    assert "no methane beside 80 ppm of acetylene" in view["dga"]["slips"][0]


@pytest.mark.parametrize(
    ("results", "among_the_first_three"),
    [
        (ARC, "turns_ratio"),
        ("h2=60 ch4=250 c2h6=70 c2h4=495 c2h2=0", "core_earth_current"),
        ("h2=900 ch4=40 c2h6=3 c2h4=2 c2h2=0", "partial_discharge_test"),
        ("core_earth_current=12", "core_insulation_resistance"),
        ("leakage_reactance=5", "sweep_frequency_response"),
        ("bushing_power_factor=1.5 --position H1", "bushing_h2"),
    ],
)
def test_confirming_tests_lead_and_routine_ones_stand_apart(results, among_the_first_three):
    run(rec(1, results))
    advised, routine = ([each["exam"] for each in shown()[name]] for name in ("next_exams", "routine_exams"))
    assert (among_the_first_three in advised[:3], len(advised) <= 5) == (True, True)
    assert (ROUTINE_OIL_TESTS.isdisjoint(advised), ROUTINE_OIL_TESTS.issubset(routine)) == (True, True)


def test_a_test_that_was_made_since_is_not_advised_again():
    run(rec(5, ARC), rec(1, "turns_ratio=0.1"))
    assert "turns_ratio" not in [each["exam"] for each in shown()["next_exams"]]


def test_a_trace_of_acetylene_is_not_lost_behind_wet_oil():
    run(rec(1, "h2=9 ch4=4 c2h6=3 c2h4=2 c2h2=2 breakdown_d877=20 water=50"))
    view = shown()
    assert (view["kind"], [cause["kind"] for cause in view["causes"]][:2]) == ("fault", ["fault", "upkeep"])


def test_a_unit_with_a_fault_comes_before_one_that_needs_upkeep():
    rows = [f"Wet,{ago(1)},critical,0,60", f"T1,{ago(1)},low,2,5"]
    assert from_file(rows, header="asset,date,criticality,c2h2,water")["id"] == "T1"


@pytest.mark.parametrize(
    ("later", "condition"), [("9,60,110,2,0", "watch"), ("9,150,300,2,0", "alert"), ("9,60,110,40,0", "alert")]
)
def test_a_modest_rise_of_ethane_and_methane_alone_is_watch(later, condition):
    assert from_file([f"T1,{ago(200)},9,8,16,2,0", f"T1,{ago(1)},{later}"])["condition"] == condition


def test_gas_over_the_limits_is_never_no_sign_of_a_fault():
    view = from_file([f"T1,{ago(days)},110,4,3,2,0" for days in (700, 350, 1)])
    assert (view["dga"]["status"] > 1, "No sign" in view["verdict"]) == (True, False)


@pytest.mark.parametrize(("gases", "word"), [("60,250,70,495,0", "likely"), ("110,4,3,2,0", "too_little")])
def test_the_word_for_a_fault_agrees_with_the_verdict(gases, word):
    view = from_file([f"T1,{ago(days)},{gases}" for days in (700, 1)])
    assert view["faults"][0]["likelihood"] == word


@pytest.mark.parametrize(
    ("percent", "expected"), [(2, ("watch", [])), (7.8, ("alert", [])), (57, ("urgent", ["do_not_energise"]))]
)
def test_a_severe_power_factor_of_the_test_tap_is_believed(percent, expected):
    run(rec(1, f"bushing_c2_power_factor={percent} --position H3"))
    assert (reading(), "Clean and dry" in shown()["action"]) == (expected, percent == 2)


def resistances(*tests):
    rows = [
        f"T1,{ago(days)},X phase {phase},{ohms}"
        for days, values in tests
        for phase, ohms in zip("ABC", values, strict=True)
    ]
    return reading(from_file(rows, header="asset,date,position,winding_resistance_measured"))


@pytest.mark.parametrize("ohms", [0.0165, 1.65])
def test_a_spread_of_41_percent_stops_the_unit(ohms):
    assert resistances((1, (ohms, 1.41 * ohms, ohms))) == ("urgent", ["do_not_energise"])


def test_a_small_spread_that_the_first_test_had_too_is_unequal_leads():
    uneven, even = (0.010, 0.0117, 0.010), (0.010, 0.010, 0.010)
    assert resistances((2000, uneven), (1, uneven))[0] == "normal"
    assert resistances((2000, even), (1, uneven))[0] == "alert"
    assert resistances((3, uneven), (1, uneven))[0] == "alert"


def test_hydrogen_alone_does_not_answer_a_through_fault():
    run(rec(100, CLEAN), event(5, "through_fault"), rec(4, "h2=9"))
    assert reading()[0] == "watch"


def test_a_selectors_first_sample_can_show_an_arc():
    assert compartment("selector", (3000, 24528))["condition"] == "alert"


@pytest.mark.parametrize("component", ["tap_changer", "compartment"])
def test_either_name_of_a_compartment_counts_as_its_repair(component):
    rows = [f"T1,tap_changer,selector,{ago(days)},5,10,{ppm}" for days, ppm in ((200, 0), (100, 0), (50, 24528))]
    upload(rows, header="asset,type,switching,date,ch4,c2h4,c2h2")
    run(event(40, f"repaired --component {component}"), rec(30, CLEAN))
    assert "repair" not in " ".join(shown()["instructions"][0]["missing"])
