"""A relay on the loopback address that stands for a poor mobile connection, for a real browser to go through."""

import queue
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from urllib.parse import urlsplit

_PACKET_BYTES = 1400


@dataclass
class Link:
    """The connection as it is now. It starts without any limit, and all its sockets share one rate each way."""

    address: str = ""
    bits_per_s: float = float("inf")
    round_trip_s: float = 0
    is_down: bool = False
    loses_answers: bool = False
    """Requests still reach the server."""
    bytes_carried: int = 0
    sockets: list[socket.socket] = field(default_factory=list)
    _free_at: dict[bool, float] = field(default_factory=lambda: {True: 0.0, False: 0.0})
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def drop_connections(self) -> None:
        while self.sockets:
            with suppress(OSError):
                self.sockets.pop().shutdown(socket.SHUT_RDWR)

    def arrival_time(self, size: int, is_answer: bool) -> float:
        with self._lock:
            self.bytes_carried += size
            self._free_at[is_answer] = max(self._free_at[is_answer], time.monotonic()) + 8 * size / self.bits_per_s
            return self._free_at[is_answer] + self.round_trip_s / 2


def _start(work, *arguments) -> None:
    threading.Thread(target=work, args=arguments, daemon=True).start()


def _carry(link: Link, source: socket.socket, target: socket.socket, is_answer: bool, not_before: float) -> None:
    packets: queue.SimpleQueue[tuple[float, bytes]] = queue.SimpleQueue()
    _start(_deliver, packets, source, target)
    with suppress(OSError):
        time.sleep(max(0.0, not_before - time.monotonic()))
        while packet := source.recv(_PACKET_BYTES):
            if link.is_down or (is_answer and link.loses_answers):
                break
            packets.put((link.arrival_time(len(packet), is_answer), packet))
    packets.put((0, b""))


def _deliver(packets: queue.SimpleQueue[tuple[float, bytes]], source: socket.socket, target: socket.socket) -> None:
    with suppress(OSError):
        while (item := packets.get())[1]:
            time.sleep(max(0.0, item[0] - time.monotonic()))
            target.sendall(item[1])
    for end in (source, target):
        with suppress(OSError):
            end.shutdown(socket.SHUT_RDWR)
    target.close()


def _accept(link: Link, listener: socket.socket, server_port: int) -> None:
    with suppress(OSError):
        while True:
            browser, _ = listener.accept()
            server = socket.create_connection(("127.0.0.1", server_port))
            link.sockets += [browser, server]
            for end in (browser, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            # Opening a connection takes a round trip of its own.
            _start(_carry, link, browser, server, False, time.monotonic() + link.round_trip_s)
            _start(_carry, link, server, browser, True, 0)


@contextmanager
def link_to(server_address: str) -> Iterator[Link]:
    """Give a link whose `address` leads to a server on the loopback address."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        link = Link(f"http://127.0.0.1:{listener.getsockname()[1]}")
        _start(_accept, link, listener, urlsplit(server_address).port)
        yield link
        listener.shutdown(socket.SHUT_RDWR)
        link.drop_connections()
