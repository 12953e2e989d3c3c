"""The verdict on poor oil says what was measured. The limits are those of IEEE C57.106 up to 69 kV."""

import pytest

from tests.stories import ago, from_file


@pytest.mark.parametrize(
    ("samples", "verdict"),
    [
        (["25,60,"], "Oil with low dielectric strength"),
        (["25,10,"], "Low breakdown voltage, with normal water"),
        (["15,10,"], "Oil with low dielectric strength"),
        ([",60,"], "Wet oil"),
        ([",10,2"], "Aged or contaminated oil"),
        (["25,10,", "25,10,", "58,10,"], "Possibly wet or weak oil, although its last results are good"),
    ],
)
def test_the_verdict_names_what_is_outside_its_limit(samples, verdict):
    rows = [f"T1,{ago(10 + 300 * age)},{values}" for age, values in enumerate(reversed(samples))]
    assert from_file(rows, header="asset,date,breakdown_d1816_2mm,water,oil_power_factor")["verdict"] == verdict
