"""Turns a text file's bytes into text."""

import codecs
import re

from coilwatch.errors import InputError
from coilwatch.hints import GIVE_ENCODING

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 949, 950, 850)]
_CODE_PAGES += ["gb18030", "mac_roman"]
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_SAMPLE_BYTES = 65_536
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# Signs of another code page read as Western: a word of accents alone, or a symbol inside a word.
_NOT_WESTERN = re.compile(r"[À-ÿ]{3}|[^\x00-\x7f\xa0]{4}|[A-Za-z][¢-©«-¬®¯±³¶¸¹¼-¾ƒ†‡ˆ‰‹›„‚][a-z]")


def decode(name: str, content: bytes, encoding: str | None, warnings: list[str]) -> str:
    """Return a file's text, in the encoding that is given or else detected."""
    marked = next((codec for mark, codec in _MARKS if content.startswith(mark)), None)
    if codec := marked or _unmarked_utf16(content) or (None if content.startswith(codecs.BOM_UTF8) else encoding):
        text = _decode_as(name, content, codec)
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


def _decode_code_page(name: str, content: bytes, warnings: list[str]) -> str:
    """Western European unless that reads badly: on a few accents a statistical guess does worse."""
    valid = content.decode("utf-8", "ignore")
    stray_bytes = len(content) - len(valid.encode("utf-8"))
    if len(valid) - len(valid.encode("ascii", "ignore")) >= stray_bytes:
        warnings.append(
            f"{name}: is UTF-8 with {stray_bytes} stray bytes, which were read as Western European; "
            f"if names look wrong, give {GIVE_ENCODING}"
        )
        return content.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES)
    western = content.decode("cp1252", "replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return western

    from charset_normalizer import from_bytes

    lines = (line for line in content[: 16 * _SAMPLE_BYTES].splitlines() if not line.isascii())
    guess = from_bytes(b"\n".join(lines), cp_isolation=_CODE_PAGES).best()
    codec = guess.encoding if guess else "cp1252"
    warnings.append(f"{name}: is not Unicode and was read as {codec}; if names look wrong, give {GIVE_ENCODING}")
    return content.decode(codec, "replace")
