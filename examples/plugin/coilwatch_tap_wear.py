"""An example plug-in: years until a tap changer has made its rated number of operations."""

from pydantic import Field

from coilwatch import Estimate, LifeModel, ModelError, ModelInputs, RulYears


class TapWearInputs(ModelInputs):
    taps_per_day: float = Field(ge=0, le=2000, description="Operations a day")
    age_years: float = Field(ge=0, le=150, description="Years since the contacts were new")
    rated_operations: float = Field(300_000, gt=0, description="Operations that the contacts are good for")
    spread: float = Field(1.5, ge=1, le=10, description="Nine sets in ten last within this factor of the rating")


def tap_wear(inputs: TapWearInputs) -> Estimate:
    if inputs.taps_per_day == 0:
        raise ModelError("a tap changer that never moves does not wear by operations")
    life_years = inputs.rated_operations / (365 * inputs.taps_per_day)
    low, middle, high = (max(life_years * inputs.spread**power - inputs.age_years, 0) for power in (-1, 0, 1))
    return Estimate(
        model="tap_wear",
        basis="calendar",
        rul_years=RulYears(nominal=middle, p05=low, p50=middle, p95=high),
        details={"operations_made": round(365 * inputs.taps_per_day * inputs.age_years)},
        summary=f"The contacts reach their rated operations in about {middle:.0f} years.",
    )


MODEL = LifeModel("tap_wear", "Tap-changer wear by operations", TapWearInputs, tap_wear)
