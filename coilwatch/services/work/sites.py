"""The sites by which work is listed."""

from difflib import get_close_matches

from coilwatch.store import BaseStore, NotFoundError
from coilwatch.store.summaries.fleet_counts import sites_of
from coilwatch.store.summaries.fleet_list import FleetLists
from coilwatch.wording import natural_order


def site_names(fleet: FleetLists) -> list[str]:
    """Return the fleet's named sites, with Station 2 before Station 10."""
    return sorted(filter(None, sites_of(fleet)), key=natural_order)


def require_site(store: BaseStore, site: str) -> str:
    """Return a site at which some asset stands, or refuse it. An empty list would look like good news."""
    sites = sites_of(store)
    if site not in sites:
        close = get_close_matches(site[:200], sites, n=1)
        hint = f"; did you mean {close[0]!r}?" if close else ""
        raise NotFoundError(f"no asset is at the site {site[:60]!r}{hint}")
    return site
