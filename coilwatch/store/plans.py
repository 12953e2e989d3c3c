"""Keeps named replacement plans, of which one may be adopted."""

import json
import zlib
from dataclasses import dataclass, replace
from datetime import date, datetime

from sqlalchemy import Connection, Select, delete, insert, select, update

from coilwatch.errors import InputError
from coilwatch.fleet.values import utc_now, without_nul
from coilwatch.store.database.connection import Database
from coilwatch.store.database.tables.plans import SAVED_PLAN, SAVED_PLAN_ASSET
from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.errors import NotFoundError
from coilwatch.store.records.assets import AnyRow
from coilwatch.store.records.changes import add_row
from engine.planning.plan import ReplacementPlan
from engine.planning.steering import Policy

_HEADINGS = select(*(column for column in SAVED_PLAN.c if column.name != "document"))


@dataclass(frozen=True, slots=True)
class SavedPlan:
    """The heading of a plan that is kept in a store. `load_plan` gives the plan itself. Times are UTC."""

    name: str
    saved_at: datetime
    saved_by: str
    adopted_at: datetime | None
    adopted_by: str
    as_of: date
    first_year: int
    last_year: int
    budget_per_year: float | None
    currency: str | None
    replacements: int
    cost: float
    present_saving: float

    @property
    def is_adopted(self) -> bool:
        return self.adopted_at is not None


def write_plan_row(database: Database, plan: ReplacementPlan, name: str, who: str, *, adopt: bool) -> SavedPlan:
    """Keep a plan under a name that no other has."""
    figures = {
        "as_of": plan.as_of.isoformat(),
        "first_year": plan.years[0].year,
        "last_year": plan.years[-1].year,
        "budget_per_year": plan.budget_per_year,
        "currency": plan.currency,
        "replacements": plan.totals.replacements,
        "cost": plan.totals.cost,
        "present_saving": plan.totals.present_saving,
    }
    columns = {
        "figures": json.dumps(figures),
        "policy": json.dumps(plan.steering.policy.model_dump()),
        "document": zlib.compress(json.dumps(plan.to_dict()).encode(), 1),
    }
    names = {entry.id for entry in plan.assets}
    with database.writing() as connection:
        if connection.execute(_named(name)).first():
            raise InputError(f"a plan is saved as {name!r} already; choose another name, or remove that one first")
        stamp = {"saved_at": utc_now(), "saved_by": without_nul(who), "adopted_by": ""}
        plan_id = add_row(connection, SAVED_PLAN, name=name, **stamp, **columns)
        stored = connection.execute(select(ASSET.c.key, ASSET.c.id)).all()
        if ties := [
            {"plan_id": plan_id, "asset_key": row.key, "name_then": row.id} for row in stored if row.id in names
        ]:
            connection.execute(insert(SAVED_PLAN_ASSET), ties)
        if adopt:
            _adopt(connection, name, who)
        return _heading(_require(connection, name))


def read_headings(database: Database) -> list[SavedPlan]:
    """Return every saved plan, the newest first."""
    with database.reading() as connection:
        return [_heading(row) for row in connection.execute(_HEADINGS.order_by(SAVED_PLAN.c.id.desc()))]


def read_plan(database: Database, name: str) -> tuple[SavedPlan, ReplacementPlan]:
    """Return a saved plan, with each asset under its present name."""
    with database.reading() as connection:
        row, ties = _require(connection, name), SAVED_PLAN_ASSET.c
        document = connection.execute(select(SAVED_PLAN.c.document).where(SAVED_PLAN.c.id == row.id)).scalar_one()
        renamed = select(ties.name_then, ASSET.c.id).join_from(SAVED_PLAN_ASSET, ASSET)
        renamed = renamed.where(ties.plan_id == row.id, ties.name_then != ASSET.c.id)
        names = {each.name_then: each.id for each in connection.execute(renamed)}
    plan = ReplacementPlan.from_json(zlib.decompress(document))
    return _heading(row), _renamed(plan, names) if names else plan


def adopted_policy(database: Database) -> Policy:
    """Return the prices and the policy of the adopted plan, which are empty without one."""
    with database.reading() as connection:
        text = connection.scalar(select(SAVED_PLAN.c.policy).where(SAVED_PLAN.c.adopted_at.is_not(None)))
    return Policy.model_validate_json(text) if text else Policy()


def set_adopted(database: Database, name: str | None, who: str) -> None:
    """Adopt one plan in place of any other, or none."""
    with database.writing() as connection:
        _adopt(connection, name, who)


def delete_plan(database: Database, name: str) -> None:
    """Remove a plan that is not the adopted one."""
    with database.writing() as connection:
        row = _require(connection, name)
        if row.adopted_at:
            raise InputError(f"{name!r} is the adopted plan; adopt another, or none, before you remove it")
        connection.execute(delete(SAVED_PLAN_ASSET).where(SAVED_PLAN_ASSET.c.plan_id == row.id))
        connection.execute(delete(SAVED_PLAN).where(SAVED_PLAN.c.id == row.id))


def _named(name: str) -> Select[tuple[object, ...]]:
    return _HEADINGS.where(SAVED_PLAN.c.name == name)


def _require(connection: Connection, name: str) -> AnyRow:
    row = connection.execute(_named(name)).first()
    if row is None:
        raise NotFoundError(f"no plan is saved as {name!r}")
    return row


def _adopt(connection: Connection, name: str | None, who: str) -> None:
    chosen = None if name is None else _require(connection, name)
    if chosen and chosen.adopted_at:
        return
    connection.execute(update(SAVED_PLAN).values(adopted_at=None, adopted_by=""))
    if chosen:
        adoption = {"adopted_at": utc_now(), "adopted_by": without_nul(who)}
        connection.execute(update(SAVED_PLAN).where(SAVED_PLAN.c.id == chosen.id).values(adoption))


def _heading(row: AnyRow) -> SavedPlan:
    figures = json.loads(row.figures)
    figures["as_of"] = date.fromisoformat(figures["as_of"])
    return SavedPlan(row.name, row.saved_at, row.saved_by, row.adopted_at, row.adopted_by, **figures)


def _renamed(plan: ReplacementPlan, names: dict[str, str]) -> ReplacementPlan:
    def now(name: str) -> str:
        return names.get(name, name)

    pinned = {now(name): year for name, year in plan.steering.pinned.items()}
    excluded = tuple(now(name) for name in plan.steering.excluded if now(name) not in pinned)
    return replace(
        plan,
        assets=[replace(entry, id=now(entry.id)) for entry in plan.assets],
        years=[replace(each, replace=[*map(now, each.replace)], order=[*map(now, each.order)]) for each in plan.years],
        steering=plan.steering.model_copy(update={"pinned": pinned, "excluded": excluded}),
    )
