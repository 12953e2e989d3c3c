"""Names the web app's own pages and fields where an error or a warning would name a command-line option."""

from coilwatch.errors import InputError
from coilwatch.hints import Hint, hints_in_warning, reword

_ON_PAGES = {
    "accept_milder": "your word that these dangers are over (accept_milder)",
    "columns": "“{}” under “Map columns”",
    "component": "“Component”",
    "confirm": "the tick under “Read from PDF”",
    "despite_checks": "your word that it is released despite them (despite_checks)",
    "new": "your word that it is a new asset (new)",
    "position": "“Position”",
    "urgent_too": "your word that they are meant too (urgent_too)",
    "sure": "“sure”",
    "date_order": "“{}” under “Dates”",
    "decimal": "“{}” under “Decimal mark”",
    "default_asset": "“Asset of rows that name none”",
    "default_date": "“Date of rows that have none”",
    "source": "“{}” under “Measured by”",
    "encoding": "“Encoding”",
    "edit_asset": "the asset's Nameplate page",
    "exams": "the asset's entry form",
    "logbook": "the asset's History page",
}
_CHOICES = {",": "comma", ".": "point", "day_first": "day first", "month_first": "month first"}


def problem_text(error: Exception) -> str:
    """Return an error's message for a page."""
    hints = error.hints if isinstance(error, InputError) else ()
    # A message may also quote the warnings that led to it.
    return warning_text(reword(str(error), hints, _on_page))


def warning_text(warning: str) -> str:
    """Return a warning for a page."""
    return reword(warning, hints_in_warning(warning), _on_page)


def _on_page(hint: Hint) -> str:
    """A hint that no page can follow is for whoever runs the server, and keeps its command-line spelling."""
    return _ON_PAGES.get(hint.option, str(hint)).replace("{}", _CHOICES.get(hint.value, hint.value))
