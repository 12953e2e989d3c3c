"""A simulated fleet whose units each tell a different story. It is dated from any day, so it never goes stale."""

import random
from datetime import date, datetime, time, timedelta
from itertools import accumulate

import numpy as np

from coilwatch.fleet import Fleet
from coilwatch.fleet.values import day_or_today
from engine.asset import Asset, Event, History, Sample, Series

Levels = dict[str, float]

_SAMPLES = 12
_DAYS_BETWEEN_SAMPLES = 182
_DAYS_SINCE_LAST_SAMPLE = 2
_SCATTER = 0.04
_HEALTHY: Levels = {
    "h2": 12,
    "ch4": 6,
    "c2h6": 5,
    "c2h4": 3,
    "c2h2": 0,
    "co": 220,
    "co2": 2100,
    "o2": 4200,
    "n2": 61000,
    "water": 8,
    "oil_temperature": 52,
    "acid_number": 0.02,
    "interfacial_tension": 41,
    "breakdown_d1816_2mm": 62,
    "furfural": 0.02,
}


def example_fleet(as_of: date | None = None) -> Fleet:
    """Return thirteen simulated assets at three invented sites, each with a different story.

    Parameters
    ----------
    as_of : date, optional
        The last samples are dated just before this day. Default: today.

    Returns
    -------
    Fleet
        The assets and their histories.

    Examples
    --------
    >>> len(coilwatch.example_fleet().assets)
    13
    """
    builder = FleetBuilder(day_or_today(as_of))
    add, oil, visit = builder.add, builder.oil_samples, builder.visit

    add("NB-T1", "healthy", "Northbank", 9, oil(), kv=138, mva=60, paper="upgraded", criticality="high")
    arcing = oil({"h2": 840, "ch4": 190, "c2h6": 28, "c2h4": 310, "c2h2": 420, "co": 390}, over=2)
    add("NB-T2", "arcing", "Northbank", 14, arcing, kv=230, mva=180, paper="upgraded", criticality="critical")
    aged = {"furfural": 4.6, "co": 820, "co2": 6800, "acid_number": 0.14, "interfacial_tension": 27, "water": 16}
    aged_before = {"furfural": 2.7, "co": 640, "co2": 5200, "acid_number": 0.09, "interfacial_tension": 30, "water": 14}
    add("NB-T3", "aged paper", "Northbank", 51, oil(aged, start=aged_before), paper="kraft", criticality="high")
    hot_joint = oil({"h2": 150, "ch4": 330, "c2h6": 95, "c2h4": 520, "c2h2": 1}, over=4, start={"furfural": 0.12})
    add("NB-T4", "hot joint", "Northbank", 27, hot_joint, kv=138, mva=90, paper="kraft")

    wet = oil({"water": 48, "breakdown_d1816_2mm": 27, "furfural": 0.09}, over=5)
    add("MF-T1", "wet oil", "Millford", 33, wet, paper="kraft", criticality="low")
    dead_fan = [*oil(), visit(1, fan_power_supply="interruption", radiator_visual="normal", pump_noise="normal")]
    add("MF-T2", "failed fan", "Millford", 18, dead_fan, paper="upgraded", criticality="high")
    builder.fleet.histories["MF-T2"].series = builder.load_series(hot_days=12)
    ester = {"h2": 35, "c2h6": 140, "ch4": 8, "co": 90, "water": 120, "acid_number": 0.08, "interfacial_tension": 23}
    add("MF-T3", "ester-filled", "Millford", 6, oil(start=ester)[1:], fluid="natural_ester", paper="upgraded")
    switching: Levels = {"h2": 700, "ch4": 160, "c2h6": 30, "c2h4": 260, "c2h2": 1900, "water": 22}
    coking = oil({"ch4": 2400, "c2h6": 900, "c2h4": 6200, "c2h2": 1200}, over=3, start=switching, only=list(switching))
    builder.put(Asset("MF-T1-LTC", "tap_changer", builder.nameplate("coking contacts", "Millford", 33)), coking)
    builder.fleet.assets["MF-T1-LTC"].nameplate.update(parent="MF-T1", switching="arcing", fluid="mineral")

    bushing = visit(9, bushing_power_factor=1.15, bushing_power_factor_nameplate=0.42, bushing_oil_level="normal")
    add("SQ-T1", "failing bushing", "South Quay", 24, [*oil(), bushing], kv=138, mva=75, paper="upgraded")
    acidic = {"acid_number": 0.31, "interfacial_tension": 19, "water": 27, "furfural": 0.55}
    reclaimed = oil(start=acidic)[:8] + oil({"furfural": 0.09}, start={"furfural": 0.01})[8:]
    add("SQ-T2", "oil reclaimed", "South Quay", 38, reclaimed, paper="kraft")
    treated_on = builder.days_ago(4 * _DAYS_BETWEEN_SAMPLES - 60).date()
    builder.fleet.histories["SQ-T2"].events.append(Event("oil_treated", treated_on, "Reclaimed on site"))
    stray = oil({"h2": 215, "ch4": 34, "c2h6": 48}, start={"h2": 195, "ch4": 28, "c2h6": 40})
    add("SQ-T3", "stray gassing", "South Quay", 12, stray, paper="upgraded", criticality="low")
    add("SQ-T4", "overdue for a test", "South Quay", 21, oil()[:5], paper="upgraded")
    # An arc from long before the other samples. No repair is on record, so its instruction has lapsed.
    old_arc = visit(3000, h2=610, ch4=150, c2h6=22, c2h4=240, c2h2=330)
    builder.fleet.histories["SQ-T4"].samples[:0] = [visit(3180, h2=11, ch4=6, c2h6=5, c2h4=3, c2h2=0), old_arc]
    builder.put(Asset("SQ-T5", nameplate={"name": "Simulated: too little data", "site": "South Quay"}), [])
    return builder.fleet


class FleetBuilder:
    """Makes simulated assets and samples, dated back from one day."""

    def __init__(self, as_of: date) -> None:
        self.fleet = Fleet()
        self._as_of = as_of
        self._random = random.Random(7)

    def days_ago(self, days: int) -> datetime:
        return datetime.combine(self._as_of - timedelta(days), time())

    def nameplate(self, story: str, site: str, age_years: int) -> dict[str, float | str | bool]:
        return {"name": f"Simulated: {story}", "site": site, "year": float(self._as_of.year - age_years)}

    def put(self, asset: Asset, samples: list[Sample]) -> None:
        self.fleet.assets[asset.id], self.fleet.histories[asset.id] = asset, History(samples)
        self.fleet.typed.add(asset.id)

    def add(
        self, asset_id: str, story: str, site: str, age_years: int, samples: list[Sample], **own: float | str
    ) -> None:
        usual: dict[str, float | str] = {"kv": 69, "mva": 40, "cooling": "ONAF", "fluid": "mineral"}
        usual |= {"preservation": "gas_blanket", "criticality": "medium"}
        fields = {key: value if isinstance(value, str) else float(value) for key, value in (usual | own).items()}
        self.put(Asset(asset_id, nameplate=self.nameplate(story, site, age_years) | fields), samples)

    def visit(self, days: int, **values: float | str) -> Sample:
        return Sample(values, self.days_ago(days))

    def oil_samples(
        self,
        end: Levels | None = None,
        over: int = _SAMPLES - 1,
        start: Levels | None = None,
        only: list[str] | None = None,
    ) -> list[Sample]:
        """Half-yearly samples that hold at `start`, then move to `end` over the last `over` of them."""
        first = _HEALTHY | (start or {})
        last = first | (end or {})
        samples = []
        for index in range(_SAMPLES):
            remaining = _SAMPLES - 1 - index
            progress = max(1 - remaining / over, 0) ** 1.5
            values: dict[str, float | str] = {}
            for exam in only or first:
                level = (first[exam] + progress * (last[exam] - first[exam])) * self._random.gauss(1, _SCATTER)
                values[exam] = float(round(level)) if max(first[exam], last[exam]) >= 5 else float(f"{level:.2g}")
            samples.append(Sample(values, self.days_ago(_DAYS_SINCE_LAST_SAMPLE + remaining * _DAYS_BETWEEN_SAMPLES)))
        return samples

    def load_series(self, hot_days: int, days: int = 60) -> Series:
        """Hourly readings, with the top oil climbing once the fans have stopped."""
        hours = np.arange(24 * days)
        daily = np.sin(2 * np.pi * (hours % 24 - 10) / 24)
        load_pu = 0.8 + 0.17 * daily + np.random.default_rng(7).normal(0, 0.015, hours.size)
        ambient_c = 24 + 6 * daily
        lost_cooling = np.clip((hours - 24 * (days - hot_days)) / 12, 0, 1)
        steady_c = ambient_c + 52 * ((1 + 6 * load_pu**2) / 7) ** 0.8 * (1 + 0.6 * lost_cooling)
        # Each hour the oil goes half of the way to its steady temperature.
        top_oil_c = np.array(list(accumulate(steady_c, lambda oil_c, target_c: (oil_c + target_c) / 2)))
        start = np.datetime64(self.days_ago(days + 1), "s")
        return Series(
            start + hours * np.timedelta64(3600, "s"), load_pu.round(3), ambient_c.round(1), top_oil_c.round(1)
        )
