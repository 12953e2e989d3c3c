"""Tells why the stored summaries may be milder than the record. Every list that is made from them says so."""

from datetime import UTC, date

from coilwatch.store import BaseStore, FleetFilter
from coilwatch.wording import counted
from engine import dates
from signatures.schema.knowledge import Knowledge

_OLD_SWEEP_DAYS = 31


def why_a_sweep_is_due(store: BaseStore, knowledge: Knowledge | None = None) -> list[str]:
    """Return a sentence for each reason. They are about the whole fleet, since a filter may hide the asset at fault."""
    reasons = []
    if pending := store.count(FleetFilter(pending=True)):
        reasons.append(f"New data on {counted(pending, 'asset')} is not assessed yet.")
    last, today = store.last_sweep(), date.today()
    if last is None:
        return reasons
    if knowledge and knowledge.version != last.knowledge_version:
        reasons.append("The limits or rules are not those of the last sweep.")
    was_for_another_day = last.as_of not in (today, last.started.replace(tzinfo=UTC).astimezone().date())
    if was_for_another_day or (today - last.as_of).days > _OLD_SWEEP_DAYS:
        reasons.append(f"The last sweep was as of {dates.day(last.as_of)}.")
    return reasons
