import csv
import io
import re
from collections import Counter

import pytest

from coilwatch.intake import read_files
from tests.coilwatch.intake.support import KNOWLEDGE, content_of, read, values, workbook
from tests.shared import SHARED_DATA, needs_shared_data

RESULTS = """\
equipnum,apprtype,tank,sampledate,exclude,c2h2,d877,water,fq_water,furfural,furfurylal,relsaturation,estdp,co2/co,norm_used
00042,XFMR,MAIN,2015-01-02,,0,0,11,14,250,9,30,600,7,TRN_IEEE_INC_69KV
00042,XFMR,Main,2015-06-02,0,1,35,,14,,,,,,
00042,XFMR,MAIN,2015-07-02,1,800,,,,,,,,,
00042,LTC,LTC,2015-01-02,,900,,,,,,,,,LTC_VACUUM_A
00042,SEL,MAIN,2015-01-02,,4,,,,,,,,,
00043,XFMR,LTC,2015-01-02,,700,,,,,,,,,
00042,OCB TANK 1,MAIN,2015-01-02,,50,,,,,,,,,
"""
EQUIPMENT = """\
equipnum,apprtype,fluidtype,year_mfg,kv_ratings,ratedkv,mva_ratings,oilpres,cooling,in_service
42,XFMR,ESTER,1964,161-23.9,750.000,24/32/40//44.8,INERT GAS-PRESSURE,OA/FA/FA,1
42,LTC,OIL,,,0.000,,DESSICANT-BREATHING,OTHER,0
"""


def test_toa4_results_alone():
    fleet = read(RESULTS)
    assert {key: (asset.type, asset.nameplate) for key, asset in fleet.assets.items()} == {
        "42": ("transformer", {}),
        "42-LTC": ("tap_changer", {"parent": "42", "switching": "vacuum"}),
        "42-SEL": ("tap_changer", {"parent": "42", "switching": "selector"}),
        "43-LTC": ("tap_changer", {"parent": "43"}),
        "42-OCB-TANK-1": ("OCB TANK 1", {}),
    }
    assert values(fleet, "42") == [
        {"c2h2": 0, "water": 11, "furfural": 0.25, "fol_2": 0.009},
        {"c2h2": 1, "water": 14, "breakdown_d877": 35},
    ]
    assert [(e.asset_id, e.sample.row, e.sample.values) for e in fleet.excluded] == [("42", 4, {"c2h2": 800})]
    assert fleet.warnings == []


def test_toa4_nameplates():
    fleet = read(RESULTS, EQUIPMENT)
    assert fleet.assets["42"].nameplate == {
        "fluid": "natural_ester",
        "year": 1964,
        "kv": 161,
        "mva": 44.8,
        "preservation": "gas_blanket",
        "cooling": "ONAF",
        "in_service": True,
    }
    assert set(fleet.assets["42-LTC"].nameplate) == {"parent", "switching", "fluid", "preservation", "in_service"}
    assert fleet.warnings == [
        "second.csv, row 2, column ratedkv: 750 contradicts “Highest voltage” = 161 given elsewhere; set aside"
    ]


def test_a_workbook_in_the_style_of_ptx():
    gas = [
        ["SERIALNUM", "SAMPLEDATE", "H2", "BadSample"],
        ["S1", "2020-01-02", 5, False],
        ["S1", "2020-02-02", 999, True],
    ]
    oil = [
        ["SERIALNUM", "SAMPLEDATE", "MOISTURE_PPM", "ACIDITY", "D1816_2MM", "IEC156", "PF_25C"],
        ["S1", "2020-01-02", 9, 0.02, 50, 70, 0.1],
    ]
    furans = [["SERIALNUM", "SAMPLEDATE", "2FAL"], ["S1", "2020-01-02", 40]]
    fleet = read(workbook({"DGA": gas, "Oil": oil, "Furans": furans}))
    assert values(fleet, "S1") == [
        {"h2": 5},
        {"water": 9, "acid_number": 0.02, "breakdown_d1816_2mm": 50, "breakdown_iec60156": 70, "oil_power_factor": 0.1},
        {"furfural": 0.04},
    ]
    assert len(fleet.excluded) == 1
    assert "look like ppb" in fleet.warnings[0]


def test_a_table_in_the_style_of_insideview():
    fleet = read("assetname,sampledate,acidnum,d1816_1,furfural\n007,2020-01-02,0.02,30,0.4\n")
    assert values(fleet, "007") == [{"acid_number": 0.02, "breakdown_d1816_1mm": 30, "furfural": 0.4}]


def test_plain_furfural_that_looks_like_ppb_is_not_read_as_ppm():
    assert values(read("asset,furfural\nT1,1\nT2,2\nT3,4\n")) == [{"furfural": 1}]
    fleet = read("asset,h2,furfural\nT1,9,40\nT2,9,900\n")
    assert values(fleet) == [{"h2": 9}]
    assert "look like ppb" in fleet.warnings[0]


def utility_tables():
    paths = sorted((SHARED_DATA / "utility-fleet").glob("*.csv"))
    return [list(csv.reader(io.StringIO(path.read_text("utf-8")))) for path in paths]


def as_text(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def each_number(rows, change):
    return [[change(cell) if re.fullmatch(r"-?\d+(\.\d+)?", cell) else cell for cell in row] for row in rows]


@needs_shared_data
def test_a_utilitys_export():
    equipment, results = utility_tables()
    fleet = read(as_text(equipment), as_text(results))
    types = Counter(asset.type for asset in fleet.assets.values())
    assert (len(fleet.assets), types["transformer"], types["tap_changer"]) == (len(equipment) - 1, 116, 78)
    for number, cells in enumerate(results[1:], start=2):
        row = dict(zip(results[0], cells, strict=True))
        if row["apprtype"] == "XFMR" and row["exclude"] != "1" and row["furfural"]:
            (sample,) = (s for s in fleet.histories[row["equipnum"].lstrip("0")].samples if s.row == number)
            assert sample.values["furfural"] == pytest.approx(float(row["furfural"]) / 1000)


@needs_shared_data
@pytest.mark.parametrize(
    "save",
    [
        lambda rows: workbook({"Sheet1": each_number(rows, float)}),
        lambda rows: as_text(rows, "\t").encode("utf-16"),
        lambda rows: as_text(each_number(rows, lambda cell: cell.replace(".", ",")), ";"),
    ],
    ids=["xlsx", "utf-16", "semicolons"],
)
def test_a_utilitys_export_survives_being_saved_again(save):
    tables = utility_tables()
    assert content_of(read(*map(save, tables))) == content_of(read(*map(as_text, tables)))


@needs_shared_data
def test_undated_samples_with_misspelt_headers():
    reading = read_files([SHARED_DATA / "undated-oil-samples.csv"], KNOWLEDGE)
    assert len(reading.fleet.named_by_row) == 470
    assert reading.tables[0].ignored == ["Health index", "Life expectation"]
