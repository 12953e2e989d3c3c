"""Sorts a fleet's problems and work items into what a manager needs for one month."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import TypeAdapter

from engine.assessment import Instruction, InstructionState
from engine.orders import CitedResult
from engine.parts.positions import Position
from engine.parts.taps import without_tap
from engine.planning.plan import PlanYear
from reports.changes import Changes
from reports.fleet import FleetRow
from reports.work import AnyCause, ReportedWork
from signatures.schema.base import CONDITION_RANK, Condition
from signatures.schema.decision import EndsBy
from signatures.schema.knowledge import Knowledge

MONTH_DAYS = 31
PLAN_YEARS = 5
_PRESSING = ("urgent", "alert")


@dataclass(frozen=True, slots=True)
class Job:
    """One piece of work on one asset. `item` is the number of its work item, if it has one."""

    asset: str
    site: str
    position: str | None
    condition: str
    verdict: str
    action: str
    task: str
    outage: bool
    due: dt.date | None
    item: int | None = None
    assignee: str | None = None
    state: str = "open"
    acknowledged_until: dt.date | None = None
    tests: tuple[str, ...] = ()
    """The tests to make with it."""
    evidence: str = ""
    kind: str | None = None
    """`fault` or `upkeep`. None for a routine test."""
    reference: str | None = None
    """Its work item's number in another system."""
    place: str | None = None
    """Where the problem shows, in a few words, such as "H1" or "HV phase B, 10 taps"."""


@dataclass(frozen=True, slots=True)
class Group:
    """Jobs that have a task, a site or a finding in common, the most pressing first."""

    name: str
    jobs: list[Job]

    @property
    def assets(self) -> list[str]:
        return list(dict.fromkeys(job.asset for job in self.jobs))

    @property
    def condition(self) -> str:
        return self.jobs[0].condition

    @property
    def due(self) -> dt.date | None:
        return min((job.due for job in self.jobs if job.due), default=None)

    def by(self, field: str) -> list["Group"]:
        """Return its jobs in groups with the same value of a field."""
        return group_jobs(self.jobs, lambda job: getattr(job, field))


@dataclass(frozen=True, slots=True)
class AssetInstruction:
    """One instruction on one asset."""

    asset: str
    site: str
    in_service: bool
    title: str
    because: str
    since: dt.date | None = None
    state: InstructionState = "standing"
    missing: tuple[str, ...] = ()
    """The checks still to do. For a released one, those that had not been done."""
    ends_by: EndsBy = "release"
    energised_on: dt.date | None = None
    ended: dt.date | None = None
    released_by: str = ""
    released_why: str = ""
    instruction: str = ""
    """The instruction's id."""
    text: str = ""
    position: str | None = None
    subject: str = ""
    rule: str = ""
    rule_title: str = ""
    fault: str | None = None
    condition: Condition | None = None
    results: tuple[CitedResult, ...] = ()


@dataclass(frozen=True, slots=True)
class PlanOutlook:
    """The next years of the replacement plan."""

    years: list[PlanYear]
    currency: str | None
    placeholder_prices: bool
    units_without_year_built: int
    adopted: str | None = None
    """The name of the adopted plan, whose removals are the whole fleet's. None for today's plan without a budget."""


@dataclass(frozen=True, slots=True)
class MaintenanceReport:
    """A month of maintenance, for a fleet or one site. Each list has the most pressing first."""

    as_of: dt.date
    month_end: dt.date
    site: str | None
    assets: int
    instructions: list[AssetInstruction]
    now: list[Job]
    """All that is urgent, even if somebody has acknowledged or closed it."""
    month_by_site: list[Group]
    """What is due by `month_end`, with what is overdue and the tests that fall due."""
    outages_by_site: list[Group]
    by_task: list[Group]
    overdue_work: list[Job]
    overdue_tests: list[Job]
    accepted: list[Job]
    """Acknowledged or closed, while the results still stand."""
    out_of_service: list[Job]
    changes: Changes | None
    """None for files, which have no earlier assessment to compare with."""
    plan: PlanOutlook | None
    notes: list[str]
    released: list[AssetInstruction] = field(default_factory=list)
    """The instructions released in the month before `as_of`. Those released despite missing checks come first."""

    @property
    def month_jobs(self) -> list[Job]:
        """What is due by `month_end`, site after site."""
        return [job for site in self.month_by_site for job in site.jobs]

    @property
    def fault_jobs(self) -> list[Job]:
        """The open work on faults, worst first."""
        return _worst_first(job for task in self.by_task for job in task.jobs if job.kind != "upkeep")

    @property
    def upkeep_jobs(self) -> list[Job]:
        """The open work that is upkeep, worst first."""
        return _worst_first(job for task in self.by_task for job in task.jobs if job.kind == "upkeep")

    def to_dict(self) -> dict[str, Any]:
        """Return what `coilwatch maintenance --json` prints, as a dict of plain values."""
        return {"schema": 1, **TypeAdapter(MaintenanceReport).dump_python(self, mode="json")}

    def __repr__(self) -> str:
        return f"<MaintenanceReport as of {self.as_of}: {len(self.now):,} urgent, {len(self.by_task):,} kinds of work>"


def group_jobs(jobs: Iterable[Job], name_of: Callable[[Job], str]) -> list[Group]:
    """Return the jobs in groups: the worst group first, faults before upkeep, and of equals the largest."""
    members: dict[str, list[Job]] = defaultdict(list)
    for job in jobs:
        members[name_of(job)].append(job)
    groups = [Group(name, listed) for name, listed in members.items()]
    return sorted(groups, key=lambda group: (*_urgency(group.jobs[0]), -len(group.jobs)))


def _urgency(job: Job) -> tuple[int, bool]:
    return -_rank(job.condition), job.kind != "fault"


def _rank(condition: str) -> int:
    ranks: dict[Any, int] = CONDITION_RANK
    return ranks[condition]


def build_report(
    rows: Sequence[FleetRow],
    knowledge: Knowledge,
    as_of: dt.date,
    *,
    site: str | None = None,
    work: Sequence[ReportedWork] = (),
    changes: Changes | None = None,
    plan: PlanOutlook | None = None,
    notes: Sequence[str] = (),
) -> MaintenanceReport:
    """Return the report on these assets. `rows` come worst first."""
    month_end = as_of + dt.timedelta(MONTH_DAYS)
    items: dict[str, list[ReportedWork]] = defaultdict(list)
    for item in work:
        items[item.asset].append(item)
    added = {item.id for item in work if item.added_by is not None}
    in_service = [row for row in rows if row.in_service]
    jobs = _worst_first(job for row in in_service for job in _jobs_of(row, items[row.id]))
    to_do = [job for job in jobs if job.state == "open"]
    this_month = [job for job in to_do if job.condition == "urgent" or _is_due(job.due, month_end)]
    tests = [_test_job(row, knowledge) for row in in_service if _is_due(row.retest_date, month_end)]
    visited = {job.asset for job in this_month if job.item not in added}
    this_month += [job for job in tests if job.asset not in visited]
    yesterday = as_of - dt.timedelta(1)
    return MaintenanceReport(
        as_of=as_of,
        month_end=month_end,
        site=site,
        assets=len(rows),
        instructions=[
            _on_asset(row, instruction)
            for row in sorted(rows, key=lambda row: not row.in_service)
            for instruction in row.instructions
        ],
        now=[job for job in jobs if job.condition == "urgent"],
        month_by_site=group_jobs(_worst_first(this_month), lambda job: job.site),
        outages_by_site=group_jobs(_outage_jobs(to_do, in_service), lambda job: job.site),
        by_task=group_jobs(to_do, lambda job: job.task),
        overdue_work=[job for job in to_do if _is_due(job.due, yesterday)],
        overdue_tests=[job for job in tests if _is_due(job.due, yesterday)],
        accepted=[job for job in jobs if job.state != "open"],
        out_of_service=_worst_first(job for row in rows if not row.in_service for job in _jobs_of(row, items[row.id])),
        changes=changes,
        plan=plan,
        notes=list(notes),
        released=_released(rows, as_of - dt.timedelta(MONTH_DAYS)),
    )


def _on_asset(row: FleetRow, instruction: Instruction) -> AssetInstruction:
    return AssetInstruction(
        asset=row.id,
        site=row.site,
        in_service=row.in_service,
        title=instruction.title,
        because=instruction.because,
        since=instruction.since,
        state=instruction.state,
        missing=tuple(instruction.missing),
        ends_by=instruction.ends_by,
        energised_on=instruction.energised_on,
        ended=instruction.ended,
        released_by=instruction.released_by,
        released_why=instruction.released_why,
        instruction=instruction.id,
        text=instruction.text,
        position=instruction.position,
        subject=instruction.subject,
        rule=instruction.rule,
        rule_title=instruction.rule_title,
        fault=instruction.fault,
        condition=instruction.condition,
        results=instruction.results,
    )


def _released(rows: Sequence[FleetRow], since: dt.date) -> list[AssetInstruction]:
    released = [
        _on_asset(row, each)
        for row in rows
        for each in row.past_instructions
        if each.state == "released" and each.ended and each.ended >= since
    ]
    return sorted(released, key=lambda each: not each.missing)


def _is_due(due: dt.date | None, by: dt.date) -> bool:
    return due is not None and due <= by


def _worst_first(jobs: Iterable[Job]) -> list[Job]:
    return sorted(jobs, key=_urgency)


def _jobs_of(row: FleetRow, items: list[ReportedWork]) -> list[Job]:
    """Return a job for each of an asset's problems, and for each item that was added by hand and is not closed."""
    # Of several items for one problem, the one that still stands for it is used.
    item_of: dict[tuple[str, Position], ReportedWork] = {}
    for item in sorted(items, key=lambda item: item.cause_state in ("cleared", "merged")):
        item_of.setdefault(_problem(item.cause), item)
    causes: dict[tuple[str, Position], AnyCause] = {}
    for cause in row.causes:
        causes.setdefault(_problem(cause), cause)
    jobs = [_job(row, cause, item_of.get(problem)) for problem, cause in causes.items()]
    if not jobs and _rank(row.condition) >= _rank("watch"):  # A summary from an earlier release has no causes.
        words = row.verdict, row.action, row.verdict
        jobs.append(Job(row.id, row.site, None, row.condition, *words, row.outage, row.act_by, evidence=row.evidence))
    if jobs and row.next_exam:
        jobs[0] = replace(jobs[0], tests=(row.next_exam,))
    added = [item for item in items if item.added_by is not None and item.state != "closed"]
    return jobs + [_job(row, item.cause, item) for item in added]


def _problem(cause: AnyCause) -> tuple[str, Position]:
    return cause.id, without_tap(cause.position)


def _job(row: FleetRow, cause: AnyCause, item: ReportedWork | None) -> Job:
    """Return the job for a problem, with what its work item adds."""
    words = cause.verdict, cause.action, cause.task
    job = Job(row.id, row.site, cause.position, cause.condition, *words, cause.outage, cause.act_by)
    job = replace(job, evidence=cause.evidence, kind=cause.kind, place=cause.position)
    if item:
        job = replace(job, item=item.id, assignee=item.assignee, due=item.due or job.due)
        job = replace(job, reference=item.reference, place=item.place)
        # The repair is finished, but its retest is still work.
        if not (item.state == "closed" and cause.repaired_on):
            job = replace(job, state=item.state, acknowledged_until=item.acknowledged_until)
    if cause.repaired_on:
        job = replace(job, due=min(filter(None, (cause.act_by, row.retest_date)), default=None))
    return job


def _test_job(row: FleetRow, knowledge: Knowledge) -> Job:
    task = knowledge.work.tasks.routine
    job = Job(row.id, row.site, None, row.condition, row.verdict, task, task, False, row.retest_date)
    return replace(job, tests=(row.next_exam,) if row.next_exam else ())


def _outage_jobs(jobs: list[Job], rows: list[FleetRow]) -> list[Job]:
    """Return the work that needs an outage. Tests alone earn one only for a problem at alert or worse."""
    tests = {row.id: row.outage_exams for row in rows}
    chosen = []
    for job in jobs:
        if job.outage or (tests.get(job.asset) and job.condition in _PRESSING):
            chosen.append(replace(job, tests=tests.pop(job.asset, ())))
    return chosen
