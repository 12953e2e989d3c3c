"""Checks that `paper_life`'s 90 % intervals hold the truth nine times in ten, and are narrow enough to use.

The simulated units are aged year by year by code that shares nothing with the model.
"""

import csv
import sys
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from rul_models.paper.correlations import chendong_furfural_ppm
from rul_models.paper.furan_level import DRIFT_DP, FLOOR_DP, FLOOR_PPM
from rul_models.paper.life_inputs import PaperLifeInputs
from rul_models.paper.life_state import LOGISTIC_SCALE, PaperState, infer_states, past_dp
from rul_models.registry import estimate_life

UTILITY_FLEET = Path(__file__).resolve().parents[2] / "shared" / "data" / "utility-fleet"
YEARS = np.arange(3000)
PLANNING_YEARS = 50
PERCENTILES = np.array([0.05, 0.5, 0.95])
# In service 2FAL also breaks down and escapes, so it climbs more slowly than Chendong's relation implies. This share
# was fitted to one utility's fleet.
_SHARE_OF_AGEING_SHOWN = 0.2
_UNDETECTED_MARGIN_DP = 43.0  # a result below detection is typically 0.7 of the floor that stands for it


def saleh_rate(hot_spot_c: np.ndarray, water_pct: np.ndarray, breathing: bool, upgraded: bool) -> np.ndarray:
    water = np.polyval([3.07e6, 1.693e8, 1.166e8, 5.327e7], water_pct) / (3 if upgraded else 1)
    energy = 8.314 * (hot_spot_c + 273)
    return water * np.exp(-111_000 / energy) + breathing * 1126 * np.exp(-74_000 / energy)


def iec_annex_rate(hot_spot_c: np.ndarray, water_pct: np.ndarray, breathing: bool, upgraded: bool) -> np.ndarray:
    """IEC 60076-7 Annex A, from memory and unconfirmed: here it need only be different."""
    factors, joules, in_air = ((1.6e4, 3e4, 6.1e4), 86e3, (3.2e4, 82e3))
    if not upgraded:
        factors, joules, in_air = ((4.1e10, 1.5e11, 4.5e11), 128e3, (4.6e5, 89e3))
    energy = 8.314 * (hot_spot_c + 273)
    without_air = np.interp(water_pct, (0.5, 1.5, 3.5), factors) * np.exp(-joules / energy)
    return np.maximum(without_air, breathing * in_air[0] * np.exp(-in_air[1] / energy))


@dataclass(frozen=True)
class World:
    rate_per_h: Callable[[np.ndarray, np.ndarray, bool, bool], np.ndarray]
    log_furfural: tuple[float, float]  # intercept, and fall for each DP


SAME = World(saleh_rate, (1.51, 0.0035))
OTHERS = {
    "IEC Annex A and Vuarchex": World(iec_annex_rate, (2.6, 0.0049)),
    "IEC Annex A and Burton": World(iec_annex_rate, (2.5, 0.005)),
    "IEC Annex A and Pahlavanpour": World(iec_annex_rate, (1.4394, 0.0046)),
    "IEC Annex A and Dong": World(iec_annex_rate, (1.82, 0.0025)),
}


def simulate_unit(world: World, random: np.random.Generator) -> tuple[dict[str, Any], float]:
    """What is on record for a unit whose paper is not yet spent, and the years that it truly has left."""
    while True:
        age, hot_spot_c, water_pct = int(random.integers(5, 60)), random.normal(68, 10), random.uniform(0.7, 3)
        breathing, upgraded = random.random(2) < (0.3, 0.4)
        yearly_c = hot_spot_c + random.normal(0, 1.5, YEARS.size) + random.normal(0, 3.5) * (age <= YEARS)
        yearly_pct = 0.5 + (water_pct - 0.5) * np.minimum(np.sqrt((YEARS + 1) / age), 1)
        rates = 8760 * world.rate_per_h(yearly_c, yearly_pct, breathing, upgraded) * random.lognormal(0, 0.5)
        dp = 1 / (1 / random.normal(1000, 50) + np.r_[0, np.cumsum(rates[:-1])])
        if dp[age] > 200:
            break
    known = {
        "age_years": (0.9, age),
        "hot_spot_c": (0.4, hot_spot_c + random.normal(0, 5)),
        "moisture_pct": (0.5, water_pct * random.lognormal(0, 0.2)),
        "oxygen_ppm": (0.7, 20_000 if breathing else 2000),
        "paper": (0.5, "upgraded" if upgraded else "kraft"),
        "dp": (0.1, dp[age] * random.lognormal(0, 0.12)),
    }
    inputs = {name: value for name, (chance, value) in known.items() if random.random() < chance}
    if "age_years" not in inputs or random.random() < 0.85:
        years_ago = np.arange(min(age, int(random.integers(1, 16))))
        shown_dp = dp[age - years_ago] * (1.14 if upgraded else 1) * random.lognormal(0, 0.12) + random.normal(0, 45)
        shown_dp += np.cumsum(random.normal(0, 12, years_ago.size)) + 40 * random.standard_t(5, years_ago.size)
        ppm = np.minimum(10 ** (world.log_furfural[0] - world.log_furfural[1] * shown_dp), 100)
        inputs |= {"furfural_ppm": np.where(ppm < 0.005, 0, ppm), "furfural_years_ago": years_ago}
    return inputs, float(np.interp(-200, -dp, YEARS)) - age


@dataclass(frozen=True)
class Coverage:
    held: float
    too_hopeful: float  # the truth fell short of the interval: the dangerous miss
    ratio: float  # median of p95/p05
    planning_width_years: float  # mean width of the part within the planning horizon


def simulated_coverage(world: World, units: int = 1000, using: tuple[str, ...] | None = None) -> Coverage:
    """The horizon is lifted, so that "more than 50" cannot count as a hit. `using` withholds all other inputs."""
    random, rows = np.random.default_rng(0), []
    for _ in range(units):
        inputs, truth = simulate_unit(world, random)
        if given := {name: value for name, value in inputs.items() if using is None or name in using}:
            rul = estimate_life("paper_life", horizon_years=5000, **given).rul_years
            rows.append([truth, *(5000 if years is None else years for years in (rul.p05, rul.p95))])
    truth, low, high = np.array(rows).T
    width_years = np.minimum(high, PLANNING_YEARS) - np.minimum(low, PLANNING_YEARS)
    ratio = np.median(high / np.maximum(low, 1e-9))
    return Coverage(((low <= truth) & (truth <= high)).mean(), (truth < low).mean(), ratio, width_years.mean())


def utility_records(folder: Path) -> list[tuple[float | None, np.ndarray, np.ndarray]]:
    """Each transformer's year built, and the years and ppm of its 2FAL results."""

    def transformers(name: str) -> list[dict[str, str]]:
        with (folder / name).open(encoding="utf-8", newline="") as file:
            return [row for row in csv.DictReader(file) if row["apprtype"] == "XFMR"]

    built = {row["equipnum"].lstrip("0"): float(row["year_mfg"] or 0) or None for row in transformers("equipment.csv")}
    results = defaultdict(list)
    for row in transformers("test_data.csv"):
        if row["furfural"] and row["exclude"] != "1":
            year = 1 + date.fromisoformat(row["sampledate"]).toordinal() / 365.2425
            results[row["equipnum"].lstrip("0")].append((year, float(row["furfural"]) / 1000))
    return [(built.get(unit), *np.array(sorted(pairs)).T) for unit, pairs in results.items()]


@dataclass(frozen=True)
class ForecastScore:
    """Losses are in the natural logarithm of 2FAL, with results below detection at the floor."""

    held: float
    bias: float  # the median forecast over the result, as a geometric mean
    pinball: float  # the mean over the 5th, 50th and 95th percentiles
    median_pinball: float
    width: float  # median of p95/p05


def score(forecasts: np.ndarray, results: np.ndarray) -> ForecastScore:
    forecasts = np.maximum(forecasts, np.log(FLOOR_PPM))
    misses = results[:, None] - forecasts
    losses = np.maximum(PERCENTILES * misses, (PERCENTILES - 1) * misses).mean(axis=0)
    held = ((misses[:, 0] >= 0) & (misses[:, 2] <= 0)).mean()
    width = np.exp(np.median(forecasts[:, 2] - forecasts[:, 0]))
    return ForecastScore(held, np.exp(-misses[:, 1].mean()), losses.mean(), losses[1], width)


def expected_furfural_ppm(state: PaperState, years_ahead: float) -> tuple[float, float, float]:
    """The 5th, 50th and 95th percentile of a 2FAL result `years_ahead`; 0 is below detection."""
    candidates_dp = np.linspace(-400, 1600, 501)
    below = np.zeros(candidates_dp.size)
    for level, weights in zip(state.levels, state.weights, strict=True):
        # The correlation's own error is in the past results and the next alike, so it cancels.
        path = past_dp(np.append(level.years, years_ahead), state.facts.age_years, state.facts.dp_new)
        fall_dp = _SHARE_OF_AGEING_SHOWN * (path[:, :-1] @ level.weights - path[:, -1])
        undetected_share = level.weights[[sample.dp >= FLOOR_DP for sample in level.reading.samples]].sum()
        centre_dp = level.dp + _UNDETECTED_MARGIN_DP * undetected_share - fall_dp
        variance = level.variance + level.sample_variance + DRIFT_DP**2 * (years_ahead - level.years[-1])
        scale = LOGISTIC_SCALE * np.sqrt(variance + (state.facts.prior.future_ln_sd * fall_dp) ** 2)
        below += weights @ (0.5 + 0.5 * np.tanh((candidates_dp - centre_dp[:, None]) / (2 * scale[:, None])))
    high, middle, low = (chendong_furfural_ppm(dp) for dp in np.interp(PERCENTILES, below, candidates_dp))
    return low if low > FLOOR_PPM else 0.0, middle if middle > FLOOR_PPM else 0.0, high


def utility_scores(folder: Path, known_share: float = 0.5) -> tuple[int, ForecastScore, ForecastScore]:
    """Forecast each unit's later results from its first ones. Return their number, our score and the baseline's.

    The baseline is the median of the last three results. Its interval is taken from its own errors on the very
    results that it is scored on, which flatters it.
    """
    rows = []
    for built, years, ppm in utility_records(folder):
        if years.size < 4:
            continue
        known = max(int(years.size * known_share), 2)
        now = years[known - 1]
        age = None if built is None or built > years[0] else now - built
        inputs = PaperLifeInputs(age_years=age, furfural_ppm=ppm[:known], furfural_years_ago=now - years[:known])
        (state,) = infer_states([inputs])
        for year, result in zip(years[known:], ppm[known:], strict=True):
            rows.append([result, np.median(ppm[:known][-3:]), *expected_furfural_ppm(state, year - now)])
    logs = np.log(np.maximum(rows, FLOOR_PPM))
    results, last_three = logs[:, 0], logs[:, 1]
    low, high = np.quantile(results - last_three, (0.05, 0.95))
    return len(rows), score(logs[:, 2:], results), score(last_three[:, None] + [low, 0, high], results)


def main() -> None:
    results = {
        "The model's kinetics, Chendong": simulated_coverage(SAME),
        "  the same, from age alone": simulated_coverage(SAME, using=("age_years",)),
        **{name: simulated_coverage(world) for name, world in OTHERS.items()},
    }
    print(f"{'Truth, 1,000 units':<32}held  too hopeful  p95/p05  width within 50 years")
    for name, result in results.items():
        print(
            f"{name:<31}{result.held:>5.0%}{result.too_hopeful:>13.0%}{result.ratio:>9.0f}{result.planning_width_years:>23.0f}"
        )
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else UTILITY_FLEET
    if not folder.is_dir():
        print("Utility fleet: skipped. Name a folder with a TOA4 export's equipment.csv and test_data.csv.")
        return
    print(f"\n{'Later 2FAL results of a real fleet':<44}held  bias  pinball  of the median  p95/p05")
    for known, share in (("third", 1 / 3), ("half", 0.5), ("three quarters", 0.75)):
        count, *scores = utility_scores(folder, share)
        for name, each in zip((f"{count} from the first {known}", "  median of the last three"), scores, strict=True):
            losses = f"{each.pinball:>9.3f}{each.median_pinball:>15.3f}"
            print(f"{name:<43}{each.held:>5.0%}{each.bias - 1:>+6.0%}{losses}{each.width:>9.1f}")


if __name__ == "__main__":
    main()
