"""The error that stands for refused input."""


class InputError(ValueError):
    """Input that is refused. The message says which file, row and field, and what to do about it."""
