from datetime import date
from types import SimpleNamespace

import coilwatch
from coilwatch.fleet.outcomes import try_assess, try_assess_many
from engine.stages import ForAll, answers_or_errors, run_stages


def test_work_that_fails_stops_no_other_and_sees_no_later_stage():
    def divide(job):
        job.number = 12 / job.number

    seen = []
    jobs = [SimpleNamespace(number=number, error=None) for number in (4, 0, 6)]
    run_stages([divide, ForAll(lambda sound: seen.append([job.number for job in sound]))], jobs)
    assert [type(job.error) for job in jobs] == [type(None), ZeroDivisionError, type(None)]
    assert seen == [[3, 2]]


def test_an_asset_gets_the_same_answer_among_others_as_alone():
    fleet, knowledge = coilwatch.example_fleet(), coilwatch.load_knowledge()
    assets = [(asset, fleet.histories[key]) for key, asset in fleet.assets.items()] * 4
    assets.insert(1, (coilwatch.Asset("B1", "windmill"), coilwatch.History()))
    as_of = coilwatch.assess_fleet(fleet).as_of
    together = list(try_assess_many(assets, knowledge, as_of))
    assert together == [try_assess(asset, history, knowledge, as_of) for asset, history in assets]
    assert [each.id for each in together if isinstance(each, coilwatch.NotAssessed)] == ["B1"]


def test_a_stage_is_run_for_all_assets_before_the_next():
    calls = []
    jobs = [SimpleNamespace(name=name, error=None) for name in "ab"]
    run_stages([lambda job: calls.append(f"grade {job.name}"), lambda job: calls.append(f"rank {job.name}")], jobs)
    assert calls == ["grade a", "grade b", "rank a", "rank b"]


def test_sound_questions_are_answered_in_one_call_and_a_bad_one_fails_alone():
    calls = []

    def invert_all(numbers):
        calls.append(numbers)
        return [1 / number for number in numbers]

    assert answers_or_errors(invert_all, [2, 4, 5]) == [0.5, 0.25, 0.2]
    assert calls == [[2, 4, 5]]
    answers = answers_or_errors(invert_all, [2, 0, 4, 5, 0])
    refused = ["refused" if isinstance(each, ZeroDivisionError) else each for each in answers]
    assert refused == [0.5, "refused", 0.25, 0.2, "refused"]


def test_an_asset_that_a_model_refuses_costs_the_others_no_life():
    history, as_of = coilwatch.History(), date(2026, 6, 1)
    assets = [(coilwatch.Asset(f"T{year}", nameplate={"year": year}), history) for year in (1990, 1850, 2000)]
    first, too_old, last = try_assess_many(assets, coilwatch.load_knowledge(), as_of)
    assert [first.life[0].model, last.life[0].model] == ["paper_life", "paper_life"]
    assert too_old.life_skipped[0].reason.startswith("paper_life: age_years should be less than or equal to 150")
