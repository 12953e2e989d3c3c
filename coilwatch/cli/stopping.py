"""Ends a command cleanly on SIGTERM, so that the store is closed and workers are stopped."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress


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
