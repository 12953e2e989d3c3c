"""Reads what every entry form sends beside its results, and answers the script that sends forms from a phone."""

import time
from dataclasses import dataclass
from datetime import timedelta
from typing import Annotated

from fastapi import Depends, Request
from fastapi.responses import JSONResponse
from starlette.datastructures import UploadFile

from coilwatch.errors import InputError
from coilwatch.intake.photos import MAX_FILE_BYTES
from coilwatch.services.entries.visits import RecordedVisit
from coilwatch.store.entering import Recorded
from coilwatch.web.wording import warning_text
from coilwatch.wording import at_position
from engine.assessment import Assessment


async def _photos(request: Request) -> list[tuple[str, bytes]]:
    """A browser sends an empty file without a name for a field in which nothing was chosen."""
    files = [each for each in (await request.form()).getlist("photos") if isinstance(each, UploadFile)]
    return [(file.filename or "", await file.read(MAX_FILE_BYTES + 1)) for file in files if file.filename or file.size]


Photos = Annotated[list[tuple[str, bytes]], Depends(_photos)]


@dataclass(frozen=True, slots=True)
class Question:
    """A value that is far from the last. A confirmation holds only for the `value` that was asked about."""

    name: str
    value: str
    text: str


def wants_json(request: Request) -> bool:
    """Return True for a form that the page's script sent."""
    return request.headers.get("accept") == "application/json"


def typed_wait(form: dict[str, str]) -> timedelta:
    """Return how long the entry waited on the phone. Unlike a time of day, that is right even if its clock is not."""
    text = form.get("waited_s", "0")
    if not (text.isascii() and text.isdecimal() and len(text) < 10):
        raise InputError("waited_s: give a whole number of seconds")
    return timedelta(seconds=int(text))


def saved_answer(recorded: Recorded, address: str) -> JSONResponse:
    """Return the diagnosis after an entry, and the address of the page that shows it."""
    after = recorded.after
    instructions = after.instructions if isinstance(after, Assessment) else []
    answer = {
        "saved": recorded.saved,
        "at": time.time(),  # Tells the script whether a page knows of this entry.
        "entry": recorded.number if isinstance(recorded, RecordedVisit) else None,
        "address": None if recorded.problem else address,  # That page may fail too, as if nothing had been saved.
        "condition": after.condition if isinstance(after, Assessment) else "unknown",
        "verdict": after.verdict if isinstance(after, Assessment) else f"Not assessed: {after.reason}",
        "instructions": [at_position(each.text, each.position) for each in instructions],
        "changes": [warning_text(line) for line in recorded.changes],
    }
    return JSONResponse(answer)


def refused_answer(problem: str, errors: dict[str, str], questions: list[Question]) -> JSONResponse:
    """Return why an entry was not saved: the problem of each input, or the questions to be answered first."""
    asked = [{"name": each.name, "value": each.value, "text": each.text} for each in questions]
    marked = {name: warning_text(text) for name, text in errors.items()}
    return JSONResponse({"detail": problem, "errors": marked, "questions": asked}, 422)
