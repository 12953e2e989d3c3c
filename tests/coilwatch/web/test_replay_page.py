"""The replay page, on a record whose alarms are plain to see."""

import csv
import html
import io
import re
import threading

import pytest

import coilwatch
from coilwatch.web import slow_views
from coilwatch.web.pages import replay as replay_pages
from tests.coilwatch.web.support import HOSTILE, client_of

AS_A_BROWSER = {"Accept": "text/html"}
ARCING = {"c2h2": 150, "h2": 300, "c2h4": 120, "ch4": 60, "c2h6": 10}


@pytest.fixture
def client(empty_store):
    for asset, year in (("T1", 2021), ("T2", None), (HOSTILE, 2022)):
        for each in (2020, 2021, 2022):
            results = ARCING if year and each >= year else {"c2h2": 0, "water": 18}
            coilwatch.record_results_or_add_asset(empty_store, None, asset, results, taken=f"{each}-05-01")
    return client_of(empty_store)


def first_column(page):
    table = page.text.partition("<table")[2].partition("</table>")[0]
    return [
        html.unescape(text).replace("\xa0", " ")
        for text in re.findall(r'<th scope="row"[^>]*><a [^>]*>(.*?)</a>', table)
    ]


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", page.text)).split())


def test_the_fleets_alarms_are_listed_latest_first_and_filtered_by_year(client):
    page = client.get("/replay")
    assert first_column(page) == [HOSTILE, "T1"]
    assert "2 alarms on 2 assets. 3 of 9 samples (33 %)" in words(page)
    assert "<img" not in page.text
    assert first_column(client.get("/replay?year=2021")) == ["T1"]
    assert "0 alarms" in words(client.get("/replay?year=2020"))
    by_cause = html.unescape(re.search(r'href="(/replay\?cause=[^"]*)"', page.text)[1])
    assert first_column(client.get(by_cause)) == [HOSTILE, "T1"]


def test_one_asset_shows_each_sample_also_under_its_old_name(client, empty_store, monkeypatch):
    coilwatch.rename_asset(empty_store, None, "T1", "North", coilwatch.Stamp(why="new numbering"))
    page = client.get("/replay?id=T1")
    assert first_column(page) == ["1 May 2022", "1 May 2021", "1 May 2020"]
    assert words(page).count("New alarm was normal") == 1
    assert "/asset?id=North&amp;as_of=2021-05-01" in page.text
    monkeypatch.setattr(replay_pages, "ROWS_A_PAGE", 2)
    assert first_column(client.get("/replay?id=North&page=2")) == ["1 May 2020"]
    assert client.get("/replay?id=absent").status_code == 404


def test_the_export_has_every_sample(client):
    rows = list(csv.DictReader(io.StringIO(client.get("/replay?id=T1&export=csv").content.decode("utf-8-sig"))))
    assert [(row["Date"], row["Condition"]) for row in rows][:2] == [("2020-05-01", "normal"), ("2021-05-01", "urgent")]
    assert len(rows) == 3


def test_it_shows_what_the_sites_own_knowledge_adds(client, tmp_path):
    assert "against=master" not in client.get("/replay").text
    folder = tmp_path / "coilwatch-knowledge"
    folder.mkdir()
    rule = "{title: Damp, when: {value.water: {above: 15}}, condition: alert}"
    (folder / "site.yaml").write_text(f"decision: {{rules: {{damp: {rule}}}}}")
    assert "against=master" in client.get("/replay").text
    page = client.get("/replay?against=master&id=T2")
    assert "adds 1 alarm, removes 0 and changes 0" in words(page)
    assert "T2,2020-05-01,2022-05-01,3,added,Damp" in client.get("/replay?against=master&export=csv").text
    assert client.get("/replay?against=/etc").status_code == 422


def test_a_slow_replay_shows_progress_and_is_kept_until_it_is_asked_for_again(client, empty_store, monkeypatch):
    may_end, runs, real = threading.Event(), [], replay_pages.replay

    def held_back(fleet, knowledge, *, workers, progress):
        runs.append(fleet)
        progress(1, 3)
        assert may_end.wait(60)
        return real(fleet, knowledge)

    monkeypatch.setattr(replay_pages, "replay", held_back)
    monkeypatch.setattr(replay_pages, "WORTH_KEEPING_S", 0)
    monkeypatch.setattr(slow_views, "PATIENCE_S", 0.05)
    while "1 of 3 assets done" not in (waiting := client.get("/replay", headers=AS_A_BROWSER)).text:
        assert waiting.status_code == 202
    coilwatch.record_results(empty_store, None, "T2", ARCING, taken="2023-05-01")
    may_end.set()
    page = client.get("/replay")
    assert (len(runs), first_column(page)) == (1, [HOSTILE, "T1"])
    assert "The record has changed" in page.text
    page = client.get("/replay?again=1")
    assert (len(runs), first_column(page)[0]) == (2, "T2")
    assert "The record has changed" not in page.text


def test_an_empty_store_has_nothing_to_replay(tmp_path):
    with coilwatch.Store(tmp_path / "other.db", create=True) as store:
        assert "There are no samples to replay" in client_of(store).get("/replay").text
