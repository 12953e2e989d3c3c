import io
import json
from pathlib import Path

import pytest

from coilwatch.cli import app
from tests.cli import coilwatch, coilwatch_json

RESULTS = """\
asset,date,h2,ch4,c2h6,c2h4,c2h2,acid_number,furfural
quiet,2026-05-01,9,4,3,2,0,0.01,0.6
arcing,2026-05-01,900,210,30,340,480,0.02,
"""


@pytest.fixture
def results():
    Path("lab.csv").write_text(RESULTS)
    return "lab.csv"


def test_json_keeps_the_contract_and_writes_no_page(results):
    document = coilwatch_json("assess", results, "--as-of", "2026-06-01")
    assert (document["schema"], document["as_of"], document["warnings"]) == (1, "2026-06-01", [])
    arcing, quiet = document["assets"]
    assert (arcing["id"], arcing["type"], arcing["condition"]) == ("arcing", "transformer", "urgent")
    assert (arcing["dga"]["status"], arcing["dga"]["fault"]) == (3, "D2")
    assert arcing["dga"]["methods"]["duval_triangle_1"] == "D2"
    assert list(arcing["dga"]["probabilities"]) == ["PD", "D1", "D2", "T1", "T2", "T3"]
    assert {"id", "score", "supporting", "contradicting", "unmeasured"} <= set(arcing["faults"][0])
    assert {"exam", "reason"} <= set(arcing["next_exams"][0])
    chendong = next(each for each in quiet["life"] if each["model"] == "chendong")
    assert (chendong["basis"], chendong["details"]["dp"]) == ("rated", pytest.approx(494.8, abs=0.1))
    assert list(chendong["rul_years"]) == ["nominal", "p05", "p50", "p95"]
    assert [path.name for path in Path().iterdir()] == ["lab.csv"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
def test_json_is_printed_in_the_encoding_of_the_terminal(encoding, monkeypatch):
    Path("lab.csv").write_text(RESULTS.replace("quiet", "Süd Ω"), encoding="utf-8")
    printed = io.BytesIO()
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(printed, encoding, write_through=True))
    app(["assess", "lab.csv", "--json"], standalone_mode=False)
    document = json.loads(printed.getvalue().decode(encoding))
    assert [asset["id"] for asset in document["assets"]] == ["arcing", "Süd Ω"]


def test_without_json_it_ranks_on_screen_and_writes_reports(results):
    shown = coilwatch("assess", results, "--out", "pages").stdout
    assert shown.index("arcing") < shown.index("quiet")
    assert Path("pages/index.html").exists()
    assert "Electrical discharge" in next(Path("pages").glob("arcing*.html")).read_text(encoding="utf-8")


def test_two_processes_give_the_same_answer_as_one(results):
    by_two = coilwatch_json("assess", results, "--workers", "2", own_process=True)
    assert by_two == coilwatch_json("assess", results, "--workers", "1")


def test_workers_started_during_the_reading_give_the_same_answer_or_the_same_refusal(results):
    padding = Path("remarks.csv")
    padding.write_text("asset,h2,remarks\n" + "".join(f"P{number},5,{'x' * 50_000}\n" for number in range(81)))
    early = coilwatch_json("assess", results, padding, "--workers", "2")
    assert len(early["assets"]) > 81
    assert early == coilwatch_json("assess", results, padding, "--workers", "1")
    assert "absent.csv" in coilwatch("assess", padding, "absent.csv", "--workers", "2", expect=2).stderr


def test_a_type_that_the_knowledge_base_lacks_is_listed():
    Path("lab.csv").write_text("asset,type,h2,c2h2\nB1,breaker,900,4000\n")
    document = coilwatch_json("assess", "lab.csv")
    assert (document["assets"], document["not_assessed"][0]["id"]) == ([], "B1")


def test_names_stay_text_in_the_terminal():
    Path("lab.csv").write_text("asset,h2\n[red]T1[/nonsense],900\n", encoding="utf-8")
    assert "[red]T1[/nonsense]" in coilwatch("assess", "lab.csv").stdout


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["assess", "absent.csv"], "absent.csv"),
        (["assess", "empty.csv"], "empty.csv"),
        (["assess", "noise.csv"], "noise.csv"),
        (["assess", "."], "."),
        (["assess", "lab.csv", "--as-of", "yesterday"], "yesterday"),
        (["assess", "lab.csv", "--out", "empty.csv"], "empty.csv"),
        (["assess", "lab.csv", "--knowledge", "mistyped"], "mistyped"),
    ],
)
def test_refused_input_gives_exit_2_and_names_the_cause(results, arguments, named):
    Path("empty.csv").touch()
    Path("noise.csv").write_bytes(bytes(range(256)) * 8)
    done = coilwatch(*arguments, expect=2)
    assert named in done.stderr.splitlines()[-1]
    assert done.stdout == ""


def test_the_demo_tells_its_stories():
    assets = {each["nameplate"]["name"].removeprefix("Simulated: "): each for each in coilwatch_json("demo")["assets"]}
    told = {
        story: (each["condition"], each["faults"][0]["id"] if each["faults"] else None)
        for story, each in assets.items()
    }
    assert told["healthy"] == told["ester-filled"] == told["oil reclaimed"] == ("normal", None)
    assert told["arcing"] == ("urgent", "winding_insulation.electrical_degradation")
    assert told["aged paper"][1] == "winding_insulation.thermal_degradation"
    assert told["wet oil"] == ("watch", "oil.low_dielectric_strength")
    assert told["failed fan"] == ("alert", "fan_motor.fails_to_operate")
    assert told["coking contacts"] == ("alert", "compartment.contact_overheating")
    assert told["too little data"] == ("unknown", None)


def test_the_demos_saved_data_gives_the_same_answers():
    def answers(text):
        return [(each["id"], each["condition"], each["faults"], each["life"]) for each in json.loads(text)["assets"]]

    demo = coilwatch("demo", "--json", "--save", "fleet.csv").stdout
    assert answers(coilwatch("assess", "fleet.csv", "--json").stdout) == answers(demo)
