"""Names, uploads, limits, exports and past days, through the API and the pages."""

import csv
import io
from datetime import date, timedelta

import pytest
from python_calamine import CalamineWorkbook

from tests.coilwatch.web.support import HOSTILE, hidden, wait_for_sweep

LONG_AGO = str(date.today() - timedelta(3 * 365))


def test_the_api_renames_merges_and_keeps_the_old_names(client):
    tried = client.post("/api/assets/rename", json={"asset": "NB-T1", "new_id": HOSTILE, "dry_run": True}).json()
    assert (tried["saved"], client.get("/api/names").json()) == (False, [])
    client.post("/api/assets/rename", json={"asset": "NB-T1", "new_id": HOSTILE, "why": "a test"})
    client.post("/api/assets", json={"id": "Typo"})
    assert client.post("/api/assets/merge", json={"asset": "Typo", "into": "NB-T1", "why": "one unit"}).json()["saved"]
    assert (
        client.post("/api/results", json={"asset": "Typo", "results": {"h2": 9}}).json()["assessment"]["id"] == HOSTILE
    )
    for address in ("/asset?id=Typo", "/asset/history?id=Typo", "/asset/rename?id=Typo", "/names"):
        page = client.get(address)
        assert (page.status_code, "<img" in page.text) == (200, False)
    assert client.post("/api/names/release", json={"name": "Typo", "why": "reused"}).json() == ["Typo"]
    assert client.get("/asset?id=Typo").status_code == 404


def test_the_api_warns_of_a_near_miss_or_asks_about_it(client):
    client.post("/api/assets", json={"id": "20070008"})
    asked = client.post("/api/assets", json={"id": "2007008", "new": False})
    assert (asked.status_code, asked.json()["hints"][0]["option"]) == (422, "new")
    assert (
        "did you mean '20070008'" in client.post("/api/results", json={"asset": "2007008", "results": {"h2": 1}}).text
    )
    assert "close to 20070008" in client.post("/api/assets", json={"id": "2007008"}).json()["changes"][0]
    assert client.post("/api/assets", json={"id": "200700008", "new": True}).json()["changes"] == []


def test_an_upload_is_not_stored_until_each_near_miss_is_answered(client, store):
    preview = client.post("/upload", files={"files": ("lab.csv", "asset,date,h2\nNB T1,2026-01-10,9\n")})
    form = {"upload": hidden(preview, "upload")}
    for answer in ({}, {"asset.NB T1": "same:NB-T2"}):
        assert client.post("/upload/accept", data=form | answer).status_code == 422
    client.post("/upload/accept", data=form | {"asset.NB T1": "new"})
    wait_for_sweep(client)
    assert store.asset("NB T1").id == "NB T1"


def test_the_api_undoes_an_upload_once(client):
    (upload,) = client.get("/api/uploads").json()
    undo = {"number": upload["number"], "why": "a trial"}
    assert client.post("/api/uploads/undo", json=undo | {"dry_run": True}).json()["leaving"] == 13
    assert client.get("/api/assets").json()["total"] == 13
    assert [client.post("/api/uploads/undo", json=undo).status_code for _ in range(2)] == [200, 422]
    assert (client.get("/api/assets").json()["total"], client.get("/api/uploads").json()[0]["stands"]) == (0, False)
    assert client.post("/api/uploads/undo", json=undo | {"number": 10**15}).status_code == 404


def test_the_api_changes_and_reverts_a_limit(client):
    def abnormal_above():
        return client.get("/api/limits?table=water").json()[0]["rows"][1]["values"]["abnormal_above"]

    edit = {"table": "water", "why": "a trial"}
    change = client.post("/api/limits/set", json=edit | {"values": {"2.abnormal_above": 90}}).json()
    assert (abnormal_above(), [each["id"] for each in change["assets"]]) == (90, ["MF-T1"])
    client.post("/api/limits/revert", json=edit)
    assert abnormal_above() == 35
    wait_for_sweep(client)


def test_a_past_day_has_the_conditions_of_that_day_and_changes_nothing(client):
    today = client.get("/api/assets").json()
    then = client.get(f"/api/assets?as_of={LONG_AGO}").json()["assets"]
    for asset in then:
        alone = client.get("/api/assessment", params={"asset": asset["id"], "as_of": LONG_AGO}).json()
        assert (asset["condition"], asset["as_of"]) == (alone["condition"], LONG_AGO)
    assert {each["id"]: each["condition"] for each in then}["NB-T2"] == "normal"
    assert client.get("/api/assets").json() == today
    client.post("/api/results", json={"asset": "NB-T2", "date": LONG_AGO, "results": {"c2h2": 480}})
    assert client.get(f"/api/assets?as_of={LONG_AGO}&condition=urgent").json()["assets"][0]["id"] == "NB-T2"
    assert client.get("/api/assets?as_of=1950-01-01").json()["total"] == 1  # The one with no year built.
    assert client.get("/?as_of=yesterday").status_code == 422


def test_a_transformer_shows_its_tap_changer(client):
    (compartment,) = client.get("/api/compartments?asset=MF-T1").json()["assets"]
    assert (compartment["id"], compartment["condition"] in ("alert", "urgent")) == ("MF-T1-LTC", True)
    assert compartment["verdict"] in client.get("/asset?id=MF-T1").text
    assert 'class="compartment' not in client.get("/asset?id=MF-T2").text


@pytest.mark.parametrize(
    ("address", "text"),
    [
        ("/?site=Millford", "MF-T1-LTC"),
        (f"/?as_of={LONG_AGO}", "NB-T2"),
        ("/asset/history?id=NB-T2", "Acetylene"),
        ("/sweep?", "NB-T2"),
        ("/knowledge?", "oil.arcing"),
        ("/limits?", "gas.ieee_2019.rate"),
        ("/limits/table?id=water", "2.abnormal_above"),
        ("/uploads?", "stands"),
    ],
)
def test_each_list_exports_the_same_rows_in_both_formats(client, address, text):
    assert "export=xlsx" in client.get(address).text
    as_csv, as_xlsx = (client.get(f"{address}&export={ending}") for ending in ("csv", "xlsx"))
    rows = list(csv.reader(io.StringIO(as_csv.content.decode("utf-8-sig"))))
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(as_xlsx.content)).get_sheet_by_index(0).to_python()
    assert (len(rows), rows[0]) == (len(sheet), sheet[0])
    assert text in as_csv.text
    assert as_xlsx.headers["content-disposition"].endswith('.xlsx"')


def test_the_fleets_export_keeps_the_filter_but_not_the_page(client):
    assert len(client.get("/?site=Millford&page=2&export=csv").text.splitlines()) == 1 + 4
