"""`chendong`: DP and rated life from one 2FAL result, as in the Idaho National Laboratory report of 2014."""

import math
from typing import Any

from pydantic import Field

from rul_models.interface import Estimate, LifeModel, ModelInputs
from rul_models.intervals import Z95, rul_years
from rul_models.materials import END_OF_LIFE_DP, Fluid, Paper
from rul_models.paper.correlations import (
    CORRELATION_SD_DP,
    CORRELATIONS,
    DETECTION_LIMIT_PPM,
    SAMPLE_SD_DP,
    CorrelationName,
)

_BANDS_PPM = ((0.1, "healthy"), (1.0, "moderate"), (10.0, "extensive"), (math.inf, "end_of_life"))
_LOWEST_DP = 50.0  # the logarithmic relations run on through zero; cellulose does not
_MARGIN_DP = Z95 * math.hypot(CORRELATION_SD_DP, SAMPLE_SD_DP)


class ChendongInputs(ModelInputs):
    furfural_ppm: float = Field(ge=0, le=1000, description="2FAL in the oil; 0 means below detection")
    age_years: float | None = Field(None, ge=0, le=150, description="Years in service, for the ageing zone")
    correlation: CorrelationName = Field("chendong", description="Relation between 2FAL and DP")
    dp_new: float = Field(1150, ge=500, le=2000, description="DP of the new paper")
    life_years: float = Field(20.5, gt=0, le=1000, description="Rated life")
    paper: Paper = Field("kraft", description="Only to warn: the relations are for kraft")
    fluid: Fluid = Field("mineral", description="Only to warn: the relations are for mineral oil")
    oil_treated: bool = Field(False, description="Only to warn: treatment removes 2FAL")


def chendong(inputs: ChendongInputs) -> Estimate:
    dp_new, life_years = inputs.dp_new, inputs.life_years

    def bounded(dp: float) -> float:
        return min(max(dp, _LOWEST_DP), dp_new)

    def elapsed_years(dp: float) -> float:
        # The report's equation 7 omits the logarithm; its worked example has it.
        return life_years * math.log(dp_new / dp)

    inferred = CORRELATIONS[inputs.correlation].dp(inputs.furfural_ppm or DETECTION_LIMIT_PPM)
    detected_dp = bounded(inferred)
    dp = detected_dp if inputs.furfural_ppm else dp_new
    low_dp, high_dp = bounded(detected_dp - _MARGIN_DP), bounded(dp + _MARGIN_DP)
    left_years = life_years - elapsed_years(dp)
    rul = rul_years(left_years, life_years - elapsed_years(low_dp), left_years, life_years - elapsed_years(high_dp))
    details: dict[str, Any] = {
        "dp": round(dp, 1),
        "dp_p05": round(low_dp, 1),
        "dp_p95": round(high_dp, 1),
        "elapsed_years": round(elapsed_years(dp), 3),
        "furfural_ppm": inputs.furfural_ppm,
        "band": next(band for top_ppm, band in _BANDS_PPM if inputs.furfural_ppm <= top_ppm),
        "correlation": inputs.correlation,
    }
    if inputs.age_years is not None:
        details["ageing_zone"] = _ageing_zone(inputs.furfural_ppm, inputs.age_years)
    summary = (
        f"2FAL of {inputs.furfural_ppm:.3g} ppm suggests DP {dp:.0f}, which the published formula turns into "
        f"{rul.nominal:.1f} of {inputs.life_years:g} years at rated temperature; that is not a calendar forecast."
    )
    return Estimate("chendong", "rated", rul, details, _warnings(inputs, dp), summary)


def _ageing_zone(furfural_ppm: float, age_years: float) -> str:
    if not furfural_ppm:
        return "slow"
    excess = math.log10(furfural_ppm) - 0.058 * age_years
    if excess > -1.29:
        return "abnormal"
    if excess < -2.37:
        return "slow"
    return "normal"


def _warnings(inputs: ChendongInputs, dp: float) -> list[str]:
    zero_life_dp = inputs.dp_new / math.e
    doubt = CORRELATIONS[inputs.correlation].doubt
    cautions = (
        (doubt, f"The {inputs.correlation} correlation is doubtful: {doubt}."),
        (not inputs.furfural_ppm, "2FAL is below detection, so the paper is read as new."),
        (
            END_OF_LIFE_DP < dp <= zero_life_dp,
            f"The formula reaches zero at DP {zero_life_dp:.0f}, long before the end at DP 200: plan on paper_life.",
        ),
        (inputs.paper == "upgraded", "Upgraded paper gives off less 2FAL, so it may be older than this says."),
        (inputs.fluid != "mineral", "The correlation was made for mineral oil and may not hold in this fluid."),
        (inputs.oil_treated, "Oil treatment removed 2FAL, so the paper may be older than this says."),
    )
    return [text for applies, text in cautions if applies]


MODEL = LifeModel("chendong", "DP from furans (Chendong and others)", ChendongInputs, chendong)
