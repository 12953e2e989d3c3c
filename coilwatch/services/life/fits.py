"""Fits a laboratory's table of measurements."""

import re
from collections.abc import Mapping
from dataclasses import replace
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_mapping, plain_value
from coilwatch.intake import NumericTable, ReadOptions, Source, read_numeric_table, read_series
from coilwatch.services.life.lifetime_tables import AGE_COLUMNS, lifetime_columns, read_lifetimes
from engine.asset import Series
from rul_models.arrays import Array
from rul_models.catalogue import describe_inputs, numbers_of
from rul_models.fits.methods import find_method, fit_data
from rul_models.fits.result import Fit
from rul_models.interface import HOURS_PER_YEAR, ModelError, ModelInputs
from rul_models.registry import validated
from rul_models.thermal.series import with_remarks
from signatures.loader import load_knowledge as load_master

_HEADERS = {
    "temperature_c": ["temperature", "temp", "temp_c", "t_c", "theta", "t06", "t06_c", "t0.6", "ageing temperature"],
    "hours": ["time", "time_h", "time_hours", "life", "life_h", "life_hours", "lifetime", "duration", "days", "weeks"],
    "value": ["property", "resistivity"],
    "heating_rate_k_min": ["heating_rate", "rate", "beta", "β", "beta_k_min", "rate_k_min", "heating_rate_k_per_min"],
    "heat_flow": ["signal", "dsc"],
    "peak_c": ["peak", "tm", "peak temperature"],
    "k10_per_h": ["k10"],
    "k2_per_h": ["k2"],
    "tensile_pct": ["tensile", "tensile strength"],
    "basis": ["end of life", "criterion"],
}
_RESISTIVITY_UNITS = {"ohmm": "ohm_m", "ohmcm": "ohm_cm", "gohmm": "gohm_m", "tohmm": "tohm_m"}
_HIGHEST_GOHM_M = 1e6
_HOURS_IN = {"s": 1 / 3600, "min": 1 / 60, "h": 1, "hr": 1, "hour": 1, "d": 24, "day": 24, "week": 168, "month": 730}
_HOURS_IN |= dict.fromkeys(("y", "yr", "year", "a"), HOURS_PER_YEAR)


class _Rating(ModelInputs):
    """The one setting that no method takes itself. It is read as theirs are, from a number or from text."""

    rating: float | None = None


def example_table(method: str) -> str:
    """Return a CSV text that the method can fit."""
    find_method(method)
    return (files("coilwatch.example") / "fits" / f"{method.replace('_', '-')}.csv").read_text(encoding="utf-8")


def fit_file(
    method: str, source: Source, settings: Mapping[str, Any] | None = None, options: ReadOptions | None = None
) -> Fit:
    """Fit a table of laboratory or lifetime data by one method. `coilwatch fit` lists the methods and their columns.

    Times and temperatures are converted from the unit in their header.

    Parameters
    ----------
    method : str
        Such as "weibull", "endurance" or "emsley".
    source : path or table
        A file, or anything that `read_table` takes.
    settings : dict, optional
        The method's other inputs. A setting may also stand in the table, as a column with one value.
    options : ReadOptions, optional
        Answers to what a table leaves open, such as its date order or the meaning of a column.

    Returns
    -------
    Fit
        The parameters with their 95 % intervals, a summary and warnings.

    Examples
    --------
    >>> fit = coilwatch.fit_file("weibull", [{"age": age, "failed": 1} for age in (31, 38, 42, 45, 49, 52, 56, 63)])
    >>> 45 < fit.parameters["scale_years"].value < 55
    True
    """
    settings = dict(as_mapping({} if settings is None else settings, "settings"))
    schema = find_method(method).inputs
    if "time_h" in schema.model_fields:
        return _fit_series(method, source, settings, options)
    inputs = describe_inputs(schema)
    headers = {info.name: _HEADERS.get(info.name, []) for info in inputs if info.name != "resistivity_unit"}
    if "event" in headers:
        table = read_lifetimes(source, options)
        numbers = lifetime_columns(
            table, {name: in_own_unit(table, name, ages) for name, ages in table.numbers.items()}
        )
    else:
        required = [info.name for info in inputs if info.required]
        table = read_numeric_table(source, headers, options, required=required, text=("basis",))
        numbers = {name: in_own_unit(table, name, values) for name, values in table.numbers.items()}
    given, whole = _inputs_from(table, numbers, schema)
    if "value" in given and "resistiv" in table.headers["value"].lower():
        given["resistivity_unit"] = _resistivity_unit(table, given["value"])
    try:
        fit = fit_data(method, **given | settings)
    except ModelError as error:
        raise ModelError(f"{table.name}: {error}") from None
    warnings = list(table.warnings)
    if not whole.all():
        warnings.append(
            f"{(~whole).sum()} row(s) with an empty cell were left out, first row {table.rows[whole.argmin()]}."
        )
    if table.ignored:
        warnings.append(f"Columns not used: {', '.join(table.ignored[:12])}.")
    columns = {name: header for name, header in table.headers.items() if name in given or name in table.texts}
    return replace(fit, details=fit.details | {"columns": columns}, warnings=warnings + fit.warnings)


def _fit_series(method: str, source: Source, settings: dict[str, Any], options: ReadOptions | None) -> Fit:
    """Fit a logger's table. The setting `rating` is the rated load, for a series in A or MVA."""
    reading = read_series(source, load_master(), options)
    rating = validated(_Rating, {"rating": plain_value(settings.pop("rating", None))}).rating
    series, warnings = in_per_unit(reading.series, rating, "rating=VALUE")
    needed = {"load": series.load, "ambient": series.ambient_c, "top_oil": series.top_oil_c}
    if lacking := [name for name, values in needed.items() if values is None]:
        raise InputError(f"{method}: the series needs load, ambient and top_oil, and has no {' or '.join(lacking)}")
    columns = {"load_pu": series.load, "ambient_c": series.ambient_c, "top_oil_c": series.top_oil_c}
    try:
        fit = fit_data(method, **{"time_h": series.time, "fan_stage": series.fan_stage, **columns} | settings)
    except ModelError as error:
        # Without the true rating, a light load looks like a full one, and the reason given may be the wrong one.
        if rating is None and reading.series.load_unit != "pu":
            remark = "No rating was given, so the load may simply be too light: set it with rating=VALUE."
            raise ModelError(with_remarks(str(error), [remark])) from None
        raise
    return replace(fit, warnings=[*warnings, *map(str, reading.notes), *fit.warnings])


def _resistivity_unit(table: NumericTable, values: list[float]) -> str | None:
    """Return the unit of a column of resistivity: from its header, or else from the size of its numbers."""
    unit = re.sub(r"[^a-zω]", "", table.units["value"].lower()).replace("ω", "ohm")
    if not unit:
        return "ohm_m" if max(values) > _HIGHEST_GOHM_M else "gohm_m"
    if unit not in _RESISTIVITY_UNITS:
        problem = f"the unit {table.units['value']!r} is not Ω·m, Ω·cm, GΩ·m or TΩ·m, so no unit's resistivity is used"
        table.warnings.append(f"{table.name}, column {table.headers['value']}: {problem}")
    return _RESISTIVITY_UNITS.get(unit)


def _inputs_from(
    table: NumericTable, numbers: dict[str, Array], schema: type[BaseModel]
) -> tuple[dict[str, Any], NDArray[np.bool_]]:
    """Return the method's inputs from the rows that have no empty cell, and which rows those are."""
    given: dict[str, Any] = {}
    whole = np.ones(len(table.rows), dtype=bool)
    for name, values in numbers.items():
        if np.isnan(values).all() and not schema.model_fields[name].is_required():
            continue
        if limits := numbers_of(schema.model_fields[name]):
            _check_range(table, name, values, limits.low, limits.high)
            whole &= limits.logged | ~np.isnan(values)
            given[name] = values
        else:
            given[name] = _one_value(table, name, values)
    if "basis" in table.texts:
        given["basis"] = np.array(table.texts["basis"])
    given = {name: value[whole].tolist() if isinstance(value, np.ndarray) else value for name, value in given.items()}
    return given, whole


def in_own_unit(table: NumericTable, name: str, values: Array) -> Array:
    """Return a column's values, with times and temperatures converted from the unit in their header."""
    header = table.headers[name].strip().lower()
    unit = re.sub(r"deg(rees?)?|[°º\s]", "", table.units[name].lower()) or (
        header if header in ("days", "weeks") else ""
    )
    if not unit:
        return values
    if name.endswith("_c"):
        if unit in ("c", "celsius", "℃", "k", "kelvin", "f", "fahrenheit"):
            return {"k": values - 273.15, "f": (values - 32) / 1.8}.get(unit[0], values)
    elif name.endswith("hours") or name in ("time_years", *AGE_COLUMNS):
        if hours := _HOURS_IN.get(unit) or _HOURS_IN.get(unit.removesuffix("s")):
            return values * hours / (1 if name.endswith("hours") else HOURS_PER_YEAR)
    else:
        return values
    raise InputError(f"{table.name}, column {table.headers[name]}: the unit {table.units[name]!r} is not known")


def _check_range(table: NumericTable, name: str, values: Array, low: float, high: float) -> None:
    outside = (values < low) | (values > high)
    if outside.any():
        place = f"{table.name}, row {table.rows[outside.argmax()]}, column {table.headers[name]}"
        raise InputError(f"{place}: {values[outside][0]:g} is not from {low:g} to {high:g}")


def _one_value(table: NumericTable, name: str, values: Array) -> float:
    distinct = np.unique(values[~np.isnan(values)])
    if distinct.size > 1:
        raise InputError(f"{table.name}, column {table.headers[name]}: is a setting, and must hold one value")
    return float(distinct[0])


def in_per_unit(series: Series, rating: float | None, rating_option: str) -> tuple[Series, list[str]]:
    """Return the series with its load over `rating`, and warnings. `rating_option` says how to give a rating."""
    if rating is not None and not 0 < rating < np.inf:
        raise InputError(f"the rating must be above 0, not {rating:g}")
    if series.load is None or series.load_unit == "pu":
        return series, [] if rating is None else ["The rating was not used: the series has no load in A or MVA."]
    warnings = []
    if rating is None:
        rating = float(np.nanmax(np.abs(series.load))) or 1.0
        warnings.append(
            f"No rating was given, so the highest load, {rating:g} {series.load_unit}, stands in for it. "
            f"The answer is only an illustration until you give the true one with {rating_option}."
        )
    return replace(series, load=series.load / rating, load_unit="pu"), warnings
