"""The fleet's sites: which there are, which assets each has, and how their names are ordered."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Connection, func, select

from coilwatch.store.database.tables.records import ASSET
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.records.service import retired_keys

SITE_ORDER: tuple[ColumnElement[Any], ...] = (
    func.nullif(func.lower(func.rtrim(ASSET.c.site, "0123456789")), ""),
    func.nullif(func.length(ASSET.c.site), 0),
    func.nullif(ASSET.c.site, ""),
)
"""What puts Station 2 before station 10. Each is null for an asset without a site."""


def is_at_site(site: str) -> ColumnElement[bool]:
    """Return an SQL test for a site's assets. The empty name stands for none.

    A compartment is also where its transformer is, since its own nameplate may lack the site or lag behind a move.
    """
    if not site:
        return ASSET.c.site == ""
    owner = ASSET.alias("owner_at_site")
    return (ASSET.c.site == site) | ASSET.c.parent.in_(select(owner.c.id).where(owner.c.site == site))


def sites_in_use(connection: Connection, day: date) -> Sequence[str]:
    """Return each site at which an asset of the fleet stands. The empty name stands for none."""
    # Put this way, it reads only indexes. A join would read every summary, which takes five times as long.
    withdrawn = select(ASSET.c.key).correlate(None).except_(select(SUMMARY.c.asset_key))
    in_fleet = ASSET.c.key.not_in(withdrawn), ASSET.c.key.not_in(retired_keys(day))
    return connection.scalars(select(ASSET.c.site).where(*in_fleet).distinct()).all()
