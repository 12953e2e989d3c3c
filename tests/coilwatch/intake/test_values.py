import pytest

from coilwatch.errors import InputError
from coilwatch.intake import parse_nameplate, parse_result
from tests.coilwatch.intake.support import KNOWLEDGE, read, values


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("h2", "120", ("h2", 120, None)),
        ("Hydrogen", " 1 200 ppm", ("h2", 1200, None)),
        ("h2", "1.2E3", ("h2", 1200, None)),
        ("h2", "1,234.5", ("h2", 1234.5, None)),
        ("h2", "1.234,5", ("h2", 1234.5, None)),
        ("h2", "12'345", ("h2", 12345, None)),
        ("h2", "12*", ("h2", 12, None)),
        ("c2h2", "< 0,5", ("c2h2", 0, "<0.5")),
        ("c2h2", "≤1", ("c2h2", 0, "<1")),
        ("c2h2", "n.d.", ("c2h2", 0, "ND")),
        ("c2h2", "<LOD", ("c2h2", 0, "ND")),
        ("2FAL", "<10 ppb", ("furfural", 0, "<0.01")),
        ("acid", "0,125", ("acid_number", 0.125, None)),
        ("acid", "1,250", ("acid_number", 1.25, None)),
        ("bdv", ">60", ("breakdown_voltage", 60, ">60")),
        ("bdv", "<10", ("breakdown_voltage", 10, "<10")),
        ("oil temperature", "−5 °C", ("oil_temperature", -5, None)),
        ("oil temperature", "122F", ("oil_temperature", 50, None)),
        ("color", "L1.5", ("oil_color", 1.5, None)),
        ("h2", "Abnormal", ("h2", "abnormal", None)),
        ("sulfur", "NON-CORROSIVE", ("sulfur", "non-corrosive", None)),
    ],
)
def test_a_typed_result(name, text, expected):
    assert parse_result(KNOWLEDGE, name, text) == expected


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("hydrogn", "5", "did you mean h2"),
        ("h2", "-5", "impossible"),
        ("h2", "1,234", "could be 1234 or 1.234"),
        ("h2", "5 kV", "not a number in ppm"),
        ("h2", "5-10", "not a number"),
        ("h2", "1.2.3", "not a number"),
        ("h2", "1_000", "not a number"),
        ("h2", "inf", "neither a number"),
        ("h2", "1e999", "too large"),
        ("h2", "", "not measured"),
        ("d877", "651", "impossible"),
        ("d877", "0", "not measured"),
        ("pump_noise", "3", "noisy"),
    ],
)
def test_a_typed_result_is_refused(name, text, message):
    with pytest.raises(InputError, match=message):
        parse_result(KNOWLEDGE, name, text)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("mva", "24/32/40//44.8", ("mva", 44.8)),
        ("rating", "1500/2000 kVA", ("mva", 2)),
        ("kv", "69-13.8/7960", ("kv", 69)),
        ("kv", "23.9/13.8-.480/.277", ("kv", 23.9)),
        ("kv", "13.8/230GrdY/132.8", ("kv", 230)),
        ("voltage", "132/33 kV", ("kv", 132)),
        ("Cooling", "OA/FA/FOA", ("cooling", "OFAF")),
        ("cooling", "FOA-2 STAGE", ("cooling", "OFAF")),
        ("cooling", "onan/onaf1/onaf2", ("cooling", "ONAF")),
        ("fluid", "FR3", ("fluid", "natural_ester")),
        ("year", "06/1978", ("year", 1978)),
        ("in_service", "No", ("in_service", False)),
    ],
)
def test_a_typed_nameplate_entry(name, text, expected):
    assert parse_nameplate(KNOWLEDGE, name, text) == expected


@pytest.mark.parametrize(
    ("name", "text"), [("kv", "13800/480"), ("cooling", "fans"), ("colling", "OA"), ("year", "78")]
)
def test_a_typed_nameplate_entry_is_refused(name, text):
    with pytest.raises(InputError):
        parse_nameplate(KNOWLEDGE, name, text)


def test_not_measured_is_not_zero():
    fleet = read("asset,h2,ch4,c2h6,c2h4,c2h2,co\nT1,,-,n/a,0,ND,<1\n")
    (sample,) = fleet.histories["T1"].samples
    assert sample.values == {"c2h4": 0, "c2h2": 0, "co": 0}
    assert sample.bounds == {"c2h2": "ND", "co": "<1"}
    assert fleet.warnings == []


def test_an_impossible_value_is_set_aside_and_the_rest_is_read():
    fleet = read("Results\n\nasset,H2,d877,water,fan_visual\nT1,-4,651,12,2\n")
    assert values(fleet) == [{"water": 12}]
    notes = fleet.histories["T1"].notes
    assert {(n.file, n.row, n.column) for n in notes} == {("lab.csv", 4, name) for name in ("H2", "d877", "fan_visual")}
    assert fleet.warnings == [str(note) for note in notes]


@pytest.mark.parametrize(
    ("text", "co2"),
    [
        ('asset,co2\nT1,"1,234"\n', 1234),
        ("asset,co2\nT1,1.234\n", 1.234),
        ("asset;co2;acid\nT1;1.234;0,03\n", 1234),
        ("asset;co2;acid\nT1;1,234;0,03\n", 1.234),
        ("asset;co2;acid\nT1;1,234;0.03\n", 1234),
        ("asset;co2\nT1;1.234\nT2;1.234.567\n", 1234),
        ("asset;co2\nT1;1.234\nT2;2500\n", 1.234),
        ("asset\tco2\th2\tco\nT1\t1,234\t20\t300\n", 1234),
        ("asset;co2\nT1;1\u202f234,5\n", 1234.5),
    ],
)
def test_the_table_settles_its_decimal_mark(text, co2):
    assert values(read(text))[0]["co2"] == co2


def test_an_undecidable_decimal_mark_is_asked_for():
    text = "asset;2FAL ppb\nT1;1,234\n"
    with pytest.raises(InputError, match=r"row 2, column 2FAL ppb.*--decimal"):
        read(text)
    assert values(read(text, decimal=".")) == [{"furfural": 1.234}]
    assert values(read(text, decimal=",")) == [{"furfural": 0.001234}]


def test_a_row_of_zeros_with_no_nitrogen_was_not_tested():
    fleet = read("asset,h2,c2h2,n2,water\nT1,0,0,0,9\nT2,0,0,60000,9\n")
    assert values(fleet) == [{"water": 9}]
    assert values(fleet, "T2")[0]["h2"] == 0
