"""The calibration benchmark's targets. It is seeded, so these do not flicker."""

from benchmarks.calibration import OTHERS, SAME, simulated_coverage, utility_scores
from tests.shared import SHARED_DATA, needs_shared_data


def test_the_interval_holds_nine_simulated_units_in_ten_and_beats_age_alone():
    result = simulated_coverage(SAME)
    assert 0.85 <= result.held <= 0.95
    assert result.planning_width_years < 0.6 * simulated_coverage(SAME, 200, ("age_years",)).planning_width_years


def test_it_survives_other_kinetics_and_another_correlation():
    assert simulated_coverage(OTHERS["IEC Annex A and Vuarchex"]).held >= 0.75


@needs_shared_data
def test_it_predicts_a_real_fleets_later_furans():
    count, ours, last_three = utility_scores(SHARED_DATA / "utility-fleet")
    assert count > 500
    assert 0.85 <= ours.held <= 0.95
    assert 0.9 < ours.bias < 1.1
    assert ours.pinball <= last_three.pinball
    assert ours.median_pinball <= last_three.median_pinball
