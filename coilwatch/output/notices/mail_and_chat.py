"""Sends e-mail and chat messages through apprise."""

import hashlib
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import time
from functools import cached_property
from typing import Any
from urllib.parse import unquote, urlsplit

from coilwatch.errors import InputError
from coilwatch.fleet.values import require
from coilwatch.output.notices.delivery import Delivery, brief_reason

SEND_WAIT_S = 30
_KINDS = {"urgent": "failure", "alert": "warning"}
_OWN_WORDS = re.compile(r"Socket Exception|Response Details")
"""How apprise's debug lines with the receiver's own words begin. Its other debug lines may hold secrets."""


@dataclass(frozen=True)
class Notify:
    """A mailbox or a chat that gets each notice in words, and a digest of the fleet once a day.

    It needs the package apprise.

    Parameters
    ----------
    url : str
        An apprise address, such as `mailtos://user:password@mail.example.org?to=engineers@example.org`. It is never
        shown or stored, because it holds a secret.
    digest_at : datetime.time or None, default 07:00
        The time on this machine's clock from which a day's digest is due. None sends no digest.

    Examples
    --------
    >>> coilwatch.Notify("mailto://mail.example.org?from=coilwatch@example.org&to=me@example.org", digest_at=None)
    Notify(digest_at=None)
    """

    url: str = field(repr=False)
    digest_at: time | None = time(7)

    def __post_init__(self) -> None:
        require(self.url, str, "url")
        if self.digest_at is not None:
            require(self.digest_at, time, "digest_at")
        if self._service is None:
            raise InputError(
                "apprise cannot use the address for notices. It has a form such as "
                "mailtos://USER:PASSWORD@HOST?to=ADDRESS or slack://TOKEN/CHANNEL"
            )

    @cached_property
    def _service(self) -> Any:
        try:
            import apprise
        except ImportError:
            raise InputError("e-mail and chat need apprise: pip install apprise") from None
        asset = apprise.AppriseAsset(app_id="Coilwatch", app_desc="Coilwatch", image_url_mask="", image_url_logo="")
        return apprise.Apprise.instantiate(self.url, asset=asset)

    @property
    def name(self) -> str:
        """Its name in the store, such as "mailto-3f2a9c". A new password leaves the name as it is."""
        place = self._service.url(privacy=True).partition("?")[0]
        return f"{place.partition(':')[0]}-{hashlib.sha256(place.encode()).hexdigest()[:6]}"


def send_words(notify: Notify, title: str, text: str, condition: str = "") -> Delivery:
    """Send one message. apprise does not tell a refusal from an outage, so each failure is worth another try."""
    import apprise

    sender = apprise.Apprise()
    sender.add(notify._service)
    kind = _KINDS.get(condition, "info")
    with _receivers_words_logged():
        result = sender.notify(
            text, title, kind, apprise.NotifyFormat.TEXT, timeout=SEND_WAIT_S, log_level=logging.DEBUG
        )
    if result:
        return Delivery("sent")
    if result.timeout_count:
        return Delivery("unavailable", f"no answer in {SEND_WAIT_S} s")
    said = " ".join(dict.fromkeys(entry.message for entry in result.logs()))
    return Delivery("failed", brief_reason(said, _secrets_in(notify.url)) or "apprise gave no reason")


@contextmanager
def _receivers_words_logged() -> Iterator[None]:
    """Let through apprise's warnings and the receiver's own words, which it logs only for debugging."""

    def is_a_reason(record: logging.LogRecord) -> bool:
        return record.levelno >= logging.WARNING or bool(_OWN_WORDS.match(str(record.msg)))

    logger = logging.getLogger("apprise")
    level = logger.level
    logger.addFilter(is_a_reason)
    logger.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        logger.setLevel(level)
        logger.removeFilter(is_a_reason)


def _secrets_in(url: str) -> list[str]:
    try:
        parts = urlsplit(url)
    except ValueError:
        return [url]
    return [url, parts.path, parts.password or "", unquote(parts.password or "")]
