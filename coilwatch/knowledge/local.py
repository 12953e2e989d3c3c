"""Where a site keeps its own knowledge."""

import os
from collections.abc import Iterable
from itertools import count
from pathlib import Path

from coilwatch.errors import InputError
from coilwatch.fleet.values import require
from signatures.loader import build_knowledge, knowledge_files
from signatures.loader import load_knowledge as load_master
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import Document, read_file

DEFAULT_KNOWLEDGE_FOLDER = Path("coilwatch-knowledge")


def knowledge_folder(local: str | Path | None = None) -> Path:
    """Return `local`, else `COILWATCH_KNOWLEDGE`, else `./coilwatch-knowledge`. It may not exist yet."""
    if local is not None and not isinstance(local, str | os.PathLike):
        raise InputError(f"local: expected the path of a file or folder, but got {type(local).__name__}")
    return Path(local or os.environ.get("COILWATCH_KNOWLEDGE") or DEFAULT_KNOWLEDGE_FOLDER)


def local_documents(local: str | Path | None = None) -> list[Document]:
    """Read the site's own knowledge files.

    Only the default folder may be absent: a mistyped name must not silently drop a site's limits.
    """
    path = knowledge_folder(local)
    if path == DEFAULT_KNOWLEDGE_FOLDER and not path.exists():
        return []
    return [read_file(file) for file in knowledge_files(path)]


def documents_with(local: str | Path | None, extra: Iterable[str | Path]) -> list[Document]:
    """Read the site's own knowledge files, and then some files or folders to try on top of them."""
    paths = [extra] if isinstance(extra, str | Path) else extra
    return [document for path in (local, *paths) for document in local_documents(path)]


def load_knowledge(local: str | Path | None = None) -> Knowledge:
    """Load the knowledge base: the master files with the site's own laid over them.

    Parameters
    ----------
    local : str or Path, optional
        The site's knowledge file or folder. Default: `COILWATCH_KNOWLEDGE`, else `coilwatch-knowledge` in the
        working folder.

    Returns
    -------
    Knowledge
        Asset types, exams, limits and signatures.

    Raises
    ------
    KnowledgeError
        If a local file is not valid. The message names the file and line.

    Examples
    --------
    >>> coilwatch.load_knowledge().exams["furfural"].unit
    'ppm'
    """
    documents = local_documents(local)
    return build_knowledge(documents) if documents else load_master()


def existing_knowledge(local: str | Path | None) -> Knowledge:
    """Load the knowledge for a caller that is about to save, so that the local folder need not exist yet."""
    return load_knowledge(local) if knowledge_folder(local).exists() else load_master()


def save_local_file(name: str, content: bytes, local: str | Path | None = None) -> Path:
    """Writes a file into the local folder in one step. What it replaces is kept as NAME.1, NAME.2 and so on."""
    folder = knowledge_folder(local)
    if folder.is_file():
        raise InputError(f"{folder} is a file; to save knowledge, give a folder")
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / name
    if path.exists() and (earlier := path.read_bytes()) != content:
        _keep_version(path, earlier)
    draft = folder / f".{name}.{os.getpid()}"
    draft.write_bytes(content)
    return draft.replace(path)


def retire_local_file(name: str, remark: str, local: str | Path | None = None) -> None:
    """Take a file out of force. It is kept as its latest numbered version, with a one-line remark at its end."""
    path = knowledge_folder(local) / name
    _keep_version(path, path.read_bytes() + f"\n# {remark}\n".encode())
    path.unlink()


def _keep_version(path: Path, content: bytes) -> None:
    versions = (path.with_name(f"{path.name}.{number}") for number in count(1))
    next(version for version in versions if not version.exists()).write_bytes(content)


def knowledge_or_default(knowledge: Knowledge | None) -> Knowledge:
    """Return the knowledge that a caller gave, or `load_knowledge()` for None."""
    return load_knowledge() if knowledge is None else require(knowledge, Knowledge, "knowledge")
