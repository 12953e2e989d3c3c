"""The speed of `coilwatch assess`, against plain experta and against itself at a tenth of the size.

python -m benchmarks.assess
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.fleets import AS_OF, write_fleet_csv
from coilwatch.intake import read_files
from coilwatch.services.assessing.in_memory import assess_fleet
from engine import expert_system
from reports.pages import asset_page
from signatures.loader import load_knowledge

ASSETS, SAMPLES = 5000, 20
PLAIN_RULES, PLAIN_FACTS = 80, 25


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The median of several runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def command_seconds(*arguments: object, repeats: int = 3) -> float:
    """From starting the interpreter to its exit, in an empty folder."""
    command = [sys.executable, "-m", "coilwatch", *map(str, arguments)]
    with tempfile.TemporaryDirectory() as folder:
        quiet = subprocess.DEVNULL
        return seconds(lambda: subprocess.run(command, cwd=folder, stdout=quiet, stderr=quiet, check=True), repeats)


def plain_experta_seconds() -> float:
    """Matching alone for one asset: reset, declare 25 facts one by one, and run 80 rules of one pattern each."""
    members = {
        f"rule_{index}": expert_system.Rule(
            expert_system.Fact(exam=f"exam_{index % 40}", grade="abnormal" if index < 40 else "marginal")
        )(lambda engine: None)
        for index in range(PLAIN_RULES)
    }
    engine = type("Plain", (expert_system.KnowledgeEngine,), members)()

    def match() -> None:
        engine.reset()
        for index in range(PLAIN_FACTS):
            engine.declare(expert_system.Fact(exam=f"exam_{index}", grade="abnormal" if index % 4 == 0 else "normal"))
        engine.run()

    return seconds(match, repeats=201)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        plain_s = []

        def assess_seconds(assets: int, samples: int, *more: object) -> float:
            path = write_fleet_csv(folder / f"{assets}x{samples}.csv", assets, samples)
            times = []
            for _ in range(3):
                plain_s.append(plain_experta_seconds())  # In turns, since a shared machine's speed drifts.
                times.append(command_seconds("assess", path, "--json", "--as-of", AS_OF, *more, repeats=1))
            return statistics.median(times)

        all_cores_s, one_core_s = assess_seconds(ASSETS, SAMPLES), assess_seconds(ASSETS, SAMPLES, "--workers", 1)
        plain_ms = 1000 * statistics.median(plain_s)
        print(f"Plain experta, matching alone: {plain_ms:.1f} ms an asset")
        for cores, total_s in (("all cores", all_cores_s), ("one core", one_core_s)):
            each_ms = 1000 * total_s / ASSETS
            print(
                f"assess --json, {ASSETS:,} assets of {SAMPLES} samples, {cores}: {total_s:.1f} s, {each_ms:.2f} ms an "
                f"asset, {each_ms / plain_ms:.2f} of plain experta (target 0.5)"
            )
        tenth_s = assess_seconds(ASSETS // 10, SAMPLES, "--workers", 1)
        longer_s = assess_seconds(ASSETS // 10, SAMPLES * 10, "--workers", 1)
        print(f"Ten times the assets: {one_core_s / tenth_s:.1f} times the time (target 12)")
        print(f"Ten times the samples: {longer_s / tenth_s:.1f} times the time (target 12)")

        knowledge = load_knowledge()
        fleet = read_files([write_fleet_csv(folder / "reports.csv", 100, SAMPLES)], knowledge).fleet
        assessments = assess_fleet(fleet, knowledge, AS_OF).assets
        page_s = [seconds(lambda each=each: asset_page(each, knowledge)) for each in assessments]
        print(f"One report: median {statistics.median(page_s):.3f} s, slowest {max(page_s):.3f} s (target 0.1)")

        one = write_fleet_csv(folder / "one.csv", 1, SAMPLES)
        print(f"coilwatch --help: {command_seconds('--help', repeats=7):.2f} s (target 0.3)")
        print(f"One asset and its report, cold: {command_seconds('assess', one, repeats=5):.2f} s (target 2)")


if __name__ == "__main__":
    main()
