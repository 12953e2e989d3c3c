"""Turns a text file's bytes into text."""

import codecs
import re
from itertools import islice

from coilwatch.errors import InputError
from coilwatch.hints import GIVE_ENCODING
from coilwatch.intake.cells.text import shown
from coilwatch.intake.files.code_pages import CODE_PAGES, WESTERN, count_oddities, ranked_code_pages

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_SAMPLE_BYTES = 65_536
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_LONE_UNIT_SIGN = re.compile(rb"(?<![\x80-\xff])(?:\xa0?[\xb0\xb1\xb5]|(?<![A-Za-z])\xa0)(?![\x80-\xff])")
"""°, ±, µ and the no-break space, which nearly all code pages of one byte share."""
_CELL_END = re.compile(rb'[,;\t"\r\n]')
"""No code page has one of these as the second byte of a character."""
_MOST_CELLS, _LONGEST_CELL_BYTES, _MOST_OTHER_READINGS = 200, 400, 3


def decode(name: str, content: bytes, encoding: str | None, warnings: list[str]) -> str:
    """Return a file's text, in the encoding that is given or else detected. A guess comes with a warning."""
    marked = next((codec for mark, codec in _MARKS if content.startswith(mark)), None)
    if codec := marked or _unmarked_utf16(content):
        text = _decode_as(name, content, codec)
    elif encoding and not _is_plainly_utf8(content, encoding):
        text = _decode_as(name, content, encoding)
    else:
        try:
            text = content.decode("utf-8")
        except UnicodeDecodeError:
            text = _decode_code_page(name, content, warnings)
    text = text.rstrip("\x00\x1a").lstrip("\ufeff")
    sample = text[:_SAMPLE_BYTES]
    if len(_CONTROL.findall(sample)) > len(sample) / 50:
        raise InputError(f"{name}: is not a text file or a workbook; give CSV, TSV, xlsx, xls or ods")
    return text


def _decode_as(name: str, content: bytes, codec: str) -> str:
    try:
        text = content.decode(codec)
        text.encode("utf-8")  # Some codecs let half a surrogate pair through.
    except LookupError:
        raise InputError(f"{codec!r} is not a known text encoding; try one such as cp1252") from None
    except ValueError:
        raise InputError(f"{name}: is cut off or is not {codec} text; save it again as UTF-8") from None
    return text


def _unmarked_utf16(content: bytes) -> str | None:
    sample = content[:4096]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_plainly_utf8(content: bytes, given: str) -> bool:
    """Return True for a file to which a given encoding cannot apply. One option holds for all the files of a run."""
    if content.startswith(codecs.BOM_UTF8):
        return True
    sample = b"\n".join(_telling_cells(content))
    try:
        as_given = sample.decode(given, "replace")
        content.decode("utf-8")
    except (LookupError, ValueError):
        return False
    odd_as_utf8, odd_as_given = count_oddities(sample.decode("utf-8", "ignore")), count_oddities(as_given)
    # Only a code page with two bytes to a character is at all likely to give valid UTF-8 by chance.
    has_one_byte_each = 0 < len(sample) == len(as_given)
    return odd_as_utf8 <= odd_as_given if has_one_byte_each else odd_as_utf8 < odd_as_given


def _telling_cells(content: bytes) -> list[bytes]:
    """Return the first different cells that depend on the encoding."""
    first = _NOT_ASCII.search(content)
    if first is None:
        return []
    start = max(0, first.start() - _LONGEST_CELL_BYTES)
    end = start + 16 * _SAMPLE_BYTES
    cells = _CELL_END.split(content[start:end])
    if end < len(content):
        cells.pop()  # It may end in half a character.
    short = (cell for cell in dict.fromkeys(cells) if len(cell) <= _LONGEST_CELL_BYTES)
    return list(islice(filter(_depends_on_encoding, short), _MOST_CELLS))


def _depends_on_encoding(content: bytes) -> bool:
    return not (content.isascii() or _LONE_UNIT_SIGN.sub(b"", content).isascii())


def _decode_code_page(name: str, content: bytes, warnings: list[str]) -> str:
    """Return the likeliest reading of text that is not UTF-8, and warn unless no letter depends on it."""
    if not _depends_on_encoding(content):
        return content.decode(WESTERN)
    cells = _telling_cells(content)
    ranked = ranked_code_pages(cells)
    if _is_damaged_utf8(content, b"\n".join(cells), ranked[0]):
        warnings.append(
            f"{name}: is UTF-8 with stray bytes, which were read as Western European; "
            f"if names look wrong, give {GIVE_ENCODING}"
        )
        return _with_stray_bytes(content)
    warnings.append(_guess_in_words(name, cells, ranked))
    return content.decode(ranked[0], "replace")


def _is_damaged_utf8(content: bytes, sample: bytes, rival: str) -> bool:
    """Return True for UTF-8 with a few other bytes in it. Much Chinese text also passes for that, but reads badly."""
    if content.startswith(codecs.BOM_UTF8):
        return True
    valid = content.decode("utf-8", "ignore")
    stray_bytes = len(content) - len(valid.encode("utf-8"))
    if len(valid) - len(valid.encode("ascii", "ignore")) < stray_bytes:
        return False
    return count_oddities(_with_stray_bytes(sample)) <= count_oddities(sample.decode(rival), rival)


def _with_stray_bytes(content: bytes) -> str:
    return content.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES)


def _guess_in_words(name: str, cells: list[bytes], ranked: list[str]) -> str:
    """Show one cell as it was read and as other code pages read it, so that a person can tell which is right."""
    guess = f"{name}: is not Unicode, and was read as {ranked[0]} ({CODE_PAGES[ranked[0]]})"
    advice = f"If that is wrong, give {GIVE_ENCODING}"
    if not cells:
        return f"{guess}. {advice}"
    # Related code pages agree on most letters, so take the cell on which the likeliest differ most.
    likeliest = ranked[: 1 + _MOST_OTHER_READINGS]
    cell = max(cells, key=lambda each: len({each.decode(codec) for codec in likeliest}))
    readings: dict[str, str] = {}
    for codec in ranked:
        readings.setdefault(shown(cell.decode(codec)), codec)
    as_read, *others = list(readings)[: 1 + _MOST_OTHER_READINGS]
    choices = [f"{readings[text]} for {text}" for text in others]
    return f"{guess}, which gives {as_read}. {advice}, such as {' or '.join(choices) or 'cp1250'}"
