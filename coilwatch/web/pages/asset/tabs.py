"""An asset's live report, a tab at a time or whole for printing."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response
from markupsafe import Markup
from pydantic import Field

from coilwatch.services.assessing.peers import sisters_of
from coilwatch.services.reporting.store_reports import remarks_of
from coilwatch.store.plans import adopted_policy
from coilwatch.store.records.logbook import LoggedSample
from coilwatch.store.records.sample_pages import SamplePage, sample_page
from coilwatch.web.chart_choices import ChartChoices
from coilwatch.web.guards.access import needs
from coilwatch.web.pages.asset.frame import AssetFrame
from coilwatch.web.rendering import environment
from coilwatch.web.state import AppState, ServerState
from engine.assessment import Assessment, RankedFault
from reports.asset.grid import ShownSample, entered_at_a_bushing
from reports.asset.report import AssetReport
from reports.charts.trends import has_trend, hue_of
from reports.wording import plate_text

router = APIRouter()

OVERVIEW_DATES, TOPIC_DATES = 7, 12
_SECTIONS = ("diagnosis", "life", "work", "nameplate")


class AssetView(ChartChoices):
    """The asset, the tab, and the page of its grid."""

    id: str
    tab: str = ""
    page: int = Field(1, ge=1, le=10**6)
    monitor: bool = True
    saved: str = ""


@router.get("/asset")
@needs("viewer")
def asset_tab(request: Request, state: AppState, view: Annotated[AssetView, Query()]) -> Response:
    """Show one tab of an asset, from its latest data or as of a day. A tab that it lacks gives the overview."""
    frame = AssetFrame.open(request, view.id, view.tab, view.as_of or None)
    show = partial(frame.show, view=view, recorded=state.entries.get(view.saved))
    if frame.outcome is None:
        return show("not_assessed")
    report = _report(state, frame, frame.outcome, view)
    if view.tab in _SECTIONS:
        return show("section", report=report)
    topic = view.tab if view.tab in report.topics else None
    frame.tab = topic or ""
    return show("results", report=report, topic=topic, **_results(state, frame, report, topic, view))


@router.get("/asset/report")
@needs("viewer")
def whole_report(request: Request, state: AppState, view: Annotated[AssetView, Query()]) -> Response:
    """Show the written report, for printing."""
    frame = AssetFrame.open(request, view.id, "", view.as_of or None)
    if frame.outcome is None:
        return frame.show("not_assessed")
    return frame.show("whole", report=_report(state, frame, frame.outcome, view))


def _report(state: ServerState, frame: AssetFrame, outcome: Assessment, view: AssetView) -> AssetReport:
    def inspection_form(fault: RankedFault) -> Markup:
        template = environment().get_template("web/asset/inspection.html")
        return Markup(template.render(asset=frame.asset, fault=fault, user=frame.request.state.user))

    return AssetReport(
        outcome,
        frame.knowledge,
        frame.links,
        frame.work,
        remarks_of(state.store.visits.notes(outcome.id), outcome.as_of),
        {} if frame.as_of else state.percentiles_for(outcome),
        view.chart_view,
        inspection_form if frame.may_decide else None,
        adopted_policy(state.store.database),
    )


def _results(
    state: ServerState, frame: AssetFrame, report: AssetReport, topic: str | None, view: AssetView
) -> dict[str, Any]:
    knowledge = frame.knowledge
    pages: list[SamplePage] = []

    def stored_samples(exam_ids: Sequence[str], dates: int) -> list[ShownSample]:
        page = sample_page(
            state.store.database,
            frame.asset.id,
            view.page,
            dates,
            exam_ids=exam_ids,
            exam_ids_of_parts=entered_at_a_bushing(exam_ids, knowledge),
            until=frame.as_of,
            with_monitor=view.monitor,
        )
        pages.append(page)
        return [_shown(each) for each in page.samples]

    table = report.grid(topic, TOPIC_DATES if topic else OVERVIEW_DATES, stored_samples)
    gases = (*knowledge.gas.gases, *knowledge.gas.air) if topic else knowledge.gas.gases
    return {
        "table": table,
        "has_older": pages[0].has_older,
        "chart": report.chart(topic),
        "hues": {gas: hue_of(gas, knowledge) for gas in gases if has_trend(report.assessment, gas)},
        "sisters": sisters_of(state.store, frame.asset, knowledge),
    }


def _shown(logged: LoggedSample) -> ShownSample:
    excluded = {exam: f"Excluded: {why}" for exam, why in logged.excluded.items()}
    corrected = {
        fix.exam: f"Corrected from {plate_text(fix.old)} by {fix.change.who}: {fix.change.why}"
        for fix in logged.corrections
        if fix.kind == "corrected"
    }
    return ShownSample(logged.current, logged.id, excluded, corrected)
