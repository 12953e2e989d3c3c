import pytest
from typer.main import get_command

from coilwatch.cli import app
from coilwatch.cli.help import narrowed

NAMES = set(get_command(app).commands)


def test_each_command_is_kept_and_most_others_are_left_out():
    for name in NAMES:
        kept = set(get_command(narrowed(app, [name, "--help"])).commands)
        assert name in kept
        assert len(kept) < len(NAMES) / 2
    assert set(get_command(app).commands) == NAMES


@pytest.mark.parametrize("arguments", [[], ["--help"], ["asses"], ["--log-level", "info", "assess"]])
def test_help_and_misspelt_commands_see_every_command(arguments):
    assert set(get_command(narrowed(app, arguments)).commands) == NAMES
