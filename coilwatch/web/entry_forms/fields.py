"""Entry forms, built from the knowledge base, and the reading of what was typed into them."""

from dataclasses import dataclass
from datetime import date

from coilwatch.errors import InputError
from coilwatch.fleet.last_results import PastResult
from coilwatch.fleet.values import as_day
from coilwatch.services.entries.all_normal import sections_of
from engine.asset import Asset
from engine.dates import day
from engine.record.case import Case
from engine.wording import figure
from signatures.schema.base import GRADE_RANK, GRADES
from signatures.schema.exams import Exam
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True)
class ExamField:
    """One exam on an entry form, with its limit and last result in words."""

    id: str
    exam: Exam
    words: list[str]
    """The choices of an exam that takes no number."""
    limit: str
    last: PastResult | None
    """That of the whole unit."""


def forms_of(knowledge: Knowledge, type_id: str) -> dict[str, str]:
    """Return the forms that hold some exam of this type of asset."""
    exams = knowledge.exams_of(type_id).values() if type_id in knowledge.asset_types else ()
    used = {knowledge.families[exam.family].form for exam in exams}
    return {key: title for key, title in knowledge.forms.items() if key in used}


def form_links(knowledge: Knowledge, asset: Asset) -> dict[str, dict[str, str]]:
    """Return the title and the query of each form for an asset's results, and of each section that is one by itself."""
    links = {title: {"form": key} for key, title in forms_of(knowledge, asset.type).items()}
    for section in sections_of(asset, knowledge) if links else ():
        if title := own_form_title(knowledge, section.id):
            links[title] = {"form": section.form, "section": section.id}
    return links


def own_form_title(knowledge: Knowledge, section_id: str) -> str | None:
    """Return the title of a section that is also a form by itself."""
    section = knowledge.entry.sections.get(section_id)
    return section.own_form if section else None


def exam_field(case: Case, exam_id: str, limits: dict[str, float], last: PastResult | None) -> ExamField:
    """Return one exam's field. `limits` are the gas standard's limits for this asset."""
    limit = f"at most {figure(limits[exam_id])}" if exam_id in limits else _limit(case, exam_id)
    return ExamField(exam_id, case.knowledge.exams[exam_id], choice_words(exam_id, case.knowledge), limit, last)


def choice_words(exam_id: str, knowledge: Knowledge) -> list[str]:
    """Return the choices of an exam that takes no number, best first, with one word for each meaning."""
    exam = knowledge.exams[exam_id]
    if exam.takes_numbers:
        return []
    listed = ((word, knowledge.grade_of_word(exam_id, word)) for word in knowledge.entry.choices.get(exam_id, ()))
    grades = {word: grade for word, grade in listed if grade}
    # A site's own words may give the exam a grade that the listed choices lack.
    others = list(exam.words.items())
    if not grades:
        others += [(grade, grade) for grade in GRADES]
    for word, grade in [*others, (GRADES[0], GRADES[0])]:
        if grade not in grades.values():
            grades[word] = grade
    return sorted(grades, key=lambda word: GRADE_RANK[grades[word]])


def _limit(case: Case, exam_id: str) -> str:
    if (limit := case.profile.limits.get(exam_id)) is None:
        return ""
    bounds = [f"at least {figure(max(limit.below.values()))}"] if limit.below else []
    return " and ".join(bounds + ([f"at most {figure(min(limit.above.values()))}"] if limit.above else []))


def typed_day(form: dict[str, str]) -> date | None:
    """Return the day in the form's date field, or None if it was left empty."""
    text = form.get("date", "").strip()
    return as_day(text or None, "date")


def date_question(knowledge: Knowledge, form: dict[str, str]) -> str | None:
    """Return the question about a date that looks like a slip, unless the form confirms it."""
    typed = typed_day(form)
    if typed is None or (form.get("confirm") and form.get("sure.date") == form["date"]):
        return None
    days_back = (date.today() - typed).days
    if days_back == -1:
        return f"Is this right? The date is {day(typed)}, which is tomorrow."
    if days_back > knowledge.entry.far_days_back:
        return f"Is this right? The date is {day(typed)}, which is {days_back:,} days ago."
    return None


def typed_number(form: dict[str, str], name: str) -> float | None:
    """Return the number in a form's field, or None if it was left empty."""
    text = form.get(name, "").strip()
    try:
        return float(text.replace(",", ".")) if text else None
    except ValueError:
        raise InputError(f"{text[:40]!r} is not a number") from None
