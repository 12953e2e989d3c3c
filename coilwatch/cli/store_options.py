"""Options of the commands that write to the store."""

from collections.abc import Sequence
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coilwatch.cli.options import iso_date
from coilwatch.cli.terminal import warn
from coilwatch.errors import InputError

if TYPE_CHECKING:
    from coilwatch.public_store import Store
    from coilwatch.store import Stamp


def _day_or_time(text: str) -> date:
    day = iso_date(text[:10])
    try:
        return datetime.fromisoformat(text) if text[10:] else day
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a time; write it as YYYY-MM-DDTHH:MM") from None


AssetId = Annotated[str, typer.Argument(metavar="ASSET")]
By = Annotated[
    str | None, typer.Option("--by", metavar="NAME", help="Who did it. [default: COILWATCH_USER, else your login]")
]
Why = Annotated[str, typer.Option("--why", metavar="TEXT", help="The reason, kept on record.")]
Day = Annotated[date | None, typer.Option("--date", parser=iso_date, metavar="DATE", help="[default: today]")]
Taken = Annotated[
    date | None, typer.Option("--date", parser=_day_or_time, metavar="DATE", help="The day, or time. [default: now]")
]


def bare_store(location: str, *, create: bool = False) -> "Store":
    """Open a store without loading the site's knowledge."""
    from coilwatch.public_store import Store

    return Store(location, create=create)


def open_store(location: str, local: Path | None) -> "Store":
    """Open an existing store with the site's knowledge, which its services then use by default."""
    from coilwatch.knowledge.local import load_knowledge
    from coilwatch.public_store import Store

    return Store(location, knowledge=load_knowledge(local))


def warn_if_a_sweep_is_due(store: "Store") -> None:
    """Say why a list that is made from the last assessments may be out of date."""
    from coilwatch.services.assessing.freshness import why_a_sweep_is_due
    from engine.wording import mid_sentence

    for reason in why_a_sweep_is_due(store):
        warn(f"warning: {mid_sentence(reason).rstrip('.')}; run `coilwatch sweep`")


def stamp_of(by: str | None, why: str = "") -> "Stamp":
    """Return the stamp that `--by` and `--why` give."""
    from coilwatch.store import Stamp

    return Stamp(by, why) if by else Stamp(why=why)


def split_pairs(arguments: Sequence[str], form: str) -> list[tuple[str, str]]:
    """Split each argument at its "=". `form` shows the expected form, for the error."""
    pairs = []
    for argument in arguments:
        name, equals, value = argument.partition("=")
        if not (equals and name.strip()):
            raise InputError(f"{argument[:60]!r} is not of the form {form}, with no space around the =")
        pairs.append((name.strip(), value))
    return pairs
