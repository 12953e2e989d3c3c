"""The stylesheet and the scripts. Each address names a version, so that a phone fetches it only once."""

import hashlib
import json
from functools import cache
from importlib.resources import files

from fastapi import Response

from coilwatch.web.guards.sub_path import within_app
from reports.environment import stylesheet

_FIELD_SCRIPTS = (
    *("elements", "database", "drafts", "outbox", "outbox_view", "round_view"),
    *("form_aids", "number_checks", "photos", "form_draft", "entry_form", "kept_pages"),
)
_SHARED_STYLES = ("controls.css", "lists.css", "shell.css")
"""These come first, so that the stylesheet of a subject can overrule them."""
_FOR_A_YEAR = "private, max-age=31536000, immutable"


def _read(*path: str) -> str:
    return files("coilwatch.web").joinpath(*path).read_text(encoding="utf-8")


def _all_in(*folder: str) -> list[str]:
    names = sorted(each.name for each in files("coilwatch.web").joinpath(*folder).iterdir())
    names.sort(key=lambda name: name not in _SHARED_STYLES)
    return [_read(*folder, name) for name in names]


@cache
def _content(path: str) -> str:
    if path == "/style.css":
        return "".join([stylesheet(), *_all_in("styles")])
    if path == "/desk.js":
        return "\n".join(['"use strict";', *_all_in("scripts", "desk")])
    scripts = (_read("scripts", "field", f"{name}.js") for name in _FIELD_SCRIPTS)
    # The braces keep its names apart from those of the desk script.
    return "\n".join(['"use strict";', "{", *scripts, "}"])


@cache
def _version(path: str) -> str:
    return hashlib.sha256(_content(path).encode()).hexdigest()[:10]


def versioned(path: str) -> str:
    """Return the address of "/style.css", "/app.js" or "/desk.js" with a digest of its content."""
    return within_app(f"{path}?v={_version(path)}")


def static_response(path: str, version: str, media_type: str) -> Response:
    """Return one of those files. It may be kept only if it is the version that was asked for."""
    is_current = version == _version(path)
    return Response(_content(path), media_type=media_type, headers={"Cache-Control": _FOR_A_YEAR} if is_current else {})


def service_worker() -> str:
    """Return the script that shows kept pages when there is no connection."""
    addresses = json.dumps([versioned("/style.css"), versioned("/app.js")])
    return f'"use strict";\nconst STATIC_FILES = {addresses};\n{_read("scripts", "service_worker.js")}'
