from datetime import date, datetime

from hypothesis import given
from hypothesis import strategies as st

from engine.asset import History, Sample
from engine.record.moments import EntryOrder
from engine.record.record import build_record
from signatures.loader import load_knowledge

RESULTS = st.dictionaries(
    st.sampled_from(["acid_number", "furfural", "water"]), st.sampled_from([1, 2.5, 7.0, "abnormal"]), min_size=1
)
MOMENTS = st.sampled_from([None, datetime(2025, 1, 1), datetime(2026, 1, 1), datetime(2026, 1, 1, 9)])


@given(st.lists(st.builds(Sample, RESULTS, MOMENTS), max_size=8))
def test_trends_and_latest_visits_match_a_plain_search(samples):
    record = build_record(History(samples), load_knowledge(), date(2026, 6, 1), EntryOrder(History(samples)))
    for exam in ("acid_number", "furfural", "water"):
        holding = [visit for visit in record.visits if exam in visit.values]
        numbers = [(visit.when, visit.values[exam]) for visit in holding if visit.values[exam] != "abnormal"]
        assert record.trends.get(exam, []) == sorted(numbers)
        newest = [visit for visit in holding if visit.when == max(each.when for each in holding)]
        assert record.latest.get(exam, []) == newest[::-1]
