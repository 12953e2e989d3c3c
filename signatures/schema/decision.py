"""The rules that turn facts into a condition, instructions, an action and dates."""

import re
from typing import Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from signatures.schema.base import Condition, Fraction, Grade, Id, Origin, Section, When
from signatures.schema.faults import Likelihood

Certainty = Literal["high", "moderate", "low"]
Subject = Literal[
    "asset",
    "each_fault",
    "each_finding",
    "each_repair",
    "each_release",
    "gas_after_work",
    "each_earlier_alarm",
    "each_problem",
    "all_clear",
]
"""What a rule is tried on. The last two word the answer, and the others find problems."""

EndsBy = Literal["retest", "release"]
"""How an instruction ends: with a good result of the test that gave it, or only when an engineer releases it."""

Answer = Literal["work", "release"]
"""What has answered a gas problem that is not yet shown to be gone. A release that followed work counts as work."""

InspectionState = Literal["confirmed", "rejected", "overtaken"]
"""What a fault's latest inspection found. A rejection is overtaken once a new result supports the fault."""

PLACEHOLDER = re.compile(r"\{(\w+)\}")
_FINDING_PROBLEMS = {"fault", "fault_action", "evidence", "routine_action", "gas_course"}
PLACEHOLDERS: dict[Subject, set[str]] = {
    "asset": _FINDING_PROBLEMS,
    "each_fault": _FINDING_PROBLEMS,
    "each_finding": _FINDING_PROBLEMS,
    "each_earlier_alarm": _FINDING_PROBLEMS,
    "each_repair": _FINDING_PROBLEMS | {"date", "tests"},
    "each_release": _FINDING_PROBLEMS | {"date", "tests"},
    "gas_after_work": _FINDING_PROBLEMS | {"answered"},
    "each_problem": _FINDING_PROBLEMS
    | {"verdict", "action", "certainty_reason", "score", "counts", "date", "slips", "inspected", "results", "tests"}
    | {"instruction", "ordered", "missing"},
    "all_clear": {"verdict", "action", "routine_action", "date", "lacking", "gas_reasons"},
}


class InstructionKind(Section):
    """Something that operators must do, or must not do, whichever fault leads."""

    title: str
    text: str
    when_out_of_service: Id | None = None
    """The instruction that an asset gets in its place while it is out of service."""
    if_still_in_service: str = ""
    """Added to that instruction's text where the asset is only taken to be off."""
    weight: NonNegativeFloat = 0
    """Moves the asset up the fleet's list, within its condition."""
    stops_the_unit: bool = False
    forbids_overload: bool = False
    """While it is in force, the highest load that is advised is the rating."""
    condition_when_ready: Condition | None = None
    """The most that it makes of the condition once it only awaits its release. By default, that which it had."""


class Check(Section):
    """Something that should be done before an instruction is released. It is met when its facts hold."""

    title: str
    when: When
    unless: list[When] = []
    ruled_out_by: list[When] = []
    """Like `unless`, for what no further test can undo. People are then shown another way."""
    exams: list[Id] = []
    """The tests to advise while it is missing."""
    leads_when: When | None = None
    """While these facts hold, people are shown the way with this check, in place of the first."""


class Lapse(Section):
    """When an instruction that was never shown to anybody is taken for old history."""

    after_days: PositiveInt
    samples: PositiveInt
    doubtful_after_days: PositiveInt
    """Where the unit may have been off, the samples themselves must span so many days."""


class Standing(Section):
    """How instructions stand and end."""

    checks: dict[Id, Check]
    default_checks: list[list[Id]]
    """For a rule that lists none."""
    good_grades: list[Grade]
    """A retest with one of these ends an instruction."""
    fewest_parts: PositiveInt
    """So many named parts must be good to answer a bad result that names no phase."""
    glitch_denied_by: PositiveInt
    """So many later results must lack the one gas that leapt in one reading of a monitor."""
    gas_gone_below: Fraction
    """A sample no longer shows an instruction's gas if it holds less than this share of the most that was seen."""
    taken_as_off_days: PositiveInt
    """A unit that must not be energised is taken to be off, unless a stop was ordered more than so many days later."""
    hottest_when_idle_c: dict[Id, float] = {}
    """For some gauges, the reading above which a unit that is on record as off is taken to be running."""
    lapse: Lapse
    answers: dict[Answer, str] = Field(min_length=2)
    """The words for `{answered}`."""
    retest_missing: str
    measurement_missing: str
    """What an instruction that ends by a retest waits for. The second is for one that a number gave."""


class DecisionRule(Section):
    """A rule fires when everything under `when` holds, and nothing under `unless` does."""

    title: str
    about: Subject = "asset"
    when: When = {}
    unless: list[When] = []
    instead_of: list[Id] = []
    """Rules that do not fire when this one does."""
    origin: Origin | None = None

    condition: Condition | None = None
    instructions: list[Id] = []
    ends_by: EndsBy | None = None
    """By default a release for gases, trips and inspections, and a retest for all other results."""
    checks: list[list[Id]] = []
    """The ways in which its instructions become ready for release. Every check of one way must be met."""
    verdict: str | None = None
    verdict_of_fault: str | None = None
    """Used where there is no `verdict`, and a known fault names the problem. Otherwise the rule's title says it all."""
    action: str | None = None
    action_while_off: str | None = None
    """For a rule that finds a problem: takes the place of `action` while the unit is off or must be."""
    outage: bool | None = None
    next_exams: list[Id] = []
    """Tests to advise before those of the fault."""
    likelihood: Likelihood | None = None
    """The word for the fault, where its score alone would give one that does not agree with the verdict."""
    certainty: Certainty | None = None
    certainty_reason: str | None = None
    act_within_days: PositiveInt | None = None
    retest_days: PositiveInt | None = None
    no_deadline: bool = False

    @property
    def finds_problems(self) -> bool:
        return self.about not in ("each_problem", "all_clear")

    @property
    def facts(self) -> list[str]:
        """The names of the facts that it reads."""
        return list(dict.fromkeys(name for part in (self.when, *self.unless) for name in part))

    @model_validator(mode="after")
    def _fits_its_subject(self) -> Self:
        if self.finds_problems and self.condition is None:
            raise ValueError("give a `condition`")
        if self.about == "asset" and not self.when:
            raise ValueError("give at least one fact under `when`")
        if not all(self.unless):
            raise ValueError("give at least one fact in each entry of `unless`")
        if not self.finds_problems and self.instructions:
            raise ValueError(f"a rule about {self.about} cannot give instructions")
        if self.about == "each_problem" and self.condition:
            raise ValueError("a rule about each_problem cannot change the condition")
        if self.about == "all_clear" and self.condition not in (None, "normal", "unknown"):
            raise ValueError("a rule about all_clear can give only normal or unknown")
        return self

    @model_validator(mode="after")
    def _knows_its_placeholders(self) -> Self:
        known = PLACEHOLDERS[self.about]
        for text in (self.verdict, self.verdict_of_fault, self.action, self.action_while_off, self.certainty_reason):
            for name in PLACEHOLDER.findall(text or ""):
                if name not in known:
                    raise ValueError(f"there is no placeholder {{{name}}}; use {', '.join(sorted(known))}")
        return self


class Precedence(Section):
    """How problems and assets of one condition are put in order."""

    certainty_weights: dict[Certainty, PositiveFloat] = Field(min_length=3)
    unlikely_fault_weight: PositiveFloat
    """What is left of a fault's weight while it is only possible."""
    unnamed_weight: PositiveFloat
    """The weight of a problem that no fault accounts for."""
    failure_chance_weight: NonNegativeFloat
    """Brings the health score's yearly chance of failure to the scale of a mild fault."""


class AdviceWording(Section):
    """Why each next exam is advised."""

    needed_for_instruction: str
    follow_up: str
    confirm_slip: str
    repeat_doubted: str
    repeat_unexplained: str
    confirm_gas: str
    further_evidence: str
    called_for_by_rule: str
    tell_apart: str
    confirm_or_rule_out: str
    retest_old: str
    retest_after_event: str
    routine_missing: str


class AdvicePolicy(Section):
    outage_from: Condition
    """A test that needs an outage is advised only for a problem at this condition or worse."""
    further_evidence_from: Condition
    most_next_exams: PositiveInt
    same_visit_days: PositiveInt
    """A test from so few days before a problem showed need not be made again."""
    most_deciding_exams: PositiveInt
    most_further_evidence: PositiveInt
    wording: AdviceWording


class Monitors(Section):
    """When a monitor has fallen silent or has stuck."""

    fewest_readings: int = Field(ge=2)
    """With fewer, nobody is relying on it yet."""
    silent_days: PositiveFloat
    silent_intervals: PositiveFloat
    """It is silent once both so many days and so many of its usual intervals have passed."""
    stuck_days: PositiveFloat
    stuck_readings: int = Field(ge=2)
    """It has stuck once its values have stayed the same both for so many days and for so many readings."""
    stuck_values: PositiveInt
    """With fewer values above zero than this, it counts as stuck only if it used to move at most readings."""
    replaced_by_samples: PositiveInt
    """After so many later samples from another source, it is taken to have been removed."""
    silent_text: str
    stuck_text: str


class Rates(Section):
    """When an exam has a rate, and how a rate or a ratio is put in words."""

    fewest_results: int = Field(ge=2)
    least_days: PositiveInt
    """The latest results are used, as few as give both that number and this span."""
    within_days: PositiveInt
    """A result that is more than so much older than the latest is never used."""
    rising: str
    falling: str
    steady: str
    ratio: str

    @model_validator(mode="after")
    def _can_give_a_rate(self) -> Self:
        if self.least_days > self.within_days:
            raise ValueError("least_days must not be more than within_days")
        return self


class Decision(Section):
    origin: Origin
    instructions: dict[Id, InstructionKind]
    """The most pressing first."""
    rules: dict[Id, DecisionRule]
    """Where several rules word one problem, the later one wins. A site's own rules come last."""
    order: Precedence
    standing: Standing
    advice: AdvicePolicy
    monitors: Monitors
    rates: Rates

    def stops_the_unit(self, instruction: str) -> bool:
        """Return whether an instruction stops the unit. One that the knowledge no longer holds does not."""
        return instruction in self.instructions and self.instructions[instruction].stops_the_unit
