"""A hook for mkdocs that shows the name of each example file above its text."""

import re

_FILE_FENCE = re.compile(r"^```(\w+) file=(\S+)$", re.MULTILINE)


def on_page_markdown(markdown: str, **_: object) -> str:
    """Return the page with each `file=NAME` of a code fence turned into a caption, unless the text has one."""

    def fence(found: re.Match[str]) -> str:
        language, name = found.groups()
        is_named = markdown[: found.start()].rstrip().endswith(f"`{name}`:")
        return f"```{language}" if is_named else f"Save this as `{name}`:\n\n```{language}"

    return _FILE_FENCE.sub(fence, markdown)
