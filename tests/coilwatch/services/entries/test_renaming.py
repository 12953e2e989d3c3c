from datetime import date, timedelta
from pathlib import Path

import pytest
from sqlalchemy import inspect

import coilwatch
from coilwatch import FleetFilter, InputError, Stamp, merge_assets, rename_asset
from coilwatch.intake import Upload, read_files
from tests.stores import GASES, HEALTHY, STAMP, every_row, put, values_of

LATELY = date.today() - timedelta(3)
ARCS = f"{LATELY - timedelta(30)},10,5,4,3,0\n{{0}},{LATELY},900,200,30,320,430\n"
TANKS = "asset,tank,date,h2\n"


def ids(store):
    return [summary.id for summary in store.summaries(sort="id")]


def upload(store, text, **options):
    return coilwatch.import_reading(store, read_files([Upload("lab.csv", text.encode())]), None, STAMP, **options)


def test_a_renamed_asset_keeps_its_history_and_is_reached_by_every_earlier_name(store):
    put(store, HEALTHY)
    coilwatch.sweep(store)
    rename_asset(store, None, "T1", "Alpha", STAMP)
    rename_asset(store, None, "Alpha", "Beta", STAMP)
    again = put(store, HEALTHY + "Alpha,2025-06-01,11,5,4,3,0\nBeta,2025-07-01,12,5,4,3,0\n")
    assert (again.new_assets, again.changed_assets, again.samples, again.known_samples) == (0, 1, 2, 2)
    coilwatch.record_results_or_add_asset(store, None, "T1", {"water": 9})
    assert (ids(store), len(values_of(store, "Beta"))) == (["Beta", "T2"], 4)
    log = store.logbook("T1")
    assert ([old.name for old in log.old_names], len(log.assessments)) == (["T1", "Alpha"], 1)
    assert [each.id for each in store.summaries(FleetFilter(search="alpha"))] == ["Beta"]
    rename_asset(store, None, "Beta", "T1", STAMP)
    assert store.asset("Beta").id == "T1"


def test_an_old_name_at_another_site_is_another_asset(store):
    put(store, "asset,site,date,h2\nT1,North,2025-01-01,10\n")
    rename_asset(store, None, "T1", "N-4471", STAMP)
    put(store, "asset,site,date,h2\nT1,South,2025-02-01,900\n")
    put(store, "asset,site,date,h2\nT1,North,2025-03-01,11\nT1,South,2025-03-01,950\n")
    assert {name: [each["h2"] for each in values_of(store, name)] for name in ids(store)} == {
        "N-4471": [10, 11],
        "South T1": [900, 950],
    }


def test_a_tap_changer_follows_its_transformer_under_either_name(store):
    put(store, TANKS + "T1,MAIN,2025-01-01,10\nT1,LTC,2025-01-01,500\n")
    rename_asset(store, None, "T1", "TX9", STAMP)
    put(store, TANKS + "T1,LTC,2025-02-01,510\nTX9,LTC,2025-03-01,520\nT1,SELECTOR,2025-03-01,30\n")
    assert ids(store) == ["TX9", "TX9-LTC", "TX9-SELECTOR"]
    assert (len(values_of(store, "TX9-LTC")), store.asset("TX9-LTC").nameplate["parent"]) == (3, "TX9")
    put(store, TANKS + "Spare,MAIN,2024-01-01,9\nSpare,LTC,2024-01-01,490\n")
    merge_assets(store, None, "Spare", "TX9", STAMP)
    assert (ids(store), len(values_of(store, "TX9-LTC"))) == (["TX9", "TX9-LTC", "TX9-SELECTOR"], 4)


def test_a_released_name_is_free_for_another_unit(store):
    put(store, TANKS + "T1,MAIN,2025-01-01,10\nT1,LTC,2025-01-01,500\n")
    rename_asset(store, None, "T1", "Retired", STAMP)
    with pytest.raises(InputError, match="old name of Retired"):
        coilwatch.add_asset(store, None, "T1")
    assert coilwatch.release_name(store, "T1", STAMP) == ["T1", "T1-LTC"]
    assert put(store, TANKS + "T1,MAIN,2025-06-01,1\nT1,LTC,2025-06-01,2\n").new_assets == 2
    assert values_of(store, "Retired") == [{"h2": 10}]


def test_the_name_of_an_undone_upload_can_be_taken(store):
    put(store, HEALTHY)
    store.withdraw(put(store, GASES + "T3,2025-05-01,900,5,4,3,0\n").number, STAMP)
    rename_asset(store, None, "T1", "T3", STAMP)
    assert [values["h2"] for values in values_of(store, "T3")] == [10]


def test_a_merge_moves_the_rows_of_every_table_even_one_that_it_has_never_heard_of(store):
    put(store, GASES + "Typo," + ARCS.format("Typo") + "T1,2025-05-01,10,5,4,3,0\n")
    put(store, "asset,date,load_pu,ambient_c\nTypo,2025-05-01T01:00,0.5,20\nTypo,2025-05-01T02:00,0.6,20\n")
    coilwatch.record_event(store, None, "Typo", "oil_treated", day="2020-01-01")
    coilwatch.record_inspection(store, None, "Typo", "oil.arcing", confirmed=True)
    coilwatch.record_note(store, "Typo", "Smells burnt")
    store.exclude("Typo", store.logbook("Typo").samples[0].id, STAMP, ["ch4"])
    coilwatch.sweep(store)
    keys = {row.id: row.key for row in every_row(store)["asset"]}
    with store.database.writing() as connection:
        connection.exec_driver_sql("CREATE TABLE later (owner INTEGER REFERENCES asset (key))")
        connection.exec_driver_sql(f"INSERT INTO later VALUES ({keys['Typo']})")
    before, instructions = every_row(store), coilwatch.assess_stored(store, "Typo").instructions

    merge_assets(store, None, "Typo", "T1", STAMP)

    after = every_row(store)
    for table, rows in before.items():
        assert len(after[table]) >= len(rows) - (table in ("asset", "summary")), table
        assert {row.asset_key for row in after[table] if "asset_key" in row._fields} <= {keys["T1"]}, table
    with store.database.reading() as connection:
        assert connection.exec_driver_sql("SELECT owner FROM later").scalar() == keys["T1"]
    (summary,) = store.summaries()
    assert instructions
    assert (summary.condition, [each.id for each in summary.instructions]) == (
        "urgent",
        [each.id for each in instructions],
    )
    assert [each.id for each in coilwatch.sweep(store).changes["worse"]] == ["T1"]


def test_no_table_names_an_asset_in_a_way_that_a_merge_would_miss(store):
    with store.database.reading() as connection:
        schema = inspect(connection)
        for table in schema.get_table_names():
            keys = schema.get_foreign_keys(table)
            linked = {name for key in keys if key["referred_table"] == "asset" for name in key["constrained_columns"]}
            named = {column["name"] for column in schema.get_columns(table)} & {"asset", "asset_id", "asset_key"}
            assert named <= linked, table
            unique = [each["column_names"] for each in schema.get_unique_constraints(table)]
            unique.append(schema.get_pk_constraint(table)["constrained_columns"])
            assert table == "summary" or not any(linked & set(columns) for columns in unique), table


@pytest.mark.parametrize("direction", [("Typo", "T1"), ("T1", "Typo")])
def test_a_merge_that_would_hide_a_danger_is_refused_until_that_is_accepted(store, direction):
    put(store, f"asset,date,bushing_power_factor\nTypo,{LATELY},4.5\nT1,{date.today()},0.3\n")
    before = every_row(store)
    assert "Typo no longer shows the" in merge_assets(store, None, *direction, STAMP, dry_run=True).lost[0]
    with pytest.raises(InputError, match=r"(?s)would hide a danger.*--accept-milder"):
        merge_assets(store, None, *direction, STAMP)
    assert every_row(store) == before
    merge_assets(store, None, *direction, STAMP, accept_milder=True)
    assert "no longer shows" in store.logbook("T1").old_names[0].remarks[0]
    assert len(values_of(store, "T1")) == 2


def test_the_staying_nameplate_stands_even_after_an_upload_is_undone(store):
    put(store, "asset,kv,site\nT1,138,North\n")
    put(store, "asset,kv,mva\nTypo,69,40\n")
    later = put(store, HEALTHY)
    merge_assets(store, None, "Typo", "T1", STAMP)
    store.withdraw(later.number, STAMP)
    assert store.asset("T1").nameplate == {"kv": 138, "mva": 40, "site": "North"}
    with pytest.raises(InputError, match="cannot be withdrawn"):
        store.withdraw(store.logbook("T1").old_names[0].change.number, STAMP)


def test_loads_in_two_units_are_joined_in_one(store):
    put(store, "asset,date,load_pu,ambient_c\nT1,2025-05-01T01:00,0.5,20\nT1,2025-05-01T02:00,0.6,20\n")
    put(store, "asset,date,load_mva,ambient_c\nTypo,2025-05-01T03:00,30,20\nTypo,2025-05-01T04:00,20,20\n")
    with pytest.raises(InputError, match="nameplate's mva"):
        merge_assets(store, None, "Typo", "T1", STAMP)
    store.edit_asset("T1", {"mva": 40}, STAMP)
    merge_assets(store, None, "Typo", "T1", STAMP)
    assert store.load("T1")[1].series.load.tolist() == pytest.approx([0.5, 0.6, 0.75, 0.5])


@pytest.mark.parametrize(
    ("change", "names", "why", "message"),
    [
        (merge_assets, ("T1", "T1"), "x", "nothing to merge"),
        (merge_assets, ("L1", "T1"), "x", "two units"),
        (merge_assets, ("T2", "T1"), "x", "serial number"),
        (merge_assets, ("T9", "T1"), "x", "no asset"),
        (rename_asset, ("T1", "T2"), "x", "merge them"),
        (rename_asset, ("T1", "a\nb"), "x", "cannot name an asset"),
        (rename_asset, ("T1", "T5"), " ", "say why"),
    ],
)
def test_a_wrong_change_of_name_changes_nothing(store, change, names, why, message):
    put(store, "asset,type,serial\nT1,transformer,A1\nT2,transformer,B2\nL1,tap changer,\n")
    before = every_row(store)
    with pytest.raises(InputError, match=message):
        change(store, None, *names, Stamp("me", why))
    assert every_row(store) == before


def test_a_rename_tells_of_local_knowledge_that_names_the_asset(store):
    limit = "{when: {asset: [T1]}, above: {abnormal: 5}, origin: {source: ours}}"
    Path("site.yaml").write_text(f"exams: {{water: {{limits: [{limit}]}}}}")
    put(store, HEALTHY)
    renamed = rename_asset(store, coilwatch.load_knowledge("site.yaml"), "T1", "T5", STAMP)
    assert renamed.assets[0].remarks == ["site.yaml: exams.water is for T1, and no longer applies; write T5 there."]


@pytest.mark.parametrize(
    ("typed", "is_doubted"),
    [
        *((name, True) for name in ("2007008", "200700008", "20700008", "2OO70008", "North T 1", "Nort T1")),
        *((name, False) for name in ("20070009", "20070080", "20080008", "1204", "North T11", "South T1")),
    ],
)
def test_an_import_and_an_entry_doubt_the_same_names(store, typed, is_doubted):
    put(store, "asset,date,h2\n20070008,2025-01-01,9\n12004,2025-01-01,9\nNorth T1,2025-01-01,9\n")
    (new,) = upload(store, f"asset,date,h2\n{typed},2025-02-01,9\n", dry_run=True).newcomers
    assert (new.id, bool(new.near_misses), bool(store.near_misses(typed))) == (typed, is_doubted, is_doubted)


def test_a_slip_within_one_file_is_doubted_but_not_units_sampled_side_by_side(store):
    rows = "20070008,2024-01-01,9\n20070008,2025-01-01,9\n2007008,2025-06-01,9\n"
    rows += "1000001,2025-01-01,9\n100001,2025-01-01,8\n"
    doubts = {new.id: new.near_misses for new in upload(store, "asset,date,h2\n" + rows, dry_run=True).newcomers}
    assert {name: meant for name, meant in doubts.items() if meant} == {"2007008": ["20070008"]}
    outcome = upload(store, "asset,date,h2\n" + rows, same_as={"2007008": "20070008"})
    assert (outcome.new_assets, outcome.changed_assets, len(values_of(store, "20070008"))) == (3, 0, 3)


def test_an_answer_about_a_slip_is_remembered_until_its_upload_is_undone(store):
    put(store, HEALTHY)
    slip = GASES + "t-1,2025-06-01,11,5,4,3,0\n"
    number = upload(store, slip, same_as={"t-1": "T1"}).number
    assert not upload(store, slip).adds_anything
    coilwatch.undo_upload(store, None, number, STAMP)
    assert upload(store, slip, dry_run=True).newcomers[0].near_misses == ["T1"]
    for wrong in ({"T2": "T1"}, {"t-1": "T7"}, {"T8": "T1"}):
        with pytest.raises(InputError):
            upload(store, slip + "T2,2025-06-01,11,5,4,3,0\n", same_as=wrong)
