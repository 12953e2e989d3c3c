import io
import math
import re
from datetime import date
from itertools import pairwise

import pytest
from python_calamine import CalamineWorkbook

import coilwatch
from tests.cli import coilwatch as run
from tests.coilwatch.web.support import HOSTILE, client_of
from tests.stores import STAMP


@pytest.fixture
def old_unit(store):
    store.add_asset(HOSTILE, {"year": 1920.0, "replacement_cost": 500_000.0}, STAMP)


@pytest.mark.parametrize("path", ["/plan", "/plan.xlsx", "/api/plan"])
def test_a_viewer_may_read_the_plan_and_a_stranger_may_not(client, accounts, path):
    viewer = {"Authorization": f"Bearer {accounts.create_token('viewer', 'test')}"}
    assert client.get(path, headers=viewer).status_code == 200
    assert client.get(path, follow_redirects=False).status_code in (303, 401)


def test_the_page_the_api_and_the_workbook_follow_the_budget(client, old_unit):
    page = client.get("/plan?years=3&budget=").text
    assert "&lt;img src=x" in page and "<img src=x" not in page and "Due, but not funded" not in page
    assert "Due, but not funded" in client.get("/plan?years=3&budget=499999").text
    years = client.get("/api/plan?years=3&budget=500000").json()["years"]
    assert len(years) == 3 and HOSTILE in [name for year in years for name in year["replace"]]
    book = CalamineWorkbook.from_filelike(io.BytesIO(client.get("/plan.xlsx?years=3&budget=500000").content))
    assert [row[3] for row in book.get_sheet_by_name("Years").to_python()[1:]] == [year["cost"] for year in years]


@pytest.mark.parametrize("query", ["years=0", "years=99", "budget=-1", "budget=nan", "budget=inf", "budget=lots"])
@pytest.mark.parametrize("path", ["/plan", "/api/plan"])
def test_impossible_terms_are_refused(client, path, query):
    assert client.get(f"{path}?{query}").status_code == 422


def test_the_lists_and_the_outlook_follow_survival(empty_store, tmp_path):
    year = date.today().year - 40
    rows = [{"asset": f"T{n}", "year": year, "kv": 69, "in_service": n < 20} for n in range(25)]
    fleet = coilwatch.read_table([*rows, {"asset": "U", "year": None, "kv": 69, "in_service": True}]).fleet
    empty_store.import_fleet(fleet)
    coilwatch.sweep(empty_store)
    left = [20 * math.exp(-0.003 * t - ((40 + t) / 81.44) ** 3.466 + (40 / 81.44) ** 3.466) for t in range(0, 21, 5)]
    written = coilwatch.write_reports(coilwatch.assess_fleet(fleet), "out").read_text(encoding="utf-8")
    assert ">12 %<" in client_of(empty_store).get("/").text.replace("\u00a0", " ")
    assert "12 % in 10 y" in written
    for page in (client_of(empty_store).get("/fleet/breakdown").text, written):
        assert "of the 20 in service" in page
        bars = re.findall(r">([\d.]+)</text><text[^>]*>years", page)
        assert bars == [f"{before - after:.1f}" for before, after in pairwise(left)]
    assert "(12 % in 10 y)" in run("list", "--db", tmp_path / "fleet.db").stdout
