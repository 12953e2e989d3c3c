"""The cost of replaying a simulated hourly monitor, against one assessment of the same file.

python -m benchmarks.replay
"""

import random
import tempfile
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path

import coilwatch
from benchmarks.fleets import AS_OF

TYPICAL_PPM = {"h2": 20, "ch4": 30, "c2h6": 15, "c2h4": 12, "c2h2": 0.3, "co": 400, "co2": 3000, "water": 8}
HOURS_A_YEAR = 8760
LONGER_YEARS = 4
TARGET_RATIO = 3
ROUNDS = 3


def write_monitor_csv(path: Path, hours: int) -> Path:
    """Write a sound unit's readings, which scatter by 8 % and end on the day of the assessment."""
    draw, end = random.Random(1), datetime(AS_OF.year, AS_OF.month, AS_OF.day)
    lines = ["asset,date,source,year,kv," + ",".join(TYPICAL_PPM)]
    for hours_ago in range(hours, 0, -1):
        readings = ",".join(f"{ppm * draw.lognormvariate(0, 0.08):.2f}" for ppm in TYPICAL_PPM.values())
        lines.append(f"M1,{end - timedelta(hours=hours_ago)},monitor,1990,230,{readings}")
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def least_seconds(work: Callable[[], object]) -> float:
    """Return the processor time of the quickest of a few runs."""
    times = []
    for _ in range(ROUNDS):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def seconds_for(path: Path) -> tuple[float, float]:
    """Return the times of an assessment and of a replay. Each loads the knowledge and reads the file first."""

    def run(service: Callable[..., object]) -> object:
        knowledge = coilwatch.load_knowledge()
        return service(coilwatch.read_files([path]).fleet, knowledge, AS_OF)

    return least_seconds(lambda: run(coilwatch.assess_fleet)), least_seconds(lambda: run(coilwatch.replay))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        assess_s, replay_s = seconds_for(write_monitor_csv(Path(folder, "year.csv"), HOURS_A_YEAR))
        _, longer_s = seconds_for(write_monitor_csv(Path(folder, "years.csv"), LONGER_YEARS * HOURS_A_YEAR))
    print(f"A year of hourly readings: assess {assess_s:.2f} s, replay {replay_s:.2f} s")
    print(f"The replay takes {replay_s / assess_s:.1f} times as long (target: at most {TARGET_RATIO})")
    print(f"{LONGER_YEARS} times the readings take {longer_s / replay_s:.1f} times as long")


if __name__ == "__main__":
    main()
