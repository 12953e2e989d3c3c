import pytest

from coilwatch import load_knowledge, sweep
from coilwatch.errors import InputError
from tests.stores import DAY, GASES, HEALTHY, STAMP, put, values_of


def swept(store):
    return {each.id: each.condition for each in sweep(store, load_knowledge(), DAY).assessments()}


def test_a_file_read_in_the_wrong_unit_is_withdrawn_and_read_again(store):
    text = "asset,kv,date,h2,ch4,{},event\nT1,69,2025-05-01,10,5,40,repaired\n"
    number = put(store, text.format("furfural (ppm)")).number
    assert store.withdraw(number, STAMP) == 1
    assert (store.count(), store.asset("T1"), swept(store)) == (0, None, {})
    assert put(store, text.format("furfural (ppb)")).warnings == []
    asset, history = store.load("T1")
    assert (asset.nameplate, len(history.events)) == ({"kv": 69}, 1)
    assert values_of(store, "T1") == [{"h2": 10, "ch4": 5, "furfural": 0.04}]
    assert [bool(sample.withdrawn) for sample in store.logbook("T1").samples] == [True, False]
    assert list(swept(store)) == ["T1"]


def test_a_misspelt_twin_is_named_and_leaves_the_fleet_without_its_neighbours(store):
    put(store, HEALTHY)
    slip = put(store, GASES + "t-1,2025-05-20,400,80,10,120,150\nT2,2025-05-20,12,6,4,3,0\n")
    assert "'t-1' is a new asset beside 'T1'" in slip.warnings[0]
    assert swept(store)["t-1"] == "urgent"
    store.withdraw(slip.number, STAMP, "t-1")
    assert (list(swept(store)), list(store.fleet().assets)) == (["T1", "T2"], ["T1", "T2"])
    assert len(values_of(store, "T2")) == 2
    assert store.add_asset("t-1", {"kv": 11.0}, STAMP)
    assert swept(store)["t-1"] == "unknown"


def test_what_an_import_overruled_comes_back(store):
    put(store, "asset,kv,date,h2\nT1,69,2025-05-01,900\n")
    store.withdraw(put(store, "asset,kv,date,h2,exclude\nT1,500,2025-05-01,900,yes\n").number, STAMP)
    assert (store.asset("T1").nameplate, values_of(store, "T1")) == ({"kv": 69}, [{"h2": 900}])


def test_an_import_that_only_marked_a_sample_can_be_withdrawn_once(store):
    put(store, "asset,date,h2\nT1,2025-05-01,900\n")
    number = put(store, "asset,date,h2,exclude\nT1,2025-05-01,900,yes\n").number
    assert store.withdraw(number, STAMP) == 1
    assert values_of(store, "T1") == [{"h2": 900}]
    store.exclude("T1", 1, STAMP)
    assert (store.withdraw(number, STAMP), values_of(store, "T1")) == (0, [])


def test_an_asset_with_later_results_keeps_its_type(store):
    number = put(store, "asset,type,date,c2h2\nX,tap_changer,2025-04-01,900\n").number
    put(store, "asset,type,date,c2h2\nX,tap_changer,2025-05-01,950\n")
    store.withdraw(number, STAMP)
    assert (store.asset("X").type, values_of(store, "X")) == ("tap_changer", [{"c2h2": 950}])


def test_a_correction_or_an_unknown_number_is_refused(store):
    put(store, HEALTHY)
    store.correct("T1", 1, {"h2": 11.0}, STAMP)
    for number in (store.logbook("T1").samples[0].corrections[0].change.number, 0, 10**12):
        with pytest.raises(InputError, match=f"change {number}"):
            store.withdraw(number, STAMP)


def test_a_wrong_nameplate_goes_though_later_results_stay_and_the_last_withdrawal_empties_the_fleet(store):
    wrong = put(store, "asset,type,kv,date,h2\nT1,tap_changer,13.8,2025-01-01,5\n").number
    later = put(store, "asset,date,h2\nT1,2025-02-01,6\n").number
    store.withdraw(wrong, STAMP)
    right = put(store, "asset,type,kv,date,h2\nT1,transformer,138,2025-01-01,5\n").number
    assert (store.asset("T1").type, store.asset("T1").nameplate) == ("transformer", {"kv": 138})
    assert [store.withdraw(number, STAMP) for number in (wrong, later, right)] == [0, 1, 1]
    assert store.count() == 0


def test_a_withdrawn_mark_is_obeyed_when_it_comes_again(store):
    put(store, "asset,date,h2\nT1,2025-05-01,900\n")
    marked = "asset,date,h2,exclude\nT1,2025-05-01,900,yes\n"
    store.withdraw(put(store, marked).number, STAMP)
    put(store, marked)
    assert values_of(store, "T1") == []
