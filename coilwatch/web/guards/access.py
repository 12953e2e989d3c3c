"""Which role each route needs, and the token that ties a form to its sign-in. A route that names no role is refused."""

import secrets
from collections.abc import Callable
from typing import Annotated, Literal, TypeVar

from fastapi import Depends, HTTPException, Request

from coilwatch.intake.typed import parse_event
from coilwatch.store import Stamp
from coilwatch.store.accounts import Role, User
from coilwatch.web.guards.gate import SAFE_METHODS, is_typed_form
from signatures.schema.knowledge import Knowledge

Endpoint = TypeVar("Endpoint", bound=Callable[..., object])
Need = Role | Literal["anyone"]

NEEDS: dict[Callable[..., object], Need] = {}


class LapsedFormError(Exception):
    """A form whose sign-in has ended since it was drawn."""

    def __init__(self, typed: dict[str, str]) -> None:
        self.typed = typed


def needs(role: Need) -> Callable[[Endpoint], Endpoint]:
    """Return a decorator that says which role a route needs."""

    def mark(endpoint: Endpoint) -> Endpoint:
        NEEDS[endpoint] = role
        return endpoint

    return mark


async def authorise(request: Request) -> None:
    """Refuse a request whose user lacks the route's role, or whose form is from another sign-in."""
    need = NEEDS.get(request.scope["endpoint"])
    if need == "anyone":
        return
    user: User | None = request.state.user
    if need and user is None and is_typed_form(request):
        raise await _lapsed(request)
    if need is None or user is None or not user.may(need):
        raise HTTPException(403, f"This needs the {need} role." if need else "Nobody may use this route.")
    if user.csrf_secret and request.method not in SAFE_METHODS:
        sent = str((await request.form()).get("csrf", ""))
        if not is_token_of(user, sent):
            if sent and is_typed_form(request):
                raise await _lapsed(request)
            raise HTTPException(403, "The form is from an earlier sign-in. Go back, reload it and try again.")


def check_may_enter_event(user: User, kind: str, knowledge: Knowledge) -> None:
    """Refuse retiring to all but engineers, because it takes a unit out of every list."""
    if knowledge.events[parse_event(knowledge, kind).kind].service == "retired" and not user.may("engineer"):
        raise HTTPException(403, "Retiring a unit needs the engineer role.")


async def _lapsed(request: Request) -> LapsedFormError:
    typed = await _form(request)
    if any(getattr(each, "size", 0) for each in (await request.form()).getlist("photos")):
        typed["lost_photos"] = "yes"
    return LapsedFormError(typed)


async def _user(request: Request) -> User:
    user: User = request.state.user
    return user


async def _form(request: Request) -> dict[str, str]:
    return {name: value for name, value in (await request.form()).items() if isinstance(value, str)}


CurrentUser = Annotated[User, Depends(_user)]
Form = Annotated[dict[str, str], Depends(_form)]


def stamp_of(user: User, form: dict[str, str]) -> Stamp:
    """Return the stamp for a form's change.

    `key` was made when the form was drawn, so a second tap on its button is known for one.
    """
    return Stamp(user.name, form.get("why", "").strip(), form.get("key") or None)


def csrf_token(user: User | None) -> str:
    """Return the secret under a new random mask. Otherwise the size of a compressed page could give it away."""
    if user is None or not user.csrf_secret:
        return ""
    secret = user.csrf_secret.encode()
    mask = secrets.token_bytes(len(secret))
    return (mask + _masked(secret, mask)).hex()


def is_token_of(user: User, sent: str) -> bool:
    """Return True if a form's token holds this user's secret."""
    secret = (user.csrf_secret or "").encode()
    try:
        token = bytes.fromhex(sent)
    except ValueError:
        return False
    mask, hidden = token[: len(secret)], token[len(secret) :]
    return len(hidden) == len(secret) and secrets.compare_digest(_masked(hidden, mask), secret)


def _masked(content: bytes, mask: bytes) -> bytes:
    return bytes(one ^ other for one, other in zip(content, mask, strict=True))
