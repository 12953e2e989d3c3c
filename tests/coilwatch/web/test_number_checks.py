"""The phone's check of numbers, against the reader that the server uses."""

# ruff: noqa: F811

import random

import pytest
from playwright.sync_api import expect

import coilwatch
from coilwatch.intake.cells.values import parse_result
from tests.browser import browser  # noqa: F401
from tests.coilwatch.web.phone import SAVE, phone, server  # noqa: F401

IS_MARKED = """(cases) => cases.map(([name, text]) => {
  const field = document.querySelector("form.entry").elements[name];
  field.value = text;
  for (const kind of ["input", "change"]) field.dispatchEvent(new Event(kind, {bubbles: kind === "change"}));
  const isMarked = field.hasAttribute("aria-invalid");
  field.removeAttribute("aria-invalid");
  return isMarked;
})"""
SLIPS = ["6x", "6o", "I2", "o.5", "6..1", "1.2.3", "6,,1", "6-", "6 1", ".", "-", "abc", "n/a", "1e99", "5 kg", "-9999"]
OPENINGS = ["", "", "", "", "<", "< ", ">", "<=", "-", "−", "+", "~", "less than ", "ND <", "L", "x", "'", "≤"]
DIGITS = ["0", "5", "61", "61.5", "61,5", ".5", "5.", "1,234", "1.234", "0,123", "1 200", "1,234.5", "1.234.567", "250"]
DIGITS += ["1e2", "2E-3", "99999999", "6..1", "", "1'200", "٦١"]
ENDINGS = ["", "", "", "", " ppm", "ppb", " °C", "°F", "K", " kV", " %", " vol %", " U", " H", " ± 2", "+/-2", "!", "*"]
ENDINGS += ["x", " µL/L", " mg KOH/g", "ND", " abnormal", "not-checked", "°", " constructor"]


def is_accepted(knowledge, name, text):
    try:
        parse_result(knowledge, name.split(".")[1], text)
    except coilwatch.InputError:
        return text.strip().casefold() in ("", "not checked")
    return True


@pytest.mark.parametrize("form", ["walk_down", "oil_sample", "electrical"])
def test_the_phone_refuses_slips_and_nothing_that_the_server_accepts(phone, form):
    knowledge, chance = coilwatch.load_knowledge(), random.Random(5)
    phone.open(f"/asset/enter?form={form}")
    names = phone.page.eval_on_selector_all("input[name^='result.']", "(all) => all.map((each) => each.name)")
    names = [name for name in names if name.count(".") == 1]
    texts = ("".join(map(chance.choice, (OPENINGS, DIGITS, ENDINGS))) for _ in range(1500))
    made_up = [(chance.choice(names), text) for text in texts]
    slips = [(name, text) for name in names for text in [*SLIPS, "0", "1,234", "-5", "5000"]]
    cases = [*slips, *made_up, *((name, word) for name in names for word in ("ND", "Abnormal", "not checked", "<"))]
    marked = dict(zip(cases, phone.page.evaluate(IS_MARKED, cases), strict=True))
    accepted = {case for case in cases if is_accepted(knowledge, *case)}
    assert len(accepted) > 100
    assert [case for case in accepted if marked[case]] == []
    assert [case for case in slips if case not in accepted and not marked[case]] == []


def test_a_bad_number_is_caught_at_its_field_without_a_connection(phone):
    page, field = phone.page, phone.field("top_oil_gauge")
    phone.begin_round()
    phone.set_connection(False)
    field.fill("6o")
    field.blur()
    expect(page.locator("small.error")).to_have_text("“6o” is not a number in °C.")
    field.fill("610")
    expect(page.locator("small.error")).to_have_count(0)
    page.click(SAVE)
    expect(page.locator("small.error")).to_have_text("“610” is impossible: the range is -50 to 200 °C.")
    expect(field).to_be_focused()
    expect(page.locator("#outbox")).to_be_empty()
    field.fill("140 F")
    page.click(SAVE)
    expect(page.locator("#outbox")).to_contain_text("1 entry not sent yet")
    phone.set_connection(True)
    phone.wait_until(phone.entries)
    assert phone.entries()[0].current.values == {"top_oil_gauge": 60}


def test_a_bad_fault_current_is_caught_without_a_connection(phone):
    page = phone.page
    phone.open("/asset/event?")
    phone.set_connection(False)
    page.select_option("[name=event]", "through_fault")
    page.fill("[name=current_ka]", "1o")
    page.click(SAVE)
    expect(page.locator("[name=current_ka]:invalid")).to_be_focused()
    page.fill("[name=current_ka]", "10,5")
    page.click(SAVE)
    expect(page.locator("#outbox")).to_contain_text("1 entry not sent yet")
