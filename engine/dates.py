"""Dates as people read them. JSON, exports and logs use ISO 8601 instead."""

from datetime import date, datetime

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def day(value: date | None) -> str:
    """Return a date with its month's name, which no reader can take the wrong way round."""
    if value is None:
        return "an unknown date"
    return f"{value.day} {_MONTHS[value.month - 1]} {value.year}"


def month(value: date) -> str:
    """Return the month and year in which a date lies."""
    return f"{_MONTHS[value.month - 1]} {value.year}"


def moment(value: datetime) -> str:
    """Return a date with its time of day."""
    return f"{day(value)} {value:%H:%M}"
