"""Uploading files: a preview first, and nothing stored until it is accepted."""

import secrets
from pathlib import PureWindowsPath

from fastapi import APIRouter, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile

from coilwatch.errors import InputError
from coilwatch.intake import ReadOptions, Upload, read_files
from coilwatch.store import Stamp
from coilwatch.store.accounts import User
from coilwatch.web.access import CurrentUser, Form, needs
from coilwatch.web.forms import typed_day
from coilwatch.web.rendering import render, see
from coilwatch.web.state import AppState, PendingUpload, State

router = APIRouter()


@router.get("/upload")
@needs("technician")
def upload_form(request: Request) -> Response:
    return render(request, "upload.html", typed={})


@router.post("/upload")
@needs("technician")
async def preview(request: Request, state: AppState, user: CurrentUser, form: Form) -> Response:
    files = [each for each in (await request.form()).getlist("files") if isinstance(each, UploadFile) and each.filename]
    uploads = [Upload(PureWindowsPath(file.filename or "").name, await file.read()) for file in files]
    return await run_in_threadpool(_preview, request, state, user, form, uploads)


def _preview(request: Request, state: State, user: User, form: dict[str, str], uploads: list[Upload]) -> Response:
    knowledge = state.knowledge
    try:
        if not uploads:
            raise InputError("choose at least one file")
        reading = read_files(uploads, knowledge, _options(form))
        outcome = state.store.import_fleet(
            reading.fleet, Stamp(user.name), knowledge=knowledge, dry_run=True, may_overrule=user.may("engineer")
        )
    except InputError as error:
        return render(request, "upload.html", 422, typed=form, problem=str(error))
    key = secrets.token_urlsafe(12)
    state.uploads.put(key, PendingUpload(user.name, ", ".join(upload.name for upload in uploads), reading.fleet))
    return render(request, "preview.html", reading=reading, outcome=outcome, upload_key=key)


def _options(form: dict[str, str]) -> ReadOptions:
    columns = {}
    for line in filter(str.strip, form.get("map", "").splitlines()):
        header, _, meaning = (part.strip() for part in line.rpartition("="))
        if not (header and meaning):
            raise InputError(f"write each column as HEADER=EXAM, not {line[:60]!r}")
        columns[header] = meaning
    order, mark = form.get("date_order"), form.get("decimal")
    return ReadOptions(
        date_order="day_first" if order == "day_first" else "month_first" if order == "month_first" else None,
        decimal="," if mark == "," else "." if mark == "." else None,
        columns=columns,
        encoding=form.get("encoding", "").strip() or None,
        default_asset=form.get("asset", "").strip() or None,
        default_date=typed_day(form),
    )


@router.post("/upload/accept")
@needs("technician")
def accept(state: AppState, user: CurrentUser, form: Form) -> Response:
    pending = state.uploads.get(form.get("upload", ""))
    if pending is None or pending.who != user.name:
        raise InputError("That preview has lapsed, and nothing was stored. Upload the files again.")
    stamp = Stamp(user.name, f"upload of {pending.names}")
    state.store.import_fleet(pending.fleet, stamp, knowledge=state.knowledge, may_overrule=user.may("engineer"))
    state.sweeps.start(user.name)
    return see("/sweep")
