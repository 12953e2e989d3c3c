"""Several units side by side: any that were chosen, or one unit's sisters."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field

from coilwatch.services.assessing.peers import sisters_of
from coilwatch.services.assessing.stored import NotAssessedError, assess_stored
from coilwatch.store import NotFoundError
from coilwatch.store.records.loading import load_nameplate
from coilwatch.web.chart_choices import ChartChoices
from coilwatch.web.guards.access import needs
from coilwatch.web.rendering import AssetLinks, render
from coilwatch.web.state import AppState
from engine.assessment import Assessment
from engine.record.peers import peer_group
from reports.comparison import MOST_UNITS, compare_units

router = APIRouter()


class CompareView(ChartChoices):
    """The units to compare. `sisters` adds that unit and its sisters."""

    asset: list[str] = Field([], max_length=1000)
    sisters: str = ""
    topic: str = ""


@router.get("/compare")
@needs("viewer")
def compare(request: Request, state: AppState, view: Annotated[CompareView, Query()]) -> Response:
    """Show the units' results in the same charts, and their latest ones in one table."""
    knowledge, as_of = state.knowledge, view.as_of or None
    wanted, sisters = [each.strip() for each in view.asset if each.strip()], []
    if view.sisters:
        first = load_nameplate(state.store.database, view.sisters)
        sisters = sisters_of(state.store, first, knowledge)
        wanted = [first.id, *(each.asset.id for each in sisters), *wanted]
    wanted = list(dict.fromkeys(wanted))
    units: dict[str, Assessment] = {}
    left_out = []
    for asset_id in wanted[:MOST_UNITS]:
        try:
            unit = assess_stored(state.store, asset_id, knowledge, as_of)
            units[unit.id] = unit
        except (NotAssessedError, NotFoundError) as error:
            left_out.append((asset_id, str(error)))
    shown = list(units.values())
    are_peers = len({peer_group(each.type, each.nameplate, knowledge) for each in shown}) == 1
    percentiles = state.percentiles_for(shown[0]) if are_peers and not as_of else {}
    return render(
        request,
        "fleet/compare.html",
        view=view,
        comparison=compare_units(shown, knowledge, view.topic, view.chart_view, percentiles),
        sisters=sisters,
        left_out=left_out,
        not_shown=wanted[MOST_UNITS:],
        links=AssetLinks(as_of),
    )
