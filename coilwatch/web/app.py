"""Puts the routes, the gate and the error pages together."""

import json
import logging
import re
from collections.abc import Collection
from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from types import ModuleType
from typing import Any

from fastapi import APIRouter, Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException
from starlette.middleware.gzip import GZipMiddleware

from coilwatch.errors import InputError
from coilwatch.public_store import Store
from coilwatch.services.entries.own_entries import NotYourEntryError
from coilwatch.services.notices.receivers import Receiver
from coilwatch.store import NotFoundError, StoreError
from coilwatch.store.accounts import Accounts
from coilwatch.store.errors import UnconfirmedWriteError
from coilwatch.version import __version__
from coilwatch.web import api, health, pages
from coilwatch.web.entry_forms.answers import wants_json
from coilwatch.web.guards.access import LapsedFormError, authorise
from coilwatch.web.guards.gate import RequestGate, is_loopback
from coilwatch.web.guards.sub_path import SubPath, checked_sub_path
from coilwatch.web.guards.write_queue import take_turn
from coilwatch.web.rendering import render
from coilwatch.web.slow_views import StillWorkingError
from coilwatch.web.state import ServerState
from coilwatch.web.wording import problem_text
from rul_models.interface import ModelError
from signatures.yaml_reader import KnowledgeError


def _routers(package: ModuleType) -> tuple[APIRouter, ...]:
    """Return the router of each module in a package and its folders, so that a new page needs no list."""
    modules = (import_module(each.name) for each in walk_packages(package.__path__, f"{package.__name__}."))
    return tuple(module.router for module in modules if hasattr(module, "router"))


PAGE_ROUTERS = _routers(pages)
API_ROUTERS = _routers(api)

_SCHEMA_NAMES = {"Order": "StandingOrder", "AssetInstruction": "Order", "Refusal": "Problem"}
"""The classes that go by another name in the OpenAPI document. Generated clients depend on those names."""

log = logging.getLogger(__name__)


class _App(FastAPI):
    def openapi(self) -> dict[str, Any]:
        text = json.dumps(super().openapi())
        for class_name, schema_name in _SCHEMA_NAMES.items():
            # A schema is named in its key, in its title, and at the end of each reference to it.
            text = re.sub(f'(?<=["/]){class_name}(?=")', schema_name, text)
        document: dict[str, Any] = json.loads(text)
        return document


def create_app(
    store: Store,
    local: Path | None = None,
    *,
    host: str = "127.0.0.1",
    public_hosts: Collection[str] = (),
    receivers: dict[str, Receiver] | None = None,
    sub_path: str = "",
) -> FastAPI:
    """Return the web app for a store.

    `host` is the address that it will listen on, and `public_hosts` the other names that it goes by. `receivers` get
    the notices of its entries and sweeps. `sub_path` is where a proxy shows it, such as "/coilwatch".
    """
    if (public_hosts or not is_loopback(host)) and not Accounts(store.database).has_users():
        raise InputError("to serve beyond this machine, first add a user: coilwatch user add NAME --role engineer")
    routers = (*API_ROUTERS, health.router, *PAGE_ROUTERS)
    root = checked_sub_path(sub_path, (getattr(route, "path", "") for router in routers for route in router.routes))
    app = _App(
        title="Coilwatch",
        version=__version__,
        dependencies=[Depends(authorise), Depends(take_turn)],
        # FastAPI's own pages would load script from outside, and bypass `authorise`.
        openapi_url=None,
        redirect_slashes=False,
        servers=[{"url": root}] if root else None,
    )
    state = app.state.coilwatch = ServerState(store, local, receivers or {})
    for router in (*API_ROUTERS, health.router):
        app.include_router(router)
    for router in PAGE_ROUTERS:
        app.include_router(router, include_in_schema=False)
    for kind in (HTTPException, RequestValidationError, InputError, KnowledgeError, ModelError):
        app.add_exception_handler(kind, _explain)
    app.add_exception_handler(LapsedFormError, _hand_back)
    app.add_exception_handler(StillWorkingError, _show_progress)
    app.add_middleware(GZipMiddleware, compresslevel=6)
    app.add_middleware(RequestGate, accounts=state.accounts, bound_to=host, public_hosts=public_hosts)
    if root:
        app.add_middleware(SubPath, root=root)
    return app


def _hand_back(request: Request, error: Exception) -> Response:
    assert isinstance(error, LapsedFormError)
    return render(request, "session/lapsed.html", 403 if request.state.user else 401, typed=error.typed)


def _show_progress(request: Request, error: Exception) -> Response:
    assert isinstance(error, StillWorkingError)
    page = render(request, "working.html", 202, view=error.view)
    page.headers["Refresh"] = "1"
    return page


def _explain(request: Request, error: Exception) -> Response:
    status, detail, headers = 422, problem_text(error), None
    if isinstance(error, HTTPException):
        status, detail, headers = error.status_code, error.detail, error.headers
    elif isinstance(error, RequestValidationError):
        detail = "; ".join(f"{'.'.join(map(str, each['loc']))}: {each['msg']}" for each in error.errors()[:10])
    elif isinstance(error, UnconfirmedWriteError):
        status = 504  # 503 would promise that nothing was saved.
    elif isinstance(error, NotYourEntryError):
        status = 403
    elif isinstance(error, NotFoundError | StoreError):
        status = 404 if isinstance(error, NotFoundError) else 503
    if isinstance(error, StoreError):
        log.error("%s %s failed: %s", request.method, request.scope["path"], error)
    if request.scope["path"].startswith("/api/") or wants_json(request):
        problem: dict[str, object] = {"detail": detail.encode("utf-8", "replace").decode()}
        if isinstance(error, InputError) and error.hints:
            problem["hints"] = [asdict(hint) for hint in error.hints]
        return JSONResponse(problem, status, headers)
    return render(request, "session/error.html", status, problem=detail)
