"""Sends the program's log to standard error, each record on one line with its time."""

import logging
import sys
from enum import StrEnum

from coilwatch.cli.terminal import plain


class LogLevel(StrEnum):
    """The choices of `--log-level`."""

    debug = "debug"
    info = "info"
    warning = "warning"
    error = "error"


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
