"""Expected values: Ofgem's CNAIM v2.1, appendix F, probability-of-failure examples 4 and 5."""

from datetime import date, datetime

import pytest

from engine.assess import assess
from engine.asset import Asset, History, Sample
from signatures.loader import load_knowledge
from tests.assessing import assessed

UNIT = {"year": 1975, "kv": 33, "coast_km": 5, "altitude_m": 100, "corrosion_category": 3}
UNIT |= {"utilisation_pct": 50, "taps_per_day": 5}


def health_at_40(*samples, type="transformer", **changes):
    return assess(Asset("T", type, UNIT | changes), History(list(samples)), load_knowledge(), date(2015, 6, 1)).health


def test_the_neutral_example():
    health = health_at_40()
    assert (health.score, health.band) == (pytest.approx(2.90174, abs=1e-5), "HI1")
    assert health.failure_probability_per_year == pytest.approx(0.012939, abs=1e-6)
    assert (health.score_in_5_years, health.score_in_10_years) == pytest.approx((3.5255, 4.2834), abs=1e-4)
    assert health.failure_probability_in_year_10 == pytest.approx(0.015127, abs=1e-6)
    assert health_at_40(type="tap_changer").score == pytest.approx(2.43382, abs=1e-5)


BEFORE = Sample({"h2": 10, "ch4": 10, "c2h4": 10, "c2h6": 10, "c2h2": 5}, datetime(2014, 5, 1))
GAS_NOW = {"h2": 50, "ch4": 25, "c2h4": 25, "c2h6": 25, "c2h2": 10}


def test_the_degraded_example():
    oil = {"water": 15, "acid_number": 0.2, "breakdown_voltage": 25}
    health = health_at_40(BEFORE, Sample(GAS_NOW | oil, datetime(2015, 5, 1)))
    assert (health.score, health.band) == (5.5, "HI3")
    assert health.failure_probability_per_year == pytest.approx(0.027451, abs=1e-6)
    assert (health.score_in_5_years, health.score_in_10_years) == pytest.approx((6.7165, 8.2022), abs=1e-4)
    assert health.failure_probability_in_year_10 == pytest.approx(0.076172, abs=1e-6)


def test_the_gas_collar_and_factor():
    samples = BEFORE, Sample(GAS_NOW, datetime(2015, 5, 1))
    assert health_at_40(*samples).score == pytest.approx(1040 / 220, abs=1e-4)
    assert health_at_40(*samples, reliability_factor=1.5).score == pytest.approx(2.90174 * 1.5 * 1.5, abs=1e-4)


def test_the_furan_collar():
    assert health_at_40(Sample({"furfural": 5}, datetime(2015, 5, 1))).score == pytest.approx(2.33 * 5**0.68, abs=1e-4)


def test_there_is_no_score_without_an_age():
    assert assessed({"water": 10}).health is None


def test_an_esters_water_does_not_count_as_mineral_oils():
    wet_for_mineral = Sample({"water": 150, "acid_number": 0.25}, datetime(2015, 5, 1))
    assert health_at_40(wet_for_mineral, fluid="natural_ester").score == health_at_40().score
