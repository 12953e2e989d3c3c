"""Serves the app under a sub-path, such as /coilwatch. Routes never see it, and addresses get it from `within_app`."""

import re
from collections.abc import Iterable
from contextvars import ContextVar

from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from coilwatch.errors import InputError

_PLAIN_PATH = re.compile(r"(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*")

_root: ContextVar[str] = ContextVar("the sub-path of the request's app", default="")


def checked_sub_path(given: str, routes: Iterable[str]) -> str:
    """Return a sub-path with a slash before it and none after it, or "" for none.

    No route may begin with it. So an address shows whether it has the sub-path already.
    """
    name = given.strip("/")
    root = f"/{name}" if name else ""
    if not _PLAIN_PATH.fullmatch(root):
        raise InputError(f"the sub-path {given!r} is not a plain path, such as /coilwatch")
    if root and any(_is_under(root, route) for route in routes):
        raise InputError(f"the sub-path {root} is the address of one of the app's own pages; choose another")
    return root


def within_app(address: str) -> str:
    """Return one of the app's addresses as a browser must ask for it. One that has the sub-path keeps it once."""
    root = _root.get()
    if address.startswith("/") and not _is_under(root, address):
        return root + address
    return address


def _is_under(root: str, address: str) -> bool:
    return address == root or address.startswith((f"{root}/", f"{root}?"))


class SubPath:
    """The ASGI middleware that takes the sub-path off a request, unless the proxy has done so."""

    def __init__(self, app: ASGIApp, root: str) -> None:
        self._app, self._root = app, root

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "")
        if path == self._root:
            # Without the slash, the page would lie outside the paths of the cookie and of the service worker.
            query = scope["query_string"].decode("latin-1")
            await RedirectResponse(f"{path}/?{query}" if query else f"{path}/", 307)(scope, receive, send)
            return
        if path.startswith(f"{self._root}/"):
            scope = {**scope, "path": path.removeprefix(self._root)}
        token = _root.set(self._root)
        try:
            await self._app(scope, receive, send)
        finally:
            _root.reset(token)
