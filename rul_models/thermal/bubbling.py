"""The hot-spot temperature at which wet paper gives off bubbles, in mineral oil."""

import math

MARGIN_K = 5.0  # model-labelled: how far below bubbling an advised load stays
DRIEST_PCT = 0.1


def bubbling_c(moisture_pct: float, pressure_torr: float = 760.0, gas_content_pct: float = 8.0) -> float:
    """Return the temperature in °C at which bubbles start.

    The formula has one second-hand source, which prints 0.473/W in the exponent. The form 0.473·W used here, and its
    attribution to IEEE C57.91 Annex A, are unconfirmed. Up to 4 % of water the two differ by under 1 K.
    """
    water_pct = max(moisture_pct, DRIEST_PCT)
    boiling_k = 6996.7 / (22.454 + 1.4495 * math.log(water_pct) - math.log(pressure_torr))
    return boiling_k - math.exp(0.473 * water_pct) * math.pow(gas_content_pct / 30, 1.585) - 273
