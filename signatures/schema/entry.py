"""How results are asked for when a person enters them."""

from pydantic import Field

from signatures.schema.base import Id, Section, When
from signatures.schema.exams import PartKind


class FormSection(Section):
    """Exams of one family that a technician looks at together. An exam in no section stays under its family."""

    title: str
    family: Id
    exams: list[Id] = []
    """Exams of the whole unit."""
    part: PartKind | None = None
    """Takes the family's exams of this kind of part."""
    absent_when: When | None = None
    """The units that have no such parts. Their form shows the section folded."""
    own_form: str | None = None
    """The title under which the section is also offered as a form by itself."""
    taken_for_events: list[str] = []
    """Words for what it records, that people may try to enter as an event."""


class Far(Section):
    """A value is far from the last if it is both `factor` times larger or smaller, and more than `change` away."""

    factor: float = Field(default=5, ge=1)
    change: float = Field(default=0, ge=0)


class Entry(Section):
    round_form: Id = "walk_down"
    """The form that a round of a site opens."""
    sections: dict[Id, FormSection] = {}
    choices: dict[Id, list[str]] = {}
    """Exam -> the words that its form offers. Other exams offer one word for each grade."""
    far: Far = Far()
    far_days_back: int = Field(default=183, ge=0)
    """A form asks about a date that is further back than this."""
    far_by_unit: dict[str, Far] = {}
    far_by_exam: dict[Id, Far] = {}
