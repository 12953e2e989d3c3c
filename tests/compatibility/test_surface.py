from tests.compatibility.surface import current_surface, released_surface


def test_nothing_public_has_disappeared_and_nothing_new_goes_unlisted():
    released, current = released_surface(), current_surface()
    assert sorted(released - current) == [], "programs written against a release rely on these"
    assert sorted(current - released) == [], "run `python -m tests.compatibility.surface` to list these"
