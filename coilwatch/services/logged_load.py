"""Turns a logger's load into per unit, for the commands that take one file and no nameplate."""

from dataclasses import replace

import numpy as np

from coilwatch.errors import InputError
from engine.asset import Series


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
