"""Checks the values that a Python caller gives to `Store`'s own writes. An entry with a bad value is refused whole."""

from coilwatch.errors import InputError
from coilwatch.fleet.checks import checked_event, checked_sample, warn_caller
from coilwatch.fleet.quantities import Problems, checker_for
from coilwatch.fleet.values import as_mapping, plain_value
from coilwatch.store.records.assets import Fields
from engine.asset import Event, Sample
from signatures.schema.knowledge import Knowledge


def sample_to_store(sample: Sample, knowledge: Knowledge) -> Sample:
    """Return the sample with exam ids and plain values."""
    problems = Problems()
    sample = checked_sample(sample, knowledge, problems)
    _refuse_or_warn(problems)
    if not sample.values:
        raise InputError("give at least one result; a missing value such as NaN is not a result")
    return sample


def fields_to_store(fields: Fields, knowledge: Knowledge) -> Fields:
    """Return nameplate fields, and `type`, with ids and plain values."""
    checker, problems = checker_for(knowledge), Problems()
    given = as_mapping(fields, "fields")
    checked = checker.nameplate({name: value for name, value in given.items() if name != "type"}, problems)
    if "type" in given:
        checked["type"] = None if plain_value(given["type"]) is None else checker.type_id(given["type"])
    _refuse_or_warn(problems)
    return checked


def event_to_store(event: Event, knowledge: Knowledge) -> Event:
    """Return the event with the id of its kind and a plain date."""
    problems = Problems()
    event = checked_event(event, knowledge, problems)
    _refuse_or_warn(problems)
    return event


def _refuse_or_warn(problems: Problems) -> None:
    if problems.unusable:
        raise InputError("\n".join(problems.unusable))
    warn_caller(problems.unknown)
