"""One asset on one day: what every stage of an assessment reads."""

from dataclasses import dataclass, field
from datetime import date, datetime

from engine.asset import Asset, Event, History
from engine.profile import Profile, profile_for
from engine.record import Record, build_record
from signatures.schema.knowledge import Knowledge


class UnknownAssetTypeError(ValueError):
    """The knowledge base has no such asset type, so nothing can be said about the asset."""


@dataclass(slots=True)
class Case:
    asset: Asset
    knowledge: Knowledge
    as_of: date
    context: dict[str, float | str | bool | None]
    """The nameplate with its assumptions filled in, the site's settings, `asset`, `type`, `kind` and `age_years`."""
    profile: Profile
    record: Record
    warnings: list[str]
    leaned_on: set[str] = field(default_factory=set)
    """Nameplate fields that chose a limit. The user is told of those that had to be assumed."""

    def number(self, name: str) -> float | None:
        value = self.context.get(name)
        return None if value is None or isinstance(value, str) else float(value)

    def outdating_event(self, exam_id: str, when: datetime) -> Event | None:
        """The latest event since `when` that calls for this exam to be repeated."""
        knowledge = self.knowledge
        for event in reversed(self.record.events):
            kind = knowledge.events.get(event.kind)
            if kind and kind.restarts_trends and when.date() < event.date:
                form = knowledge.families[knowledge.exams[exam_id].family].form
                if not kind.outdates or form in kind.outdates:
                    return event
        return None

    def assumptions(self) -> list[str]:
        fields = self.knowledge.nameplate
        assumed = [
            f"{field.title.lower()} as {_in_words(field.assume)} {field.unit}".strip()
            for name, field in fields.items()
            if name in self.leaned_on and field.assume is not None and name not in self.asset.nameplate
        ]
        return [f"Not on the nameplate, so taken: {'; '.join(assumed)}."] if assumed else []


def _in_words(value: float | str) -> str:
    return value.replace("_", " ") if isinstance(value, str) else f"{value:g}"


def open_case(asset: Asset, history: History, knowledge: Knowledge, as_of: date) -> Case:
    asset_type = knowledge.asset_types.get(asset.type)
    if asset_type is None:
        raise UnknownAssetTypeError(f"the knowledge base has no asset type {asset.type!r}")
    context: dict[str, float | str | bool | None] = {
        **{name: field.assume for name, field in knowledge.nameplate.items() if field.assume is not None},
        **knowledge.settings.__dict__,
        **asset.nameplate,
        "asset": asset.id,
        "type": asset.type,
        "kind": asset_type.kind or asset.type,
    }
    warnings = [str(note) for note in history.notes]
    if isinstance(year := context.get("year"), int | float):
        if year <= as_of.year:
            context["age_years"] = as_of.year - year
        else:
            warnings.append(f"The year built, {year:g}, lies after {as_of.year}; the age is taken as unknown.")
            del context["year"]
    record = build_record(history, knowledge, as_of)
    if record.later:
        warnings.append(f"Records dated after {as_of} were left out, from {min(record.later)} on.")
    return Case(asset, knowledge, as_of, context, profile_for(knowledge, context), record, warnings)
