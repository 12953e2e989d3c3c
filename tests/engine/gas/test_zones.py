import cmath
import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.gas.methods import zone_of
from engine.gas.zones import pentagon_centroid, percentages
from signatures.loader import load_knowledge

METHODS = load_knowledge().gas.methods
PENTAGON_ORDER = ["h2", "c2h6", "ch4", "c2h4", "c2h2"]


def triangle_1(ch4, c2h4, c2h2, d1_d2=23, t1_t2=20, t2_t3=50):
    """Each zone by its own closed description, so that an overlap or a gap would show."""
    zones = {
        "PD": ch4 >= 98,
        "T1": ch4 < 98 and c2h2 < 4 and c2h4 < t1_t2,
        "T2": c2h2 < 4 and t1_t2 <= c2h4 < t2_t3,
        "T3": c2h2 < 15 and c2h4 >= t2_t3,
        "D1": c2h2 >= 13 and c2h4 < d1_d2,
        "D2": (c2h4 >= d1_d2 and c2h2 >= 29) or (d1_d2 <= c2h4 < 40 and c2h2 >= 13),
    }
    dt = (
        (4 <= c2h2 < 13 and c2h4 < t2_t3)
        or (13 <= c2h2 < 29 and 40 <= c2h4 < t2_t3)
        or (15 <= c2h2 < 29 and c2h4 >= t2_t3)
    )
    return zones | {"DT": dt}


def triangle_2(ch4, c2h4, c2h2):
    normal = 2 <= ch4 < 19 and 6 <= c2h4 < 23
    return {
        "N": normal,
        "D1": ch4 < 19 and c2h4 < 23 and not normal,
        "X1": ch4 >= 19 and c2h4 < 23,
        "X3": c2h4 >= 23 and c2h2 >= 15,
        "T2": 23 <= c2h4 < 50 and c2h2 < 15,
        "T3": c2h4 >= 50 and c2h2 < 15,
    }


def triangle_4(h2, ch4, c2h6):
    pd = c2h6 < 1 and 2 <= ch4 < 15
    return {
        "PD": pd,
        "S": (c2h6 < 24 and ch4 < 36 and not pd) or (24 <= c2h6 < 30 and h2 >= 15) or (30 <= c2h6 < 46 and h2 >= 9),
        "C": (c2h6 < 24 and ch4 >= 36) or (24 <= c2h6 < 30 and h2 < 15),
        "O": c2h6 >= 30 and h2 < 9,
        "ND": c2h6 >= 46 and h2 >= 9,
    }


def triangle_5(ch4, c2h4, c2h6):
    return {
        "PD": c2h4 < 1 and 2 <= c2h6 < 14,
        "S": c2h4 < 10 and 14 <= c2h6 < 54,
        "O": (c2h4 < 1 and c2h6 < 2) or (1 <= c2h4 < 10 and c2h6 < 14) or (c2h4 < 10 and c2h6 >= 54),
        "T2": 10 <= c2h4 < 35 and c2h6 < 12,
        "C": (10 <= c2h4 < 50 and 12 <= c2h6 < 30) or (50 <= c2h4 < 70 and 14 <= c2h6 < 30),
        "ND": 10 <= c2h4 < 35 and c2h6 >= 30,
        "T3": (35 <= c2h4 < 50 and c2h6 < 12)
        or (50 <= c2h4 < 70 and c2h6 < 14)
        or (c2h4 >= 35 and c2h6 >= 30)
        or c2h4 >= 70,
    }


TRIANGLES = {
    "duval_triangle_1": triangle_1,
    "duval_triangle_1_vacuum": triangle_1,
    "duval_triangle_2": triangle_2,
    "duval_triangle_3": lambda *shares: triangle_1(*shares, 25, 43, 63),
    "duval_triangle_3_sunflower": lambda *shares: triangle_1(*shares, 20, 52, 82),
    "duval_triangle_3_synthetic": lambda *shares: triangle_1(*shares, 26, 39, 68),
    "duval_triangle_3_silicone": lambda *shares: triangle_1(*shares, 9, 16, 46),
    "duval_triangle_4": triangle_4,
    "duval_triangle_5": triangle_5,
}


@pytest.mark.parametrize("name", TRIANGLES)
def test_every_whole_percentage_lies_in_exactly_one_zone_of_a_triangle(name):
    """Every line lies on a whole percentage, so this visits each zone's inside and each of its edges."""
    method = METHODS[name]
    for first, second in itertools.product(range(101), repeat=2):
        if first + second <= 100:
            shares = (first, second, 100 - first - second)
            expected = [zone for zone, holds in TRIANGLES[name](*shares).items() if holds]
            ppm = {gas: share * 0.07 for gas, share in zip(method.gases, shares, strict=True)}
            assert [zone_of(method, ppm)] == expected, shares


MIXTURES = st.lists(st.one_of(st.just(0), st.integers(0, 30), st.floats(0.01, 1e6)), min_size=5, max_size=5).filter(any)


@given(MIXTURES)
def test_any_mixture_lies_in_exactly_one_zone_of_each_triangle(values):
    ppm = dict(zip(PENTAGON_ORDER, values, strict=True))
    for name, zones in TRIANGLES.items():
        shares = percentages(METHODS[name].gases, ppm)
        expected = [zone for zone, holds in zones(*shares).items() if holds] if shares else [None]
        assert [zone_of(METHODS[name], ppm)] == expected


def winding_number(polygon, point):
    corners = [complex(x - point[0], y - point[1]) for x, y in polygon]
    return round(sum(cmath.phase(b / a) for a, b in zip(corners, [*corners[1:], corners[0]], strict=True)) / cmath.tau)


@given(MIXTURES)
def test_any_mixture_lies_in_exactly_one_zone_of_each_pentagon(values):
    ppm = dict(zip(PENTAGON_ORDER, values, strict=True))
    x, y = pentagon_centroid(percentages(PENTAGON_ORDER, ppm))
    for name in ("duval_pentagon_1", "duval_pentagon_2"):
        near = [(x + dx, y + dy) for dx in (-1.3e-4, 1.3e-4) for dy in (-1.7e-4, 1.7e-4)]
        around = [
            [zone for zone, corners in METHODS[name].polygons.items() if winding_number(corners, at)] for at in near
        ]
        assert [len(zones) for zones in around] == [1] * 4
        assert [zone_of(METHODS[name], ppm)] in around


@pytest.mark.parametrize(
    ("values", "centroid", "zones"),
    [
        ((31, 130, 192, 31, 0), (-17.3, -9.1), ("T1", "O", "T1")),
        ((50, 80, 120, 60, 30), (-7.35, -5.79), ("T1", "C", "D2")),
        ((29, 264, 204, 17, 0), (-22.24, -4.26), ("T1", "O", "T1")),
        ((555, 489, 1050, 3520, 29), (6.29, -18.13), ("T3", "T3-H", "T3")),
        ((754, 1127, 2647, 2590, 6), (-3.91, -14.63), ("T2", "C", "T2")),
        ((2070, 1127, 31879, 38192, 55), (1.39, -25.29), ("T3", "T3-H", "T3")),
        ((6, 12, 46, 9, 0), (-13.66, -15.93), ("T1", "C", "T1")),
        ((500, 0, 0, 0, 0), (0, 33.33), ("S", "S", None)),
    ],
)
def test_published_pentagon_vectors(values, centroid, zones):
    ppm = dict(zip(PENTAGON_ORDER, values, strict=True))
    assert pentagon_centroid(percentages(PENTAGON_ORDER, ppm)) == pytest.approx(centroid, abs=0.05)
    assert (
        tuple(zone_of(METHODS[name], ppm) for name in ("duval_pentagon_1", "duval_pentagon_2", "duval_triangle_1"))
        == zones
    )


@pytest.mark.parametrize(
    ("method", "h2", "ch4", "c2h6", "c2h4", "c2h2", "zone"),
    [
        ("rogers", 100, 50, 40, 20, 0, "N"),
        ("rogers", 1000, 50, 10, 0, 0, "PD"),
        ("rogers", 900, 210, 30, 340, 480, "D2"),
        ("rogers", 100, 50, 40, 80, 0, "T1"),
        ("rogers", 100, 200, 40, 80, 0, "T2"),
        ("rogers", 100, 200, 40, 400, 5, "T3"),
        ("rogers", 100, 200, 400, 40, 0, None),
        ("rogers", 0, 0, 400, 0, 0, None),
        ("iec_60599", 1000, 50, 10, 1, 0, "PD"),
        ("iec_60599", 300, 60, 10, 30, 150, "D1"),
        ("iec_60599", 300, 200, 10, 200, 160, "D2"),
        ("iec_60599", 900, 210, 30, 340, 480, "D1/D2"),
        ("iec_60599", 100, 200, 400, 40, 0, "T1"),
        ("iec_60599", 100, 200, 40, 150, 0, "T2"),
        ("iec_60599", 100, 200, 40, 400, 60, "T3"),
        ("doernenburg", 100, 400, 100, 300, 2, "T"),
        ("doernenburg", 3000, 200, 100, 0, 0, "PD"),
        ("doernenburg", 900, 210, 70, 340, 480, "D"),
        ("doernenburg", 900, 210, 70, 340, 100, None),
        ("doernenburg", 3000, 100, 100, 0, 0, None),
        ("key_gas", 20, 160, 170, 630, 0, "T"),
        ("key_gas", 860, 130, 0, 0, 0, "PD"),
        ("key_gas", 600, 50, 20, 30, 300, "D"),
        ("key_gas", 5, 100, 400, 5, 0, None),
    ],
)
def test_ratio_and_key_gas_methods(method, h2, ch4, c2h6, c2h4, c2h2, zone):
    assert zone_of(METHODS[method], {"h2": h2, "ch4": ch4, "c2h6": c2h6, "c2h4": c2h4, "c2h2": c2h2, "co": 0}) == zone
