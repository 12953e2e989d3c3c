"""`coilwatch list` and `coilwatch show`: the stored fleet, and one of its assets. Neither changes the store."""

import json
from collections.abc import Iterator
from dataclasses import asdict, replace
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import coilwatch
from coilwatch.cli.listing import export_listing
from coilwatch.cli.options import DEFAULT_DATABASE, AsOf, Database, Export, Json, Kind, LocalKnowledge, iso_date
from coilwatch.cli.store_options import AssetId, bare_store, open_store, warn_if_a_sweep_is_due
from coilwatch.cli.summary import action_lines, advice_line, print_by_service, print_instructions
from coilwatch.cli.terminal import say
from coilwatch.wording import at_position, counted
from engine import dates

if TYPE_CHECKING:
    from coilwatch.public_store import Store
    from coilwatch.store import AssetSummary
    from coilwatch.store.summaries.snapshot import FleetSnapshot
    from engine.assessment import Assessment, Compartment, Finding
    from signatures.schema.knowledge import Knowledge

app = typer.Typer()

SortName = Literal["priority", "id", "site", "retest_date", "act_by", "life_years"]

_MOST_FAULTS = 5


class ConditionName(StrEnum):
    """The choices of `--condition`."""

    urgent = "urgent"
    alert = "alert"
    watch = "watch"
    unknown = "unknown"
    normal = "normal"


@app.command("list")
def list_assets(
    search: Annotated[
        list[str] | None, typer.Argument(metavar="[WORD]...", help="Words to find in the id, nameplate or verdict.")
    ] = None,
    conditions: Annotated[
        list[ConditionName] | None, typer.Option("--condition", help="Only assets in this condition. May be repeated.")
    ] = None,
    site: Annotated[str | None, typer.Option("--site", metavar="NAME", help="Only assets at this site.")] = None,
    type_id: Annotated[str | None, typer.Option("--type", metavar="TYPE", help="Only assets of this type.")] = None,
    fault: Annotated[
        str | None,
        typer.Option("--fault", metavar="FAULT", help="Only where this fault is likely. Give its title or id."),
    ] = None,
    kind: Kind = None,
    overdue: Annotated[bool, typer.Option("--overdue", help="Only assets whose retest is overdue today.")] = False,
    retired: Annotated[bool, typer.Option("--retired", help="List the retired assets instead.")] = False,
    sort: Annotated[SortName, typer.Option("--sort", help="How to sort. The most urgent comes first.")] = "priority",
    limit: Annotated[
        int | None, typer.Option("--limit", min=1, max=10**9, help="Show only so many. [default: all]")
    ] = None,
    as_of: Annotated[
        date | None,
        typer.Option("--as-of", parser=iso_date, metavar="DATE", help="Assess every asset afresh, as on this day."),
    ] = None,
    as_json: Json = False,
    export: Export = None,
    db: Database = DEFAULT_DATABASE,
    local: LocalKnowledge = None,
) -> None:
    """List the stored assets as last assessed, worst first."""
    wanted = coilwatch.FleetFilter(
        search=" ".join(search or ()),
        conditions=[condition.value for condition in conditions or ()],
        site=site,
        type=type_id,
        fault=_fault_id(fault, local) if fault else None,
        overdue_on=(as_of or date.today()) if overdue else None,
        retired=retired,
        kind=kind,
    )
    with bare_store(db) as store:
        fleet = _fleet_on(store, as_of, local)
        summaries = fleet.summaries(wanted, sort=sort, limit=limit, in_service_first=not as_json)
        instructed = fleet.summaries(replace(wanted, instructed=True))
        matching, in_store = fleet.count(wanted), fleet.count(coilwatch.FleetFilter(retired=None))
        if as_of is None:
            warn_if_a_sweep_is_due(store)
    if export:
        from coilwatch.services.reporting.listings import fleet_listing

        export_listing(fleet_listing(summaries), export)
    if as_json:
        document = {"schema": 1, "total": matching, "assets": [asdict(summary) for summary in summaries]}
        print(json.dumps(document, default=lambda moment: moment.isoformat()))
    else:
        if as_of:
            say(f"The fleet as of {dates.day(as_of)}, judged by today's limits and nameplates.\n")
        print_instructions({each.id: each for each in (*instructed, *summaries)}.values())
        if summaries:
            print_by_service(summaries, ["Asset", "Site", "Condition", "Verdict", "Life left", "Retest", "As of"], _row)
            say()
        say(f"{len(summaries):,} of {counted(in_store, 'asset')} shown.")


def _fault_id(name: str, local: Path | None) -> str:
    from coilwatch.intake.typed import choose_by_name

    return choose_by_name(
        name, {key: [each.title] for key, each in coilwatch.load_knowledge(local).faults.items()}, "a fault"
    )


def _fleet_on(store: "Store", as_of: date | None, local: Path | None) -> "Store | FleetSnapshot":
    if as_of is None:
        return store

    return coilwatch.fleet_as_of(store, as_of, coilwatch.load_knowledge(local), workers=None)


def _row(summary: "AssetSummary") -> tuple[object, ...]:
    from reports.summaries import row_text

    remarks = [row_text(summary), summary.problem]
    if summary.pending:
        remarks.append("new data awaits a sweep")
    verdict = "; ".join(filter(None, remarks))
    return (
        summary.id,
        summary.site,
        summary.condition or "not assessed",
        verdict,
        _life_left(summary),
        dates.day(summary.retest_date) if summary.retest_date else "",
        dates.day(summary.as_of) if summary.as_of else "",
    )


def _life_left(summary: "AssetSummary") -> str:
    from rul_models.intervals import chance_text

    parts = []
    if summary.condition == "urgent":
        parts.append("see report")
    elif summary.life_years is not None:
        parts.append(f"{summary.life_years:.0f} y")
    if summary.chance_10_years is not None:
        parts.append(f"({chance_text(summary.chance_10_years)} in 10 y)")
    return " ".join(parts)


@app.command()
def show(
    asset: AssetId,
    as_of: AsOf = None,
    as_json: Json = False,
    db: Database = DEFAULT_DATABASE,
    local: LocalKnowledge = None,
) -> None:
    """Show one stored asset's assessment, from its latest data."""
    from coilwatch.knowledge.titles import type_title
    from reports.instructions import retired_text

    with open_store(db, local) as store:
        assessment = coilwatch.assess_stored(store, asset, as_of=as_of)
        knowledge = store.knowledge_or_own(None)
    if as_json:
        print(assessment.to_json())
        return
    print_instructions([assessment])
    kind = type_title(knowledge, assessment.type)
    say(f"{assessment.id} ({kind}): {assessment.condition}, as of {dates.day(assessment.as_of)}")
    if pressing := [part.id for part in assessment.parts if part.is_pressing]:
        say(" ".join(f"That leaves out {' and '.join(pressing)}: see the compartments below.".split()))
    if retired := retired_text(assessment, knowledge):
        say(retired)
    planned, routine = ([], []) if retired else (assessment.next_exams, assessment.routine_exams)
    sections = {
        "Verdict": _verdict_lines(assessment),
        "Action": _action_lines(assessment),
        "Handling": (f"{each.title}. {each.because} {each.text}" for each in assessment.handling),
        "Timeline": _timeline_lines(assessment, knowledge),
        "Compartments": (_compartment_line(each, knowledge) for each in assessment.parts),
        "Dissolved gas": _gas_lines(assessment),
        "Faults": _fault_lines(assessment, "fault", knowledge),
        "Upkeep": _fault_lines(assessment, "upkeep", knowledge),
        "Results that are not normal": (
            _finding_line(each, knowledge) for each in assessment.findings if each.grade not in (None, "normal")
        ),
        "Test next": (f"{number}. {advice_line(each)}" for number, each in enumerate(planned, start=1)),
        "Routine tests that are due": map(advice_line, routine),
        "Life": _life_lines(assessment),
        "Data quality": iter(assessment.warnings),
    }
    for title, section in sections.items():
        if lines := [" ".join(line.split()) for line in section]:
            say("\n  ".join([f"\n{title}", *lines]))


def _verdict_lines(assessment: "Assessment") -> Iterator[str]:
    from reports.summaries import finding_text

    yield finding_text(assessment.verdict, assessment.kind, assessment.other_fault)
    yield f"Certainty: {assessment.certainty}. {assessment.certainty_reason}"
    kinds = {cause.verdict: cause.kind for cause in assessment.causes}
    for reason in assessment.reasons:
        if reason not in (assessment.verdict, assessment.other_fault):
            yield f"Also, as upkeep: {reason}" if kinds.get(reason) == "upkeep" else f"Also: {reason}"


def _action_lines(assessment: "Assessment") -> Iterator[str]:
    yield from action_lines(assessment)
    if assessment.service == "retired":
        return
    if assessment.act_by:
        yield f"Act by {dates.day(assessment.act_by)}."
    retest_on = assessment.verdict_retest_date or assessment.retest_date
    if retest_on < assessment.as_of:
        yield f"The retest has been overdue since {dates.day(retest_on)}."
    else:
        yield f"Retest by {dates.day(retest_on)}."
    if assessment.retest_date < retest_on:
        yield f"Other tests are due from {dates.day(assessment.retest_date)}."


def _timeline_lines(assessment: "Assessment", knowledge: "Knowledge") -> Iterator[str]:
    from reports.instructions import timeline

    for entry in timeline(assessment, knowledge):
        said = f"“{entry.said}”" if entry.said else ""
        yield f"{dates.day(entry.on)}: {entry.text} {said} {entry.warning}"


def _compartment_line(part: "Compartment", knowledge: "Knowledge") -> str:
    from coilwatch.knowledge.titles import type_title

    name = f"{part.id} ({type_title(knowledge, part.type)})"
    if part.problem:
        return f"{name}: not assessed: {part.problem}"
    action = f"Do: {part.action}" if part.kind else ""
    return f"{name}: {part.condition}. {part.verdict}. {action}"


def _fault_lines(assessment: "Assessment", kind: str, knowledge: "Knowledge") -> Iterator[str]:
    from engine.wording import mid_sentence
    from reports.wording import likelihood_text

    for fault in [each for each in assessment.faults if each.kind == kind][:_MOST_FAULTS]:
        yield f"{at_position(fault.title, fault.position)}: {mid_sentence(likelihood_text(fault, knowledge))}"


def _gas_lines(assessment: "Assessment") -> Iterator[str]:
    if gas := assessment.dga:
        yield f"Gassing: {gas.gassing}."
        yield from gas.gassing_reasons
        if gas.family:
            yield f"Fault family: {gas.family.replace('_', ' ')}."
        yield f"{gas.label}; fault type {gas.fault}" if gas.fault else gas.label
        yield from gas.reasons


def _finding_line(finding: "Finding", knowledge: "Knowledge") -> str:
    from coilwatch.knowledge.titles import title_of

    parts = [f"{at_position(title_of(knowledge.exams, finding.exam), finding.position)}: {finding.grade}"]
    if isinstance(finding.value, float | int):
        parts.append(f"{finding.value:g} {finding.unit}".strip())
    if finding.date:
        parts.append(f"on {dates.day(finding.date)}")
    if finding.stale:
        parts.append("out of date")
    return ", ".join(parts)


def _life_lines(assessment: "Assessment") -> Iterator[str]:
    if assessment.survival:
        yield f"{assessment.survival.summary} {assessment.survival.caveat}".rstrip()
    yield from (estimate.summary for estimate in assessment.life if estimate.headline)
    for estimate in assessment.life:
        if estimate.details.get("worsening"):
            yield " ".join([estimate.summary, *estimate.warnings])
    if health := assessment.health:
        yield f"Health score {health.score:.1f} ({health.band})."
