"""Posts a message to a web address, with retries."""

import json
import re
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Any
from urllib.parse import urlsplit

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_number, as_whole_number, require
from coilwatch.output.notices.delivery import Delivery, brief_reason
from coilwatch.output.notices.text import notice_text
from coilwatch.version import __version__

_NOT_NOW = (408, 425, 429, 502, 503, 504)
_MOST_REASON_BYTES = 2000
_LONGEST_PAUSE_S = 30
"""A receiver that asks for a longer wait gets its messages later, so that the sweep can end."""
_LONGEST_RETRY_AFTER_S = 6 * 3600
"""No mistake in a receiver's header may hold back an alarm for days."""


@dataclass(frozen=True, slots=True)
class Webhook:
    """Where `sweep` posts a JSON message for each asset that has become worse or has gained an instruction.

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


def post_message(webhook: Webhook, message: Mapping[str, Any], *, once: bool = False) -> Delivery:
    """Post a message, with its `text` added. Unless `once`, try again while that may help."""
    body = {**message, "text": notice_text(message)}
    delivery = _post_in_time(webhook, body)
    for retry in range(0 if once else webhook.attempts - 1):
        asked_s = delivery.retry_after_s or 0
        if delivery.outcome in ("sent", "refused") or asked_s > _LONGEST_PAUSE_S:
            break
        time.sleep(max(webhook.pause_s * 2**retry, asked_s))
        delivery = _post_in_time(webhook, body)
    return delivery


def _post_in_time(webhook: Webhook, message: dict[str, Any]) -> Delivery:
    """A socket's timeout covers neither the look-up of a name nor an answer that trickles in."""
    answers = [Delivery("unavailable", f"no answer in {webhook.timeout_s:g} s")]
    thread = threading.Thread(target=_post, args=(webhook, message, answers.append), daemon=True)
    thread.start()
    thread.join(webhook.timeout_s)
    return answers[-1]


def _post(webhook: Webhook, message: dict[str, Any], tell: Callable[[Delivery], None]) -> None:
    """Tell the outcome as soon as the status is known, and again with the reason, which may never come."""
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
            delivery = _delivery_of(response.status, response.headers.get("Retry-After", ""))
            tell(delivery)
            if delivery.outcome != "sent":
                with suppress(OSError, HTTPException, ValueError):
                    words = response.read(_MOST_REASON_BYTES).decode("utf-8", "replace")
                    if said := brief_reason(words, _secrets_in(webhook.url)):
                        tell(replace(delivery, reason=f"{delivery.reason}: {said}"))
    except (OSError, HTTPException, ValueError) as error:
        tell(Delivery("unavailable", str(getattr(error, "reason", type(error).__name__))))


def _secrets_in(url: str) -> list[str]:
    parts = urlsplit(url)
    return [
        parts.path,
        parts.query,
        *(word for word in re.split(r"[/&=]", f"{parts.path}/{parts.query}") if len(word) > 11),
    ]


def _delivery_of(status: int, retry_after: str) -> Delivery:
    reason, wait_s = f"HTTP {status}", _seconds_in(retry_after.strip())
    if 200 <= status < 300:
        return Delivery("sent")
    if status in _NOT_NOW or (wait_s is not None and status >= 400):
        return Delivery("unavailable", reason, wait_s)
    return Delivery("refused" if status < 500 else "failed", reason)


def _seconds_in(retry_after: str) -> float | None:
    """Return the wait that a Retry-After header asks for, as seconds or as a date. None if it cannot be read."""
    from email.utils import parsedate_to_datetime

    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", retry_after):
        return min(float(retry_after), _LONGEST_RETRY_AFTER_S)
    try:
        moment = parsedate_to_datetime(retry_after)
        wait = moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)
    except (ValueError, OverflowError):
        return None
    return min(max(wait.total_seconds(), 0), _LONGEST_RETRY_AFTER_S)
