"""Tells when two names are one asset, and one name two. The reader and the store must agree on it."""

import re
import unicodedata
from functools import lru_cache

_NO_PART_OF_A_NAME = {"substation", "sub", "ss"}
_MOVES_ABOUT = ("mobile", "spare")
_POSITION = re.compile(r"[^\W\d]*[-_ #.]*(?:0?\d[a-z]?)?", re.IGNORECASE)
NAMES_A_TAP_CHANGER = re.compile(r"(?<![a-z])(?:o?ltc|diverter|tap.?changer)(?![a-z])", re.IGNORECASE)


@lru_cache(maxsize=4096)  # An import asks it of every stored asset, and assets share their sites.
def site_key(site: str) -> str:
    """Return a key that is the same for "Riverside", "RIVERSIDE SUB" and "Riverside substation"."""
    words = spelling_key(site.casefold().replace("s/s", "ss")).split(" ")
    return "".join(f"#{word}" if word.isdigit() else word for word in words if word not in _NO_PART_OF_A_NAME) or site


def names_a_position(name: str) -> bool:
    """Return True if the name stands for a place in a substation, and not for one unit.

    Every substation has a "T1", "Bank 2" or "GSU". A longer number belongs to one unit, which may have moved.
    """
    return bool(_POSITION.fullmatch(name)) and not name.casefold().startswith(_MOVES_ABOUT)


def spelling_key(asset_id: str) -> str:
    """Return a key that is the same for "TX-202", "tx 202" and "TX202", but not for "T1-1" and "T11"."""
    plain = unicodedata.normalize("NFKC", asset_id).casefold()
    return " ".join(part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\W\d_]+", plain)) or asset_id
