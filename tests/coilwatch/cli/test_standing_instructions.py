"""An instruction stands until a retest, a release or an exclusion ends it. The stories are model-labelled."""

import json
from pathlib import Path

import pytest

from tests.shared import SHARED_DATA, needs_shared_data
from tests.stories import (
    ARC,
    ARC_ROW,
    CLEAN,
    CLEAN_ROW,
    GOOD_WINDINGS,
    ago,
    close_item_of,
    event,
    from_file,
    is_stopped,
    past_states,
    reading,
    rec,
    release,
    run,
    shown,
    stop_order,
    upload,
)

BASE = rec(600, CLEAN)
MORE = "h2=1100 ch4=260 c2h6=36 c2h4=410 c2h2=590"
ARCED = [BASE, rec(540, ARC), rec(538, MORE)]
ARCED_ROWS = [f"T1,{ago(600)},{CLEAN_ROW}", f"T1,{ago(540)},{ARC_ROW}", f"T1,{ago(538)},1100,260,36,410,590"]
MENDED = [event(537, "switched_off"), event(520, "repaired --component winding"), rec(515, f"{MORE} {GOOD_WINDINGS}")]
BAD_H1, GOOD_H1 = "bushing_power_factor=3.5 --position H1", "bushing_power_factor=0.3 --position H1"

STILL_STANDING = {
    "off, treated, two clean samples, back in service": [
        *ARCED,
        "edit T1 in_service=no",
        event(500, "oil_treated"),
        rec(490, CLEAN),
        rec(400, CLEAN),
        "edit T1 in_service=yes",
    ],
    "a trip too, and the tap changer repaired": [
        *ARCED,
        rec(538, "gas_relay=trip"),
        event(537, "switched_off"),
        event(520, "repaired --component tap_changer"),
        event(519, "oil_treated"),
        rec(518, CLEAN),
    ],
    "obeyed but not recorded, so that the gas is steady": [*ARCED, *(rec(days, MORE) for days in (450, 270, 90))],
    "two relays trip, and a clean sample follows": [
        BASE,
        rec(200, "gas_relay=trip differential_relay=trip"),
        rec(199, CLEAN),
    ],
    "a number is answered by a word": [BASE, rec(20, BAD_H1), rec(10, "bushing_power_factor=normal --position H1")],
    "a wrong ratio is answered by a word": [BASE, rec(20, "turns_ratio=6"), rec(10, "turns_ratio=normal")],
    "deformation is found, and the winding repaired": [
        BASE,
        f"confirm T1 winding.deformation --date {ago(20)}",
        event(20, "repaired --component winding"),
    ],
    "a bad bushing is replaced, but not retested": [
        BASE,
        rec(20, BAD_H1),
        event(10, "replaced --component bushing --position H1"),
    ],
    "years of clean samples, after the order was shown": [
        rec(1500, ARC),
        event(1490, "oil_treated"),
        rec(900, CLEAN),
        BASE,
    ],
}


@pytest.mark.parametrize("story", STILL_STANDING)
def test_the_order_stands(story):
    run(*STILL_STANDING[story])
    assert (shown()["condition"], stop_order()["state"]) == ("urgent", "standing")
    assert "missing" in run(release(), expect=2).lower()


def test_closing_the_work_releases_nothing():
    run(*ARCED)
    run(
        close_item_of("", f"--not-found --done repaired --why mended --date {ago(30)}"),
        event(20, "oil_treated"),
        rec(9, CLEAN),
    )
    assert stop_order()["since"] == str(ago(540))


def test_a_new_nameplate_makes_an_order_ready_and_no_more():
    run(BASE, rec(20, "c2h2=230"), "edit T1 tap_changer_oil=communicating")
    assert (stop_order()["state"], shown()["condition"]) == ("ready", "urgent")
    run(release())
    assert reading()[1] == []


def test_removing_its_rule_makes_an_order_ready_and_no_more():
    run(BASE, rec(20, "tank_oil_level=empty"))
    Path("coilwatch-knowledge").mkdir()
    Path("coilwatch-knowledge/site.yaml").write_text("decision: {rules: {bare_insulation: null}}", encoding="utf-8")
    assert (stop_order()["state"], stop_order()["because"].count("empty")) == ("ready", 1)


def test_reducing_the_load_outlasts_a_treatment():
    run(BASE, rec(20, "h2=60 ch4=250 c2h6=70 c2h4=495 c2h2=0"), event(10, "oil_treated"), rec(9, CLEAN))
    assert reading() == ("urgent", ["reduce_load"])


def test_one_laboratory_arc_and_two_clean_field_samples_make_the_order_ready():
    run(BASE, rec(20, ARC), rec(19, f"{CLEAN} --source field"))
    assert stop_order()["state"] == "standing"
    run(rec(18, f"{CLEAN} --source field"))
    assert stop_order()["state"] == "ready"


@needs_shared_data
@pytest.mark.parametrize("as_of", ["1992-06-16", "1992-10-07", "2026-01-01"])
def test_a_real_order_outlasts_slower_growth(as_of):
    assets = json.loads(run(f"assess {SHARED_DATA / 'specialist-advice.csv'} --json --as-of {as_of}"))["assets"]
    assert stop_order(next(each for each in assets if each["id"] == "C-006"))["since"] == "1992-06-16"


@pytest.mark.parametrize(
    ("bad", "good"),
    [(BAD_H1, GOOD_H1), ("turns_ratio=6", "turns_ratio=0.1"), ("tank_oil_level=empty", "tank_oil_level=normal")],
)
def test_a_good_retest_ends_what_one_test_showed(bad, good):
    run(BASE, rec(20, bad), rec(10, good))
    (past,) = shown()["past_instructions"]
    assert (reading()[1], past["state"], past["since"], past["ended"]) == ([], "retested", str(ago(20)), str(ago(10)))


def test_a_retest_that_is_better_but_not_good_only_makes_the_order_ready():
    run(rec(20, BAD_H1), rec(10, "bushing_power_factor=1.5 --position H1"))
    assert stop_order()["state"] == "ready"


def test_every_tap_that_failed_must_be_retested():
    run(*(rec(20, f"turns_ratio={error} --position 'tap {tap}'") for tap, error in ((1, 6), (2, 5))))
    run(rec(15, "turns_ratio=normal --position 'tap 2'"), rec(10, "turns_ratio=0.1 --position 'tap 1'"))
    assert stop_order()["missing"] == ["A good measured value for turns-ratio error (tap 2)"]


def test_shorted_turns_that_an_inspection_found_stop_the_unit():
    run(BASE, "confirm T1 winding.shorted_turns")
    assert reading() == ("urgent", ["do_not_energise"])


def test_the_deadline_counts_from_the_trip_and_not_from_old_gas():
    run(BASE, rec(200, "h2=60 ch4=20 c2h6=4 c2h4=20 c2h2=18"), rec(0, "gas_relay=trip"))
    assert shown()["act_by"] == str(ago(-3))


def test_later_samples_do_not_push_the_deadline_back():
    run(*ARCED, rec(10, MORE))
    assert shown()["act_by"] == str(ago(539))


def test_a_bushing_that_is_found_bad_replaced_and_retested_on_one_day_is_free():
    run(BASE, rec(5, BAD_H1), event(5, "replaced --component bushing --position H1"), rec(5, GOOD_H1))
    assert (reading()[1], past_states()) == ([], {"retested"})


def test_the_same_from_a_sheet_whose_order_is_unknown_is_ready():
    upload([f"T1,{ago(5)},H1,{value}" for value in (3.5, 0.3)], header="asset,date,position,bushing_power_factor")
    run(event(5, "replaced --component bushing --position H1"))
    assert stop_order()["state"] == "ready"


def test_a_bad_bushing_without_a_position_is_ready_once_all_are_good():
    run(BASE, rec(20, "bushing_power_factor=3.5"))
    for position, state in (("H1", "standing"), ("H2", "standing"), ("H3", "ready")):
        run(rec(10, f"bushing_power_factor=0.3 --position {position}"))
        assert stop_order()["state"] == state
    run(release(), rec(0, CLEAN))
    assert reading() == ("normal", [])


def test_excluding_the_wrong_result_ends_the_order_even_after_the_nameplate_changed():
    run(BASE, rec(20, "c2h2=230"), "edit T1 tap_changer_oil=communicating", "exclude T1 2 --why 'another unit'")
    assert (reading(), past_states()) == (("normal", []), set())


def yearly_clean(*days):
    return [f"T1,{ago(1000)},{ARC_ROW}", *(f"T1,{ago(each)},{CLEAN_ROW}" for each in days)]


def test_an_old_arc_that_is_imported_with_years_of_clean_samples_has_lapsed():
    upload(yearly_clean(900, 635, 270, 5))
    run("sweep")
    assert (reading(), past_states()) == (("normal", []), {"lapsed"})


def test_a_lapse_takes_a_year_and_two_samples():
    assert is_stopped(from_file(yearly_clean(900)))
    assert is_stopped(from_file(yearly_clean(900, 800), f"--as-of {ago(636)}"))
    assert not is_stopped(from_file(yearly_clean(900, 800), f"--as-of {ago(635)}"))


def test_nothing_lapses_while_the_unit_is_off():
    upload(yearly_clean(900, 635, 270, 5), "--dry-run")
    Path("events.csv").write_text(f"asset,date,event\nT1,{ago(999)},switched_off\n", encoding="utf-8")
    assert reading(json.loads(run("assess rows.csv events.csv --json"))["assets"][0]) == ("urgent", ["do_not_energise"])


@pytest.mark.parametrize(("days", "stands"), [(1094, True), (1095, False)])
def test_gas_that_stays_in_the_oil_takes_three_years_to_lapse(days, stands):
    steady = [f"T1,{ago(2000 - later)},{ARC_ROW}" for later in (0, 401, days)]
    assert is_stopped(from_file([f"T1,{ago(2100)},{CLEAN_ROW}", *steady])) == stands


def test_after_a_release_the_problem_fades_only_with_samples_in_service():
    run(*ARCED, *MENDED, event(514, "oil_treated"), rec(513, CLEAN), release(510), rec(470, CLEAN))
    assert reading() == ("alert", [])
    run(event(460, "energised"), rec(455, CLEAN))
    assert reading() == ("watch", [])
    assert "590 ppm" in shown()["evidence"]
    run(rec(420, CLEAN))
    assert (reading(), past_states()) == (("normal", []), {"released"})


def test_steady_gas_that_was_known_at_the_release_opens_nothing_but_a_new_rise_does():
    run(
        *ARCED,
        *MENDED,
        release(510),
        event(500, "energised"),
        rec(490, MORE),
        rec(450, MORE),
        event(440, "switched_off"),
    )
    assert reading() == ("watch", [])
    run(event(430, "energised"), rec(400, "h2=1500 ch4=350 c2h6=50 c2h4=550 c2h2=800"))
    assert stop_order()["since"] == str(ago(400))


def test_a_result_that_arrives_after_the_release_is_not_released_with_it():
    run(*ARCED, *MENDED, release(510), rec(512, "h2=3000 ch4=700 c2h6=90 c2h4=1100 c2h2=1600"))
    assert stop_order()["since"] == str(ago(512))


@pytest.mark.parametrize("enter", ["typed", "imported"])
def test_a_worse_sample_with_an_earlier_date_is_not_released_either(enter):
    mended = [event(20, "repaired --component winding"), event(20, "oil_treated"), rec(10, f"{CLEAN} {GOOD_WINDINGS}")]
    run(BASE, rec(40, ARC), *mended, release())
    assert not is_stopped()
    if enter == "typed":
        run(rec(15, ARC))
    else:
        upload([f"T1,{ago(15)},{ARC_ROW}"])
    assert (stop_order()["since"], past_states()) == (str(ago(15)), {"released"})
    run(release(options="--despite-checks"))
    assert not is_stopped()


def test_a_late_sample_that_shows_only_the_known_gas_leaves_the_release_alone():
    run(BASE, rec(40, MORE), rec(10, "h2=100 ch4=100 c2h6=20 c2h4=200 c2h2=200"), release(options="--despite-checks"))
    run(rec(25, ARC))
    assert not is_stopped()


def test_an_order_that_follows_a_release_on_its_day_outlasts_a_change_of_nameplate():
    hot = "150,400,120,1200,8"
    upload([f"T1,{ago(600)},{CLEAN_ROW}", f"T1,{ago(20)},{hot}", f"T1,{ago(0)},{hot}"])
    run("sweep", release(options="--despite-checks"), rec(0, "c2h2=230"), event(0, "oil_treated"))
    run("edit T1 tap_changer_oil=communicating")
    assert is_stopped()


def test_a_second_trip_on_the_day_of_the_release_is_a_new_order():
    run(BASE, rec(0, "gas_relay=trip"), release(options="--despite-checks"))
    assert not is_stopped()
    run(rec(0, "gas_relay=trip"))
    assert is_stopped()


def test_a_release_without_its_retest_leaves_the_bad_result_on_alert():
    run(BASE, rec(20, BAD_H1), release(options="--despite-checks"))
    assert reading() == ("alert", [])
    assert shown()["past_instructions"][0]["missing"] == ["A good measured value for bushing power factor (C1) (H1)"]


@pytest.mark.parametrize("work", ["oil_treated", "repaired --component winding"])
def test_work_is_not_evidence(work):
    run(BASE, rec(100, "h2=60 ch4=20 c2h6=4 c2h4=20 c2h2=5"), event(90, work))
    conditions = [reading()[0]]
    for days in (80, 70, 40):
        run(rec(days, CLEAN))
        conditions.append(reading()[0])
    assert conditions == ["alert", "watch", "watch", "normal"]


def test_samples_from_a_unit_that_is_off_show_nothing_about_gassing():
    run(rec(400, "c2h4=80"), event(399, "switched_off"), rec(9, "c2h4=80"))
    assert shown()["dga"]["gassing"] == "unknown"
    run(event(390, "energised"))
    assert shown()["dga"]["gassing"] == "none"


@pytest.mark.parametrize(
    ("water_ppm", "conditions"),
    [
        ((20, 20, 40, 20, 40, 20), "normal normal normal normal normal normal"),
        ((20, 40, 40, 20, 40, 20, 20), "normal normal watch watch watch watch normal"),
        ((30, 30, 53, 30, 30), "normal normal watch watch normal"),
        ((30, 30, 52), "normal normal normal"),
        ((12, 12, 36), "normal normal watch"),
    ],
)
def test_upkeep_does_not_flicker(water_ppm, conditions):
    rows = [f"T1,{ago(700 - 100 * index)},{ppm}" for index, ppm in enumerate(water_ppm)]
    from_file(rows, header="asset,date,water")
    samples = json.loads(run("replay rows.csv --json"))["samples"]
    assert " ".join(sample["condition"] for sample in samples) == conditions


def test_upkeep_closes_on_one_good_result_after_a_treatment():
    run(rec(200, "water=60"), rec(100, "water=60"), event(50, "oil_treated"), rec(40, "water=8"))
    assert reading() == ("normal", [])


def test_the_action_says_what_to_do_and_the_evidence_why():
    view = from_file(ARCED_ROWS)
    assert view["action"].startswith("Find the cause")
    assert ("ppm" in view["action"], "to 590 ppm" in view["evidence"]) == (False, True)


FORMAT_2_RULES = """format: 2
decision:
  rules:
    trip_with_gassing: {retest_days: 1}
    earlier_order_to_stay_off: null
    degassed_alarm:
      title: The oil was treated after an alarm
      about: each_earlier_alarm
      when: {earlier.treated: [true], earlier.condition: [alert, urgent], earlier.days_without: {below: 200}}
      condition: alert
      action: "{evidence} Call the chemist."
    tripped_lately: {title: It tripped, when: {worst.protection: [unacceptable]}, condition: watch}
    not_checked: {title: Not checked, when: {unchecked.protection: [unacceptable]}, condition: watch}
    was_high: {title: It was high, when: {hydrogen.level_before_treatment: [high, extreme]}, condition: watch}
"""


def test_a_sites_rules_on_the_facts_of_format_2_still_work():
    Path("coilwatch-knowledge").mkdir()
    Path("coilwatch-knowledge/site.yaml").write_text(FORMAT_2_RULES, encoding="utf-8")
    run("kb check", rec(200, "h2=1200"), event(150, "oil_treated"), rec(140, CLEAN), rec(100, CLEAN))
    assert (shown()["condition"], shown()["action"]) == ("alert", "Call the chemist.")
    run(rec(20, "gas_relay=trip"), rec(19, "gas_relay=reset h2=200 ch4=4 c2h6=3 c2h4=2 c2h2=0"))
    fired = {rule["id"] for rule in shown()["rules"]}
    assert fired >= {"degassed_alarm", "tripped_lately", "not_checked", "was_high", "trip_with_gassing"}


def test_replay_gives_each_day_the_answer_of_an_assessment_as_of_that_day():
    run(
        *ARCED,
        *MENDED,
        release(510),
        event(500, "energised"),
        rec(490, MORE),
        rec(450, MORE),
        rec(20, BAD_H1),
        rec(9, GOOD_H1),
    )
    for sample in json.loads(run("replay --json"))["samples"]:
        assert (sample["condition"], sample["instructions"]) == reading(shown(f"--as-of {sample['date']}")), sample[
            "date"
        ]


@pytest.mark.parametrize("exam", ["infrared_temperature_rise", "top_oil_gauge"])
def test_a_cool_reading_of_a_unit_that_is_off_ends_nothing(exam):
    run(BASE, rec(10, f"{exam}=125"), event(9, "switched_off"), rec(8, f"{exam}=2"), event(7, "energised"))
    assert reading()[1] == ["reduce_load"]
    run(rec(6, f"{exam}=2"))
    assert reading()[1] == []


def test_samples_of_the_first_days_let_no_trip_lapse():
    rows = [f"T1,{ago(400)},trip,,,,,", *(f"T1,{ago(days)},,{CLEAN_ROW}" for days in (399, 398))]
    assert is_stopped(from_file(rows, header="asset,date,differential_relay,h2,ch4,c2h6,c2h4,c2h2"))


@pytest.mark.parametrize(("repeat", "state"), [("h2=1900 c2h2=9", "standing"), ("h2=20 c2h2=0", "ready")])
def test_a_bushings_stop_is_ready_only_when_its_oil_is_sound(repeat, state):
    run(BASE, rec(10, "h2=4500 c2h2=690 --position H1"), rec(5, GOOD_H1), rec(3, f"{repeat} --position H1"))
    assert stop_order()["state"] == state
