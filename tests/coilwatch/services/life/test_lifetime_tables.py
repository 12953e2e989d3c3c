"""Simulated tables of lifetimes, from the file onward, against lifelines."""

import re

import numpy as np
import pytest
from lifelines import WeibullFitter

import coilwatch
from coilwatch.intake import Upload

AGES = np.round(45 * np.random.default_rng(3).weibull(3, 60), 1)
LOWER = 5 * np.floor(AGES / 5)


def fitted(header, *columns, **mappings):
    text = "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])
    return coilwatch.fit_file(
        "weibull", Upload("lives.csv", text.encode()), options=coilwatch.ReadOptions(columns=mappings)
    )


def assert_agrees(fit, peer):
    found = [fit.parameters[name].value for name in ("shape", "scale_years")]
    assert found == pytest.approx([peer.rho_, peer.lambda_], rel=1e-3)
    assert fit.details["ln_likelihood"] == pytest.approx(peer.log_likelihood_, rel=1e-5)
    assert fit.calibration["shape_ln_sd"] == pytest.approx(peer.summary["se(coef)"]["rho_"] / peer.rho_, rel=0.01)


def test_a_row_counts_for_as_many_units_as_it_says():
    ages, failed, counts = [18, 27, 33, 41, 20, 30, 45], [1, 1, 1, 1, 0, 0, 0], [1, 1, 2, 3, 15, 22, 9]
    peer = WeibullFitter().fit(np.repeat(ages, counts), np.repeat(failed, counts))
    fit = fitted("age,failed,count", ages, failed, counts)
    assert_agrees(fit, peer)
    assert "7 failures among 53 units" in fit.summary
    by_age = fitted("age,failures,survivors", ages, np.multiply(failed, counts), np.subtract(1, failed) * counts)
    assert_agrees(by_age, peer)


@pytest.mark.parametrize("header", ["truncation.age", "entry", "start"])
def test_records_that_begin_late_are_truncated(header):
    entry, failed = np.round(AGES / 2), AGES < 50
    fit = fitted(f"age,failure,{header}", AGES, failed, entry)
    assert_agrees(fit, WeibullFitter().fit(AGES, failed, entry=entry))
    assert fit.details["columns"] == {"time": "age", "event": "failure", "entry": header}


@pytest.mark.parametrize(("header", "no_end"), [("start,stop", ""), ("lower,upper", "inf")])
def test_failures_between_two_inspections_and_units_that_still_work(header, no_end):
    upper = np.where(LOWER >= 55, np.inf, LOWER + 5)
    fit = fitted(header, LOWER, [no_end if age == np.inf else age for age in upper])
    assert_agrees(fit, WeibullFitter().fit_interval_censoring(LOWER, upper))


def test_the_advice_on_start_and_stop_gives_the_other_reading():
    (advice,) = [text for text in fitted("start,stop", LOWER, LOWER + 5).warnings if "--map" in text]
    header, meaning = re.search(r'--map "(.*)=(.*)"', advice).groups()
    assert_agrees(
        fitted("start,stop", LOWER, LOWER + 5, **{header: meaning}), WeibullFitter().fit(LOWER + 5, entry=LOWER)
    )


def test_the_advice_on_an_unknown_column_can_be_followed():
    with pytest.raises(coilwatch.InputError, match='--map "make=ignore"'):
        fitted("age,make", AGES, ["A"] * 60)
    assert_agrees(fitted("age,make", AGES, ["A"] * 60, make="ignore"), WeibullFitter().fit(AGES))


@pytest.mark.parametrize(
    ("header", "columns", "problem"),
    [
        ("lower,upper", ([30, 20], [25, 25]), "after its failure"),
        ("lower,upper", ([20, 20, 20], [25, 25, 25]), "do not determine"),
        ("age,failed,count", ([30, 20], [1, 1], [1.5, 2]), "not a whole number"),
    ],
)
def test_impossible_lifetimes_are_refused(header, columns, problem):
    with pytest.raises(ValueError, match=problem):
        fitted(header, *columns)
