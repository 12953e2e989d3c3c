"""A monitor's packed readings give the very answers that its samples give one by one, and lose nothing."""

import math
import pickle
import random
from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest
from sqlalchemy import delete, func, select, update

import coilwatch
from coilwatch import Asset, Event, Fleet, History, Sample
from coilwatch.store.database.tables.records import READING_BLOCK, SAMPLE
from coilwatch.store.records import reading_blocks
from coilwatch.store.records.loading import load_asset, rows_of
from coilwatch.store.records.samples import sample_of
from engine.assess import assess
from engine.record.case import open_case
from tests.stores import ARCING, STAMP

START = datetime(2025, 1, 1)
LEVELS = {"h2": 20, "ch4": 10, "c2h6": 8, "c2h4": 5, "c2h2": 0, "co": 200, "co2": 2000, "water": 8}
SEEDS = range(24)


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    """So that short records have several, and nothing is left over from another test."""
    monkeypatch.setattr(reading_blocks, "SAMPLES_A_BLOCK", 64)
    reading_blocks.KEPT.clear()


def readings(hours, first=0, **results):
    """Hourly readings whose hydrogen tells them apart."""
    return [
        Sample(
            {**LEVELS, "h2": 20 + hour % 7, **results}, START + timedelta(hours=hour), file="m.csv", source="monitor"
        )
        for hour in range(first, first + hours)
    ]


def put(store, samples, events=(), name="T1", **nameplate):
    fleet = Fleet({name: Asset(name, nameplate=nameplate)}, {name: History(list(samples), list(events))})
    return store.import_fleet(fleet, STAMP)


def from_rows(store, name="T1"):
    """The record as it is read where there are no blocks."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("coilwatch.store.records.loading.blocks_of", lambda connection, keys: [])
        return store.load(name)


def assert_same_answers(store, days, name="T1"):
    asset, whole = from_rows(store, name)
    stored, knowledge = load_asset(store.database, name), store.knowledge_or_own()
    assert 2 * len(stored.samples) < len(whole.samples), "too little is packed to show anything"
    assert [(each, each.entered) for each in store.load(name)[1].samples] == [(s, s.entered) for s in whole.samples]
    _, packed = stored.unpack_for_assessing()
    for day in days:
        record, expected_record = (open_case(asset, each, knowledge, day).record for each in (packed, whole))
        assert list(record.visits) == expected_record.visits
        assert list(record.latest.items()) == list(expected_record.latest.items())
        found, expected = (assess(asset, each, knowledge, day) for each in (packed, whole))
        assert found.to_json() == expected.to_json()
        assert list(found.trends.items()) == list(expected.trends.items())
        assert found.orders == expected.orders


def eventful_readings(chance):
    """Some weeks of a monitor, with a few of the things that happen to one."""
    step = timedelta(hours=chance.choice([1, 3, 4, 8, 24]))
    count, digits, scatter = chance.randrange(150, 400), chance.choice([0, 1]), chance.choice([0, 0.01, 0.08])
    fault_from, stuck_from = (chance.randrange(2 * count) for _ in range(2))
    growth = chance.choice([{"c2h2": 0.4, "h2": 1}, {"c2h4": 3, "ch4": 2}, {"h2": 9}, {"water": 0.6}])
    exams = chance.choice([list(LEVELS), list(LEVELS), list(LEVELS)[:5], ["h2", "water"]])
    taken, samples = START + timedelta(minutes=chance.choice([0, 0, 17])), []
    for number in range(count):
        taken += step * chance.choices([1, 0, 30], [300, 1, 1])[0]
        risen = min(max(number - fault_from, 0), 60)
        level = {exam: (LEVELS[exam] + growth.get(exam, 0) * risen) * chance.gauss(1, scatter) for exam in exams}
        values = {exam: round(abs(value), digits) for exam, value in level.items() if chance.random() > 0.003}
        if chance.random() < 0.01:
            values["h2"] = 900.0
        if number > stuck_from:
            values = samples[-1].values
        bounds = {"c2h2": "<0.5"} if values.get("c2h2") == 0 else {}
        samples.append(Sample(values or {"h2": 1.0}, taken, bounds, f"{taken:%m}.csv", number, source="monitor"))
    return samples


def other_results(chance, samples):
    """Laboratory samples and rounds: with only a date, between two readings, or at the very time of one."""
    for _ in range(chance.randrange(8)):
        near = chance.choice(samples)
        midnight = datetime.combine(near.taken.date(), datetime.min.time())
        taken = chance.choice([midnight, near.taken, near.taken + timedelta(minutes=20)])
        values = chance.choice(
            [LEVELS, near.values, ARCING, {"furfural": 0.2}, {"top_oil_gauge": 60}, {"buchholz_relay": "tripped"}]
        )
        yield Sample(dict(values), taken, source=chance.choice(["laboratory", "field"]))


@pytest.mark.parametrize("seed", SEEDS)
def test_an_eventful_record_gives_the_same_answers_packed(store, seed):
    chance = random.Random(seed)
    samples = eventful_readings(chance)
    days = sorted({each.taken.date() for each in samples})
    others = list(other_results(chance, samples))
    if seed % 2:  # A program has sent them, each a moment after it was taken; a few things were entered late.
        samples, others = (
            [replace(each, file="", row=None, entered=each.taken + timedelta(hours=late())) for each in group]
            for group, late in (
                (samples, lambda: 30 * (chance.random() < 0.01)),
                (others, lambda: chance.uniform(0, 9)),
            )
        )
    kinds = chance.sample(["oil_treated", "switched_off", "energised", "through_fault"], chance.randrange(3))
    events = [Event(kind, day := chance.choice(days), entered=START + (day - START.date()) * 1.001) for kind in kinds]
    cut = chance.randrange(len(samples))
    for part in chance.sample([samples[:cut], samples[cut:-5], others], 3):
        put(store, part, events, kv=132, year=1990)
    put(store, samples[-5:])
    assert_same_answers(store, [chance.choice(days), days[-1], days[-1] + timedelta(400)])


def test_corrections_withdrawals_and_merges_reach_the_packed_readings(store):
    day = date(2025, 1, 20)
    put(store, readings(150))
    arcing = put(store, readings(30, 150, **ARCING))
    put(store, readings(100, 180))
    assert coilwatch.assess_stored(store, "T1", as_of=day).condition == "urgent"
    assert_same_answers(store, [day])

    store.withdraw(arcing.number, STAMP)
    assert len(store.load("T1")[1].samples) == 250
    assert coilwatch.assess_stored(store, "T1", as_of=day).dga.status == 1
    first, second = (each.id for each in store.logbook("T1").samples[40:42])
    store.correct("T1", first, {"h2": 700}, STAMP)
    store.exclude("T1", second, STAMP)
    assert max(ppm for _, ppm in coilwatch.assess_stored(store, "T1", as_of=day).trends["h2"]) == 700
    assert_same_answers(store, [day])

    put(store, readings(100, 280), name="Twin")
    put(store, readings(20, 380))
    coilwatch.merge_assets(store, None, "Twin", "T1", STAMP)
    assert len(store.load("T1")[1].samples) == 369
    assert_same_answers(store, [day])


def test_readings_that_are_sent_one_by_one_are_packed_and_can_be_released(store):
    now = datetime.now().replace(minute=0, second=0, microsecond=0)
    for hours_ago in range(60, 0, -1):
        results = {**LEVELS, **(ARCING if hours_ago < 20 else {}), "co": 200 + hours_ago}
        recorded = store.record("T1", results, taken=now - timedelta(hours=hours_ago), source="monitor", create={})
    assert recorded.after.instructions
    assert_same_answers(store, [date.today()])
    store.release(["T1"], STAMP, despite_checks=True)
    assert coilwatch.assess_stored(store, "T1").instructions == []
    assert_same_answers(store, [date.today()])


def test_an_entry_is_compared_with_the_packed_reading_before_it(store):
    put(store, [*readings(120), *readings(120, 120, water=80)])
    assert load_asset(store.database, "T1").samples == []
    (question,) = (each for each in store.record("T1", {"water": 80}, taken="2025-01-03 10:30").changes if "?" in each)
    assert question == "Is this right? Water in oil is 80 ppm, and was 8 ppm on 3 Jan 2025."
    assert not [each for each in store.record("T1", {"water": 80}).changes if "?" in each]


def test_an_assessment_makes_samples_of_only_a_few_of_a_long_records_readings(store, monkeypatch):
    put(store, [*readings(5000), Sample({"buchholz_relay": "normal", **LEVELS}, START + timedelta(30))], kv=132)
    made, make = [], reading_blocks.PackedSamples.__call__
    monkeypatch.setattr(reading_blocks.PackedSamples, "__call__", lambda *given: made.append(1) or make(*given))
    recorded = store.record("T1", {**LEVELS, "h2": 21}, taken=START + timedelta(hours=5000), source="monitor")
    assert len(recorded.after.trends["h2"]) > 5000
    assert 0 < len(made) < 250


def test_the_assessment_before_an_entry_is_never_a_stale_one(store):
    put(store, readings(100))
    day = date(2025, 1, 10)
    first = store.record("T1", {"top_oil_gauge": 50}, taken=day, as_of=day)
    as_it_was = first.after.to_json()
    first.after.warnings.append("A caller's own remark.")
    second = store.record("T1", {"top_oil_gauge": 51}, taken=day, as_of=day)
    assert (second.before.to_json(), second.before.trends) == (as_it_was, first.after.trends)
    put(store, [Sample(ARCING, datetime(2025, 1, 9))])
    assert store.record("T1", {"top_oil_gauge": 52}, taken=day, as_of=day).before.condition == "urgent"
    later = day + timedelta(1)
    assert store.record("T1", {"top_oil_gauge": 53}, taken=day, as_of=later).before.as_of == later


def block_count(store):
    with store.database.reading() as connection:
        return connection.scalar(select(func.count()).select_from(READING_BLOCK))


def test_a_sweep_packs_the_readings_of_an_older_release_and_its_workers_can_take_them(store):
    put(store, readings(400))
    with store.database.writing() as connection:
        connection.execute(delete(READING_BLOCK))
    coilwatch.sweep(store, as_of=date(2025, 1, 17))
    assert block_count(store) == math.ceil(400 / 64)
    sent = pickle.loads(pickle.dumps(load_asset(store.database, "T1")))
    assert sent.unpack() == from_rows(store)


def test_damaged_blocks_give_way_to_the_rows(store, caplog):
    put(store, readings(100))
    with store.database.writing() as connection:
        connection.execute(update(READING_BLOCK).values(data=b"damaged"))
        rows = rows_of(connection, SAMPLE, [1])[1]
    assert store.load("T1")[1].samples == [sample_of(row) for row in rows]
    assert "packed readings are damaged" in caplog.text
