"""Who gets notices: each webhook, mailbox and channel, under the name by which the store keeps its queue."""

import uuid
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

from coilwatch.fleet.values import require
from coilwatch.output.notices.delivery import Delivery
from coilwatch.output.notices.fitting import as_paragraphs
from coilwatch.output.notices.mail_and_chat import Notify, Recipient, recipients_of, send_words
from coilwatch.output.notices.webhook import Webhook, post_message
from coilwatch.store import BaseStore
from coilwatch.store.outbox import WEBHOOK, WORK_WEBHOOK, Outbox

Receiver = Webhook | Recipient
NotifyArgument = Notify | str | Sequence[Notify | str]


def receivers_of(webhook: Webhook | None = None, notify: NotifyArgument = ()) -> dict[str, Receiver]:
    """Return the receivers that a caller gave, by the names under which the store knows them."""
    receivers: dict[str, Receiver] = {} if webhook is None else {WEBHOOK: require(webhook, Webhook, "webhook")}
    if webhook is not None and webhook.work_items:
        receivers[WORK_WEBHOOK] = webhook
    for given in notify if isinstance(notify, list | tuple) else [notify]:
        address = Notify(given) if isinstance(given, str) else require(given, Notify, "notify")
        for recipient in recipients_of(address):
            name, number = recipient.name, 1
            while receivers.get(name, recipient) != recipient:  # The two differ only in their secrets.
                number += 1
                name = f"{recipient.name}-{number}"
            receivers[name] = recipient
    return receivers


def keep_news_for(store: BaseStore, receivers: Mapping[str, Receiver]) -> None:
    """Make the store keep all news from now on for these receivers."""
    addresses = {name: each.address.name for name, each in receivers.items() if isinstance(each, Recipient)}
    Outbox(store.database).register(receivers, shared_names=addresses)


def describe(name: str, receiver: Receiver) -> str:
    """Return a receiver's name, with its mailbox if it is one."""
    mailbox = receiver.mailbox if isinstance(receiver, Recipient) else ""
    return f"{name} ({mailbox})" if mailbox else name


def send_test_notice(webhook: Webhook | None = None, notify: NotifyArgument = ()) -> dict[str, str]:
    """Send each receiver a message that says that it is a test. No store is needed, and nothing is kept.

    Parameters
    ----------
    webhook : Webhook, optional
        Where to post it. Its JSON has only `schema`, `id`, `test` and `text`.
    notify : Notify, str, or list of them, optional
        Mailboxes and chats, each as a `Notify` or its address.

    Returns
    -------
    dict of str to str
        For each receiver's name, why the message did not arrive, or "" if it did.

    Examples
    --------
    >>> coilwatch.send_test_notice()
    {}
    """
    return try_receivers(receivers_of(webhook, notify))


def try_receivers(receivers: Mapping[str, Receiver]) -> dict[str, str]:
    """Send each receiver a test notice, and return why it did not arrive, or "" if it did."""
    receivers = {name: each for name, each in receivers.items() if name != WORK_WEBHOOK}
    with ThreadPoolExecutor() as threads:
        deliveries = threads.map(_send_test, receivers.keys(), receivers.values())
        return {name: delivery.reason for name, delivery in zip(receivers, deliveries, strict=True)}


def _send_test(name: str, receiver: Receiver) -> Delivery:
    text = f"This is a test of Coilwatch's notices to the receiver {name}. It says nothing about any asset."
    if isinstance(receiver, Webhook):
        return post_message(receiver, {"schema": 1, "id": uuid.uuid4().hex, "test": True}, text, once=True)
    return send_words(receiver, "Coilwatch: test notice", as_paragraphs(text))
