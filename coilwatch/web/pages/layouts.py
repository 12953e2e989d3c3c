"""The layouts that say what a file's columns mean: the list, one layout, a draft from a file, and the editor."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from starlette.concurrency import run_in_threadpool

from coilwatch.errors import InputError
from coilwatch.intake.layouts.drafts import draft_layouts
from coilwatch.services.knowledge.layouts import find_layout, layout_text, save_layouts, text_to_edit
from coilwatch.web.guards.access import CurrentUser, Form, needs
from coilwatch.web.pages.upload import uploaded_files
from coilwatch.web.rendering import redirect, render, url
from coilwatch.web.state import AppState
from coilwatch.web.wording import problem_text
from signatures.yaml_reader import KnowledgeError

router = APIRouter()

LayoutName = Annotated[str, Query(max_length=200)]


@router.get("/layouts")
@needs("viewer")
def all_layouts(request: Request) -> Response:
    """List the shipped layouts and the site's own."""
    return render(request, "layouts/list.html")


@router.get("/layouts/show")
@needs("viewer")
def one_layout(request: Request, state: AppState, id: LayoutName, saved: bool = False) -> Response:
    """Show how a layout knows its tables, and how it reads their columns."""
    knowledge = state.knowledge
    layout, text = find_layout(knowledge, id), layout_text(knowledge, id)
    return render(request, "layouts/layout.html", id=id, layout=layout, text=text, saved=saved)


@router.post("/layouts/draft")
@needs("technician")
async def draft(request: Request, state: AppState, form: Form) -> Response:
    """Draft a layout for each table of some files. Nothing is stored."""
    uploads = await uploaded_files(request, form)

    def show_draft() -> Response:
        try:
            if not uploads:
                raise InputError("choose at least one file")
            text = draft_layouts(uploads, state.knowledge)
        except InputError as error:
            return render(request, "layouts/list.html", 422, problem=problem_text(error))
        return render(request, "layouts/editor.html", id="", text=text)

    return await run_in_threadpool(show_draft)


@router.get("/layouts/edit")
@needs("engineer")
def edit_form(request: Request, state: AppState, id: LayoutName) -> Response:
    """Show the editor for a layout."""
    return render(request, "layouts/editor.html", id=id, text=text_to_edit(state.knowledge, id, state.live.local))


@router.post("/layouts/edit")
@needs("engineer")
def save(request: Request, state: AppState, user: CurrentUser, form: Form, id: LayoutName = "") -> Response:
    """Save a draft or an edited layout, or show the editor again with the problem."""
    text = form.get("text", "").replace("\r\n", "\n")
    try:
        names = save_layouts(text, user.name, replaces=id, local=state.live.local)
    except (InputError, KnowledgeError) as error:
        problem = problem_text(error).replace("line:", "Line ")
        return render(request, "layouts/editor.html", 422, id=id, text=text, problem=problem)
    return redirect(url("/layouts/show", id=names[0], saved=1) if len(names) == 1 else "/layouts")
