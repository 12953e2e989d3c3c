import re
from pathlib import Path

import typer.main

from coilwatch import Store, example_fleet, sweep
from coilwatch.cli import app
from tests.cli import coilwatch, coilwatch_json


def test_list_and_show_tell_what_a_sweep_found():
    with Store("coilwatch.db", create=True) as store:
        store.import_fleet(example_fleet())
        before = coilwatch("list")
        swept = {each.id: each.to_dict() for each in sweep(store)}
    assert "not assessed" in before.stdout
    assert "coilwatch sweep" in before.stderr

    listed = coilwatch_json("list")["assets"]
    assert [(each["id"], each["condition"]) for each in listed] == [
        (key, each["condition"]) for key, each in swept.items()
    ]
    northbank = coilwatch_json("list", "--site", "Northbank", "--sort", "id", "--limit", 2)
    assert (northbank["total"], [each["id"] for each in northbank["assets"]]) == (4, ["NB-T1", "NB-T2"])
    urgent = coilwatch("list", "northbank", "--condition", "urgent").stdout
    assert "NB-T2" in urgent
    assert "NB-T1" not in urgent

    assert coilwatch_json("show", "NB-T2") == swept["NB-T2"]
    text = coilwatch("show", "NB-T2").stdout
    assert swept["NB-T2"]["verdict"] in text
    assert swept["NB-T2"]["action"] in text
    assert "did you mean 'NB-T2'" in coilwatch("show", "nb-t2", expect=2).stderr


def test_help_puts_every_command_under_a_subject_with_its_whole_summary():
    text = " ".join(coilwatch("--help").stdout.split())
    assert "Other:" not in text
    for name, command in typer.main.get_command(app).commands.items():
        assert f"{name} {command.help.split('. ')[0].rstrip('.')}." in text
    for group in ("kb", "user"):
        assert "..." not in coilwatch(group, "--help").stdout.partition("Commands:")[2]


def test_the_terminal_shows_titles_and_takes_them_back():
    fault = "Bushing insulation is weakening"
    shown = [
        coilwatch("record", "T1", "bushing_power_factor=1.4", "--position", "H1", "--date", "2026-05-04").stdout,
        coilwatch("show", "T1").stdout,
        coilwatch("confirm", "T1", fault, "--position", "H1").stdout,
        coilwatch("accuracy").stdout,
        coilwatch("list", "--fault", fault).stdout,
        coilwatch("event", "T1", "oil_treated").stdout,
        coilwatch("edit", "T1", "fluid=natural_ester").stdout,
        coilwatch("history", "T1").stdout,
    ]
    for text in shown:
        assert fault in text
        assert re.findall(r"\b[a-z]+_[a-z_]+\b|\d{4}-\d\d-\d\d", text.replace(str(Path.cwd()), "")) == []
    assert "Bushing power factor (C1): 1.4 %" in shown[-1]
    assert "bushing_power_factor:" in coilwatch("kb", "show", "Bushing power factor (C1)").stdout
    assert "is not a fault" in coilwatch("list", "--fault", "arcng", expect=2).stderr


def test_an_instruction_that_another_result_keeps_is_not_said_to_end():
    coilwatch("record", "T1", "fan_power_supply=tripped", "--date", "2026-05-04")
    coilwatch("record", "T1", "fan_running=stopped", "--position", "fan 2", "--date", "2026-05-04")
    text = coilwatch("record", "T1", "fan_running=running", "--position", "fan 2", "--date", "2026-05-05").stdout
    assert "Still in force, for another reason: Do not load the unit above its rating." in text
    assert "No longer in force" not in text
    assert "New instruction" not in text
