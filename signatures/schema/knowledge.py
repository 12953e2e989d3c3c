"""The whole knowledge base."""

import hashlib
from typing import Any, Literal

from pydantic import Field

from signatures.schema.assets import AssetType, Component, EventKind, NameplateField
from signatures.schema.base import Grade, Id, Origin, ProblemKind, Section
from signatures.schema.decision import Decision
from signatures.schema.entry import Entry
from signatures.schema.exams import Exam, Family
from signatures.schema.faults import Fault, FaultId, Ranking
from signatures.schema.gas import Gas
from signatures.schema.health import HealthScoring, Priority
from signatures.schema.intake import Intake
from signatures.schema.layouts import SavedLayout
from signatures.schema.life import RulSignature
from signatures.schema.planning import Planning
from signatures.schema.survival import SurvivalRule
from signatures.schema.thermal import Thermal
from signatures.schema.work import WorkPolicy

FORMAT_VERSION = 3
READABLE_FORMATS = (1, 2, 3)

CONFIRMATION_WORDS = {
    "original": "read in the original",
    "two_sources": "second-hand, two sources agree",
    "one_source": "second-hand, one source",
    "unconfirmed": "from memory, unconfirmed",
    "model-labelled": "model-labelled",
}


class Settings(Section):
    """A site's choices. A `when` can test them, and a nameplate column of the same name overrides them."""

    gas_standard: Literal["ieee_2019", "ieee_2008", "iec"]
    oil_standard: Literal["ieee", "iec"]


def _shipped(section: str) -> Any:
    """Return a field that defaults to the master's section, so that a program from before that section still works."""

    def from_master() -> Any:
        from signatures.loader import load_knowledge  # The loader imports this module.

        return getattr(load_knowledge(), section)

    return Field(default_factory=from_master)


class Knowledge(Section):
    """The knowledge base: the master files with any local ones laid over them. Get one from `load_knowledge`.

    Attributes
    ----------
    asset_types, nameplate, events, exams, faults, rul_signatures : dict
        The entries of each section, by id.
    gas : Gas
        The standards and methods for dissolved gas.
    version : str
        A digest of the content. Every assessment records it.

    Examples
    --------
    >>> knowledge = coilwatch.load_knowledge()
    >>> "furfural" in knowledge.exams_of("transformer"), "furfural" in knowledge.exams_of("tap_changer")
    (True, False)
    """

    settings: Settings
    sources: dict[str, str]
    grade_words: dict[str, Grade]
    nameplate: dict[Id, NameplateField]
    events: dict[Id, EventKind]
    asset_types: dict[Id, AssetType]
    components: dict[Id, Component]
    forms: dict[Id, str]
    families: dict[Id, Family]
    exams: dict[Id, Exam]
    faults: dict[FaultId, Fault]
    ranking: Ranking
    decision: Decision = _shipped("decision")
    work: WorkPolicy = _shipped("work")
    gas: Gas
    health: HealthScoring
    priority: Priority
    thermal: Thermal = _shipped("thermal")
    rul_signatures: dict[Id, RulSignature] = {}
    survival: dict[Id, SurvivalRule] = {}
    planning: Planning = _shipped("planning")
    intake: Intake = Intake()
    layouts: dict[Id, SavedLayout] = {}
    entry: Entry = Entry()
    examples: dict[str, Any] = {}
    """As they were written. `signatures.examples` reads them on request, and `version` leaves them out."""

    version: str = Field(default="", description="A digest of the content, set by the loader")
    local: dict[str, str] = Field(default={}, description="`section.id` -> the local file that adds or changes it")

    def model_post_init(self, context: Any, /) -> None:
        """Give knowledge that a program built a version too. Results are cached by it."""
        if not self.version:
            object.__setattr__(self, "version", hashlib.sha256(ascii(self.__dict__).encode()).hexdigest()[:12])

    def __hash__(self) -> int:
        return hash(self.version)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Knowledge) and other.version == self.version

    def __repr__(self) -> str:
        return f"<Knowledge {self.version}: {len(self.exams)} exams, {len(self.faults)} faults>"

    __str__ = __repr__

    def grade_of_word(self, exam_id: str, word: str) -> Grade | None:
        """The grade that a technician's word stands for, or None if it is no known word."""
        key = " ".join(word.casefold().replace("_", " ").replace("-", " ").split())
        return self.exams[exam_id].words.get(key) or self.grade_words.get(key)

    def exams_of(self, type_id: str) -> dict[str, Exam]:
        """Return the exams of an asset type, by id."""
        wanted = set(self.asset_types[type_id].exams)
        return {key: exam for key, exam in self.exams.items() if key in wanted or exam.family in wanted}

    def faults_of(self, type_id: str) -> dict[str, Fault]:
        """Return the faults that an asset type can have, by id."""
        components = self.asset_types[type_id].components
        return {key: fault for key, fault in self.faults.items() if key.partition(".")[0] in components}

    def component_to_repair(self, fault_id: str) -> str:
        """Return the component that a repair of this fault is recorded on."""
        return self.faults[fault_id].repaired_in or fault_id.partition(".")[0]

    def test_title(self, exam_id: str) -> str:
        """Return the title of the test that gives an exam: that of its family, where one analysis gives them all."""
        family = self.families[self.exams[exam_id].family]
        return family.title if family.together else self.exams[exam_id].title

    def kind_of_exam(self, exam_id: str) -> ProblemKind:
        """Return whether a bad result of an exam is a fault or upkeep, where no signature says more."""
        exam = self.exams[exam_id]
        return exam.kind or self.families[exam.family].kind

    def valid_days(self, exam_id: str) -> int:
        """Return for how many days an exam's result stays in date."""
        exam = self.exams[exam_id]
        return exam.valid_days or self.families[exam.family].valid_days

    def cost(self, exam_id: str) -> float:
        """Return the relative cost of an exam."""
        exam = self.exams[exam_id]
        return exam.cost or self.families[exam.family].cost

    def cite(self, origin: Origin) -> str:
        """An origin in words, such as "IEEE C57.106-2015 (second-hand, one source)"."""
        source = self.sources.get(origin.source, origin.source)
        if origin.confirmed is None or origin.confirmed == origin.source:
            return source
        return f"{source} ({CONFIRMATION_WORDS[origin.confirmed]})"
