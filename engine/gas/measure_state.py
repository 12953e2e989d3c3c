"""What is known of one measure of gas, such as acetylene, and the sentence that says it."""

from dataclasses import dataclass

from engine.dates import day
from engine.gas.tracks import Baseline, Track
from engine.wording import figure
from signatures.schema.gassing import LEVEL_RANK, Level, Measure, Pace


@dataclass(slots=True, eq=False)
class MeasureState:
    """What is known of one measure, such as acetylene. `signatures.facts` names the fields that rules read."""

    value: float
    level: Level
    """Of the value, or of the previous one while a fall from it is doubted."""
    reading_level: Level
    days_known: float
    new_record: bool
    previous_level: Level | None
    recent_level: Level
    """The highest within the days for which a high result is held."""
    change_pct: float | None
    """Since the previous result or, in a new record, since the first."""
    gassing: Pace
    confirmed: bool
    """The previous sample shows the rise too."""

    gas: str
    """The gas that adds most to the measure's rise or, without a rise, to its value."""
    title: str
    track: Track
    rose_from: Baseline | None
    measure: Measure

    level_before_treatment: Level | None = None
    """The level when the oil was treated, unless a repair has been recorded."""

    def describe(self) -> str:
        """Return the state as one sentence about the main gas."""
        track, now = self.track, f"{figure(self.track.ppm)} ppm"
        if LEVEL_RANK[self.reading_level] > LEVEL_RANK[self.level]:
            return f"{self.title} is {figure(track.reading_ppm)} ppm in the last reading, and {now} before it."
        if track.previous and self._has_fallen(track.previous[1]):
            then, before = track.previous
            return f"{self.title} fell from {figure(before)} ppm on {day(then)} to {now}, with no treatment on record."
        if start := self.rose_from:
            rise = f"{self.title} rose from {figure(start.ppm)} ppm on {day(start.when)} to {now} on {day(track.when)}"
            if track.previous and track.ppm <= track.previous[1]:
                return f"{rise}, but has not risen since {day(track.previous[0])}."
            return f"{rise}."
        if not self.new_record:
            return f"{self.title} is {now}, and has been steady or falling."
        if track.previous:
            return f"{self.title} is {now}, and the record is too short to show whether it is growing."
        return f"{self.title} is {now}, with no earlier result to compare."

    def _has_fallen(self, before_ppm: float) -> bool:
        """Return True if a level that mattered has halved since the previous sample."""
        mattered = LEVEL_RANK[self.previous_level or "typical"] >= LEVEL_RANK["raised"]
        return mattered and 2 * self.track.ppm < before_ppm


def describe_gases(states: list[MeasureState]) -> list[str]:
    """Return one sentence for each gas. A gas's own measure speaks before a sum that it is part of."""
    by_gas: dict[str, MeasureState] = {}
    for state in states:
        if state.gas not in by_gas or len(state.measure.weights) == 1:
            by_gas[state.gas] = state
    return [state.describe() for state in by_gas.values()]
