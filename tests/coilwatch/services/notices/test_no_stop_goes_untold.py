"""Whatever fails or is taken back meanwhile, the last word that a receiver has of a unit that must stop says so."""

from pathlib import Path

import pytest

from tests.cli import coilwatch, coilwatch_json
from tests.receivers import hook, mailbox  # noqa: F401
from tests.stories import ARC, ARC_ROW, CLEAN, ago, event, is_stopped, rec, release, run, stop_order, upload

# ruff: noqa: F811


@pytest.fixture(autouse=True)
def _watched_unit(hook, monkeypatch):
    monkeypatch.setenv("COILWATCH_WEBHOOK", hook.url)
    run(rec(300, CLEAN), "sweep")


def test_a_late_release_never_follows_the_next_stop(hook):
    run(rec(30, ARC))
    hook.statuses = [400]
    run(release(20, "--despite-checks"), rec(1, "gas_relay=trip"))
    coilwatch("notices", "retry")
    run("sweep")
    assert is_stopped(hook.messages[-1])


def test_an_arc_is_told_while_an_old_stop_waits_for_its_release(hook):
    run(rec(100, ARC), rec(90, CLEAN), rec(80, CLEAN), "sweep")
    assert stop_order()["state"] == "ready"
    hook.messages.clear()
    run(rec(1, ARC))
    assert [is_stopped(each) for each in hook.messages] == [True]


def test_a_withdrawal_loses_no_stop_that_is_still_to_be_sent(hook):
    run(rec(30, "tank_oil_level=empty"))
    hook.judge = lambda message: 400
    run(rec(29, "bushing_power_factor=1.5 --position H1"), rec(28, "top_oil_gauge=125"))
    run(rec(20, "tank_oil_level=normal"), rec(1, "tank_oil_level=empty"), rec(200, "water=7"))
    hook.judge = lambda message: 200
    hook.messages.clear()
    run("withdraw 7 --why x", "notices retry", "sweep")
    assert hook.messages
    assert is_stopped(hook.messages[-1])


def test_a_withdrawal_loses_no_first_fault_that_is_still_to_be_sent(hook):
    run(rec(30, "water=70"), "sweep")
    hook.judge = lambda message: 400
    run(rec(20, "bushing_power_factor=0.8 --position H1"), "sweep", rec(200, "water=7"))
    hook.judge = lambda message: 200
    hook.messages.clear()
    run("withdraw 4 --why x", "notices retry", "sweep")
    assert len(hook.messages) == 1


def test_an_arc_under_a_retired_name_is_listed_and_told(hook):
    run(event(200, "retired"))
    upload([f"T1,{ago(7)},{ARC_ROW}"])
    run("sweep")
    assert [is_stopped(each) for each in coilwatch_json("list")["assets"]] == [True]
    assert [is_stopped(each) for each in hook.messages] == [True]
    run(event(0, "retired"))
    assert coilwatch_json("list")["assets"] == []


def test_a_stop_on_a_retired_unit_is_told_when_it_comes_back(hook):
    run(event(60, "switched_off"), event(50, "retired"), rec(55, "turns_ratio=5"), "sweep")
    hook.messages.clear()
    run("event T1 --undo 2 --why 'it was another unit'", "sweep")
    assert [is_stopped(each) for each in hook.messages] == [True]


@pytest.mark.parametrize("service", ["retired", "switched_off"])
def test_a_merge_does_not_take_a_running_arc_out_of_service_unasked(service):
    run(f"record Spare {ARC} --date {ago(9)}", event(5, service))
    assert "it counts as" in run("merge Spare T1 --why x", expect=2)


def test_a_released_item_has_its_plain_title():
    run(rec(100, ARC))
    titles = [each["verdict"] for each in coilwatch_json("work", "list")["items"]]
    run(rec(90, CLEAN), rec(80, CLEAN), rec(0, CLEAN), release())
    assert "ready for release" not in " ".join(each["verdict"] for each in coilwatch_json("work", "list")["items"])
    assert titles == ["Arcing in the oil"]


def test_a_stop_that_a_merge_brings_is_sent_at_once(hook):
    run(f"record Spare {ARC} --date {ago(1)}")
    run("merge Spare T1 --why x")
    assert (hook.messages[-1]["asset"], is_stopped(hook.messages[-1])) == ("T1", True)


def test_the_digest_and_the_fleets_export_have_the_other_systems_number(mailbox):
    run("edit T1 external_id=10004711", rec(1, ARC), f"sweep --notify '{mailbox.url}' --digest 00:00")
    assert "T1 (external id 10004711)" in mailbox.text(-1)
    run("list --export fleet.csv")
    assert Path("fleet.csv").read_text(encoding="utf-8").splitlines()[1].endswith(",10004711")


def test_a_stopped_unit_that_turns_out_to_be_running_is_told(hook):
    run(rec(50, "gas_relay=tripped"), event(50, "switched_off"), rec(49, CLEAN), "sweep")
    hook.messages.clear()
    run(rec(1, ARC))
    assert [(each["in_service"], is_stopped(each)) for each in hook.messages] == [(True, True)]


def test_a_restore_names_a_stop_that_the_backup_has_as_ready():
    run(rec(100, ARC), rec(90, CLEAN), rec(80, CLEAN), "backup old.db", rec(1, ARC))
    assert "the backup lacks these instructions" in coilwatch("restore", "old.db").stderr


def test_a_restore_names_an_alarm_without_an_instruction():
    run("backup old.db", rec(1, "bushing_power_factor=1.5 --position H1"))
    assert "T1 (alert)" in coilwatch("restore", "old.db").stderr
