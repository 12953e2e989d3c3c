"""Reads what a person typed, or a program sent, for one asset: results, nameplate fields and events."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime, timedelta
from difflib import get_close_matches
from typing import Any, Literal

from coilwatch.errors import InputError
from coilwatch.fleet.checks import checked_event, checked_sample, warn_caller
from coilwatch.fleet.parts import as_position, as_source, whole_unit_exams
from coilwatch.fleet.quantities import Problems, checker_for
from coilwatch.fleet.values import as_mapping, as_moment, as_name, briefly, day_or_today, plain_value, require
from coilwatch.hints import Hint
from coilwatch.intake.cells.nameplates import NameplateValue, parse_nameplate
from coilwatch.intake.cells.text import text_of
from coilwatch.intake.cells.values import match_typed_name, parse_result
from coilwatch.intake.files.memory_tables import cell_of
from coilwatch.intake.vocabulary import vocabulary_of
from coilwatch.knowledge.titles import exam_titles, type_title
from engine import dates
from engine.asset import Event, Sample
from signatures.schema.knowledge import Knowledge

Typed = Mapping[str, object] | Iterable[tuple[str, object]]
"""Names with numbers, or with text as it was typed: `{"h2": 120, "Acetylene": "<0.5", "2FAL": "80 ppb"}`."""


def parse_sample(
    knowledge: Knowledge, type_id: str | None, results: Typed, position: str | None = None, source: str | None = None
) -> Sample:
    """Return the results as an undated sample, or raise one InputError that names everything wrong with them.

    With a known `type_id`, only the exams of that type of asset are allowed. None and NaN mean not measured.
    """
    sample = Sample({}, position=as_position(position), source=as_source(source))
    problems: dict[str, str] = {}
    hints: list[Hint] = []
    allowed = knowledge.exams_of(type_id) if type_id and type_id in knowledge.asset_types else knowledge.exams
    for name, text in _as_text_pairs(results, "results"):
        if text is None:
            continue
        try:
            exam, value, bound = parse_result(knowledge, name, text)
        except InputError as error:
            problems[name] = str(error)
            hints += error.hints
            continue
        title = knowledge.exams[exam].title
        if exam not in allowed:
            problems[name] = f"“{title}” is not an exam of an asset of type {type_title(knowledge, type_id or '')}"
        elif sample.values.setdefault(exam, value) != value:
            problems[name] = f"“{title}” is given twice, with different values"
        elif bound:
            sample.bounds[exam] = bound
    if problems:
        raise InputError("\n".join(problems.values()), *dict.fromkeys(hints), fields=problems)
    if not sample.values:
        raise InputError("give at least one result")
    if sample.position and len(whole_unit_exams(sample, knowledge)) == len(sample.values):
        hint = Hint("position")
        raise InputError(
            f"{exam_titles(knowledge, sample.values)}: measured on the whole unit, and not on a part such as "
            f"{sample.position!r}. Leave out {hint}, or record a part that has its own oil as an asset of its own",
            hint,
        )
    return sample


def parse_samples(
    knowledge: Knowledge, type_id: str, results: Mapping[str | None, Typed], source: str | None = None
) -> list[Sample]:
    """Return a sample for each position, or raise one InputError that names the wrong results of all of them."""
    samples = []
    problems: dict[str, str] = {}
    lines: list[str] = []
    hints: list[Hint] = []
    for position, typed in results.items():
        try:
            samples.append(parse_sample(knowledge, type_id, typed, position, source))
        except InputError as error:
            if not error.fields:
                raise
            problems |= {field_at(name, position): problem for name, problem in error.fields.items()}
            lines += [f"{position}: {problem}" if position else problem for problem in error.fields.values()]
            hints += error.hints
    if problems:
        raise InputError("\n".join(lines), *dict.fromkeys(hints), fields=problems)
    if not samples:
        raise InputError("give at least one result")
    return samples


def field_at(name: str, position: str | None) -> str:
    """Return the key in `InputError.fields` of one position's result."""
    return f"{name} at {position}" if position else name


def parse_fields(knowledge: Knowledge, fields: Typed) -> dict[str, NameplateValue | None]:
    """Return nameplate fields and `type` by their ids. An empty or missing value gives None, which clears a field."""
    parsed: dict[str, NameplateValue | None] = {}
    for name, text in _as_text_pairs(fields, "fields"):
        if _comparable(name) == "type":
            parsed["type"] = parse_asset_type(knowledge, text or "")
        elif text and text.strip():
            field_id, value = parse_nameplate(knowledge, name, text)
            parsed[field_id] = value
        else:
            names = {key: [entry.title, *entry.aliases] for key, entry in knowledge.nameplate.items()}
            parsed[choose_by_name(name, names, "a nameplate field")] = None
    return parsed


def parse_built_sample(knowledge: Knowledge, type_id: str, sample: Sample) -> Sample:
    """Read the results of a sample that a program built, as `parse_sample` reads typed ones.

    A name that the knowledge base lacks is kept, with a warning, because a site's own knowledge may have it.
    """
    checker, problems = checker_for(knowledge), Problems()
    typed: dict[str, object] = {}
    others: dict[str, Any] = {}
    for name, value in as_mapping(require(sample, Sample, "sample").values, "values").items():
        is_result = _is_known(knowledge, name, "exam") and not checker.may_be_gap(name, value)
        (typed if is_result else others)[name] = value
    read = parse_sample(knowledge, type_id, typed) if typed else Sample({})
    bounds: dict[str, Any] = {**read.bounds, **as_mapping(sample.bounds or {}, "bounds")}
    sample = checked_sample(replace(sample, values=others | read.values, bounds=bounds), knowledge, problems)
    _refuse_or_warn(problems)
    if not sample.values:
        raise InputError("give at least one result; a missing value such as NaN is not a result")
    return sample


def parse_built_fields(knowledge: Knowledge, fields: Mapping[str, object]) -> dict[str, NameplateValue | None]:
    """Read a program's nameplate as `parse_fields` does. Its text, and names that are not known, stay as they are."""
    checker, problems = checker_for(knowledge), Problems()
    parsed: dict[str, NameplateValue | None] = {}
    for name, value in as_mapping(fields, "fields").items():
        is_text = name in knowledge.nameplate and knowledge.nameplate[name].kind == "text"
        if name == "type":
            parsed["type"] = None if plain_value(value) is None else checker.type_id(value)
        elif _is_known(knowledge, name, "nameplate") and not is_text:
            parsed |= parse_fields(knowledge, {name: value})
        else:
            parsed |= checker.nameplate({name: value}, problems)
    _refuse_or_warn(problems)
    return parsed


def parse_built_event(knowledge: Knowledge, event: Event) -> Event:
    """Return a program's event with plain values. A kind that the knowledge base lacks is kept, with a warning."""
    problems = Problems()
    event = checked_event(event, knowledge, problems)
    _refuse_or_warn(problems)
    return event


def _is_known(knowledge: Knowledge, name: str, kind: Literal["exam", "nameplate"]) -> bool:
    return match_typed_name(vocabulary_of(knowledge), as_name(name, kind), kind) is not None


def _refuse_or_warn(problems: Problems) -> None:
    if problems.unusable:
        raise InputError("\n".join(problems.unusable))
    warn_caller(problems.unknown)


def parse_asset_type(knowledge: Knowledge, text: str) -> str:
    """Return the id of the asset type that the text names."""
    names = {key: [entry.title, *entry.aliases] for key, entry in knowledge.asset_types.items()}
    return choose_by_name(text, names, "an asset type")


def parse_event(
    knowledge: Knowledge,
    kind: str,
    day: date | None = None,
    note: str = "",
    component: str | None = None,
    position: str | None = None,
) -> Event:
    """Return the event of the kind that `kind` names. Without a `day`, it happened today."""
    names = {key: [entry.title, *entry.aliases] for key, entry in knowledge.events.items()}
    _refuse_results_as_event(knowledge, kind, names)
    kind, position = choose_by_name(kind, names, "an event"), as_position(position)
    if knowledge.events[kind].service and (plain_value(component) or position):
        raise InputError(
            f"“{knowledge.events[kind].title}” is said of the whole unit, so name no component or position"
        )
    component_id = None
    if plain_value(component):
        titles = {key: [entry.title] for key, entry in knowledge.components.items()}
        component_id = choose_by_name(as_name(component, "component"), titles, "a component")
    elif position:
        hint, known = Hint("component"), ", ".join(knowledge.components)
        raise InputError(f"say with {hint} what kind of part {position!r} is: {known}", hint)
    return Event(kind, parse_past_day(day), str(plain_value(note) or ""), component_id, position)


def _refuse_results_as_event(knowledge: Knowledge, kind: str, events: Mapping[str, list[str]]) -> None:
    """People take a trip for an event. Entered as a switching off, it would give no instruction."""
    word = _comparable(as_name(kind, "an event"))
    if any(word in map(_comparable, [key, *others]) for key, others in events.items()):
        return
    for section in knowledge.entry.sections.values():
        if word in map(_comparable, section.taken_for_events):
            raise InputError(f"enter {kind!r} as a result of {' or '.join(section.exams)}, and not as an event")


def parse_taken(taken: date | None) -> datetime | None:
    """Return when a sample was taken, on this machine's clock. None stays None, and means now."""
    if taken is None:
        return None
    moment = as_moment(taken, "date")
    if moment is None:
        raise InputError(f"date: {briefly(taken)} is not a date")
    if moment.tzinfo:
        moment = moment.astimezone().replace(tzinfo=None)
    parse_past_day(moment)
    return moment


def parse_wait(waited: timedelta) -> timedelta:
    """Return how long an entry waited to be sent, if that is plausible."""
    if not timedelta(0) <= require(waited, timedelta, "waited") <= timedelta(days=366):
        raise InputError("an entry may have waited from 0 seconds to a year; give its date instead")
    return waited


def parse_past_day(given: date | None) -> date:
    """Return the day, and today for None. Tomorrow is allowed, since a technician's clock may be ahead of ours."""
    day = day_or_today(given, "date")
    if day > date.today() + timedelta(1):
        raise InputError(f"{dates.day(day)} lies in the future")
    return day


def choose_by_name(text: str, names: Mapping[str, list[str]], what: str) -> str:
    """Return the one key of `names` that the text spells or names. `what` describes the keys, for the error."""
    text = as_name(text, what)
    if text in names:
        return text
    meant = [key for key, others in names.items() if _comparable(text) in map(_comparable, [key, *others])]
    if len(meant) == 1:
        return meant[0]
    if not meant:
        keys = {_comparable(name): key for key, others in names.items() for name in (*others, key)}
        meant = list(dict.fromkeys(keys[name] for name in get_close_matches(_comparable(text[:200]), keys)))
    advice = f"did you mean {' or '.join(meant)}?" if meant else f"choose from {', '.join(names)}"
    raise InputError(f"{text[:60]!r} is not {what}; {advice}")


def _as_text_pairs(typed: Typed, argument: str) -> list[tuple[str, str | None]]:
    """Return each name with its value as text, or with None where the value is missing."""
    try:
        pairs = [(name, value) for name, value in (typed.items() if hasattr(typed, "items") else typed)]
    except (TypeError, ValueError):
        raise InputError(f"{argument}: expected a dict of names and values, but got {briefly(typed)}") from None
    return [(as_name(name, argument), _as_text(value)) for name, value in pairs]


def _as_text(value: object) -> str | None:
    if isinstance(value, str):
        return value
    return None if plain_value(value) is None else text_of(cell_of(value))


def _comparable(text: str) -> str:
    return " ".join(text.casefold().replace("_", " ").replace("-", " ").split())
