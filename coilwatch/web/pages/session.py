"""Signing in and out, and the pages that belong to no subject."""

import re

from fastapi import APIRouter, Request, Response

from coilwatch.store.accounts import TooManyAttemptsError
from coilwatch.web.guards.access import Form, needs
from coilwatch.web.guards.gate import SESSION_COOKIE
from coilwatch.web.rendering import redirect, render, url
from coilwatch.web.state import AppState
from coilwatch.web.static_files import static_response

router = APIRouter()

_OWN_ADDRESS = re.compile(r"/(?![/\\])[!-~]*")


@router.get("/style.css")
@needs("anyone")
def style(v: str = "") -> Response:
    """Send the stylesheet."""
    return static_response("/style.css", v, "text/css")


@router.get("/desk.js")
@needs("viewer")
def desk_script(v: str = "") -> Response:
    """Send the script that makes lists and charts quicker to use."""
    return static_response("/desk.js", v, "text/javascript")


@router.get("/login")
@needs("anyone")
def sign_in_form(request: Request, state: AppState, next: str = "/") -> Response:
    """Show the sign-in form."""
    return render(request, "session/login.html", typed={"next": next}, has_users=state.accounts.has_users())


@router.post("/login")
@needs("anyone")
def sign_in(request: Request, state: AppState, form: Form) -> Response:
    """Start a session, and go on to the page that was asked for."""
    address = request.client.host if request.client else ""
    try:
        token = state.accounts.sign_in(form.get("name", ""), form.get("password", ""), address)
    except TooManyAttemptsError as error:
        return render(request, "session/login.html", 429, typed=form, has_users=True, problem=str(error))
    if token is None:
        return render(request, "session/login.html", 401, typed=form, has_users=True, problem="Wrong name or password.")
    target = form.get("next", "/")
    response = redirect(target if _OWN_ADDRESS.fullmatch(target) else "/")
    is_https = request.url.scheme == "https"
    response.set_cookie(SESSION_COOKIE, token, path=url("/"), httponly=True, samesite="lax", secure=is_https)
    return response


@router.post("/logout")
@needs("viewer")
def sign_out(request: Request, state: AppState) -> Response:
    """End the session."""
    state.accounts.sign_out(request.cookies.get(SESSION_COOKIE, ""))
    response = redirect("/login")
    response.delete_cookie(SESSION_COOKIE, path=url("/"))
    return response


@router.get("/docs")
@needs("viewer")
def api_reference(request: Request) -> Response:
    """Show the reference of the JSON API."""
    return render(request, "knowledge/api.html", document=request.app.openapi())
