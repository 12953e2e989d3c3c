"""Prints what `coilwatch replay --against` found."""

from pathlib import Path
from typing import TYPE_CHECKING

from coilwatch.cli.terminal import print_table, say, warn_of
from coilwatch.wording import counted, first_few
from engine import dates

if TYPE_CHECKING:
    from coilwatch.output.results.replay import Replay
    from coilwatch.output.results.replay_comparison import AlarmChange, ReplayComparison

_MOST_ASSETS_NAMED = 4
_MOST_ROWS_OF_A_KIND = 40
_HEADINGS = {
    "removed": "Removed: alert or urgent before, and not after",
    "added": "Added: alert or urgent after, and not before",
    "changed": "Changed: another condition, cause or instruction",
}
_MASTER_ALONE = "the shipped master alone"


def show_comparison(comparison: "ReplayComparison", local: Path | None, against: str, as_json: bool) -> None:
    """Print the two sides, the alarms in which they differ, and the totals."""
    from coilwatch.knowledge.local import knowledge_folder
    from coilwatch.services.assessing.replay import MASTER

    after, before = comparison.replay, comparison.against
    warn_of([*after.warnings, *(f"before: {each}" for each in before.warnings if each not in after.warnings)])
    if as_json:
        print(comparison.to_json())
        return
    folder = knowledge_folder(local)
    say(f"Before: {_MASTER_ALONE if against == MASTER else against} (--against). {_summary(before)}")
    say(f"After:  {folder if folder.exists() else _MASTER_ALONE} (the knowledge in use). {_summary(after)}")
    if comparison.knowledge_version == comparison.against_version:
        say("\nThese are the same knowledge. Give the changed file or folder with --knowledge.")
        return
    for change, heading in _HEADINGS.items():
        if changes := [each for each in comparison.changes if each.change == change]:
            say(f"\n{heading}")
            print_table(["Asset", "From", "To", "Cause", "Before", "After"], map(_row, changes[:_MOST_ROWS_OF_A_KIND]))
            if len(changes) > _MOST_ROWS_OF_A_KIND:
                say(f"And {len(changes) - _MOST_ROWS_OF_A_KIND:,} more, which --json lists.")
    if comparison.changes:
        causes = [
            (each["cause"], *(each[change] for change in _HEADINGS), first_few(each["assets"], _MOST_ASSETS_NAMED))
            for each in comparison.by_cause()
        ]
        say()
        print_table(["Cause", *map(str.capitalize, _HEADINGS), "Assets"], causes, whole=0)
    totals = comparison.totals()
    added = counted(totals["added"], "alarm")
    say(f"\nThe knowledge in use adds {added}, removes {totals['removed']:,} and changes {totals['changed']:,}.")


def _summary(side: "Replay") -> str:
    raised = sum(sample.raised for sample in side.samples)
    return f"Alert or urgent: {raised:,} of {counted(len(side.samples), 'sample')}."


def _row(each: "AlarmChange") -> tuple[str, ...]:
    before = [each.against_condition or "not assessed", *each.against_instructions]
    if each.change == "changed" and each.against_cause not in ("", each.cause):
        before.append(each.against_cause)
    after = [each.condition or "not assessed", *each.instructions]
    last = dates.day(each.last_date) if each.samples > 1 else ""
    return each.asset, dates.day(each.date), last, each.cause, ", ".join(before), ", ".join(after)
