"""Blank tables, with the headers that the knowledge base in force understands."""

from signatures.schema.knowledge import Knowledge

_SERIES = ["asset", "time", "load (pu)", "ambient (°C)", "top_oil (°C)"]


def template_headers(knowledge: Knowledge) -> dict[str, list[str]]:
    """Return the headers by template name: one template for each entry form, and one for each other kind of table."""
    templates = {}
    for form in knowledge.forms:
        exams = [
            _header(key, exam.unit)
            for key, exam in knowledge.exams.items()
            if knowledge.families[exam.family].form == form and (exam.calculation or not exam.is_derived)
        ]
        templates[form.replace("_", "-")] = ["asset", "date", *exams]
    return templates | {
        "results-long": ["asset", "date", "exam", "value", "unit"],
        "nameplates": ["asset", "type", *(_header(key, field.unit) for key, field in knowledge.nameplate.items())],
        "series": _SERIES,
        "events": ["asset", "date", "event", "note"],
        "traces": ["asset", "date", "frequency (Hz)", "reference (dB)", "measured (dB)"],
    }


def _header(key: str, unit: str | None) -> str:
    return f"{key} ({unit})" if unit else key
