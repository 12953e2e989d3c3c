"""What-if questions about one asset: its paper life after a change, and the highest load that it can carry."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from coilwatch.errors import InputError
from coilwatch.fleet.checks import checked_record
from coilwatch.fleet.values import day_or_today
from coilwatch.knowledge.local import knowledge_or_default
from engine.asset import Asset, History, Sample
from engine.life import what_if as questions
from rul_models.paper.what_if import WhatIf
from rul_models.thermal.loadability import Loadability
from signatures.schema.knowledge import Knowledge


def what_if(
    asset: Asset,
    history: History | Iterable[Sample],
    knowledge: Knowledge | None = None,
    as_of: date | None = None,
    *,
    load_pu: float | None = None,
    moisture_pct: float | None = None,
    restore_cooling: bool = False,
    fluid: str | None = None,
) -> WhatIf:
    """Compare the paper's life as it stands with its life after some changes, made together on `as_of`.

    A change slows or speeds the future ageing. It restores nothing.

    Parameters
    ----------
    asset : Asset
        The asset and its nameplate.
    history : History or list of Sample
        Its results, events and series.
    knowledge : Knowledge, optional
        Limits and signatures. Default: `load_knowledge()`.
    as_of : date, optional
        Results after this day are ignored. Default: today.
    load_pu : float, optional
        A new root-mean-square load, per unit of the rating.
    moisture_pct : float, optional
        The water that the paper is dried to and then kept at, in % of its mass.
    restore_cooling : bool, default False
        Whether the diagnosed cooling faults are repaired.
    fluid : {"mineral", "natural_ester", "synthetic_ester", "silicone"}, optional
        What the unit is refilled with.

    Returns
    -------
    WhatIf
        The estimates `before` and `after`, `years_gained` and `life_ratio` in the median, a `summary` and
        `warnings`.

    Raises
    ------
    ModelError
        If a change is impossible, or too little is known of the paper.

    Examples
    --------
    >>> asset = coilwatch.Asset("T1", nameplate={"year": 1988, "cooling": "ONAF", "typical_load_pu": 0.7})
    >>> samples = [coilwatch.Sample({"furfural": 2.2})]
    >>> coilwatch.what_if(asset, samples, as_of="2026-06-01", load_pu=0.85).years_gained < 0
    True
    """
    case = _checked_case(asset, history, knowledge, as_of)
    return questions.what_if(
        *case, load_pu=load_pu, moisture_pct=moisture_pct, restore_cooling=restore_cooling, fluid=fluid
    )


def asset_highest_load(
    asset: Asset,
    history: History | Iterable[Sample],
    knowledge: Knowledge | None = None,
    as_of: date | None = None,
    /,
    ambient_c: float | None = None,
    duration_h: float | None = None,
    **options: Any,
) -> Loadability:
    """Find the highest load that an asset can carry within the temperature limits of a loading guide.

    This is `highest_load` with the asset's own ratings. It starts from the asset's usual load, if that is known.
    The water in its paper, the constants fitted to its series, lost cooling and a failed fan all count.

    Parameters
    ----------
    asset : Asset
        The asset and its nameplate.
    history : History or list of Sample
        Its results, events and series.
    knowledge : Knowledge, optional
        Limits and signatures. Default: `load_knowledge()`.
    as_of : date, optional
        Results after this day are ignored. Default: today.
    ambient_c : float
        The temperature of the air, in °C. It is required.
    duration_h : float, optional
        How long the load lasts, in hours. Default: continuous.
    **options
        Further arguments of `highest_load`, such as `loading="short_emergency"`.

    Returns
    -------
    Loadability
        The load in `load_pu`, a `summary` and `warnings`. It warns if the asset is not in normal condition.

    References
    ----------
    The loading guides IEC 60076-7 and IEEE C57.91.

    Examples
    --------
    >>> asset = coilwatch.Asset("T1", nameplate={"year": 1988, "cooling": "ONAF", "typical_load_pu": 0.7})
    >>> winter, summer = (coilwatch.asset_highest_load(asset, [], ambient_c=ambient_c) for ambient_c in (0, 35))
    >>> winter.load_pu > summer.load_pu
    True
    """
    if ambient_c is None:
        raise InputError("give ambient_c, the temperature of the air in °C")
    return questions.asset_highest_load(
        *_checked_case(asset, history, knowledge, as_of), ambient_c, duration_h, **options
    )


def _checked_case(
    asset: Asset, history: History | Iterable[Sample], knowledge: Knowledge | None, as_of: date | None
) -> tuple[Asset, History, Knowledge, date]:
    knowledge = knowledge_or_default(knowledge)
    asset, history = checked_record(asset, history, knowledge)
    require_known_type(asset, knowledge)
    return asset, history, knowledge, day_or_today(as_of)


def require_known_type(asset: Asset, knowledge: Knowledge) -> None:
    """Refuse an asset whose type the knowledge base lacks."""
    if asset.type not in knowledge.asset_types:
        raise InputError(f"{asset.id}: the knowledge base has no asset type {asset.type!r}")
