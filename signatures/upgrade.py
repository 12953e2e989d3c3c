"""Keeps local files of an earlier release working: moves their keys, and drops what depends on things they remove."""

import re
from collections.abc import Collection, Sequence
from copy import deepcopy
from pathlib import Path
from typing import Any, get_args

from pydantic import PositiveInt, TypeAdapter, ValidationError

from signatures.schema.base import GRADES, Condition, Fraction, Id, OffNormal, Section, When
from signatures.schema.faults import Effectiveness, Severity
from signatures.yaml_reader import Document, KnowledgeError, read_file

Rules = dict[str, dict[str, Any] | None]
_RETIRED_RULES = Path(__file__).with_name("retired_rules.yaml")

_SHIPPED_FAULT_RULES = (
    "possible_fault",
    "likely_serious_fault",
    "discharge_without_hydrogen",
    "odd_current_with_a_true_ratio",
    "likely_fault_far_out",
    "possible_critical_fault",
    "likely_serious_fault_far_out",
    "possible_critical_fault_far_out",
)


class _FaultCondition(Section):
    """An entry of `ranking.conditions`."""

    condition: Condition
    severity: Severity
    score: Fraction
    grade: OffNormal
    effectiveness: Effectiveness = "low"


class _StatusCondition(Section):
    """An entry of `gas.conditions`."""

    status: PositiveInt
    only_gases: list[Id] = []
    faults: list[str] = []
    when: When = {}
    steady: bool = False
    condition: Condition
    note: str = ""


def upgraded(document: Document, gases: Sequence[str]) -> Document:
    """Return the document with its format 1 policy as decision rules. `gases` are the ids of the dissolved gases."""
    content = deepcopy(document.content)
    rules: Rules = {}
    if entries := _take(document, content, "ranking", "conditions", list[_FaultCondition]):
        rules |= dict.fromkeys(_SHIPPED_FAULT_RULES)
        rules |= _first_wins("fault_condition", [_fault_rule(entry) for entry in entries])
    by_grade = _take(document, content, "ranking", "finding_conditions", dict[OffNormal, Condition])
    for grade, condition in (by_grade or {}).items():
        rules[f"{grade}_result"] = {"condition": condition}
    if entries := _take(document, content, "gas", "conditions", list[_StatusCondition]):
        rules |= _first_wins("status_condition", [_status_rule(entry, gases) for entry in entries])
    for key, rule in rules.items():
        _put(content, ("decision", "rules", key), rule)

    if days := _take(document, content, "gas", "steady_days", int):
        _put(content, ("gas", "gassing", "tests", "active", "look_back_days"), days)
    vanishing = _take(document, content, "gas", "vanishing", dict[str, float]) or {}
    if "fall" in vanishing:
        _put(content, ("gas", "gassing", "slips", "factor"), vanishing["fall"])
    if "within_days" in vanishing:
        _put(content, ("gas", "gassing", "falls", "remembered_days"), vanishing["within_days"])
    return _with_layouts(Document(document.name, content, document.lines))


def _with_layouts(document: Document) -> Document:
    """Return the document with the formats and kept mappings of formats 1 and 2 as layouts."""
    content, lines = document.content, dict(document.lines)
    for section, convert in (("formats", _format_as_layout), ("layouts", _mapping_as_layout)):
        for name, entry in (_take(document, content, "intake", section, Rules) or {}).items():
            _put(content, ("layouts", name), None if entry is None else convert(entry))
        moved = {("layouts", *path[2:]): line for path, line in lines.items() if path[:2] == ("intake", section)}
        lines = moved | lines
    return Document(document.name, content, lines)


def _format_as_layout(entry: dict[str, Any]) -> dict[str, Any]:
    return {"when_headers" if key == "known_by" else key: value for key, value in entry.items()} | {
        "from_program": True
    }


def _mapping_as_layout(entry: dict[str, Any]) -> dict[str, Any]:
    layout = {"only_headers" if key == "headers" else key: value for key, value in entry.items()}
    if isinstance(columns := layout.get("columns"), dict):
        # These signs counted for nothing in a name, and must not make a pattern of it.
        layout["columns"] = {re.sub(r"[*{}]", " ", header): meaning for header, meaning in columns.items()}
    return layout


def _take(document: Document, content: dict[str, Any], section: str, key: str, kind: Any) -> Any:
    """Remove a key from the content, and return its checked value."""
    entries = content.get(section)
    value = entries.pop(key, None) if isinstance(entries, dict) else None
    if value is None:
        return None
    try:
        return TypeAdapter(kind).validate_python(value)
    except ValidationError as error:
        problem = error.errors()[0]
        path = ".".join(map(str, (section, key, *problem["loc"])))
        raise KnowledgeError(f"{document.name}:{document.lines[section, key]}: {path}: {problem['msg']}") from None


def _put(content: dict[str, Any], path: tuple[str, ...], value: Any) -> None:
    for step in path[:-1]:
        if not isinstance(content.get(step), dict):
            content[step] = {}
        content = content[step]
    content.setdefault(path[-1], value)


def _first_wins(prefix: str, rules: list[dict[str, Any]]) -> Rules:
    keys = [f"{prefix}_{number}" for number in range(1, len(rules) + 1)]
    return {keys[index]: rule | {"instead_of": keys[index + 1 :]} for index, rule in enumerate(rules)}


def _from(word: str, scale: Sequence[str]) -> list[str]:
    return list(scale[scale.index(word) :])


def _fault_rule(entry: _FaultCondition) -> dict[str, Any]:
    return {
        "title": f"A fault of at least {entry.severity} severity has a result that is at least {entry.grade}",
        "about": "each_fault",
        "when": {
            "fault.severity": _from(entry.severity, get_args(Severity)),
            "fault.own_score": {"from": entry.score},
            f"fault.grade.{entry.effectiveness}": _from(entry.grade, GRADES),
        },
        "condition": entry.condition,
    }


def _status_rule(entry: _StatusCondition, gases: Sequence[str]) -> dict[str, Any]:
    when = entry.model_dump(by_alias=True, exclude_none=True)["when"]
    when["gas.status"] = {"from": entry.status, "up_to": entry.status}
    if entry.faults:
        when["gas.fault"] = entry.faults
    if entry.steady:
        when["gas.gassing"] = ["none"]
    unless = []
    for name in gases if entry.only_gases else ():
        too_high = ["unacceptable"] if name in entry.only_gases else GRADES[min(entry.status, len(GRADES)) - 1 :]
        unless.append({f"grade.{name}": list(too_high)})
    title = entry.note or f"Dissolved gas is at status {entry.status}"
    return {"title": title.rstrip("."), "when": when, "unless": unless, "condition": entry.condition}


def retired_rules_for(local: Sequence[Document]) -> list[Document]:
    """Return the rules of an earlier release that a site's files change or replace, to lay beneath those files."""
    named: set[object] = set()
    for document in local:
        decision = document.content.get("decision")
        rules = decision.get("rules") if isinstance(decision, dict) else None
        for key, rule in rules.items() if isinstance(rules, dict) else ():
            replaced = rule.get("instead_of") if isinstance(rule, dict) else None
            named.update([key], map(str, replaced) if isinstance(replaced, list) else ())
    if not named:
        return []
    retired = read_file(_RETIRED_RULES)
    rules = {key: rule for key, rule in retired.content["decision"]["rules"].items() if key in named}
    return [Document(retired.name, {"decision": {"rules": rules}}, retired.lines)]


def without_orphans(
    content: dict[str, Any], shipped: dict[str, Any], changed_locally: Collection[str]
) -> dict[str, Any]:
    """Return the merged content without the shipped references to exams and components that a site has removed.

    The site could not have known of the entries that a later release adds. Its own entries are left to be checked.
    """
    if not all(isinstance(content.get(section), dict) for section in ("exams", "faults", "components")):
        return content
    exams, faults = dict(content["exams"]), dict(content["faults"])
    if shipped["exams"].keys() <= exams.keys() and shipped["components"].keys() <= content["components"].keys():
        return content
    for _ in range(2):  # A method can depend on an exam that itself depends on a removed one.
        for key in [key for key in exams if f"exams.{key}" not in changed_locally]:
            exams[key] = _without_names(
                exams[key], ("worst_of", "not_graded_if"), shipped["exams"].keys() - exams.keys()
            )
            if not all(name in exams for name in _needed_exams(exams[key])):
                del exams[key]
    removed = shipped["exams"].keys() - exams.keys()
    for key in [key for key in faults if key in shipped["faults"] and isinstance(faults[key], dict)]:
        faults[key] = _without_names(faults[key], ("features", "by_products", "confirming_tests"), removed)
        is_orphan = not faults[key].get("features") or key.partition(".")[0] not in content["components"]
        if is_orphan and f"faults.{key}" not in changed_locally:
            del faults[key]
    return content | {"exams": exams, "faults": faults}


def _without_names(entry: dict[str, Any], fields: tuple[str, ...], removed: Collection[str]) -> dict[str, Any]:
    kept = dict(entry)
    for field in fields:
        names = entry.get(field)
        if isinstance(names, dict):
            kept[field] = {name: value for name, value in names.items() if name not in removed}
        elif isinstance(names, list):
            kept[field] = [name for name in names if not isinstance(name, str) or name not in removed]
    return kept


def _needed_exams(exam: dict[str, Any]) -> list[str]:
    calculation, comparison = exam.get("calculation", {}), exam.get("comparison", {})
    single = [exam.get("reports_as"), comparison.get("of"), comparison.get("unless_known")]
    single.append(exam.get("growth", {}).get("of"))
    return [*calculation.get("of", ()), *calculation.get("against", ()), *filter(None, single)]
