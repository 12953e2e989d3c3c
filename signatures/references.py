"""Checks that every name in the knowledge base refers to something that exists."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from pydantic import BaseModel

from signatures.life_references import broken_life_references
from signatures.names import Mistake, in_when, unknown_names
from signatures.rule_references import broken_in_decision
from signatures.schema.decision import Check, DecisionRule
from signatures.schema.gas import COMBINED, TOTAL, GasRow, Ratios, Triangle
from signatures.schema.knowledge import Knowledge
from signatures.schema.layouts import IGNORE, UNREAD
from signatures.yaml_reader import KeyPath


def broken_references(knowledge: Knowledge) -> Iterator[Mistake]:
    yield from _in_asset_types(knowledge)
    yield from _in_exams(knowledge)
    yield from _in_faults(knowledge)
    yield from _in_gas(knowledge)
    yield from broken_in_decision(knowledge)
    yield from _in_whens(knowledge, knowledge, ())
    yield from broken_life_references(knowledge)
    yield from _in_layouts(knowledge)


def _in_layouts(knowledge: Knowledge) -> Iterator[Mistake]:
    """Check each meaning that is written as one word. The reader checks the others, and units, when it uses them."""
    layouts = {key: each for key, each in knowledge.layouts.items() if not (each.from_program or each.only_headers)}
    names = {IGNORE, UNREAD}
    for section in (knowledge.exams, knowledge.nameplate, knowledge.intake.fields):
        names.update(name.casefold() for key, entry in section.items() for name in (key, entry.title, *entry.aliases))
    for key, layout in layouts.items():
        for pattern, rule in layout.columns.items():
            meaning = rule if isinstance(rule, str) else rule.exam or rule.field
            if meaning.isidentifier():
                yield from unknown_names(
                    [meaning.casefold()], names, "exam or field", ("layouts", key, "columns", pattern)
                )


def _in_asset_types(knowledge: Knowledge) -> Iterator[Mistake]:
    exams_and_families = {*knowledge.exams, *knowledge.families}
    for key, kind in knowledge.asset_types.items():
        path = ("asset_types", key)
        yield from unknown_names([kind.kind], knowledge.asset_types, "asset type", (*path, "kind"))
        yield from unknown_names(kind.components, knowledge.components, "component", (*path, "components"))
        yield from unknown_names(kind.exams, exams_and_families, "exam or family", (*path, "exams"))
        yield from unknown_names(kind.routine, knowledge.exams_of(key), "exam of this type", (*path, "routine"))
    for key, component in knowledge.components.items():
        if f"components.{key}" in knowledge.local:
            path = ("components", key)
            yield from unknown_names(
                component.evidence or (), exams_and_families, "exam or family", (*path, "evidence")
            )
    for key, family in knowledge.families.items():
        yield from unknown_names([family.form], knowledge.forms, "form", ("families", key, "form"))
    for key, field in knowledge.nameplate.items():
        if field.kind == "choice" and field.assume is not None:
            yield from unknown_names([str(field.assume)], field.choices, "choice", ("nameplate", key, "assume"))


def _in_exams(knowledge: Knowledge) -> Iterator[Mistake]:
    gas = knowledge.gas
    needs: dict[str, set[str]] = {key: set() for key in knowledge.exams}
    for key, exam in knowledge.exams.items():
        path = ("exams", key)
        yield from unknown_names([exam.family], knowledge.families, "family", (*path, "family"))
        yield from unknown_names([exam.reports_as], knowledge.exams, "exam", (*path, "reports_as"))
        inputs = {"worst_of": exam.worst_of, "all_of": exam.all_of}
        inputs["follow_up"] = [name for names in exam.follow_up.values() for name in names]
        if exam.calculation:
            inputs["calculation"] = exam.calculation.of + exam.calculation.against
        if exam.comparison:
            inputs["comparison"] = list(filter(None, [exam.comparison.of, exam.comparison.unless_known]))
        if exam.handling and f"exams.{key}" in knowledge.local:
            inputs["handling"] = exam.handling.sum_of
        inputs["growth"] = [exam.growth.of] if exam.growth else []
        inputs["in_a_bushing"] = [exam.in_a_bushing] if exam.in_a_bushing else []
        inputs["not_graded_if"] = list(exam.not_graded_if)
        for field, names in inputs.items():
            yield from unknown_names(names, knowledge.exams, "exam", (*path, field))
        needs[key].update(exam.worst_of, exam.all_of)
        if exam.reports_as in knowledge.exams and knowledge.exams[exam.reports_as].reports_as:
            yield (*path, "reports_as"), f"`{exam.reports_as}` itself reports as another exam"
        if exam.from_gas:
            yield from unknown_names([exam.from_gas.method], [*gas.methods, COMBINED], "method", (*path, "from_gas"))
            yield from unknown_names(exam.from_gas.graded_by, gas.gases, "gas", (*path, "from_gas"))
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        circle = error.args[1]
        blamed = next((key for key in circle if f"exams.{key}" in knowledge.local), circle[0])
        yield ("exams", blamed), f"exams derive from each other in a circle: {' -> '.join(circle)}"


def _in_faults(knowledge: Knowledge) -> Iterator[Mistake]:
    for key, fault in knowledge.faults.items():
        yield from unknown_names([key.partition(".")[0]], knowledge.components, "component", ("faults", key))
        yield from unknown_names(fault.by_products, knowledge.exams, "exam", ("faults", key, "by_products"))
        yield from unknown_names([fault.repaired_in], knowledge.components, "component", ("faults", key, "repaired_in"))
        if f"faults.{key}" in knowledge.local or not knowledge.local:
            tests = [*fault.confirming_tests]
            yield from unknown_names(tests, knowledge.exams, "exam", ("faults", key, "confirming_tests"))
        for exam, feature in fault.features.items():
            path = ("faults", key, "features", exam)
            if exam not in knowledge.exams:
                yield from unknown_names([exam], knowledge.exams, "exam", path)
            elif target := knowledge.exams[exam].reports_as:
                yield path, f"`{exam}` is reported as `{target}`: name that instead"
            elif knowledge.grade_of_word(exam, feature.value) in (None, "normal"):
                yield (*path, "value"), f"`{feature.value}` is not marginal, abnormal, unacceptable or a word for one"


def _in_gas(knowledge: Knowledge) -> Iterator[Mistake]:
    gas = knowledge.gas
    yield from unknown_names([*gas.gases, *gas.air], knowledge.exams, "exam", ("gas", "gases"))
    yield from unknown_names([*gas.combustible, *gas.fault_gases, *gas.combined.gases], gas.gases, "gas", ("gas",))
    yield from unknown_names(gas.gases, gas.noise_ppm, "noise level for", ("gas", "noise_ppm"))
    yield from unknown_names(
        [*gas.combined.agreeing_methods, *gas.combined.zone_weights], gas.methods, "method", ("gas",)
    )
    features = [name for key in gas.combined.coefficients if key != "1" for name in key.removeprefix("log ").split(":")]
    yield from unknown_names(features, gas.combined.gases, "gas", ("gas", "combined", "coefficients"))
    for key, measure in gas.gassing.measures.items():
        path: KeyPath = ("gas", "gassing", "measures", key, "weights")
        yield from unknown_names(measure.weights, knowledge.exams, "exam", path)
        yield from unknown_names(measure.weights, gas.gassing.scatter, "scatter for", path)
    for key, standard in gas.standards.items():
        yield from unknown_names([standard.status_from], gas.methods, "method", ("gas", "standards", key))
    for key, method in gas.methods.items():
        path = ("gas", "methods", key)
        yield from unknown_names(method.gases, gas.gases, "gas", (*path, "gases"))
        yield from unknown_names(method.after, gas.methods, "method", (*path, "after"))
        if isinstance(method, Triangle | Ratios):
            for index, region in enumerate(method.regions):
                terms = [part for term in region.where for part in term.split("/", isinstance(method, Ratios))]
                yield from unknown_names(terms, method.gases, "gas of this method", (*path, "regions", index))


def _in_whens(knowledge: Knowledge, node: object, path: KeyPath) -> Iterator[Mistake]:
    """A misspelt `when` would never hold, and so would silently switch its limit off."""
    if isinstance(node, DecisionRule | Check):
        return  # Its `when` can test many more facts, and has a check of its own.
    if isinstance(node, GasRow):
        yield from unknown_names(node.ppm, [*knowledge.gas.gases, TOTAL], "gas", (*path, "ppm"))
    if isinstance(node, BaseModel):
        node = node.__dict__
        if when := node.get("when"):
            yield from in_when(knowledge, when, (*path, "when"))
    children = node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ()
    for key, child in children:
        if key != "when" and isinstance(child, BaseModel | dict | list):
            yield from _in_whens(knowledge, child, (*path, key))
