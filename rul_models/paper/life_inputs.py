"""Everything that `paper_life` can use. Any of it may be unknown."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from rul_models.arrays import Array, Numbers
from rul_models.interface import ModelInputs
from rul_models.intervals import PLANNING_HORIZON_YEARS
from rul_models.materials import Fluid, Paper
from rul_models.thermal.profile import Ratings

HIGHEST_FAULT_RISE_K = 60.0
YearsAgo = Annotated[Array, Numbers(0, 150, time_unit="years")]


class FaultEffect(ModelInputs):
    """What a fault does to the ageing rate from now on, for as long as it is left."""

    name: str
    rate_factor: float = Field(1, ge=1, le=100)
    hot_spot_rise_k: float = Field(0, ge=0, le=HIGHEST_FAULT_RISE_K)

    @property
    def factor(self) -> float:
        """Ageing doubles for every 6 K (IEC 60076-7)."""
        return float(self.rate_factor * 2 ** (self.hot_spot_rise_k / 6))


class MaterialFit(ModelInputs):
    """What a laboratory's ageing test says of the rate of ageing."""

    name: str
    of: Literal["fluid", "paper_and_fluid", "oil_ageing"]
    """The factor is against the same paper in mineral oil, against kraft in mineral oil, or on top of the rest."""
    rate_factor: float = Field(ge=0.01, le=100)


class PaperLifeInputs(Ratings):
    age_years: float | None = Field(None, ge=0, le=150, description="Years in service")
    furfural_ppm: Annotated[Array, Numbers(0, 1000)] | None = Field(None, description="2FAL; 0 is below detection")
    furfural_years_ago: YearsAgo | None = Field(None, description="When each 2FAL sample was taken; by default now")
    dp: Annotated[Array, Numbers(50, 2500)] | None = Field(None, description="DP measured on paper")
    dp_years_ago: YearsAgo | None = Field(None, description="When each paper sample was taken; by default now")
    oil_treated_years_ago: YearsAgo | None = Field(None, description="When the oil was treated or replaced")
    hot_spot_c: float | None = Field(None, ge=-70, le=300, description="Steady hot spot that ages as the duty does")
    hot_spot_sd_k: float = Field(5, ge=0, le=30, description="Standard error of hot_spot_c")
    hot_spot_years: float | None = Field(
        None, ge=0, le=1000, description="Length of the record behind hot_spot_c; by default the unit's whole life"
    )
    load_pu: float | None = Field(None, ge=-4, le=4, description="Root-mean-square load, if the hot spot is unknown")
    ambient_c: float = Field(20, ge=-70, le=70, description="Yearly mean ambient, used with a load")
    moisture_pct: float | None = Field(None, ge=0, le=15, description="Water in the paper")
    moisture_from_oil: bool = Field(False, description="moisture_pct is only an estimate from the oil")
    oxygen_ppm: float | None = Field(None, ge=0, le=250_000, description="Oxygen in the oil")
    acid_number: float | None = Field(None, ge=0, le=20, description="Acidity of the oil in mg KOH/g")
    paper: Paper | None = Field(None, description="Kind of paper")
    fluid: Fluid = Field("mineral", description="Insulating fluid")
    dp_new: float = Field(1000, ge=600, le=1500, description="DP when the unit entered service")
    faults: tuple[FaultEffect, ...] = Field((), description="Each {name, rate_factor, hot_spot_rise_k}, from now on")
    material_fits: tuple[MaterialFit, ...] = Field((), description="Each {name, of, rate_factor}, from a laboratory")
    future_load_pu: float | None = Field(None, ge=0, le=2, description="What if: this load from now on")
    future_moisture_pct: float | None = Field(None, ge=0, le=15, description="What if: paper dried to this")
    future_fluid: Fluid | None = Field(None, description="What if: refilled with this fluid")
    future_material_fits: tuple[MaterialFit, ...] = Field((), description="What if: the fits for future_fluid")
    horizon_years: float = Field(PLANNING_HORIZON_YEARS, gt=0, le=5000, description="Longer lives are not stated")

    @model_validator(mode="after")
    def _enough_and_paired(self) -> Self:
        if self.age_years is None and self.furfural_ppm is None and self.dp is None:
            raise ValueError("nothing says how far the paper has aged: give age_years, furfural_ppm or dp")
        for name, values, years_ago in (
            ("furfural_years_ago", self.furfural_ppm, self.furfural_years_ago),
            ("dp_years_ago", self.dp, self.dp_years_ago),
        ):
            if years_ago is not None and (values is None or values.size != years_ago.size):
                raise ValueError(f"{name} needs one entry for each result")
        return self
