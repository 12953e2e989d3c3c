"""Paper life gained or lost by a change in how the unit is run."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from rul_models.interface import Estimate
from rul_models.intervals import figure
from rul_models.paper.life import paper_lives
from rul_models.paper.life_forecast import forecast
from rul_models.paper.life_inputs import PaperLifeInputs
from rul_models.paper.life_state import infer_states
from rul_models.registry import validated


@dataclass(frozen=True)
class WhatIf:
    before: Estimate
    after: Estimate
    years_gained: float | None  # in the median, negative if lost; None if either median is beyond the horizon
    life_ratio: float | None  # the median after over the median before; None if the paper is already spent
    summary: str
    warnings: list[str]


def compare_paper_life(inputs: Mapping[str, Any], changes: Mapping[str, Any]) -> WhatIf:
    """`paper_life` with `inputs`, and again with `changes` laid over them.

    Change the `future_` inputs and `faults`: the others also rewrite the unit's past.
    """
    cases = [validated(PaperLifeInputs, given) for given in (inputs, {**inputs, **changes})]
    before, after = paper_lives(cases)
    old, new = (outlook.years_left[1] for outlook in forecast(infer_states(cases)))
    if old == 0:
        return WhatIf(
            before, after, 0.0, None, "The paper has probably reached the end of its life; nothing restores it.", []
        )
    gained = None if before.rul_years.p50 is None or after.rul_years.p50 is None else round(new - old, 2)
    old_words, new_words = (figure(case.rul_years.p50, case.horizon_years) for case in (before, after))
    if abs(new / old - 1) < 0.005:
        summary = f"This makes no difference: the paper has {old_words} years left either way."
    elif before.rul_years.p50 is None and after.rul_years.p50 is None:
        summary = f"The paper's life would be {new / old:.2g} times as long, and is {old_words} years either way."
    else:
        summary = f"The paper would have {new_words} years left instead of {old_words}, {new / old:.2g} times as long."
    return WhatIf(before, after, gained, round(new / old, 4), summary, _assumptions(cases[1]))


def _assumptions(plan: PaperLifeInputs) -> list[str]:
    load_unknown = plan.hot_spot_c is None and plan.load_pu is None
    notes = (
        (plan.future_load_pu is not None and load_unknown, "The present load is not known, so the change is rough."),
        (
            plan.future_moisture_pct is not None,
            "The paper is taken to stay dry, which needs sound seals and breathers.",
        ),
        (
            plan.future_moisture_pct is not None and plan.moisture_pct is None,
            "The water now in the paper is not known, so a typical amount is assumed.",
        ),
        (
            plan.future_fluid in ("natural_ester", "synthetic_ester"),
            "The ester is credited with less than the eightfold life of sealed-tube tests, and needs a sealed tank.",
        ),
    )
    return [note for applies, note in notes if applies]
