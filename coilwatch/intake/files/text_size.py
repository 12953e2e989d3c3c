"""Refuses a CSV or JSON file that is over the limits, by counting its bytes before any of it is parsed."""

import re

from coilwatch.errors import InputError
from coilwatch.fleet import limits

_SMALL_BYTES = 1_000_000
"""A file of this size can be parsed whole, whatever it holds. So can a row."""
_DELIMITERS = (b",", b";", b"\t", b"|")
_JSON_START = re.compile(rb'(?:\xef\xbb\xbf)?\s*(?:\{\s*["}]|\[\s*[{\[\]])')
_STRING = rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"'
_NEXT_SHORT_ROW = rb',\s*+\{(?:[^{}\[\]"]++|' + _STRING + rb"){0,1000}+\}"
_JSON_TOKEN = re.compile(_NEXT_SHORT_ROW + b"|" + _STRING + rb"|[\[\]{},]")
_QUOTED = re.compile(rb'"[^"]*"')
_LINE_END = re.compile(rb"[\r\n]")
_DEEPEST = 1000


def check_text_size(name: str, content: bytes) -> None:
    """Raise InputError if the text has more rows, columns or cells than a table may have."""
    if len(content) <= _SMALL_BYTES:
        return
    if _JSON_START.match(content[:2000]):
        _check_json(name, content)
    else:
        _check_delimited(name, content)


def _check_delimited(name: str, content: bytes) -> None:
    rows = max(content.count(b"\n"), content.count(b"\r") - content.count(b"\r\r\n")) - 1
    limits.check_shape(name, rows, 1)
    top = _QUOTED.sub(b"", content[:_SMALL_BYTES]).splitlines()[:200]
    columns = max((_cells_in(line, mark) for line in top for mark in _DELIMITERS), default=1)
    limits.check_shape(name, rows, columns)
    for start in range(0, len(content) - _SMALL_BYTES, _SMALL_BYTES):
        if not _LINE_END.search(content, start, start + _SMALL_BYTES):
            stretch = content[start : start + _SMALL_BYTES]
            limits.check_shape(name, 1, max(map(stretch.count, _DELIMITERS)))
            row = content.count(b"\n", 0, start) + 1
            raise InputError(f"{name}, row {row}: is far too long for a row; is the file cut off, or not a table?")


def _cells_in(line: bytes, mark: bytes) -> int:
    """A spreadsheet may pad every row with thousands of empty cells, which are dropped as they are read."""
    return line.rstrip(mark).count(mark) + 1


def _check_json(name: str, content: bytes) -> None:
    """Count the members of each list and object, but only if the totals leave room for too many."""
    containers, keys = content.count(b"{") + content.count(b"["), content.count(b'":')
    members_of_lists = containers + max(0, content.count(b",") - keys)
    if members_of_lists <= limits.MAX_ROWS and keys <= min(limits.MAX_CELLS, limits.MAX_COLUMNS * containers):
        return
    commas: list[int] = []
    is_list: list[bool] = []
    for token in _JSON_TOKEN.finditer(content):
        mark = content[token.start() : token.start() + 1]
        if mark == b"," and commas:
            commas[-1] += 1
            if is_list[-1] and commas[-1] >= limits.MAX_ROWS:
                limits.check_shape(name, commas[-1] + 1, 1)
            elif not is_list[-1] and commas[-1] >= limits.MAX_COLUMNS:
                limits.check_shape(name, 1, commas[-1] + 1)
        elif mark in b"[{":
            commas.append(0)
            is_list.append(mark == b"[")
            if len(commas) > _DEEPEST:
                raise InputError(f"{name}: is nested too deeply to be a table")
        elif mark in b"]}" and commas:
            del commas[-1], is_list[-1]
