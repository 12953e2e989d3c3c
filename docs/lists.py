"""A hook for mkdocs that fills in the lists of commands, exams and facts from their definitions.

A page asks for a list with a line such as `<!-- list: exams -->`.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple
from html import escape
from typing import Any

from typer.main import get_command

from coilwatch.cli import app
from coilwatch.cli.help import SUBJECTS
from coilwatch.knowledge.fact_list import listed_facts
from signatures.loader import load_knowledge

_MARKER = re.compile(r"^<!-- list: (\w+) -->$", re.MULTILINE)


def on_page_markdown(markdown: str, **_: object) -> str:
    """Return the page with each marker replaced by its list."""
    lists = {"commands": _commands, "exams": _exams, "facts": _facts}
    return _MARKER.sub(lambda marker: lists[marker[1]](), markdown)


def _commands() -> str:
    commands = get_command(app).commands
    sections = []
    for subject, names in SUBJECTS.items():
        rows = [row for name in names for row in _command_rows(f"coilwatch {name}", commands[name])]
        sections.append(f"### {subject}\n\n{_table(['Command', 'What it does', 'Options'], rows)}")
    return "\n\n".join(sections)


def _command_rows(name: str, command: Any) -> Iterator[Sequence[str]]:
    """Yield the row of a command or, for a group such as `work`, the rows of the commands in it."""
    if hasattr(command, "commands"):
        for inner_name, inner in command.commands.items():
            yield from _command_rows(f"{name} {inner_name}", inner)
        return
    options = [each for each in command.params if each.param_type_name == "option" and not each.hidden]
    flags = [flag for option in options for flag in (*option.opts, *option.secondary_opts)]
    yield name, command.help, ", ".join(flags)


def _exams() -> str:
    knowledge = load_knowledge()
    sections = []
    for family_id, family in knowledge.families.items():
        rows = [
            (exam_id, exam.title, "grade word" if exam.unit is None else exam.unit)
            for exam_id, exam in knowledge.exams.items()
            if exam.family == family_id
        ]
        if rows:
            sections.append(f"### {family.title}\n\n{_table(['Exam', 'Title', 'Unit'], rows)}")
    return "\n\n".join(sections)


def _facts() -> str:
    return _table(["Fact", "Used in", "Values", "Meaning"], map(astuple, listed_facts(load_knowledge())))


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Return a Markdown table whose first column is set as code."""
    lines = [headings, ["---"] * len(headings)]
    lines += [[f"`{name}`", *map(_cell, others)] for name, *others in rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _cell(text: str) -> str:
    one_line = " ".join(text.split())
    return escape(one_line, quote=False).replace("|", r"\|")
