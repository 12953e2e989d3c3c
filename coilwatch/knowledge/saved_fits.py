"""Saves fits as RUL signatures in the local knowledge folder, so that the next assessment uses them."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

import yaml

from coilwatch.errors import InputError
from coilwatch.fleet import Fleet
from coilwatch.fleet.checks import checked_fleet
from coilwatch.fleet.values import as_mapping, as_names, day_or_today, require
from coilwatch.knowledge.bundles import try_local_file, try_without_local_file
from coilwatch.knowledge.local import (
    existing_knowledge,
    save_local_file,
)
from engine.life.fleet import fleet_priors
from rul_models.fits.result import Fit
from signatures.loader import load_knowledge as load_master
from signatures.schema.knowledge import FORMAT_VERSION, Knowledge
from signatures.yaml_reader import read_text


def save_fit(
    fit: Fit, name: str | None = None, when: Mapping[str, Sequence[str]] | None = None, local: str | Path | None = None
) -> Path:
    """Save a fit as a RUL signature, which then stands in for the shipped signature of its model.

    Parameters
    ----------
    fit : Fit
        From `fit_file` or `fit_data`.
    name : str, optional
        The signature's id. Default: "fitted_" and the method.
    when : dict, optional
        The assets that it is for, such as `{"fluid": ["natural_ester"]}`. By default it applies wherever the
        shipped signature does. A life factor applies to natural esters only, so that it does not lengthen every
        unit's life.
    local : str or Path, optional
        The site's knowledge folder. Default: `COILWATCH_KNOWLEDGE`, else `coilwatch-knowledge` in the working
        folder.

    Returns
    -------
    Path
        The file that was written.

    Examples
    --------
    >>> fit = coilwatch.fit_file("weibull", [{"age": age, "failed": 1} for age in (31, 38, 42, 45, 49, 52, 56, 63)])
    >>> coilwatch.save_fit(fit).name
    'fitted-weibull.yaml'
    """
    when = {field: as_names(words, "when") for field, words in as_mapping(when or {}, "when").items()}
    if require(fit, Fit, "fit").incomplete:
        raise InputError(f"this fit cannot be saved: {fit.incomplete}")
    key, base = next((key, each) for key, each in load_master().rul_signatures.items() if each.model == fit.model)
    name = name or f"fitted_{fit.method.replace('-', '_')}"
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,79}", name) or name in load_master().rul_signatures:
        raise InputError(f"{name!r} cannot name a signature: use a new name of small letters, digits and underscores")
    file_name = f"{name.replace('_', '-')}.yaml"
    if "asset" in when:  # A named asset gets the fit, whichever fluids the shipped signature is for.
        when = {"fluid": list(try_without_local_file(file_name, local).nameplate["fluid"].choices), **when}
    elif not when and "life_constant" in fit.calibration:
        when = {"fluid": _natural_esters(try_without_local_file(file_name, local), key)}
    signature = {
        "title": f"{base.title} ({name.replace('_', ' ')})",
        "asset_type": base.asset_type,
        "component": base.component,
        "model": fit.model,
        "based_on": key,
        "origin": {"source": f"Local {fit.method} fit", "note": fit.summary},
        "when": {field: list(words) for field, words in when.items()},
        "parameters": {parameter: float(value) for parameter, value in fit.calibration.items()},
    }
    return _save(file_name, {name: signature}, local)


def _natural_esters(knowledge: Knowledge, signature_id: str) -> list[str]:
    """Return the fluids that a signature gives to its model as natural ester."""
    signature = knowledge.rul_signatures.get(signature_id) or load_master().rul_signatures[signature_id]
    words = signature.inputs["fluid"].words
    return [fluid for fluid in knowledge.nameplate["fluid"].choices if words.get(fluid, fluid) == "natural_ester"]


def save_fleet_priors(fleet: Fleet, as_of: date | None = None, local: str | Path | None = None) -> Path:
    """Learn how the fleet's units degrade, and save that as the prior of each `general_path` signature.

    Parameters
    ----------
    fleet : Fleet
        Five or more units, each with its year built and a history of results.
    as_of : date, optional
        Results after this day are ignored. Default: today.
    local : str or Path, optional
        The site's knowledge folder. Default: `COILWATCH_KNOWLEDGE`, else `coilwatch-knowledge` in the working
        folder.

    Returns
    -------
    Path
        The file that was written.

    Examples
    --------
    >>> coilwatch.save_fleet_priors(coilwatch.example_fleet()).name
    'fleet-priors.yaml'
    """
    knowledge = existing_knowledge(local)
    fleet = checked_fleet(fleet, knowledge)
    units = ((asset, fleet.histories[asset.id]) for asset in fleet.assets.values())
    priors = fleet_priors(units, knowledge, day_or_today(as_of))
    if not priors:
        raise InputError("a prior needs five or more units, each with its year built and a history of results")
    signatures = {
        key: {"least_results": 1, "parameters": {"prior": prior.model_dump()}} for key, prior in priors.items()
    }
    return _save("fleet-priors.yaml", signatures, local)


def _save(file_name: str, signatures: dict[str, Any], local: str | Path | None) -> Path:
    """Only what leaves the whole knowledge base sound is written."""
    text = yaml.safe_dump({"format": FORMAT_VERSION, "rul_signatures": signatures}, sort_keys=False, allow_unicode=True)
    try_local_file(file_name, read_text(text, file_name), local)
    return save_local_file(file_name, text.encode("utf-8"), local)
