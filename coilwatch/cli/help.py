"""Lists the commands in `--help` by subject, and leaves out those that a run cannot need."""

from copy import copy
from typing import Any

from typer import Typer
from typer.core import TyperGroup
from typer.main import get_command_name
from typer.models import TyperInfo

SUBJECTS = {
    "Assess files, storing nothing": ("demo", "assess", "replay", "template"),
    "See the stored fleet": ("sweep", "list", "show", "history", "report", "serve"),
    "Add to the store": ("import", "record", "event", "confirm", "reject"),
    "Make a round of a site": ("round", "visit", "note", "photos"),
    "Run the maintenance": ("work", "release", "maintenance"),
    "Correct the store": ("correct", "exclude", "edit", "uploads", "withdraw", "rename", "merge", "names"),
    "Remaining life": ("plan", "rul", "what-if", "fit", "fleet-prior"),
    "Knowledge": ("kb", "layout", "limit", "accuracy"),
    "Look after the store": ("export", "backup", "restore", "prune", "notices", "user"),
}
_NO_LIMIT = 10_000


class WholeSummaries(TyperGroup):
    """Wraps a long summary onto a second line, where typer would cut it off."""

    def sections(self, names: list[str]) -> dict[str, list[str]]:
        """Return the names of the commands under each heading."""
        return {"Commands": names}

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """Write the list of commands."""
        summaries = {name: command.get_short_help_str(_NO_LIMIT) for name, command in self.commands.items()}
        width = max(map(len, summaries))
        for heading, names in self.sections(list(summaries)).items():
            if names:
                with formatter.section(heading):
                    formatter.write_dl([(name.ljust(width), summaries[name]) for name in names])


class BySubject(WholeSummaries):
    """Puts the commands under the headings of `SUBJECTS`."""

    def sections(self, names: list[str]) -> dict[str, list[str]]:
        """Return the names of the commands under each heading. One that has no subject is listed last."""
        sections = {heading: [name for name in listed if name in names] for heading, listed in SUBJECTS.items()}
        placed = {name for listed in sections.values() for name in listed}
        return sections | {"Other": [name for name in names if name not in placed]}


def narrowed(app: Typer, arguments: list[str]) -> Typer:
    """Return the app with only the group of the command that `arguments` begin with, or else the whole app.

    That saves time, because typer prepares every option of every command that it is given.
    """
    groups = [group for group in app.registered_groups if arguments and arguments[0] in _command_names(group)]
    if not groups:
        return app
    smaller = copy(app)
    smaller.registered_groups = groups
    return smaller


def _command_names(group: TyperInfo) -> set[str]:
    """Return the names that a group adds to its parent: its own, or if it has none, those of its commands."""
    if isinstance(group.name, str):
        return {group.name}
    assert group.typer_instance is not None
    names = set()
    for command in group.typer_instance.registered_commands:
        assert command.callback is not None
        names.add(command.name or get_command_name(command.callback.__name__))
    for inner in group.typer_instance.registered_groups:
        names |= _command_names(inner)
    return names
