"""The calculations that an exam in the knowledge base may name."""

import math
from collections.abc import Callable

from signatures.schema.exams import CalculationKind

KELVIN = 273.15


def same(value: float) -> float:
    """Return the value, for an exam that grades another one's result by other limits."""
    return value


def ratio(value: float, reference: float) -> float:
    return value / reference


def deviation_pct(value: float, reference: float) -> float:
    return 100 * (value - reference) / reference


def spread_pct(*phases: float) -> float:
    return 100 * (max(phases) - min(phases)) * len(phases) / sum(phases)


def resistance_deviation_pct(
    ohms: float, temperature_c: float, factory_ohms: float, factory_c: float, *, zero_resistance_c: float
) -> float:
    """Change from the factory value, once both are at one temperature."""
    return deviation_pct(ohms * (factory_c - zero_resistance_c) / (temperature_c - zero_resistance_c), factory_ohms)


def temperature_corrected(value: float, temperature_c: float, *, reference_c: float, halving_k: float) -> float:
    """An insulation resistance as it would read at the reference temperature."""
    return value * math.pow(2, (temperature_c - reference_c) / halving_k)


def relative_saturation_pct(water_ppm: float, oil_c: float, *, solubility_a: float, solubility_b: float) -> float:
    """The liquid holds at most 10^(A - B/T) mg/kg, with T in kelvin."""
    return 100 * water_ppm / math.pow(10, solubility_a - solubility_b / (oil_c + KELVIN))


def water_in_paper_pct(water_ppm: float, oil_c: float, *, solubility_a: float, solubility_b: float) -> float:
    """Fessler's equilibrium, in percent of the paper's dry mass."""
    kelvin = oil_c + KELVIN
    saturation = relative_saturation_pct(water_ppm, oil_c, solubility_a=solubility_a, solubility_b=solubility_b) / 100
    vapour_atm = min(saturation, 1) * math.exp(9.3876 - 3826.36 / (kelvin - 45.47)) / 0.101325
    return 2.173e-5 * math.pow(vapour_atm, 0.6685) * math.exp(4725.6 / kelvin)


CALCULATIONS: dict[CalculationKind, Callable[..., float]] = {
    "same": same,
    "ratio": ratio,
    "deviation_pct": deviation_pct,
    "spread_pct": spread_pct,
    "resistance_deviation_pct": resistance_deviation_pct,
    "temperature_corrected": temperature_corrected,
    "relative_saturation_pct": relative_saturation_pct,
    "water_in_paper_pct": water_in_paper_pct,
}
