"""How tables from outside are recognised."""

from signatures.schema.base import Section


class Intake(Section):
    columns: dict[str, str] = {}
    """A site's own header -> the exam or field that it holds."""
