"""`oil_life`: the oil's own thermal endurance, ln(life in hours) = a + b/T."""

import math
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from rul_models.arrays import Array, Numbers
from rul_models.exposure import ExposureInputs, range_warnings
from rul_models.interface import HOURS_PER_YEAR, Estimate, LifeModel, evidence_details
from rul_models.intervals import from_lognormal_life, in_words, significant
from rul_models.materials import GAS_CONSTANT

PUBLISHED_A, PUBLISHED_B_K = -22.737, 12240.24
# The paper ends the oil's life at 150 GΩ·m and does not say at what temperature. Such a figure fits room temperature,
# where IEC 60422's limit for good oil is 20 times that at 90 °C (from memory, unconfirmed).
_ROOM_OVER_90C = 20.0
_PUBLISHED_END_GOHM_M = 150 / _ROOM_OVER_90C
_NEW_GOHM_M, _LEAST_NEW_OVER_END = 1000.0, 10.0  # model-labelled, like the next two
_LEAST_USED_SHARE = 0.05
_MEASURED_LIFE_LN_SD = 0.6  # of the life that the oil's age and one resistivity imply


def resistivity_over_90c(temperature_c: float) -> float:
    """Return how many times higher an oil's resistivity is at this temperature than at 90 °C."""
    return math.pow(_ROOM_OVER_90C, (90 - temperature_c) / (90 - 20))


class OilLifeInputs(ExposureInputs):
    """The defaults are for uninhibited mineral oil aged to a resistivity of 1.5e11 Ω·m; their errors are ours."""

    a: float = Field(PUBLISHED_A, ge=-150, le=50, description="Intercept of ln(life in hours)")
    b_k: float = Field(PUBLISHED_B_K, gt=0, le=60_000, description="Slope: activation energy over the gas constant")
    life_ln_sd: float = Field(0.2, ge=0, le=5, description="Scatter of ln(life) at the test temperatures")
    b_sd_k: float = Field(600, ge=0, le=30_000, description="Standard error of the slope")
    tested_from_c: float = Field(115, ge=-60, le=400, description="Lowest ageing temperature behind a and b")
    tested_to_c: float = Field(155, ge=-60, le=400, description="Highest ageing temperature behind a and b")
    resistivity_gohm_m: Annotated[Array, Numbers(0, 1e7)] | None = Field(None, description="Measured at 90 °C")
    resistivity_years_ago: Annotated[Array, Numbers(0, 150, time_unit="years")] | None = Field(
        None, description="When each was measured; by default now"
    )
    end_resistivity_gohm_m: float | None = Field(
        None, gt=0, le=1e7, description="At 90 °C, if a and b were fitted to an end point in resistivity"
    )
    new_resistivity_gohm_m: float | None = Field(None, gt=0, le=1e9, description="Of the new oil, at 90 °C")

    @model_validator(mode="after")
    def _resistivities_agree(self) -> Self:
        values, years_ago = self.resistivity_gohm_m, self.resistivity_years_ago
        if years_ago is not None and (values is None or values.size != years_ago.size):
            raise ValueError("resistivity_years_ago needs one entry for each result")
        if (self.new_resistivity_gohm_m or math.inf) <= (self.end_gohm_m or 0):
            raise ValueError("the new oil's resistivity must be above its end point")
        return self

    @property
    def end_gohm_m(self) -> float | None:
        """None for constants of the user's own whose end point is not known to be a resistivity."""
        if self.end_resistivity_gohm_m is None and (self.a, self.b_k) == (PUBLISHED_A, PUBLISHED_B_K):
            return _PUBLISHED_END_GOHM_M
        return self.end_resistivity_gohm_m


class _Resistivity(NamedTuple):
    gohm_m: float
    years_ago: float
    used_share: float  # of the oil's life, when it was measured


def _latest_resistivity(inputs: OilLifeInputs) -> _Resistivity | None:
    """Return the latest result for the present oil. The logarithm of resistivity is taken to fall steadily."""
    values, end_gohm_m = inputs.resistivity_gohm_m, inputs.end_gohm_m
    if values is None or end_gohm_m is None:
        return None
    years_ago = np.zeros(values.size) if inputs.resistivity_years_ago is None else inputs.resistivity_years_ago
    ago, gohm_m = min(zip(years_ago.tolist(), values.tolist(), strict=True))
    if inputs.age_years is not None and ago > inputs.age_years:
        return None
    new_gohm_m = inputs.new_resistivity_gohm_m or max(_NEW_GOHM_M, _LEAST_NEW_OVER_END * end_gohm_m)
    used_share = math.log(new_gohm_m / max(gohm_m, 1e-9)) / math.log(new_gohm_m / end_gohm_m)
    return _Resistivity(gohm_m, ago, min(max(used_share, 0.0), 1.0))


def _life_with_resistivity(
    life_years: float, ln_sd: float, result: _Resistivity, age_years: float | None
) -> tuple[float, float]:
    """Return the whole life and its scatter, from the life line and from how long the oil took to get this far."""
    if age_years is None or age_years - result.years_ago < 1:
        return life_years, ln_sd
    shown_years = (age_years - result.years_ago) / max(result.used_share, _LEAST_USED_SHARE)
    weight = ln_sd**2 / (ln_sd**2 + _MEASURED_LIFE_LN_SD**2)
    return life_years * (shown_years / life_years) ** weight, max(ln_sd * math.sqrt(1 - weight), _MEASURED_LIFE_LN_SD)


def oil_life(inputs: OilLifeInputs) -> Estimate:
    record = inputs.record()
    ageing = record.mean(np.exp(-inputs.b_k / (record.columns["temperature_c"] + 273)))
    life_h = math.exp(inputs.a) / ageing
    equivalent_k = -inputs.b_k / math.log(ageing)
    # The slope's error grows with the distance from the temperatures tested.
    lever = 1 / equivalent_k - 1 / ((inputs.tested_from_c + inputs.tested_to_c) / 2 + 273)
    ln_sd = inputs.ln_rate_sd(inputs.b_k * GAS_CONSTANT / 1000, math.hypot(inputs.life_ln_sd, inputs.b_sd_k * lever))
    spent_years = inputs.years_spent(record)
    life_years = life_h / HOURS_PER_YEAR
    details: dict[str, Any] = {
        "life_hours": significant(life_h),
        "equivalent_temperature_c": round(equivalent_k - 273, 2),
        "used_share": significant(spent_years / life_years),
    }
    warnings = range_warnings(record, inputs.tested_from_c, inputs.tested_to_c)
    if result := _latest_resistivity(inputs):
        life_years, ln_sd = _life_with_resistivity(life_years, ln_sd, result, inputs.age_years)
        rul = from_lognormal_life(life_years * (1 - result.used_share), ln_sd, result.years_ago, inputs.horizon_years)
        details["used_share"] = significant(result.used_share + result.years_ago / life_years)
        details |= {"resistivity_gohm_m": result.gohm_m, **evidence_details(True, {})}
        counted = f", going by its resistivity of {result.gohm_m:.3g} GΩ·m"
    else:
        rul = from_lognormal_life(life_years, ln_sd, spent_years, inputs.horizon_years)
        counted = f", counting {spent_years:.0f} years as spent" if spent_years >= 1 else ""
        if inputs.resistivity_gohm_m is not None and inputs.end_gohm_m is None:
            warnings.append("The resistivity was not used: this fit's end point is not known to be a resistivity.")
    words = in_words(rul, inputs.horizon_years, " from now")
    summary = f"At {equivalent_k - 273:.0f} °C the oil lasts {words}{counted}."
    return Estimate("oil_life", "calendar", rul, details | record.quality(), warnings, summary, inputs.horizon_years)


MODEL = LifeModel("oil_life", "Thermal endurance of the oil", OilLifeInputs, oil_life)
