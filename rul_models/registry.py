"""Finds life models, built in or plugged in, and runs one by name."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import astuple, replace
from difflib import get_close_matches
from functools import cache, partial
from pkgutil import resolve_name
from typing import Any, NoReturn, TypeVar

import numpy as np
from pydantic import BaseModel, TypeAdapter, ValidationError

from rul_models.batches import Batched
from rul_models.interface import Estimate, LifeModel, ModelError, RulYears, evidence_details

ENTRY_POINT_GROUP = "coilwatch.rul_models"

# Also declared as entry points. Knowing them here serves an uninstalled checkout, and spares most runs the search.
BUILT_IN = {
    "paper_life": "rul_models.paper.life:MODEL",
    "chendong": "rul_models.paper.chendong:MODEL",
    "ieee_thermal": "rul_models.thermal.ageing:IEEE_MODEL",
    "iec_thermal": "rul_models.thermal.ageing:IEC_MODEL",
    "ekenstam": "rul_models.paper.ekenstam:MODEL",
    "emsley": "rul_models.paper.emsley:MODEL",
    "ding_wang": "rul_models.paper.ding_wang:MODEL",
    "oil_life": "rul_models.oil_life:MODEL",
    "linear": "rul_models.linear:MODEL",
    "general_path": "rul_models.general_path:MODEL",
    "weibull": "rul_models.weibull:MODEL",
    "survival": "rul_models.survival:MODEL",
}

_MOST_PROBLEMS = 4

Inputs = TypeVar("Inputs", bound=BaseModel)


def life_models() -> dict[str, LifeModel]:
    """Return every life model that can be run, built in or plugged in.

    Returns
    -------
    dict of str to LifeModel
        By name. A plug-in that fails to load is left out.

    Examples
    --------
    >>> coilwatch.life_models()["chendong"].title
    'DP from furans (Chendong and others)'
    """
    return {name: find_model(name) for name in BUILT_IN} | _plugins()[0]


def plugin_problems() -> list[str]:
    """Why each plug-in that could not be loaded was left out."""
    return list(_plugins()[1].values())


@cache
def find_model(name: str) -> LifeModel:
    if name in BUILT_IN:
        model: LifeModel = resolve_name(BUILT_IN[name])
        return model
    loaded, problems = _plugins()
    if name in loaded:
        return loaded[name]
    known = ", ".join([*BUILT_IN, *loaded])
    raise ModelError(problems.get(name) or f"There is no life model {name!r}. The models are {known}.")


def estimate_life(model: str, /, **inputs: Any) -> Estimate:
    """Estimate a remaining life with one model.

    Parameters
    ----------
    model : str
        A name from `life_models()`.
    **inputs
        The model's inputs. Each name ends in its unit, and `coilwatch rul MODEL --inputs` lists them. An input that
        takes many values accepts a list, an array or a pandas Series. `time_h` and `time_years` accept dates too.

    Returns
    -------
    Estimate
        The life in years, with its 90 % interval.

    Raises
    ------
    ModelError
        If an input is missing, unknown, NaN or out of range, or if the model fails.

    Examples
    --------
    The example of the Idaho National Laboratory's report of 2014:

    >>> estimate = coilwatch.estimate_life("chendong", furfural_ppm=0.6)
    >>> estimate.details["dp"], round(estimate.rul_years.nominal, 1)
    (494.8, 3.2)
    """
    if not isinstance(model, str):
        raise ModelError(f"Name the model, as in 'paper_life', instead of passing a {type(model).__name__}.")
    found = find_model(model)
    try:
        estimate = found.estimate(validated(found.inputs, inputs))
        return estimate if model in BUILT_IN else _checked(estimate, model)
    except (Exception, SystemExit) as error:
        _raise_for(model, error)


@cache
def batch_estimator(model: str) -> Callable[[Sequence[Mapping[str, Any]]], list[Estimate]] | None:
    """Return `estimate_life` for a list of units' inputs, or None if the model takes one unit at a time."""
    if model not in BUILT_IN:
        return None
    found = find_model(model)
    return partial(_estimate_batch, found, found.estimate) if isinstance(found.estimate, Batched) else None


def _estimate_batch(model: LifeModel, batched: Batched, units: Sequence[Mapping[str, Any]]) -> list[Estimate]:
    try:
        return batched.estimate_all([validated(model.inputs, inputs) for inputs in units])
    except Exception as error:
        _raise_for(model.name, error)


def _raise_for(model: str, error: BaseException) -> NoReturn:
    """Raise the error again, as a `ModelError` that names the model."""
    if isinstance(error, ModelError):
        raise ModelError(f"{model}: {error}") from None
    raise ModelError(f"{model}: the model failed ({type(error).__name__}: {error})") from error


def validated(schema: type[Inputs], given: Mapping[str, Any]) -> Inputs:
    """`given` as an instance of `schema`, or a `ModelError` that names each input at fault."""
    try:
        return schema.model_validate(given)
    except ValidationError as error:
        raise ModelError("; ".join(_explain(problem, schema) for problem in error.errors()[:_MOST_PROBLEMS])) from None


def check_values(schema: type[BaseModel], given: Mapping[str, Any]) -> None:
    """Refuses unknown names and impossible values among some of a model's inputs, whatever the rest will be."""
    try:
        schema.model_validate(given)
    except ValidationError as error:
        if problems := [problem for problem in error.errors() if problem["loc"] and problem["type"] != "missing"]:
            raise ModelError("; ".join(_explain(problem, schema) for problem in problems)) from None


def _explain(problem: Mapping[str, Any], schema: type[BaseModel]) -> str:
    name = " ".join(f"entry {part + 1}" if isinstance(part, int) else part for part in problem["loc"])
    if problem["type"] == "missing":
        return f"{name} is needed"
    if problem["type"] == "extra_forbidden":
        close = get_close_matches(name, schema.model_fields, n=1)
        hint = f"did you mean {close[0]}?" if close else f"the inputs are {', '.join(schema.model_fields)}"
        return f"{name!r} is not an input ({hint})"
    given = problem["input"]
    if problem["type"] == "finite_number":
        return f"{name} should be a finite number, not {given}; leave it out if it is not known"
    message: str = problem["msg"].removeprefix("Value error, ").replace("Input should", "should")
    shown = f", not {given!r:.40}" if isinstance(given, str | int | float) else ""
    return f"{name} {message}{shown}" if name else message


def _checked(estimate: Estimate, model: str) -> Estimate:
    """A plug-in's answer goes into rankings, JSON and the store, so it must be fit for them."""
    if not isinstance(estimate, Estimate):
        raise TypeError(f"it returned {type(estimate).__name__}, not an Estimate")
    years = [None if each is None else float(each) for each in astuple(estimate.rul_years)]
    if any(each is not None and not 0 <= each < math.inf for each in years):
        raise ValueError("it returned years that are negative or not finite")
    percentiles = [math.inf if each is None else each for each in years[1:]]
    if percentiles != sorted(percentiles):
        raise ValueError("it returned percentiles that are out of order")
    if not all(0 <= chance <= 1 for chance in estimate.chances.values()):
        raise ValueError("it returned a chance that is not from 0 to 1")
    details = evidence_details(estimate.measured, estimate.chances) | estimate.details
    details = json.loads(json.dumps(details, allow_nan=False, default=_without_numpy))
    text = _estimates().dump_json(replace(estimate, rul_years=RulYears(*years), details=details), warnings="error")
    plain = _estimates().validate_json(text)
    curves = {name: getattr(estimate, name) for name in ("dp_path", "thermal_history", "chance_curve")}
    return replace(plain, model=model, **curves)


def _without_numpy(value: Any) -> Any:
    if not isinstance(value, np.generic | np.ndarray):
        raise TypeError(f"its details hold a {type(value).__name__}, which JSON cannot")
    return value.tolist()


@cache
def _estimates() -> TypeAdapter[Estimate]:
    return TypeAdapter(Estimate)


@cache
def _plugins() -> tuple[dict[str, LifeModel], dict[str, str]]:
    from importlib.metadata import entry_points

    loaded: dict[str, LifeModel] = {}
    problems: dict[str, str] = {}
    for point in sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda point: (point.name, point.value)):
        if BUILT_IN.get(point.name) == point.value:
            continue
        try:
            if point.name in BUILT_IN or point.name in loaded:
                raise ValueError("another model has that name")
            model = point.load()
            if not isinstance(model, LifeModel) or not issubclass(model.inputs, BaseModel):
                raise TypeError("it is not a LifeModel with pydantic inputs")
            loaded[point.name] = model
        except (Exception, SystemExit) as error:
            problems[point.name] = f"The plug-in model {point.name!r} ({point.value}) was not loaded: {error!r}"
    return loaded, problems
