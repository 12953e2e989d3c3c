"""Figures printed in the papers, or recomputed by hand from their formulae."""

import math

import pytest
from pytest import approx

from rul_models.interface import ModelError
from rul_models.registry import estimate_life
from rul_models.thermal.ieee import viscosity_cp


def saleh(temperature_c, moisture_pct, oxygen_ppm, acid="none", variant="summative"):
    conditions = {"temperature_c": temperature_c, "moisture_pct": moisture_pct, "oxygen_ppm": oxygen_ppm}
    return {"variant": variant, "acid": acid, **conditions}


@pytest.mark.parametrize(
    ("model", "inputs", "expected", "within"),
    [
        ("chendong", {"furfural_ppm": 0.6}, {"dp": 494.8, "elapsed_years": 17.3, "nominal": 3.2}, 0.01),
        ("chendong", {"furfural_ppm": 0.6, "age_years": 10}, {"ageing_zone": "abnormal"}, 0),
        ("chendong", {"furfural_ppm": 0.6, "age_years": 30}, {"ageing_zone": "normal", "band": "moderate"}, 0),
        ("chendong", {"furfural_ppm": 0.1, "age_years": 30}, {"ageing_zone": "slow", "band": "healthy"}, 0),
        ("chendong", {"furfural_ppm": 5}, {"dp": 231.7, "nominal": 0, "band": "extensive"}, 0.01),
        ("chendong", {"furfural_ppm": 0}, {"dp": 1150, "nominal": 20.5}, 0),
        ("chendong", {"furfural_ppm": 1e-5}, {"dp": 1150}, 0),
        (
            "ieee_thermal",
            {"hot_spot_c": 110, "hours": 11826, "used_years": 17.2, "life_years": 20.5},
            {"nominal": 1.95},
            0.001,
        ),
        *(
            ("ieee_thermal", {"hot_spot_c": c, "hours": 24}, {"feqa": feqa}, 0.002)
            for c, feqa in ((100, 0.350), (105, 0.596), (110, 1), (115, 1.656), (120, 2.709))
        ),
        ("ieee_thermal", {"hot_spot_c": 110, "hours": 24, "fluid": "natural_ester"}, {"feqa": 0.1253}, 0.001),
        ("ieee_thermal", {"hot_spot_c": 131.6, "fluid": "natural_ester"}, {"feqa": 1}, 0.02),
        ("ieee_thermal", {"hot_spot_c": 131}, {"feqa": 1 / 0.13}, 0.01),
        *(
            ("ieee_thermal", {"hot_spot_c": 150, "hours": hours, "life_basis": basis}, {"life_lost_pct": 100}, 0.002)
            for basis, hours in (("half_tensile", 1602), ("quarter_tensile", 3327), ("dp_200", 3697))
        ),
        *(
            ("iec_thermal", {"hot_spot_c": c, "paper": paper}, {"feqa": rate}, 0.012)
            for c, kraft, upgraded in (
                (80, 0.125, 0.036),
                (98, 1, 0.282),
                (110, 4, 1),
                (122, 16, 3.29),
                (140, 128, 17.2),
            )
            for paper, rate in (("kraft", kraft), ("upgraded", upgraded))
        ),
        ("ekenstam", saleh(65, 0.5, 300), {"nominal": 423}, 0.01),
        ("ekenstam", saleh(65, 0.5, 300, "lma"), {"nominal": 88}, 0.01),
        ("ekenstam", saleh(65, 2.5, 20000, "lma"), {"nominal": 32}, 0.01),
        ("ekenstam", saleh(65, 0.5, 300, "hma"), {"nominal": 319}, 0.01),
        ("ekenstam", saleh(98, 5, 300, "hma"), {"nominal": 0.4}, 0.1),
        ("ekenstam", saleh(65, 0.5, 20000, variant="per_mechanism"), {"nominal": 1 / (1 / 111 + 1 / 423)}, 0.01),
        *(
            ("ekenstam", saleh(65, 5, ppm, variant="oxygen_bands"), {"pre_exponential_per_h": factor}, 1e-4)
            for ppm, factor in ((300, 5.2525e9), (10000, 6.8255e9), (15250, 7.7723e9), (20000, 8.7191e9))
        ),
        ("emsley", {"fluid": "mineral", "temperature_c": 75, "dp_new": 700}, {"nominal": 18}, 0.06),
        ("emsley", {"fluid": "vo1", "temperature_c": 75, "dp_new": 700}, {"dp_plateau": 456, "nominal": None}, 0.01),
        ("emsley", {"fluid": "vo1", "temperature_c": 175}, {"dp_plateau": 200}, 0.02),
        ("emsley", {"fluid": "vo2", "temperature_c": 210}, {"dp_plateau": 200}, 0.04),
        ("oil_life", {"temperature_c": 80}, {"nominal": 17.46, "life_hours": 1.53e5}, 0.001),
        ("weibull", {"shape": 3.466, "scale_years": 81.44, "age_years": 40}, {"nominal": 37.0}, 0.001),
        ("weibull", {"shape": 1, "scale_years": 10, "age_years": 900}, {"nominal": 10}, 1e-5),
        ("weibull", {"shape": 0.5, "scale_years": 10}, {"nominal": 10 * math.gamma(3)}, 1e-5),
    ],
)
def test_check_value(model, inputs, expected, within):
    estimate = estimate_life(model, **inputs)
    found = {**estimate.details, "nominal": estimate.rul_years.nominal}
    for name, value in expected.items():
        assert found[name] == (approx(value, rel=within) if isinstance(value, int | float) else value)


@pytest.mark.parametrize(
    ("correlation", "ppm", "dp", "doubtful"),
    [
        ("chendong", 1, 431, False),
        ("vuarchex", 1, 531, False),
        ("pahlavanpour", 1, 313, False),
        ("dong", 1, 728, False),
        ("de_pablo", 1, 1292, True),
        ("de_pablo_ppb", 1, 155, True),
        ("kachler_uninhibited", 1, 2000, True),
        ("kachler_inhibited", 1, 2000, True),
        ("kachler_uninhibited_corrected", 1, 709, True),
        ("kachler_inhibited_corrected", 1, 649, True),
        ("burton", 5, 360, True),
        ("de_pablo_hyperbolic", 5, 512, True),
        ("pahlavanpour_hyperbolic", 5, 415, True),
        ("stebbins", 5, 248, True),
        ("stebbins_upgraded", 1, 356, True),
    ],
)
def test_furan_correlation(correlation, ppm, dp, doubtful):
    estimate = estimate_life("chendong", furfural_ppm=ppm, correlation=correlation, dp_new=2000)
    assert estimate.details["dp"] == approx(dp, abs=0.6)
    assert any("doubtful" in warning for warning in estimate.warnings) == doubtful


def test_chendongs_zero_is_not_passed_off_as_the_end_of_life():
    estimate = estimate_life("chendong", furfural_ppm=1.5)
    assert (estimate.basis, estimate.rul_years.nominal) == ("rated", 0)
    assert "paper_life" in estimate.warnings[0]


def test_ieee_annex_i_day():
    hot_spots = "80,72.8,72.9,72.8,71.8,71.8,73,74.2,85.1,92.2,99.1,104.6,109.2,112.8,116,117.8,125,130,125,114,104.8,97.9,93.2,87.6"  # noqa: E501
    details = estimate_life("ieee_thermal", hot_spot_c=hot_spots).details
    assert [details["aged_hours"], details["feqa"], details["life_lost_pct"]] == approx(
        [25.857, 1.077, 0.0144], rel=3e-3
    )


def test_viscosity():
    assert viscosity_cp(40) == approx(10.33, abs=0.01)
    assert viscosity_cp(40, "silicone") == approx(36.04, abs=0.01)
    assert viscosity_cp(100, "high_temperature_hydrocarbon") == approx(10.70, abs=0.01)


def test_ding_wang_inverts_its_equation_and_shifts_with_temperature():
    constants = {"max_loss": 0.9, "rate_per_h": 1e-5, "reference_c": 90}
    years = math.log(9) / 1e-5 / 8760
    assert estimate_life("ding_wang", temperature_c=90, **constants).rul_years.nominal == approx(years, rel=1e-5)
    hotter = estimate_life("ding_wang", temperature_c=100, activation_kj_mol=111, **constants)
    assert hotter.rul_years.nominal == approx(years / 2.6784, rel=1e-3)
    assert estimate_life("ding_wang", temperature_c=90, **constants | {"max_loss": 0.8}).rul_years.nominal is None
    with pytest.raises(ModelError, match="activation_kj_mol is needed"):
        estimate_life("ding_wang", temperature_c=100, **constants)


@pytest.mark.parametrize(("model", "inputs"), [("ekenstam", {"moisture_pct": 1}), ("oil_life", {})])
def test_a_history_ages_at_the_mean_rate_not_the_mean_temperature(model, inputs):
    def life(temperature_c):
        return estimate_life(model, temperature_c=temperature_c, age_years=0, **inputs).rul_years.nominal

    assert life([60, 100] * 12) == approx(2 / (1 / life(60) + 1 / life(100)), rel=1e-4)
