"""The part of the knowledge base that applies to one kind of asset, worked out once and shared."""

from dataclasses import dataclass
from functools import lru_cache
from graphlib import TopologicalSorter

from signatures.schema.base import GRADE_RANK, Context, When, applies
from signatures.schema.exams import Comparison, Exam, FromGas, Growth, Limit
from signatures.schema.faults import Fault
from signatures.schema.gas import COMBINED, GasStandard, Triangle
from signatures.schema.gassing import MeasureLimits
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class Link:
    """One feature, seen from its exam."""

    fault: str
    rank: int
    """Of the grade at which the feature is present."""
    strength: float
    very_high: bool


@dataclass(frozen=True, eq=False)
class Signatures:
    """The exams and faults of an asset type. Equal only to itself, which makes it a cheap cache key."""

    knowledge: Knowledge
    exams: dict[str, Exam]
    faults: dict[str, Fault]
    links: dict[str, list[Link]]
    inputs: dict[str, list[str]]
    """Derived exam -> the exams that it is worked out from."""
    compounds: dict[str, list[str]]
    """Exam that the rules derive -> its parts. One that builds on another comes after it."""
    gas_patterns: dict[str, FromGas]
    comparisons: dict[str, Comparison]
    growths: dict[str, Growth]
    of_gases: frozenset[str]
    """The gases, and the exams that are worked out from gases alone."""
    leans_on: dict[str, set[str]]
    """Exam -> the nameplate fields that choose its limits and constants."""
    features: dict[str, list[str]]
    """Fault -> those of its features that this type of asset can be tested for."""
    origins: dict[str, str]
    """Fault -> where its signature comes from, in words."""
    valid_days: dict[str, int]
    """For every exam of the knowledge base."""


@dataclass(frozen=True, eq=False)
class Profile:
    signatures: Signatures
    limits: dict[str, Limit]
    constants: dict[str, dict[str, float]]
    """For each calculation that can be made for this asset."""
    gas_standard: GasStandard | None
    gas_methods: dict[str, tuple[str, bool]]
    """Reported name -> the method's key, and whether it covers this asset."""
    measure_limits: dict[str, MeasureLimits]
    """The step and the levels of each measure of gassing that applies."""


def profile_for(knowledge: Knowledge, context: Context) -> Profile:
    """Return the limits and signatures for an asset. Assets that meet the same conditions share one profile."""
    return _profile_by_fields(knowledge, tuple([(field, context.get(field)) for field in _deciding_fields(knowledge)]))


@lru_cache(maxsize=4096)
def _profile_by_fields(knowledge: Knowledge, fields: tuple[tuple[str, float | str | None], ...]) -> Profile:
    context, known = dict(fields), _known_profiles(knowledge)
    kind = context["type"], *(applies(when, context) for when in _conditions(knowledge))
    if kind not in known:
        known[kind] = _profile(knowledge, context)
    return known[kind]


@lru_cache(maxsize=8)
def _known_profiles(knowledge: Knowledge) -> dict[tuple[object, ...], Profile]:
    return {}


@lru_cache(maxsize=8)
def _conditions(knowledge: Knowledge) -> list[When]:
    """Return each different condition that chooses a limit, a constant, a fault, a gas standard or a gas method."""
    gas = knowledge.gas
    whens = [each.when for section in (knowledge.faults, gas.standards, gas.methods) for each in section.values()]
    whens += [when for exam in knowledge.exams.values() for when in _conditions_of(exam)]
    whens += [limits.when for measure in gas.gassing.measures.values() for limits in measure.limits]
    return list({repr(when): when for when in whens}.values())


@lru_cache(maxsize=8)
def _deciding_fields(knowledge: Knowledge) -> tuple[str, ...]:
    return tuple(sorted({"type"}.union(*_conditions(knowledge))))


def _conditions_of(exam: Exam) -> list[When]:
    constants = exam.calculation.constants if exam.calculation else []
    return [*(limit.when for limit in exam.limits), *(row.when for row in constants)]


def _profile(knowledge: Knowledge, context: Context) -> Profile:
    type_id = str(context["type"])
    faults = tuple(key for key, fault in knowledge.faults_of(type_id).items() if applies(fault.when, context))
    signatures = _signatures(knowledge, type_id, faults)
    limits, constants = {}, {}
    for key, exam in signatures.exams.items():
        if limit := next((limit for limit in exam.limits if applies(limit.when, context)), None):
            limits[key] = limit
        if exam.calculation:
            rows = [row.values for row in exam.calculation.constants if applies(row.when, context)]
            if rows or not exam.calculation.constants:
                constants[key] = rows[0] if rows else {}
    standard = next((each for each in knowledge.gas.standards.values() if applies(each.when, context)), None)
    return Profile(
        signatures, limits, constants, standard, _gas_methods(knowledge, context), _measure_limits(knowledge, context)
    )


def _measure_limits(knowledge: Knowledge, context: Context) -> dict[str, MeasureLimits]:
    chosen = {}
    for key, measure in knowledge.gas.gassing.measures.items():
        if limits := next((limits for limits in measure.limits if applies(limits.when, context)), None):
            chosen[key] = limits
    return chosen


def _gas_methods(knowledge: Knowledge, context: Context) -> dict[str, tuple[str, bool]]:
    """Of the variants that share a name, the one that covers the asset."""
    chosen: dict[str, tuple[str, bool]] = {}
    for key, method in knowledge.gas.methods.items():
        name = (method.reported_as if isinstance(method, Triangle) else None) or key
        covers = applies(method.when, context)
        if name not in chosen or (covers and not chosen[name][1]):
            chosen[name] = key, covers
    return chosen


@lru_cache(maxsize=64)
def _signatures(knowledge: Knowledge, type_id: str, fault_ids: tuple[str, ...]) -> Signatures:
    exams = knowledge.exams_of(type_id)
    faults = {key: knowledge.faults[key] for key in fault_ids}
    links: dict[str, list[Link]] = {}
    for key, fault in faults.items():
        for exam_id, feature in fault.features.items():
            if exam_id in exams:
                rank = GRADE_RANK[knowledge.grade_of_word(exam_id, feature.value) or "abnormal"]
                strength = knowledge.ranking.strengths[feature.effectiveness]
                links.setdefault(exam_id, []).append(Link(key, rank, strength, feature.effectiveness == "very_high"))
    inputs = {key: names for key, exam in exams.items() if (names := _inputs(knowledge, exam))}
    parts = {key: names for key, exam in exams.items() if (names := exam.worst_of or exam.all_of)}
    compounds = {key: parts[key] for key in TopologicalSorter(parts).static_order() if key in parts}
    patterns = {key: exam.from_gas for key, exam in exams.items() if exam.from_gas}
    leans_on = {key: set[str]().union(*_conditions_of(exam)) for key, exam in exams.items()}
    comparisons = {key: exam.comparison for key, exam in exams.items() if exam.comparison}
    gases = frozenset(knowledge.gas.gases)
    of_gases = gases | {key for key, names in inputs.items() if gases.issuperset(names)}
    return Signatures(
        knowledge,
        exams,
        faults,
        links,
        inputs,
        compounds,
        patterns,
        comparisons,
        {key: exam.growth for key, exam in exams.items() if exam.growth},
        of_gases,
        leans_on,
        features={key: [exam for exam in fault.features if exam in exams] for key, fault in faults.items()},
        origins={key: knowledge.cite(fault.origin) for key, fault in faults.items()},
        valid_days={key: knowledge.valid_days(key) for key in knowledge.exams},
    )


def _inputs(knowledge: Knowledge, exam: Exam) -> list[str]:
    if exam.from_gas:
        name = exam.from_gas.method
        return list((knowledge.gas.combined if name == COMBINED else knowledge.gas.methods[name]).gases)
    if exam.comparison:
        return [exam.comparison.of]
    if exam.growth:
        return [exam.growth.of]
    return exam.worst_of or exam.all_of or (exam.calculation.of if exam.calculation else [])
