import re

import pytest

from reports.charts.duval import duval_charts
from reports.charts.plot import time_plot
from reports.charts.time_lines import ChartView
from reports.charts.trends import trend_plots
from signatures.loader import load_knowledge
from tests.assessing import ARCING_GAS, QUIET_GAS, assessed, sample
from tests.engine.gas.test_zones import winding_number


@pytest.mark.parametrize(
    ("gases", "nameplate"),
    [
        (ARCING_GAS, {}),
        ({"h2": 61, "ch4": 403, "c2h6": 152, "c2h4": 297, "c2h2": 0.7}, {}),
        ({"h2": 4000, "ch4": 303, "c2h6": 21, "c2h4": 1, "c2h2": 0.2}, {}),
        ({"h2": 150, "ch4": 503, "c2h6": 121, "c2h4": 1100, "c2h2": 130}, {"fluid": "natural_ester"}),
        ({"ch4": 400, "c2h4": 1200, "c2h2": 7700}, {"type": "tap_changer"}),
    ],
)
def test_the_sample_is_drawn_inside_the_zone_that_was_reported(gases, nameplate):
    charts = duval_charts(assessed(gases, **nameplate), load_knowledge())
    assert charts
    for chart in charts:
        covering = {
            zone
            for zone, data in chart.figure.zones
            for piece in re.findall(r"M([^Z]+)Z", data)
            if winding_number(
                [tuple(map(float, point.split())) for point in piece.split("L")],
                (chart.path[-1][0] + 0.013, chart.path[-1][1] - 0.017),
            )
        }
        assert covering == {chart.verdict.zone}, chart.verdict.title


def test_a_crossed_limit_is_drawn_below_the_result_that_crossed_it():
    risen = assessed(sample(300, **QUIET_GAS), QUIET_GAS | {"h2": 60})
    (hydrogen,) = trend_plots(risen, load_knowledge(), ["h2"], ChartView())
    limit_y = next(y for look, y, _ in hydrogen.levels if look == "marginal")
    (_, _, earlier_y), (_, _, latest_y) = hydrogen.dots
    assert (earlier_y - limit_y) / (earlier_y - latest_y) == pytest.approx((40 - 9) / (60 - 9), abs=0.01)


@pytest.mark.parametrize("years", [0.003, 0.05, 0.3, 1, 2.1, 3, 25, 110])
@pytest.mark.parametrize("highest", [0, 0.004, 7, 345_444])
def test_axes_have_a_few_distinct_labels_at_any_scale(years, highest):
    plot = time_plot("", (1990.4, 1990.4 + years), (0, highest))
    for ticks in (plot.x_ticks, plot.y_ticks):
        assert 1 <= len(ticks) == len({label for _, label in ticks}) <= 6
