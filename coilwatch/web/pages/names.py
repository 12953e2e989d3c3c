"""Renaming and merging an asset, and releasing its old names."""

from fastapi import APIRouter, Request, Response

from coilwatch.errors import InputError
from coilwatch.services.entries.renaming import merge_assets, old_names, release_name, rename_asset
from coilwatch.services.reporting.listings import old_names_listing
from coilwatch.store.renaming import Renamed, similar_names
from coilwatch.web.asset_layout import render_for_asset
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.rendering import redirect, render, url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text

router = APIRouter()


def _page(
    request: Request,
    state: ServerState,
    asset_id: str,
    typed: dict[str, str],
    preview: Renamed | None = None,
    problem: str = "",
) -> Response:
    asset = state.store.load(asset_id)[0]
    similar = similar_names(state.store.database, asset.id)
    values = {"typed": typed, "preview": preview, "similar": similar, "names": old_names(state.store, asset.id)}
    return render_for_asset(request, "names/rename.html", asset, 422 if problem else 200, problem=problem, **values)


@router.get("/asset/rename")
@needs("engineer")
def rename_form(request: Request, state: AppState, id: str) -> Response:
    """Show the forms for renaming and merging, and the asset's old names."""
    return _page(request, state, id, {})


@router.post("/asset/rename")
@needs("engineer")
def rename_or_merge(request: Request, state: AppState, user: CurrentUser, form: Form, id: str) -> Response:
    """Show what a rename or a merge would do, and do it once that is confirmed."""
    change, other = (merge_assets, form["into"]) if "into" in form else (rename_asset, form.get("new_id", ""))
    store, knowledge, stamp = state.store, state.knowledge, stamp_of(user, form)
    preview = None
    try:
        preview = change(store, knowledge, id, other, stamp, dry_run=True)
        if not form.get("confirmed"):
            return _page(request, state, id, form, preview)
        done = change(store, knowledge, id, other, stamp, accept_milder=bool(form.get("accept_milder")))
    except InputError as error:
        present = store.load(id)[0].id
        if form.get("confirmed") and present != id and present == other.strip():  # The second of two clicks.
            return redirect(url("/asset/history", id=present) + "#names")
        return _page(request, state, id, form, preview, problem_text(error))
    return redirect(url("/asset/history", id=done.assets[0].id) + "#names")


@router.post("/asset/rename/release")
@needs("engineer")
def release(state: AppState, user: CurrentUser, form: Form, id: str) -> Response:
    """Free an old name for another unit."""
    release_name(state.store, form.get("name", ""), stamp_of(user, form))
    return redirect(url("/asset/history", id=id) + "#names")


@router.get("/names")
@needs("viewer")
def all_old_names(request: Request, state: AppState, export: Export = "") -> Response:
    """List the old names of the whole fleet."""
    names = old_names(state.store)
    return download(old_names_listing(names), export) if export else render(request, "names/names.html", names=names)
