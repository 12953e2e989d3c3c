"""Tools for models that work on many units at once.

A numpy call costs about as much for one unit as for a hundred. Such a model therefore stacks its units, one in each
row, and a single unit is a batch of one. No step may mix rows: a unit's answer must not depend on its batch.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from rul_models.arrays import Array
from rul_models.interface import Estimate

Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Batched:
    """The `estimate` of a life model that is written for a list of units."""

    estimate_all: Callable[[Sequence[Any]], list[Estimate]]

    def __call__(self, inputs: Any) -> Estimate:
        return self.estimate_all([inputs])[0]


class Runs:
    """The layout of runs of different lengths that lie end to end in one array. No run may be empty."""

    def __init__(self, lengths: Sequence[int]) -> None:
        self.lengths = np.array(lengths)
        self._ends = self.lengths.cumsum()
        self._starts = self._ends - self.lengths

    def sums(self, joined: Array) -> Array:
        """Return the sum of each run."""
        return np.add.reduceat(joined, self._starts)

    def repeat(self, of_each_run: Array) -> Array:
        """Return each run's value once for each of its members."""
        return of_each_run.repeat(self.lengths, axis=0)

    def steps(self, joined: Array) -> Array:
        """Return each value less the one before it in its run. The first of a run has a step of 0."""
        steps = np.diff(joined, prepend=0.0)
        steps[self._starts] = 0.0
        return steps

    def split(self, joined: Array) -> list[Array]:
        """Return the runs, each by itself."""
        return [joined[start:end] for start, end in zip(self._starts.tolist(), self._ends.tolist(), strict=True)]


def column(values: Sequence[float] | Array) -> Array:
    """Return one value for each row, in the shape that broadcasts along the rows."""
    return np.array(values, dtype=float)[:, None]


def in_groups(
    work: Callable[[list[Item]], list[Result]], items: Sequence[Item], key: Callable[[Item], Hashable]
) -> list[Result]:
    """Run `work` on each group of items that have the same key. Return the results in the order of the items."""
    groups: dict[Hashable, list[int]] = {}
    for index, item in enumerate(items):
        groups.setdefault(key(item), []).append(index)
    results: dict[int, Result] = {}
    for indices in groups.values():
        results.update(zip(indices, work([items[index] for index in indices]), strict=True))
    return [results[index] for index in range(len(items))]
