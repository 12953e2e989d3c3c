import pytest

from engine.parts.positions import Position, parse_position


@pytest.mark.parametrize(
    ("kind", "spellings", "position"),
    [
        ("bushing", ["H1", "h1", "bushing H1", "1U", "HV phase R", "H A", "primary U"], Position("H", "A")),
        ("bushing", ["X0", "2N", "LV neutral"], Position("X", "N")),
        ("winding", ["H phase S tap 3", "H POS3 S", "H2 tap 03", "1V-1N pos 3", "H0-H2, 3"], Position("H", "B", "3")),
        ("winding", ["H-X phase T tap 1", "HV/LV POS1 W"], Position("H-X", "C", "1")),
        ("winding", ["H3-H1", "H1-H3", "H1H3"], Position("H", "C")),
        ("winding", ["phase Y", "phase 2", "L2", "B"], Position(phase="B")),
        ("winding", ["tap 16R", "Position 16r"], Position(tap="16R")),
        ("winding", ["CHL", "chl"], Position(name="CHL")),
        ("fan", ["2", "fan 2", "Fan #02", "F2", "fan2"], Position(name="2")),
        ("pump", ["pump A", "a"], Position(name="A")),
        ("bushing", [None, "", " "], Position()),
    ],
)
def test_each_spelling_names_the_same_part(kind, spellings, position):
    assert {parse_position(text, kind) for text in spellings} == {position}


def test_a_winding_covers_its_phases_and_taps():
    tap = parse_position("H phase A tap 3")
    assert [parse_position(text).covers(tap) for text in (None, "H", "tap 3", "X", "H2")] == [True] * 3 + [False] * 2
