"""How many spare units each voltage class needs, and how many of them are still to buy."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean

import numpy as np

from engine.planning.plan import Spares
from engine.planning.prices import Costs
from engine.planning.units import PlanUnit
from rul_models.arrays import Array
from rul_models.planning.counts import count_percentiles
from signatures.schema.planning import Planning


def count_spares(
    fleet: Sequence[PlanUnit], costs: Mapping[str, Costs], without: Array, with_plan: Array, planning: Planning
) -> list[Spares]:
    """Return a row for each class. The arrays hold each planned unit's chance of a removal within the lead time.

    A unit without a year built needs a spare like any other, so it counts with the fleet's mean chance.
    """
    counts = Counter((unit.voltage_class, unit.standing) for unit in fleet if unit.has_price)
    in_stock = Counter(unit.voltage_class for unit in fleet if unit.has_price and unit.is_sound_spare)
    in_stock.update(planning.spares_in_stock)
    prices = defaultdict(list)
    for unit in fleet:
        if unit.id in costs and unit.standing in ("planned", "no_year_built"):
            prices[unit.voltage_class].append(costs[unit.id].replacement)
    classes = np.array([unit.voltage_class for unit in fleet if unit.standing == "planned"], dtype=str)

    rows = []
    for title in dict.fromkeys(each.title for each in planning.voltage_classes):
        undated, urgent, idle = (counts[title, name] for name in ("no_year_built", "urgent", "out_of_service"))
        units, stock = counts[title, "planned"] + undated, in_stock[title]
        if not (units or urgent or idle or stock):
            continue
        if not without.size:
            rows.append(Spares(title, units, None, None, None, urgent, idle, stock))
            continue
        of_undated = np.full(undated, without.mean())
        before, after = (np.r_[chances[classes == title], of_undated] for chances in (without, with_plan))
        needed, needed_after = (count_percentiles(each, planning.spares_confidence)[0] for each in (before, after))
        to_buy = max(needed_after - stock, 0)
        cost = round(to_buy * fmean(prices[title]), 3) if to_buy else 0.0
        expected = round(float(before.sum()), 3)
        rows.append(Spares(title, units, expected, needed, needed_after, urgent, idle, stock, to_buy, cost))
    return rows
