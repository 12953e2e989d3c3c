"""Where a site keeps its own knowledge."""

import os
from pathlib import Path

from signatures.loader import load_knowledge as load_files
from signatures.schema.knowledge import Knowledge

DEFAULT_KNOWLEDGE_FOLDER = Path("coilwatch-knowledge")


def knowledge_folder(local: str | Path | None = None) -> Path:
    """`local`, else `COILWATCH_KNOWLEDGE`, else `coilwatch-knowledge` in the working folder. It may not exist yet."""
    return Path(local or os.environ.get("COILWATCH_KNOWLEDGE") or DEFAULT_KNOWLEDGE_FOLDER)


def load_knowledge(local: str | Path | None = None) -> Knowledge:
    """The master knowledge base with the site's own file or folder laid over it.

    Only the default folder may be absent: a mistyped name must not silently drop a site's limits.
    """
    path = knowledge_folder(local)
    return load_files() if path == DEFAULT_KNOWLEDGE_FOLDER and not path.exists() else load_files(path)
