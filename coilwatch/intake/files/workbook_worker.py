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
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

Rows = list[list[object]]
_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_ODS_PERCENT = re.compile(rb'office:value-type="percentage" office:value="([^"]+)"')
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].')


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


def _rows(sheet: CalamineSheet, percent_cells: list[tuple[int, int]]) -> Rows:
    cells = sheet.to_python(skip_empty_area=False)
    rows = [[cell if type(cell) in (str, float) else _plain(cell) for cell in row] for row in cells]
    for top, left in percent_cells:
        if top < len(rows) and left < len(rows[top]) and isinstance(fraction := rows[top][left], float):
            rows[top][left] = _as_percent(fraction)
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        # A cell merged downwards, such as an asset's name beside its samples, holds for each of its rows.
        if top < len(rows) and left < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    return rows


def _as_percent(fraction: float) -> str:
    # Three decimals could be taken for thousands.
    return re.sub(r"\.\d{3}$", r"\g<0>0", f"{100 * fraction:.12g}") + "%"


def _with_percent_as_text(content: bytes) -> bytes:
    """An ods file with each percentage turned into the text that it shows; any other file as it is."""
    if not content.startswith(b"PK"):
        return content
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "content.xml" not in archive.namelist():
        return content
    text = b'office:value-type="string" office:string-value="%s"'
    sheets, count = _ODS_PERCENT.subn(lambda m: text % _as_percent(float(m[1])).encode(), archive.read("content.xml"))
    if not count:
        return content
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as changed:
        for name in archive.namelist():
            changed.writestr(name, sheets if name == "content.xml" else archive.read(name))
    return copy.getvalue()


def _percent_cells(content: bytes) -> dict[str, list[tuple[int, int]]]:
    """By sheet, the cells that show 0.005 as 0.5 %. calamine gives the fraction and not the format."""
    return _xlsx_percent_cells(content) if content.startswith(b"PK") else _xls_percent_cells(content)


def _shows_percent(number_format: str) -> bool:
    return "%" in _LITERAL_IN_FORMAT.sub("", number_format)


def _xls_percent_cells(content: bytes) -> dict[str, list[tuple[int, int]]]:
    import xlrd

    # Its remarks would go to standard output, which carries the result.
    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    formats = {key for key, each in book.format_map.items() if _shows_percent(each.format_str or "")}
    percent = {style.xf_index for style in book.xf_list if style.format_key in formats}
    return {
        sheet.name: [
            (row, column)
            for row in range(sheet.nrows)
            for column in range(sheet.row_len(row))
            if sheet.cell_xf_index(row, column) in percent
        ]
        for sheet in book.sheets()
    }


def _xlsx_percent_cells(content: bytes) -> dict[str, list[tuple[int, int]]]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if not {"xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = _BUILT_IN_PERCENT_FORMATS | {
        each.get("numFmtId", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if _shows_percent(each.get("formatCode", ""))
    }
    percent = {
        str(n) for n, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("numFmtId") in formats
    }
    if not percent:
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): "xl/" + link.get("Target", "").lstrip("/").removeprefix("xl/") for link in links}
    cells: dict[str, list[tuple[int, int]]] = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        part = next(parts[value] for key, value in sheet.items() if key.endswith("}id"))
        for _, element in ElementTree.iterparse(archive.open(part)):
            if element.tag.endswith("}c") and element.get("s", "0") in percent and (place := element.get("r")):
                cells.setdefault(sheet.get("name", ""), []).append(_position(place))
            element.clear()
    return cells


def _position(reference: str) -> tuple[int, int]:
    """Row and column from zero, of a reference such as AB12."""
    letters, column = reference.rstrip("0123456789"), 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :]) - 1, column - 1


def _read(content: bytes, sheets: int, rows: int, columns: int, cells: int) -> str | list[tuple[str, Rows | None]]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(_with_percent_as_text(content)))
    if len(workbook.sheet_names) > sheets:
        return f"has more than the {sheets:,} sheets that a workbook may have"
    found: list[tuple[str, Rows | None]] = []
    percent_cells = _percent_cells(content)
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
        found.append((about.name, _rows(sheet, percent_cells.get(about.name, []))))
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
