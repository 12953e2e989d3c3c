"""How far the thermal models, with the guides' example constants, miss a real unit's measured temperatures.

python -m benchmarks.thermal_record [DATA_FOLDER]
"""

import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np

import coilwatch
from benchmarks.gas_cases import DEFAULT_DATA
from rul_models.arrays import Array

RATED_CURRENT_A = 175
MODELS = {"IEC": coilwatch.iec_temperatures, "IEEE": coilwatch.ieee_temperatures}


class Miss(NamedTuple):
    """Modelled less measured."""

    rms_k: float
    mean_k: float

    def __str__(self) -> str:
        return f"{self.rms_k:.1f} K ({self.mean_k:+.1f})"


def miss(modelled_c: Array, measured_c: Array) -> Miss:
    misses_k = modelled_c - measured_c
    return Miss(float(np.sqrt(np.nanmean(misses_k**2))), float(np.nanmean(misses_k)))


def misses(file: Path, model: str) -> tuple[Miss, Miss]:
    """Return the miss of the top oil and of the hot spot. The model runs free, on the load and the ambient alone."""
    record = np.genfromtxt(file, delimiter=",", skip_header=1, usecols=(1, 2, 3, 4))
    load_a, ambient_c, top_oil_c, hot_spot_c = record.T
    time = np.loadtxt(file, delimiter=",", skiprows=1, usecols=0, dtype="datetime64[m]")
    time_h = (time - time[0]) / np.timedelta64(1, "h")
    modelled = MODELS[model](time_h, load_a / RATED_CURRENT_A, ambient_c, cooling="ONAN")
    return miss(modelled.top_oil_c, top_oil_c), miss(modelled.hot_spot_c, hot_spot_c)


def main() -> None:
    folder = (Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_DATA) / "thermal-record"
    if not folder.is_dir():
        print(f"Skipped: the public record is not in {folder}")
        return
    print("Root-mean-square miss, and in brackets the mean of modelled less measured")
    for model in MODELS:
        for season in ("winter", "summer"):
            top_oil, hot_spot = misses(folder / f"{season}.csv", model)
            print(f"  {model:<5}{season}: top oil {top_oil}, hot spot {hot_spot}")


if __name__ == "__main__":
    main()
