"""Parquet files, and text files that are refused by their size alone."""

import io
import sys
import tracemalloc

import pandas as pd
import pytest

from coilwatch.errors import InputError
from coilwatch.fleet import limits
from tests.coilwatch.intake.support import days, read, values


def parquet_file():
    pytest.importorskip("pyarrow")
    frame = pd.DataFrame({"asset": ["T1", "T1"], "C2H2 (ppm)": [0.6, None], "h2": [12, 14]}).astype(
        {"C2H2 (ppm)": "float32"}
    )
    frame.index = pd.to_datetime(["2025-03-04", "2026-03-04"])
    content = io.BytesIO()
    frame.to_parquet(content)
    return content.getvalue()


def test_parquet_reads_as_its_table():
    fleet = read(parquet_file())
    assert (values(fleet), days(fleet)) == ([{"c2h2": 0.6, "h2": 12}, {"h2": 14}], ["2025-03-04", "2026-03-04"])


def test_parquet_that_is_cut_off_or_too_long_is_refused(monkeypatch):
    with pytest.raises(InputError, match="cut off or damaged"):
        read(parquet_file()[:-40])
    monkeypatch.setattr(limits, "MAX_ROWS", 1)
    with pytest.raises(InputError, match="more than the 1 rows"):
        read(parquet_file())


def test_without_the_extra_parquet_is_refused_with_the_way_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match=r'pip install "coilwatch\[parquet\]"'):
        read(b"PAR1\x15\x00PAR1")


@pytest.mark.parametrize(
    ("start", "piece", "end", "problem"),
    [
        (b"[", b'{"h2":1},', b"{}]", "rows"),
        (b'[{"h2":1},', b"1,1,1,", b"1]", "rows"),
        (b"[{", b'"h2":1,', b'"co":1}]', "columns"),
        (b"asset,h2\n", b"T1,1\n", b"", "rows"),
        (b"asset,h2\nT1,", b"12,13,", b"", "columns"),
        (b"asset,h2\nT1,", b"123456", b"", "far too long"),
    ],
)
def test_text_over_a_limit_is_refused_before_it_is_parsed(monkeypatch, start, piece, end, problem):
    monkeypatch.setattr(limits, "MAX_ROWS", 10_000)
    content = start + piece * 600_000 + end
    read("asset,h2\nT1,1\n")
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=problem):
            read(content)
        peak_bytes = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak_bytes < 2 * len(content)


def test_too_many_cells_are_refused_from_the_first_rows(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 1_000_000)
    with pytest.raises(InputError, match="cells"):
        read(b"a,b,c,d,e,f\n" + b"1,1,1,1,1,1\n" * 200_000)
