"""Checks what people give for work items: their numbers, names, notes and reasons."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_day, as_mapping, as_name, as_whole_number, briefly, plain_value, require
from coilwatch.fleet.work import WorkItem, pack_causes
from coilwatch.hints import Hint
from coilwatch.store import Stamp
from coilwatch.store.records.changes import stamp_or_default
from coilwatch.store.work_desk.items import STANDING, unless_closed
from coilwatch.wording import first_few

LONGEST_NAME = 100
LONGEST_NOTE = 4000
EDITABLE = ("assignee", "due", "reference")
URGENT_TOO = Hint("urgent_too")
_MOST_NAMED = 5


def checked_ids(item_ids: object) -> list[int]:
    """Return the numbers of one item or many, each once."""
    given = item_ids if isinstance(item_ids, Iterable) and not isinstance(item_ids, str) else [item_ids]
    numbers = list(dict.fromkeys(as_whole_number(each, "item_ids") for each in given))
    if not numbers:
        raise InputError("choose at least one work item")
    return numbers


def checked_edits(fields: Mapping[str, object]) -> dict[str, Any]:
    """Return the new assignee, day or reference of an item. Empty text clears one, as None does."""
    edits: dict[str, Any] = {}
    for name, value in as_mapping(fields, "fields").items():
        if name not in EDITABLE:
            raise InputError(f"fields: {briefly(name)} is not one of {', '.join(EDITABLE)}")
        if name == "due":
            is_empty = isinstance(value, str) and not value.strip()
            edits[name] = None if is_empty else as_day(value, name)
        else:
            edits[name] = checked_line(value, name) or None
    return edits


def checked_stamp(stamp: Stamp | None, required_for: str = "") -> Stamp:
    """Return the stamp with a tidy reason. `required_for` names an act that must have one."""
    stamp = stamp_or_default(stamp)
    why = checked_note(stamp.why, "why")
    if required_for and not why:
        raise InputError(f"say why: {required_for} is kept with its reason")
    return Stamp(stamp.who, why, stamp.request_key)


def checked_line(given: object, field: str, longest: int = LONGEST_NAME) -> str:
    """Return a name, a number or a title as one tidy line, which is empty for None."""
    text = "" if plain_value(given) is None else " ".join(as_name(given, field).split())
    if len(text) > longest or not text.isprintable():
        raise InputError(f"{field}: give up to {longest} printable characters")
    return text


def checked_note(text: str, field: str) -> str:
    """Return a person's own words, which may have several lines."""
    text = require(text, str, field).replace("\r\n", "\n").strip()
    if len(text) > LONGEST_NOTE or "\0" in text:
        raise InputError(f"{field}: give plain text of up to {LONGEST_NOTE:,} characters")
    return text


def mark_of(items: Sequence[WorkItem]) -> str:
    """Return a short text that changes whenever the problem of one of these items does."""
    standing = sorted((item.id, item.cause_state, pack_causes([item.cause])) for item in items)
    return hashlib.sha256(ascii(standing).encode()).hexdigest()[:20]


def dangers_among(items: Sequence[WorkItem]) -> list[WorkItem]:
    """Return the items whose problem is urgent, or has an instruction in force."""
    standing = (item for item in items if item.cause_state in STANDING)
    return [item for item in standing if item.condition == "urgent" or item.cause.instructions]


def check_may_put_away(items: Sequence[WorkItem], not_done: str, *, seen: str | None, urgent_too: bool) -> None:
    """Refuse to acknowledge or close what has changed since it was `seen`, or a danger that hides among many."""
    for item in items:
        unless_closed(item)
    if seen is not None and seen != mark_of(items):
        raise InputError(f"nothing was {not_done}, because new data has come since you looked. Look again")
    if len(items) > 1 and not urgent_too and (dangers := dangers_among(items)):
        named = first_few([f"{item.id} ({item.asset})" for item in dangers], _MOST_NAMED)
        raise InputError(
            f"nothing was {not_done}, because these items are urgent or have an instruction: {named}. "
            f"Leave them out, or confirm them with {URGENT_TOO}",
            URGENT_TOO,
        )
