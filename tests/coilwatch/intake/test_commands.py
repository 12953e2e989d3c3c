import pytest
from typer.testing import CliRunner

from coilwatch.cli.reading import ReadingFlags, app, keep_mapping, print_mapping
from coilwatch.errors import InputError
from coilwatch.knowledge.local import load_knowledge
from tests.coilwatch.intake.support import reading


def test_flags_become_options():
    options = ReadingFlags(True, False, ["a=b = h2"], decimal="comma").options()
    assert (options.date_order, options.columns, options.decimal) == ("day_first", {"a=b": "h2"}, ",")
    for arguments in ((True, True), (False, False, ["h2"])):
        with pytest.raises(InputError):
            ReadingFlags(*arguments).options()


def test_a_mapping_is_kept_in_the_default_folder_or_a_named_one(tmp_path):
    (tmp_path / "new").mkdir()
    for folder in (None, tmp_path / "new"):
        keep_mapping(ReadingFlags(mappings=["Gas A=h2"]).options(), folder)
        assert load_knowledge(folder).intake.columns["Gas A"] == "h2"


def test_the_brief_mapping_stays_off_standard_output(capsys):
    tables = reading("asset,2FAL ppb,who\nT1,5,me\n").tables
    print_mapping(tables)
    printed = capsys.readouterr()
    assert (printed.out, printed.err.splitlines()[1:]) == (
        "",
        ["  read: asset, 2FAL ppb as Furfural (2FAL) [ppb]", "  not understood, so unread and ignored: who"],
    )
    print_mapping(tables, full=True)
    assert "Furfural (2FAL)" in capsys.readouterr().out


def test_templates_never_replace_a_file_that_was_filled_in(tmp_path):
    (tmp_path / "events.csv").write_text("mine", "utf-8")
    assert CliRunner().invoke(app, ["--out", str(tmp_path)]).exit_code == 0
    assert (tmp_path / "events.csv").read_text("utf-8") == "mine"
    assert (tmp_path / "oil-sample.csv").read_text("utf-8-sig").startswith("asset,date,h2 (ppm),")
