"""Reads the files that users bring: results, nameplates, series, events and traces, in any common form."""

from coilwatch.intake.fleet_reader import read_files
from coilwatch.intake.nameplates import parse_nameplate
from coilwatch.intake.numeric_table import NumericTable, read_numeric_table
from coilwatch.intake.reading import ColumnReport, Reading, ReadOptions, Source, TableReport, Upload
from coilwatch.intake.series import SeriesReading, read_series
from coilwatch.intake.values import ParsedResult, parse_result

__all__ = [
    "ColumnReport",
    "NumericTable",
    "ParsedResult",
    "ReadOptions",
    "Reading",
    "SeriesReading",
    "Source",
    "TableReport",
    "Upload",
    "parse_nameplate",
    "parse_result",
    "read_files",
    "read_numeric_table",
    "read_series",
]
