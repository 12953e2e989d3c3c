"""Draws the picture that stands in for a photo in the demo."""

import io

from PIL import Image, ImageDraw


def radiator_sketch() -> bytes:
    """Return a PNG of a radiator with three fans, of which the second is marked."""
    picture = Image.new("RGB", (640, 420), "#dfe8f0")
    draw = ImageDraw.Draw(picture)
    for left in range(50, 590, 20):
        draw.rectangle((left, 60, left + 14, 380), fill="#8794a1")
    for number, left in enumerate((70, 245, 420), start=1):
        box = (left, 150, left + 150, 300)
        draw.ellipse(box, fill="#f4f6f9", outline="#a8141b" if number == 2 else "#1b2430", width=7)
        for angle in range(0, 360, 90):
            draw.pieslice((left + 14, 164, left + 136, 286), angle, angle + 45, fill="#566170")
    draw.text((50, 18), "Simulated photo", fill="#1b2430", font_size=26)
    file = io.BytesIO()
    picture.save(file, "PNG")
    return file.getvalue()
