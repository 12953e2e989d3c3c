"""The small HTML table by which results show themselves in Jupyter. All text in it is escaped."""

from collections.abc import Iterable, Sequence
from html import escape

_CELL = "text-align:left;vertical-align:top;padding:.25em .6em"
_COLOURS = {
    "urgent": "#b3261e",
    "alert": "#b45309",
    "watch": "#806600",
    "normal": "#2e7d32",
    "unknown": "#666",
}


def html_view(title: str, headers: Sequence[str], rows: Iterable[Sequence[object]], notes: Sequence[str]) -> str:
    """Return a titled table with notes below it. The first cell of each row is its heading."""
    lines = [f"<div><p><strong>{escape(title)}</strong></p><table>"]
    if headers:
        lines.append(f"<thead><tr>{''.join(map(_heading, headers))}</tr></thead>")
    for first, *rest in rows:
        lines.append(f"<tr>{_heading(first)}{''.join(map(_cell, rest))}</tr>")
    lines.append("</table>")
    lines += [f'<p style="margin:.2em 0"><small>{escape(note)}</small></p>' for note in notes]
    return "\n".join([*lines, "</div>"])


def _heading(value: object) -> str:
    return f'<th style="{_CELL};white-space:nowrap">{escape(str(value))}</th>'


def _cell(value: object) -> str:
    text = escape(str(value))
    if colour := _COLOURS.get(text):
        text = f'<span style="background:{colour};color:#fff;border-radius:.3em;padding:.1em .5em">{text}</span>'
    wrapping = "" if isinstance(value, str) else ";white-space:nowrap"
    return f'<td style="{_CELL}{wrapping}">{text}</td>'
