"""The daily digest: where the fleet stands, and whether the sweeps and notices are working."""

from datetime import date, timedelta

from coilwatch.output.notices.text import asset_name, inert_line
from coilwatch.store import AssetSummary, BaseStore, FleetFilter
from coilwatch.store.outbox import Outbox
from coilwatch.wording import counted
from engine import dates
from reports.summaries import row_text
from signatures.schema.base import CONDITIONS

_MOST_LISTED = 25


def digest_of(store: BaseStore, today: date, since: date | None) -> tuple[str, str]:
    """Return the digest's title and text. `since` is the day of the last one."""
    by_condition = store.count_by("condition", wanted=FleetFilter(in_service=True))
    counts = [f"{by_condition[name,]:,} {name}" for name in reversed(CONDITIONS) if by_condition[name,]]
    standing = ", ".join(counts) or "no assessed assets in service"
    since = since or today - timedelta(1)
    raised = ["urgent", "alert"]
    lists = {
        "Urgent or alert, in service": FleetFilter(conditions=raised, in_service=True),
        f"Worse since {dates.day(since)}": FleetFilter(trends=["worse"], changed_since=since, in_service=True),
        "Faults on watch, in service": FleetFilter(conditions=["watch"], kind="fault", in_service=True),
        "Overdue for a test": FleetFilter(overdue_on=today, in_service=True),
        "Urgent or alert, out of service": FleetFilter(conditions=raised, in_service=False),
    }
    paragraphs = [
        _instruction_lines(store),
        [f"In service on {dates.day(today)}: {standing}.", *_upkeep_lines(store)],
        *(_list_lines(store, heading, wanted) for heading, wanted in lists.items()),
    ]
    text = "\n\n".join("\n".join(map(inert_line, lines)) for lines in paragraphs if lines)
    return f"Coilwatch daily digest, {dates.day(today)}: {standing}", text


def _name(summary: AssetSummary) -> str:
    return asset_name(summary.id, summary.site, summary.in_service)


def _instruction_lines(store: BaseStore) -> list[str]:
    instructed = store.summaries(FleetFilter(instructed=True), in_service_first=True)
    lines = [f"- {_name(summary)}: {each.text}" for summary in instructed for each in summary.instructions]
    return ["Instructions:", *lines] if lines else []


def _list_lines(store: BaseStore, heading: str, wanted: FleetFilter) -> list[str]:
    count = store.count(wanted)
    if not count:
        return []
    lines = [f"{heading} ({count:,}):"]
    for summary in store.summaries(wanted, limit=_MOST_LISTED):
        due = f" (due {dates.day(summary.retest_date)})" if wanted.overdue_on else ""
        lines.append(f"- {_name(summary)}: {summary.condition}. {row_text(summary)}{due}")
    if count > _MOST_LISTED:
        lines.append(f"- and {count - _MOST_LISTED:,} more")
    return lines


def _upkeep_lines(store: BaseStore) -> list[str]:
    last = store.last_sweep()
    lines = ["There has been no sweep yet."]
    if last and last.finished:
        lines = [f"The last sweep ended at {dates.moment(last.finished)} UTC."]
    if pending := store.count(FleetFilter(pending=True)):
        lines.append(f"New data on {counted(pending, 'asset')} is not assessed yet.")
    if undelivered := Outbox(store.database).counts().total():
        lines.append(f"Not delivered: {counted(undelivered, 'notice')}. See `coilwatch notices list`.")
    return lines
