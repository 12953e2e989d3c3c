"""Tells when one name at two sites is two assets. The reader and the store must agree on it."""

import re

_NO_PART_OF_A_NAME = {"substation", "sub", "station", "stn", "ss", "switchyard", "plant"}
_POSITION = re.compile(r"[^\W\d]*[-_ #.]*(?:0?\d[a-z]?)?", re.IGNORECASE)


def site_key(site: str) -> str:
    """The same for "Riverside", "RIVERSIDE SUB" and "Riverside substation"."""
    words = re.findall(r"[^\W_]+", site.casefold().replace("s/s", "ss"))
    return "".join(word for word in words if word not in _NO_PART_OF_A_NAME) or site.casefold()


def names_a_position(name: str) -> bool:
    """Every substation has a "T1", "Bank 2" or "GSU". A longer number belongs to one unit, which may have moved."""
    return bool(_POSITION.fullmatch(name))
