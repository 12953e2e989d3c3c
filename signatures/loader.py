"""Lays local knowledge files over the master and validates the result."""

import difflib
import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from signatures.references import broken_references
from signatures.schema.knowledge import FORMAT_VERSION, READABLE_FORMATS, Knowledge
from signatures.upgrade import retired_rules_for, upgraded, without_orphans
from signatures.yaml_reader import Document, KeyPath, KnowledgeError, read_file

MASTER_FOLDER = Path(__file__).parent / "master"
MAX_PROBLEMS_SHOWN = 12
_SECTIONS = sorted(set(Knowledge.model_fields) - {"version", "local"})


def load_knowledge(*local: str | Path) -> Knowledge:
    """The master knowledge base, with the given files or folders laid over it in order."""
    documents = [read_file(file) for path in local for file in knowledge_files(Path(path))]
    return build_knowledge(documents) if documents else _master_knowledge()


def knowledge_files(path: Path) -> list[Path]:
    """A file itself, or the YAML files of a folder in order of name."""
    if not path.is_dir():
        return [path]
    files = (file for file in path.iterdir() if file.suffix.lower() in (".yaml", ".yml"))
    return sorted((file for file in files if not file.name.startswith(".")), key=lambda file: file.name)


@cache
def master_documents() -> tuple[Document, ...]:
    """Return the shipped files."""
    # These files are the package's own, and the check would parse each of them a second time at every start.
    return tuple(read_file(file, check_size=False) for file in knowledge_files(MASTER_FOLDER))


@cache
def _master_content() -> dict[str, Any]:
    return merge(master_documents())


@cache
def _master_knowledge() -> Knowledge:
    return build_knowledge([])


def build_knowledge(local: Sequence[Document]) -> Knowledge:
    shipped = _master_content()
    local = [upgraded(document, shipped["gas"]["gases"]) for document in local]
    documents = [*master_documents(), *retired_rules_for(local), *local]
    changed_locally = {key: Path(document.name).name for document in local for key in _entries_of(document)}
    content = without_orphans(merge(documents), shipped, changed_locally) if local else shipped
    # Examples change no answer, so editing them must not make a sweep start again.
    in_force = {section: entries for section, entries in content.items() if section != "examples"}
    version = hashlib.sha256(json.dumps(in_force).encode()).hexdigest()[:12]
    try:
        knowledge = Knowledge.model_validate({**content, "version": version, "local": changed_locally})
    except ValidationError as error:
        problems = ((problem["loc"], explain(problem)) for problem in error.errors())
        raise refusal(problems, local or documents) from None
    if broken := list(broken_references(knowledge)):
        raise refusal(broken, local or documents)
    return knowledge


def _entries_of(document: Document) -> Iterator[str]:
    """Yield `section.id` for each entry that the document adds or changes, and the same for each rule and check."""
    for section, entries in document.content.items():
        for key, entry in entries.items() if isinstance(entries, dict) else ():
            yield f"{section}.{key}"
            if (section, key) == ("decision", "rules") and isinstance(entry, dict):
                yield from (f"decision.rules.{rule}" for rule in entry)
            if (section, key) == ("decision", "standing") and isinstance(entry, dict):
                yield from (f"decision.standing.checks.{check}" for check in entry.get("checks") or ())


def merge(documents: Iterable[Document]) -> dict[str, Any]:
    """Mappings merge key by key, `aliases` add up, any other value replaces, and `null` removes."""
    content: dict[str, Any] = {}
    for document in documents:
        sections = {name: entries for name, entries in document.content.items() if entries is not None}
        _check_sections(document, sections.pop("format", FORMAT_VERSION), sections)
        content = _lay_over(content, sections)
    return content


def _check_sections(document: Document, version: object, sections: Iterable[str]) -> None:
    if str(version) not in map(str, READABLE_FORMATS):
        raise KnowledgeError(
            f"{document.name}:{document.lines.get(('format',), 1)}: format {version} is not one that this release "
            f"reads (it reads up to {FORMAT_VERSION}); a newer Coilwatch may have written it"
        )
    for name in sections:
        if name not in _SECTIONS:
            close = difflib.get_close_matches(name, _SECTIONS, n=1)
            hint = f"did you mean `{close[0]}`?" if close else f"the sections are {', '.join(_SECTIONS)}"
            raise KnowledgeError(f"{document.name}:{document.lines.get((name,), 1)}: unknown section `{name}`; {hint}")


def _lay_over(base: dict[str, Any], top: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in top.items():
        below = merged.get(key)
        if value is None and key in merged:
            del merged[key]
        elif isinstance(value, dict):
            merged[key] = _lay_over(below if isinstance(below, dict) else {}, value)
        elif key == "aliases" and isinstance(value, list) and isinstance(below, list):
            merged[key] = below + [alias for alias in value if alias not in below]
        elif value is not None:
            merged[key] = value
    return merged


def explain(problem: Any) -> str:
    """Return one of pydantic's errors in plain words."""
    if problem["type"] == "missing":
        return "is required"
    if problem["type"] == "extra_forbidden":
        return "is not a known field"
    message = str(problem["msg"]).removeprefix("Value error, ")
    given = problem["input"]
    return message if isinstance(given, dict | list) else f"{message}, not {str(given)[:60]!r}"


def refusal(problems: Iterable[tuple[KeyPath, str]], documents: Sequence[Document]) -> KnowledgeError:
    """Pass only the local files, where there are any: the master is sound until one of them changes it."""
    lines = list(dict.fromkeys(_locate(path, message, documents) for path, message in problems))
    hidden = len(lines) - MAX_PROBLEMS_SHOWN
    return KnowledgeError("\n".join(lines[:MAX_PROBLEMS_SHOWN] + [f"and {hidden} more"] * (hidden > 0)))


def _locate(path: KeyPath, message: str, documents: Sequence[Document]) -> str:
    file, line = place_of(path, documents)
    shown = ".".join(str(step) for step in path if "[" not in str(step))
    return f"{file}:{line}: {shown}: {message}"


def place_of(path: KeyPath, documents: Sequence[Document]) -> tuple[str, int]:
    """Return the file and line of a key: in the last file among those that spell out most of the path."""
    best: KeyPath = ()
    blamed = documents[-1]
    for document in documents:
        found: KeyPath = ()
        for step in path:
            # pydantic puts the names of union members into the path; no file has those.
            if (*found, step) in document.lines:
                found = (*found, step)
            elif len(found) < 2:
                break
        if len(found) >= len(best):
            best, blamed = found, document
    return blamed.name, blamed.lines[best]
