"""Runs the examples of each page, in order, in an empty folder."""

import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.cli import coilwatch, coilwatch_json

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCE = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)


def examples(page):
    found = FENCE.findall(page.read_text(encoding="utf-8"))
    return [(kind, file, text) for kind, file, text in found if file or kind in ("sh", "python")]


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_the_examples_run(page):
    script = ""
    for kind, file, text in examples(page):
        if file:
            Path(file).parent.mkdir(parents=True, exist_ok=True)
            Path(file).write_text(text, encoding="utf-8")
        elif kind == "python":
            script += text
        else:
            for line in text.replace("\\\n", " ").splitlines():
                if line.startswith("coilwatch "):
                    coilwatch(*shlex.split(line, comments=True)[1:])
    if script:
        Path("examples.py").write_text(script, encoding="utf-8")
        done = subprocess.run(
            [sys.executable, "-W", "error::UserWarning", "examples.py"], capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_motor_page_adds_an_asset_type_in_yaml_alone():
    for _, file, text in examples(ROOT / "docs" / "signatures.md"):
        if file:
            Path(file).parent.mkdir(parents=True, exist_ok=True)
            Path(file).write_text(text, encoding="utf-8")
    worn, sound = coilwatch_json("assess", "motors.csv", "--as-of", "2026-06-01")["assets"]
    assert (worn["id"], worn["type"], worn["condition"]) == ("M1", "motor", "alert")
    assert worn["faults"][0]["id"] == "bearing.wear"
    assert worn["next_exams"][0]["exam"] == "bearing_noise"
    assert (sound["id"], sound["condition"]) == ("M2", "normal")


def commands_in_help(*group):
    """Return the full name of each command that `--help` lists, and of those in its groups."""
    listing = coilwatch(*group, "--help").stdout.partition("\nOptions:")[2]
    names = re.findall(r"^  ([a-z][a-z-]*) ", listing, re.MULTILINE)
    return [full for name in names for full in commands_in_help(*group, name) or [" ".join([*group, name])]]


def test_the_generated_lists_name_every_command_exam_and_fact():
    fill_in = runpy.run_path(str(ROOT / "docs" / "lists.py"))["on_page_markdown"]
    page = fill_in((ROOT / "docs" / "lists.md").read_text(encoding="utf-8"))
    names = [f"coilwatch {command}" for command in commands_in_help()]
    names += [entry["id"] for kind in ("exams", "facts") for entry in coilwatch_json("kb", "list", kind)]
    assert {"coilwatch work close", "c2h2", "gas.gassing"} <= set(names)
    assert [name for name in names if f"| `{name}` |" not in page] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_table_cell_holds_a_paragraph(page):
    rows = [line for line in page.read_text(encoding="utf-8").splitlines() if line.startswith("|")]
    assert [cell for row in rows for cell in row.split("|") if len(cell.split()) >= 35] == []
