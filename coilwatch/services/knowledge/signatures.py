"""Checks a site's knowledge, and saves one signature that an engineer wrote."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal, get_args

from coilwatch.errors import InputError
from coilwatch.fleet.values import require
from coilwatch.knowledge.bundles import try_local_file
from coilwatch.knowledge.local import documents_with, existing_knowledge, knowledge_folder, save_local_file
from coilwatch.services.knowledge.examples import check_examples
from engine.life.selection import check_rul_signatures
from signatures.loader import build_knowledge
from signatures.loader import load_knowledge as load_master
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import read_text

Section = Literal["faults", "rul_signatures"]
_SAVED_BY = "# Saved by "


@dataclass(frozen=True)
class KnowledgeCheck:
    """A knowledge base that passed its checks, the number of local files in it, and what is doubtful in it."""

    knowledge: Knowledge
    local_files: int
    warnings: list[str]


def check_knowledge(local: str | Path | None = None, extra: Iterable[str | Path] = ()) -> KnowledgeCheck:
    """Check the site's knowledge and the names in its examples, and find faults that could never be diagnosed.

    Parameters
    ----------
    local : str or Path, optional
        The site's knowledge folder. Default: `COILWATCH_KNOWLEDGE`, else `coilwatch-knowledge` in the working
        folder.
    extra : list of str or Path, optional
        Files or folders to try on top of the site's own.

    Returns
    -------
    KnowledgeCheck
        The `knowledge`, the number of `local_files`, and `warnings`.

    Raises
    ------
    KnowledgeError
        If a file is not valid. The message names the file and line.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("site.yaml").write_text("faults: {oil.acidity: {severity: high}}")
    >>> coilwatch.check_knowledge(extra=["site.yaml"]).local_files
    1
    """
    documents = documents_with(local, extra)
    if documents:
        load_master()  # A shipped rule is checked only against the master, since a site may remove what it names.
    knowledge = build_knowledge(documents)
    check_rul_signatures(knowledge, documents)
    check_examples(knowledge, documents)
    reachable = {
        key
        for asset_type in knowledge.asset_types
        for key, fault in knowledge.faults_of(asset_type).items()
        if fault.features.keys() & knowledge.exams_of(asset_type)
    }
    warnings = [
        f"{key} can never be found: no asset type has both its component and one of its exams"
        for key in knowledge.faults
        if key not in reachable
    ]
    return KnowledgeCheck(knowledge, len(documents), warnings)


def save_signature(
    text: str, section: Section, who: str, *, replaces: str = "", local: str | Path | None = None
) -> str | None:
    """Save one signature in the local knowledge folder, if the whole knowledge base stays valid with it.

    Parameters
    ----------
    text : str
        YAML with one signature under its section.
    section : {"faults", "rul_signatures"}
        The kind of signature.
    who : str
        The author, noted at the end of the file.
    replaces : str, optional
        The id of the signature that is being edited. Without it, the id must be new.
    local : str or Path, optional
        The site's knowledge folder. Default: `COILWATCH_KNOWLEDGE`, else `coilwatch-knowledge` in the working
        folder.

    Returns
    -------
    str or None
        The signature's id, or None if the text removes it.

    Examples
    --------
    >>> coilwatch.save_signature("faults: {oil.acidity: {severity: high}}", "faults", "me", replaces="oil.acidity")
    'oil.acidity'
    >>> coilwatch.load_knowledge().faults["oil.acidity"].severity
    'high'
    """
    if section not in get_args(Section):
        raise InputError(f"section: {section!r} is not {' or '.join(get_args(Section))}")
    text = require(text, str, "text").replace("\r\n", "\n")
    document = read_text(text, "line")
    key = _only_key(document.content.get(section), section, replaces)
    if not replaces and key in getattr(existing_knowledge(local), section):
        raise InputError(f"there is already a signature {key}; edit that one, or choose another id")
    is_in_force = key in getattr(try_local_file(_file_name(section, key), document, local), section)
    if not is_in_force and not replaces:
        raise InputError(f"{key} is empty")
    signed = f"{text.rstrip()}\n{_SAVED_BY}{' '.join(who.split())} on {date.today()}\n"
    save_local_file(_file_name(section, key), signed.encode(), local)
    return key if is_in_force else None


def saved_signature_text(section: Section, key: str, local: str | Path | None) -> str | None:
    """Return the text that `save_signature` last saved for this signature, or None."""
    path = knowledge_folder(local) / _file_name(section, key)
    if not path.is_file():
        return None
    return path.read_text(encoding="utf-8", errors="replace").partition(_SAVED_BY)[0]


def _only_key(entries: object, section: Section, replaces: str) -> str:
    if not isinstance(entries, dict) or len(entries) != 1 or (replaces and replaces not in entries):
        which = f", {replaces}," if replaces else ""
        raise InputError(f"give one signature{which} under `{section}:`")
    key = str(next(iter(entries)))
    if not re.fullmatch(r"[a-z][a-z0-9_.]{0,119}", key):  # It becomes part of a file's name.
        raise InputError(f"{key[:60]!r} cannot name a signature: use small letters, digits, underscores and dots")
    return key


def _file_name(section: Section, key: str) -> str:
    """The name sorts after other local files, so that what an engineer sees and saves in the editor is what holds."""
    return f"web-{section}-{key}.yaml"
