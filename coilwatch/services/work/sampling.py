"""The sampling list: whose oil a crew should draw, site by site."""

from collections.abc import Iterable
from datetime import date, timedelta

from coilwatch.fleet.values import as_day, as_name, as_names
from coilwatch.fleet.work import SampleToTake
from coilwatch.services.work.sites import require_site
from coilwatch.store import BaseStore, as_store
from coilwatch.store.work_desk.sampling import samples_due, samples_of
from coilwatch.wording import natural_order
from reports.maintenance import MONTH_DAYS


def sampling_list(
    store: BaseStore, *, asset_ids: Iterable[str] | None = None, site: str | None = None, due_by: date | None = None
) -> list[SampleToTake]:
    """Return the oil samples to take, by site and then by asset, from the fleet as last assessed.

    Parameters
    ----------
    store : Store
        An open store.
    asset_ids : list of str, optional
        These assets, whether or not they are due or in service. Default: those in service that are due.
    site : str, optional
        Only this site. Empty text finds the assets that have none.
    due_by : date, optional
        The last day on which a listed sample is due. Default: 31 days from today.

    Returns
    -------
    list of SampleToTake
        Each has `asset`, `site`, `serial`, the `tests` to order, `due`, `last_tested`, and the asset's `condition`,
        `verdict` and `instructions`.

    Raises
    ------
    NotFoundError
        If no asset is at that site. An empty list would look like good news.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.record_results_or_add_asset(store, None, "T1", {"h2": 12}, taken="2020-05-04")
    >>> [(each.asset, each.tests[0]) for each in coilwatch.sampling_list(store)]
    [('T1', 'Dissolved gas')]
    >>> store.close()
    """
    database = as_store(store).database
    site = None if site is None else require_site(store, as_name(site, "site"))
    if asset_ids is None:
        samples = samples_due(database, as_day(due_by, "due_by") or usual_last_day(), site)
    else:
        chosen = samples_of(database, as_names(asset_ids, "asset_ids"))
        samples = [each for each in chosen if site in (None, each.site)]
    return sorted(
        samples, key=lambda each: (not each.site, natural_order(each.site), each.site, natural_order(each.asset))
    )


def usual_last_day() -> date:
    """Return the day up to which the list looks ahead, unless it is told another."""
    return date.today() + timedelta(MONTH_DAYS)
