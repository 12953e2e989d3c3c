"""Runs one life model on the readings in a file."""

import re
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np
from pydantic import Field

from coilwatch.errors import InputError
from coilwatch.intake import NumericTable, ReadOptions, Source, read_numeric_table, read_series
from coilwatch.laboratory import in_own_unit
from coilwatch.site import load_knowledge
from engine.asset import Asset, History, Series
from engine.case import open_case
from engine.life.duty import ratings_of, thermal_duty
from engine.life.selection import whole_signatures
from rul_models.arrays import Array
from rul_models.catalogue import describe_inputs
from rul_models.interface import HOURS_PER_YEAR, Estimate, ModelInputs
from rul_models.registry import estimate_life, find_model, validated
from signatures.schema.knowledge import Knowledge

_TEMPERATURE_HEADERS = {"temperature_c": ["hot_spot", "hot_spot_c", "hot spot temperature", "temperature", "temp"]}
_OTHER_HEADERS = {"time_years": ["time", "date", "year", "years", "age", "age_years"], "values": ["value", "result"]}
_TIME_HEADER = re.compile(r"time|date|hour|zeit|datum", re.IGNORECASE)
_DATE = re.compile(r"\d[-/ ]\w|\d\.\d+\.|^\d{5}")  # or a spreadsheet's serial number; not years
_DUTY_FOR_INPUT = {name: name for name in ("time_h", "load_pu", "ambient_c", "top_oil_c")}
_AFTER_EVERY_READING = date(9000, 1, 1)

Inputs = dict[str, Any]


class _Ambient(ModelInputs):
    ambient_c: float = Field(ge=-70, le=70)


def estimate_life_from_file(
    model: str,
    source: Source,
    inputs: Inputs | None = None,
    *,
    rating: float | None = None,
    knowledge: Knowledge | None = None,
    options: ReadOptions | None = None,
) -> Estimate:
    """`estimate_life` with a logger's series, or a trend's results, read from a file. `inputs` gives the rest.

    `rating` is the rated load, for a series in A or MVA.
    """
    inputs, knowledge, options = dict(inputs or {}), knowledge or load_knowledge(), options or ReadOptions()
    fields = find_model(model).inputs.model_fields
    direct = next((name for name in ("temperature_c", "hot_spot_c") if name in fields and "time_h" in fields), None)
    feeds = _duty_feeds(model, knowledge) or {name: of for name, of in _DUTY_FOR_INPUT.items() if name in fields}
    if direct and (table := _temperature_table(source, options, direct, feeds)):
        time_h, values, warnings = _timed(source, table, "temperature_c", knowledge, options)
        read = {"time_h": time_h, direct: in_own_unit(table, "temperature_c", values)}
    elif feeds:
        nameplate = ratings_of(inputs)
        if "ambient_c" in inputs:
            nameplate["typical_ambient_c"] = validated(_Ambient, {"ambient_c": inputs.pop("ambient_c")}).ambient_c
        read, warnings = _from_duty(source, feeds, nameplate, rating, knowledge, options)
        inputs = {name: value for name, value in inputs.items() if name in fields or name not in nameplate}
    else:
        read, warnings = _from_columns(model, source, knowledge, options)
    if twice := [name for name in inputs if isinstance(read.get(name), np.ndarray)]:
        raise InputError(f"{', '.join(twice)} is in the file, so it cannot be set as well")
    estimate = estimate_life(model, **read | inputs)
    return replace(estimate, warnings=list(dict.fromkeys(warnings + estimate.warnings)))


def _duty_feeds(model: str, knowledge: Knowledge) -> dict[str, str]:
    """A file feeds a model as an asset's series would."""
    signatures = (each for each in whole_signatures(knowledge).values() if each.model == model)
    return {
        name: feed.of for each in signatures for name, feed in each.inputs.items() if feed.take == "duty" and feed.of
    }


def _temperature_table(source: Source, options: ReadOptions, direct: str, feeds: dict[str, str]) -> NumericTable | None:
    """The table, if it gives the very temperature that the model wants."""
    try:
        table = read_numeric_table(source, _TEMPERATURE_HEADERS, replace(options, columns={}), text=["temperature_c"])
    except InputError:
        return None  # The series reader says what is wrong with the file, if anything is.
    is_hot_spot = "hot" in table.headers.get("temperature_c", "").lower()
    if not table.headers or (is_hot_spot and feeds.get(direct) == "model_top_oil_c"):
        return None
    # Beside a load, a bare "temperature" is more likely the air's.
    return table if is_hot_spot or all(_TIME_HEADER.search(header) for header in table.ignored) else None


def _timed(
    source: Source, table: NumericTable, name: str, knowledge: Knowledge, options: ReadOptions
) -> tuple[Array, Array, list[str]]:
    """Hours and values of one column. It is read as a logger's current, whose peaks are never taken for spikes."""
    ignored = {header: "ignore" for header in table.ignored if not _TIME_HEADER.search(header)}
    columns = {**ignored, **options.columns, table.headers[name]: "load_a A"}
    reading = read_series(source, knowledge, replace(options, columns=columns))
    time = reading.series.time
    if reading.series.load is None:
        raise InputError(f"{table.name}, column {table.headers[name]}: has no usable values")
    return (time - time[0]) / np.timedelta64(1, "h"), reading.series.load, [str(note) for note in reading.notes]


def _from_duty(
    source: Source,
    feeds: dict[str, str],
    nameplate: Inputs,
    rating: float | None,
    knowledge: Knowledge,
    options: ReadOptions,
) -> tuple[Inputs, list[str]]:
    reading = read_series(source, knowledge, options)
    if "typical_ambient_c" in nameplate and reading.series.ambient_c is not None:
        raise InputError("ambient_c is in the file, so it cannot be set as well")
    series, assumed = _per_unit(reading.series, rating)
    asset = Asset("series", nameplate=nameplate)
    case = open_case(asset, History(series=series, notes=reading.notes), knowledge, _AFTER_EVERY_READING)
    duty = thermal_duty(case)
    if duty is None:
        raise InputError(case.warnings[-1])
    read = {name: value for name, of in feeds.items() if (value := duty.quantities.get(of)) is not None}
    if "load_pu" not in duty.quantities and "model_top_oil_c" not in feeds.values():
        raise InputError("the series needs a load or hot_spot column: top oil alone does not give the hot spot")
    return read, assumed + [warning.removeprefix("Series: ") for warning in case.warnings]


def _per_unit(series: Series, rating: float | None) -> tuple[Series, list[str]]:
    if rating is not None and not 0 < rating < np.inf:
        raise InputError(f"the rating must be above 0, not {rating:g}")
    if series.load is None or series.load_unit == "pu":
        return series, [] if rating is None else ["The rating was not used: the series has no load in A or MVA."]
    warnings = []
    if rating is None:
        rating = float(np.nanmax(np.abs(series.load))) or 1.0
        warnings.append(
            f"No rating was given, so the highest load, {rating:g} {series.load_unit}, stands in for it. "
            "The life is only an illustration until you give the true one with --rating."
        )
    return replace(series, load=series.load / rating, load_unit="pu"), warnings


def _from_columns(model: str, source: Source, knowledge: Knowledge, options: ReadOptions) -> tuple[Inputs, list[str]]:
    columns = {i.name: _OTHER_HEADERS.get(i.name, []) for i in describe_inputs(find_model(model).inputs) if i.many}
    if not columns:
        raise InputError(f"{model} takes no series; give its inputs with --set")
    table = read_numeric_table(source, columns, options, text=list(columns))
    if "values" in columns and "values" not in table.headers:
        if len(table.ignored) != 1:
            raise InputError(f'{table.name}: name the column of results with --map "HEADER=values"')
        options = replace(options, columns={**options.columns, table.ignored[0]: "values"})
        table = read_numeric_table(source, columns, options, text=list(columns))
    if "values" in table.headers and any(map(_DATE.search, table.texts.get("time_years", []))):
        time_h, values, warnings = _timed(source, table, "values", knowledge, replace(options, columns={}))
        known = ~np.isnan(values)
        return {"time_years": time_h[known] / HOURS_PER_YEAR, "values": values[known]}, warnings
    table = read_numeric_table(source, columns, options)
    whole = ~np.isnan(list(table.numbers.values())).any(axis=0)
    warnings = table.warnings + [f"{table.name}: rows with an empty cell were left out."] * (not whole.all())
    return {name: in_own_unit(table, name, values[whole]) for name, values in table.numbers.items()}, warnings
