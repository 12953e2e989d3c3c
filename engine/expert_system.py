"""The one module that imports experta, the rule engine."""

import collections
import collections.abc
import logging
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

__all__ = ["ENGINE_LOCK", "MATCH", "NOT", "Fact", "KnowledgeEngine", "P", "Rule", "W", "engine_of"]

ENGINE_LOCK = threading.Lock()
"""An experta engine is not thread-safe."""


@contextmanager
def _experta_import() -> Iterator[None]:
    """Supply a name that experta needs and Python 3.10 removed, and undo experta's set-up of the root logger."""
    handlers = logging.root.handlers[:]
    lacks_mapping = not hasattr(collections, "Mapping")
    if lacks_mapping:
        collections.Mapping = collections.abc.Mapping  # type: ignore[attr-defined]
    try:
        yield
    finally:
        logging.root.handlers[:] = handlers
        if lacks_mapping:
            del collections.Mapping  # type: ignore[attr-defined]


with _experta_import():
    from experta import MATCH, NOT, Fact, KnowledgeEngine, P, Rule, W
    from experta.matchers import ReteMatcher

    # Its watchers would otherwise inherit a host program's INFO level and log every fact.
    logging.getLogger("experta").setLevel(logging.WARNING)


class _Matcher(ReteMatcher):  # type: ignore[misc]
    """Remembers where its own rules end. experta remembers that for one engine only, and many take turns here."""

    @cached_property
    def _rule_ends(self) -> Any:
        return super()._get_conflict_set_nodes()

    def _get_conflict_set_nodes(self) -> Any:
        return self._rule_ends


class _Engine(KnowledgeEngine):  # type: ignore[misc]
    """Looks for its initial facts once. experta searches all the engine's members for them at every reset."""

    __matcher__ = _Matcher
    _initial_facts: Any = None

    def get_deffacts(self) -> Any:
        if self._initial_facts is None:
            self._initial_facts = super().get_deffacts()
        return self._initial_facts


def engine_of(rules: Iterable[Any]) -> Any:
    """Return an experta engine that holds these rules."""
    members = {f"rule_{index}": rule for index, rule in enumerate(rules)}
    return type("RuleEngine", (_Engine,), members)()
