import pickle

import pandas as pd
import pytest

import coilwatch

HOSTILE = "<img src=x onerror=alert(1)>"
ROWS = [
    {"asset": "T2", "date": "2026-05-04", "h2": 9, "ch4": 4, "c2h6": 3, "c2h4": 2, "c2h2": 0, "water": HOSTILE},
    {"asset": HOSTILE, "date": "2026-05-04", "h2": 900, "ch4": 210, "c2h6": 30, "c2h4": 340, "c2h2": 480},
    {"asset": "W1", "type": "windmill", "date": "2026-05-04", "h2": 1},
]


@pytest.fixture(params=["assess_fleet", "sweep"])
def result(request):
    reading = coilwatch.read_table(ROWS)
    if request.param == "assess_fleet":
        yield coilwatch.assess_fleet(reading.fleet, as_of="2026-06-01")
        return
    with coilwatch.Store("fleet.db", create=True) as store:
        coilwatch.import_reading(store, reading)
        yield coilwatch.sweep(store, as_of="2026-06-01")


def test_an_asset_is_found_by_its_id(result):
    assert result[HOSTILE].dga.fault == "D2"
    assert [each.id for each in result] == [HOSTILE, "T2"]
    assert "T2" in result
    assert "W1" not in result
    with pytest.raises(KeyError, match="W1"):
        result["W1"]


def test_records_are_flat_and_lose_no_asset(result):
    frame = pd.DataFrame(result.to_records()).set_index("id")
    assert list(frame.index) == [HOSTILE, "T2", "W1"]
    assert (frame.gas_fault[HOSTILE], frame.gas_status["T2"]) == ("D2", 1)
    assert frame.verdict["W1"].startswith("Not assessed")
    assert not frame.map(lambda cell: isinstance(cell, list | dict)).any(axis=None)


def test_it_shows_itself_briefly_and_users_text_stays_text(result):
    assert "2 assets as of 1 Jun 2026" in repr(result)
    assert "1 not assessed" in repr(result)
    assert len(repr(result)) < 150
    assert "&lt;img" in result._repr_html_()
    assert "<img" not in result._repr_html_()


def test_a_result_can_be_pickled_and_reported_with_its_own_knowledge(tmp_path):
    (tmp_path / "site.yaml").write_text("settings: {gas_standard: iec}")
    result = coilwatch.assess_fleet(coilwatch.read_table(ROWS).fleet, coilwatch.load_knowledge("site.yaml"))
    assert coilwatch.write_reports(pickle.loads(pickle.dumps(result)), "reports").is_file()


def test_one_assessment_shows_itself_briefly_and_users_text_stays_text(result):
    for assessment in result:
        assert assessment.verdict in repr(assessment)
        assert len(repr(assessment)) < 300
        assert "&lt;img" in assessment._repr_html_()
        assert "<img" not in assessment._repr_html_()


def test_large_inputs_print_as_one_line():
    fleet = coilwatch.example_fleet()
    for value in (fleet, fleet.histories["MF-T2"], coilwatch.read_table(ROWS), coilwatch.load_knowledge()):
        assert len(repr(value)) < 100
        assert len(str(value)) < 100
