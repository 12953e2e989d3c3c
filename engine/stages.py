"""Runs one stage of the work for many assets before the next stage begins.

An assessment passes through more code than the processor's caches hold. Running the same few functions for many
assets in a row keeps them there. A stage can also ask for a calculation, which is then made for all assets at once.
"""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

Result = TypeVar("Result")
AnswerAll = Callable[[list[Any]], Sequence[Any]]
"""Takes a list of questions and returns their answers, in order. It must be safe to call again."""


@dataclass(slots=True)
class Request:
    """A question that is answered in one call with all others of its stage that have the same `answer_all`."""

    answer_all: AnswerAll
    question: Any


Staged = Generator[Any, Any, Result]
"""Work that pauses, with `yield`, after each of its stages. `yield Request(...)` gives the answer, or raises."""


def run_alone(work: Staged[Result]) -> Result:
    """Run all the stages of one piece of work, and return its result."""
    (outcome,) = run_together([work])
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def run_together(works: Sequence[Staged[Result]]) -> list[Result | Exception]:
    """Return the result of each piece of work, or the error that ended it. One that fails stops no other."""
    outcomes: dict[int, Result | Exception] = {}
    answers: dict[int, Any] = {}
    while len(outcomes) < len(works):
        requests: dict[int, Request] = {}
        for index, work in enumerate(works):
            if index in outcomes:
                continue
            answer = answers.get(index)
            try:
                request = work.throw(answer) if isinstance(answer, Exception) else work.send(answer)
            except StopIteration as finished:
                outcomes[index] = finished.value
            except Exception as error:
                outcomes[index] = error
            else:
                if request is not None:
                    requests[index] = request
        answers = _answer_requests(requests)
    return [outcomes[index] for index in range(len(works))]


def _answer_requests(requests: dict[int, Request]) -> dict[int, Any]:
    """Return the answer or the error for each request, under the same key."""
    batches: dict[AnswerAll, dict[int, Any]] = {}
    for index, request in requests.items():
        batches.setdefault(request.answer_all, {})[index] = request.question
    answers: dict[int, Any] = {}
    for answer_all, questions in batches.items():
        answers.update(zip(questions, _answers_or_errors(answer_all, list(questions.values())), strict=True))
    return answers


def _answers_or_errors(answer_all: AnswerAll, questions: list[Any]) -> Sequence[Any]:
    """Return each question's answer or error. A batch that fails is halved until the bad questions stand alone."""
    try:
        return answer_all(questions)
    except Exception as error:
        if len(questions) == 1:
            return [error]
    middle = len(questions) // 2
    return [*_answers_or_errors(answer_all, questions[:middle]), *_answers_or_errors(answer_all, questions[middle:])]
