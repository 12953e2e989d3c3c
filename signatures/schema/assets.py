"""Asset types, their components, nameplate fields and events."""

from typing import Literal

from signatures.schema.base import Id, Section
from signatures.schema.exams import PartKind

ServiceState = Literal["in_service", "off", "retired"]


class Component(Section):
    title: str
    evidence: list[Id] | None = None
    """The exams and families that a repair of it touches. The features of its faults, if left out."""
    part: PartKind | None = None
    """A repair of it also touches every exam of this kind of part."""


class AssetType(Section):
    title: str
    aliases: list[str] = []
    kind: Id | None = None
    """The type whose limits and life signatures this one shares. Its own id if left out."""
    components: list[Id]
    exams: list[Id]
    """Exam families, single exams, or both."""
    switched_with_parent: bool = False
    """It is a compartment, which is live exactly while the asset that it belongs to is."""
    routine: list[Id] = []
    """The exams that every asset of this type should have in date, the most telling first."""


class NameplateField(Section):
    title: str
    kind: Literal["number", "text", "choice", "flag"] = "number"
    aliases: list[str] = []
    unit: str = ""
    units: dict[str, float] = {}
    """Other unit -> the factor that turns it into `unit`."""
    range: tuple[float, float] | None = None
    choices: dict[str, list[str]] = {}
    """Each choice, with the other words for it."""
    assume: float | str | None = None
    """Stands in for a missing value; an assessment that leans on it says so."""


class EventKind(Section):
    title: str
    aliases: list[str] = []
    restarts_trends: bool = True
    outdates: list[Id] = []
    """The forms whose earlier results it makes stale; all of them if left out."""
    remedies: list[Id] = []
    """The exams and families whose bad results it is meant to cure. They then only await a check."""
    by_component: bool = False
    """It touches, and is meant to cure, only the evidence of the component that it names."""
    new_part: bool = False
    """The earlier results and nameplate values of that part belong to the old one."""
    removes_furans: bool = False
    service: ServiceState | None = None
    """The state of service that it begins."""
    starts_life: bool = False
    """The unit is new from then on, as after a factory rewind too."""
    checked_by: list[list[Id]] = []
    """The ways to show that it did no harm. Every test of one way must have been made since."""
    has_fault_current: bool = False
    """It can be entered with a current and a duration."""

    @property
    def is_work(self) -> bool:
        """Whether it is something that a crew does to mend a unit."""
        return not self.service and not self.checked_by
