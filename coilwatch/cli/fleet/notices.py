"""`coilwatch notices`: the messages that have not reached a webhook, a mailbox or a chat."""

import json
from dataclasses import asdict
from typing import Annotated

import typer

from coilwatch.cli.help import WholeSummaries
from coilwatch.cli.notice_options import NotifyUrls, WebhookText, WebhookUrl, WebhookWork, given_receivers
from coilwatch.cli.options import DEFAULT_DATABASE, Database, Json
from coilwatch.cli.store_options import By, bare_store, stamp_of
from coilwatch.cli.terminal import print_table, say, warn_of
from coilwatch.errors import InputError
from coilwatch.wording import counted
from engine import dates

app = typer.Typer(
    help="Test the receivers; list, retry and drop the notices that were not delivered.",
    no_args_is_help=True,
    cls=WholeSummaries,
)

Numbers = Annotated[list[int] | None, typer.Argument(metavar="[NUMBER]...", help="From `coilwatch notices list`.")]


@app.command("list")
def list_notices(
    everything: Annotated[bool, typer.Option("--all", help="Also those that were sent or dropped.")] = False,
    as_json: Json = False,
    db: Database = DEFAULT_DATABASE,
) -> None:
    """List the waiting and refused notices, the most severe first, with the reasons."""
    from coilwatch.store.outbox import UNDELIVERED, Outbox

    with bare_store(db) as store:
        outbox = Outbox(store.database)
        notices = outbox.notices((*UNDELIVERED, "sent", "dropped") if everything else UNDELIVERED)
        receivers, failed_digests = list(outbox.receivers()), outbox.failed_digests()
    if as_json:
        entries = [asdict(notice) | {"made": f"{notice.made.isoformat()}Z"} for notice in notices]
        print(json.dumps({"schema": 1, "receivers": receivers, "notices": entries, "failed_digests": failed_digests}))
        return
    if notices:
        headers = ["Notice", "Asset", "Condition", "Made (UTC)", "Receiver", "State", "Tries", "Reason"]
        rows = [
            (
                *(each.number, each.message["asset"], each.message["condition"], dates.moment(each.made)),
                *(each.receiver, each.state, each.attempts, each.reason),
            )
            for each in notices
        ]
        print_table(headers, rows, whole=2)
        say()
    for name, reason in failed_digests.items():
        say(f"The daily digest to {name} failed: {reason}.")
    say(f"{counted(len(notices), 'notice')}. Receivers: {', '.join(receivers) or 'none yet'}.")


@app.command("test")
def send_test(webhook: WebhookUrl = None, text_only: WebhookText = False, notify: NotifyUrls = None) -> None:
    """Send each receiver a test notice, and say whether it arrived. Exit 1 if one did not."""
    from coilwatch.services.notices.receivers import describe, try_receivers

    receivers = given_receivers(webhook, notify, text_only=text_only)
    if not receivers:
        raise InputError("give --webhook or --notify, or set COILWATCH_WEBHOOK or COILWATCH_NOTIFY")
    reasons = try_receivers(receivers)
    for name, reason in reasons.items():
        say(f"{describe(name, receivers[name])}: {f'not sent: {reason}' if reason else 'sent'}")
    if any(reasons.values()):
        raise typer.Exit(1)


@app.command()
def retry(
    numbers: Numbers = None,
    webhook: WebhookUrl = None,
    text_only: WebhookText = False,
    work_items: WebhookWork = False,
    notify: NotifyUrls = None,
    db: Database = DEFAULT_DATABASE,
) -> None:
    """Queue these notices again, or else all refused ones, and send them now to any receiver that is given."""
    from coilwatch.services.notices.receivers import keep_news_for
    from coilwatch.services.notices.sending import deliver
    from coilwatch.store.outbox import Outbox

    receivers = given_receivers(webhook, notify, text_only=text_only, work_items=work_items)
    with bare_store(db) as store:
        outbox = Outbox(store.database)
        say(f"Queued {counted(outbox.retry(numbers or None), 'notice')} again.")
        keep_news_for(store, receivers)
        warn_of(deliver(store, receivers))
        say(f"Not delivered yet: {outbox.counts().total():,}.")


@app.command()
def drop(
    numbers: Numbers = None,
    refused: Annotated[bool, typer.Option("--refused", help="All that were refused.")] = False,
    db: Database = DEFAULT_DATABASE,
    by: By = None,
) -> None:
    """Give up notices. They stay on record."""
    from coilwatch.store.outbox import Outbox

    if bool(numbers) == refused:
        raise InputError("give either the numbers of notices or --refused")
    with bare_store(db) as store:
        say(f"Dropped {counted(Outbox(store.database).drop(numbers or None, stamp_of(by).who), 'notice')}.")


@app.command()
def forget(
    receiver: Annotated[str, typer.Argument(metavar="RECEIVER", help="Its name in `coilwatch notices list`.")],
    db: Database = DEFAULT_DATABASE,
) -> None:
    """Stop keeping notices for a receiver that is no longer used, and remove those that it has."""
    from coilwatch.store.outbox import Outbox

    with bare_store(db) as store:
        Outbox(store.database).forget(receiver)
    say(f"No more notices are kept for {receiver}, until it is given again.")
