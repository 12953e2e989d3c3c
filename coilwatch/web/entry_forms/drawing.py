"""Draws a form that a phone can keep a draft of, and send later."""

import time
from typing import Any

from fastapi import Request
from fastapi.responses import HTMLResponse

from coilwatch.store.records.assets import require_asset
from coilwatch.web.asset_layout import render_for_asset
from coilwatch.web.state import ServerState
from engine.asset import Asset


def render_entry_form(request: Request, template: str, asset: Asset, status: int, **values: Any) -> HTMLResponse:
    """Return the page of an entry form. Its `unit_key` stays with the unit when the id passes to another."""
    state: ServerState = request.app.state.coilwatch
    with state.store.database.reading() as connection:
        unit_key = require_asset(connection, asset.id).key
    values |= {"unit_key": unit_key, "drawn_at": time.time(), "came_back": request.method == "POST"}
    return render_for_asset(request, template, asset, status, **values)
