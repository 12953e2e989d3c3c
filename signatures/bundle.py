"""Packs a site's local knowledge into one file for others, and says what taking one in would change."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import yaml

from signatures.loader import build_knowledge
from signatures.schema.knowledge import FORMAT_VERSION, Knowledge
from signatures.yaml_reader import Document, KnowledgeError, read_text

SITE_SECTIONS = ("settings", "intake")
"""A site's choice of standards and its own column names are no business of another site."""


@dataclass(frozen=True)
class Difference:
    path: str
    before: Any
    """None for something new."""
    after: Any
    """None for something removed."""


def pack(local: Sequence[Document]) -> str:
    """The local files as one, which has the same effect on the master as they have."""
    content: dict[str, Any] = {}
    for document in local:
        sections = {name: entries for name, entries in document.content.items() if entries is not None}
        content = _join(content, sections)
    shared = {name: entries for name, entries in content.items() if name not in (*SITE_SECTIONS, "format") and entries}
    if not shared:
        raise KnowledgeError("there is no local knowledge to export")
    text = yaml.dump(
        {"format": FORMAT_VERSION, **shared}, Dumper=QuotingDumper, sort_keys=False, allow_unicode=True, width=120
    )
    build_knowledge([read_text(text, "the bundle")])
    return text


class QuotingDumper(yaml.SafeDumper):
    """Quotes text such as `1e3`, which the reader here would take for a number although YAML 1.1 would not."""

    def represent_str(self, data: str) -> yaml.ScalarNode:
        looks_numeric = data[:1] in tuple("+-.0123456789")
        return self.represent_scalar("tag:yaml.org,2002:str", data, style="'" if looks_numeric else None)


QuotingDumper.add_representer(str, QuotingDumper.represent_str)


def _join(base: dict[str, Any], top: dict[str, Any]) -> dict[str, Any]:
    """Like the loader's merge, but a `null` is kept: it has yet to remove something from the master."""
    joined = dict(base)
    for key, value in top.items():
        below = joined.get(key)
        if isinstance(value, dict) and isinstance(below, dict):
            joined[key] = _join(below, value)
        elif key == "aliases" and isinstance(value, list) and isinstance(below, list):
            joined[key] = below + value
        else:
            joined[key] = value
    return joined


def differences(before: Knowledge, after: Knowledge) -> list[Difference]:
    old, new = (
        knowledge.model_dump(mode="json", by_alias=True, exclude={"version", "local"}, exclude_defaults=True)
        for knowledge in (before, after)
    )
    return list(_compare("", old, new))


def _compare(path: str, old: Any, new: Any) -> Iterator[Difference]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from _compare(f"{path}.{key}" if path else key, old.get(key), new.get(key))
    elif old != new:
        yield Difference(path, old, new)
