"""Runs one life model on the readings in a file."""

from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_mapping, as_number
from coilwatch.hints import GIVE_ASSET, Hint
from coilwatch.intake import NumericTable, ReadOptions, SeriesReading, Source, read_numeric_table, read_series
from coilwatch.intake.reading import options_or_default
from coilwatch.knowledge.local import knowledge_or_default
from coilwatch.services.life.fits import in_own_unit, in_per_unit
from engine.asset import Asset, History, Series
from engine.dates import day
from engine.life.duty import thermal_duty
from engine.life.ratings import ratings_of
from engine.life.selection import resolved_rul_signatures
from engine.record.case import open_case
from rul_models.arrays import Array
from rul_models.catalogue import describe_inputs
from rul_models.interface import HOURS_PER_YEAR, Estimate, ModelInputs
from rul_models.registry import estimate_life, find_model, validated
from rul_models.thermal.series import read_logged_record
from signatures.schema.knowledge import Knowledge

_OTHER_HEADERS = {
    "time_years": ["time", "date", "sample date", "timestamp", "datum", "year", "years", "age", "age_years"],
    "values": ["value", "result"],
}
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
    """Run one life model on a logger's series, or on a trend's results, from a file or table.

    Parameters
    ----------
    model : str
        A key of `life_models()`.
    source : path or table
        A file, or anything that `read_table` takes.
    inputs : dict, optional
        The model's other inputs, as for `estimate_life`.
    rating : float, optional
        The rated load, in the unit of a series that is in A or MVA.
    knowledge : Knowledge, optional
        Limits and signatures. Default: `load_knowledge()`.
    options : ReadOptions, optional
        Answers to what a table leaves open, such as its date order or the meaning of a column.

    Returns
    -------
    Estimate
        The remaining life in years, with its interval.

    Examples
    --------
    >>> acidity = {"age": [0, 5, 10, 15], "value": [0.02, 0.05, 0.08, 0.11]}
    >>> round(coilwatch.estimate_life_from_file("linear", acidity, {"limit": 0.2}).rul_years.nominal)
    15
    """
    inputs = dict(as_mapping({} if inputs is None else inputs, "inputs"))
    knowledge, options = knowledge_or_default(knowledge), options_or_default(options)
    fields = find_model(model).inputs.model_fields
    feeds = _duty_feeds(model, knowledge) or {name: of for name, of in _DUTY_FOR_INPUT.items() if name in fields}
    if feeds or _temperature_input(model):
        read, warnings = _from_series(model, source, inputs, feeds, as_number(rating, "rating"), knowledge, options)
    else:
        read, warnings = _from_columns(model, source, options)
    if twice := [name for name in inputs if isinstance(read.get(name), np.ndarray)]:
        raise InputError(f"{', '.join(twice)} is in the file, so it cannot be set as well")
    estimate = estimate_life(model, **read | inputs)
    return replace(estimate, warnings=list(dict.fromkeys(warnings + estimate.warnings)))


def _temperature_input(model: str) -> str | None:
    """Return the input by which a model takes a temperature against time, if it has one."""
    fields = find_model(model).inputs.model_fields
    if "time_h" not in fields:
        return None
    return next((name for name in ("temperature_c", "hot_spot_c") if name in fields), None)


def _from_series(
    model: str,
    source: Source,
    inputs: Inputs,
    feeds: dict[str, str],
    rating: float | None,
    knowledge: Knowledge,
    options: ReadOptions,
) -> tuple[Inputs, list[str]]:
    """Return the inputs that a logger's file gives, and warnings. Remove from `inputs` the ratings that it used up."""
    temperature = _temperature_input(model)
    wants_top_oil = temperature is not None and feeds.get(temperature) == "model_top_oil_c"
    reading = read_series(source, knowledge, options, lone_temperature="top_oil" if wants_top_oil else "hot_spot")
    if temperature and not wants_top_oil and reading.series.hot_spot_c is not None:
        time = reading.series.time
        hot_spot_c, doubts = _believed_hot_spot(reading.series, rating, knowledge)
        read = {"time_h": (time - time[0]) / np.timedelta64(1, "h"), temperature: hot_spot_c}
        return read, [*map(str, reading.notes), *doubts]
    if not feeds:
        raise InputError(f"{model} needs a series with a hot_spot column")
    if inputs.keys() & {"lower_stages", "windings"}:
        return _as_logged(reading, rating)
    nameplate = ratings_of(inputs)
    if "ambient_c" in inputs:
        nameplate["typical_ambient_c"] = validated(_Ambient, {"ambient_c": inputs.pop("ambient_c")}).ambient_c
    for name in nameplate.keys() - find_model(model).inputs.model_fields.keys():
        inputs.pop(name, None)
    return _from_duty(reading, feeds, nameplate, rating, knowledge)


def _believed_hot_spot(series: Series, rating: float | None, knowledge: Knowledge) -> tuple[Array | None, list[str]]:
    """Return the hot spot as logged or, where the sensors give cause for doubt, as an assessment would take it."""
    history = History(series=in_per_unit(series, rating, "--rating")[0])
    duty = thermal_duty(open_case(Asset("series"), history, knowledge, _AFTER_EVERY_READING))
    if duty is None or not duty.doubts:
        return series.hot_spot_c, []
    return duty.quantities["logged_hot_spot_c"], duty.doubts


def _as_logged(reading: SeriesReading, rating: float | None) -> tuple[Inputs, list[str]]:
    """Return the columns, without stuck readings, for a model that is told of the unit's stages or windings itself."""
    series, warnings = in_per_unit(reading.series, rating, "--rating")
    if series.mv_load_mva is not None or series.lv_load_mva is not None:
        raise InputError("give mv_load and lv_load in per unit of each winding's rating, or assess the file instead")
    read = {"load_pu" if name == "load" else name: values for name, values in series.channels().items()}
    warnings += [str(note) for note in reading.notes]
    start = series.time.min()

    def day_at(hours: float) -> str:
        return day(start.astype("datetime64[s]").item() + timedelta(hours=hours))

    record = read_logged_record((series.time - start) / np.timedelta64(1, "h"), read, day_at)
    if not record.stuck:
        return {"time_h": series.time, **read}, warnings
    return {"time_h": record.time_h, **record.with_usual_load().known_columns()}, warnings + record.warnings


def _duty_feeds(model: str, knowledge: Knowledge) -> dict[str, str]:
    """Return each input of the model that an asset's series would feed, with the quantity that feeds it."""
    signatures = (each for each in resolved_rul_signatures(knowledge).values() if each.model == model)
    return {
        name: feed.of for each in signatures for name, feed in each.inputs.items() if feed.take == "duty" and feed.of
    }


def _from_duty(
    reading: SeriesReading, feeds: dict[str, str], nameplate: Inputs, rating: float | None, knowledge: Knowledge
) -> tuple[Inputs, list[str]]:
    if "typical_ambient_c" in nameplate and reading.series.ambient_c is not None:
        raise InputError("ambient_c is in the file, so it cannot be set as well")
    series, assumed = in_per_unit(reading.series, rating, "--rating")
    asset = Asset("series", nameplate=nameplate)
    case = open_case(asset, History(series=series, notes=reading.notes), knowledge, _AFTER_EVERY_READING)
    duty = thermal_duty(case)
    if duty is None:
        raise InputError(case.warnings[-1])
    read = {name: value for name, of in feeds.items() if (value := duty.quantities.get(of)) is not None}
    if reading.series.hot_spot_c is not None:
        assumed.append("The hot_spot column was not used: this model works its temperatures out from the others.")
    return read, assumed + [warning.removeprefix("Series: ") for warning in case.warnings]


def _from_columns(model: str, source: Source, options: ReadOptions) -> tuple[Inputs, list[str]]:
    columns = {i.name: _OTHER_HEADERS.get(i.name, []) for i in describe_inputs(find_model(model).inputs) if i.many}
    if not columns:
        hint = Hint("inputs")
        raise InputError(f"{model} takes no series; give its inputs with {hint}", hint)
    headers = {**columns, "asset": ["asset id", "transformer", "equipment"]}
    table = read_numeric_table(source, headers, options, text=["asset"], dated=["time_years"])
    if "values" in columns and "values" not in table.headers:
        if len(table.ignored) != 1:
            hint = Hint("columns", "HEADER=values")
            raise InputError(f"{table.name}: name the column of results with {hint}", hint)
        options = replace(options, columns={**options.columns, table.ignored[0]: "values"})
        table = read_numeric_table(source, headers, options, text=["asset"], dated=["time_years"])
    numbers = {name: in_own_unit(table, name, values) for name, values in table.numbers.items()}
    own = _rows_of_asset(table, options.default_asset)
    numbers |= {name: _years_from_first(dates, own) for name, dates in table.dates.items()}
    whole = own & ~np.isnan(list(numbers.values())).any(axis=0)
    warnings = list(table.warnings)
    if (own != whole).any():
        warnings.append(f"{table.name}: rows with an empty cell were left out.")
    return {name: values[whole] for name, values in numbers.items()}, warnings


def _rows_of_asset(table: NumericTable, wanted: str | None) -> NDArray[np.bool_]:
    """A line through several assets' results would be no asset's trend."""
    assets = table.texts.get("asset", [])
    names = list(dict.fromkeys(filter(None, assets)))
    if wanted in names:
        return np.array([asset == wanted for asset in assets])
    if len(names) > 1 or (names and wanted):
        listed = ", ".join(repr(name[:40]) for name in names[:5])
        raise InputError(f"{table.name}: holds the results of {listed}; name one of them with {GIVE_ASSET}", GIVE_ASSET)
    return np.ones(len(table.rows), dtype=bool)


def _years_from_first(dates: NDArray[np.datetime64], own: NDArray[np.bool_]) -> Array:
    hours: Array = (dates - np.fmin.reduce(dates[own])) / np.timedelta64(1, "h")
    return hours / HOURS_PER_YEAR
