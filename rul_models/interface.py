"""What a life model is and what it returns. Plug-ins get these names from `coilwatch`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

HOURS_PER_YEAR = 8760.0

Basis = Literal["rated", "calendar"]
"""`rated`: years at the reference temperature. `calendar`: years at the expected duty. Never compare the two."""


class ModelError(ValueError):
    """Input that a model or a fit refuses. The message is written for the user."""


@dataclass(frozen=True)
class RulYears:
    """Remaining life in years. None means beyond the horizon, or never reached.

    `nominal` is the published formula at face value; the truth lies between `p05` and `p95` nine times in ten.
    """

    nominal: float | None
    p05: float | None
    p50: float | None
    p95: float | None


@dataclass(slots=True)
class DpPoint:
    """A DP that was measured on paper (`dp`) or inferred from one oil sample (`furfural`)."""

    years: float  # from the date of the estimate, so never positive
    dp: float
    source: Literal["dp", "furfural"]
    used: bool = True  # False: set aside as an outlier, or as lowered by oil treatment


@dataclass(frozen=True)
class DpPath:
    """The paper's DP with its 90 % band. `years` counts from the date of the estimate: the past is negative."""

    years: list[float]
    p05: list[float]
    p50: list[float]
    p95: list[float]
    end_of_life_dp: float
    measurements: list[DpPoint]


@dataclass(frozen=True)
class ThermalHistory:
    """Load and temperatures, thinned to a few hundred points that keep every stretch's highest and lowest hot spot."""

    time_h: list[float]  # from the first reading
    load_pu: list[float] | None  # None where hot spots were given directly
    top_oil_c: list[float] | None
    hot_spot_c: list[float]
    gaps_h: list[tuple[float, float]]  # the longest stretches without readings: draw no line across them
    start: datetime | None = None  # of the first reading; filled by the engine


@dataclass(frozen=True)
class Estimate:
    """One model's answer. `details` holds plain JSON values only; the curves are for drawing and stay out of JSON.

    The `details` of `paper_life`, the headline:

    - `chance_within_1_year`, `chance_within_5_years`, `chance_within_10_years`: of reaching end of life, 0 to 1.
    - `dp`, `dp_p05`, `dp_p95`: the paper's DP now.
    - `evidence`: `measured` (a DP or 2FAL result stands behind it) or `assumed` (age and duty only).
    - `drivers`: sentences that say what the answer rests on, the weightiest first.
    - `best_measurement`: a phrase naming what would narrow the answer most, such as "a 2FAL (furan) test of the oil".
    - `fault_effects`: a list of `{name, rate_factor}`; `years_without_faults` is the median without them.
    """

    model: str
    basis: Basis
    rul_years: RulYears
    details: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    summary: str = ""  # one plain sentence
    horizon_years: float | None = None  # a None in `rul_years` reads "more than this"; without a horizon, "never"
    signature: str = ""  # id of the RUL signature; this and the next three are filled by the engine
    title: str = ""
    headline: bool = False  # the estimate to lead with; at most one an asset
    caveat: str = ""  # why the figure is not the asset's life (it is arcing, say): show it beside the figure
    dp_path: Annotated[DpPath | None, Field(exclude=True)] = None
    thermal_history: Annotated[ThermalHistory | None, Field(exclude=True)] = None


class ModelInputs(BaseModel):
    """Base of a model's inputs. Put the unit in each name, and give `Field` a range and a description."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


@dataclass(frozen=True)
class LifeModel:
    """A model type. Publish one under the `coilwatch.rul_models` entry-point group to add it."""

    name: str
    title: str
    inputs: type[BaseModel]
    estimate: Callable[[Any], Estimate]  # takes an instance of `inputs`; raises ModelError to refuse it
