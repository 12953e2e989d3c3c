"""Reads a table of lifetimes: one row for each unit or group, with exact ages or intervals."""

import numpy as np

from coilwatch.errors import InputError
from coilwatch.hints import Hint
from coilwatch.intake import NumericTable, ReadOptions, Source, read_numeric_table
from rul_models.arrays import Array

_HEADERS = {
    "time": ["age", "age_years", "years", "duration", "lifetime", "life", "exit", "exit age", "age at failure"],
    "event": ["failed", "failure", "observed", "status", "failure indicator", "state"],
    "censored": ["suspended", "censoring", "censoring indicator", "right censored"],
    "entry": [
        *("entry_age", "entry_years", "entry time", "age at entry"),
        *("truncation", "truncation age", "truncation time", "left truncation", "truncated at", "trunc age"),
    ],
    "count": ["counts", "n", "quantity", "qty", "frequency", "freq", "units", "number of units", "weights"],
    "last_working": [
        *("lower", "lower bound", "left", "from", "age from", "interval start", "time lower", "lower age"),
        *("last inspected", "last inspection", "last seen working"),
    ],
    "stop": [
        *("end", "stop age", "stop time", "end age", "end time"),
        *("upper", "upper bound", "right", "to", "age to", "interval end", "time upper", "upper age"),
    ],
    "start": ["start age", "start time", "begin"],
    "failures": ["number failed", "number of failures", "n failed"],
    "survivors": ["suspensions", "number censored", "number suspended", "n censored"],
}
AGE_COLUMNS = ("time", "entry", "last_working", "start", "stop")
_EVENT_WORDS = dict.fromkeys(("failed", "failure", "f", "interval", "left censored"), 1.0)
_EVENT_WORDS |= dict.fromkeys(("censored", "suspended", "s", "working", "right censored", "in service"), 0.0)
_ANSWERS = {"1": True, "1.0": True, "1,0": True, "true": True, "yes": True}
_ANSWERS |= {"0": False, "0.0": False, "0,0": False, "false": False, "no": False}


def read_lifetimes(source: Source, options: ReadOptions | None) -> NumericTable:
    """Return the table's columns of ages, events and counts. An age may be "inf", for an interval without an end."""
    table = read_numeric_table(source, _HEADERS, options, text=("event", "censored"), endless=("time", "stop"))
    if not table.numbers.keys() & {"time", "stop"}:
        hint = Hint("columns", "HEADER=time")
        headers = ", ".join([*table.headers.values(), *table.ignored][:12])
        raise InputError(f"{table.name}: has no column for time; its headers are {headers}. Name one with {hint}", hint)
    return table


def lifetime_columns(table: NumericTable, numbers: dict[str, Array]) -> dict[str, Array]:
    """Return the inputs of the Weibull fit, and tell the user wherever a column could have meant something else."""
    numbers = dict(numbers)
    _settle_start_and_stop(table, numbers)
    if "failures" in numbers:
        return _from_counts_by_age(table, numbers)
    if "survivors" in numbers:
        raise InputError(f"{table.name}: has a column of {table.headers['survivors']}, but none of failures")
    numbers["event"] = _events(table)
    if "entry" in numbers:
        _refuse_flags_as_ages(table, numbers["entry"])
        numbers["entry"] = np.nan_to_num(numbers["entry"])
    if "last_working" in numbers:
        _close_intervals(numbers)
    return numbers


def _settle_start_and_stop(table: NumericTable, numbers: dict[str, Array]) -> None:
    """Beside an event, start and stop bound the time on record. Without one, they bound the failure."""
    has_stop = "stop" in numbers or table.headers["time"].casefold() in ("stop", *_HEADERS["stop"])
    if "stop" in numbers:
        _rename(table, numbers, "stop", "time")
    if "start" not in numbers:
        return
    start, stop = table.headers["start"], table.headers["time"]
    is_interval = "entry" in numbers or (has_stop and not table.texts and "last_working" not in numbers)
    _rename(table, numbers, "start", "last_working" if is_interval else "entry")
    if is_interval:
        taken = f"Each failure is taken to lie between {start} and {stop}. If {start} is the age when a record began"
    else:
        taken = f"{start} is taken as the age when each record began. If failures lie between {start} and {stop}"
    other = Hint("columns", f"{start}={'entry' if is_interval else 'last_working'}")
    table.warnings.append(f"{taken}, give {other}.")


def _rename(table: NumericTable, numbers: dict[str, Array], old: str, new: str) -> None:
    if new in numbers:
        hint = Hint("columns", f"{table.headers[old]}=ignore")
        both = f"{table.headers[new]!r} and {table.headers[old]!r}"
        raise InputError(f"{table.name}: columns {both} are both {new}; remove one, or give {hint}", hint)
    numbers[new], table.headers[new] = numbers.pop(old), table.headers.pop(old)


def _close_intervals(numbers: dict[str, Array]) -> None:
    """An interval without an end is a unit that still works. One without a start is a failure before its end."""
    lower, upper, event = numbers["last_working"], numbers["time"], numbers["event"]
    is_open = ~np.isfinite(upper) & ~np.isnan(lower)
    if np.isnan(event).all():
        event = np.ones(upper.size)
    numbers["event"] = np.where(is_open, 0.0, event)
    numbers["time"] = np.where(is_open, lower, upper)
    numbers["last_working"] = np.nan_to_num(lower)


def _from_counts_by_age(table: NumericTable, numbers: dict[str, Array]) -> dict[str, Array]:
    """Make two rows of each: one for the units that failed at its age, and one for those that were still working."""
    failures = np.nan_to_num(numbers.pop("failures"))
    if "survivors" in numbers:
        survivors = np.nan_to_num(numbers.pop("survivors"))
    elif "count" in numbers:
        survivors = numbers["count"] - failures
        table.warnings.append(f"{table.headers['count']} is taken to include the {table.headers['failures']}.")
    else:
        survivors = np.zeros(failures.size)
        _refuse_unread_columns(table, "survivors")
        table.warnings.append("There is no column of survivors, so every unit is taken to have failed.")
    table.headers["count"] = table.headers["event"] = table.headers["failures"]
    table.rows.extend(list(table.rows))
    doubled = {name: np.tile(values, 2) for name, values in numbers.items()}
    return doubled | {"count": np.r_[failures, survivors], "event": np.repeat([1.0, 0.0], failures.size)}


def _refuse_flags_as_ages(table: NumericTable, entry: Array) -> None:
    if "trunc" in table.headers["entry"].casefold() and np.isin(entry, (0, 1)).all() and entry.any():
        hint = Hint("columns", f"{table.headers['entry']}=ignore")
        raise InputError(
            f"{table.name}, column {table.headers['entry']}: says whether a record began late, but not at what age; "
            f"add that age as a column entry, and give {hint}",
            hint,
        )


def _refuse_unread_columns(table: NumericTable, lacking: str) -> None:
    """Taking survivors for failures would ruin the fit, so an unread column is not passed over."""
    if table.ignored:
        hint, ignore = (Hint("columns", f"{table.ignored[0]}={meaning}") for meaning in (lacking, "ignore"))
        raise InputError(
            f"{table.name}: has no {lacking} column, but has {', '.join(table.ignored[:12])}. Name it, as in {hint}, "
            f"or drop each that is something else, as in {ignore}",
            hint,
            ignore,
        )


def _events(table: NumericTable) -> Array:
    """Return 1 for each failure and 0 for each unit that still works, or NaN throughout if no column tells."""
    name = next((name for name in ("event", "censored") if name in table.texts), None)
    if name is None:
        _refuse_unread_columns(table, "event")
        return np.full(len(table.rows), np.nan)
    meanings = _EVENT_WORDS | {word: float(answer == (name == "event")) for word, answer in _ANSWERS.items()}
    if "s" not in map(str.lower, table.texts[name]):
        del meanings["f"]  # Without an S for suspended, an F may stand for false.
    for row, word in zip(table.rows, table.texts[name], strict=True):
        if word and word.lower() not in meanings:
            raise InputError(f"{table.name}, row {row}, column {table.headers[name]}: write 1 or 0, not {word[:40]!r}")
    return np.array([meanings.get(word.lower(), np.nan) for word in table.texts[name]])
