"""Uploading files: a preview first, and nothing stored until it is accepted."""

import secrets
from pathlib import PureWindowsPath
from typing import Any

from fastapi import APIRouter, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile

from coilwatch.errors import InputError
from coilwatch.intake import ReadOptions, Upload, read_files
from coilwatch.intake.reading import parse_column_mappings
from coilwatch.services.importing import import_reading
from coilwatch.store import Stamp
from coilwatch.store.accounts import User
from coilwatch.web.access import CurrentUser, Form, needs
from coilwatch.web.forms import typed_day
from coilwatch.web.rendering import redirect, render
from coilwatch.web.state import AppState, PendingUpload, ServerState
from coilwatch.web.wording import problem_text, warning_text

router = APIRouter()


@router.get("/upload")
@needs("technician")
def upload_form(request: Request) -> Response:
    """Show the upload form."""
    return render(request, "upload.html", typed={})


@router.post("/upload")
@needs("technician")
async def preview(request: Request, state: AppState, user: CurrentUser, form: Form) -> Response:
    """Read the uploaded files, and show what importing them would add."""
    files = [each for each in (await request.form()).getlist("files") if isinstance(each, UploadFile) and each.filename]
    uploads = [Upload(PureWindowsPath(file.filename or "").name, await file.read()) for file in files]
    return await run_in_threadpool(_preview, request, state, user, form, uploads)


def _preview(request: Request, state: ServerState, user: User, form: dict[str, str], uploads: list[Upload]) -> Response:
    knowledge = state.knowledge
    try:
        if not uploads:
            raise InputError("choose at least one file")
        reading = read_files(uploads, knowledge, _options(form))
        outcome = import_reading(
            state.store, reading, knowledge, Stamp(user.name), dry_run=True, may_overrule=user.may("engineer")
        )
    except InputError as error:
        return render(request, "upload.html", 422, typed=form, problem=problem_text(error))
    key = secrets.token_urlsafe(12)
    state.uploads.put(key, PendingUpload(user.name, ", ".join(upload.name for upload in uploads), reading))
    warnings = [warning_text(warning) for warning in (*outcome.warnings, *reading.fleet.warnings)]
    return render(request, "preview.html", warnings=warnings, reading=reading, outcome=outcome, upload_key=key)


def _options(form: dict[str, str]) -> ReadOptions:
    """Return the reading options that the upload form holds. `ReadOptions` checks the choices."""
    choices: dict[str, Any] = {name: form.get(name) or None for name in ("date_order", "decimal")}
    return ReadOptions(
        columns=parse_column_mappings(filter(str.strip, form.get("map", "").splitlines())),
        encoding=form.get("encoding", "").strip() or None,
        default_asset=form.get("asset", "").strip() or None,
        default_date=typed_day(form),
        **choices,
    )


@router.post("/upload/accept")
@needs("technician")
def accept(state: AppState, user: CurrentUser, form: Form) -> Response:
    """Import the files of a preview, and start a sweep."""
    pending = state.uploads.get(form.get("upload", ""))
    if pending is None or pending.who != user.name:
        raise InputError("That preview has lapsed, and nothing was stored. Upload the files again.")
    stamp = Stamp(user.name, f"upload of {pending.names}")
    import_reading(state.store, pending.reading, state.knowledge, stamp, may_overrule=user.may("engineer"))
    state.sweeps.start(user.name)
    return redirect("/sweep")
