"""Reads the facts that `signatures.facts` declares, each when a rule first asks for it."""

from collections.abc import Mapping
from functools import lru_cache
from types import MethodType
from typing import Any

from signatures.facts import Fact
from signatures.schema.base import Value


class KnownFacts(dict[str, Value]):
    """The facts of one subject by name, laid over those of what it belongs to. An unknown fact is None."""

    def __init__(self, declared: Mapping[str, Fact], subject: object, beneath: "Mapping[str, Value]") -> None:
        self._declared, self._subject, self._beneath = declared, subject, beneath

    def __missing__(self, name: str) -> Value:
        if fact := self._declared.get(name):
            value = _follow(self._subject, fact.path)
        elif isinstance(self._beneath, KnownFacts):
            value = self._beneath[name]
        else:
            value = self._beneath.get(name)
        self[name] = value
        return value


def _follow(node: Any, path: str) -> Value:
    """Return what lies at the end of a path of attributes, keys and a method's argument. None if it breaks off."""
    for step in _steps(path):
        if type(node) is dict:
            node = node.get(step)
        elif type(node) is MethodType:
            node = node(step)
        else:
            node = getattr(node, step)
        if node is None:
            return None
    value: Value = node
    return value


@lru_cache(maxsize=2048)
def _steps(path: str) -> list[str]:
    return path.split("/")
