"""The sites by which work is listed."""

from difflib import get_close_matches

from coilwatch.fleet.names import natural_order
from coilwatch.store import BaseStore, NotFoundError


def site_names(store: BaseStore) -> list[str]:
    """Return the fleet's named sites, with Station 2 before Station 10."""
    return sorted((name for (name,) in store.count_by("site") if name), key=natural_order)


def require_site(store: BaseStore, site: str) -> str:
    """Return a site at which some asset stands, or refuse it. An empty list would look like good news."""
    sites = [name for (name,) in store.count_by("site")]
    if site not in sites:
        close = get_close_matches(site[:200], sites, n=1)
        hint = f"; did you mean {close[0]!r}?" if close else ""
        raise NotFoundError(f"no asset is at the site {site[:60]!r}{hint}")
    return site
