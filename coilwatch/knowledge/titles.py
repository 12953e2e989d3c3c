"""The names that people read in place of ids."""

from collections.abc import Iterable, Mapping
from typing import Protocol

from engine.wording import mid_sentence
from signatures.schema.knowledge import Knowledge


class Titled(Protocol):
    """An entry of the knowledge base, such as an exam or a fault."""

    @property
    def title(self) -> str: ...


def title_of(entries: Mapping[str, Titled], key: str) -> str:
    """Return an entry's title. A stored record may name one that the knowledge base now lacks, which keeps its id."""
    return entries[key].title if key in entries else key


def exam_titles(knowledge: Knowledge, exam_ids: Iterable[str]) -> str:
    """Return the titles of some exams as one text."""
    return "; ".join(title_of(knowledge.exams, exam_id) for exam_id in exam_ids)


def type_title(knowledge: Knowledge, type_id: str) -> str:
    """Return the title of a type of asset, for the middle of a sentence."""
    return mid_sentence(title_of(knowledge.asset_types, type_id))


def value_text(knowledge: Knowledge, exam_id: str, value: object, bound: str | None = None) -> str:
    """Return a result with its unit. A `bound`, such as "<0.5", stands in place of the number."""
    if not isinstance(value, float | int):
        return "nothing" if value is None else str(value)
    exam = knowledge.exams.get(exam_id)
    number = bound or f"{value:.10g}"
    return f"{number} {exam.unit}" if exam and exam.unit and number[-1].isdigit() else number
