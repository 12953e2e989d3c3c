"""The JSON document that `assess` and `sweep` print."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from datetime import date

from coilwatch.fleet.outcomes import NotAssessed

SCHEMA = 1
_CLOSING = "\n]}\n"


def document_chunks(
    as_of: date, warnings: list[str], assets: Iterable[str], not_assessed: Iterable[NotAssessed], **more: object
) -> Iterator[str]:
    """Yield the document in pieces, one asset a line, so that it is never whole in memory.

    `assets` are already JSON, worst first. `more` become further top-level fields.
    """
    yield _opening(as_of, warnings, not_assessed, more)
    for index, text in enumerate(assets):
        yield ",\n" if index else "\n"
        yield text
    yield _CLOSING


def utf8_document_chunks(
    as_of: date, warnings: list[str], assets: Iterable[bytes], not_assessed: Iterable[NotAssessed]
) -> Iterator[bytes]:
    """Yield the same document in UTF-8, from assets that are in UTF-8 already."""
    yield _opening(as_of, warnings, not_assessed, {}).encode()
    for index, content in enumerate(assets):
        yield b",\n" if index else b"\n"
        yield content
    yield _CLOSING.encode()


def _opening(as_of: date, warnings: list[str], not_assessed: Iterable[NotAssessed], more: dict[str, object]) -> str:
    """Return the document up to its first asset."""
    head = {
        "schema": SCHEMA,
        "as_of": as_of.isoformat(),
        "warnings": warnings,
        "not_assessed": [asdict(entry) for entry in not_assessed],
        **more,
    }
    return json.dumps(head)[:-1] + ', "assets": ['
