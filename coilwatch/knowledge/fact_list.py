"""Lists the facts that rules can test, from their declarations. A family such as `grade.EXAM` is listed once."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import get_args

from signatures.facts import RATE_MEANING, RATIO_MEANING, Fact, asset_facts, check_facts, subject_facts
from signatures.schema.decision import Subject
from signatures.schema.knowledge import Knowledge

_EVERYWHERE = "any rule or check"
_NUMBER = "a number"


@dataclass(frozen=True, slots=True)
class ListedFact:
    """A fact, or a family of facts."""

    id: str
    used_in: str
    """The `about` of the rules that can test it, or "check", or both kinds."""
    values: str
    meaning: str


def listed_facts(knowledge: Knowledge) -> list[ListedFact]:
    """Return every fact: those of the asset, those of each subject, and those of checks."""
    types = ", ".join(knowledge.asset_types)
    facts = [
        ListedFact("FIELD", _EVERYWHERE, "those of the field", "A nameplate field; see `kb list nameplate`"),
        ListedFact("asset", _EVERYWHERE, "an asset's id", "The asset"),
        ListedFact("type", _EVERYWHERE, types, "Its type"),
        ListedFact("kind", _EVERYWHERE, types, "The type whose limits it shares"),
        ListedFact("age_years", _EVERYWHERE, _NUMBER, "The years since it was built"),
        *_families(knowledge, asset_facts(knowledge), _EVERYWHERE),
        ListedFact("rate.EXAM", _EVERYWHERE, _NUMBER, RATE_MEANING),
        ListedFact("ratio.EXAM/EXAM", _EVERYWHERE, _NUMBER, RATIO_MEANING),
    ]
    for subject in get_args(Subject):
        facts += _families(knowledge, subject_facts(knowledge, subject), subject)
    facts += _families(knowledge, check_facts(knowledge), "check")
    return list(dict.fromkeys(facts))


def _families(knowledge: Knowledge, declared: Mapping[str, Fact], used_in: str) -> Iterator[ListedFact]:
    for name, fact in declared.items():
        if fact.inputs:
            continue  # One of the rates and ratios that the site's rules name.
        meaning = fact.meaning
        if fact.ground == "measure":
            name = f"MEASURE{name.removeprefix(fact.of)}"
            is_first = name.endswith(".gassing")
            meaning += f". A MEASURE is one of {', '.join(knowledge.gas.gassing.measures)}" * is_first
        elif fact.of and name.endswith(f".{fact.of}"):
            name = name.removesuffix(fact.of) + _placeholder(knowledge, fact.of)
        yield ListedFact(name, used_in, _values(knowledge, fact), meaning)


def _placeholder(knowledge: Knowledge, key: str) -> str:
    if key in knowledge.exams:
        return "EXAM"
    return "FAULT" if key in knowledge.faults else "EVENT"


def _values(knowledge: Knowledge, fact: Fact) -> str:
    if fact.values is None:
        return _NUMBER
    if fact.values == knowledge.exams:
        return "an exam's id"
    if fact.values == knowledge.faults:
        return "a fault's id"
    return ", ".join(str(value).lower() if isinstance(value, bool) else value for value in fact.values)
