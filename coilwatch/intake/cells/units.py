"""The units in which a quantity may be written."""

from dataclasses import dataclass

from coilwatch.intake.cells.text import key_of
from signatures.schema.assets import NameplateField
from signatures.schema.exams import Exam
from signatures.schema.intake import Intake

_CELSIUS = "°C"


@dataclass(frozen=True, slots=True)
class Unit:
    """A unit of a quantity. A number in it is (number - `zero`) * `factor` in the quantity's own unit."""

    name: str = ""
    factor: float = 1.0
    zero: float = 0.0

    def convert(self, number: float) -> float:
        """Return the number in the quantity's own unit, rounded so that 59 ppb is exactly 0.059 ppm."""
        if self.factor == 1 and not self.zero:
            return number
        return float(f"{(number - self.zero) * self.factor:.12g}")


def units_of(quantity: Exam | NameplateField, intake: Intake) -> dict[str, Unit]:
    """Return the units in which a quantity may be written, by the key of each unit's name."""
    own = quantity.unit or ""
    factors = {**intake.units.get(own, {}), **quantity.units, own: 1.0}
    units = [Unit(name, factor) for name, factor in factors.items()]
    if own == _CELSIUS:
        units += [Unit(name, scale.factor, scale.zero) for name, scale in intake.temperature_scales.items()]
    return {key: unit for unit in units if (key := key_of(unit.name))}
