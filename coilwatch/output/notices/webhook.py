"""Posts a message to a web address, with retries."""

import json
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from urllib.parse import urlsplit

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_number, as_whole_number, require
from coilwatch.output.notices.delivery import LONGEST_PAUSE_S, Delivery, after_error, after_silence, after_status
from coilwatch.output.notices.fitting import as_paragraphs, fitted_text, length_in_chat
from coilwatch.version import __version__

_LONGEST_TEXT = 4000
"""What the chats that read a webhook's `text` take."""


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
    text_only : bool, default False
        Post `{"text": ...}` and no other field, for a chat that refuses fields that it does not know.
    work_items : bool, default False
        Also post each work item that opens, changes or closes, such as for a maintenance system.

    Examples
    --------
    >>> coilwatch.Webhook("https://example.org/hooks/secret", attempts=5)
    Webhook(timeout_s=10.0, attempts=5, pause_s=1.0, text_only=False, work_items=False)
    """

    url: str = field(repr=False)
    timeout_s: float = 10
    attempts: int = 3
    pause_s: float = 1
    text_only: bool = False
    work_items: bool = False

    def __post_init__(self) -> None:
        require(self.url, str, "url")
        require(self.text_only, bool, "text_only")
        require(self.work_items, bool, "work_items")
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


def post_message(webhook: Webhook, message: Mapping[str, Any], text: str, *, once: bool = False) -> Delivery:
    """Post a message, with its words as `text`. Unless `once`, try again while that may help."""
    text = fitted_text(as_paragraphs(text), lambda each: length_in_chat(each) <= _LONGEST_TEXT)
    body = {"text": text} if webhook.text_only else {**message, "text": text}
    attempt = partial(_post_in_time, webhook, message["id"], json.dumps(body).encode())
    delivery = attempt()
    for retry in range(0 if once else webhook.attempts - 1):
        asked_s = delivery.retry_after_s or 0
        if delivery.outcome in ("sent", "refused") or asked_s > LONGEST_PAUSE_S:
            break
        time.sleep(max(webhook.pause_s * 2**retry, asked_s))
        delivery = attempt()
    return delivery


def _post_in_time(webhook: Webhook, key: str, body: bytes) -> Delivery:
    """A socket's timeout covers neither the look-up of a name nor an answer that trickles in."""
    outcomes = [after_silence(webhook.timeout_s)]
    thread = threading.Thread(target=lambda: outcomes.append(_post(webhook, key, body)), daemon=True)
    thread.start()
    thread.join(webhook.timeout_s)
    return outcomes[-1]


def _post(webhook: Webhook, key: str, body: bytes) -> Delivery:
    from http.client import HTTPException
    from urllib import request

    # Built by hand, it follows no redirect and opens no other kind of URL.
    opener = request.OpenerDirector()
    for handler in (request.ProxyHandler(), request.HTTPHandler(), request.HTTPSHandler(), request.UnknownHandler()):
        opener.add_handler(handler)
    headers = {"Content-Type": "application/json", "Idempotency-Key": key, "User-Agent": f"coilwatch/{__version__}"}
    try:
        with opener.open(request.Request(webhook.url, body, headers), timeout=webhook.timeout_s + 1) as response:
            return after_status(response.status, response.headers.get("Retry-After", ""))
    except (OSError, HTTPException, ValueError) as error:
        return after_error(error)
