"""Saves, lists, adopts and removes a store's replacement plans."""

from typing import NamedTuple

from coilwatch.errors import InputError
from coilwatch.fleet.values import briefly, require
from coilwatch.store import BaseStore, Stamp
from coilwatch.store.plans import SavedPlan, delete_plan, read_headings, read_plan, set_adopted, write_plan_row
from engine.planning.plan import ReplacementPlan

LONGEST_NAME = 80


class NamedPlan(NamedTuple):
    saved: SavedPlan
    plan: ReplacementPlan


def save_plan(
    store: BaseStore, plan: ReplacementPlan, name: str, stamp: Stamp | None = None, *, adopt: bool = False
) -> SavedPlan:
    """Keep a plan under a name. It stays as it is, whatever later results show, but follows a renamed asset.

    Parameters
    ----------
    store : Store
        Where to keep it.
    plan : ReplacementPlan
        From `plan_replacements`.
    name : str
        Up to 80 characters. No other saved plan may have it.
    stamp : Stamp, optional
        Who saves it.
    adopt : bool, default False
        Whether to adopt it too, as `adopt_plan` does.

    Returns
    -------
    SavedPlan
        Its `name`, who saved it and when, whether it `is_adopted`, and its main figures.

    Examples
    --------
    >>> with coilwatch.Store("fleet.db", create=True) as store:
    ...     plan = coilwatch.plan_replacements(coilwatch.example_fleet())
    ...     coilwatch.save_plan(store, plan, "Base case", adopt=True).is_adopted
    True
    """
    require(plan, ReplacementPlan, "plan")
    return write_plan_row(_checked(store).database, plan, _as_plan_name(name), _who(stamp), adopt=adopt)


def saved_plans(store: BaseStore) -> list[SavedPlan]:
    """List the saved plans, the newest first.

    Parameters
    ----------
    store : Store
        Where they are kept.

    Returns
    -------
    list of SavedPlan
        As from `save_plan`.

    Examples
    --------
    >>> with coilwatch.Store("fleet.db", create=True) as store:
    ...     _ = coilwatch.save_plan(store, coilwatch.plan_replacements(store), "Base case")
    ...     [each.name for each in coilwatch.saved_plans(store)]
    ['Base case']
    """
    return read_headings(_checked(store).database)


def load_plan(store: BaseStore, name: str) -> ReplacementPlan:
    """Return a plan as it was saved, with each asset under its present name.

    Parameters
    ----------
    store : Store
        Where it is kept.
    name : str
        That under which it was saved.

    Returns
    -------
    ReplacementPlan
        The whole plan.

    Raises
    ------
    NotFoundError
        If no plan has that name.

    Examples
    --------
    >>> with coilwatch.Store("fleet.db", create=True) as store:
    ...     _ = coilwatch.save_plan(store, coilwatch.plan_replacements(store, years=3), "Short")
    ...     len(coilwatch.load_plan(store, "Short").years)
    3
    """
    return named_plan(store, name).plan


def adopt_plan(store: BaseStore, name: str | None, stamp: Stamp | None = None) -> None:
    """Make a saved plan the one that the maintenance report shows, in place of any other.

    Parameters
    ----------
    store : Store
        Where it is kept.
    name : str or None
        That under which it was saved. None leaves no plan adopted.
    stamp : Stamp, optional
        Who adopts it.

    Examples
    --------
    >>> with coilwatch.Store("fleet.db", create=True) as store:
    ...     _ = coilwatch.save_plan(store, coilwatch.plan_replacements(store), "Base case")
    ...     coilwatch.adopt_plan(store, "Base case")
    ...     coilwatch.saved_plans(store)[0].is_adopted
    True
    """
    set_adopted(_checked(store).database, None if name is None else _as_plan_name(name), _who(stamp))


def remove_plan(store: BaseStore, name: str) -> None:
    """Remove a saved plan for good. The adopted plan is refused.

    Parameters
    ----------
    store : Store
        Where it is kept.
    name : str
        That under which it was saved.

    Examples
    --------
    >>> with coilwatch.Store("fleet.db", create=True) as store:
    ...     _ = coilwatch.save_plan(store, coilwatch.plan_replacements(store), "Draft")
    ...     coilwatch.remove_plan(store, "Draft")
    ...     coilwatch.saved_plans(store)
    []
    """
    delete_plan(_checked(store).database, _as_plan_name(name))


def named_plan(store: BaseStore, name: str) -> NamedPlan:
    """Return a saved plan with its heading."""
    return NamedPlan(*read_plan(_checked(store).database, _as_plan_name(name)))


def adopted_plan(store: BaseStore) -> NamedPlan | None:
    """Return the adopted plan with its heading, or None if there is none."""
    adopted = next((each for each in saved_plans(store) if each.is_adopted), None)
    return named_plan(store, adopted.name) if adopted else None


def _checked(store: BaseStore) -> BaseStore:
    return require(store, BaseStore, "store")


def _who(stamp: Stamp | None) -> str:
    return require(stamp or Stamp(), Stamp, "stamp").who


def _as_plan_name(name: str) -> str:
    plain = " ".join(require(name, str, "name").split())
    if not 0 < len(plain) <= LONGEST_NAME or not plain.isprintable():
        raise InputError(f"a plan's name needs 1 to {LONGEST_NAME} printable characters, but got {briefly(name)}")
    return plain
