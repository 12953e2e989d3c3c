"""RUL signatures: which life model runs for which asset, on what, and with what calibration."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, PositiveFloat, PositiveInt, model_validator

from signatures.schema.base import Condition, Id, Origin, Section, When
from signatures.schema.faults import FaultId

DutyQuantity = Literal[
    "time_h",
    "load_pu",
    "ambient_c",
    "top_oil_c",
    "model_time_h",
    "model_top_oil_c",
    "model_hot_spot_c",
    "temperature_sd_k",
    "equivalent_hot_spot_c",
    "equivalent_load_pu",
    "mean_ambient_c",
    "logged_years",
    "logged_hot_spot_c",
    "logged_hot_spot_sd_k",
]
"""The first four are the readings as logged; the `model_` ones are cleaned and run through the IEC thermal model.

`logged_hot_spot_c` goes with `time_h`, and is given only where the load alone would not give the hot spot.
"""

ExamTake = Literal[
    "latest", "calculated", "age_at_latest", "treated_before", "results", "years_ago", "times", "ages", "limit"
]
Remedy = Literal["cooling", "drying", "new_fluid"]


class Feed(Section):
    """Where one input of the model comes from. An input with nothing to feed it is left to its default.

    `take` is `nameplate`, `duty`, `treatments` (years since each time the oil was treated or replaced), `oil_age`
    (since the last, or else since new), or one of these of an exam: `latest` (its standing value), `calculated`
    (whether that was worked out from other exams), `age_at_latest`, `treated_before` (whether the oil was, before that
    result), `limit` (at which it grades abnormal), and `results` (all of them) with their `years_ago`, their `times`
    (the same, negative) or the unit's `ages`.
    """

    take: Literal["nameplate", "duty", "treatments", "oil_age"] | ExamTake
    of: Id | None = None
    words: dict[str, str] = {}
    """The nameplate's word -> the model's, where they differ."""
    optional: bool = False
    """Whether a knowledge base may lack the exam altogether."""

    @model_validator(mode="after")
    def _names_its_source(self) -> Self:
        if (self.of is None) != (self.take in ("treatments", "oil_age")):
            raise ValueError("`of` is needed for every `take` but treatments and oil_age")
        if self.take == "duty" and self.of not in get_args(DutyQuantity):
            raise ValueError(f"the duty gives {', '.join(get_args(DutyQuantity))}")
        return self


class FaultEffectRule(Section):
    """What a likely fault does to the future rate of ageing. Of those with one remedy only the worst counts."""

    rate_factor: float = Field(default=1, ge=1, le=100)
    hot_spot_rise_k: float = Field(default=0, ge=0, le=60)
    remedy: Remedy | None = None
    """The what-if that removes it."""
    supported_by: list[Id] = []
    """It counts only if one of these exams is among the fault's evidence."""
    unless_input: str | None = None
    """The model's input that measures this fault. Where the asset has it, the fault is not counted again."""


class Alarm(Section):
    """What a short life does to the asset's condition. Only a life that rests on a test raises it."""

    within_years: PositiveFloat
    chance: dict[Condition, Annotated[float, Field(gt=0, le=1)]]
    """Condition -> the chance of the life ending within those years, from which that condition applies."""
    text: str
    action: str
    if_untested: str = ""
    """Where a short life rests on assumptions, the reason for making the first exam that feeds the model."""


class Worsening(Section):
    """When a part's results count as a worsening trend. They must also rise beyond their own scatter."""

    least_change: PositiveFloat
    """In the exam's unit: what repeating the test could not explain."""
    over_years: PositiveFloat = 30
    """Results that are this much older than the latest are left out."""


class RulSignature(Section):
    title: str
    label: str = ""
    """What a table calls this life. The title, if left out."""
    asset_type: Id
    component: Id
    model: str
    origin: Origin
    when: When = {}
    when_fault: list[FaultId] = []
    """It applies only while one of these is likely."""
    based_on: Id | None = None
    """Takes whatever it leaves out from that signature, and stands in for it wherever it applies itself."""
    headline: bool = False
    """Puts this life first, and shows it for an asset without a `survival`."""
    parameters: dict[str, Any] = {}
    inputs: dict[str, Feed] = {}
    needs: dict[str, str] = {}
    """An input, or several joined by ` or `, that it cannot run without -> what to tell the user is lacking."""
    least_results: PositiveInt = 1
    """With results from fewer days than this, `results` feeds nothing."""
    since_restart: bool = False
    """Use only the results on the latest one's side of the last oil treatment or repair."""
    fault_effects: dict[FaultId, FaultEffectRule] = {}
    """Passed to the model as its `faults` input."""
    describes_fault: FaultId | None = None
    """The fault whose progress this life is. Any other serious fault puts a caveat on it."""
    alarm: Alarm | None = None
    calibrated_by: list[Id] = []
    """Signatures whose fitted constants, or those of their stand-ins, are passed to the model as `material_fits`."""
    shorter_because: str = ""
    """Why this life may be far shorter than the asset's survival, and is not the one to plan on."""
    worsening: Worsening | None = None
    """Run for each part by itself, and give a life only where the `values` input is worsening."""

    @model_validator(mode="after")
    def _has_a_trend_to_judge(self) -> Self:
        if self.worsening is None or self.based_on:
            return self
        if self.headline:
            raise ValueError("a signature with `worsening` is the life of one part, and cannot be the headline")
        if "values" not in self.inputs or self.inputs["values"].take != "results":
            raise ValueError("`worsening` needs an input `values` that takes an exam's results")
        if missing := {"time_years", "limit", "now_years", "direction"} - {*self.inputs, *self.parameters}:
            raise ValueError(f"`worsening` needs {', '.join(sorted(missing))} among the inputs or parameters")
        return self

    def laid_over(self, base: "RulSignature") -> "RulSignature":
        """Return `base` with this signature's own fields in place of its. Mappings are merged."""
        own = {name: getattr(self, name) for name in self.model_fields_set}
        merged = {name: {**getattr(base, name), **value} for name, value in own.items() if isinstance(value, dict)}
        return base.model_copy(update=own | merged)
