import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from coilwatch.errors import InputError
from coilwatch.output.webhook import Webhook
from coilwatch.services.entries import record_results
from coilwatch.services.sweep import sweep
from tests.stores import DAY, GASES, HEALTHY, STAMP, put, start_arcing


class Receiver(BaseHTTPRequestHandler):
    """Answers with the server's next status, then 200. None is no answer."""

    def do_POST(self):
        self.server.messages.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        status = self.server.statuses.pop(0) if self.server.statuses else 200
        if status is None:
            self.server.ended.wait(30)
            return
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver(monkeypatch, store):
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.messages, server.statuses, server.ended = [], [], threading.Event()
        server.webhook = Webhook(f"http://127.0.0.1:{server.server_port}/secret", timeout_s=1, pause_s=0)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        put(store, HEALTHY)
        yield server
        server.ended.set()
        server.shutdown()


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
    assert warning == "The webhook failed (no answer in 1 s); 1 message(s) are kept for the next sweep."
    for _ in range(2):
        sweep(store, as_of=DAY, webhook=receiver.webhook)
    assert receiver.messages == [receiver.messages[0]] * 4


@pytest.mark.parametrize("status", [302, 400])
def test_a_refused_message_is_kept_and_holds_back_no_other(store, receiver, status):
    start_arcing(store, "T1")
    start_arcing(store, "T2")
    receiver.statuses.append(status)
    assert f"HTTP {status}); 1 message" in sweep(store, as_of=DAY, webhook=receiver.webhook).warnings[0]
    sweep(store, as_of=DAY, webhook=receiver.webhook)
    first, second, third = (message["asset"] for message in receiver.messages)
    assert first == third != second


@pytest.mark.parametrize("url", ["file:///hook", "hook", "http://", "http://[", "http://127.0.0.1:x/", "http://a b/"])
def test_only_a_web_address_is_taken(url):
    with pytest.raises(InputError, match="https://"):
        Webhook(url)
