import pytest

from coilwatch.errors import InputError
from coilwatch.intake import ReadOptions
from coilwatch.services.life.models import estimate_life_from_file
from tests.coilwatch.intake.support import upload


def life(model, text, inputs=None, **options):
    return estimate_life_from_file(model, upload(text), inputs, options=ReadOptions(**options))


def test_a_dated_trend_may_be_negative_and_out_of_order():
    text = "date,value\n2022-01-01,-6\n2020-01-01,-10\n2023-01-01,-4\n2021-01-01,-8\n,3\n"
    assert life("linear", text, {"limit": 0}).rul_years.nominal == pytest.approx(2, rel=0.01)


def test_several_assets_are_not_one_trend():
    text = "asset,date,acid\n" + "".join(f"A,202{n}-01-01,{n}\nB,202{n}-01-01,{2 * n}\n" for n in range(4))
    assert life("linear", text, {"limit": 10}, default_asset="B").rul_years.nominal == pytest.approx(2, rel=0.01)
    with pytest.raises(InputError, match="'A', 'B'"):
        life("linear", text, {"limit": 10})


def test_a_measured_hot_spot_beside_a_load_and_below_freezing():
    text = "time,load,hot_spot\n" + "".join(f"{hour},0.2,110\n" for hour in range(25))
    assert life("ieee_thermal", text).details["feqa"] == pytest.approx(1, rel=1e-3)
    assert life("ieee_thermal", "time,hot_spot\n0,-5\n1,-4\n2,-5\n").details["feqa"] < 1e-6
    assert any("hot_spot column was not used" in warning for warning in life("oil_life", text).warnings)


def test_a_lone_temperature_is_the_oils_for_the_oils_life():
    text = "time,temperature\n" + "".join(f"{hour},80\n" for hour in range(25))
    assert life("oil_life", text).details["equivalent_temperature_c"] == pytest.approx(80)
