import socket

import pytest


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch):
    """A service's own host must never be reached, even if a test fails to point its address elsewhere."""
    look_up = socket.getaddrinfo

    def look_up_loopback(host, *arguments, **named):
        assert host in ("127.0.0.1", "localhost"), f"a test tried to reach {host}"
        return look_up(host, *arguments, **named)

    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(socket, "getaddrinfo", look_up_loopback)
