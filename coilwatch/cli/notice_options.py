"""The options that say who gets notices."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import time
from typing import TYPE_CHECKING, Annotated

import typer

from coilwatch.cli.terminal import warn, warn_of
from coilwatch.errors import InputError

if TYPE_CHECKING:
    from coilwatch.public_store import Store
    from coilwatch.services.notices.sending import Receiver

_WEBHOOK_VARIABLE, _NOTIFY_VARIABLE = "COILWATCH_WEBHOOK", "COILWATCH_NOTIFY"
DEFAULT_DIGEST = "07:00"

WebhookUrl = Annotated[
    str | None, typer.Option("--webhook", envvar=_WEBHOOK_VARIABLE, metavar="URL", help="Post each notice as JSON.")
]
NotifyUrls = Annotated[
    list[str] | None,
    typer.Option(
        "--notify",
        envvar=_NOTIFY_VARIABLE,
        metavar="URL",
        help="Send each notice to this apprise address. May be repeated.",
    ),
]
Digest = Annotated[
    str,
    typer.Option(
        "--digest", envvar="COILWATCH_DIGEST", metavar="HH:MM|off", help="When --notify gets its daily digest."
    ),
]


def given_receivers(webhook: str | None, notify: Sequence[str] | None, digest: str = "off") -> dict[str, "Receiver"]:
    """Return the receivers that these options name."""
    from coilwatch.output.notices.mail_and_chat import Notify
    from coilwatch.output.notices.webhook import Webhook
    from coilwatch.services.notices.sending import receivers_of

    try:
        digest_at = None if digest == "off" else time.fromisoformat(digest.zfill(5))
    except ValueError:
        raise InputError(f"--digest takes a time such as 07:00, or off, and not {digest[:20]!r}") from None
    return receivers_of(Webhook(webhook) if webhook else None, [Notify(url, digest_at) for url in notify or ()])


@contextmanager
def notifying(store: "Store", webhook: str | None = None, notify: Sequence[str] | None = None) -> Iterator[None]:
    """Send the notices that the entries made within give rise to. The receivers default to the environment's."""
    webhook = webhook or os.environ.get(_WEBHOOK_VARIABLE)
    notify = notify or os.environ.get(_NOTIFY_VARIABLE, "").split()
    if not (webhook or notify):
        yield
        return
    from coilwatch.services.notices.sending import deliver
    from coilwatch.store.outbox import Outbox

    try:
        receivers = given_receivers(webhook, notify)
    except InputError as error:  # A wrong address must not keep a result out of the store.
        warn(f"warning: no notice can be sent: {error}")
        receivers = {}
    Outbox(store.database).register(receivers)
    yield
    warn_of(deliver(store, receivers))
