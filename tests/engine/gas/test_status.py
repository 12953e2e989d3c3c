"""Expected statuses are read off the standards' tables."""

from datetime import timedelta

import pytest

from engine.asset import Event
from tests.assessing import AS_OF, LOW_OXYGEN, QUIET_GAS, assessed, finding, knowledge_with, sample

SEALED = QUIET_GAS | LOW_OXYGEN
BREATHING = QUIET_GAS | {"o2": 25000, "n2": 60000}


def series(gas, points, base=SEALED, **options):
    return assessed(*(sample(days_ago, **base | {gas: ppm}) for days_ago, ppm in points), **options)


# Gas, then its Table 1 and Table 2 limits for: age unknown, 5, 20 and 40 years.
TABLES_2019 = [
    (SEALED, "h2", (80, 75, 75, 100), (200,) * 4),
    (SEALED, "ch4", (90, 45, 90, 110), (150, 100, 150, 200)),
    (SEALED, "c2h6", (90, 30, 90, 150), (175, 70, 175, 250)),
    (SEALED, "c2h4", (50, 20, 50, 90), (100, 40, 95, 175)),
    (SEALED, "c2h2", (1,) * 4, (2, 2, 2, 4)),
    (SEALED, "co", (900,) * 4, (1100,) * 4),
    (SEALED, "co2", (9000, 5000, 10000, 10000), (12500, 7000, 14000, 14000)),
    (BREATHING, "h2", (40,) * 4, (90,) * 4),
    (BREATHING, "ch4", (20,) * 4, (50, 60, 60, 30)),
    (BREATHING, "c2h6", (15,) * 4, (40, 30, 40, 40)),
    (BREATHING, "c2h4", (50, 25, 60, 60), (100, 80, 125, 125)),
    (BREATHING, "c2h2", (2,) * 4, (7,) * 4),
    (BREATHING, "co", (500,) * 4, (600,) * 4),
    (BREATHING, "co2", (5000, 3500, 5500, 5500), (7000, 5000, 8000, 8000)),
]


@pytest.mark.parametrize(("base", "gas", "table_1", "table_2"), TABLES_2019)
def test_levels_by_oxygen_and_age(base, gas, table_1, table_2):
    for age, typical, high in zip((None, 5, 20, 40), table_1, table_2, strict=True):
        nameplate = {} if age is None else {"year": AS_OF.year - age}
        levels = (typical, typical + 0.1, high, high + 0.1)
        assert [assessed(base | {gas: ppm}, **nameplate).dga.status for ppm in levels] == [1, 2, 2, 3], age


def test_an_unknown_or_hovering_air_ratio_takes_the_stricter_column():
    assert assessed(QUIET_GAS | {"h2": 60}).dga.status == 2
    steady = QUIET_GAS | {"h2": 60, "n2": 60000}
    assert assessed(sample(400, **steady, o2=13000), sample(0, **steady, o2=11500)).dga.status == 2
    assert assessed(sample(400, **steady, o2=11000), sample(0, **steady, o2=11500)).dga.status == 1


def test_a_jump_alone_gives_status_2_and_needs_confirmation():
    assessment = series("h2", [(365, 10), (0, 60)])
    assert (assessment.dga.status, assessment.dga.needs_confirmation) == (2, True)
    assert series("h2", [(365, 10), (0, 50)]).dga.status == 1


def test_a_confirmation_sample_is_compared_with_the_one_before_the_jump():
    confirmed = series("h2", [(365, 10), (20, 60), (0, 62)]).dga
    assert (confirmed.status, confirmed.needs_confirmation) == (2, False)
    assert series("h2", [(700, 10), (365, 10), (20, 70), (0, 12)]).dga.status == 1


def test_a_rate_above_table_4_gives_status_3():
    dga = series("h2", [(546, 10), (364, 30), (182, 50), (0, 70)]).dga
    assert dga.status == 3
    assert dga.rates_ppm_per_year["h2"] == pytest.approx(20 / 182 * 365.25, abs=0.01)


def test_a_short_span_has_its_own_rate_column():
    # 32 ppm a year: under the 50 for 4 to 9 months, over the 20 for 10 to 24.
    assert series("h2", [(228, 10), (114, 20), (0, 30)]).dga.status == 1
    assert series("h2", [(456, 10), (228, 30), (0, 50)]).dga.status == 3


@pytest.mark.parametrize(
    "points", [[(365, 10), (0, 45)], [(60, 10), (30, 30), (0, 50)], [(1500, 5), (800, 35), (0, 70)]]
)
def test_a_rate_needs_three_samples_within_4_to_24_months(points):
    dga = series("h2", points).dga
    assert (dga.status, dga.rates_ppm_per_year) == (1, {})


def test_noise_near_the_detection_limit_raises_no_alarm():
    assert series("c2h2", [(365, 0), (180, 0.3), (0, 0.9)]).condition == "normal"
    assert series("c2h6", [(365, 1), (180, 2), (0, 4)], BREATHING).condition == "normal"
    assert assessed({"h2": 5, "c2h2": 0.4}, fluid="sunflower_ester").condition == "normal"


def test_oil_treatment_starts_trends_afresh():
    points = [(546, 2), (364, 2), (0, 60)]
    assert series("h2", points).dga.status == 3
    assert series("h2", points, events=[Event("oil_treated", AS_OF - timedelta(100))]).dga.status == 1


def test_an_extreme_rise_is_urgent_where_the_same_steady_level_is_not():
    assert series("c2h2", [(90, 0), (0, 30)]).condition == "urgent"
    assert series("c2h2", [(90, 30), (0, 30)]).condition == "watch"


def test_carbon_oxides_alone_keep_their_status_but_raise_no_alert():
    assessment = assessed(SEALED | {"co": 1400, "co2": 13000})
    assert (assessment.dga.status, assessment.dga.fault, assessment.condition) == (3, None, "watch")


@pytest.mark.parametrize(
    ("gases", "label", "days"),
    [
        ({"h2": 100}, "Condition 1", 365),
        ({"h2": 101}, "Condition 2", 365),
        ({"h2": 100, "ch4": 120, "c2h6": 65, "c2h4": 49, "co": 350, "c2h2": 1}, "Condition 1", 365),
        ({"h2": 145, "co": 570}, "Condition 2", 91),
        ({"c2h2": 10}, "Condition 3", 30),
        ({"co": 5000}, "Condition 4", 7),
    ],
)
def test_the_2008_conditions_and_their_sampling_intervals(gases, label, days):
    assessment = assessed(QUIET_GAS | gases, knowledge=knowledge_with("settings: {gas_standard: ieee_2008}"))
    assert assessment.dga.label == label
    assert assessment.retest_date == AS_OF + timedelta(days)


def test_iec_typical_values_allow_for_a_communicating_tap_changer():
    gases = QUIET_GAS | {"c2h2": 30}
    assert assessed(gases, gas_standard="iec").dga.status == 2
    assert assessed(gases, gas_standard="iec", tap_changer_oil="communicating").dga.status == 1


def test_esters_are_never_judged_by_mineral_oil_limits():
    gases = QUIET_GAS | {"h2": 100, "c2h6": 220}
    assert assessed(gases).dga.status == 3
    ester = assessed(gases, fluid="natural_ester").dga
    assert (ester.status, ester.standard.startswith("IEEE C57.155"), ester.probabilities) == (1, True, None)


def test_a_fluid_without_limits_gets_no_status():
    assessment = assessed(QUIET_GAS, fluid="other")
    assert (assessment.dga.status, assessment.condition) == (None, "unknown")


def test_the_worse_of_two_samples_of_one_day_stands_in_either_order():
    quiet, bad = sample(0, **QUIET_GAS), sample(0, **QUIET_GAS | {"c2h2": 60})
    assert assessed(quiet, bad).to_json() == assessed(bad, quiet).to_json()
    assert finding(assessed(bad, quiet), "c2h2").value == 60
    assert assessed(bad, quiet).dga.ppm["c2h2"] == 60
