import io

import pytest
from python_calamine import CalamineWorkbook

from tests.coilwatch.web.support import HOSTILE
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
