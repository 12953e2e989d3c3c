"""Draws any page of one asset, under its tabs and its instructions."""

from contextlib import suppress
from typing import Any

from fastapi import Request
from fastapi.responses import HTMLResponse

from coilwatch.services.assessing.stored import NotAssessedError, assess_stored
from coilwatch.web.entry_forms.fields import forms_of
from coilwatch.web.rendering import render
from coilwatch.web.state import ServerState
from engine.assessment import Assessment
from engine.asset import Asset


def render_for_asset(request: Request, template: str, asset: Asset, status: int = 200, **values: Any) -> HTMLResponse:
    """Return a page of an asset, under its instructions and its compartments' alarms.

    They come from the latest data, unless `values` has an `outcome`. With None, the page shows them itself.
    """
    state: ServerState = request.app.state.coilwatch
    outcome = values.get("outcome")
    if "outcome" not in values:
        with suppress(NotAssessedError):
            outcome = assess_stored(state.store, asset.id, state.knowledge)
    values |= {"outcome": outcome, "instructions": [], "pressing_parts": []}
    if isinstance(outcome, Assessment):
        values["instructions"] = outcome.instructions
        values["pressing_parts"] = [part for part in outcome.parts if part.is_pressing]
    return render(request, template, status, asset=asset, forms=forms_of(state.knowledge, asset.type), **values)
