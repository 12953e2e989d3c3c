"""Draws any page of one asset, under its tabs and its instructions."""

from datetime import date
from typing import Any

from fastapi import Request
from fastapi.responses import HTMLResponse

from coilwatch.fleet.outcomes import try_assess
from coilwatch.web.forms import forms_of
from coilwatch.web.rendering import render
from coilwatch.web.state import ServerState
from engine.assessment import Assessment
from engine.asset import Asset


def render_for_asset(request: Request, template: str, asset: Asset, status: int = 200, **values: Any) -> HTMLResponse:
    """Return a page of an asset. Its instructions come from the latest data, unless `values` has them already."""
    state: ServerState = request.app.state.coilwatch
    if "instructions" not in values:
        outcome = try_assess(*state.store.load(asset.id), state.knowledge, date.today())
        values["instructions"] = outcome.instructions if isinstance(outcome, Assessment) else []
    return render(request, template, status, asset=asset, forms=forms_of(state.knowledge, asset.type), **values)
