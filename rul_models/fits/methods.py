"""The laboratory methods by name."""

from typing import Any

from rul_models.fits import ding_wang, dsc, emsley, endurance, life_factor, weibull
from rul_models.fits.result import Fit, FitMethod
from rul_models.interface import ModelError
from rul_models.registry import validated

FIT_METHODS = {
    "endurance": endurance.METHOD,
    "dsc": dsc.METHOD,
    "emsley": emsley.METHOD,
    "life-factor": life_factor.METHOD,
    "weibull": weibull.METHOD,
    "ding-wang": ding_wang.METHOD,
}


def find_method(name: str) -> FitMethod:
    if method := FIT_METHODS.get(name.replace("_", "-")):
        return method
    raise ModelError(f"There is no laboratory method {name!r}. The methods are {', '.join(FIT_METHODS)}.")


def fit_data(method: str, /, **columns_and_settings: Any) -> Fit:
    """Fit columns of numbers by one laboratory method. Raises `ModelError` if they cannot settle it."""
    found = find_method(method)
    try:
        return found.fit(validated(found.inputs, columns_and_settings))
    except ModelError as error:
        raise ModelError(f"{method}: {error}") from None
    except (ArithmeticError, ValueError) as error:
        raise ModelError(f"{method}: these data cannot be fitted ({error})") from error
