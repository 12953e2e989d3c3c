"""The error that stands for refused input."""

from collections.abc import Mapping

from coilwatch.hints import Hint


class InputError(ValueError):
    """Input was refused. The message names the file, row and field, and says what to do.

    Parameters
    ----------
    message : str
        The whole message. It spells each hint as the command line does; a traceback adds the Python spelling.
    *hints : Hint
        The options that would solve the problem. Kept as `hints`.
    fields : mapping of str to str, optional
        For an entry of several values: the problem with each, by the name that was given. Kept as `fields`.

    Examples
    --------
    >>> try:
    ...     coilwatch.read_table([{"asset": "T1", "date": "03/04/2024", "h2": 20}])
    ... except coilwatch.InputError as error:
    ...     print([(hint.option, hint.value) for hint in error.hints])
    [('date_order', 'day_first'), ('date_order', 'month_first')]
    """

    def __init__(self, message: object = "", *hints: Hint, fields: Mapping[str, str] | None = None) -> None:
        super().__init__(message)
        self.hints = hints
        self.fields = dict(fields or {})
        for hint in hints:
            self.add_note(f"In Python, {hint} is {hint.in_python()}")


class NothingToChangeError(InputError):
    """The change has been made already, as it has when a form is sent twice."""
