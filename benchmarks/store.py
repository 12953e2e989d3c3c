"""Measures import speed, the cost of an unchanged sweep, tenfold scaling and, with --memory, a sweep's peak memory."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.fleets import AS_OF, write_fleet_csv
from coilwatch.intake import read_files
from coilwatch.site import load_knowledge
from coilwatch.store import Store
from coilwatch.sweeping import sweep

SAMPLES = 20
MEMORY_SAMPLES = 3


class Seconds(NamedTuple):
    importing: float
    importing_again: float
    first_sweep: float
    unchanged_sweep: float


def measure(folder: Path, assets: int) -> Seconds:
    """In one process. An import is timed from the file's bytes to the commit."""
    file, knowledge = write_fleet_csv(folder / f"{assets}.csv", assets, SAMPLES), load_knowledge()
    with Store(folder / f"{assets}.db", create=True) as store:
        steps = [lambda: store.import_fleet(read_files([file], knowledge).fleet)] * 2
        steps += [lambda: sweep(store, knowledge, AS_OF)] * 2
        seconds = []
        for step in steps:
            start = time.perf_counter()
            step()
            seconds.append(time.perf_counter() - start)
    return Seconds(*seconds)


def peak_mb(*arguments: str) -> float:
    """Of one command, on Linux or macOS."""
    process = subprocess.Popen([sys.executable, "-m", "coilwatch", *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"coilwatch {arguments[0]} failed")
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def measure_memory(folder: Path, assets: int) -> None:
    file, db = write_fleet_csv(folder / "large.csv", assets, MEMORY_SAMPLES), str(folder / "large.db")
    print(f"import of {assets:,} assets of {MEMORY_SAMPLES} samples: {peak_mb('import', str(file), '--db', db):.0f} MB")
    for label in ("first", "unchanged"):
        start = time.perf_counter()
        peak = peak_mb("sweep", "--json", "--workers", "1", "--as-of", str(AS_OF), "--db", db)
        print(f"{label} sweep --json in one process: {peak:.0f} MB (under 1,000), {time.perf_counter() - start:.1f} s")
    print(f"the store: {Path(db).stat().st_size / 1e6:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--assets", type=int, default=5000)
    parser.add_argument("--memory", type=int, nargs="?", const=100_000, metavar="ASSETS")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if options.memory:
            measure_memory(folder, options.memory)
            return
        measure(folder, 3)  # Loads the libraries, which is no part of any figure.
        small, large = measure(folder, options.assets // 10), measure(folder, options.assets)
    rows = options.assets * SAMPLES
    print(f"{options.assets:,} assets of {SAMPLES} samples, SQLite, one process")
    print(f"import: {rows / large.importing:,.0f} rows/s (at least 10,000); again: {rows / large.importing_again:,.0f}")
    print(f"first sweep: {large.first_sweep:.1f} s, {1000 * large.first_sweep / options.assets:.2f} ms an asset")
    print(f"unchanged sweep: {large.unchanged_sweep / large.first_sweep:.2%} of the first (at most 10%)")
    print(
        f"ten times the assets: import {large.importing / small.importing:.1f} times, "
        f"sweep {large.first_sweep / small.first_sweep:.1f} times (at most 12)"
    )


if __name__ == "__main__":
    main()
