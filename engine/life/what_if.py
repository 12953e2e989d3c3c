"""What-if questions about one asset."""

from dataclasses import replace
from datetime import date
from typing import Any

from engine.assess import assess
from engine.asset import Asset, History
from engine.case import open_case
from engine.grading import grade_results
from engine.life import caveat_for, gather_evidence
from engine.life.duty import duty_quantities, ratings_of, thermal_duty
from engine.life.selection import applicable_signatures
from rul_models.interface import ModelError
from rul_models.paper.what_if import WhatIf, compare_paper_life
from rul_models.thermal.loadability import Loadability, highest_load
from signatures.schema.knowledge import Knowledge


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
    """The paper's life as it stands, and with these changes made together on `as_of`.

    `load_pu` is a new root-mean-square load, `moisture_pct` the water that the paper is dried to and then kept at,
    and `fluid` what the unit is refilled with. Raises `ModelError` if too little is known of the paper.
    """
    faults = assess(asset, history, knowledge, as_of).faults
    case = open_case(asset, history, knowledge, as_of)
    evidence = gather_evidence(case, grade_results(case), faults, thermal_duty(case))
    signatures = applicable_signatures(case, [fault.id for fault in evidence.likely_faults])
    signature = next((each for each in signatures.values() if each.model == "paper_life"), None)
    if signature is None:
        raise ModelError(f"{asset.id}: no paper life is estimated for this type of asset")
    if lacking := evidence.lacking(signature):
        raise ModelError(f"{asset.id}: its paper life needs {'; '.join(lacking)}")

    inputs, effects = evidence.inputs(signature), evidence.fault_effects(signature)
    if moisture_pct is not None and moisture_pct > inputs.get("moisture_pct", moisture_pct):
        raise ModelError(
            f"{asset.id}: its paper, at {inputs['moisture_pct']:.1f} % of water, is already drier than that"
        )
    remedies = {"cooling": restore_cooling, "drying": moisture_pct is not None, "new_fluid": fluid is not None}
    plans = {"future_load_pu": load_pu, "future_moisture_pct": moisture_pct, "future_fluid": fluid}
    answer = compare_paper_life(inputs, {**plans, "faults": [e for key, e in effects.items() if not remedies.get(key)]})
    notes = (
        (True, caveat_for(signature, evidence.findings, faults)),
        (restore_cooling and "cooling" not in effects, "No cooling fault is diagnosed, so there is none to put right."),
    )
    return replace(answer, warnings=[note for applies, note in notes if applies and note] + answer.warnings)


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
    """`highest_load` with the asset's own ratings, starting from its usual load where that is known."""
    case = open_case(asset, history, knowledge, as_of)
    own = ratings_of(asset.nameplate) | {"mva": case.number("mva")}
    if (usual_pu := duty_quantities(case, thermal_duty(case)).get("equivalent_load_pu")) is not None:
        own["prior_load_pu"] = usual_pu
    answer = highest_load(ambient_c, duration_h, **own | options)
    assessment = assess(asset, history, knowledge, as_of)
    if assessment.condition in ("normal", "unknown"):
        return answer
    caution = f"These limits are for a sound unit, and this one is at {assessment.condition}: {assessment.verdict}."
    return replace(answer, warnings=[caution, *answer.warnings])
