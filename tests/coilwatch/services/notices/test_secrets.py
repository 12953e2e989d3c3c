"""No part of a receiver's address reaches the store, the log or the terminal, however its sending fails."""

import logging
import shutil
import socket
import sqlite3
from contextlib import closing
from datetime import time
from pathlib import Path

import pytest

from coilwatch import InputError, Notify, Store, Webhook, sweep
from coilwatch.store.outbox import Outbox
from tests.cli import coilwatch
from tests.coilwatch.services.notices.test_notices import put_alarms
from tests.stores import DAY, every_row

pytest.importorskip("apprise")

TOKEN = "Zq7SeCrEtXk2Lm9Vb4Nc8Rt5"
ADDRESSES = [
    "workflows://{host}/workflow1/{token}",
    "rocket://{token}/{token}@{host}/%23alarms?mode=webhook",
    "rocket://user:{token}@{host}/%23alarms",
    "mmost://{host}/chat/{token}",
    "mmost://{host}/{token}",
    "json://{host}/hook?-key={token}",
    "json://user:{token}@{host}/{token}?+Authorization={token}",
    "gotify://{host}/{token}",
    "ntfy://{host}/{token}?mode=private",
]


@pytest.fixture
def closed_host():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{unused.getsockname()[1]}"


def all_that_is_kept_or_shown(store, db, caplog, **receivers):
    caplog.set_level(logging.DEBUG)
    put_alarms(store, urgent=["U1"])
    warnings = sweep(store, as_of=DAY, **receivers).warnings
    listed = coilwatch("notices", "list", "--all", "--json", "--db", db).stdout
    return f"{warnings} {listed} {caplog.text} {every_row(store)}".lower()


def reasons_in(store):
    return [notice.reason for notice in Outbox(store.database).notices()]


def test_a_receiver_that_is_down_gives_no_token_away(store, db, caplog, closed_host):
    addresses = [*ADDRESSES, "mailto://user:{token}@{host}?from=a@example.org&to=b@example.org"]
    notify = [Notify(each.format(host=closed_host, token=TOKEN), time.min) for each in addresses]
    webhook = Webhook(f"http://{closed_host}/{TOKEN}?key={TOKEN}", pause_s=0)
    assert TOKEN.lower() not in all_that_is_kept_or_shown(store, db, caplog, webhook=webhook, notify=notify)
    assert reasons_in(store) == ["the connection was refused"] * 11


def test_a_receiver_that_repeats_the_token_gives_none_away(store, db, caplog, hook, mailbox):
    hook.judge = lambda message: (403, {}, f"unknown token {TOKEN.upper()}")
    mailbox.answer = f"554 unknown token {TOKEN}"
    addresses = [each for each in ADDRESSES if not each.startswith("rocket://user")]  # That one posts no JSON.
    notify = [Notify(each.format(host=f"127.0.0.1:{hook.server_port}", token=TOKEN), None) for each in addresses]
    caplog.set_level(logging.WARNING, "mail.log")  # The test's own mail server.
    receivers = {"webhook": Webhook(f"{hook.url}/{TOKEN}"), "notify": [*notify, Notify(mailbox.url, None)]}
    assert TOKEN.lower() not in all_that_is_kept_or_shown(store, db, caplog, **receivers)
    assert reasons_in(store).count("HTTP 403 Forbidden") == 8
    assert "SMTP 554: the mail server refused the message" in reasons_in(store)


def test_an_address_that_cannot_be_used_is_not_logged(caplog):
    caplog.set_level(logging.DEBUG)
    with pytest.raises(InputError):
        Notify(f"mailto://127.0.0.1?from=a@example.org&mode={TOKEN}")
    assert TOKEN.lower() not in caplog.text.lower()


def test_other_users_of_requests_keep_their_answers_and_their_log(hook, caplog):
    import requests

    Notify(hook.url.replace("http", "json"))
    hook.statuses.append((429, {"Retry-After": "60"}, ""))
    caplog.set_level(logging.DEBUG)
    assert requests.post(hook.url, json={}, timeout=10).status_code == 429
    assert "POST /secret" in caplog.text


def test_the_upgrade_removes_the_tokens_that_an_older_release_stored(tmp_path, caplog):
    file = shutil.copyfile(Path(__file__).parents[3] / "compatibility/format_2/store.db", tmp_path / "old.db")
    stored = [
        ("waiting", f"Socket Exception: Max retries exceeded with url: /hooks/{TOKEN} {'and so on ' * 20}"),
        ("refused", f"HTTP 403: unknown token {TOKEN}"),
        ("waiting", "no answer in 30 s"),
        ("dropped", "by Ana"),
    ]
    with closing(sqlite3.connect(file)) as old, old:
        old.execute("INSERT INTO receiver (name) VALUES ('mmost-123456')")
        old.executemany(
            "INSERT INTO notice (receiver, asset_key, made, priority, content, previous_instructions, attempts, state, "
            "reason) VALUES ('mmost-123456', 1, '2026-01-01 00:00:00', 1, '{}', '', 1, ?, ?)",
            stored,
        )
    assert TOKEN.encode() in file.read_bytes()
    with Store(file) as store:
        notices = Outbox(store.database).notices(["waiting", "refused", "dropped"], "mmost-123456")
    reasons = [notice.reason for notice in notices]
    assert reasons == ["the reason was removed by the upgrade", "HTTP 403", "no answer in 30 s", "by Ana"]
    assert TOKEN.encode() not in file.read_bytes()
    assert "give those receivers new tokens" in caplog.text
