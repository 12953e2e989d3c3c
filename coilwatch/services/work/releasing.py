"""Releases instructions on an engineer's word, and takes a release back."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from typing import get_args

from coilwatch.errors import InputError
from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.fleet.parts import as_position
from coilwatch.fleet.values import as_mapping, as_name, as_names, as_whole_number, day_or_today, plain_value
from coilwatch.hints import Hint
from coilwatch.services.work.checks import checked_stamp
from coilwatch.store import BaseStore, Stamp, as_store, knowledge_optional
from coilwatch.store.entering import Entry, Recorded, Write, save_together
from coilwatch.store.records.loading import StoredAsset, load_asset
from coilwatch.store.records.releases import add_releases, record_changed, take_back_release
from coilwatch.store.summaries.refreshing import assess_packed
from coilwatch.store.summaries.showing import show_assets
from coilwatch.wording import at_position
from engine import dates
from engine.assessment import Assessment, Instruction, OrderInForce
from engine.orders import Release
from engine.parts.positions import parse_position
from engine.wording import listed
from signatures.schema.exams import PartKind
from signatures.schema.knowledge import Knowledge

DESPITE_CHECKS = Hint("despite_checks")


@dataclass(frozen=True, slots=True)
class AssetRelease:
    """What a release does, or would do, to one asset."""

    id: str
    instructions: list[Instruction]
    """Those that are released, as they stood, each with its `checks` and with those that were `missing`."""
    seen: str
    """Marks the record and the knowledge as they were then."""
    changes: list[str] = field(default_factory=list)
    """How the diagnosis moved, and which instructions are still in force."""


@dataclass(frozen=True, slots=True)
class Released:
    """What a release did, or would do. `number` is that of the change, which `Store.withdraw` takes."""

    saved: bool
    assets: list[AssetRelease]
    number: int | None = None


@dataclass(frozen=True, slots=True)
class Choice:
    """Which of an asset's instructions to release. Without ids or a position, that is all of them."""

    asset_id: str
    instruction_ids: tuple[str, ...] = ()
    position: str | None = None
    seen: str | None = None


@knowledge_optional
def release_instructions(
    store: BaseStore,
    knowledge: Knowledge | None,
    asset_ids: str | Iterable[str],
    stamp: Stamp,
    *,
    instruction: str | None = None,
    position: str | None = None,
    day: date | None = None,
    despite_checks: bool = False,
    dry_run: bool = False,
    seen: Mapping[str, str] | None = None,
) -> Released:
    """Release the instructions of one asset or many, all or nothing, and reassess the assets.

    A release covers only the results that were on record for its day. A later one can give the instruction again.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_ids : str or list of str
        The ids in the store.
    stamp : Stamp
        The engineer who decides, and why. The reason is required.
    instruction : str, optional
        Only the instruction with this id, such as "do_not_energise". Default: all.
    position : str, optional
        Only what was ordered for this part, such as "H1".
    day : date, optional
        The day of the decision. Default: today.
    despite_checks : bool, default False
        Release even while checks are missing. The record, the report and the notice then name them.
    dry_run : bool, default False
        Only tell what would be released, and which checks are missing.
    seen : dict, optional
        Each asset's id, with its `seen` from a dry run. If an asset has changed since, nothing is released.

    Returns
    -------
    Released
        Its `assets` each have the `instructions` with their checks, and the `changes`.

    Raises
    ------
    InputError
        If any asset has nothing to release, or lacks a check.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results_or_add_asset(store, None, "T1", {"tank_oil_level": "empty"})
    >>> stamp = coilwatch.Stamp("me", "The gauge is broken.")
    >>> coilwatch.release_instructions(store, None, "T1", stamp, despite_checks=True).saved
    True
    >>> store.show("T1").past_instructions[0].state
    'released'
    >>> store.close()
    """
    names = [as_name(asset_ids)] if isinstance(asset_ids, str) else as_names(asset_ids, "asset_ids")
    ids = () if instruction is None else (as_name(instruction, "instruction"),)
    marks = {as_name(name): as_name(mark, "seen") for name, mark in as_mapping(seen or {}, "seen").items()}
    if marks and (unseen := [name for name in names if name not in marks]):
        raise InputError(f"seen: has nothing for {unseen[0][:60]!r}")
    choices = [Choice(name, ids, as_position(position), marks.get(name)) for name in names]
    return release_chosen(store, knowledge, choices, stamp, day, despite_checks=despite_checks, dry_run=dry_run)


def release_chosen(
    store: BaseStore,
    knowledge: Knowledge | None,
    choices: Sequence[Choice],
    stamp: Stamp,
    day: date | None,
    *,
    despite_checks: bool,
    dry_run: bool = False,
) -> Released:
    """Do as `release_instructions` does, with a choice of its own for each asset."""
    knowledge, day = as_store(store).knowledge_or_own(knowledge), day_or_today(day, "date")
    stamp = checked_stamp(stamp, required_for="" if dry_run else "a release")
    _check_arguments(choices, stamp, day, despite_checks)
    first = Entry.of(store, knowledge, choices[0].asset_id, stamp).known_by(("release", choices, day, stamp.why))
    if not dry_run and first.is_repeat():
        return Released(False, [])
    drafts = _drafts(store, knowledge, choices, day)
    assets = [draft.describe(knowledge) for draft in drafts]
    if dry_run:
        return Released(False, assets)
    if not despite_checks:
        _refuse_missing_checks(assets)
    recorded = save_together([(replace(first, asset_id=draft.assessment.id), draft.write(stamp)) for draft in drafts])
    assets = [replace(asset, changes=_changes(each)) for asset, each in zip(assets, recorded, strict=True)]
    return Released(recorded[0].saved, assets, recorded[0].number)


def _check_arguments(choices: Sequence[Choice], stamp: Stamp, day: date, despite_checks: object) -> None:
    if not choices:
        raise InputError("choose at least one instruction to release")
    if not stamp.who.strip():
        raise InputError("say who: a release is kept with the engineer's name")
    if day > date.today():
        raise InputError(f"{dates.day(day)} lies in the future")
    if plain_value(despite_checks) not in (True, False):  # The text "no" would otherwise count as yes.
        raise InputError(f"despite_checks: expected True or False, but got {despite_checks!r}")


def releasable(store: BaseStore, knowledge: Knowledge, asset_ids: Iterable[str]) -> list[AssetRelease]:
    """Return today's instructions of those of these assets that have any, for an engineer to choose from."""
    assets = {}
    for asset_id in asset_ids:
        stored = load_asset(store.database, asset_id)
        (outcome,) = show_assets(store.database, [stored], knowledge, date.today())
        if isinstance(outcome, Assessment) and outcome.instructions:
            assets[outcome.id] = AssetRelease(outcome.id, outcome.instructions, _mark(stored, knowledge))
    return list(assets.values())


def _mark(stored: StoredAsset, knowledge: Knowledge) -> str:
    return f"{stored.row.key}.{stored.row.revision}.{knowledge.version}"


@dataclass(frozen=True, slots=True)
class _Draft:
    """One asset's part of a release. `orders` are those chosen, by the id under which they are shown."""

    stored: StoredAsset
    assessment: Assessment
    orders: dict[str, list[OrderInForce]]

    def describe(self, knowledge: Knowledge) -> AssetRelease:
        chosen = [self._as_chosen(each) for each in self.assessment.instructions if each.id in self.orders]
        return AssetRelease(self.assessment.id, chosen, _mark(self.stored, knowledge))

    def _as_chosen(self, instruction: Instruction) -> Instruction:
        """Leave out what an instruction says of causes that are not being released."""
        orders, missing = self.orders[instruction.id], self._missing(instruction.id)
        positions = sorted({each.order.position for each in orders if each.order.position})
        return replace(
            instruction,
            because=" ".join(dict.fromkeys(each.order.because for each in orders)),
            position=listed(positions) if positions else None,
            checks=[check for check in instruction.checks if check.met or check.title in missing],
            missing=list(missing),
            state="standing" if missing else "ready",
        )

    def _missing(self, shown_as: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(title for each in self.orders[shown_as] for title in each.missing))

    def write(self, stamp: Stamp) -> Write:
        releases = []
        for shown_as, chosen in self.orders.items():
            orders = tuple(each.as_released() for each in chosen)
            releases.append(Release(self.assessment.as_of, stamp.who, stamp.why, orders, self._missing(shown_as)))
        return partial(add_releases, releases=releases, revision=self.stored.row.revision)


def _drafts(store: BaseStore, knowledge: Knowledge, choices: Sequence[Choice], day: date) -> list[_Draft]:
    """Return a draft for each asset, however often it is named. Refuse all if any has nothing to release."""
    drafts, refusals = {}, []
    for choice in choices:
        stored = load_asset(store.database, choice.asset_id)
        if choice.seen not in (None, _mark(stored, knowledge)):
            raise record_changed(stored.row.id)
        outcome = assess_packed(stored, knowledge, day)
        if isinstance(outcome, NotAssessed):
            refusals.append(f"{outcome.id} cannot be assessed: {outcome.reason}")
        elif orders := _chosen_orders(outcome, choice):
            drafts[stored.row.key] = _Draft(stored, outcome, orders)
        else:
            refusals.append(_nothing_to_release(outcome))
    if refusals:
        raise InputError("\n".join(["nothing was released:", *refusals]))
    return list(drafts.values())


def _chosen_orders(assessment: Assessment, choice: Choice) -> dict[str, list[OrderInForce]]:
    chosen = defaultdict(list)
    for each in assessment.orders:
        if choice.instruction_ids and {each.shown_as, each.order.instruction}.isdisjoint(choice.instruction_ids):
            continue
        if choice.position and not any(_is_same_part(choice.position, part) for part in each.positions):
            continue
        chosen[each.shown_as].append(each)
    return dict(chosen)


def _is_same_part(one: str, other: str) -> bool:
    """How a position is read depends on the kind of part: "2" may be a fan or a tap."""
    return any(parse_position(one, kind) == parse_position(other, kind) for kind in get_args(PartKind))


def _nothing_to_release(assessment: Assessment) -> str:
    when = "" if assessment.as_of == date.today() else f" on {dates.day(assessment.as_of)}"
    if not assessment.instructions:
        return f"{assessment.id} has no instruction in force{when}."
    in_force = "; ".join(at_position(each.id, each.position) for each in assessment.instructions)
    return f"{assessment.id} has no such instruction in force{when}. It has: {in_force}."


def _refuse_missing_checks(assets: Sequence[AssetRelease]) -> None:
    lines = [
        line for asset in assets for each in asset.instructions if each.missing for line in check_lines(asset.id, each)
    ]
    if lines:
        advice = f"Make these checks first, or give {DESPITE_CHECKS}"
        raise InputError(
            "\n".join(["nothing was released, because checks are missing:", *lines, advice]), DESPITE_CHECKS
        )


def check_lines(asset_id: str, instruction: Instruction) -> list[str]:
    """Return a line that names an instruction, and one for each of its checks."""
    checks = [f"  {'Met' if check.met else 'Missing'}: {check.title}" for check in instruction.checks]
    return [f"{asset_id}: {at_position(instruction.title or instruction.text, instruction.position)}", *checks]


def _changes(recorded: Recorded) -> list[str]:
    in_force = recorded.after.instructions if isinstance(recorded.after, Assessment) else []
    return [*recorded.changes, *(f"Still in force: {at_position(each.text, each.position)}" for each in in_force)]


@knowledge_optional
def withdraw_release(
    store: BaseStore, knowledge: Knowledge | None, asset_id: str, release_id: int, stamp: Stamp
) -> Recorded:
    """Take back one release, which brings its instruction back, and reassess the asset. It stays on record.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    asset_id : str
        The asset's id in the store.
    release_id : int
        The release's `id` in `Store.logbook`.
    stamp : Stamp
        Who makes the change, and why. The reason is required.

    Returns
    -------
    Recorded
        The assessment before and after, and what changed.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results_or_add_asset(store, None, "T1", {"tank_oil_level": "empty"})
    >>> _ = store.release("T1", coilwatch.Stamp(why="The gauge is broken."), despite_checks=True)
    >>> release_id = store.logbook("T1").releases[0].id
    >>> coilwatch.withdraw_release(store, None, "T1", release_id, coilwatch.Stamp(why="It is not.")).after.condition
    'urgent'
    >>> store.close()
    """
    entry = Entry.of(store, knowledge, asset_id, stamp)
    return entry.save(take_back_release, release_id=as_whole_number(release_id, "release_id"), reason=entry.stamp.why)
