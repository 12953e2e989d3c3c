from datetime import date, datetime

import numpy as np
import pytest
from pytest import approx

from engine.assess import assess
from engine.asset import Asset, Event, History, Sample, Series
from engine.life.fleet import fleet_priors
from engine.life.selection import check_rul_signatures
from engine.life.what_if import asset_highest_load, what_if
from rul_models.interface import ModelError
from rul_models.registry import BUILT_IN
from signatures.loader import build_knowledge, load_knowledge
from signatures.yaml_reader import KnowledgeError, read_text

TODAY = date(2026, 7, 1)
ARCING = {"h2": 900, "ch4": 210, "c2h6": 30, "c2h4": 340, "c2h2": 480}
DEAD_FAN = {"fan_power_supply": "interruption", "oil_overtemperature_time": "abnormal"}


def yearly(exam, *values):
    return [Sample({exam: value}, datetime(2027 - len(values) + index, 7, 1)) for index, value in enumerate(values)]


def now(**values):
    return [Sample(values, datetime(2026, 7, 1))]


def hourly(hours=24 * 30, start="2026-06-01", unit="pu", **columns):
    time = np.datetime64(start, "s") + np.arange(hours) * np.timedelta64(1, "h")
    return Series(time, load_unit=unit, **{name: np.full(hours, value, dtype=float) for name, value in columns.items()})


def unit(samples=(), series=None, events=(), **nameplate):
    return Asset("T1", nameplate=nameplate), History(list(samples), list(events), series)


def assessed(*arguments, knowledge=None, **keywords):
    return assess(*unit(*arguments, **keywords), knowledge or load_knowledge(), TODAY)


def by_model(assessment):
    return {estimate.model: estimate for estimate in assessment.life}


def finding(assessment, exam):
    return next((each for each in assessment.findings if each.exam == exam), None)


def local(text):
    documents = [read_text(f"rul_signatures:\n  {text}\n", "mine.yaml")]
    knowledge = build_knowledge(documents)
    check_rul_signatures(knowledge, documents)
    return knowledge


def test_every_model_runs_from_an_assets_own_record():
    knowledge = local(
        "ding_wang: {parameters: {max_loss: 0.9, rate_per_h: 0.00001, reference_c: 90, activation_kj_mol: 111}}"
    )
    samples = yearly("furfural", 0.4, 0.5, 0.45, 0.7, 0.6) + yearly("acid_number", 0.05, 0.06, 0.07, 0.08)
    assessment = assessed(
        samples + now(water_in_paper=1.5), hourly(load=0.7, ambient_c=20), year=1996, knowledge=knowledge
    )
    lives = by_model(assessment)
    assert (set(lives), assessment.life_skipped) == (set(BUILT_IN) - {"survival"}, [])
    assert [estimate.headline for estimate in assessment.life] == [True] + [False] * 10
    assert assessment.life[0].model == "paper_life"
    assert lives["chendong"].details["dp"] == approx(494.8)
    assert lives["linear"].rul_years.nominal == approx((0.2 - 0.08) / 0.01, rel=0.01)
    assert lives["iec_thermal"].details["max_hot_spot_c"] == approx(20 + 52 * (3.94 / 7) ** 0.8 + 26 * 0.7**1.3)
    assert lives["iec_thermal"].thermal_history.start == datetime(2026, 6, 1)


def test_with_nothing_known_each_signature_says_what_it_lacks():
    assessment = assessed(now(h2=10))
    assert assessment.life == []
    reasons = {skipped.signature: skipped.reason for skipped in assessment.life_skipped}
    assert reasons["chendong"] == "Needs a 2FAL result."
    assert "year built" in reasons["paper_life"]


def test_a_tap_changer_has_no_paper_life_and_a_gsu_has():
    history = History(now(furfural=1))
    assert assess(Asset("A", "tap_changer", {"year": 1990}), history, load_knowledge(), TODAY).life == []
    assert assess(Asset("A", "gsu"), history, load_knowledge(), TODAY).life[0].model == "paper_life"


def test_an_arcing_unit_with_young_paper_does_not_look_safe():
    assessment = assessed(now(furfural=0.01, **ARCING), year=2010)
    assert (assessment.condition, assessment.life[0].rul_years.p50) == ("urgent", None)
    assert all("does not mean that the unit is safe" in estimate.caveat for estimate in assessment.life)
    assert assessed(now(furfural=0.01), year=2010).life[0].caveat == ""


def test_a_grade_word_that_the_model_cannot_use_is_not_hidden():
    assert "no number" in assessed(now(dp="unacceptable"), year=2010).life[0].caveat


def test_cooling_faults_shorten_life_once():
    sound, one, two = (
        assessed(now(furfural=2.5, **results), year=1996).life[0]
        for results in (
            {},
            DEAD_FAN,
            {**DEAD_FAN, "radiator_visual": "abnormal", "radiator_temperature_drop": "abnormal"},
        )
    )
    assert sound.details["fault_effects"] == []
    assert one.rul_years.p50 == two.rul_years.p50 == approx(sound.rul_years.p50 / 2 ** (8 / 6), rel=0.05)


def test_recorded_treatment_does_not_rejuvenate():
    samples, events = yearly("furfural", 3, 3, 1.2, 1.2), [Event("oil_treated", date(2025, 1, 1))]
    lives = by_model(assessed(samples, None, events, year=1986))
    assert lives["paper_life"].rul_years == assessed(samples[:2], year=1986).life[0].rul_years
    assert any("treatment" in warning for warning in lives["chendong"].warnings)


def test_overtemperature_hours_come_from_the_series():
    series = hourly(load=0.6, ambient_c=20, top_oil_c=np.where(np.arange(720) // 12 == 30, 110, 95))
    assessment = assessed(series=series)
    assert finding(assessment, "oil_overtemperature_time").value == 12
    assert finding(assessment, "winding_overtemperature_time").value == 12


def test_top_oil_alone_says_nothing_of_the_winding():
    assessment = assessed(series=hourly(top_oil_c=80))
    assert finding(assessment, "oil_overtemperature_time").grade == "normal"
    assert finding(assessment, "winding_overtemperature_time") is None
    assert by_model(assessment)["oil_life"].details["life_hours"] == approx(1.53e5, rel=1e-3)


def test_readings_after_the_day_are_not_used():
    series = hourly(24 * 60, load=np.where(np.arange(24 * 60) < 24 * 31, 0.5, 1.8), ambient_c=20)
    assert finding(assessed(series=series), "winding_overtemperature_time").value == 0


def test_amperes_need_a_rating():
    series = hourly(unit="A", load=400, ambient_c=20)
    assert any("rated_current_a" in warning for warning in assessed(series=series).warnings)
    assert by_model(assessed(series=series, rated_current_a=400))["iec_thermal"].details["feqa"] == approx(1)


def test_a_typical_load_stands_in_for_a_series():
    lives = by_model(assessed(year=2016, typical_load_pu=1, typical_ambient_c=20))
    assert lives["iec_thermal"].rul_years.nominal == approx(180_000 / 8760 - 10, rel=1e-5)


def test_a_local_signature_stands_in_only_where_it_applies():
    knowledge = local(
        "mine: {title: Mine, asset_type: transformer, component: winding, model: weibull, based_on: survival_by_age,"
        " origin: {source: us}, when: {cooling: [ONAN]}, when_fault: [fan_motor.fails_to_operate],"
        " parameters: {shape: 1, scale_years: 7}}"
    )

    def survival(results, cooling):
        lives = assessed(now(**results), year=1986, cooling=cooling, knowledge=knowledge).life
        return [round(estimate.rul_years.nominal) for estimate in lives if estimate.model == "weibull"]

    assert (survival(DEAD_FAN, "ONAN"), survival(DEAD_FAN, "ONAF"), survival({"h2": 5}, "ONAN")) == ([7], [37], [37])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("chendong: {model: chendung}", "mine.yaml:2: .*no life model"),
        ("chendong: {parameters: {dp_new: 5}}", "mine.yaml:2: .*dp_new"),
        ("chendong: {inputs: {colour: {take: latest, of: water}}}", "no input colour"),
        ("chendong: {inputs: {age_years: {take: latest, of: wine}}}", "no exam `wine`"),
        ("paper_life: {fault_effects: {oil.sulking: {rate_factor: 2}}}", "no fault"),
    ],
)
def test_a_signature_that_cannot_work_is_refused(text, message):
    with pytest.raises(KnowledgeError, match=message):
        local(text)


def test_fleet_prior_learns_the_fleets_growth():
    growth = np.exp(0.1 * np.arange(8))
    units = [unit(yearly("furfural", *(start * growth)), year=1990) for start in np.linspace(0.02, 0.3, 6)]
    prior = fleet_priors(units, load_knowledge(), TODAY)["furfural_path"]
    assert (prior.units, prior.mean[1]) == approx((6, 0.1), rel=1e-3)


def test_restoring_cooling_gives_back_what_the_fault_took():
    answer = what_if(*unit(now(furfural=2.5, **DEAD_FAN), year=1996), load_knowledge(), TODAY, restore_cooling=True)
    assert answer.after.rul_years == assessed(now(furfural=2.5), year=1996).life[0].rul_years
    assert answer.years_gained > 5


def test_what_if_starts_from_the_logged_load():
    asset = unit(now(furfural=2.5), hourly(load=0.7, ambient_c=20), year=1996)
    ratios = [what_if(*asset, load_knowledge(), TODAY, load_pu=load).life_ratio for load in (0.6, 0.7, 0.8)]
    assert ratios[0] > 1.5 > ratios[1] == approx(1, abs=1e-3)
    assert ratios[2] < 0.6


def test_what_if_refuses_what_it_cannot_know():
    with pytest.raises(ModelError, match="needs the year built"):
        what_if(*unit(now(h2=5)), load_knowledge(), TODAY, load_pu=1)


def test_highest_load_uses_the_nameplate_and_warns_of_a_fault():
    asset = unit(now(**ARCING), top_oil_rise_k=65, hot_spot_gradient_k=25)
    answer = asset_highest_load(*asset, load_knowledge(), TODAY, 30)
    assert answer.load_pu == approx(1, abs=0.002)
    assert "urgent" in answer.warnings[0]
