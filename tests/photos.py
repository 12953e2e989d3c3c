"""Pictures for tests."""

import io

from PIL import Image

ORIENTATION, MAKE = 0x0112, 0x010F


def picture(size=(64, 48), colour="red", kind="JPEG", mode="RGB", **options):
    file = io.BytesIO()
    Image.new(mode, size, colour).save(file, kind, **options)
    return file.getvalue()


def camera_picture():
    """Twelve megapixels, taken with the phone upright, and with text that must not be stored."""
    exif = Image.Exif()
    exif[ORIENTATION], exif[MAKE] = 6, "private"
    return picture((4000, 3000), exif=exif, comment="private") + b"private"


def opened(data):
    return Image.open(io.BytesIO(data))
