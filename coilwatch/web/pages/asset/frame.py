"""What every tab of an asset shows around its content: the verdict, the instructions, the menus and the tabs."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from fastapi import Request
from fastapi.responses import HTMLResponse

from coilwatch.fleet.compartments import parts_of
from coilwatch.fleet.work import WorkItem
from coilwatch.services.assessing.fleet_views import assess_compartments
from coilwatch.services.assessing.stored import NotAssessedError, assess_stored
from coilwatch.services.work.items import list_work
from coilwatch.store.records.loading import load_nameplate
from coilwatch.web.entry_forms.fields import form_links
from coilwatch.web.rendering import WebLinks, render
from coilwatch.web.state import ServerState
from coilwatch.web.wording import warning_text
from engine.assessment import Assessment
from engine.asset import Asset
from reports.asset.report import AssetReport
from signatures.schema.knowledge import Knowledge


@dataclass
class AssetFrame:
    """One asset, assessed for one request. Without an `outcome`, `reason` says why there is none."""

    request: Request
    knowledge: Knowledge
    asset: Asset
    asked_for: str
    tab: str
    as_of: date | None
    outcome: Assessment | None
    reason: str
    work: list[WorkItem]

    @classmethod
    def open(cls, request: Request, asset_id: str, tab: str, as_of: date | None = None) -> "AssetFrame":
        """Assess an asset from its latest data, or as of a day."""
        state: ServerState = request.app.state.coilwatch
        knowledge = state.knowledge
        asset = load_nameplate(state.store.database, asset_id)
        outcome, reason = _assessed(state, asset.id, knowledge, as_of)
        work = [] if as_of else list_work(state.store, asset_id=asset.id, closed=True)
        return cls(request, knowledge, asset, asset_id, tab, as_of, outcome, reason, work)

    @property
    def may_decide(self) -> bool:
        """Whether the user may release, correct and confirm here. The past is only for reading."""
        return bool(self.request.state.user.may("engineer")) and not self.as_of

    @property
    def links(self) -> WebLinks:
        """The links of this tab."""
        may_enter = self.request.state.user.may("technician") and not self.as_of
        return WebLinks(self.knowledge, may_enter, self.may_decide, self.as_of, self.tab)

    def show(self, template: str, status: int = 200, **values: Any) -> HTMLResponse:
        """Return a tab in its frame. A view of the past still has today's instructions at its top."""
        state: ServerState = self.request.app.state.coilwatch
        knowledge, outcome = self.knowledge, self.outcome
        today = _assessed(state, self.asset.id, knowledge, None)[0] if self.as_of else outcome
        parts = today.parts if today else parts_of(assess_compartments(state.store, self.asset.id, knowledge))
        return render(
            self.request,
            f"asset/{template}.html",
            status,
            frame=self,
            asset=self.asset,
            outcome=outcome,
            as_of=self.as_of,
            today=today,
            todays_parts=parts,
            links=self.links,
            forms=form_links(knowledge, self.asset),
            **{"report": outcome and AssetReport(outcome, knowledge, self.links), **values},
        )


def _assessed(
    state: ServerState, asset_id: str, knowledge: Knowledge, as_of: date | None
) -> tuple[Assessment | None, str]:
    try:
        outcome = assess_stored(state.store, asset_id, knowledge, as_of)
    except NotAssessedError as error:
        return None, str(error)
    outcome.warnings = [warning_text(warning) for warning in outcome.warnings]
    return outcome, ""
