"""Reads one knowledge file into plain data, and remembers the line of every key."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

MAX_BYTES = 5_000_000
MAX_DEPTH = 30
MAX_NODES = 500_000
"""Counted with every alias written out, so that a small file cannot unfold into a huge one."""

KeyPath = tuple[str | int, ...]
_MERGE_TAG = "tag:yaml.org,2002:merge"
_TEXT_TAG = "tag:yaml.org,2002:str"
_NUMBER_TAGS = ("tag:yaml.org,2002:int", "tag:yaml.org,2002:float")
_SECTION_OF_TEXTS = "layouts"
"""Its numbers stay as they are written, since a header or a tap 01 is not 1.0."""
_NUMBER_AFTER_A_COLON = re.compile(r"[\w.]+:\s*[-+.]?\d")


class KnowledgeError(ValueError):
    """Knowledge that cannot be used. Each line of the message names a file and a line.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("site.yaml").write_text("settings: {gas_standard: ours}")
    >>> try:
    ...     coilwatch.load_knowledge("site.yaml")
    ... except coilwatch.KnowledgeError as error:
    ...     print("site.yaml" in str(error))
    True
    """


@dataclass(frozen=True)
class Document:
    name: str
    content: dict[str, Any]
    lines: dict[KeyPath, int]


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Reads scalars as YAML 1.2 does: `no` and `2020-01-01` stay text, `010` is ten and `1e-3` is a number."""

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012


for _tag, _pattern, _first in (
    ("null", r"~|null|", ["~", "n", ""]),
    ("bool", r"true|false|True|False", list("tfTF")),
    ("int", r"[-+]?(?:0|[1-9][0-9]{0,17})", list("-+0123456789")),
    ("float", r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?", list("-+0123456789.")),
    ("merge", r"<<", ["<"]),
):
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"^(?:{_pattern})$"), _first)


def read_file(path: Path, *, check_size: bool = True) -> Document:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise KnowledgeError(f"{path}: cannot be read: {error.strerror}") from error
    return read_text(raw, str(path), check_size=check_size)


def read_text(text: str | bytes, name: str, *, check_size: bool = True) -> Document:
    """Read YAML text. Bytes may be UTF-8, or UTF-16 with a byte-order mark."""
    if len(text) > MAX_BYTES:
        raise KnowledgeError(f"{name}: larger than the {MAX_BYTES // 1_000_000} MB that a knowledge file may be")
    lines: dict[KeyPath, int] = {(): 1}
    try:
        if check_size:
            _check_size(text, name)
        loader = _Loader(text)
        root = loader.get_single_node()
        if root is None:
            return Document(name, {}, lines)
        if not isinstance(root, yaml.MappingNode):
            raise KnowledgeError(f"{name}:1: expected sections such as `exams:` or `faults:`")
        _note_lines(root, (), lines, name)
        for key, section in root.value:
            if key.value == _SECTION_OF_TEXTS:
                _keep_numbers_as_text(section)
        return Document(name, _plain_data(root, loader), lines)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise KnowledgeError(f"{name}:{line}: not valid YAML: {error.problem}{_unseen_cause(text, line)}") from error
    except (yaml.YAMLError, UnicodeError) as error:
        raise KnowledgeError(f"{_place_of_bad_byte(text, name)}: not readable as text; save it as UTF-8") from error


def _unseen_cause(text: str | bytes, line: int) -> str:
    """Return advice on a character that looks like a space, on this line or the one before."""
    if isinstance(text, bytes):
        text = text.decode("utf-8", "replace")
    near = text.splitlines()[max(0, line - 2) : line]
    if any(each.lstrip(" ").startswith("\t") for each in near):
        return "; indent with spaces, not tabs"
    if any("\xa0" in each for each in near):
        return "; a no-break space, as web pages have, stands on this line or the one before"
    return ""


def _place_of_bad_byte(text: str | bytes, name: str) -> str:
    if isinstance(text, bytes):
        try:
            text.decode("utf-8")
        except UnicodeDecodeError as error:
            return f"{name}:{len(text[: error.start + 1].splitlines())}"
    return name


def _check_size(text: str | bytes, name: str) -> None:
    """Walks the events first, because building a very deep tree would overflow the C stack."""
    anchored: dict[str, tuple[int, int]] = {}
    open_collections: list[tuple[str | None, int]] = []
    deepest: list[int] = []
    nodes = 0
    for event in yaml.parse(text, Loader=_Loader):
        where = f"{name}:{event.start_mark.line + 1 if event.start_mark else 1}"
        depth = len(open_collections)
        if tag := getattr(event, "tag", None):
            raise KnowledgeError(f"{where}: tags such as {tag} are not allowed")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchored:
                raise KnowledgeError(f"{where}: *{event.anchor} does not refer to a finished anchor")
            size, height = anchored[event.anchor]
            nodes, depth = nodes + size, depth + height
        elif isinstance(event, yaml.ScalarEvent):
            nodes += 1
            if event.anchor:
                anchored[event.anchor] = (1, 0)
        elif isinstance(event, yaml.CollectionStartEvent):
            open_collections.append((event.anchor, nodes))
            deepest.append(depth + 1)
            nodes += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            (anchor, nodes_before), depth = open_collections.pop(), deepest.pop()
            if anchor:
                anchored[anchor] = (nodes - nodes_before, depth - len(open_collections))
        if deepest:
            deepest[-1] = max(deepest[-1], depth)
        if depth > MAX_DEPTH:
            raise KnowledgeError(f"{where}: nested more than {MAX_DEPTH} deep")
        if nodes > MAX_NODES:
            raise KnowledgeError(f"{where}: more than {MAX_NODES:,} values once aliases are written out")


def _plain_data(node: yaml.Node, loader: _Loader) -> Any:
    """Return a node as dicts, lists and scalars. PyYAML's own way allows for tags and cycles, and is far slower."""
    if node.tag == _TEXT_TAG:
        return node.value
    if isinstance(node, yaml.SequenceNode):
        return [_plain_data(item, loader) for item in node.value]
    if isinstance(node, yaml.MappingNode):
        loader.flatten_mapping(node)  # Writes out each `<<`.
        return {key.value: _plain_data(value, loader) for key, value in node.value}
    return loader.construct_object(node)


def _keep_numbers_as_text(node: yaml.Node) -> None:
    if isinstance(node, yaml.SequenceNode):
        for item in node.value:
            _keep_numbers_as_text(item)
    elif isinstance(node, yaml.MappingNode):
        for _, value in node.value:
            _keep_numbers_as_text(value)
    elif node.tag in _NUMBER_TAGS:
        node.tag = _TEXT_TAG


def _refuse_lost_numbers(mapping: yaml.MappingNode, name: str) -> None:
    """Within braces, YAML takes `a: 25,000` for 25 and a key `000`, and `a:5` for a key. Both keys would be dropped."""
    before: yaml.Node | None = None
    for key, value in mapping.value:
        if value.value == "" and value.tag != _TEXT_TAG:
            where = f"{name}:{key.start_mark.line + 1}"
            if before is not None and before.tag in _NUMBER_TAGS and key.value[:1].isdecimal():
                written = f"{before.value},{key.value}"
                raise KnowledgeError(f"{where}: `{written}` has a comma; write numbers such as 25000 or 1.5")
            if _NUMBER_AFTER_A_COLON.match(key.value):
                raise KnowledgeError(f"{where}: `{key.value}` needs a plain space after its colon")
        before = value


def _note_lines(node: yaml.Node, path: KeyPath, lines: dict[KeyPath, int], name: str) -> None:
    if isinstance(node, yaml.SequenceNode):
        for index, item in enumerate(node.value):
            item_path = (*path, index)
            lines[item_path] = item.start_mark.line + 1
            _note_lines(item, item_path, lines, name)
    elif isinstance(node, yaml.MappingNode):
        for key, value in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise KnowledgeError(f"{name}:{line}: a key must be plain text")
            key_path = (*path, key.value)
            if key_path in lines:
                first = lines[key_path]
                raise KnowledgeError(f"{name}:{line}: `{key.value}` is given twice (first on line {first})")
            if key.tag != _MERGE_TAG:
                key.tag = _TEXT_TAG
            lines[key_path] = line
            _note_lines(value, key_path, lines, name)
        if node.flow_style:
            _refuse_lost_numbers(node, name)
