"""What a life model is and what it returns. Plug-ins get these names from `coilwatch`."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from rul_models.arrays import Array

HOURS_PER_YEAR = 8760.0
_CHANCE_KEY = re.compile(r"chance_within_(\d+(?:\.\d+)?)_years?")
_EVIDENCE_WORDS = {"measured": True, "assumed": False}

Basis = Literal["rated", "calendar"]
"""`rated`: years at the reference temperature. `calendar`: years at the expected duty. Never compare the two."""


class ModelError(ValueError):
    """Input that a life model or a fit refuses. The message is written for the user, and names the input.

    Examples
    --------
    >>> try:
    ...     coilwatch.estimate_life("chendong")
    ... except coilwatch.ModelError as error:
    ...     print(error)
    chendong: furfural_ppm is needed
    """


@dataclass(frozen=True)
class RulYears:
    """Remaining life in years. None means beyond the estimate's horizon, or never reached.

    Parameters
    ----------
    nominal : float or None
        The published formula at face value, never below 0.
    p05, p50, p95 : float or None
        Percentiles. The truth lies between `p05` and `p95` nine times in ten.

    Examples
    --------
    >>> years = coilwatch.estimate_life("chendong", furfural_ppm=0.6).rul_years
    >>> round(years.nominal, 1), years.p05 < years.p50 < years.p95
    (3.2, True)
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
class ChanceCurve:
    """The chance that the life has ended, at rising years from the date of the estimate. The first is year 0."""

    years: list[float]
    chances: list[float]
    without_faults: list[float] | None = None  # the same, if the diagnosed faults were put right today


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
    """One life model's answer.

    Parameters
    ----------
    model : str
        The model's name.
    basis : {"calendar", "rated"}
        Years at the expected duty, or years at the reference temperature. Never compare the two.
    rul_years : RulYears
        The remaining life.
    details : dict, optional
        The model's own figures, as plain JSON values. See Notes.
    warnings : list of str, optional
        What to distrust in the answer.
    summary : str, optional
        The answer in one sentence.
    horizon_years : float, optional
        A None in `rul_years` reads "more than this". Without a horizon it reads "never".
    signature, title : str, optional
        The id and title of the RUL signature. An assessment fills these and the next two.
    headline : bool, optional
        Whether this leads the asset's estimates. `Assessment.survival`, where there is one, comes before it.
    caveat : str, optional
        Why the figure is not the asset's life, such as a suspected arc. Show it beside the figure.
    dp_path, thermal_history : optional
        Curves for drawing. They stay out of JSON.
    measured : bool, optional
        True if a test of the part stands behind the life, False if only age and duty do. Only a measured life
        raises its signature's alarm. JSON holds it as `details["evidence"]`.
    chances : dict, optional
        Years -> the chance, from 0 to 1, that the life ends within them. JSON holds them as
        `details["chance_within_5_years"]` and the like.
    chance_curve : optional
        The whole distribution, as `years` and `chances`. It stays out of JSON.
    position : str, optional
        The part whose life it is, such as "H1". An assessment fills it.

    Notes
    -----
    The `details` of `paper_life` also hold:

    - `dp`, `dp_p05`, `dp_p95`: the paper's DP now.
    - `drivers`: sentences that say what the answer rests on, the weightiest first.
    - `best_measurement`: what would narrow the answer most, such as "a 2FAL (furan) test of the oil".
    - `fault_effects`: a list of `{name, rate_factor}`; `years_without_faults` is the median without them.

    Examples
    --------
    >>> estimate = coilwatch.estimate_life("paper_life", age_years=40, furfural_ppm=5)
    >>> estimate.basis, estimate.measured, estimate.chance_within(10) > 0.5
    ('calendar', True, True)
    """

    model: str
    basis: Basis
    rul_years: RulYears
    details: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    summary: str = ""
    horizon_years: float | None = None
    signature: str = ""
    title: str = ""
    headline: bool = False
    caveat: str = ""
    dp_path: Annotated[DpPath | None, Field(exclude=True)] = None
    thermal_history: Annotated[ThermalHistory | None, Field(exclude=True)] = None
    measured: Annotated[bool | None, Field(exclude=True)] = None
    chances: Annotated[dict[float, float], Field(exclude=True)] = field(default_factory=dict)
    chance_curve: Annotated[ChanceCurve | None, Field(exclude=True)] = None
    position: str | None = None

    def __post_init__(self) -> None:
        # JSON holds `measured` and `chances` in `details`, and so do plug-ins that were written before they existed.
        if self.measured is None and "evidence" in self.details:
            object.__setattr__(self, "measured", _EVIDENCE_WORDS.get(str(self.details["evidence"])))
        if not self.chances:
            object.__setattr__(self, "chances", _chances_in(self.details))

    def chance_within(self, years: float) -> float:
        """Return the chance, from 0 to 1, that the life ends within `years`.

        It is exact for the years in `chances`. Otherwise it is interpolated between those and the percentiles.
        """
        if years in self.chances:
            return self.chances[years]
        return float(self.chances_by(np.array([years]))[0])

    def chances_by(self, years: Array) -> Array:
        """Return `chance_within` for each of an array of years."""
        if self.chance_curve:
            return np.interp(years, self.chance_curve.years, self.chance_curve.chances)
        percentiles = {0.05: self.rul_years.p05, 0.5: self.rul_years.p50, 0.95: self.rul_years.p95}
        known = {0.0: 0.0} | {when: chance for chance, when in percentiles.items() if when is not None} | self.chances
        times = sorted(known)
        return np.interp(years, times, np.maximum.accumulate([known[when] for when in times]))


def copy_with(estimate: Estimate, **changes: Any) -> Estimate:
    """Return a copy with some fields changed.

    It is many times quicker than `dataclasses.replace`, because it does not read `details` for chances again.
    """
    copy = object.__new__(Estimate)
    vars(copy).update(vars(estimate), **changes)
    return copy


def evidence_details(measured: bool | None, chances: dict[float, float]) -> dict[str, Any]:
    """Return the keys of `Estimate.details` that carry `chances` and `measured` into JSON."""
    details: dict[str, Any] = {
        f"chance_within_{years:g}_{'year' if years == 1 else 'years'}": chance for years, chance in chances.items()
    }
    if measured is not None:
        details["evidence"] = "measured" if measured else "assumed"
    return details


def _chances_in(details: dict[str, Any]) -> dict[float, float]:
    chances = {}
    for key, value in details.items():
        if (years := _years_named_by(key)) is not None and isinstance(value, int | float):
            chances[years] = value
    return chances


@lru_cache(maxsize=512)
def _years_named_by(key: str) -> float | None:
    match = _CHANCE_KEY.fullmatch(str(key))
    return float(match[1]) if match else None


class ModelInputs(BaseModel):
    """The base class of a life model's inputs: a pydantic model that refuses unknown names, NaN and infinity.

    Put the unit in each name, and give `Field` a range and a description. `coilwatch rul` lists them.

    Examples
    --------
    >>> from pydantic import Field
    >>> class WearInputs(coilwatch.ModelInputs):
    ...     age_years: float = Field(ge=0, le=150, description="Years in service")
    >>> WearInputs(age_years="12").age_years
    12.0
    """

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


@dataclass(frozen=True)
class LifeModel:
    """A type of life model. To add one, publish it in the `coilwatch.rul_models` entry-point group.

    Parameters
    ----------
    name : str
        What RUL signatures and `estimate_life` call it.
    title : str
        Its name for people.
    inputs : type
        A subclass of `ModelInputs`.
    estimate : callable
        Takes an instance of `inputs` and returns an `Estimate`. It raises `ModelError` to refuse the inputs.

    Examples
    --------
    >>> class WearInputs(coilwatch.ModelInputs):
    ...     age_years: float
    >>> def wear(inputs):
    ...     left = max(30 - inputs.age_years, 0)
    ...     return coilwatch.Estimate("wear", "calendar", coilwatch.RulYears(left, left / 2, left, 2 * left))
    >>> model = coilwatch.LifeModel("wear", "Wear by age", WearInputs, wear)
    >>> model.estimate(model.inputs(age_years=20)).rul_years.p50
    10.0
    """

    name: str
    title: str
    inputs: type[BaseModel]
    estimate: Callable[[Any], Estimate]
