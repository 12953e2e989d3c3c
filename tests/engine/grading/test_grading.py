import numpy as np
import pytest

from engine.grading.frequency_response import compare_traces
from tests.assessing import assessed, finding, sample


@pytest.mark.parametrize(
    ("results", "nameplate", "exam", "grade"),
    [
        ({"water": 35}, {"kv": 69}, "water", "normal"),
        ({"water": 30}, {"kv": 138}, "water", "abnormal"),
        ({"water": 22}, {"kv": 229}, "water", "normal"),
        ({"water": 22}, {"kv": 230}, "water", "abnormal"),
        ({"water": 25}, {"kv": 132, "oil_standard": "iec"}, "water", "marginal"),
        ({"water": 300}, {"kv": 69, "fluid": "natural_ester"}, "water", "normal"),
        ({"water": 300}, {"kv": 345, "fluid": "natural_ester"}, "water", "abnormal"),
        ({"water": 300}, {"fluid": "synthetic_ester"}, "water", None),
        ({"acid_number": 0.18}, {"kv": 138}, "acid_number", "abnormal"),
        ({"acid_number": 0.18}, {"kv": 66, "oil_standard": "iec"}, "acid_number", "marginal"),
        ({"interfacial_tension": 26}, {"oil_standard": "iec"}, "interfacial_tension", "normal"),
        (
            {"interfacial_tension": 26},
            {"oil_standard": "iec", "inhibited": "inhibited"},
            "interfacial_tension",
            "marginal",
        ),
        ({"breakdown_d1816_1mm": 32}, {"kv": 138}, "breakdown_voltage", "normal"),
        ({"breakdown_d1816_2mm": 32}, {"kv": 138}, "breakdown_voltage", "abnormal"),
        ({"breakdown_d877": 32}, {"kv": 138}, "breakdown_voltage", "normal"),
        ({"breakdown_iec60156": 45}, {"kv": 138}, "breakdown_voltage", "marginal"),
        ({"oil_power_factor_100c": 4, "oil_power_factor": 0.7}, {}, "oil_power_factor", "abnormal"),
        ({"o2": 30000}, {"preservation": "free_breathing"}, "o2", None),
        ({"o2": 30000}, {"preservation": "sealed"}, "o2", "abnormal"),
        ({"furfural": 0.1}, {}, "furfural", "normal"),
        ({"furfural": 2}, {}, "furfural", "abnormal"),
        ({"dp": 240}, {}, "dp", "unacceptable"),
        ({"sulfur": "Non-corrosive"}, {}, "sulfur", "normal"),
        ({"bushing_power_factor": 0.45, "bushing_power_factor_nameplate": 0.2}, {}, "bushing_power_factor", "abnormal"),
        ({"bushing_power_factor": 0.7}, {"bushing_type": "resin_impregnated"}, "bushing_power_factor", "normal"),
        ({"bushing_c1_measured": 428, "bushing_c1_nameplate": 400}, {}, "bushing_c1_capacitance", "abnormal"),
        ({"bushing_c2_capacitance": -12}, {}, "bushing_c2_capacitance", "unacceptable"),
        ({"turns_ratio_measured": 5.02, "turns_ratio_nameplate": 5}, {}, "turns_ratio", "normal"),
        ({"turns_ratio_measured": 4.97, "turns_ratio_nameplate": 5}, {}, "turns_ratio", "abnormal"),
        (
            {"winding_resistance_a": 1, "winding_resistance_b": 1.01, "winding_resistance_c": 1.03},
            {},
            "winding_resistance",
            "abnormal",
        ),
        ({"fan_vibration": 2}, {}, "fan_vibration", "marginal"),
        ({"pump_motor_insulation": 3}, {}, "pump_motor_insulation", "abnormal"),
        ({"sfra_low_band": 2.5, "sfra_mid_band": 0.5}, {}, "sweep_frequency_response", "abnormal"),
    ],
)
def test_limits_follow_voltage_fluid_standard_and_method(results, nameplate, exam, grade):
    assert finding(assessed(results, **nameplate), exam).grade == grade


def test_a_newer_result_by_another_method_replaces_the_older():
    assessment = assessed(sample(400, breakdown_d877=15), sample(3, breakdown_d1816_2mm=60))
    assert finding(assessment, "breakdown_voltage").grade == "normal"


@pytest.mark.parametrize(("ppm", "celsius", "percent"), [(5, 40, 1.60), (30, 40, 5.30), (20, 60, 2.00), (10, 80, 0.67)])
def test_water_in_paper_matches_fesslers_check_values(ppm, celsius, percent):
    assessment = assessed({"water": ppm, "oil_temperature": celsius})
    assert finding(assessment, "water_in_paper").value == pytest.approx(percent, abs=0.01)


def test_water_in_paper_is_withheld_in_cold_oil_and_for_an_outdated_sample():
    assert finding(assessed({"water": 20, "oil_temperature": 20}), "water_in_paper") is None
    assert finding(assessed(sample(2000, water=40, oil_temperature=45), {"water": 5}), "water_in_paper") is None


def test_resistances_are_corrected_for_temperature():
    # Copper at 75 °C reads (234.5 + 75) / (234.5 + 20) of its value at 20 °C.
    factory = sample(5000, winding_resistance_factory=309.5, winding_temperature_factory=75)
    results = {"winding_resistance_a": 254.5, "winding_temperature": 20}
    assert finding(assessed(factory, results), "winding_resistance").value == pytest.approx(0)
    megger = assessed({"insulation_resistance_measured": 2000, "winding_temperature": 40})
    assert finding(megger, "insulation_resistance").value == pytest.approx(2000 * 3.95, rel=0.02)


def test_an_assumption_is_stated_only_when_a_limit_leans_on_it():
    assert assessed({"water": 30}).warnings == [
        "Assumed, because the nameplate does not give it: highest voltage = 69 kV; fluid = mineral."
    ]
    assert assessed({"water": 30}, kv=69, fluid="mineral").warnings == assessed({"pump_noise": "ok"}).warnings == []


def test_trace_agreement_is_the_logarithm_of_one_less_the_correlation():
    hz = np.linspace(1e3, 1e6, 9991)
    angle = 2 * np.pi * hz / 1e3
    # Cosines that are out of phase by arccos(0.9) correlate by 0.9, which is R = 1. An offset changes nothing.
    agreement = compare_traces(hz, np.cos(angle), hz, np.cos(angle + np.arccos(0.9)) - 20)
    assert agreement == pytest.approx({"sfra_low_band": 1, "sfra_mid_band": 1, "sfra_high_band": 1}, abs=0.01)


def test_a_band_that_the_traces_do_not_cover_is_left_out():
    hz = np.geomspace(20, 2e5, 400)
    assert compare_traces(hz, np.sin(np.log(hz)), hz[::-1], np.sin(np.log(hz))[::-1]) == {"sfra_low_band": 10}


def test_water_in_paper_raises_an_alert_only_when_it_was_measured():
    assert assessed({"water": 34, "oil_temperature": 40}).condition == "normal"
    assert assessed({"water": 36, "oil_temperature": 40}).condition == "watch"
    assert assessed({"water_in_paper": 5.7}).condition == "alert"
