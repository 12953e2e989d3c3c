"""The accuracy targets, on public data that cannot ship with the project."""

from collections import Counter

from benchmarks.accuracy import FLEET_AS_OF, fleet_against_toa4
from coilwatch.intake import read_files
from coilwatch.services.assess import assess_fleet
from signatures.loader import load_knowledge
from tests.shared import SHARED_DATA, needs_shared_data

pytestmark = needs_shared_data


def test_alarms_follow_toa4s_without_crying_wolf():
    compared = fleet_against_toa4(SHARED_DATA / "utility-fleet")
    assert {each.condition for code, each in compared if code >= 3} == {"alert", "urgent"}
    quiet = Counter(each.condition for code, each in compared if code == 1)
    assert quiet["alert"] + quiet["urgent"] <= 0.20 * quiet.total()
    assert quiet["urgent"] <= 0.03 * quiet.total()


def test_the_whole_utility_fleet_is_assessed():
    knowledge = load_knowledge()
    fleet = read_files(sorted((SHARED_DATA / "utility-fleet").glob("*.csv")), knowledge).fleet
    result = assess_fleet(fleet, knowledge, FLEET_AS_OF)
    transformers = {each.id: each for each in result.assets if each.type == "transformer"}
    assert len(transformers) == 116
    assert not any(entry.failed for entry in result.not_assessed)
    # Its tap changer holds thousands of ppm of acetylene; its own last 2FAL result is 70 ppb.
    first = {finding.exam: finding.value for finding in transformers["20070001"].findings}
    assert (first["c2h2"], first["furfural"], transformers["20070001"].nameplate["year"]) == (0, 0.07, 1964)
