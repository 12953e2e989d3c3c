"""Checks every request before its body is read: its Host, its origin, who sent it, and its size."""

import ipaddress
import logging
from collections.abc import Collection
from urllib.parse import quote, urlsplit

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from coilwatch.store import StoreError
from coilwatch.store.accounts import Accounts, User
from coilwatch.store.records.changes import current_user
from coilwatch.web.guards.sub_path import within_app

SESSION_COOKIE = "coilwatch_session"
PUBLIC_PATHS = ("/login", "/style.css")
HEALTH_PATHS = ("/health", "/api/health")
SAFE_METHODS = ("GET", "HEAD")
MAX_BODY_BYTES, MAX_UPLOAD_BYTES = 1_000_000, 100_000_000
MAX_PHOTO_FORM_BYTES = 40_000_000
FORMS_WITH_PHOTOS = ("/asset/enter", "/asset/note")

_PROXY_HEADERS = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip", "via")
_RESPONSE_HEADERS = [
    (
        b"content-security-policy",
        b"default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src 'self' data:; "
        b"form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    ),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"same-origin"),
]
_NOT_TO_BE_KEPT = (b"cache-control", b"private, no-cache")

log = logging.getLogger(__name__)


def is_loopback(host: str) -> bool:
    """Return True if the name or address can only mean this machine."""
    return host.lower() == "localhost" or (_is_address(host) and ipaddress.ip_address(host).is_loopback)


def _is_address(host: str) -> bool:
    try:
        ipaddress.ip_address(host)
    except ValueError:
        return False
    return True


class RequestGate:
    """The ASGI middleware that checks each request and adds the security headers."""

    def __init__(self, app: ASGIApp, accounts: Accounts, bound_to: str, public_hosts: Collection[str]) -> None:
        self._app, self._accounts = app, accounts
        self._names = {name.lower() for name in (*public_hosts, bound_to)}
        self._on_loopback = is_loopback(bound_to)
        self._may_be_open = self._on_loopback and not public_hosts

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *_RESPONSE_HEADERS]
                if b"cache-control" not in dict(message["headers"]):
                    message["headers"].append(_NOT_TO_BE_KEPT)
            await send(message)

        request = Request(scope)
        limit = _body_limit(request)
        answer = await self._refusal(request, limit) or self._app
        await answer(scope, _limited(receive, limit), send_with_headers)

    async def _refusal(self, request: Request, limit: int) -> Response | None:
        if not self._is_our_host(request.headers.get("host", "")):
            return _refuse(
                400, "This server does not answer to that host name. Behind a proxy, start it with --public-host."
            )
        if request.method not in SAFE_METHODS and _is_cross_site(request):
            return _refuse(403, _why_cross_site(request))
        if request.method in SAFE_METHODS and request.scope["path"] in HEALTH_PATHS:
            request.state.user = None  # Looking for a user needs the store, whose failure this route must tell.
            return None
        try:
            request.state.user = await run_in_threadpool(self._identify, request)
        except StoreError as error:
            log.error("A request was refused: %s", error)
            return _refuse(503, "The store cannot be reached.")
        path = request.scope["path"]
        if request.state.user is None and path not in PUBLIC_PATHS and not is_typed_form(request):
            if request.method not in SAFE_METHODS or path.startswith(("/api/", "/openapi")):
                return _refuse(401, "Sign in, or send an API token.", {"WWW-Authenticate": "Bearer"})
            query = request.scope["query_string"].decode("latin-1")
            wanted = quote(f"{path}?{query}" if query else path, safe="")
            return RedirectResponse(within_app(f"/login?next={wanted}"), 303)
        length = request.headers.get("content-length", "")
        return _refuse(413, _too_large(limit)) if length.isdecimal() and int(length) > limit else None

    def _is_our_host(self, header: str) -> bool:
        """A foreign name may have been pointed at this machine by a hostile page. A bare address cannot have been."""
        try:
            host = urlsplit(f"//{header}").hostname or ""
        except ValueError:
            return False
        known = is_loopback(host) or host in self._names or (not self._on_loopback and _is_address(host))
        return known and not set(header) & set("@/\\?#")

    def _identify(self, request: Request) -> User | None:
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return self._accounts.token_user(token.strip())
        if (session := request.cookies.get(SESSION_COOKIE)) and (user := self._accounts.session_user(session)):
            return user
        # nginx, left at its defaults, adds no header but speaks HTTP/1.0.
        proxied = request.scope["http_version"] == "1.0" or any(name in request.headers for name in _PROXY_HEADERS)
        if self._may_be_open and not proxied and not self._accounts.has_users():
            return User(current_user(), "engineer")
        return None


def is_typed_form(request: Request) -> bool:
    """Return True for a form that was typed into a browser.

    From a browser. Without a sign-in, `authorise` refuses it and hands it back, so that the typing is not lost.
    """
    # Only a browser that was once signed in may send this much without a sign-in.
    has_photos = (
        request.scope["path"] in FORMS_WITH_PHOTOS and _has_files(request) and SESSION_COOKIE in request.cookies
    )
    return (
        request.method == "POST"
        and (request.headers.get("content-type") == "application/x-www-form-urlencoded" or has_photos)
        and "text/html" in request.headers.get("accept", "")
        and not request.scope["path"].startswith(("/api/", "/upload", "/logout"))
    )


def _has_files(request: Request) -> bool:
    return request.headers.get("content-type", "").startswith("multipart/form-data")


def _body_limit(request: Request) -> int:
    path = request.scope["path"]
    if path in (*FORMS_WITH_PHOTOS, "/asset/photos", "/api/photos") and _has_files(request):
        return MAX_PHOTO_FORM_BYTES
    return MAX_UPLOAD_BYTES if path in ("/upload", "/layouts/draft") else MAX_BODY_BYTES


def _is_cross_site(request: Request) -> bool:
    """Browsers say where a request comes from. Other programs send neither header, and carry no one else's cookie."""
    origin = request.headers.get("origin")
    foreign = origin is not None and origin.lower().partition("://")[2] != request.headers["host"].lower()
    return foreign or request.headers.get("sec-fetch-site", "none") not in ("same-origin", "none")


def _why_cross_site(request: Request) -> str:
    """Say why a request was refused. Behind a proxy that rewrites Host, the app's own forms look foreign too."""
    refused = "A request from another site was refused."
    origin = request.headers.get("origin", "null")
    # Over plain HTTP a browser does not say whether the page was the site's own.
    may_be_own_page = request.headers.get("sec-fetch-site", "same-origin") == "same-origin"
    if origin == "null" or not may_be_own_page:
        return refused
    advice = (
        f"The page is from {origin[:100]!a}, but the request came with the Host {request.headers['host'][:100]!a}. "
        "If a proxy has rewritten Host, make it pass on the browser's, with its port "
        "(nginx: proxy_set_header Host $http_host; Apache: ProxyPreserveHost On), "
        "and give that name to --public-host."
    )
    log.warning("%s %s", refused, advice)
    return f"{refused} {advice}"


def _refuse(status: int, detail: str, headers: dict[str, str] | None = None) -> Response:
    return JSONResponse({"detail": detail}, status, headers)


def _too_large(limit: int) -> str:
    advice = (
        "Go back, and send fewer photos." if limit == MAX_PHOTO_FORM_BYTES else "`coilwatch import` takes larger files."
    )
    return f"The request is larger than {limit // 1_000_000} MB. {advice}"


def _limited(receive: Receive, limit: int) -> Receive:
    """For a body that does not state its length."""
    received = 0

    async def counting() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > limit:
            raise HTTPException(413, _too_large(limit))
        return message

    return counting
