"""`coilwatch layout`, and `--layout` on the commands that read files. The table is simulated."""

from pathlib import Path

from tests.cli import coilwatch, coilwatch_json

TABLE = "asset,date,h2,ch4,c2h4,c2h6,Gaz\nT1,2026-01-05,520,140,210,20,260\n"


def test_a_draft_is_edited_listed_and_asked_for_by_name():
    Path("lab.csv").write_text(TABLE, "utf-8")
    Path("other.csv").write_text(TABLE.replace("asset", "Transformer"), "utf-8")
    draft = coilwatch("layout", "draft", "lab.csv").stdout
    Path("coilwatch-knowledge").mkdir()
    Path("coilwatch-knowledge/ours.yaml").write_text(draft.replace('"Gaz": unread', '"Gaz": c2h2'), "utf-8")
    listed = coilwatch("layout", "list").stdout
    assert ("ours.yaml" in listed, "toa4" in listed) == (True, True)
    assert "unread and ignored: Gaz" in coilwatch("import", "other.csv").stderr
    assert "layout lab" in coilwatch("import", "other.csv", "--layout", "lab", "--dry-run").stdout
    (asset,) = coilwatch_json("assess", "other.csv", "--layout", "lab", "--as-of", "2026-02-01")["assets"]
    assert (asset["condition"], asset["dga"]["family"]) == ("urgent", "discharge")
    assert "no layout 'labb'" in coilwatch("assess", "lab.csv", "--layout", "labb", expect=2).stderr
