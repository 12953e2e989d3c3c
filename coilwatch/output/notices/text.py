"""A notice in words, for people who read it in a chat or a mailbox."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from engine import dates

# Chat services obey <!channel>, <@name>, <address|label>, @everyone and [label](address).
_CHAT_COMMAND = re.compile(r"<(?=[!@#/A-Za-z])|(?<!\w)@(?=\w)|\](?=\()")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]+")


def inert_line(text: str) -> str:
    """Return one line that a chat shows and does not obey. An invisible space breaks up each of its commands."""
    return _CHAT_COMMAND.sub("\\g<0>\u200b", _CONTROL.sub(" ", text).strip())


def asset_name(asset_id: str, site: str, in_service: bool) -> str:
    """Return an asset's id with what a reader needs to place it."""
    remarks = ", ".join(filter(None, [site, "" if in_service else "out of service"]))
    return f"{asset_id} ({remarks})" if remarks else asset_id


def notice_title(message: Mapping[str, Any]) -> str:
    """Return a subject line: the asset, its condition, and its first instruction or else its verdict."""
    lead = next((each["title"] or each["text"] for each in message["instructions"]), message["verdict"])
    return inert_line(f"Coilwatch: {message['asset']} is {message['condition']}. {lead}")


def notice_text(message: Mapping[str, Any]) -> str:
    """Return the whole notice, with its instructions first."""
    name = asset_name(message["asset"], message["site"], message["in_service"])
    lines = [f"{name}: {each['text']} {each['because']}" for each in message["instructions"]]
    before = message["previous_condition"]
    move = f" (was {before})" if before not in (None, message["condition"]) else ""
    lines.append(f"{name} is {message['condition']}{move} as of {_day(message['as_of'])}: {message['verdict']}")
    lines.append(f"Action: {message['action']}")
    if message["act_by"]:
        lines.append(f"Act by {_day(message['act_by'])}.")
    return "\n".join(map(inert_line, lines))


def _day(iso_date: str) -> str:
    return dates.day(date.fromisoformat(iso_date))
