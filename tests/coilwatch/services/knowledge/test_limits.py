from pathlib import Path

import pytest

import coilwatch
from coilwatch import InputError, Stamp, Store, list_limits, revert_limit, set_limit
from tests.stores import STAMP


def test_each_shape_of_table_can_be_edited_and_reverted_without_moving_its_other_figures():
    shipped = list_limits()
    for key, cell in [
        ("breakdown_iec60156", "1.marginal_below"),
        ("acid_number", "1.unacceptable_above"),
        ("gas.ieee_2019.marginal", "2.h2"),
        ("gas.ieee_2019.rate", "1.h2"),
        ("gas.silicone.extreme_rise", "1.c2h2"),
    ]:
        row, column = cell.split(".")
        value = shipped[key].rows[int(row) - 1].values.get(column, 1) + 1
        (edit,) = set_limit(key, {cell: value}, STAMP).edits
        assert (edit.row, edit.column, edit.after) == (int(row), column, value)
        assert [name for name, table in list_limits().items() if table != shipped[name]] == [key]
        revert_limit(key, STAMP)
        assert list_limits() == shipped


def test_the_preview_names_exactly_the_assets_that_a_sweep_then_finds_changed():
    with Store("fleet.db", create=True) as store:
        store.import_fleet(coilwatch.example_fleet())
        coilwatch.sweep(store)
        before = {each.id: each.condition for each in store.summaries()}
        cells = {"2.abnormal_above": 90, "3.abnormal_above": 2}
        preview = set_limit("water", cells, STAMP, store=store, dry_run=True)
        set_limit("water", cells, STAMP)
        coilwatch.sweep(store)
        moved = {each.id: each.condition for each in store.summaries() if each.condition != before[each.id]}
    assert moved
    assert {each.id: each.after for each in preview.assets if each.after != each.before} == moved


def test_a_gas_limit_regrades_the_gas():
    with Store("fleet.db", create=True) as store:
        coilwatch.record_results(store, None, "T1", {"h2": 30, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0}, create={})
        cells = {f"{row.number}.h2": 20 for row in list_limits()["gas.ieee_2019.marginal"].rows}
        (changed,) = set_limit("gas.ieee_2019.marginal", cells, STAMP, store=store, dry_run=True).assets
    assert "Hydrogen: normal to marginal." in changed.changes


@pytest.mark.parametrize(
    ("values", "why", "message"),
    [
        ({"2.abnormal_above": "wet"}, "x", "not a number"),
        ({"2.abnormal_above": "nan"}, "x", "not a number"),
        ({"2.abnormal_above": "1,000"}, "x", "two ways"),
        ({"2.abnormal_above": -1}, "x", "outside what can be measured"),
        ({"2.abnormal_above": 500}, "x", "row 2: a worse grade"),
        ({"1.marginal_above": None}, "x", "row 1: keep at least one"),
        ({"99.abnormal_above": 5}, "x", "ROW.COLUMN"),
        ({"2.abnormal_above": 35}, "x", "no limit differs"),
        ({"2.abnormal_above": 30}, " ", "say why"),
    ],
)
def test_a_wrong_limit_is_refused_and_nothing_is_written(values, why, message):
    with pytest.raises(InputError, match=message):
        set_limit("water", values, Stamp("me", why))
    assert list(Path().iterdir()) == []


def test_an_edit_lies_over_the_sites_own_file_and_is_refused_where_it_would_not_hold():
    Path("coilwatch-knowledge").mkdir()
    own = Path("coilwatch-knowledge/site.yaml")
    own.write_text("exams: {water: {limits: [{above: {abnormal: 50}, origin: {source: ours}}]}}")
    set_limit("water", {"1.abnormal_above": "42,5"}, Stamp("me", "a: b\n# c"))
    set_limit("water", {"1.marginal_above": 30}, STAMP)
    (row,) = list_limits()["water"].rows
    assert (row.values, row.origin.count("changed by")) == ({"marginal_above": 30, "abnormal_above": 42.5}, 1)
    revert_limit("water", STAMP)
    assert list_limits()["water"].rows[0].values == {"abnormal_above": 50}
    own.rename("coilwatch-knowledge/zone.yaml")
    with pytest.raises(InputError, match="edit that file"):
        set_limit("water", {"1.abnormal_above": 40}, STAMP)
