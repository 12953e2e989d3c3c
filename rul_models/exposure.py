"""The temperature input of the kinetic models: a constant or a history."""

import math
from typing import Annotated

from pydantic import Field

from rul_models.arrays import Array, Numbers
from rul_models.interface import HOURS_PER_YEAR, ModelInputs
from rul_models.materials import GAS_CONSTANT
from rul_models.thermal.series import ThermalRecord, read_record

_SERVICE_TEMPERATURE_K = 353.0


class ExposureInputs(ModelInputs):
    """A history is taken to repeat, before and after the readings."""

    temperature_c: Annotated[Array, Numbers(-60, 300, logged=True)] = Field(description="A constant or a history")
    time_h: Annotated[Array, Numbers(logged=True, time_unit="hours")] | None = Field(
        None, description="Time of each reading"
    )
    temperature_sd_k: float = Field(2, ge=0, le=30, description="Standard error of the temperature")
    age_years: float | None = Field(
        None, ge=0, le=150, description="Years spent so far at this duty; by default, the length of the history"
    )
    horizon_years: float | None = Field(None, gt=0, le=5000, description="Longer lives are not stated")

    def record(self) -> ThermalRecord:
        return read_record(self.time_h, None, {"temperature_c": self.temperature_c})

    def years_spent(self, record: ThermalRecord) -> float:
        return record.duration_h / HOURS_PER_YEAR if self.age_years is None else self.age_years

    def ln_rate_sd(self, activation_kj_mol: float, model_ln_sd: float) -> float:
        """The model's own scatter joined with what the temperature's error does to an Arrhenius rate."""
        per_kelvin = 1000 * activation_kj_mol / (GAS_CONSTANT * _SERVICE_TEMPERATURE_K**2)
        return math.hypot(model_ln_sd, per_kelvin * self.temperature_sd_k)


def range_warnings(record: ThermalRecord, low_c: float, high_c: float) -> list[str]:
    """The record's own warnings, and one more if it lies outside the temperatures that a model was fitted at."""
    mean_c = record.mean(record.columns["temperature_c"])
    if low_c <= mean_c <= high_c:
        return list(record.warnings)
    return [*record.warnings, f"The model rests on {low_c:g} to {high_c:g} °C; {mean_c:.0f} °C is an extrapolation."]
