"""The repairs that an asset's open problems call for, and the hazard that each problem adds until it is mended."""

import math

import numpy as np

from engine.assessment import Cause, Repair
from engine.gas.gassing import GassingState
from engine.gas.tracks import Track
from engine.record.case import Case
from signatures.schema.base import CONDITION_RANK
from signatures.schema.survival import GasHazard, SurvivalRule

_DAYS_PER_YEAR = 365.25
_FADES_REMEMBERED = 5  # by then under 1 % of a rise is left


def open_repairs(
    case: Case, rule: SurvivalRule, causes: list[Cause], on_gas: set[str], gassing: GassingState | None
) -> list[Repair]:
    """Return one repair for each kind of work. `causes` come worst first, and `on_gas` holds some of their ids."""
    repairs: dict[str, Repair] = {}
    for cause in causes:
        if cause.id in on_gas:
            key, hazard = _repair_of_gassing(case, rule, cause, gassing)
        else:
            key, hazard = _repair_of_part(case, rule, cause)
        if key is None:
            continue
        only_awaits_a_check = cause.task == case.knowledge.work.tasks.verify and not cause.instructions
        if (cause.repaired_on or only_awaits_a_check) and rule.unverified_work:
            key, hazard = rule.unverified_work.repair, hazard * rule.unverified_work.hazard_share
        repair = repairs.setdefault(key, new_repair(rule, key))
        _add_cause(repair, cause, hazard)
    return list(repairs.values())


def new_repair(rule: SurvivalRule, key: str) -> Repair:
    """Return a repair that no cause stands behind yet."""
    return Repair(key, rule.repairs[key].title, rule.repairs[key].kind)


def _add_cause(repair: Repair, cause: Cause, hazard_per_year: float) -> None:
    is_another_part = cause.position is not None and cause.position not in repair.positions
    if is_another_part and cause.position:
        repair.positions.append(cause.position)
    # Two signs of trouble in one part are one danger. Two parts are two.
    total = repair.hazard_per_year + hazard_per_year if is_another_part else hazard_per_year
    repair.hazard_per_year = round(max(repair.hazard_per_year, total), 5)
    repair.condition = max(repair.condition, cause.condition, key=CONDITION_RANK.__getitem__)


def _repair_of_part(case: Case, rule: SurvivalRule, cause: Cause) -> tuple[str | None, float]:
    """Return the repair that names this problem most closely, and the problem's hazard."""
    names = []
    if cause.fault:
        names += [cause.fault, cause.fault.partition(".")[0]]
    names += [finding.exam for finding in cause.findings]
    names += [case.knowledge.exams[finding.exam].family for finding in cause.findings]
    if cause.fault or cause.findings:  # A short life, or a sample that is awaited, is nothing to repair.
        names.append(cause.kind)
    key = next((rule.repair_that_mends[name] for name in names if name in rule.repair_that_mends), None)
    if key is None or cause.kind == "upkeep":
        return key, 0.0
    return key, rule.repairs[key].hazard_per_year.get(cause.condition, 0.0)


def _repair_of_gassing(
    case: Case, rule: SurvivalRule, cause: Cause, gassing: GassingState | None
) -> tuple[str | None, float]:
    """Return the repair and the hazard of gas, whichever fault it is put down to. Old, quiet gas needs none."""
    terms = rule.gas_hazard
    if terms is None:
        return None, 0.0
    hazard = terms.least_hazard_per_year.get(cause.condition, 0.0)
    for key, weight in terms.weights.items():
        state = gassing.measures.get(key) if gassing else None
        if state is None:
            continue
        step_ppm = case.profile.measure_limits[key].step
        if state.track.ppm <= terms.new_gas_steps[0] * step_ppm:
            continue  # Too little, even if all of it were new.
        steps = _new_gas_ppm(case, terms, state.gas, state.track) / step_ppm
        if steps > terms.new_gas_steps[0]:
            hazard = max(hazard, weight * float(np.interp(steps, terms.new_gas_steps, terms.hazard_per_year)))
    return (terms.repair if hazard else None), hazard


def _new_gas_ppm(case: Case, terms: GasHazard, gas: str, track: Track) -> float:
    """Return the largest rise to the latest result from any earlier one, faded by the time that has passed since."""
    allowance = math.exp(terms.scatters * case.knowledge.gas.gassing.scatter[gas])
    points, newest = track.points, 0.0
    for index in range(len(points) - 1, -1, -1):
        # The gas may have come as late as this sample.
        fades = (track.when - points[index][0]).days / _DAYS_PER_YEAR / terms.fade_years
        if fades > _FADES_REMEMBERED:
            break
        if index:
            # The higher of two results, so that one sample that lost its gas makes no rise.
            before_ppm = max(points[index - 1][1], points[max(index - 2, 0)][1])
            rise_ppm = track.ppm - before_ppm * allowance
        elif points[0][0] <= case.record.trends[gas][0][0] and track.released_ppm is None:
            rise_ppm = terms.new_share_of_first_sample * track.ppm
        else:
            break  # The track starts at a repair or a release, and what the oil held then is old.
        newest = max(newest, rise_ppm * math.exp(-fades))
    return newest
