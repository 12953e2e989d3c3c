from datetime import date, timedelta

import pytest

from coilwatch.errors import InputError
from coilwatch.fleet.near_misses import near_misses
from coilwatch.intake.typed import parse_fields
from coilwatch.knowledge.local import load_knowledge
from coilwatch.services.entries.adding import record_event, record_inspection, record_results
from coilwatch.services.sweeps.sweep import sweep
from coilwatch.store import FleetFilter, NotFoundError, Stamp
from tests.stores import ARCING, DAY, HEALTHY, STAMP, every_row, put, start_arcing, values_of

KNOWLEDGE = load_knowledge()


def test_a_correction_keeps_the_old_value_with_who_and_why(store):
    put(store, HEALTHY)
    assert store.correct("T1", 1, {"h2": 0.0}, Stamp("lab", "misread"), {"h2": "<1"})
    assert not store.correct("T1", 1, {"h2": 0.0}, STAMP, {"h2": "<1"})
    store.exclude("T1", 1, STAMP, ["ch4"])
    (sample,) = store.logbook("T1").samples
    first = sample.corrections[0]
    assert (first.old, first.new, first.change.who, first.change.why) == (10, 0, "lab", "misread")
    assert (sample.original.values["h2"], sample.current.bounds) == (10, {"h2": "<1"})
    assert values_of(store, "T1") == [{"h2": 0, "c2h6": 4, "c2h4": 3, "c2h2": 0}]
    assert [entry.sample.values for entry in store.fleet().excluded] == [{"h2": 10}, {"ch4": 5}]


@pytest.mark.parametrize(
    ("write", "message"),
    [
        (lambda store: store.exclude("T1", 1, Stamp("lab")), "say why"),
        (lambda store: store.exclude("T1", 2, STAMP), "T1 has no sample 2"),
        (lambda store: store.exclude("T1", 10**30, STAMP), "T1 has no sample"),
        (lambda store: store.exclude("T1", 1, STAMP, ["water"]), "has no water"),
        (lambda store: store.correct("T1", 1, {"h2": float("nan")}, STAMP), "not a result"),
        (lambda store: store.withdraw_event("T1", 1, STAMP), "no event 1"),
        (lambda store: store.add_asset("T1", {}, STAMP), "already has"),
        (lambda store: store.add_asset(" ", {}, STAMP), "cannot name an asset"),
        (lambda store: store.edit_asset("t1", {"kv": 1.0}, STAMP), "did you mean 'T1'"),
        (lambda store: record_results(store, KNOWLEDGE, "T1", {"h2": "5", "acetlyene": "1"}), "did you mean c2h2"),
        (lambda store: record_results(store, KNOWLEDGE, "T1", {"h2": "5", "Hydrogen": "6"}), "given twice"),
        (lambda store: record_results(store, KNOWLEDGE, "T9", {"h2": "-5"}, create={}), "impossible"),
        (lambda store: record_results(store, KNOWLEDGE, "X", {"2fal": "1"}, create={"type": "tap_changer"}), "not an"),
        (
            lambda store: record_results(store, KNOWLEDGE, "T1", {"h2": "5"}, taken=date.today() + timedelta(9)),
            "future",
        ),
    ],
)
def test_a_refused_entry_says_why_and_stores_nothing(store, write, message):
    put(store, HEALTHY)
    before = every_row(store)
    with pytest.raises(InputError, match=message):
        write(store)
    assert every_row(store) == before


def test_a_double_tap_saves_once_but_an_edited_form_saves_again(store):
    put(store, HEALTHY)
    stamp = Stamp("tech", request_key="form-1")
    saved = [record_results(store, KNOWLEDGE, "T1", {"water": text}, stamp).saved for text in ("12", "12", "13")]
    assert saved == [True, False, True]
    store.edit_asset("T1", {"kv": 69.0}, stamp)
    store.edit_asset("T1", {"kv": 138.0}, STAMP)
    assert not store.edit_asset("T1", {"kv": 69.0}, stamp)


def test_an_entry_shows_at_once_and_the_next_sweep_still_reports_it(store):
    put(store, HEALTHY)
    sweep(store, KNOWLEDGE, DAY)
    typed = {exam: str(value) for exam, value in ARCING.items()}
    recorded = record_results(store, KNOWLEDGE, "T2", typed, taken=DAY, as_of=DAY)
    assert recorded.changes[0] == "The condition went from normal to urgent."
    worst = store.summaries()[0]
    assert (worst.id, worst.trend, worst.previous_condition, worst.pending) == ("T2", "worse", "normal", False)
    assert [shift.id for shift in sweep(store, KNOWLEDGE, DAY).changes["worse"]] == ["T2"]
    assert store.summaries()[0] == worst


def test_a_withdrawn_event_stays_on_record(store):
    put(store, HEALTHY)
    assert record_event(store, KNOWLEDGE, "T1", "Oil treated", STAMP, DAY).after.events[0].kind == "oil_treated"
    store.withdraw_event("T1", 1, Stamp("lab", "wrong unit"))
    assert store.load("T1")[1].events == []
    assert store.logbook("T1").events[0].withdrawn.why == "wrong unit"


def test_inspections_tell_how_often_a_signature_was_right(store):
    put(store, HEALTHY + "T3,2025-05-01,10,5,4,3,0\nT4,2025-05-01,10,5,4,3,0\n")
    for name in ("T1", "T2", "T3"):
        start_arcing(store, name)
    for name, found in [("T1", False), ("T1", True), ("T2", True), ("T3", False), ("T4", True)]:
        record_inspection(store, KNOWLEDGE, name, "oil.arcing", STAMP, confirmed=found, day=DAY)
    (record,) = store.accuracy()
    assert (record.right, record.wrong, record.missed, record.cleared, record.share_right) == (2, 1, 1, 0, 2 / 3)


def test_the_fleet_list_is_searched_sorted_filtered_and_counted(store):
    put(store, HEALTHY)
    store.add_asset("a_100%", parse_fields(KNOWLEDGE, {"site": "Ölberg", "criticality": "high"}), STAMP)
    store.edit_asset("T1", {"site": "Ölberg", "criticality": "low"}, STAMP)
    start_arcing(store, "T2")
    assert store.count(FleetFilter(conditions=[None])) == 3
    sweep(store, KNOWLEDGE, DAY)

    def ids(wanted=None, **options):
        return [summary.id for summary in store.summaries(wanted or FleetFilter(), **options)]

    assert ids() == ["T2", "a_100%", "T1"]
    assert ids(limit=1, offset=1) == ["a_100%"]
    assert ids(sort="id", reverse=True) == ["a_100%", "T2", "T1"]
    assert ids(sort="criticality") == ["a_100%", "T1", "T2"]
    assert ids(FleetFilter(search="ÖLBERG t1")) == ["T1"]
    assert ids(FleetFilter(search="%")) == ["a_100%"]
    assert ids(FleetFilter(search="\0")) == ids(FleetFilter(site="\0")) == ids(FleetFilter(fault="oil.arc")) == []
    assert ids(FleetFilter(fault="oil.arcing")) == ids(FleetFilter(site="", overdue_on=DAY)) == ["T2"]
    assert store.count_by("site", "condition") == {("", "urgent"): 1, ("Ölberg", "normal"): 1, ("Ölberg", "unknown"): 1}
    assert store.count_by("trend") == {("new",): 3}
    assert store.count_faults()["oil.arcing"] == 1
    with pytest.raises(NotFoundError):
        store.load("\0")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("t-1", ["T1"]), ("T01", ["T1"]), ("Tl", ["T1"]), ("Nort-T5", ["North-T5"]), ("T2", []), ("South-T5", [])],
)
def test_a_slip_is_told_from_another_asset(typed, meant):
    assert near_misses(typed, ["T1", "North-T5"]) == meant
