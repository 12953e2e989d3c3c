"""Messages fit what each chat takes, and a chat that asks for a pause gets one."""

from datetime import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coilwatch import Notify, Webhook, send_notices, sweep
from coilwatch.output.notices.fitting import Line, Paragraph, fitted_text
from tests.cli import coilwatch
from tests.coilwatch.services.notices.test_notices import put_alarms
from tests.coilwatch.web.support import client_of
from tests.stores import ARCING, DAY

pytest.importorskip("apprise")

CHATS = {
    "discord": (f"discord://{'1' * 18}/{'t' * 64}", "content", 2000),
    "telegram": (f"tgram://123456789:{'t' * 35}/100", "text", 4096),
    "mattermost": ("mmost://127.0.0.1:{port}/token", "text", 4000),
}
"""An address, the field with the message, and the service's limit."""


@pytest.fixture
def address_of(hook, monkeypatch):
    """Discord's and Telegram's hosts are fixed in apprise, so they are replaced with the test's own server."""
    monkeypatch.setattr("apprise.plugins.discord.NotifyDiscord.notify_url", hook.url)
    monkeypatch.setattr("apprise.plugins.telegram.NotifyTelegram.notify_url", hook.url)
    return lambda chat: CHATS[chat][0].format(port=hook.server_port)


def test_a_long_digest_fits_each_chat_with_the_worst_news_and_every_count(store, hook, mailbox, address_of):
    put_alarms(store, urgent=["Z-worst"], alert=[f"Süd & <Nord> 🔥 {'long name ' * 6}{number}" for number in range(30)])
    sweep(store, as_of=DAY)
    send_notices(store, notify=Notify(mailbox.url, time.min))
    assert len(mailbox.text(0)) > 4096
    for chat, (_, name, limit) in CHATS.items():
        assert send_notices(store, notify=Notify(address_of(chat), time.min)) == []
        text = hook.messages.pop()[name]
        assert 0.45 * limit < len(text.encode("utf-16-le")) / 2 <= limit, chat
        text = text.replace("\\", "")
        assert text.index("Z-worst: Take the unit out of service") < text.index("Süd")
        assert "The last sweep ended" in text
        assert "Overdue for a test (31)" in text
        assert text.endswith("more in Coilwatch")
    assert hook.messages == []


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(st.integers(1, 90), st.integers(0, 3)), min_size=1, max_size=12), st.integers(1, 600))
def test_a_fitted_text_fits_and_keeps_no_line_at_the_cost_of_a_weightier_one(shapes, limit):
    lines = [Line(f"<{number}>".ljust(size, "x") + ".", weight) for number, (size, weight) in enumerate(shapes)]
    text = fitted_text([Paragraph("Heading", lines[:5]), Paragraph("Next", lines[5:])], lambda text: len(text) <= limit)
    assert len(text) <= limit
    kept, lost = ([line.weight for line in lines if (line.text in text) == is_kept] for is_kept in (True, False))
    assert min(kept, default=3) >= max(lost, default=0)


def test_a_refused_digest_shows_in_health_and_in_the_list_until_it_arrives(store, db, hook, address_of):
    notify, client = Notify(address_of("mattermost"), time.min), client_of(store)
    hook.statuses.append(400)
    assert "digest" in send_notices(store, notify=notify)[0]
    assert client.get("/health").json()["notices_failing"] is True
    assert "failed: HTTP 400 Bad Request" in coilwatch("notices", "list", "--db", db).stdout
    assert send_notices(store, notify=notify) == []
    assert client.get("/health").json()["notices_failing"] is False


@pytest.mark.parametrize("chat", CHATS)
def test_a_long_retry_after_holds_back_notices_and_digest_across_sweeps(store, hook, address_of, chat):
    put_alarms(store, urgent=["U1", "U2"])
    hook.statuses.append((429, {"Retry-After": "600"}, ""))
    notify = Notify(address_of(chat), time.min)
    assert "HTTP 429" in sweep(store, as_of=DAY, notify=notify).warnings[0]
    assert "asked for no message before" in send_notices(store, notify=notify)[0]
    assert len(hook.messages) == 1


def test_a_short_retry_after_is_waited_for(store, hook, address_of):
    put_alarms(store, urgent=["U1"])
    hook.statuses.append((429, {"Retry-After": "1"}, ""))
    assert sweep(store, as_of=DAY, notify=Notify(address_of("mattermost"), None)).warnings == []
    assert hook.times[1] - hook.times[0] >= 1


def test_a_webhook_that_refuses_unknown_fields_gets_the_text_alone(store, db, hook, monkeypatch):
    hook.judge = lambda message: 200 if list(message) == ["text"] else 400
    put_alarms(store, urgent=["U1"])
    assert sweep(store, as_of=DAY, webhook=Webhook(hook.url, text_only=True)).warnings == []
    pairs = [f"{exam}={value}" for exam, value in ARCING.items()]
    coilwatch("record", "Second", *pairs, "--webhook", hook.url, "--webhook-text", "--db", db)
    monkeypatch.setenv("COILWATCH_WEBHOOK", hook.url)
    monkeypatch.setenv("COILWATCH_WEBHOOK_TEXT", "1")
    coilwatch("event", "U1", "switched_off", "--db", db)
    coilwatch("event", "U1", "energised", "--db", db)
    assert [list(message) for message in hook.messages] == [["text"]] * 4  # Each event is news too.
    assert hook.messages[0]["text"].startswith("U1: Take the unit out of service")
