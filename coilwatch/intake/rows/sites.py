"""Puts the site before a name that stands for different assets at different sites.

A fleet number such as TX-2041 at two sites is one unit that has moved, unless one table has it at both on one day, or
has many such names.
"""

from collections import defaultdict
from collections.abc import Sequence

from coilwatch.fleet.names import names_a_position, site_key
from coilwatch.intake.cells.text import Cell, shown
from coilwatch.intake.tables.layout import Layout


class SiteNames:
    """Learns from every table of a reading before it names the rows of any."""

    def __init__(self) -> None:
        self._shared: set[str] = set()
        self._spelling: dict[str, str] = {}
        self._first_site: dict[str, str] = {}
        self._serials: dict[str, dict[str, set[str]]] = defaultdict(dict)

    def learn(self, names: Sequence[str], sites: Sequence[str], days: Sequence[Cell], serials: Sequence[str]) -> None:
        """Note the names in one table that are used at several sites and cannot be one unit that has moved."""
        keys = {site: site_key(site) for site in dict.fromkeys(sites) if site}
        for site, key in keys.items():
            self._spelling.setdefault(key, site)
        sites_of: dict[str, set[str]] = defaultdict(set)
        for name, site, serial in dict.fromkeys(zip(names, sites, serials, strict=True)):
            if name and site:
                sites_of[name].add(keys[site])
                self._serials[name].setdefault(keys[site], set()).update(filter(None, [serial]))
        at_several = {name for name, own in sites_of.items() if len(own) > 1}
        if at_several:
            self._shared |= at_several & _at_two_sites_on_one_day(names, sites, days)
        too_many_to_have_moved = len(at_several) >= max(2, len(sites_of) / 2)
        for name, own in sites_of.items():
            is_elsewhere_too = own != {self._first_site.setdefault(name, min(own))}
            if len(own) > (1 if too_many_to_have_moved else 2) or (is_elsewhere_too and names_a_position(name)):
                self._shared.add(name)

    def forget_moved_units(self) -> None:
        """Stop splitting each name that has the same serial number at all its sites.

        One serial number at every site is one unit, moved or with its site spelt another way.
        """
        for name in list(self._shared):
            first, *others = self._serials[name].values()
            if len(first) == 1 and all(each == first for each in others):
                self._shared.remove(name)

    def full_names(self, names: list[str], sites: Sequence[str], layout: Layout) -> list[str]:
        """Return the names, with the site before each that is used at several sites."""
        if not self._shared or self._shared.isdisjoint(names):
            return names
        full = {}
        for name, site in dict.fromkeys(zip(names, sites, strict=True)):
            is_split = name in self._shared and site
            full[name, site] = f"{self._spelling[site_key(site)]} {name}" if is_split else name
        messages = []
        if split := [name for (name, _), own in full.items() if own != name]:
            messages.append(
                f"names such as {shown(min(split))} are used at several sites, so each has its site put before it"
            )
        if unplaced := [name for name, site in full if name in self._shared and not site]:
            messages.append(
                f"{shown(min(unplaced))} is used at several sites, and with no site it is an asset of its own"
            )
        layout.table.notes.extend(map(layout.table.note, messages))
        return [full[pair] for pair in zip(names, sites, strict=True)]


def _at_two_sites_on_one_day(names: Sequence[str], sites: Sequence[str], days: Sequence[Cell]) -> set[str]:
    """Return the names that cannot be one unit, because they were sampled at two sites on the same day."""
    site_on_day: dict[tuple[str, Cell], str] = {}
    found = set()
    for name, site, day in zip(names, sites, days, strict=True):
        if site and site_on_day.setdefault((name, day), site_key(site)) != site_key(site):
            found.add(name)
    return found
