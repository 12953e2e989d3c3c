"""Entry forms, built from the knowledge base, and the reading of what was typed into them."""

from dataclasses import dataclass
from datetime import date

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_day
from engine.asset import Asset, History, Sample
from engine.case import Case, open_case
from engine.wording import figure, quantity
from signatures.schema.base import GRADES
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
    last: str
    """Empty for an exam of parts, which has a last result for each."""


def forms_of(knowledge: Knowledge, type_id: str) -> dict[str, str]:
    """Return the forms that hold some exam of this type of asset."""
    exams = knowledge.exams_of(type_id).values() if type_id in knowledge.asset_types else ()
    used = {knowledge.families[exam.family].form for exam in exams}
    return {key: title for key, title in knowledge.forms.items() if key in used}


def exam_fields(
    asset: Asset, history: History, knowledge: Knowledge, form: str, limits: dict[str, float]
) -> dict[str, list[ExamField]]:
    """Return a form's fields by the title of their family. `limits` are the gas standard's limits for this asset."""
    case = open_case(asset, history, knowledge, date.today())
    fields: dict[str, list[ExamField]] = {}
    for key, exam in case.profile.signatures.exams.items():
        family = knowledge.families[exam.family]
        # What is worked out from the other fields of the same form would only clutter it.
        worked_out = exam.is_derived and (family.together or exam.reports_as is not None)
        if family.form == form and not worked_out:
            words = [] if exam.takes_numbers else [*GRADES, *exam.words]
            limit = f"at most {figure(limits[key])}" if key in limits else _limit(case, key)
            last = "" if exam.part else _last(case, key)
            fields.setdefault(family.title, []).append(ExamField(key, exam, words, limit, last))
    return fields


def _limit(case: Case, exam_id: str) -> str:
    if (limit := case.profile.limits.get(exam_id)) is None:
        return ""
    bounds = [f"at least {figure(max(limit.below.values()))}"] if limit.below else []
    return " and ".join(bounds + ([f"at most {figure(min(limit.above.values()))}"] if limit.above else []))


def _last(case: Case, exam_id: str) -> str:
    if not (visits := case.record.latest.get(exam_id)):
        return ""
    value = visits[0].values[exam_id]
    shown = value if isinstance(value, str) else quantity(value, case.knowledge.exams[exam_id].unit)
    return f"{visits[0].source_of(exam_id).bounds.get(exam_id, shown)} on {visits[0].date}"


def result_text(sample: Sample, exam_id: str, exam: Exam) -> str:
    """Return one result of a sample with its unit, or as the laboratory wrote it."""
    value = sample.values[exam_id]
    return sample.bounds.get(exam_id) or (value if isinstance(value, str) else quantity(value, exam.unit))


def typed_day(form: dict[str, str]) -> date | None:
    """Return the day in the form's date field, or None if it was left empty."""
    text = form.get("date", "").strip()
    return as_day(text or None, "date")


def typed_number(form: dict[str, str], name: str) -> float | None:
    """Return the number in a form's field, or None if it was left empty."""
    text = form.get(name, "").strip()
    try:
        return float(text.replace(",", ".")) if text else None
    except ValueError:
        raise InputError(f"{text[:40]!r} is not a number") from None
