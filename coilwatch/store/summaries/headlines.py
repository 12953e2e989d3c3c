"""Keeps each asset's summary in step with its latest assessment."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import zip_longest
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import ColumnElement, Connection, case, literal, update

from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.store.database.tables.summaries import SUMMARY, Headline
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.orders import keep_orders, new_orders_of
from coilwatch.store.summaries import reasons
from coilwatch.store.summaries.glance import glance_of
from coilwatch.store.summaries.sampling import sampling_columns
from coilwatch.store.work.causes import packed_causes_of
from coilwatch.store.work.following import follow_causes
from coilwatch.store.work.mistakes import close_cleared_mistakes
from engine.assessment import Assessment, Instruction, next_exam_title, outage_exam_titles
from engine.decision.outlook import OUTLOOK_YEARS, outlook_chances
from signatures.schema.base import CONDITION_RANK
from signatures.schema.knowledge import Knowledge

HEADLINE_COLUMNS = tuple(Headline.model_fields)
CHANCE_COLUMNS = tuple(f"chance_{years}_years" for years in OUTLOOK_YEARS)
HAS_FAULT = SUMMARY.c.kind.is_not_distinct_from("fault") | (SUMMARY.c.other_fault != "")
"""Whether any of an asset's problems is a fault, even if upkeep leads."""
_BLANK = {name: field.default for name, field in Headline.model_fields.items()}
_INSTRUCTIONS = TypeAdapter(list[Instruction])


def pack_instructions(instructions: Sequence[Instruction]) -> str:
    """Return the column's text, which is empty where there are no instructions."""
    return _INSTRUCTIONS.dump_json(list(instructions)).decode() if instructions else ""


def unpack_instructions(text: str) -> list[Instruction]:
    """Return the instructions that a column holds."""
    return _INSTRUCTIONS.validate_json(text) if text else []


def likely_faults(assessment: Assessment, knowledge: Knowledge) -> list[str]:
    """Return the ids of the likely faults, the likeliest first. A fault of several parts is named once."""
    likely = (fault.id for fault in assessment.faults if fault.score >= knowledge.ranking.likely_score)
    return list(dict.fromkeys(likely))


def headline_of(outcome: Assessment | NotAssessed, knowledge: Knowledge, as_of: date, revision: int) -> dict[str, Any]:
    """Return the summary columns for an outcome. `revision` is that of the data that was assessed."""
    if isinstance(outcome, NotAssessed):
        return {**_BLANK, "revision": revision, "as_of": as_of, "problem": outcome.reason}
    life = next((estimate for estimate in outcome.life if estimate.headline), None)
    years = life.rul_years.p50 if life else None
    copied = (
        "condition",
        "priority",
        "verdict",
        "certainty",
        "action",
        "evidence",
        "kind",
        "other_fault",
        "outage",
        "act_by",
        "retest_date",
        "last_tested",
    )
    return {
        **{name: getattr(outcome, name) for name in copied},
        "revision": revision,
        "as_of": as_of,
        "problem": "",
        "faults": "".join(f" {fault} " for fault in likely_faults(outcome, knowledge)),
        "life_years": outcome.survival.median_years if outcome.survival else years,
        "life_measured": life is not None and life.measured is True,
        "end_of_life_year": None if years is None else int(as_of.year + as_of.timetuple().tm_yday / 366 + years),
        **dict(zip_longest(CHANCE_COLUMNS, outlook_chances(outcome))),
        "in_service": outcome.in_service,
        "next_exam": next_exam_title(outcome),
        "outage_exams": "\n".join(outage_exam_titles(outcome)),
        **sampling_columns(outcome, knowledge),
        "instructions": pack_instructions(outcome.instructions),
        "causes": packed_causes_of(outcome, knowledge),
        **glance_of(outcome, knowledge),
    }


def rank_of(condition: ColumnElement[Any]) -> ColumnElement[Any]:
    """Return an SQL expression that is higher for a worse condition."""
    return case(CONDITION_RANK, value=condition)


def may_replace_summary(revision: ColumnElement[int] | int, as_of: date) -> ColumnElement[bool]:
    """Return an SQL test for the summaries that know of no later data, and of no later day that has come."""
    knows_a_later_day = (SUMMARY.c.as_of > as_of) & (SUMMARY.c.as_of <= date.today())
    return (SUMMARY.c.revision <= revision) & knows_a_later_day.is_not(True)


def summary_values(new: Mapping[str, ColumnElement[Any]], knowledge: Knowledge) -> dict[str, ColumnElement[Any]]:
    """Return the values that set a summary to the headline `new`, and remember the condition that it leaves."""
    old = SUMMARY.c
    moved = old.condition.is_distinct_from(new["condition"])
    return {
        **{name: new[name] for name in HEADLINE_COLUMNS},
        "previous_condition": case((moved, old.condition), else_=old.previous_condition),
        "changed_on": case((moved, new["as_of"]), else_=old.changed_on),
        "change_reason": case((moved, None), else_=old.change_reason),
        **reasons.seen_values(new["revision"], knowledge),
    }


def refresh_summary(
    connection: Connection, asset: AnyRow, outcome: Assessment | NotAssessed, knowledge: Knowledge, as_of: date
) -> None:
    """Update an asset's summary and its work items, unless the summary is the newer one. Keep its orders.

    After a failure, the last known condition stays in view beside the problem.
    """
    is_behind = (SUMMARY.c.asset_key == asset.key) & may_replace_summary(asset.revision, as_of)
    statement = update(SUMMARY).where(is_behind)
    if isinstance(outcome, NotAssessed) and outcome.failed:
        connection.execute(statement.values(problem=outcome.reason))
        return
    keep_orders(connection, {asset.key: new_orders_of(outcome)})
    headline = headline_of(outcome, knowledge, as_of, asset.revision)
    new = {name: literal(value, SUMMARY.c[name].type) for name, value in headline.items()}
    close_cleared_mistakes(connection, is_behind, knowledge)
    explained = reasons.explain(connection, is_behind, new, knowledge)
    connection.execute(statement.values(summary_values(new, knowledge)))
    reasons.keep(connection, explained)
    follow_causes(connection, explained.endings, asset.key)
