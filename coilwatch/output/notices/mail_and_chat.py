"""Sends e-mail and chat messages through apprise, to one recipient at a time."""

import copy
import hashlib
import threading
import time as clock
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import time
from functools import cached_property, partial
from typing import Any

from coilwatch.errors import InputError
from coilwatch.fleet.values import require
from coilwatch.output.notices.delivery import LONGEST_PAUSE_S, Delivery, after_silence
from coilwatch.output.notices.fitting import Paragraph, fitted_text, length_in_chat
from coilwatch.output.notices.watching import Watch, watched

SEND_WAIT_S = 30
_ANSWER_WAIT_S = 20
"""apprise waits 4 seconds. A chat that is slower than that would get the same message at every attempt."""
_ATTEMPTS = 3
_ROOM_FOR_MARKUP = 16
"""What a service puts around the title."""
_KINDS = {"urgent": "failure", "alert": "warning"}
_RECIPIENT_LISTS = (
    *("targets", "channels", "channel_ids", "rooms", "users", "dm_users", "members", "groups", "topics", "devices"),
    *("phone", "target_phones", "target_groups", "target_contacts", "events", "subreddits"),
)
"""The attributes in which apprise's services keep their recipients."""


@dataclass(frozen=True)
class Notify:
    """A mailbox or a chat that gets each notice in words, and a digest of the fleet once a day.

    It needs the package apprise. Each recipient that the address names, with `cc` and `bcc`, gets a message of its
    own, so one that fails costs the others nothing.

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
        with watched(Watch()):
            service = apprise.Apprise.instantiate(self.url, asset=asset)
        if service is not None:
            service.retry = 0  # The outbox tries again.
            if "rto=" not in self.url:
                service.socket_read_timeout = max(service.socket_read_timeout, _ANSWER_WAIT_S)
        return service

    @cached_property
    def _recipients(self) -> list["Recipient"]:
        services = _one_for_each_recipient(self._service)
        names = [_name_of(service) for service in services.values()]
        if len(set(names)) < len(names):  # This service names its recipients in the query.
            names = [_name_of(service, key) for key, service in services.items()]
        turns = Turns()
        return [Recipient(self, *each, turns) for each in zip(names, services.values(), strict=True)]

    @property
    def name(self) -> str:
        """Its name in the store, such as "mailto-3f2a9c". A new password leaves the name as it is.

        If the address names several recipients, each has a name of its own instead.
        """
        return _name_of(self._service)


class Turns:
    """Limits how many of one address's recipients are served at once."""

    def __init__(self) -> None:
        self.messages = threading.BoundedSemaphore(3)  # Mail services refuse a sender that opens many connections.
        self.passes = threading.BoundedSemaphore(12)  # A pass over a queue holds a connection to the store.


@dataclass(frozen=True)
class Recipient:
    """One of the mailboxes or channels that an address names. Each has its own queue in the store."""

    address: Notify
    name: str
    service: Any = field(repr=False, compare=False)
    turns: Turns = field(repr=False, compare=False)

    @property
    def mailbox(self) -> str:
        """Its e-mail address, or "". A chat's channel is not told, since some serve as the secret."""
        is_mail = _is_mail(self.service) and self.service.targets
        return self.service.targets[0][1] if is_mail else ""


def recipients_of(notify: Notify) -> list[Recipient]:
    """Return each mailbox or channel that an address names."""
    return notify._recipients


def _name_of(service: Any, recipient: str = "") -> str:
    place = service.url(privacy=True).partition("?")[0]
    return f"{place.partition(':')[0]}-{hashlib.sha256(f'{place}{recipient}'.encode()).hexdigest()[:6]}"


def _is_mail(service: Any) -> bool:
    return hasattr(service, "smtp_host")


def _one_for_each_recipient(service: Any) -> dict[str, Any]:
    """Return a copy of the service for each of its recipients, by a text that tells them apart."""
    if _is_mail(service):
        copied = [(service.names.get(mailbox, False), mailbox) for mailbox in sorted(service.cc | service.bcc)]
        by_mailbox = {target[1].lower(): target for target in [*copied, *service.targets]}
        copies = {key: _copy(service, targets=[target], cc=set(), bcc=set()) for key, target in by_mailbox.items()}
        return copies or {"": service}
    lists = [name for name in _RECIPIENT_LISTS if isinstance(vars(service).get(name), list)]
    recipients = [(name, each) for name in lists for each in getattr(service, name)]
    # A service's length is the number of its requests. One that serves all in a batch cannot half succeed.
    if len(recipients) < 2 or len(recipients) != len(service):
        return {"": service}
    nobody: dict[str, list[Any]] = {name: [] for name in lists}
    return {f"{name} {each}": _copy(service, **nobody | {name: [each]}) for name, each in recipients}


def _copy(service: Any, **attributes: Any) -> Any:
    made = copy.copy(service)
    vars(made).update(attributes)
    return made


def send_words(recipient: Recipient, title: str, paragraphs: Sequence[Paragraph], condition: str = "") -> Delivery:
    """Send one message, shortened to what the service takes. Wait and try again if it asks for a short pause."""
    service = recipient.service
    is_split = service.overflow_mode == "split"  # The address asks for all of it, in several messages.
    text = fitted_text(paragraphs, lambda text: is_split or _fits(service, title, text))
    message = {
        "title": title,
        "body": text,
        "notify_type": _KINDS.get(condition, "info"),
        "overflow": "split" if is_split else "truncate",
    }
    attempt = partial(_send_in_time, recipient, message)
    delivery = attempt()
    for _ in range(_ATTEMPTS - 1):
        if delivery.retry_after_s is None or delivery.retry_after_s > LONGEST_PAUSE_S:
            break
        clock.sleep(delivery.retry_after_s)
        delivery = attempt()
    return delivery


def _fits(service: Any, title: str, text: str) -> bool:
    """Measure the message as it will be sent, because a service's markup adds to it."""
    from apprise import NotifyFormat
    from apprise.conversion import convert_between

    if service.title_maxlen <= 0 or service.overflow_amalgamate_title:
        text = f"{title}\n{text}"
    if 0 < service.body_max_line_count <= text.count("\n"):
        return False
    markup = service.resolve_format(NotifyFormat.TEXT)
    converted = convert_between(NotifyFormat.TEXT, markup, text)  # type: ignore[no-untyped-call]
    length = max(length_in_chat(converted), length_in_chat(service.dialect_convert(converted, markup)))
    return bool(length + _ROOM_FOR_MARKUP <= service.body_maxlen)


def _send_in_time(recipient: Recipient, message: dict[str, str]) -> Delivery:
    watch, outcomes = Watch(), [after_silence(SEND_WAIT_S)]
    thread = threading.Thread(target=lambda: outcomes.append(_send(recipient.service, message, watch)), daemon=True)
    if not recipient.turns.messages.acquire(timeout=SEND_WAIT_S):
        return outcomes[-1]
    try:
        thread.start()
        thread.join(SEND_WAIT_S)
    finally:
        watch.is_over = True
        recipient.turns.messages.release()
    return outcomes[-1]


def _send(service: Any, message: dict[str, str], watch: Watch) -> Delivery:
    from apprise import NotifyFormat

    reason = "apprise could not send it"
    with watched(watch):
        try:
            if service.notify(**message, body_format=NotifyFormat.TEXT):
                return Delivery("sent")
        except Exception as error:  # Its words may hold the address.
            reason = f"{reason} ({type(error).__name__})"
    setback = watch.setback or Delivery("failed", reason)
    # Services refuse a wrong token as they do a wrong message. So the message waits for the address to be put right.
    return replace(setback, outcome="failed") if setback.outcome == "refused" else setback
