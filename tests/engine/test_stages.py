import coilwatch
from coilwatch.fleet.outcomes import try_assess, try_assess_many
from engine.stages import run_together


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
