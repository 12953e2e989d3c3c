"""The one module that imports experta, the rule engine."""

import collections
import collections.abc
import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

__all__ = ["ENGINE_LOCK", "MATCH", "NOT", "Fact", "KnowledgeEngine", "P", "Rule", "W"]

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

    # Its watchers would otherwise inherit a host program's INFO level and log every fact.
    logging.getLogger("experta").setLevel(logging.WARNING)
