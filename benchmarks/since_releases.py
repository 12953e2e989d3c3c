"""The speed of `coilwatch assess --json` on one core, against each release. It needs the git history.

python -m benchmarks.since_releases
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.fleets import AS_OF, write_fleet_csv

MOST_TIME_RATIOS = {"284fb5b": 0.8, "b111a0e": 1.15}
"""For each release, the target: the most time that this code may take, as a multiple of that release's."""
ASSETS, SAMPLES, ROUNDS = 2000, 20, 3
ROOT = Path(__file__).resolve().parent.parent


def unpack_release(commit: str, folder: Path) -> Path:
    """Write a release's files into a new folder, and return it."""
    folder.mkdir()
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True).stdout
    subprocess.run(["tar", "-x"], cwd=folder, input=archive, check=True)
    return folder


def assess_seconds(sources: list[Path], fleet: Path) -> list[float]:
    """Return the processor time of one run of each source, from the interpreter's start to its exit.

    A shared machine's speed drifts by the second. So they run at once on one core, and meet the same drift.
    """
    runs = [_start(source, fleet) for source in sources]
    seconds = []
    for run in runs:
        _, status, usage = os.wait4(run.pid, 0)
        run.returncode = os.waitstatus_to_exitcode(status)
        if run.returncode:
            raise subprocess.CalledProcessError(run.returncode, run.args)
        seconds.append(usage.ru_utime + usage.ru_stime)
    return seconds


def _start(source: Path, fleet: Path) -> "subprocess.Popen[bytes]":
    # All versions keep their compiled modules, as an installed package does.
    environment = os.environ | {"PYTHONPATH": str(source), "PYTHONPYCACHEPREFIX": str(fleet.parent / "compiled")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    arguments = ["assess", str(fleet), "--json", "--as-of", str(AS_OF), "--workers", "1"]
    return subprocess.Popen(
        [sys.executable, "-m", "coilwatch", *arguments],
        cwd=fleet.parent,
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def main() -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sources = [ROOT, *(unpack_release(commit, folder / commit) for commit in MOST_TIME_RATIOS)]
        for source in sources:
            assess_seconds([source], write_fleet_csv(folder / "warm-up.csv", 20, SAMPLES))
        fleet = write_fleet_csv(folder / "fleet.csv", ASSETS, SAMPLES)
        rounds = [assess_seconds(sources, fleet) for _ in range(ROUNDS)]
    now_s = statistics.median(times[0] for times in rounds)
    print(f"assess --json, {ASSETS:,} assets of {SAMPLES} samples: {now_s:.1f} s")
    for place, (commit, target) in enumerate(MOST_TIME_RATIOS.items(), start=1):
        ratios = sorted(times[0] / times[place] for times in rounds)
        print(
            f"{statistics.median(ratios):.2f} times as long as {commit}, from {ratios[0]:.2f} to {ratios[-1]:.2f} "
            f"over {ROUNDS} rounds (target: at most {target})"
        )


if __name__ == "__main__":
    main()
