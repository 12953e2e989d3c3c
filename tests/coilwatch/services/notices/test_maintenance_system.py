"""Another system's numbers travel with assets and work, and the webhook hears of each change of work."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import coilwatch
from coilwatch import Notify, send_notices, sweep
from coilwatch.output.work_list import work_records
from tests.cli import coilwatch as command
from tests.coilwatch.services.notices.test_notices import put_alarms
from tests.coilwatch.web.support import client_of
from tests.receivers import wait_until
from tests.stores import DAY, GASES, HEALTHY, STAMP, put, start_arcing

NUMBER = "000010004711"


@pytest.fixture
def webhook(store, hook):
    put(store, HEALTHY)
    put(store, f"asset,CMMS number\nT1,{NUMBER}\n", "register.csv")
    made = replace(hook.webhook, work_items=True)
    sweep(store, as_of=DAY, webhook=made)
    return made


def work_messages(hook):
    return [message for message in hook.messages if "event" in message]


def events(hook):
    return [(message["event"], message["item"]["id"]) for message in work_messages(hook)]


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_an_assets_number_is_found_and_outlasts_an_export(store, db, webhook, ending):
    assert [each.id for each in store.summaries(coilwatch.FleetFilter(search="4711"))] == ["T1"]
    assert "id=T1" in client_of(store).get(f"/search?q={NUMBER}", follow_redirects=True).text
    command("export", f"all.{ending}", "--db", db)
    command("import", f"all.{ending}", "--db", "other.db")
    with coilwatch.Store("other.db") as other:
        assert other.asset("T1").nameplate["external_id"] == NUMBER


def test_a_file_that_names_its_units_only_by_that_number_is_still_read(store):
    put(store, f"External ID,date,h2\n{NUMBER},2025-05-01,10\n")
    assert store.asset(NUMBER).nameplate == {"external_id": NUMBER}


def test_the_work_list_has_the_assets_number(store, db, webhook):
    start_arcing(store, "T1")
    sweep(store, as_of=DAY)
    (item,) = json.loads(command("work", "list", "--search", NUMBER, "--json", "--db", db).stdout)["items"]
    assert (item["asset"], item["external_id"]) == ("T1", NUMBER)
    command("work", "list", "--export", "work.csv", "--db", db)
    assert NUMBER in Path("work.csv").read_text("utf-8-sig")


def test_an_alarm_names_both_numbers(store, hook, mailbox, webhook):
    receivers = {"webhook": webhook, "notify": Notify(mailbox.url, digest_at=None)}
    put(store, GASES + "T1,2025-05-21,400,80,10,120,150\n")
    sweep(store, as_of=DAY, **receivers)
    coilwatch.edit_work(store, 1, {"reference": "WO-88"}, STAMP)
    store.record("T1", {"buchholz_relay": "tripped"}, taken=DAY, as_of=DAY)
    send_notices(store, **receivers)
    first, second = (message for message in hook.messages if "event" not in message)
    assert (first["external_id"], first["work"]) == (NUMBER, [{"id": 1, "reference": None}])
    assert {"id": 1, "reference": "WO-88"} in second["work"]
    assert len(mailbox.mails) == 2
    for text in (second["text"], mailbox.text(1)):
        assert f"External id of T1: {NUMBER}" in text
        assert "item 1 (WO-88)" in text


def test_each_change_of_an_item_is_sent_once_and_in_order(store, hook, webhook):
    start_arcing(store, "T1")
    sweep(store, as_of=DAY)
    coilwatch.edit_work(store, 1, {"reference": "WO-88", "assignee": "Asha"}, STAMP)
    coilwatch.edit_work(store, 1, {"assignee": "Asha"}, STAMP)
    coilwatch.comment_on_work(store, 1, "<!channel> crane booked", STAMP)
    coilwatch.close_work(store, None, 1, STAMP)
    coilwatch.reopen_work(store, 1, STAMP)
    for _ in range(2):
        assert sweep(store, as_of=DAY, webhook=webhook).warnings == []
    happened = ["work_opened", "work_changed", "work_changed", "work_closed", "work_reopened"]
    assert events(hook) == [(event, 1) for event in happened]
    opened, edited, commented, closed, reopened = work_messages(hook)
    assert (opened["asset"], opened["external_id"], opened["condition"]) == ("T1", NUMBER, "urgent")
    assert [step["kind"] for step in edited["steps"]] == ["assigned", "referenced"]
    assert commented["steps"][0]["note"] == "<!channel> crane booked"
    assert "<!" not in commented["text"]
    assert closed["text"].startswith("T1: work item 1 (WO-88) was closed.")
    (listed,) = work_records(coilwatch.list_work(store))
    assert reopened["item"] == {name: listed[name] for name in reopened["item"]}


def test_work_is_sent_only_on_request(store, hook):
    put_alarms(store, urgent=["U1"])
    sweep(store, as_of=DAY, webhook=hook.webhook)
    assert (len(hook.messages), events(hook)) == (1, [])


def test_an_undone_upload_closes_the_items_that_it_opened(store, hook, webhook):
    wrong = put(store, GASES + "".join(f"{name},2025-05-21,400,80,10,120,150\n" for name in ("T1", "T9")))
    sweep(store, as_of=DAY)
    store.withdraw(wrong.number, STAMP)
    sweep(store, as_of=DAY, webhook=webhook)
    assert sorted(events(hook)) == [("work_closed", 1), ("work_closed", 2), ("work_opened", 1), ("work_opened", 2)]
    assert len(hook.messages) == 4


def test_a_failed_message_holds_back_its_own_items_later_ones_and_nothing_else(store, hook, webhook):
    put_alarms(store, urgent=["U1", "U2"])
    sweep(store, as_of=DAY)
    coilwatch.close_work(store, None, 1, STAMP)
    hook.judge = lambda message: 500 if message.get("item", {}).get("id") == 1 else 200
    (warning,) = send_notices(store, replace(webhook, attempts=1))
    assert "webhook-work failed (HTTP 500" in warning
    assert (events(hook), len(hook.messages)) == ([("work_opened", 1), ("work_opened", 2)], 4)
    hook.judge = lambda message: 200
    assert send_notices(store, webhook) == []
    assert events(hook)[2:] == [("work_opened", 1), ("work_closed", 1)]


def test_commands_and_the_server_send_their_changes_at_once(store, db, hook, webhook, monkeypatch):
    start_arcing(store, "T1")
    command("sweep", "--webhook", hook.url, "--webhook-work", "--db", db)
    monkeypatch.setenv("COILWATCH_WEBHOOK", hook.url)
    monkeypatch.setenv("COILWATCH_WEBHOOK_WORK", "yes")
    command("work", "assign", 1, "Asha", "--db", db)
    assert work_messages(hook)[-1]["item"]["assignee"] == "Asha"
    client = client_of(store, receivers={"webhook-work": webhook})
    try:
        client.post("/work/comment?id=1", data={"text": "Crane booked"}).raise_for_status()
        wait_until(lambda: "Crane booked" in hook.messages[-1]["text"])
    finally:
        client.app.state.coilwatch.stop()
