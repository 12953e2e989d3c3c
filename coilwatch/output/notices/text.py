"""A notice in words, for people who read it in a chat or a mailbox."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from pydantic import TypeAdapter

from engine import dates
from engine.assessment import Compartment, parts_to_mention
from reports.summaries import finding_text, part_text

# Chat services obey <!channel>, <@name>, <address|label>, @everyone and [label](address).
_CHAT_COMMAND = re.compile(r"<(?=[!@#/A-Za-z])|(?<!\w)@(?=\w)|\](?=\()")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]+")
_WORK_EVENTS = {
    "work_opened": "was opened",
    "work_changed": "has changed",
    "work_closed": "was closed",
    "work_reopened": "was reopened",
}


def inert_line(text: str) -> str:
    """Return one line that a chat shows and does not obey. An invisible space breaks up each of its commands."""
    return _CHAT_COMMAND.sub("\\g<0>\u200b", _CONTROL.sub(" ", text).strip())


def asset_name(asset_id: str, site: str, in_service: bool, external_id: str | None = None) -> str:
    """Return an asset's id with what a reader needs to place it."""
    number = external_id and f"external id {external_id}"
    remarks = ", ".join(filter(None, [site, number, "" if in_service else "out of service"]))
    return f"{asset_id} ({remarks})" if remarks else asset_id


def notice_title(message: Mapping[str, Any]) -> str:
    """Return a subject line: the asset, its condition, and what its reader most needs to know."""
    lead = next((each["title"] or each["text"] for each in message["instructions"]), _finding(message))
    releases = message.get("releases", ())  # A notice that has waited since an upgrade has no such field.
    if any(each.get("energised_on") for each in message["instructions"]) and message["in_service"]:
        lead = f"Energised against an instruction: {lead}"
    elif any(each["withdrawn"] for each in releases):
        lead = f"Release withdrawn: {lead}"
    elif releases:
        released = f"Released: {'; '.join(each['title'] for each in releases)}"
        lead = f"{released}. Still in force: {lead}" if message["instructions"] else released
    name = f"{message['asset']}, part of {message['parent']}," if message.get("parent") else message["asset"]
    parts = "".join(f"{part.id} is {part.condition}. " for part in _parts(message) if part.is_pressing)
    return inert_line(f"Coilwatch: {name} is {message['condition']}. {parts}{lead}")


def _finding(message: Mapping[str, Any]) -> str:
    return finding_text(message["verdict"], message.get("kind"), message.get("other_fault", ""))


def _parts(message: Mapping[str, Any]) -> list[Compartment]:
    return TypeAdapter(list[Compartment]).validate_python(message["parts"]) if message.get("parts") else []


def notice_text(message: Mapping[str, Any]) -> str:
    """Return the whole notice, with its instructions first. A chat with little room loses the last lines."""
    name = asset_name(message["asset"], message["site"], message["in_service"])
    lines = [f"{name}: {each['text']} {each['because']}" for each in message["instructions"]]
    energised_on = {each.get("energised_on") for each in message["instructions"]} - {None}
    lines += [f"{name} was energised on {_day(day)}, against an instruction." for day in sorted(energised_on)]
    lines += [f"{name}: {_release_text(each)}" for each in message.get("releases", ())]
    before = message["previous_condition"]
    move = f" (was {before})" if before not in (None, message["condition"]) else ""
    lines.append(f"{name} is {message['condition']}{move} as of {_day(message['as_of'])}: {_finding(message)}")
    if parent := message.get("parent"):
        lines.append(f"It is a compartment of {parent}.")
    lines += [f"Its compartment {part_text(part)}" for part in parts_to_mention(_parts(message))]
    lines.append(f"Action: {message['action']}")
    if message["act_by"]:
        lines.append(f"Act by {_day(message['act_by'])}.")
    lines += _number_lines(message)
    if work := message.get("work"):
        lines.append(f"Work: {', '.join(map(_item_name, work))}.")
    if evidence := message.get("evidence"):
        lines.append(f"Why: {evidence}")
    return "\n".join(map(inert_line, lines))


def work_text(message: Mapping[str, Any]) -> str:
    """Return the message that a work item has opened, changed or closed."""
    item, name = message["item"], asset_name(message["asset"], message["site"], in_service=True)
    place = f" ({item['position']})" if item["position"] else ""
    lines = [f"{name}: work {_item_name(item)} {_WORK_EVENTS[message['event']]}. {item['verdict']}{place}"]
    lines += [f"{step['who']}: {step['summary']} {step['note']}" for step in message["steps"]]
    if item["state"] != "closed":
        lines.append(f"Action: {item['action']}")
        lines += [f"Due on {_day(item['due'])}."] if item["due"] else []
    return "\n".join(map(inert_line, [*lines, *_number_lines(message)]))


def _item_name(item: Mapping[str, Any]) -> str:
    return f"item {item['id']} ({item['reference']})" if item["reference"] else f"item {item['id']}"


def _number_lines(message: Mapping[str, Any]) -> list[str]:
    number = message.get("external_id")
    return [f"External id of {message['asset']}: {number}"] if number else []


def _release_text(release: Mapping[str, Any]) -> str:
    if withdrawn := release["withdrawn"]:
        return f"{withdrawn['by']} withdrew the release of “{release['title']}”: {withdrawn['why']}"
    despite = f", despite missing checks ({'; '.join(release['missing'])})" if release["missing"] else ""
    return f"{release['by']} released “{release['title']}” on {_day(release['date'])}{despite}: {release['why']}"


def _day(iso_date: str) -> str:
    return dates.day(date.fromisoformat(iso_date))
