"""What a distribution transformer with a year of 15-minute meter readings costs to import, keep and sweep.

python -m benchmarks.metered
"""

import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.fleets import AS_OF
from coilwatch import Store, load_knowledge, read_files
from coilwatch.services.sweeps.sweep import sweep

UNITS, READINGS = 100, 35_040
MILLION = 1_000_000


def write_unit_csv(folder: Path, number: int) -> Path:
    """Load and ambient with daily and yearly cycles, at the precision that a meter gives."""
    random = np.random.default_rng(number)
    quarters = np.arange(READINGS)
    times = np.datetime64(AS_OF, "m") - 15 * quarters[::-1]
    day, year = np.sin(2 * np.pi * quarters / 96), np.cos(2 * np.pi * quarters / READINGS)
    load_pu = np.abs(random.uniform(0.3, 0.8) * (1 + 0.4 * day + 0.2 * year + random.normal(0, 0.1, READINGS)))
    ambient_c = 12 + 10 * year + 4 * day + random.normal(0, 0.5, READINGS)
    rows = zip(np.datetime_as_string(times).tolist(), load_pu.tolist(), ambient_c.tolist(), strict=True)
    path = folder / f"D{number:03}.csv"
    lines = (f"{path.stem},{when},{load:.3f},{ambient:.1f}\n" for when, load, ambient in rows)
    path.write_text("asset,time,load (pu),ambient\n" + "".join(lines), encoding="utf-8")
    return path


def main() -> None:
    knowledge = load_knowledge()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        nameplates = folder / "nameplates.csv"
        nameplates.write_text("asset,year,cooling\n" + "".join(f"D{n:03},{1980 + n % 40},ONAN\n" for n in range(UNITS)))
        files = [write_unit_csv(folder, number) for number in range(UNITS)]
        with Store(folder / "metered.db", create=True) as store:
            store.import_fleet(read_files([nameplates], knowledge).fleet)
            start = time.perf_counter()
            for file in files:
                store.import_fleet(read_files([file], knowledge).fleet)
            import_s = (time.perf_counter() - start) / UNITS
            start = time.perf_counter()
            sweep(store, knowledge, AS_OF)
            sweep_s = (time.perf_counter() - start) / UNITS
        stored_bytes = (folder / "metered.db").stat().st_size / UNITS
    print(f"Each of {UNITS} units with {READINGS:,} readings, SQLite, one process; then a million such units")
    print(f"import: {import_s:.3f} s; {import_s * MILLION / 3600:.0f} h. {import_s / sweep_s:.0f} times the sweep")
    print(f"sweep: {1000 * sweep_s:.0f} ms; {sweep_s * MILLION / 3600:.1f} h")
    print(f"store: {stored_bytes / 1e3:.0f} kB; {stored_bytes * MILLION / 1e9:.0f} GB")


if __name__ == "__main__":
    main()
