"""Finds tables of limits by words, or by the exam whose results they grade."""

from collections.abc import Iterable
from dataclasses import replace

from coilwatch.knowledge.limit_tables import LimitTable
from signatures.schema.exams import Exam
from signatures.schema.knowledge import Knowledge


def tables_with_words(tables: Iterable[LimitTable], text: str, knowledge: Knowledge) -> list[LimitTable]:
    """Return the tables that have every word in their name, their group, their gases or a name of their exam."""

    def words_of(table: LimitTable) -> str:
        exams = [key for key in (table.id, *_used_columns(table)) if key in knowledge.exams]
        names = [name for key in exams for name in (key, knowledge.exams[key].title)]
        aliases = knowledge.exams[table.id].aliases if table.id in knowledge.exams else []
        return " ".join([table.id, table.title, table.group, table.applies_to, *names, *aliases]).casefold()

    wanted = text.casefold().split()
    return [table for table in tables if all(word in words_of(table) for word in wanted)]


def tables_of_exam(tables: Iterable[LimitTable], exam_id: str, knowledge: Knowledge) -> list[LimitTable]:
    """Return the tables that bear on an exam: its own, its columns of the gas standards, and related exams'."""
    related = _related_exams(exam_id, knowledge)
    own, of_gas, others = [], [], []
    for table in tables:
        if table.id == exam_id:
            own.append(table)
        elif exam_id in _used_columns(table):
            of_gas.append(replace(table, columns={exam_id: table.columns[exam_id]}))
        elif table.id in related:
            others.append(table)
    return [*own, *of_gas, *others]


def _used_columns(table: LimitTable) -> set[str]:
    return {column for row in table.rows for column in row.values}


def _related_exams(exam_id: str, knowledge: Knowledge) -> set[str]:
    """Return the exams that this one sums up or reports as, and all that are worked out from it."""
    exam, found = knowledge.exams[exam_id], {exam_id}
    while more := {key for key, each in knowledge.exams.items() if found & _inputs(each)} - found:
        found |= more
    methods = {key for key, each in knowledge.exams.items() if each.reports_as == exam_id}
    return {*found, *methods, *exam.worst_of, *exam.all_of}


def _inputs(exam: Exam) -> set[str]:
    calculated = exam.calculation.of if exam.calculation else []
    return {*calculated, *(each.of for each in (exam.comparison, exam.growth) if each)}
