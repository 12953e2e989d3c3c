"""What an asset's own record adds to a question about its highest load.

Paper that is likely wet and has no number is taken to hold 4 % of water. The fitted rise is used unless the nameplate's
is higher, and is raised if cooling is lost. The fans are held off while a fan fault is likely.
"""

from dataclasses import dataclass, field
from typing import Any

from engine.assessment import Assessment, CoolingCheck
from engine.life.ratings import lower_stages, ratings_of, three_windings
from engine.record.case import Case
from engine.wording import mid_sentence
from rul_models.interface import ModelError

_HIGHEST_RISE_K = 120.0


@dataclass(slots=True)
class LoadingBasis:
    options: dict[str, Any]
    """For `highest_load`."""
    warnings: list[str] = field(default_factory=list)


def loading_basis(case: Case, assessment: Assessment, usual_load_pu: float | None, guide: str) -> LoadingBasis:
    """Return the asset's ratings, water and state of cooling, with a sentence for each that the advice leans on."""
    basis = LoadingBasis(ratings_of(case.asset.nameplate) | {"mva": case.number("mva")})
    if usual_load_pu is not None:
        basis.options["usual_load_pu"] = usual_load_pu
    if assessment.condition not in ("normal", "unknown"):
        basis.warnings.append(
            f"These limits are for a sound unit, but this one is {assessment.condition}: {assessment.verdict}."
        )
    basis.warnings += [f"This instruction comes first: {mid_sentence(each.text)}" for each in assessment.instructions]
    kinds = case.knowledge.decision.instructions
    if any(kinds[each.id].forbids_overload for each in assessment.instructions if each.id in kinds):
        basis.options["current_limit_pu"] = 1.0
    likely = {
        fault.id: fault.title for fault in assessment.faults if fault.score >= case.knowledge.ranking.likely_score
    }
    _add_water(basis, case, assessment, likely)
    _add_windings(basis, case, guide)
    fan_faults = [title for key, title in likely.items() if key in case.knowledge.thermal.loading.fan_faults]
    if assessment.cooling:
        _add_measured_cooling(basis, assessment.cooling, count_loss=not fan_faults)
    basis.options["lower_stages"] = lower_stages(case)
    if fan_faults and basis.options.get("cooling") != "ONAN":
        basis.options["fan_stage"] = 0
        basis.warnings.append(f"This is for the unit with its fans off, because: {mid_sentence(fan_faults[0])}.")
    return basis


def _add_water(basis: LoadingBasis, case: Case, assessment: Assessment, likely: dict[str, str]) -> None:
    rule = case.knowledge.thermal.loading
    water = next((finding for finding in assessment.findings if finding.exam == rule.water_exam), None)
    if water and isinstance(water.value, int | float):
        basis.options["moisture_pct"] = water.value
    elif likely.keys() & rule.wet_faults:
        basis.options["moisture_pct"] = rule.wet_paper_pct
        basis.warnings.append(f"The paper seems wet, and is taken to hold {rule.wet_paper_pct:g} % of water.")
    if "moisture_pct" in basis.options and case.context.get("fluid") != "mineral":
        basis.warnings.append("The bubbling temperature is that of mineral oil; none is known here for this fluid.")


def _add_windings(basis: LoadingBasis, case: Case, guide: str) -> None:
    if case.number("mv_mva") is None or case.number("lv_mva") is None:
        return
    try:
        if guide == "ieee":
            raise ModelError("the IEC guide is needed")
        basis.options["windings"] = three_windings(case)
    except ModelError as error:
        basis.warnings.append(f"The unit is treated as having two windings: for three, {error}.")


def _add_measured_cooling(basis: LoadingBasis, cooling: CoolingCheck, count_loss: bool) -> None:
    """The record's constants are used unless the heat run shows a hotter unit."""
    options = basis.options
    if cooling.top_oil_rise_k is not None:
        rise_k = cooling.top_oil_rise_k + max(cooling.sensor_offset_k or 0.0, 0.0)
        if rise_k > options.get("top_oil_rise_k", 0):
            options["top_oil_rise_k"] = min(rise_k, _HIGHEST_RISE_K)
            options["oil_time_constant_h"] = cooling.oil_time_constant_h
            basis.warnings.append(f"The top-oil rise of {rise_k:.0f} K is fitted to the unit's own record.")
    if cooling.lost and count_loss and cooling.excess_k and cooling.modelled_rise_k:
        factor = 1 + cooling.excess_k / max(cooling.modelled_rise_k, 1.0)
        options["top_oil_rise_k"] = min(options["top_oil_rise_k"] * factor, _HIGHEST_RISE_K)
        basis.warnings.append(
            f"Cooling has been lost, so the top-oil rise is taken as {factor:.2f} times the sound one."
        )
