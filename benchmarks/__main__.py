"""Runs every benchmark, each in a process of its own: `make bench`."""

import subprocess
import sys

BENCHMARKS = (
    "gas_typing",
    "verdicts",
    "calibration",
    "thermal",
    "thermal_record",
    "cooling",
    "assess",
    "since_releases",
    "replay",
    "store",
    "metered",
    "long_records",
    "web",
    "phone",
    "slips",
    "kills",
    "plan",
    "backtest",
)

if __name__ == "__main__":
    failed = []
    for name in BENCHMARKS:
        print(f"\n== {name}", flush=True)
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=False).returncode:
            failed.append(name)
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
