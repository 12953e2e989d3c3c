"""Measures import speed, the cost of an unchanged sweep, tenfold scaling and, with --memory, a sweep's peak memory."""

import argparse
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.fleets import AS_OF, write_fleet_csv
from coilwatch.intake import read_files
from coilwatch.knowledge.local import load_knowledge
from coilwatch.public_store import Store
from coilwatch.services.sweeps.sweep import sweep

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
    """Of one command with its worker processes, sampled ten times a second."""
    process, peak = psutil.Popen([sys.executable, "-m", "coilwatch", *arguments], stdout=subprocess.DEVNULL), 0
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
        time.sleep(0.1)
    if process.returncode:
        raise SystemExit(f"coilwatch {arguments[0]} failed")
    return peak / 1e6


def best_of(runs: int, folder: Path, assets: int) -> Seconds:
    """The least time of each step, which other work on the machine can only lengthen."""
    measured = [measure(Path(tempfile.mkdtemp(dir=folder)), assets) for _ in range(runs)]
    return Seconds(*map(min, zip(*measured, strict=True)))


def measure_memory(folder: Path, assets: int) -> None:
    file, db = write_fleet_csv(folder / "large.csv", assets, MEMORY_SAMPLES), str(folder / "large.db")
    print(f"import of {assets:,} assets of {MEMORY_SAMPLES} samples: {peak_mb('import', str(file), '--db', db):.0f} MB")
    for label in ("first", "unchanged"):
        start = time.perf_counter()
        peak = peak_mb("sweep", "--json", "--as-of", str(AS_OF), "--db", db)
        print(
            f"{label} sweep --json, all its processes: {peak:.0f} MB (under 1,000), {time.perf_counter() - start:.1f} s"
        )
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
        small, large = best_of(3, folder, options.assets // 10), best_of(3, folder, options.assets)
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
