"""Draws a page about one asset that is none of its tabs, under its instructions."""

from contextlib import suppress
from typing import Any

from fastapi import Request
from fastapi.responses import HTMLResponse

from coilwatch.services.assessing.stored import NotAssessedError, assess_stored
from coilwatch.web.entry_forms.fields import form_links
from coilwatch.web.rendering import render
from coilwatch.web.state import ServerState
from engine.asset import Asset


def render_for_asset(request: Request, template: str, asset: Asset, status: int = 200, **values: Any) -> HTMLResponse:
    """Return a form of an asset, under the instructions and the alarms of its latest data, or else of `outcome`."""
    state: ServerState = request.app.state.coilwatch
    if "outcome" not in values:
        values["outcome"] = None
        with suppress(NotAssessedError):
            values["outcome"] = assess_stored(state.store, asset.id, state.knowledge)
    return render(request, template, status, asset=asset, forms=form_links(state.knowledge, asset), **values)
