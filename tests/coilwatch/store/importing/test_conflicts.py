"""Files that arrive one after another, and disagree with the store or call its assets by other names."""

import pytest

from coilwatch.errors import InputError
from coilwatch.intake import read_files
from coilwatch.knowledge.local import load_knowledge
from coilwatch.output.export import write_export
from coilwatch.public_store import Store
from tests.stores import GASES, STAMP, fleet_of, put, values_of

SITED = "site,asset,date,h2\n"
SERIES = "asset,time,load,ambient\n"


def ids(store):
    return sorted(each.id for each in store.summaries())


def test_two_sites_t1_stay_apart_when_they_come_in_separate_files(store):
    put(store, SITED + "North,T1,2025-01-01,900\n")
    assert "another asset, South T1" in put(store, SITED + "South,T1,2025-02-01,5\n").warnings[0]
    put(store, SITED + "South Sub,T1,2025-03-01,6\n")
    put(store, SITED + "North,T1,2025-04-01,950\nSouth,T1,2025-04-01,7\n")
    assert ids(store) == ["South T1", "T1"]
    assert values_of(store, "T1") == [{"h2": 900}, {"h2": 950}]
    assert values_of(store, "South T1") == [{"h2": 5}, {"h2": 6}, {"h2": 7}]
    assert "was not taken for South T1" in put(store, "asset,date,h2\nT1,2025-05-01,990\n").warnings[0]


def test_a_compartment_follows_its_transformer_to_the_other_site(store):
    for site in ("North", "South"):
        put(store, f"site,asset,type,date,h2\n{site},T1,transformer,2025-01-01,5\n{site},T1,LTC,2025-01-01,900\n")
    assert ids(store) == ["South T1", "South T1-LTC", "T1", "T1-LTC"]
    assert store.asset("South T1-LTC").nameplate["parent"] == "South T1"


def test_a_unit_that_moved_stays_one_asset(store):
    put(store, SITED + "North,T1,2025-01-01,5\nNorth,TX-2041,2025-01-01,5\n")
    store.edit_asset("T1", {"site": "South"}, STAMP)
    put(store, SITED + "South,T1,2025-02-01,6\nSouth,TX-2041,2025-02-01,6\n")
    put(store, SITED + "North,T1,2024-01-01,4\n")
    assert [(each.id, each.site) for each in store.summaries(sort="id")] == [("T1", "South"), ("TX-2041", "South")]


def test_a_reissued_row_does_not_bring_back_a_corrected_value(store):
    put(store, GASES + "T1,2025-05-01,14.2,6,4,3,90\n")
    store.correct("T1", 1, {"c2h2": 0.0}, STAMP)
    assert "that change is kept (Acetylene)" in put(store, GASES + "T1,2025-05-01,14,6,4,3,90\n").warnings[0]
    assert [values.get("c2h2") for values in values_of(store, "T1")] == [0, None]


def test_other_columns_do_not_bring_back_an_excluded_sample_but_a_retest_counts(store):
    put(store, "asset,date,h2,ch4,c2h2,co\nT1,2025-05-01,300,80,0,400\n")
    store.exclude("T1", 1, STAMP)
    put(store, "asset,date,h2,ch4,c2h2,water\nT1,2025-05-01,300,80,0,12\n")
    put(store, "asset,date,h2,ch4,c2h2\nT1,2025-05-01,10,5,0\n")
    assert values_of(store, "T1") == [{"water": 12}, {"h2": 10, "ch4": 5, "c2h2": 0}]


def test_a_revised_value_is_kept_beside_the_first_with_a_warning(store):
    put(store, GASES + "T1,2025-05-01,14,6,4,3,90\n")
    assert "differs in Acetylene from sample 1" in put(store, GASES + "T1,2025-05-01,14,6,4,3,0\n").warnings[0]
    assert [values["c2h2"] for values in values_of(store, "T1")] == [90, 0]


def test_the_first_file_adds_nothing_to_a_store_made_from_a_corrected_export(store):
    text = GASES + "T1,2025-05-01,14,6,4,3,90\n"
    put(store, text)
    store.correct("T1", 1, {"c2h2": 0.0}, STAMP)
    write_export(store.fleet(), "out.csv", load_knowledge())
    with Store("second.db", create=True) as second:
        second.import_fleet(read_files(["out.csv"], load_knowledge()).fleet)
        assert not put(second, text).adds_anything


def test_a_long_tables_rows_are_one_sample_and_each_value_knows_its_row(store):
    header = "asset,date,exam,value\n"
    assert put(store, header + "T1,2025-05-01,h2,10\nT2,2025-05-01,h2,7\nT1,2025-05-01,c2h2,<1\n").samples == 2
    put(store, header + "T1,2025-05-01,h2,500\nT1,2025-05-01,c2h2,<1\n", "retest.csv")
    first, second = store.load("T1")[1].samples
    assert (first.row_of("h2"), first.row_of("c2h2"), first.bounds) == (2, 4, {"c2h2": "<1"})
    assert second.values == {"h2": 500, "c2h2": 0}


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize(
    "right", ["asset,kv\nT1,345\n", "asset,kv,date,water\nT1,345,2025-05-01,9\n"], ids=["table", "newer row"]
)
def test_the_weightier_nameplate_wins_in_either_order(store, right, reverse):
    texts = [right, "asset,kv,date,water\nT1,34.5,2020-05-01,28\n"]
    for text in (texts[::-1] if reverse else texts) * 2:
        put(store, text)
    assert store.asset("T1").nameplate["kv"] == 345


def test_without_the_right_to_overrule_a_file_only_adds(store):
    put(store, "asset,kv,date,h2\nT1,69,2025-05-01,900\n")
    marked = fleet_of("asset,kv,mva,date,h2,exclude\nT1,500,40,2025-05-01,900,yes\n")
    assert len(store.import_fleet(marked, STAMP, may_overrule=False).warnings) == 3
    store.import_fleet(fleet_of("asset,type,kv\nT1,tap changer,69\n"), STAMP, may_overrule=False)
    assert store.asset("T1").type == "transformer"
    assert (store.asset("T1").nameplate, values_of(store, "T1")) == ({"kv": 69}, [{"h2": 900}])


def test_a_wrong_series_is_named_when_the_right_one_returns_and_can_be_withdrawn(store):
    right, wrong = (SERIES + f"T1,2025-05-01 00:00,0.5,20\nT1,2025-05-01 01:00,{load},21\n" for load in (0.6, 1.6))
    put(store, right)
    assert len(put(store, wrong).warnings) == 1
    assert "1 readings were replaced by a later import" in put(store, right).warnings[0]
    number = store.logbook("T1").series[-1].change.number
    assert [store.withdraw(number, STAMP) for _ in range(2)] == [1, 0]
    assert store.load("T1")[1].series.load.tolist() == [0.5, 0.6]
    assert put(store, right).warnings == []


def test_a_loggers_file_belongs_to_the_stored_asset_that_it_is_named_after(store):
    readings = "time,load,ambient\n2025-05-01 00:00,0.5,20\n2025-05-01 01:00,0.6,21\n"
    put(store, "asset,kv\nT1,69\n")
    assert put(store, readings, "T1.csv").readings == 2
    with pytest.raises(InputError, match="--asset"):
        put(store, readings, "logger.csv")


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        ("Riverside Plant,T1,", "Riverside Substation,T1,", 2),
        ("Station 1-2,T1,", "Station 12,T1,", 2),
        ("North,T1,A111", "North Yard,T1,A111", 1),
        ("North,T1,A111", "North Yard,T1,B222", 2),
        ("North,T1,", "\uff2eorth,T1,", 1),
        ("North,MOBILE-1,", "South,MOBILE-1,", 1),
    ],
)
def test_which_names_at_two_sites_are_one_unit(store, first, second, count, together):
    rows = [f"{first},2025-01-01,5\n", f"{second},2025-02-01,6\n"]
    for text in ["".join(rows)] if together else rows:
        put(store, "site,asset,serial,date,h2\n" + text)
    assert store.count() == count


def test_one_shared_value_is_enough_to_carry_an_exclusion_either_way(store):
    put(store, "asset,date,h2,c2h2\nT1,2025-05-01,4,90\nT2,2025-05-01,400,90\n")
    store.exclude("T1", 1, STAMP, ["c2h2"])
    put(store, "asset,date,c2h2,water,exclude\nT1,2025-05-01,90,12,no\nT2,2025-05-01,90,12,yes\n")
    assert (values_of(store, "T1"), values_of(store, "T2")) == ([{"h2": 4}, {"water": 12}], [{"h2": 400}])


def test_the_mended_row_of_an_excluded_sample_counts_whole(store):
    put(store, GASES + "T1,2025-05-01,400,50,4,30,25\n")
    store.exclude("T1", 1, STAMP)
    mended = GASES + "T1,2025-05-01,400,50,4,31,25\n"
    assert "much like the excluded sample 1" in put(store, mended).warnings[0]
    assert not put(store, mended).adds_anything
    assert values_of(store, "T1") == [{"h2": 400, "ch4": 50, "c2h6": 4, "c2h4": 31, "c2h2": 25}]


def test_a_table_that_agrees_lends_a_value_its_weight(store):
    put(store, "asset,kv,date,h2\nT1,138,2025-01-01,5\n")
    put(store, "asset,kv,mva\nT1,138,40\n")
    put(store, "asset,kv,date,h2\nT1,138,2025-02-01,5\n")
    put(store, "asset,kv,date,h2\nT1,13.8,2025-03-01,5\n")
    assert store.asset("T1").nameplate["kv"] == 138
