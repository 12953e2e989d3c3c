from datetime import date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from coilwatch.errors import InputError
from tests.coilwatch.intake.support import days, read


def dated(*cells, **options):
    return read("asset,date,h2\n" + "".join(f'T1,"{cell}",5\n' for cell in cells), **options)


@pytest.mark.parametrize(
    "cell",
    [
        *("2024-03-15", "2024/3/15", "2024.03.15", "20240315", "15/03/2024", "3/15/2024", "15.03.24", "15-Mar-24"),
        *("15 March 2024", "March 15th, 2024", "Fri, 15 Mar 2024", "15. März 2024", "15 de marzo de 2024"),
        *("15MAR2024", "2024-Mar-15", "2024年3月15日", "45366", "45366.0", "2024-03-15 00:00:00", "3/15/2024 12:00 AM"),
    ],
)
def test_one_day_in_many_forms(cell):
    assert days(dated(cell)) == ["2024-03-15"]


@pytest.mark.parametrize(
    "cell",
    [
        *("2024-03-15T14:30", "2024-03-15 14:30:00+02:00", "20240315T143000Z", "3/15/2024 2:30 PM", "15.03.2024 14:30"),
        *("45366.604166667", "202403151430", "1710513000", "2024-03-15 02:30:00 p.m.", "15MAR2024:14:30:00"),
    ],
)
def test_the_time_of_day_is_kept(cell):
    assert days(dated(cell)) == ["2024-03-15 14:30:00"]


def test_one_date_settles_the_order_of_its_column():
    assert days(dated("03/04/2024", "13/04/2024")) == ["2024-04-03", "2024-04-13"]
    assert days(dated("03/04/2024", "04/13/2024")) == ["2024-03-04", "2024-04-13"]
    assert days(dated("04/04/2024", "2024-01-02")) == ["2024-04-04", "2024-01-02"]


@pytest.mark.parametrize("cells", [("03/04/2024", "05/06/2024"), ("13/04/2024", "04/14/2024"), ("1.2.24",)])
def test_an_undecidable_order_is_asked_for(cells):
    with pytest.raises(InputError, match=r"lab.csv, row \d, column date: .*--day-first or --month-first"):
        dated(*cells)


def test_the_given_order_is_used_unless_the_column_disproves_it():
    assert days(dated("03/04/2024", date_order="day_first")) == ["2024-04-03"]
    assert days(dated("03/04/2024", date_order="month_first")) == ["2024-03-04"]
    fleet = dated("03/04/2024", "03/14/2024", date_order="day_first")
    assert days(fleet) == ["2024-03-04", "2024-03-14"]
    assert "can only be month first" in fleet.warnings[0]


@pytest.mark.parametrize("cell", ["2024-02-30", "soon", "31/02/2024", "0024-01-01", "7", "2024-03-15 25:00"])
def test_a_sample_with_a_bad_date_does_not_count_as_current(cell):
    fleet = dated("2020-01-01", cell)
    assert days(fleet) == ["2020-01-01"]
    assert fleet.histories["T1"].notes[0].row == 3


def test_a_column_with_no_date_in_it_is_refused():
    with pytest.raises(InputError, match="'soon' is not a date"):
        dated("soon")


def test_a_time_column_joins_the_date_and_a_later_date_fills_a_gap():
    fleet = read("asset,received date,sample date,time,h2\nT1,2024-01-09,2024-01-02,9:05,5\nT1,2024-02-09,,,6\n")
    assert days(fleet) == ["2024-01-02 09:05:00", "2024-02-09"]


def test_a_default_date_fills_only_what_is_empty():
    assert days(dated("", "2020-01-01", default_date=date(2024, 5, 6))) == ["2024-05-06", "2020-01-01"]


@given(
    st.lists(st.integers(0, 20_000), min_size=1, max_size=5),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d %b %Y", "%B %d, %Y", "%Y%m%d"]),
)
def test_a_column_is_read_rightly_or_refused(offsets, form):
    moments = [datetime(1970, 1, 1) + timedelta(days=offset) for offset in offsets]
    cells = [moment.strftime(form) for moment in moments]
    if form[:5] in ("%d/%m", "%m/%d", "%d.%m") and all(m.day <= 12 for m in moments):
        if any(moment.day != moment.month for moment in moments):
            with pytest.raises(InputError, match="--day-first"):
                dated(*cells)
    else:
        assert [sample.taken for sample in dated(*cells).histories["T1"].samples] == moments
