"""The maintenance report: a month's work for a fleet or one site."""

from dataclasses import replace
from datetime import date

from coilwatch.fleet.values import as_name
from coilwatch.fleet.work import WorkItem
from coilwatch.services.assessing.freshness import why_a_sweep_is_due
from coilwatch.services.assessing.stored import NotAssessedError, assess_stored
from coilwatch.services.planning.saved import adopted_plan
from coilwatch.services.planning.stored_units import stored_plan_units
from coilwatch.services.reporting.changes import recent_changes
from coilwatch.services.reporting.plan_outlook import plan_outlook
from coilwatch.services.work.items import list_work
from coilwatch.services.work.sites import require_site
from coilwatch.store import AssetSummary, BaseStore, FleetFilter, as_store
from coilwatch.store.records.releases import ids_released_since
from coilwatch.wording import counted
from reports.fleet import FleetRow
from reports.maintenance import MaintenanceReport, build_report
from signatures.schema.knowledge import Knowledge


def maintenance_report(
    store: BaseStore, knowledge: Knowledge | None = None, *, site: str | None = None, workers: int | None = 1
) -> MaintenanceReport:
    """Return the coming month's maintenance, from the fleet as last assessed and its work items.

    Parameters
    ----------
    store : Store
        An open store. It is not changed.
    knowledge : Knowledge, optional
        Limits, costs and policy. Default: those of the store.
    site : str, optional
        Only this site. Empty text finds the assets that have none. Default: the whole fleet.
    workers : int or None, default 1
        Number of processes for assets that the plan must assess again, as in `assess_fleet`.

    Returns
    -------
    MaintenanceReport
        What must happen `now`, the `month_by_site`, the `outages_by_site`, all work `by_task`, what is overdue, the
        `changes` of the last month, and the `plan`, which is the adopted one if there is one.
        `to_dict` gives it as JSON fields.

    Raises
    ------
    NotFoundError
        If no asset is at that site. An empty report would look like good news.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = store.import_fleet(coilwatch.example_fleet()), coilwatch.sweep(store)
    >>> [job.asset for job in coilwatch.maintenance_report(store, site="Northbank").now]
    ['NB-T2']
    >>> store.close()
    """
    knowledge, today = as_store(store).knowledge_or_own(knowledge), date.today()
    site = None if site is None else require_site(store, as_name(site, "site"))
    summaries = store.summaries(FleetFilter(site=site))
    work = list_work(store, site=site, closed=True)
    units, _ = stored_plan_units(store, knowledge, today, workers)
    plan, notes = plan_outlook(units, knowledge, today, adopted_plan(store), site)
    if reasons := why_a_sweep_is_due(store, knowledge):
        notes.insert(0, " ".join([*reasons, "Run a sweep."]))
    if failed := sum(bool(summary.problem) for summary in summaries):
        notes.append(f"{counted(failed, 'asset')} could not be assessed.")
    changes = recent_changes(summaries, work, today)
    released = ids_released_since(store.database, changes.since)
    rows = [_with_past(row, store, knowledge) if row.id in released else row for row in _rows(summaries, work)]
    return build_report(rows, knowledge, today, site=site, work=work, changes=changes, plan=plan, notes=notes)


def _with_past(row: FleetRow, store: BaseStore, knowledge: Knowledge) -> FleetRow:
    """Return a row with its past instructions, which a summary does not hold."""
    try:
        return replace(row, past_instructions=tuple(assess_stored(store, row.id, knowledge).past_instructions))
    except NotAssessedError:
        return row  # The report's notes count the assets that could not be assessed.


def _rows(summaries: list[AssetSummary], work: list[WorkItem]) -> list[FleetRow]:
    standing: dict[str, list[WorkItem]] = {}
    for item in work:
        if item.cause_state in ("present", "awaits_verification") and item.added_by is None:
            standing.setdefault(item.asset, []).append(item)
    return [_row(summary, standing.get(summary.id, [])) for summary in summaries if summary.condition]


def _row(summary: AssetSummary, items: list[WorkItem]) -> FleetRow:
    return FleetRow(
        id=summary.id,
        condition=summary.condition or "unknown",
        verdict=summary.verdict,
        certainty=summary.certainty,
        action=summary.action,
        evidence=summary.evidence,
        outage=summary.outage,
        act_by=summary.act_by,
        retest_date=summary.retest_date,
        site=summary.site,
        in_service=summary.in_service,
        next_exam=summary.next_exam,
        outage_exams=tuple(summary.outage_exams),
        instructions=tuple(summary.instructions),
        causes=tuple(item.cause for item in items),
    )
