"""Reads a unit's thermal ratings, fan stages and windings from its nameplate."""

from collections.abc import Mapping
from typing import Any

from engine.record.case import Case
from engine.wording import listed
from rul_models.interface import ModelError
from rul_models.registry import validated
from rul_models.thermal.profile import Ratings
from rul_models.thermal.stages import CoolingStage
from rul_models.thermal.windings import ThreeWindings

_STAGE_FIELDS = ("mva_fans_off", "mva_first_fans", "fans_on_c", "fans_off_c")
_THERMOSTAT_BAND_K = 10.0  # between start and stop, and from one stage to the next, where the nameplate is silent


def ratings_of(nameplate: Mapping[str, Any]) -> dict[str, Any]:
    return {name: nameplate[name] for name in Ratings.model_fields if name in nameplate}


def declares_stages(case: Case) -> bool:
    return any(case.number(name) is not None for name in _STAGE_FIELDS)


def lower_stages(case: Case) -> tuple[CoolingStage, ...]:
    """Return the stages below full cooling, lowest first. What the nameplate does not give is taken as usual."""
    usual = CoolingStage()
    on_c, off_c = case.number("fans_on_c"), case.number("fans_off_c")
    if on_c is None:
        on_c = usual.next_on_c if off_c is None else off_c + _THERMOSTAT_BAND_K
    if off_c is None:
        off_c = on_c - _THERMOSTAT_BAND_K
    top_mva = case.number("mva")
    given_mva = [case.number("mva_fans_off"), case.number("mva_first_fans")]
    ratings_pu = [mva / top_mva for mva in given_mva if mva and top_mva]
    if any(given_mva) and not top_mva:
        case.warnings.append("The fan stages' ratings were not used: the nameplate needs mva, the top rating.")
    if ratings_pu and not given_mva[0]:
        ratings_pu.insert(0, usual.rating_pu * ratings_pu[0])
    try:
        return tuple(
            _stage(rating_pu, on_c + index * _THERMOSTAT_BAND_K, off_c + index * _THERMOSTAT_BAND_K)
            for index, rating_pu in enumerate(sorted(ratings_pu) or [usual.rating_pu])
        )
    except ModelError as error:
        case.warnings.append(f"The nameplate's fan stages were not used: {error}.")
        return (usual,)


def _stage(rating_pu: float, on_c: float, off_c: float) -> CoolingStage:
    if rating_pu > 1:
        raise ModelError("a stage's rating lies above mva, the top rating")
    return validated(CoolingStage, {"rating_pu": rating_pu, "next_on_c": on_c, "next_off_c": off_c})


def three_windings(case: Case) -> ThreeWindings:
    """Return the unit's windings. Raise `ModelError`, naming the fields, if the nameplate does not describe three."""
    fields = {name: "mva" if name == "hv_mva" else name for name in ThreeWindings.model_fields}
    given = {name: value for name, field in fields.items() if (value := case.number(field)) is not None}
    needed = [name for name, field in ThreeWindings.model_fields.items() if field.is_required()]
    if lacking := [fields[name] for name in needed if name not in given]:
        raise ModelError(f"the nameplate needs {listed(lacking)}")
    return validated(ThreeWindings, given)
