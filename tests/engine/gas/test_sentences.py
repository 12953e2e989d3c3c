"""Every sentence about a gas is true of the numbers, and no peak is left out. The histories are simulated."""

import re
from datetime import datetime, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from engine.asset import Event, Sample
from tests.assessing import AS_OF, QUIET_GAS, assessed, sample

TITLES = {"Acetylene": "c2h2", "Ethylene": "c2h4", "Hydrogen": "h2", "Carbon monoxide": "co", "Methane": "ch4"}
PPM, DAY = r"([\d,.]+)", r"(\d+ \w+ \d{4})"


def rose(results, start, start_day, now, now_day):
    return results[start_day] == start < now == results[now_day] and start_day < now_day


def peaked(results, start, start_day, peak, peak_day, now, now_day):
    between = [ppm for day, ppm in results.items() if start_day <= day <= now_day]
    return rose(results, start, start_day, peak, peak_day) and max(between) == peak > now == results[now_day]


def fell(results, peak, peak_day, now, now_day):
    return results[peak_day] == peak > now == results[now_day] and peak_day < now_day


def unchanged(results, now, start_day, now_day):
    return start_day < now_day and {ppm for day, ppm in results.items() if start_day <= day <= now_day} == {now}


def within(results, lowest, highest, start_day, now_day, now):
    between = [ppm for day, ppm in results.items() if start_day <= day <= now_day]
    return (min(between), max(between), results[now_day]) == (lowest, highest, now)


def is_highest(results, peak, peak_day):
    return results[peak_day] == peak == max(results.values())


KINDS = {
    f"was {PPM} ppm on {DAY}, with no earlier result to compare": lambda results, now, day: results == {day: now},
    f"was {PPM} ppm on {DAY}": lambda results, now, day: results[day] == now,
    f"rose from {PPM} ppm on {DAY} to {PPM} ppm on {DAY}": rose,
    f"rose from {PPM} ppm on {DAY} to {PPM} ppm on {DAY}, and was {PPM} ppm on {DAY}": peaked,
    f"fell from {PPM} ppm on {DAY} to {PPM} ppm on {DAY}": fell,
    f"was {PPM} ppm from {DAY} to {DAY}": unchanged,
    f"stayed between {PPM} and {PPM} ppm from {DAY} to {DAY}, when it was {PPM} ppm": within,
    f"highest result was {PPM} ppm on {DAY}(?:, before work was done)?": is_highest,
}


def parsed(text):
    return datetime.strptime(text, "%d %b %Y").date() if " " in text else float(text.replace(",", ""))


def claims(description):
    """Yield the gas, the test of each sentence, and the numbers and days that it names."""
    title = next(title for title in TITLES if description.startswith(title))
    for sentence in description.removesuffix(".").split(". "):
        words = sentence.removeprefix(f"{title} ").removeprefix("Its ")
        (match,) = [(test, found) for pattern, test in KINDS.items() if (found := re.fullmatch(pattern, words))]
        yield TITLES[title], match[0], [parsed(text) for text in match[1].groups()]


LEVELS = st.sampled_from([0, 3, 8, 40, 44, 60, 150, 160, 520, 560, 1291, 2400])
HISTORIES = st.lists(st.tuples(st.sampled_from([1, 9, 30, 200, 500]), LEVELS), min_size=1, max_size=8)


@settings(max_examples=300)
@given(st.sampled_from(list(TITLES.values())), HISTORIES, st.none() | st.integers(0, 900))
def test_each_sentence_is_true_and_the_peak_is_named(gas, steps, treated_days_ago):
    days_ago = [sum(gap for gap, _ in steps[index + 1 :]) for index in range(len(steps))]
    samples = [sample(days, **QUIET_GAS | {gas: ppm}) for days, (_, ppm) in zip(days_ago, steps, strict=True)]
    events = [] if treated_days_ago is None else [Event("oil_treated", AS_OF - timedelta(treated_days_ago))]
    for description in assessed(*samples, events=events).dga.gassing_reasons:
        named = []
        for name, is_true, values in claims(description):
            results = {each.taken.date(): each.values[name] for each in samples}
            assert is_true(results, *values), (description, results)
            named += values
        assert AS_OF in named, description
        assert max(value for value in named if isinstance(value, float)) >= max(results.values()) / 1.1, description


def test_every_kind_of_sentence_is_met():
    histories = [[60], [60, 60], [60, 64], [9, 160], [9, 560, 300], [560, 160], [2400, 60, 60, 60, 60]]
    met = set()
    for levels in histories:
        samples = [sample(400 * age, **QUIET_GAS | {"c2h4": ppm}) for age, ppm in enumerate(reversed(levels))]
        met |= {test for each in assessed(*samples).dga.gassing_reasons for _, test, _ in claims(each)}
    treated = assessed(sample(9, c2h4=600), sample(0, c2h4=2), events=[Event("oil_treated", AS_OF - timedelta(5))])
    met |= {test for _, test, _ in claims(treated.dga.gassing_reasons[0])}
    assert met == set(KINDS.values())


def test_a_monitors_rising_carbon_monoxide_is_not_called_steady():
    start = datetime(2024, 7, 1)
    readings = [
        Sample(QUIET_GAS | {"co": 200 + day + hour % 3}, start + timedelta(day, hours=hour), source="monitor")
        for day in range(730)
        for hour in (1, 9, 17)
    ]
    gases = assessed(*readings).dga
    assert gases.gassing == "none"
    assert re.fullmatch(
        rf"Carbon monoxide rose from {PPM} ppm on {DAY} to 930 ppm on 30 Jun 2026\.", gases.gassing_reasons[0]
    )
