"""From a laboratory's table to a fit, and from the fit to a RUL signature that the next assessment uses."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.intake import NumericTable, ReadOptions, Source, read_numeric_table
from coilwatch.site import knowledge_folder, load_knowledge, local_documents, save_local_file
from engine.life import check_rul_signatures
from engine.life.fleet import fleet_priors
from rul_models.arrays import Array
from rul_models.catalogue import describe_inputs, numbers_of
from rul_models.fits.methods import find_method, fit_data
from rul_models.fits.result import Fit
from rul_models.interface import HOURS_PER_YEAR, ModelError
from signatures.loader import build_knowledge
from signatures.loader import load_knowledge as load_master
from signatures.schema.knowledge import FORMAT_VERSION, Knowledge
from signatures.yaml_reader import read_text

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
    "time": ["age", "age_years", "years", "duration", "lifetime"],
    "event": ["failed", "failure", "observed", "status"],
    "entry": ["entry_age", "entry_years", "start"],
}
_TEXT_COLUMNS = ("basis", "event", "censored")
_EVENT_WORDS = {"failed": 1.0, "failure": 1.0, "censored": 0.0, "suspended": 0.0, "working": 0.0}
_ANSWERS = {"1": True, "1.0": True, "1,0": True, "true": True, "yes": True}
_ANSWERS |= {"0": False, "0.0": False, "0,0": False, "false": False, "no": False}
_HOURS_IN = {"s": 1 / 3600, "min": 1 / 60, "h": 1, "hr": 1, "hour": 1, "d": 24, "day": 24, "week": 168, "month": 730}
_HOURS_IN |= dict.fromkeys(("y", "yr", "year", "a"), HOURS_PER_YEAR)
_NATURAL_ESTERS = ["natural_ester", "sunflower_ester"]


def example_table(method: str) -> str:
    """A CSV text that the method can fit."""
    find_method(method)
    return (files("coilwatch.example") / "fits" / f"{method.replace('_', '-')}.csv").read_text(encoding="utf-8")


def fit_file(
    method: str, source: Source, settings: Mapping[str, Any] | None = None, options: ReadOptions | None = None
) -> Fit:
    """Fits a table by one laboratory method. A setting may also stand in the table, as a column with one value."""
    schema = find_method(method).inputs
    inputs = describe_inputs(schema)
    headers = {info.name: _HEADERS.get(info.name, []) for info in inputs}
    if "event" in headers:
        headers["censored"] = ["suspended"]
    table = read_numeric_table(
        source, headers, options, required=[info.name for info in inputs if info.required], text=_TEXT_COLUMNS
    )
    numbers = {name: in_own_unit(table, name, values) for name, values in table.numbers.items()}
    if "event" in headers:
        numbers["event"] = _events(table)
    if "entry" in numbers:
        numbers["entry"] = np.nan_to_num(numbers["entry"])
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
    try:
        fit = fit_data(method, **given | dict(settings or {}))
    except ModelError as error:
        raise ModelError(f"{table.name}: {error}") from None
    warnings = list(table.warnings)
    if not whole.all():
        warnings.append(
            f"{(~whole).sum()} row(s) with an empty cell were left out, first row {table.rows[whole.argmin()]}."
        )
    if table.ignored:
        warnings.append(f"Columns not used: {', '.join(table.ignored[:12])}.")
    return replace(fit, warnings=warnings + fit.warnings)


def in_own_unit(table: NumericTable, name: str, values: Array) -> Array:
    """Times and temperatures, converted from the unit in their header."""
    header = table.headers[name].strip().lower()
    unit = re.sub(r"deg(rees?)?|[°º\s]", "", table.units[name].lower()) or (
        header if header in ("days", "weeks") else ""
    )
    if not unit:
        return values
    if name.endswith("_c"):
        if unit in ("c", "celsius", "℃", "k", "kelvin", "f", "fahrenheit"):
            return {"k": values - 273.15, "f": (values - 32) / 1.8}.get(unit[0], values)
    elif name.endswith("hours") or name in ("time", "entry", "time_years"):
        if hours := _HOURS_IN.get(unit) or _HOURS_IN.get(unit.removesuffix("s")):
            return values * hours / (1 if name.endswith("hours") else HOURS_PER_YEAR)
    else:
        return values
    raise InputError(f"{table.name}, column {table.headers[name]}: the unit {table.units[name]!r} is not known")


def _events(table: NumericTable) -> Array:
    """1 for a failure. Taking survivors for failures would ruin the fit, so an unread column is not passed over."""
    name = next((name for name in ("event", "censored") if name in table.texts), None)
    if name is None and table.ignored:
        others = ", ".join(table.ignored[:12])
        raise InputError(
            f'{table.name}: has no event column, but has {others}. Name it with --map "HEADER=event", or add one'
        )
    if name is None:
        return np.full(len(table.rows), np.nan)
    meanings = _EVENT_WORDS | {word: float(answer == (name == "event")) for word, answer in _ANSWERS.items()}
    for row, word in zip(table.rows, table.texts[name], strict=True):
        if word and word.lower() not in meanings:
            raise InputError(f"{table.name}, row {row}, column {table.headers[name]}: write 1 or 0, not {word[:40]!r}")
    return np.array([meanings.get(word.lower(), np.nan) for word in table.texts[name]])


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


def save_fit(
    fit: Fit, name: str | None = None, when: Mapping[str, Sequence[str]] | None = None, local: str | Path | None = None
) -> Path:
    """Saves a fit in the local knowledge folder, where it stands in for the shipped signature of its model.

    `when` limits it to some assets, as in `{"fluid": ["natural_ester"]}`. By default it applies wherever the shipped
    one does, except that a life factor is for natural esters only, lest it lengthen every unit's life.
    """
    if fit.incomplete:
        raise InputError(f"this fit cannot be saved: {fit.incomplete}")
    key, base = next((key, each) for key, each in load_master().rul_signatures.items() if each.model == fit.model)
    name = name or f"fitted_{fit.method.replace('-', '_')}"
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,79}", name) or name in load_master().rul_signatures:
        raise InputError(f"{name!r} cannot name a signature: use a new name of small letters, digits and underscores")
    default_when = {"fluid": _NATURAL_ESTERS} if "life_constant" in fit.calibration else {}
    if when and "asset" in when:  # A named asset gets the fit, whichever fluids the shipped signature is for.
        when = {"fluid": list(load_master().nameplate["fluid"].choices), **when}
    signature = {
        "title": f"{base.title} ({name.replace('_', ' ')})",
        "asset_type": base.asset_type,
        "component": base.component,
        "model": fit.model,
        "based_on": key,
        "origin": {"source": f"Local {fit.method} fit", "note": fit.summary},
        "when": {field: list(words) for field, words in (when or default_when).items()},
        "parameters": {parameter: float(value) for parameter, value in fit.calibration.items()},
    }
    return _save(f"{name.replace('_', '-')}.yaml", {name: signature}, local)


def save_fleet_priors(fleet: Fleet, as_of: date | None = None, local: str | Path | None = None) -> Path:
    """Learns how the fleet's units degrade, and saves that as the prior of each `general_path` signature."""
    units = ((asset, fleet.histories[asset.id]) for asset in fleet.assets.values())
    priors = fleet_priors(units, existing_knowledge(local), as_of or date.today())
    if not priors:
        raise InputError("a prior needs five or more units, each with its year built and a history of results")
    signatures = {
        key: {"least_results": 1, "parameters": {"prior": prior.model_dump()}} for key, prior in priors.items()
    }
    return _save("fleet-priors.yaml", signatures, local)


def existing_knowledge(local: str | Path | None) -> Knowledge:
    """For a command that is about to save there, the local folder need not exist yet."""
    return load_knowledge(local) if knowledge_folder(local).exists() else load_master()


def _save(file_name: str, signatures: dict[str, Any], local: str | Path | None) -> Path:
    """Only what leaves the whole knowledge base sound is written."""
    text = yaml.safe_dump({"format": FORMAT_VERSION, "rul_signatures": signatures}, sort_keys=False, allow_unicode=True)
    present = local_documents(local) if knowledge_folder(local).exists() else []
    by_name = {Path(document.name).name: document for document in present} | {file_name: read_text(text, file_name)}
    documents = [document for _, document in sorted(by_name.items())]
    check_rul_signatures(build_knowledge(documents), documents)
    return save_local_file(file_name, text.encode("utf-8"), local)
