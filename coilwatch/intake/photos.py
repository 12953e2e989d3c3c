"""Turns a camera's file into a small JPEG. Only the pixels are kept: no location, and nothing hidden in the file."""

import hashlib
import io
import os
import threading
import warnings
from pathlib import Path

from PIL import Image, ImageOps

from coilwatch.errors import InputError
from coilwatch.fleet.photo import Photo
from coilwatch.fleet.values import briefly

PhotoSource = bytes | str | os.PathLike[str] | tuple[str, bytes]
"""A file's content, its path, or its name with its content."""

MAX_FILE_BYTES, MAX_STORED_BYTES = 15_000_000, 400_000
LONGEST_SIDE_PX, THUMBNAIL_SIDE_PX = 1600, 240
_MAX_DECODED_PIXELS = 30_000_000
_FORMATS = ("JPEG", "PNG", "WEBP")
# A decoded picture takes up to 120 MB.
_ONE_AT_A_TIME = threading.Lock()


def read_photo(source: PhotoSource) -> Photo:
    """Return the picture upright and re-encoded, or raise an InputError that names the file."""
    name, content = _name_and_content(source)
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{name}: a photo may be {MAX_FILE_BYTES // 1_000_000} MB at most; send a smaller one")
    with _ONE_AT_A_TIME:
        picture = _decode(name, content)
    data = _encode(picture, LONGEST_SIDE_PX)
    return Photo(hashlib.sha256(content).hexdigest(), data, _encode(picture, THUMBNAIL_SIDE_PX))


def _name_and_content(source: PhotoSource) -> tuple[str, bytes]:
    if isinstance(source, bytes):
        return "photo", source
    if isinstance(source, tuple):
        return source[0][:100] or "photo", source[1]
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"photos: expected a path or the bytes of a file, but got {briefly(source)}")
    try:
        with Path(source).open("rb") as file:
            return str(source), file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{source}: {error.strerror or error}") from None


def _decode(name: str, content: bytes) -> Image.Image:
    too_large = InputError(f"{name}: the picture has too many pixels; send a smaller one")
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(content), formats=_FORMATS) as opened:
            opened.draft("RGB", (LONGEST_SIDE_PX, LONGEST_SIDE_PX))  # A large JPEG is decoded at a reduced size.
            if opened.width * opened.height > _MAX_DECODED_PIXELS:
                raise too_large
            return _plain_pixels(ImageOps.exif_transpose(opened))
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise too_large from None
    except Exception:  # Pillow has many kinds of error for a damaged file.
        raise InputError(f"{name}: this is not a whole JPEG, PNG or WebP picture; save it as JPEG first") from None


def _plain_pixels(picture: Image.Image) -> Image.Image:
    """Return the picture reduced and on white, in a new image that has none of the file's other content."""
    if picture.mode.startswith("I"):  # An infrared camera's 16 bits would otherwise all turn white.
        wide = picture.convert("F")
        highest = float(wide.getextrema()[1]) or 1.0  # type: ignore[arg-type]
        picture = wide.point(lambda level: level * (255 / highest))
    picture = picture.convert("RGBA")
    picture.thumbnail((LONGEST_SIDE_PX, LONGEST_SIDE_PX))
    plain = Image.new("RGB", picture.size, "white")
    plain.paste(picture, mask=picture)
    return plain


def _encode(picture: Image.Image, side_px: int) -> bytes:
    """Return a JPEG that fits in a square of this side. A very detailed picture is reduced until it is small enough."""
    reduced, encoded = picture.copy(), io.BytesIO()
    reduced.thumbnail((side_px, side_px))
    reduced.save(encoded, "JPEG", quality=78, optimize=True)
    if encoded.tell() > MAX_STORED_BYTES:
        return _encode(picture, side_px * 4 // 5)
    return encoded.getvalue()
