"""Renaming and merging assets, finding those that are stored twice, and releasing old names."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from coilwatch.errors import InputError
from coilwatch.services.entries.renaming import merge_assets, old_names, release_name, rename_asset
from coilwatch.services.reporting.listings import old_names_listing
from coilwatch.store.importing.look_alikes import look_alikes, stored_assets
from coilwatch.store.records.loading import load_nameplate
from coilwatch.store.renaming import Renamed, similar_names
from coilwatch.web.asset_layout import render_for_asset
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import CurrentUser, Form, needs, stamp_of
from coilwatch.web.rendering import redirect, render, url
from coilwatch.web.state import AppState, ServerState
from coilwatch.web.wording import problem_text

router = APIRouter()

MOST_NAMES_SHOWN = 500


def _change_of(form: dict[str, str]) -> tuple[Callable[..., Renamed], str]:
    """Return the service that a form asks for, and the id that the asset is to have."""
    return (merge_assets, form["into"]) if "into" in form else (rename_asset, form.get("new_id", ""))


def _page(
    request: Request,
    state: ServerState,
    asset_id: str,
    typed: dict[str, str],
    preview: Renamed | None = None,
    problem: str = "",
) -> Response:
    asset = load_nameplate(state.store.database, asset_id)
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
    change, other = _change_of(form)
    store, knowledge, stamp = state.store, state.knowledge, stamp_of(user, form)
    preview = None
    try:
        preview = change(store, knowledge, id, other, stamp, dry_run=True)
        if not form.get("confirmed"):
            return _page(request, state, id, form, preview)
        done = change(store, knowledge, id, other, stamp, accept_milder=bool(form.get("accept_milder")))
    except InputError as error:
        present = load_nameplate(store.database, id).id
        if form.get("confirmed") and present != id and present == other.strip():  # The second of two clicks.
            return redirect(url("/asset/history", id=present) + "#names")
        return _page(request, state, id, form, preview, problem_text(error))
    return redirect(url("/asset/history", id=done.assets[0].id) + "#names")


@router.post("/asset/rename/release")
@needs("engineer")
def release(state: AppState, user: CurrentUser, form: Form, id: str) -> Response:
    """Free an old name for another unit."""
    release_name(state.store, form.get("name", ""), stamp_of(user, form))
    return redirect("/names" if form.get("from_list") else url("/asset/history", id=id) + "#names")


def _names_page(request: Request, state: ServerState, status: int, search: str = "", **values: Any) -> Response:
    wanted = search.strip().casefold()
    names = [each for each in old_names(state.store) if wanted in f"{each.name}\n{each.asset}".casefold()]
    shown = {"names": names[::-1][:MOST_NAMES_SHOWN], "found": len(names), "search": search, "typed": {}, "pairs": None}
    return render(request, "names/names.html", status, **shown | values)


@router.get("/names")
@needs("viewer")
def all_names(
    request: Request,
    state: AppState,
    search: Annotated[str, Query(max_length=200)] = "",
    alike: bool = False,
    export: Export = "",
) -> Response:
    """Show the forms for renaming and merging, the old names, and on request the names that look alike."""
    if export:
        return download(old_names_listing(old_names(state.store)), export)
    pairs = None
    if alike:
        assets, knowledge = stored_assets(state.store.database), state.knowledge
        # New results change no name, and must not make a long comparison start again.
        names = sorted(f"{asset.id} {asset.type} {asset.nameplate}" for asset in assets)
        key = f"look-alikes {knowledge.version} {hash(tuple(names))}"
        pairs = state.slow_views.result(request, key, "Comparing names", partial(look_alikes, assets, knowledge))
    return _names_page(request, state, 200, search, pairs=pairs)


@router.post("/names")
@needs("engineer")
def preview_from_list(request: Request, state: AppState, user: CurrentUser, form: Form) -> Response:
    """Show what renaming or merging the named asset would do."""
    asset_id = form.get("asset", "").strip()
    change, other = _change_of(form)
    try:
        preview = change(state.store, state.knowledge, asset_id, other, stamp_of(user, form), dry_run=True)
    except InputError as error:
        return _names_page(request, state, 422, typed=form, problem=problem_text(error))
    return _page(request, state, asset_id, form, preview)
