"""Runs one stage of the work for many assets before the next stage begins.

An assessment passes through more code than the processor's caches hold. Running the same few functions for many
assets in a row keeps them there.
"""

from collections.abc import Generator, Sequence
from typing import TypeVar

Result = TypeVar("Result")
Staged = Generator[None, None, Result]
"""Work that pauses, with `yield`, after each of its stages."""


def run_alone(work: Staged[Result]) -> Result:
    """Run all the stages of one piece of work, and return its result."""
    (outcome,) = run_together([work])
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def run_together(works: Sequence[Staged[Result]]) -> list[Result | Exception]:
    """Return the result of each piece of work, or the error that ended it. One that fails stops no other."""
    outcomes: dict[int, Result | Exception] = {}
    while len(outcomes) < len(works):
        for index, work in enumerate(works):
            if index in outcomes:
                continue
            try:
                next(work)
            except StopIteration as finished:
                outcomes[index] = finished.value
            except Exception as error:
                outcomes[index] = error
    return [outcomes[index] for index in range(len(works))]
