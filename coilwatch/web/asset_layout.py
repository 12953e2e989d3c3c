"""Draws any page of one asset, under its tabs and its instructions."""

from typing import Any

from fastapi import Request
from fastapi.responses import HTMLResponse

from coilwatch.services.assessing.stored import NotAssessedError, assess_stored
from coilwatch.web.forms import forms_of
from coilwatch.web.rendering import render
from coilwatch.web.state import ServerState
from engine.asset import Asset


def render_for_asset(request: Request, template: str, asset: Asset, status: int = 200, **values: Any) -> HTMLResponse:
    """Return a page of an asset. Its instructions come from the latest data, unless `values` has them already."""
    state: ServerState = request.app.state.coilwatch
    if "instructions" not in values:
        try:
            values["instructions"] = assess_stored(state.store, asset.id, state.knowledge).instructions
        except NotAssessedError:
            values["instructions"] = []
    return render(request, template, status, asset=asset, forms=forms_of(state.knowledge, asset.type), **values)
