import coilwatch
from tests.compatibility.required import required_at_first, required_now
from tests.compatibility.surface import current_surface, released_surface


def test_nothing_public_has_disappeared_and_nothing_new_goes_unlisted():
    released, current = released_surface(), current_surface()
    assert sorted(released - current) == [], "programs written against a release rely on these"
    assert sorted(current - released) == [], "run `python -m tests.compatibility.surface` to list these"


def test_no_call_needs_an_argument_that_it_did_not_need_at_first():
    at_first, now = required_at_first(), required_now()
    assert sorted(now.keys() - at_first.keys()) == [], "run `python -m tests.compatibility.surface` to list these"
    assert {name: needed - at_first[name] for name, needed in now.items() if needed - at_first[name]} == {}


def test_knowledge_built_from_the_first_releases_sections_judges_by_its_own_limits():
    shipped = coilwatch.load_knowledge()
    sections = {name: getattr(shipped, name) for name in required_at_first()["Knowledge"]}
    no_limits = shipped.exams | {"acid_number": shipped.exams["acid_number"].model_copy(update={"limits": []})}
    grades = []
    for exams in (shipped.exams, no_limits):
        built = coilwatch.Knowledge(**sections | {"exams": exams})
        (finding,) = coilwatch.assess(coilwatch.Asset("T1"), [coilwatch.Sample({"acid_number": 0.25})], built).findings
        grades.append(finding.grade)
    assert grades == ["abnormal", None]
