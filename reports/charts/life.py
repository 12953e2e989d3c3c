"""The unit's survival, the paper's path to its end of life, and the load and temperatures behind them."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from engine.assessment import CoolingCheck, Survival
from engine.dates import day
from reports.charts.plot import Chart, Point, as_moment, as_year, time_plot, time_text
from rul_models.interface import HOURS_PER_YEAR, DpPath, ThermalHistory

_SIZE = (360, 210)


def dp_plot(path: DpPath, as_of: date) -> Chart:
    now = as_year(datetime.combine(as_of, time()))
    years = [now + offset for offset in path.years]
    measured = [now + point.years for point in path.measurements]
    highest = max([*path.p95, *(point.dp for point in path.measurements)])
    plot = time_plot("Degree of polymerisation (DP)", (min(years + measured), years[-1]), (0, highest - 1), _SIZE)
    upper, lower = list(zip(years, path.p95, strict=True)), list(zip(years, path.p05, strict=True))
    plot.line("band", upper + lower[::-1], closed=True)
    plot.line("series", zip(years, path.p50, strict=True))
    plot.level("abnormal", path.end_of_life_dp, f"end of life, {path.end_of_life_dp:g}")
    plot.moment(now, "now")
    looks = {"sample": "from 2FAL", "latest": "measured DP", "aside": "set aside"}
    for year, point in zip(measured, path.measurements, strict=True):
        look = "aside" if not point.used else "latest" if point.source == "dp" else "sample"
        plot.dot(look, year, point.dp)
        plot.mark(
            (year, point.dp),
            f"{as_moment(year):%b %Y}",
            f"{point.dp:.0f} ({looks[look]})",
            is_latest=year == max(measured),
        )
    for year, low, median, high in zip(years, path.p05, path.p50, path.p95, strict=True):
        if year >= now:
            plot.mark(
                (year, median), f"Forecast for {as_moment(year):%b %Y}", f"{median:.0f} ({low:.0f} to {high:.0f})"
            )
    used = {look for look, _, _ in plot.dots}
    plot.legend = [("series", "median"), ("band", "90 % band"), *(item for item in looks.items() if item[0] in used)]
    return plot


def survival_plot(survival: Survival, as_of: date) -> Chart:
    now = as_year(datetime.combine(as_of, time()))
    plot = time_plot("Chance of being still in service, %", (now, now + len(survival.curve) - 1), (0, 99), _SIZE)
    plot.line("series", ((now + years, 100 * chance) for years, chance in enumerate(survival.curve)))
    if survival.if_left and survival.if_left.shares:
        plot.line("series second", ((now + years, 100 * chance) for years, chance in enumerate(survival.if_left.curve)))
        plot.legend = [("series", "with the open work done"), ("series second", "if left as it is")]
    for years, chance in enumerate(survival.curve):
        plot.mark((now + years, 100 * chance), str(as_of.year + years), f"{100 * chance:.0f} %")
    if survival.median_years is not None and survival.median_years < len(survival.curve) - 1:
        plot.moment(now + survival.median_years, f"median, {int(now + survival.median_years)}")
    return plot


def cooling_plot(cooling: CoolingCheck) -> Chart:
    years = [as_year(when) for when, _, _ in cooling.daily]
    _, excess_k, allowed_k = zip(*cooling.daily, strict=True)
    span_k = min(0, *excess_k), max(*excess_k, *allowed_k)
    plot = time_plot("Top oil, measured less modelled, K", (years[0], years[-1]), span_k, _SIZE)
    plot.line("limit marginal", zip(years, allowed_k, strict=True))
    plot.line("series", zip(years, excess_k, strict=True))
    for year, (when, excess, _) in zip(years, cooling.daily, strict=True):
        plot.mark((year, excess), day(when), f"{excess:+.1f} K")
    plot.legend = [("series", "daily mean"), ("limit marginal", "too warm above this")]
    return plot


def thermal_plots(history: ThermalHistory) -> list[Chart]:
    if history.start is None or len(history.time_h) < 2:
        return []
    start = as_year(history.start)
    span = start, start + history.time_h[-1] / HOURS_PER_YEAR

    times = [time_text(history.start + timedelta(hours=hours)) for hours in history.time_h]

    def draw(plot: Chart, look: str, values: list[float], wording: str) -> None:
        for hours, when, value in zip(history.time_h, times, values, strict=True):
            plot.mark((start + hours / HOURS_PER_YEAR, value), when, wording.format(value))
        for stretch in _between_gaps(history, values):
            plot.line(look, ((start + hours / HOURS_PER_YEAR, value) for hours, value in stretch))

    heat = time_plot("Temperatures, °C", span, (min([0, *(history.top_oil_c or [])]), max(history.hot_spot_c)), _SIZE)
    draw(heat, "series thin", history.hot_spot_c, "hot spot {:.0f} °C")
    heat.legend.append(("series thin", "hot spot"))
    if history.top_oil_c:
        draw(heat, "second", history.top_oil_c, "top oil {:.0f} °C")
        heat.legend.append(("second", "top oil"))
    if not history.load_pu:
        return [heat]
    load = time_plot("Load, per unit of rating", span, (min(0, *history.load_pu), max(1, *history.load_pu)), _SIZE)
    draw(load, "series thin", history.load_pu, "{:.2f} per unit")
    load.level("marginal", 1, "rating")
    return [heat, load]


def _between_gaps(history: ThermalHistory, values: list[float]) -> Iterator[list[Point]]:
    stretch: list[Point] = []
    for point in zip(history.time_h, values, strict=True):
        if stretch and any(begin < (stretch[-1][0] + point[0]) / 2 < end for begin, end in history.gaps_h):
            yield stretch
            stretch = []
        stretch.append(point)
    yield stretch
