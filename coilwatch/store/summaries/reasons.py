"""Finds why a condition moves or a problem ends, at the moment when the summary changes.

Mostly only one thing is new since the last summary: the knowledge, a correction, or results. That is then the reason.
Where several came together, the asset is assessed again with them added one at a time, in that order.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, bindparam, case, func, literal, select, update

from coilwatch.fleet.outcomes import try_assess_many
from coilwatch.fleet.work import ChangeReason, StoredCause, unpack_causes
from coilwatch.knowledge.versions import model_versions
from coilwatch.parallel import BATCH_ASSETS
from coilwatch.store.database.connection import in_chunks
from coilwatch.store.database.tables.records import ASSET, CHANGE
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records import since_summary
from coilwatch.store.records.loading import key_batches, load_assets
from coilwatch.store.work.causes import causes_of, stands_among
from coilwatch.store.work.following import Endings
from engine.assessment import Assessment
from signatures.schema.base import CONDITION_RANK
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class Explained:
    """By the asset's key: what moved its condition, and what ended each problem that it no longer has."""

    moves: dict[int, ChangeReason] = field(default_factory=dict)
    endings: dict[int, Endings] = field(default_factory=dict)


class _Standing(NamedTuple):
    rank: int
    causes: list[StoredCause]


@dataclass(slots=True)
class _Change:
    """One asset on the way from its summary to its new assessment."""

    key: int
    stored_bytes: int
    seen_on: date
    as_of: date
    before: _Standing
    after: _Standing
    has_new_rules: bool
    has_new_record: bool
    news: list[ChangeReason] = field(default_factory=list)
    between: dict[ChangeReason, _Standing] = field(default_factory=dict)
    """How it stands after each of the `news` but the last."""

    @property
    def ended(self) -> list[StoredCause]:
        return [cause for cause in self.before.causes if not stands_among(cause, self.after.causes)]

    def stages(self) -> list[tuple[ChangeReason, _Standing]]:
        return [*((reason, self.between[reason]) for reason in self.news[:-1]), (self.news[-1], self.after)]


def rules_version(knowledge: Knowledge) -> str:
    """Return what names the knowledge and the code behind an assessment."""
    return f"{knowledge.version} {model_versions()}"


def seen_values(revision: ColumnElement[Any], knowledge: Knowledge) -> dict[str, ColumnElement[Any]]:
    """Return the values by which a summary of this revision of its record remembers what it has seen."""
    latest_revision = select(ASSET.c.revision).where(ASSET.c.key == SUMMARY.c.asset_key).scalar_subquery()
    latest_change = select(func.max(CHANGE.c.id)).scalar_subquery()
    return {
        "seen_change": case((revision == latest_revision, latest_change), else_=SUMMARY.c.seen_change),
        "seen_rules": literal(rules_version(knowledge)),
    }


def explain(
    connection: Connection, chosen: ColumnElement[bool], new: Mapping[str, ColumnElement[Any]], knowledge: Knowledge
) -> Explained:
    """Return the reasons for the chosen summaries, which are about to be set to the headline `new`."""
    explained = Explained()
    for changes in in_chunks(list(_changes(connection, chosen, new, knowledge))):
        _find_news(connection, changes)
        _assess_stages(connection, [change for change in changes if len(change.news) > 1], knowledge)
        for change in changes:
            if len(change.between) < len(change.news) - 1:
                continue  # A stage could not be assessed. No reason is better than a guess.
            explained.endings[change.key] = [(cause, _what_ended(cause, change)) for cause in change.ended]
            if change.before.rank != change.after.rank:
                explained.moves[change.key] = _what_moved(change)
    return explained


def keep(connection: Connection, explained: Explained) -> None:
    """Write into the updated summaries what moved their conditions."""
    if rows := [{"moved": key, "change_reason": reason} for key, reason in explained.moves.items()]:
        connection.execute(update(SUMMARY).where(SUMMARY.c.asset_key == bindparam("moved")), rows)


def _changes(
    connection: Connection, chosen: ColumnElement[bool], new: Mapping[str, ColumnElement[Any]], knowledge: Knowledge
) -> Iterator[_Change]:
    """Yield the assets whose condition moves, or that lose a problem."""
    old = SUMMARY.c
    query = select(
        *old["asset_key", "condition", "causes", "as_of", "revision", "seen_rules"],
        ASSET.c.stored_bytes,
        *(new[name].label(f"new_{name}") for name in ("condition", "causes", "as_of", "revision")),
    )
    comparable = old.seen_change.is_not(None), old.condition.is_not(None), new["condition"].is_not(None)
    differs = (old.condition != new["condition"]) | (old.causes != new["causes"])
    for row in connection.execute(query.where(ASSET.c.key == old.asset_key, chosen, *comparable, differs)).all():
        change = _Change(
            key=row.asset_key,
            stored_bytes=row.stored_bytes,
            seen_on=row.as_of,
            as_of=row.new_as_of,
            before=_Standing(CONDITION_RANK[row.condition], unpack_causes(row.causes)),
            after=_Standing(CONDITION_RANK[row.new_condition], unpack_causes(row.new_causes)),
            has_new_rules=row.seen_rules != rules_version(knowledge),
            has_new_record=row.revision != row.new_revision,
        )
        if row.condition != row.new_condition or change.ended:
            yield change


def _find_news(connection: Connection, changes: Sequence[_Change]) -> None:
    keys = [change.key for change in changes]
    corrected = since_summary.with_corrections(connection, keys)
    tested = since_summary.with_new_results(connection, keys, changes[0].as_of)
    for change in changes:
        if change.has_new_rules:
            change.news.append("knowledge")
        if change.key in corrected:
            change.news.append("correction")
        if change.key in tested:
            change.news.append("results")
        if not change.news:
            change.news.append("results" if change.has_new_record else "time")


def _assess_stages(connection: Connection, changes: Sequence[_Change], knowledge: Knowledge) -> None:
    """Assess the assets without their new results, and then without their corrections as well."""
    if not changes:
        return
    keys = [change.key for change in changes]
    with since_summary.on_trial(connection):
        since_summary.leave_out_new_results(connection, keys)
        _assess_stage(connection, changes, "correction", knowledge)
        since_summary.undo_corrections(connection, keys)
        _assess_stage(connection, changes, "knowledge", knowledge)


def _assess_stage(
    connection: Connection, changes: Sequence[_Change], stage: ChangeReason, knowledge: Knowledge
) -> None:
    """Each is assessed as of the day of its summary, which also leaves out the results that are dated since."""
    by_day: dict[date, dict[int, _Change]] = defaultdict(dict)
    for change in changes:
        if stage in change.news[:-1]:
            by_day[change.seen_on][change.key] = change
    for day, by_key in by_day.items():
        for keys in key_batches([(key, change.stored_bytes) for key, change in by_key.items()], BATCH_ASSETS):
            records = {}
            for stored in load_assets(connection, keys):
                with suppress(Exception):  # What was withdrawn may be damaged, and must not stop a sweep.
                    records[stored.row.key] = stored.unpack_for_assessing()
            for key, outcome in zip(records, try_assess_many([*records.values()], knowledge, day), strict=True):
                if isinstance(outcome, Assessment):
                    standing = _Standing(CONDITION_RANK[outcome.condition], causes_of(outcome, knowledge))
                    by_key[key].between[stage] = standing


def _what_moved(change: _Change) -> ChangeReason:
    """Where two things moved it the same way, results get the blame for worse, and no credit for better."""
    stages = change.stages()
    ranks = [change.before.rank, *(standing.rank for _, standing in stages)]
    steps = [(reason, later - earlier) for (reason, _), (earlier, later) in zip(stages, pairwise(ranks), strict=True)]
    if change.after.rank > change.before.rank:
        return [reason for reason, step in steps if step > 0][-1]
    return next(reason for reason, step in steps if step < 0)


def _what_ended(cause: StoredCause, change: _Change) -> ChangeReason:
    return next(reason for reason, standing in change.stages() if not stands_among(cause, standing.causes))
