"""The list of earlier uploads, and undoing one."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from coilwatch.errors import InputError, NothingToChangeError
from coilwatch.services.reporting.listings import uploads_listing
from coilwatch.services.transfer.uploads import list_uploads, undo_upload
from coilwatch.store import Stamp
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.rendering import redirect, render
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text

router = APIRouter()

UPLOADS_A_PAGE = 50


@router.get("/uploads")
@needs("viewer")
def earlier_uploads(
    request: Request, state: AppState, page: Annotated[int, Query(ge=1, le=10**6)] = 1, export: Export = ""
) -> Response:
    """List the imports and uploads, the latest first."""
    if export:
        return download(uploads_listing(list_uploads(state.store)), export)
    found = list_uploads(state.store, UPLOADS_A_PAGE + 1, (page - 1) * UPLOADS_A_PAGE)
    has_older = len(found) > UPLOADS_A_PAGE
    return render(request, "uploads/uploads.html", uploads=found[:UPLOADS_A_PAGE], page=page, has_older=has_older)


def _preview(request: Request, state: ServerState, number: int, typed: dict[str, str], problem: str = "") -> Response:
    undone = undo_upload(state.store, state.knowledge, number, Stamp(), dry_run=True)
    return render(
        request, "uploads/undo_upload.html", 422 if problem else 200, undone=undone, typed=typed, problem=problem
    )


@router.get("/uploads/undo")
@needs("engineer")
def undo_form(request: Request, state: AppState, number: int) -> Response:
    """Show what undoing an upload would do."""
    return _preview(request, state, number, {})


@router.post("/uploads/undo")
@needs("engineer")
def undo(request: Request, state: AppState, user: CurrentUser, form: Form, number: int) -> Response:
    """Undo an upload, and start a sweep."""
    try:
        undo_upload(state.store, state.knowledge, number, stamp_of(user, form))
    except NothingToChangeError:  # The second of two clicks.
        return redirect("/uploads")
    except InputError as error:
        return _preview(request, state, number, form, problem_text(error))
    state.sweeps.start(user.name)
    return redirect("/uploads")
