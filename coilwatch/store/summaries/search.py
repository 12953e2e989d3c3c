"""Turns what was typed into a search box into tests on the assets."""

import re
from collections.abc import Iterator

from sqlalchemy import ColumnElement, and_, exists, or_, select

from coilwatch.store.database.tables.records import ASSET, OLD_NAME
from coilwatch.store.database.tables.summaries import SUMMARY

_MOST_WORDS = 10
_SHORT_NUMBER = "[0-9]{1,3}"


def search_tests(search: str, finding: ColumnElement[str] = SUMMARY.c.verdict) -> Iterator[ColumnElement[bool]]:
    """Yield a test for each word. A number belongs to the word before it, if the fleet numbers things of that name.

    So "Station 6" finds neither Station 61 nor a unit with a 6 in its id, while "Northbank 2" still finds NB-T2.
    A word may also be in the text of the `finding`.
    """
    words = search.casefold().split()[:_MOST_WORDS]
    for before, word in zip(["", *words], words, strict=False):
        if before and re.fullmatch(_SHORT_NUMBER, word):
            others = ASSET.alias()
            is_numbered = exists().where(_has_numbered(others.c.search_text, before, _SHORT_NUMBER))
            yield or_(_has_numbered(ASSET.c.search_text, before, word), and_(~is_numbered, _has_word(word, finding)))
        else:
            yield _has_word(word, finding)


def _has_word(word: str, finding: ColumnElement[str]) -> ColumnElement[bool]:
    by_old_name = select(OLD_NAME.c.asset_key).where(OLD_NAME.c.name.icontains(word, autoescape=True))
    return or_(
        ASSET.c.key.in_(by_old_name),
        ASSET.c.search_text.contains(word, autoescape=True),
        finding.icontains(word, autoescape=True),
    )


def _has_numbered(text: ColumnElement[str], name: str, number_pattern: str) -> ColumnElement[bool]:
    # The plain test comes first, because SQLite hands each regular expression to Python.
    whole_number = text.regexp_match(f"{re.escape(name)} 0*{number_pattern}([^0-9]|$)")
    return text.contains(f"{name} ", autoescape=True) & whole_number
