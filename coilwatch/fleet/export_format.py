"""What the writer and the reader of Coilwatch's own exports agree on.

`record` says what each row is, and `coilwatch_export` is the format's version. `entered_utc` holds the order of hand
entries, and `known_since` the day on which an asset came on record.
"""

import re

from coilwatch.errors import InputError

VERSION = 3
VERSION_COLUMN = "coilwatch_export"
RECORD_COLUMN = "record"
"""Says what a row is, so that one CSV file can hold every kind of table."""
SERIES_COLUMNS = {
    "ambient": "ambient_c",
    "top_oil": "top_oil_c",
    "hot_spot": "hot_spot_c",
    "fan_stage": "fan_stage",
    "mv_load": "mv_load_pu",
    "lv_load": "lv_load_pu",
    "mv_load_mva": "mv_load_mva",
    "lv_load_mva": "lv_load_mva",
}
"""Each column of a series but the load -> its channel in a `Series`."""
ORIGIN_COLUMNS = ("source_file", "source_row", "source_column")
ENTERED_COLUMN = "entered_utc"
FAULT_SIZE_COLUMNS = ("fault_current_ka", "fault_duration_s")
KNOWN_SINCE_COLUMN = "known_since"
UNREAD_COLUMN = "unread_on"
VALUE_ROWS_COLUMN = "source_value_rows"
"""Such as "ch4=3 c2h2=4", for values that came from another row than their sample's."""
WORK_COLUMNS = {
    "inspection": {
        "date": "date",
        "fault": "fault",
        "position": "position",
        "found": "confirmed",
        "note": "note",
        "by": "who",
        "at": "entered",
        "diagnosed": "diagnosed",
        "score": "score",
        "knowledge_version": "knowledge_version",
        "results_seen": "seen",
    },
    "work_item": {
        "item": "number",
        "state": "state",
        "assignee": "assignee",
        "opened_on": "opened_on",
        "act_by": "act_by",
        "planned_for": "planned_for",
        "acknowledged_until": "acknowledged_until",
        "closed_on": "closed_on",
        "cause_state": "cause_state",
        "cause": "cause",
        "acknowledged_cause": "acknowledged_cause",
        "work_reference": "reference",
    },
    "work_step": {"item": "number", "at": "at", "by": "who", "step": "kind", "summary": "summary", "note": "note"},
    "shown_order": {
        **{name: name for name in ("since", "instruction", "position", "fault", "condition", "because", "ends_by")},
        **{f"order_{name}": name for name in ("title", "text", "subject", "rule", "rule_title", "results")},
    },
    "release": {
        "date": "date",
        "by": "who",
        "at": "entered",
        "why": "why",
        "missing_checks": "missing",
        "released_orders": "orders",
    },
    "trace": {"trace_number": "number", "trace_points": "points", "trace_piece": "piece"},
}
"""Each kind of record with fixed columns, such as those about work, -> its columns -> the field that each holds."""

LIST_COLUMNS = ("order_results", "missing_checks", "released_orders")
"""Each of these holds a JSON list."""

_RUNS_AS_FORMULA = re.compile(r"'*(?:\s|[=+\-@＝＋－＠])")


def check_version(name: str, version: str) -> None:
    """Refuse an export whose format this release cannot read."""
    if re.sub(r"[.,]0$", "", version) not in map(str, range(1, VERSION + 1)):
        raise InputError(
            f"{name}: export format {version[:20]!r} is not one that this release reads (it reads 1 to {VERSION}); "
            "a newer Coilwatch may have written it"
        )


def protect(text: str, *, plain_text_file: bool) -> str:
    """Puts an apostrophe before text that a spreadsheet would run, and before text that would lose its own."""
    needed = _RUNS_AS_FORMULA.match(text) and (plain_text_file or text.startswith("'"))
    return f"'{text}" if needed else text


def restore(text: str) -> str:
    """Return the text without the apostrophe that `protect` put before it."""
    return text[1:] if text.startswith("'") and _RUNS_AS_FORMULA.match(text) else text
