"""Posts each worsening to a web address. What cannot be delivered stays in the store for the next sweep."""

import hashlib
import json
import threading
import time
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

from coilwatch.errors import InputError
from coilwatch.store import sweep_results
from coilwatch.store.assets import AnyRow
from coilwatch.store.database import Database
from coilwatch.version import __version__

_WORTH_RETRYING = (408, 425, 429)
_MOST_REFUSALS_IN_A_ROW = 5


@dataclass(frozen=True, slots=True)
class Webhook:
    """The URL is never shown, since it often holds a secret. The pause doubles after each attempt."""

    url: str = field(repr=False)
    timeout_s: float = 10
    attempts: int = 3
    pause_s: float = 1

    def __post_init__(self) -> None:
        try:
            parts = urlsplit(self.url)
            usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and not parts.username
        except ValueError:
            usable = False
        if not (usable and self.url.isascii() and self.url.isprintable() and " " not in self.url):
            raise InputError("the webhook must be an http:// or https:// URL in ASCII, with no space or user name")


def send_worsenings(database: Database, webhook: Webhook) -> list[str]:
    """Returns warnings. The caller holds the sweep lock, so that no other sweep sends the same."""
    with database.reading() as connection:
        waiting = sweep_results.unsent_shifts(connection)
    sent = refusals = 0
    problem = ""
    for shift in waiting:
        answer = _deliver(webhook, _message(shift))
        if _is_accepted(answer):
            with database.writing() as connection:
                sweep_results.mark_sent(connection, shift.shift_id)
            sent, refusals = sent + 1, 0
            continue
        problem, refusals = f"HTTP {answer}" if isinstance(answer, int) else answer, refusals + 1
        # One message that the receiver dislikes must not hold back the rest.
        if not _is_refused(answer) or refusals == _MOST_REFUSALS_IN_A_ROW:
            break
    if sent == len(waiting):
        return []
    return [f"The webhook failed ({problem}); {len(waiting) - sent:,} message(s) are kept for the next sweep."]


def _message(shift: AnyRow) -> dict[str, Any]:
    return {
        "schema": 1,
        "id": hashlib.sha256(ascii((shift.shift_id, shift.id, str(shift.finished))).encode()).hexdigest()[:32],
        "as_of": shift.as_of.isoformat(),
        "asset": shift.id,
        **{
            name: getattr(shift, name)
            for name in ("site", "unit", "condition", "previous_condition", "verdict", "action")
        },
        "act_by": shift.act_by and shift.act_by.isoformat(),
        "faults": shift.faults.split(),
    }


def _is_accepted(answer: int | str) -> bool:
    return isinstance(answer, int) and 200 <= answer < 300


def _is_refused(answer: int | str) -> bool:
    return isinstance(answer, int) and 300 <= answer < 500 and answer not in _WORTH_RETRYING


def _deliver(webhook: Webhook, message: dict[str, Any]) -> int | str:
    """The last HTTP status, or what went wrong instead."""
    answer = _post_in_time(webhook, message)
    for retry in range(webhook.attempts - 1):
        if _is_accepted(answer) or _is_refused(answer):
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
