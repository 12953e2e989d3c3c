"""Starts the server, a webhook and a plug-in for the programs in this folder.

Each program uses only what its release's docs teach, and passes on that release too. So never edit one to follow the
product: when it fails, a user's program would.
"""

import json
import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from unittest.mock import patch

import httpx

import coilwatch

PASSWORD = "a long test password"


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")
    return name


def _environment(*folders):
    product = Path(coilwatch.__file__).parents[1]
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (*folders, product)))}


def wait_until(is_done):
    deadline = time.monotonic() + 120
    while not is_done():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@contextmanager
def served(token):
    """Run `coilwatch serve` in the working folder, and give a client that sends the token."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "coilwatch", "serve", "--host", "127.0.0.1", "--port", str(port)]
    options = {"headers": {"Authorization": f"Bearer {token}"}, "timeout": 120, "trust_env": False}

    def answers():
        assert server.poll() is None, "the server has ended"
        with suppress(httpx.ConnectError):
            return client.get("/login")

    with (
        subprocess.Popen(command, env=_environment()) as server,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", **options) as client,
    ):
        try:
            wait_until(answers)
            yield client
        finally:
            server.terminate()


@contextmanager
def webhook(status=200):
    """Give the address of a receiver on loopback, and the list of the messages that it gets."""
    messages = []

    class Receiver(BaseHTTPRequestHandler):
        def do_POST(self):
            messages.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(status)
            self.end_headers()

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Receiver) as server, patch.dict(os.environ, no_proxy="*"):
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/", messages
        finally:
            server.shutdown()


def json_with_plugin(source, *arguments):
    """Run a command in a Python where `source` is an installed package whose `MODEL` is the life model `wear`."""
    write("site/wear.py", source)
    write("site/wear-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: wear\nVersion: 1.0\n")
    write("site/wear-1.0.dist-info/entry_points.txt", "[coilwatch.rul_models]\nwear = wear:MODEL\n")
    command = [sys.executable, "-m", "coilwatch", *arguments, "--json"]
    done = subprocess.run(command, env=_environment(Path("site").resolve()), check=True, stdout=subprocess.PIPE)
    return json.loads(done.stdout)
