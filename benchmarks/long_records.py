"""What five years of a monitor's hourly readings cost, against a unit with 20 samples. All data are simulated.

Times are mean CPU times, with the web app in this process.

python -m benchmarks.long_records [--units 200]
"""

import argparse
import json
import math
import random
import sqlite3
import statistics
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import partial
from itertools import count
from pathlib import Path

import httpx
import numpy as np
from fastapi.testclient import TestClient

import coilwatch
from coilwatch import Asset, Fleet, History, Sample, Stamp, Store
from coilwatch.store.records.reading_blocks import KEPT
from coilwatch.store.records.samples import PACKED_COLUMNS
from coilwatch.web.app import create_app
from engine.asset import Source

HOURS = 5 * 365 * 24
TARGET_RATIO = 1.5
ENTRIES, VIEWS, COLD_REPEATS = 36, 21, 5
PAGES = ("/asset?", "/asset?tab=gas&", "/asset/history?", "/asset/enter?form=oil_sample&")
STAMP = Stamp("benchmark")
LEVELS = {"h2": 18, "ch4": 14, "c2h6": 11, "c2h4": 7, "c2h2": 0, "co": 280, "co2": 2400, "water": 7}
"""In ppm. Each grows by a tenth a year, swings with the seasons, and scatters by 4 %."""
END = datetime.combine(date.today() - timedelta(5), datetime.min.time())


def results_at(taken: datetime, chance: random.Random) -> dict[str, float | str]:
    years = 5 + (taken - END) / timedelta(365)
    factor = 1 + 0.1 * years + 0.05 * math.sin(2 * math.pi * years)
    return {exam: round(level * factor * chance.gauss(1, 0.04), 1) + 0.0 for exam, level in LEVELS.items()}


def samples_at(times: list[datetime], source: Source, seed: int) -> list[Sample]:
    chance = random.Random(seed)
    return [Sample(results_at(taken, chance), taken, file="export.csv", source=source) for taken in times]


def laboratory_samples(seed: int) -> list[Sample]:
    return samples_at([END - timedelta(91 * back + 30) for back in range(20)][::-1], "laboratory", seed)


def readings(first_hour: int, end_hour: int, seed: int) -> list[Sample]:
    """Hours count from `END`."""
    return samples_at([END + timedelta(hours=hour) for hour in range(first_hour, end_hour)], "monitor", seed)


def with_acetylene(sample: Sample) -> Sample:
    return replace(sample, values={**sample.values, "c2h2": round(6 * sample.values["c2h4"], 1)})


def put(store: Store, samples: dict[str, list[Sample]]) -> None:
    assets = {name: Asset(name, nameplate={"kv": 132, "mva": 60, "year": 1975}) for name in samples}
    store.import_fleet(Fleet(assets, {name: History(own) for name, own in samples.items()}), STAMP)


def compare(work: str, request: Callable[[bool], httpx.Response], repeats: int) -> None:
    """Time a request for the long unit and for a short one, in turns."""

    def cpu_ms(is_long: bool) -> float:
        start = time.process_time()
        request(is_long).raise_for_status()
        return 1000 * (time.process_time() - start)

    def from_the_store_ms() -> float:
        KEPT.clear()
        return cpu_ms(True)

    cpu_ms(True)
    pairs = [(cpu_ms(True), cpu_ms(False)) for _ in range(repeats)]
    long_ms, short_ms = (statistics.mean(each) for each in zip(*pairs, strict=True))
    cold_ratio = statistics.median(from_the_store_ms() / cpu_ms(False) for _ in range(COLD_REPEATS))
    print(
        f"{work}: {long_ms:.0f} ms against {short_ms:.0f} ms, {long_ms / short_ms:.2f} times as long "
        f"(target {TARGET_RATIO}); {cold_ratio:.2f} if the server has not seen the unit lately"
    )


def time_requests(file: Path) -> None:
    """The long unit has the short units' 20 samples too. Each short one takes a single entry, and so stays short."""
    with Store(file, create=True) as store:
        short_units = {f"Short {number}": laboratory_samples(0) for number in range(3 * (ENTRIES + COLD_REPEATS) + 1)}
        record = [*laboratory_samples(0), *readings(-HOURS, 0, 0)]
        arced = [with_acetylene(each) if END - each.taken < timedelta(365) else each for each in record]
        put(store, {"Long": record, "Arced": arced, **short_units})
        coilwatch.sweep(store)
    chance, hours, short_numbers = random.Random(1), count(), count(1)
    with Store(file) as store:
        client = TestClient(create_app(store), base_url="http://127.0.0.1")

        def enter(is_long: bool, results: dict[str, float | str], unit: str = "Long", **more: str) -> httpx.Response:
            asset = unit if is_long else f"Short {next(short_numbers)}"
            return client.post("/api/results", json={"asset": asset, "results": results, **more})

        def enter_reading(is_long: bool, unit: str = "Long") -> httpx.Response:
            taken = END + timedelta(hours=next(hours))
            sample = Sample(results_at(taken, chance))
            results = with_acetylene(sample).values if is_long and unit == "Arced" else sample.values
            return enter(is_long, results, unit, date=taken.isoformat(), source="monitor")

        for page in PAGES:
            client.get(f"{page}id=Short 0")  # Its templates are compiled once.
            compare(page, lambda is_long, page=page: client.get(f"{page}id={'Long' if is_long else 'Short 0'}"), VIEWS)
        compare("A new reading", enter_reading, ENTRIES)
        compare(
            "A gauge's value",
            lambda is_long: enter(is_long, {"top_oil_gauge": chance.randrange(4000, 6000) / 100}),
            ENTRIES,
        )
        compare("A new reading, a year into an alarm", partial(enter_reading, unit="Arced"), COLD_REPEATS)


def copy_first_record(file: Path) -> None:
    """Give every unit the first one's samples and blocks. Importing each would take ten times as long."""
    with closing(sqlite3.connect(file)) as store, store:
        (rows,) = store.execute("SELECT max(id) FROM sample").fetchone()
        columns = ", ".join(["change_id", *PACKED_COLUMNS])
        blocks = store.execute(
            "SELECT last_sample_id, samples, other_ids, exams, kinds, data FROM reading_block"
        ).fetchall()
        store.execute("UPDATE asset SET stored_bytes = (SELECT stored_bytes FROM asset WHERE key = 1)")
        for (key,) in store.execute("SELECT key FROM asset WHERE key > 1").fetchall():
            shift = (key - 1) * rows
            copy = f"SELECT id + ?, ?, {columns} FROM sample WHERE id <= ?"
            store.execute(f"INSERT INTO sample (id, asset_key, {columns}) {copy}", (shift, key, rows))
            for last_id, samples, other_ids, exams, kinds, data in blocks:
                others = [each + shift for each in json.loads(other_ids)]
                numbers = np.frombuffer(data, "<i8").copy()
                numbers[: samples - len(others)] += shift  # A block begins with its samples' ids.
                block = (key, last_id + shift, samples, json.dumps(others), f"{key} {last_id}", exams, kinds)
                store.execute(
                    "INSERT INTO reading_block VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", (*block, numbers.tobytes())
                )


def time_sweep(file: Path, units: int) -> None:
    names = [f"M{number:03}" for number in range(units)]
    record = [*laboratory_samples(0), *readings(-HOURS, 0, 0)]
    with Store(file, create=True) as store:
        put(store, {name: record if name == names[0] else [] for name in names})
        copy_first_record(file)
        coilwatch.sweep(store)
        assert store.load(names[-1])[1].samples == record, "the copies are not whole"
        start = time.process_time()
        put(store, {name: readings(0, 24, seed) for seed, name in enumerate(names)})
        imported = time.process_time()
        swept = coilwatch.sweep(store)
        print(
            f"One new day for {units} such units: import {imported - start:.1f} CPU seconds; sweep of "
            f"{swept.reassessed} on one core {time.process_time() - imported:.1f}. "
            f"The store has {file.stat().st_size / units / 1e6:.0f} MB for each"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--units", type=int, default=200, help="How many the sweep has. 0 leaves it out.")
    units = parser.parse_args().units
    with tempfile.TemporaryDirectory() as folder:
        time_requests(Path(folder, "two.db"))
        if units:
            time_sweep(Path(folder, "many.db"), units)


if __name__ == "__main__":
    main()
