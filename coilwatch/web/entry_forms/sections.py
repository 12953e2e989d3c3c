"""Lays out an entry form: its sections, each with its fields, its grids of parts and its known problems."""

from dataclasses import dataclass
from datetime import date

from coilwatch.fleet.last_results import WHOLE_UNIT, PastResult, last_results
from coilwatch.services.entries.all_normal import EntrySection, known_problems, sections_of
from coilwatch.web.entry_forms.fields import ExamField, exam_field
from coilwatch.web.entry_forms.part_grids import PartGrid, part_grids
from engine.asset import Asset, History
from engine.record.case import open_case
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True)
class ShownSection:
    """One section of an entry form."""

    about: EntrySection
    fields: list[ExamField]
    """Those of the whole unit."""
    grids: list[PartGrid]
    problems: list[PastResult]

    @property
    def input_names(self) -> list[str]:
        """The names of the inputs that take results."""
        of_parts = (field.id + column.suffix for grid in self.grids for field in grid.fields for column in grid.columns)
        return [f"result.{name}" for name in (*(field.id for field in self.fields), *of_parts)]

    def is_filled(self, typed: dict[str, str]) -> bool:
        """Return True if a result has been typed into this section."""
        return any(typed.get(name) for name in self.input_names)

    def is_answered_by_all_normal(self, exam_id: str, position: str = "") -> bool:
        """Return True if "all normal" answers for this exam at this position, where it is left empty."""
        concerned = (each for each in self.problems if each.exam == exam_id)
        is_left = any(not position or each.position in (None, position) for each in concerned)
        return exam_id in self.about.checks and not is_left


def form_sections(
    asset: Asset, history: History, knowledge: Knowledge, form: str, limits: dict[str, float], typed: dict[str, str]
) -> list[ShownSection]:
    """Return the sections of one form. `limits` are the gas standard's limits for this asset."""
    case = open_case(asset, history, knowledge, date.today())
    sections = []
    for about in sections_of(asset, knowledge):
        if about.form == form:
            last = last_results(history.samples, about.exams, knowledge)
            fields = [exam_field(case, key, limits, last.get((key, WHOLE_UNIT))) for key in about.exams]
            grids = part_grids(fields, last, knowledge, typed)
            problems = list(known_problems(about, history.samples, knowledge).values())
            sections.append(ShownSection(about, [each for each in fields if not each.exam.part], grids, problems))
    return sections
