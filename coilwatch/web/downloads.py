"""Sends a list as a file. A page that shows a list takes `export: Export`, and draws `ui.export_links`."""

import re
from datetime import date
from typing import Literal

from fastapi import Response

from coilwatch.output.listing import ListFormat, Listing, listing_bytes

Export = ListFormat | Literal[""]
"""The format that the query asks for, or nothing for the page itself."""

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_LONGEST_NAME = 80


def download(listing: Listing, file_format: ListFormat, day: date | None = None) -> Response:
    """Return the list as a file that is named after its title and the day."""
    # A title may hold an asset's id, and only plain letters and digits are safe in a header and a file's name.
    words = "-".join(re.findall(r"[a-z0-9]+", listing.title.lower()))[:_LONGEST_NAME] or "list"
    disposition = f'attachment; filename="{words}-{day or date.today()}.{file_format}"'
    return Response(
        listing_bytes(listing, file_format),
        media_type=MEDIA_TYPES[file_format],
        headers={"Content-Disposition": disposition},
    )
