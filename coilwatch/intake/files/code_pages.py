"""Ranks the code pages that some text may be in. Nothing in a file states its code page, so this is only a guess."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

WESTERN = "cp1252"
CODE_PAGES = {
    WESTERN: "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp949": "Korean",
    "gb18030": "Chinese, simplified",
    "cp932": "Japanese",
    "cp950": "Chinese, traditional",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp850": "Western European, DOS",
    "mac_roman": "Western European, old Mac",
}
"""Of two that read equally well, the earlier is the likelier."""

# Each national standard puts its everyday characters in one block.
_EVERYDAY_BLOCKS = (
    ("gb2312", b"\xb0\xa1", b"\xd7\xf9"),
    ("euc_kr", b"\xb0\xa1", b"\xc8\xfe"),
    ("shift_jis", b"\x82\x9f", b"\x83\x96"),
    ("shift_jis", b"\x88\x9f", b"\x98\x72"),
    ("big5", b"\xa4\x40", b"\xc6\x7e"),
)
_STANDARD_OF = {"gb18030": "gb2312", "cp949": "euc_kr", "cp932": "shift_jis", "cp950": "big5"}
_USUAL_SIGNS = frozenset("\xa0°ºª±µμΩ²³₂₄₆×·§€£№℃≤≥‰«»‘’“”„–—…¿¡\u3000、。，：；（）＜＞％＃ー")
_SIGN = "[°ºª±²³×·§€£№‰…„¿¡]"
_MISPLACED_SIGN = re.compile(rf"{_SIGN}(?=[^\x00-\x7f\xa0])|(?<=[^\x00-\x7f\xa0]){_SIGN}|(?<=[A-Za-z]){_SIGN}(?=[a-z])")
_LATIN_WORD_CUT = re.compile(r"[A-Za-z][^A-Za-z][a-z]|^[^A-Za-z][a-z]+$|[a-z]{2}[^A-Za-z]$")
_WORD = re.compile(r"[^\W\d_]+")
_RUN_OF_ACCENTS = re.compile(r"[^A-Za-z]{3}|^[^A-Za-z]{2}$")
_FIRST_OF_EAST_ASIA = "\u2e80"


def ranked_code_pages(cells: Sequence[bytes]) -> list[str]:
    """Return the code pages in which these cells are valid, the likeliest first."""
    sample = b"\n".join(cells)
    scores = {}
    for codec in CODE_PAGES:
        text = sample.decode(codec, "replace")
        if "\ufffd" not in text:
            scores[codec] = count_oddities(text, codec)
    return sorted(scores, key=scores.__getitem__)


def count_oddities(text: str, codec: str = "") -> int:
    """Count the characters that people hardly write as they stand here. A wrong code page gives many."""
    misplaced_signs = len(_MISPLACED_SIGN.findall(text))
    text = "".join(" " if character in _USUAL_SIGNS else character for character in text)
    odd_characters = sum(_is_rare(character, codec) for character in text if not character.isascii())
    odd_words = (word for word in _WORD.findall(text) if not word.isascii() and _is_odd_word(word))
    odd_letters = sum(not letter.isascii() for word in odd_words for letter in word)
    return misplaced_signs + odd_characters + odd_letters


@lru_cache(maxsize=8192)
def _is_rare(character: str, codec: str) -> bool:
    if character < _FIRST_OF_EAST_ASIA:
        return unicodedata.category(character)[0] not in "LM"
    blocks = (block for block in _EVERYDAY_BLOCKS if block[0] == _STANDARD_OF.get(codec, block[0]))
    return not any(first <= character.encode(standard, "ignore") <= last for standard, first, last in blocks)


def _is_odd_word(word: str) -> bool:
    """Return True for a mix of alphabets, a capital in the middle, or a run of accents."""
    if max(word) >= _FIRST_OF_EAST_ASIA:
        # These scripts leave no space beside a unit such as kV, but they do not cut into a Latin word.
        return bool(_LATIN_WORD_CUT.search(word))
    alphabets = {unicodedata.name(letter, "").partition(" ")[0] for letter in word}
    if len(alphabets) > 1:
        return True
    # Two letters may be a unit, as кВ is.
    if len(word) > 2 and any(first.islower() and second.isupper() for first, second in pairwise(word)):
        return True
    return alphabets == {"LATIN"} and bool(_RUN_OF_ACCENTS.search(word))
