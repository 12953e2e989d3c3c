import math

import numpy as np
import pytest
from pytest import approx

from rul_models.fits.methods import fit_data
from rul_models.interface import ModelError
from rul_models.registry import estimate_life
from tests.shared import SHARED_DATA, needs_shared_data

RATES, T06_C = [2, 4, 6, 10], [186.4, 197.4, 204.5, 214.0]


def values(fit, *names):
    return [fit.parameters[name].value for name in names]


def grid(temperatures_c, hours):
    return np.repeat(temperatures_c, len(hours)), np.tile(hours, len(temperatures_c)).astype(float)


def test_endurance_of_the_papers_oil():
    fit = fit_data("endurance", temperature_c=[155, 135, 115], hours=[350, 1600, 6700])
    assert values(fit, "activation_kj_mol", "life_hours") == approx([101.8, 1.59e5], rel=3e-3)
    assert estimate_life(fit.model, temperature_c=80, **fit.calibration).details["life_hours"] == approx(
        1.59e5, rel=3e-3
    )


def test_endurance_interval_matches_scipy():
    from scipy import stats

    temperature_c, hours = np.array([160, 150, 140, 130, 120]), [210, 480, 900, 2400, 4700]
    line = stats.linregress(1 / (temperature_c + 273), np.log(hours))
    slope = fit_data("endurance", temperature_c=temperature_c, hours=hours).parameters["b_k"]
    assert (slope.low, slope.high) == approx(stats.t.interval(0.95, 3, line.slope, line.stderr))


def test_endurance_finds_end_points_on_curves():
    temperature_c, hours = grid([155, 135, 115, 60], [0, 200, 1000, 4000, 9000])
    resistivity = 1.5e13 * 0.01 ** (hours / np.repeat([350, 1600, 6700, 1e6], 5))
    fit = fit_data("endurance", temperature_c=temperature_c, hours=hours, value=resistivity, end_point=1.5e11)
    assert [end["hours"] for end in fit.details["end_points"]] == approx([6700, 1600, 350])
    assert "60 °C does not cross" in fit.warnings[0]


def test_dsc_of_the_papers_oil():
    table = {"heating_rate_k_min": RATES, "temperature_c": T06_C, "peak_c": [195.3, 214.6, 222.7, 241.3]}
    fit = fit_data("dsc", ageing_c=155, ageing_hours=350, **table)
    energies = values(fit, *(f"{name}_kj_mol" for name in ("kissinger", "ozawa", "boswell", "starink", "activation")))
    assert energies == approx([100.7, 103.2, 104.6, 101.5, 102.5], abs=0.06)
    assert values(fit, "astm_e698_kj_mol") == approx([63], abs=0.5)
    # The check values use the paper's rounded 102.4 kJ/mol.
    assert values(fit, "a", "life_hours") == approx([-22.92, 1.58e5], rel=0.01)
    assert "ageing_hours" in fit_data("dsc", **table).incomplete


@pytest.mark.parametrize("sign", [1, -1])
def test_dsc_reads_raw_curves(sign):
    rates, scan_c = grid(RATES, np.arange(50, 300, 0.25))
    peak_c = np.array(T06_C) + 10 * math.sqrt(-2 * math.log(0.6))
    flow = sign * 5 * np.exp(-((scan_c - np.repeat(peak_c, 1000)) ** 2) / 200) + 0.002 * scan_c
    flow += np.random.default_rng(0).normal(0, 0.02, flow.size)
    fit = fit_data("dsc", heating_rate_k_min=rates, temperature_c=scan_c, heat_flow=flow)
    for name, expected in (("t06_c", T06_C), ("peak_c", peak_c), ("onset_c", peak_c - 20)):
        assert [peak[name] for peak in fit.details["peaks"]] == approx(expected, abs=0.7)
    with pytest.raises(ModelError, match="ends before its peak"):
        fit_data(
            "dsc",
            heating_rate_k_min=rates[scan_c < 190],
            temperature_c=scan_c[scan_c < 190],
            heat_flow=flow[scan_c < 190],
        )


@pytest.mark.parametrize(
    ("k10", "k2", "table_4"),
    [
        ([3.084e-6, 1.008e-5, 1.198e-4], [6.519e-4, 2.710e-3, 2.374e-2], [1.228e11, 122.51, 1.575e13, 120.64]),
        ([2.149e-6, 1.418e-5, 7.352e-5], [1.450e-3, 7.876e-3, 2.742e-2], [3.727e10, 119.08, 5.134e10, 99.23]),
        ([3.845e-6, 9.981e-6, 7.937e-5], [2.791e-3, 5.374e-3, 3.815e-2], [2.041e8, 101.31, 1.790e9, 87.33]),
    ],
)
def test_emsleys_table_3_gives_table_4(k10, k2, table_4):
    fit = fit_data("emsley", temperature_c=[110, 130, 150], k10_per_h=k10, k2_per_h=k2)
    assert values(fit, "k10_kj_mol", "k2_kj_mol") == approx(table_4[1::2], abs=0.011)
    assert values(fit, "k10_a_per_h", "k2_a_per_h") == approx(table_4[::2], rel=3e-3)


def test_emsley_recovers_a_simulated_paper():
    temperature_c, hours = grid([110, 130, 150], [0, 20, 60, 200, 600, 2000, 5000])
    k10, k2 = (a * np.exp(-e / 8.3143 / (temperature_c + 273.15)) for a, e in ((1.228e11, 122510), (1.575e13, 120640)))
    fit = fit_data(
        "emsley", temperature_c=temperature_c, hours=hours, dp=1 / (1 / 700 + k10 / k2 * (1 - np.exp(-k2 * hours)))
    )
    assert values(fit, "k10_kj_mol", "k2_kj_mol") == approx([122.51, 120.64], rel=1e-4)
    assert estimate_life(fit.model, temperature_c=75, **fit.calibration).rul_years.nominal == approx(18, rel=0.06)


def test_life_factor_of_the_ester_note():
    bases = ["50%", "25% tensile", "DP 200"]
    ester = fit_data(
        "life-factor",
        temperature_c=[160] * 3 + [170] * 3,
        basis=bases * 2,
        hours=[5920, 13630, 13050, 1400, 6107, 3335],
    )
    assert ester.parameters["life_constant"].value * 1e17 == approx(7.9, abs=0.05)
    assert values(ester, "unit_life_c") == approx([131.6], abs=0.05)
    hours = [3179, 4086, 3462, 1401, 2678, 1800, 384, 742, 534]
    mineral = fit_data("life-factor", temperature_c=np.repeat([150, 160, 170], 3), basis=bases * 3, hours=hours)
    assert values(mineral, "unit_life_c") == approx([113.4], abs=0.05)


def test_life_factor_finds_hours_on_single_and_double_exponentials():
    temperature_c, hours = grid([160], [0, 100, 250, 500, 1000, 2000, 3000])
    dp = 600 * np.exp(-hours / 150) + 500 * np.exp(-hours / 4000)
    fit = fit_data(
        "life-factor", temperature_c=temperature_c, hours=hours, tensile_pct=100 * 0.5 ** (hours / 1200), dp=dp
    )
    ends = fit.details["end_points"]
    assert [end["hours"] for end in ends] == approx([1200, 2400, 4000 * math.log(2.5)], rel=1e-3)
    assert [(end["found_by"][:6], end["extrapolated"]) for end in ends] == [("single", False)] * 2 + [("double", True)]


def test_ding_wang_recovers_a_simulated_curve():
    temperature_c, hours = grid([110, 130, 150], [0, 100, 300, 1000, 3000, 9000])
    rate = 4e-4 * np.exp(111_000 / 8.314 * (1 / 403.15 - 1 / (temperature_c + 273.15)))
    dp = 1100 * (1 - 0.88 * (1 - np.exp(-rate * hours))) + np.random.default_rng(1).normal(0, 5, 18) * (hours > 0)
    fit = fit_data("ding-wang", temperature_c=temperature_c, hours=hours, dp=dp)
    for name, truth in (("max_loss", 0.88), ("rate_per_h", 4e-4), ("activation_kj_mol", 111)):
        assert 0.94 * truth < fit.parameters[name].low < truth < fit.parameters[name].high < 1.06 * truth
    alone = fit_data("ding-wang", hours=hours[6:12], dp=dp[6:12])
    assert values(alone, "max_loss", "rate_per_h") == approx([0.88, 4e-4], rel=0.04)
    assert alone.incomplete


def test_weibull_with_heavy_censoring():
    fit = fit_data("weibull", time=[1, 2, 3, 4, 5] + [6] * 100, event=[1] * 5 + [0] * 100)
    assert values(fit, "shape", "scale_years") == approx([1.2155, 71.83], rel=1e-4)


def test_weibull_matches_lifelines():
    lifelines = pytest.importorskip("lifelines")
    random = np.random.default_rng(5)
    entry, life = np.maximum(random.uniform(-10, 50, 400), 0), 60 * random.weibull(3, 400)
    entry, life = entry[life > entry], life[life > entry]
    time, event = np.minimum(life, entry + 20), life < entry + 20
    peer = lifelines.WeibullFitter().fit(time, event, entry=entry)
    fit = fit_data("weibull", time=time, event=event, entry=entry)
    for ours, theirs in (("shape", "rho_"), ("scale_years", "lambda_")):
        expected = peer.summary.loc[theirs, ["coef", "coef lower 95%", "coef upper 95%"]].tolist()
        assert list(vars(fit.parameters[ours]).values()) == approx(expected, rel=1e-3)
    assert fit.details["ln_likelihood"] == approx(peer.log_likelihood_)


@needs_shared_data
def test_weibull_of_the_public_lifetimes():
    time, event, entry = np.loadtxt(SHARED_DATA / "transformer-lifetimes.csv", delimiter=",", skiprows=1).T
    fit = fit_data("weibull", time=time, event=event, entry=entry)
    assert values(fit, "shape", "scale_years") == approx([3.466, 81.44], rel=2e-4)
    assert (fit.parameters["shape"].low, fit.parameters["shape"].high) == approx((3.10, 3.83), abs=0.005)
    assert values(fit_data("weibull", time=time, event=event), "shape") == approx([4.12], abs=0.005)


@pytest.mark.parametrize(
    ("method", "table", "message"),
    [
        ("weibull", {"time": [3, 5, 8, 10], "event": [0, 0, 0, 1]}, "1 failure"),
        ("weibull", {"time": [3, 10, 10], "event": [0, 1, 1]}, "do not determine"),
        ("weibull", {"time": [3, 5], "entry": [4, 0]}, "unit 1"),
        ("weibull", {"time": [3, 5], "event": [1]}, "differ in length"),
        ("endurance", {"temperature_c": [130, 150, 150], "hours": [900, 300, 310]}, "three or more"),
        ("endurance", {"temperature_c": [110, 130, 150], "hours": [1, 2, 3]}, "does not shorten"),
        ("dsc", {"heating_rate_k_min": RATES, "temperature_c": T06_C[::-1]}, "does not rise"),
        ("ding-wang", {"hours": [0, 1, 2, 3, 4], "dp": [1000, 999, 997, 998, 995]}, "levelling off"),
        ("ding-wang", {"hours": [0, 1, 2, 3], "dp": [900] * 4}, "does not fall"),
        ("emsley", {"temperature_c": [110] * 4, "hours": [1, 2, 3, 4], "dp": [900, 800, 700, 600]}, "new paper"),
        ("life-factor", {"temperature_c": [150], "hours": [900], "basis": ["dp_200"]}, "two or more"),
        ("guesswork", {}, "no laboratory method"),
    ],
)
def test_data_that_cannot_settle_a_fit_are_refused(method, table, message):
    with pytest.raises(ModelError, match=message):
        fit_data(method, **table)
