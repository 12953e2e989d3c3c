"""An asset's timeline."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response

from coilwatch.services.entries.own_entries import entries_of
from coilwatch.services.reporting.listings import history_listing
from coilwatch.services.reporting.timeline import Subject, timeline_of
from coilwatch.store.records.logbook import LoggedSample
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import needs
from coilwatch.web.pages.asset.frame import AssetFrame
from coilwatch.web.state import AppState
from engine.asset import Sample
from engine.grading.levels import LevelGrader
from engine.parts.records import as_results_of_its_bushing
from signatures.schema.base import GRADE_RANK, Grade
from signatures.schema.knowledge import Knowledge

router = APIRouter()


@router.get("/asset/history")
@needs("viewer")
def history(
    request: Request,
    state: AppState,
    id: str,
    page: Annotated[int, Query(le=10**6)] = 1,
    show: Subject | Literal[""] = "",
    export: Export = "",
) -> Response:
    """Show all that is on record for an asset, the latest first."""
    if export:
        return download(history_listing(state.store.logbook(id), state.knowledge), export)
    frame, page = AssetFrame.open(request, id, "timeline"), max(page, 1)
    timeline = timeline_of(state.store, id, frame.outcome, frame.work, show or None, page)
    grader = LevelGrader(frame.outcome, frame.knowledge) if frame.outcome else None
    return frame.show(
        "timeline",
        timeline=timeline,
        entries=entries_of(timeline.log),
        page=page,
        show=show,
        off_normal=partial(_off_normal, grader, frame.knowledge),
        tests_in=partial(_tests_in, frame.knowledge),
    )


def _tests_in(knowledge: Knowledge, samples: list[LoggedSample]) -> list[str]:
    """Return the titles of the families of tests in these samples."""
    exam_ids = {key for each in samples for key in as_results_of_its_bushing(each.current, knowledge).values}
    families = dict.fromkeys(exam.family for key, exam in knowledge.exams.items() if key in exam_ids)
    return [knowledge.families[family].title for family in families]


def _off_normal(
    grader: LevelGrader | None, knowledge: Knowledge, samples: list[LoggedSample]
) -> list[tuple[Sample, str, Grade]]:
    """Return the results of these samples that are beyond a limit, the worst first."""
    found: list[tuple[Sample, str, Grade]] = []
    for logged in samples:
        kept = {key: value for key, value in logged.current.values.items() if key not in logged.excluded}
        sample = as_results_of_its_bushing(replace(logged.current, values=kept), knowledge)
        for exam_id in sample.values:
            grade = grader.grade(exam_id, sample) if grader and exam_id in knowledge.exams else None
            if grade and grade != "normal":
                found.append((sample, exam_id, grade))
    return sorted(found, key=lambda each: -GRADE_RANK[each[2]])
