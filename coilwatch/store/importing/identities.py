"""Finds the stored asset that a file means, where the two know it by different names."""

import json
from collections import Counter, defaultdict
from collections.abc import Mapping, Set
from dataclasses import replace

from sqlalchemy import Connection, select

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.names import names_a_position, site_key
from coilwatch.hints import GIVE_ASSET
from coilwatch.store.database.tables.records import ASSET, NAMEPLATE_CHANGE
from coilwatch.store.database.tables.summaries import SUMMARY
from coilwatch.store.importing.compartments import compartments_of_stored_transformers, doubts_about_tanks
from coilwatch.store.records.assets import MAX_ID_LENGTH, find_asset, find_in_fleet
from coilwatch.store.records.loading import rows_of
from coilwatch.store.records.old_names import present_names
from engine.asset import Asset
from signatures.schema.knowledge import Knowledge


def with_stored_names(
    connection: Connection, fleet: Fleet, same_as: Mapping[str, str], knowledge: Knowledge, warnings: list[str]
) -> list[Fleet]:
    """Return the fleet with each asset under the name that the store knows it by.

    `same_as` gives the asset that each misspelt name means. Files that hold one asset under several names come back
    as several fleets, which are imported one after the other.
    """
    for name in fleet.named_by_file:
        if not find_in_fleet(connection, name):
            raise InputError(
                f"{name}: the file names no asset, and the store has none of its name; "
                f"add a column or give {GIVE_ASSET}",
                GIVE_ASSET,
            )
    fleet = _renamed(fleet, _by_serial(connection, fleet, warnings))
    sites = {row.id: row.site for row in connection.execute(select(ASSET.c.id, ASSET.c.site).join(SUMMARY))}
    present = present_names(connection)
    sites |= {old: sites[name] for old, name in present.items() if name in sites}
    fleet = _renamed(fleet, _by_site(connection, fleet, sites, warnings))
    if apart := compartments_of_stored_transformers(connection, fleet, knowledge, warnings):
        fleet = _with_assets(fleet, fleet.assets | apart)
    if not present and not same_as:
        return [fleet]
    _check_same_as(fleet, same_as, sites.keys(), present)
    present |= {name: present.get(meant, meant) for name, meant in same_as.items()}
    ids = _by_other_name(fleet, present, sites.keys())
    by_old_name = {name: row for name in ids if (row := find_in_fleet(connection, name))}
    warnings += doubts_about_tanks(connection, fleet, by_old_name, knowledge, may_retype=False)
    warnings += [f"{name} is another name of {meant}, and its records go there" for name, meant in ids.items()]
    return _in_parts(fleet, ids, present)


def _check_same_as(fleet: Fleet, same_as: Mapping[str, str], stored: Set[str], present: Mapping[str, str]) -> None:
    """Refuse to take a stored asset for another, or a name for one that does not exist."""
    for name, meant in same_as.items():
        if name not in fleet.assets:
            raise InputError(f"the files have no asset {name[:MAX_ID_LENGTH]!r}")
        if name in stored and present.get(name) != present.get(meant, meant):
            raise InputError(f"the store has an asset {name!r} already; if it is the same unit as another, merge them")
        if meant in same_as or not (meant in stored or meant in fleet.assets):
            raise InputError(f"{name} cannot be taken for {meant[:MAX_ID_LENGTH]!r}: there would be no such asset")


def _by_other_name(fleet: Fleet, present: Mapping[str, str], stored: Set[str]) -> dict[str, str]:
    """Return the present name of each asset that goes by another. A new compartment follows its transformer."""
    ids = {}
    for name, asset in fleet.assets.items():
        parent = str(asset.nameplate.get("parent", ""))
        if name in present:
            ids[name] = present[name]
        elif name not in stored and parent in present and name.startswith(f"{parent}-"):
            meant = present[parent] + name.removeprefix(parent)
            ids[name] = present.get(meant, meant)
    return ids


def _in_parts(fleet: Fleet, ids: Mapping[str, str], present: Mapping[str, str]) -> list[Fleet]:
    """Return the renamed fleet in parts, none of which holds an asset twice. Its present name comes first."""
    parts: list[dict[str, Asset]] = [{}]
    times_seen: Counter[str] = Counter()
    for name in sorted(fleet.assets, key=ids.__contains__):
        asset, meant = fleet.assets[name], ids.get(name, name)
        nameplate = dict(asset.nameplate)
        if nameplate.get("parent") in present:
            nameplate["parent"] = present[str(nameplate["parent"])]
        if times_seen[meant] == len(parts):
            parts.append({})
        parts[times_seen[meant]][name] = Asset(meant, asset.type, nameplate)
        times_seen[meant] += 1
    return [_with_assets(fleet, part) for part in parts]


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
            remark = f"{name} in the store is at {stored_site}, so {name} at {site} is another asset, {meant}"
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

    return _with_assets(fleet, {name: renamed(asset) for name, asset in fleet.assets.items()})


def _with_assets(fleet: Fleet, assets: Mapping[str, Asset]) -> Fleet:
    """Return the fleet with only these assets, each under its own id. The keys are their names in `fleet`."""
    ids = {name: asset.id for name, asset in assets.items()}
    return replace(
        fleet,
        assets={asset.id: asset for asset in assets.values()},
        histories={ids[name]: fleet.histories[name] for name in ids},
        excluded=[replace(entry, asset_id=ids[entry.asset_id]) for entry in fleet.excluded if entry.asset_id in ids],
        work={ids[name]: items for name, items in fleet.work.items() if name in ids},
        typed={ids[name] for name in fleet.typed if name in ids},
        guessed={ids[name]: fields for name, fields in fleet.guessed.items() if name in ids},
        compartment_labels={ids[name]: label for name, label in fleet.compartment_labels.items() if name in ids},
        described_beside_results={ids[name] for name in fleet.described_beside_results if name in ids},
    )
