"""Lists a site's units in the order of a round, with those that have been visited today."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time

from coilwatch.fleet.values import require
from coilwatch.intake.typed import choose_by_name
from coilwatch.store import BaseStore, FleetFilter, NotFoundError, as_store, knowledge_optional
from coilwatch.store.records.changes import Change
from coilwatch.wording import natural_order
from engine.assessment import Compartment, Instruction
from engine.asset import Sample
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True, slots=True)
class RoundStop:
    """One unit of a round, as it was last assessed. `done_by` entered the round's form for it today."""

    id: str
    type: str
    condition: str | None
    verdict: str
    instructions: list[Instruction]
    in_service: bool
    done_by: str | None
    done_at: datetime | None
    parts: list[Compartment] = field(default_factory=list)
    """Its compartments, which need not have this round's form."""
    entry: int | None = None
    """The number of the entry that `done_by` made."""


@dataclass(frozen=True, slots=True)
class Round:
    """A site's units that have one form, in the order of their ids."""

    site: str
    form: str
    stops: list[RoundStop]

    def stops_after(self, asset_id: str) -> list[RoundStop]:
        """Return the units that are still to do, from the one after this, and round again to the one before it."""
        ids = [stop.id for stop in self.stops]
        start = ids.index(asset_id) + 1 if asset_id in ids else 0
        in_turn = [*self.stops[start:], *self.stops[:start]]
        return [stop for stop in in_turn if stop.done_by is None and stop.id != asset_id]


def units_by_site(store: BaseStore) -> dict[str, int]:
    """Return each site with its number of units. Units without a site are under the empty name."""
    counts = {site: count for (site,), count in store.count_by("site").items()}
    return {site: counts[site] for site in sorted(counts, key=lambda site: (not site, natural_order(site)))}


@knowledge_optional
def site_round(store: BaseStore, knowledge: Knowledge | None, site: str, form: str | None = None) -> Round:
    """Return a site's units in the order of a round, with who has visited each today.

    Parameters
    ----------
    store : Store
        An open store.
    knowledge : Knowledge or None
        Limits and signatures. None means those of the store.
    site : str
        The site on the units' nameplates. Empty text means the units that have none.
    form : str, optional
        A key or title in `knowledge.forms`, such as "oil_sample". Default: the walk-down.

    Returns
    -------
    Round
        Its `stops` have `id`, `condition`, `verdict`, `instructions`, `done_by` and `done_at`.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = store.import_fleet(coilwatch.example_fleet())
    >>> [stop.id for stop in coilwatch.site_round(store, None, "Northbank").stops]
    ['NB-T1', 'NB-T2', 'NB-T3', 'NB-T4']
    >>> store.close()
    """
    knowledge = as_store(store).knowledge_or_own(knowledge)
    titles = {key: [title] for key, title in knowledge.forms.items()}
    form = choose_by_name(form or knowledge.entry.round_form, titles, "a form")
    summaries = store.summaries(FleetFilter(site=require(site, str, "site")))
    if not summaries:
        known = ", ".join(repr(name) for name in list(units_by_site(store))[:20])
        raise NotFoundError(f"the store has no site {site[:60]!r}; it has {known or 'no units yet'}")
    exams = {key for key, exam in knowledge.exams.items() if knowledge.families[exam.family].form == form}
    types = {key for key in knowledge.asset_types if not exams.isdisjoint(knowledge.exams_of(key))}
    done = {
        asset_id: (change.who, _time_of_visit(sample, change), change.number)
        for asset_id, change, sample in store.visits.samples_at(site, datetime.combine(date.today(), time.min))
        if not exams.isdisjoint(sample.values)
    }
    stops = []
    for each in sorted(summaries, key=lambda each: natural_order(each.id)):
        if each.type in types:
            who, when, entry = done.get(each.id, (None, None, None))
            verdict = each.verdict or each.problem
            standing = each.condition, verdict, each.instructions, each.in_service
            stops.append(RoundStop(each.id, each.type, *standing, who, when, each.parts, entry))
    return Round(site, form, stops)


def _time_of_visit(sample: Sample, change: Change) -> datetime:
    """Return when the results were taken. For those that have only a date, that is when they were entered."""
    if sample.taken and sample.taken.time() != time.min:
        return sample.taken
    return change.at.replace(tzinfo=UTC).astimezone().replace(tzinfo=None)
