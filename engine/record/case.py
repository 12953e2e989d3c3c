"""One asset on one day: what every stage of an assessment reads."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta

from engine.asset import UNDATED, Asset, DataNote, History, Inspection
from engine.dates import day
from engine.parts.records import Part, split_record
from engine.record.handling import ready_for_handling, without_handling
from engine.record.moments import EntryOrder, end_of
from engine.record.profile import Profile, profile_for
from engine.record.record import Record, Unfolding
from engine.record.released import Released
from engine.record.service import ALWAYS_IN_SERVICE, Service, does_parent_run, is_parent_off_by_nameplate, service_of
from engine.traces.references import with_trace_results
from signatures.schema.base import Value
from signatures.schema.gassing import Level
from signatures.schema.knowledge import Knowledge


class UnknownAssetTypeError(ValueError):
    """The knowledge base has no such asset type, so nothing can be said about the asset."""


@dataclass(slots=True)
class Case:
    asset: Asset
    knowledge: Knowledge
    as_of: date
    context: dict[str, Value]
    """The nameplate with its assumptions filled in, the site's settings, `asset`, `type`, `kind` and `age_years`."""
    profile: Profile
    record: Record
    warnings: list[str]
    nameplate_fields_used: set[str] = field(default_factory=set)
    """Nameplate fields that chose a limit. The user is told of those that had to be assumed."""
    doubted: set[str] = field(default_factory=set)
    """Exams with a result that was set aside as a slip, or that may be another part's."""
    parts: list[Part] = field(default_factory=list)
    part: Part | None = None
    """The part that `record` is of. None for the whole unit."""
    position: str | None = None
    inspections: list[Inspection] = field(default_factory=list)
    """Up to `as_of`, oldest first."""
    unread_days: tuple[date, ...] = ()
    """The days of results that the reader had to leave out. Undated ones count as of today."""
    unread_column_days: tuple[date, ...] = ()
    """Those of `unread_days` on which a whole column of results was left out."""
    known_since: date | None = None
    service: Service = ALWAYS_IN_SERVICE
    released: Released = field(default_factory=Released)
    levels_before_treatment: dict[str, Level] = field(default_factory=dict)
    """These two are filled in as the record is walked through, and all its earlier cases share them."""
    parent_runs: bool = False
    """It is a compartment of a transformer that is in service today."""
    seems_to_run: bool = False
    """It is on record as off, but that cannot be relied on. Known once today's results have been judged."""

    @property
    def is_off(self) -> bool:
        """True if people can rely on its being off."""
        return self.context.get("in_service") is False and not self.seems_to_run

    def number(self, name: str) -> float | None:
        value = self.context.get(name)
        return None if value is None or isinstance(value, str) else float(value)

    def of_part(self, part: Part) -> "Case":
        """Return the case of one part. It shares the unit's nameplate, warnings and doubts."""
        return replace(self, record=part.record, position=part.label, part=part)

    def reference_value(self, exam_id: str, when: datetime) -> float | None:
        """Return the nameplate or factory value that a result of this time is compared with.

        A replaced part's values are not the new one's. A phase shares the values of its winding and tap.
        """
        records = [self.record]
        if self.part and self.part.kind == "winding":
            whole = self.part.position.without_phase()
            records += [each.record for each in self.parts if exam_id in each.record.trends and each.position == whole]
        for record in records:
            if trend := record.trends.get(exam_id):
                then, value = trend[-1]
                renewals = [work for work in record.work if work.new_part and exam_id in work.outdates]
                if all(work.follows(then) == work.follows(when) for work in renewals):
                    return value
        return None

    def assumptions(self) -> list[str]:
        fields = self.knowledge.nameplate
        assumed = [
            f"{field.title.lower()} = {_in_words(field.assume)} {field.unit}".strip()
            for name, field in fields.items()
            if name in self.nameplate_fields_used and field.assume is not None and name not in self.asset.nameplate
        ]
        return [f"Assumed, because the nameplate does not give it: {'; '.join(assumed)}."] if assumed else []


def _in_words(value: float | str) -> str:
    return value.replace("_", " ") if isinstance(value, str) else f"{value:g}"


def open_case(asset: Asset, history: History, knowledge: Knowledge, as_of: date) -> Case:
    """Return the case of an asset at the end of a day."""
    if asset.type not in knowledge.asset_types:
        raise UnknownAssetTypeError(f"the knowledge base has no asset type {asset.type!r}")
    if history.parent_in_service is not None and not knowledge.asset_types[asset.type].switched_with_parent:
        history = replace(history, parent_events=[], parent_in_service=None)
    history = ready_for_handling(history, knowledge)
    all_samples, history = history.samples, without_handling(history, knowledge)
    history = with_trace_results(history)
    order = EntryOrder(history)
    service = service_of(asset, history, knowledge, order)
    context = _context(asset, knowledge, service, end_of(as_of))
    warnings = [str(note) for note in history.notes]
    if is_parent_off_by_nameplate(history, knowledge) and not service.changes:
        parent = asset.nameplate.get("parent", "its transformer")
        warnings.append(
            f"The nameplates disagree: {parent} is out of service, and this part of it is not. It is taken to be live "
            f"until the event “switched off” is recorded for {parent}."
        )
    if isinstance(year := asset.nameplate.get("year"), int | float) and year > as_of.year:
        warnings.append(f"The year built, {year:g}, is later than {as_of.year}, so the age is unknown.")

    record, parts, of_parts = split_record(history, knowledge, as_of, order)
    if history.samples is not all_samples:
        record.later += {each.taken.date() for each in all_samples if each.taken and each.taken.date() > as_of}
    warnings += of_parts + _unscoped_repairs(record, knowledge)
    if record.later:
        warnings.append(f"Records after {day(as_of)} were left out. The first is dated {day(min(record.later))}.")
    case = Case(asset, knowledge, as_of, context, profile_for(knowledge, context), record, warnings, parts=parts)
    case.known_since, case.service = history.known_since, service
    case.parent_runs = does_parent_run(history, knowledge, order, end_of(as_of))
    case.unread_days = _unread_days(history.notes, as_of)
    case.unread_column_days = _unread_days([note for note in history.notes if note.is_of_unread_column], as_of)
    if history.inspections:
        made = [each for each in history.inspections if each.date <= as_of]
        case.inspections = sorted(made, key=lambda each: (each.date, each.entered or datetime.max))
    record.later += [each.date for each in history.inspections if each.date > as_of]
    record.later += [each.date for each in history.releases if each.date > as_of]
    return case


def profile_of(asset: Asset, knowledge: Knowledge, as_of: date) -> Profile:
    """Return the limits and signatures that an asset's nameplate chooses."""
    return profile_for(knowledge, _context(asset, knowledge, ALWAYS_IN_SERVICE, end_of(as_of)))


def _context(asset: Asset, knowledge: Knowledge, service: Service, moment: datetime) -> dict[str, Value]:
    context: dict[str, Value] = {
        **{name: field.assume for name, field in knowledge.nameplate.items() if field.assume is not None},
        **knowledge.settings.__dict__,
        **asset.nameplate,
        "asset": asset.id,
        "type": asset.type,
        "kind": knowledge.asset_types[asset.type].kind or asset.type,
    }
    if service.changes:
        context["in_service"] = not service.is_off_at(moment)
    if isinstance(year := context.get("year"), int | float):
        if year <= moment.year:
            context["age_years"] = moment.year - year
        else:
            del context["year"]
    return context


class EarlierCases:
    """Shows a case as it stood at one moment after another. Each is good only until the next one is asked for."""

    def __init__(self, whole: Case) -> None:
        self._whole = whole
        self._record = Unfolding(whole.record, whole.knowledge)
        self._parts = [(part, Unfolding(part.record, whole.knowledge)) for part in whole.parts]

    def before(self, moment: datetime, as_of: date) -> Case:
        """Return the case as it stood just before a moment, for judging on the day `as_of`."""
        whole = self._whole
        context = _context(whole.asset, whole.knowledge, whole.service, moment - timedelta.resolution)
        parts = [replace(part, record=record.before(moment)) for part, record in self._parts]
        return replace(
            whole,
            as_of=as_of,
            context=context,
            profile=profile_for(whole.knowledge, context),
            record=self._record.before(moment),
            warnings=[],
            nameplate_fields_used=set(),
            doubted=set(),
            parts=[part for part in parts if part.record.visits],
            inspections=[each for each in whole.inspections if each.date <= as_of],
            unread_days=tuple(each for each in whole.unread_days if each <= as_of),
            unread_column_days=tuple(each for each in whole.unread_column_days if each <= as_of),
        )


def _unscoped_repairs(record: Record, knowledge: Knowledge) -> list[str]:
    """Return a warning for the latest repair that names no component."""
    kinds = knowledge.events
    scoped = [work.event for work in record.work]
    repairs = [event for event in record.events if event.kind in kinds and kinds[event.kind].by_component]
    return [
        f"The work of {day(event.date)} names no component, so it changes nothing in this assessment."
        for event in repairs[-1:]
        if event.component is None and event not in scoped
    ]


def _unread_days(notes: list[DataNote], as_of: date) -> tuple[date, ...]:
    days = (as_of if note.unread_on == UNDATED else note.unread_on for note in notes)
    return tuple(each for each in days if each and each <= as_of)
