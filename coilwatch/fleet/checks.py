"""Checks and converts the assets, histories and fleets that a Python caller builds.

As with a file, a value that cannot be right is set aside and named in a note. The caller's objects are not changed.
"""

import inspect
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.orders import checked_order, checked_release
from coilwatch.fleet.parts import as_position, as_source, whole_unit_exams, with_fault_size
from coilwatch.fleet.quantities import Problems, checker_for
from coilwatch.fleet.series_checks import checked_series
from coilwatch.fleet.traces import checked_trace
from coilwatch.fleet.values import (
    YEARS,
    as_day,
    as_mapping,
    as_moment,
    as_name,
    as_utc,
    as_whole_number,
    plain_value,
    require,
)
from engine import dates
from engine.asset import Asset, DataNote, Event, History, Inspection, Sample
from signatures.schema.knowledge import Knowledge

_MOST_PROBLEMS_SHOWN = 3


class DataWarning(UserWarning):
    """A value that was given in Python was set aside, or has a name that the knowledge base lacks.

    The same text is in the assessment's `warnings`. To be stopped instead, turn this warning into an error.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", coilwatch.DataWarning)
    ...     coilwatch.assess(coilwatch.Asset("T1"), [coilwatch.Sample({"h2": -5})])
    Traceback (most recent call last):
    coilwatch.fleet.checks.DataWarning: T1: h2: -5 is impossible (0 to 1,000,000 ppm); set aside
    """


def warn_caller(problems: list[str]) -> None:
    """Raise one `DataWarning` that names the first few problems, if there are any."""
    if not problems:
        return
    lines = problems[:_MOST_PROBLEMS_SHOWN]
    if len(problems) > len(lines):
        lines.append(f"and {len(problems) - len(lines):,} more")
    warnings.warn("\n".join(lines), DataWarning, stacklevel=_frames_inside_coilwatch())


def _frames_inside_coilwatch() -> int:
    """Return the stack level at which a warning points to the caller's own line."""
    frame, level = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").startswith("coilwatch."):
        frame, level = frame.f_back, level + 1
    return level


def checked_record(asset: Asset, history: History | Iterable[Sample], knowledge: Knowledge) -> tuple[Asset, History]:
    """Return an asset and its history as the engine needs them, and warn the caller of what was set aside."""
    asset, history, remarks = _checked(asset, history, knowledge)
    warn_caller(remarks)
    return asset, history


def checked_fleet(fleet: Fleet, knowledge: Knowledge) -> Fleet:
    """Return a fleet as the engine and the store need it, and warn the caller of what was set aside."""
    if not isinstance(fleet, Fleet):
        raise InputError(f"fleet: expected Fleet, such as `read_table(...).fleet`, but got {type(fleet).__name__}")
    if orphans := fleet.histories.keys() - fleet.assets.keys():
        raise InputError(f"fleet: {next(iter(orphans))!r} has a history, but is not among the assets")
    checked = replace(fleet, assets={}, histories={})
    all_remarks = []
    for key, given in fleet.assets.items():
        asset, history, remarks = _checked(given, fleet.histories.get(key, History()), knowledge)
        if asset.id != as_name(key) or asset.id in checked.assets:
            raise InputError(f"fleet: the asset {asset.id!r} must be listed once, under its own id, not as {key!r}")
        checked.assets[asset.id], checked.histories[asset.id] = asset, history
        all_remarks += remarks
    # An excluded sample may hold impossible values. That is often why it was excluded.
    checked.excluded = [replace(entry, sample=_with_plain_values(entry.sample)) for entry in fleet.excluded]
    checked.warnings = [*fleet.warnings, *all_remarks]
    warn_caller(all_remarks)
    return checked


def _checked(
    asset: Asset, history: History | Iterable[Sample], knowledge: Knowledge
) -> tuple[Asset, History, list[str]]:
    """Return the converted asset and history, and a remark on each problem that the history does not yet note."""
    asset_id, problems = as_name(require(asset, Asset, "asset").id), Problems()
    try:
        asset = _checked_asset(asset, knowledge, problems)
        history = _checked_history(history, knowledge, problems)
    except InputError as error:
        raise InputError(f"{asset_id}: {error}") from None
    messages = dict.fromkeys([*(f"{problem}; set aside" for problem in problems.unusable), *problems.unknown])
    new_notes = [note for note in map(DataNote, messages) if note not in history.notes]
    history.notes += new_notes
    return asset, history, [f"{asset_id}: {note}" for note in new_notes]


def _checked_asset(asset: Asset, knowledge: Knowledge, problems: Problems) -> Asset:
    checker = checker_for(knowledge)
    fields = checker.nameplate(as_mapping(asset.nameplate, "nameplate"), problems)
    nameplate = {name: value for name, value in fields.items() if value is not None}
    return replace(asset, id=as_name(asset.id), type=checker.type_id(asset.type), nameplate=nameplate)


def _checked_history(history: History | Iterable[Sample], knowledge: Knowledge, problems: Problems) -> History:
    if not isinstance(history, History):
        history = History(_as_list(history, "history"))
    samples = [checked_sample(sample, knowledge, problems) for sample in _as_list(history.samples, "samples")]
    return replace(
        history,
        samples=[sample for sample in samples if sample.values],
        events=[checked_event(event, knowledge, problems) for event in _as_list(history.events, "events")],
        series=None if history.series is None else checked_series(history.series, problems),
        notes=list(history.notes),
        inspections=[checked_inspection(each) for each in _as_list(history.inspections, "inspections")],
        known_since=as_day(history.known_since, "known_since"),
        orders=[checked_order(each) for each in _as_list(history.orders, "orders")],
        releases=[checked_release(each) for each in _as_list(history.releases, "releases")],
        traces=[checked_trace(each) for each in _as_list(history.traces, "traces")],
        parent_events=[
            checked_event(event, knowledge, Problems()) for event in _as_list(history.parent_events, "parent_events")
        ],
    )


def checked_sample(sample: Sample, knowledge: Knowledge, problems: Problems) -> Sample:
    """Return the sample with exam ids, plain values and a plain time. Add what is wrong with it to `problems`."""
    sample = _checked_results(require(sample, Sample, "sample"), knowledge, problems)
    if sample.position is None and sample.source is None and sample.entered is None:
        return sample
    sample = _with_plain_origin(sample)
    if sample.position and sample.values and len(whole_unit_exams(sample, knowledge)) == len(sample.values):
        exams = ", ".join(sample.values)
        problems.unknown.append(f"the position {sample.position!r} does not count for exams of the whole unit: {exams}")
    return sample


def _checked_results(sample: Sample, knowledge: Knowledge, problems: Problems) -> Sample:
    checker = checker_for(knowledge)
    values, taken = sample.values, sample.taken
    is_plain_time = taken is None or (type(taken) is datetime and taken.tzinfo is None and taken.year in YEARS)
    is_plain_row = sample.row is None or type(sample.row) is int
    is_plain_dict = type(values) is dict and type(sample.bounds) is dict
    if is_plain_time and is_plain_row and is_plain_dict and checker.are_plain_numbers(values):
        return sample
    moment, bounds = _site_time(taken), as_mapping(sample.bounds or {}, "bounds")
    if moment is None and taken is not None:
        problems.unknown.append("a sample's date is missing, so its results count as current")
    return replace(
        sample,
        values=checker.results(as_mapping(values, "values"), bounds, problems),
        taken=moment,
        bounds={checker.exam_id(name): bound for name, bound in bounds.items() if isinstance(bound, str)},
        row=None if sample.row is None else as_whole_number(sample.row, "row"),
    )


def checked_event(event: Event, knowledge: Knowledge, problems: Problems) -> Event:
    """Return the event with the ids of its kind and component, and a plain date. Add unknown names to `problems`."""
    kind = checker_for(knowledge).event_id(require(event, Event, "event").kind)
    if kind not in knowledge.events:
        problems.unknown.append(f"{kind[:60]!r} is not one of the events {', '.join(knowledge.events)}")
    day = as_day(event.date, "the event's date")
    if day is None:
        raise InputError(f"the event {kind[:60]!r} needs a date")
    component, position = None, as_position(event.position)
    if plain_value(event.component):
        component = checker_for(knowledge).component_id(event.component)
        if component not in knowledge.components:
            known = ", ".join(knowledge.components)
            problems.unknown.append(f"{component[:60]!r} is not one of the components {known}")
    elif position:
        problems.unknown.append(f"the event of {dates.day(day)} names the position {position!r}, but no component")
    note = str(plain_value(event.note) or "")
    checked = Event(kind, day, note, component, position, as_utc(event.entered, "entered"))
    return with_fault_size(checked, knowledge, event.current_ka, event.duration_s)


def checked_inspection(inspection: Inspection) -> Inspection:
    """Return the inspection with a plain time of entry."""
    return replace(require(inspection, Inspection, "inspection"), entered=as_utc(inspection.entered, "entered"))


def _site_time(taken: object) -> datetime | None:
    """Return the time on the sampler's own clock, as the reader of files does."""
    moment = as_moment(taken, "taken")
    return moment.replace(tzinfo=None) if moment else None


def _with_plain_values(sample: Sample) -> Sample:
    plain = {exam_id: plain_value(value) for exam_id, value in sample.values.items()}
    values = {exam_id: value for exam_id, value in plain.items() if isinstance(value, str | int | float)}
    return replace(_with_plain_origin(sample), values=values, taken=_site_time(sample.taken))


def _with_plain_origin(sample: Sample) -> Sample:
    position, source = as_position(sample.position), as_source(sample.source)
    return replace(sample, position=position, source=source, entered=as_utc(sample.entered, "entered"))


def _as_list(items: object, name: str) -> list[Any]:
    if isinstance(items, Sample | Event):
        return [items]
    if isinstance(items, str | Mapping) or not isinstance(items, Iterable):
        raise InputError(f"{name}: expected a list, but got {type(items).__name__}")
    return list(items)
