"""A script: a PDF on standard input; its pages' words and ruled cells, or why it is refused, as JSON on the output.

It imports nothing of Coilwatch, so that it starts quickly. Lengths are in points, from the page's top left corner.
"""

import contextlib
import io
import json
import re
import sys
from typing import Any

import pdfplumber
import pypdfium2
from pdfplumber.page import Page

Item = dict[str, Any]
_FIXED_WIDTH_FONT = re.compile("courier|mono(?!type)|consol|typewriter", re.IGNORECASE)
_SYMBOLS = dict(zip("WmdD£³°±<>", "ΩµδΔ≤≥°±<>", strict=True))
_MOST_EDGES = 20_000
"""A page with more is a drawing, in which the search for cells would take too long."""


def _is_level(char: Item) -> bool:
    """Return False for the slanted or upright text of watermarks and of a chart's axes."""
    along, across = char["matrix"][:2]
    return bool(along > 0 and abs(across) < 0.05 * along)


def _text_of(char: Item) -> str:
    """Return a character as it is seen. The font Symbol stores Ω as W and µ as m."""
    text: str = char["text"]
    if text.startswith("(cid:"):
        return "\ufffd"
    if len(text) == 1 and re.search(r"(?:^|\+)Symbol(?:MT)?$", str(char["fontname"])):
        return _SYMBOLS.get(chr(ord(text) - 0xF000) if "\uf000" <= text <= "\uf0ff" else text, text)
    return text


def _words(page: Page) -> list[Item]:
    words: list[Item] = []
    printed = set()
    word: Item | None = None
    for char in filter(_is_level, page.chars):
        text = _text_of(char)
        left, bottom = round(char["x0"] * 2), round(char["bottom"])
        if any((text, left + step, bottom) in printed for step in (-1, 0, 1)):
            continue  # Some programs make bold type by printing twice.
        printed.add((text, left, bottom))
        if not text.strip():
            word = None
        elif word and _continues(word, char):
            # A footnote's mark must never become a further digit of a result.
            is_raised = char["bottom"] < word["bottom"] - 0.2 * word["size"]
            needs_mark = is_raised and text.isdigit() and word["text"][-1].isdigit() and "^" not in word["text"]
            word["text"] += f"^{text}" if needs_mark else text
            word["right"] = char["x1"]
        else:
            word = {"text": text, "left": char["x0"], "right": char["x1"], "bottom": char["bottom"]}
            word |= {"size": char["size"], "is_fixed_width": bool(_FIXED_WIDTH_FONT.search(str(char["fontname"])))}
            words.append(word)
    return [word for word in words if word["size"] > 1]


def _continues(word: Item, char: Item) -> bool:
    gap, size = char["x0"] - word["right"], word["size"]
    return bool(-0.3 * size < gap < 0.15 * size and abs(char["bottom"] - word["bottom"]) < 0.7 * size)


def _is_recognised_scan(page: Page, document: pypdfium2.PdfDocument) -> bool:
    """Return True for a picture with invisible text behind it. Character recognition mistakes digits and points."""
    if not page.images:
        return False
    texts = document[page.page_number - 1].get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_TEXT])
    modes = [pypdfium2.raw.FPDFTextObj_GetTextRenderMode(text.raw) for text in texts]
    return 2 * modes.count(pypdfium2.raw.FPDF_TEXTRENDERMODE_INVISIBLE) > len(modes)


def _has_large_picture(page: Page) -> bool:
    return bool(sum(image["width"] * image["height"] for image in page.images) > 0.5 * page.width * page.height)


def _read(content: bytes, most_pages: int, most_words: int) -> str | list[Item]:
    document = pypdfium2.PdfDocument(content)
    if len(document) > most_pages:
        return f"has more than the {most_pages:,} pages that a PDF may have; save the pages with the results alone"
    pages, count = [], 0
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        if len(pdf.pages) != len(document):
            raise ValueError("some pages cannot be found")
        for page in pdf.pages:
            is_recognised = _is_recognised_scan(page, document)
            words = [] if is_recognised else _words(page)
            count += len(words)
            if count > most_words:
                return f"has more than the {most_words:,} words that a PDF may have; split it"
            tables = page.find_tables() if words and len(page.edges) <= _MOST_EDGES else []
            # A scanner may stamp a few words of real text on its picture.
            is_scan = is_recognised or (len(words) < 20 and _has_large_picture(page))
            pages.append({"words": words, "grids": [table.cells for table in tables], "is_scan": is_scan})
            page.close()
    return pages


def main() -> None:
    """Read a PDF from standard input, and write its pages or the problem to standard output."""
    memory_bytes, *bounds = map(int, sys.argv[1:])
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # macOS refuses this limit; the time limit still holds.
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))
    try:
        result = _read(sys.stdin.buffer.read(), *bounds)
    except pypdfium2.PdfiumError as error:
        if error.err_code not in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
            raise
        result = "the PDF is encrypted; open it with its password, and save a copy without one"
    json.dump(result, sys.stdout)


if __name__ == "__main__":
    main()
