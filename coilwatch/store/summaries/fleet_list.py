"""The fleet as it stands: paged, searched, sorted, filtered and counted in the database."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any, Literal, get_args

from sqlalchemy import ColumnElement, Connection, Select, case, false, func, or_, select

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_day, as_name, as_whole_number, briefly, require
from coilwatch.fleet.work import ChangeReason
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.assets import AnyRow, external_id_of
from coilwatch.store.records.service import is_retired_by
from coilwatch.store.records.sites import is_at_site
from coilwatch.store.summaries.headlines import CHANCE_COLUMNS, HAS_FAULT, rank_of, unpack_instructions
from coilwatch.store.summaries.parts import listed_parts
from coilwatch.store.summaries.search import search_tests
from engine.assessment import Compartment, Instruction
from engine.decision.outlook import Outlook
from signatures.schema.base import CONDITIONS, ProblemKind

Trend = Literal["new", "worse", "better"]
SortKey = Literal[
    "priority", "id", "site", "type", "criticality", "retest_date", "act_by", "last_tested", "life_years", "changed_on"
]
Group = Literal[
    "site", "unit", "type", "criticality", "condition", "end_of_life_year", "life_measured", "trend", "in_service"
]

_CRITICALITY_RANK = {"critical": 0, "high": 1, "medium": 2, "low": 3}
_TREND = case(
    (SUMMARY.c.condition.is_(None), None),
    (SUMMARY.c.previous_condition.is_(None), "new"),
    (rank_of(SUMMARY.c.condition) > rank_of(SUMMARY.c.previous_condition), "worse"),
    else_="better",
)
COLUMNS: dict[str, ColumnElement[Any]] = {
    **{column.name: column for column in (*ASSET.c, *SUMMARY.c)},
    "trend": _TREND,
    "pending": ASSET.c.revision > SUMMARY.c.revision,
    "instructed": SUMMARY.c.instructions != "",
}


@dataclass(frozen=True, slots=True)
class AssetSummary:
    """One asset as it was last assessed, for a list of the fleet."""

    id: str
    type: str
    site: str
    unit: str
    criticality: str
    condition: str | None
    """None until it is assessed, or where `problem` says why it cannot be."""
    problem: str
    """Beside a condition: the latest assessment failed, and the condition is the last one known."""
    pending: bool
    """It has data that this summary does not yet reflect."""
    as_of: date | None
    priority: float
    verdict: str
    certainty: str
    action: str
    outage: bool
    faults: list[str]
    """The likely ones, likeliest first."""
    act_by: date | None
    retest_date: date | None
    last_tested: date | None
    life_years: float | None
    """The median of its survival, or else of its leading estimate. None without one, or beyond the horizon."""
    life_measured: bool
    end_of_life_year: int | None
    in_service: bool
    next_exam: str
    """The title of the best test that needs no outage."""
    outage_exams: list[str]
    trend: Trend | None
    """How the condition last moved, from `previous_condition`, on `changed_on`."""
    previous_condition: str | None
    changed_on: date | None
    instructions: list[Instruction] = field(default_factory=list)
    """The most pressing first."""
    chance_10_years: float | None = None
    """Of leaving service. None without a survival figure."""
    evidence: str = ""
    """The results behind the verdict, in words."""
    retired_on: date | None = None
    kind: ProblemKind | None = None
    """That of the leading problem. None without one."""
    other_fault: str = ""
    """The verdict on the worst fault, where upkeep leads."""
    parts: list[Compartment] = field(default_factory=list)
    """Its compartments that are assets of their own, worst first."""
    change_reason: ChangeReason | None = None
    """What last moved the condition. None for a first assessment, and for a move that an older release saw."""
    external_id: str | None = None
    """Its number in another system."""


@dataclass(frozen=True, slots=True, kw_only=True)
class FleetFilter:
    """Chooses assets for `Store.summaries` and the counts. Everything that is given must hold.

    Parameters
    ----------
    search : str, optional
        Words that must each be in the id, an old id, the name, site, unit, serial number, external id, maker, model
        or verdict.
        A number stays with the name before it, so "Station 6" does not find Station 16.
    id, site, unit, type, criticality : str, optional
        The exact value. An empty site, unit or criticality finds the assets that have none.
        A site also finds the compartments of its transformers.
    conditions : list of str, optional
        Any of these conditions. None in the list finds the assets that are not assessed.
    fault : str, optional
        The id of a fault that is likely.
    trends : list of {"new", "worse", "better"}, optional
        How the condition last moved.
    changed_since : date, optional
        The condition last moved on or after this day.
    overdue_on : date, optional
        The retest is overdue on this day.
    end_of_life_year : int, optional
        The year in which the median life ends.
    pending : bool, optional
        Whether the asset has data that its summary does not reflect yet.
    in_service : bool, optional
        Whether the asset is in service.
    instructed : bool, optional
        Whether the asset has an instruction, such as "Do not energise".
    retired : bool or None, default False
        True finds only the retired assets, and None finds them among the others.
    kind : {"fault", "upkeep"}, optional
        "fault" finds the assets that have any fault, and "upkeep" those that need only routine work.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = store.import_fleet(coilwatch.example_fleet())
    >>> [summary.id for summary in store.summaries(coilwatch.FleetFilter(site="Northbank"), sort="id", limit=2)]
    ['NB-T1', 'NB-T2']
    >>> store.close()
    """

    search: str = ""
    id: str | None = None
    site: str | None = None
    unit: str | None = None
    type: str | None = None
    criticality: str | None = None
    conditions: Sequence[str | None] = ()
    fault: str | None = None
    trends: Sequence[Trend] = ()
    changed_since: date | None = None
    overdue_on: date | None = None
    end_of_life_year: int | None = None
    pending: bool | None = None
    in_service: bool | None = None
    instructed: bool | None = None
    retired: bool | None = False
    kind: ProblemKind | None = None

    def __post_init__(self) -> None:
        converted: dict[str, object] = {
            "search": as_name(self.search, "search"),
            "conditions": _checked_choices(self.conditions, (*CONDITIONS, None), "conditions"),
            "trends": _checked_choices(self.trends, get_args(Trend), "trends"),
            "changed_since": as_day(self.changed_since, "changed_since"),
            "overdue_on": as_day(self.overdue_on, "overdue_on"),
        }
        for name in ("id", "site", "unit", "type", "criticality", "fault"):
            if getattr(self, name) is not None:
                converted[name] = as_name(getattr(self, name), name)
        _checked_choices([self.kind], (*get_args(ProblemKind), None), "kind")
        if self.end_of_life_year is not None:
            converted["end_of_life_year"] = as_whole_number(self.end_of_life_year, "end_of_life_year")
        for name, value in converted.items():
            object.__setattr__(self, name, value)


def _checked_choices(given: Iterable[str | None], choices: Sequence[str | None], name: str) -> tuple[str | None, ...]:
    """Return the chosen words. A misspelt one is refused, because it would find no asset and look like good news."""
    chosen = (given,) if isinstance(given, str) else tuple(given)
    for word in chosen:
        if word not in choices:
            raise InputError(f"{name}: {briefly(word)} is not one of {', '.join(filter(None, choices))}")
    return chosen


def tests_of(wanted: FleetFilter, day: date) -> Iterator[ColumnElement[bool]]:
    """Yield the SQL tests that a filter stands for. `day` tells which assets are retired."""
    require(wanted, FleetFilter, "wanted")
    if any("\0" in str(getattr(wanted, each.name)) for each in fields(wanted)):
        yield false()  # PostgreSQL refuses the character, and no stored text has it.
        return
    yield from search_tests(wanted.search)
    if wanted.site is not None:
        yield is_at_site(wanted.site)
    for name in (
        "id",
        "unit",
        "type",
        "criticality",
        "end_of_life_year",
        "pending",
        "in_service",
        "instructed",
    ):
        if (value := getattr(wanted, name)) is not None:
            yield COLUMNS[name] == value
    if wanted.retired is not None:
        yield is_retired_by(day) if wanted.retired else ~is_retired_by(day)
    if wanted.conditions:
        yield or_(*(SUMMARY.c.condition == condition for condition in wanted.conditions))
    if wanted.fault:
        yield SUMMARY.c.faults.contains(f" {wanted.fault} ", autoescape=True)
    if wanted.kind == "fault":
        yield HAS_FAULT
    if wanted.kind == "upkeep":
        yield (SUMMARY.c.kind == "upkeep") & ~HAS_FAULT
    if wanted.trends:
        yield _TREND.in_(wanted.trends)
    if wanted.changed_since:
        yield SUMMARY.c.changed_on >= wanted.changed_since
    if wanted.overdue_on:
        yield SUMMARY.c.retest_date < wanted.overdue_on


def _query(wanted: FleetFilter, names: Sequence[str], day: date) -> Select[*tuple[Any, ...]]:
    columns = [COLUMNS[name].label(name) for name in names]
    return select(*columns).select_from(SUMMARY.join(ASSET)).where(*tests_of(wanted, day))


def summary_of(row: AnyRow, parts: list[Compartment]) -> AssetSummary:
    """Return the summary in a row that has the `SUMMARY_COLUMNS`."""
    held = {name: getattr(row, name) for name in _COPIED}
    lists = {
        "faults": row.faults.split(),
        "outage_exams": row.outage_exams.splitlines(),
        "instructions": unpack_instructions(row.instructions),
    }
    return AssetSummary(**{**held, **lists}, parts=parts, external_id=external_id_of(row))


def read_summaries(connection: Connection, query: Select[*tuple[Any, ...]], day: date) -> list[AssetSummary]:
    """Return the summaries that a query for the `SUMMARY_COLUMNS` finds, each with its compartments."""
    rows = connection.execute(query).all()
    parts = listed_parts(connection, [row.id for row in rows], day)
    return [summary_of(row, parts.get(row.id, [])) for row in rows]


def sort_column(connection: Connection, sort: str) -> ColumnElement[Any]:
    """Return what a list is ordered by. Ids have one order in every database."""
    if sort == "id" and connection.dialect.name == "postgresql":
        return ASSET.c.id.collate("C")
    return case(_CRITICALITY_RANK, value=ASSET.c.criticality) if sort == "criticality" else COLUMNS[sort]


HIGHEST_FIRST = ("priority", "changed_on")
_EVERY_ASSET = FleetFilter()
_COPIED = [each.name for each in fields(AssetSummary) if each.name not in ("parts", "external_id")]
SUMMARY_COLUMNS = [*_COPIED, "nameplate"]


class FleetLists(ABC):
    """The lists and counts of a fleet, as a store and a snapshot of one both give them."""

    @abstractmethod
    def _reading(self) -> AbstractContextManager[Connection]:
        """Give a connection to the tables of assets and summaries."""

    def _day(self) -> date:
        """Return the day that tells which assets are retired."""
        return date.today()

    def summaries(
        self,
        wanted: FleetFilter = _EVERY_ASSET,
        *,
        sort: SortKey = "priority",
        reverse: bool = False,
        limit: int | None = None,
        offset: int = 0,
        in_service_first: bool = False,
    ) -> list[AssetSummary]:
        """Return a summary of each wanted asset as it was last assessed.

        The most pressing comes first: the worst, the most critical, the soonest or the latest changed, according to
        `sort`. Names are sorted from A to Z. With `in_service_first`, assets that are out of service come last.
        """
        limit = None if limit is None else as_whole_number(limit, "limit")
        offset = as_whole_number(offset, "offset")
        _checked_choices(sort, list(COLUMNS), "sort")
        query = _query(wanted, SUMMARY_COLUMNS, self._day()).limit(limit).offset(offset)
        if in_service_first:
            query = query.order_by(SUMMARY.c.in_service.desc())
        with self._reading() as connection:
            by_id, column = sort_column(connection, "id"), sort_column(connection, sort)
            order = column.desc() if (sort in HIGHEST_FIRST) != reverse else column.asc()
            query = query.order_by(order.nulls_last(), SUMMARY.c.priority.desc(), by_id)
            return read_summaries(connection, query, self._day())

    def count(self, wanted: FleetFilter = _EVERY_ASSET) -> int:
        """Return the number of wanted assets."""
        return self.count_by(wanted=wanted)[()]

    def count_by(self, *groups: Group, wanted: FleetFilter = _EVERY_ASSET) -> Counter[tuple[Any, ...]]:
        """Count assets by group: `count_by("site", "condition")["North", "alert"]` is a number of assets."""
        return self._count_by(groups, wanted)

    def _count_by(self, groups: Sequence[str], wanted: FleetFilter) -> Counter[tuple[Any, ...]]:
        _checked_choices(groups, list(COLUMNS), "groups")
        rows = _query(wanted, groups or ["id"], self._day()).subquery()
        columns = [rows.c[name] for name in groups]
        query = select(*columns, func.count()).select_from(rows).group_by(*columns)
        with self._reading() as connection:
            return Counter({tuple(row[:-1]): row[-1] for row in connection.execute(query)})

    def count_faults(self, wanted: FleetFilter = _EVERY_ASSET) -> Counter[str]:
        """Return the number of wanted assets in which each fault is likely."""
        counts: Counter[str] = Counter()
        for (faults,), assets in self._count_by(["faults"], wanted).items():
            counts.update(dict.fromkeys(faults.split(), assets))
        return counts

    def outlook(self, wanted: FleetFilter = _EVERY_ASSET) -> Outlook:
        """Return how many of the wanted assets are expected to leave service within 5, 10, 15 and 20 years."""
        chances = _query(wanted, CHANCE_COLUMNS, self._day()).subquery().c
        with self._reading() as connection:
            assets, *sums = connection.execute(select(func.count(chances[0]), *map(func.sum, chances))).one()
        return Outlook(assets, tuple(each or 0.0 for each in sums))
