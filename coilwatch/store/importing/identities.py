"""Finds the stored asset that a file means, where the two know it by different names."""

import json
from collections import defaultdict
from dataclasses import replace

from sqlalchemy import Connection, select

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.names import names_a_position, site_key, spelling_key
from coilwatch.hints import GIVE_ASSET
from coilwatch.store.database.tables import ASSET, NAMEPLATE_CHANGE, SUMMARY
from coilwatch.store.records.assets import find_asset, find_in_fleet
from coilwatch.store.records.loading import rows_of
from engine.asset import Asset


def with_stored_names(connection: Connection, fleet: Fleet, warnings: list[str]) -> Fleet:
    """Return the fleet with each asset under the name that the store knows it by."""
    for name in fleet.named_by_file:
        if not find_in_fleet(connection, name):
            raise InputError(
                f"{name}: the file names no asset, and the store has none of its name; "
                f"add a column or give {GIVE_ASSET}",
                GIVE_ASSET,
            )
    fleet = _renamed(fleet, _by_serial(connection, fleet, warnings))
    sites = {row.id: row.site for row in connection.execute(select(ASSET.c.id, ASSET.c.site).join(SUMMARY))}
    fleet = _renamed(fleet, _by_site(connection, fleet, sites, warnings))
    if sites and (new := sorted(fleet.assets.keys() - sites.keys())):
        spellings = {spelling_key(name): name for name in sites}
        warnings += [
            f"{name!r} is a new asset beside {twin!r}; if they are one, withdraw this import and spell them alike"
            for name in new
            if (twin := spellings.get(spelling_key(name)))
        ]
    return fleet


def _by_serial(connection: Connection, fleet: Fleet, warnings: list[str]) -> dict[str, str]:
    """Results that name only a serial number belong to the one stored asset that has it."""
    by_serial = {name for name, asset in fleet.assets.items() if asset.nameplate.get("serial") == name}
    if not by_serial:
        return {}
    owners = defaultdict(list)
    for row in connection.execute(select(ASSET.c.id, ASSET.c.nameplate)):
        nameplate = json.loads(row.nameplate)
        by_serial.discard(row.id)
        if "parent" not in nameplate:
            owners[nameplate.get("serial")].append(row.id)
    ids = {}
    for serial in sorted(by_serial):
        if len(owners[serial]) == 1 and (owner := owners[serial][0]) not in fleet.assets:
            ids[serial] = owner
            warnings.append(f"serial number {serial} is that of {owner}, and its records were stored there")
    return ids


def _by_site(connection: Connection, fleet: Fleet, sites: dict[str, str], warnings: list[str]) -> dict[str, str]:
    """Whether a file's T1 at North is read as "T1" or "North T1" depends on what else that file holds."""
    if not any("site" in asset.nameplate or _is_positional(asset) for asset in fleet.assets.values()):
        return {}
    holders: dict[str, dict[str, str]] = defaultdict(dict)
    for name, site in sites.items():
        if site:
            holders[_without_site(name, site)].setdefault(site_key(site), name)
    ids: dict[str, str] = {}
    taken = set(fleet.assets)
    for name, asset in fleet.assets.items():
        site, stored_site = str(asset.nameplate.get("site", "")), sites.get(name)
        if not site:
            if others := sorted(set(holders.get(name, {}).values()) - {name}):
                warnings.append(f"{name} has no site in the file, and was not taken for {' or '.join(others[:3])}")
            continue
        if stored_site and site_key(stored_site) == site_key(site):
            continue
        if meant := holders.get(_without_site(name, site), {}).get(site_key(site)):
            remark = f"{name} at {site} was stored under its name in the store, {meant}"
        elif stored_site and _is_positional(asset) and not _is_known_there(connection, asset, site):
            meant = f"{site} {name}"
            remark = f"{name} in the store stands at {stored_site}, so {name} at {site} is another asset, {meant}"
        else:
            continue
        if meant in taken:
            raise InputError(f"{name!r} at {site} and {meant!r} seem to be one asset; give it one name in the files")
        taken.add(meant)
        ids[name] = meant
        warnings.append(remark)
    return ids


def _is_positional(asset: Asset) -> bool:
    return names_a_position(str(asset.nameplate.get("parent", asset.id)))


def _without_site(name: str, site: str) -> str:
    words = name.split(" ")
    rests = (
        " ".join(words[cut:])
        for cut in range(len(words) - 1, 0, -1)
        if site_key(" ".join(words[:cut])) == site_key(site)
    )
    return next(rests, name)


def _is_known_there(connection: Connection, asset: Asset, site: str) -> bool:
    """The stored asset of that name has its serial number, or once stood at its site."""
    row = find_asset(connection, asset.id)
    assert row is not None
    if "serial" in asset.nameplate and asset.nameplate["serial"] == json.loads(row.nameplate).get("serial"):
        return True
    log = rows_of(connection, NAMEPLATE_CHANGE, [row.key])[row.key]
    return site_key(site) in {site_key(json.loads(entry.fields).get("site") or "") for entry in log}


def _renamed(fleet: Fleet, ids: dict[str, str]) -> Fleet:
    if not ids:
        return fleet

    def new(name: str) -> str:
        return ids.get(name, name)

    def renamed(asset: Asset) -> Asset:
        parent = str(asset.nameplate.get("parent", ""))
        if asset.id in ids and parent and (own := asset.id.removeprefix(parent)) != asset.id:
            parent = ids[asset.id].removesuffix(own)
        return Asset(new(asset.id), asset.type, asset.nameplate | ({"parent": new(parent)} if parent else {}))

    return replace(
        fleet,
        assets={new(name): renamed(asset) for name, asset in fleet.assets.items()},
        histories={new(name): fleet.histories[name] for name in fleet.assets},
        excluded=[replace(entry, asset_id=new(entry.asset_id)) for entry in fleet.excluded],
        typed=set(map(new, fleet.typed)),
        described_beside_results=set(map(new, fleet.described_beside_results)),
    )
