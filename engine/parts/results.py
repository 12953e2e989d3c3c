"""One test's results at every position, arranged so that those which belong together can be found."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from statistics import median_low

from engine.parts.positions import Position
from engine.record.case import Case
from signatures.schema.exams import Comparison

LINE_PHASES = ("A", "B", "C")


@dataclass(frozen=True, slots=True)
class Result:
    position: Position
    when: datetime
    value: float

    @property
    def day(self) -> date:
        return self.when.date()


class PartResults:
    """The results of the parts that are fitted now. Every result of a day is kept."""

    def __init__(self, comparison: Comparison, cases: dict[Position, Case]) -> None:
        self._same_test_days = comparison.same_test_days
        self._by_day: dict[Position, dict[date, list[Result]]] = {}
        for position, case in cases.items():
            self._by_day[position] = defaultdict(list)
            for when, value in case.record.trend_of_present_part(comparison.of):
                if value > 0:
                    self._by_day[position][when.date()].append(Result(position, when, value))

    def of(self, position: Position) -> list[Result]:
        """Return every result of one part, oldest first."""
        return [result for of_day in self._by_day.get(position, {}).values() for result in of_day]

    def days(self, position: Position) -> list[date]:
        """Return the days on which a part was tested, oldest first."""
        return list(self._by_day.get(position, {}))

    def as_reference(self, position: Position, on: date) -> Result:
        """Return the result that stands for a part on one of its days, when another result is compared with it.

        That is the day's last. If the order is unknown, it is the one most like the results of all the phases.
        """
        of_day = self._by_day[position][on]
        last = [result for result in of_day if result.when == of_day[-1].when]
        if len(last) == 1:
            return last[0]
        sisters = {position, *(replace(position, phase=phase) for phase in LINE_PHASES)}
        usual = median_low(result.value for sister in sisters for result in self._by_day.get(sister, {}).get(on, ()))
        return min(last, key=lambda result: abs(result.value - usual))

    def other_phases(self, result: Result) -> list[Result]:
        """Return the results of the other line phases in the same test."""
        others = [phase for phase in LINE_PHASES if phase != result.position.phase]
        return self._in_same_test([replace(result.position, phase=phase) for phase in others], result.day)

    def neighbours(self, result: Result, distance: int = 1) -> list[Result]:
        """Return the results of the taps on each side in the same test."""
        position = result.position
        if not position.tap.lstrip("+-").isdecimal():
            return []
        taps = [replace(position, tap=str(int(position.tap) + step)) for step in (-distance, distance)]
        return self._in_same_test(taps, result.day)

    def _in_same_test(self, positions: list[Position], on: date) -> list[Result]:
        """Return each part's result that is nearest to this day. One test can take several days."""
        found = []
        for position in positions:
            days = self._by_day.get(position)
            if not days:
                continue
            nearest = on if on in days else min(reversed(days), key=lambda each: abs(each - on))
            if abs(nearest - on) <= timedelta(self._same_test_days):
                found.append(self.as_reference(position, nearest))
        return found
