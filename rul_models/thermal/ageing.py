"""`ieee_thermal` and `iec_thermal`: rated life, less what the hot-spot history has used of it."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.interface import HOURS_PER_YEAR, Estimate, LifeModel
from rul_models.intervals import from_draws, in_words, normal_draws, significant
from rul_models.materials import Fluid, Paper
from rul_models.thermal.duty import DutyInputs, ThermalDuty, read_duty
from rul_models.thermal.iec import IecRatings, iec_temperatures
from rul_models.thermal.ieee import IeeeRatings, ieee_temperatures

AGEING_SLOPE_K = 15000.0
MINERAL_OIL_A = 9.8e-18
NATURAL_ESTER_A = 7.82e-17  # Cooper Power Systems, for FR3; its text lost the exponent
LifeBasis = Literal["half_tensile", "quarter_tensile", "dp_200", "normal"]
LIFE_HOURS = {"half_tensile": 65_000.0, "quarter_tensile": 135_000.0, "dp_200": 150_000.0, "normal": 180_000.0}
WindingLoad = Annotated[Array, Numbers(-4, 4, logged=True)]
_BUBBLING_C = 140.0
_ERROR_KNOTS = np.linspace(-3.2, 3.2, 5)


class AgeingInputs(DutyInputs):
    fluid: Fluid = Field("mineral", description="Insulating fluid")
    life_basis: LifeBasis = Field("normal", description="End of life: 65,000, 135,000, 150,000 or 180,000 h")
    life_years: float | None = Field(None, gt=0, le=1000, description="Rated life, in place of life_basis")
    life_ln_sd: float = Field(0.25, ge=0, le=3, description="Scatter of the rated life's logarithm")
    used_years: float | None = Field(None, ge=0, le=1000, description="Rated life used before this duty")
    age_years: float | None = Field(
        None, ge=0, le=150, description="In place of used_years: all these years were like this duty"
    )


class IeeeInputs(AgeingInputs, IeeeRatings):
    paper: Paper = Field("upgraded", description="The guide's curve is for thermally upgraded paper")
    life_constant: float | None = Field(
        None, ge=1e-20, le=1e-14, description="A in per-unit life = A·exp(15000/T), in place of the fluid's"
    )


class IecInputs(AgeingInputs, IecRatings):
    paper: Paper = Field("kraft", description="Kraft ages at the rated pace at 98 °C, upgraded at 110 °C")
    fan_stage: Annotated[Array, Numbers(0, 100, logged=True)] | None = Field(None, description="0 with the fans off")
    mv_load_pu: WindingLoad | None = Field(None, description="With windings, the middle one's load over its rating")
    lv_load_pu: WindingLoad | None = Field(None, description="With windings, the third one's load over its rating")


def upgraded_ageing_rate(hot_spot_c: Array) -> Array:
    """Relative to the rate at 110 °C: the IEEE ageing acceleration factor, and IEC's for upgraded paper."""
    return np.exp(AGEING_SLOPE_K / 383 - AGEING_SLOPE_K / (hot_spot_c + 273))


def kraft_ageing_rate(hot_spot_c: Array) -> Array:
    """Relative to the rate at 98 °C (IEC 60076-7)."""
    return np.exp2((hot_spot_c - 98) / 6)


def ieee_thermal(inputs: IeeeInputs) -> Estimate:
    duty = read_duty(inputs, ieee_temperatures, set(IeeeRatings.model_fields))
    constant = inputs.life_constant or (NATURAL_ESTER_A if inputs.fluid == "natural_ester" else MINERAL_OIL_A)
    warnings = []
    if inputs.paper == "kraft":
        warnings.append("The IEEE curve is for thermally upgraded paper; plain kraft ages about four times as fast.")
    if inputs.life_constant is None and inputs.fluid == "natural_ester":
        warnings.append("The ester's eightfold life comes from its maker's sealed-tube tests at 160 to 170 °C.")
    elif inputs.life_constant is None and inputs.fluid != "mineral":
        warnings.append("No life curve is published for this fluid, so mineral oil's is used.")
    return _estimate(
        "ieee_thermal", inputs, duty, lambda c: upgraded_ageing_rate(c) * (MINERAL_OIL_A / constant), 110, warnings
    )


def iec_thermal(inputs: IecInputs) -> Estimate:
    duty = read_duty(inputs, iec_temperatures, set(IecRatings.model_fields))
    warnings = [] if inputs.fluid == "mineral" else ["The IEC guide is for mineral oil and gives this fluid no credit."]
    rate, reference_c = (kraft_ageing_rate, 98) if inputs.paper == "kraft" else (upgraded_ageing_rate, 110)
    return _estimate("iec_thermal", inputs, duty, rate, reference_c, warnings)


def _estimate(
    model: str,
    inputs: AgeingInputs,
    duty: ThermalDuty,
    rate: Callable[[Array], Array],
    reference_c: int,
    warnings: list[str],
) -> Estimate:
    life_years = inputs.life_years or LIFE_HOURS[inputs.life_basis] / HOURS_PER_YEAR
    years_at_duty, used_before, sd_k = duty.record.duration_h / HOURS_PER_YEAR, inputs.used_years, duty.hot_spot_sd_k
    if used_before is None and inputs.age_years is not None and inputs.age_years > years_at_duty:
        years_at_duty, sd_k = inputs.age_years, duty.long_run_sd_k
        warnings.append(f"All {inputs.age_years:.0f} years of service are taken to have been like this duty.")
    elif used_before is None and inputs.age_years is None:
        warnings.append("Neither the age nor the life already used is known, so the paper is taken to have been new.")
    if duty.hot_spot_c.max() > _BUBBLING_C:
        warnings.append(f"The hot spot reaches {duty.hot_spot_c.max():.0f} °C; above 140 °C gas bubbles can form.")

    feqa = duty.record.mean(rate(duty.hot_spot_c))
    life_draws, error_draws, _ = normal_draws()
    ln_feqa = np.log([duty.record.mean(rate(duty.hot_spot_c + knot * sd_k)) for knot in _ERROR_KNOTS])
    used = (used_before or 0.0) + np.exp(np.interp(error_draws, _ERROR_KNOTS, ln_feqa)) * years_at_duty
    left = life_years - (used_before or 0.0) - feqa * years_at_duty
    rul = from_draws(left, life_years * np.exp(inputs.life_ln_sd * life_draws) - used)
    words = in_words(rul, then=f" at {reference_c} °C")
    return Estimate(
        model,
        "rated",
        rul,
        _details(duty, feqa, life_years, left),
        duty.warnings + warnings,
        f"This duty ages the paper at {feqa:.3g} times the rated pace, and leaves {words}.",
        thermal_history=duty.history(),
    )


def _details(duty: ThermalDuty, feqa: float, life_years: float, left_years: float) -> dict[str, Any]:
    figures = {
        "feqa": feqa,
        "hours": duty.record.duration_h,
        "aged_hours": feqa * duty.record.duration_h,
        "life_lost_pct": 100 * feqa * duty.record.duration_h / HOURS_PER_YEAR / life_years,
        "life_years": life_years,
        "used_years": life_years - left_years,
        "max_hot_spot_c": duty.hot_spot_c.max(),
        "max_top_oil_c": None if duty.top_oil_c is None else duty.top_oil_c.max(),
        "equivalent_load_pu": duty.equivalent_load_pu,
    }
    return {name: significant(value) for name, value in figures.items() if value is not None} | duty.record.quality()


IEEE_MODEL = LifeModel("ieee_thermal", "Thermal ageing by IEEE C57.91", IeeeInputs, ieee_thermal)
IEC_MODEL = LifeModel("iec_thermal", "Thermal ageing by IEC 60076-7", IecInputs, iec_thermal)
