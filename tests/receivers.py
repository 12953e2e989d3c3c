"""A webhook and a mail server on loopback, which keep what they are sent."""

import email
import email.policy
import json
import socket
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from coilwatch.output.notices.webhook import Webhook


class _Hook(BaseHTTPRequestHandler):
    """Gives the next of `statuses`, then what `judge` says: a status, or that with headers and a body."""

    def do_POST(self):
        message = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.messages.append(message)
        self.server.times.append(time.monotonic())
        answer = self.server.statuses.pop(0) if self.server.statuses else self.server.judge(message)
        if answer is None:
            self.server.ended.wait(30)
            return
        status, headers, body = answer if isinstance(answer, tuple) else (answer, {"Location": "/elsewhere"}, "")
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def hook(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), _Hook) as server:
        server.messages, server.times, server.statuses, server.ended = [], [], [], threading.Event()
        server.judge = lambda message: 200
        server.url = f"http://127.0.0.1:{server.server_port}/secret"
        server.webhook = Webhook(server.url, timeout_s=2, pause_s=0)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.ended.set()
        server.shutdown()


class _Mailbox:
    def __init__(self):
        self.mails, self.envelopes, self.answer = [], [], "250 OK"
        self.refusals, self.asked_for = {}, []

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.asked_for.append(address)
        if address in self.refusals:
            return self.refusals[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.answer.startswith("250"):
            self.mails.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            self.envelopes.append(envelope.rcpt_tos)
        return self.answer

    def subjects(self, to=None):
        mails = zip(self.mails, self.envelopes, strict=True)
        return [str(mail["Subject"]) for mail, recipients in mails if to is None or to in recipients]

    def text(self, index):
        return self.mails[index].get_body(("plain",)).get_content()


@pytest.fixture
def mailbox(monkeypatch):
    pytest.importorskip("apprise")
    monkeypatch.setattr("apprise.plugins.email.NotifyEmail.request_rate_per_sec", 0)
    controller = pytest.importorskip("aiosmtpd.controller")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    box = _Mailbox()
    box.url = f"mailto://127.0.0.1:{port}?from=coilwatch@example.org&to=engineer@example.org"
    server = controller.Controller(box, hostname="127.0.0.1", port=port, server_hostname="localhost", ready_timeout=30)
    server.start()
    yield box
    server.stop()


def wait_until(is_done, seconds=60):
    deadline = time.monotonic() + seconds
    while not is_done():
        assert time.monotonic() < deadline
        time.sleep(0.02)
