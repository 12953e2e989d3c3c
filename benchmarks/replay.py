"""The cost of replaying a simulated hourly monitor, against one assessment of the same file.

python -m benchmarks.replay
"""

import random
import tempfile
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path
from statistics import median

import coilwatch
from benchmarks.fleets import AS_OF

TYPICAL_PPM = {"h2": 20, "ch4": 30, "c2h6": 15, "c2h4": 12, "c2h2": 0.3, "co": 400, "co2": 3000, "water": 8}
HOURS_A_YEAR = 8760
LONGER_YEARS = 4
TARGET_RATIO = 3
ROUNDS = 5


def write_monitor_csv(path: Path, hours: int) -> Path:
    """Write a sound unit's readings, which scatter by 8 % and end on the day of the assessment."""
    draw, end = random.Random(1), datetime(AS_OF.year, AS_OF.month, AS_OF.day)
    lines = ["asset,date,source,year,kv," + ",".join(TYPICAL_PPM)]
    for hours_ago in range(hours, 0, -1):
        readings = ",".join(f"{ppm * draw.lognormvariate(0, 0.08):.2f}" for ppm in TYPICAL_PPM.values())
        lines.append(f"M1,{end - timedelta(hours=hours_ago)},monitor,1990,230,{readings}")
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def seconds(service: Callable[..., object], path: Path) -> float:
    """Return the processor time to load the knowledge, read the file and answer."""
    started = time.process_time()
    knowledge = coilwatch.load_knowledge()
    service(coilwatch.read_files([path]).fleet, knowledge, AS_OF)
    return time.process_time() - started


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        year = write_monitor_csv(Path(folder, "year.csv"), HOURS_A_YEAR)
        years = write_monitor_csv(Path(folder, "years.csv"), LONGER_YEARS * HOURS_A_YEAR)
        work = [(coilwatch.assess_fleet, year), (coilwatch.replay, year), (coilwatch.replay, years)]
        # In turns, since a shared machine's speed drifts.
        rounds = [[seconds(service, path) for service, path in work] for _ in range(ROUNDS)]
    assess_s, replay_s, _ = map(median, zip(*rounds, strict=True))
    ratio = median(replay / assess for assess, replay, _ in rounds)
    growth = median(longer / replay for _, replay, longer in rounds)
    print(f"A year of hourly readings: assess {assess_s:.2f} s, replay {replay_s:.2f} s")
    print(f"The replay takes {ratio:.1f} times as long (target: at most {TARGET_RATIO})")
    print(f"{LONGER_YEARS} times the readings take {growth:.1f} times as long")


if __name__ == "__main__":
    main()
