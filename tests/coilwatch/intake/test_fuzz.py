"""Whatever the input, the reader gives sound values or an InputError."""

import contextlib
import math
import random

import numpy as np
import pytest

from coilwatch.errors import InputError
from coilwatch.intake import parse_nameplate, parse_result, read_numeric_table, read_series
from coilwatch.services.life.models import estimate_life_from_file
from rul_models.interface import ModelError
from tests.coilwatch.intake.support import KNOWLEDGE, read, upload

TABLES = [
    "asset,type,date,time,kv,year,h2,n2,2FAL ppb,sulfur,exclude\nT1,LTC,13/01/2024,9:30,69/13.8,1970,<1,5,7,ok,0\n"
    "T1,XFMR,2024-01-02,,69,1970,12.5,0,ND,,1\n,,,,,,3,4,5,,\n",
    "asset;date;exam;value;unit;method\nT1;15 Mar 2024;h2;1,5;ppm;\nT1;15 Mar 2024;bdv;30;kV;D877\nT1;;h2;1.200;;\n",
    "asset,time,load,ambient,top_oil\nT1,2024-01-01T00:00Z,0.5,10,40\nT1,2024-01-01T01:00Z,0,0,0\nT1,45293.5,1,9,44\n",
    "time_h\tload (%)\tambient\n0\t50\t10\n1\t60\t11\n",
    "asset,date,event,note\nT1,2020-01-01,repaired,x\nT2,2020-01-02,oil treated,\n",
    "equipnum,apprtype,tank,sampledate,water,fq_water,ratedkv,norm_name\n007,DIV,MAIN,2020-01-01,1,2,0,LTC_VACUUM_A\n",
    "Asset:,T1\nGas,Unit,2023-03-01,2024-03-01\nH2,ppm,5,6\nCH4,ppm,7,8\nCO,ppm,50,60\n",
    "asset,Year,Month,Day,h2\nT1,2024,3,4,120 H\nT1,2024,9,4,ND (<1)\n",
    "asset,Drawn,gas,ppm\nT1,98-02-01,h2,5\nT1,24-03-15 14.30,h2,12 ± 2\n",
    "Date (dd/mm/yy),hot_spot,value\n01/02/24,90,1\n02/02/24,400,2\nMar-24,91,3\n",
    "asset  h2  ch4\nT1  5  7\n",
    "frequency,reference,measured\n1000,-3,-4\n2000,-5,-6\n",
    "record,asset,type,date,h2,load_a,note,source_row,coilwatch_export\nasset,A,gsu,,,,,,1\nsample,A,,2024-01-02,<1,,,2,1\n"
    "series,A,,2024-01-02,,5,,,1\nnote,A,,,,,x,3,1\n",
    '{"coilwatch_export": 1, "results": [{"record": "sample", "asset": "A", "date": "2024-01-02", "h2": 1.5}]}',
]
PIECES = [
    *",;\t\n\r\"'<>=-+./: e%²٣−\x00\ufeff[]{}()",
    *("", "0", "1e308", "1e999", "9" * 30, "1,234", "1.234", "nan", "null", "ND", "24:00", "+99:99", "9999-12-31"),
    *(
        "0001-01-01T00:00+23:00",
        "31/02/24",
        "01/02/24",
        "May",
        "PM",
        "ppb",
        "°F",
        "Total",
        "h2",
        "asset",
        "date",
        "time",
    ),
    *("load", "value", "exam", "unit", "type", "year", "serial", "event", "tank", "Asset:", "\\ud800", "sample"),
]


def mutated(text, chance):
    for _ in range(chance.randint(1, 5)):
        start = chance.randrange(len(text) + 1)
        action = chance.random()
        if action < 0.5:
            cells = text.split(",")
            cells[chance.randrange(len(cells))] = "".join(chance.choices(PIECES, k=chance.randint(1, 2)))
            text = ",".join(cells)
        elif action < 0.9:
            text = text[:start] + chance.choice(PIECES) + text[start + chance.choice([0, 0, 1, 4, 20]) :]
        else:
            text = text[:start] + chance.choice([*TABLES, ""])
    return text


def check_fleet(fleet):
    assert fleet.assets.keys() == fleet.histories.keys() >= fleet.named_by_row | {e.asset_id for e in fleet.excluded}
    assert "" not in fleet.assets
    for history in fleet.histories.values():
        for sample in history.samples:
            assert sample.taken is None or sample.taken.tzinfo is None
            for exam, value in sample.values.items():
                low, high = KNOWLEDGE.exams[exam].range or (-math.inf, math.inf)
                assert KNOWLEDGE.grade_of_word(exam, value) if isinstance(value, str) else low <= value <= high
        if history.series:
            assert (np.diff(history.series.time).astype(int) > 0).all()


def try_tables(seed):
    chance = random.Random(seed)
    texts = [mutated(chance.choice(TABLES), chance) for _ in range(chance.choice([1, 1, 2]))]
    contents = [text.encode(chance.choice(["utf-8", "utf-8", "utf-16", "cp1252"]), "replace") for text in texts]
    with contextlib.suppress(InputError):
        check_fleet(read(*contents, date_order=chance.choice([None, "day_first"])))
    with contextlib.suppress(InputError):
        assert len(read_series(upload(contents[0]), KNOWLEDGE, lone_temperature="hot_spot").series.time)
    with contextlib.suppress(InputError, ModelError):
        estimate_life_from_file("linear", upload(contents[0]), {"limit": 9}, knowledge=KNOWLEDGE)
    with contextlib.suppress(InputError):
        columns = {"time": ["time_h", "date"], "h2": [], "load": []}
        table = read_numeric_table(upload(contents[0]), columns, dated=["time"])
        assert not any(np.isinf(numbers).any() for numbers in table.numbers.values())


def try_cells(seed):
    chance = random.Random(seed)
    text = "".join(chance.choices([*PIECES, "1", "12", "2024", "03"], k=chance.randint(1, 7)))
    with contextlib.suppress(InputError):
        value = parse_result(KNOWLEDGE, chance.choice([*KNOWLEDGE.exams, text]), text).value
        assert isinstance(value, str) or math.isfinite(value)
    with contextlib.suppress(InputError):
        parse_nameplate(KNOWLEDGE, chance.choice([*KNOWLEDGE.nameplate, "kv", "year", text]), text)
    with contextlib.suppress(InputError):
        cell = text.replace('"', "")
        check_fleet(read(f'asset,date,time,h2\nT1,"{cell}",,1\nT1,2024-01-01,"{cell}","{cell}"\n'))


@pytest.mark.parametrize("attempt", [try_tables, try_cells])
def test_damaged_input_never_crashes(attempt):
    for seed in range(400):
        attempt(seed)
