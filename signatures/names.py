"""Checks on single names in the knowledge base, with a hint for a misspelt one."""

import difflib
from collections.abc import Collection, Iterable, Iterator

from signatures.schema.base import When
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import KeyPath

Mistake = tuple[KeyPath, str]
DERIVED_CONTEXT = ("asset", "type", "kind", "age_years", "o2_n2", "span_months")
"""What a `when` may test beside the nameplate."""


def unknown_names(names: Iterable[str | None], known: Collection[str], what: str, path: KeyPath) -> Iterator[Mistake]:
    """Yield a mistake for each name that is not known."""
    for name in names:
        if name is not None and name not in known:
            close = difflib.get_close_matches(name, list(known), n=1)
            yield path, f"there is no {what} `{name}`" + (f"; did you mean `{close[0]}`?" if close else "")


def in_when(knowledge: Knowledge, when: When, path: KeyPath) -> Iterator[Mistake]:
    """Yield a mistake for each test of the nameplate that could never hold."""
    yield from unknown_names(when, [*knowledge.nameplate, *DERIVED_CONTEXT], "nameplate field", path)
    for name, wanted in when.items():
        field = knowledge.nameplate.get(name)
        choices = knowledge.asset_types if name in ("type", "kind") else field.choices if field else None
        in_words = bool(choices) or name == "asset" or (field is not None and field.kind != "number")
        if not isinstance(wanted, list):
            if in_words:
                yield (*path, name), f"`{name}` takes a list of words"
        elif choices:
            yield from unknown_names(map(str, wanted), [*choices, "unknown"], name, (*path, name))
        elif not in_words and wanted != ["unknown"] and (field or name in DERIVED_CONTEXT):
            yield (*path, name), f"`{name}` is a number: give a band such as {{up_to: 69}}"
