"""The JSON document that `assess` and `sweep` print."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from datetime import date
from typing import AnyStr

from coilwatch.fleet.outcomes import NotAssessed

SCHEMA = 1


def document_chunks(
    as_of: date, warnings: list[str], assets: Iterable[AnyStr], not_assessed: Iterable[NotAssessed], **more: object
) -> Iterator[str | AnyStr]:
    """Yield the document in pieces, one asset a line, so that it is never whole in memory.

    `assets` are already JSON, as text or in UTF-8, worst first. `more` become further top-level fields.
    """
    head = {
        "schema": SCHEMA,
        "as_of": as_of.isoformat(),
        "warnings": warnings,
        "not_assessed": [asdict(entry) for entry in not_assessed],
        **more,
    }
    yield json.dumps(head)[:-1] + ', "assets": ['
    for index, content in enumerate(assets):
        yield ",\n" if index else "\n"
        yield content
    yield "\n]}\n"
