"""The daily digest: where the fleet stands, and whether the sweeps and notices are working."""

from datetime import date, timedelta

from coilwatch.output.notices.fitting import Line, Paragraph
from coilwatch.output.notices.text import asset_name, inert_line
from coilwatch.services.assessing.freshness import why_a_sweep_is_due
from coilwatch.store import AssetSummary, BaseStore, FleetFilter
from coilwatch.store.outbox import Outbox
from coilwatch.wording import counted
from engine import dates
from reports.summaries import row_text
from signatures.schema.base import CONDITION_RANK, CONDITIONS

_MOST_LISTED = 25


def digest_of(store: BaseStore, today: date, since: date | None) -> tuple[str, list[Paragraph]]:
    """Return the digest's title and paragraphs. `since` is the day of the last one."""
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
        _instructions(store),
        Paragraph("\n".join([f"In service on {dates.day(today)}: {standing}.", *_upkeep_lines(store)])),
        *(_listing(store, heading, wanted) for heading, wanted in lists.items()),
    ]
    return f"Coilwatch daily digest, {dates.day(today)}: {standing}", list(filter(None, paragraphs))


def _line(summary: AssetSummary, words: str) -> Line:
    """Where room is short, the worst units in service keep their lines."""
    rank = CONDITION_RANK.get(summary.condition or "", 0)
    weight = rank + len(CONDITIONS) if summary.in_service and rank >= CONDITION_RANK["alert"] else rank
    name = asset_name(summary.id, summary.site, summary.in_service, summary.external_id)
    return Line(inert_line(f"- {name}: {words}"), weight)


def _instructions(store: BaseStore) -> Paragraph | None:
    instructed = store.summaries(FleetFilter(instructed=True), in_service_first=True)
    lines = [_line(summary, each.text) for summary in instructed for each in summary.instructions]
    return Paragraph("Instructions:", lines) if lines else None


def _listing(store: BaseStore, heading: str, wanted: FleetFilter) -> Paragraph | None:
    count = store.count(wanted)
    if not count:
        return None
    lines = []
    for summary in store.summaries(wanted, limit=_MOST_LISTED):
        due = f" (due {dates.day(summary.retest_date)})" if wanted.overdue_on else ""
        lines.append(_line(summary, f"{summary.condition}. {row_text(summary)}{due}"))
    return Paragraph(f"{heading} ({count:,}):", lines, max(count - _MOST_LISTED, 0))


def _upkeep_lines(store: BaseStore) -> list[str]:
    last = store.last_sweep()
    lines = ["There has been no sweep yet."]
    if last and last.finished:
        lines = [f"The last sweep ended at {dates.moment(last.finished)} UTC."]
    lines += why_a_sweep_is_due(store)
    if undelivered := Outbox(store.database).counts().total():
        lines.append(f"Not delivered: {counted(undelivered, 'notice')}. See `coilwatch notices list`.")
    return lines
