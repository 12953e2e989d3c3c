"""Seeded, simulated fleets for the benchmarks. They vary as real ones do, so that no cache is flattered."""

import csv
from datetime import date, timedelta
from pathlib import Path

import numpy as np

AS_OF = date(2026, 6, 30)
"""No sample is later than this."""

# Exam -> the fleet's median, its spread between units (of the logarithm), and the decimals that a laboratory prints.
_EXAMS = {
    "h2": (12, 1.2, 0),
    "ch4": (9, 1.2, 0),
    "c2h6": (9, 1.4, 0),
    "c2h4": (5, 1.2, 0),
    "c2h2": (0.08, 1.6, 0),
    "co": (150, 1.0, 0),
    "co2": (1700, 0.8, 0),
    "o2": (5000, 0.9, 0),
    "n2": (70000, 0.15, 0),
    "water": (15, 0.6, 0),
    "oil_temperature": (42, 0.2, 0),
    "acid_number": (0.04, 0.8, 3),
    "interfacial_tension": (34, 0.15, 1),
    "breakdown_d1816_2mm": (50, 0.18, 0),
    "furfural": (0.06, 1.3, 3),
}
_HIGHEST = {"oil_temperature": 95, "interfacial_tension": 55, "breakdown_d1816_2mm": 90, "furfural": 15}
# Hydrogen, methane, ethane, ethylene and acetylene, as each kind of fault adds them.
_FAULT_MIXTURES = np.array(
    [
        [90, 8, 2, 0, 0],
        [45, 8, 1, 8, 38],
        [35, 12, 2, 22, 29],
        [15, 45, 32, 8, 0],
        [10, 38, 14, 38, 0],
        [10, 25, 8, 55, 2],
    ]
)
_FAULTY_SHARE = 0.12
_NAMEPLATE = {
    "kv": [13.8, 24.9, 34.5, 69, 115, 138, 161, 230, 345],
    "mva": [2.5, 10, 20, 33, 45, 67, 100, 224],
    "cooling": ["ONAN", "ONAF", "ONAF", "OFAF", "ODAF", ""],
    "fluid": ["mineral"] * 9 + ["natural_ester"],
    "paper": ["kraft", "upgraded", ""],
    "preservation": ["free_breathing", "gas_blanket", "sealed", "membrane", ""],
    "criticality": ["low", "medium", "medium", "high", "critical"],
}


def write_fleet_csv(path: Path, assets: int, samples: int = 20, seed: int = 1) -> Path:
    """One wide table with the nameplate beside the results."""
    random = np.random.default_rng(seed)
    medians, spreads, decimals = (np.array(column) for column in zip(*_EXAMS.values(), strict=True))
    highest = np.array([_HIGHEST.get(exam, 200_000) for exam in _EXAMS])
    progress = np.linspace(0, 1, samples + 1)[1:, None]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["asset", "date", "site", "year", *_NAMEPLATE, *_EXAMS])
        for number in range(assets):
            gap_days = min(int(random.choice([91, 182, 365])), 40 * 365 // samples)
            days_ago = random.integers(0, 500) + gap_days * np.arange(samples)[::-1] + random.integers(0, 3, samples)
            levels = medians * np.exp(spreads * random.normal(size=len(_EXAMS)))
            drift = np.exp(spreads * random.normal(0.1, 0.3, len(_EXAMS)) * (progress - 1))
            values = levels * drift * np.exp(0.2 * spreads * random.normal(size=(samples, len(_EXAMS))))
            if random.random() < _FAULTY_SHARE:
                mixture = _FAULT_MIXTURES[random.integers(len(_FAULT_MIXTURES))] * np.exp(
                    random.normal(1.5, 1.2, 5) / 2
                )
                values[:, :5] += mixture * np.exp(random.normal(0.5, 1)) * progress ** random.integers(2, 12)
            rounded = np.round(np.minimum(values, highest) * 10.0**decimals) / 10.0**decimals
            year = AS_OF.year - days_ago[0] // 365 - 1 - random.integers(0, 35)
            nameplate = [
                f"Site {number % 97}",
                year,
                *(each[random.integers(len(each))] for each in _NAMEPLATE.values()),
            ]
            for days, row in zip(days_ago.tolist(), rounded.tolist(), strict=True):
                writer.writerow(
                    [f"T{number:06}", AS_OF - timedelta(days), *nameplate, *(f"{value:g}" for value in row)]
                )
    return path
