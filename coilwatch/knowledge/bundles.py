"""Moves local knowledge between sites."""

import re
from dataclasses import dataclass
from pathlib import Path

from coilwatch.fleet.values import as_path
from coilwatch.knowledge.local import knowledge_folder, local_documents, save_local_file
from engine.life.selection import check_rul_signatures
from signatures.bundle import Difference, differences, pack
from signatures.loader import build_knowledge
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import Document, read_file


@dataclass(frozen=True)
class BundleImport:
    """What importing a bundle changes, and where it was saved, if it was."""

    differences: list[Difference]
    """What the bundle changes in the knowledge now in force."""
    saved_as: Path | None


def export_bundle(local: str | Path | None = None) -> str:
    """Return the site's local signatures, exams and limits as one text, for another site.

    Parameters
    ----------
    local : str or Path, optional
        The site's knowledge folder. Default: `COILWATCH_KNOWLEDGE`, else `coilwatch-knowledge` in the working
        folder.

    Returns
    -------
    str
        YAML that `import_bundle` takes.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("site.yaml").write_text("faults: {oil.acidity: {severity: high}}")
    >>> "severity: high" in coilwatch.export_bundle("site.yaml")
    True
    """
    return pack(local_documents(local))


def import_bundle(bundle: str | Path, local: str | Path | None = None, *, apply: bool = False) -> BundleImport:
    """Check a bundle against the site's knowledge, tell what it would change, and save it if asked.

    Local files are read in order of name and the later one wins. The comparison uses the name under which the
    bundle would be saved.

    Parameters
    ----------
    bundle : str or Path
        A file that holds the text from `export_bundle`, or any knowledge file.
    local : str or Path, optional
        The site's knowledge folder. Default: `COILWATCH_KNOWLEDGE`, else `coilwatch-knowledge` in the working
        folder.
    apply : bool, default False
        Whether to save it in the local folder.

    Returns
    -------
    BundleImport
        The `differences`, and the path that it was `saved_as`, or None.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("site.yaml").write_text("faults: {oil.acidity: {severity: high}}")
    >>> [change.after for change in coilwatch.import_bundle("site.yaml").differences]
    ['high']
    """
    bundle = as_path(bundle, "bundle")
    incoming = read_file(bundle)
    name = f"imported-{re.sub(r'[^a-z0-9]+', '-', bundle.stem.lower()).strip('-')[:60] or 'bundle'}.yaml"
    changes = differences(build_knowledge(list(_present(local).values())), try_local_file(name, incoming, local))
    return BundleImport(changes, save_local_file(name, bundle.read_bytes(), local) if apply and changes else None)


def try_local_file(name: str, document: Document, local: str | Path | None = None) -> Knowledge:
    """Return the knowledge that would be in force with the document saved under this name, or raise KnowledgeError."""
    return _checked(_present(local) | {name: document})


def try_without_local_file(name: str, local: str | Path | None = None) -> Knowledge:
    """Return the knowledge that would be in force without this local file, or raise KnowledgeError."""
    return _checked({other: document for other, document in _present(local).items() if other != name})


def _checked(by_name: dict[str, Document]) -> Knowledge:
    documents = [each for _, each in sorted(by_name.items())]
    knowledge = build_knowledge(documents)
    check_rul_signatures(knowledge, documents)
    return knowledge


def _present(local: str | Path | None) -> dict[str, Document]:
    documents = local_documents(local) if knowledge_folder(local).exists() else []
    return {Path(document.name).name: document for document in documents}
