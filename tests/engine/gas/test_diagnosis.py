import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.assessing import ARCING_GAS, LOW_OXYGEN, QUIET_GAS, assessed, finding, sample, score

SWITCHING = {"h2": 1000, "ch4": 400, "c2h6": 60, "c2h4": 1200, "c2h2": 7700}


def note(assessment, method):
    return next(verdict.note for verdict in assessment.dga.verdicts if verdict.method == method)


def test_there_is_no_gas_diagnosis_without_gas_results():
    assert assessed({"water": 5}).dga is None
    assert assessed({"c2h2": "abnormal"}).dga is None


def test_no_fault_is_named_at_status_1():
    assessment = assessed(QUIET_GAS)
    assert (assessment.dga.status, assessment.dga.fault, set(assessment.dga.methods.values())) == (1, None, {None})
    assert finding(assessment, "rogers_thermal") is None
    assert "raised" in note(assessment, "duval_triangle_1")


@pytest.mark.parametrize(
    ("gases", "kind", "fault_id"),
    [
        ((4000, 300, 20, 1, 0), "PD", "winding_insulation.partial_discharge"),
        ((300, 40, 4, 30, 260), "D1", "oil.arcing"),
        ((900, 210, 30, 340, 480), "D2", "oil.arcing"),
        ((60, 400, 150, 300, 0), "T2", "winding.overheated_metal"),
        ((150, 500, 120, 1100, 1), "T3", "winding.overheated_metal"),
        ((110, 30, 45, 2, 0), None, "oil.stray_gassing"),
    ],
)
def test_textbook_mixtures_name_their_fault(gases, kind, fault_id):
    assessment = assessed(dict(zip(["h2", "ch4", "c2h6", "c2h4", "c2h2"], gases, strict=True)) | LOW_OXYGEN)
    assert kind is None or assessment.dga.fault == kind
    assert score(assessment, fault_id) >= 0.5


def test_a_gas_that_was_not_measured_is_not_zero():
    whole = assessed({"h2": 4000, "ch4": 300, "c2h6": 20, "c2h4": 0, "c2h2": 0})
    partial = assessed({"h2": 4000, "ch4": 300, "c2h6": 20})
    assert partial.dga.methods["duval_triangle_1"] is None
    assert note(partial, "duval_triangle_1") == "Not measured: ethylene and acetylene."
    assert partial.dga.probabilities["PD"] < whole.dga.probabilities["PD"] - 0.1
    assert assessed({"h2": 4000}).dga.fault is None


def test_triangles_4_and_5_only_refine_the_zones_they_are_for():
    def refined(**gases):
        methods = assessed(QUIET_GAS | gases).dga.methods
        return methods["duval_triangle_1"], bool(methods["duval_triangle_4"]), bool(methods["duval_triangle_5"])

    assert refined(ch4=300, c2h4=20) == ("T1", True, False)
    assert refined(ch4=300, c2h4=200) == ("T2", True, True)
    assert refined(ch4=100, c2h4=400) == ("T3", False, True)
    assert refined(**ARCING_GAS) == ("D2", False, False)


def test_disagreeing_methods_are_marked():
    verdicts = assessed({"h2": 4000, "ch4": 150, "c2h6": 20, "c2h4": 8, "c2h2": 0}).dga.verdicts
    agreement = {verdict.method: (verdict.zone, verdict.agrees) for verdict in verdicts}
    assert agreement["rogers"] == ("PD", True)
    assert agreement["duval_triangle_1"] == ("T1", False)


def test_an_ester_gets_triangle_3_and_nothing_made_for_mineral_oil():
    dga = assessed({"h2": 50, "ch4": 300, "c2h6": 200, "c2h4": 200, "c2h2": 0}, fluid="natural_ester").dga
    assert {name: zone for name, zone in dga.methods.items() if zone} == {"duval_triangle_3": "T1"}
    assert (dga.fault, dga.probabilities) == ("T1", None)


def test_a_tap_changers_acetylene_is_normal():
    assessment = assessed(SWITCHING, type="tap_changer")
    assert (assessment.condition, assessment.dga.methods["duval_triangle_2"], assessment.faults) == ("normal", "N", [])
    assert assessed(SWITCHING).condition == "urgent"


def test_coking_in_a_tap_changer_and_arcing_in_a_vacuum_type_are_found():
    coking = assessed(SWITCHING | {"ch4": 5000, "c2h4": 20000, "c2h2": 900}, type="tap_changer")
    assert (coking.condition, coking.faults[0].id) == ("alert", "compartment.contact_overheating")
    vacuum = assessed(SWITCHING | {"c2h2": 2000}, type="tap_changer", switching="vacuum")
    assert (vacuum.condition, vacuum.faults[0].id) == ("alert", "compartment.abnormal_arcing")


def test_a_tap_changer_leak_is_suggested_but_does_not_excuse_the_acetylene():
    assessment = assessed(QUIET_GAS | {"h2": 5, "c2h4": 40, "c2h2": 90})
    assert score(assessment, "tap_changer.leak") >= 0.5
    assert assessment.condition == "urgent"


def test_the_carbon_oxide_ratio_needs_enough_carbon_monoxide():
    assert finding(assessed({"co": 40, "co2": 80}), "co2_co_ratio") is None
    assessment = assessed(QUIET_GAS | {"co": 1200, "co2": 2400})
    assert (finding(assessment, "co2_co_ratio").grade, assessment.dga.methods["co2_co"]) == ("marginal", "paper")


def test_the_gas_recently_added_is_judged_apart_from_the_old():
    old = {"h2": 100, "ch4": 900, "c2h6": 300, "c2h4": 1500, "c2h2": 2}
    added = {"h2": 120, "ch4": 20, "c2h6": 0, "c2h4": 30, "c2h2": 110}
    dga = assessed(sample(90, **old), {gas: old[gas] + added[gas] for gas in old}).dga
    assert (dga.fault, dga.added.methods["duval_triangle_1"], dga.added.ppm) == ("T3", "D1", added)


def test_a_later_hydrogen_reading_does_not_hide_the_full_sample():
    assert assessed(sample(5, **ARCING_GAS), {"h2": 950}).dga.fault == "D2"


@given(st.dictionaries(st.sampled_from([*QUIET_GAS, "o2", "n2"]), st.one_of(st.just(0), st.floats(0, 1e6)), min_size=1))
def test_any_gases_give_a_sound_answer(gases):
    for options in ({}, {"fluid": "silicone"}, {"type": "tap_changer"}, {"gas_standard": "ieee_2008"}):
        dga = assessed(sample(200, **QUIET_GAS), sample(100, **QUIET_GAS), gases, **options).dga
        assert dga.status != 1 or dga.fault is None
        assert dga.probabilities is None or sum(dga.probabilities.values()) == pytest.approx(1)


def test_a_trace_of_acetylene_from_hot_metal_is_reported_but_does_not_take_the_headline():
    assessment = assessed({"h2": 164, "ch4": 205, "c2h6": 193, "c2h4": 874, "c2h2": 8} | LOW_OXYGEN, year=1970)
    assert assessment.verdict == "Overheated metal or joint"
    assert score(assessment, "winding_insulation.electrical_degradation") >= 0.5


def test_steady_ethane_is_mild_overheating_rather_than_a_core_fault():
    gases = QUIET_GAS | LOW_OXYGEN | {"ch4": 149, "c2h6": 287, "c2h4": 27}
    assessment = assessed(sample(400, **gases), gases, year=1970)
    assert (assessment.dga.status, assessment.condition) == (3, "watch")
    assert assessment.verdict == "Mild overheating, with steady gas"


def test_an_unconfirmed_rise_is_not_a_sure_diagnosis():
    sealed = QUIET_GAS | LOW_OXYGEN
    assessment = assessed(sample(700, **sealed), sample(350, **sealed | {"c2h4": 12}), sealed | {"c2h4": 34})
    assert (assessment.dga.status, assessment.certainty) == (3, "low")


def test_a_faults_by_products_accuse_nothing_else():
    hot_metal = assessed({"h2": 141, "ch4": 321, "c2h6": 95, "c2h4": 538, "c2h2": 0})
    assert score(hot_metal, "winding_insulation.electrical_degradation") < 0.1
    assert [each.id for each in assessed(ARCING_GAS).faults if each.condition != "normal"] == [
        "winding_insulation.electrical_degradation",
        "oil.arcing",
    ]
