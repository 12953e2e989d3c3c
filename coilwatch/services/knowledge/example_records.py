"""Turns an example into an asset and its history. Its values are read as those of `coilwatch record` are."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date, timedelta

from coilwatch.errors import InputError
from coilwatch.fleet.parts import as_position
from coilwatch.intake.typed import choose_by_name, parse_asset_type, parse_event, parse_fields, parse_sample
from engine import dates
from engine.asset import Asset, History, Inspection
from engine.record.moments import start_of
from signatures.examples import read_example
from signatures.names import Mistake
from signatures.schema.examples import Example, Expected, Step
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import KeyPath

_FIXED_DAY = date(2025, 7, 1)
"""The day of an example that names none."""


@dataclass(frozen=True, slots=True)
class ExampleRecord:
    """An example, ready to be assessed."""

    asset: Asset
    history: History
    as_of: date
    expected: Expected


def record_of_example(knowledge: Knowledge, key: str) -> tuple[ExampleRecord | None, list[Mistake]]:
    """Return an example's record, or else its mistakes."""
    example, mistakes = read_example(knowledge, key)
    if example is None:
        return None, mistakes
    path = ("examples", key)
    days = [step.date for step in example.record if isinstance(step.date, date)]
    as_of = example.as_of or max(days, default=_FIXED_DAY)
    asset, history = _asset(knowledge, example, as_of, path, mistakes), History()
    for index, step in enumerate(example.record):
        with _noting(mistakes, (*path, "record", index)):
            _add_step(knowledge, asset, history, step, as_of, place=index)
    return (None if mistakes else ExampleRecord(asset, history, as_of, example.expect)), mistakes


@contextmanager
def _noting(mistakes: list[Mistake], path: KeyPath) -> Iterator[None]:
    """Turn refused input into mistakes at a place in the file."""
    try:
        yield
    except InputError as error:
        by_result = [((*path, "results", name), problem) for name, problem in error.fields.items()]
        mistakes += by_result or [(path, str(error))]


def _asset(knowledge: Knowledge, example: Example, as_of: date, path: KeyPath, mistakes: list[Mistake]) -> Asset:
    type_id = example.type
    with _noting(mistakes, (*path, "type")):
        type_id = parse_asset_type(knowledge, example.type)
    nameplate: dict[str, float | str | bool] = {}
    for name, typed in example.nameplate.items():
        with _noting(mistakes, (*path, "nameplate", name)):
            fields = parse_fields(knowledge, {name: typed})
            nameplate |= {field: value for field, value in fields.items() if value is not None}
    if example.age_years is not None:
        if "year" in nameplate:
            mistakes.append(((*path, "age_years"), "give either this or the year built"))
        nameplate["year"] = as_of.year - example.age_years
    return Asset(example.asset, str(nameplate.pop("type", type_id)), nameplate)


def _add_step(knowledge: Knowledge, asset: Asset, history: History, step: Step, as_of: date, place: int) -> None:
    day = step.date if isinstance(step.date, date) else as_of - step.date
    if day > as_of:
        raise InputError(f"{dates.day(day)} lies after `as_of`, so this entry would not count")
    entered = start_of(day) + timedelta(seconds=place + 1)
    if step.results:
        sample = parse_sample(knowledge, asset.type, step.results, step.position, step.source)
        history.samples.append(replace(sample, taken=start_of(day), entered=entered))
    elif step.event:
        # An event is refused if it lies ahead of the clock, and an example must not depend on the clock.
        event = parse_event(knowledge, step.event, None, "", step.component, step.position)
        event = replace(event, current_ka=step.current_ka, duration_s=step.duration_s)
        history.events.append(replace(event, date=day, entered=entered))
    else:
        faults = knowledge.faults_of(asset.type) if asset.type in knowledge.asset_types else knowledge.faults
        names = {key: [fault.title] for key, fault in faults.items()}
        fault = choose_by_name(step.confirm or step.reject or "", names, "one of its faults")
        position = as_position(step.position)
        history.inspections.append(Inspection(fault, day, bool(step.confirm), position=position, entered=entered))
