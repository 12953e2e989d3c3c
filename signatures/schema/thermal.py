"""The policy for judging a unit's cooling, and for advising on its load."""

from pydantic import Field, NonNegativeFloat, PositiveFloat

from signatures.schema.base import Id, Origin, Section
from signatures.schema.faults import FaultId


class CoolingRule(Section):
    """A day is too warm when its measured top oil exceeds the model's by the greatest of three margins."""

    origin: Origin
    exam: Id
    """Counts the days that were too warm. Its limits say how many mean that cooling is lost."""
    least_excess_k: PositiveFloat
    share_of_rise: PositiveFloat
    times_the_scatter: PositiveFloat
    least_load_pu: NonNegativeFloat
    heat_run_least_load_pu: NonNegativeFloat
    """A day with less load is not compared with the unit's own record, or with its heat run."""
    heat_run_loss_ratio: PositiveFloat
    """For a comparison with heat-run figures that lack it."""


class LoadingRule(Section):
    origin: Origin
    water_exam: Id
    wet_faults: list[FaultId] = []
    wet_paper_pct: float = Field(gt=0, le=15)
    """The water taken to be in the paper when one of `wet_faults` is likely and no number is known."""
    fan_faults: list[FaultId] = []
    """While one of these is likely, the advice is for the stage with the fans off."""


class Thermal(Section):
    cooling: CoolingRule
    loading: LoadingRule
