"""`paper_life`: calendar years until the paper reaches DP 200, from whatever is known.

Without an age it assumes 30 years and widens the answer, and it refuses if there is no 2FAL or DP either. A 2FAL of
zero is below detection, 0.005 ppm. At high 2FAL, Vuarchex's kinder reading has prior odds of 1 to 5 against Chendong's.
2FAL is trusted less in other fluids and for upgraded paper, where it also means more ageing.

A latest result that is 3.5 times the earlier ones, and above 0.25 ppm, is believed 70 % until a retest. Two or three
that step up together are believed, and raise the future rate. A fall to under 2/7 of a level that was shown twice is
taken for an oil treatment that nobody recorded.

For a series that is hotter than the typical 65 °C, the years before it are taken as half way between. The future is
taken as the series, or its last year if that is hotter. Water in the paper that was estimated from the oil is averaged
geometrically with what is typical: 0.7 % when new, and 1.5 % from 20 years. Likely wet paper or acid oil raises the
future rate only where it has no number, which would count it twice.
"""

from collections.abc import Sequence
from typing import Any

from rul_models.batches import Batched
from rul_models.interface import ChanceCurve, DpPath, Estimate, LifeModel, evidence_details
from rul_models.intervals import figure, in_words, reported, rul_years
from rul_models.paper.life_forecast import CURVE_YEARS, Forecast, dp_paths, forecast
from rul_models.paper.life_inputs import PaperLifeInputs
from rul_models.paper.life_reasons import best_measurement, cautions, drivers
from rul_models.paper.life_state import PaperState, infer_states


def paper_lives(cases: Sequence[PaperLifeInputs]) -> list[Estimate]:
    """Return the life of each unit's paper."""
    states = infer_states(cases)
    outlooks = forecast(states)
    of_faulty = iter(forecast([state for state in states if state.facts.inputs.faults], with_faults=False))
    if_repaired = [next(of_faulty) if inputs.faults else None for inputs in cases]
    return list(map(_estimate, states, outlooks, if_repaired, dp_paths(states, outlooks)))


def _estimate(state: PaperState, outlook: Forecast, repaired: Forecast | None, path: DpPath) -> Estimate:
    facts, inputs = state.facts, state.facts.inputs
    p05, p50, p95 = outlook.years_left
    rul = rul_years(p50, p05, p50, p95, inputs.horizon_years)
    high_dp, dp_now, low_dp = map(facts.dp, state.shares_used)
    tested = bool(facts.paper_points) or any(not reading.upper_bound_only for reading in facts.furans.readings)
    chances = {years: round(outlook.chance_within(years), 4) for years in (1.0, 5.0, 10.0)}
    details: dict[str, Any] = {
        "dp": round(dp_now, 1),
        "dp_p05": round(low_dp, 1),
        "dp_p95": round(high_dp, 1),
        **evidence_details(tested, chances),
        "drivers": drivers(state),
        "best_measurement": best_measurement(state),
        "fault_effects": [{"name": fault.name, "rate_factor": round(fault.factor, 2)} for fault in inputs.faults],
    }
    words = in_words(rul, inputs.horizon_years, " left")
    if not tested:
        summary = f"The paper is untested; paper of this age and duty has {words}"
    elif p50 == 0:
        summary = f"The paper, at about DP {dp_now:.0f}, has probably reached the end of its life"
    else:
        summary = f"The paper, at about DP {dp_now:.0f}, has {words}"
    if repaired:
        unfaulted = reported(repaired.years_left[1], inputs.horizon_years)
        details["years_without_faults"] = unfaulted
        if unfaulted != rul.p50:
            summary += f"; without the diagnosed faults it would have {figure(unfaulted, inputs.horizon_years)} years"
    return Estimate(
        "paper_life",
        "calendar",
        rul,
        details,
        cautions(state),
        f"{summary}.",
        inputs.horizon_years,
        dp_path=path,
        measured=tested,
        chances=chances,
        chance_curve=ChanceCurve(CURVE_YEARS, outlook.chances, repaired.chances if repaired else None),
    )


MODEL = LifeModel("paper_life", "Paper life from all the evidence", PaperLifeInputs, Batched(paper_lives))
