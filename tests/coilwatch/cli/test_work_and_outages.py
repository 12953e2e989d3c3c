"""Work hides no new gas, an outage hides no danger, and every order has a way out. The stories are simulated."""

import json

import pytest

from tests.stories import (
    ARC,
    ARC_ROW,
    CLEAN,
    CLEAN_ROW,
    GOOD_WINDINGS,
    ago,
    event,
    from_file,
    reading,
    rec,
    release,
    run,
    shown,
    stop_order,
    upload,
    write_rows,
)

REPAIR = "repaired --component winding"
SOME_ARCING = "h2=300 ch4=70 c2h6=8 c2h4=60 c2h2=90"
OF_A_MONITOR = "asset,date,source,h2,ch4,c2h6,c2h4,c2h2"


def with_acetylene(ppm):
    return f"h2=9 ch4=4 c2h6=3 c2h4=2 c2h2={ppm}"


def states():
    return {each["id"]: each["state"] for each in shown()["instructions"]}


@pytest.mark.parametrize("work", ["oil_treated", REPAIR])
def test_gas_that_is_higher_after_work_has_risen(work):
    run(rec(300, CLEAN), event(50, work), rec(40, SOME_ARCING))
    assert reading() == ("urgent", [])
    assert "Acetylene rose from 0 ppm" in shown()["evidence"]
    run(rec(38, SOME_ARCING))
    assert reading() == ("urgent", ["take_out_of_service"])


def test_ethylene_that_doubles_after_a_repair_makes_nothing_ready():
    run(rec(200, CLEAN), rec(40, "h2=60 ch4=250 c2h6=70 c2h4=500 c2h2=0"), event(30, REPAIR), rec(29, GOOD_WINDINGS))
    run(rec(12, "h2=90 ch4=450 c2h6=120 c2h4=950 c2h2=0"))
    assert (shown()["condition"], states()) == ("urgent", {"reduce_load": "standing"})


def test_a_monitors_acetylene_that_begins_after_a_treatment_is_not_old_gas():
    rows = [f"T1,{ago(days)},monitor,9,4,3,2,{0 if days > 10 else 150}" for days in range(30, 0, -1)]
    upload(rows, header=OF_A_MONITOR)
    run(event(11, "oil_treated"))
    assert states() == {"take_out_of_service": "standing"}


def test_gas_that_is_first_seen_after_a_repair_of_a_unit_still_off_says_nothing_against_the_repair():
    run(rec(300, CLEAN), rec(20, "gas_relay=trip"), event(20, "switched_off"), event(18, REPAIR))
    run(rec(17, f"{GOOD_WINDINGS} {with_acetylene(20)}"))
    assert states() == {"do_not_energise": "ready"}


def test_high_acetylene_in_treated_oil_needs_a_second_sample():
    run(rec(300, CLEAN), rec(60, ARC), event(50, REPAIR), event(50, "oil_treated"))
    run(rec(20, f"{GOOD_WINDINGS} {SOME_ARCING}"))
    assert stop_order()["missing"] == ["A later gas sample that shows no new gas"]
    run(rec(10, SOME_ARCING))
    assert stop_order()["state"] == "ready"


@pytest.mark.parametrize(
    ("before_ppm", "after_ppm", "missing"),
    [(0, 2, ["A repair of a part that could have caused it"]), (0, 0.5, []), (8, 7, [])],
)
def test_only_new_acetylene_after_a_trip_calls_for_a_repair(before_ppm, after_ppm, missing):
    run(rec(900, with_acetylene(before_ppm)), rec(300, with_acetylene(before_ppm)), rec(20, "gas_relay=trip"))
    run(rec(18, f"{GOOD_WINDINGS} {with_acetylene(after_ppm)}"))
    assert stop_order()["missing"] == missing


def test_a_test_that_fails_at_the_outage_holds_the_stop_until_it_is_good():
    run(rec(300, CLEAN), rec(20, "differential_relay=trip"))
    run(rec(18, f"{GOOD_WINDINGS} {CLEAN} sweep_frequency_response=abnormal"))
    assert "sweep frequency response" in run(release(), expect=2)
    run(rec(10, "sweep_frequency_response=normal"))
    assert stop_order()["state"] == "ready"


@pytest.mark.parametrize("results", [ARC, "top_oil_gauge=118"])
def test_a_unit_that_was_energised_without_a_note_keeps_its_deadline(results):
    run(rec(700, CLEAN), event(600, "switched_off"), rec(5, results))
    view = shown()
    assert (view["in_service"], view["act_by"] is not None) == (True, True)
    assert "seems to be running" in view["action"]
    run(event(0, "switched_off"))
    assert (shown()["in_service"], shown()["act_by"]) == (False, None)


def test_once_that_is_noted_the_unit_is_told_to_go_off():
    run(rec(700, CLEAN), event(600, "switched_off"), rec(5, ARC), event(590, "energised"))
    assert reading() == ("urgent", ["take_out_of_service"])


def test_the_gas_of_the_fault_that_stopped_a_unit_is_no_sign_that_it_runs():
    run(rec(700, CLEAN), event(60, "switched_off"), rec(58, ARC), rec(5, ARC))
    assert shown()["in_service"] is False


def test_an_order_that_needs_a_test_under_load_lets_the_unit_be_energised():
    run(rec(20, "infrared_temperature_rise=90 --position H1"), event(19, "switched_off"))
    assert "back in service" in shown()["action"]
    run(event(18, "repaired --component connection --position H1"))
    assert reading() == ("urgent", ["reduce_load"])
    assert shown()["action"].startswith("Once the unit is back in service")
    run(event(16, "energised"))
    assert shown()["instructions"][0]["energised_on"] is None
    run(rec(15, "infrared_temperature_rise=1 --position H1"))
    assert reading() == ("normal", [])


def test_work_that_a_stop_awaits_is_tested_before_any_load():
    run(rec(30, "turns_ratio=3"), event(20, REPAIR))
    assert shown()["action"].startswith("Keep the unit off")


def test_a_routine_outage_asks_for_no_repair_of_acetylene_that_was_steady_in_service():
    run(rec(900, with_acetylene(50)), rec(300, with_acetylene(50)), event(10, "switched_off"))
    assert states() == {"do_not_energise": "ready"}


def test_steady_acetylene_proves_nothing_if_only_the_nameplate_says_that_the_unit_is_off():
    rows = [f"T1,no,{ago(days)},9,4,3,2,50" for days in (900, 300)]
    assert stop_order(from_file(rows, header="asset,in_service,date,h2,ch4,c2h6,c2h4,c2h2"))["state"] == "standing"


def test_an_arc_gives_one_instruction_but_a_stopped_pump_keeps_its_own():
    run(rec(300, CLEAN), rec(10, ARC))
    assert reading() == ("urgent", ["take_out_of_service"])
    assert stop_order()["text"].endswith("Until it is off, reduce the load.")
    run(rec(9, "pump_running=stopped"))
    assert reading() == ("urgent", ["take_out_of_service", "reduce_load"])


def test_a_unit_that_is_off_is_sampled_once_it_is_back():
    run(rec(200, CLEAN), rec(20, "h2=60 ch4=250 c2h6=70 c2h4=495 c2h2=0"), event(15, "switched_off"))
    assert shown()["action"].startswith("With the unit off, measure the winding resistance")


def test_a_change_that_is_no_gassing_is_not_called_a_rise():
    view = from_file([f"T1,{ago(365)},9,4,3,40,0", f"T1,{ago(1)},9,4,3,60,0"])
    assert view["dga"]["gassing"] == "none"
    assert view["verdict"].endswith("with little change of gas")


def daily_readings(days, afterwards=CLEAN_ROW):
    rows = {day: CLEAN_ROW if day > 8 else afterwards for day in days} | ({8: "9,4,3,2,480"} if 8 in days else {})
    return [f"T1,{ago(day)},monitor,{row}" for day, row in rows.items()]


def test_a_daily_monitors_glitch_that_nobody_saw_lapses():
    view = from_file(daily_readings(range(20, 0, -1)), header=OF_A_MONITOR)
    assert (reading(view), view["past_instructions"][0]["state"]) == (("normal", []), "lapsed")


def test_one_that_was_shown_is_ready_after_two_more_readings():
    upload(daily_readings(range(20, 7, -1)), header=OF_A_MONITOR)
    run("sweep")
    upload(daily_readings([7]), header=OF_A_MONITOR)
    assert states() == {"take_out_of_service": "standing"}
    upload(daily_readings([6]), header=OF_A_MONITOR)
    assert states() == {"take_out_of_service": "ready"}


def test_a_monitor_that_then_reads_zero_denies_nothing():
    view = from_file(daily_readings(range(20, 0, -1), afterwards="0,0,0,0,0"), header=OF_A_MONITOR)
    assert stop_order(view)["state"] == "standing"


def import_unit(tank_in_service, compartment_in_service):
    rows = [f"T1,transformer,,{tank_in_service}", f"LTC,tap_changer,T1,{compartment_in_service}"]
    upload(rows, header="asset,type,parent,in_service")


def is_listed_as_live():
    run("sweep")
    return next(each["in_service"] for each in json.loads(run("list --json"))["assets"] if each["id"] == "LTC")


def test_a_compartment_follows_its_transformers_nameplate():
    import_unit("no", "")
    assert not any(each["in_service"] for each in json.loads(run("assess rows.csv --json"))["assets"])
    assert not is_listed_as_live()
    import_unit("yes", "")
    assert is_listed_as_live()


def test_a_compartment_whose_own_nameplate_disagrees_stays_live_until_an_event_settles_it():
    import_unit("no", "yes")
    assert is_listed_as_live()
    assert "The nameplates disagree" in " ".join(json.loads(run("show LTC --json"))["warnings"])
    run(event(0, "switched_off"))
    assert not is_listed_as_live()


def test_a_compartment_is_off_only_with_its_transformer():
    rows = [f"T1,transformer,,{ago(50)},{CLEAN_ROW}", f"LTC,tap_changer,T1,{ago(500)},100,20,5,30,100"]
    rows.append(f"LTC,tap_changer,T1,{ago(5)},9000,9000,3000,40000,30000")
    upload(rows, header="asset,type,parent,date,h2,ch4,c2h6,c2h4,c2h2")
    run(f"event LTC switched_off --date {ago(3)}")
    assert is_listed_as_live()
    assert "for the transformer" in json.loads(run("show LTC --json"))["action"]
    run(event(2, "switched_off"))
    assert not is_listed_as_live()
    run(event(1, "repaired --component tap_changer"))
    assert "A repair that is recorded for this compartment itself" in run("release LTC --why mended", expect=2)


def test_a_transformer_is_not_switched_with_what_it_belongs_to():
    run(rec(5, ARC), "record Plant water=5 --new", "edit T1 parent=Plant", "event Plant switched_off")
    assert reading() == ("urgent", ["take_out_of_service"])


def test_a_result_that_was_dated_ahead_is_no_retest_of_a_later_entry():
    run(rec(-1, "tank_oil_level=normal"), rec(0, "tank_oil_level=empty"))
    assert stop_order(shown(f"--as-of {ago(-2)}"))["state"] == "standing"


def test_a_files_bad_result_counts_against_a_good_hand_entry_of_its_day():
    run(rec(0, "bushing_power_factor=3 --position H1"), event(0, "replaced --component bushing --position H1"))
    run(rec(0, "bushing_power_factor=0.3 --position H1"))
    upload([f"T1,{ago(0)},H1,4"], header="asset,date,position,bushing_power_factor")
    assert stop_order()["state"] == "standing"


def test_a_bushing_whose_capacitance_has_doubled_is_an_alert():
    rows = [f"T1,{ago(300)},H1,400", f"T1,{ago(0)},H1,800"]
    view = from_file(rows, header="asset,date,position,bushing_c1_measured")
    assert (view["condition"], view["retest_date"]) == ("alert", str(ago(-7)))


def trip_with_good_tests(gases=CLEAN):
    run(rec(300, CLEAN), rec(5, "differential_relay=trip"), event(5, "switched_off"))
    run(rec(3, GOOD_WINDINGS), rec(3, gases))


def test_the_verdict_is_not_ready_while_another_order_stands():
    trip_with_good_tests()
    run(rec(2, "winding_to_earth=0.01"))
    assert "ready" not in shown()["verdict"]


def test_a_release_that_has_lost_its_gas_sample_asks_for_one():
    trip_with_good_tests()
    run(release())
    assert reading() == ("normal", [])
    run("exclude T1 4 --why 'it was of another unit'")
    assert reading() == ("alert", [])
    assert "Dissolved gas" in shown()["action"]


def test_a_gas_alarm_after_the_tests_calls_for_another_sample():
    trip_with_good_tests()
    run(rec(2, "gas_relay=alarm"))
    assert stop_order()["missing"] == ["A gas sample that shows no fault"]
    run(rec(1, CLEAN))
    assert stop_order()["state"] == "ready"


def test_a_loose_detection_limit_shows_no_absence_of_gas():
    trip_with_good_tests("h2=9 ch4=4 c2h6=3 c2h4=2 'c2h2=<500'")
    assert stop_order()["missing"] == ["A gas sample that shows no fault"]


def test_the_task_of_a_running_unit_that_must_be_off_says_so():
    run(rec(300, CLEAN), rec(200, ARC), event(150, "oil_treated"), rec(100, CLEAN), rec(5, CLEAN))
    assert shown()["causes"][0]["task"] == "Have the unit off, and make the checks"


def test_a_sample_that_is_dated_ahead_leaves_no_unit_normal():
    upload([f"T1,{ago(60)},{CLEAN_ROW}", f"T1,{ago(-20)},900,210,30,340,480"])
    assert reading() == ("unknown", [])
    assert reading(shown(f"--as-of {ago(-20)}")) == ("urgent", ["take_out_of_service"])


def test_an_arc_in_a_vacuum_tap_changer_holds_the_tap_whatever_the_next_sample_says():
    header = "asset,type,switching,date,h2,ch4,c2h6,c2h4,c2h2"
    upload([f"T1,LTC,vacuum,{ago(200)},5,3,2,2,1", f"T1,LTC,vacuum,{ago(9)},900,200,30,400,3000"], header=header)
    assert reading() == ("alert", ["do_not_change_taps"])
    run(rec(1, CLEAN))
    assert reading()[1] == ["do_not_change_taps"]
    run(event(1, "repaired --component compartment"), rec(0, CLEAN), release())
    assert reading()[1] == []


def test_a_repair_is_not_priced_again_after_its_release():
    run(rec(300, CLEAN), rec(9, ARC), event(9, "switched_off"), event(5, "repaired --component winding"))
    run(event(4, "oil_treated"), rec(3, f"{CLEAN} {GOOD_WINDINGS}"), release(1), event(0, "energised"))
    assert [each["title"] for each in shown()["repairs"]] == ["Verify the finished work"]


MENDED_WHILE_OFF = (
    rec(300, CLEAN),
    rec(28, ARC),
    event(28, "switched_off"),
    event(25, "repaired --component winding"),
    event(25, "oil_treated"),
    rec(24, f"{CLEAN} {GOOD_WINDINGS}"),
    release(23),
)
IDLE = (rec(300, CLEAN), event(200, "switched_off"))


@pytest.mark.parametrize(
    ("story", "runs"),
    [
        ((*MENDED_WHILE_OFF, rec(0, ARC)), True),
        ((*MENDED_WHILE_OFF, rec(0, "h2=200 ch4=50 c2h6=6 c2h4=80 c2h2=110")), True),
        ((rec(300, CLEAN), rec(12, "gas_relay=tripped"), event(12, "switched_off"), rec(2, ARC)), False),
        ((*MENDED_WHILE_OFF[:-1], rec(0, "h2=60 ch4=15 c2h6=3 c2h4=30 c2h2=45")), False),  # A tenth seeps back.
        ((rec(500, "water=8"), event(400, "switched_off"), rec(300, CLEAN), rec(0, ARC)), True),
        ((rec(300, CLEAN), event(30, "retired"), rec(0, ARC)), True),
        ((*IDLE, rec(1, "top_oil_gauge=85"), rec(0, "top_oil_gauge=55")), True),
        ((rec(400, CLEAN), rec(300, "c2h2=50 --position H1"), event(300, "switched_off"), rec(0, ARC)), True),
        ((rec(300, CLEAN), rec(12, "winding_resistance=40"), event(12, "switched_off"), rec(2, ARC)), False),
        ((*IDLE, rec(0, "top_oil_gauge=61 tank_oil_level=empty")), True),
        ((*IDLE, rec(0, "top_oil_gauge=60 tank_oil_level=empty")), False),
    ],
)
def test_a_unit_that_is_off_on_record_keeps_its_deadlines_once_it_shows_life(story, runs):
    run(*story)
    assert shown()["in_service"] is runs


def test_an_arc_long_after_a_register_called_the_unit_off_keeps_its_deadlines():
    upload(["T1,138,no"], header="asset,kv,in_service")
    run(rec(0, CLEAN))
    later = ago(-60)
    upload([f"T1,{later},{ARC_ROW}"])
    assert shown(f"--as-of {later}")["in_service"] is True


def test_a_merge_that_would_switch_off_a_stopped_tap_changer_is_refused():
    rows = [f"T1,transformer,{ago(50)},{CLEAN_ROW}", f"Q7,transformer,{ago(400)},{CLEAN_ROW}"]
    rows += [f"T1,LTC,{ago(500)},100,20,5,30,100", f"T1,LTC,{ago(5)},9000,9000,3000,40000,30000"]
    upload(rows, header="asset,type,date,h2,ch4,c2h6,c2h4,c2h2")
    run(f"event Q7 switched_off --date {ago(2)}")
    assert "T1-LTC no longer shows that it is in service" in run("merge T1 Q7 --why same", expect=2)


def test_a_stopped_tap_changer_cannot_retire_while_its_transformer_runs():
    rows = [f"T1,transformer,{ago(50)},{CLEAN_ROW}", f"T1,LTC,{ago(500)},100,20,5,30,100"]
    upload([*rows, f"T1,LTC,{ago(5)},9000,9000,3000,40000,30000"], header="asset,type,date,h2,ch4,c2h6,c2h4,c2h2")
    assert "has an instruction, and T1 is in service" in run("event T1-LTC retired", expect=2)
    run("event T1 switched_off", "event T1-LTC retired")


def test_an_old_order_for_a_bushing_explains_no_later_arc():
    run(rec(400, CLEAN), rec(300, "bushing_power_factor=3 --position H1"), event(300, "switched_off"))
    assert "seems to be running" in run(rec(0, ARC))
    assert shown()["in_service"]


def test_hot_oil_in_a_unit_that_is_off_on_record_is_remarked_on():
    assert "seems to be running" in run(*IDLE, rec(0, "top_oil_gauge=85"))


def test_a_retired_tap_changers_stop_stays_on_its_transformers_page():
    rows = [f"T1,transformer,{ago(50)},{CLEAN_ROW}", f"T1,LTC,{ago(500)},100,20,5,30,100"]
    upload([*rows, f"T1,LTC,{ago(5)},9000,9000,3000,40000,30000"], header="asset,type,date,h2,ch4,c2h6,c2h4,c2h2")
    run("event T1 switched_off", "event T1-LTC retired", "event T1 energised")
    assert [(part["id"], bool(part["instructions"])) for part in shown()["parts"]] == [("T1-LTC", True)]


def test_a_type_that_is_not_assessed_cannot_wipe_a_stop():
    run(rec(60, CLEAN), rec(1, ARC))
    write_rows(["T1,regulator,138"], header="asset,type,kv")
    assert "has another type in the file" in run("import rows.csv", expect=2)


def test_a_type_that_is_not_assessed_cannot_hide_the_arc_that_it_brings():
    run(rec(60, CLEAN))
    write_rows([f"T1,regulator,{ago(1)},{ARC_ROW}"], header="asset,type,date,h2,ch4,c2h6,c2h4,c2h2")
    assert "has another type in the file" in run("import rows.csv", expect=2)


def test_another_file_of_the_same_name_does_not_settle_a_lost_arc():
    run(rec(60, CLEAN))
    upload([f"T1,{ago(70)},{CLEAN_ROW}", f"T1,2026-02-31,{ARC_ROW}"])
    upload([f"T1,{ago(900)},{CLEAN_ROW}"])
    upload([f"T1,{ago(1)},9"], header="asset,date,water")
    assert reading() == ("unknown", [])


def test_a_lost_row_finds_its_asset_behind_the_date_and_site():
    rows = [f"{ago(60)},North,T1,{CLEAN_ROW}", f"{ago(30)},North,T1,{CLEAN_ROW}", f"{ago(1)},North,T1,{ARC_ROW},7"]
    assert from_file(rows, header="date,site,asset,h2,ch4,c2h6,c2h4,c2h2")["condition"] == "unknown"
