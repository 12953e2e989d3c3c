"""Correcting, excluding and restoring the results of a sample."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from coilwatch.errors import InputError
from coilwatch.services.entries import corrections
from coilwatch.store.entering import Recorded
from coilwatch.store.records.sample_pages import one_sample
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.pages.asset.frame import AssetFrame
from coilwatch.web.pages.entry import RowNumber, save_and_show
from coilwatch.web.rendering import url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text

router = APIRouter()

Tab = Annotated[str, Query(max_length=60)]


def _sample_page(
    request: Request, state: ServerState, asset_id: str, sample_id: int, typed: dict[str, str], problem: str = ""
) -> Response:
    sample = one_sample(state.store.database, asset_id, sample_id)
    frame = AssetFrame.open(request, asset_id, "timeline")
    return frame.show("correct", 422 if problem else 200, problem=problem, sample=sample, typed=typed)


@router.get("/asset/correct")
@needs("engineer")
def correction_form(request: Request, state: AppState, id: str, sample: RowNumber, exam: str = "") -> Response:
    """Show the form for correcting a sample, with one of its results chosen."""
    return _sample_page(request, state, id, sample, {"exam": exam})


@router.post("/asset/correct")
@needs("engineer")
def correct(
    request: Request, state: AppState, user: CurrentUser, form: Form, id: str, sample: RowNumber, tab: Tab = ""
) -> Response:
    """Correct, exclude or restore a sample's values, and go back to the tab that showed them."""
    store, knowledge, stamp = state.store, state.knowledge, stamp_of(user, form)
    exams = [form["exam"]] if form.get("exam") else []

    def write() -> Recorded:
        if form.get("action") == "exclude":
            return corrections.exclude_results(store, knowledge, id, sample, stamp, exams)
        if form.get("action") == "restore":
            return corrections.restore_results(store, knowledge, id, sample, stamp, exams)
        if not exams:
            raise InputError("choose the exam to correct")
        return corrections.correct_results(store, knowledge, id, sample, {exams[0]: form.get("value", "")}, stamp)

    try:
        return save_and_show(state, id, form, write, then=url("/asset", id=id, tab=tab))
    except InputError as error:
        return _sample_page(request, state, id, sample, form, problem_text(error))
