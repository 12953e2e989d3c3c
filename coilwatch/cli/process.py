"""Sets up the process: its log goes to standard error, a record a line, and SIGTERM ends it cleanly."""

import logging
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Literal

from coilwatch.cli.terminal import plain

LogLevel = Literal["debug", "info", "warning", "error"]


class _LineHandler(logging.Handler):
    """Users' text can neither start a record of its own nor command the terminal."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            print(plain(self.format(record)).replace("\n", "\n    "), file=sys.stderr, flush=True)
        except (OSError, ValueError):
            self.handleError(record)


_HANDLER = _LineHandler()
_HANDLER.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s", "%Y-%m-%dT%H:%M:%S%z"))


def start_logging(level: LogLevel | None) -> None:
    """Log from this level up. Without one, warnings and errors are logged."""
    logger = logging.getLogger("coilwatch")
    logger.addHandler(_HANDLER)
    logger.setLevel(level.upper() if level else logging.NOTSET)


def log_as_a_service() -> None:
    """Also log what is done, unless the user has chosen a level. Nobody watches a program that keeps running."""
    logger = logging.getLogger("coilwatch")
    if logger.level == logging.NOTSET:
        logger.setLevel(logging.INFO)


class Terminated(SystemExit):
    """The system has asked the program to stop."""


def stop_cleanly_on_sigterm() -> None:
    """Make SIGTERM unwind the command as Ctrl+C does, with the shell's usual exit code for it."""

    def stop(number: int, _frame: object) -> None:
        signal.signal(number, signal.SIG_IGN)  # A second signal must not break off the closing.
        raise Terminated(128 + number)

    signal.signal(signal.SIGTERM, stop)


@contextmanager
def until_terminated() -> Iterator[None]:
    """Run a service, for which SIGTERM is the normal end and no failure."""
    with suppress(Terminated):
        yield
