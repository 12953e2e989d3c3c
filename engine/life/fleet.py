"""Learns, from a fleet's histories, the priors that its `general_path` signatures can use."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from engine.asset import Asset, History
from engine.grading.findings import Findings
from engine.life.feeds import LifeEvidence
from engine.life.selection import applicable_recipes, resolved_rul_signatures
from engine.record.case import open_case
from rul_models.general_path import PathPrior, fleet_prior
from signatures.schema.knowledge import Knowledge


def fleet_priors(units: Iterable[tuple[Asset, History]], knowledge: Knowledge, as_of: date) -> dict[str, PathPrior]:
    """Signature id -> its prior, where enough units have enough results.

    A prior reaches an assessment as the signature's `prior` parameter. Being part of the knowledge, it is versioned,
    and one unit's new result does not quietly change every other unit's answer.
    """
    histories = defaultdict(list)
    for asset, history in units:
        if asset.type not in knowledge.asset_types:
            continue
        case = open_case(asset, history, knowledge, as_of)
        evidence = LifeEvidence(case, Findings(case))
        for key, recipe in applicable_recipes(case, ()).items():
            if recipe.signature.model == "general_path":
                ages, values = (evidence.input(recipe, name) for name in ("time_years", "values"))
                if ages and values:
                    histories[key].append((ages, values))
    priors = {}
    for key, paths in histories.items():
        parameters = resolved_rul_signatures(knowledge)[key].parameters
        if prior := fleet_prior(paths, parameters.get("path", "linear"), parameters.get("floor")):
            priors[key] = prior
    return priors
