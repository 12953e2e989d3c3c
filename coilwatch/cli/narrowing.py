"""Leaves out the commands that a run cannot need, because typer prepares every option of every command it is given."""

from copy import copy

from typer import Typer
from typer.main import get_command_name
from typer.models import TyperInfo


def narrowed(app: Typer, arguments: list[str]) -> Typer:
    """Return the app with only the group of the command that `arguments` begin with, or else the whole app."""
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
