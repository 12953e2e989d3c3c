"""Fan stages, three windings and bubbling, against transformer-thermal-model 0.6.0 and worked values."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from transformer_thermal_model.cooler import CoolerType
from transformer_thermal_model.model import Model
from transformer_thermal_model.schemas import (
    InputProfile,
    ThreeWindingInputProfile,
    UserThreeWindingTransformerSpecifications,
    UserTransformerSpecifications,
    WindingSpecifications,
)
from transformer_thermal_model.schemas.thermal_model import (
    CoolingSwitchConfig,
    CoolingSwitchSettings,
    ONANParameters,
    ThreeWindingCoolingSwitchSettings,
    ThreeWindingONANParameters,
)
from transformer_thermal_model.transformer import PowerTransformer, ThreeWindingTransformer

from coilwatch import ModelError, highest_load, iec_temperatures

TIME_H = np.arange(400) / 4
TIMES = pd.Timestamp("2026-01-01") + pd.to_timedelta(TIME_H, unit="h")
AMBIENT_C = 18 + 8 * np.sin(TIME_H / 3.8)
COLD = {"initial_top_oil_c": AMBIENT_C[0], "initial_gradient_k": 0}
FANS_OFF = {"rating_pu": 0.75, "oil_time_constant_h": 3.5, "winding_time_constant_h": 10 / 60}
THERMOSTAT = {"temperature_threshold": CoolingSwitchConfig(activation_temp=70, deactivation_temp=60)}
LOGGED = np.arange(400) % 90 > 35
WINDINGS = {
    "hv_mva": 100,
    "mv_mva": 80,
    "lv_mva": 30,
    "no_load_loss_kw": 51.74,
    "hv_mv_loss_kw": 278.1,
    "hv_lv_loss_kw": 63.13051,
    "mv_lv_loss_kw": 54.96049,
    "mv_gradient_k": 1.3 * 18.6,
    "lv_gradient_k": 1.3 * 25.4,
}
THREE_WINDING_UNIT = {"top_oil_rise_k": 51.4, "hot_spot_gradient_k": 1.3 * 17.6}


def varying_load(seed):
    return 0.75 + 0.45 * np.sin(TIME_H / 4 + seed) + np.random.default_rng(seed).uniform(-0.2, 0.2, TIME_H.size)


def test_the_worked_example_of_fan_stages():
    def run(**options):
        start = {"initial_top_oil_c": 20, "initial_gradient_k": 0}
        result = iec_temperatures(TIME_H[:97], 0.8, 20, lower_stages=[FANS_OFF], **start, **options)
        return np.column_stack((result.top_oil_c, result.hot_spot_c)), result.fan_stage

    assert run(fan_stage=1)[0][-1] == approx((58.71, 78.16), abs=0.01)
    assert run(fan_stage=0)[0][-1] == approx((76.38, 104.65), abs=0.01)
    temperatures, stages = run()
    assert temperatures[16] == approx((70.64, 101.79), abs=0.01)
    assert stages[15:19].tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize("logged", [False, True])
def test_fan_stages_agree_with_the_peer(logged):
    load_pu = varying_load(1)
    fans_off = ONANParameters(
        nom_load_sec_side=750,
        load_loss=70_000,
        top_oil_temp_rise=56,
        winding_oil_gradient=17,
        hot_spot_fac=1.3,
        time_const_oil=210,
        time_const_windings=10,
    )
    switch = CoolingSwitchSettings(onan_parameters=fans_off, **({"fan_on": LOGGED} if logged else THERMOSTAT))
    specs = UserTransformerSpecifications(
        load_loss=120_000, no_load_loss=20_000, nom_load_sec_side=1000, top_oil_temp_rise=52, winding_oil_gradient=20
    )
    unit = PowerTransformer(user_specs=specs, cooling_type=CoolerType.ONAF, cooling_switch_settings=switch)
    peer = Model(InputProfile.create(TIMES, 1000 * load_pu, AMBIENT_C), unit).run()

    stage = FANS_OFF | {"loss_ratio": 3.5, "top_oil_rise_k": 56, "hot_spot_gradient_k": 1.3 * 17}
    fan_stage = LOGGED if logged else None
    ours = iec_temperatures(TIME_H, load_pu, AMBIENT_C, lower_stages=[stage], fan_stage=fan_stage, **COLD)
    assert np.abs(np.diff(ours.fan_stage)).sum() >= 6
    assert ours.top_oil_c == approx(peer.top_oil_temp_profile.to_numpy(), abs=0.01)
    assert ours.hot_spot_c == approx(peer.hot_spot_temp_profile.to_numpy(), abs=0.01)


@pytest.mark.parametrize(
    ("loads", "oil_c", "hot_spots_c"),
    [((1.2, 1.2, 1.2), 112.93, (141.93, 143.58, 154.78)), ((0.8, 0.6, 1.1), 73.57, (90.68, 86.01, 110.94))],
)
def test_the_worked_example_of_three_windings(loads, oil_c, hot_spots_c):
    windings = WINDINGS | {"total_loss_kw": 329.8}
    result = iec_temperatures(
        [0], loads[0], 25, windings=windings, mv_load_pu=loads[1], lv_load_pu=loads[2], **THREE_WINDING_UNIT
    )
    assert result.top_oil_c[0] == approx(oil_c, abs=0.01)
    assert [result.winding_hot_spots_c[name][0] for name in ("hv", "mv", "lv")] == approx(hot_spots_c, abs=0.01)
    assert result.hot_spot_c[0] == approx(max(hot_spots_c), abs=0.01)


def peer_windings(rating_pu, more_minutes):
    """Each winding's rated current is 1 at the top rating, so that its load is in per unit."""
    own = {"hv": (100, 17.6, 7), "mv": (80, 18.6, 7), "lv": (30, 25.4, 5)}
    windings = {
        f"{name}_winding": WindingSpecifications(
            nom_load=rating_pu,
            nom_power=mva * rating_pu,
            winding_oil_gradient=gradient_k,
            hot_spot_fac=1.3,
            time_const_winding=minutes + more_minutes,
        )
        for name, (mva, gradient_k, minutes) in own.items()
    }
    pairs = ("hv_mv", "hv_lv", "mv_lv")
    return windings | {f"load_loss_{pair}": WINDINGS[f"{pair}_loss_kw"] * rating_pu**2 for pair in pairs}


@pytest.mark.parametrize("staged", [False, True])
def test_three_windings_agree_with_the_peer(staged):
    hv, mv, lv = (varying_load(seed) for seed in (1, 2, 5))
    specs = UserThreeWindingTransformerSpecifications(no_load_loss=51.74, top_oil_temp_rise=51.4, **peer_windings(1, 0))
    fans_off = ThreeWindingONANParameters(top_oil_temp_rise=51.4, time_const_oil=210, **peer_windings(0.75, 3))
    switch = ThreeWindingCoolingSwitchSettings(onan_parameters=fans_off, **THERMOSTAT) if staged else None
    unit = ThreeWindingTransformer(user_specs=specs, cooling_type=CoolerType.ONAF, cooling_switch_settings=switch)
    profile = ThreeWindingInputProfile.create(
        datetime_index=TIMES,
        ambient_temperature_profile=AMBIENT_C,
        load_profile_high_voltage_side=hv,
        load_profile_middle_voltage_side=mv,
        load_profile_low_voltage_side=lv,
    )
    peer = Model(profile, unit).run()

    build = {"windings": WINDINGS | {"lv_time_constant_h": 5 / 60}, "lower_stages": [FANS_OFF] if staged else []}
    ours = iec_temperatures(TIME_H, hv, AMBIENT_C, mv_load_pu=mv, lv_load_pu=lv, **build, **THREE_WINDING_UNIT, **COLD)
    assert ours.top_oil_c == approx(peer.top_oil_temp_profile.to_numpy(), abs=0.01)
    for name, side in (("hv", "high"), ("mv", "middle"), ("lv", "low")):
        theirs = peer.hot_spot_temp_profile[f"{side}_voltage_side"].to_numpy()
        assert ours.winding_hot_spots_c[name] == approx(theirs, abs=0.01)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mv_load_pu": 1}, "need windings"),
        ({"windings": {"hv_mva": 100}}, "mv_mva is needed"),
        ({"lower_stages": [{"next_on_c": 50}]}, "must stop at a lower temperature"),
        ({"fan_stage": [1, 0, 1]}, "3 readings for 2 times"),
        ({"fan_stage": 0, "form": "difference"}, "exponential form"),
    ],
)
def test_a_unit_that_cannot_be_built_is_refused(options, message):
    with pytest.raises(ModelError, match=message):
        iec_temperatures([0, 1], 1, 20, **options)


@pytest.mark.parametrize(
    ("moisture_pct", "pressure_torr", "bubbling_c"),
    [(0.5, 760, 199.1), (1, 760, 169.1), (2, 760, 142.5), (3, 760, 128.3), (4, 760, 118.6), (3, 926, 132.9)],
)
def test_an_overload_stops_five_kelvin_short_of_bubbling(moisture_pct, pressure_torr, bubbling_c):
    wet = {"moisture_pct": moisture_pct, "pressure_torr": pressure_torr}
    answer = highest_load(30, 0.5, loading="short_emergency", prior_load_pu=0.7, mva=40, **wet)
    assert answer.bubbling_c == approx(bubbling_c, abs=0.06)
    assert answer.hot_spot_c <= answer.hot_spot_limit_c == approx(min(160, bubbling_c - 5), abs=0.06)
    assert (answer.limited_by == "bubbling") == (moisture_pct >= 2)


def test_paper_that_is_already_near_bubbling_gets_a_lower_load_and_no_error():
    answer = highest_load(35, 2, moisture_pct=6)
    assert answer.load_pu < 1
    assert answer.hot_spot_c <= answer.bubbling_c - 5
    assert "allow no overload" in answer.warnings[0]


@pytest.mark.parametrize("guide", ["iec", "ieee"])
def test_with_its_fans_off_a_unit_carries_about_three_quarters(guide):
    fans_on, fans_off = (highest_load(30, guide=guide, fan_stage=stage).load_pu for stage in (1, 0))
    assert fans_off / fans_on == approx(0.75, abs=0.015)


def test_the_hottest_of_three_windings_sets_the_highest_load():
    unit = {"windings": WINDINGS | {"total_loss_kw": 329.8}, **THREE_WINDING_UNIT}
    answer = highest_load(25, hot_spot_limit_c=154.78, top_oil_limit_c=150, **unit)
    assert answer.load_pu == approx(1.2, abs=0.002)
