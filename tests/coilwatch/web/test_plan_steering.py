"""Steering, saving and comparing plans on the web app's pages."""

from datetime import date, timedelta

import pytest

import coilwatch
from benchmarks.serving import serving
from tests.browser import browser, page  # noqa: F401
from tests.coilwatch.web.support import HOSTILE, hidden, sign_in
from tests.coilwatch.web.test_accessibility import flaws_of
from tests.stores import STAMP

FIRST_YEAR = (date.today() + timedelta(182)).year


def test_a_planner_prices_pins_saves_and_compares_in_a_browser(page):  # noqa: F811
    def press(name):
        page.get_by_role("button", name=name, exact=True).click()
        page.locator(".tiles").wait_for()

    def save(name, adopt=False):
        page.locator("summary", has_text="Save").first.click()
        page.get_by_label("Name of the plan shown").fill(name)
        page.get_by_label("Adopt it").set_checked(adopt)
        press("Save the plan")

    with serving("--demo") as address:
        page.goto(f"{address}/plan")
        save("As shipped")
        page.goto(f"{address}/plan")
        page.get_by_text("Prices and policy").click()
        page.get_by_label("Price of a new unit: 38 to 72.5 kV").fill("600000")
        page.get_by_label("Price: Replace the bushing").fill("11111")
        page.get_by_label("Budget for each year").fill("300000")
        page.get_by_label("Carry over").check()
        press("Plan with these")
        assert "11,111" in page.locator("tr", has_text="Replace the bushing").last.inner_text()

        page.get_by_label("Select SQ-T2").first.check()
        page.get_by_label("Year to pin to").select_option(str(FIRST_YEAR + 5))
        press("Pin to this year")
        page.get_by_text("Pin or exclude a unit").click()
        page.get_by_label("Asset", exact=True).fill("SQ-T4")
        page.get_by_label("Replace it").select_option("")
        press("Apply")
        flaws = flaws_of(page)
        press("Free SQ-T4, excluded")
        assert "SQ-T4 excluded" not in page.inner_text("main") and "=&" not in page.url
        save("Ours", adopt=True)
        flaws += flaws_of(page)

        years = page.request.get(f"{address}/api/plans/saved?name=Ours").json()["years"]
        named = {name: (year["year"] - FIRST_YEAR, year["cost"]) for year in years for name in year["replace"]}
        assert named == {"NB-T3": (1, 600_000), "SQ-T2": (5, 600_000)}
        page.goto(f"{address}/plans")
        flaws += flaws_of(page)
        for name in ("Ours", "As shipped"):
            page.get_by_label(f"Select {name}").check()
        page.get_by_role("button", name="Compare").click()
        assert "2 units moved" in page.inner_text(".page-head")
        flaws += flaws_of(page)

        page.goto(f"{address}/plan")
        assert page.get_by_label("Budget for each year").input_value() == "300000"
        page.goto(f"{address}/asset?id=SQ-T1&tab=life")
        assert "11,111" in page.inner_text("tr.chosen")
    assert not flaws, "\n".join(flaws)


def test_every_term_of_a_saved_plan_comes_back_into_the_form(client, store):
    store.add_asset(HOSTILE, {"year": 1920.0}, STAMP)
    terms = {"years": "7", "budget": "123456.5", "after_delivery": "on", "currency": "<b>", "exclude": "NB-T3"}
    terms |= {"price.38 to 72.5 kV": "5e5", "per_mva.38 to 72.5 kV": "7", "stock.38 to 72.5 kV": "2", "repair.oil": "9"}
    terms |= {
        "failure.high": "3",
        "tolerable_pct.low": "7",
        "discount_pct": "4.1",
        "lead_months": "17",
        "cover_pct": "90",
    }
    assert client.post("/plan", params=terms, data={"name": "One"}).status_code == 200
    policy = coilwatch.load_plan(store, "One").steering.policy
    assert (policy.discount_rate, policy.tolerable_chance["low"], policy.lead_time_years) == pytest.approx(
        (0.041, 0.07, 17 / 12)
    )
    form = client.get("/plan?start_from=One").text
    for name, value in (terms | {"price.38 to 72.5 kV": "500000", "currency": "&lt;b&gt;"}).items():
        field = form[form.index(f'name="{name}"') :].partition(">")[0]
        assert f'value="{value}"' in field or (value == "on" and "checked" in field)


def test_names_stay_text_on_every_page(client, store):
    store.add_asset(HOSTILE, {"year": 2000.0}, STAMP)
    pinned = client.get("/plan", params={"unit": HOSTILE, "unit_year": FIRST_YEAR, "pin_year": FIRST_YEAR})
    saved = client.post(str(pinned.url), data={"name": HOSTILE})
    client.post("/plan?years=5", data={"name": "Plain"})
    for answer in (
        pinned,
        saved,
        client.get("/plans"),
        client.get("/plans/compare", params={"name": [HOSTILE, "Plain"]}),
    ):
        assert answer.status_code == 200 and "&lt;img src=x" in answer.text and "<img src=x" not in answer.text


@pytest.mark.parametrize(
    ("query", "problem"),
    [
        ("discount_pct=900", "Discount rate, % a year: that value is out of range"),
        ("repair.bushing=cheap", "is not a number"),
        ("per_mva.38 to 72.5 kV=5", "give it too"),
        ("stock.38 to 72.5 kV=1.5", "Other spares in stock"),
        ("years=2.5", "whole number"),
        ("exclude=NB-T33", "did you mean"),
        (f"budget=5&pin=NB-T1={FIRST_YEAR}", "more than the budget"),
    ],
)
def test_a_form_that_is_refused_comes_back_with_what_was_typed(client, query, problem):
    answer = client.get(f"/plan?{query}&currency=THB")
    assert answer.status_code == 422 and problem in answer.text and 'value="THB"' in answer.text


def test_a_name_that_is_taken_loses_nothing(client, store):
    client.post("/plan?years=3", data={"name": "One"})
    answer = client.post("/plan?years=4", data={"name": "One"})
    assert answer.status_code == 422 and "already" in answer.text and 'max="50" value="4"' in answer.text
    assert len(coilwatch.load_plan(store, "One").years) == 3


def test_terms_of_an_earlier_plan_are_brought_up_to_date(client, store):
    old = coilwatch.plan_replacements(store, as_of="2024-01-01", pinned={"NB-T1": 2024, "SQ-T2": 2025})
    coilwatch.save_plan(store, old, "Old", adopt=True)
    store.record_event("SQ-T2", "retired", STAMP)
    answer = client.get("/plan")
    assert answer.status_code == 200 and f"NB-T1 pinned to {FIRST_YEAR}" in answer.text
    assert "SQ-T2 pinned" not in answer.text


@pytest.mark.parametrize("path", ["/plan", "/plans/adopt", "/plans/remove"])
def test_only_an_engineer_changes_the_saved_plans(client, store, accounts, path):
    coilwatch.save_plan(store, coilwatch.plan_replacements(store), "One")
    before = coilwatch.saved_plans(store)
    sign_in(client, "technician")
    sent = {"name": "Two" if path == "/plan" else "One", "csrf": hidden(client.get("/plans"), "csrf")}
    assert client.post(path, data=sent).status_code == 403
    assert coilwatch.saved_plans(store) == before
    sign_in(client, "engineer")
    assert client.post(path, data=sent | {"csrf": hidden(client.get("/plans"), "csrf")}).status_code == 200
    assert coilwatch.saved_plans(store) != before
