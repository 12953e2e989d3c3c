"""Posts a message to a web address, with retries."""

import json
import threading
import time
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_number, as_whole_number, require
from coilwatch.version import __version__

_WORTH_RETRYING = (408, 425, 429)


@dataclass(frozen=True, slots=True)
class Webhook:
    """Where `sweep` posts a JSON message for each asset that has become worse.

    Parameters
    ----------
    url : str
        An http or https address. It is never shown, because it often holds a secret.
    timeout_s : float, default 10
        How long to wait for each answer, in seconds.
    attempts : int, default 3
        How often to try each message in one sweep.
    pause_s : float, default 1
        The pause before the second attempt, in seconds. It doubles after each attempt.

    Examples
    --------
    >>> coilwatch.Webhook("https://example.org/hooks/secret", attempts=5)
    Webhook(timeout_s=10.0, attempts=5, pause_s=1.0)
    """

    url: str = field(repr=False)
    timeout_s: float = 10
    attempts: int = 3
    pause_s: float = 1

    def __post_init__(self) -> None:
        require(self.url, str, "url")
        object.__setattr__(self, "attempts", as_whole_number(self.attempts, "attempts"))
        for name in ("timeout_s", "pause_s"):
            seconds = as_number(getattr(self, name), name)
            if seconds is None or seconds < 0:
                raise InputError(f"{name}: give a number of seconds that is 0 or more")
            object.__setattr__(self, name, seconds)
        try:
            parts = urlsplit(self.url)
            usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and not parts.username
        except ValueError:
            usable = False
        if not (usable and self.url.isascii() and self.url.isprintable() and " " not in self.url):
            raise InputError("the webhook must be an http:// or https:// URL in ASCII, with no space or user name")


def is_accepted(answer: int | str) -> bool:
    """Return True if the receiver took the message."""
    return isinstance(answer, int) and 200 <= answer < 300


def is_refused(answer: int | str) -> bool:
    """Return True if the receiver rejected this message, so that trying again would not help."""
    return isinstance(answer, int) and 300 <= answer < 500 and answer not in _WORTH_RETRYING


def deliver(webhook: Webhook, message: dict[str, Any]) -> int | str:
    """Post a message, with retries. Return the last HTTP status, or what went wrong instead."""
    answer = _post_in_time(webhook, message)
    for retry in range(webhook.attempts - 1):
        if is_accepted(answer) or is_refused(answer):
            break
        time.sleep(webhook.pause_s * 2**retry)
        answer = _post_in_time(webhook, message)
    return answer


def _post_in_time(webhook: Webhook, message: dict[str, Any]) -> int | str:
    """A socket's timeout covers neither the look-up of a name nor an answer that trickles in."""
    answer: Future[int | str] = Future()
    threading.Thread(target=lambda: answer.set_result(_post(webhook, message)), daemon=True).start()
    try:
        return answer.result(webhook.timeout_s)
    except TimeoutError:
        return f"no answer in {webhook.timeout_s:g} s"


def _post(webhook: Webhook, message: dict[str, Any]) -> int | str:
    from http.client import HTTPException
    from urllib import request

    # Built by hand, it follows no redirect and opens no other kind of URL.
    opener = request.OpenerDirector()
    for handler in (request.ProxyHandler(), request.HTTPHandler(), request.HTTPSHandler(), request.UnknownHandler()):
        opener.add_handler(handler)
    headers = {
        "Content-Type": "application/json",
        "Idempotency-Key": message["id"],
        "User-Agent": f"coilwatch/{__version__}",
    }
    post = request.Request(webhook.url, json.dumps(message).encode(), headers)
    try:
        with opener.open(post, timeout=webhook.timeout_s + 1) as response:
            return int(response.status)
    except (OSError, HTTPException, ValueError) as error:
        return str(getattr(error, "reason", type(error).__name__))
