"""Uploading files: a preview first, and nothing stored until it is accepted."""

import secrets
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import Any

from fastapi import APIRouter, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile

from coilwatch.errors import InputError
from coilwatch.hints import GIVE_ENCODING
from coilwatch.intake import ReadOptions, Upload
from coilwatch.intake.layouts.families import ROLES
from coilwatch.intake.reading import parse_column_mappings
from coilwatch.knowledge.local import knowledge_folder
from coilwatch.services.transfer.importing import import_reading
from coilwatch.services.transfer.upload_preview import UploadPreview, layouts_on_trial, preview_upload, remember_choices
from coilwatch.store import Stamp
from coilwatch.store.accounts import User
from coilwatch.web.entry_forms.fields import typed_day
from coilwatch.web.guards.access import CurrentUser, Form, needs
from coilwatch.web.pages import upload_questions
from coilwatch.web.rendering import redirect, render
from coilwatch.web.state import AppState, PendingUpload, ServerState
from coilwatch.web.wording import problem_text, warning_text

router = APIRouter()

_PASTED_NAME = "pasted table"
_OPTION_FIELDS = (
    "date_order",
    "decimal",
    "source",
    "asset",
    "date",
    "encoding",
    "layout",
    "map",
    "position",
    "reference",
)


@router.get("/upload")
@needs("technician")
def upload_form(request: Request) -> Response:
    """Show the upload form."""
    return render(request, "uploads/upload.html", typed={})


@router.post("/upload")
@needs("technician")
async def preview(request: Request, state: AppState, user: CurrentUser, form: Form) -> Response:
    """Read the uploaded files or the pasted table, or those of a preview again, and show what they would add."""
    if "upload" in form:
        return await run_in_threadpool(_preview_again, request, state, user, form)
    uploads = await uploaded_files(request, form)
    if not uploads:
        return render(
            request, "uploads/upload.html", 422, typed=form, problem="Choose at least one file, or paste a table."
        )
    pending = PendingUpload(user.name, uploads, _typed_options(form), {}, UploadPreview([]), {})
    return await run_in_threadpool(_show, request, state, user, secrets.token_urlsafe(12), pending)


async def uploaded_files(request: Request, form: dict[str, str]) -> list[Upload]:
    """Return the files of a form, and its pasted table."""
    files = [each for each in (await request.form()).getlist("files") if isinstance(each, UploadFile) and each.filename]
    uploads = [Upload(PureWindowsPath(file.filename or "").name, await file.read()) for file in files]
    if form.get("pasted", "").strip():
        # The mark says that this is UTF-8, whatever encoding is given for the files.
        uploads.append(Upload(_PASTED_NAME, form["pasted"].encode("utf-8-sig", "replace")))
    return uploads


def _preview_again(request: Request, state: ServerState, user: User, form: dict[str, str]) -> Response:
    return _show(request, state, user, form["upload"], _with_changes(_pending(state, user, form), form))


def _pending(state: ServerState, user: User, form: dict[str, str]) -> PendingUpload:
    pending = state.uploads.get(form.get("upload", ""))
    if pending is None or pending.who != user.name:
        raise InputError("That preview has expired, and nothing was stored. Upload the files again.")
    return pending


def _with_changes(pending: PendingUpload, form: dict[str, str]) -> PendingUpload:
    choices = pending.choices | upload_questions.changed_meanings(pending.preview.tables, form)
    families = upload_questions.chosen_families(pending.preview.tables, pending.families, form)
    return replace(pending, typed=pending.typed | _typed_options(form), choices=choices, families=families)


def _typed_options(form: dict[str, str]) -> dict[str, str]:
    return {name: form[name].strip() for name in _OPTION_FIELDS if name in form}


def _show(request: Request, state: ServerState, user: User, key: str, pending: PendingUpload) -> Response:
    """Read the files with the user's answers, and show the preview, or the refusal with the means to answer it."""
    knowledge, may_overrule = state.knowledge, user.may("engineer")
    try:
        options, on_trial = _options(pending), layouts_on_trial(pending.preview.tables, pending.families)
    except InputError as error:
        shown = UploadPreview([], refusal=error)
    else:
        shown = preview_upload(
            state.store, pending.uploads, knowledge, options, user.name, may_overrule=may_overrule, on_trial=on_trial
        )
    if shown.refusal and not shown.tables:
        # A choice that cannot hold, such as hydrogen in kV, is dropped. The lists stay, so that another can be made.
        earlier = state.uploads.get(key) or pending
        shown = replace(shown, tables=earlier.preview.tables)
        pending = replace(pending, choices=earlier.choices, families=earlier.families)
    state.uploads.put(key, replace(pending, preview=shown))
    return render(
        request,
        "uploads/preview.html",
        422 if shown.refusal else 200,
        problem=problem_text(shown.refusal) if shown.refusal else "",
        preview=shown,
        warnings=list(map(warning_text, shown.warnings)),
        asks_encoding=any(str(GIVE_ENCODING) in warning for warning in shown.warnings),
        typed=pending.typed,
        choices=pending.choices,
        upload_key=key,
        meanings=upload_questions.meaning_groups(knowledge),
        numbers=upload_questions.field_numbers(shown.tables),
        units=upload_questions.UNITS,
        families=pending.families,
        family_numbers=upload_questions.family_numbers(shown.tables),
        roles=ROLES,
    )


def _options(pending: PendingUpload) -> ReadOptions:
    """Return the reading options that the user has given so far. `ReadOptions` checks the choices."""
    typed = pending.typed
    chosen: dict[str, Any] = {
        name: typed.get(name) or None for name in ("date_order", "decimal", "source", "encoding", "layout")
    }
    return ReadOptions(
        columns=parse_column_mappings(filter(str.strip, typed.get("map", "").splitlines())) | pending.choices,
        default_asset=typed.get("asset") or None,
        default_date=typed_day(typed),
        trace_position=typed.get("position") or None,
        reference_trace=typed.get("reference") or None,
        **chosen,
    )


@router.post("/upload/accept")
@needs("technician")
def accept(request: Request, state: AppState, user: CurrentUser, form: Form) -> Response:
    """Import the files of a preview, and start a sweep. If a choice was changed since, show its effect first."""
    pending = _pending(state, user, form)
    reading = pending.preview.reading
    changed = _with_changes(pending, form)
    if reading is None or _options(changed) != _options(pending) or changed.families != pending.families:
        return _preview_again(request, state, user, form)
    if reading.fleet.unconfirmed not in ("", form.get("confirm")):
        return _preview_again(request, state, user, form)  # Before a layout can be saved that would vouch for them.
    same_as = upload_questions.answers_of(form, pending.preview.outcome.newcomers if pending.preview.outcome else [])
    if form.get("remember") and user.may("engineer"):
        folder = knowledge_folder(state.live.local)
        remember_choices(pending.preview.tables, pending.choices, pending.families, folder, state.knowledge)
    stamp = Stamp(user.name, f"upload of {', '.join(upload.name for upload in pending.uploads)}")
    import_reading(
        state.store,
        reading,
        state.knowledge,
        stamp,
        may_overrule=user.may("engineer"),
        same_as=same_as,
        confirm=form.get("confirm"),
    )
    state.sweeps.start(user.name)
    return redirect("/sweep")
