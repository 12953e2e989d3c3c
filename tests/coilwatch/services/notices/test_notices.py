import json
from datetime import UTC, date, datetime, time, timedelta
from email.utils import format_datetime
from http import HTTPStatus

import pytest
from typer.testing import CliRunner

from coilwatch import InputError, Notify, Webhook, record_results, send_notices, sweep
from coilwatch.cli import app
from tests.coilwatch.web.support import client_of, hidden
from tests.receivers import wait_until
from tests.stores import ARCING, DAY, GASES, HEALTHY, STAMP, put, start_arcing


def run(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def put_alarms(store, urgent=(), alert=()):
    rows = [f"{name},2025-05-21,400,80,10,120,150\n" for name in urgent]
    put(store, GASES + "".join(rows + [f"{name},2025-05-21,20,60,20,90,0\n" for name in alert]))


def assets_in(messages):
    return [message["asset"] for message in messages]


@pytest.fixture
def receiver(hook, store):
    put(store, HEALTHY)
    return hook


def test_each_worsening_is_sent_once_even_if_another_sweep_found_it(store, receiver):
    sweep(store, as_of=DAY, webhook=receiver.webhook)
    assert receiver.messages == []
    start_arcing(store, "T1")
    sweep(store, as_of=DAY)
    for _ in range(2):
        assert sweep(store, as_of=DAY, webhook=receiver.webhook).warnings == []
    (message,) = receiver.messages
    assert (message["asset"], message["previous_condition"], message["condition"]) == ("T1", "normal", "urgent")


def test_unsent_news_goes_with_a_withdrawn_import_unless_it_still_holds(store, receiver):
    sweep(store, as_of=DAY, webhook=receiver.webhook)
    start_arcing(store, "T2")
    wrong = put(store, GASES + "".join(f"{name},2025-05-21,400,80,10,120,150\n" for name in ("T1", "T2", "T9")))
    sweep(store, as_of=DAY)
    store.withdraw(wrong.number, STAMP)
    sweep(store, as_of=DAY, webhook=receiver.webhook)
    assert [(each["asset"], each["previous_condition"]) for each in receiver.messages] == [("T2", "normal")]


def test_a_new_instruction_is_sent_though_the_condition_is_unchanged(store, receiver):
    start_arcing(store, "T1")
    sweep(store, as_of=DAY, webhook=receiver.webhook)
    changes = record_results(store, None, "T1", {"buchholz_relay": "tripped"}, taken=DAY, as_of=DAY).changes
    assert changes[0].startswith("New instruction: Do not")
    for _ in range(2):
        sweep(store, as_of=DAY, webhook=receiver.webhook)
    first, second = receiver.messages
    assert (second["previous_condition"], second["condition"]) == ("urgent", "urgent")
    gained = {each["id"] for each in second["instructions"]} - {each["id"] for each in first["instructions"]}
    assert gained == {"do_not_energise"}


def test_a_new_webhook_is_not_told_old_news(store, receiver):
    start_arcing(store, "T1")
    sweep(store, as_of=DAY)
    sweep(store, as_of=DAY, webhook=receiver.webhook)
    assert receiver.messages == []


def test_a_message_is_retried_within_a_time_limit_and_then_kept(store, receiver):
    start_arcing(store, "T1")
    receiver.statuses += [503, 429, None]
    (warning,) = sweep(store, as_of=DAY, webhook=receiver.webhook).warnings
    assert warning == "The webhook failed (no answer in 2 s); 1 message(s) are kept for the next sweep."
    for _ in range(2):
        sweep(store, as_of=DAY, webhook=receiver.webhook)
    assert receiver.messages == [receiver.messages[0]] * 4


@pytest.mark.parametrize("status", [302, 400])
def test_refused_messages_are_set_aside_with_the_reason_and_hold_back_no_other(store, db, receiver, status):
    put_alarms(store, urgent=[f"U{number}" for number in range(7)], alert=["A1"])
    receiver.judge = lambda message: 200 if message["asset"] == "A1" else (status, {}, "no\x1b channel at /secret")
    for _ in range(2):
        (warning,) = sweep(store, as_of=DAY, webhook=receiver.webhook).warnings
        assert f"(HTTP {status} {HTTPStatus(status).phrase}); 7 message(s) are set aside" in warning
    assert assets_in(receiver.messages)[7:] == ["A1"]

    first, *others = json.loads(run("notices", "list", "--json", "--db", db))["notices"]
    assert str(status) in run("notices", "list", "--db", db)
    run("notices", "drop", first["number"], "--db", db)
    receiver.judge = lambda message: 200
    assert "Not delivered yet: 0" in run("notices", "retry", "--webhook", receiver.url, "--db", db)
    assert receiver.messages[8:] == receiver.messages[1:7]
    assert len(others) == 6


def test_messages_on_which_the_receiver_crashes_hold_back_no_other(store, receiver):
    put_alarms(store, urgent=[f"U{number}" for number in range(7)], alert=["A1"])
    receiver.judge = lambda message: 200 if message["asset"] == "A1" else 500
    for _ in range(2):
        sweep(store, as_of=DAY, webhook=receiver.webhook)
    assert assets_in(receiver.messages).count("A1") == 1


def test_the_most_severe_goes_first_whichever_sweep_found_it(store, receiver):
    send_notices(store, receiver.webhook)
    put_alarms(store, alert=["A1"])
    sweep(store, as_of=DAY)
    put_alarms(store, urgent=["U1"])
    sweep(store, as_of=DAY, webhook=receiver.webhook)
    assert [(each["asset"], each["condition"]) for each in receiver.messages] == [("U1", "urgent"), ("A1", "alert")]


def test_a_short_retry_after_is_waited_for(store, receiver):
    put_alarms(store, urgent=["U1"])
    receiver.statuses.append((429, {"Retry-After": "1"}, ""))
    assert sweep(store, as_of=DAY, webhook=receiver.webhook).warnings == []
    assert receiver.times[1] - receiver.times[0] >= 1


@pytest.mark.parametrize("as_date", [False, True])
def test_a_long_retry_after_holds_across_sweeps(store, receiver, monkeypatch, as_date):
    put_alarms(store, urgent=["U1", "U2"])
    later = datetime.now(UTC) + timedelta(minutes=10)
    receiver.statuses.append((503, {"Retry-After": format_datetime(later, usegmt=True) if as_date else "600"}, ""))
    sweep(store, as_of=DAY, webhook=receiver.webhook)
    assert "asked for no message before" in sweep(store, as_of=DAY, webhook=receiver.webhook).warnings[0]
    assert len(receiver.messages) == 1
    monkeypatch.setattr(
        "coilwatch.services.notices.sending.utc_now", lambda: later.replace(tzinfo=None) + timedelta(minutes=1)
    )
    assert send_notices(store, receiver.webhook) == []
    assert assets_in(receiver.messages) == ["U1", "U1", "U2"]


def test_the_text_begins_with_the_instruction_and_commands_no_chat(store, receiver):
    put_alarms(store, urgent=["<!channel> @everyone"])
    sweep(store, as_of=DAY, webhook=receiver.webhook)
    text = receiver.messages[0]["text"]
    assert text.replace("\u200b", "").startswith("<!channel> @everyone: Take the unit out of service")
    assert "<!" not in text
    assert "@e" not in text


def test_an_urgent_entry_at_the_terminal_is_sent_at_once_and_not_again(store, db, receiver):
    pairs = [f"{exam}={value}" for exam, value in ARCING.items()]
    run("record", "T2", "water=8", "--webhook", receiver.url, "--db", db)
    run("record", "T1", *pairs, "--webhook", receiver.url, "--db", db)
    assert assets_in(receiver.messages) == ["T1"]
    sweep(store, webhook=receiver.webhook)
    assert assets_in(receiver.messages) == ["T1"]


def test_the_server_sends_the_news_of_entries_uploads_and_sweeps(store, receiver):
    client = client_of(store, receivers={"webhook": receiver.webhook})
    try:
        client.post("/api/results", json={"asset": "T1", "results": ARCING})
        wait_until(lambda: assets_in(receiver.messages) == ["T1"])
        assert store.last_sweep() is None
        upload = GASES + f"T2,{date.today()},400,80,10,120,150\n"
        preview = client.post("/upload", files={"files": ("lab.csv", upload)})
        client.post("/upload/accept", data={"upload": hidden(preview, "upload")})
        wait_until(lambda: assets_in(receiver.messages) == ["T1", "T2"])
        put(store, upload.replace("T2", "U9"))
        client.post("/sweep")
        wait_until(lambda: assets_in(receiver.messages) == ["T1", "T2", "U9"])
    finally:
        client.app.state.coilwatch.stop()


def test_mail_gets_each_notice_and_one_digest_a_day(store, mailbox):
    put(store, HEALTHY)
    put_alarms(store, urgent=["Øre <b>1"])
    for _ in range(2):
        assert sweep(store, as_of=DAY, notify=Notify(mailbox.url, digest_at=time.min)).warnings == []
    notice, digest = (subject.replace("\u200b", "") for subject in mailbox.subjects())
    assert notice == "Coilwatch: Øre <b>1 is urgent. Take out of service"
    assert digest == f"Coilwatch daily digest, {date.today().day} {date.today():%b %Y}: 1 urgent, 2 normal"
    assert mailbox.text(1).startswith("Instructions:")
    assert all("<b>" not in part.get_content() for part in mailbox.mails[0].walk() if not part.is_multipart())


def test_a_failing_mail_server_costs_the_chat_nothing_and_gets_its_mail_later(store, mailbox, hook):
    put_alarms(store, urgent=["U1"])
    chat = hook.url.replace("http://", "json://")
    notify = [Notify(url, digest_at=None) for url in (mailbox.url, chat)]
    mailbox.answer = "451 the disk is full"
    (warning,) = sweep(store, as_of=DAY, notify=notify).warnings
    assert "The receiver mailto-" in warning
    assert "SMTP 451: the mail server refused the message" in warning
    mailbox.answer = "250 OK"
    assert send_notices(store, notify=notify) == []
    assert (len(mailbox.mails), len(hook.messages)) == (1, 1)
    assert "Take the unit out of service" in hook.messages[0]["message"]


def test_a_corrected_address_gets_what_the_wrong_one_missed(store, db, mailbox, hook):
    put_alarms(store, urgent=["U1"])
    hook.judge = lambda message: 404
    wrong = Notify(hook.url.replace("http://", "json://"), digest_at=None)
    assert "secret" not in sweep(store, as_of=DAY, notify=wrong).warnings[0]
    assert send_notices(store, notify=Notify(mailbox.url, digest_at=None)) == []
    assert len(mailbox.mails) == 1
    run("notices", "forget", wrong.name, "--db", db)
    assert run("notices", "list", "--db", db).startswith("0 notices")


def test_an_address_that_apprise_cannot_read_is_refused_without_showing_it():
    pytest.importorskip("apprise")
    with pytest.raises(InputError, match="cannot use the address") as refusal:
        Notify("nonsense://me:hunter2@127.0.0.1")
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize("url", ["file:///hook", "hook", "http://", "http://[", "http://127.0.0.1:x/", "http://a b/"])
def test_only_a_web_address_is_taken(url):
    with pytest.raises(InputError, match="https://"):
        Webhook(url)
