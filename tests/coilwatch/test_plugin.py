"""The example plug-in, built and installed by pip, with no network."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples" / "plugin"


@pytest.fixture(scope="module")
def coilwatch_json(tmp_path_factory):
    pytest.importorskip("hatchling")
    site = tmp_path_factory.mktemp("site")
    install = ["install", "--quiet", "--no-index", "--no-deps", "--no-build-isolation", "--target", site, EXAMPLE]
    subprocess.run([sys.executable, "-m", "pip", "--disable-pip-version-check", *install], check=True)

    def run(*arguments):
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, (site, ROOT)))}
        command = [sys.executable, "-m", "coilwatch", *arguments, "--json"]
        return json.loads(subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout)

    return run


def test_rul_runs_it(coilwatch_json):
    entry = coilwatch_json("rul", "tap_wear", "--set", "taps_per_day=20", "--set", "age_years=30")
    assert entry["rul_years"]["nominal"] == pytest.approx(300_000 / 7300 - 30)


def test_an_assessment_runs_it_and_survives_its_refusal(coilwatch_json):
    rows = "asset,date,year,taps_per_day,furfural\nBUSY,2026-01-10,1996,20,0.6\nIDLE,2026-01-10,1996,0,0.6\n"
    Path("units.csv").write_text(rows, encoding="utf-8")
    document = coilwatch_json("assess", "units.csv", "--as-of", "2026-07-01", "--knowledge", EXAMPLE / "tap-wear.yaml")
    busy, idle = sorted(document["assets"], key=lambda asset: asset["id"])
    assert busy["life"][-1]["details"] == {"operations_made": 219_000}
    assert idle["life"] == busy["life"][:-1]
    assert any("never moves" in warning for warning in idle["warnings"])
