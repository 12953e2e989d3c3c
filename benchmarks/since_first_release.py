"""The speed of `coilwatch assess --json` on one core, against the first release. It needs the git history.

python -m benchmarks.since_first_release
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.fleets import AS_OF, write_fleet_csv

FIRST_RELEASE = "284fb5b"
ASSETS, SAMPLES, ROUNDS = 2000, 20, 3
TARGET_RATIO = 1.25
ROOT = Path(__file__).resolve().parent.parent


def unpack_release(folder: Path) -> Path:
    """Write the first release's files into a new folder, and return it."""
    folder.mkdir()
    archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    subprocess.run(["tar", "-x"], cwd=folder, input=archive, check=True)
    return folder


def assess_seconds(source: Path, fleet: Path) -> float:
    """Return the processor time of one run of the code in `source`, from the interpreter's start to its exit."""
    # Both versions keep their compiled modules, as an installed package does.
    environment = os.environ | {"PYTHONPATH": str(source), "PYTHONPYCACHEPREFIX": str(fleet.parent / "compiled")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    arguments = ["assess", str(fleet), "--json", "--as-of", str(AS_OF), "--workers", "1"]
    before_s = _children_seconds()
    subprocess.run(
        [sys.executable, "-m", "coilwatch", *arguments],
        cwd=fleet.parent,
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        check=True,
    )
    return _children_seconds() - before_s


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sources = unpack_release(folder / "release"), ROOT
        for source in sources:
            assess_seconds(source, write_fleet_csv(folder / "warm-up.csv", 20, SAMPLES))
        fleet = write_fleet_csv(folder / "fleet.csv", ASSETS, SAMPLES)
        # In turns, since a shared machine's speed drifts.
        rounds = [[assess_seconds(source, fleet) for source in sources] for _ in range(ROUNDS)]
    then_s, now_s = (statistics.median(times) for times in zip(*rounds, strict=True))
    ratios = sorted(then / now for then, now in rounds)
    print(f"assess --json, {ASSETS:,} assets of {SAMPLES} samples: {now_s:.1f} s; {FIRST_RELEASE} {then_s:.1f} s")
    print(
        f"{statistics.median(ratios):.2f} times as fast, from {ratios[0]:.2f} to {ratios[-1]:.2f} over {ROUNDS} rounds "
        f"(target {TARGET_RATIO})"
    )


if __name__ == "__main__":
    main()
