"""`paper_life`: calendar years until the paper reaches DP 200, from whatever is known."""

import math
from dataclasses import replace
from typing import Any

from rul_models.interface import Estimate, LifeModel, evidence_details
from rul_models.intervals import figure, in_words, reported, rul_years
from rul_models.paper.life_forecast import PERCENTILES, Forecast, dp_path, forecast
from rul_models.paper.life_inputs import PaperLifeInputs
from rul_models.paper.life_reasons import best_measurement, cautions, drivers
from rul_models.paper.life_state import UNKNOWN_AGE_LN_SD, PaperState, infer_state


def forecast_with_faults(inputs: PaperLifeInputs, state: PaperState) -> Forecast:
    return forecast(state, math.prod(fault.factor for fault in inputs.faults), _age_ln_sd(inputs))


def paper_life(inputs: PaperLifeInputs) -> Estimate:
    state = infer_state(inputs)
    outlook = forecast_with_faults(inputs, state)
    p05, p50, p95 = years_left = outlook.percentiles()
    rul = rul_years(p50, p05, p50, p95, inputs.horizon_years)
    shares_used = state.shares_used(PERCENTILES)[::-1]
    low_dp, dp_now, high_dp = (state.dp(share) for share in shares_used)
    tested = bool(state.paper_points) or any(not level.upper_bound_only for level in state.furans.levels)
    details: dict[str, Any] = {
        "dp": round(dp_now, 1),
        "dp_p05": round(low_dp, 1),
        "dp_p95": round(high_dp, 1),
        **evidence_details(tested, {years: round(outlook.chance_within(years), 4) for years in (1, 5, 10)}),
        "drivers": drivers(inputs, state),
        "best_measurement": best_measurement(inputs, state, dp_now, shares_used[1]),
        "fault_effects": [{"name": fault.name, "rate_factor": round(fault.factor, 2)} for fault in inputs.faults],
    }
    words = in_words(rul, inputs.horizon_years, " left")
    if not tested:
        summary = f"The paper is untested; paper of this age and duty has {words}"
    elif p50 == 0:
        summary = f"The paper, at about DP {dp_now:.0f}, has probably reached the end of its life"
    else:
        summary = f"The paper, at about DP {dp_now:.0f}, has {words}"
    curve = outlook.curve()
    if inputs.faults:
        repaired = forecast(state, 1.0, _age_ln_sd(inputs))
        curve = replace(curve, without_faults=repaired.curve().chances)
        unfaulted = reported(repaired.percentiles()[1], inputs.horizon_years)
        details["years_without_faults"] = unfaulted
        if unfaulted != rul.p50:
            summary += f"; without the diagnosed faults it would have {figure(unfaulted, inputs.horizon_years)} years"
    path = dp_path(state, shares_used, years_left, min(inputs.horizon_years, 100))
    return Estimate(
        "paper_life",
        "calendar",
        rul,
        details,
        cautions(inputs, state),
        f"{summary}.",
        inputs.horizon_years,
        dp_path=path,
        chance_curve=curve,
    )


def _age_ln_sd(inputs: PaperLifeInputs) -> float:
    """The same wear in half the years is twice the rate, so doubt about the age is doubt about the future."""
    return UNKNOWN_AGE_LN_SD if inputs.age_years is None else 0.0


MODEL = LifeModel("paper_life", "Paper life from all the evidence", PaperLifeInputs, paper_life)
