"""Reads Parquet files, where the `parquet` extra is installed."""

import io

from coilwatch.errors import InputError
from coilwatch.fleet import limits
from coilwatch.intake.cells.text import Cell, Grid
from coilwatch.intake.files.memory_tables import cell_of

_MARK = b"PAR1"
_PANDAS_INDEX = "__index_level_"


def is_parquet(content: bytes) -> bool:
    """Return True if the content starts like a Parquet file, and not like a header such as "PAR1,PAR2"."""
    return content.startswith(_MARK) and (content.endswith(_MARK) or content[4:5] == b"\x15")


def parquet_grid(name: str, content: bytes) -> Grid:
    """Return the file's table. Its size is checked from its footer, before anything is unpacked."""
    try:
        import pyarrow
        from pyarrow import parquet
    except ImportError:
        raise InputError(
            f"{name}: is a Parquet file, and reading those is an extra; install it with "
            '`pip install "coilwatch[parquet]"`, or save the table as CSV'
        ) from None
    try:
        file = parquet.ParquetFile(io.BytesIO(content))
        footer = file.metadata
        limits.check_shape(name, footer.num_rows, footer.num_columns)
        unpacked = sum(footer.row_group(number).total_byte_size for number in range(footer.num_row_groups))
        if unpacked > limits.MAX_UNPACKED_BYTES:
            raise InputError(f"{name}: unpacks to more than the {limits.MAX_UNPACKED_BYTES // 1_000_000:,} MB allowed")
        table = file.read(use_threads=False)
        headers, columns = [], []
        for header, column in zip(table.column_names, table.columns, strict=True):
            if header.startswith(_PANDAS_INDEX):
                if pyarrow.types.is_integer(column.type):
                    continue
                header = "date" if pyarrow.types.is_temporal(column.type) else "index"
            if pyarrow.types.is_float32(column.type):
                column = column.cast("string").cast("float64")  # So that 0.6 stays 0.6.
            elif pyarrow.types.is_timestamp(column.type):
                column = column.cast(pyarrow.timestamp("us", column.type.tz), safe=False)
            elif pyarrow.types.is_nested(column.type):
                column = pyarrow.array(["(nested)"] * len(column))
            headers.append(header)
            columns.append(_cells(column.to_pylist()))
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError):
        raise InputError(f"{name}: the Parquet file is cut off or damaged; save or fetch it again") from None
    return Grid(name, [headers, *zip(*columns, strict=True)])


def _cells(values: list[object]) -> list[Cell]:
    cells = {
        value: cell_of(value.decode("utf-8", "replace") if isinstance(value, bytes) else value) for value in set(values)
    }
    return [cells[value] for value in values]
