"""The insulating materials that the models tell apart, and the constants of their ageing."""

from typing import Literal

Fluid = Literal["mineral", "natural_ester", "synthetic_ester", "silicone"]
Paper = Literal["kraft", "upgraded"]

GAS_CONSTANT = 8.314  # J/(mol K)
END_OF_LIFE_DP = 200.0
