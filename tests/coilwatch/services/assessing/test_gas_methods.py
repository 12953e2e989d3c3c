import inspect

import numpy as np
import pytest

import coilwatch

PPM = {"h2": 150, "ch4": 330, "c2h6": 95, "c2h4": 820, "c2h2": 1, "co": 1500, "co2": 3000}
METHODS = [
    key for key, each in coilwatch.load_knowledge().gas.methods.items() if not getattr(each, "reported_as", None)
]


def call(name, ppm):
    function = getattr(coilwatch, name)
    return function(**{gas: ppm[gas] for gas in inspect.signature(function).parameters if gas in ppm})


@pytest.mark.parametrize("name", METHODS)
def test_every_method_is_public_and_takes_numpy_numbers_and_missing_ones(name):
    assert call(name, {gas: np.int64(level) for gas, level in PPM.items()}) == call(name, PPM)
    assert call(name, dict.fromkeys(PPM, np.nan)) is None
    assert call(name, dict.fromkeys(PPM, 0)) is None


def test_the_functions_agree_with_an_assessment():
    methods = coilwatch.assess(coilwatch.Asset("T1"), [coilwatch.Sample(PPM)]).dga.methods
    placed = {name: zone for name, zone in methods.items() if zone and name in METHODS}
    assert len(placed) >= 7
    assert {name: call(name, PPM) for name in placed} == placed


def test_triangle_3_has_zones_for_each_fluid():
    # 55 % ethylene lies above the T2/T3 line for silicone (46 %) and below that for synthetic ester (68 %).
    assert coilwatch.duval_triangle_3(ch4=45, c2h4=55, c2h2=0, fluid="silicone") == "T3"
    assert coilwatch.duval_triangle_3(ch4=45, c2h4=55, c2h2=0, fluid="synthetic_ester") == "T2"
    with pytest.raises(coilwatch.InputError, match="fluid"):
        coilwatch.duval_triangle_3(ch4=45, c2h4=55, c2h2=0, fluid="mineral")


def test_doernenburg_says_nothing_below_its_validity_limits():
    assert coilwatch.doernenburg(h2=150, ch4=330, c2h6=60, c2h4=820, c2h2=2) is None
    assert coilwatch.doernenburg(h2=150, ch4=330, c2h6=60, c2h4=820, c2h2=2, co=400) == "T"


@pytest.mark.parametrize("level", [-1, np.inf, "<1", [1, 2], True], ids=repr)
def test_an_impossible_level_is_refused(level):
    with pytest.raises(coilwatch.InputError, match="c2h2"):
        coilwatch.duval_triangle_1(ch4=210, c2h4=340, c2h2=level)
