"""A replay's results as lists for a spreadsheet."""

from collections.abc import Iterable

from coilwatch.output.listing import Listing
from coilwatch.output.results.replay import ReplayedSample
from coilwatch.output.results.replay_comparison import AlarmChange


def replay_listing(samples: Iterable[ReplayedSample]) -> Listing:
    """Return the answer for each sample, one a row."""
    rows = [
        (each.asset, each.date, each.condition, each.new_alarm, each.verdict, each.cause, each.instructions)
        for each in samples
    ]
    return Listing("Replay", ("Asset", "Date", "Condition", "New alarm", "Verdict", "Cause", "Instructions"), rows)


def alarm_changes_listing(changes: Iterable[AlarmChange]) -> Listing:
    """Return the alarms that a site's own knowledge adds, removes or changes, one a row."""
    headers = ("Asset", "From", "To", "Samples", "Change", "Cause", "Condition", "Instructions")
    rows = [
        (
            *(each.asset, each.date, each.last_date, each.samples, each.change, each.cause),
            *(each.condition, each.instructions, each.against_condition, each.against_instructions),
        )
        for each in changes
    ]
    return Listing("Changed alarms", (*headers, "Condition as shipped", "Instructions as shipped"), rows)
