"""Sees how apprise's exchanges with a server end, and keeps its log quiet.

apprise tells only whether a message was sent. The status, Retry-After and the kind of error are gone by then, or stand
in a log line beside the secret. So the calls that it makes to `requests` and `smtplib` are wrapped. The wrappers and
the log's filter do nothing outside `watched`, so other users of those libraries notice no change.
"""

import logging
import smtplib
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache, wraps
from importlib import import_module
from typing import Any

from coilwatch.output.notices.delivery import Delivery, after_error, after_status

_LOGS_WITH_ADDRESSES = ("apprise", "urllib3.connectionpool", "urllib3.connection", "urllib3.util.retry")
_MAIL_STEPS = ("__init__", "starttls", "login", "sendmail")


@dataclass
class Watch:
    """What became of one attempt."""

    setback: Delivery | None = None
    """How the last exchange that went wrong ended."""
    is_over: bool = False
    """Once set, nothing more may leave. It would arrive as well as the next attempt, or before it is welcome."""


_watch: ContextVar[Watch | None] = ContextVar("the attempt that this thread makes", default=None)
_installing = threading.Lock()


@contextmanager
def watched(watch: Watch) -> Iterator[None]:
    """Note in `watch` what this thread's exchanges come to, and log nothing of them."""
    with _installing:
        _install()
    token = _watch.set(watch)
    try:
        yield
    finally:
        _watch.reset(token)


@cache
def _install() -> None:
    session = import_module("requests").Session  # It comes with apprise.
    session.send = _noting_answers(_noting_errors(session.send))
    for step in _MAIL_STEPS:
        setattr(smtplib.SMTP, step, _noting_errors(getattr(smtplib.SMTP, step)))
    for name in _LOGS_WITH_ADDRESSES:
        logging.getLogger(name).addFilter(lambda _: _watch.get() is None)


def _noting_errors(exchange: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(exchange)
    def noting(*arguments: Any, **named: Any) -> Any:
        watch = _watch.get()
        if watch is None:
            return exchange(*arguments, **named)
        if watch.is_over:
            raise ConnectionAbortedError
        try:
            return exchange(*arguments, **named)
        except Exception as error:
            if not watch.is_over:
                watch.setback = after_error(error)
            raise

    return noting


def _noting_answers(send: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(send)
    def noting(*arguments: Any, **named: Any) -> Any:
        response, watch = send(*arguments, **named), _watch.get()
        if watch is None or 200 <= response.status_code < 300:
            return response
        watch.setback = after_status(response.status_code, response.headers.get("Retry-After", ""))
        if watch.setback.retry_after_s is not None:
            # Some of apprise's services would sleep for any time that is asked, and others would not wait at all.
            watch.is_over = True
            raise ConnectionAbortedError
        return response

    return noting
