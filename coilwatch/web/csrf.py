"""Puts a session's secret into a form, and checks it when the form comes back."""

import secrets

from coilwatch.store.accounts import User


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
