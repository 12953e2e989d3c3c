"""What-if questions about one asset."""

from dataclasses import replace
from datetime import date
from typing import Any

from pydantic import Field

from engine.assess import assess
from engine.asset import Asset, History
from engine.grading.findings import grade_results
from engine.life.duty import duty_quantities, thermal_duty
from engine.life.estimates import caveat_for, gather_evidence
from engine.life.loading import loading_basis
from engine.record.case import open_case
from rul_models.interface import ModelError, ModelInputs
from rul_models.materials import Fluid
from rul_models.paper.what_if import WhatIf, compare_paper_life
from rul_models.registry import validated
from rul_models.thermal.loadability import Loadability, highest_load
from signatures.schema.knowledge import Knowledge


class _Change(ModelInputs):
    load_pu: float | None = Field(ge=0, le=2)
    moisture_pct: float | None = Field(ge=0, le=15)
    restore_cooling: bool
    fluid: Fluid | None


def what_if(
    asset: Asset,
    history: History,
    knowledge: Knowledge,
    as_of: date,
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
        The transformer.
    history : History
        Its results, events and series.
    knowledge : Knowledge
        Limits and signatures, from `load_knowledge`.
    as_of : date
        Results after this day are ignored.
    load_pu : float, optional
        A new root-mean-square load, over rating.
    moisture_pct : float, optional
        The water that the paper is dried to and then kept at, in % of its mass.
    restore_cooling : bool, default False
        Whether the diagnosed cooling faults are put right.
    fluid : {"mineral", "natural_ester", "synthetic_ester", "silicone"}, optional
        What the unit is refilled with.

    Returns
    -------
    WhatIf
        The estimates `before` and `after`, `years_gained` and `life_ratio` in the median, a `summary` and `warnings`.

    Raises
    ------
    ModelError
        If a change is impossible, or too little is known of the paper.

    Examples
    --------
    >>> from datetime import date
    >>> asset = coilwatch.Asset("T1", nameplate={"year": 1988, "typical_load_pu": 0.7})
    >>> history = coilwatch.History([coilwatch.Sample({"furfural": 2.2})])
    >>> answer = coilwatch.what_if(asset, history, coilwatch.load_knowledge(), date(2026, 6, 1), load_pu=0.85)
    >>> answer.years_gained < 0
    True
    """
    given = {"load_pu": load_pu, "moisture_pct": moisture_pct, "restore_cooling": restore_cooling, "fluid": fluid}
    change = validated(_Change, given)
    faults = assess(asset, history, knowledge, as_of).faults
    case = open_case(asset, history, knowledge, as_of)
    evidence = gather_evidence(case, grade_results(case), faults, thermal_duty(case))
    recipe = next((each for each in evidence.recipes.values() if each.signature.model == "paper_life"), None)
    if recipe is None:
        raise ModelError(f"{asset.id}: no paper life is estimated for this type of asset")
    if lacking := evidence.lacking(recipe):
        raise ModelError(f"{asset.id}: its paper life needs {'; '.join(lacking)}")

    inputs, effects = evidence.inputs(recipe), evidence.fault_effects(recipe)
    moisture_now_pct = inputs.get("moisture_pct")
    if change.moisture_pct is not None and moisture_now_pct is not None and change.moisture_pct > moisture_now_pct:
        raise ModelError(f"{asset.id}: its paper, at {moisture_now_pct:.1f} % of water, is already drier than that")
    remedied = {
        "cooling": change.restore_cooling,
        "drying": change.moisture_pct is not None,
        "new_fluid": change.fluid is not None,
    }
    future: dict[str, Any] = {
        "future_load_pu": change.load_pu,
        "future_moisture_pct": change.moisture_pct,
        "future_fluid": change.fluid,
        "faults": [effect for remedy, effect in effects.items() if not remedied.get(remedy)],
    }
    if change.fluid:
        refilled = replace(case, context={**case.context, "fluid": change.fluid})
        future["future_material_fits"] = gather_evidence(refilled, evidence.findings, faults, None).material_fits(
            recipe
        )
    answer = compare_paper_life(inputs, future)
    warnings = []
    if caveat := caveat_for(recipe, evidence.findings, faults):
        warnings.append(caveat)
    if change.restore_cooling and "cooling" not in effects:
        warnings.append("No cooling fault is diagnosed, so there is none to put right.")
    return replace(answer, warnings=warnings + answer.warnings)


def asset_highest_load(
    asset: Asset,
    history: History,
    knowledge: Knowledge,
    as_of: date,
    /,
    ambient_c: float,
    duration_h: float | None = None,
    **options: Any,
) -> Loadability:
    """Find an asset's highest load, with its own ratings, starting from its usual load where that is known.

    The water in its paper, the constants fitted to its series, lost cooling and a failed fan all count.

    Parameters
    ----------
    asset : Asset
        The transformer.
    history : History
        Its results, events and series.
    knowledge : Knowledge
        Limits and signatures, from `load_knowledge`.
    as_of : date
        Results after this day are ignored.
    ambient_c : float
        Ambient temperature in °C.
    duration_h : float, optional
        How long the load lasts, in hours. Default: continuous.
    **options
        As for `highest_load`. They overrule the asset's own figures.

    Returns
    -------
    Loadability
        As from `highest_load`. The first warning says so if the asset is not sound.

    Examples
    --------
    >>> from datetime import date
    >>> asset = coilwatch.Asset("T1", nameplate={"top_oil_rise_k": 65, "hot_spot_gradient_k": 25})
    >>> knowledge = coilwatch.load_knowledge()
    >>> answer = coilwatch.asset_highest_load(asset, coilwatch.History(), knowledge, date(2026, 6, 1), 30)
    >>> round(answer.load_pu, 2)
    1.0
    """
    case = open_case(asset, history, knowledge, as_of)
    if case.context["kind"] != "transformer":
        raise ModelError(f"{asset.id}: the loading guides are for transformers, not for this type of asset")
    usual_load_pu = duty_quantities(case, thermal_duty(case)).get("equivalent_load_pu")
    basis = loading_basis(case, assess(asset, history, knowledge, as_of), usual_load_pu, options.get("guide", "iec"))
    answer = highest_load(ambient_c, duration_h, **basis.options | options)
    return replace(answer, warnings=basis.warnings + answer.warnings)
