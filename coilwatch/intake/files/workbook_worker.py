"""A script: a workbook on standard input; its sheets, or the reason for refusing it, pickled to standard output.

It imports nothing of Coilwatch, so that it starts quickly.
"""

import contextlib
import io
import pickle
import re
import sys
import zipfile
from datetime import date, datetime, timedelta
from operator import eq, ge, gt, le, lt, ne
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

Rows = list[list[object]]
Formats = dict[tuple[int, int], str]
"""By row and column: a number format that changes what the cell says, or the mark of an unsaved formula."""
_UNSAVED_FORMULA = "#FORMULA!"
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_ODS_PERCENT = re.compile(rb'office:value-type="percentage" office:value="([^"]+)"')
_ODS_BOUND_OR_PADDED = re.compile(
    rb'office:value-type="float" office:value="[^"]+"(?=[^<>]*>\s*<text:p>((?:&lt;|&gt;)[^<"]*|0\d+)</text:p>)'
)
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {"<": lt, "<=": le, ">": gt, ">=": ge, "=": eq, "<>": ne}
_NOT_SHOWN = re.compile(r'\[[^\]]*\]|[_*].|["\\]')
_TELLING_FORMAT = re.compile(r'[%<>≤≥]|^00+(?:;|$)|pp[bm]|[kM]VA|;[^;]*"[A-Za-z]')
_UNIT_IN_FORMAT = re.compile(r"(?:pp[bm]|[kM]VA)$")


def _plain(cell: object) -> object:
    if isinstance(cell, datetime):
        # Serials are stored as fractions of a day, so whole seconds come back a little off.
        return (cell + timedelta(milliseconds=500)).replace(microsecond=0) if cell.year < 9999 else cell
    if isinstance(cell, date):
        return datetime(cell.year, cell.month, cell.day)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(cell).lower()


def _rows(sheet: CalamineSheet, formats: Formats) -> Rows:
    cells = sheet.to_python(skip_empty_area=False)
    rows = [[cell if type(cell) in (str, float) else _plain(cell) for cell in row] for row in cells]
    for (top, left), number_format in formats.items():
        if top >= len(rows):
            continue
        if number_format == _UNSAVED_FORMULA:
            rows[top] += [""] * (left + 1 - len(rows[top]))  # A last column of them does not count as filled.
            rows[top][left] = _UNSAVED_FORMULA
        elif left < len(rows[top]) and isinstance(number := rows[top][left], float):
            rows[top][left] = _as_shown(number, number_format)
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        # A cell merged downwards, such as an asset's name beside its samples, holds for each of its rows.
        if top < len(rows) and left < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    return rows


def _as_shown(number: float, number_format: str) -> float | str:
    """Return a number with the sign, unit, word or leading zeros that its format adds. It is never rounded."""
    section = _section_for(number, number_format.split(";")[:3])
    digits = _as_percent(number) if "%" in _LITERAL_IN_FORMAT.sub("", section) else _digits(number)
    shown = _NOT_SHOWN.sub("", section).strip()
    if not re.search(r"[0#?]|General", _LITERAL_IN_FORMAT.sub("", _CONDITION.sub("", section)), re.IGNORECASE):
        return shown if re.search(r"[A-Za-z<>≤≥]", shown) else number  # Such as "ND" or "<1", in place of the number.
    if re.fullmatch("00+", shown) and number.is_integer():
        return digits.zfill(len(shown))
    bound = shown[0] if shown.startswith(tuple("<>≤≥")) else ""
    unit = f" {found[0]}" if (found := _UNIT_IN_FORMAT.search(shown)) else ""
    return f"{bound}{digits}{unit}" if bound or unit or digits.endswith("%") else number


def _section_for(number: float, sections: list[str]) -> str:
    """Return the part of a format that holds for a number: by its conditions, or else by the number's sign."""
    conditions = list(map(_CONDITION.search, sections))
    if not any(conditions):
        index = 0 if number > 0 else 1 if number < 0 else 2
        return sections[index] if index < len(sections) else sections[0]
    for section, condition in zip(sections, conditions, strict=True):
        if condition is None or _COMPARISONS[condition[1]](number, float(condition[2])):
            return section
    return "General"


def _digits(number: float) -> str:
    # Three decimals could be taken for thousands.
    return re.sub(r"\.\d{3}$", r"\g<0>0", f"{number:.15g}")


def _as_percent(fraction: float) -> str:
    return _digits(float(f"{100 * fraction:.12g}")) + "%"


def _with_shown_texts(content: bytes) -> bytes:
    """Return an ods file with its percentages, bounds and padded numbers as text, and any other file as it is."""
    if not content.startswith(b"PK"):
        return content
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "content.xml" not in archive.namelist():
        return content
    text = b'office:value-type="string" office:string-value="%s"'
    sheets, count = _ODS_PERCENT.subn(lambda m: text % _as_percent(float(m[1])).encode(), archive.read("content.xml"))
    sheets, others = _ODS_BOUND_OR_PADDED.subn(lambda found: text % found[1], sheets)
    if not count + others:
        return content
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as changed:
        for name in archive.namelist():
            changed.writestr(name, sheets if name == "content.xml" else archive.read(name))
    return copy.getvalue()


def _xls_formats(content: bytes) -> dict[str, Formats]:
    import xlrd

    # Its remarks would go to standard output, which carries the result.
    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    codes = {
        key: each.format_str for key, each in book.format_map.items() if _TELLING_FORMAT.search(each.format_str or "")
    }
    telling = {style.xf_index: codes[style.format_key] for style in book.xf_list if style.format_key in codes}
    return {
        sheet.name: {
            (row, column): telling[style]
            for row in range(sheet.nrows)
            for column in range(sheet.row_len(row))
            if (style := sheet.cell_xf_index(row, column)) in telling
        }
        for sheet in book.sheets()
    }


def _xlsx_formats(content: bytes) -> dict[str, Formats]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if not {"xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN_FORMATS | {
        each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    by_style = enumerate(codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    telling = {str(number): code for number, code in by_style if _TELLING_FORMAT.search(code)}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): "xl/" + link.get("Target", "").lstrip("/").removeprefix("xl/") for link in links}
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    is_uncalculated = book.find("{*}calcPr[@fullCalcOnLoad='1']") is not None
    formats = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        xml = archive.read(next(parts[value] for key, value in sheet.items() if key.endswith("}id")))
        if telling or re.search(rb"[<:]f[ >]", xml):
            formats[sheet.get("name", "")] = _formats_in(xml, telling, is_uncalculated)
    return formats


def _formats_in(sheet_xml: bytes, telling: dict[str, str], is_uncalculated: bool) -> Formats:
    formats: Formats = {}
    results = {}
    for _, element in ElementTree.iterparse(io.BytesIO(sheet_xml)):
        if element.tag.endswith("}c") and (place := element.get("r")):
            if (style := element.get("s", "0")) in telling:
                formats[_position(place)] = telling[style]
            if element.find("{*}f") is not None and element.get("t") not in ("str", "inlineStr"):
                results[_position(place)] = element.findtext("{*}v") or ""
        elif element.tag.endswith("}row"):
            element.clear()
    # Some libraries write 0 for every formula, and ask the spreadsheet program to work them out on opening.
    unsaved = ("", "0") if is_uncalculated and set(results.values()) <= {"", "0"} else ("",)
    return formats | {place: _UNSAVED_FORMULA for place, result in results.items() if result in unsaved}


def _position(reference: str) -> tuple[int, int]:
    """Row and column from zero, of a reference such as AB12."""
    letters, column = reference.rstrip("0123456789"), 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :]) - 1, column - 1


def _read(content: bytes, sheets: int, rows: int, columns: int, cells: int) -> str | list[tuple[str, Rows | None]]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(_with_shown_texts(content)))
    if len(workbook.sheet_names) > sheets:
        return f"has more than the {sheets:,} sheets that a workbook may have"
    found: list[tuple[str, Rows | None]] = []
    # calamine gives a cell's number, but neither its format nor its formula.
    formats = _xlsx_formats(content) if content.startswith(b"PK") else _xls_formats(content)
    cells_so_far = 0
    for index, about in enumerate(workbook.sheets_metadata):
        if about.visible != SheetVisibleEnum.Visible:
            found.append((about.name, None))
            continue
        sheet = workbook.get_sheet_by_index(index)
        if sheet.end is None:
            continue
        height, width = sheet.end[0] + 1, sheet.end[1] + 1
        cells_so_far += height * width
        if height > rows or width > columns or cells_so_far > cells:
            return (
                f"sheet {about.name!r} reaches row {height:,} and column {width:,}; a workbook may have {rows:,} rows, "
                f"{columns:,} columns and {cells:,} cells. Is there a stray cell far outside the table?"
            )
        found.append((about.name, _rows(sheet, formats.get(about.name, {}))))
    return found


def main() -> None:
    """Read a workbook from standard input, and write its sheets or the problem to standard output."""
    memory_bytes, *bounds = map(int, sys.argv[1:])
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # macOS refuses this limit; the time limit still holds.
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))
    try:
        result = _read(sys.stdin.buffer.read(), *bounds)
    except PasswordError:
        result = "the workbook is protected by a password; save a copy without one"
    except CalamineError as error:
        result = f"is damaged, or is not a workbook ({str(error)[:100]})"
    pickle.dump(result, sys.stdout.buffer)


if __name__ == "__main__":
    main()
