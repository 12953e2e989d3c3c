"""An upload never charges one tank's gas to another, and its preview tells all that it would change."""

import html
from datetime import date, timedelta
from pathlib import Path

import pytest

import coilwatch

GASES = "h2,ch4,c2h6,c2h4,c2h2"
ARC, TAP_CHANGER = "900,210,30,340,480", "100,20,5,30,100"
LAST_WEEK, YESTERDAY = (date.today() - timedelta(days) for days in (7, 1))
MAIN_TANK = f"asset,date,{GASES}\nT1,{LAST_WEEK},{ARC}\n"
ONLY_THE_TAP_CHANGER = f"asset,type,date,{GASES}\nT1,LTC,{YESTERDAY},{TAP_CHANGER}\n"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def store(empty_store):
    return empty_store


def saved(*texts):
    paths = [Path(f"{number}.csv") for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return paths


def imported(store, *texts):
    return coilwatch.import_reading(store, coilwatch.read_files(saved(*texts)))


def preview(client, text):
    return html.unescape(client.post("/upload", files={"files": ("new.csv", text.encode())}).text)


def acetylene(store, asset_id):
    asset, history = store.load(asset_id)
    return asset.type, [sample.values["c2h2"] for sample in history.samples]


@pytest.mark.parametrize(
    "imports",
    [
        [[MAIN_TANK], [ONLY_THE_TAP_CHANGER]],
        [[MAIN_TANK], [ONLY_THE_TAP_CHANGER], [ONLY_THE_TAP_CHANGER]],
        [[MAIN_TANK, ONLY_THE_TAP_CHANGER]],
        [["asset,kv,mva\nT1,138,40\n"], [ONLY_THE_TAP_CHANGER], [MAIN_TANK]],
        [["asset,kv,mva\nT1,138,40\n", ONLY_THE_TAP_CHANGER], [MAIN_TANK]],
        [[ONLY_THE_TAP_CHANGER, MAIN_TANK]],
        [["asset,type,kv\nT1,transformer,138\n"], [ONLY_THE_TAP_CHANGER], [MAIN_TANK]],
        [["asset,type,kv\nT1,transformer,138\n", ONLY_THE_TAP_CHANGER], [MAIN_TANK]],
        [[f"asset,type,date,{GASES}\nT1,,{LAST_WEEK},{ARC}\nT1,LTC,{YESTERDAY},{TAP_CHANGER}\n"]],
    ],
)
def test_a_tap_changer_under_its_transformers_name_is_kept_apart_however_the_files_come(store, imports):
    for texts in imports:
        imported(store, *texts)
    assert acetylene(store, "T1") == ("transformer", [480])
    assert acetylene(store, "T1-LTC") == ("tap_changer", [100])
    assert store.asset("T1-LTC").nameplate["parent"] == "T1"


@pytest.mark.parametrize(
    "texts",
    [
        ["asset,type,kv\nT1,LTC,138\n", ONLY_THE_TAP_CHANGER, MAIN_TANK],
        [f"asset,type,date,{GASES}\nT1,LTC,{LAST_WEEK},{ARC}\nT1,,{YESTERDAY},{TAP_CHANGER}\n"],
    ],
)
def test_a_tap_changer_with_a_number_of_its_own_keeps_it(store, texts):
    imported(store, *texts)
    kind, values = acetylene(store, "T1")
    assert (kind, sorted(values), store.asset("T1-LTC")) == ("tap_changer", [100, 480], None)


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        (ONLY_THE_TAP_CHANGER, MAIN_TANK, "If these are the main tank's, rename"),
        (MAIN_TANK, "asset,type,kv\nT1,LTC,138\n", "its stored results were judged as a transformer's"),
    ],
)
def test_a_file_that_may_mean_another_tank_of_the_same_name_is_refused_by_the_page_and_told_to_a_program(
    client, store, first, second, words
):
    imported(store, first)
    page = preview(client, second)
    assert words in page and "Store and assess" not in page
    assert any(words in line for line in imported(store, second).warnings)


@pytest.mark.parametrize(("days_ago", "words"), [(365, "has lapsed since. Check that date."), (-1, "in the future")])
def test_the_preview_tells_of_an_arc_that_its_date_would_hide(client, store, days_ago, words):
    def row(days, gases):
        return f"T1,{date.today() - timedelta(days)},{gases}\n"

    imported(store, f"asset,date,{GASES}\n{row(300, '10,5,4,3,0')}{row(60, '10,5,4,3,0')}")
    assert words in preview(client, f"asset,date,{GASES}\n{row(days_ago, ARC)}")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("asset,kv,in_service\nT1,138,no\n", "The unit now counts as off."),
        (f"asset,date,event\nT1,{YESTERDAY},retired\n", "The unit now counts as retired"),
        ("asset,type,parent\nT1,LTC,T9\n", "It is now judged as a tap-changer compartment."),
        (ONLY_THE_TAP_CHANGER, '<th scope="row">T1-LTC</th><td>new</td>'),
    ],
)
def test_the_preview_names_a_change_of_service_or_type(client, store, text, words):
    imported(store, MAIN_TANK)
    assert words in preview(client, text)
    assert client.get("/api/assessment?asset=T1").json()["in_service"]


def test_the_preview_shows_a_stored_unit_that_the_file_knows_only_by_its_serial_number(client, store):
    imported(store, f"asset,serial,date,{GASES}\nT1,S-77,{LAST_WEEK},10,5,4,3,0\n")
    page = preview(client, f"serial,date,{GASES}\nS-77,{YESTERDAY},{ARC}\n")
    assert '<th scope="row">T1</th>' in page and "New instruction: Take the unit out of service" in page


def test_a_tap_changer_that_only_its_results_name_stands_at_its_transformers_site(store):
    imported(store, "asset,site,kv\nG-41,North,138\n", f"asset,compartment,date,{GASES}\nG-41,LTC,{YESTERDAY},{ARC}\n")
    assert [stop.id for stop in coilwatch.site_round(store, None, "North", "oil_sample").stops] == ["G-41", "G-41-LTC"]


def test_a_renamed_tap_changer_does_not_take_the_main_tanks_results_by_its_old_name(client, store):
    stamp = coilwatch.Stamp("me", "it is the tap changer")
    imported(store, ONLY_THE_TAP_CHANGER)
    coilwatch.rename_asset(store, None, "T1", "T1-LTC", stamp)
    assert "release its old name" in preview(client, MAIN_TANK)
    coilwatch.release_name(store, "T1", stamp)
    imported(store, MAIN_TANK)
    assert (acetylene(store, "T1"), acetylene(store, "T1-LTC")) == (("transformer", [480]), ("tap_changer", [100]))
