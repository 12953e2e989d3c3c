"""Reads the files that users bring: results, nameplates, series, events and traces, in any common form."""

from coilwatch.intake.cells.nameplates import parse_nameplate
from coilwatch.intake.cells.values import parse_result
from coilwatch.intake.fleet_reader import read_files, read_table
from coilwatch.intake.layouts.drafts import draft_layouts
from coilwatch.intake.numeric_table import NumericTable, read_numeric_table
from coilwatch.intake.reading import ColumnReport, Reading, ReadOptions, Source, TableReport, Upload
from coilwatch.intake.rows.series import SeriesReading, read_series

__all__ = [
    "ColumnReport",
    "NumericTable",
    "ReadOptions",
    "Reading",
    "SeriesReading",
    "Source",
    "TableReport",
    "Upload",
    "draft_layouts",
    "parse_nameplate",
    "parse_result",
    "read_files",
    "read_numeric_table",
    "read_series",
    "read_table",
]
