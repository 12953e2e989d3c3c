"""How an attempt to hand over a message ended.

Every reason is made here, from a status or the kind of an error. What a receiver or a library says is never kept,
because it may repeat the address, with its secret, in any spelling.
"""

import re
import smtplib
import socket
import ssl
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http.client import HTTPException, responses
from typing import Literal

LONGEST_PAUSE_S = 30
"""A receiver that asks for a longer wait gets its messages later, so that the sweep can end."""
_LONGEST_RETRY_AFTER_S = 6 * 3600
"""No mistake in a receiver's header may hold back an alarm for days."""
_NOT_NOW = (408, 425, 429, 502, 503, 504)
_NETWORK_FAULTS = {
    ssl.SSLCertVerificationError: "its certificate is not trusted",
    ssl.SSLError: "no TLS connection could be agreed",
    socket.gaierror: "its host name was not found",
    ConnectionRefusedError: "the connection was refused",
    TimeoutError: "no answer in time",
    ConnectionError: "the connection was broken",
    smtplib.SMTPServerDisconnected: "the connection was broken",
    smtplib.SMTPNotSupportedError: "the mail server offers no STARTTLS or no sign-in",
    HTTPException: "its answer was not HTTP",
}
"""The first kind that fits counts."""
_MAIL_REFUSALS = {
    smtplib.SMTPAuthenticationError: "the user or password",
    smtplib.SMTPSenderRefused: "the sender",
    smtplib.SMTPDataError: "the message",
}


@dataclass(frozen=True, slots=True)
class Delivery:
    """`refused` means that this message is unwanted, and `unavailable` that no message would get through now.

    `failed` may be either.
    """

    outcome: Literal["sent", "refused", "failed", "unavailable"]
    reason: str = ""
    retry_after_s: float | None = None


def after_silence(waited_s: float) -> Delivery:
    """Return the outcome of a message that was not answered."""
    return Delivery("unavailable", f"no answer in {waited_s:g} s")


def after_status(status: int, retry_after: str) -> Delivery:
    """Return the outcome of an HTTP answer, given its status and its Retry-After header."""
    if 200 <= status < 300:
        return Delivery("sent")
    reason = f"HTTP {status} {responses.get(status, '')}".strip()
    wait_s = _seconds_in(retry_after.strip())
    if status in _NOT_NOW or (wait_s is not None and status >= 400):
        return Delivery("unavailable", reason, wait_s)
    return Delivery("refused" if status < 500 else "failed", reason)


def after_error(error: BaseException) -> Delivery:
    """Return the outcome of an error of the network, or of a mail server's refusal."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        # The mailbox is the one that we named, and no part of the server's answer.
        mailbox, (code, _) = next(iter(error.recipients.items()))
        return Delivery("unavailable", f"SMTP {code}: the mail server refused {mailbox}")
    if isinstance(error, smtplib.SMTPResponseException):
        what = _MAIL_REFUSALS.get(type(error), "the connection")
        reason = f"SMTP {error.smtp_code}: the mail server refused {what}"
        return Delivery("failed" if isinstance(error, smtplib.SMTPDataError) else "unavailable", reason)
    causes = list(_with_causes(error))
    for kind, reason in _NETWORK_FAULTS.items():
        if any(isinstance(cause, kind) for cause in causes):
            return Delivery("unavailable", reason)
    return Delivery("unavailable", f"it could not be reached ({type(causes[-1]).__name__})")


def _with_causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__ or error.__context__


def _seconds_in(retry_after: str) -> float | None:
    """Return the wait that a Retry-After header asks for, as seconds or as a date. None if it cannot be read."""
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", retry_after):
        return min(float(retry_after), _LONGEST_RETRY_AFTER_S)
    try:
        moment = parsedate_to_datetime(retry_after)
        wait = moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)
    except (ValueError, OverflowError):
        return None
    return min(max(wait.total_seconds(), 0), _LONGEST_RETRY_AFTER_S)
