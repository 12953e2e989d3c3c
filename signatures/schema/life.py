"""RUL signatures: which life model runs for which asset, on what, and with what calibration."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal, Self, get_args

from pydantic import Field, PositiveInt, model_validator

from signatures.schema.base import Id, Origin, Section, When
from signatures.schema.faults import FaultId
from signatures.yaml_reader import KeyPath

if TYPE_CHECKING:
    from signatures.schema.knowledge import Knowledge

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
]
"""The first four are the readings as logged; the `model_` ones are cleaned and run through the IEC thermal model."""

ExamTake = Literal["latest", "age_at_latest", "treated_before", "results", "years_ago", "times", "ages", "limit"]
Remedy = Literal["cooling", "drying", "new_fluid"]


class Feed(Section):
    """Where one input of the model comes from. An input with nothing to feed it is left to its default.

    `take` is `nameplate`, `duty`, `treatments` (years since each time the oil was treated or replaced), `oil_age`
    (since the last, or else since new), or one of these of an exam: `latest` (its standing value), `age_at_latest`,
    `treated_before` (whether the oil was, before that result), `limit` (at which it grades abnormal), and `results`
    (all of them) with their `years_ago`, their `times` (the same, negative) or the unit's `ages`.
    """

    take: Literal["nameplate", "duty", "treatments", "oil_age"] | ExamTake
    of: Id | None = None
    words: dict[str, str] = {}
    """The nameplate's word -> the model's, where they differ."""

    @model_validator(mode="after")
    def _names_its_source(self) -> Self:
        if (self.of is None) != (self.take in ("treatments", "oil_age")):
            raise ValueError("`of` is needed for every `take` but treatments and oil_age")
        if self.take == "duty" and self.of not in get_args(DutyQuantity):
            raise ValueError(f"the duty gives {', '.join(get_args(DutyQuantity))}")
        return self


class FaultEffect(Section):
    """What a likely fault does to the future rate of ageing. Of those with one remedy only the worst counts."""

    rate_factor: float = Field(default=1, ge=1, le=100)
    hot_spot_rise_k: float = Field(default=0, ge=0, le=60)
    remedy: Remedy | None = None
    """The what-if that removes it."""
    supported_by: list[Id] = []
    """It counts only if one of these exams is among the fault's evidence."""


class RulSignature(Section):
    title: str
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
    parameters: dict[str, Any] = {}
    inputs: dict[str, Feed] = {}
    needs: dict[str, str] = {}
    """An input, or several joined by ` or `, that it cannot run without -> what to tell the user is lacking."""
    least_results: PositiveInt = 1
    """With results from fewer days than this, `results` feeds nothing."""
    since_restart: bool = False
    """Use only the results on the latest one's side of the last oil treatment or repair."""
    fault_effects: dict[FaultId, FaultEffect] = {}
    """Passed to the model as its `faults` input."""
    describes_fault: FaultId | None = None
    """The fault whose progress this life is. Any other serious fault puts a caveat on it."""

    def laid_over(self, base: "RulSignature") -> "RulSignature":
        own = {name: getattr(self, name) for name in self.model_fields_set}
        merged = {name: {**getattr(base, name), **value} for name, value in own.items() if isinstance(value, dict)}
        return base.model_copy(update=own | merged)

    def broken_references(self, knowledge: "Knowledge", path: KeyPath) -> Iterator[tuple[KeyPath, str]]:
        for where, name, known, what in self._references(knowledge):
            if name is not None and name not in known:
                yield (*path, *where), f"there is no {what} `{name}`"
        base = knowledge.rul_signatures.get(self.based_on or "")
        if base and (base.based_on or base.model != self.model):
            yield (*path, "based_on"), f"`{self.based_on}` must use the same model, and not be based on another itself"

    def _references(self, knowledge: "Knowledge") -> Iterator[tuple[KeyPath, str | None, dict[str, Any], str]]:
        yield ("asset_type",), self.asset_type, knowledge.asset_types, "asset type"
        yield ("component",), self.component, knowledge.components, "component"
        yield ("based_on",), self.based_on, knowledge.rul_signatures, "RUL signature"
        yield ("describes_fault",), self.describes_fault, knowledge.faults, "fault"
        for fault in self.when_fault:
            yield ("when_fault",), fault, knowledge.faults, "fault"
        for fault, effect in self.fault_effects.items():
            yield ("fault_effects", fault), fault, knowledge.faults, "fault"
            for exam in effect.supported_by:
                yield ("fault_effects", fault, "supported_by"), exam, knowledge.exams, "exam"
        for name, feed in self.inputs.items():
            if feed.take in get_args(ExamTake):
                yield ("inputs", name), feed.of, knowledge.exams, "exam"
            elif feed.take == "nameplate" and feed.of != "age_years":
                yield ("inputs", name), feed.of, knowledge.nameplate, "nameplate field"
