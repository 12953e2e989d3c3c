"""Shows a layout as text, and saves the layouts that an engineer has written or drafted."""

import re
from datetime import date
from pathlib import Path

import yaml

from coilwatch.errors import InputError
from coilwatch.knowledge.bundles import try_local_file
from coilwatch.knowledge.local import existing_knowledge, knowledge_folder, save_local_file
from coilwatch.store import NotFoundError
from signatures.bundle import QuotingDumper
from signatures.schema.knowledge import FORMAT_VERSION, Knowledge
from signatures.schema.layouts import SavedLayout
from signatures.yaml_reader import read_text

_SAVED_BY = "\n# Saved by "
_MOST_AT_ONCE = 20


def find_layout(knowledge: Knowledge, name: str) -> SavedLayout:
    """Return the layout with this name, or raise NotFoundError."""
    if name not in knowledge.layouts:
        raise NotFoundError(f"there is no layout {name[:60]!r}")
    return knowledge.layouts[name]


def layout_text(knowledge: Knowledge, name: str) -> str:
    """Return a layout that is in force as the text of a knowledge file."""
    return _as_file(name, find_layout(knowledge, name).model_dump(mode="json", exclude_defaults=True))


def text_to_edit(knowledge: Knowledge, name: str, local: str | Path | None) -> str:
    """Return the text that was last saved for a layout, with its comments, or else the layout as it is in force."""
    in_force, path = layout_text(knowledge, name), knowledge_folder(local) / _file_name(name)
    return path.read_text("utf-8", "replace").partition(_SAVED_BY)[0] if path.is_file() else in_force


def save_layouts(text: str, who: str, *, replaces: str = "", local: str | Path | None = None) -> list[str]:
    """Save each layout of a text in a file of its own, if all are valid. Return the names of those now in force.

    The names must be new, except for `replaces`. A layout that is set to null is removed.
    """
    content = read_text(text, "line").content
    layouts = content.get("layouts")
    if content.keys() - {"format", "layouts"} or not isinstance(layouts, dict) or not layouts:
        raise InputError("give one or more layouts under `layouts:`, and no other section")
    if len(layouts) > _MOST_AT_ONCE:
        raise InputError(f"save {_MOST_AT_ONCE} layouts at a time, or fewer")
    if replaces and list(layouts) != [replaces]:
        raise InputError(f"give one layout, {replaces}, under `layouts:`")
    known = existing_knowledge(local).layouts
    for name, layout in layouts.items():
        if not re.fullmatch(r"[a-z][a-z0-9_]{0,119}", str(name)):  # It becomes part of a file's name.
            raise InputError(f"{str(name)[:60]!r} cannot name a layout: use small letters, digits and underscores")
        if not replaces and name in known:
            raise InputError(f"there is already a layout {name}; edit that one, or choose another name")
        if not replaces and not layout:
            raise InputError(f"the layout {name} is empty")
    # The text is tried whole, so that a problem is told by the line that the user sees.
    in_force = try_local_file(_file_name(next(iter(layouts))), read_text(text, "line"), local).layouts
    for name, layout in layouts.items():
        own_text = text if len(layouts) == 1 else _as_file(name, layout)
        signed = f"{own_text.rstrip()}{_SAVED_BY}{' '.join(who.split())} on {date.today()}\n"
        save_local_file(_file_name(name), signed.encode(), local)
    return [name for name in layouts if name in in_force]


def _as_file(name: str, layout: object) -> str:
    content = {"format": FORMAT_VERSION, "layouts": {name: layout}}
    return yaml.dump(
        content, Dumper=QuotingDumper, allow_unicode=True, sort_keys=False, default_flow_style=None, width=80
    )


def _file_name(name: str) -> str:
    """The name sorts after other local files, so that what an engineer saves in the editor is what holds."""
    return f"web-layouts-{name}.yaml"
