"""The laboratory methods by name."""

from typing import Any

from rul_models.fits import ding_wang, dsc, emsley, endurance, life_factor, thermal, weibull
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
    "thermal": thermal.METHOD,
}


def find_method(name: str) -> FitMethod:
    if method := FIT_METHODS.get(str(name).replace("_", "-")):
        return method
    raise ModelError(f"There is no laboratory method {name!r}. The methods are {', '.join(FIT_METHODS)}.")


def fit_data(method: str, /, **columns_and_settings: Any) -> Fit:
    """Fit columns of numbers by one laboratory method.

    Parameters
    ----------
    method : {"endurance", "dsc", "emsley", "life-factor", "weibull", "ding-wang", "thermal"}
        Thermal endurance after IEC 60216; oil life from DSC scans; Emsley's rate constants; the constant of the
        IEEE C57.91 life curve; Weibull lifetimes; Ding and Wang's constants; or a unit's top-oil constants.
    **columns_and_settings
        Columns as lists, arrays or pandas Series of one length, and settings as single numbers. Temperatures are
        in °C, ageing times in hours and lifetimes in years. `coilwatch fit` lists them for each method.

    Returns
    -------
    Fit
        The parameters with their 95 % intervals, and the calibration for a life model.

    Raises
    ------
    ModelError
        If a value is missing or impossible, or the data cannot settle the fit.

    Examples
    --------
    >>> fit = coilwatch.fit_data("endurance", temperature_c=[155, 135, 115], hours=[350, 1600, 6700])
    >>> round(fit.parameters["activation_kj_mol"].value, 1)
    101.8
    """
    found = find_method(method)
    try:
        return found.fit(validated(found.inputs, columns_and_settings))
    except ModelError as error:
        raise ModelError(f"{method}: {error}") from None
    except (ArithmeticError, ValueError) as error:
        raise ModelError(f"{method}: these data cannot be fitted ({error})") from error
