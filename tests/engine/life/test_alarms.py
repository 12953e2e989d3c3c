"""Labels and alarms belong to the RUL signature."""

import os
from pathlib import Path

import pytest

from tests.assessing import assessed, knowledge_with
from tests.cli import coilwatch, coilwatch_json

PLUG_IN = """
import numpy as np
from coilwatch import Estimate, LifeModel, ModelInputs, RulYears

class Inputs(ModelInputs):
    wear_pct: float

def typed(inputs):
    years = RulYears(*np.float32([2, 1, 2, 4]))
    return Estimate("typed", "calendar", years, {"n": np.int64(3)}, measured=inputs.wear_pct > 0, chances={3: 0.8})

def in_details(inputs):
    details = {"chance_within_5_years": 0.9, "evidence": "measured"}
    return Estimate("in_details", "calendar", RulYears(2, 1, 2, 6), details)

TYPED = LifeModel("typed", "Typed", Inputs, typed)
IN_DETAILS = LifeModel("in_details", "In details", Inputs, in_details)
"""
BREAKER = """
asset_types:
  breaker: {title: Breaker, components: [contacts], exams: [contact_wear]}
components:
  contacts: {title: Contacts}
exams:
  contact_wear:
    title: Contact wear
    family: walk_down
    unit: "%"
    limits: [{above: {abnormal: 95}, origin: {source: us}}]
rul_signatures:
  contact_life:
    title: Wear of the arcing contacts
    label: Contact life
    asset_type: breaker
    component: contacts
    headline: true
    origin: {source: us}
    inputs: {wear_pct: {take: latest, of: contact_wear}}
"""
ALARM = """
    alarm: {within_years: 3, chance: {watch: 0.2, alert: 0.7}, text: The contacts may wear out, action: Order a set.,
            if_untested: Nobody has seen the contacts.}
"""


@pytest.fixture
def assess_breaker(tmp_path, monkeypatch):
    site = tmp_path / "site"
    (site / "wear-1.dist-info").mkdir(parents=True)
    (site / "wear.py").write_text(PLUG_IN)
    (site / "wear-1.dist-info" / "METADATA").write_text("Name: wear\nVersion: 1\n")
    points = "[coilwatch.rul_models]\ntyped = wear:TYPED\nin_details = wear:IN_DETAILS\n"
    (site / "wear-1.dist-info" / "entry_points.txt").write_text(points)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(site), os.environ.get("PYTHONPATH", "")]))

    def run(model, alarm, wear_pct=60):
        Path("local.yaml").write_text(f"{BREAKER}    model: {model}{alarm}")
        Path("b.csv").write_text(f"asset,type,date,contact_wear\nB1,breaker,2026-06-01,{wear_pct}\n")
        arguments = ("assess", "b.csv", "--knowledge", "local.yaml", "--as-of", "2026-06-30", "--out", "out")
        return coilwatch_json(*arguments, own_process=True)["assets"][0], arguments

    return run


def test_a_breakers_life_never_speaks_of_paper(assess_breaker):
    breaker, arguments = assess_breaker("in_details", "")
    assert breaker["condition"] == "normal"
    assert "paper" not in coilwatch(*arguments, own_process=True).stdout.lower()
    pages = {page.name: page.read_text(encoding="utf-8").partition("<body")[2] for page in Path("out").rglob("*.html")}
    assert "Contact life" in pages["index.html"]
    assert [name for name, text in pages.items() if "paper" in text.lower()] == []


def test_a_breaker_raises_its_own_alarm(assess_breaker):
    breaker, _ = assess_breaker("typed", ALARM)
    assert (breaker["condition"], breaker["verdict"]) == ("alert", "The contacts may wear out (80 %)")
    assert breaker["life"][0]["details"] == {"chance_within_3_years": 0.8, "evidence": "measured", "n": 3}


def test_an_assumed_life_asks_for_its_test_and_raises_nothing(assess_breaker):
    breaker, _ = assess_breaker("typed", ALARM, wear_pct=0)
    assert breaker["condition"] == "normal"
    assert [advice["reason"] for advice in breaker["next_exams"]] == ["Nobody has seen the contacts."]


def test_a_chance_that_the_model_does_not_give_is_interpolated(assess_breaker):
    # Three years is a third of the way from the median, at two, to a chance of 0.9 at five.
    assert assess_breaker("in_details", ALARM)[0]["verdict"] == "The contacts may wear out (63 %)"


OWN_PAPER_SIGNATURE = """
rul_signatures:
  paper_life: null
  ours: {title: Ours, asset_type: transformer, component: winding, model: paper_life, headline: true,
         origin: {source: us}, inputs: {dp: {take: results, of: dp}, age_years: {take: nameplate, of: age_years}}}
"""


@pytest.mark.parametrize(
    ("local", "dp", "raised"),
    [
        ("{}", 190, True),
        ("{}", 300, False),
        ("priority: {paper_risk: {watch: 0.001}}", 300, True),
        ("priority: {paper_risk: {watch: null, alert: null}}", 190, False),
        ("rul_signatures: {paper_life: {alarm: {within_years: 40}}}", 300, True),
        ("rul_signatures: {paper_life: {alarm: null}}", 190, False),
        (OWN_PAPER_SIGNATURE, 190, True),
    ],
)
def test_local_files_set_the_papers_alarm_in_either_place(local, dp, raised):
    reasons = assessed({"dp": dp}, year=1976, knowledge=knowledge_with(local)).reasons
    assert any(reason.startswith("The paper may reach") for reason in reasons) == raised
