"""One recipient's trouble costs no other a notice, a copy or time."""

import threading
from contextlib import nullcontext
from datetime import date, time
from types import SimpleNamespace

import pytest

from coilwatch import Notify, Webhook, send_notices, send_test_notice, sweep
from coilwatch.services.notices.courier import Courier, Route
from coilwatch.services.notices.receivers import keep_news_for, receivers_of
from coilwatch.store.outbox import Outbox
from tests.cli import coilwatch
from tests.coilwatch.services.notices.test_notices import assets_in, put_alarms
from tests.receivers import wait_until
from tests.stores import DAY

pytest.importorskip("apprise")

GOOD, DEAD = "engineer@example.org", "gone@example.org"
TEN_UNITS = [f"U{number}" for number in range(10)]


def assets_mailed(mailbox, to):
    return [subject.split()[1] for subject in mailbox.subjects(to)]


@pytest.mark.parametrize("second", [f",{DEAD}", f"&cc={DEAD}", f"&bcc={DEAD}"])
def test_a_dead_mailbox_neither_floods_nor_delays_a_good_one(store, mailbox, second):
    put_alarms(store, urgent=TEN_UNITS)
    mailbox.refusals[DEAD] = "550 no such user"
    notify = Notify(mailbox.url + second, digest_at=time.min)
    (warning, _) = sweep(store, as_of=DAY, notify=notify).warnings
    assert assets_mailed(mailbox, GOOD) == [*TEN_UNITS, "daily"]
    assert f"(SMTP 550: the mail server refused {DEAD}); 10 message(s) are kept" in warning

    send_notices(store, notify=notify)
    assert mailbox.asked_for.count(DEAD) == 2
    mailbox.refusals.clear()
    assert send_notices(store, notify=notify) == []
    assert assets_mailed(mailbox, GOOD) == assets_mailed(mailbox, DEAD) == [*TEN_UNITS, "daily"]


def test_taking_a_dead_mailbox_off_the_address_sends_nothing_again(store, mailbox):
    put_alarms(store, urgent=["U1"])
    mailbox.refusals[DEAD] = "550 no such user"
    sweep(store, as_of=DAY, notify=Notify(f"{mailbox.url},{DEAD}", digest_at=time.min))
    assert send_notices(store, notify=Notify(mailbox.url, digest_at=time.min)) == []
    assert assets_mailed(mailbox, GOOD) == ["U1", "daily"]


@pytest.mark.parametrize(
    "address", ["mmost://{host}/token?channel=good,dead", "rocket://a1b2c3/d4e5f6@{host}/%23good/%23dead?mode=webhook"]
)
def test_a_dead_channel_neither_floods_nor_delays_a_good_one(store, hook, monkeypatch, address):
    monkeypatch.setattr("apprise.plugins.rocketchat.NotifyRocketChat.request_rate_per_sec", 0)
    put_alarms(store, urgent=TEN_UNITS)
    hook.judge = lambda message: 404 if "dead" in message["channel"] else 200
    notify = Notify(address.format(host=f"127.0.0.1:{hook.server_port}"), digest_at=None)
    for _ in range(2):
        (warning,) = sweep(store, as_of=DAY, notify=notify).warnings
        assert sum("good" in message["channel"] for message in hook.messages) == 10
    assert "HTTP 404 Not Found" in warning


def test_recipients_take_over_the_one_queue_that_an_older_release_kept_for_their_address(store, mailbox):
    notify, outbox = Notify(f"{mailbox.url},second@example.org", digest_at=time.min), Outbox(store.database)
    outbox.register([notify.name])
    outbox.note_digest(notify.name, date.today())
    put_alarms(store, urgent=["U1", "U2"])
    sweep(store, as_of=DAY)
    outbox.note_attempt(outbox.notices()[0].number, "sent", "")

    assert send_notices(store, notify=notify) == []
    assert assets_mailed(mailbox, GOOD) == assets_mailed(mailbox, "second@example.org") == ["U2"]
    assert notify.name not in outbox.receivers()
    assert (outbox.notices(), len(outbox.notices(["sent"]))) == ([], 3)


def test_a_silent_webhook_holds_up_no_mail_of_a_sweep(store, hook, mailbox):
    put_alarms(store, urgent=["U1"])
    hook.judge = lambda message: wait_until(lambda: mailbox.mails, 10) or 200
    webhook = Webhook(hook.url, timeout_s=20, attempts=1)
    assert sweep(store, as_of=DAY, webhook=webhook, notify=Notify(mailbox.url, digest_at=None)).warnings == []


def test_a_silent_webhook_holds_up_no_later_mail_of_a_running_program(store, hook, mailbox):
    hook.judge = lambda message: None
    courier = Courier(receivers_of(Webhook(hook.url, timeout_s=60, attempts=1), Notify(mailbox.url, digest_at=None)))
    courier.start(lambda: nullcontext(store))
    try:
        for count, unit in enumerate(["U1", "U2"], 1):
            put_alarms(store, urgent=[unit])
            sweep(store, as_of=DAY)
            wait_until(lambda count=count: courier.wake() or (len(mailbox.mails) == count and hook.messages), 20)
        assert assets_in(hook.messages) == ["U1"]
    finally:
        hook.ended.set()
        courier.stop()


def test_a_failing_receiver_is_tried_ever_less_often_but_new_news_at_once(store, hook, monkeypatch):
    clock = SimpleNamespace(now_s=0)
    monkeypatch.setattr("coilwatch.services.notices.courier.time", SimpleNamespace(monotonic=lambda: clock.now_s))
    hook.judge = lambda message: 503
    webhook = Webhook(hook.url, attempts=1)
    keep_news_for(store, receivers_of(webhook))
    put_alarms(store, urgent=["U1"])
    sweep(store, as_of=DAY)
    route, tried_at_s = Route("webhook", webhook, threading.Event()), []
    for clock.now_s in range(0, 2200, 15):
        if route.is_due(store):
            tried_at_s.append(clock.now_s)
            route.deliver(store)
    assert tried_at_s == [0, 15, 45, 105, 225, 465, 945, 1545, 2145]
    put_alarms(store, urgent=["U2"])
    sweep(store, as_of=DAY)
    assert route.is_due(store)


def test_a_test_notice_tells_which_recipient_fails(hook, mailbox):
    mailbox.refusals[DEAD] = "550 no such user"
    done = coilwatch("notices", "test", "--webhook", hook.url, "--notify", f"{mailbox.url},{DEAD}", expect=1)
    assert "webhook: sent" in done.stdout
    assert f"({GOOD}): sent" in done.stdout
    assert f"({DEAD}): not sent: SMTP 550" in done.stdout
    assert mailbox.subjects() == ["Coilwatch: test notice"]
    assert hook.messages[0]["test"] is True
    assert send_test_notice(hook.webhook) == {"webhook": ""}
    assert "give --webhook or --notify" in coilwatch("notices", "test", expect=2).stderr
