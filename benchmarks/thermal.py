"""Times the thermal models against transformer-thermal-model 0.6.0 on a year of 15-minute load."""

import timeit
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from transformer_thermal_model.cooler import CoolerType
from transformer_thermal_model.model import Model
from transformer_thermal_model.schemas import InputProfile, UserTransformerSpecifications
from transformer_thermal_model.schemas.thermal_model.initial_state import InitialLoad
from transformer_thermal_model.transformer import PowerTransformer

from rul_models.arrays import Array
from rul_models.thermal.iec import iec_temperatures
from rul_models.thermal.ieee import ieee_temperatures

READINGS = 35_040
TARGET_RATIO = 150
RATINGS = {"top_oil_rise_k": 60, "hot_spot_gradient_k": 1.3 * 17, "loss_ratio": 5}  # the peer's default rises


def peer_run(time_h: Array, load_pu: Array, ambient_c: Array) -> Callable[[], tuple[Array, Array]]:
    """Only the peer's calculation is left to time, not the building of its inputs."""
    times = pd.Timestamp("2025-01-01") + pd.to_timedelta(np.round(time_h * 3600), unit="s")
    profile = InputProfile.create(datetime_index=times, load_profile=load_pu, ambient_temperature_profile=ambient_c)
    specs = UserTransformerSpecifications(load_loss=1000, no_load_loss=200, nom_load_sec_side=1, amb_temp_surcharge=0)
    unit = PowerTransformer(user_specs=specs, cooling_type=CoolerType.ONAF)
    model = Model(temperature_profile=profile, transformer=unit, initial_condition=InitialLoad(initial_load=load_pu[0]))

    def run() -> tuple[Array, Array]:
        result = model.run()
        return result.top_oil_temp_profile.to_numpy(), result.hot_spot_temp_profile.to_numpy()

    return run


def duty(minutes: Array, random: np.random.Generator) -> tuple[Array, Array, Array]:
    time_h = np.cumsum(minutes) / 60
    load_pu = np.abs(0.7 + 0.3 * np.sin(2 * np.pi * time_h / 24) + random.normal(0, 0.1, time_h.size))
    return time_h, load_pu, 12 - 10 * np.cos(2 * np.pi * time_h / 8760) + random.normal(0, 1, time_h.size)


def seconds(work: Callable[[], object], repeats: int) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeats))


def main() -> None:
    random = np.random.default_rng(0)
    even, uneven = duty(np.full(READINGS, 15.0), random), duty(random.integers(1, 30, READINGS).astype(float), random)
    print(f"{'Model':<22}{'peer s':>8}{'ours ms':>9}{'ratio':>7}{'target':>8}  largest difference")
    for steps, inputs in (("even", even), ("uneven", uneven)):
        peer = peer_run(*inputs)
        peer_s = seconds(peer, 3)
        difference_k = np.abs(iec_temperatures(*inputs, **RATINGS).hot_spot_c - peer()[1]).max()
        for name, model in (("IEC", iec_temperatures), ("IEEE", ieee_temperatures)):
            ours_s = seconds(partial(model, *inputs, **RATINGS), 30)
            note = f"{difference_k:.0e} K" if name == "IEC" else "-"
            label = f"{name}, {steps} steps"
            print(f"{label:<22}{peer_s:>8.2f}{1000 * ours_s:>9.1f}{peer_s / ours_s:>7.0f}{TARGET_RATIO:>8}  {note}")
    longer = duty(np.full(10 * READINGS, 15.0), random)
    for name, model in (("IEC", iec_temperatures), ("IEEE", ieee_temperatures)):
        growth = seconds(partial(model, *longer), 10) / seconds(partial(model, *even), 30)
        print(f"{name}: ten times the readings take {growth:.1f} times as long (target: at most 12)")


if __name__ == "__main__":
    main()
