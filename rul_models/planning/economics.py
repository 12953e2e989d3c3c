"""What it costs, in today's money, to keep a unit until a given year and then replace it.

A planned replacement is made at the start of a year. An unplanned removal falls in the middle of one, and costs a new
unit and the failure's consequences. Every new unit is in turn replaced at its best age, for ever. This is the
age-replacement policy of renewal theory, in steps of a year. Each array has a row for each unit.
"""

import numpy as np
from numpy.typing import NDArray

from rul_models.arrays import Array

LAST_YEAR = 150
"""Curves are carried this far. A replacement in this year stands for "never"."""


def extended(in_service: Array) -> Array:
    """Return survival curves that reach `LAST_YEAR`, by repeating the yearly chance of their last year."""
    kept_each_year = 1 - yearly_chances(in_service[:, -2:])
    more_years = np.arange(1, LAST_YEAR + 2 - in_service.shape[1])
    return np.hstack([in_service, in_service[:, -1:] * kept_each_year**more_years])[:, : LAST_YEAR + 1]


def yearly_chances(in_service: Array) -> Array:
    """Return the chance of leaving service in each year, for a unit that is still there at its start."""
    start, end = in_service[:, :-1], in_service[:, 1:]
    chances: Array = 1 - np.divide(end, start, out=np.zeros_like(end), where=start > 0)
    return chances


def tolerable_for(tolerable_chance: Array, in_service_when_new: Array) -> Array:
    """Return the limits, raised where a new unit would be no safer: replacing does not help there."""
    limits: Array = np.maximum(tolerable_chance, 1 - in_service_when_new[:, 1])
    return limits


def intolerable_from(in_service: Array, tolerable_chance: Array) -> NDArray[np.bool_]:
    """Return whether each year's chance, or an earlier one's, is above the tolerable.

    A unit that is due stays due: lasting one more year does not show that its paper is sound.
    """
    is_above = (yearly_chances(in_service) > tolerable_chance[:, None]) & (in_service[:, :-1] > 0)
    return np.logical_or.accumulate(is_above, axis=1)


def cost_of_new_unit(
    in_service: Array, replacement_cost: Array, failure_cost: Array, discount_rate: float
) -> tuple[Array, Array]:
    """Return the present cost of all that follows the purchase of a new unit, and the best age to replace it at."""
    unplanned, planned = (weights[:, 1:] for weights in _discounted_endings(in_service, discount_rate))
    renewed = unplanned + planned
    one_life = renewed * replacement_cost[:, None] + unplanned * failure_cost[:, None]
    all_lives = one_life / (1 - renewed)
    return all_lives.min(axis=1), all_lives.argmin(axis=1) + 1.0


def cost_by_replacement_year(
    in_service: Array, replacement_cost: Array, failure_cost: Array, after_purchase: Array, discount_rate: float
) -> Array:
    """Return the expected present cost if the unit is to be replaced after 0, 1, ... years.

    `after_purchase` is from `cost_of_new_unit`.
    """
    unplanned, planned = _discounted_endings(in_service, discount_rate)
    renewal = (replacement_cost + after_purchase)[:, None]
    costs: Array = (unplanned + planned) * renewal + unplanned * failure_cost[:, None]
    return costs


def _discounted_endings(in_service: Array, discount_rate: float) -> tuple[Array, Array]:
    """Return, for each year of replacement, the discounted chances of an earlier removal and of lasting until then."""
    years = np.arange(in_service.shape[1])
    removed = -np.diff(in_service, axis=1) * (1 + discount_rate) ** -(years[:-1] + 0.5)
    earlier = np.hstack([np.zeros((len(in_service), 1)), removed.cumsum(axis=1)])
    return earlier, in_service * (1 + discount_rate) ** -years.astype(float)
