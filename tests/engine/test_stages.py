from datetime import date

import coilwatch
from coilwatch.fleet.outcomes import try_assess, try_assess_many
from engine.stages import Request, run_together


def test_work_that_fails_stops_no_other_and_the_order_is_kept():
    def divide(number, pauses):
        for _ in range(pauses):
            yield
        return 12 / number

    slow, failed, quick = run_together([divide(4, pauses=3), divide(0, pauses=1), divide(6, pauses=0)])
    assert (slow, type(failed), quick) == (3, ZeroDivisionError, 2)


def test_an_asset_gets_the_same_answer_among_others_as_alone():
    fleet, knowledge = coilwatch.example_fleet(), coilwatch.load_knowledge()
    assets = [(asset, fleet.histories[key]) for key, asset in fleet.assets.items()] * 4
    assets.insert(1, (coilwatch.Asset("B1", "windmill"), coilwatch.History()))
    as_of = coilwatch.assess_fleet(fleet).as_of
    together = list(try_assess_many(assets, knowledge, as_of))
    assert together == [try_assess(asset, history, knowledge, as_of) for asset, history in assets]
    assert [each.id for each in together if isinstance(each, coilwatch.NotAssessed)] == ["B1"]


def test_the_requests_of_a_stage_are_answered_in_one_call():
    calls = []

    def halve_all(numbers):
        calls.append(numbers)
        return [number / 2 for number in numbers]

    def quarter(number):
        half = yield Request(halve_all, number)
        return (yield Request(halve_all, half))

    assert run_together([quarter(4), quarter(8), quarter(12)]) == [1, 2, 3]
    assert calls == [[4, 8, 12], [2, 4, 6]]


def test_a_bad_request_raises_in_its_own_work_and_in_no_other():
    def invert_all(numbers):
        return [1 / number for number in numbers]

    def invert(number):
        try:
            return (yield Request(invert_all, number))
        except ZeroDivisionError:
            return "refused"

    assert run_together([invert(number) for number in (2, 0, 4, 5, 0)]) == [0.5, "refused", 0.25, 0.2, "refused"]


def test_an_asset_that_a_model_refuses_costs_the_others_no_life():
    history, as_of = coilwatch.History(), date(2026, 6, 1)
    assets = [(coilwatch.Asset(f"T{year}", nameplate={"year": year}), history) for year in (1990, 1850, 2000)]
    first, too_old, last = try_assess_many(assets, coilwatch.load_knowledge(), as_of)
    assert [first.life[0].model, last.life[0].model] == ["paper_life", "paper_life"]
    assert too_old.life_skipped[0].reason.startswith("paper_life: age_years should be less than or equal to 150")
