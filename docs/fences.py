"""A hook for mkdocs that shows the name of each example file above its text."""

import re

_FILE_FENCE = re.compile(r"^```(\w+) file=(\S+)$", re.MULTILINE)


def on_page_markdown(markdown: str, **_: object) -> str:
    """Return the page with each `file=NAME` of a code fence turned into a caption."""
    return _FILE_FENCE.sub(r"Save this as `\2`:\n\n```\1", markdown)
