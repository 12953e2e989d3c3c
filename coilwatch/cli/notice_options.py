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
    from coilwatch.services.notices.receivers import Receiver

_WEBHOOK_VARIABLE, _NOTIFY_VARIABLE = "COILWATCH_WEBHOOK", "COILWATCH_NOTIFY"
_TEXT_VARIABLE, _WORK_VARIABLE = "COILWATCH_WEBHOOK_TEXT", "COILWATCH_WEBHOOK_WORK"
DEFAULT_DIGEST = "07:00"

WebhookUrl = Annotated[
    str | None, typer.Option("--webhook", envvar=_WEBHOOK_VARIABLE, metavar="URL", help="Post each notice as JSON.")
]
WebhookText = Annotated[
    bool,
    typer.Option("--webhook-text", envvar=_TEXT_VARIABLE, help="Post only the field `text`, as some chats require."),
]
WebhookWork = Annotated[
    bool, typer.Option("--webhook-work", envvar=_WORK_VARIABLE, help="Also post work items that open, change or close.")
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


def given_receivers(
    webhook: str | None,
    notify: Sequence[str] | None,
    digest: str = "off",
    *,
    text_only: bool = False,
    work_items: bool = False,
) -> dict[str, "Receiver"]:
    """Return the receivers that these options name."""
    from coilwatch.output.notices.mail_and_chat import Notify
    from coilwatch.output.notices.webhook import Webhook
    from coilwatch.services.notices.receivers import receivers_of

    try:
        digest_at = None if digest == "off" else time.fromisoformat(digest.zfill(5))
    except ValueError:
        raise InputError(f"--digest takes a time such as 07:00, or off, and not {digest[:20]!r}") from None
    text_only, work_items = text_only or _is_set(_TEXT_VARIABLE), work_items or _is_set(_WORK_VARIABLE)
    hook = Webhook(webhook, text_only=text_only, work_items=work_items) if webhook else None
    return receivers_of(hook, [Notify(url, digest_at) for url in notify or ()])


def _is_set(variable: str) -> bool:
    """Read a flag's variable for the commands that do not have the flag."""
    return os.environ.get(variable, "").strip().lower() in ("1", "true", "t", "yes", "y", "on")


@contextmanager
def notifying(
    store: "Store", webhook: str | None = None, notify: Sequence[str] | None = None, *, text_only: bool = False
) -> Iterator[None]:
    """Send the notices that the entries made within give rise to. The receivers default to the environment's."""
    webhook = webhook or os.environ.get(_WEBHOOK_VARIABLE)
    notify = notify or os.environ.get(_NOTIFY_VARIABLE, "").split()
    if not (webhook or notify):
        yield
        return
    from coilwatch.services.notices.receivers import keep_news_for
    from coilwatch.services.notices.sending import deliver

    try:
        receivers = given_receivers(webhook, notify, text_only=text_only)
    except InputError as error:  # A wrong address must not keep a result out of the store.
        warn(f"warning: no notice can be sent: {error}")
        receivers = {}
    keep_news_for(store, receivers)
    yield
    warn_of(deliver(store, receivers))
