"""How often the verdicts raise an alarm on real fleets, when each sample is assessed as of its own date.

python -m benchmarks.verdicts [DATA_FOLDER]
"""

import csv
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from pathlib import Path

import coilwatch
from benchmarks.gas_cases import DEFAULT_DATA
from coilwatch.output.results.replay import ReplayedSample

Test = Callable[[ReplayedSample], bool]
GASES = {"h2", "ch4", "c2h6", "c2h4", "c2h2", "co", "co2", "o2", "n2"}
TOA4_CODES = ("dga_result", "fq_result", "moisture_result")
MUCH_GAS_PPM = {"c2h2": 5, "c2h4": 50, "h2": 150}
ROUTINE_OIL_TESTS = {"acid_number", "water", "breakdown_voltage", "interfacial_tension", "oil_power_factor"}
ARC_PPM_A_DAY = {"h2": 40, "ch4": 8, "c2h4": 12, "c2h2": 20}
"""Simulated: a small arc, in the mixture of the key-gas method."""
ARC_STARTS = [datetime(2022, 3, 9, 20), datetime(2023, 4, 12, 3), datetime(2023, 11, 2, 13)]


@dataclass(frozen=True)
class Share:
    count: int
    total: int

    @property
    def percent(self) -> float:
        return 100 * self.count / self.total

    def __str__(self) -> str:
        return f"{self.percent:.1f} % ({self.count:,} of {self.total:,})"


def share(samples: Iterable[ReplayedSample], test: Test = lambda each: each.raised) -> Share:
    answers = [test(sample) for sample in samples]
    return Share(sum(answers), len(answers))


def changes(samples: list[ReplayedSample]) -> Share:
    later = [sample for sample in samples if sample.previous_condition]
    return share(later, lambda sample: sample.condition != sample.previous_condition)


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def replayed(fleet: coilwatch.Fleet) -> list[ReplayedSample]:
    result = coilwatch.replay(fleet)
    if any(entry.failed for entry in result.not_assessed):
        raise RuntimeError(result.warnings[-1])
    return result.samples


def with_samples(fleet: coilwatch.Fleet, change: Callable[[coilwatch.Sample], coilwatch.Sample]) -> coilwatch.Fleet:
    histories = {
        key: replace(history, samples=[sample for sample in map(change, history.samples) if sample.values])
        for key, history in fleet.histories.items()
    }
    return replace(fleet, histories=histories)


def gases_alone(sample: coilwatch.Sample) -> coilwatch.Sample:
    return replace(sample, values={name: value for name, value in sample.values.items() if name in GASES})


def us_fleet(data: Path) -> dict[str, Share]:
    """Compare one utility's transformers with the codes that its own software, TOA4, gave each sample."""
    codes: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)
    for row in rows_of(data / "utility-fleet" / "test_data.csv"):
        for name in TOA4_CODES:
            if row["apprtype"] == "XFMR" and row["exclude"] != "1" and row[name]:
                of_day = codes[row["equipnum"].lstrip("0"), row["sampledate"]]
                of_day[name] = max(of_day.get(name, 0), int(row[name]))

    def coded(samples: list[ReplayedSample], **wanted: tuple[int, ...]) -> list[ReplayedSample]:
        def matches(sample: ReplayedSample) -> bool:
            of_day = codes[sample.asset, sample.date.isoformat()]
            return all(of_day.get(name) in values for name, values in wanted.items())

        return list(filter(matches, samples))

    fleet = coilwatch.read_files(sorted((data / "utility-fleet").glob("*.csv"))).fleet
    transformers = {key: asset for key, asset in fleet.assets.items() if asset.type == "transformer"}
    fleet = coilwatch.Fleet(transformers, {key: fleet.histories[key] for key in transformers})
    on_gas, on_all = replayed(with_samples(fleet, gases_alone)), replayed(fleet)
    gassy_days = {
        (key, sample.taken.date())
        for key, history in fleet.histories.items()
        for sample in history.samples
        if sample.taken and any(float(sample.values.get(name, 0)) >= ppm for name, ppm in MUCH_GAS_PPM.items())
    }

    def has_much_fault_gas(sample: ReplayedSample) -> bool:
        return (sample.asset, sample.date) in gassy_days

    worst, clean = coded(on_gas, dga_result=(3, 4)), coded(on_all, **dict.fromkeys(TOA4_CODES, (1,)))
    return {
        "code 3 or 4 raised, gases alone": share(worst),
        "those with much fault gas raised, gases alone": share(filter(has_much_fault_gas, worst)),
        "code 3 or 4 normal, gases alone": share(worst, lambda sample: sample.condition == "normal"),
        "code 1 raised, gases alone": share(coded(on_gas, dga_result=(1,))),
        "normal where all three codes are 1": share(clean, lambda sample: sample.condition == "normal"),
        "code 1 advised an outage test": share(coded(on_all, dga_result=(1,)), lambda each: each.outage_test_advised),
        "condition changes, all results": changes(on_all),
        "condition changes, gases alone": changes(on_gas),
        "raised, all results": share(on_all),
    }


def thai_fleet(data: Path) -> dict[str, Share]:
    path = data / "thai-fleet.csv"
    samples = replayed(coilwatch.read_files([path], options=coilwatch.ReadOptions(columns={"CODETX": "asset"})).fleet)
    noted = [row for row in rows_of(path) if row["fault_note"] == "True" and float(row["C2H2"] or 0) > 0]
    acetylene = {(row["CODETX"], row["Sample Day"]): float(row["C2H2"]) for row in noted}

    def noted_above(least_ppm: float) -> list[ReplayedSample]:
        return [each for each in samples if acetylene.get((each.asset, each.date.isoformat()), 0) > least_ppm]

    return {
        "raised": share(samples),
        "noted events with over 2 ppm of acetylene raised": share(noted_above(2)),
        "noted events with any acetylene raised": share(noted_above(0)),
        "condition changes": changes(samples),
    }


def unit_outcomes(data: Path) -> dict[str, Share]:
    path = data / "unit-outcomes.csv"
    rows = {row["asset"]: row for row in rows_of(path)}
    samples = replayed(coilwatch.read_files([path]).fleet)
    return {
        "faulty and over attention raised": share(s for s in samples if rows[s.asset]["over_attention"] == "1"),
        "no fault raised": share(sample for sample in samples if rows[sample.asset]["label"] == "none"),
    }


def case_reports(data: Path) -> dict[str, Share]:
    """Assess each reported case as of its last result. No through-fault or first energising is entered."""
    folder = data / "case-reports"
    fleet = coilwatch.read_files([folder / "results.csv", folder / "nameplates.csv"]).fleet
    faulty, sound = [], []
    for row in rows_of(folder / "outcomes.csv"):
        result = coilwatch.assess(fleet.assets[row["asset"]], fleet.histories[row["asset"]], as_of=row["as_of"])
        (sound if row["wanted"] == "leave" else faulty).append(result)

    def raised(results: list[coilwatch.Assessment]) -> Share:
        return Share(sum(each.condition in ("alert", "urgent") for each in results), len(results))

    to_the_point = sum(ROUTINE_OIL_TESTS.isdisjoint(advice.exam for advice in each.next_exams[:3]) for each in faulty)
    return {
        "faulty raised": raised(faulty),
        "sound raised": raised(sound),
        "no routine oil test among the first three": Share(to_the_point, len(faulty)),
    }


def specialist_advice(data: Path) -> dict[str, Share]:
    path = data / "specialist-advice.csv"
    pressing = {(row["asset"], row["date"]) for row in rows_of(path) if row["advice"] in ("5", "7", "8", "9")}
    samples = replayed(coilwatch.read_files([path]).fleet)
    return {"advice 5, 7, 8 or 9 raised": share(s for s in samples if (s.asset, s.date.isoformat()) in pressing)}


def bank_monitors(data: Path) -> dict[str, Share]:
    """Return the days raised for each tank. No fault is reported for any."""
    days = defaultdict(list)
    for path in sorted((data / "bank-monitors").glob("*.csv")):
        for sample in replayed(coilwatch.read_files([path]).fleet):
            days[sample.asset].append(sample)
    return {tank: share(samples) for tank, samples in days.items()}


def fault_histories(data: Path) -> dict[str, list[str]]:
    """Return the condition of each history, sample by sample."""
    conditions = defaultdict(list)
    for sample in replayed(coilwatch.read_files([data / "fault-histories.csv"]).fleet):
        conditions[sample.asset].append(sample.condition)
    return conditions


def monitor_fleet(data: Path) -> coilwatch.Fleet:
    return coilwatch.read_files([data / "gas-monitor.csv"], options=coilwatch.ReadOptions(default_asset="M")).fleet


def days_to_raise_an_arc(fleet: coilwatch.Fleet, start: datetime) -> int | None:
    """Lay a simulated arc over the monitor's readings, from the first one after `start`."""
    first = min(sample.taken for sample in fleet.histories["M"].samples if sample.taken and sample.taken >= start)

    def with_arc(sample: coilwatch.Sample) -> coilwatch.Sample:
        days = max(((sample.taken or first) - first) / timedelta(1), 0)
        added = {name: float(sample.values[name]) + days * ppm for name, ppm in ARC_PPM_A_DAY.items()}
        return replace(sample, values=sample.values | added)

    history = with_samples(fleet, with_arc).histories["M"]
    for days in range(10):
        as_of: date = first.date() + timedelta(days)
        if coilwatch.assess(fleet.assets["M"], history, as_of=as_of).condition in ("alert", "urgent"):
            return days
    return None


def main() -> None:
    data = Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_DATA
    if not data.is_dir():
        print(f"Skipped: the public data sets are not in {data}")
        return
    measures = {
        "US fleet": us_fleet,
        "Thai fleet": thai_fleet,
        "Unit outcomes": unit_outcomes,
        "Case reports": case_reports,
        "Specialists' advice": specialist_advice,
        "Bank monitors, days raised": bank_monitors,
    }
    for title, measure in measures.items():
        print(title)
        for name, result in measure(data).items():
            print(f"  {name:<50} {result}")
    print("Fault histories")
    for asset, conditions in fault_histories(data).items():
        print(f"  {asset:<9} {' '.join(conditions)}")
    fleet = monitor_fleet(data)
    days = replayed(fleet)
    print(f"Gas monitor\n  days raised {share(days)}; on watch {share(days, lambda day: day.condition == 'watch')}")
    print(f"  days until a simulated arc is raised: {[days_to_raise_an_arc(fleet, start) for start in ARC_STARTS]}")


if __name__ == "__main__":
    main()
