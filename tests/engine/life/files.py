"""Assesses units from files, as `coilwatch assess` does."""

from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

import coilwatch
from benchmarks.cooling import AS_OF


def results_file(**fields):
    """One row for T1, dated on the day of the assessment."""
    values = ",".join(map(str, fields.values()))
    Path("unit.csv").write_text(f"asset,date,{','.join(fields)}\nT1,{AS_OF},{values}\n", encoding="utf-8")
    return "unit.csv"


def series_file(days, **columns):
    """Hourly rows for T1 up to the day of the assessment. A column is one value, or one for each hour."""
    start = datetime(AS_OF.year, AS_OF.month, AS_OF.day) - timedelta(days - 1)
    cells = [np.broadcast_to(values, 24 * days) for values in columns.values()]
    rows = [
        f"T1,{start + timedelta(hours=hour)},{','.join(map(str, row))}"
        for hour, row in enumerate(zip(*cells, strict=True))
    ]
    Path("series.csv").write_text("\n".join([f"asset,time,{','.join(columns)}", *rows]), encoding="utf-8")
    return "series.csv"


def logger_file(series, **more):
    readings = {
        "load": series.load.round(3),
        "ambient": series.ambient_c.round(1),
        "top_oil": series.top_oil_c.round(1),
    }
    return series_file(series.time.size // 24, **readings | more)


def unit_in(*files):
    fleet = coilwatch.read_files(list(files), coilwatch.load_knowledge()).fleet
    return fleet.assets["T1"], fleet.histories["T1"], coilwatch.load_knowledge(), AS_OF


def assess_files(*files):
    return coilwatch.assess(*unit_in(*files))


def assess_row(**fields):
    return assess_files(results_file(**fields))


def life_of(assessment, model):
    return next(estimate for estimate in assessment.life if estimate.model == model)


def scores(assessment):
    return {fault.id: fault.score for fault in assessment.faults}
