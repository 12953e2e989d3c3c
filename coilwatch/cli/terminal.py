"""Writes to the terminal. Users' text stays text: no control code or markup in it is obeyed."""

import io
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_STYLES = {"urgent": "bold red", "alert": "red", "watch": "yellow", "normal": "green", "unknown": "dim"}
_PIPED_WIDTH = 160
_MOST_WARNINGS = 20


def plain(text: object) -> str:
    """Return the text with its control codes replaced."""
    return _CONTROL.sub("\ufffd", str(text))


def say(text: object = "") -> None:
    """Print a result to standard output."""
    print(plain(text))


def write_utf8(chunks: Iterable[str | bytes]) -> None:
    """Write text or UTF-8 to standard output. UTF-8 is decoded only for another encoding or line ending."""
    stream = sys.stdout
    if isinstance(stream, io.TextIOWrapper) and stream.encoding == "utf-8" and os.linesep == "\n":
        stream.flush()
        stream.buffer.writelines(chunk.encode() if isinstance(chunk, str) else chunk for chunk in chunks)
        stream.flush()
    else:
        stream.writelines(chunk if isinstance(chunk, str) else chunk.decode() for chunk in chunks)


def warn(text: object) -> None:
    """Print progress, a warning or an error to standard error."""
    print(plain(text), file=sys.stderr)


def warn_of(warnings: Sequence[str]) -> None:
    """Print the first few warnings. The JSON and the reports hold them all."""
    for warning in warnings[:_MOST_WARNINGS]:
        warn(f"warning: {warning}")
    if len(warnings) > _MOST_WARNINGS:
        warn(f"warning: and {len(warnings) - _MOST_WARNINGS:,} more, listed in the reports and by --json")


def silence_native_output() -> None:
    """From now on, let only Python write to standard output. The HiGHS solver prints stray lines, which break JSON."""
    original = sys.__stdout__
    if original is None or sys.stdout is not original:
        return
    original.flush()
    shared = original.fileno()
    sys.stdout = os.fdopen(os.dup(shared), "w", encoding=original.encoding, errors="replace")
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, shared)
    os.close(nowhere)


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]], whole: int = 1) -> None:
    """Print a table to standard output.

    The first `whole` columns are never wrapped, so that ids can be copied.
    """
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for index, header in enumerate(headers):
        table.add_column(Text(plain(header)), overflow="fold", no_wrap=index < whole)
    for row in rows:
        cells = [" ".join(plain(cell).split()) for cell in row]
        table.add_row(*(Text(cell, style=_STYLES.get(cell, "")) for cell in cells))
    Console(width=None if sys.stdout.isatty() else _PIPED_WIDTH).print(table)


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], object]]:
    """Give a function that takes the number done and the number to do. Into a pipe or a log it writes nothing."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextmanager
def busy(title: str) -> Iterator[None]:
    """Show a spinner and the time spent, for work whose length is not known."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

    columns = (SpinnerColumn(), title, TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as spinner:
        spinner.add_task(title, total=None)
        yield
