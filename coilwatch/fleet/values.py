"""Turns the single values that Python callers pass, numpy's and pandas' among them, into plain Python values."""

import math
import os
from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime, time
from decimal import Decimal
from numbers import Integral, Real
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from coilwatch.errors import InputError

Kind = TypeVar("Kind")
YEARS = range(1900, 2201)


def plain_value(value: object) -> object:
    """Return a bool, int, float, str or datetime where the value is one in any form, and None where it is missing."""
    if isinstance(value, np.ndarray) and value.ndim == 0 and value is not np.ma.masked:
        value = value[()]
    if _is_missing(value):
        return None
    if isinstance(value, str):
        return str(value)
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, np.datetime64):
        return value.astype("datetime64[us]").item()
    if isinstance(value, datetime):
        return datetime.combine(value.date(), value.timetz())
    if isinstance(value, date):
        return datetime.combine(value, time())
    return _plain_number(value)


def _is_missing(value: object) -> bool:
    # The markers are known by name, so that pandas need not be installed, nor numpy's masked arrays loaded.
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


def _plain_number(value: object) -> object:
    if isinstance(value, np.timedelta64):  # numpy counts it as an integer.
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, np.float32 | np.float16):
        value = float(str(value))  # So that 0.6 does not become 0.6000000238.
    if isinstance(value, Real | Decimal):
        return None if math.isnan(value) else float(value)
    return value


def as_number(value: object, name: str) -> float | None:
    """Return a finite number, or None if the value is missing. `name` is the argument, for the error."""
    plain = plain_value(value)
    if plain is None:
        return None
    if isinstance(plain, bool) or not isinstance(plain, int | float) or abs(plain) > 1e300:
        raise InputError(f"{name}: {briefly(value)} is not one finite number")
    return float(plain)


def as_whole_number(value: object, name: str, least: int = 0) -> int:
    """Return a whole number that is at least `least`."""
    plain = plain_value(value)
    if isinstance(plain, float) and plain.is_integer():
        plain = int(plain)
    if isinstance(plain, bool) or not isinstance(plain, int) or plain < least:
        raise InputError(f"{name}: {briefly(value)} is not a whole number of {least} or more")
    return plain


def as_moment(value: object, name: str) -> datetime | None:
    """Return a day or time as a datetime, or None if the value is missing. Text must be ISO 8601."""
    plain = plain_value(value)
    if plain is None:
        return None
    if isinstance(plain, str):
        try:
            plain = datetime.fromisoformat(plain.strip())
        except ValueError:
            raise InputError(f"{name}: {briefly(value)} is not a date; write it as YYYY-MM-DD") from None
    if not isinstance(plain, datetime):
        raise InputError(f"{name}: {briefly(value)} is not a date")
    if plain.year not in YEARS:
        raise InputError(f"{name}: {plain.date()} is not a plausible date; it must lie in {YEARS[0]} to {YEARS[-1]}")
    return plain


def as_utc(value: object, name: str) -> datetime | None:
    """Return a time in UTC without a zone, or None if the value is missing. One without a zone is UTC already."""
    moment = as_moment(value, name)
    return moment.astimezone(UTC).replace(tzinfo=None) if moment and moment.tzinfo else moment


def as_day(value: object, name: str) -> date | None:
    """Return the day of a date or time, or None if the value is missing."""
    moment = as_moment(value, name)
    return moment.date() if moment else None


def day_or_today(value: object, name: str = "as_of") -> date:
    """Return the day, and today for None. A missing date from a table, such as NaT, is refused."""
    if value is None:
        return date.today()
    day = as_day(value, name)
    if day is None:
        raise InputError(f"{name}: {briefly(value)} is not a date")
    return day


def utc_now() -> datetime:
    """Return the time in UTC as a store keeps it: to the second, and without a zone."""
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)


def as_name(value: object, name: str = "asset_id") -> str:
    """Return an id as text. A table's column of ids often holds numbers: 101 and 101.0 both give "101"."""
    plain = plain_value(value)
    if isinstance(plain, str):
        return plain
    if isinstance(plain, bool) or not isinstance(plain, int | float):
        raise InputError(f"{name}: {briefly(value)} is not a name")
    return repr(plain).removesuffix(".0")


def as_names(values: object, name: str) -> list[str]:
    """Return a list of ids. One id alone is taken as a list of one, and not as its letters."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        values = [values]
    return [as_name(value, name) for value in values]


def as_path(value: object, name: str) -> Path:
    """Return the path of a file or folder."""
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{name}: expected a path, but got {type(value).__name__}")
    return Path(value)


def require(value: object, kind: type[Kind], name: str) -> Kind:
    """Return the value, or refuse it if it is not of this kind."""
    if not isinstance(value, kind):
        raise InputError(f"{name}: expected {kind.__name__}, but got {type(value).__name__}")
    return value


def briefly(value: object) -> str:
    """Return the value as one short line, for a message."""
    text = " ".join(repr(value).split())
    return text if len(text) <= 60 else f"{text[:60]}…"


def as_mapping(values: Any, name: str) -> Mapping[str, object]:
    """Return a dict, or anything else with `items` such as a row of a DataFrame, as a mapping."""
    if not hasattr(values, "items"):
        raise InputError(f"{name}: expected a dict, but got {type(values).__name__}")
    return dict(values.items())


def without_nul(text: str) -> str:
    """Return the text with the replacement character for each NUL, which PostgreSQL cannot hold."""
    return text.replace("\0", "\ufffd")
