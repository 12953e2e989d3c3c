"""Runs one stage of the work for many assets before the next stage begins.

An assessment passes through more code than the processor's caches hold. Running the same few functions for many
assets in a row keeps them there. A stage can also make one calculation for all the assets at once.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar


class CanFail(Protocol):
    """The work on one asset. Once it has an error, no further stage sees it."""

    error: Exception | None


Job = TypeVar("Job", bound=CanFail)
Question = TypeVar("Question")
Answer = TypeVar("Answer")


@dataclass(frozen=True, slots=True)
class ForAll(Generic[Job]):
    """A stage that takes all the jobs in one call. It notes a job's error on that job, and does not raise it."""

    run: Callable[[list[Job]], None]


def run_stages(stages: Iterable[Callable[[Job], None] | ForAll[Job]], jobs: Sequence[Job]) -> None:
    """Take the jobs through the stages. One that fails stops no other."""
    for stage in stages:
        sound = [job for job in jobs if job.error is None]
        if isinstance(stage, ForAll):
            stage.run(sound)
            continue
        for job in sound:
            try:
                stage(job)
            except Exception as error:
                job.error = error


def answers_or_errors(
    answer_all: Callable[[list[Question]], Sequence[Answer]], questions: list[Question]
) -> Sequence[Answer | Exception]:
    """Return each question's answer or error. A batch that fails is halved until the bad questions stand alone."""
    if not questions:
        return []
    try:
        return answer_all(questions)
    except Exception as error:
        if len(questions) == 1:
            return [error]
    middle = len(questions) // 2
    return [*answers_or_errors(answer_all, questions[:middle]), *answers_or_errors(answer_all, questions[middle:])]
