"""Short ways to read a table that a test writes out as text."""

import io

import xlsxwriter

from coilwatch.intake import ReadOptions, Upload, read_files
from signatures.loader import load_knowledge

KNOWLEDGE = load_knowledge()


def upload(content, name="lab.csv"):
    return Upload(name, content.encode() if isinstance(content, str) else content)


def reading(*contents, **options):
    names = ["lab.csv", "second.csv", "third.csv"]
    uploads = [upload(content, name) for content, name in zip(contents, names, strict=False)]
    return read_files(uploads, KNOWLEDGE, ReadOptions(**options))


def read(*contents, **options):
    return reading(*contents, **options).fleet


def values(fleet, asset="T1"):
    return [sample.values for sample in fleet.histories[asset].samples]


def days(fleet, asset="T1"):
    return [str(sample.taken).removesuffix(" 00:00:00") for sample in fleet.histories[asset].samples]


def content_of(fleet):
    """What was read, without the files and rows that it came from."""
    return {
        key: (asset, [(sample.taken, sample.values, sample.bounds) for sample in fleet.histories[key].samples])
        for key, asset in fleet.assets.items()
    }


def workbook(sheets, finish=None):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "dd/mm/yyyy"}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if finish:
            finish(book)
    return content.getvalue()
