"""Sorts the exams into the topics that a report gives a section each, and the web app a tab."""

from collections.abc import Iterator
from functools import lru_cache

from engine.assessment import Assessment, Finding
from signatures.schema.knowledge import Knowledge

GAS = "gas"


@lru_cache(maxsize=8)
def topics_of_exams(knowledge: Knowledge) -> dict[str, str]:
    """Return each exam's topic: the gases in the tank, or else the form on which it is entered."""
    topics = {}
    for exam_id, exam in knowledge.exams.items():
        family = knowledge.families[exam.family]
        topics[exam_id] = GAS if family.together and family.form == _gas_form(knowledge) else family.form
    return topics


def exams_of_topic(topic: str, knowledge: Knowledge) -> list[str]:
    """Return the ids of a topic's exams, in the order of the knowledge base."""
    return [exam_id for exam_id, its_topic in topics_of_exams(knowledge).items() if its_topic == topic]


def topics_with_results(assessment: Assessment, knowledge: Knowledge) -> dict[str, str]:
    """Return the title of each topic in which the asset has a result."""
    gas_form = _gas_form(knowledge)
    titles = {GAS: "Gas", gas_form: "Oil"} | {key: title for key, title in knowledge.forms.items() if key != gas_form}
    topics = topics_of_exams(knowledge)
    present = {topics[finding.method or finding.exam] for finding in assessment.findings}
    return {key: title for key, title in titles.items() if key in present}


def measured_exams(finding: Finding, knowledge: Knowledge) -> list[str]:
    """Return the measured exams from which a finding was worked out, or else its own."""
    return list(dict.fromkeys(_sources(finding.method or finding.exam, knowledge)))


def _sources(exam_id: str, knowledge: Knowledge) -> Iterator[str]:
    exam = knowledge.exams[exam_id]
    judged = exam.comparison or exam.growth
    if judged:
        inputs = [judged.of]
    elif exam.calculation:
        inputs = exam.calculation.of[:1]  # The others are the conditions of the test.
    else:
        inputs = exam.worst_of or exam.all_of or (knowledge.gas.fault_gases if exam.from_gas else [])
    if not inputs:
        yield exam_id
    for each in inputs:
        yield from _sources(each, knowledge)


def _gas_form(knowledge: Knowledge) -> str:
    return knowledge.families[knowledge.exams[knowledge.gas.gases[0]].family].form
