from datetime import date, datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from coilwatch import InputError, ReadOptions, assess_fleet, read_files, read_table
from tests.shared import SHARED_DATA, needs_shared_data

LAB = """\
Transformer,Sample date,Year built,H2,CH4,C2H6,C2H4,Acetylene,2FAL (ppb),Water
101,2025-05-04,1994,12,5,4,3,<0.5,80,-4
101,2026-05-04,1994,900,210,30,340,480,,9
102,2026-05-04,,9,4,3,2,ND,20,
"""
FORMS = {
    "as read": lambda frame: frame,
    "with dates": lambda frame: frame.astype({"Sample date": "datetime64[ns]"}),
    "nullable": lambda frame: frame.convert_dtypes(),
    "categories": lambda frame: frame.astype({"Transformer": "category"}),
    "indexed": lambda frame: frame.set_index(["Transformer", "Sample date"]),
    "unnamed dates": lambda frame: frame.set_index(pd.to_datetime(frame.pop("Sample date")).rename(None)),
    "records": lambda frame: frame.to_dict("records"),
    "columns": lambda frame: frame.to_dict("list"),
    "generator": lambda frame: iter(frame.to_dict("records")),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_table_gives_what_its_file_gives(form):
    Path("lab.csv").write_text(LAB)
    from_file = read_files(["lab.csv"]).fleet
    assert from_file.histories["101"].samples[0].values["furfural"] == 0.08
    assert "row 2, column Water" in from_file.warnings[0]
    assert read_table(FORMS[form](pd.read_csv("lab.csv")), name="lab.csv").fleet == from_file


@needs_shared_data
def test_a_public_fleet_is_judged_alike_from_pandas_and_from_its_file():
    path = SHARED_DATA / "thai-fleet.csv"
    from_file = assess_fleet(read_files(path).fleet, as_of="2022-01-01")
    from_frame = assess_fleet(read_table(pd.read_csv(path), name=path.name).fleet, as_of="2022-01-01")
    assert from_frame.to_records() == from_file.to_records()


def test_tables_and_files_are_joined():
    Path("lab.csv").write_text(LAB)
    nameplates, events = (
        pd.DataFrame({"asset": [101], "kV": [138]}),
        [{"asset": 102, "date": date(2026, 1, 5), "event": "repaired"}],
    )
    fleet = read_files([nameplates, "lab.csv", events]).fleet
    assert fleet.assets["101"].nameplate == {"kv": 138, "year": 1994}
    assert fleet.histories["102"].events[0].date == date(2026, 1, 5)


def test_a_32_bit_column_keeps_its_digits_and_a_header_may_have_levels():
    headers = pd.MultiIndex.from_tuples([("asset", ""), ("date", ""), ("furfural", "ppb")])
    frame = pd.DataFrame([["T1", datetime(2026, 5, 4, 8), 0.6]], columns=headers).astype({headers[2]: np.float32})
    (sample,) = read_table(frame).fleet.histories["T1"].samples
    assert (sample.values, sample.taken) == ({"furfural": 0.0006}, datetime(2026, 5, 4, 8))


@pytest.mark.parametrize(
    ("table", "told"),
    [
        ([], "is empty"),
        (pd.DataFrame(), "is empty"),
        (pd.DataFrame(columns=["asset", "date", "h2"]), "no rows"),
        ("lab.csv", "use read_files"),
        ([[1, 2]], "each row must be a dict"),
        ({"asset": ["T1"], "h2": [1, 2]}, "differ in length"),
        ({"T1": {"h2": 1}}, "dict of dicts"),
        ([{"van": "red"}], "no table was recognised"),
    ],
)
def test_what_is_no_table_is_refused(table, told):
    with pytest.raises(InputError, match=told):
        read_table(table)


@pytest.mark.parametrize("given", [{"date_order": "dayfirst"}, {"decimal": "comma"}, {"default_date": "soon"}])
def test_a_misspelt_option_is_refused(given):
    with pytest.raises(InputError, match=next(iter(given))):
        ReadOptions(**given)
