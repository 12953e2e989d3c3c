"""Runs the web app until a signal stops it."""

import gc
import socket
from types import FrameType

import uvicorn
from fastapi import FastAPI

from coilwatch.web.state import ServerState

_LAST_REQUESTS_WAIT_S = 30
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
"""A command lets ten times as many gather, which would hold up one page in twenty for a fifth of a second."""
_IDLE_CONNECTION_S = 300
"""A form takes minutes to fill in, and a new connection would cost a phone another round trip."""


def run_server(app: FastAPI, listener: socket.socket) -> None:
    """Serve on a socket. On a signal, requests that are waiting for the store are refused, and the others finish."""
    state: ServerState = app.state.coilwatch

    class Server(uvicorn.Server):
        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            state.store.database.stop_waiting()
            super().handle_exit(sig, frame)

    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    config = uvicorn.Config(
        app,
        log_level="warning",
        lifespan="off",
        ws="none",
        timeout_keep_alive=_IDLE_CONNECTION_S,
        timeout_graceful_shutdown=_LAST_REQUESTS_WAIT_S,
    )
    Server(config).run([listener])
