"""The cost of replaying a simulated hourly monitor, against one assessment of the same file.

python -m benchmarks.replay
"""

import os
import random
import subprocess
import sys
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


def command_seconds(command: str, path: Path) -> float:
    """Return the processor time of a command on one core, from the interpreter's start to its exit."""
    arguments = [command, str(path), "--json", "--as-of", str(AS_OF), "--workers", "1"]
    before = os.times()
    subprocess.run([sys.executable, "-m", "coilwatch", *arguments], cwd=path.parent, capture_output=True, check=True)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def call_seconds(service: Callable[..., object], path: Path) -> float:
    """Return the processor time to read the file and answer, in a program that is already running."""
    started = time.process_time()
    service(coilwatch.read_files([path]).fleet, None, AS_OF)
    return time.process_time() - started


def one_round(year: Path, years: Path) -> tuple[float, float, float]:
    """Return replay over assess, as commands and as calls, and the longer replay over the shorter."""
    as_commands = command_seconds("replay", year) / command_seconds("assess", year)
    assess_s, replay_s = call_seconds(coilwatch.assess_fleet, year), call_seconds(coilwatch.replay, year)
    return as_commands, replay_s / assess_s, call_seconds(coilwatch.replay, years) / replay_s


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        year = write_monitor_csv(Path(folder, "year.csv"), HOURS_A_YEAR)
        years = write_monitor_csv(Path(folder, "years.csv"), LONGER_YEARS * HOURS_A_YEAR)
        rounds = [one_round(year, years) for _ in range(ROUNDS)]
    as_commands, as_calls, growth = map(median, zip(*rounds, strict=True))
    print(f"A year of hourly readings: replay takes {as_commands:.1f} times as long as assess (target {TARGET_RATIO})")
    print(f"Without the start of the program: {as_calls:.1f} times")
    print(f"{LONGER_YEARS} times the readings take {growth:.1f} times as long")


if __name__ == "__main__":
    main()
