"""A shipped rule that makes every past sample a turning point makes every assessment five times as slow."""

from datetime import date, datetime

import coilwatch
from engine.record.case import open_case
from engine.standing.turning_points import turning_points

QUIET = {"h2": 12, "ch4": 6, "c2h6": 5, "c2h4": 3, "c2h2": 0, "co": 210, "co2": 2000, "water": 8, "furfural": 0.05}


def points_of(results_by_year):
    samples = [coilwatch.Sample(results, datetime(year, 5, 4)) for year, results in results_by_year.items()]
    case = open_case(coilwatch.Asset("T1"), coilwatch.History(samples), coilwatch.load_knowledge(), date(2026, 6, 1))
    return turning_points(case)


def test_only_the_arc_in_a_quiet_transformers_past_is_judged_again():
    quiet = dict.fromkeys(range(2010, 2027), QUIET)
    assert points_of(quiet) == set()
    assert points_of(quiet | {2015: QUIET | {"c2h2": 480}}) == {datetime(2015, 5, 4)}
