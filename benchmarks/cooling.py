"""How often the check for lost cooling cries wolf, and how soon it catches a loss. Every unit here is simulated."""

from datetime import date, timedelta

import numpy as np
from scipy.signal import lfilter

from engine.asset import Asset, History, Series
from engine.life.duty import thermal_duty
from engine.record.case import open_case
from signatures.loader import load_knowledge

AS_OF = date(2026, 6, 30)
NOISE_K, NOISE_HOURS = 2.7, 24


def simulated_series(
    days: int,
    seed: int = 0,
    *,
    rise_k: float = 45.0,
    lag_h: float = 2.0,
    offset_k: float = 0.0,
    noise_k: float = NOISE_K,
    lost_share: float = 0.0,
    lost_days: int = 0,
) -> Series:
    """Hourly readings up to `AS_OF`. The rise grows by `lost_share` for the last `lost_days`."""
    random, hours = np.random.default_rng(seed), np.arange(24 * days)
    daily = np.sin(2 * np.pi * (hours % 24 - 10) / 24)
    load_pu = 0.7 + 0.2 * daily + 0.08 * _wandering(random, hours.size, 72)
    ambient_c = 15 + 5 * daily + 8 * np.sin(2 * np.pi * hours / 8760) + 3 * _wandering(random, hours.size, 96)
    growth = 1 + lost_share * (hours >= 24 * (days - lost_days))
    target_c = ambient_c + offset_k + growth * rise_k * ((1 + 6 * load_pu**2) / 7) ** 0.8
    kept = np.exp(-1 / lag_h)
    top_oil_c = lfilter([1 - kept], [1, -kept], target_c - target_c[0]) + target_c[0]
    top_oil_c += noise_k * _wandering(random, hours.size, NOISE_HOURS)
    time = np.datetime64(AS_OF, "h") + (hours - hours.size + 24)
    return Series(time.astype("datetime64[s]"), load_pu, ambient_c, top_oil_c)


def _wandering(random: np.random.Generator, count: int, memory_h: float) -> np.ndarray:
    """Noise of unit scatter that forgets itself over `memory_h`."""
    kept = np.exp(-1 / memory_h)
    return lfilter([np.sqrt(1 - kept**2)], [1, -kept], random.normal(size=count))


def is_flagged(series: Series, as_of: date = AS_OF) -> bool:
    duty = thermal_duty(open_case(Asset("T1"), History(series=series), load_knowledge(), as_of))
    return duty.cooling.lost


def main(units: int = 100) -> None:
    days = [AS_OF - timedelta(back) for back in range(233)]
    sound = (simulated_series(270, seed) for seed in range(units))
    false_alarms = sum(any(is_flagged(series, day) for day in days[::7]) for series in sound)
    print(f"Sound units flagged at any weekly check in nine months: {false_alarms} of {units}")
    for share in (0.1, 0.2, 0.4):
        faulty = (simulated_series(270, seed, lost_share=share, lost_days=14) for seed in range(units))
        caught = sum(any(is_flagged(series, day) for day in days[:10]) for series in faulty)
        print(f"Rise grown by {share:.0%}, flagged within 14 days: {caught} of {units}")


if __name__ == "__main__":
    main()
