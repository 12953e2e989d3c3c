from pathlib import Path

import numpy as np
import pytest

import coilwatch
from rul_models.worsening import is_worsening

AS_OF = "2026-01-01"


def assess(rows, events=(), **nameplate):
    lines = [",".join(map(str, row)) for row in rows]
    Path("tests.csv").write_text("\n".join(lines), encoding="utf-8")
    fleet = coilwatch.read_files("tests.csv").fleet
    (asset,) = fleet.assets.values()
    history = fleet.histories[asset.id]
    history.events += events
    asset = coilwatch.Asset(asset.id, nameplate.pop("type", asset.type), {"year": 1990, "kv": 138, **nameplate})
    return coilwatch.assess_fleet(coilwatch.Fleet({asset.id: asset}, {asset.id: history}), as_of=AS_OF)


def by_position(exam, step_years=2, **results):
    """The last result of each position is from the day of the assessment."""
    rows = [("asset", "date", "position", exam)]
    for position, values in results.items():
        for back, value in enumerate(reversed(values)):
            rows.append(("T1", f"{2026 - step_years * back}-01-01", position.replace("_", " "), value))
    return rows


def trends(fleet):
    return {each.position: each for each in fleet["T1"].life if each.model == "linear"}


def test_only_the_worsening_bushing_gets_a_time_and_is_named():
    rows = by_position(
        "bushing_power_factor", H1=[0.6, 0.7, 0.8, 0.9], H2=[0.3, 0.42, 0.28, 0.41], H3=[0.3, 0.31, 0.32, 0.33]
    )
    fleet = assess(rows)
    assert list(trends(fleet)) == ["H1"]
    life = trends(fleet)["H1"]
    assert life.rul_years.p50 == pytest.approx((1 - 0.9) / 0.05, abs=0.02)
    assert "H1" in [each["position"] for each in fleet["T1"].to_dict()["life"]]
    assert not any("Bushing" in sentence for sentence in fleet["T1"].survival.disagreements)
    page = coilwatch.write_reports(fleet, "out").with_name("T1.html").read_text(encoding="utf-8")
    assert "Parts with a worsening trend" in page and page.count("Bushing power factor, H1</th>") == 1


def test_the_limit_that_comes_first_is_the_one_given():
    (life,) = (
        each for each in assess(by_position("bushing_power_factor", H1=[0.3, 0.4, 0.5]))["T1"].life if each.position
    )
    assert life.rul_years.p50 == pytest.approx((2 * 0.3 - 0.5) / 0.05, abs=0.02)


def test_a_bushing_that_is_already_suspect_must_not_wait():
    lives = trends(assess(by_position("bushing_power_factor", H1=[0.4, 0.8, 1.2], X1=[0.3, 0.36, 0.42])))
    assert lives["H1"].rul_years.p50 == 0 and "Do not wait" in lives["H1"].caveat
    assert lives["X1"].caveat == ""


def test_a_rise_that_speeds_up_is_shown_with_its_latest_pace():
    life = trends(assess(by_position("bushing_power_factor", H1=[0.6, 0.61, 0.64, 0.82])))["H1"]
    assert any("speeding up" in warning and warning.endswith("are 2.") for warning in life.warnings)


@pytest.mark.parametrize("values", [[0.3, 0.6], [0.3, 0.3, 0.3, 3.0], [0.8, 0.6, 0.4], [0.3, 0.9, 0.6, 0.31]])
def test_two_results_one_jump_or_an_improvement_are_no_trend(values):
    assert trends(assess(by_position("bushing_power_factor", H1=values))) == {}


def test_a_replaced_bushing_loses_its_trend_and_its_neighbour_keeps_its_own():
    rows = by_position("bushing_power_factor", H1=[0.3, 0.4, 0.5, 0.6], H2=[0.3, 0.4, 0.5, 0.6])
    rows = [row for row in rows if row[1] != AS_OF]
    work = coilwatch.Event("replaced", "2025-01-01", component="bushing", position="H1")
    assert list(trends(assess(rows, [work]))) == ["H2"]


@pytest.mark.parametrize("sign", [1, -1])
def test_capacitance_drifts_to_five_percent_either_way(sign):
    rows = by_position("bushing_c1_measured", H1=[400 + sign * 4 * n for n in range(4)], H2=[400] * 4, H3=[410] * 4)
    (life,) = trends(assess(rows)).values()
    assert (life.position, life.rul_years.p50) == ("H1", pytest.approx((5 - 3) / 0.5, abs=0.02))
    assert f"reaches {5 * sign} %" in life.summary


def test_capacitance_is_judged_against_the_nameplate_where_there_is_one():
    header, *rows = by_position("bushing_c1_measured", H1=[404, 408, 412, 416])
    fleet = assess([(*header, "bushing_c1_nameplate"), *((*row, 400) for row in rows)])
    assert [each.rul_years.p50 for each in fleet["T1"].life if each.position] == [pytest.approx(2, abs=0.02)]


def test_a_tap_whose_resistance_grows_above_its_neighbours():
    warmth = np.array([1, 1.04, 0.97, 1.02])  # It moves all the taps alike.
    taps = {f"H_phase_A_tap_{tap}": warmth for tap in (1, 2, 4, 5)} | {
        "H_phase_A_tap_3": warmth * [1, 1.02, 1.04, 1.06]
    }
    (life,) = trends(assess(by_position("winding_resistance_measured", **taps))).values()
    assert "tap 3" in life.position and life.rul_years.p50 == pytest.approx((8 - 6) / 1, abs=0.02)


@pytest.mark.parametrize(
    ("switching", "c2h4", "c2h2", "years"),
    [
        ("arcing", [200, 300, 400, 500], [1000] * 4, 5),
        ("arcing", [200, 400, 600, 800], [1000, 2000, 3000, 4000], None),
        ("vacuum", [50, 100, 150, 200], [0] * 4, 4),
    ],
)
def test_a_compartment_heads_for_hot_contacts_but_switching_gas_alone_does_not(switching, c2h4, c2h2, years):
    rows = [("T1", f"{2023 + n}-01-01", 60, *gases) for n, gases in enumerate(zip(c2h4, c2h2, strict=True))]
    fleet = assess([("asset", "date", "ch4", "c2h4", "c2h2"), *rows], type="tap_changer", switching=switching)
    assert [each.rul_years.p50 for each in fleet["T1"].life] == ([pytest.approx(years, abs=0.02)] if years else [])


@pytest.mark.parametrize("results", [3, 4, 8])
def test_scatter_alone_seldom_passes_for_a_trend(results):
    draws = np.random.default_rng(1).normal(0.35, 0.03, (2000, results))
    assert np.mean([is_worsening(np.arange(float(results)), values, 0.1) for values in draws]) < 0.02


def test_a_signature_that_cannot_judge_a_trend_is_refused():
    Path("own.yaml").write_text(
        "rul_signatures: {weibull_part: {title: x, asset_type: transformer, component: oil, "
        "model: linear, origin: {source: us}, worsening: {least_change: 1}}}",
        encoding="utf-8",
    )
    with pytest.raises(coilwatch.KnowledgeError, match="needs an input `values`"):
        coilwatch.load_knowledge("own.yaml")
