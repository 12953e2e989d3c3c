"""A photo in the form in which it is stored."""

from dataclasses import dataclass, field

MOST_PHOTOS_A_NOTE = 6


@dataclass(frozen=True, slots=True)
class Photo:
    """A re-encoded picture and its thumbnail, both JPEG. `digest` is that of the file as it was sent."""

    digest: str
    data: bytes = field(repr=False)
    thumbnail: bytes = field(repr=False)
