from datetime import date

import numpy as np
import pytest

from coilwatch.errors import InputError
from coilwatch.example.fleet import example_fleet
from coilwatch.fleet import Fleet
from coilwatch.intake import read_files
from coilwatch.knowledge.local import load_knowledge
from coilwatch.output.export import write_export
from engine.asset import Asset, Event, History, Series
from tests.shared import SHARED_DATA, needs_shared_data
from tests.stores import DAY, GASES, HEALTHY, STAMP, every_row, fleet_of, put, values_of

SERIES = "asset,time,load,ambient\n"


def test_the_same_data_again_adds_nothing_under_any_name(store):
    text = HEALTHY + "T1,2025-05-09,-4,5,4,3,<1\n"
    assert put(store, text).samples == 3
    before = every_row(store)
    assert len(before["note"]) == 1
    for name in ("lab.csv", "renamed.csv"):
        again = put(store, text, name)
        assert (again.adds_anything, again.known_samples) == (False, 3)
    assert every_row(store) == before


def test_two_samples_of_one_day_are_both_kept_with_their_file_and_row(store):
    put(store, HEALTHY + "T1,2025-05-01,10,5,4,3,0\n")
    put(store, GASES + "T1,2025-05-01,90,5,4,3,0\n", "second.csv")
    kept = [(sample.values["h2"], sample.file, sample.row) for sample in store.load("T1")[1].samples]
    assert kept == [(10, "lab.csv", 2), (10, "lab.csv", 4), (90, "second.csv", 2)]


def test_a_second_sample_stays_whole_beside_a_long_table(store):
    put(store, "asset,date,exam,value\nT1,2025-05-01,h2,10\nT1,2025-05-01,c2h2,0\n")
    put(store, "asset,date,h2,c2h2\nT1,2025-05-01,500,0\n")
    assert values_of(store, "T1")[-1] == {"h2": 500, "c2h2": 0}


def test_a_cumulative_export_adds_its_news_and_undoes_no_correction(store):
    put(store, "asset,date,h2,ch4\nT1,2025-01-01,1000,5\n")
    store.correct("T1", 1, {"h2": 10.0}, STAMP)
    later = "asset,date,h2,ch4,water\nT1,2025-01-01,1000,5,12\nT1,2025-05-01,11,6,13\n"
    assert "row 2: was corrected" in put(store, later).warnings[0]
    assert values_of(store, "T1") == [{"h2": 10, "ch4": 5}, {"water": 12}, {"h2": 11, "ch4": 6, "water": 13}]
    assert not put(store, later).adds_anything


def test_a_mark_of_a_bad_sample_is_obeyed_once(store):
    good, marked = (f"asset,date,h2,exclude\nT1,2025-05-01,900,{flag}\n" for flag in (0, 1))
    put(store, good)
    assert put(store, marked).excluded_samples == 1
    put(store, good)
    assert values_of(store, "T1") == []
    store.restore("T1", 1, STAMP)
    put(store, marked)
    assert values_of(store, "T1") == [{"h2": 900}]


def test_an_old_nameplate_does_not_undo_an_edit_and_a_new_one_is_reported(store):
    put(store, "asset,kv,site\nT1,69,North\n")
    store.edit_asset("T1", {"kv": 138.0, "site": None}, STAMP)
    assert len(put(store, "asset,kv,site\nT1,69,North\n").warnings) == 2
    assert store.asset("T1").nameplate == {"kv": 138}
    assert put(store, "asset,kv\nT1,230\n").warnings == ["T1: highest voltage changes from 138.0 to 230.0"]
    assert [(each.old, each.new) for each in store.logbook("T1").nameplate if each.field == "kv"] == [
        (None, 69),
        (69, 138),
        (138, 230),
    ]


def test_a_type_survives_files_that_say_less_and_a_contradiction_stores_nothing(store):
    put(store, "asset,type,kv\nT1,gsu,230\nT2,tap_changer,69\n")
    put(store, HEALTHY)
    put(store, "asset,type,mva\nT1,transformer,100\n")
    assert [store.asset(name).type for name in ("T1", "T2")] == ["gsu", "tap_changer"]
    before = every_row(store)
    with pytest.raises(InputError, match="'T2' is a power transformer in the file but a tap-changer"):
        put(store, "asset,type,date,h2\nT9,transformer,2025-05-05,5\nT2,transformer,2025-05-05,5\n")
    assert every_row(store) == before


def test_results_that_name_only_a_serial_number_join_their_asset(store):
    put(store, "asset,serial,kv\nT1,SN-77,69\n")
    put(store, "serial,date,h2\nSN-77,2025-05-01,10\n")
    assert (store.count(), values_of(store, "T1")) == (1, [{"h2": 10}])


@pytest.mark.parametrize(("text", "hint"), [("asset,h2\nT1,5\n", "--date"), ("date,h2\n2025-05-01,5\n", "--asset")])
def test_rows_without_a_date_or_an_asset_are_refused(store, text, hint):
    with pytest.raises(InputError, match=f"lab.csv, row 2.*{hint}"):
        put(store, text)


def test_a_dry_run_counts_and_stores_nothing(store):
    before = every_row(store)
    preview = store.import_fleet(fleet_of(HEALTHY), dry_run=True)
    assert every_row(store) == before
    assert (preview.new_assets, preview.samples) == (2, 2)


def test_overlapping_series_use_the_later_reading_and_keep_the_earlier(store):
    first = SERIES + "T1,2025-05-01 00:00,0.5,20\nT1,2025-05-01 01:00,0.6,21\n"
    put(store, first)
    second = put(store, SERIES + "T1,2025-05-01 01:00,0.9,\nT1,2025-05-01 02:00,0.7,22\n")
    assert "1 readings differ" in second.warnings[0]
    assert not put(store, first).adds_anything
    series = store.load("T1")[1].series
    assert (series.load.tolist(), series.ambient_c.tolist(), series.top_oil_c) == ([0.5, 0.9, 0.7], [20, 21, 22], None)
    assert [block.readings for block in store.logbook("T1").series] == [2, 2]


def test_a_load_in_another_unit_needs_the_rating(store):
    put(store, SERIES + "T1,2025-05-01 00:00,0.5,20\nT1,2025-05-01 01:00,0.6,21\n")
    in_mva = "asset,time,load (MVA),ambient\nT1,2025-05-01 02:00,10,20\nT1,2025-05-01 03:00,30,20\n"
    with pytest.raises(InputError, match="nameplate's mva"):
        put(store, in_mva)
    store.edit_asset("T1", {"mva": 40.0}, STAMP)
    put(store, in_mva)
    assert store.load("T1")[1].series.load.tolist() == pytest.approx([0.5, 0.6, 0.25, 0.75])


def test_a_long_series_is_a_few_small_blocks(store):
    time = np.datetime64("2024-01-01T00:00:00") + np.arange(35_040) * np.timedelta64(900, "s")
    load = np.random.default_rng(1).random(len(time)).round(2)
    store.import_fleet(Fleet({"T1": Asset("T1")}, {"T1": History(series=Series(time, load))}))
    blocks, series = every_row(store)["series_block"], store.load("T1")[1].series
    assert len(blocks) == 2
    assert sum(len(block.data) for block in blocks) < load.nbytes / 3
    assert np.array_equal(series.time, time)
    assert np.array_equal(series.load, load)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_the_stores_own_export_adds_nothing_even_after_later_corrections(store, suffix):
    knowledge = load_knowledge()
    store.import_fleet(example_fleet(DAY))
    put(store, HEALTHY + "T1,2025-05-09,-4,5,4,3,<1\n")
    first, second = (sample.id for sample in store.logbook("T1").samples)
    store.correct("T1", first, {"h2": 1 / 3}, STAMP)
    store.exclude("T1", second, STAMP, ["ch4"])
    store.add_event("T1", Event("repaired", date(2025, 5, 2), "=gasket"), STAMP)
    write_export(store.fleet(), f"out.{suffix}", knowledge)
    store.correct("T1", first, {"h2": 7.0}, STAMP)
    store.restore("T1", second, STAMP)
    before = every_row(store)
    store.import_fleet(read_files([f"out.{suffix}"], knowledge).fleet)
    assert every_row(store) == before


@needs_shared_data
@pytest.mark.parametrize("reverse", [False, True])
def test_toa4_files_imported_apart_equal_those_read_together(store, reverse):
    files, knowledge = sorted((SHARED_DATA / "utility-fleet").glob("*.csv")), load_knowledge()
    for file in sorted(files, reverse=reverse):
        store.import_fleet(read_files([file], knowledge).fleet)
    together, stored = read_files(files, knowledge).fleet, store.fleet()
    assert (stored.assets, stored.histories, stored.typed) == (together.assets, together.histories, together.typed)
    assert sorted(map(repr, stored.excluded)) == sorted(map(repr, together.excluded))
