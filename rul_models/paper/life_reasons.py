"""Says what a `paper_life` answer rests on, what to distrust in it, and what would narrow it."""

import math

from rul_models.paper.correlations import SAMPLE_SD_DP, chendong_furfural_ppm
from rul_models.paper.life_prior import KNOWN_MOISTURE_LN_SD, LN_RATE_PER_K, TYPICAL_HOT_SPOT_C, believed_moisture_pct
from rul_models.paper.life_state import (
    PAPER_PLACE_LN_SD,
    PAPER_SAMPLE_LN_SD,
    UNKNOWN_AGE_LN_SD,
    PaperState,
    correlation_sd_dp,
)

_PAPER_TEST = "a DP test of a paper sample, which needs an outage"
_LOGGED_HOT_SPOT_SD_K = 5.0
_STALE_YEARS = 5.0
_AGE_SLACK_YEARS = 1.5  # a nameplate gives only the year
_CONFLICT_DP = 250.0
_NOTABLE_FACTOR = 1.05
_COMPARED_WITH = {
    "fluid": "in mineral oil",
    "paper_and_fluid": "kraft paper in mineral oil",
    "oil_ageing": "in an oil of the published endurance",
}
_UNKNOWN_WORDS = {"hot_spot_c": "load", "moisture_pct": "water in the paper", "paper": "kind of paper"}


def drivers(state: PaperState) -> list[str]:
    """Return sentences that say what the answer rests on, the weightiest first."""
    facts, inputs = state.facts, state.facts.inputs
    sentences = [
        f"{fault.name}: the paper ages {fault.factor:.1f} times as fast while this lasts." for fault in inputs.faults
    ]
    if facts.paper_points:
        latest = max(facts.paper_points, key=lambda point: point.years)
        sentences.append(f"DP was measured on the paper, last as {latest.dp:.0f}.")
    if state.levels:
        level = state.levels[0]
        sentences.append(
            f"The 2FAL results ({len(level.years)}), at about {chendong_furfural_ppm(level.dp):.2g} ppm, "
            f"point to DP {min(max(level.dp, 50), facts.dp_new):.0f}."
        )
    if inputs.age_years is not None:
        sentences.append(
            f"The ageing so far took {inputs.age_years:.0f} years, and that rate is used for the years ahead."
        )
    if facts.prior.hot_spot_c is not None:
        sentences.append(
            f"The load and weather age the paper like a steady hot spot of {facts.prior.hot_spot_c:.0f} °C."
        )
    sentences += [
        f"{fit.name}: the paper ages {fit.rate_factor:.2g} times as fast as {_COMPARED_WITH[fit.of]}."
        for fit in inputs.material_fits
        if fit.of != "oil_ageing" or fit.rate_factor >= _NOTABLE_FACTOR
    ]
    if inputs.moisture_pct is not None and inputs.moisture_from_oil:
        sentences.append(
            f"The oil suggests {inputs.moisture_pct:.1f} % of water in the paper. That is a rough guide, so it is "
            "drawn towards what is typical at this age."
        )
    believed_pct = None if inputs.moisture_pct is None else believed_moisture_pct(inputs)
    chemistry = [
        text.format(value)
        for value, text in (
            (believed_pct, "{:.1f} % of water in the paper"),
            (inputs.oxygen_ppm, "{:,.0f} ppm of oxygen"),
            (inputs.acid_number if inputs.fluid == "mineral" else None, "an acid number of {:.2g}"),
        )
        if value is not None
    ]
    if chemistry:
        sentences.append(f"The expected rate allows for {', '.join(chemistry)}.")
    known = {"hot_spot_c": facts.prior.hot_spot_c, "moisture_pct": inputs.moisture_pct, "paper": inputs.paper}
    if unknown := [words for name, words in _UNKNOWN_WORDS.items() if known[name] is None]:
        sentences.append(f"These are not known, so typical values are used, with a wide margin: {', '.join(unknown)}.")
    return sentences


def cautions(state: PaperState) -> list[str]:
    """Return sentences that say what to distrust in the answer."""
    facts, inputs = state.facts, state.facts.inputs
    warnings = list(facts.furans.warnings)
    used_years = [point.years for point in facts.furans.points + facts.paper_points if point.used]
    if not used_years:
        duty = "its duty" if facts.prior.hot_spot_c is not None else f"an assumed hot spot of {TYPICAL_HOT_SPOT_C:g} °C"
        warnings.append(f"The paper has not been tested: this rests only on the unit's age and {duty}.")
    elif max(used_years) < -_STALE_YEARS:
        warnings.append(f"The latest usable test of the paper is {-max(used_years):.0f} years old.")
    if inputs.age_years is None:
        warnings.append(f"The age is not known, so {facts.age_years:.0f} years is assumed, with a wide margin.")
    elif facts.age_years > inputs.age_years + _AGE_SLACK_YEARS:
        warnings.append(f"A sample is older than the unit, so its age is taken as {facts.age_years:.0f}: check both.")
    if state.levels:
        warnings += _furan_cautions(state)
    if used_years and state.mean_duty_excess > math.log(2):
        warnings.append(
            "The paper has aged less than today's conditions suggest, so it is assumed to age faster from now on."
        )
    return warnings


def _furan_cautions(state: PaperState) -> list[str]:
    facts, inputs = state.facts, state.facts.inputs
    warnings = []
    if inputs.paper == "upgraded":
        warnings.append("Upgraded paper gives off less 2FAL, so the furan results count for less.")
    if inputs.fluid != "mineral":
        warnings.append("The furan correlation was made for mineral oil, so here it counts for much less.")
    if facts.paper_points:
        measured_dp = max(facts.paper_points, key=lambda point: point.years).dp
        furan_dp = min(state.levels[0].dp, facts.dp_new)
        if abs(measured_dp - furan_dp) > _CONFLICT_DP:
            warnings.append("The measured DP and the 2FAL disagree; check where and when the paper sample was taken.")
    return warnings


def best_measurement(state: PaperState) -> str:
    """What would cut the variance of ln(years left) most, in a normal approximation.

    A paper sample costs an outage, so a test made in service is preferred if it does half as much.
    """
    facts, inputs = state.facts, state.facts.inputs
    share_used, variance = state.shares_used[1], max(state.ln_share_variance, 1e-9)
    dp_now = facts.dp(share_used)
    dp_per_ln_share = max(dp_now * (1 - dp_now / facts.dp_new), 1.0)
    leverage = 1 / max(1 - share_used, 0.2) ** 2

    def gain(added_precision: float) -> float:
        return leverage * (variance - 1 / (1 / variance + added_precision))

    def gain_from_knowing(cause: str, ln_sd_then: float) -> float:
        before = facts.prior.ln_sd**2
        return gain(1 / (before - max(facts.prior.ln_sd_by_cause[cause] ** 2 - ln_sd_then**2, 0)) - 1 / before)

    shared = correlation_sd_dp(dp_now, inputs) ** 2
    levels = state.levels
    if len(levels) > 1:
        return "a repeat 2FAL (furan) test, to settle which result is right"
    if levels and not levels[0].reading.upper_bound_only:
        repeated = 1 / (1 / levels[0].variance + 1 / levels[0].sample_variance)
        furan_test = "another 2FAL (furan) test of the oil"
        furan_precision = 1 / (shared + repeated) - 1 / (shared + levels[0].variance)
    else:
        furan_test = "a 2FAL (furan) test " + ("three years after the treatment" if levels else "of the oil")
        furan_precision = 1 / (shared + SAMPLE_SD_DP**2)
    gains = {
        furan_test: gain(furan_precision * dp_per_ln_share**2),
        "a year's record of load and temperature": gain_from_knowing(
            "hot_spot_c", LN_RATE_PER_K * _LOGGED_HOT_SPOT_SD_K
        ),
        "the water content of the paper": gain_from_knowing("moisture_pct", KNOWN_MOISTURE_LN_SD),
        "the year the unit entered service": UNKNOWN_AGE_LN_SD**2 if inputs.age_years is None else 0.0,
        _PAPER_TEST: gain((dp_per_ln_share / dp_now) ** 2 / (PAPER_SAMPLE_LN_SD**2 + PAPER_PLACE_LN_SD**2)) / 2,
    }
    return max(gains, key=gains.__getitem__)
