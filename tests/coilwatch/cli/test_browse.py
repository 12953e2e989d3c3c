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
