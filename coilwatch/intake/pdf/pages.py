"""Takes the words out of a PDF, in a process with limits on its time and memory."""

import json
import subprocess
import sys
from dataclasses import dataclass
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

from coilwatch.errors import InputError
from coilwatch.fleet import limits

OTHER_WAYS = "Ask for the results as CSV or xlsx, or type them in"
_WORKER = Path(__file__).with_name("worker.py")
_MOST_SECONDS, _MEMORY_BYTES = 120, 1_500_000_000
_BYTES_OF_AN_END = 2048
_DAMAGED = "the PDF is cut off or damaged; save or fetch it again"


@dataclass(frozen=True, slots=True)
class Word:
    """Lengths are in points, from the page's top left corner."""

    text: str
    left: float
    right: float
    bottom: float
    size: float
    is_fixed_width: bool


Rectangle = tuple[float, float, float, float]
"""Left, top, right and bottom."""


@dataclass(frozen=True, slots=True)
class Page:
    """`grids` holds the cells of each set of ruled lines."""

    number: int
    words: list[Word]
    grids: list[list[Rectangle]]
    is_scan: bool


def is_pdf(content: bytes) -> bool:
    """Return True if the content starts like a PDF file."""
    return content[:16].lstrip(b"\xef\xbb\xbf \r\n").startswith(b"%PDF-")


def read_pages(name: str, content: bytes) -> list[Page]:
    """Return the pages, or refuse a file that has no text to read."""
    if find_spec("pdfplumber") is None:
        raise InputError(f'{name}: is a PDF, which needs an extra: pip install "coilwatch[pdf]". {OTHER_WAYS}')
    if len(content) > limits.MAX_PDF_BYTES:
        raise InputError(f"{name}: is larger than the {limits.MAX_PDF_BYTES // 1_000_000} MB that a PDF may be")
    # The libraries would mend a file that is cut off, and give only its first pages.
    if b"%%EOF" not in content.rstrip(b"\0")[-_BYTES_OF_AN_END:]:
        raise InputError(f"{name}: {_DAMAGED}")
    try:
        pages = _run_worker(content, limits.MAX_PDF_PAGES, limits.MAX_PDF_WORDS)
    except subprocess.TimeoutExpired:
        raise InputError(f"{name}: the PDF takes too long to open. {OTHER_WAYS}") from None
    except subprocess.CalledProcessError:
        raise InputError(f"{name}: {_DAMAGED}") from None
    if isinstance(pages, str):
        raise InputError(f"{name}: {pages}")
    if all(page.is_scan or not page.words for page in pages):
        raise InputError(
            f"{name}: is a scan, or has no text of its own, and numbers are not read from pictures. "
            "Ask for the original PDF or for CSV, or type the results in"
        )
    return pages


@lru_cache(maxsize=1)  # The upload page reads a file again after each of the user's choices.
def _run_worker(content: bytes, most_pages: int, most_words: int) -> str | list[Page]:
    done = subprocess.run(
        [sys.executable, "-P", str(_WORKER), *map(str, (_MEMORY_BYTES, most_pages, most_words))],
        input=content,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        timeout=_MOST_SECONDS,
        check=True,
    )
    answer = json.loads(done.stdout)
    if isinstance(answer, str):
        return answer
    return [
        Page(number, [Word(**word) for word in page["words"]], page["grids"], page["is_scan"])
        for number, page in enumerate(answer, start=1)
    ]
